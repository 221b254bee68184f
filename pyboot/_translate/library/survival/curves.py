"""Survival curves, and the tests that compare them."""

import ast
import dataclasses

from ...._rlang.syntax import Call, Constant, Node, walk
from ....rstats._survival_summary import SCALES
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, matrix, result, scalar, vector
from ...model.python import call, code, lift, method
from ...model.survey import function_name, survey
from ...model.table import Lazy, method_for_class, translates, word
from ...model.traits import Class
from ...model.values import (
    Value,
    as_option,
    effect,
    expected,
    flat,
    literal,
    numeric,
    single,
    spelled_out,
)
from ..base.fields import field_of
from ..stats.fits import new_cases
from ..stats.formulas import model_arguments
from ..stats.models import argument_of, as_data, per_case_arguments
from .responses import has_competing_events, survival_formula

# The makers of curves: whether they have strata.
SINGLE, STRATIFIED = "one curve", "curves"
_COUNTS = dict.fromkeys(("n.risk", "n.event", "n.censor"), vector("integer", fewest=1, least=0))
_STATES = result(Class.STATES, time=vector(), states=vector("text", fewest=2), pstate=matrix())


def _curves(has_strata: bool, columns: int | None = 1) -> Kind:
    estimate = vector(fewest=1) if columns == 1 else matrix(None, columns)
    return result(
        Class.CURVE,
        time=vector(fewest=1),
        **_COUNTS,
        **dict.fromkeys(("surv", "cumhaz"), estimate),
        **dict.fromkeys(("std.err", "lower", "upper"), estimate.but(missing=True)),
        n=vector("integer", None if has_strata else 1, fewest=1, least=1),
    ).but(maker=STRATIFIED if has_strata else SINGLE)


def has_columns(curves: Kind) -> bool:
    """Tell whether each of several new cases has a column."""
    return dict(curves.fields)["surv"].is_grid


def _are_several(curves: Kind) -> bool:
    return curves.maker == STRATIFIED or has_columns(curves)


@translates("survfit")
def _survfit(
    t: Context,
    formula: Value,
    data: Value | None = None,
    *,
    newdata: Value | None = None,
    subset: Lazy | None = None,
    conf_int: Value | None = None,
    conf_type: Value | None = None,
    type: Value | None = None,
) -> Value:
    conf_type, is_model = spelled_out(conf_type, SCALES), formula.kind.cls is Class.COX
    if constant(t, conf_type, SCALES[0]) not in SCALES or (
        conf_int and conf_int.kind.element == "logical"
    ):
        raise Untranslatable("survfit() without confidence limits, or with others than R's usual")
    if type and (is_model or not "kaplan-meier".startswith(constant(t, type, ""))):
        raise Untranslatable("survfit() of that type")
    if is_model and not subset:
        kind, cases = _of_model(t, formula, newdata or data)
        node = call(
            "rstats.survfit", formula, newdata=cases, conf_int=conf_int, conf_type=conf_type
        )
        return Value(node, kind)
    data = as_data(data)
    formula = survival_formula(t, formula, data)
    groups, competes = _groups_of(t, formula), has_competing_events(t, formula, data)
    data = t.once(data, "frame") if data and subset else data
    written, table = model_arguments(t, formula, data)
    chosen = per_case_arguments(t, data, subset=subset)
    node = call(
        "rstats.survfit", written, data=table, **chosen, conf_int=conf_int, conf_type=conf_type
    )
    kind = _curves(not isinstance(groups, Constant))
    return Value(node, _STATES.but(maker=kind.maker) if competes else kind)


def _strata_of(fit: Value) -> set[str]:
    """Return the variables that stratify a Cox model. Refuse one that has no curves here."""
    formula = fit.kind.fitting.formula if fit.kind.fitting else None
    if formula is None:
        raise Untranslatable("the curves of a Cox model whose formula is not known")
    if argument_of(fit, "weights") or len(getattr(formula.operands[0], "operands", ())) > 2:
        raise Untranslatable("the curves of a Cox model with weights, or with start and stop times")
    calls = [n for n in walk(formula) if isinstance(n, Call) and function_name(n) == "strata"]
    return {*survey(part for node in calls for part in node.operands).mentions}


def _of_model(t: Context, fit: Value, newdata: Value | None) -> tuple[Kind, Value | None]:
    strata, cases = _strata_of(fit), new_cases(t, fit, newdata)
    if cases is None:
        return _curves(bool(strata)), None
    if strata and cases.kind.item:
        raise Untranslatable("survfit() with strata, for new cases whose columns are not known")
    if cases.kind.size is None and cases.kind.fewest < 2:
        cases = t.once(cases, "cases")
        t.emit(ast.Assert(code("len(_0) > 1", cases), lift("R gives one case a vector")))
    if strata and all(map(cases.kind.field, strata)):
        return _curves(cases.kind.size != 1), cases
    return _curves(bool(strata), cases.kind.size), cases


def _groups_of(t: Context, formula: Value) -> Node:
    """Return the right side of a formula for curves."""
    groups = formula.kind.tree.operands[-1] if formula.kind.tree else None
    if groups is None or survey([groups]).called & {"*", ":", "offset", "cluster"}:
        name = t.invocation.entry.name
        raise Untranslatable(f"{name}() of other things than Surv(time, status) and factors")
    return groups


@translates("basehaz")
def _baseline_hazard(t: Context, fit: Value, *, centered: Value | None = None) -> Value:
    if fit.kind.cls is not Class.COX:
        raise expected("a Cox model", fit)
    fit = t.once(fit, "fit")
    steps = t.named(t.r("summary", t.r("survfit", fit), censored=literal(True)), "baseline")
    shift = "" if constant(t, centered, True) else " * np.exp(-(_1.means * _1.coefficients).sum())"
    columns = {"hazard": code(f"_0.cumhaz{shift}", steps, fit), "time": code("_0.time", steps)}
    fields = dict.fromkeys(columns, Kind("column", "real"))
    if steps.kind.field("strata"):
        columns["strata"], fields["strata"] = code("_0.strata", steps), Kind("column", "factor")
    return Value(call("pd.DataFrame", columns), Kind("frame", fewest=1, fields=(*fields.items(),)))


@translates("survdiff")
def _survdiff(
    t: Context,
    formula: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
    *,
    rho: Value | None = None,
) -> Value:
    data = as_data(data)
    formula = survival_formula(t, formula, data)
    called = survey([_groups_of(t, formula)]).called
    data = t.once(data, "frame") if data and subset else data
    written, table = model_arguments(t, formula, data)
    cases = per_case_arguments(t, data, subset=subset)
    events = matrix(fewest=2) if "strata" in called else vector(fewest=2)
    kind = result(
        Class.LOG_RANK,
        n=Kind("named", "integer", fewest=2, least=1),
        obs=events,
        exp=events,
        var=matrix(fewest=2),
        chisq=scalar(),
        pvalue=scalar(least=0, most=1),
    )
    kind = dataclasses.replace(kind, formula=formula.kind.formula)
    return Value(call("rstats.survdiff", written, data=table, **cases, rho=rho), kind)


def _times(times: Value | None) -> Value | None:
    if times and sorted({*times.kind.known_numbers}) != list(times.kind.known_numbers):
        raise Untranslatable("summary() of curves at times that are not in rising order")
    return times and as_option(flat(numeric(times)))


def _end_of_mean(t: Context, rmean: Value | None) -> Value | None:
    if rmean is None or rmean.kind.element != "text":
        return rmean and single(numeric(rmean))
    if constant(t, rmean) != "common":
        raise Untranslatable("a restricted mean that does not end at one time for all the curves")
    return None


@translates(method_for_class("summary", Class.CURVE), ignores="digits")
def _summary(
    t: Context,
    object: Value,
    times: Value | None = None,
    censored: Value | None = None,
    scale: Value | None = None,
    extend: Value | None = None,
    rmean: Value | None = None,
) -> Value:
    options = {"censored": censored, "scale": scale, "extend": extend}
    node = method(object, "summary", times=_times(times), **options, rmean=_end_of_mean(t, rmean))
    rows = {name: kind.but(fewest=0) for name, kind in object.kind.fields if name != "n"}
    rows |= {"strata": vector("factor")} if object.kind.maker == STRATIFIED else {}
    if _are_several(object.kind):
        table = Kind("table", "real", True, fewest=2, width=9)
    else:
        table = Kind("named", "real", True, size=9, fewest=9)
    return Value(node, result(Class.SUMMARY, **rows, table=table))


@translates(method_for_class("print", Class.CURVE), ignores="digits")
def _print(
    t: Context,
    x: Value,
    scale: Value | None = None,
    *,
    print_rmean: Value | None = None,
    rmean: Value | None = None,
) -> Value:
    end = _end_of_mean(t, rmean)
    if end is None and (rmean or constant(t, print_rmean, False)):
        x = t.once(x, "curves")
        end = Value(code("_0.time.max()", x), scalar())
    return effect(method(x, "print", scale=scale, rmean=end) if scale or end else call("print", x))


@translates(method_for_class("quantile", Class.CURVE))
def _quantile(
    t: Context, x: Value, probs: Value | None = None, conf_int: Value | None = None
) -> Value:
    if probs and 0 in probs.kind.known_numbers:
        raise Untranslatable("the quantile of a survival curve at 0")
    count, has_limits = probs.kind.size if probs else 3, constant(t, conf_int, True)
    kind = Kind("named", "real", True, size=count, fewest=count or 1)
    kind = Kind("table", "real", True, fewest=2, width=count) if _are_several(x.kind) else kind
    shares = [as_option(flat(numeric(probs)))] if probs else []
    parts = tuple((name, kind) for name in ("quantile", "lower", "upper"))
    node = method(x, "quantile", *shares, conf_int=None if has_limits else False)
    return Value(node, Kind("record", size=3, fields=parts) if has_limits else kind)


@translates(method_for_class("median", Class.CURVE))
def _median(t: Context, x: Value) -> Value:
    return _quantile(t, x, literal(0.5), literal(False))


@translates(method_for_class("$", Class.CURVE))
def _field(t: Context, x: Value, name: Lazy) -> Value:
    """R names the strata by their variables too, as a summary does."""
    if word(name) != "strata" or x.kind.maker != STRATIFIED:
        return field_of(t, x, word(name))
    node = code("_0.summary(censored=True).strata.value_counts().rename(index=str)", x)
    return Value(node, Kind("named", "integer", fewest=2, least=1))


@translates(method_for_class("summary", Class.STATES), ignores="digits")
def _summary_of_states(
    t: Context, object: Value, times: Value | None = None, *, extend: Value | None = None
) -> Value:
    fields = dict(_STATES.fields)
    fields |= {"strata": vector("factor")} if object.kind.maker == STRATIFIED else {}
    return Value(method(object, "summary", times=_times(times), extend=extend), result(**fields))


@translates(method_for_class("print", Class.STATES))
def _print_states(t: Context, x: Value) -> Value:
    raise Untranslatable(f"{x.kind.describe()} is printed, with the errors of its means")
