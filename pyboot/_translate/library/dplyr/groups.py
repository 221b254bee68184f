"""Grouping a frame's rows, and summarising the groups."""

import functools
from collections.abc import Mapping, Sequence

from ...._rlang.syntax import Argument, Call, Constant, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import code, draws_in, method
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import Value, bare, flat, frame, literal, stand_in
from ...rewrite.forms import from_package
from ..base.choosing import chosen, with_columns
from ..base.frames import assigned, frame_of_columns, with_gaps, with_keywords
from ..list_columns import summarised_by_rows
from .across import independent, is_across, without_keys, written_out
from .across_later import are_seen, as_loop, summarised
from .columns import mutate
from .evaluating import (
    any_numbers,
    columns_apart,
    current_rows,
    groups_of,
    heading,
    in_frame,
    keys_for_one_verb,
    per_group,
    summarising,
)


@translates("group_by")
def _group_by(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _add: Value | None = None,
    _drop: Value | None = None,
) -> Value:
    data = frame(_data)
    kept = groups_of(data.kind, True) if constant(t, _add) else ()
    return _grouped(t, data, kept, columns, _drop)


def _grouped(
    t: Context,
    data: Value,
    kept: Sequence[str],
    columns: Sequence[Unevaluated],
    drop: Value | None = None,
) -> Value:
    """A key that is not a column's name makes a column."""
    drops = constant(t, drop, not (data.kind.groups and data.kind.has(Trait.KEEPS_EMPTY)))
    columns = written_out(t, data.kind.but(groups=()), columns)
    made = [c for c in columns if not isinstance(c.node, Name) or c.node.name != heading(c)]
    data = mutate(t, _ungroup(t, data), *made)
    keys = tuple(dict.fromkeys([*kept, *map(heading, columns)]))
    if absent := [key for key in keys if not data.kind.may_have(key)]:
        raise Untranslatable(f"the data frame has no column {absent[0]}")
    traits = data.kind.traits | Trait.TIBBLE if keys else data.kind.traits
    traits |= Trait.NONE if drops else Trait.KEEPS_EMPTY
    return data.but(kind=data.kind.but(groups=keys, traits=traits))


@translates("ungroup")
def _ungroup(t: Context, x: Value, *columns: Unevaluated) -> Value:
    kind = frame(x).kind
    freed = chosen(t, kind, [node for _, node in columns]) if columns else kind.groups
    kept = tuple(key for key in kind.groups if key not in freed)
    traits = kind.traits if kept else kind.traits & ~(Trait.ROWWISE | Trait.KEEPS_EMPTY)
    return frame(x).but(kind=kind.but(groups=kept, traits=traits))


@translates("summarise", "summarize")
def _summarise(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _by: Lazy | None = None,
    _groups: Value | None = None,
) -> Value:
    data = any_numbers(_data)
    if by := keys_for_one_verb(t, data.kind, _by):
        kind = data.kind.but(groups=by, traits=data.kind.traits | Trait.UNSORTED)
        return _summarise(t, data.but(kind=kind), *columns, _groups=literal("drop"))
    if data.kind.has(Trait.ROWWISE):
        return summarised_by_rows(t, data, _one_by_one(t, data, columns))
    keys, rule = groups_of(data.kind, True), constant(t, _groups, "drop_last")
    kept = {"drop_last": keys[:-1], "keep": keys, "drop": ()}.get(rule)
    if kept is None:
        raise Untranslatable(f'summarise() with .groups = "{rule}"')
    made = _summaries(t, data, columns)
    traits = data.kind.traits & (Trait.TIBBLE | Trait.KEEPS_EMPTY if kept else Trait.TIBBLE)
    return made.but(kind=made.kind.but(traits=traits, groups=kept))


def _summaries(t: Context, data: Value, columns: Sequence[Unevaluated]) -> Value:
    loops = (as_loop(t, data.kind, column) for column in columns)
    place, loop = next(((k, loop) for k, loop in enumerate(loops) if loop), (0, None))
    if loop is None:
        columns = _one_by_one(t, data, columns)
        if data.kind.groups:
            return _of_groups(t, data, columns)
        return _of_all(t, t.once(data, "frame"), columns)
    data, earlier, later = t.once(data, "frame"), columns[:place], columns[place + 1 :]
    parts = [t.named(_summaries(t, data, earlier), "summaries")] if earlier else []
    # What follows the loop would see its summaries in the place of the columns.
    sees_loop = any(is_across(column) or _mentions(column) for column in later)
    if sees_loop or (
        parts
        and are_seen(t, loop, without_keys(parts[0].kind.but(groups=data.kind.groups)), data.kind)
    ):
        raise Untranslatable("columns that are not known are summarised with earlier summaries")
    parts += [summarised(t, data, loop), *([_summaries(t, data, later)] if later else [])]
    return functools.reduce(functools.partial(_beside, list(data.kind.groups)), parts)


def _beside(keys: list[str], first: Value, last: Value) -> Value:
    fields = tuple((dict(first.kind.fields) | dict(last.kind.fields)).items())
    node = method(first, "join", method(last, "drop", columns=keys) if keys else last)
    return Value(node, first.kind.but(fields=fields, item=last.kind.item or first.kind.item))


def _one_by_one(
    t: Context, data: Value, arguments: Sequence[Unevaluated]
) -> tuple[Unevaluated, ...]:
    """Write out each ``across``, which chooses among the earlier summaries too."""
    columns: list[Unevaluated] = []
    for argument in arguments:
        kind = data.kind
        for k, earlier in enumerate(columns if is_across(argument) else ()):
            with t.attempt() as attempt:
                attempt.undo()
                made = _after(t, columns[:k], earlier, stand_in(data.kind.but(size=None, fewest=1)))
            kind = kind.but(
                fields=tuple((dict(kind.fields) | _kinds_of(earlier, made.kind)).items())
            )
        columns += independent(written_out(t, kind, [argument]))
    return tuple(columns)


def _kinds_of(column: Unevaluated, summary: Kind) -> dict[str, Kind]:
    """Describe the columns that a summary makes. A data frame gives its own."""
    if summary.shape == "frame":
        return dict(summary.fields)
    return {heading(column): summary.elements("column")}


def _of_all(t: Context, data: Value, columns: Sequence[Unevaluated]) -> Value:
    values: dict[str, Value] = {}
    for k, column in enumerate(columns):
        name, value = heading(column), _summary(t, data, column, values)
        if value.kind.shape == "frame" and len(columns) == 1:
            return Value(code("_0.reset_index(drop=True)", value), value.kind)
        if value.kind.shape == "frame":
            values = {n: t.once(earlier, n) for n, earlier in values.items()}
            values |= columns_apart(t, value)
            continue
        is_reused = any(name in _mentions(later) for later in columns[k + 1 :])
        values[name] = t.named(value, name) if is_reused and any(draws_in(value.code)) else value
    return frame_of_columns(values)


def _of_groups(t: Context, data: Value, columns: Sequence[Unevaluated]) -> Value:
    keys, keeps_empty = data.kind.groups, data.kind.has(Trait.KEEPS_EMPTY)
    fields, item = dict(with_columns(data, keys).kind.fields), None
    if keeps_empty:  # within an empty group, a key that is no factor is NA
        fields |= {k: with_gaps(fields[k]) for k in keys[1:] if fields[k].element != "factor"}
    functions: dict[str, Value] = {}
    drawn: set[str] = set()
    for k, column in enumerate(columns):
        if drawn & _mentions(column):
            raise Untranslatable("a summary of each group that has drawn is used by another")
        function, draws = per_group(t, data, functools.partial(_after, t, columns[:k], column))
        name, made = heading(column), _kinds_of(column, function.kind)
        if function.kind.shape == "frame":
            name, item = f"results_{k + 1}" if k else "results", function.kind.item or item
            if any(made.keys() & _mentions(later) for later in columns[k + 1 :]):
                raise Untranslatable("a summary uses a column of an earlier one's data frame")
        functions[name], fields = function, fields | made
        drawn |= {name} if draws else set()
    node = with_keywords(summarising(data), functions)
    kind = Kind("frame", fewest=min(data.kind.fewest, 1), fields=tuple(fields.items()), item=item)
    return Value(t.drawing(node) if drawn else node, kind)


def _after(t: Context, earlier: Sequence[Unevaluated], column: Unevaluated, rows: Value) -> Value:
    """Translate a summary, in which the names of earlier ones stand for their code."""
    made = {
        heading(other): _after(t, earlier[:k], other, rows)
        for k, other in enumerate(earlier)
        if heading(other) in _mentions(column)
    }
    return _summary(t, rows, column, made)


def _summary(t: Context, rows: Value, column: Unevaluated, made: Mapping[str, Value]) -> Value:
    value = in_frame(t, rows, column.node, made)
    is_cell = value.kind.shape == "list" and value.kind.size == 1
    if is_cell or (value.kind.shape == "frame" and not column.label):
        return value
    if not (value.kind.is_flat or value.kind.is_grid):
        raise Untranslatable(f"a summary is {value.kind.describe()}")
    return bare(flat(value))


def _mentions(column: Unevaluated) -> set[str]:
    return set(survey([column.node]).mentions) if isinstance(column.node, Call | Name) else set()


@translates("count")
def _count(
    t: Context,
    x: Value,
    *columns: Unevaluated,
    wt: Lazy | None = None,
    sort: Value | None = None,
    name: Value | None = None,
    _drop: Value | None = None,
) -> Value:
    data = frame(x)
    counts = _tally(
        t, _grouped(t, data, groups_of(data.kind, True), columns, _drop), wt, sort, name
    )
    traits = data.kind.traits & (Trait.TIBBLE | Trait.KEEPS_EMPTY)
    return counts.but(kind=counts.kind.but(groups=data.kind.groups, traits=traits))


@translates("tally")
def _tally(
    t: Context,
    x: Value,
    wt: Lazy | None = None,
    sort: Value | None = None,
    name: Value | None = None,
) -> Value:
    label = constant(t, name, "n")
    while name is None and label in frame(x).kind.groups:
        label += "n"
    return _largest_first(t, _summarise(t, x, Unevaluated(label, _size(wt))), label, sort)


def _size(weights: Lazy | None) -> Call:
    if isinstance(weights, Value):
        raise Untranslatable("counting by weights that are computed")
    if weights is None:
        return from_package("dplyr", "n")
    arguments = Argument(None, weights), Argument("na.rm", Constant(True, "logical"))
    return Call(r_call("::", Name("base"), Name("sum")), arguments)


def _largest_first(t: Context, counts: Value, label: str, sort: Value | None) -> Value:
    return (
        t.r("dplyr::arrange", counts, r_call("desc", Name(label))) if constant(t, sort) else counts
    )


@translates("add_count", refuses=".drop")
def _add_count(
    t: Context,
    x: Value,
    *columns: Unevaluated,
    wt: Lazy | None = None,
    sort: Value | None = None,
    name: Value | None = None,
) -> Value:
    data = frame(x)
    made = _add_tally(t, _grouped(t, data, groups_of(data.kind), columns), wt, sort, name)
    return made.but(kind=made.kind.but(groups=data.kind.groups, traits=data.kind.traits))


@translates("add_tally")
def _add_tally(
    t: Context,
    x: Value,
    wt: Lazy | None = None,
    sort: Value | None = None,
    name: Value | None = None,
) -> Value:
    label = constant(t, name, "n")
    while name is None and frame(x).kind.field(label):
        label += "n"
    return _largest_first(t, mutate(t, x, Unevaluated(label, _size(wt))), label, sort)


@translates("group_keys")
def _group_keys(t: Context, _tbl: Value) -> Value:
    return _ungroup(t, _summarise(t, _tbl))


@translates("n_groups")
def _n_groups(t: Context, x: Value) -> Value:
    return t.r("nrow", _group_keys(t, x)) if frame(x).kind.groups else literal(1)


@translates("group_size")
def _group_size(t: Context, x: Value) -> Value:
    return t.r("dplyr::pull", _tally(t, x))


@translates("group_rows")
def _rows_of_groups(t: Context, _data: Value) -> Value:
    data, name = t.once(frame(_data), "frame"), "place of each row"
    data = assigned(data, {name: t.r("seq_len", t.r("nrow", data))})
    gathered = Unevaluated(name, r_call("list", Name(name)))
    return t.r("dplyr::pull", t.r("dplyr::summarise", data, gathered))


@translates("group_vars")
def _group_vars(t: Context, x: Value) -> Value:
    keys = frame(x).kind.groups
    return t.r("c", *map(literal, keys)) if keys else t.r("character", literal(0))


@translates("cur_group_id")
def _group_number(t: Context) -> Value:
    rows = current_rows(t)
    if not rows.kind.groups:
        raise Untranslatable("cur_group_id() in a summary, or in code that summarizes")
    node = code(
        "_0.groupby(_1, dropna=False, observed=True).ngroup() + 1", rows, list(rows.kind.groups)
    )
    return Value(node, Kind("column", "integer", least=1), rows=rows.rows)
