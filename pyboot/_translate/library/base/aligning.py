"""Pairing the elements of two operands, with R's recycling."""

import ast
import math

from ...model.context import Context
from ...model.kinds import (
    SHORT,
    UNKNOWN,
    Kind,
    Untranslatable,
)
from ...model.lengths import may_be_single, may_differ
from ...model.python import (
    annotation,
    call,
    code,
    draws_in,
    is_simple,
    text,
)
from ...model.traits import BARE_SIDES, Trait
from ...model.values import (
    Value,
    bare,
    listed,
)

_RANK = ("scalar", "vector", "column", "named", "matrix", "table", "frame")


def aligned(t: Context, x: Value, y: Value) -> tuple[Value, Value, Kind]:
    """Make two operands pair up in NumPy as they do in R. Also return the shape of the result."""
    x, y = (v if v.kind.shape in _RANK and not v.kind.nullable else bare(v) for v in (x, y))
    if x.kind.is_flat and y.kind.is_flat:
        x, y = _flat_pair(t, x, y)
    elif x.kind.is_flat or y.kind.is_flat:
        x, y = _down_columns(t, x, y) if x.kind.is_flat else _down_columns(t, y, x)[::-1]
    elif y.kind.is_pandas and x.kind.is_pandas:
        y = bare(y)
    wide, other = sorted((x.kind, y.kind), key=lambda kind: _RANK.index(kind.shape), reverse=True)
    is_stretched = wide.is_flat and other.shape != "scalar" and wide.size in (None, 1)
    size = other.size if is_stretched and other.size != 1 else wide.size
    fewest = size or (min(wide.fewest, other.fewest) and max(wide.fewest, other.fewest))
    missing = x.kind.missing or y.kind.missing
    return (
        x,
        y,
        Kind(
            wide.shape,
            "real",
            missing,
            size,
            fewest,
            wide.width,
            names=wide.names or (other.names if wide.shape == "scalar" else None),
            fields=wide.fields,
            item=wide.item,
            traits=wide.traits & (Trait.MAY_DROP | Trait.SYMMETRIC | BARE_SIDES),
            length_key="" if size is not None else wide.length_key or other.length_key,
        ),
    )


def _flat_pair(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    if "scalar" in (x.kind.shape, y.kind.shape):
        return x, y
    is_paired = x.kind.is_pandas and y.kind.is_pandas and x.rows is not None and x.rows == y.rows
    if (may_differ(x.kind, y.kind) or _is_multiple(x) or _is_multiple(y)) and not is_paired:
        return _in_shape_of(t, x, y) if t.keeps_names else _recycled_pair(t, x, y)
    if x.kind.is_pandas and y.kind.is_pandas and not is_paired:
        # pandas would pair them by their labels.
        x, y = (bare(x), y) if y.kind.shape == "named" != x.kind.shape else (x, bare(y))
    if is_paired:
        return x, y
    # Unlike NumPy and R, pandas does not repeat one value along a column, nor a column of one row.
    return _stretchable(x, y.kind), _stretchable(y, x.kind)


def _stretchable(value: Value, other: Kind) -> Value:
    if value.kind.shape == "named":  # it would lose its names, so there must be reason
        return bare(value) if may_be_single(value.kind) and other.fewest > SHORT else value
    is_unsure = may_be_single(value.kind) or may_be_single(other)
    return bare(value) if value.kind.shape == "column" and is_unsure else value


def _is_multiple(value: Value) -> bool:
    """So many times so many values are often drawn for a shorter vector to be recycled along."""
    match value.code:
        case ast.Call(
            args=[
                ast.BinOp(op=ast.Mult()) | ast.Call(ast.Name("int"), [ast.BinOp(op=ast.Mult())]),
                *_,
            ]
        ):
            return value.kind.size is None and bool(annotation(value.code).draw)
    return False


def _down_columns(t: Context, values: Value, grid: Value) -> tuple[Value, Value]:
    kind, size, rows = values.kind, values.kind.size, grid.kind.size
    if kind.shape == "scalar":
        return values, grid
    if kind.is_short and not kind.fewest:
        raise Untranslatable("a matrix is combined with a vector that may be empty")
    is_uneven = size != rows if size is not None else (rows or grid.kind.fewest) < 2
    is_unsure = size is None and (rows is not None or kind.is_short)
    if grid.kind.shape == "frame":
        is_uneven, is_unsure = None not in (size, rows) and size != rows, False
    # What is repeated or drawn for the purpose is as likely to fill all the cells as one column.
    is_made = text(values).startswith(("np.repeat(", "np.tile(")) or any(draws_in(values.code))
    if (is_uneven or is_unsure or (is_made and size is None)) and grid.kind.length != 1:
        grid = t.once(grid, "cells")
        filled = code("rstats.matrix(_0, *_1.shape)", bare(values), grid)
        return Value(filled, kind.elements("matrix", rows).but(width=grid.kind.width)), grid
    column = code("_0[:, np.newaxis]", bare(values))
    return Value(column, kind.elements("vector", size, kind.fewest)), grid


def aligned_in_full(t: Context, x: Value, y: Value) -> tuple[Value, Value, Kind]:
    """Align operands for a function that allows for NA, and so follows R's rules, not NumPy's."""
    x, y, kind = aligned(t, x, y)
    if kind.missing and kind.is_grid:
        x, y = (
            v.but(code=code("np.broadcast_to(_0, _1.shape)", v, other))
            if v.kind.shape == "vector"
            else v
            for v, other in ((x, y), (y, x))
        )
    return x, y, kind


def rows_of(x: Value, y: Value) -> str | None:
    return next((value.rows for value in (x, y) if value.kind.is_pandas), None)


def _recycled_pair(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    for short, long in (x, y), (y, x):
        is_typed_here = short.kind.constant is not None  # a variable's length may be edited
        is_typed_here &= "warning" not in t.session.catches  # NumPy gives none for a remainder
        if is_typed_here and short.kind.fewest <= long.kind.fewest and is_simple(long.code):
            node = code("np.resize(_0, len(_1))", listed(bare(short)), long)
            kind = short.kind.elements("vector", long.kind.size, long.kind.fewest)
            repeated = Value(node, kind.but(length_key=long.kind.length_key))
            return (repeated, y) if short is x else (x, repeated)
    first, second = recycled(t, x, y)
    return first, second


def _in_shape_of(t: Context, x: Value, y: Value) -> tuple[Value, Value]:
    """The result has the names of the longer operand. pandas checks that those are the first's."""
    named = next((value for value in (x, y) if value.kind.shape == "named"), None)
    if named is None or (named.kind.size or math.inf) < max(x.kind.fewest, y.kind.fewest):
        return _recycled_pair(t, x, y)
    kept = t.once(named)
    first, second = recycled(t, *(kept if value is named else value for value in (x, y)))
    node = code("pd.Series(_0, _1.index)", first, kept)
    return Value(node, first.kind.but(shape="named")), second


def recycled(t: Context, *vectors: Value) -> tuple[Value, ...]:
    """Bring vectors to one length."""
    sizes = [v.kind.size for v in vectors if v.kind.size is not None]
    size = min(sizes) and max(sizes) if len(sizes) == len(vectors) else None
    fewest = min(v.kind.fewest for v in vectors) and max(v.kind.fewest for v in vectors)
    node = call("rstats.recycle", *map(bare, vectors))
    key = text(node) if size is None and all(v.kind.is_short for v in vectors) else ""
    pair = t.named(Value(node, UNKNOWN), "pair")
    kinds = [v.kind.elements("vector", size, fewest).but(length_key=key) for v in vectors]
    return tuple(Value(code("_0[_1]", pair, k), kind) for k, kind in enumerate(kinds))
