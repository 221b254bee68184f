"""Binding rows and columns."""

import ast
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...model.context import Context
from ...model.kinds import (
    NULL,
    UNKNOWN,
    Kind,
    Untranslatable,
    common_element,
    matrix,
    vector,
)
from ...model.lengths import may_differ
from ...model.python import call, code, is_simple, lift
from ...model.table import Unevaluated, translates
from ...model.values import ANY_COLUMN, Value, bare, is_number, literal, numeric
from ..passing import as_codes


def _bound_parts(
    t: Context, values: Sequence[Value], by_rows: bool
) -> tuple[list[Value], int | None]:
    """Return the parts, with scalars and short vectors repeated; and their common length."""
    parts = [
        t.r("as.integer", v) if v.kind.element == "factor" else as_codes(bare(v)) for v in values
    ]
    lengths = [
        part.kind.width if by_rows and part.kind.is_grid else part.kind.size for part in parts
    ]
    grids = [n for n, part in zip(lengths, parts, strict=True) if part.kind.is_grid]
    others = [n for n, part in zip(lengths, parts, strict=True) if part.kind.shape != "scalar"] or [
        1
    ]
    length = (
        next((n for n in grids if n), None)
        if grids
        else None
        if None in others
        else max(n or 0 for n in others)
    )
    if all(
        part.kind.shape != "scalar" and n in (length, None)
        for n, part in zip(lengths, parts, strict=True)
    ) or all(part.kind.shape == "scalar" for part in parts):
        return parts, length
    k = next((k for k, part in enumerate(parts) if part.kind.is_grid), None)
    k = (
        next(
            k
            for k, part in enumerate(parts)
            if part.kind.shape != "scalar" and (length is None or lengths[k] == length)
        )
        if k is None
        else k
    )
    if length is None:
        parts[k] = t.once(parts[k])
    n = (
        length
        if length is not None and not is_simple(parts[k].code)
        else code("_0.shape[1]" if by_rows and parts[k].kind.is_grid else "len(_0)", parts[k])
    )
    for j, (part, own) in enumerate(zip(parts, lengths, strict=True)):
        if part.kind.shape == "scalar":
            parts[j] = part.but(code=call("np.full", n, part))
        elif part.kind.is_flat and length is not None and own not in (length, None):
            parts[j] = part.but(code=call("np.resize", part, n))
    return parts, length


def _headings(t: Context, values: Sequence[Value]) -> list[str | None]:
    """A vector with no name heads its column with the code that gave it."""
    nodes = [node for _, node in t.invocation.arguments if node and not isinstance(node, Value)]
    written = list(map(deparse, nodes)) if len(nodes) == len(values) else [""] * len(values)
    pairs = zip(values, written, strict=True)
    return [value.label or (words if value.kind.is_flat else None) for value, words in pairs]


def _may_be_ragged(values: Sequence[Value], by_rows: bool) -> bool:
    """Tell whether a short vector is bound to one of unknown length, or a number to none."""
    kinds = [value.kind for value in values]
    if not all((kind.is_flat or kind.is_grid) and is_number(kind) for kind in kinds):
        return False
    vectors = [kind for kind in kinds if kind.is_flat and kind.size != 1]
    if any(kind.size == 1 and kind.is_flat for kind in kinds) and not all(
        k.fewest for k in vectors
    ):
        return True
    sides = [vector(size=k.width if by_rows else k.size) for k in kinds if k.is_grid]
    return any(
        None in (first.size, second.size) and may_differ(first, second)
        for k, first in enumerate(vectors)
        for second in [*vectors[:k], *sides]
    )


def _bind(t: Context, values: Sequence[Value], by_rows: bool) -> Value:
    values = [value for value in values if value.kind.shape != "null"]
    if not values:
        return Value(lift(None), NULL)
    if values[0].kind.nullable:
        rest, sure = values[1:], values[0].but(kind=values[0].kind.but(nullable=False))
        rest = [t.once(value) for value in rest]
        first, later = _bind(t, rest, by_rows), _bind(t, [sure, *rest], by_rows)
        return Value(code("_1 if _0 is None else _2", values[0], first, later), later.kind)
    if any(value.kind.shape == "frame" for value in values):
        return (
            stacked(t, "rstats.rbind", values)
            if by_rows
            else t.r(
                "data.frame",
                *map(Unevaluated, _headings(t, values), values),
                check_names=literal(False),
            )
        )
    values = [v for v in values if not v.kind.is_flat or v.kind.size != 0] or values
    if _may_be_ragged(values, by_rows):
        kind = matrix(None, None, "number", missing=any(value.kind.missing for value in values))
        parts = [bare(numeric(value)) for value in values]
        return Value(call("rstats.rbind" if by_rows else "rstats.cbind", *parts), kind)
    parts, length = _bound_parts(t, values, by_rows)
    counts = [
        (part.kind.size if by_rows else part.kind.width) if part.kind.is_grid else 1
        for part in parts
    ]
    total = None if None in counts else sum(n or 0 for n in counts)
    element = common_element(*(part.kind.element for part in parts))
    if element in ("plain", "any") and any(part.kind.element == "text" for part in parts):
        raise Untranslatable("text and numbers are bound into one matrix")
    missing = any(part.kind.missing for part in parts)
    element = "real" if element == "integer" and missing else element
    if by_rows:
        names = next((part.kind.names for part in parts if part.kind.names), None)
        return Value(
            call("np.vstack", parts),
            matrix(total, length, element, missing=missing, names=names, fewest=len(parts)),
        )
    labels = [
        part.kind.names if part.kind.is_grid else (v.label or v.source or "",)
        for v, part in zip(values, parts, strict=True)
    ]
    names = (
        None
        if None in labels or not any(any(own or ()) for own in labels)
        else tuple(n for own in labels for n in own or ())
    )
    fewest = max(part.kind.fewest for part in parts)
    return Value(
        call("np.column_stack", parts),
        matrix(length, total, element, missing=missing, names=names, fewest=fewest),
    )


@translates(
    "cbind", minds_shape=True, refuses="deparse.level stringsAsFactors row.names check.names"
)
def _cbind(t: Context, *values: Value) -> Value:
    return _bind(t, values, by_rows=False)


@translates("rbind", refuses="deparse.level make.row.names stringsAsFactors factor.exclude")
def _rbind(t: Context, *values: Value) -> Value:
    return _bind(t, values, by_rows=True)


def stacked(t: Context, function: str, values: Sequence[Value]) -> Value:
    """Bind rows, of which some are a data frame's. A list of frames stands for its items."""
    kinds = [
        value.kind.item or UNKNOWN if value.kind.shape == "list" else value.kind for value in values
    ]
    frames = [kind for kind in kinds if kind.shape == "frame" and (kind.fields or kind.item)]
    rows = [kind for kind in kinds if kind.shape != "frame"]
    if any(kind.shape not in ("record", "vector") or kind.element == "text" for kind in rows) or (
        rows and not frames
    ):
        raise Untranslatable(
            "something other than a frame, a list or numbers is bound to a frame's rows"
        )
    frames = frames or kinds[:1]
    columns: dict[str, list[Kind]] = {}
    for kind in frames:
        for name, column in kind.fields:
            columns.setdefault(name, []).append(column)
    for kind in rows:
        for name, found in columns.items():
            found.append(kind.field(name) or (kind if kind.is_flat else ANY_COLUMN))
    fields = tuple(
        (name, _stacked_column(found, len(found) < len(frames))) for name, found in columns.items()
    )
    item = next((kind.item for kind in frames if kind.item), None)
    fewest = sum(value.kind.fewest for value in values if value.kind.shape == "frame")
    kind = frames[0].but(fields=fields, item=item, size=None, fewest=fewest)
    is_spread = function == "rstats.rbind"
    parts = [
        ast.Starred(v.code) if v.kind.shape == "list" and is_spread else v.code for v in values
    ]
    return Value(call(function, *parts), kind)


def _stacked_column(parts: Sequence[Kind], is_lacking: bool) -> Kind:
    elements = {part.element for part in parts} - {"none"}
    element = common_element(*elements)
    if elements == {"factor", "text"}:  # rbind() goes by the first, and bind_rows() makes text
        element = "any"
    missing = is_lacking or any(part.missing for part in parts)
    return Kind("column", "number" if element == "integer" and missing else element, missing)
