"""The times of series, their filters and parts, and ARIMA models are as in R."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, rstats
from tests.live.test_differential_optimizers import some
from tests.live.test_differential_reports import assert_prints
from tests.live.test_differential_survival import assert_equal
from tests.live.twins import TIMES, call_in_r, in_r


def series(r, rng, frequency, n, seasonality=1):
    noise = rstats.filter(rng.normal(size=n + 1), [1, 0.4], sides=1)[1:]
    values = (
        rstats.filter(noise, 0.5, "recursive")
        + np.resize(rng.normal(0, seasonality, frequency), n)
        + 20
    )
    start = [1990, rng.integers(1, frequency + 1)]
    r(f"x <- ts({in_r(values)}, {in_r(start)}, frequency = {frequency})")
    return rstats.ts(values, start, frequency=frequency)


def code_of(function, options):
    return f"{function}(x{', ' * bool(options)}{call_in_r('', **options)[1:]}"


def test_times(r):
    rng = np.random.default_rng(1)
    for _ in range(40 * TIMES):
        x = series(r, rng, rng.choice([1, 4, 7, 12]), rng.choice([40, 61]))
        ends = {"start": [1991, rng.integers(1, 4)], "end": rng.choice([1993, 1993.25, 2060])}
        options = some(rng, 0.6, **ends, extend=True)
        part, code = rstats.window(x, **options), f"suppressWarnings({code_of('window', options)})"
        found = [part, part.index, rstats.cycle(part), [rstats.frequency(part)]]
        assert_equal(
            np.concatenate(found), f"with(list(w = {code}), c(w, time(w), cycle(w), frequency(w)))"
        )
        options = some(rng, 0.6, **ends) | {"frequency": 4}
        made = rstats.ts(x, **options)
        assert_equal(
            [*made, *made.index], f"c({code_of('ts', options)}, time({code_of('ts', options)}))"
        )


def test_filters_and_tests(r):
    rng = np.random.default_rng(2)
    for _ in range(30 * TIMES):
        x, weights = series(r, rng, 4, 30), rng.random(rng.integers(1, 6))
        assert_equal(rstats.acf(x, type="partial"), "pacf(x, plot = FALSE)$acf")
        if rng.random() < 0.4:
            x.iloc[9] = np.nan
            r("x[10] <- NA")
        options = some(rng, 0.3, method="recursive", sides=1, circular=True, init=weights + 1)
        assert_equal(
            rstats.filter(x, weights, **options),
            code_of("stats::filter", {"filter": weights} | options),
            0,
        )
        options = {"lag": 5} | some(rng, 0.5, type="Ljung-Box", fitdf=2)
        assert_prints(rstats.Box_test(x, **options), code_of("Box.test", options))


def test_decompositions(r):
    rng = np.random.default_rng(3)
    for _ in range(16 * TIMES):
        x = series(r, rng, rng.choice([4, 7, 12]), rng.choice([38, 61, 150]))
        options = some(rng, 0.5, type="multiplicative")
        parts = list(rstats.decompose(x, **options).values())[:5]
        assert_equal(np.concatenate(parts), f"{code_of('decompose', options)}[1:5]")
        options = {"s_window": ["periodic", 7, 12][rng.integers(3)]}
        options |= some(rng, 0.3, t_window=rng.choice([15, 30]))
        assert_equal(rstats.stl(x, **options), f"{code_of('stl', options)}$time.series")


def test_arima(r):
    rng = np.random.default_rng(4)
    orders = (1, 0, 0), (2, 0, 0), (1, 0, 1), (0, 1, 1), (1, 1, 0), (0, 0, 2), (0, 1, 0)
    for _ in range(16 * TIMES):
        x = series(r, rng, 4, rng.choice([60, 120]), seasonality=0)
        seasonal = [(1, 0, 0), (0, 1, 1), (1, 1, 0)][rng.integers(3)]
        options = {"order": orders[rng.integers(len(orders))]}
        options |= some(rng, 0.3, seasonal=seasonal, method="ML")
        columns = rng.normal(size=(len(x) + 3, 2))
        known, ahead = np.split(columns, [len(x)])
        options |= some(rng, 0.3, xreg=pd.DataFrame(known, columns=["a", "b"]))
        r(f"fit <- {code_of('arima', options)}")
        fit = pickle.loads(pickle.dumps(rstats.arima(x, **options)))
        assert_equal([*fit.coef, fit.sigma2, fit.aic], "c(coef(fit), fit$sigma2, fit$aic)", 1e-5)
        assert_equal(np.diag(fit.var_coef), "diag(as.matrix(fit$var.coef))", 1e-4)
        ahead = ahead if "xreg" in options else None
        found = fit.predict(3, ahead)
        r(f"p <- predict(fit, 3, {'NULL' if ahead is None else in_r(ahead)})")
        assert_equal([*found["pred"], *found["se"], *found["se"].index], "c(p, time(p$se))", 1e-5)
        assert_prints(fit, "fit")


def test_arima_with_gaps(r):
    rng = np.random.default_rng(7)
    for order in [(1, 0, 0), (1, 0, 1), (0, 1, 1), (1, 1, 0)] * TIMES:
        x, trend = series(r, rng, 4, 60, seasonality=0), np.append(np.arange(59.0), np.nan)
        x.iloc[[0, 20, 21]] = np.nan
        r(f"x[c(1, 21, 22)] <- NA; fit <- arima(x, {in_r(order)}, xreg = {in_r(trend)})")
        fit, tolerance = rstats.arima(x, order, xreg=trend), 1e-4 if order[1] else 1e-7
        ahead = fit.predict(2, [60, 61])
        found = [*fit.coef, fit.sigma2, fit.aic, *fit.residuals, *ahead["pred"], *ahead["se"]]
        code = "c(fit[c('coef', 'sigma2', 'aic', 'residuals')], predict(fit, 2, 60:61))"
        assert_equal(found, code, tolerance)


@pytest.mark.filterwarnings("ignore:optimization difficulties")
def test_holt_winters(r):
    rng = np.random.default_rng(5)
    for _ in range(16 * TIMES):
        x = series(r, rng, rng.choice([4, 7]), 50)
        options = some(rng, 0.3, alpha=0.4, beta=False, gamma=False, seasonal="multiplicative")
        r(f"fit <- {code_of('HoltWinters', options)}")
        fit, has_limits = rstats.HoltWinters(x, **options), "seasonal" not in options
        assert_equal(fit.fitted, "fit$fitted", 1e-5)
        assert_equal([*fit.coefficients, fit.SSE], "c(coef(fit), fit$SSE)", 1e-5)
        ahead, code = fit.predict(9, has_limits), f"predict(fit, 9, {in_r(has_limits)})"
        assert_equal([*np.ravel(ahead, "F"), *ahead.index], f"c({code}, time({code}))", 1e-5)


def test_least_squares(r):
    rng = np.random.default_rng(6)
    for _ in range(16 * TIMES):
        x, options = series(r, rng, 4, 60), some(rng, 0.4, aic=False, order_max=3, demean=False)
        fit, code = rstats.ar(x, method="ols", **options), code_of("ar.ols", options)
        found = [*fit.ar, fit.var_pred, *fit.aic, *fit.resid]
        assert_equal(found, f"{code}[c('ar', 'var.pred', 'aic', 'resid')]", 1e-6)


X = rstats.ts([3, 1, 4, 1, 5, 9, 2, 6, 5], 1990, frequency=4)
REFUSALS = {
    "evenly spaced": lambda: rstats.cycle(X.drop(1991)),
    "or a pair": lambda: rstats.ts(X, (1990, 1, 1)),
    "positive frequency": lambda: rstats.ts(X, frequency=0),
    "no time of the series": lambda: rstats.window(X, 2000),
    "from 1 to 9 weights": lambda: rstats.filter(X, np.ones(10)),
    "less than 2 periods": lambda: rstats.decompose(X.to_numpy()),
    "each rate from 0 to 1": lambda: rstats.HoltWinters(X, beta=2),
    "non-zero": lambda: rstats.HoltWinters(X - 9, seasonal="multiplicative"),
    "too short": lambda: rstats.ar(X, method="ols"),
    "above fitdf": lambda: rstats.Box_test(X, 2, fitdf=2),
    "three counts": lambda: rstats.arima(X, (1, 0)),
    "too few": lambda: rstats.arima(X, seasonal=(2, 1, 0)),
    "must have 9 rows": lambda: rstats.arima(X, xreg=[1, 2]),
    "collinear": lambda: rstats.arima(X, xreg=np.ones(9)),
    "as many columns": lambda: rstats.arima(X, xreg=X.index).predict(2),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_is_refused(message):
    with pytest.raises(BootError, match=message):
        REFUSALS[message]()
