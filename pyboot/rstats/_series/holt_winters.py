"""Exponential smoothing of a level, a trend and seasons.

References
----------
Winters (1960), Management Science 6, 324-342.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.call import describe_call
from ..._base.checks import (
    check_count,
    check_flag,
    check_level,
    check_number,
    check_option,
    check_vector,
)
from ..._base.errors import BootError, warn
from ..._base.public import Public
from ..._base.types import Numbers
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_number, format_numbers
from .._distributions.norm import qnorm
from .._optimizers.general import optim
from .._optimizers.intervals import optimize
from .smoothing import decompose
from .times import timing_of, with_times

# How a season is put into a value, and taken out.
_SEASONS = {
    "additive": (operator.add, operator.sub),
    "multiplicative": (operator.mul, operator.truediv),
}
_FIRST_GUESSES = {"alpha": 0.3, "beta": 0.1, "gamma": 0.1}


@dataclass(frozen=True, eq=False, repr=False)
class HoltWintersFit(metaclass=Public):
    """The result of `HoltWinters`. It prints as in R.

    R name: an object of class ``HoltWinters``.

    Attributes
    ----------
    alpha, beta, gamma : float or False
        How fast the level, the trend and the seasons adapt. False is for one that is absent.
    coefficients : Series
        The last level, a; the last trend, b; and the seasons to come, s1, s2 and so on.
    fitted : DataFrame
        The forecast of each value from those before it, xhat, and its parts.
    x, residuals : Series
        The series, and the errors of those forecasts.
    SSE : float
        The sum of the errors' squares.
    seasonal, call : str
        The kind of the seasons; and the call, as the printout shows it.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.HoltWinters([4, 8, 6], alpha=0.5, beta=False, gamma=False).fitted.xhat.tolist()
    [4.0, 6.0]
    """

    alpha: float
    beta: float
    gamma: float
    coefficients: pd.Series
    fitted: pd.DataFrame
    x: pd.Series
    residuals: pd.Series
    SSE: float
    seasonal: str
    call: str

    def predict(
        self, n_ahead: int = 1, prediction_interval: bool = False, level: float = 0.95
    ) -> pd.Series | pd.DataFrame:
        """Forecast the series.

        R name: ``predict``.

        Parameters
        ----------
        n_ahead : int
            The number of steps.
        prediction_interval : bool
            Whether to return a frame of fit, upr and lwr. Multiplicative seasons give no limits.
        level : float
            The chance that a value lies between them.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.HoltWinters([2, 4, 6], 0.5, 0.5, gamma=False).predict(2).tolist()
        [8.0, 10.0]
        """
        steps, timing = (
            np.arange(check_count("n_ahead", n_ahead, minimum=1)),
            timing_of(self.fitted),
        )
        means = self.coefficients["a"] + (steps + 1) * self.coefficients.get("b", 0)
        if len(seasons := self.coefficients.filter(like="s")):
            means = _SEASONS[self.seasonal][0](means, np.resize(seasons, len(steps)))
        found: Any = means
        if check_flag("prediction_interval", prediction_interval):
            if self.seasonal != "additive":
                raise BootError("Multiplicative seasons give no limits. Smooth the logarithms.")
            is_same_season = steps % timing.frequency == 0
            effects = self.alpha * (1 + steps * self.beta) + is_same_season * self.gamma * (
                1 - self.alpha
            )
            errors = np.sqrt(self.residuals.var() * np.append(1, effects[1:] ** 2).cumsum())
            reach = qnorm((1 + check_level("level", level)) / 2) * errors
            found = pd.DataFrame({"fit": means, "upr": means + reach, "lwr": means - reach})
        forecasts: pd.Series | pd.DataFrame = with_times(found, timing, len(self.fitted))
        return forecasts

    def __repr__(self) -> str:
        trend = "without" if self.beta is False else "with"
        seasons = (
            "without" if self.gamma is False else "with " * (self.beta is False) + self.seasonal
        )
        rates = (
            f" {name:5}: {'FALSE' if rate is False else format_number(rate, 7)}\n"
            for name, rate in zip(_FIRST_GUESSES, (self.alpha, self.beta, self.gamma), strict=True)
        )
        names, values = list(self.coefficients.index), format_numbers(self.coefficients)
        return (
            f"Holt-Winters exponential smoothing {trend} trend and {seasons} seasonal "
            f"component.\n\nCall:\n{self.call}\n\nSmoothing parameters:\n{''.join(rates)}\n"
            f"Coefficients:\n{format_matrix(names, ['[,1]'], [values])}"
        )


class _State(NamedTuple):
    level: float
    trend: float
    seasons: list[float]  # from the next one on


def HoltWinters(
    x: Numbers,
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    seasonal: str = "additive",
) -> HoltWintersFit:
    """Smooth a series, at the rates that best forecast each value from those before it.

    R name: ``HoltWinters``.

    Parameters
    ----------
    x : array_like
        One series, with no missing values. Seasons need one from `ts`, of two periods or more.
    alpha, beta, gamma : float, optional
        The rates for the level, the trend and the seasons, between 0 and 1. By default they are
        estimated. False leaves the trend or the seasons out.
    seasonal : {"additive", "multiplicative"}
        How the seasons act.

    Returns
    -------
    HoltWintersFit

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.HoltWinters([4, 8, 6, 7, 5], beta=False, gamma=False).alpha, 2)
    0.45
    """
    call, y, timing = describe_call(HoltWinters, locals()), check_vector("x", x), timing_of(x)
    seasonal = check_option("seasonal", seasonal, [*_SEASONS])
    rates: dict[str, Any] = {"alpha": alpha, "beta": beta, "gamma": gamma}
    given = [check_number(name, rate) for name, rate in rates.items() if rate]
    if alpha == 0 or not all(0 < rate <= 1 for rate in given) or len(y) < 3:
        raise BootError("alpha must be above 0, each rate from 0 to 1, and x 3 values or more.")
    if gamma is not False and seasonal != "additive" and not y.all():
        raise BootError("data must be non-zero for multiplicative Holt-Winters. Use additive.")
    if gamma is False:
        seasonal, skipped = "additive", 1 if beta is False else 2
        start = _State(y[skipped - 1], y[skipped - 1] - y[0], [0])
    else:
        skipped, start = int(timing.frequency), _seasonal_start(x, seasonal, beta is not False)

    def misfit(trial: Any) -> float:
        tried = rates | dict(zip(free, np.atleast_1d(trial).tolist(), strict=True))
        forecasts = _smoothed(y[skipped:], start, seasonal, **tried)[0][:, 0]
        return float(np.cumsum((y[skipped:] - forecasts) ** 2)[-1])

    free = [name for name, rate in rates.items() if rate is None]
    rates |= dict(zip(free, _best_rates(misfit, free), strict=True))
    rows, last = _smoothed(y[skipped:], start, seasonal, **rates)
    fitted = pd.DataFrame(rows, columns=["xhat", "level", "trend", "season"])
    absent = ["trend"] * (beta is False) + ["season"] * (gamma is False)
    ends = {"a": last.level} | ({} if beta is False else {"b": last.trend})
    ends |= {} if gamma is False else {f"s{k}": s for k, s in enumerate(last.seasons, 1)}
    errors = y[skipped:] - rows[:, 0]
    return HoltWintersFit(
        **rates,
        coefficients=pd.Series(ends),
        fitted=with_times(fitted.drop(columns=absent), timing, skipped),
        x=with_times(y, timing),
        residuals=with_times(errors, timing, skipped),
        SSE=float(errors @ errors),
        seasonal=seasonal,
        call=call,
    )


def _seasonal_start(x: Any, seasonal: str, has_trend: bool) -> _State:
    """As in R, decompose the first two periods, and fit a line to their trend."""
    parts = decompose(pd.Series(x).head(2 * int(timing_of(x).frequency)), seasonal)
    trend = parts["trend"].dropna()
    slope, intercept = np.polyfit(np.arange(1, len(trend) + 1), trend, 1)
    return _State(intercept, slope * has_trend, parts["figure"].tolist())


def _smoothed(
    y: Floats, start: _State, seasonal: str, alpha: float, beta: float, gamma: float
) -> tuple[Floats, _State]:
    """Return each forecast with its parts, and the state at the end."""
    level, trend, seasons, rows = float(start.level), float(start.trend), [*start.seasons], []
    put_in, take_out = _SEASONS[seasonal]
    for value in y.tolist():
        season, earlier = seasons.pop(0), level
        rows.append((put_in(level + trend, season), level, trend, season))
        level = alpha * take_out(value, season) + (1 - alpha) * (level + trend)
        trend = beta * (level - earlier) + (1 - beta) * trend
        seasons.append(gamma * take_out(value, level) + (1 - gamma) * season)
    return np.array(rows), _State(level, trend, seasons)


def _best_rates(misfit: Callable[[Any], float], names: list[str]) -> list[float]:
    if len(names) < 2:
        return [float(optimize(misfit, (0, 1)).minimum) for _ in names]
    guesses = [_FIRST_GUESSES[name] for name in names]
    best = optim(guesses, misfit, method="L-BFGS-B", lower=0, upper=1)
    if best.convergence:
        warn(f"optimization difficulties: {best.message}. Try giving one of the rates.")
    return list(map(float, np.ravel(best.par)))
