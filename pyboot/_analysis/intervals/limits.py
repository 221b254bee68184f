"""The formulas of the confidence limits (Davison and Hinkley, 1997, chapter 5).

Each function returns a rule that maps signed levels to limits: -0.95 asks for the lower end of the
95% interval, and 0.95 for its upper end.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._random.normal import pnorm, qnorm

_EPSILON = float(np.finfo(float).eps)
# How many rounding errors may add up in a statistic.
ROUNDINGS = 64


class Limit(NamedTuple):
    """One end of an interval."""

    value: float
    # The position among the ordered replicates, from 1, where the limit is one of their quantiles.
    rank: float = math.nan
    # Whether that position is at or beyond the smallest or the largest.
    extreme: bool = False


Rule: TypeAlias = Callable[[float], Limit]


def _order_quantile(ordered_t: Floats, alpha: float) -> Limit:
    """Return the (R + 1) alpha-th value, interpolating between neighbours on the normal scale."""
    count = len(ordered_t)
    rank = (count + 1) * alpha
    if not count or math.isnan(rank):
        return Limit(math.nan)
    below = int(rank)
    value = float(ordered_t[min(max(below, 1), count) - 1])
    if 0 < below < count and below != rank:
        left, right = qnorm(below / (count + 1)), qnorm((below + 1) / (count + 1))
        value += (qnorm(alpha) - left) / (right - left) * (float(ordered_t[below]) - value)
    return Limit(value, rank, extreme=not 1 < rank < count)


def normal_rule(t0: float, bias: float, variance: float) -> Rule:
    """The normal approximation, corrected for bias."""
    error = math.sqrt(variance) if variance >= 0 else math.nan
    return lambda level: Limit(
        t0 - bias + math.copysign(error * qnorm((1 + abs(level)) / 2), level)
    )


def percentile_rule(ordered_t: Floats) -> Rule:
    """The quantiles of the replicates."""
    return lambda level: _order_quantile(ordered_t, (1 + level) / 2)


def basic_rule(t0: float, ordered_t: Floats) -> Rule:
    """The quantiles of the replicates, reflected in ``t0``."""
    return _pivot_rule(ordered_t, 2 * t0, 1.0)


def studentized_rule(t0: float, variance: float, ordered_z: Floats) -> Rule:
    """The quantiles of the studentized replicates, in place of Student's."""
    return _pivot_rule(ordered_z, t0, math.sqrt(variance) if variance >= 0 else math.nan)


def _pivot_rule(ordered_pivots: Floats, centre: float, scale: float) -> Rule:
    def rule(level: float) -> Limit:
        value, rank, extreme = _order_quantile(ordered_pivots, (1 - level) / 2)
        return Limit(centre - scale * value, rank, extreme)

    return rule


def bca_rule(t0: float, ordered_t: Floats, influence: Floats | None, margin: float = 0.0) -> Rule:
    """The quantiles of the replicates at levels adjusted for bias and skewness (Efron, 1987).

    This is equation 5.21. Without ``influence`` values it adjusts for bias alone, as BC does.
    """
    z0 = median_bias(t0, ordered_t, margin)
    a = 0.0 if influence is None else acceleration(influence)

    def rule(level: float) -> Limit:
        z = z0 + qnorm((1 + level) / 2)
        stretch = 1 - a * z
        adjusted = z / stretch if stretch else math.copysign(math.inf, z)
        return _order_quantile(ordered_t, pnorm(z0 + adjusted))

    return rule


def median_bias(t0: float, ordered_t: Floats, margin: float) -> float:
    """Return the normal score of the share of replicates that are over ``margin`` below ``t0``."""
    others = 'Ask for other intervals, as in type=["norm", "basic", "perc"]'
    if not math.isfinite(t0):
        raise BootError(f"BCa and BC intervals need a finite t0; got {t0}. {others}.")
    below = int(ordered_t.searchsorted(t0 - margin))
    if below in (0, len(ordered_t)):
        raise BootError(
            f"estimated adjustment 'w' is infinite: {'every' if below else 'no'} replicate lies "
            "below t0, so BCa and BC intervals are undefined. This is typical of a minimum or "
            f"another extreme, for which resampling cases is unreliable. {others}; or, better, use "
            'a model with sim="parametric".'
        )
    return float(qnorm(below / len(ordered_t)))


def tie_margin(t0: float, ordered_t: Floats) -> float:
    """Return how far from ``t0`` a replicate can be through rounding, whatever the data.

    The error of a sum is relative to its terms, which may be far larger than the sum, so the spread
    of the replicates counts too. The margin stays negligible beside that spread.
    """
    spread = spread_of(ordered_t)
    return min(max(ROUNDINGS * _EPSILON * abs(t0), 1e-11 * spread), 1e-6 * spread)


def spread_of(ordered_t: Floats) -> float:
    """Return the interquartile range or, if that is 0, the range."""
    quarter = len(ordered_t) // 4
    return float(ordered_t[-1 - quarter] - ordered_t[quarter] or ordered_t[-1] - ordered_t[0])


def acceleration(influence: Floats) -> float:
    """Return a sixth of the skewness of the linear approximation."""
    largest = float(np.abs(influence).max())
    if not 0 < largest < math.inf:
        state = "all zero, as for a median among ties" if largest == 0 else "not all finite"
        raise BootError(
            f"estimated adjustment 'a' is NA: the influence values are {state}, so the BCa "
            'interval is undefined. Use type="bc" or type="perc", raise R above the number of '
            "cases, or pass influence values as L=."
        )
    scaled = influence / largest
    squares = scaled * scaled
    return float(squares @ scaled / (6 * squares.sum() ** 1.5))
