"""Binding rows and columns."""

import ast
import keyword
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...model.context import Context, constant
from ...model.kinds import (
    NULL,
    SPECIAL,
    UNKNOWN,
    Kind,
    Untranslatable,
    common_element,
    matrix,
    vector,
)
from ...model.lengths import may_differ
from ...model.python import call, code, is_simple, lift
from ...model.table import Unevaluated, labelled, translates
from ...model.traits import Trait
from ...model.values import (
    ANY_COLUMN,
    NOTHING,
    Value,
    bare,
    column_names,
    is_number,
    literal,
    numeric,
)
from ..passing import as_codes, labelled_as_known, matrix_option, may_be_reported
from .lists import items_apart


def _length(kind: Kind, by_rows: bool) -> int | None:
    return kind.width if by_rows and kind.is_grid else kind.size


def _common_length(parts: Sequence[Kind], by_rows: bool) -> int | None:
    """Matrices decide it, and else the longest vector."""
    if grids := [_length(kind, by_rows) for kind in parts if kind.is_grid]:
        return next(filter(None, grids), None)
    sizes = [kind.size for kind in parts]
    return None if None in sizes else max(size or 0 for size in sizes)


def _bound_parts(
    t: Context, values: Sequence[Value], by_rows: bool
) -> tuple[list[Value], int | None]:
    """Return the parts, with scalars and short vectors repeated; and their common length."""
    parts = [
        t.r("as.integer", v) if v.kind.element == "factor" else as_codes(bare(v)) for v in values
    ]
    lengths = [_length(part.kind, by_rows) for part in parts]
    length = _common_length([part.kind for part in parts], by_rows)
    are_scalars = [part.kind.shape == "scalar" for part in parts]
    if all(are_scalars) or (not any(are_scalars) and set(lengths) <= {length, None}):
        return parts, length
    grids = [k for k, part in enumerate(parts) if part.kind.is_grid]
    whole = [k for k, n in enumerate(lengths) if not are_scalars[k] and length in (None, n)]
    k = (grids or whole)[0]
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


def _needs_labels(t: Context, values: Sequence[Value], by_rows: bool) -> bool:
    """Tell whether the result is sure to have names that the kind of an array cannot hold."""
    kinds = [value.kind for value in values]
    if not all(kind.is_flat or kind.is_grid for kind in kinds):
        return False
    if any(kind.element == "text" for kind in kinds):
        return may_be_reported(t) and any(map(_label, values))
    length = _common_length(kinds, by_rows)
    has_names = any(
        kind.shape == "table"
        or (kind.shape == "named" and (kind.size is None or kind.size == length))
        or (kind.names and not by_rows and (kind.shape == "vector" or kind.has(Trait.SYMMETRIC)))
        for kind in kinds
    )
    if may_be_reported(t):
        return has_names or (by_rows and any(map(_label, values)))
    return has_names and by_rows and t.scope.is_top  # results that a loop gathers


def _label(value: Value) -> str:
    return (value.label or value.source or "") if value.kind.is_flat else value.label or ""


def _labelled(values: Sequence[Value], by_rows: bool) -> Value:
    kinds, labels = [value.kind for value in values], list(map(_label, values))
    parts = [labelled_as_known(value) for value in values]
    function, options = "rstats.rbind" if by_rows else "rstats.cbind", matrix_option(*parts)
    leading = next((k for k, label in enumerate(labels) if label), len(labels))
    named = dict(zip(labels[leading:], parts[leading:], strict=True))
    if len(named) == len(labels) - leading and all(map(_is_keyword, named)):
        node = call(function, *parts[:leading], **named, **options)
    else:
        node = call(function, *parts, labels_=labels, **options)
    counts = [_length(kind, not by_rows) if kind.is_grid else 1 for kind in kinds]
    total = None if None in counts else sum(n or 0 for n in counts)
    length = _common_length(kinds, by_rows)
    rows, width = (total, length) if by_rows else (length, total)
    element = common_element(*("integer" if k.element == "factor" else k.element for k in kinds))
    if any(kind.element == "text" for kind in kinds):
        element = "text"
    missing = any(kind.missing for kind in kinds)
    element = "number" if element == "integer" and missing else element
    kind = matrix(rows, width, element, missing=missing).but(shape="table")
    along_ = Trait.BARE_COLUMNS if by_rows else Trait.BARE_ROWS
    is_bare = all(not part.kind.is_pandas or part.kind.has(along_) for part in parts)
    return Value(node, kind.but(traits=along_) if is_bare else kind)


def _is_keyword(label: str) -> bool:
    is_name = label.isascii() and label.isidentifier() and not keyword.iskeyword(label)
    return is_name and label not in ("labels_", "as_matrix")


def _as_text(t: Context, value: Value) -> Value:
    if not (value.kind.shape in ("scalar", "vector", "column") and is_number(value.kind)):
        return value
    return t.r("as.character", value).but(label=value.label, source=value.source)


def _as_row(t: Context, row: Value, first: Value) -> Value:
    """The items of a list without names go into a frame's columns in their order."""
    names, item = column_names(first.kind), row.kind.item
    if row.kind.shape == "record" and first.kind.shape == "frame" and names == ():
        return t.r("as.data.frame", row)
    if row.kind.shape == "named" and names:  # R takes its values by position
        return bare(row)
    is_row = row.kind.shape == "list" and all(
        k.is_flat for k in row.kind.parts or [item or UNKNOWN]
    )
    cells = items_apart(t, row) if is_row and names and len(names) == row.kind.size else None
    return t.r("list", *map(Unevaluated, names or (), cells)) if cells else row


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
        if by_rows:
            return stacked(t, "rstats.rbind", [_as_row(t, value, values[0]) for value in values])
        columns = map(Unevaluated, _headings(t, values), values)
        if values[0].kind.groups:  # dplyr has a method for its groups
            return t.r("dplyr::bind_cols", *labelled(values))
        return t.r("data.frame", *columns, check_names=literal(False))
    return _as_matrix(t, values, by_rows)


def _as_matrix(t: Context, values: Sequence[Value], by_rows: bool) -> Value:
    if any(value.kind.is_tree for value in values):  # rstats' own take vectors and matrices alike
        tables = [
            v.but(kind=(v.kind.item or v.kind).elements("table")) if v.kind.is_tree else v
            for v in values
        ]
        return _labelled(tables, by_rows)
    if any(value.kind.element in SPECIAL for value in values):
        raise Untranslatable("dates, or values with a class of their own, are bound into a matrix")
    values = [v for v in values if not v.kind.is_flat or v.kind.size != 0] or values
    if any(value.kind.element == "text" for value in values):
        values = [_as_text(t, value) for value in values]
    if _needs_labels(t, values, by_rows):
        return _labelled(values, by_rows)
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
    "cbind",
    minds_shape=True,
    takes_dates=True,
    refuses="stringsAsFactors row.names check.names",
)
def _cbind(t: Context, *values: Value, deparse_level: Value | None = None) -> Value:
    return _bind(t, _at_level(t, values, deparse_level), by_rows=False)


def _at_level(t: Context, values: Sequence[Value], deparse_level: Value | None) -> Sequence[Value]:
    """At level 0, a variable's name does not label its row or column."""
    if (level := constant(t, deparse_level, 1)) not in (0, 1):
        raise Untranslatable("binding with deparse.level = 2")
    return values if level else [value.but(source=None) for value in values]


@translates("rbind", refuses="stringsAsFactors factor.exclude")
def _rbind(
    t: Context,
    *values: Value,
    deparse_level: Value | None = None,
    make_row_names: Value | None = None,
) -> Value:
    bound = _bind(t, _at_level(t, values, deparse_level), by_rows=True)
    return bound if constant(t, make_row_names, True) else t.r("rownames<-", bound, NOTHING)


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
    labels = [value.label or "" for value in values]  # which name the rows
    return Value(
        call(function, *parts, labels_=labels if is_spread and any(labels) else None), kind
    )


def _stacked_column(parts: Sequence[Kind], is_lacking: bool) -> Kind:
    elements = {part.element for part in parts} - {"none"}
    element = common_element(*elements)
    if elements == {"factor", "text"}:  # rbind() goes by the first, and bind_rows() makes text
        element = "any"
    missing = is_lacking or any(p.missing or p.has(Trait.MAY_BE_ABSENT) for p in parts)
    return Kind("column", "number" if element == "integer" and missing else element, missing)


@translates("cbind.data.frame", takes_dates=True, refuses="deparse.level")
def _columns_as_frame(t: Context, *values: Value) -> Value:
    columns = map(Unevaluated, _headings(t, values), values)
    return t.r("data.frame", *columns, check_names=literal(False))
