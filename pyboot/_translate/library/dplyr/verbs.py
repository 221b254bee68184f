"""The verbs for one data frame."""

import ast
import functools
import math
from collections.abc import Callable, Mapping, Sequence

from ...._rlang.syntax import Call, Constant, Name, call as r_call, is_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Trait, Untranslatable
from ...model.python import call, code, lambda_of, method, text
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.values import (
    NOTHING,
    Value,
    bare,
    column_names,
    definitely,
    frame,
    length_of,
    literal,
    single,
)
from ..base.frames import assigned
from ..base.masks import among
from ..base.subassignment import as_column, with_part
from ..base.subscripts import column_of

_ROW_BY_ROW = {
    *("+", "-", "*", "/", "^", "(", "~", "==", "!=", "<", "<=", ">", ">=", "&", "|", "!"),
    *("is.na", "ifelse", "if_else", "case_when", "log", "exp", "sqrt", "abs", "round"),
    *("as.numeric", "paste", "paste0"),
}


# No variable has this name. It stands for the rows that the innermost verb is working on.
_ROWS = "n()"


def _per_frame(t: Context, data: Value, build: Callable[[Value], Value]) -> tuple[Value, Value]:
    """Translate code on a frame's columns: as it is for a variable, and else as a lambda."""
    if not isinstance(data.code, ast.Name):
        with t.attempt() as attempt, t.bound("rows") as rows:
            value = build(Value(rows, data.kind, rows=rows.id))
            if not attempt.steps:
                return data, value.but(code=lambda_of(rows, value), rows=data.rows)
            attempt.undo()
        data = t.named(data, "frame")
    data = data.but(rows=text(data))
    return data, build(data)


def _in_frame(
    t: Context, data: Value, node: Lazy | None, made: Mapping[str, Value] | None = None
) -> Value:
    """Translate an argument of a verb. The values that it has ``made`` hide the frame's columns."""
    if node is None:
        raise Untranslatable("an argument is empty")
    known = {**(made or {}), _ROWS: data}
    return among(t, data, node, lambda name, further: known.get(name) or further())


def _ungrouped(data: Value, verb: str) -> Value:
    if frame(data).kind.groups:
        raise Untranslatable(f"{verb}() of groups")
    return frame(data)


@translates("n")
def _n(t: Context) -> Value:
    rows = t.look_up(_ROWS)
    if rows is None or rows.kind.shape != "frame":
        raise Untranslatable("n() outside a verb")
    return length_of(rows)


@translates("filter", refuses=".by .preserve")
def _filter(t: Context, _data: Value, *conditions: Unevaluated) -> Value:
    def build(rows: Value) -> Value:
        masks = [definitely(_in_frame(t, rows, condition.node)) for condition in conditions]
        return functools.reduce(functools.partial(t.r, "&"), masks)

    _without_options("filter", conditions)
    if not conditions:
        return frame(_data)
    data, mask = _per_row(t, frame(_data), build, [condition.node for condition in conditions])
    return Value(code("_0[_1]", data, mask), data.kind.but(size=None, fewest=0))


def _per_row(
    t: Context, data: Value, build: Callable[[Value], Value], nodes: Sequence[Lazy | None]
) -> tuple[Value, Value]:
    """Translate code that gives a column. If it summarizes, it sees one group at a time."""
    if not data.kind.groups or not any(isinstance(n, Call) and _summarizes(n) for n in nodes):
        return _per_frame(t, data, build)
    data = t.once(data, "frame")
    with t.attempt() as attempt, t.bound("group") as group:
        value = build(Value(group, data.kind.but(size=None, fewest=1), rows=group.id))
    if attempt.steps or attempt.draws or value.kind.element == "factor":
        raise Untranslatable("work on each group that draws, makes a factor or needs several steps")
    node = call("rstats.ave", data, *data.kind.groups, FUN=lambda_of(group, value))
    return data, Value(node, value.kind.elements("vector"))


def _summarizes(node: Call) -> bool:
    return bool(survey([node]).called - _ROW_BY_ROW)


def _without_options(verb: str, arguments: Sequence[Unevaluated]) -> None:
    for label in (argument.label for argument in arguments if argument.label):
        raise Untranslatable(f"{verb}() with the argument {label}")


@translates("mutate", refuses=".by .keep .before .after")
def _mutate(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data = frame(_data)
    for column in columns:
        if column.label is None:
            raise Untranslatable("mutate() with a column that has no name")
        if isinstance(column.node, Constant) and column.node.kind == "NULL":
            data = with_part(t, data, column.label, NOTHING, in_place=False)
            continue
        build = functools.partial(_new_column, t, column.node)
        data, value = _per_row(t, data, build, [column.node])
        data = assigned(data, {column.label: value})
    return data


def _new_column(t: Context, node: Lazy | None, rows: Value) -> Value:
    return as_column(rows, _in_frame(t, rows, node))


def _chosen(data: Value, node: Lazy | None) -> list[str]:
    names = column_names(data.kind)
    if isinstance(node, Call) and node.name == "c":
        return [name for part in node.operands for name in _chosen(data, part)]
    if isinstance(node, Call) and node.name == ":" and names:
        first, last = (
            names.index(name)
            for part in node.operands
            for name in _chosen(data, part)
            if name in names
        )
        return list(names[first : last + 1] if first <= last else names[last : first + 1][::-1])
    if (
        isinstance(node, Constant)
        and isinstance(node.value, float)
        and names
        and 1 <= node.value <= len(names)
    ):
        return [names[int(node.value) - 1]]
    if (
        isinstance(node, Name | Constant)
        and isinstance(name := getattr(node, "name", None) or getattr(node, "value", None), str)
        and data.kind.may_have(name)
    ):
        return [name]
    raise Untranslatable("columns are chosen by something other than their names")


@translates("select")
def _select(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data = frame(_data)
    dropped = [
        c.node.operands[0]
        for c in columns
        if isinstance(c.node, Call) and c.node.name in ("-", "!")
    ]
    if len(dropped) not in (0, len(columns)) or any(column.label for column in columns):
        raise Untranslatable("select() that both keeps and drops, or renames")
    nodes: list[Lazy | None] = [*dropped] or [column.node for column in columns]
    names = list(dict.fromkeys(name for node in nodes for name in _chosen(data, node)))
    if dropped:
        fields = tuple(field for field in data.kind.fields if field[0] not in names)
        return Value(method(data, "drop", columns=names), data.kind.but(fields=fields))
    names = [*(group for group in data.kind.groups if group not in names), *names]
    fields = tuple((name, column_of(data, name).kind.but(size=None, fewest=0)) for name in names)
    return Value(code("_0[_1]", data, names), data.kind.but(fields=fields, item=None))


@translates("rename")
def _rename(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data, names = (
        _ungrouped(_data, "rename"),
        {word(column.node): str(column.label) for column in columns},
    )
    fields = tuple((names.get(name, name), kind) for name, kind in data.kind.fields)
    return Value(method(data, "rename", columns=names), data.kind.but(fields=fields))


@translates("pull")
def _pull(t: Context, _data: Value, var: Lazy | None = None) -> Value:
    data = frame(_data)
    names = column_names(data.kind)
    if var is None and not names:
        raise Untranslatable("pull() of the last of columns that are not known")
    return bare(column_of(data, _chosen(data, var)[0] if var else (names or ("",))[-1]))


@translates("arrange", refuses=".by_group .locale")
def _arrange(t: Context, _data: Value, *keys: Unevaluated) -> Value:
    _without_options("arrange", keys)
    data, falling = (
        frame(_data),
        [not isinstance(key.node, Value) and is_call(key.node, "desc", "-") for key in keys],
    )
    names = [
        _chosen(data, key.node.operands[0] if isinstance(key.node, Call) and down else key.node)[0]
        for key, down in zip(keys, falling, strict=True)
    ]
    return Value(
        method(
            data,
            "sort_values",
            names,
            ascending=[not down for down in falling] if any(falling) else None,
            kind="stable",
        ),
        data.kind,
    )


@translates("group_by", refuses=".add .drop")
def _group_by(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    _without_options("group_by", columns)
    data = frame(_data)
    groups = tuple(name for column in columns for name in _chosen(data, column.node))
    return data.but(kind=data.kind.but(groups=groups, traits=Trait.TIBBLE))


@translates("ungroup")
def _ungroup(t: Context, x: Value) -> Value:
    return frame(x).but(kind=frame(x).kind.but(groups=()))


@translates("summarise", "summarize", refuses=".by")
def _summarise(
    t: Context, _data: Value, *columns: Unevaluated, _groups: Value | None = None
) -> Value:
    data = frame(_data)
    groups = data.kind.groups
    if not groups:
        values = _summaries(t, t.once(data, "frame"), columns)
        fields = tuple((name, value.kind.elements("column")) for name, value in values.items())
        kind = Kind("frame", size=1, fewest=1, fields=fields, traits=data.kind.traits)
        return Value(call("pd.DataFrame", [values]), kind)
    with t.attempt() as attempt, t.bound("group") as group:
        rows = Value(group, data.kind.but(size=None, fewest=1), rows=group.id)
        values = _summaries(t, rows, columns)
    if attempt.steps or len(attempt.draws) > 1:
        raise Untranslatable("a summary of each group that needs several steps, or draws twice")
    grouped = method(data, "groupby", list(groups), observed=True, dropna=False)
    each = lambda_of(group, call("pd.Series", values))
    whole = code("_0.apply(_1, include_groups=False).reset_index()", grouped, each)
    made = {name: value.kind.elements("column") for name, value in values.items()}
    fields = (
        *((name, column_of(data, name).kind.but(size=None, fewest=0)) for name in groups),
        *((k, c.but(element="number") if c.element == "integer" else c) for k, c in made.items()),
    )
    kept = {"drop_last": groups[:-1], "keep": groups}.get(constant(t, _groups, "drop_last"), ())
    return Value(whole, Kind("frame", fewest=1, fields=fields, traits=Trait.TIBBLE, groups=kept))


@translates("count", refuses="wt sort name .drop")
def _count(t: Context, x: Value, *columns: Unevaluated) -> Value:
    grouped = _group_by(t, _ungrouped(x, "count"), *columns)
    size = Unevaluated("n", Call(r_call("::", Name("dplyr"), Name("n")), ()))
    return _summarise(t, grouped, size, _groups=literal("drop"))


@translates("case_when", refuses=".ptype .size .unmatched")
def _case_when(t: Context, *cases: Unevaluated, _default: Lazy | None = None) -> Value:
    """A test that is NA counts as false."""
    chosen: Lazy = _default or literal(math.nan)
    for case in reversed([case.node for case in cases]):
        if not isinstance(case, Call) or case.name != "~" or len(case.operands) != 2:
            raise Untranslatable("case_when() with something other than test ~ value")
        test, outcome = definitely(t.value(case.operands[0])), case.operands[1]
        chosen = outcome if test.kind.constant is True else t.r("ifelse", test, outcome, chosen)
    return t.value(chosen)


@translates("distinct", refuses=".keep_all")
def _distinct(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    return t.r("unique", _select(t, _data, *columns) if columns else frame(_data))


@translates("slice")
def _slice(t: Context, _data: Value, rows: Lazy) -> Value:
    data = t.once(_ungrouped(_data, "slice"), "frame")
    return t.r("[", data, _in_frame(t, data, rows), None, drop=literal(False))


@translates("sample_n", draws=True)
def _sample_rows(t: Context, tbl: Value, size: Value, replace: Value | None = None) -> Value:
    data = t.once(_ungrouped(tbl, "sample_n"), "frame")
    return _slice(t, data, t.r("sample.int", length_of(data), size, replace or literal(False)))


def _summaries(t: Context, rows: Value, columns: Sequence[Unevaluated]) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for label, node in columns:
        if label is None:
            raise Untranslatable("summarise() with a column that has no name")
        values[label] = single(_in_frame(t, rows, node, values))
    return values


@translates("slice_sample", draws=True)
def _slice_sample(
    t: Context, _data: Value, *, n: Value | None = None, replace: Value | None = None
) -> Value:
    return _sample_rows(t, _data, n or literal(1), replace)


@translates("if_else")
def _if_else(t: Context, condition: Value, true: Value, false: Value) -> Value:
    return t.r("ifelse", condition, true, false)
