"""What a fitted model gives for each case."""

from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import Code, code, lift, method
from ...model.table import translates
from ...model.traits import Class, Trait
from ...model.values import Value, count, expected, literal, single
from ..base.fields import NAMED_BY_CASE, field_of
from ..base.subscripts import part_of
from .fits import fitted_model
from .models import BY_CASE, LABELLED, REAL_COLUMN, argument_of, named_by_case

_REGRESSIONS = (Class.LM, Class.GLM)


def _regression(fit: Value) -> Value:
    if fit.kind.cls not in _REGRESSIONS:
        raise expected("the result of lm() or glm()", fit)
    return fit


def _shared(t: Context, fit: Value) -> Value:
    return t.once(fit, "fit") if t.keeps_names else fit


def _measure(t: Context, fit: Value, node: Code) -> Value:
    """A measure is looked at to find out which cases stand out, so those need their names."""
    is_ranked = bool({"sort", "which", "which.max"} & t.scope.survey.called) and t.scope.is_top
    return named_by_case(t, fit, Value(node, BY_CASE), is_ranked and not t.scope.loops)


@translates(NAMED_BY_CASE)
def _named_field(t: Context, fit: Value, values: Value) -> Value:
    """Unlike the functions, a field has no gaps for the cases that were excluded."""
    has_gaps = argument_of(fit, "na.action")
    return values if has_gaps else named_by_case(t, fit, values)


@translates("fitted", "fitted.values")
def _fitted(t: Context, object: Value) -> Value:
    if object.kind.cls in (Class.MULTIVARIATE, Class.ORDINAL) or object.kind.shape == "record":
        return part_of(t, object, "fitted.values", exact=True)
    fit = _shared(t, fitted_model(object))
    return named_by_case(t, fit, Value(method(fit, "fitted"), BY_CASE))


@translates("resid", "residuals")
def _residuals(t: Context, object: Value, type: Value | None = None) -> Value:
    if (object.kind.cls is Class.MULTIVARIATE or object.kind.shape == "record") and type is None:
        return part_of(t, object, "residuals", exact=True)
    if object.kind.cls is Class.ORDINAL:
        raise expected("a model with residuals", object)
    fit = _shared(t, fitted_model(object))
    node = method(fit, "resid", type=type)
    if type and type.kind.known == "partial":
        return Value(node, LABELLED)
    return named_by_case(t, fit, Value(node, BY_CASE))


@translates("hatvalues", "rstudent", "cooks.distance", "dffits")
def _by_case(t: Context, model: Value) -> Value:
    name = t.invocation.entry.name
    is_robust = model.kind.cls is Class.RLM and name == "hatvalues"
    fit = _shared(t, model if is_robust else _regression(model))
    return _measure(t, fit, method(fit, name.replace(".", "_")))


@translates("rstandard")
def _rstandard(
    t: Context, model: Value, *, sd: Value | None = None, type: Value | None = None
) -> Value:
    fit = _shared(t, _regression(model))
    if sd is not None:
        if model.kind.cls is not Class.LM or type is not None:
            raise Untranslatable("rstandard() with sd, of another model than lm's")
        fit = t.once(fit, "fit")
        return _measure(
            t, fit, code("_0.rstandard() * _1 / _2", fit, t.r("sigma", fit), single(sd))
        )
    if model.kind.cls is not Class.LM:
        return _measure(t, fit, method(fit, "rstandard", type=type))
    if "predictive".startswith(constant(t, type, "sd.1")):
        fit = t.once(fit, "fit")
        return _measure(t, fit, code("_0.resid('pearson') / (1 - _0.hatvalues())", fit))
    return _measure(t, fit, method(fit, "rstandard"))


@translates("MASS::studres", "MASS::stdres")
def _studentized(t: Context, object: Value) -> Value:
    if object.kind.cls is not Class.LM:
        raise expected("a linear model", object)
    return t.r("rstudent" if t.invocation.entry.name == "studres" else "rstandard", object)


@translates("dfbeta", "dfbetas")
def _shifts(t: Context, model: Value) -> Value:
    return Value(method(_regression(model), t.invocation.entry.name), LABELLED.but(fewest=2))


@translates("lm.influence", "influence")
def _influence(t: Context, model: Value) -> Value:
    return Value(
        lift({"hat": method(fitted_model(model), "hatvalues")}),
        Kind("record", fields=(("hat", BY_CASE),), traits=Trait.PARTIAL),
    )


@translates("simulate", draws=True)
def _simulate(t: Context, object: Value, nsim: Value | None = None) -> Value:
    fitting = _regression(object).kind.fitting
    if object.kind.cls is Class.GLM and not (fitting and fitting.is_drawn):
        raise Untranslatable("simulate() of this family or response")
    times = count(nsim or literal(1))
    kind = Kind("frame", fewest=2, item=REAL_COLUMN.but(missing=False))
    if times.kind.whole == 1:
        kind = kind.but(item=None).with_field("sim_1", kind.item)
    return Value(t.drawing(method(object, "simulate", *[times] * bool(nsim))), kind)


@translates("weights")
def _weights(t: Context, object: Value, type: Value | None = None) -> Value:
    if _regression(object).kind.fitting is None or argument_of(object, "na.action"):
        raise Untranslatable("weights() of a fit that may have gaps for the cases that it excluded")
    if object.kind.cls is Class.GLM:
        is_working = "working".startswith(constant(t, type, "prior"))
        return field_of(t, object, "weights" if is_working else "prior.weights")
    return field_of(t, object, "weights")
