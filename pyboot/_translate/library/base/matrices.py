"""Matrices."""

import ast
import math

from ...model.context import Context, constant
from ...model.kinds import NULL, SHORT, Element, Kind, Untranslatable, matrix, vector
from ...model.python import call, code, lift, method, plus, text
from ...model.table import translates
from ...model.traits import BARE_SIDES, Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    count,
    expected,
    flat,
    frame,
    is_number,
    length_of,
    listed,
    literal,
    width_of,
)
from ..passing import labelled_as_known, with_shown
from .arrays import new_array
from .elements import across
from .frame_parts import column_of
from .frames import assigned


def _counts_all(values: Value, rows: Value, columns: Value) -> bool:
    """Tell whether code asks for as many values as a matrix has cells, as rnorm(n * k) does."""
    products = {text(code("_0 * _1", *sides)) for sides in ((rows, columns), (columns, rows))}
    return any(isinstance(n, ast.BinOp) and text(n) in products for n in ast.walk(values.code))


def _may_recycle(values: Value, rows: Value | None, columns: Value | None) -> bool:
    """Tell whether the values that are given for a matrix may not just fill it."""
    sides, size = [n.kind.known for n in (rows, columns) if n], values.kind.size
    cells = math.prod(int(n) for n in sides if isinstance(n, int | float))
    if size is None:
        return values.kind.is_short or bool(
            rows and columns and not _counts_all(values, rows, columns)
        )
    if any(n and n.kind.constant is None for n in (rows, columns)):
        return size <= SHORT or (len(sides) == 2 and None not in sides and size != cells)
    return size != cells if len(sides) == 2 else bool(cells and size % cells)


@translates("matrix")
def _matrix(
    t: Context,
    data: Value | None = None,
    nrow: Value | None = None,
    ncol: Value | None = None,
    byrow: Value | None = None,
    dimnames: Value | None = None,
) -> Value:
    values = bare(flat(data or literal(math.nan)))
    values = _line(t, values) if values.kind.element == "factor" else values
    rows, columns = nrow and count(nrow), ncol and count(ncol)
    size = values.kind.size
    r, c = (n.kind.whole if n else None for n in (rows, columns))
    if rows is None and columns is None:
        columns, c = literal(1), 1
    if size is not None and columns is None and r:
        c = math.ceil(size / r)
    elif size is not None and rows is None and c:
        r = math.ceil(size / c)
    kind = values.kind.elements("matrix", r, rows.kind.as_count if rows else 1).but(width=c)
    order = None if constant(t, byrow, False) else "F"
    if values.kind.shape == "scalar":
        shape = (rows or 1, columns or 1)
        node = (
            call("np.zeros", shape)
            if values.kind.constant == 0 and values.kind.element != "logical"
            else call("np.full", shape, values)
        )
        kind = (
            kind.but(element="real")
            if values.kind.constant == 0 and values.kind.element != "logical"
            else kind
        )
    elif _may_recycle(values, rows, columns):
        node = call(
            "rstats.matrix", listed(values), nrow=rows, ncol=columns, byrow=not order or None
        )
    else:
        node = method(values, "reshape", rows or -1, columns or -1, order=order)
    made = Value(node, kind, shared=values.shared)
    return (
        made
        if dimnames is None or dimnames.kind.shape == "null"
        else t.r("dimnames<-", made, dimnames)
    )


@translates("array")
def _array(
    t: Context, data: Value | None = None, dim: Value | None = None, dimnames: Value | None = None
) -> Value:
    if dim is None or dim.kind.size is None:
        raise Untranslatable("an array whose number of dimensions is not known")
    if dim.kind.size > 2:
        return new_array(t, data or literal(math.nan), dim, dimnames)
    if dim.kind.size == 1:
        return t.r("rep", data or literal(math.nan), length_out=dim)
    dim = t.once(dim, "shape")
    sizes = (
        [literal(n) for n in dim.kind.numbers]
        if dim.kind.numbers
        else [t.r("[", dim, literal(k)) for k in (1, 2)]
    )
    return _matrix(t, data, sizes[0], sizes[1], dimnames=dimnames)


@translates("as.matrix")
def as_matrix(t: Context, x: Value) -> Value:
    if x.kind.has(Trait.DISTANCES):
        return t.r("square of distances", x)
    if x.kind.shape == "unknown":  # right for a vector, a matrix or a frame
        return Value(code("np.column_stack([_0]).astype(float)", x), matrix(missing=True))
    x = _cells_of_frame(t, x) if x.kind.shape == "frame" else bare(x)
    if x.kind.shape == "matrix":
        return x
    x = _line(t, x)
    return Value(
        code("_0[:, np.newaxis]", x),
        x.kind.elements("matrix", x.kind.size, x.kind.fewest).but(width=1),
        shared=True,
    )


def _line(t: Context, x: Value) -> Value:
    """A matrix holds the labels of a factor."""
    return array(t.r("as.character", x) if x.kind.element == "factor" else x)


def _cells_of_frame(t: Context, x: Value) -> Value:
    """Text makes a matrix of text, and truth values one of truth values."""
    columns = [column for _, column in x.kind.fields] + ([x.kind.item] if x.kind.item else [])
    elements, missing = {column.element for column in columns}, any(c.missing for c in columns)
    element: Element
    if elements and elements <= {"text", "factor"}:
        node, element = code("_0.to_numpy(object)", x), "text"
    elif elements == {"logical"}:
        node, element = code("_0.to_numpy(float)" if missing else "_0.to_numpy(bool)", x), "logical"
    elif elements & {"text", "factor"} and not x.kind.item and not elements & {"plain", "any"}:
        x = t.once(x, "frame")
        others = [
            name for name, column in x.kind.fields if column.element not in ("text", "factor")
        ]
        return _cells_of_frame(t, assigned(x, {k: _written(t, column_of(x, k)) for k in others}))
    else:
        return bare(x)
    kind = matrix(x.kind.size, width_of(x.kind), missing=missing, names=column_names(x.kind))
    return Value(node, kind.but(element=element, fewest=x.kind.fewest), shared=True)


def _written(t: Context, column: Value) -> Value:
    """Among text, the numbers of a column are written to one width, and NA stays NA."""
    if not is_number(column.kind) or column.kind.element == "logical":
        return t.r("as.character", column)
    words = t.r("format", column)
    return (
        t.r("ifelse", t.r("is.na", column), literal(math.nan), words)
        if column.kind.missing
        else words
    )


def two_dimensional(x: Value) -> Value:
    """Require a matrix or a data frame."""
    x = frame(x) if x.kind.shape == "unknown" else x
    if not x.kind.is_grid and x.kind.shape != "frame":
        raise expected("a matrix or a data frame", x)
    return x.but(kind=x.kind.but(nullable=False))  # NULL has no rows, and Python stops at it


@translates("nrow")
def _nrow(t: Context, x: Value) -> Value:
    return length_of(x if x.kind.has(Trait.COUNTS) else two_dimensional(x))


@translates("NROW")
def _rows_or_length(t: Context, x: Value) -> Value:
    return length_of(x)


@translates("ncol")
def _ncol(t: Context, x: Value) -> Value:
    return across(two_dimensional(x)).length


@translates("NCOL")
def _columns_or_one(t: Context, x: Value) -> Value:
    return literal(1) if x.kind.is_flat else _ncol(t, x)


@translates("dim", minds_shape=True)
def _dim(t: Context, x: Value) -> Value:
    if x.kind.is_flat:
        return length_of(x) if x.kind.has(Trait.COUNTS) else Value(lift(None), NULL)
    x = two_dimensional(x)
    return Value(
        code("np.array(_0.shape)", x),
        vector("integer", 2, least=min(x.kind.fewest, across(x).length.kind.least)),
    )


@translates("t", minds_shape=True)
def transpose(t: Context, x: Value) -> Value:
    if x.kind.is_flat:
        x = _line(t, x)
        return Value(
            code("_0[np.newaxis]", x),
            x.kind.elements("matrix", 1).but(width=x.kind.size),
            shared=True,
        )
    labelled, x = labelled_as_known(x), x if x.kind.is_grid else as_matrix(t, x)
    kind = x.kind.elements(x.kind.shape, x.kind.width, 1).but(width=x.kind.size)
    if (unnamed := x.kind.traits & BARE_SIDES) and unnamed != BARE_SIDES:
        kind = kind.but(traits=kind.traits | BARE_SIDES & ~unnamed)
    if isinstance(x.code, ast.Attribute) and x.code.attr == "T":
        return Value(x.code.value, kind, shared=x.shared)
    shown = Value(code("_0.T", labelled), kind.but(shape="table"))
    return with_shown(Value(code("_0.T", x), kind, shared=True), shown)


@translates("dim<-")
def _set_dim(t: Context, x: Value, value: Value) -> Value:
    return bare(flat(x)) if value.kind.shape == "null" else _array(t, x, value)


@translates("drop")
def _drop(t: Context, x: Value) -> Value:
    kind = x.kind
    if not kind.is_grid or (kind.fewest > 1 and (kind.width or 0) > 1):
        return x
    if 1 not in (kind.size, kind.width):
        raise Untranslatable("drop() of a matrix whose shape is not known")
    if kind.shape == "table" and kind.length != 1:
        line = code("_0.iloc[:, 0]" if kind.width == 1 else "_0.iloc[0]", x)
        return Value(line, kind.elements("named", kind.length, 1), shared=True)
    return flat(x)


@translates("arrayInd")
def _row_and_column(t: Context, ind: Value, _dim: Value) -> Value:
    places = plus(array(t.r("as.integer", ind)), -1)
    node = code("np.transpose(np.unravel_index(_0, _1, order='F')) + 1", places, listed(_dim))
    return Value(node, matrix(ind.kind.size, _dim.kind.size, "integer", least=1))


def _places(name: str, template: str, element: Element) -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        x = two_dimensional(x)
        return Value(
            code(template, x),
            Kind(
                "matrix",
                element,
                False,
                x.kind.size,
                x.kind.fewest,
                x.kind.width,
                least=1 if element == "integer" else -math.inf,
            ),
        )


_places("row", "np.indices(_0.shape)[0] + 1", "integer")
_places("col", "np.indices(_0.shape)[1] + 1", "integer")


@translates("lower.tri", "upper.tri")
def _triangle(t: Context, x: Value, diag: Value | None = None) -> Value:
    x, is_lower = two_dimensional(x), t.invocation.entry.name == "lower.tri"
    offset = [-1] * (is_lower != constant(t, diag, False))
    node = call("np.tri", ast.Starred(code("_0.shape", x)), *offset, dtype=code("bool"))
    kind = Kind("matrix", "logical", False, x.kind.size, x.kind.fewest, x.kind.width)
    return Value(node if is_lower else code("~_0", node), kind)


@translates("data.matrix")
def _data_matrix(t: Context, frame: Value) -> Value:
    labels = [name for name, column in frame.kind.fields if column.element in ("text", "factor")]
    if labels and frame.kind.shape == "frame":
        frame = t.once(frame, "frame")
        codes = {k: t.r("as.integer", t.r("as.factor", column_of(frame, k))) for k in labels}
        frame = assigned(frame, codes)
    return bare(frame) if frame.kind.shape == "frame" else as_matrix(t, frame)
