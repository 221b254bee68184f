"""Matrices."""

import ast
import math
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ..closures import function_of
from ..kinds import (
    NULL,
    SHORT,
    Element,
    Kind,
    Untranslatable,
    common_element,
    matrix,
    result,
    scalar,
    vector,
)
from ..lines import statement
from ..python import call, code, lift, method
from ..selecting import across
from ..table import Lazy, translates
from ..translator import Translator
from ..values import (
    Value,
    array,
    as_counts,
    bare,
    constant,
    count,
    expected,
    flat,
    frame,
    is_number,
    length_of,
    listed,
    literal,
    numeric,
    unlabelled,
)


def _at_least(n: Value) -> int:
    return int(min(max(n.kind.least, 0), 10**9))


@translates("matrix")
def _matrix(
    t: Translator,
    data: Value | None = None,
    nrow: Value | None = None,
    ncol: Value | None = None,
    byrow: Value | None = None,
    dimnames: Value | None = None,
) -> Value:
    values = bare(flat(data or literal(math.nan)))
    if values.kind.element == "factor":
        raise Untranslatable("a matrix of a factor")
    rows, columns = nrow and count(nrow), ncol and count(ncol)
    size = values.kind.size
    r, c = (n.kind.constant if n else None for n in (rows, columns))
    if rows is None and columns is None:
        columns, c = literal(1), 1
    if size is not None and columns is None and r:
        c = math.ceil(size / r)
    elif size is not None and rows is None and c:
        r = math.ceil(size / c)
    kind = values.kind.elements("matrix", r, _at_least(rows) if rows else 1).but(width=c)
    order = None if constant(byrow, False) else "F"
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
    elif r and c and size != r * c and (size is not None or r * c <= SHORT):
        node = call("by_columns" if order else "np.resize", listed(values), (r, c))
    else:
        node = method(values, "reshape", rows or -1, columns or -1, order=order)
    made = Value(node, kind, shared=values.shared)
    return (
        made
        if dimnames is None or dimnames.kind.shape == "null"
        else t.r("dimnames<-", made, dimnames)
    )


@translates("array")
def _array(t: Translator, data: Value | None = None, dim: Value | None = None) -> Value:
    if dim is None or dim.kind.size not in (1, 2):
        raise Untranslatable("arrays of more than two dimensions")
    if dim.kind.size == 1:
        return t.r("rep", data or literal(math.nan), length_out=dim)
    dim = t.once(dim, "shape")
    sizes = (
        [literal(n) for n in dim.kind.constant]
        if dim.kind.constant
        else [t.r("[", dim, literal(k)) for k in (1, 2)]
    )
    return _matrix(t, data, *sizes)


@translates("as.matrix", "data.matrix")
def _as_matrix(t: Translator, x: Value) -> Value:
    if x.kind.tag == "distances":
        return Value(call("distance.squareform", x), matrix(least=0, fewest=2))
    if x.kind.shape == "unknown":  # right for a vector, a matrix or a frame
        return Value(code("np.column_stack([_0]).astype(float)", x), matrix(missing=True))
    x = bare(x)
    if x.kind.shape == "matrix":
        return x
    x = array(x)
    return Value(
        code("_0[:, np.newaxis]", x),
        x.kind.elements("matrix", x.kind.size, x.kind.fewest).but(width=1),
        shared=True,
    )


def _two_dimensional(x: Value) -> Value:
    x = frame(x) if x.kind.shape == "unknown" else x
    if not x.kind.is_grid and x.kind.shape != "frame":
        raise expected("a matrix or a data frame", x)
    return x


@translates("nrow")
def _nrow(t: Translator, x: Value) -> Value:
    return length_of(_two_dimensional(x))


@translates("NROW")
def _rows_or_length(t: Translator, x: Value) -> Value:
    return length_of(x)


@translates("ncol")
def _ncol(t: Translator, x: Value) -> Value:
    return across(_two_dimensional(x)).length


@translates("NCOL")
def _columns_or_one(t: Translator, x: Value) -> Value:
    return literal(1) if x.kind.is_flat else _ncol(t, x)


@translates("dim")
def _dim(t: Translator, x: Value) -> Value:
    if x.kind.is_flat:
        return Value(lift(None), NULL)
    x = _two_dimensional(x)
    return Value(
        code("np.array(_0.shape)", x),
        vector("integer", 2, least=min(x.kind.fewest, across(x).length.kind.least)),
    )


@translates("t")
def _transpose(t: Translator, x: Value) -> Value:
    if x.kind.is_flat:
        x = array(x)
        return Value(
            code("_0[np.newaxis]", x),
            x.kind.elements("matrix", 1).but(width=x.kind.size),
            shared=True,
        )
    x = x if x.kind.is_grid else bare(x)
    return Value(
        code("_0.T", x),
        x.kind.elements(x.kind.shape, x.kind.width, 1).but(width=x.kind.size),
        shared=True,
    )


@translates("drop")
def _drop(t: Translator, x: Value) -> Value:
    if not x.kind.is_grid or (x.kind.fewest > 1 and (x.kind.width or 0) > 1):
        return x
    if 1 not in (x.kind.size, x.kind.width):
        raise Untranslatable("drop() of a matrix whose shape is not known")
    return flat(x)


def _bound_parts(
    t: Translator, values: Sequence[Value], by_rows: bool
) -> tuple[list[Value], int | None]:
    """Return the parts, with scalars and short vectors repeated; and their common length."""
    parts = [
        t.r("as.integer", v) if v.kind.element == "factor" else unlabelled(bare(v)) for v in values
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
        if length is not None
        else code("_0.shape[1]" if by_rows and parts[k].kind.is_grid else "len(_0)", parts[k])
    )
    for j, (part, own) in enumerate(zip(parts, lengths, strict=True)):
        if part.kind.shape == "scalar":
            parts[j] = part.but(code=call("np.full", n, part))
        elif part.kind.is_flat and length is not None and own not in (length, None):
            parts[j] = part.but(code=call("np.resize", part, n))
    return parts, length


def _headings(t: Translator, values: Sequence[Value]) -> list[str | None]:
    """A vector with no name heads its column with the code that gave it."""
    nodes = [node for _, node in t.running.arguments if node and not isinstance(node, Value)]
    written = list(map(deparse, nodes)) if len(nodes) == len(values) else [""] * len(values)
    pairs = zip(values, written, strict=True)
    return [value.label or (words if value.kind.is_flat else None) for value, words in pairs]


def _may_be_ragged(values: Sequence[Value]) -> bool:
    """Tell whether a short vector is bound to one of unknown length, or a number to none."""
    if not all(value.kind.is_flat and is_number(value.kind) for value in values):
        return False
    sizes = [value.kind.size for value in values]
    if 1 in sizes and any(value.kind.fewest == 0 for value in values):
        return True
    return None in sizes and any(1 < (size or 0) <= SHORT for size in sizes)


def _bind(t: Translator, values: Sequence[Value], by_rows: bool) -> Value:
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
            t.r("bind_rows", *values)
            if by_rows
            else t.call(
                "data.frame",
                [*zip(_headings(t, values), values, strict=True), ("check.names", literal(False))],
                qualified=True,
            )
        )
    values = [v for v in values if not v.kind.is_flat or v.kind.size != 0] or values
    if _may_be_ragged(values):
        kind = matrix(None, None, "number", missing=any(value.kind.missing for value in values))
        columns = call("side_by_side", *(bare(numeric(value)) for value in values))
        return Value(code("_0.T", columns) if by_rows else columns, kind)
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


@translates("cbind")
def _cbind(t: Translator, *values: Value) -> Value:
    return _bind(t, values, by_rows=False)


@translates("rbind")
def _rbind(t: Translator, *values: Value) -> Value:
    return _bind(t, values, by_rows=True)


@translates("%*%")
def _product(t: Translator, x: Value, y: Value) -> Value:
    x, y = (as_counts(bare(numeric(side))) for side in (x, y))
    missing = x.kind.missing or y.kind.missing
    if x.kind.is_flat and y.kind.is_flat:
        return Value(code("_0 @ _1", array(x), array(y)), scalar("number", missing=missing))
    # R takes a vector as a row or as a column, whichever fits.
    if x.kind.is_flat:
        x = _as_matrix(t, x) if y.kind.size == 1 and x.kind.size != 1 else _transpose(t, x)
    if y.kind.is_flat:
        y = _transpose(t, y) if x.kind.width == 1 and y.kind.size != 1 else _as_matrix(t, y)
    return Value(
        code("_0 @ _1", x, y),
        matrix(x.kind.size, y.kind.width, "number", missing=missing, fewest=x.kind.fewest),
    )


@translates("crossprod")
def _crossprod(t: Translator, x: Value, y: Value | None = None) -> Value:
    x = _as_matrix(t, x) if y else t.once(_as_matrix(t, x))
    return _product(t, _transpose(t, x), _as_matrix(t, y) if y else x)


@translates("tcrossprod")
def _tcrossprod(t: Translator, x: Value, y: Value | None = None) -> Value:
    x = _as_matrix(t, x) if y else t.once(_as_matrix(t, x))
    return _product(t, x, _transpose(t, _as_matrix(t, y) if y else x))


@translates("outer", "%o%")
def _outer(t: Translator, X: Value, Y: Value, FUN: Lazy | None = None) -> Value:
    function = function_of(t, FUN).kind.detail if FUN else "*"
    if (
        not isinstance(function, str)
        or function[0].isalpha()
        or not (X.kind.is_flat and Y.kind.is_flat)
    ):
        raise Untranslatable("outer() of matrices, or with a function that is not an operator")
    column, row = _as_matrix(t, X), _transpose(t, Y)
    found = t.r(function, column, row)
    return found.but(kind=found.kind.but(size=column.kind.size, width=row.kind.width))


@translates("solve")
def _solve(t: Translator, a: Value, b: Value | None = None) -> Value:
    a = _as_matrix(t, a)
    if b is None:
        return Value(call("np.linalg.inv", a), matrix(a.kind.size, a.kind.size))
    b = bare(b)
    return Value(
        call("np.linalg.solve", a, b),
        matrix(a.kind.size, b.kind.width)
        if b.kind.is_grid
        else vector("real", a.kind.size, fewest=1),
    )


@translates("qr.solve")
def _least_squares(t: Translator, a: Value, b: Value) -> Value:
    a, b = _as_matrix(t, a), bare(b)
    return Value(
        code("np.linalg.lstsq(_0, _1)[0]", a, b),
        matrix(a.kind.width, b.kind.width)
        if b.kind.is_grid
        else vector("real", a.kind.width, fewest=1),
    )


@translates("det")
def _det(t: Translator, x: Value) -> Value:
    return Value(call("np.linalg.det", bare(x)), scalar())


@translates("chol")
def _chol(t: Translator, x: Value) -> Value:
    return Value(code("np.linalg.cholesky(_0.T).T", bare(x)), matrix(x.kind.size, x.kind.size))


@translates("eigen")
def _eigen(
    t: Translator, x: Value, symmetric: Value | None = None, only_values: Value | None = None
) -> Value:
    n = x.kind.size
    return Value(
        call("rstats.eigen", bare(x), symmetric=symmetric, only_values=only_values),
        result("decomposition", values=vector("real", n, fewest=n or 1), vectors=matrix(n, n)),
    )


@translates("diag")
def _diag(t: Translator, x: Value, nrow: Value | None = None) -> Value:
    if x.kind.is_grid:
        size = x.kind.size if x.kind.size == x.kind.width else None
        if x.kind.shape == "table":
            x = t.once(x)
            return Value(
                code("pd.Series(np.diag(_0), _0.index)", x), x.kind.elements("named", size, 1)
            )
        return Value(call("np.diag", x), x.kind.elements("vector", size, 1), shared=True)
    if nrow is not None:
        n = count(nrow)
        return Value(
            code("np.diag(np.resize(_0, _1))", bare(x), n),
            matrix(n.kind.constant, n.kind.constant, "number"),
        )
    if x.kind.shape == "scalar":
        return Value(call("np.eye", count(x)), matrix(x.kind.constant, x.kind.constant))
    if x.kind.fewest < 2:
        raise Untranslatable(
            "diag() of a vector that may have one element, which R takes as a size"
        )
    return Value(call("np.diag", bare(x)), matrix(x.kind.size, x.kind.size, "number"))


@translates("diag<-")
def _set_diagonal(t: Translator, x: Value, value: Value) -> Value:
    x = t.named(
        Value(
            code("_0.astype(float)", bare(x)),
            bare(x).kind.but(
                element="real",
                missing=x.kind.missing or value.kind.missing,
                least=-math.inf,
                most=math.inf,
            ),
        ),
        "filled",
    )
    t.before.append(statement(ast.Expr(call("np.fill_diagonal", x, bare(value)))))
    return x


def _places(name: str, template: str, element: Element) -> None:
    @translates(name)
    def build(t: Translator, x: Value) -> Value:
        x = _two_dimensional(x)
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
_places("lower.tri", "np.tri(*_0.shape, -1, dtype=bool)", "logical")
_places("upper.tri", "~np.tri(*_0.shape, dtype=bool)", "logical")


def _margin(name: str, axis: int, function: str) -> None:
    @translates(name)
    def build(t: Translator, x: Value, na_rm: Value | None = None) -> Value:
        x, skips = _two_dimensional(x), constant(na_rm, False)
        values = bare(x)
        size = values.kind.size if axis else values.kind.width
        kind = vector(
            "real" if function == "mean" else "number",
            size,
            fewest=size or 1,
            missing=values.kind.missing and not skips,
        )
        if x.kind.is_pandas and (not axis or x.kind.shape == "table"):
            return Value(
                method(x, function, axis=axis or None, skipna=bool(skips)), kind.but(shape="named")
            )
        node = call(f"rstats.{function}", values, na_rm=na_rm, axis=axis)
        return Value(node, kind.but(names=None if axis else values.kind.names))


_margin("rowMeans", 1, "mean")
_margin("colMeans", 0, "mean")
_margin("rowSums", 1, "sum")
_margin("colSums", 0, "sum")


@translates("sweep")
def _sweep(t: Translator, x: Value, MARGIN: Value, STATS: Value, FUN: Lazy | None = None) -> Value:
    function = function_of(t, FUN).kind.detail if FUN else "-"
    if not isinstance(function, str) or function[0].isalpha():
        raise Untranslatable("sweep() with a function that is not an operator")
    x = bare(x) if x.kind.shape == "frame" else x
    found = t.r(function, x, array(STATS) if constant(MARGIN) == 1 else _transpose(t, STATS))
    return found.but(kind=found.kind.but(size=x.kind.size, width=x.kind.width, names=x.kind.names))


@translates("dist")
def _dist(t: Translator, x: Value) -> Value:
    return Value(call("distance.pdist", _as_matrix(t, x)), vector("real", least=0, tag="distances"))
