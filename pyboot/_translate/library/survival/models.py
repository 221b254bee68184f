"""Regressions of survival times, and what is asked of them."""

import ast
from collections.abc import Set
from typing import Any

from ...._rlang.syntax import Call, Constant, Node, call as r_call
from ....rstats._fits.parametric import DISTRIBUTIONS, PREDICTIONS
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import call, code, lift, method
from ...model.survey import function_name, survey
from ...model.table import Lazy, Unevaluated, method_for_class, translates
from ...model.traits import Class
from ...model.values import Value, as_node, as_option, expected, flat, numeric, spelled_out
from ..stats.fits import new_cases
from ..stats.formulas import model_arguments
from ..stats.models import (
    BY_CASE,
    BY_TERM,
    COUNT,
    LABELLED,
    as_data,
    fit_of,
    is_shortened,
    missing_rule,
)
from .responses import survival_formula

_TIES = "efron", "breslow", "exact"
_REAL = Kind("column", "real", missing=True)


def _option(t: Context, value: Value | None, *words: str) -> str:
    """Read one of some words, which R lets be shortened. The first is the default."""
    chosen: str = constant(t, spelled_out(value, words), words[0])
    if chosen not in words:
        raise Untranslatable(f'{t.invocation.entry.generic}() with the option "{chosen}"')
    return chosen


def _sides(t: Context, formula: Value) -> tuple[Node, Node]:
    if formula.kind.tree is None or len(formula.kind.tree.operands) != 2:
        raise Untranslatable(f"{t.invocation.entry.name}() of a formula that is computed")
    response, terms = formula.kind.tree.operands
    return response, terms


def functions_in(fit: Value) -> Set[str]:
    """Return the functions that a fit's formula is known to call."""
    formula = fit.kind.fitting.formula if fit.kind.fitting else None
    return survey([formula] if formula else []).called


def _cox_model(
    t: Context, formula: Value, data: Value | None, cases: dict[str, Lazy | None], **options: Any
) -> Value:
    data = as_data(data)
    formula = survival_formula(t, formula, data, has_spells=True)
    terms = formula.kind.tree.operands[-1:] if formula.kind.tree else ()
    if special := survey(terms).called & {"tt", "frailty", "pspline", "ridge"}:
        raise Untranslatable(f"a Cox model with {min(special)}()")
    return fit_of(t, "coxph", Class.COX, formula, data, cases, **options)


@translates("coxph", ignores="model x y")
def _coxph(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    *,
    ties: Value | None = None,
    robust: Value | None = None,
    method: Value | None = None,
    cluster: Lazy | None = None,
) -> Value:
    if cluster is not None:
        response, terms = _sides(t, formula)
        formula = t.r("~", response, r_call("+", terms, r_call("cluster", as_node(cluster))))
    options = {"na_action": missing_rule(na_action), "ties": spelled_out(ties or method, _TIES)}
    return _cox_model(
        t, formula, data, {"weights": weights, "subset": subset}, **options, robust=robust
    )


@translates("clogit")
def _clogit(
    t: Context,
    formula: Value,
    data: Value | None = None,
    *,
    subset: Lazy | None = None,
    method: Value | None = None,
) -> Value:
    """It is Cox's model of cases that all have one time."""
    case, terms = _sides(t, formula)
    times = r_call("+", Constant(1.0, "double"), r_call("*", Constant(0.0, "double"), case))
    ties = _option(t, method, "exact", "approximate", "efron", "breslow")
    formula = t.r("~", r_call("Surv", times, case), terms)
    fit = _cox_model(
        t, formula, data, {"subset": subset}, ties=ties.replace("approximate", "breslow")
    )
    assert fit.kind.fitting is not None
    return fit.but(
        kind=fit.kind.but(fitting=fit.kind.fitting._replace(formula=r_call("~", case, terms)))
    )


@translates("survreg", ignores="model x y")
def _survreg(
    t: Context,
    formula: Value,
    data: Value | None = None,
    weights: Lazy | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    dist: Value | None = None,
    *,
    scale: Value | None = None,
) -> Value:
    data, dist = as_data(data), spelled_out(dist, tuple(DISTRIBUTIONS))
    formula = survival_formula(t, formula, data)
    terms = formula.kind.tree.operands[-1:] if formula.kind.tree else ()
    if special := survey(terms).called & {"strata", "cluster", "frailty", "pspline", "ridge"}:
        raise Untranslatable(f"survreg() with {min(special)}()")
    named = (dist.kind.words or dist.kind.among) if dist else ()
    is_lacking = any(name == "t" or is_shortened(name, DISTRIBUTIONS) for name in named)
    if is_lacking or (dist and dist.kind.element != "text"):
        raise Untranslatable("survreg() of that distribution")
    options: dict[str, Any] = {"na_action": missing_rule(na_action), "dist": dist, "scale": scale}
    cases = {"weights": weights, "subset": subset}
    return fit_of(t, "survreg", Class.SURVREG, formula, data, cases, **options)


@translates(method_for_class("summary", Class.COX), ignores="digits")
def _summary_of_cox(t: Context, object: Value, conf_int: Value | None = None) -> Value:
    if conf_int and conf_int.kind.element == "logical":
        raise Untranslatable("summary() of a Cox model without its limits")
    kind = result(
        Class.SUMMARY,
        **dict.fromkeys(("coefficients", "conf.int"), LABELLED),
        **dict.fromkeys(("concordance", "rsq"), BY_TERM.but(size=2)),
        **dict.fromkeys(("logtest", "waldtest", "sctest"), BY_TERM.but(size=3)),
        **dict.fromkeys(("n", "nevent"), COUNT),
        loglik=vector("real", 2),
    )
    return Value(method(object, "summary", conf_int=conf_int), kind)


@translates(method_for_class("summary", Class.SURVREG), ignores="digits")
def _summary_of_survreg(t: Context, object: Value) -> Value:
    parts = {"scale": scalar(), "chi": scalar(), "loglik": vector("real", 2), "n": COUNT}
    kind = result(Class.SUMMARY, table=LABELLED.but(width=4), coefficients=BY_TERM, **parts)
    return Value(method(object, "summary"), kind)


@translates("cox.zph")
def _proportionality(
    t: Context,
    fit: Value,
    transform: Value | None = None,
    terms: Value | None = None,
    *,
    global_: Value | None = None,
) -> Value:
    if fit.kind.cls is not Class.COX:
        raise expected("a Cox model", fit)
    scale = transform and _option(t, transform, "km", "rank", "identity", "log")
    node = call("rstats.cox_zph", fit, transform=scale, terms=terms, global_=global_)
    return Value(node, result(table=LABELLED.but(width=3, names=("chisq", "df", "p"))))


_CONCORDANCE = result(concordance=scalar(), var=scalar(least=0), n=COUNT)
_WITH_COUNTS = _CONCORDANCE.with_field("count", BY_TERM.but(size=5))


@translates("concordance")
def _concordance(
    t: Context, object: Value, data: Value | None = None, *, reverse: Value | None = None
) -> Value:
    if object.kind.shape != "formula":
        raise expected("a formula, or the result of coxph() or survreg()", object)
    data, score = as_data(data), _sides(t, object)[1]
    if isinstance(score, Call) and function_name(score) in ("+", "*", ":", "strata"):
        raise Untranslatable("concordance() of a formula with several terms")
    formula, table = model_arguments(t, survival_formula(t, object, data), data)
    return Value(call("rstats.concordance", formula, data=table, reverse=reverse), _WITH_COUNTS)


@translates(*(method_for_class("concordance", cls) for cls in (Class.COX, Class.SURVREG)))
def _concordance_of_fit(t: Context, object: Value, *, newdata: Value | None = None) -> Value:
    has_strata, cases = "strata" in functions_in(object), new_cases(t, object, newdata)
    if has_strata and cases:
        raise Untranslatable("concordance() of a model with strata, for new cases")
    node = call("rstats.concordance", object, data=cases)
    return Value(node, _CONCORDANCE if has_strata else _WITH_COUNTS)


@translates(*(method_for_class("extractAIC", cls) for cls in (Class.COX, Class.SURVREG)))
def _extract_aic(t: Context, fit: Value, *, k: Value | None = None) -> Value:
    fit = t.once(fit, "fit")
    count = code("_0.coefficients.count()" if fit.kind.cls is Class.COX else "_0.df", fit)
    return Value(call("np.array", [count, method(fit, "AIC", k=k)]), vector("real", 2))


def _by_case(cases: Value | None) -> Kind:
    if cases is None:
        return BY_CASE
    missing = any(column.missing for _, column in cases.kind.fields)
    return vector("real", cases.kind.size, fewest=cases.kind.fewest, missing=missing)


@translates(method_for_class("predict", Class.COX))
def _predict_by_cox(
    t: Context,
    object: Value,
    newdata: Value | None = None,
    type: Value | None = None,
    se_fit: Value | None = None,
) -> Value:
    cases = new_cases(t, object, newdata)
    scale = type and _option(t, type, "lp", "risk", "expected", "survival")
    if cases and scale in ("expected", "survival") and "offset" in functions_in(object):
        raise Untranslatable("the hazards of new cases, by a Cox model with an offset")
    has_errors = constant(t, se_fit, False)
    if has_errors and (scale not in (None, "lp") or "strata" in functions_in(object)):
        raise Untranslatable("the errors of a Cox model's predictions, with strata or of that type")
    node = method(object, "predict", *[cases] * bool(cases), type=scale, se_fit=has_errors or None)
    return Value(node, _with_errors(_by_case(cases)) if has_errors else _by_case(cases))


def _with_errors(kind: Kind) -> Kind:
    return Kind("record", size=2, fields=(("fit", kind), ("se.fit", kind)))


@translates(method_for_class("predict", Class.SURVREG))
def _predict_by_survreg(
    t: Context,
    object: Value,
    newdata: Value | None = None,
    type: Value | None = None,
    se_fit: Value | None = None,
    *,
    p: Value | None = None,
) -> Value:
    cases, scale = new_cases(t, object, newdata), _option(t, type, *PREDICTIONS)
    kind, levels = _by_case(cases), p.kind.size if p else 2
    if scale.endswith("quantile") and levels != 1:
        if kind.size == 1:
            kind = vector("real", levels, fewest=1)
        else:
            kind = matrix(kind.size, levels, fewest=kind.fewest, missing=kind.missing)
    has_errors = constant(t, se_fit, False)
    options = {"se_fit": has_errors or None, "p": p and as_option(flat(numeric(p)))}
    node = method(object, "predict", *[cases] * bool(cases), type=type and scale, **options)
    found = Value(node, _with_errors(kind) if has_errors else kind)
    if kind.is_grid and (kind.fewest < 2 or (p and p.kind.fewest < 2)):
        found = t.named(found, "quantiles")
        is_grid = code("_0['fit'].ndim == 2" if has_errors else "_0.ndim == 2", found)
        t.emit(ast.Assert(is_grid, lift("R makes one case, or one level, a vector")))
    return found


@translates(*(method_for_class(name, Class.COX) for name in ("resid", "residuals")))
def _residuals(t: Context, object: Value, type: Value | None = None) -> Value:
    by_case, by_event = ("score", "dfbeta", "dfbetas"), ("schoenfeld", "scaledsch")
    kind = _option(t, type, "martingale", "deviance", *by_case, *by_event)
    if kind not in (*by_case, *by_event):
        return Value(method(object, "resid", type=type and kind), BY_CASE)
    if kind.startswith("dfbeta"):
        return Value(method(object, "resid", type=kind), matrix(fewest=2))
    fit = t.once(object, "fit")
    node = code("pd.DataFrame(_0.resid(type=_1), columns=_0.coefficients.index)", fit, kind)
    return Value(node, LABELLED)


@translates(method_for_class("anova", Class.COX))
def _anova_of_cox(t: Context, object: Value, *fits: Value, test: Value | None = None) -> Value:
    if any(fit.kind.cls is not Class.COX for fit in fits):
        raise Untranslatable("anova() of a Cox model and something else")
    _option(t, test, "Chisq", "LRT", "chisq")
    fields = tuple((name, _REAL) for name in ("loglik", "Chisq", "Df", "Pr(>|Chi|)"))
    return Value(method(object, "anova", *fits), Kind("frame", fewest=2, fields=fields))


@translates(method_for_class("anova", Class.SURVREG))
def _anova_of_survreg(t: Context, object: Value, *fits: Value, test: Value | None = None) -> Value:
    if not fits or any(fit.kind.cls is not Class.SURVREG for fit in fits):
        raise Untranslatable("anova() of a parametric survival model, without others of its kind")
    _option(t, test, "Chisq")
    names = "Terms", "Resid. Df", "-2*LL", "Test", "Df", "Deviance", "Pr(>Chi)"
    fields = tuple((n, Kind("column", "text") if n in ("Terms", "Test") else _REAL) for n in names)
    return Value(method(object, "anova", *fits), Kind("frame", fewest=2, fields=fields))


@translates(method_for_class("drop1", Class.COX))
def _drop1(
    t: Context, object: Value, *, test: Value | None = None, k: Value | None = None
) -> Value:
    has_test = _option(t, test, "none", "Chisq") == "Chisq"
    fields = tuple((name, _REAL) for name in ("Df", "AIC", *("LRT", "Pr(>Chi)") * has_test))
    node = method(object, "drop1", test="Chisq" if has_test else None, k=k)
    return Value(node, Kind("frame", fewest=1, fields=fields))


_OF_REGRESSIONS = "fitted", "fitted.values", "deviance", "hatvalues", "cooks.distance", "rstandard"


@translates(
    *(
        method_for_class(name, cls)
        for name in _OF_REGRESSIONS
        for cls in (Class.COX, Class.SURVREG)
    ),
    *(method_for_class(name, Class.SURVREG) for name in ("resid", "residuals")),
)
def _lacking(t: Context, *arguments: Unevaluated) -> Value:
    del arguments
    raise Untranslatable(t.invocation.entry.name.replace(" ", "() ", 1))
