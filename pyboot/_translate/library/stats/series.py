"""Time series."""

import ast
from typing import Any

from ...model.context import Context, constant, kind_of
from ...model.kinds import Fitting, Kind, Untranslatable, partial_record, result, scalar, vector
from ...model.python import Code, call, code, draws_in, lift, method
from ...model.table import Lazy, Unevaluated, given, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    array,
    as_option,
    bare,
    count,
    flat,
    held,
    literal,
    numeric,
    spelled_out,
    stand_in,
)
from ..forwarding import argument
from ..graphics.plots import plot_correlations
from ..graphics.settings import label_of
from .models import argument_of
from .testing import OPENING, kind_of_test, named
from .times import IN_STEP, at_times_of, overlaps, timed


@translates("arima.sim", draws=True)
def _arima_sim(
    t: Context,
    model: Value,
    n: Value,
    rand_gen: Lazy | None = None,
    innov: Value | None = None,
    n_start: Value | None = None,
    start_innov: Value | None = None,
    *extra: Value,
) -> Value:
    values = given(innov=innov, n_start=n_start, start_innov=start_innov)
    options: dict[str, object] = {key: argument(t, value) for key, value in values.items()}
    if any(any(draws_in(value.code)) for value in values.values()):
        raise Untranslatable(
            "arima.sim() with innovations that are drawn in the call, after its own"
        )
    if rand_gen is not None:
        supplied = [stand_in(scalar("integer", least=0)), *map(held, extra)]
        options["rand_gen"], _, labelled = t.callback(rand_gen, supplied, hint="innovations")
        options |= labelled
    else:
        options |= {str(value.label): value for value in extra}
    order = model if model.kind.shape == "record" else code("{}")
    return Value(
        t.drawing(call("rstats.arima_sim", order, count(n), **options)),
        vector("real", fewest=2, traits=Trait.SERIES),
    )


def _one_series(t: Context, x: Value) -> Value:
    if not x.kind.is_flat:
        raise Untranslatable(f"{t.invocation.entry.name}() of several series")
    return x if x.kind.is_timed else array(numeric(x))


def _correlations(
    t: Context, series: Value, heights: Code, first: Any, title: Lazy | None
) -> Value:
    """With a title, they are plotted. Their lags are kept only for a script that reads some."""
    found = {"acf": Value(heights, vector(fewest=1, maker="acf"))}
    wants_lags = "lag" in t.scope.survey.members
    if title or wants_lags:
        found["acf"] = t.named(found["acf"], "correlations")
    if title:
        plot_correlations(t, found["acf"], series, title, first)
    if wants_lags and (series.kind.is_timed or not series.kind.has(Trait.SERIES)):
        lags = code("np.arange(len(_0))" + " + _1" * (first != 0), found["acf"], first)
        lags = code("_0 / rstats.frequency(_1)", lags, series) if series.kind.is_timed else lags
        found["lag"] = Value(lags, vector("number", fewest=1, maker="acf"))
    fields = tuple((name, part.kind) for name, part in found.items())
    return Value(
        lift(found),
        Kind("record", fields=fields, traits=Trait.PARTIAL, maker="acf"),
        visible=not title,
    )


@translates("part of correlations")
def _some_lags(t: Context, x: Value, *indices: Unevaluated) -> Value:
    """R holds them in an array, whose other two sides are for several series."""
    first, *others = (node for _, node in indices)
    is_first = (node is None or kind_of(t, node).constant == 1 for node in others)
    if not x.kind.is_flat or len(others) not in (0, 2) or not all(is_first):
        raise Untranslatable("correlations are chosen by their lags, or by their series")
    plain = x.but(kind=x.kind.but(maker=""))
    return t.r("[", plain, first) if first else plain


@translates("acf")
def _acf(
    t: Context,
    x: Lazy,
    lag_max: Value | None = None,
    type: Value | None = None,
    plot: Value | None = None,
    *,
    main: Lazy | None = None,
) -> Value:
    series, draws = _one_series(t, t.value(x)), constant(t, plot, True)
    series = t.once(series, "series") if draws or "lag" in t.scope.survey.members else series
    kind = constant(t, spelled_out(type, ("correlation", "covariance", "partial")), "correlation")
    node = call(
        "rstats.acf", series, *[count(v) for v in given(n=lag_max).values()], type=type and kind
    )
    title = (main or literal(f"Series {label_of(x) or 'x'}")) if draws else None
    return _correlations(t, series, node, int(kind == "partial"), title)


@translates("pacf")
def _pacf(
    t: Context,
    x: Lazy,
    lag_max: Value | None = None,
    plot: Value | None = None,
    *,
    main: Lazy | None = None,
) -> Value:
    return _acf(t, x, lag_max, literal("partial"), plot, main=main)


@translates("ccf")
def _ccf(
    t: Context,
    x: Value,
    y: Value,
    lag_max: Value | None = None,
    *,
    plot: Value | None = None,
    main: Lazy | None = None,
) -> Value:
    x, y = _one_series(t, x), _one_series(t, y)
    x, y = overlaps(t, x, y) if x.kind.is_timed and y.kind.is_timed else (x, y)
    x, y = t.once(x, "first"), t.once(y, "second")
    t.emit(ast.Assert(code("len(_0) == len(_1)", x, y), lift("R would cut the longer series")))
    usual = code("int(10 * np.log10(len(_0) / 2))", x)
    last = t.named(
        Value(
            code("min(_0, len(_1) - 1)", count(lag_max) if lag_max else usual, x), scalar("integer")
        ),
        "last",
    )
    products = code("np.correlate(_0 - _0.mean(), _1 - _1.mean(), 'full')", x, y)
    template = "_0[len(_1) - 1 - _3 : len(_1) + _3] / (len(_1) * np.std(_1) * np.std(_2))"
    title = (main or literal("")) if constant(t, plot, True) else None
    return _correlations(t, x, code(template, products, x, y, last), code("-_0", last), title)


@translates("Box.test")
def _box_test(
    t: Context,
    x: Value,
    lag: Value | None = None,
    type: Value | None = None,
    fitdf: Value | None = None,
) -> Value:
    options = {"lag": lag and count(lag), "type": spelled_out(type, ("Box-Pierce", "Ljung-Box"))}
    node = call("rstats.Box_test", _one_series(t, x), **options, fitdf=fitdf and count(fitdf))
    return Value(
        node, kind_of_test(f"{OPENING} method", statistic=named("X-squared"), parameter=named("df"))
    )


@translates("linear filter")
def _filter(
    t: Context,
    x: Value,
    filter: Value,
    method_: Value | None = None,
    sides: Value | None = None,
    circular: Value | None = None,
    init: Value | None = None,
) -> Value:
    if not x.kind.is_flat:
        raise Untranslatable("stats::filter() of other than one series")
    way = spelled_out(method_, ("convolution", "recursive"))
    options = {
        "method": way,
        "sides": sides,
        "circular": circular,
        "init": init and as_option(flat(init)),
    }
    has_gaps = x.kind.missing or not (circular or (way and way.kind.constant == "recursive"))
    kind = vector("real", x.kind.size, fewest=x.kind.fewest, missing=has_gaps)
    weights = as_option(bare(flat(numeric(filter))))
    return at_times_of(
        t, x, lambda x: Value(call("rstats.filter", _one_series(t, x), weights, **options), kind)
    )


@translates("decompose")
def _decompose(t: Context, x: Value, type: Value | None = None) -> Value:
    series = timed(_one_series(t, x))
    node = call("rstats.decompose", series, type=spelled_out(type, ("additive", "multiplicative")))
    whole, with_gaps = IN_STEP.but(missing=x.kind.missing), IN_STEP.but(missing=True)
    parts = {"x": whole, "seasonal": IN_STEP, "trend": with_gaps, "random": with_gaps}
    parts |= {"figure": vector(fewest=2), "type": scalar("text")}
    return Value(node, Kind("record", fields=tuple(parts.items()), order=("decomposed.ts",)))


@translates("stl")
def _stl(t: Context, x: Value, s_window: Value, *, t_window: Value | None = None) -> Value:
    span = (
        spelled_out(s_window, ("periodic",)) if s_window.kind.element == "text" else count(s_window)
    )
    node = call("rstats.stl", timed(_one_series(t, x)), span, t_window=t_window and count(t_window))
    names = "seasonal", "trend", "remainder"
    parts = Kind("table", "real", fewest=2, width=3, names=names, traits=Trait.TIMED)
    return Value(lift({"time.series": node}), partial_record(**{"time.series": parts}))


@translates("ar")
def _ar(
    t: Context,
    x: Value,
    aic: Value | None = None,
    order_max: Value | None = None,
    method_: Value | None = None,
    *,
    demean: Value | None = None,
) -> Value:
    if constant(t, method_, "yw") not in ("yule-walker", "yw", "ols"):
        raise Untranslatable("ar() by another method than Yule and Walker's, or least squares")
    options = given(aic=aic, order_max=order_max, method=method_, demean=demean)
    kind = result(
        Class.AUTOREGRESSION,
        partialacf=vector(),
        order=scalar("integer", least=0),
        ar=vector(),
        resid=vector(missing=True, fewest=2),
        aic=vector(),
        **dict.fromkeys(("var.pred", "x.mean"), scalar()),
    )
    kind = kind.with_field("x.intercept", scalar()) if constant(t, method_) == "ols" else kind
    kind = kind.but(fitting=Fitting(t.invocation, None, True, False, (), t.scope.loops))
    return Value(call("rstats.ar", _one_series(t, x), **options), kind)


@translates(method_for_class("predict", Class.AUTOREGRESSION))
def _forecast(
    t: Context,
    object: Value,
    newdata: Lazy | None = None,
    n_ahead: Value | None = None,
    se_fit: Value | None = None,
) -> Value:
    """R evaluates the code of the fitted series again, at this point."""
    source = newdata or argument_of(object, "x")
    if source is None or (newdata is None and isinstance(source, Value)):
        raise Untranslatable("predict() of ar(), whose series is not written in its call")
    x = _one_series(t, t.value(source))
    series = IN_STEP if x.kind.is_timed else IN_STEP.but(traits=Trait.SERIES)
    kind = Kind("record", size=2, fields=(("pred", series), ("se", series)))
    found = Value(method(object, "predict", x, n_ahead=n_ahead and count(n_ahead)), kind)
    return found if constant(t, se_fit, True) else t.r("[[", found, literal("pred"))


@translates("ar.ols")
def _ar_by_least_squares(
    t: Context,
    x: Value,
    aic: Value | None = None,
    order_max: Value | None = None,
    *,
    demean: Value | None = None,
) -> Value:
    return _ar(t, x, aic, order_max, literal("ols"), demean=demean)
