"""``across`` as a loop, over columns whose names are known only when the script runs."""

import ast
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...._rlang.syntax import Argument, Call, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, scalar
from ...model.python import Code, call, code, method, parameters, text
from ...model.statements import definition
from ...model.survey import function_name, survey
from ...model.table import DOTS, Unevaluated, match
from ...model.traits import Trait
from ...model.values import Value, single
from ...rewrite.lambdas import applied, replaced
from ..base.choosing import chosen, with_columns
from ..base.choosing_later import are_named, chosen_later, kinds_in
from ..base.frame_parts import any_column
from ..base.frames import assigned
from ..base.setting_parts import as_column
from ..reshaping import shared_kind
from .across import is_across, named_functions, with_column_name
from .evaluating import groups_of, in_frame, is_plainly_by_rows, per_row, summarising

# No variable has these names.
_COLUMN, _NAME = "each column", "name of each column"
# The names of the columns that `with_rows_as_cells` adds begin so.
CELLS = "cells of each row"


class Loop(NamedTuple):
    """The columns, and the code for each under what comes before and after its name in a result."""

    columns: Node
    bodies: dict[tuple[str, ...], Node]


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
    if are_named(t, kind, [columns]) or ".unpack" in dict(rest):
        return None
    pattern, several = given.get(".names"), named_functions(t, function)
    template = constant(
        t, t.value(pattern) if pattern else None, "{.col}_{.fn}" if several else "{.col}"
    )
    bodies, extra = dict[tuple[str, ...], Node](), [Argument(*pair) for pair in rest]
    for k, (label, each) in enumerate(several or [(None, function)], 1):
        title = (label or str(k)).join(re.split(r"\{\.?fn\}", template))
        ends = tuple(re.split(r"\{\.?col\}", title))
        if len(ends) != 2 or "{" in "".join(ends):
            return None
        body = applied(each, Name(_COLUMN), extra) if each else Name(_COLUMN)
        bodies[ends] = with_column_name(body, Name(_NAME))
    return Loop(columns, bodies)


def are_seen(t: Context, loop: Loop, summaries: Kind, data: Kind) -> bool:
    """Tell whether a loop may choose, or read, some earlier summaries."""
    names = dict(summaries.fields).keys()
    if survey(loop.bodies.values()).mentions.keys() & names:
        return True
    found = survey([loop.columns])
    if found.called <= {":", "c"}:
        return bool(found.mentions.keys() & names)
    sides = (kind.but(item=None) for kind in (summaries, data))
    return any(names & chosen(t, side, [loop.columns]) for side in sides)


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


def _by_name(name: ast.Name, values: Sequence[Code], names: Code, loop: Loop) -> ast.DictComp:
    titles = [_title(name, ends) for ends in loop.bodies]
    loops = [ast.comprehension(name, names, [], 0)]
    if len(titles) == 1:
        return ast.DictComp(titles[0], values[0], loops)
    pairs = code("{key: made for key, made in _0.items()}", ast.Dict([*titles], [*values]))
    assert isinstance(pairs, ast.DictComp)
    return ast.DictComp(pairs.key, pairs.value, [*loops, *pairs.generators])


def _title(name: ast.Name, ends: Sequence[str]) -> Code:
    before, after = ([ast.Constant(end)] * bool(end) for end in ends)
    return ast.JoinedStr([*before, ast.FormattedValue(name, -1), *after]) if any(ends) else name


def for_each(t: Context, data: Value, loop: Loop) -> tuple[ast.DictComp, Kind, list[str]]:
    """Return the new columns by name, their kind, and those of their names that are known."""
    choice = chosen_later(t, data, [loop.columns])
    kind = any_column(data.kind, kinds_in(data.kind, choice))
    with t.bound("name") as name:
        values = [_new_column(t, data, name, kind, body) for body in loop.bodies.values()]
    known = [old.join(ends) for old in choice.known for ends in loop.bodies]
    return _by_name(name, [v.code for v in values], choice.names, loop), _any_of(values), known


def _new_column(t: Context, data: Value, name: Code, kind: Kind, body: Node) -> Value:
    if not data.kind.groups or is_plainly_by_rows(data.kind, [body]):
        return as_column(data, _each(t, data, name, kind, body))
    with t.attempt() as attempt:
        _, value = per_row(t, data, lambda rows: _each(t, rows, name, kind, body), [body])
        if attempt.steps:  # which would not see the name
            raise Untranslatable("work on groups of unknown columns needs several steps")
    return value


def _any_of(values: Sequence[Value]) -> Kind:
    kinds = [value.kind.elements("column") for value in values]
    return any_column(Kind("frame"), kinds) if kinds[1:] else kinds[0]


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
    data, keys = t.once(data, "frame"), groups_of(data.kind)
    choice = chosen_later(t, data, [loop.columns])
    with t.bound("name") as name, t.bound("group") as group:
        rows = Value(group, data.kind.but(size=None, fewest=1, groups=()), rows=group.id)
        kind = any_column(data.kind, kinds_in(data.kind, choice))
        values = [single(_each(t, rows, name, kind, body)) for body in loop.bodies.values()]
    formals = parameters(group.id, name.id, defaults=[name])
    functions = [ast.Lambda(formals, value.code) for value in values]
    node = summarising(data)
    node.keywords.append(ast.keyword(None, _by_name(name, functions, choice.names, loop)))
    fields = with_columns(data, keys).kind.fields
    return Value(node, Kind("frame", fields=fields, item=_any_of(values)))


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
