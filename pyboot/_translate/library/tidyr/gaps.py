"""Missing values, and missing rows."""

import functools
from collections.abc import Sequence

from ...._rlang.syntax import Argument, Call, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import code, method
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import Value, array, as_node, expected, frame, literal, single
from ...rewrite.forms import from_package
from ..base.choosing import chosen
from ..base.frame_parts import column_of
from ..base.frames import assigned, frame_of_columns
from ..dplyr.across import written_out
from ..dplyr.evaluating import (
    any_numbers,
    columns_apart,
    grouped_by,
    groups_of,
    heading,
    in_frame,
    renumbered,
)
from ..passing import as_series
from ..stats.frames import without_gaps
from ..tibble import without_names

_FILLING = {
    "down": ["ffill"],
    "up": ["bfill"],
    "downup": ["ffill", "bfill"],
    "updown": ["bfill", "ffill"],
}


@translates("drop_na")
def _drop_na(t: Context, data: Value, *columns: Unevaluated) -> Value:
    data = any_numbers(data)
    return renumbered(t, without_gaps(data, chosen(t, data.kind, [node for _, node in columns])))


@translates("replace_na", takes_dates=True)
def _replace_na(t: Context, data: Value, replace: Value) -> Value:
    if data.kind.is_flat and data.kind.element == "factor":
        series = as_series(data)
        return series.but(
            code=method(series, "fillna", single(replace)), kind=series.kind.but(missing=False)
        )
    if data.kind.is_flat:
        return t.r("dplyr::coalesce", data, replace)
    if replace.kind.shape != "record" or replace.kind.item:
        raise expected("a list with names", replace)
    kind, truths = frame(data).kind, dict[str, object]()
    for name, value in (field for field in replace.kind.fields if kind.field(field[0])):
        old = column_of(data, name).kind
        kind = kind.with_field(name, Kind("column", old.element, value.missing))
        truths |= {name: code("bool")} if old.element == "logical" else {}
    node = method(data, "astype", dict.fromkeys(truths, "boolean")) if truths else data.code
    node = method(node, "fillna", replace)
    return Value(method(node, "astype", truths) if truths else node, kind)


@translates("fill")
def _fill(
    t: Context,
    data: Value,
    *columns: Unevaluated,
    _by: Lazy | None = None,
    _direction: Value | None = None,
) -> Value:
    if _by is not None:
        verb = functools.partial(_fill, t, _direction=_direction)
        return grouped_by(t, data, _by, lambda rows: verb(rows, *columns), keeps_order=True)
    data = frame(data)
    names, keys = chosen(t, data.kind, [node for _, node in columns]), list(groups_of(data.kind))
    steps = _FILLING.get(constant(t, _direction, "down"))
    if steps is None:
        raise Untranslatable("fill() in a direction that is not known")
    each = "rows.groupby(_1, dropna=False, observed=True)[_0]" if keys else "rows[_0]"
    for step in steps:
        filled = {name: code(f"lambda rows: {each}.{step}()", name, keys) for name in names}
        data = assigned(data, {n: Value(filled[n], column_of(data, n).kind) for n in names})
    return data


def _sides(t: Context, data: Value | None, columns: Sequence[Unevaluated]) -> list[Value]:
    """Make a frame of the sorted values of each argument. A factor has all its levels."""
    sides = []
    for column in written_out(t, data.kind, columns) if data else columns:
        is_nested = isinstance(column.node, Call) and column.node.name == "nesting"
        parts = column.node.arguments if isinstance(column.node, Call) and is_nested else [column]
        values = {
            heading(Unevaluated(*part)): in_frame(t, data, part[1])
            if data
            else t.value(part[1] or Name(""))
            for part in parts
        }
        if not column.label and [value.kind.shape for value in values.values()] == ["frame"]:
            values, is_nested = columns_apart(t, *values.values()), True
        for value in (value for value in values.values() if not value.kind.is_flat):
            raise expected("a vector", value)
        if not is_nested:
            values = {name: _with_all_levels(t, value) for name, value in values.items()}
        side = t.once(t.r("unique", frame_of_columns(values)), "side")
        order = t.r("order", *(column_of(side, name) for name in values))
        sides.append(t.r("[", side, order, None, drop=literal(False)))
    return sides


def _with_all_levels(t: Context, x: Value) -> Value:
    if x.kind.element != "factor":
        return x
    x = t.once(array(x), "labels")
    node = code("pd.Categorical([*_0.categories, *_0[_0.isna()]], dtype=_0.dtype)", x)
    return Value(node, x.kind.elements("vector"))


def _crossed(sides: Sequence[Value]) -> Value:
    """The last column changes fastest."""
    fields = tuple(field for side in sides for field in side.kind.fields)
    if not sides or len(dict(fields)) < len(fields) or any(side.kind.item for side in sides):
        raise Untranslatable("combinations of nothing, or of columns that may share a name")
    node = functools.reduce(
        lambda a, b: method(a, "merge", b, how="cross"), (s.code for s in sides)
    )
    node = node if len(sides) > 1 else code("_0.reset_index(drop=True)", node)
    fewest = min(side.kind.fewest for side in sides)
    return Value(node, Kind("frame", fewest=fewest, fields=fields, traits=Trait.TIBBLE))


@translates("expand_grid", refuses=".name_repair .vary", takes_dates=True)
def _expand_grid(t: Context, *parts: Unevaluated) -> Value:
    values = [(part, t.value(part.node)) for part in parts if part.node]
    for value in (value for _, value in values if value.kind.is_grid):
        raise expected("a vector, a list or a data frame", value)
    return _crossed(
        [
            frame(v)
            if v.kind.shape in ("frame", "unknown")
            else frame_of_columns({heading(p): without_names(v)})
            for p, v in values
        ]
    )


@translates("crossing", refuses=".name_repair")
def _crossing(t: Context, *columns: Unevaluated) -> Value:
    return _crossed(_sides(t, None, columns))


@translates("expand", refuses=".name_repair")
def _expand(t: Context, data: Value, *columns: Unevaluated) -> Value:
    if frame(data).kind.groups:
        return _in_each_group(t, data, "expand", columns)
    return _crossed(_sides(t, t.once(frame(data), "frame"), columns))


def _in_each_group(t: Context, data: Value, verb: str, arguments: Sequence[Unevaluated]) -> Value:
    within = from_package("tidyr", verb, Name(".x"))
    within.arguments += tuple(Argument(label, as_node(node)) for label, node in arguments if node)
    return t.r("dplyr::group_modify", data, r_call("~", within))


@translates("full_seq", takes_dates=True, ignores="tol")
def _full_seq(t: Context, x: Value, period: Value) -> Value:
    x = t.once(x)
    return t.r("seq", t.r("min", x), t.r("max", x), by=period)


@translates("complete", refuses="explicit")
def _complete(t: Context, data: Value, *columns: Unevaluated, fill: Value | None = None) -> Value:
    if frame(data).kind.groups:
        options = [Unevaluated("fill", t.once(fill, "fill"))] if fill else []
        return _in_each_group(t, data, "complete", [*columns, *options])
    data = t.once(any_numbers(data), "frame")
    grid = _expand(t, data, *columns)
    keys = t.r("c", *(literal(name) for name, _ in grid.kind.fields))
    made = t.r("dplyr::full_join", grid, data, keys)
    return _replace_na(t, made, fill) if fill else made


@translates("uncount")
def _uncount(
    t: Context,
    data: Value,
    weights: Lazy,
    *,
    _remove: Value | None = None,
    _id: Value | None = None,
) -> Value:
    data = t.once(any_numbers(data), "frame")
    places = code(
        "np.arange(len(_0)).repeat(np.asarray(_1, int))", data, in_frame(t, data, weights)
    )
    if name := constant(t, _id):
        places = t.named(Value(places, vector("integer")), "places").code
    node, kind = code("_0.iloc[_1]", data, places), data.kind.but(size=None, fewest=0)
    if isinstance(weights, Name) and kind.field(weights.name) and constant(t, _remove, True):
        node, kind = method(node, "drop", columns=weights.name), kind.with_field(weights.name, None)
    made = Value(code("_0.reset_index(drop=True)", node), kind)
    numbers = code("np.arange(len(_0)) - _0.searchsorted(_0) + 1", places)
    return assigned(made, {name: Value(numbers, vector("integer", least=1))} if name else {})
