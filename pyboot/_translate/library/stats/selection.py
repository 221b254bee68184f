"""Comparing and choosing the terms of a model."""

from ...model.context import Context, constant
from ...model.kinds import Untranslatable, vector
from ...model.python import Code, method
from ...model.survey import survey
from ...model.table import translates
from ...model.traits import Class
from ...model.values import Value, as_option, count, expected, spelled_out
from .fits import anova_kind
from .formulas import check_readable
from .models import BY_TERM, FIELDS, SEARCHED


def _selectable(fit: Value) -> Value:
    if fit.kind.cls not in (Class.LM, Class.GLM):
        raise expected("the result of lm() or glm()", fit)
    return fit


def _searchable(fit: Value) -> Value:
    return fit if fit.kind.cls in (Class.COX, Class.ORDINAL) else _selectable(fit)


def _scope(t: Context, scope: Value) -> Value | Code:
    """Read a formula, a fit that stands for its own, or the labels of terms."""
    if scope.kind.shape == "formula":
        check_readable(t, scope)
    elif scope.kind.cls in FIELDS:
        if scope.kind.fitting and not scope.kind.fitting.knows_its_terms:
            raise Untranslatable("a scope with a term of the script's own")
    elif scope.kind.element != "text":
        raise expected("a formula", scope)
    return as_option(scope)


@translates("drop1", "add1")
def _single_terms(
    t: Context,
    object: Value,
    scope: Value | None = None,
    *,
    test: Value | None = None,
    k: Value | None = None,
) -> Value:
    name, fit = t.invocation.entry.name, _selectable(object)
    test = spelled_out(test, ("none", "Rao", "LRT", "Chisq", "F"))
    if (chosen := constant(t, test, "none")) == "Rao":
        raise Untranslatable(f"{name}() with Rao's test")
    names: tuple[str, ...] = ()
    if fit.kind.cls is Class.LM:
        tests = {"none": (), "F": ("F value", "Pr(>F)")}.get(chosen, ("Pr(>Chi)",))
        names = ("Df", "Sum of Sq", "RSS", "AIC", *tests)
    terms = [_scope(t, scope)] if scope else []
    return Value(method(fit, name, *terms, test=test, k=k), anova_kind(names))


@translates("extractAIC")
def _extract_aic(t: Context, fit: Value, *, k: Value | None = None) -> Value:
    return Value(method(_searchable(fit), "extractAIC", k=k), vector("real", 2))


@translates("step", "MASS::stepAIC")
def _step(
    t: Context,
    object: Value,
    scope: Value | None = None,
    *,
    direction: Value | None = None,
    trace: Value | None = None,
    steps: Value | None = None,
    k: Value | None = None,
) -> Value:
    name, fitting = t.invocation.entry.name, _searchable(object).kind.fitting
    if fitting and not fitting.knows_its_terms:
        raise Untranslatable(f"{name}() of a model with a term of the script's own")
    tree = fitting and fitting.formula
    if tree and {"strata", "cluster"} & survey([tree]).called:
        raise Untranslatable(f"{name}() of a model with strata or clusters")
    if trace and trace.kind.element != "logical" and trace.kind.most > 1:
        raise Untranslatable(f"{name}() with a trace above 1")
    ranges = [_range(t, scope)] if scope else []
    options = {"direction": direction, "trace": trace, "steps": steps and count(steps), "k": k}
    kind = object.kind.with_field("coefficients", BY_TERM).but(
        fitting=fitting and fitting._replace(formula=None), extras=frozenset([SEARCHED])
    )
    return Value(method(object, name, *ranges, **options), kind)


def _range(t: Context, scope: Value) -> Value | Code:
    if scope.kind.shape != "record":
        return _scope(t, scope)
    if not dict(scope.kind.fields).keys() <= {"lower", "upper"}:
        raise Untranslatable("a scope with other parts than lower and upper")
    for _, kind in scope.kind.fields:
        _scope(t, scope.but(kind=kind))
    return scope
