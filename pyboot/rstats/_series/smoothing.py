"""Linear filters, and the parting of a series into its trend, its seasons and the rest.

References
----------
Cleveland, Cleveland, McRae and Terpenning (1990), Journal of Official Statistics 6, 3-73.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_flag, check_option, check_vector, shown
from ..._base.errors import BootError
from ..._base.types import Numbers
from .times import cycle, timing_of


def filter(
    x: Numbers,
    filter: Numbers,
    method: str = "convolution",
    sides: int = 2,
    circular: bool = False,
    init: Numbers | None = None,
) -> Floats:
    """Take weighted moving sums of a series, adding in R's order so that ties fall as in R.

    R name: ``stats::filter``.

    Parameters
    ----------
    x : array_like
        One series. A sum that needs a missing value, or one past an end, is NaN.
    filter : array_like
        The weights, from the latest value backwards.
    method : {"convolution", "recursive"}
        Whether they weigh the series; or earlier results, whose sum is added to each value.
    sides : {1, 2}
        Whether a convolution ends at each value, or is centred on it.
    circular : bool
        Whether a convolution goes round the ends.
    init : array_like, optional
        The results before the start of a recursion, from the latest backwards; by default 0.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.filter([1, 3, 5, 9], [0.5, 0.5], sides=1)
    array([nan,  2.,  4.,  7.])
    """
    series, weights = check_vector("x", x, finite=False), check_vector("filter", filter)
    k = len(weights)
    if check_option("method", method, ("convolution", "recursive")) == "recursive":
        before = np.zeros(k) if init is None else check_vector("init", init, length=k, per="weight")
        return _recursion(series, weights.tolist(), before[::-1].tolist())
    if sides not in (1, 2) or not 0 < k <= len(series):
        raise BootError(
            f"A convolution needs sides of 1 or 2, and from 1 to {len(series)} weights; got "
            f"{shown(sides)} and {k}."
        )
    ahead = k // 2 if sides == 2 else 0
    ends: Any = (
        {"mode": "wrap"} if check_flag("circular", circular) else {"constant_values": np.nan}
    )
    padded, sums = np.pad(series, (k - 1 - ahead, ahead), **ends), np.zeros(len(series))
    for lag, weight in enumerate(weights, 1):
        sums += weight * padded[k - lag :][: len(series)]
    return sums


def _recursion(series: Floats, weights: list[float], results: list[float]) -> Floats:
    for total in series.tolist():
        for weight, earlier in zip(weights, reversed(results), strict=False):
            total += weight * earlier
        results.append(total)
    return np.array(results[len(weights) :])


def _period_of(x: Any, fewest: int) -> int:
    period = timing_of(x).frequency
    if period < 2 or period % 1 or len(x) < 2 * period + fewest:
        raise BootError(
            f"time series has no or less than 2 periods: x has {len(x)} values at a frequency of "
            f"{period:g}. Give it a whole number of seasons with ts(x, frequency=...)."
        )
    return int(period)


def decompose(x: pd.Series, type: str = "additive") -> dict[str, Any]:
    """Part a series into a moving average, the mean effect of each season, and the rest.

    R name: ``decompose``.

    Parameters
    ----------
    x : Series
        A series from `ts`, of at least two periods.
    type : {"additive", "multiplicative"}
        How the parts combine.

    Returns
    -------
    dict
        The series "x", "seasonal", "trend" and "random"; the "figure" of one period, from the
        season of the first value on; and the "type".

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.decompose(rstats.ts([1, 4, 3, 6, 5, 8], frequency=2))["figure"]
    array([-1.,  1.])
    """
    type, period = check_option("type", type, ("additive", "multiplicative")), _period_of(x, 0)
    without = np.subtract if type == "additive" else np.divide
    values = check_vector("x", x, finite=False)
    trend = filter(
        values, np.array([1] * period if period % 2 else [0.5, *[1] * (period - 1), 0.5]) / period
    )
    means = np.array([np.nanmean(without(values, trend)[k::period]) for k in range(period)])
    figure = without(means, means.mean())
    seasonal = np.resize(figure, len(values))
    parts = {"x": values, "seasonal": seasonal, "trend": trend}
    parts["random"] = without(without(values, seasonal), trend)
    series = {name: pd.Series(part, x.index) for name, part in parts.items()}
    return series | {"figure": figure, "type": type}


def stl(x: pd.Series, s_window: int | str, *, t_window: int | None = None) -> pd.DataFrame:
    """Part a series into its seasons, its trend and the rest, by local regression.

    R name: ``stl(...)$time.series``.

    Parameters
    ----------
    x : Series
        A series from `ts`, of more than two periods and with no missing values.
    s_window : int or "periodic"
        Over how many periods each season is smoothed. "periodic" keeps the seasons fixed.
    t_window : int, optional
        Over how many values the trend is smoothed; by default a little over 1.5 periods.

    Returns
    -------
    DataFrame
        The columns seasonal, trend and remainder.

    Examples
    --------
    >>> from pyboot import rstats
    >>> parts = rstats.stl(rstats.ts([1, 4, 3, 6, 5, 8, 7, 10], frequency=2), "periodic")
    >>> parts.seasonal.round().tolist()[:2]
    [-1.0, 1.0]
    """
    y, period = check_vector("x", x), _period_of(x, 1)
    is_fixed = isinstance(s_window, str) and check_option("s_window", s_window, ("periodic",))
    span = 10 * len(y) + 1 if is_fixed else check_count("s_window", s_window, minimum=2)
    usual = math.ceil(1.5 * period / (1 - 1.5 / span)) | 1
    trend_span = usual if t_window is None else check_count("t_window", t_window, minimum=1)
    trend = np.zeros(len(y))
    for _ in range(2):
        seasonal = _seasons(y - trend, period, span)
        trend = _loess(y - seasonal, trend_span, is_linear=True)
    if is_fixed:
        seasonal = pd.Series(seasonal).groupby(cycle(x).to_numpy()).transform("mean").to_numpy()
    parts = {"seasonal": seasonal, "trend": trend, "remainder": y - seasonal - trend}
    return pd.DataFrame(parts, x.index)


def _seasons(y: Floats, period: int, span: int) -> Floats:
    """Smooth each season's values, one period past both ends, and take out what trend is left."""
    smooth = np.empty(len(y) + 2 * period)
    for k in range(period):
        own = y[k::period]
        first, last = (_local_fit(own, span, end, end, is_linear=False) for end in (-1, len(own)))
        smooth[k::period] = [first, *_loess(own, span, is_linear=False), last]
    level = smooth
    for length in period, period, 3:
        level = np.convolve(level, np.ones(length), "valid") / length
    return smooth[period:-period] - _loess(level, period | 1, is_linear=True)


def _loess(y: Floats, span: int, is_linear: bool) -> Floats:
    """Fit at every tenth of a span, and join the fits by lines."""
    places = range(0, len(y), min(math.ceil(span / 10), len(y) - 1))
    # R fits the last value to the neighbours of the place before it.
    centres = {place: place for place in places} | {len(y) - 1: places[-1]}
    fits = [_local_fit(y, span, place, near, is_linear) for place, near in centres.items()]
    return np.interp(np.arange(len(y)), list(centres), fits)


def _local_fit(y: Floats, span: int, place: int, near: int, is_linear: bool) -> float:
    """Fit a constant or a line, with tricube weights whose ends are rounded off as in R."""
    n, span = len(y), max(span, 3) | 1
    first = max(min(near - span // 2, n - span), 0)
    chosen = np.arange(first, min(first + span, n))
    distances = np.abs(chosen - place)
    reach = distances.max() + max(span - n, 0) // 2
    shares = np.where(distances <= 0.001 * reach, 1, (1 - (distances / reach) ** 3) ** 3)
    shares *= distances <= 0.999 * reach
    shares /= shares.sum()
    centre = shares @ chosen
    spread = shares @ (chosen - centre) ** 2
    if is_linear and math.sqrt(spread) > 0.001 * (n - 1):
        shares *= 1 + (place - centre) * (chosen - centre) / spread
    return float(shares @ y[chosen])
