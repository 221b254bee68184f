"""Analyses of variance, and their summaries."""

from typing import Any

from ...._models.terms import has_error_term, read_terms, split_error
from ...._rlang.deparser import deparse
from ...._rlang.parser import parse_expression
from ...._rlang.syntax import is_call
from ....rstats._fits.tukey import COLUMNS
from ...model.context import Context
from ...model.kinds import UNKNOWN, Kind, Untranslatable, result, scalar
from ...model.python import call, code, method
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import Value, as_option, effect, expected, literal
from ..graphics.settings import label_of
from .fits import AOV, AOV_SUMMARY, summary_of
from .models import BY_TERM, LABELLED, argument_of, fit_of, given_contrasts, missing_rule

MANOVA, STRATA, TUKEY = "manova", "summary of strata", "TukeyHSD"


@translates("aov", "manova")
def _aov(
    t: Context,
    formula: Value,
    data: Value | None = None,
    *,
    contrasts: Lazy | None = None,
    subset: Lazy | None = None,
    weights: Lazy | None = None,
    na_action: Lazy | None = None,
) -> Value:
    is_fit = formula.kind.cls is Class.LM and t.invocation.entry.name == "aov"
    if is_fit and formula.kind.fitting and not (data or subset or weights):
        return _of_fit(t, formula)
    tree, name = formula.kind.tree, t.invocation.entry.name
    if name == "aov" and tree and is_call(tree.operands[0], "cbind"):
        raise Untranslatable("aov() with several responses")
    cases = {"subset": subset, "weights": weights}
    options: dict[str, Any] = {
        "na_action": missing_rule(na_action),
        "contrasts": given_contrasts(t, contrasts),
    }
    fit = fit_of(t, name, Class.LM, formula, data, cases, **options)
    if name == "aov" and tree and "Error" in survey([tree]).called:
        return fit.but(kind=result(Class.STRATA).but(fitting=fit.kind.fitting))
    return fit.but(kind=fit.kind.but(maker=MANOVA if name == "manova" else AOV))


@translates(method_for_class("summary", Class.STRATA))
def _summary_of_strata(t: Context, object: Value) -> Value:
    return Value(method(object, "summary"), Kind("record", item=AOV_SUMMARY, maker=STRATA))


@translates(method_for_class("summary", Class.MULTIVARIATE))
def _summary_of_responses(
    t: Context, object: Value, test: Value | None = None, intercept: Value | None = None
) -> Value:
    if object.kind.maker == MANOVA:
        node = method(object, "summary", test=test, intercept=intercept)
        return Value(node, result(stats=LABELLED.but(missing=True, width=6)))
    if test or intercept:
        raise expected("the result of manova()", object)
    return Value(method(object, "summary"), result())


@translates("model.tables")
def _model_tables(
    t: Context,
    x: Value,
    type: Value | None = None,
    se: Value | None = None,
    cterms: Value | None = None,
) -> Value:
    if x.kind.cls is not Class.STRATA and x.kind.maker != AOV:
        raise expected("the result of aov()", x)
    if x.kind.cls is Class.STRATA and se:
        raise Untranslatable("model.tables() with the errors of several strata")
    tables = Kind("record", fields=(("Grand mean", scalar()), *_tables_of(x)), traits=Trait.PARTIAL)
    leading = [type] if type else []
    node = method(x, "model_tables", *leading, se=se, cterms=cterms and as_option(cterms))
    return Value(node, result(tables=tables, n=UNKNOWN, se=Kind("record", item=scalar())))


def _tables_of(fit: Value) -> list[tuple[str, Kind]]:
    """Describe the table of each term of one or two factors, if the formula is known."""
    fitting = fit.kind.fitting
    if not (fitting and fitting.formula and fitting.knows_its_terms):
        return []
    text = deparse(fitting.formula)
    terms = read_terms(split_error(text)[0] if has_error_term(text) else text, None)
    kinds = {1: BY_TERM.but(missing=False), 2: LABELLED}
    pairs = zip(terms.labels, map(len, terms.terms), strict=True)
    return [(label, kinds[order]) for label, order in pairs if order in kinds]


def _of_fit(t: Context, fit: Value) -> Value:
    """R takes the cases that the model was fitted to."""
    return Value(call("rstats.aov", fit), fit.kind.but(maker=AOV))


@translates("summary.lm")
def _summary_lm(t: Context, object: Value) -> Value:
    plain = summary_of(object.but(kind=object.kind.but(maker="")))
    if object.kind.cls is not Class.LM or plain is None:
        raise expected("a linear model", object)
    is_aov = object.kind.maker == AOV
    return plain.but(code=call("rstats.LinearFit.summary", object)) if is_aov else plain


@translates(method_for_class("summary", Class.LM), ignores="digits")
def _summary_of_lm(t: Context, object: Value, *, split: Value | None = None) -> Value:
    found = summary_of(object)
    if found is None or (split and (object.kind.maker != AOV or len(split.kind.fields) != 1)):
        raise Untranslatable("summary() with a split of other than one factor of aov()")
    return found.but(code=method(object, "summary", split=split))


@translates("summary.aov")
def _summary_aov(t: Context, object: Value, *, split: Value | None = None) -> Value:
    if split is not None:
        return _summary_of_lm(t, object if object.kind.maker else _of_fit(t, object), split=split)
    if object.kind.maker == MANOVA:
        tables = Kind("record", item=AOV_SUMMARY.item)
        return Value(method(object, "summary_aov"), tables)
    if object.kind.cls is not Class.LM:
        raise expected("a linear model", object)
    return t.r("base::summary", object if object.kind.maker == AOV else _of_fit(t, object))


@translates("TukeyHSD")
def _tukey_hsd(
    t: Context,
    x: Value,
    which: Value | None = None,
    ordered: Value | None = None,
    conf_level: Value | None = None,
) -> Value:
    if x.kind.cls is not Class.LM or x.kind.maker != AOV:
        raise expected("the result of aov()", x)
    if which and which.kind.element != "text":
        raise Untranslatable("TukeyHSD() of terms that are not given by name")
    if argument_of(x, "weights"):
        raise Untranslatable("TukeyHSD() of a weighted fit")
    node = method(
        x, "TukeyHSD", *[as_option(which)] if which else [], ordered=ordered, conf_level=conf_level
    )
    return Value(
        node, Kind("record", item=LABELLED.but(missing=True, width=4, names=COLUMNS), maker=TUKEY)
    )


@translates("plot of comparisons", ignores="las col cex.axis")
def _plot_comparisons(t: Context, x: Value) -> Value:
    axes = None
    if panels := t.session.panels:
        axes = code("list(itertools.islice(_0, len(_1)))", panels, x := t.once(x, "comparisons"))
    return effect(method(x, "plot", ax=axes))


@translates("interaction.plot", ignores="fixed legend trace.label")
def _interaction_plot(
    t: Context, x_factor: Lazy, trace_factor: Lazy, response: Lazy, *options: Unevaluated
) -> Value:
    """Draw a line of means for each level of the second factor."""
    if any(label in (None, "fun") for label, _ in options):
        raise Untranslatable("interaction.plot() of another summary than the mean")
    groups = t.r("list", x_factor, trace_factor)
    means = t.named(t.r("tapply", response, groups, parse_expression("base::mean")), "means")
    looks = {"type": literal("l"), "xlab": literal(label_of(x_factor) or "")}
    looks["ylab"] = literal(f"mean of {label_of(response)}")
    t.r("matplot", means, **(looks | {label: node for label, node in options if label}))
    t.emit(code("plt.xticks(np.arange(len(_0)) + 1, _0.index)", means))
    return effect(code("plt.legend(_0.columns, title=_1)", means, label_of(trace_factor)))
