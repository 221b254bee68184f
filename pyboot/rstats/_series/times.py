"""The times of a series. They are its row labels, as in `pyboot.datasets`."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_number, check_vector, shown
from ..._base.errors import BootError
from ..._base.types import Numbers

# Times that differ by less than this share of a step are the same.
_NEARLY = 1e-5


class Timing(NamedTuple):
    """The first time of a series, and its number of values in a unit of time."""

    start: float = 1
    frequency: float = 1

    def labels(self, n: int, skipped: int = 0) -> Floats:
        """Return some consecutive times. Those that are nearly whole are made so."""
        first = self.start + skipped / self.frequency
        times = np.linspace(first, first + (n - 1) / self.frequency, n)
        return np.where(abs(times - times.round()) < _NEARLY / self.frequency, times.round(), times)

    def place(self, name: str, time: Numbers) -> float:
        """Count the steps to a time, which may be given as a unit and a season."""
        return (_moment(name, time, self.frequency) - self.start) * self.frequency


def _moment(name: str, time: Numbers, frequency: float) -> float:
    parts = check_vector(name, time)
    if len(parts) not in (1, 2):
        raise BootError(f"{name} must be a time, or a pair such as (1990, 3); got {shown(time)}.")
    return float(parts[0] + (parts[1:] - 1).sum() / frequency)


def timing_of(x: Any) -> Timing:
    """Read the times of a series. Anything that has none counts from 1, as in R."""
    if not isinstance(x, pd.Series | pd.DataFrame) or x.index.dtype.kind not in "fi" or not len(x):
        return Timing()
    times = x.index.to_numpy()
    if times.dtype.kind == "i":  # these are years, unless they number the rows of a frame
        are_years = times[0] > 0 and (np.diff(times) == 1).all()
        return Timing(float(times[0])) if are_years else Timing()
    if len(times) == 1:
        return Timing(float(times[0]), x.attrs.get("frequency", 1))
    step = (times[-1] - times[0]) / (len(times) - 1)
    if not step > 0 or not np.allclose(np.diff(times), step, 1e-3, 0):
        raise BootError(
            "The row labels of a time series must be evenly spaced times. Fill its gaps with NaN, "
            "or label it anew with ts()."
        )
    return Timing(float(times[0]), _rounded(1 / step))


def _rounded(frequency: float) -> float:
    return (
        round(frequency) if abs(frequency - round(frequency)) < _NEARLY * frequency else frequency
    )


def with_times(values: Any, timing: Timing, skipped: int = 0) -> Any:
    """Label a vector, a matrix or a frame. One value cannot show a frequency, so that is noted."""
    series = (pd.Series if np.ndim(values) == 1 else pd.DataFrame)(values, copy=True)
    series = series.set_axis(timing.labels(len(series), skipped))
    series.attrs = {"frequency": timing.frequency} if len(series) == 1 else {}
    return series


def ts(
    data: Any, start: Numbers | None = None, end: Numbers | None = None, frequency: float = 1
) -> Any:
    """Label values with evenly spaced times.

    R name: ``ts``.

    Parameters
    ----------
    data : array_like or DataFrame
        One series, or a column for each of several.
    start, end : float or (int, int), optional
        The first and the last time, each perhaps as a unit and a season, such as (1990, 3) for
        March. By default the series starts at 1. Given both, the data are cut or repeated to fit.
    frequency : float
        The number of values in a unit of time.

    Returns
    -------
    Series or DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.ts([5, 7, 6], start=(1990, 3), frequency=4).to_dict()
    {1990.5: 5, 1990.75: 7, 1991.0: 6}
    """
    values = data if isinstance(data, pd.DataFrame) else np.atleast_1d(data)
    if not len(values) or values.ndim > 2 or not check_number("frequency", frequency) > 0:
        raise BootError(
            "A time series needs a vector or a matrix with at least one value, and a positive "
            f"frequency; got the shape {values.shape} and {shown(frequency)}."
        )
    timing = Timing(1 if start is None else _moment("start", start, frequency), frequency)
    if end is None:
        return with_times(values, timing)
    count = math.floor(timing.place("end", end) + 1.01)
    if start is None:
        return with_times(
            values, Timing(_moment("end", end, frequency), frequency), 1 - len(values)
        )
    if count < 1:
        raise BootError(f"start cannot be after end; got {shown(start)} and {shown(end)}.")
    return with_times(values.take(np.arange(count) % len(values), axis=0), timing)


def window(
    x: Any, start: Numbers | None = None, end: Numbers | None = None, *, extend: bool = False
) -> Any:
    """Take the part of a series between two times, whatever the rounding of its labels.

    R name: ``window``.

    Parameters
    ----------
    x : Series or DataFrame
        The series.
    start, end : float or (int, int), optional
        As for `ts`. Both are included; by default they are those of ``x``.
    extend : bool
        Whether times outside the series are given NaN, or left out.

    Returns
    -------
    Series or DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> x = rstats.ts([5, 7, 6, 9], 1990, frequency=2)
    >>> rstats.window(x, start=(1990, 2), end=1991).tolist()
    [7, 6]
    """
    timing, whole = timing_of(x), with_times(x, Timing()).reset_index(drop=True)
    first = 0 if start is None else math.ceil(timing.place("start", start) - _NEARLY)
    last = len(x) - 1 if end is None else math.floor(timing.place("end", end) + _NEARLY)
    if not check_flag("extend", extend):
        first, last = max(first, 0), min(last, len(x) - 1)
    if first > last:
        raise BootError(
            f"start cannot be after end: no time of the series lies from {shown(start)} to "
            f"{shown(end)}. Look at x.index."
        )
    return with_times(whole.reindex(range(first, last + 1)), timing, first)


def frequency(x: Any) -> float:
    """Return the number of values in a unit of time.

    R name: ``frequency``.

    Parameters
    ----------
    x : Series or DataFrame
        The series. Anything whose row labels are not floats has a frequency of 1.

    Returns
    -------
    int or float

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.frequency(rstats.ts(range(30), 1990, frequency=12))
    12
    """
    return timing_of(x).frequency


def cycle(x: Any) -> pd.Series:
    """Return the season of each value, counted from 1.

    R name: ``cycle``.

    Parameters
    ----------
    x : Series or DataFrame
        The series.

    Returns
    -------
    Series

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.cycle(rstats.ts([5, 7, 6], start=(1990, 3), frequency=4)).tolist()
    [3, 4, 1]
    """
    timing = timing_of(x)
    steps = np.arange(len(x)) + round(timing.start % 1 * timing.frequency)
    seasons: pd.Series = with_times(steps % timing.frequency + 1, timing)
    return seasons
