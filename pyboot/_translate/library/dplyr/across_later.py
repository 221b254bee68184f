"""``across`` as a loop, over columns whose names are known only when the script runs."""

import ast
import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...._rlang.syntax import Argument, Call, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Trait, Untranslatable, scalar
from ...model.python import Code, call, code, method, parameters, text
from ...model.statements import definition
from ...model.survey import function_name, survey
from ...model.table import DOTS, Unevaluated, match
from ...model.values import Value, single
from ...rewrite.lambdas import applied, replaced
from ..base.choosing import PATTERNS, chosen, with_columns
from ..base.choosing_later import are_named, chosen_later, kinds_in
from ..base.frame_parts import any_column
from ..base.frames import assigned
from ..base.setting_parts import as_column
from ..reshaping import shared_kind
from .across import is_across, listed_functions, with_column_name
from .evaluating import groups_of, in_frame, is_plainly_by_rows, per_row

# No variable has these names.
_COLUMN, _NAME = "each column", "name of each column"
# The names of the columns that `with_rows_as_cells` adds begin so.
CELLS = "cells of each row"


class Loop(NamedTuple):
    """The columns, the code for each, and what comes before and after its name in the result."""

    columns: Node
    body: Node
    ends: tuple[str, ...] = ("", "")


def as_loop(t: Context, kind: Kind, argument: Unevaluated) -> Loop | None:
    """Read a verb's argument, if it is an ``across`` that cannot be written out."""
    node = argument.node
    if not is_across(argument) or kind.has(Trait.ROWWISE) or not isinstance(node, Call):
        return None
    return loop_of(t, kind, function_name(node), node.arguments)


def loop_of(t: Context, kind: Kind, name: str, arguments: Sequence[Argument]) -> Loop | None:
    """Read the arguments of ``across``, or of one of its kin, if they cannot be written out."""
    if name == "pick":
        arguments = [Argument(None, Call(Name("c"), tuple(arguments)))]
    given, rest = match(name, [".cols", ".fns", DOTS, ".names"], arguments)
    columns, function = given.get(".cols") or r_call("everything"), given.get(".fns")
    if are_named(t, kind, [columns]) or listed_functions(function):
        return None
    pattern = given.get(".names")
    ends = re.split(r"\{\.?col\}", constant(t, t.value(pattern) if pattern else None, "{.col}"))
    if len(ends) != 2 or "{" in "".join(ends) or ".unpack" in dict(rest):
        return None
    extra = [Argument(*pair) for pair in rest]
    body = applied(function, Name(_COLUMN), extra) if function else Name(_COLUMN)
    return Loop(columns, with_column_name(body, Name(_NAME)), tuple(ends))


def are_seen(t: Context, loop: Loop, summaries: Kind) -> bool:
    """Tell whether a loop may choose, or read, some earlier summaries."""
    if survey([loop.body]).mentions.keys() & dict(summaries.fields).keys():
        return True
    found = survey([loop.columns])
    if found.called <= {":", "c"}:
        return bool(found.mentions.keys() & dict(summaries.fields).keys())
    return not found.called <= {*PATTERNS, "c"} or bool(
        chosen(t, summaries.but(item=None), [loop.columns])
    )


def _each(t: Context, rows: Value, name: Code, kind: Kind, body: Node) -> Value:
    """Translate the work on one column, in a function of its own if it needs steps."""
    with t.attempt() as attempt:
        value = _on_column(t, rows, name, kind, body)
        if attempt.draws:
            raise Untranslatable("work on columns that are not known draws")
        if not attempt.steps:
            return value
        attempt.undo()
    with t.bound("rows") as own, t.attempt() as attempt:
        value = _on_column(t, Value(own, rows.kind, rows=own.id), name, kind, body)
        steps = [*attempt.steps, ast.Return(value.code)]
        attempt.steps.clear()
    function = ast.Name(t.temporary("of_column"))
    t.emit(definition(function.id, parameters(own.id, text(name)), steps))
    return Value(call(function, rows, name), value.kind)


def _on_column(t: Context, rows: Value, name: Code, kind: Kind, body: Node) -> Value:
    column = kind.elements("column", rows.kind.size, rows.kind.fewest)
    known = {_COLUMN: Value(code("_0[_1]", rows, name), column, shared=True, rows=rows.rows)}
    return in_frame(t, rows, body, known | {_NAME: Value(name, scalar("text"))})


def _by_name(name: ast.Name, value: Code, names: Code, loop: Loop) -> ast.DictComp:
    before, after = ([ast.Constant(end)] * bool(end) for end in loop.ends)
    title = ast.JoinedStr([*before, ast.FormattedValue(name, -1), *after])
    return ast.DictComp(
        title if before or after else name, value, [ast.comprehension(name, names, [], 0)]
    )


def for_each(t: Context, data: Value, loop: Loop) -> tuple[ast.DictComp, Kind, list[str]]:
    """Return the new columns by name, their kind, and those of their names that are known."""
    choice = chosen_later(t, data, [loop.columns])
    with t.bound("name") as name:
        kind = any_column(data.kind, kinds_in(data.kind, choice))
        if data.kind.groups and not is_plainly_by_rows(data.kind, [loop.body]):
            with t.attempt() as attempt:
                each = functools.partial(_each, t, name=name, kind=kind, body=loop.body)
                _, value = per_row(t, data, each, [loop.body])
                if attempt.steps:  # which would not see the name
                    raise Untranslatable("work on groups of unknown columns needs several steps")
        else:
            value = as_column(data, _each(t, data, name, kind, loop.body))
    known = [old.join(loop.ends) for old in choice.known]
    return _by_name(name, value.code, choice.names, loop), value.kind.elements("column"), known


def mutated(t: Context, data: Value, loop: Loop) -> Value:
    """Replace each column, or add one for each."""
    data = data if isinstance(data.code, ast.Name) else t.named(data, "frame")
    columns, column, known = for_each(t, data, loop)
    kind, node = data.kind, method(data, "assign")
    node.keywords.append(ast.keyword(None, columns))
    for name in known:
        kind = kind.with_field(name, column)
    return Value(node, kind.but(item=any_column(kind, [column, kind.item or column])))


def summarised(t: Context, data: Value, loop: Loop) -> Value:
    """Make one value of each column, for each group."""
    data, keys = t.once(data, "frame"), list(groups_of(data.kind))
    choice = chosen_later(t, data, [loop.columns])
    with t.bound("name") as name, t.bound("group") as group:
        rows = Value(group, data.kind.but(size=None, fewest=1, groups=()), rows=group.id)
        kind = any_column(data.kind, kinds_in(data.kind, choice))
        value = single(_each(t, rows, name, kind, loop.body))
    function = ast.Lambda(parameters(group.id, name.id, defaults=[name]), value.code)
    node = call("rstats.summarise", data, keys)
    node.keywords.append(ast.keyword(None, _by_name(name, function, choice.names, loop)))
    fields = with_columns(data, keys).kind.fields
    return Value(node, Kind("frame", fields=fields, item=value.kind.elements("column")))


def with_rows_as_cells(t: Context, data: Value, argument: Unevaluated) -> tuple[Value, Unevaluated]:
    """Gather what each ``c_across`` chooses, if that is not known, in a column of vectors."""

    def gathered(part: Call) -> Node | None:
        nonlocal data
        columns = part.operands or [r_call("everything")]
        if function_name(part) != "c_across" or are_named(t, data.kind, columns):
            return None
        data, name = t.once(data, "frame"), f"{CELLS} {len(data.kind.fields)}"
        choice = chosen_later(t, data, columns)
        cell = shared_kind(kinds_in(data.kind, choice)).elements("vector")
        # Those of an earlier c_across are not to be chosen by a later one.
        if any(own.startswith(CELLS) for own in choice.known):
            raise Untranslatable("it chooses among columns that are not known")
        cells = code("list(_0[_1].to_numpy())", data, choice.names)
        data = assigned(data, {name: Value(cells, Kind("list", item=cell))})
        return Name(name)

    node = replaced(argument.node, gathered) if isinstance(argument.node, Call) else argument.node
    return data, Unevaluated(argument.label, node)
