"""The results of moments.py for short vectors, where calls to NumPy cost more than the arithmetic.

R's extended arithmetic strays from the exact result by far less than a double's spacing. So the
exact result is found, and is R's unless it lies too close to halfway between two doubles.

Each function returns None unless it is sure of the last bit, and moments.py then does the work. It
does that for all data that are missing, infinite or extreme, so nothing here can raise a warning.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from .._base import extended

_LONGEST = 64
# Products of numbers between these neither overflow nor lose bits to underflow.
_TINY, _HUGE = 1e-100, 1e100
_EXACT_INTEGERS = 2.0**44
_EXTENDED_BITS = 64
# Data are cut to this many bits, of which their deviations must keep most.
_FIXED_BITS, _FEWEST_BITS = 120, 80


def short_average(values: NDArray[Any]) -> np.float64 | None:
    """Return the mean."""
    if values.ndim != 1 or not 1 < len(values) <= _LONGEST:
        return None
    items = values.tolist()
    if values.dtype.kind == "f":
        mean = _certain_mean(items, _HUGE)
        return None if mean is None else np.float64(mean)
    # With so small a divisor, rounding the quotient twice is the same as rounding it once.
    return np.float64(sum(items) / len(items)) if math.hypot(*items) < _EXACT_INTEGERS else None


def short_variance(values: NDArray[Any]) -> np.float64 | None:
    """Return the variance."""
    centred = _deviations(values)
    variance = centred and centred.covariance(centred)
    return np.float64(variance) if variance else None


def short_correlation(x: NDArray[Any], y: NDArray[Any]) -> np.float64 | None:
    """Return Pearson's correlation."""
    if x.shape != y.shape or not (first := _deviations(x)) or not (second := _deviations(y)):
        return None
    covariance, first_sd, second_sd = first.covariance(second), first.spread(), second.spread()
    if not (covariance and first_sd and second_sd):
        return None
    return np.float64(min(max(covariance / (first_sd * second_sd), -1.0), 1.0))


def _certain_mean(items: list[float], largest: float) -> float | None:
    n, length = len(items), math.hypot(*items)
    if not _TINY < length < largest:
        return None
    rough = math.fsum(items) / n
    excess = math.fsum(items + [-rough] * n)
    # R's second pass adds n deviations. Their sizes come to at most sqrt(n) * length, and as they
    # cancel, no partial sum exceeds half of that. It rounds each of both, and then the mean.
    error = math.ldexp((n / 2 + 3) * math.sqrt(n) * length, -_EXTENDED_BITS)
    mean = rough + (excess - error) / n
    return mean if mean == rough + (excess + error) / n else None


def _deviations(values: NDArray[Any]) -> Any:
    if values.ndim != 1 or not 1 < len(values) <= _LONGEST:
        return None
    items = values.tolist()
    mean = _certain_mean(items, _HUGE if values.dtype.kind == "f" else _EXACT_INTEGERS)
    if mean is None:
        return None
    if extended.NATIVE:
        return _LongDeviations(values.astype(np.longdouble) - mean)
    return _WholeDeviations.of(items, mean)


@dataclass(slots=True)
class _LongDeviations:
    """Deviations in R's own type. BLAS lacks it, so NumPy adds products from left to right."""

    wide: Any

    def covariance(self, other: Self) -> float:
        return float(self.wide.dot(other.wide) / (len(self.wide) - 1))

    def spread(self) -> float:
        return float(np.sqrt(self.wide.dot(self.wide) / (len(self.wide) - 1)))


@dataclass(slots=True)
class _WholeDeviations:
    """Deviations times ``scale``, as integers, for machines that lack R's type."""

    items: list[int]
    scale: float
    squares: int

    @classmethod
    def of(cls, values: list[float], mean: float) -> Self | None:
        scale = math.ldexp(1.0, _FIXED_BITS - math.frexp(math.hypot(*values))[1])
        centre = int(mean * scale)
        items = [int(value * scale) - centre for value in values]
        squares = sum(map(operator.mul, items, items))
        return cls(items, scale, squares) if squares >> 2 * _FEWEST_BITS else None

    def covariance(self, other: Self) -> float | None:
        products = sum(map(operator.mul, self.items, other.items))
        mean = self._certain(float, products, math.isqrt(self.squares * other.squares))
        return mean and mean / self.scale / other.scale

    def spread(self) -> float | None:
        root = self._certain(lambda mean: float(math.isqrt(mean)), self.squares, self.squares)
        return root and root / self.scale

    def _certain(self, finish: Callable[[int], float], total: int, size: int) -> float | None:
        """Finish the mean of products whose sizes add up to at most ``size``."""
        n = len(self.items)
        # R rounds two factors, their product, n partial sums, the quotient and perhaps its root.
        error = (n + 8) * size >> _EXTENDED_BITS
        low, high = finish((total - error) // (n - 1)), finish((total + error) // (n - 1))
        return low if low == high else None
