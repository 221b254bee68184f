"""Binomial numbers, one at a time inside kernels or, for huge sizes, by inversion.

References
----------
Kachitvichyanukul and Schmeiser (1988), Communications of the ACM 31, 216-222: algorithms BINV
and BTPE.
"""

import math
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.jit import jitable
from .generators import next_uniform
from .normal import polynomial

_LARGE_MEAN = 30
_LONGEST_SEARCH = 111
_STIRLING_SERIES = (140.0, -99.0, 132.0, -462.0, 13860.0)


@jitable
def next_binomial(source: Any, size: int, prob: float) -> int:
    """Draw a binomial count. The parameters must be valid."""
    if size == 0 or prob == 0:
        return 0
    if prob == 1:
        return size
    p = min(prob, 1 - prob)
    count = _by_inversion(source, size, p) if size * p < _LARGE_MEAN else _by_hat(source, size, p)
    return size - count if prob > 0.5 else count


@jitable
def _mass_ratio(size: int, p: float, count: int) -> float:
    """Return P(count) / P(count - 1)."""
    odds = p / (1 - p)
    return odds * (size + 1) / count - odds


@jitable
def _by_inversion(source: Any, size: int, p: float) -> int:
    while True:
        u, mass = next_uniform(source), math.pow(1 - p, float(size))
        for count in range(_LONGEST_SEARCH + 1):
            if u < mass:
                return count
            u -= mass
            mass *= _mass_ratio(size, p, count + 1)


@jitable
def _by_hat(source: Any, size: int, p: float) -> int:
    """Reject from a triangle, two parallelograms above it, and two exponential tails."""
    peak = size * p + p
    mode = int(peak)
    radius = int(2.195 * math.sqrt(size * p * (1 - p)) - 4.6 * (1 - p)) + 0.5
    centre = mode + 0.5
    left, right = centre - radius, centre + radius
    height = 0.134 + 20.5 / (15.3 + mode)
    left_rate = _tail_rate((peak - left) / (peak - left * p))
    right_rate = _tail_rate((right - peak) / (right * (1 - p)))
    body_area = radius * (1 + height + height)
    area_to_right = body_area + height / left_rate
    area = area_to_right + height / right_rate
    while True:
        u, v = area * next_uniform(source), next_uniform(source)
        if u <= radius:
            return int(centre - radius * v + u)
        if u <= body_area:
            x = left + (u - radius) / height
            v = v * height + 1 - abs(centre - x) / radius
            if not 0 < v <= 1:
                continue
        elif u <= area_to_right:
            x = left + math.log(v) / left_rate
            v = v * (u - body_area) * left_rate
        else:
            x = right - math.log(v) / right_rate
            v = v * (u - area_to_right) * right_rate
        if 0 <= int(x) <= size and _is_under_mass(size, p, mode, int(x), v):
            return int(x)


@jitable
def _tail_rate(slope: float) -> float:
    return slope * (1 + 0.5 * slope)


@jitable
def _is_under_mass(size: int, p: float, mode: int, count: int, v: float) -> bool:
    """Say whether v is at most P(count) / P(mode)."""
    k, variance = abs(count - mode), size * p * (1 - p)
    if k <= 20 or k >= variance / 2 - 1:
        ratio = 1.0
        for step in range(mode + 1, count + 1):
            ratio *= _mass_ratio(size, p, step)
        for step in range(count + 1, mode + 1):
            ratio /= _mass_ratio(size, p, step)
        return v <= ratio
    normal = -k * k / (2 * variance)
    margin = k / variance * ((k * (k / 3 + 0.625) + 1 / 6) / variance + 0.5)
    if abs(math.log(v) - normal) > margin:
        return math.log(v) < normal
    at_mode, past_mode = mode + 1.0, size - mode + 1.0
    at_count, past_count = count + 1.0, size - count + 1.0
    return math.log(v) <= (
        (mode + 0.5) * math.log(at_mode / at_count)
        + (size - mode + 0.5) * math.log(past_mode / past_count)
        + (count - mode) * math.log(past_count * p / (at_count * (1 - p)))
        + _stirling_error(at_mode)
        + _stirling_error(past_mode)
        + _stirling_error(at_count)
        + _stirling_error(past_count)
    )


@jitable
def _stirling_error(x: float) -> float:
    return float(polynomial(_STIRLING_SERIES, 1 / (x * x)) / x / 166320)


def binomial_upper_quantiles(tails: Floats, sizes: Floats, probs: Floats) -> Floats:
    """Return the least counts that are exceeded with probability at most ``tails``."""
    from scipy.special import ndtri
    from scipy.stats import binom

    variances = sizes * probs * (1 - probs)
    # The Cornish-Fisher expansion, with Sheppard's correction, is out by about 1 / variance. It
    # takes over where SciPy 1.13 begins to lose whole counts.
    z, sd = -ndtri(tails), np.sqrt(variances)
    skewness, kurtosis = (1 - 2 * probs) / sd, (1 - 6 * probs * (1 - probs)) / variances
    scores = z + skewness * (z**2 - 1) / 6 + kurtosis * (z**3 - 3 * z) / 24
    scores -= skewness**2 * (2 * z**3 - 5 * z) / 36 + z / (24 * variances)
    counts: Floats = np.ceil(sizes * probs + sd * scores - 0.5)
    narrow = variances < 1e8
    counts[narrow] = binom.isf(tails[narrow], sizes[narrow], probs[narrow])
    return counts
