"""What is asked of a fitted model."""

from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, result, scalar, vector
from ...model.python import Code, annotated, call, code, method
from ...model.rows import row
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, given, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import (
    ANY_COLUMN,
    Value,
    expected,
    listed,
    literal,
    single,
    spelled_out,
)
from ..base.fields import field_of
from ..base.subscripts import part_of
from ..forwarding import counting_ties
from ..passing import numbered_as_in_r, with_truth_values
from .models import (
    BY_CASE,
    BY_TERM,
    COUNT,
    FIELDS,
    LABELLED,
    REAL_COLUMN,
    as_data,
    linear_model,
    named_by_case,
)

_SUMMARIES: dict[Class, dict[str, Kind]] = {
    Class.LM: dict.fromkeys(("r.squared", "adj.r.squared", "sigma"), scalar())
    | {"fstatistic": BY_TERM.but(size=3), "cov.unscaled": LABELLED, "residuals": BY_CASE},
    Class.GLM: dict.fromkeys(("dispersion", "aic", "deviance", "null.deviance"), scalar())
    | {"cov.unscaled": LABELLED, "cov.scaled": LABELLED, "deviance.resid": BY_CASE}
    | dict.fromkeys(("df.residual", "df.null", "iter"), COUNT),
    Class.RLM: {"sigma": scalar()},
    Class.ORDINAL: {},
    Class.NLS: {"sigma": scalar(), "df": vector("integer", 2, least=0), "cov.unscaled": LABELLED},
}
_PROFILED = Class.GLM, Class.NLS, Class.ORDINAL
AOV = "aov"
# The fields of a negative binomial model, and of its summary.
SHAPE = ("theta", "SE.theta", "twologlik")
# The makers of tables of tests, by what their rows are.
TERMS, MODELS = "tests of terms", "tests of models"
_DECOMPOSITION = ("Df", "Sum Sq", "Mean Sq", "F value", "Pr(>F)")
_COMPARISON = ("Res.Df", "RSS", "Df", "Sum of Sq", "F", "Pr(>F)")


def anova_kind(names: Sequence[str] = (), of_models: bool = False) -> Kind:
    """Describe a table of tests, whose rows are terms or models. Its columns may not be known."""
    fields, maker = tuple((name, REAL_COLUMN) for name in names), MODELS if of_models else TERMS
    return Kind("frame", fewest=1, fields=fields, item=None if names else REAL_COLUMN, maker=maker)


AOV_SUMMARY = Kind(
    "list", size=1, fewest=1, item=anova_kind(_DECOMPOSITION).but(traits=Trait.PADDED), maker=AOV
)


def for_other_cases(fit: Value, refits: bool = False) -> Value:
    """Require a model that can predict new cases or, with ``refits``, be fitted to them."""
    fitting = fit.kind.fitting
    if fitting and (not fitting.knows_its_terms or (refits and fitting.has_subset)):
        raise Untranslatable(
            "a model with a subset, or a term of the script's own, gets other cases"
        )
    return fit


def fitted_model(value: Value) -> Value:
    if value.kind.cls not in FIELDS:
        raise expected("a fitted model", value)
    return value


def summary_of(fit: Value) -> Value | None:
    """Translate ``summary`` of a model."""
    if fit.kind.maker == AOV:
        return Value(method(fit, "summary"), AOV_SUMMARY)
    if fit.kind.cls not in _SUMMARIES:
        return None
    shape = {name: kind for name, kind in fit.kind.fields if name in SHAPE}
    fields = {"coefficients": LABELLED, **_SUMMARIES[fit.kind.cls], **shape}
    return Value(method(fit, "summary"), result(Class.SUMMARY, **fields))


@translates("coef", "coefficients")
def _coef(t: Context, object: Value) -> Value:
    if object.kind.cls in (Class.SUMMARY, Class.MULTIVARIATE) or object.kind.shape == "record":
        return part_of(t, object, "coefficients", exact=True)
    template = "_0.coef()" if object.kind.maker == AOV else "_0.coefficients"
    kind = None if object.kind.maker == AOV else object.kind.field("coefficients")
    return Value(code(template, fitted_model(object)), kind or BY_TERM)


@translates("sigma")
def _sigma(t: Context, object: Value) -> Value:
    if object.kind.cls is Class.GLM:
        return t.r("sqrt", field_of(t, t.r("summary", object), "dispersion"))
    fit = t.once(object, "fit")
    return t.r("sqrt", t.r("/", t.r("deviance", fit), t.r("df.residual", fit)))


@translates("model.matrix")
def _model_matrix(
    t: Context, object: Lazy, data: Value | None = None, contrasts_arg: Lazy | None = None
) -> Value:
    model = t.value(object)
    if model.kind.shape != "formula":
        if data or contrasts_arg:
            raise Untranslatable("model.matrix() of a fit, with other data or contrasts")
        return Value(method(fitted_model(model), "model_matrix"), LABELLED)
    if (tree := model.kind.tree) is None:
        raise Untranslatable("model.matrix() of a formula that is computed")
    if len(tree.operands) == 1:  # any response will do, which has a value for each case
        names = [n for n in survey([tree]).mentions if data is None or data.kind.field(n)]
        if not names or "." in survey([tree]).mentions:
            raise Untranslatable(
                "model.matrix() of a formula with no response, and no known variable"
            )
        model = t.r("~", r_call("seq_along", Name(names[0])), tree.operands[0])
    fit = linear_model(t, model, data, contrasts=contrasts_arg)
    return Value(method(fitted_model(fit), "model_matrix"), LABELLED)


@translates("confint")
def _confint(
    t: Context,
    object: Value,
    parm: Value | None = None,
    level: Value | None = None,
    *,
    type: Value | None = None,
    method_: Value | None = None,
) -> Value:
    if object.kind.shape == "frame" and parm is None:
        return t.r("confint of trials", object, level=level, method=method_)
    if method_ is not None:
        raise Untranslatable("confint() with the argument method")
    if object.kind.cls is Class.TEST and not (parm or level):
        return t.r("confint of a test", object)
    if object.kind.cls is not Class.RUN:
        return _limits_of_fit(t, fitted_model(object), parm, level)
    word = constant(t, type, "bca")
    chosen = next((name for name in ("bca", "norm", "basic", "perc") if name[:2] == word[:2]), None)
    if chosen is None:
        raise Untranslatable(f'confint() of the type "{word}"')
    if parm and parm.kind.element != "text" and not parm.kind.counts_from_one:
        raise Untranslatable("confint() of outputs whose numbers may not be positive")
    arguments = [listed(parm)] if parm else []
    node = method(
        object, "confint", *arguments, level=level and listed(level), type=type and chosen
    )
    levels = level.kind.size if level else 1
    kind = LABELLED.but(width=levels and 2 * levels, size=parm.kind.size if parm else None)
    return Value(counting_ties(node) if chosen == "bca" else node, kind)


def _limits_of_fit(t: Context, fit: Value, parm: Value | None, level: Value | None) -> Value:
    if parm and parm.kind.element != "text" and not parm.kind.counts_from_one:
        fit = t.once(fit, "fit")
        parm = t.r("[", t.r("names", t.r("coef", fit)), parm)
    node: Code = method(fit, "confint", *([listed(parm)] if parm else []), level=level)
    if fit.kind.cls is Class.NLS:
        node = code("_0.rename(columns=lambda title: title.replace(' ', ''))", node)
    if parm and parm.kind.length == 1 and fit.kind.cls in _PROFILED:  # R drops the one row
        return Value(code("_0.iloc[0]", node), BY_TERM.but(size=2))
    return Value(node, LABELLED.but(width=2, size=parm.kind.size if parm else None))


@translates("anova", refuses="dispersion scale")
def _anova(t: Context, object: Value, *fits: Value, test: Value | None = None) -> Value:
    first, *others = map(fitted_model, (object, *fits))
    test = spelled_out(test, ("F", "Chisq", "LRT", "Rao", "Cp"))
    if test and test.kind.known in ("Rao", "Cp"):
        raise Untranslatable(f"anova() with the test {test.kind.known}")
    is_plain = first.kind.cls is Class.LM and test is None
    kind = anova_kind((_COMPARISON if others else _DECOMPOSITION) * is_plain, bool(others))
    if others and (first.kind.field("theta") or first.kind.cls is Class.ORDINAL):
        kind = kind.but(maker="", item=ANY_COLUMN)
    return Value(method(first, "anova", *others, test=test), kind)


def new_cases(t: Context, fit: Value, newdata: Value | None) -> Value | None:
    """Read the cases that a fit is to predict."""
    new = as_data(newdata)
    if new is not None and new.kind.shape == "record":
        new = t.r("as.data.frame", new)
    if new is not None and (fitting := for_other_cases(fit).kind.fitting) and fitting.formula:
        if "$" in survey(fitting.formula.operands[-1:]).called:
            raise Untranslatable("R ignores new cases, as the formula takes its terms by $")
        terms = survey(fitting.formula.operands[-1:]).mentions
        new = with_truth_values(t, new, None if "." in terms else terms)
    return new


def _completed(start: str, *words: str) -> str | None:
    return next((word for word in words if word.startswith(start)), None)


@translates("predict", "predict.lm", "predict.glm", ignores="data")
def _predict(
    t: Context,
    object: Value,
    newdata: Value | None = None,
    *,
    type: Value | None = None,
    se_fit: Value | None = None,
    se: Value | None = None,
    interval: Value | None = None,
    level: Value | None = None,
) -> Value:
    new = new_cases(t, object, newdata)
    size, fewest = (new.kind.size, new.kind.fewest) if new else (None, 2)
    missing = bool(new and any(column.missing for _, column in new.kind.fields))
    limits = _completed(constant(t, interval, "none"), "confidence", "prediction")
    limits = None if object.kind.cls in (Class.GLM, Class.NLS) else limits  # R ignores the request
    scale = _completed(constant(t, type, "?"), "response", "link", "lp", "risk", "terms")
    if type is not None and scale is None:
        raise Untranslatable("predict() of that type")
    kind = (
        LABELLED.but(size=size, width=3, names=("fit", "lwr", "upr"))
        if limits
        else vector("real", size, fewest=fewest, missing=missing)
    )
    wants_errors = constant(t, se_fit or se, False)
    if scale == "terms" and (limits or wants_errors or object.kind.cls is Class.COX):
        raise Untranslatable("predict() of terms, with errors or of a Cox model")
    kind = LABELLED.but(size=size) if scale == "terms" else kind
    if is_named := t.keeps_names and not (limits or wants_errors or scale == "terms"):
        object, new = t.once(object, "fit"), new and t.once(numbered_as_in_r(new), "cases")
    node = method(
        fitted_model(object),
        "predict",
        *([new] if new else []),
        type=scale,
        se_fit=wants_errors or None,
        interval=limits,
        level=level if limits else None,
    )
    if is_named and object.kind.cls is not Class.NLS:
        return _named_predictions(t, object, new, Value(node, kind))
    errors = {"se.fit": vector("real", size), "df": scalar(), "residual.scale": scalar()}
    if object.kind.cls is Class.GLM:
        del errors["df"]
    is_listed = object.kind.cls in (Class.LM, Class.GLM)
    whole = result(fit=kind, **errors).but(order=("fit", *errors) if is_listed else ())
    return Value(node, whole if wants_errors else kind)


def _named_predictions(t: Context, fit: Value, new: Value | None, plain: Value) -> Value:
    if new is None:
        return named_by_case(t, fit, plain)
    node = annotated(call("pd.Series", plain, call("rstats.rownames", new)), plain=plain)
    return Value(node, plain.kind.but(shape="named"))


@translates(method_for_class("predict", Class.MULTIVARIATE))
def _predict_responses(t: Context, object: Value, newdata: Value | None = None) -> Value:
    fit, new = t.once(object, "fit"), new_cases(t, object, newdata)
    node = method(fit, "predict", *[new] if new else [])
    return Value(code("pd.DataFrame(_0, columns=list(_1.fits))", node, fit), LABELLED)


@translates(method_for_class("summary", Class.GLM), ignores="digits")
def _summary_of_glm(t: Context, object: Value, dispersion: Value | None = None) -> Value:
    found = summary_of(object)
    if found is None or (dispersion and object.kind.field("theta")):
        raise Untranslatable("summary() of a negative binomial model, with a dispersion")
    return found.but(code=method(object, "summary", **given(dispersion=dispersion)))


row("stats::deviance", "_0.deviance", scalar(least=0), object=fitted_model)
row("stats::df.residual", "_0.df_residual", COUNT, object=fitted_model)


row("stats::vcov", "_0.vcov()", LABELLED, object=fitted_model)
row("stats::nobs", "_0.nobs()", scalar("integer", least=2), object=fitted_model)


def _likely(fit: Value) -> Value:
    return fit if fit.kind.cls is Class.DISTRIBUTION else fitted_model(fit)


row("stats::logLik", "_0.logLik()", scalar().but(maker="logLik"), object=_likely)


@translates("AIC", "BIC")
def _criterion(t: Context, object: Lazy, *others: Unevaluated, k: Value | None = None) -> Value:
    name, nodes = t.invocation.entry.name, [object, *(node for _, node in others if node)]
    if name == "BIC" and k:
        raise Untranslatable("BIC() with the argument k")
    if not others:
        return Value(method(_likely(t.value(object)), name, k=k), scalar())
    if any(isinstance(node, Value) and not node.source for node in nodes):
        raise Untranslatable(f"{name}() of several models that are passed on as values")
    labels = [node.source if isinstance(node, Value) else deparse(node) for node in nodes]
    fits = [t.once(_likely(t.value(node)), "fit") for node in nodes]
    columns = {
        "df": [code("_0.logLik().df", fit) for fit in fits],
        name: [method(fit, name, k=k) for fit in fits],
    }
    fields = tuple((column, Kind("column", "number")) for column in columns)
    kind = Kind("frame", size=len(fits), fewest=len(fits), fields=fields)
    return Value(call("pd.DataFrame", columns, labels), kind)


@translates("printCoefmat", ignores="digits signif.stars signif.legend P.values has.Pvalue")
def _print_coefficients(t: Context, x: Value) -> Value:
    return t.r("base::print", x)


@translates("confint.default")
def _wald_limits(
    t: Context, object: Value, parm: Value | None = None, level: Value | None = None
) -> Value:
    fit = t.once(fitted_model(object), "fit")
    errors = code("np.sqrt(np.diag(_0.vcov()))", fit)
    if object.kind.cls is Class.ORDINAL:  # its covariance has the thresholds too
        errors = code("_0[: len(_1.coefficients)]", errors, fit)
    limits = wald_limits(t, code("_0.coefficients", fit), errors, level)
    return t.r("[", limits, parm, None, drop=literal(False)) if parm else limits


def wald_limits(t: Context, estimates: Code, errors: Code, level: Value | None) -> Value:
    """Tabulate the normal intervals about a Series."""
    level = t.once(single(level or literal(0.95)), "level")
    ends = Value(code("np.array([1 - _0, 1 + _0]) / 2", level), vector("real", 2))
    tails = t.named(ends, "tails")
    reach = code("np.outer(_0, rstats.qnorm(_1))", errors, tails)
    titles = code("[f'{100 * tail:.3g} %' for tail in _0]", tails)
    node = code("pd.DataFrame(_1, _0.index, _2).add(_0, axis=0)", estimates, reach, titles)
    return Value(node, LABELLED.but(width=2))
