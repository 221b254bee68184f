"""Evaluating a verb's arguments among the rows of a frame, or of each of its groups."""

import ast
import functools
from collections.abc import Callable, Mapping, Sequence

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Name, Node, call as r_call
from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable
from ...model.python import annotated, call, code, lambda_of, method, names_in, parameters, text
from ...model.statements import definition
from ...model.survey import function_name, survey
from ...model.table import Lazy, Unevaluated
from ...model.traits import Trait
from ...model.values import Value, as_node, column_names, frame, held
from ...rewrite.injections import MASKING
from ...rewrite.lambdas import replaced
from ..base.choosing import chosen
from ..base.frame_parts import any_column, column_of
from ..base.frames import assigned
from ..base.masks import among
from .few_rows import as_arrays, if_there

Build = Callable[[Value], Value]

# These give the same for a group's rows whether or not they see the other groups.
_ROW_BY_ROW = {
    *("+", "-", "*", "/", "^", "(", "~", "==", "!=", "<", "<=", ">", ">=", "&", "|", "!"),
    *("is.na", "ifelse", "if_else", "case_when", "log", "exp", "sqrt", "abs", "round"),
    *("as.numeric", "as.character", "paste", "paste0", "replace_na", "coalesce", "cur_group_id"),
    *("strsplit", "str_split", "toupper", "tolower", "nchar", "as.integer", "pmin", "pmax"),
}
# No variable has this name. It stands for the rows that the innermost verb is working on.
_ROWS = "n()"
# A column that numbers the groups of one verb as they come.
_TURN = "group number"


def in_frame(
    t: Context, data: Value, node: Lazy | None, made: Mapping[str, Value] | None = None
) -> Value:
    """Translate an argument of a verb. The values that it has ``made`` hide the frame's columns."""
    if node is None:
        raise Untranslatable("an argument is empty")
    if isinstance(node, Call):
        node = replaced(node, functools.partial(_by_pronoun, t, data))
        node = replaced(node, if_there) if data.kind.order else node
    known = {**as_arrays(t, data, node), **(made or {}), _ROWS: data, ".data": data}
    return among(t, data, node, lambda name, further: known.get(name) or further())


def _by_pronoun(t: Context, data: Value, node: Call) -> Node | None:
    """Read ``.env$x``, and ``.data[[name]]`` in a loop over some names."""
    match node:
        case Call(name="$", operands=[Name(".env"), Name() as variable]):
            return as_node(t.value(variable))
        case Call(name="[[", operands=[Name(".data"), Name(name)]):
            key = t.look_up(name)
            kinds = [data.kind.field(word) for word in key.kind.among] if key else []
            if kinds and all(kinds):
                column = any_column(data.kind, filter(None, kinds))
                return as_node(
                    Value(code("_0[_1]", data, key), column, shared=True, rows=data.rows)
                )
            if key and key.kind.element == "text" and data.kind.field(name):  # which hides no key
                return r_call("[[", Name(".data"), as_node(key))
    return node if function_name(node) in MASKING else None


def current_rows(t: Context) -> Value:
    """Return the rows that the innermost verb is working on."""
    rows = t.look_up(_ROWS)
    if rows is None or rows.kind.shape != "frame":
        raise Untranslatable(f"{t.invocation.entry.name}() outside a verb")
    return rows


def heading(argument: Unevaluated) -> str:
    """Return the name of the column that an argument makes."""
    label, node = argument
    if label:
        return label
    if node is None or isinstance(node, Value):
        raise Untranslatable("a column has no name")
    if ".data" in survey([node]).mentions:
        raise Untranslatable("a column is named after code that holds another's name")
    return deparse(node).strip("`")


def columns_apart(t: Context, data: Value) -> dict[str, Value]:
    """Take each column of a frame that a verb is to spread among others."""
    if (names := column_names(data.kind)) is None:
        raise Untranslatable("a data frame whose columns are not known is put among others")
    data = t.once(data, "part")
    columns = {name: column_of(data, name) for name in names}
    return {name: held(column) for name, column in columns.items()}


def foreseen_text(t: Context, node: Node) -> str | None:
    """Work out a name from code, if that can be done now. The script checks the variables in it."""
    for variable in survey([node]).unbound:
        if (value := t.look_up(variable)) and value.kind.is_flat:
            constant(t, value)
    known = kind_of(t, node).known
    return known if isinstance(known, str) else None


def without_options(t: Context, arguments: Sequence[Unevaluated]) -> None:
    """Refuse names where a verb takes none."""
    for label in (argument.label for argument in arguments if argument.label):
        raise Untranslatable(f"{t.invocation.entry.name}() with the argument {label}")


def groups_of(kind: Kind, minds_empty: bool = False) -> tuple[str, ...]:
    """Return the columns by which a frame is grouped."""
    if kind.groups and kind.has(Trait.KEEPS_EMPTY) and not minds_empty:
        raise Untranslatable("empty groups are kept, for a verb that does not summarise")
    if lost := [name for name in kind.groups if not kind.may_have(name)]:
        raise Untranslatable(f"the grouping column {lost[0]} was removed or renamed")
    return kind.groups


def per_frame(t: Context, data: Value, build: Build) -> tuple[Value, Value]:
    """Translate code on a frame's columns: as it is for a variable, and else as a lambda."""
    if not isinstance(data.code, ast.Name):
        with t.attempt() as attempt, t.bound("rows") as rows:
            value = build(Value(rows, data.kind, rows=rows.id))
            # A value that is no function would be worked out before the columns in front of it.
            is_free = rows.id not in names_in(value.code) and not attempt.draws
            if not attempt.steps:
                return data, value if is_free else value.but(code=lambda_of(rows, value))
            attempt.undo()
        data = t.named(data, "frame")
    data = data.but(rows=text(data))
    return data, build(data)


def per_group(t: Context, data: Value, build: Build) -> tuple[Value, bool]:
    """Write a function of a group's rows, with the kind of its result. Tell whether it draws."""
    fewest = 0 if data.kind.has(Trait.KEEPS_EMPTY) else 1
    part = data.kind.but(size=None, fewest=fewest, groups=(), order=data.kind.groups)
    part = part.lacking(Trait.UNSORTED)
    with t.bound("group") as group, t.attempt() as attempt:
        value = build(Value(group, part, rows=group.id))
        steps, draws = list(attempt.steps), len(attempt.draws)
        attempt.steps.clear()
        attempt.draws.clear()
    if draws > 1 or (draws and steps):
        raise Untranslatable("work on each group that draws in several steps")
    if not steps:
        is_size = text(value) == f"len({group.id})"
        function = code("len") if is_size else annotated(lambda_of(group, value), is_checked=True)
        return Value(function, value.kind), bool(draws)
    name = t.temporary("of_group")
    t.emit(definition(name, parameters(group.id), [*steps, ast.Return(value.code)]))
    return Value(ast.Name(name), value.kind), False


def is_plainly_by_rows(data: Kind, nodes: Sequence[Lazy | None]) -> bool:
    """Tell whether code gives the same for a row, whatever other rows it sees."""
    found = survey(node for node in nodes if isinstance(node, Call | Name))
    has_lists = any(column.item for name, column in data.fields if name in found.mentions)
    return found.called <= _ROW_BY_ROW and not has_lists


def per_row(
    t: Context, data: Value, build: Build, nodes: Sequence[Lazy | None]
) -> tuple[Value, Value]:
    """Translate code that gives a column. If it summarizes, it sees one group at a time."""
    is_plain = is_plainly_by_rows(data.kind, nodes)
    if data.kind.has(Trait.ROWWISE) and not is_plain:
        raise Untranslatable(f"{t.invocation.entry.name}() of one row at a time")
    if not data.kind.groups or is_plain:
        return per_frame(t, data, build)

    def by_groups(rows: Value) -> Value:
        function, draws = per_group(t, rows, build)
        node = call("rstats.ave", rows, *groups_of(rows.kind, True), FUN=function)
        if function.kind.shape == "list":
            raise Untranslatable("a list is made a column of each group")
        return Value(t.drawing(node) if draws else node, function.kind.elements("vector"))

    return per_frame(t, data, by_groups)


def summarising(data: Value) -> ast.Call:
    """Begin the call that makes a row for each group."""
    drops = False if data.kind.has(Trait.KEEPS_EMPTY) else None
    sorts = False if data.kind.has(Trait.UNSORTED) else None
    return call("rstats.summarise", data, list(data.kind.groups), drop_=drops, sort_=sorts)


def keys_for_one_verb(t: Context, data: Kind, by: Lazy | None) -> tuple[str, ...]:
    """Read a verb's ``.by``."""
    keys = tuple(chosen(t, data, [by])) if by else ()
    if keys and data.groups:
        raise Untranslatable("a grouped data frame is given groups for one verb")
    return keys


def grouped_by(
    t: Context, data: Value, by: Lazy | None, verb: Build, keeps_order: bool = False
) -> Value:
    """Apply a verb to the groups of its ``.by``, which come in the order of their first rows.

    If it ``keeps_order`` of the rows, that of the groups matters only to its draws.
    """
    data = frame(data)
    if not (keys := keys_for_one_verb(t, data.kind, by)):
        return verb(data)
    written = [node for _, node in t.invocation.arguments if isinstance(node, Call)]
    if keeps_order and "cur_group_id" not in survey(written).called:
        with t.attempt() as attempt:
            made = verb(data.but(kind=data.kind.but(groups=keys)))
            if not attempt.draws:
                return made.but(kind=made.kind.but(groups=()))
            attempt.undo()
    template = "lambda rows: rows.groupby(_0, sort=False, dropna=False, observed=True).ngroup()"
    data = assigned(data, {_TURN: Value(code(template, list(keys)), Kind("column", "integer"))})
    made = verb(data.but(kind=data.kind.but(groups=(_TURN, *keys))))
    kind = made.kind.with_field(_TURN, None).but(groups=())
    return Value(method(made, "drop", columns=_TURN), kind)


def renumbered(t: Context, rows: Value) -> Value:
    """Number the rows that a verb has chosen from the start, as dplyr does.

    A function, which may be a statistic, is spared this unless the script asks for row names.
    """
    if not t.scope.is_top and not {"rownames", "row.names"} & {*t.files.mentioned}:
        return rows.but(rows=None)
    is_tibble = rows.kind.has(Trait.TIBBLE)
    node = code("_0.reset_index(drop=True)" if is_tibble else "rstats.renumber(_0)", rows)
    return Value(node, rows.kind)


def any_numbers(data: Value) -> Value:
    """Undo `renumbered`, for a verb whose result does not show the rows' numbers."""
    match frame(data).code:
        case ast.Call(ast.Attribute(rows, "reset_index"), [], [ast.keyword("drop")]):
            return Value(rows, data.kind)
        case ast.Call(ast.Attribute(ast.Name("rstats"), "renumber"), [rows]):
            return Value(rows, data.kind)
    return frame(data)
