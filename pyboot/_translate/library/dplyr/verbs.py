"""dplyr and tibble."""

import ast
import functools
import math
from collections.abc import Callable, Sequence

from ...._rlang.syntax import Call, Constant, Name, is_call
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, method, text
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    NOTHING,
    Value,
    bare,
    column_names,
    constant,
    definitely,
    frame,
    length_of,
    literal,
    single,
)
from ...walk.translator import Translator
from ..base.frames import assigned
from ..base.language import word
from ..base.masks import among, columns_of
from ..base.subassignment import as_column, with_part
from ..base.subscripts import column_of

_ROW_BY_ROW = {
    *("+", "-", "*", "/", "^", "(", "~", "==", "!=", "<", "<=", ">", ">=", "&", "|", "!"),
    *("is.na", "ifelse", "if_else", "case_when", "log", "exp", "sqrt", "abs", "round"),
    *("as.numeric", "paste", "paste0"),
}


def _per_frame(t: Translator, data: Value, build: Callable[[Value], Value]) -> tuple[Value, Value]:
    """Translate code on a frame's columns: as it is for a variable, and else as a lambda."""
    if not isinstance(data.code, ast.Name):
        before, draws, name = len(t.before), len(t.draws), t.names.invented("rows")
        value = build(Value(ast.Name(name), data.kind, rows=name))
        if len(t.before) == before:
            function = code(f"lambda {name}: _0", value)
            return data, value.but(code=function, rows=data.rows)
        del t.before[before:], t.draws[draws:]
        data = t.named(data, "frame")
    data = data.but(rows=text(data))
    return data, build(data)


def _in_frame(t: Translator, data: Value, node: Lazy | None) -> Value:
    if node is None:
        raise Untranslatable("an argument is empty")
    t.frames.append(data)
    try:
        return among(t, data, node)
    finally:
        t.frames.pop()


def _ungrouped(data: Value, verb: str) -> Value:
    if frame(data).kind.detail:
        raise Untranslatable(f"{verb}() of groups")
    return frame(data)


@translates("n")
def _n(t: Translator) -> Value:
    if not t.frames:
        raise Untranslatable("n() outside a verb")
    return length_of(t.frames[-1])


@translates("filter")
def _filter(t: Translator, data_: Value, *conditions: Unevaluated) -> Value:
    def build(rows: Value) -> Value:
        masks = [definitely(_in_frame(t, rows, condition.node)) for condition in conditions]
        return functools.reduce(functools.partial(t.r, "&"), masks)

    _without_options("filter", conditions)
    if not conditions:
        return frame(data_)
    data, mask = _per_row(t, frame(data_), build, [condition.node for condition in conditions])
    return Value(code("_0[_1]", data, mask), data.kind.but(size=None, fewest=0))


def _per_row(
    t: Translator, data: Value, build: Callable[[Value], Value], nodes: Sequence[Lazy | None]
) -> tuple[Value, Value]:
    """Translate code that gives a column. If it summarizes, it sees one group at a time."""
    if not data.kind.detail or not any(isinstance(n, Call) and _summarizes(n) for n in nodes):
        return _per_frame(t, data, build)
    data, name = t.once(data, "frame"), t.names.invented("group")
    before, draws = len(t.before), len(t.draws)
    value = build(Value(ast.Name(name), data.kind.but(size=None, fewest=1), rows=name))
    if len(t.before) > before or len(t.draws) > draws or value.kind.element == "factor":
        raise Untranslatable("work on each group that draws, makes a factor or needs several steps")
    node = call("by_group", data, list(data.kind.detail), code(f"lambda {name}: _0", value))
    return data, Value(node, value.kind.elements("vector"))


def _summarizes(node: Call) -> bool:
    return bool(survey([node]).called - _ROW_BY_ROW)


def _without_options(verb: str, arguments: Sequence[Unevaluated], named: bool = False) -> None:
    """An option such as ``.by`` must not pass for a column. Some verbs have ``named`` columns."""
    for label in (argument.label for argument in arguments if argument.label):
        if not named or (label.startswith(".") and label != ".groups"):
            raise Untranslatable(f"{verb}() with the argument {label}")


@translates("mutate")
def _mutate(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    data = frame(data_)
    _without_options("mutate", columns, named=True)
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


def _new_column(t: Translator, node: Lazy | None, rows: Value) -> Value:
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
        and (data.kind.field(name) or data.kind.item)
    ):
        return [name]
    raise Untranslatable("columns are chosen by something other than their names")


@translates("select")
def _select(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    data = frame(data_)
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
    names = [*(group for group in data.kind.detail or () if group not in names), *names]
    fields = tuple((name, column_of(data, name).kind.but(size=None, fewest=0)) for name in names)
    return Value(code("_0[_1]", data, names), data.kind.but(fields=fields, item=None))


@translates("rename")
def _rename(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    data, names = (
        _ungrouped(data_, "rename"),
        {word(column.node): str(column.label) for column in columns},
    )
    fields = tuple((names.get(name, name), kind) for name, kind in data.kind.fields)
    return Value(method(data, "rename", columns=names), data.kind.but(fields=fields))


@translates("pull")
def _pull(t: Translator, data_: Value, var: Lazy | None = None) -> Value:
    data = frame(data_)
    names = column_names(data.kind)
    if var is None and not names:
        raise Untranslatable("pull() of the last of columns that are not known")
    return bare(column_of(data, _chosen(data, var)[0] if var else (names or ("",))[-1]))


@translates("arrange")
def _arrange(t: Translator, data_: Value, *keys: Unevaluated) -> Value:
    _without_options("arrange", keys)
    data, falling = (
        frame(data_),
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


@translates("group_by")
def _group_by(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    _without_options("group_by", columns)
    data = frame(data_)
    groups = tuple(name for column in columns for name in _chosen(data, column.node))
    return data.but(kind=data.kind.but(detail=groups, tag="tibble"))


@translates("ungroup")
def _ungroup(t: Translator, x: Value) -> Value:
    return frame(x).but(kind=frame(x).kind.but(detail=None))


@translates("summarise", "summarize")
def _summarise(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    _without_options("summarise", columns, named=True)
    data, name, draws = frame(data_), t.names.invented("group"), len(t.draws)
    groups = data.kind.detail or ()
    rows = (
        Value(ast.Name(name), data.kind.but(size=None, fewest=1), rows=name)
        if groups
        else t.once(data, "frame")
    )
    before, values = len(t.before), dict[str, Value]()
    for column in (column for column in columns if column.label != ".groups"):
        if column.label is None:
            raise Untranslatable("summarise() with a column that has no name")
        with (
            t.masked(columns_of(t, rows)),
            t.masked(lambda wanted, further: values.get(wanted) or further()),
        ):
            t.frames.append(rows)
            try:
                values[column.label] = single(t.value(column.node or Constant(None, "NULL")))
            finally:
                t.frames.pop()
    fields = (
        *((g, column_of(data, g).kind.but(size=None, fewest=0)) for g in groups),
        *((k, v.kind.elements("column")) for k, v in values.items()),
    )
    if not groups:
        return Value(
            call("pd.DataFrame", [values]),
            Kind("frame", size=1, fewest=1, fields=fields, tag=data.kind.tag),
        )
    if len(t.before) > before or len(t.draws) > draws + 1:
        raise Untranslatable("a summary of each group that needs several steps, or draws twice")
    each = code(f"lambda {name}: pd.Series(_0)", values)
    grouped = method(data, "groupby", list(groups), observed=True, dropna=False)
    rule = next((t.value(c.node) for c in columns if c.label == ".groups" and c.node), None)
    kept = {"drop_last": groups[:-1], "keep": groups}.get(constant(rule, "drop_last"))
    whole = code("_0.apply(_1, include_groups=False).reset_index()", grouped, each)
    fields = tuple(
        (k, kind.but(element="number") if k in values and kind.element == "integer" else kind)
        for k, kind in fields
    )
    return Value(
        whole,
        Kind(
            "frame",
            fewest=1,
            fields=fields,
            tag="tibble",
            detail=kept or None,
        ),
    )


@translates("count")
def _count(t: Translator, x: Value, *columns: Unevaluated) -> Value:
    _without_options("count", columns)
    grouped = _group_by(t, _ungrouped(x, "count"), *columns)
    return _summarise(
        t, grouped, Unevaluated("n", Call(Name("n"), ())), Unevaluated(".groups", literal("drop"))
    )


@translates("tibble", "data_frame")
def _tibble(t: Translator, *columns: Unevaluated) -> Value:
    values: dict[str, Value] = {}
    mentioned = [c.node for c in columns if isinstance(c.node, Call | Name)]
    used = survey(mentioned).mentions
    with t.masked(lambda wanted, further: values.get(wanted) or further()):
        for column in columns:
            name = column.label or word(column.node)
            value = t.value(column.node or Constant(None, "NULL"))
            values[name] = t.once(value, name) if used[name] else value
    made = t.call("data.frame", [*values.items(), ("check.names", literal(False))], qualified=True)
    return made.but(kind=made.kind.but(tag="tibble"))


@translates("case_when")
def _case_when(t: Translator, *cases: Unevaluated) -> Value:
    """A test that is NA counts as false."""
    chosen: Lazy = next(
        (c.node for c in cases if c.label == ".default" and c.node), literal(math.nan)
    )
    for case in reversed([case.node for case in cases if case.label != ".default"]):
        if not isinstance(case, Call) or case.name != "~" or len(case.operands) != 2:
            raise Untranslatable("case_when() with something other than test ~ value")
        test, outcome = definitely(t.value(case.operands[0])), case.operands[1]
        chosen = outcome if test.kind.constant is True else t.r("ifelse", test, outcome, chosen)
    return t.value(chosen)


@translates("distinct")
def _distinct(t: Translator, data_: Value, *columns: Unevaluated) -> Value:
    return t.r("unique", _select(t, data_, *columns) if columns else frame(data_))


@translates("slice")
def _slice(t: Translator, data_: Value, rows: Lazy) -> Value:
    data = t.once(_ungrouped(data_, "slice"), "frame")
    return t.call(
        "[",
        [(None, data), (None, _in_frame(t, data, rows)), (None, None), ("drop", literal(False))],
        qualified=True,
    )


@translates("sample_n", "slice_sample", draws=True)
def _sample_rows(
    t: Translator,
    tbl: Value,
    size: Value | None = None,
    replace: Value | None = None,
    *,
    n: Value | None = None,
) -> Value:
    data = t.once(_ungrouped(tbl, "sample_n"), "frame")
    return _slice(
        t,
        data,
        t.r("sample.int", length_of(data), size or n or literal(1), replace or literal(False)),
    )


@translates("bind_cols")
def _bind_cols(t: Translator, *parts: Value) -> Value:
    return t.call(
        "data.frame",
        [*((part.label, part) for part in parts), ("check.names", literal(False))],
        qualified=True,
    )
