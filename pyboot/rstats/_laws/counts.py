"""Distributions of counts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .law import Law, is_whole
from .special import (
    Values,
    beta_tail,
    gamma_tail,
    log_binomial,
    log_far_beta_tail,
    log_far_gamma_tail,
    log_poisson,
    patched,
    scipy_special,
)

# A tail this near to p has reached it, so that the q function undoes the p function.
_TOLERANCE = 16 * np.finfo(float).eps


class _Count(Law):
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


@dataclass
class Poisson(_Count):
    mean: Values

    rule = "lambda_ must be finite and not negative"

    def is_valid(self) -> Values:
        return (self.mean >= 0) & (self.mean < np.inf)

    def support(self) -> tuple[Values, Values]:
        return 0.0, patched(np.inf, self.mean == 0, 0.0)

    def log_density(self, x: Values) -> Values:
        return log_poisson(x, self.mean)

    def tail(self, x: Values, lower: bool) -> Values:
        return gamma_tail(x + 1, self.mean, not lower)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_gamma_tail(x + 1, self.mean, not lower)


@dataclass
class Binomial(_Count):
    size: Values
    prob: Values

    rule = "size must be a whole number that is not negative, and prob must lie between 0 and 1"

    def is_valid(self) -> Values:
        return (self.size >= 0) & is_whole(self.size) & (self.prob >= 0) & (self.prob <= 1)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.rint(self.size)

    def log_density(self, x: Values) -> Values:
        return log_binomial(x, np.rint(self.size) - x, self.prob, 1 - self.prob)

    def tail(self, x: Values, lower: bool) -> Values:
        return beta_tail(*self._as_beta(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_beta_tail(*self._as_beta(x, lower))

    def _as_beta(self, x: Values, lower: bool) -> tuple[Values, ...]:
        rest, p = np.rint(self.size) - x, self.prob
        return (rest, x + 1, 1 - p, p) if lower else (x + 1, rest, p, 1 - p)


class NegativeBinomial(_Count):
    rule = "size must not be negative, and prob must be above 0 and at most 1"

    def __init__(self, size: Values, prob: Values) -> None:
        self.size, self.p, self.q = size, prob, 1 - prob

    def is_valid(self) -> Values:
        return (self.size >= 0) & (self.p > 0) & (self.q >= 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, patched(np.inf, (self.size == 0) | (self.q == 0), 0.0)

    def log_density(self, x: Values) -> Values:
        logs = log_binomial(self.size, x, self.p, self.q) - np.log1p(x / self.size)
        return patched(logs, self.size == 0, 0.0)

    def tail(self, x: Values, lower: bool) -> Values:
        return beta_tail(*self._as_beta(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_beta_tail(*self._as_beta(x, lower))

    def _as_beta(self, x: Values, lower: bool) -> tuple[Values, ...]:
        return (self.size, x + 1, self.p, self.q) if lower else (x + 1, self.size, self.q, self.p)


class NegativeBinomialByMean(NegativeBinomial):
    rule = "size and mu must not be negative"

    def __init__(self, size: Values, mu: Values) -> None:
        self.size = np.minimum(size, 1e25)  # which is the Poisson limit, to the last digit
        self.q = patched(mu / (self.size + mu), size == 0, lambda: np.minimum(mu, 0))
        self.p = patched(self.size / (self.size + mu), size == 0, 1.0)


class Geometric(NegativeBinomial):
    rule = "prob must be above 0 and at most 1"

    def __init__(self, prob: Values) -> None:
        super().__init__(np.float64(1), prob)


class Hypergeometric(_Count):
    rule = "m, n and k must be finite and not negative, and k at most m + n"

    def __init__(self, m: Values, n: Values, k: Values) -> None:
        self.m, self.n, self.k = np.rint(m), np.rint(n), np.rint(k)

    def is_valid(self) -> Values:
        total = self.m + self.n
        return (self.m >= 0) & (self.n >= 0) & (self.k >= 0) & (self.k <= total) & (total < np.inf)

    def support(self) -> tuple[Values, Values]:
        return np.maximum(self.k - self.n, 0), np.minimum(self.k, self.m)

    def log_density(self, x: Values) -> Values:
        m, n, k = self.m, self.n, self.k
        p, q = k / (m + n), (m + n - k) / (m + n)
        parts = log_binomial(x, m - x, p, q) + log_binomial(k - x, n - k + x, p, q)
        return patched(parts - log_binomial(k, m + n - k, p, q), k == 0, 0.0)

    def tail(self, x: Values, lower: bool) -> Values:
        from scipy.stats import hypergeom

        return (hypergeom.cdf if lower else hypergeom.sf)(x, self.m + self.n, self.m, self.k)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        """Add up the nearest counts, since that far out the rest are negligible."""
        steps = np.arange(2000).reshape(-1, *[1] * np.ndim(x))
        counts, (low, high) = x - steps if lower else x + 1 + steps, self.support()
        logs = np.where((counts < low) | (counts > high), -np.inf, self.log_density(counts))
        return scipy_special().logsumexp(logs, axis=0)
