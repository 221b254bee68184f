"""The package MASS."""

from typing import Any

from ...rstats._fits.distributions import LAWS
from ..model.context import Context, constant
from ..model.kinds import Kind, Untranslatable, matrix, partial_record, result, scalar, vector
from ..model.python import call, code, lift, method, text
from ..model.table import Lazy, method_for_class, translates
from ..model.traits import Class, Trait
from ..model.values import Value, array, bare, count, expected, listed, literal, numeric
from .base.algebra import has_sure_signs
from .base.fields import field_of
from .passing import labelled_as_known
from .stats.fits import SHAPE, new_cases, wald_limits
from .stats.formulas import model_arguments
from .stats.iterative_fits import can_draw
from .stats.models import (
    BY_TERM,
    COUNT,
    LABELLED,
    as_data,
    bare_word,
    fit_of,
    given_contrasts,
    missing_rule,
    per_case_arguments,
)

_CLASSIFIED = {"class": vector("factor", fewest=1), "posterior": LABELLED}


@translates("mvrnorm", draws=True)
def _mvrnorm(
    t: Context,
    n: Value | None = None,
    mu: Value | None = None,
    Sigma: Value | None = None,
    tol: Value | None = None,
    empirical: Value | None = None,
) -> Value:
    is_fitted = ".vcov(" in text(Sigma)
    if mu is None or Sigma is None:
        raise Untranslatable("mvrnorm() without mu or Sigma")
    labels = None
    if mu.kind.shape == "named":
        labels = code("_0.index", mu := t.once(mu, "mu"))
    elif Sigma.kind.has(Trait.SYMMETRIC) and Sigma.kind.names:
        labels = lift(list(Sigma.kind.names))
    elif Sigma.kind.shape == "table":
        labels = code("_0.index", Sigma := t.once(Sigma, "sigma"))
    rows, mu = count(n or literal(1)), array(mu)
    if rows.kind.whole != 1 and rows.kind.least < 2:
        raise Untranslatable("mvrnorm() of a number of rows that may be 1, when it gives a vector")
    if not has_sure_signs(mu.kind.size):
        t.caveat("with over 4 variables, mvrnorm() may draw other values than R, just as valid")
    elif (mu.kind.size or 0) > 2 and is_fitted:  # its last bits decide the signs
        t.caveat("from a fit's covariances, mvrnorm() may draw other values than R, just as valid")
    kind = (
        vector("real", mu.kind.size)
        if rows.kind.whole == 1
        else matrix(rows.kind.whole, mu.kind.size, fewest=2)
    )
    node = call("rstats.mvrnorm", rows, listed(mu), bare(Sigma), tol=tol, empirical=empirical)
    if labels is None or not kind.is_grid:
        return Value(t.drawing(node), kind)
    return Value(call("pd.DataFrame", t.drawing(node), columns=labels), kind.but(shape="table"))


@translates("rlm")
def _rlm(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    *,
    psi: Lazy | None = None,
    maxit: Value | None = None,
    k: Value | None = None,
    scale_est: Value | None = None,
    subset: Lazy | None = None,
    method: Value | None = None,
) -> Value:
    if constant(t, method, "M") != "M":
        raise Untranslatable("rlm() by another method than M")
    return fit_of(
        t,
        "rlm",
        Class.RLM,
        formula,
        data,
        {"weights": weights, "subset": subset},
        psi=bare_word(t, psi),
        maxit=maxit,
        k=k,
        scale_est=scale_est,
    )


@translates("glm.nb", ignores="x y model")
def _negative_binomial(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    *,
    control: Value | None = None,
    contrasts: Lazy | None = None,
    init_theta: Value | None = None,
    link: Lazy | None = None,
    maxit: Value | None = None,
) -> Value:
    options: dict[str, Any] = {
        "na_action": missing_rule(na_action),
        "control": control or (maxit and lift({"maxit": maxit})),
        "contrasts": given_contrasts(t, contrasts),
        "init_theta": init_theta,
        "link": bare_word(t, link),
    }
    cases = {"weights": weights, "subset": subset}
    fit = can_draw(fit_of(t, "glm_nb", Class.GLM, formula, data, cases, **options))
    fields = (*fit.kind.fields, *((name, scalar()) for name in SHAPE))
    return fit.but(kind=fit.kind.but(fields=fields, maker="glm.nb"))


@translates("polr", ignores="Hess model")
def _ordinal(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    *,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    contrasts: Lazy | None = None,
    method_: Value | None = None,
) -> Value:
    if constant(t, method_, "logistic") not in ("logistic", "probit"):
        raise Untranslatable("polr() by another method than logistic or probit")
    options: dict[str, Any] = {
        "na_action": missing_rule(na_action),
        "contrasts": given_contrasts(t, contrasts),
    }
    cases = {"weights": weights, "subset": subset}
    return fit_of(t, "polr", Class.ORDINAL, formula, data, cases, method=method_, **options)


@translates(method_for_class("predict", Class.ORDINAL))
def _predict_levels(
    t: Context, object: Value, newdata: Value | None = None, type: Value | None = None
) -> Value:
    new = new_cases(t, object, newdata)
    size = new.kind.size if new else None
    node = method(object, "predict", *[new] if new else [], type=type)
    if "class".startswith(constant(t, type, "class")):
        return Value(node, vector("factor", size, missing=True))
    if size == 1:  # R makes one row a vector
        return Value(code("_0.iloc[0]", node), BY_TERM)
    return Value(node, LABELLED.but(size=size))


@translates("lda", draws=True, refuses="method na.action nu tol")
def _discriminate(
    t: Context,
    x: Value,
    *others: Value,
    grouping: Value | None = None,
    data: Value | None = None,
    prior: Value | None = None,
    CV: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    """Its second argument is a formula's data, or a matrix's groups."""
    second = as_data(data) or grouping or next(iter(others), None)
    if len(others) > (not (data or grouping)) or any(value.label for value in others):
        raise Untranslatable("lda() with that argument")
    if x.kind.shape == "formula":
        second = as_data(second)
        second = t.once(second, "frame") if second and subset else second
        arguments = [*model_arguments(t, x, second)]
    elif second is None or subset:
        raise Untranslatable("lda() of a matrix, without groups or with a subset")
    else:
        measures = x if x.kind.is_pandas else labelled_as_known(bare(x))
        arguments = [measures.code, array(second).code]
    cases = per_case_arguments(t, second, subset=subset)
    node = call(
        "rstats.lda", *filter(None, arguments), prior=prior and listed(prior), CV=CV, **cases
    )
    if constant(t, CV, False):
        return Value(t.drawing(node), partial_record(**_CLASSIFIED))
    shares = BY_TERM.but(missing=False)
    fields = {"prior": shares, "counts": shares, "means": LABELLED, "scaling": LABELLED}
    return Value(node, result(Class.DISCRIMINANT, **fields, svd=vector(fewest=1)))


@translates(method_for_class("predict", Class.DISCRIMINANT), draws=True)
def _classify(t: Context, object: Value, newdata: Value | None = None) -> Value:
    node = method(object, "predict", *[newdata] if newdata else [])
    return Value(t.drawing(node), Kind("record", fields=(*_CLASSIFIED.items(), ("x", LABELLED))))


@translates("dose.p")
def _dose(t: Context, obj: Value, cf: Value | None = None, p: Value | None = None) -> Value:
    if obj.kind.cls is not Class.GLM:
        raise expected("the result of glm()", obj)
    node = method(obj, "dose_p", cf=cf and listed(cf), p=p and listed(p))
    return Value(
        node, Kind("named", "real", size=p.kind.size if p else 1, fewest=1, maker="dose.p")
    )


@translates("boxcox", ignores="xlab ylab")
def _boxcox(
    t: Context,
    object: Value,
    lambda_: Value | None = None,
    plotit: Value | None = None,
    interp: Value | None = None,
    *,
    data: Value | None = None,
) -> Value:
    fit = t.r("lm", object, data) if object.kind.shape == "formula" else object
    if fit.kind.cls is not Class.LM:
        raise expected("a linear model", fit)
    plots, panels = constant(t, plotit, True), t.session.panels
    axes = code("next(_0)", panels) if plots and panels else None
    powers = [listed(lambda_)] if lambda_ else []
    node = method(fit, "boxcox", *powers, plotit=plotit, interp=interp, ax=axes)
    fields = (("x", vector(fewest=1)), ("y", vector(fewest=1)))
    return Value(node, Kind("record", fields=fields), visible=not plots)


@translates("fitdistr")
def _fit_distribution(
    t: Context,
    x: Value,
    densfun: Value,
    start: Value | None = None,
    *,
    lower: Value | None = None,
    upper: Value | None = None,
) -> Value:
    names = densfun.kind.words or densfun.kind.among
    if densfun.kind.element != "text" or any(name.lower() not in LAWS for name in names):
        raise Untranslatable("fitdistr() of that density")
    bounds = {"lower": lower and listed(lower), "upper": upper and listed(upper)}
    node = call("rstats.fitdistr", array(numeric(x)), densfun, start=start, **bounds)
    estimates = BY_TERM.but(missing=False)
    fields = {"estimate": estimates, "sd": estimates, "vcov": LABELLED, "loglik": scalar()}
    return Value(node, result(Class.DISTRIBUTION, **fields, n=COUNT))


@translates(method_for_class("coef", Class.DISTRIBUTION))
def _parameters(t: Context, object: Value) -> Value:
    return field_of(t, object, "estimate")


@translates(method_for_class("vcov", Class.DISTRIBUTION))
def _covariance(t: Context, object: Value) -> Value:
    return field_of(t, object, "vcov")


@translates(method_for_class("confint", Class.DISTRIBUTION))
def _limits(t: Context, object: Value, *, level: Value | None = None) -> Value:
    fit = t.once(object, "fit")
    return wald_limits(t, code("_0.estimate", fit), code("_0.sd", fit), level)


@translates("rnegbin", draws=True)
def _draw_counts(
    t: Context, n: Value, mu: Value | None = None, theta: Value | None = None
) -> Value:
    """The counts are Poisson's, about means that vary as a gamma distribution does."""
    if theta is None:
        raise Untranslatable("rnegbin() without theta")
    n, theta = t.once(n, "n"), t.once(theta, "theta")
    size = n if n.kind.shape == "scalar" else t.r("length", n)
    means = t.r("/", t.r("*", mu or n, t.r("rgamma", size, theta)), theta)
    return t.r("rpois", size, means)
