"""Medians and the nine types of quantile, along the last axis.

References
----------
Hyndman and Fan (1996), The American Statistician 50, 361-365.
"""

from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .moments import average

EPSILON = float(np.finfo(float).eps)
# Types 4 to 9 put the k-th smallest value at probability (k - a) / (n + 1 - a - b).
_PLOTTING_POSITIONS = {
    4: (0, 1),
    5: (0.5, 0.5),
    6: (0, 0),
    8: (1 / 3, 1 / 3),
    9: (3 / 8, 3 / 8),
}


def middle(values: Any, side: str = "both") -> Any:
    """Return the median along the last axis; or the "low" or "high" one of the middle two."""
    n = values.shape[-1]
    if not n:
        return average(values)
    ordered = np.sort(values).astype(float, copy=False)
    if n % 2 or side != "both":
        result = ordered[..., (n - 1) // 2 if side == "low" else n // 2]
    else:
        result = average(ordered[..., n // 2 - 1 : n // 2 + 1])
    return np.where(np.isnan(ordered[..., -1]), np.nan, result)[()]


def quantiles(values: Any, levels: Floats, rule: int) -> Any:
    """Return the quantiles of R's type ``rule``, one for each level."""
    n = values.shape[-1]
    if not n:
        return np.full(values.shape[:-1] + levels.shape, np.nan)[()]
    ordered = np.sort(values).astype(float, copy=False)
    if np.isnan(ordered[..., -1]).any():
        raise BootError(
            "missing values and NaN's not allowed if 'na.rm' is FALSE: x has "
            f"{np.isnan(values).sum()}. Pass na_rm=True to leave them out."
        )
    unknown = np.isnan(levels)
    rank, weight = _ranks(n, np.where(unknown, 0, levels), rule)
    below = ordered.take(rank.astype(np.intp) - 1, axis=-1, mode="clip")
    above = ordered.take(rank.astype(np.intp), axis=-1, mode="clip")
    # Ties and whole ranks are not interpolated, so that they stay exact and infinities survive.
    between = np.where(weight == 1, above, (1 - weight) * below + weight * above)
    return np.where(unknown, np.nan, np.where((weight <= 0) | (below == above), below, between))[()]


def _ranks(n: int, levels: Any, rule: int) -> tuple[Any, Any]:
    """Return the rank at or below each quantile, from 1, and the weight on the next rank."""
    if rule == 7:
        position = 1 + (n - 1) * levels
        return np.floor(position), position - np.floor(position)
    fuzz = 4 * EPSILON
    if rule <= 3:
        position = n * levels - (0.5 if rule == 3 else 0)
        rank = np.floor(position * (1 + fuzz))
        on_a_step = {1: 0.0, 2: 0.5, 3: rank % 2}[rule]
        return rank, np.where(position != rank if rule == 3 else position > rank, 1.0, on_a_step)
    a, b = _PLOTTING_POSITIONS[rule]
    position = a + levels * (n + 1 - a - b)
    rank = np.floor(position * (1 + fuzz))
    return rank, np.where(abs(position - rank) < fuzz, 0.0, position - rank)


def middle_value(values: Floats) -> float:
    """Return a median that is one of the values, or 0 if there are none."""
    half = len(values) // 2
    return float(np.partition(values, half)[half]) if len(values) else 0.0
