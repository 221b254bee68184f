"""Tables of three or more factors, and the kinds of tables with any number of sides."""

import ast
import math
from collections.abc import Sequence

from ...model.context import Context, constant
from ...model.counts import table_kind
from ...model.kinds import Kind, Shape, Untranslatable, vector
from ...model.python import Code, call, code, lambda_of, lift, plus
from ...model.statements import assignment
from ...model.table import Lazy, Unevaluated
from ...model.traits import Trait
from ...model.values import (
    Value,
    bare,
    count,
    definitely,
    expected,
    flat,
    held,
    is_number,
    listed,
    single,
    stand_in,
)
from ..passing import labelled_as_known

# The maker of a table that has been laid out flat, which is only fit to be shown.
FLAT = "ftable"


def titles_of(x: Value) -> tuple[str, ...]:
    """Return the title of each side, as far as those are known."""
    kind = x.kind
    rank = kind.width or 0 if kind.shape in ("array", "cube") else 1 + kind.is_grid
    return kind.order if len(kind.order) == rank else ("",) * rank


def class_of(x: Value) -> Trait:
    """Return the traits that a table's parts and margins have too."""
    return x.kind.traits & (Trait.COUNTS | Trait.MAY_LACK)


def axes_of(t: Context, x: Value, margin: Value) -> list[int]:
    """Read an argument that chooses sides, by number or by title. They count from 0."""
    known, titles = constant(t, margin), titles_of(x)
    chosen, every = known if isinstance(known, tuple) else (known,), range(len(titles))
    if all(isinstance(side, int) and -side - 1 in every for side in chosen):
        return [k for k in every if -k - 1 not in chosen]
    places: dict[object, int] = {k + 1: k for k in every} | {titles[k]: k for k in every}
    if not all(side and side in places for side in chosen):
        raise Untranslatable("it chooses a side that the table is not known to have")
    return [places[side] for side in chosen]


def as_sides(axes: Sequence[int]) -> Code:
    """Write a choice of sides for rstats."""
    return lift(axes[0] if len(axes) == 1 else list(axes))


def as_labelled(t: Context, x: Value) -> Value:
    """Return a table for rstats, with all the names that the translation knows."""
    kind = x.kind
    if kind.shape == "array":
        x, titles = t.once(x, "cells"), titles_of(x)
        sides = [side.words and list(side.words) for side in kind.parts] or [None] * len(titles)
        names = dict(zip(titles, sides, strict=True)) if all(titles) else sides
        node = code("rstats.array(_0, _0.shape, _1)", x, names)
        return Value(node, table_kind(kind, titles))
    if kind.shape not in ("named", "cube") and not kind.is_grid:
        raise expected("a table", x)
    return labelled_as_known(x)


def cells_of(t: Context, x: Value) -> Value:
    """Return the plain array of a table's cells."""
    if x.kind.shape != "cube":
        return x
    node = code("_0.to_numpy().reshape(_0.index.levshape)", t.once(x, "table"))
    return Value(node, x.kind.elements("array").but(width=x.kind.width), shared=True)


def like(model: Value, cells: Value) -> Value:
    """Give an array the labels of a table of its shape."""
    node = code("pd.Series(_0.ravel(), _1.index)", cells, model)
    return Value(node, table_kind(cells.kind, titles_of(model), class_of(model)))


def _subscripts(t: Context, x: Value, indices: Sequence[Unevaluated]) -> list[Value | None]:
    if len(indices) != x.kind.width:
        raise Untranslatable("an array is indexed by fewer subscripts than it has dimensions")
    return [_without_gaps(t, bare(flat(t.value(node)))) if node else None for _, node in indices]


def _without_gaps(t: Context, index: Value) -> Value:
    if index.kind.element != "logical" or not index.kind.missing:
        return index
    index = t.once(index, "chosen")
    t.emit(ast.Assert(code("not np.isnan(_0).any()", index), lift("R would take a layer of NA")))
    return definitely(index)


def _in_r_terms(chosen: Sequence[Value | None]) -> tuple[object, ...]:
    return tuple(... if index is None else listed(index) for index in chosen)


def part_of_table(t: Context, x: Value, *indices: Unevaluated, drop: Value | None = None) -> Value:
    """Translate ``[`` with subscripts of any sort."""
    chosen, drops = _subscripts(t, x, indices), constant(t, drop, True)
    if x.kind.shape == "array" and any(index and index.kind.element == "text" for index in chosen):
        x = as_labelled(t, x)
    are_single = [drops and _is_one(index) for index in chosen]
    left = [title for title, one in zip(titles_of(x), are_single, strict=True) if not one]
    node = call("rstats.extract", x, *_in_r_terms(chosen), drop=None if drops else False)
    if not left:
        return single(Value(node, x.kind.elements("vector", 1)))
    traits = class_of(x) if left[1:] else class_of(x) & ~Trait.COUNTS
    part = Value(node, table_kind(x.kind, left, traits))
    if x.kind.shape == "array":
        shapes: dict[Shape, Shape] = {"named": "vector", "table": "matrix", "cube": "array"}
        part = part.but(kind=part.kind.but(shape=shapes[part.kind.shape], order=()))
    if None in are_single:
        part = t.named(part, "part")
        sides = "_0.index.nlevels" if part.kind.shape == "cube" else "_0.ndim"
        test = code(f"{sides} == _1", part, len(left))
        t.emit(ast.Assert(test, lift("R drops a side that has one level left")))
    return part


def _is_one(index: Value | None) -> bool | None:
    """Tell whether a subscript takes just one level, whose side R drops. None is for maybe."""
    if index is None:
        return False
    kind = index.kind
    is_positive = kind.element in ("text", "factor") or (
        kind.element != "logical" and kind.least > 0
    )
    is_place = kind.shape == "scalar" and kind.element != "logical" and kind.most > 0
    if is_place or (is_positive and (kind.size is not None or kind.fewest > 1)):
        return kind.size == 1
    return None


def with_part_of_table(t: Context, x: Value, *indices: Unevaluated, value: Value) -> Value:
    """Translate ``[<-`` with subscripts of any sort."""
    if not is_number(x.kind) or not is_number(value.kind):
        raise Untranslatable("an array is assigned to with other things than numbers")
    chosen, new = _subscripts(t, x, indices), cells_of(t, value)
    new = new if new.kind.shape == "array" else bare(new)
    if x.kind.shape == "array" and any(index and index.kind.element == "text" for index in chosen):
        x = as_labelled(t, x)
    kind = x.kind.but(missing=x.kind.missing or new.kind.missing, least=-math.inf, most=math.inf)
    is_line = sum(index is None for index in chosen) == (new.kind.shape == "vector")
    is_plain = all(index is None or _names_a_level(index.kind) for index in chosen)
    if x.kind.shape == "array" or not (is_line and is_plain and new.kind.is_flat):
        return Value(
            call("rstats.replace", x, _in_r_terms(chosen), new), kind.but(element="number")
        )
    if not x.is_target or x.kind.element not in ("real", "none"):
        x = t.named(Value(code("_0.astype(float)", x), x.kind), "table")
    labels = tuple(_label(x, axis, index) for axis, index in enumerate(chosen))
    t.emit(assignment(code("_0.loc[_1]", x, labels), new.code))
    return x.but(kind=kind.but(element="real"))


def _names_a_level(index: Kind) -> bool:
    return index.shape == "scalar" and (index.element == "text" or index.least >= 1)


def _label(x: Value, axis: int, index: Value | None) -> Code:
    if index is None or index.kind.element == "text":
        return index.code if index else ast.Slice()
    return code("_0.index.levels[_1][_2]", x, axis, plus(count(index), -1))


def apply_to_table(t: Context, X: Value, MARGIN: Value, FUN: Lazy, *extra: Value) -> Value:
    """Translate ``apply``, so that the parts and the result keep their labels."""
    axes, titles = axes_of(t, X, MARGIN), titles_of(X)
    others = [title for k, title in enumerate(titles) if k not in axes]
    part = stand_in(table_kind(X.kind, others, X.kind.traits & Trait.MAY_LACK))
    function, outcome, named = t.callback(FUN, [part, *map(held, extra)], hint="each")
    each, unnamed = outcome.result, [held(value) for value in extra if not value.label]
    if not (each.is_flat or each.is_grid) or each.element == "factor":
        raise Untranslatable("apply() over a table gives other things than vectors")
    if each.names and each.shape == "vector" and each.size != 1:
        with t.bound("part") as name:
            one = labelled_as_known(Value(call(function, name, *unnamed, **named), each))
        function, unnamed, named = lambda_of(name, one), [], {}
    node = call("rstats.apply", X, as_sides(axes), function, *unnamed, **named)
    kept = [""] * (each.length != 1) + [titles[k] for k in axes]
    kind = table_kind(each, kept, X.kind.traits & Trait.MAY_LACK)
    return Value(t.drawing(node) if outcome.draws else node, kind)


def names_of_sides(t: Context, x: Value) -> Value:
    """Translate ``dimnames``."""
    x, labels = t.once(x, "table"), vector("text", fewest=1)
    sides = (
        Unevaluated(title or None, Value(code("_0.index.levels[_1].to_numpy()", x, k), labels))
        for k, title in enumerate(titles_of(x))
    )
    return t.r("list", *sides)


def in_slices(x: Value) -> Value:
    """Lay a table out as R prints it: a matrix for each level of the later sides."""
    if x.kind.maker == FLAT:
        return Value(x.code, x.kind.elements("table"))
    rows = [*range((x.kind.width or 0) - 1, 1, -1), 0]
    return Value(call("rstats.ftable", x, row_vars=rows), x.kind.elements("table"))
