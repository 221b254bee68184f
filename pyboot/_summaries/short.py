"""The results of moments.py for short vectors, where calls to NumPy cost more than the arithmetic.

Each function returns None unless it is sure of the last bit, and moments.py then does the work. It
does that for all data that are missing, infinite or extreme, so nothing here can raise a warning.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import extended

_LONGEST = 64
# Products of numbers between these neither overflow nor lose bits to underflow.
_TINY, _HUGE = 1e-100, 1e100
_EXACT_INTEGERS = 2.0**44
_EXTENDED_ROUNDING = 2.0**-64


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
    return None if centred is None else np.float64(_mean_product(centred, centred))


def short_correlation(x: NDArray[Any], y: NDArray[Any]) -> np.float64 | None:
    """Return Pearson's correlation."""
    if (
        x.shape != y.shape
        or (first := _deviations(x)) is None
        or (second := _deviations(y)) is None
    ):
        return None
    scale = float(np.sqrt(_mean_product(first, first)))
    scale *= float(np.sqrt(_mean_product(second, second)))
    if not scale:
        return None
    return np.float64(min(max(float(_mean_product(first, second)) / scale, -1.0), 1.0))


def _certain_mean(items: list[float], largest: float) -> float | None:
    """Return the exact mean, rounded, if R's two passes cannot have strayed to another double."""
    n, length = len(items), math.hypot(*items)
    if not _TINY < length < largest:
        return None
    rough = math.fsum(items) / n
    excess = math.fsum(items + [-rough] * n)
    # R's second pass adds n deviations. Their sizes come to at most sqrt(n) * length, and as they
    # cancel, no partial sum exceeds half of that. It rounds each of both, and then the mean.
    error = _EXTENDED_ROUNDING * (n / 2 + 3) * math.sqrt(n) * length
    mean = rough + (excess - error) / n
    return mean if mean == rough + (excess + error) / n else None


def _deviations(values: NDArray[Any]) -> Any:
    if not (extended.NATIVE and values.ndim == 1 and 1 < len(values) <= _LONGEST):
        return None
    mean = _certain_mean(values.tolist(), _HUGE if values.dtype.kind == "f" else _EXACT_INTEGERS)
    return None if mean is None else values.astype(np.longdouble) - mean


def _mean_product(first: Any, second: Any) -> Any:
    # BLAS has no long doubles, so NumPy adds these from left to right.
    return first.dot(second) / (len(first) - 1)
