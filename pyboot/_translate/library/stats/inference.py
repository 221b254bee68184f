"""Tests, densities and other estimates."""

from collections.abc import Mapping

from ...model.kinds import UNKNOWN, Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import call, code
from ...model.table import given, translates
from ...model.values import Value, array, constant, count, flat, numeric, spelled_out
from ...walk.translator import Translator
from ..base.masks import among
from ..base.sorting import without_missing
from ..base.summaries import CORRELATIONS
from ..forwarding import forward

_TOPIC = "Tests, densities and other estimates"
_SIDES = ("two.sided", "less", "greater")


@translates("ecdf")
def _ecdf(t: Translator, x: Value) -> Value:
    known = without_missing(t, array(numeric(x)))
    return Value(code("stats.ecdf(_0).cdf", known), result("distribution function"))


_TEST = result(
    "test",
    **dict.fromkeys(("statistic", "parameter", "p.value", "stderr", "null.value"), scalar()),
    **{"conf.int": vector("real", 2), "estimate": scalar()},
)


@translates("t.test")
def _t_test(
    t: Translator,
    x: Value,
    y: Value | None = None,
    alternative: Value | None = None,
    mu: Value | None = None,
    paired: Value | None = None,
    var_equal: Value | None = None,
    conf_level: Value | None = None,
    *,
    data: Value | None = None,
) -> Value:
    options = given(
        alternative=spelled_out(alternative, _SIDES),
        mu=mu,
        paired=paired,
        var_equal=var_equal,
        conf_level=conf_level,
    )
    has_two_means = x.kind.shape == "formula" or (y is not None and not constant(paired, False))
    kind = _TEST.with_field("estimate", vector("real", 2)) if has_two_means else _TEST
    if x.kind.shape != "formula":
        return Value(
            call("rstats.t_test", *(flat(numeric(side)) for side in (x, y) if side), **options),
            kind,
        )

    if x.kind.detail is None or len(x.kind.detail.operands) != 2:
        raise Untranslatable("t.test() of a formula that is computed")
    table = data or y
    values, groups = (
        array(among(t, table and t.once(table, "frame"), side)) for side in x.kind.detail.operands
    )
    return Value(
        call(
            "rstats.t_test",
            "y ~ group",
            data=call("pd.DataFrame", {"y": values, "group": groups}),
            **options,
        ),
        kind,
    )


@translates("cor.test")
def _cor_test(
    t: Translator,
    x: Value,
    y: Value,
    alternative: Value | None = None,
    method: Value | None = None,
    exact: Value | None = None,
    conf_level: Value | None = None,
    continuity: Value | None = None,
) -> Value:
    options = given(
        alternative=spelled_out(alternative, _SIDES),
        method=spelled_out(method, CORRELATIONS),
        exact=exact,
        conf_level=conf_level,
        continuity=continuity,
    )
    return Value(call("rstats.cor_test", flat(numeric(x)), flat(numeric(y)), **options), _TEST)


@translates("density")
def _density(
    t: Translator,
    x: Value,
    bw: Value | None = None,
    adjust: Value | None = None,
    kernel: Value | None = None,
    weights: Value | None = None,
    *,
    n: Value | None = None,
    from_: Value | None = None,
    to: Value | None = None,
    cut: Value | None = None,
    na_rm: Value | None = None,
) -> Value:
    options = given(
        bw=bw,
        adjust=adjust,
        kernel=kernel,
        weights=weights,
        n=n,
        from_=from_,
        to=to,
        cut=cut,
        na_rm=na_rm,
    )
    return Value(
        call("rstats.density", array(numeric(x)), **options),
        result(
            "density",
            x=vector(fewest=2),
            y=vector(fewest=2),
            bw=scalar(least=0),
            n=scalar("integer"),
        ),
    )


def _components(arguments: Mapping[str, Value]) -> Kind:
    x = arguments["x"].kind
    return result(
        "set of components",
        sdev=vector(fewest=1),
        x=matrix(x.size),
        rotation=Kind("table", "real") if x.is_pandas else UNKNOWN,
        center=vector(),
    )


forward("rstats.mad", scalar(least=0), _TOPIC)
forward("rstats.bw_nrd0", scalar(least=0), _TOPIC)
forward("rstats.bw_SJ", scalar(least=0), _TOPIC)
forward("rstats.prcomp", _components, _TOPIC, without=("scale", "rank"))
forward(
    "rstats.ar",
    result(
        "autoregression",
        order=scalar("integer", least=0),
        ar=vector(),
        resid=vector(missing=True, fewest=2),
        aic=vector(),
        **{"var.pred": scalar(), "x.mean": scalar()},
    ),
    _TOPIC,
)


@translates("acf")
def _acf(
    t: Translator, x: Value, lag_max: Value | None = None, *, plot: Value | None = None
) -> Value:
    if constant(plot, True) or not x.kind.is_flat:
        raise Untranslatable("acf() that plots, or of several series")
    node = call("autocorrelations", array(numeric(x)), *([count(lag_max)] if lag_max else []))
    return Value(
        code("{'acf': _0}", node),
        Kind("record", fields=(("acf", vector(fewest=1)),), tag="partial"),
    )
