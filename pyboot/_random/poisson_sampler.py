"""Poisson numbers, one at a time, for use inside kernels.

From a mean of 10, a rounded normal number is kept if it can be, and otherwise replaced by a draw
from the difference between the two distributions. The functions without branches also take arrays.

References
----------
Ahrens and Dieter (1982), ACM Transactions on Mathematical Software 8, 163-179: algorithm PD.
"""

import math
from typing import Any

import numpy as np

from .._base.jit import jitable
from .gamma import next_exponential
from .generators import next_uniform
from .normal import next_normal, polynomial

LARGE_MEAN = 10
# Counts from floor(mean - SURE_MARGIN) upwards are always kept.
SURE_MARGIN = 1.1484
# The Laplace hat, in standard deviations from the mean, and its height times the mean.
HAT_CENTRE, HAT_START, HAT_HEIGHT = 1.8, -0.6744, 0.1069
FACTORIALS = np.array([math.factorial(k) for k in range(10)], dtype=float)

_ROOT_2_PI = math.sqrt(2 * math.pi)
_LONGEST_SEARCH = 35
_LOG_SERIES = (0.125006, -0.1384794, 0.1421878, -0.1661269, 0.2000118, -0.2500068, 0.3333333, -0.5)


@jitable
def next_poisson(source: Any, mean: float) -> float:
    """Draw a Poisson count; NaN for an invalid mean."""
    if not 0 < mean < math.inf:
        return 0.0 if mean == 0 else math.nan
    if mean < LARGE_MEAN:
        return _by_inversion(source, mean)
    normal = mean + math.sqrt(mean) * next_normal(source)
    if normal >= 0:
        count = _floor(normal)
        if count >= _floor(mean - SURE_MARGIN):
            return count
        u = next_uniform(source)
        if is_squeezed(mean, count, u):
            return count
        if (1 - u) * rounded_normal_mass(mean, count) <= _poisson_mass(mean, count):
            return count
    return _excess_over_normal(source, mean)


@jitable
def _floor(x: float) -> float:
    return float(int(x)) if x < 2.0**53 else x


@jitable
def _by_inversion(source: Any, mean: float) -> float:
    while True:
        u = next_uniform(source)
        mass = below = math.exp(-mean)
        for count in range(_LONGEST_SEARCH + 1):
            if u <= below:
                return float(count)
            mass *= mean / (count + 1)
            below += mass


@jitable
def _excess_over_normal(source: Any, mean: float) -> float:
    while True:
        e, u = next_exponential(source), 2 * next_uniform(source) - 1
        t = HAT_CENTRE + math.copysign(e, u)
        if t > HAT_START:
            count = _floor(mean + math.sqrt(mean) * t)
            excess = _poisson_mass(mean, count) - rounded_normal_mass(mean, count)
            if HAT_HEIGHT / mean * abs(u) <= excess * math.exp(e):
                return count


@jitable
def _poisson_mass(mean: float, count: float) -> Any:
    if count < len(FACTORIALS):
        return math.exp(-mean) * mean**count / FACTORIALS[int(count)]
    v = (mean - count) / count
    return stirling_mass(count, log_series(v) if abs(v) <= 0.25 else math.log(1 + v) - v)


@jitable
def is_squeezed(mean: Any, count: Any, u: Any) -> Any:
    """Say whether a cheap bound is enough to keep the count."""
    shortfall = mean - count
    return 6 * mean * mean * u >= shortfall * shortfall * shortfall


@jitable
def log_series(v: Any) -> Any:
    """Approximate log(1 + v) - v for small v."""
    return v * v * polynomial(_LOG_SERIES, v)


@jitable
def stirling_mass(count: Any, log_excess: Any) -> Any:
    """Return the Poisson probability, given log(1 + v) - v where v = mean / count - 1."""
    term = 1 / (12 * count)
    correction = term - 4.8 * term * term * term
    return np.exp(count * log_excess - correction) / (_ROOT_2_PI * np.sqrt(count))


@jitable
def rounded_normal_mass(mean: Any, count: Any) -> Any:
    """Return the probability that the normal proposal rounds down to ``count``."""
    b1 = 1 / (24 * mean)
    b2 = 0.3 * b1 * b1
    b3 = b1 * b2 / 7
    hermite = (b3, b2 - 15 * b3, b1 - 6 * b2 + 45 * b3, 1 - b1 + 3 * b2 - 15 * b3)
    square = (count + 0.5 - mean) ** 2 / mean
    return polynomial(hermite, square) * np.exp(-0.5 * square) / (_ROOT_2_PI * np.sqrt(mean))
