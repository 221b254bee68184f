"""Small functions that describe data."""

from ...model.context import Context, constant
from ...model.kinds import UNKNOWN, Untranslatable, matrix, scalar, vector
from ...model.python import call, code
from ...model.table import Unevaluated, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    count,
    expected,
    literal,
    numeric,
    single,
    spelled_out,
)


@translates("fivenum")
def _five_numbers(t: Context, x: Value, na_rm: Value | None = None) -> Value:
    """Tukey's hinges are the medians of the two halves, each with the middle value."""
    if not constant(t, na_rm, True) and x.kind.missing:
        raise Untranslatable("fivenum() that keeps missing values")
    x = t.named(t.r("sort", array(x)), "ordered")
    parts = code("_0[:1], _0[: (len(_0) + 1) // 2], _0, _0[len(_0) // 2 :], _0[-1:]", x)
    return Value(code("np.array([rstats.median(part) for part in _0])", parts), vector("real", 5))


@translates("ppoints")
def _points(t: Context, n: Value, a: Value | None = None) -> Value:
    n = t.once(count(n if n.kind.shape == "scalar" else t.r("length", n)), "n")
    a = t.once(single(a or Value(code("3 / 8 if _0 <= 10 else 1 / 2", n), scalar())), "offset")
    node = code("(np.arange(1, _0 + 1) - _1) / (_0 + 1 - 2 * _1)", n, a)
    return Value(node, vector("real", n.kind.whole, fewest=n.kind.as_count, least=0, most=1))


@translates("cov2cor")
def _as_correlations(t: Context, V: Value) -> Value:
    V = t.once(V, "covariance")
    scales = t.named(Value(code("1 / np.sqrt(np.diag(_0))", V), vector()), "scales")
    return Value(code("_0 * np.outer(_1, _1)", V, scales), V.kind.but(element="real"))


@translates("cov.wt")
def _weighted_covariance(
    t: Context,
    x: Value,
    wt: Value | None = None,
    cor: Value | None = None,
    *,
    method: Value | None = None,
) -> Value:
    names, data = column_names(x.kind), t.once(bare(numeric(x)), "cases")
    if not data.kind.is_grid:
        raise expected("a matrix or a data frame", x)
    weights, size = wt and t.once(array(numeric(wt)), "weights"), data.kind.width
    is_biased = constant(t, spelled_out(method, ("unbiased", "ML")), "unbiased") == "ML"
    node = call("np.cov", data, rowvar=False, bias=is_biased or None, aweights=weights)
    square = matrix(size, size, names=names, traits=Trait.SYMMETRIC)
    centre = call("np.average", data, axis=0, weights=weights)
    parts = {
        "cov": t.named(
            Value(call("np.atleast_2d", node) if size == 1 else node, square), "covariance"
        ),
        "center": Value(centre, vector("real", size, fewest=1, names=names)),
        "n.obs": t.r("nrow", data),
    }
    parts |= {"wt": t.r("/", weights, t.r("sum", weights))} if weights else {}
    parts |= {"cor": _as_correlations(t, parts["cov"])} if constant(t, cor, False) else {}
    return t.r("list", *map(Unevaluated, parts, parts.values()))


@translates("grDevices::boxplot.stats")
def _box_statistics(t: Context, x: Value, coef: Value | None = None) -> Value:
    node = call("rstats.boxplot", array(numeric(x)), range=coef, plot=False)
    box = t.named(Value(node, UNKNOWN), "box")
    return t.r(
        "list",
        stats=Value(code("_0['stats'][:, 0]", box), vector("real", 5)),
        n=Value(code("_0['n'][0]", box), scalar(least=0)),
        conf=Value(code("_0['conf'][:, 0]", box), vector("real", 2)),
        out=Value(code("_0['out']", box), vector()),
    )


@translates("mahalanobis")
def _mahalanobis(t: Context, x: Value, center: Value, cov: Value) -> Value:
    x = bare(x)
    gaps = t.named(Value(code("_0 - _1", x, array(center)), x.kind), "centred")
    node = code("np.sum(_0 @ _1 * _0, axis=-1)", gaps, t.r("solve", cov))
    rows = vector("real", x.kind.size, fewest=x.kind.fewest)
    return Value(node, (rows if x.kind.is_grid else scalar()).but(missing=x.kind.missing))


@translates("reformulate")
def _reformulate(t: Context, termlabels: Value, response: Value | None = None) -> Value:
    right = t.r("paste", termlabels, collapse=literal(" + "))
    return t.r("as.formula", t.r("paste", response or literal(""), literal("~"), right))
