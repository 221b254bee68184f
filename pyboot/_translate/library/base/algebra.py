"""Linear algebra."""

import ast
import math

from ...._rlang.syntax import Call, Node, is_call
from ...model.context import Context, constant
from ...model.kinds import (
    UNKNOWN,
    Kind,
    Untranslatable,
    matrix,
    partial_record,
    result,
    scalar,
    vector,
)
from ...model.python import Code, call, code, lift
from ...model.rows import row
from ...model.table import Lazy, labelled, translates, word
from ...model.traits import Trait
from ...model.values import (
    NOTHING,
    Value,
    array,
    as_counts,
    bare,
    count,
    expected,
    flat,
    literal,
    numeric,
    width_of,
)
from ..passing import labelled_as_known
from .matrices import as_matrix, transpose


@translates("%*%")
def _product(t: Context, x: Value, y: Value) -> Value:
    x, y = (as_counts(bare(numeric(side))) for side in (x, y))
    missing = x.kind.missing or y.kind.missing
    if x.kind.is_flat and y.kind.is_flat:
        return Value(code("_0 @ _1", array(x), array(y)), scalar("number", missing=missing))
    # R takes a vector as a row or as a column, whichever fits.
    if x.kind.is_flat:
        x = as_matrix(t, x) if y.kind.size == 1 and x.kind.size != 1 else transpose(t, x)
    if y.kind.is_flat:
        y = transpose(t, y) if x.kind.width == 1 and y.kind.size != 1 else as_matrix(t, y)
    return Value(
        code("_0 @ _1", x, y),
        matrix(x.kind.size, y.kind.width, "number", missing=missing, fewest=x.kind.fewest),
    )


@translates("crossprod")
def _crossprod(t: Context, x: Value, y: Value | None = None) -> Value:
    x = as_matrix(t, x) if y else t.once(as_matrix(t, x))
    return _product(t, transpose(t, x), as_matrix(t, y) if y else x)


@translates("tcrossprod")
def _tcrossprod(t: Context, x: Value, y: Value | None = None) -> Value:
    x = as_matrix(t, x) if y else t.once(as_matrix(t, x))
    return _product(t, x, transpose(t, as_matrix(t, y) if y else x))


@translates("outer", "%o%")
def _outer(t: Context, X: Value, Y: Value, FUN: Lazy | None = None, *extra: Value) -> Value:
    function = t.function(FUN).kind.builtin if FUN else "*"
    if not all(side.kind.is_flat or side.kind.shape in ("list", "record") for side in (X, Y)):
        X, Y = (t.once(bare(side)) for side in (X, Y))
        sizes = (t.r("length" if side.kind.is_flat else "dim", side) for side in (X, Y))
        return t.r("array", _outer(t, flat(X), flat(Y), FUN, *extra), t.r("c", *sizes))
    if FUN and (not function or function[0].isalpha()):  # R calls it once, on all the pairs
        X, Y = (t.once(side, hint) for side, hint in ((X, "rows"), (Y, "columns")))
        names = [t.r("names", v) if v.kind.shape == "record" else NOTHING for v in (X, Y)]
        X, Y = (array(v) if v.kind.is_flat else t.r("unname", v) for v in (X, Y))
        n, m = t.r("length", X), t.r("length", Y)
        pairs = labelled([t.r("rep", X, times=m), t.r("rep", Y, each=n), *extra])
        made = t.r("matrix", t.apply(t.function(FUN), pairs), nrow=n, ncol=m)
        return made if names == [NOTHING] * 2 else t.r("dimnames<-", made, t.r("list", *names))
    column, row = as_matrix(t, X), transpose(t, Y)
    found = t.r(function, column, row)
    return found.but(kind=found.kind.but(size=column.kind.size, width=row.kind.width))


@translates("solve")
def _solve(t: Context, a: Value, b: Value | None = None, tol: Value | None = None) -> Value:
    a = as_matrix(t, a)
    # NumPy goes on with a matrix that is nearly singular, where R's error may be awaited.
    is_strict = "error" in t.session.catches
    tol = tol if is_strict else None
    if b is None:
        kind = matrix(a.kind.size, a.kind.size)
        if a.kind.has(Trait.SYMMETRIC):
            kind = kind.but(names=a.kind.names, traits=Trait.SYMMETRIC)
        return Value(call("rstats.solve" if is_strict else "np.linalg.inv", a, tol=tol), kind)
    b = bare(b)
    return Value(
        call("rstats.solve" if is_strict else "np.linalg.solve", a, b, tol=tol),
        matrix(a.kind.size, b.kind.width)
        if b.kind.is_grid
        else vector("real", a.kind.size, fewest=1),
    )


_FROM_QR = ("qr.Q", "qr.R", "qr.coef", "qr.fitted", "qr.resid")


@translates("qr")
def _qr(t: Context, x: Value) -> Value:
    """For the rank it judges each column against its own length, like R."""
    x = t.once(as_matrix(t, x), "design")
    node = code("np.linalg.matrix_rank(_0 / np.linalg.norm(_0, axis=0).clip(1e-300), 1e-7)", x)
    rank = scalar("integer", least=0)
    if not any(name in t.files.mentioned for name in _FROM_QR):
        return Value(lift({"rank": node}), partial_record(rank=rank))
    # R scales each reflector by its factor. A square matrix needs none for its last column.
    raw = t.named(Value(code("np.linalg.qr(_0, 'raw')", x), UNKNOWN), "reflectors")
    parts = {
        "qr": code("np.triu(_0[0].T) + np.tril(_0[0].T, -1) * _0[1]", raw),
        "rank": node,
        "qraux": code("np.where(_0[1], _0[1], np.abs(np.diag(_0[0])))", raw),
        "pivot": code("np.arange(_0.shape[1]) + 1", x),
        "x": x.code,
    }
    return Value(lift(parts), partial_record(rank=rank, x=x.kind))


def _decomposed(t: Context, qr: Value) -> Value:
    if not (kind := qr.kind.field("x")) or not qr.kind.has(Trait.PARTIAL):
        raise expected("the result of qr()", qr)
    qr = t.once(qr, "decomposition")
    test = code("_0['rank'] == _0['x'].shape[1]", qr)
    t.emit(ast.Assert(test, lift("R would set the redundant columns aside")))
    return Value(code("_0['x']", qr), kind)


@translates("qr.Q", "qr.R")
def _factor_of_qr(t: Context, qr: Value) -> Value:
    x = _decomposed(t, qr)
    if t.invocation.entry.name == "qr.Q":
        return Value(code("np.linalg.qr(_0).Q", x), matrix(x.kind.size, x.kind.width))
    kind = matrix(x.kind.width, x.kind.width, names=x.kind.names)
    return Value(code("np.linalg.qr(_0).R", x), kind)


@translates("qr.coef", "qr.fitted", "qr.resid")
def _fit_by_qr(t: Context, qr: Value, y: Value) -> Value:
    x, y, name = _decomposed(t, qr), t.once(bare(y), "response"), t.invocation.entry.name
    estimates = _least_squares(t, x, y)
    if name == "qr.coef":
        return estimates
    fitted = Value(code("_0 @ _1", x, estimates), _real_like(y))
    return fitted if name == "qr.fitted" else t.r("-", y, fitted)


def _real_like(y: Value) -> Kind:
    return y.kind.but(element="real", least=-math.inf, most=math.inf, constant=None)


@translates("qr.solve")
def _least_squares(t: Context, a: Value, b: Value) -> Value:
    a, b = as_matrix(t, a), bare(b)
    return Value(
        code("np.linalg.lstsq(_0, _1)[0]", a, b),
        matrix(a.kind.width, b.kind.width)
        if b.kind.is_grid
        else vector("real", a.kind.width, fewest=1, names=a.kind.names),
    )


@translates("chol")
def _chol(t: Context, x: Value) -> Value:
    x = as_matrix(t, x)
    return Value(call("np.linalg.cholesky", x, upper=True), matrix(x.kind.size, x.kind.size))


def _triangular(t: Context, a: Value, b: Value, is_lower: bool, turned: Value | None) -> Value:
    a, b, trans = as_matrix(t, a), bare(b), "T" if constant(t, turned, False) else None
    node = call("linalg.solve_triangular", a, b, trans=trans, lower=is_lower or None)
    size = a.kind.size
    return Value(
        node, matrix(size, b.kind.width) if b.kind.is_grid else vector("real", size, fewest=1)
    )


@translates("backsolve")
def _backsolve(t: Context, r: Value, x: Value, *, transpose: Value | None = None) -> Value:
    return _triangular(t, r, x, False, transpose)


@translates("forwardsolve")
def _forwardsolve(t: Context, l: Value, x: Value, *, transpose: Value | None = None) -> Value:
    return _triangular(t, l, x, True, transpose)


_NORMS = {"O": 1, "1": 1, "I": math.inf, "F": "fro", "E": "fro", "2": 2}


@translates("norm")
def _norm(t: Context, x: Value, type: Value | None = None) -> Value:
    letter = constant(t, type, "O")[:1].upper()
    if letter not in _NORMS:
        return t.r("max", t.r("abs", x))
    return Value(call("np.linalg.norm", as_matrix(t, x), _NORMS[letter]), scalar(least=0))


@translates("kappa")
def _condition_number(t: Context, z: Value, exact: Value | None = None) -> Value:
    if not constant(t, exact, False):
        raise Untranslatable("kappa() that is not exact")
    return Value(call("np.linalg.cond", as_matrix(t, z)), scalar(least=1))


@translates("isSymmetric")
def _is_symmetric(t: Context, object: Value) -> Value:
    """The names count too."""
    x = t.once(labelled_as_known(object), "square")
    node = code("rstats.all_equal(_0, _0.T, 100 * np.finfo(float).eps) is True", x)
    return Value(node, scalar("logical")) if x.kind.is_grid else literal(False)


def has_sure_signs(order: int | None) -> bool:
    """Tell whether a matrix is so small that every build of LAPACK gives it the same vectors."""
    return order is not None and order <= 4


@translates("eigen")
def _eigen(
    t: Context, x: Value, symmetric: Value | None = None, only_values: Value | None = None
) -> Value:
    n = x.kind.size or width_of(x.kind)
    vectors = matrix(n, n)
    if not has_sure_signs(n):
        reason = "with over 4 variables, eigenvectors may have other signs than R's, just as valid"
        vectors = vectors.but(traits=Trait.IN_DOUBT, maker=reason)
    return Value(
        call("rstats.eigen", bare(x), symmetric=symmetric, only_values=only_values),
        result(values=vector("real", n, fewest=n or 1), vectors=vectors),
    )


@translates("diag")
def _diag(t: Context, x: Value | None = None, nrow: Value | None = None) -> Value:
    x = x or literal(1)
    if x.kind.is_grid:
        size = x.kind.size if x.kind.size == x.kind.width else None
        if x.kind.shape == "table":
            x = t.once(x, "table")
            labels = code("_0.index" if size else "_0.index[: _0.shape[1]]", x)
            node = code("pd.Series(np.diag(_0), _1)", x, labels)
            return Value(node, x.kind.elements("named", size, 1))
        return Value(call("np.diag", x), x.kind.elements("vector", size, 1), shared=True)
    if nrow is not None:
        n = count(nrow)
        return Value(
            code("np.diag(np.resize(_0, _1))", bare(x), n),
            matrix(n.kind.whole, n.kind.whole, "number"),
        )
    if x.kind.shape == "scalar":
        return Value(call("np.eye", count(x)), matrix(x.kind.whole, x.kind.whole))
    if x.kind.fewest < 2:
        x = t.once(bare(x), "diagonal")
        t.emit(ast.Assert(code("len(_0) != 1", x), lift("R takes a single number as a size")))
    return Value(call("np.diag", bare(x)), matrix(x.kind.size, x.kind.size, "number"))


@translates("diag<-")
def _set_diagonal(t: Context, x: Value, value: Value) -> Value:
    if x.kind.shape == "table":
        x = t.once(x, "table")
        cells = _set_diagonal(t, bare(x), value)
        kind = cells.kind.but(shape="table", traits=x.kind.traits, order=x.kind.order)
        return Value(code("pd.DataFrame(_0, *_1.axes)", cells, x), kind)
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
    t.emit(call("np.fill_diagonal", x, bare(value)))
    return x


row("base::det", "np.linalg.det", scalar(), x=bare)


@translates("svd")
def _svd(t: Context, x: Value) -> Value:
    x = as_matrix(t, x)
    sizes, values = [n for n in (x.kind.size, x.kind.width) if n], vector("real", fewest=1, least=0)
    if not has_sure_signs(min(sizes, default=None)):
        if not {"u", "v"} & set(t.files.mentioned) or _takes_only_values(t.statement):
            node: Code = call("np.linalg.svd", x, compute_uv=False)
            return Value(lift({"d": node}), partial_record(d=values))
        t.caveat("with over 4 variables, singular vectors may have other signs than R's")
    parts = t.named(Value(call("np.linalg.svd", x, full_matrices=False), UNKNOWN), "svd")
    fields = ("d", values), ("u", matrix(x.kind.size)), ("v", matrix(x.kind.width))
    node = code("{'d': _0.S, 'u': _0.U, 'v': _0.Vh.T}", parts)
    return Value(node, Kind("record", size=3, fields=fields))


def _takes_only_values(node: Node) -> bool:
    """Tell whether each call of svd() in some code is followed by $d."""
    if not isinstance(node, Call):
        return True
    if node.name == "$" and is_call(node.operands[0], "svd"):
        return word(node.operands[1]) == "d"
    return node.name != "svd" and all(map(_takes_only_values, node.operands))


@translates("determinant")
def _determinant(t: Context, x: Value, logarithm: Value | None = None) -> Value:
    both = t.named(Value(call("np.linalg.slogdet", as_matrix(t, x)), UNKNOWN), "determinant")
    size = "_0.logabsdet" if constant(t, logarithm, True) else "np.exp(_0.logabsdet)"
    parts = {"modulus": code(size, both), "sign": code("_0.sign or 1", both)}
    return Value(lift(parts), partial_record(modulus=scalar(), sign=scalar("number")))


row("stats::toeplitz", "linalg.toeplitz", matrix(element="number"), x=array)
row("base::kronecker", "np.kron", matrix(element="number"), X=bare, Y=bare)
row("base::%x%", "np.kron", matrix(element="number"), X=bare, Y=bare)
row("base::chol2inv", "np.linalg.inv(_0.T @ _0)", matrix(), x=bare)
row("MASS::ginv", "np.linalg.pinv(_0, np.finfo(float).eps ** 0.5)", matrix(), X=bare)


@translates("stats::lm.fit", "stats::.lm.fit")
def _fit_to_matrix(t: Context, x: Value, y: Value) -> Value:
    return _weighted_fit(t, x, y)


@translates("stats::lm.wfit")
def _weighted_fit(t: Context, x: Value, y: Value, w: Value | None = None) -> Value:
    labelled = t.once(x, "design") if x.kind.shape == "table" else x
    x, y = t.once(as_matrix(t, labelled), "design"), t.once(array(y), "response")
    t.emit(ast.Assert(code("np.linalg.matrix_rank(_0) == _0.shape[1]", x), lift("R would give NA")))
    roots = w and t.named(t.r("sqrt", array(w)), "roots")
    sides = (t.r("*", side, roots) if roots else side for side in (x, y))
    estimates = t.named(_least_squares(t, *sides), "estimates")
    fitted = Value(code("_0 @ _1", x, estimates), _real_like(y))
    if labelled.kind.shape == "table" and not labelled.kind.has(Trait.BARE_COLUMNS):
        estimates = t.r("setNames", estimates, t.r("colnames", labelled))
    parts = {"coefficients": estimates, "residuals": t.r("-", y, fitted), "fitted.values": fitted}
    if "df.residual" in t.files.mentioned:
        parts["df.residual"] = t.r("-", t.r("nrow", x), t.r("ncol", x))
    return Value(lift(parts), partial_record(**{name: part.kind for name, part in parts.items()}))
