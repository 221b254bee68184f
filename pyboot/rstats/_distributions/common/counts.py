"""What the distributions of counts share: the search for a quantile, and the type of the draws."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._base.arrays import Floats, Ints
from .law import Law
from .special import Values

# A tail this near to p has reached it, so that the q function undoes the p function.
_TOLERANCE = 16 * np.finfo(float).eps


class Count(Law):
    is_discrete = True

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def invert(self, p: Values, lower: bool) -> Values:
        return self._first(self.tail, p, lower)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self._first(self.log_tail, log_p, lower)

    def _first(self, tail: Callable[[Values, bool], Values], p: Values, lower: bool) -> Values:
        """Find the first count whose tail reaches p: by doubling, and then by halving."""
        start, end = self.support()

        def falls_short(count: Values) -> Values:
            gap = p - tail(count, lower) if lower else tail(count, lower) - p
            return (gap > _TOLERANCE * abs(p)) & (count < end) & self.is_valid()

        low, high = start - 1 + 0 * p, start + 0 * p
        while np.any(short := falls_short(high)):
            low, high = np.where(short, high, low), np.where(short, 2 * high + 1, high)
        while np.any(is_open := (low < (middle := (low + high) // 2)) & (middle < high)):
            short = falls_short(middle)
            low, high = (
                np.where(is_open & short, middle, low),
                np.where(is_open & ~short, middle, high),
            )
        return high[()]


def as_integers(values: Floats) -> Ints:
    return values.astype(np.int64)


def as_counts(values: Floats) -> NDArray[Any]:
    """Return integers, unless a value is NaN or too large for them."""
    return as_integers(values) if values.max(initial=0) < 2.0**63 else values
