"""Arithmetic with the 64-bit significand in which R accumulates sums on x86-64.

`extend` widens an array, the operators ``+ - * /`` and `total` work on the result, and `narrow`
rounds it back. The wide type is NumPy's long double where that is the x87 format. Elsewhere it is
a pair of doubles, which has the same precision but only a double's range.

References
----------
Dekker (1971), Numerische Mathematik 18, 224-242.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

NATIVE = np.finfo(np.longdouble).nmant == 63

# With fewer rows than this, a loop over floats beats a loop over columns.
_FEW_ROWS = 24


@np.errstate(all="ignore")
def extended_sum(x: Any, axis: int = -1) -> Any:
    """Add from left to right in extended precision and round once, like R's ``sum``."""
    return narrow(total(extend(np.asarray(x).swapaxes(axis, -1))))


def extend(x: Any) -> Any:
    """Widen a NumPy array or scalar."""
    return x.astype(np.longdouble) if NATIVE else _as_pair(x)


def narrow(wide: Any) -> Any:
    """Round wide numbers to doubles."""
    if isinstance(wide, _Pair):
        return wide.high + wide.low
    return np.float64(wide) if type(wide) is np.longdouble else wide.astype(float)


def total(wide: Any) -> Any:
    """Add wide numbers along the last axis, strictly from left to right."""
    if not wide.shape[-1]:
        return extend(np.zeros(wide.shape[:-1])[()])
    if isinstance(wide, _Pair):
        return wide.total()
    return total_of_products(wide, np.ones(wide.shape[-1], np.longdouble))


def running_totals(wide: Any) -> Any:
    """Return each partial sum of a vector of wide numbers, added in the same way."""
    return wide.running_totals() if isinstance(wide, _Pair) else np.cumsum(wide)


def total_of_products(first: Any, second: Any) -> Any:
    """Add the products of wide numbers in the same way."""
    if isinstance(first, _Pair):
        return total(first * second)
    # No BLAS takes long doubles. NumPy's own loop adds them in turn, and stores nothing on the way.
    return np.vecdot(first, second)


def square_root(wide: Any) -> Any:
    """Take the square root of wide numbers."""
    return wide.square_root() if isinstance(wide, _Pair) else np.sqrt(wide)


@dataclass(frozen=True, slots=True)
class _Pair:
    """Numbers ``high + low`` that are rounded to 64 significant bits after each operation."""

    high: Any
    low: Any

    @classmethod
    def rounded(cls, estimate: Any, correction: Any) -> Self:
        """Return ``estimate + correction``, rounded."""
        high, low = _two_sum(estimate, _finite_or_zero(correction))
        shift = _rounding_shift(high, low)
        return cls(high, _finite_or_zero(low + shift - shift))

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.high.shape)

    def __getitem__(self, key: Any) -> "_Pair":
        return _Pair(self.high[key], self.low[key])

    def __add__(self, other: Any) -> Self:
        other = _as_pair(other)
        estimate, error = _two_sum(self.high, other.high)
        return self.rounded(estimate, error + (self.low + other.low))

    def __sub__(self, other: Any) -> Self:
        other = _as_pair(other)
        return self + _Pair(-other.high, -other.low)

    def __mul__(self, other: Any) -> Self:
        other = _as_pair(other)
        estimate, error = _two_product(self.high, other.high)
        return self.rounded(estimate, error + (self.high * other.low + self.low * other.high))

    def __truediv__(self, other: Any) -> Self:
        other = _as_pair(other)
        estimate = self.high / other.high
        product, error = _two_product(estimate, other.high)
        remainder = self.high - product - error + self.low - estimate * other.low
        return self.rounded(estimate, remainder / other.high)

    def square_root(self) -> Self:
        estimate = np.sqrt(self.high)
        square, error = _two_product(estimate, estimate)
        return self.rounded(estimate, (self.high - square - error + self.low) / (2 * estimate))

    def _rough_totals(self) -> tuple[Any, Any, Any]:
        """Return running sums in double precision, each step's error, and its rounding shift.

        Those sums already lie on the finer grid, so only the errors are rounded step by step.
        """
        running = np.cumsum(self.high, axis=-1)
        errors = self.low.copy()
        errors[..., 1:] += _two_sum(running[..., :-1], self.high[..., 1:])[1]
        return running, errors, _rounding_shift(*_two_sum(running, np.cumsum(errors, axis=-1)))

    def running_totals(self) -> Self:
        running, errors, shifts = self._rough_totals()
        corrections = _sums_with_rounding(errors.tolist(), shifts.tolist())
        return self.rounded(running, np.fromiter(corrections, float))

    def total(self) -> Self:
        running, errors, shifts = self._rough_totals()
        errors, shifts = errors.reshape(-1, self.shape[-1]), shifts.reshape(-1, self.shape[-1])
        if len(errors) < _FEW_ROWS:
            corrections = list(map(_sum_with_rounding, errors.tolist(), shifts.tolist()))
        else:
            corrections = _sum_with_rounding(errors.T, shifts.T)
        return self.rounded(running[..., -1], np.reshape(corrections, self.shape[:-1]))


def _as_pair(x: Any) -> _Pair:
    if isinstance(x, _Pair):
        return x
    high = np.asarray(x, dtype=float)
    return _Pair(high, np.zeros(high.shape))


def _sum_with_rounding(terms: Any, shifts: Any) -> Any:
    result = 0.0
    for term, shift in zip(terms, shifts, strict=True):
        result = result + term + shift - shift
    return result


def _sums_with_rounding(terms: list[float], shifts: list[float]) -> Iterator[float]:
    result = 0.0
    for term, shift in zip(terms, shifts, strict=True):
        yield (result := result + term + shift - shift)


def _rounding_shift(high: Any, low: Any) -> Any:
    """Return what to add to ``low`` and take off again, to leave ``high + low`` with 64 bits."""
    fraction, exponent = np.frexp(high)
    just_below_a_power_of_two = fraction * np.sign(low) == -0.5
    # A sum that has cancelled to 0 is exact, although frexp gives it the exponent of 0.5.
    return np.ldexp(1.5 * (high != 0), exponent - just_below_a_power_of_two - 12)


def _finite_or_zero(correction: Any) -> Any:
    return np.where(np.isfinite(correction), correction, 0.0)


def _two_sum(a: Any, b: Any) -> tuple[Any, Any]:
    """Return the rounded sum and its exact error."""
    rounded = a + b
    b_kept = rounded - a
    return rounded, (a - (rounded - b_kept)) + (b - b_kept)


def _two_product(a: Any, b: Any) -> tuple[Any, Any]:
    """Return the rounded product and its exact error."""
    rounded = a * b
    (a_high, a_low), (b_high, b_low) = _halves(a), _halves(b)
    return rounded, a_high * b_high - rounded + a_high * b_low + a_low * b_high + a_low * b_low


def _halves(a: Any) -> tuple[Any, Any]:
    scaled = (2**27 + 1) * a
    high = scaled - (scaled - a)
    return high, a - high
