"""Autocorrelations, and fitting an autoregression by the Yule-Walker equations or by least squares.

References
----------
Durbin (1960), Review of the International Statistical Institute 28, 233-244.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import check_choice, check_count, check_flag, check_option, check_vector
from .._base.errors import BootError
from .._base.public import Public
from .._base.types import Numbers
from .._rlang.reports import report, table
from ._series.times import timing_of, with_times
from ._summaries import mean as average


@dataclass(frozen=True, eq=False, repr=False)
class Autoregression(metaclass=Public):
    """A fitted autoregression, from `ar`.

    R name: an object of class ``ar``.

    Attributes
    ----------
    order, order_max : int
        The order of the fit, and the highest that was tried.
    ar : ndarray
        The coefficients, from lag 1.
    var_pred : float
        The variance of the innovations.
    x_mean : float
        The mean that was subtracted.
    aic : ndarray
        The AIC of each order from 0, less the smallest.
    n_used, n_obs : int
        The length of the series.
    partialacf : ndarray
        The partial autocorrelations, from lag 1 to ``order_max``.
    resid : ndarray
        The residuals, of which the first ``order`` are NaN.
    method : str
        "Yule-Walker", or "Unconstrained LS", which has no ``partialacf``.
    asy_var_coef : ndarray
        The asymptotic covariances of the coefficients.
    x_intercept : float
        The constant that least squares fits after subtracting the mean.

    Examples
    --------
    >>> from pyboot import rstats
    >>> fit = rstats.ar([1, 3, 2, 6], aic=False, order_max=1)
    >>> fit.x_mean, fit.resid.round(3)
    (3.0, array([   nan, -0.429, -1.   ,  2.786]))
    """

    order: int
    ar: Floats
    var_pred: float
    x_mean: float
    aic: Floats
    n_used: int
    n_obs: int
    order_max: int
    partialacf: Floats
    resid: Floats
    method: str
    asy_var_coef: Floats
    x_intercept: float = 0.0

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A stored fit may lack the intercept, which is 0 unless the fit is by least squares.
        vars(self).update({"x_intercept": 0.0} | state)

    def predict(self, newdata: Numbers, n_ahead: int = 1) -> dict[str, pd.Series]:
        """Forecast a series. The result has the means, "pred", and their errors, "se".

        R name: ``predict``.

        Parameters
        ----------
        newdata : array_like
            The series, of which the fit keeps no copy.
        n_ahead : int
            The number of steps.

        Examples
        --------
        >>> from pyboot import rstats
        >>> x = [1, 3, 2, 6]
        >>> rstats.ar(x, aic=False, order_max=1).predict(x)["pred"].round(3).to_dict()
        {5.0: 2.357}
        """
        from scipy import signal

        series = check_vector("newdata", newdata)
        if len(series) < self.order:
            raise BootError(f"newdata must have at least {self.order} values; got {len(series)}.")
        steps, lags = check_count("n_ahead", n_ahead, minimum=1), np.append(1, -self.ar)
        state = signal.lfiltic([1], lags, series[::-1] - self.x_mean)
        means = signal.lfilter([1], lags, np.full(steps, self.x_intercept), zi=state)[0]
        responses = signal.lfilter([1], lags, np.eye(1, steps)[0])
        parts = {
            "pred": means + self.x_mean,
            "se": np.sqrt(self.var_pred * np.cumsum(responses**2)),
        }
        timing = timing_of(newdata)
        return {name: with_times(part, timing, len(series)) for name, part in parts.items()}

    def __repr__(self) -> str:
        return report(
            f"AUTOREGRESSION OF ORDER {self.order} ({self.method})",
            table({"ar": self.ar}, [f"lag {k + 1}" for k in range(self.order)])
            if self.order
            else "",
            table({"x_mean": self.x_mean, "var_pred": self.var_pred}),
        )


def ar(
    x: Numbers,
    aic: bool = True,
    order_max: int | None = None,
    method: str = "yule-walker",
    *,
    demean: bool = True,
) -> Autoregression:
    """Fit an autoregression to one series, choosing its order by AIC.

    R name: ``ar``.

    Parameters
    ----------
    x : array_like
        The series, with no missing values.
    aic : bool
        Whether to choose the order. Otherwise it is ``order_max``.
    order_max : int, optional
        The highest order; by default ``10 * log10(n)``, and at most ``n - 1``.
    method : {"yule-walker", "yw", "ols"}
        The first two name R's default method. The last is least squares, as in ``ar.ols``.
    demean : bool
        Whether to subtract the mean first.

    Returns
    -------
    Autoregression

    Examples
    --------
    >>> from pyboot import rstats
    >>> fit = rstats.ar(rstats.arima_sim({"ar": 0.7}, 200, seed=1))
    >>> fit.order, fit.ar.round(4)
    (1, array([0.6849]))
    """
    series = check_vector("x", x)
    n = len(series)
    choose, order_max = check_flag("aic", aic), _check_order_max(order_max, n)
    check_choice("method", method, ["yule-walker", "yw", "ols"])
    if check_flag("demean", demean):
        # A second pass makes the mean of a constant series exact.
        mean = float(series.mean() + (series - series.mean()).mean())
    else:
        mean = 0.0
    centred = series - mean
    covariances = _autocovariances(centred, order_max)
    if not covariances[0]:
        raise BootError("zero-variance series: x must vary; got a constant.")
    if method == "ols":
        return _least_squares(centred, mean, order_max, choose, demean)
    fits, variances = _fit_every_order(covariances)
    criterion = n * np.log(variances) + 2 * np.arange(order_max + 1)
    order = int(criterion.argmin()) if choose else order_max
    var_pred = float(variances[order]) * n / (n - order - 1) if order < n - 1 else math.inf
    resid = np.convolve(centred, np.append(1, -fits[order]))[:n]
    resid[:order] = np.nan
    lags = np.arange(order)
    return Autoregression(
        order=order,
        ar=fits[order],
        var_pred=var_pred,
        x_mean=mean,
        aic=criterion - criterion.min(),
        n_used=n,
        n_obs=n,
        order_max=order_max,
        partialacf=np.array([fit[-1] for fit in fits[1:]]),
        resid=resid,
        method="Yule-Walker",
        asy_var_coef=_scaled_inverse(covariances[abs(lags[:, np.newaxis] - lags)], var_pred / n),
    )


def _least_squares(
    centred: Floats, mean: float, order_max: int, choose: bool, has_constant: bool
) -> Autoregression:
    """Each order is fitted to all the values that have so many before them."""
    n, fits = len(centred), {}
    for order in range(0 if choose else order_max, order_max + 1):
        lags = np.lib.stride_tricks.sliding_window_view(centred, order + 1)[:, ::-1]
        design = np.column_stack([lags[:, 1:], np.ones((n - order, int(has_constant)))])
        if len(design) <= design.shape[1]:
            raise BootError(f"x is too short for least squares of order {order}. Lower order_max.")
        estimates = np.linalg.lstsq(design, lags[:, 0])[0]
        fits[order] = design, estimates, lags[:, 0] - design @ estimates
    criterion = np.array([n * np.log(np.mean(e**2)) + 2 * len(b) for _, b, e in fits.values()])
    order = list(fits)[criterion.argmin()]
    design, estimates, errors = fits[order]
    variance = float(np.mean(errors**2))
    return Autoregression(
        order=order,
        ar=estimates[:order],
        var_pred=variance,
        x_mean=mean,
        aic=criterion - criterion.min(),
        n_used=n,
        n_obs=n,
        order_max=order_max,
        partialacf=np.empty(0),
        resid=np.append(np.full(order, np.nan), errors),
        method="Unconstrained LS",
        asy_var_coef=_scaled_inverse(design.T @ design, variance)[:order, :order],
        x_intercept=float(estimates[order:].sum()),
    )


def acf(
    x: Numbers, lag_max: int | None = None, type: str = "correlation", *, demean: bool = True
) -> Floats:
    """Return a series' autocorrelations from lag 0, with divisor n at every lag.

    R name: ``acf(plot = FALSE)$acf``.

    Parameters
    ----------
    x : array_like
        One series, with no missing values.
    lag_max : int, optional
        The last lag; by default 10 log10(n), and at most n - 1.
    type : {"correlation", "covariance", "partial"}
        What to return. Partial autocorrelations, which are R's ``pacf``, start at lag 1.
    demean : bool
        Whether to subtract the mean first.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.acf([1, 2, 3, 4], 2)
    array([ 1.  ,  0.25, -0.3 ])
    """
    series = check_vector("x", x)
    kind = check_option("type", type, ("correlation", "covariance", "partial"))
    n = len(series)
    if not n:
        raise BootError("x must hold at least one value; got none.")
    last = int(10 * math.log10(n)) if lag_max is None else check_count("lag_max", lag_max)
    centred = series - average(series) if check_flag("demean", demean) else series
    covariances = _autocovariances(centred, min(last, n - 1))
    with np.errstate(invalid="ignore"):
        if kind == "partial":
            return np.array([fit[-1] for fit in _fit_every_order(covariances)[0][1:]])
        return covariances if kind == "covariance" else covariances / covariances[0]


def _autocovariances(centred: Floats, last_lag: int) -> Floats:
    n = len(centred)
    return np.array([centred[lag:] @ centred[: n - lag] for lag in range(last_lag + 1)]) / n


def _check_order_max(order_max: Any, n: int) -> int:
    if n < 2:
        raise BootError(f"x must have at least 2 values; got {n}.")
    if order_max is None:
        return min(n - 1, math.floor(10 * math.log10(n)))
    highest = check_count("order_max", order_max, minimum=1)
    if highest >= n:
        raise BootError(f"order_max must be below the length of x ({n}); got {highest}.")
    return highest


def _fit_every_order(covariances: Floats) -> tuple[list[Floats], Floats]:
    """Return the coefficients and innovation variance of each order, by Durbin's recursion."""
    fits, variances = [np.empty(0)], [covariances[0]]
    for order in range(1, len(covariances)):
        last, fit = fits[-1], np.empty(order)
        partial = (covariances[order] - last @ covariances[order - 1 : 0 : -1]) / variances[-1]
        fit[:-1], fit[-1] = last - partial * last[::-1], partial
        fits.append(fit)
        variances.append(variances[-1] * (1 - partial * partial))
    return fits, np.array(variances)


@np.errstate(invalid="ignore")
def _scaled_inverse(matrix: Floats, scale: float) -> Floats:
    return np.asarray(scale * np.linalg.inv(matrix), dtype=float)
