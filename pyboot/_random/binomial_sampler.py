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

# The paper's choice between its two algorithms.
_LARGE_MEAN = 30
# Rounding can leave a uniform number above all the mass. R draws again after this many counts.
_LONGEST_SEARCH = 111
# Stirling's series for log x!, less its leading terms, in powers of 1 / x^2.
_STIRLING_SERIES = (1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12)


@jitable
def next_binomial(source: Any, size: int, prob: float) -> int:
    """Draw a binomial count. The parameters must be valid."""
    if size == 0 or prob == 0:
        return 0
    if prob == 1:
        return size
    rarer = min(prob, 1 - prob)
    count = _binv(source, size, rarer) if size * rarer < _LARGE_MEAN else _btpe(source, size, rarer)
    return size - count if prob > 0.5 else count


@jitable
def _mass_ratio(n: int, p: float, y: int) -> float:
    """Return f(y) / f(y - 1), where f is the probability function."""
    odds = p / (1 - p)
    return odds * (n + 1) / y - odds


@jitable
def _binv(source: Any, n: int, p: float) -> int:
    """Invert the distribution function, counting up from 0."""
    while True:
        u, mass = next_uniform(source), math.pow(1 - p, float(n))
        for y in range(_LONGEST_SEARCH + 1):
            if u < mass:
                return y
            u -= mass
            mass *= _mass_ratio(n, p, y + 1)


@jitable
def _btpe(source: Any, n: int, p: float) -> int:
    """Draw points under a hat until one lies under f / f(mode)."""
    mode = int(n * p + p)
    # The hat is a triangle of height 1 about the mode, a band of constant depth above it, and an
    # exponential tail on each side.
    half_width = math.floor(2.195 * math.sqrt(n * p * (1 - p)) - 4.6 * (1 - p)) + 0.5
    depth = 0.134 + 20.5 / (15.3 + mode)
    rates = _tail_rates(n, p, mode + 0.5 - half_width, mode + 0.5 + half_width)
    up_to_band = half_width * (1 + 2 * depth)
    up_to_left = up_to_band + depth / rates[0]
    area = up_to_left + depth / rates[1]
    while True:
        u, v = area * next_uniform(source), next_uniform(source)
        if u <= half_width:  # the triangle lies wholly under f
            return int(mode + 0.5 - half_width * v + u)
        if u <= up_to_band:
            x, height = _in_band(mode + 0.5, half_width, depth, u - half_width, v)
        elif u <= up_to_left:
            x, height = _in_tail(mode + 0.5 - half_width, rates[0], u - up_to_band, v)
        else:
            x, height = _in_tail(mode + 0.5 + half_width, -rates[1], u - up_to_left, v)
        if 0 <= int(x) <= n and _is_under_mass(n, p, mode, int(x), height):
            return int(x)


@jitable
def _tail_rates(n: int, p: float, left: float, right: float) -> tuple[float, float]:
    """Return rates of decay that keep the tails above f beyond the two ends of the band."""
    peak = n * p + p
    rising, falling = (peak - left) / (peak - left * p), (right - peak) / (right * (1 - p))
    return rising * (1 + rising / 2), falling * (1 + falling / 2)


@jitable
def _in_band(
    centre: float, half_width: float, depth: float, u: float, v: float
) -> tuple[float, float]:
    """Turn an area ``u`` and a uniform ``v`` into a point of the band."""
    x = centre - half_width + u / depth
    return x, v * depth + 1 - abs(centre - x) / half_width


@jitable
def _in_tail(start: float, slope: float, u: float, v: float) -> tuple[float, float]:
    """Turn an area ``u`` and a uniform ``v`` into a point under exp(slope * (x - start))."""
    return start + math.log(v) / slope, v * u * abs(slope)


@jitable
def _is_under_mass(n: int, p: float, mode: int, y: int, height: float) -> bool:
    """Say whether a height is at most f(y) / f(mode), by the cheapest test that can tell."""
    if not 0 < height <= 1:
        return False
    k, variance = abs(y - mode), n * p * (1 - p)
    if k <= 20 or k >= variance / 2 - 1:
        return height <= _relative_mass(n, p, mode, y)
    # The normal approximation to the log is out by at most the margin.
    excess = math.log(height) + k * k / (2 * variance)
    margin = k / variance * ((k * (k / 3 + 0.625) + 1 / 6) / variance + 0.5)
    if abs(excess) > margin:
        return excess < 0
    return math.log(height) <= _log_relative_mass(n, p, mode, y)


@jitable
def _relative_mass(n: int, p: float, mode: int, y: int) -> float:
    ratio = 1.0
    for step in range(min(y, mode) + 1, max(y, mode) + 1):
        ratio *= _mass_ratio(n, p, step)
    return ratio if y >= mode else 1 / ratio


@jitable
def _log_relative_mass(n: int, p: float, mode: int, y: int) -> float:
    """Apply Stirling's formula to the four factorials of f(y) / f(mode).

    The paper adds all four corrections, though two should be subtracted. R's draws follow it.
    """
    total = (mode + 0.5) * math.log((mode + 1) / (y + 1))
    total += (n - mode + 0.5) * math.log((n - mode + 1) / (n - y + 1))
    total += (y - mode) * math.log((n - y + 1) * p / ((y + 1) * (1 - p)))
    for x in (mode + 1.0, n - mode + 1.0, y + 1.0, n - y + 1.0):
        total += polynomial(_STIRLING_SERIES, 1 / (x * x)) / x
    return total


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
