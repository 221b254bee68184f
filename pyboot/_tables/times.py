"""R's dates, times and durations as columns.

A Date has no zone and a POSIXct has one, which is how a formula knows to count the one in days and
the other in seconds.
"""

from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

DAY = 86400
_MOST_SECONDS = 9e12  # what a count of microseconds can hold


def durations(seconds: ArrayLike) -> ArrayLike:
    return cast(ArrayLike, pd.array(_microseconds(seconds)))


def dates(days: ArrayLike) -> ArrayLike:
    """Return the dates that lie so many days after the start of 1970."""
    return cast(ArrayLike, pd.array(_microseconds(np.multiply(days, DAY)).view("M8[us]")))


def moments(seconds: ArrayLike) -> ArrayLike:
    """Return the times that lie so many seconds after the start of 1970, in UTC."""
    return cast(ArrayLike, pd.array(_microseconds(seconds).view("M8[us]")).tz_localize("UTC"))


def _microseconds(seconds: ArrayLike) -> NDArray[np.timedelta64]:
    numbers = np.asarray(seconds, float)
    known = np.abs(numbers) < _MOST_SECONDS
    counts = np.full(numbers.shape, "NaT", dtype="m8[us]")
    counts[known] = np.round(numbers[known] * 1e6).astype(np.int64)
    return counts
