"""ARIMA models and exponential smoothing."""

from ...._rlang.deparser import deparse
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, result, scalar, vector
from ...model.python import Code, call, code, lift, method, text
from ...model.table import Lazy, given, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    array,
    as_option,
    bare,
    count,
    literal,
    numeric,
    single,
    spelled_out,
)
from ..base.fields import field_of
from ..broom import TERM, one_row, tibble_of
from ..passing import labelled_as_known
from .models import BY_TERM, COUNT, LABELLED
from .times import IN_STEP, SERIES, timed

# In these _0 is the fit.
_FIGURES = {
    "logLik": "_0.loglik",
    "AIC": "_0.aic",
    "BIC": "_0.aic + (np.log(_0.nobs) - 2) * (len(_0.coef) + 1)",
    "nobs": "_0.nobs",
}
_FIELDS = {"coef": "coef", "coefficients": "coef", "vcov": "var.coef"}
_FIELDS |= {"resid": "residuals", "residuals": "residuals"}
_PARTS = "coef", "coefficients", "fitted", "resid", "residuals"


@translates("arima")
def _arima(
    t: Context,
    x: Value,
    order: Value | None = None,
    seasonal: Value | None = None,
    xreg: Lazy | None = None,
    include_mean: Value | None = None,
    *,
    method_: Value | None = None,
) -> Value:
    if not x.kind.is_flat:
        raise Untranslatable("arima() of several series")
    if constant(t, method_, "ML") not in ("ML", "CSS-ML"):
        raise Untranslatable("arima() by conditional least squares alone")
    if seasonal and not x.kind.is_timed and not seasonal.kind.field("period"):
        raise Untranslatable("a seasonal model of a series whose frequency is not known")
    if _may_wander(order, seasonal):
        t.caveat(
            "with so many terms, rounding moves the end of R's search for a differenced model, "
            "at times in the second digit",
            "pass",
        )
    orders = {name: as_option(v) for name, v in given(order=order, seasonal=seasonal).items()}
    series = x if x.kind.is_timed else array(numeric(x))
    options = {
        "xreg": xreg and _regressors(t, xreg),
        "include_mean": include_mean,
        "method": method_,
    }
    kind = result(
        Class.ARIMA,
        **{"coef": BY_TERM.but(fewest=0), "var.coef": LABELLED, "nobs": COUNT},
        **dict.fromkeys(("sigma2", "loglik", "aic"), scalar()),
        residuals=SERIES.but(
            missing=x.kind.missing, traits=SERIES.traits if x.kind.is_timed else Trait.SERIES
        ),
    )
    return Value(call("rstats.arima", series, **orders, **options), kind)


def _known_orders(value: Value | None) -> tuple[float, ...]:
    known = (value.kind.field("order") or value.kind).known_numbers if value else ()
    return known if len(known) == 3 else (0, 0, 0)


def _may_wander(order: Value | None, seasonal: Value | None) -> bool:
    """Differencing costs R's likelihood five digits, which matters where terms nearly cancel."""
    (p, d, q), (P, D, Q) = map(_known_orders, (order, seasonal))
    return bool(d + D and p + P and q + Q) and p + q + P + Q + D >= 4


def _regressors(t: Context, node: Lazy) -> Code:
    """R names a single one by its code."""
    value = t.value(node)
    if value.kind.is_flat:
        name = (node.source or text(node)) if isinstance(node, Value) else deparse(node)
        return lift({name: array(numeric(value))})
    value = labelled_as_known(value)
    if value.kind.shape not in ("table", "frame"):
        raise Untranslatable("arima() with regressors that have no names")
    return value.code


@translates(method_for_class("predict", Class.ARIMA))
def _predict(
    t: Context,
    object: Value,
    n_ahead: Value | None = None,
    newxreg: Value | None = None,
    se_fit: Value | None = None,
) -> Value:
    options = {"n_ahead": n_ahead and count(n_ahead), "newxreg": newxreg and bare(newxreg)}
    series = IN_STEP.but(traits=dict(object.kind.fields)["residuals"].traits)
    kind = Kind("record", size=2, fields=(("pred", series), ("se", series)))
    found = Value(method(object, "predict", **options), kind)
    return found if constant(t, se_fit, True) else t.r("[[", found, literal("pred"))


@translates(*(method_for_class(name, Class.ARIMA) for name in _FIELDS))
def _field(t: Context, object: Value) -> Value:
    return field_of(t, object, _FIELDS[t.invocation.entry.generic])


@translates(*(method_for_class(name, Class.ARIMA) for name in _FIGURES))
def _figure(t: Context, object: Value, *others: Value) -> Value:
    name, fits = t.invocation.entry.generic, [object, *others]
    if not others:
        return Value(code(_FIGURES[name], t.once(object, "fit")), scalar("number"))
    if not name.endswith("IC") or not all(f.source and f.kind.cls is Class.ARIMA for f in fits):
        raise Untranslatable(f"{name}() of several fits that are not all variables from arima()")
    columns = {"df": [code("len(_0.coef) + 1", fit) for fit in fits]}
    columns[name] = [code(_FIGURES[name], fit) for fit in fits]
    fields = tuple((column, Kind("column", "number")) for column in columns)
    kind = Kind("frame", size=len(fits), fewest=len(fits), fields=fields)
    return Value(call("pd.DataFrame", columns, [fit.source for fit in fits]), kind)


@translates(method_for_class("confint", Class.ARIMA))
def _confint(t: Context, object: Value, *, level: Value | None = None) -> Value:
    fit, level = t.once(object, "fit"), t.once(single(level or literal(0.95)), "level")
    tails = t.named(Value(code("np.array([1 - _0, 1 + _0]) / 2", level), vector()), "tails")
    limits = "_0.coef + rstats.qnorm(tail) * np.sqrt(np.diag(_0.var_coef))"
    node = code(f"pd.DataFrame({{f'{{100 * tail:.3g}} %': {limits} for tail in _1}})", fit, tails)
    return Value(node, LABELLED.but(width=2))


@translates(method_for_class("tidy", Class.ARIMA))
def _tidy(t: Context, x: Value) -> Value:
    fit = t.once(x, "fit")
    parts = {
        "estimate": code("_0.coef", fit),
        "std.error": code("np.sqrt(np.diag(_0.var_coef))", fit),
    }
    node = code("pd.DataFrame(_0).reset_index(names='term')", parts)
    return tibble_of(node, TERM, *((name, Kind("column", "real", True)) for name in parts))


@translates(method_for_class("glance", Class.ARIMA))
def _glance(t: Context, x: Value) -> Value:
    return one_row({"sigma": "np.sqrt(_0.sigma2)"} | _FIGURES, t.once(x, "fit"))


@translates("HoltWinters")
def _holt_winters(
    t: Context,
    x: Value,
    alpha: Value | None = None,
    beta: Value | None = None,
    gamma: Value | None = None,
    seasonal: Value | None = None,
) -> Value:
    def is_off(rate: Value | None) -> bool:
        return bool(rate and rate.kind.element == "logical" and not constant(t, rate))

    if not x.kind.is_flat:
        raise Untranslatable("HoltWinters() of several series")
    series = array(numeric(x)) if is_off(gamma) and not x.kind.is_timed else timed(x)
    way = constant(t, spelled_out(seasonal, ("additive", "multiplicative")), "additive")
    rates = {k: single(v) for k, v in given(alpha=alpha, beta=beta, gamma=gamma).items()}
    names = "xhat", "level", *["trend"] * (not is_off(beta)), *["season"] * (not is_off(gamma))
    times = Trait.TIMED if x.kind.is_timed else Trait.NONE
    kind = result(
        Class.HOLT_WINTERS,
        **dict.fromkeys(("alpha", "beta", "gamma", "SSE"), scalar()),
        coefficients=BY_TERM,
        fitted=LABELLED.but(width=len(names), names=names, traits=times),
        **dict.fromkeys(("x", "residuals"), SERIES.but(traits=Trait.SERIES | times)),
        seasonal=scalar("text"),
    )
    node = call("rstats.HoltWinters", series, **rates, seasonal=seasonal and way)
    return Value(node, kind.but(maker=way))


@translates(*(method_for_class(name, Class.HOLT_WINTERS) for name in _PARTS))
def _part(t: Context, object: Value) -> Value:
    return field_of(t, object, t.invocation.entry.generic)


@translates(method_for_class("predict", Class.HOLT_WINTERS))
def _extrapolate(
    t: Context,
    object: Value,
    n_ahead: Value | None = None,
    prediction_interval: Value | None = None,
    level: Value | None = None,
) -> Value:
    parts, steps = dict(object.kind.fields), n_ahead and count(n_ahead)
    if not constant(t, prediction_interval, False):
        return Value(method(object, "predict", n_ahead=steps), parts["residuals"])
    if object.kind.maker != "additive":
        raise Untranslatable("the limits of forecasts with multiplicative seasons")
    node = method(object, "predict", n_ahead=steps, prediction_interval=True, level=level)
    return Value(node, parts["fitted"].but(width=3, names=("fit", "upr", "lwr")))
