"""Special functions on the log scale, where SciPy's underflow or the textbook formulas cancel.

References
----------
Loader (2000), Fast and accurate computation of binomial probabilities.
NIST Digital Library of Mathematical Functions (DLMF), chapter 8.
"""

import functools
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

# A NumPy scalar or array. Arguments broadcast, and callers silence floating-point warnings.
Values: TypeAlias = Any

LOG_2PI = math.log(2 * math.pi)
LOG_HALF = -math.log(2)
# Below this a probability is about to lose digits to underflow.
LOG_TINY = -650.0
# With this many degrees of freedom, t and F are their limits to the last digit.
INFINITE_DF = 1e25
FAR_TAIL = 1e-15  # SciPy's inverse of the beta ratio can fail below this
_DEPTH = 60  # enough for a continued fraction that far out in a tail


@functools.cache
def scipy_special() -> Any:
    """Import ``scipy.special`` when it is first needed."""
    import scipy.special

    return scipy.special


def patched(values: Values, where: Values, other: Values | Callable[[], Values]) -> Values:
    """Do what ``np.where`` does, cheaply if nothing changes. ``other`` may be computed late."""
    if not (where.any() if getattr(where, "ndim", 0) else where):
        return values
    return np.where(where, other() if callable(other) else other, values)[()]


def log_complement(log_p: Values) -> Values:
    """Return log(1 - p) from log(p)."""
    return patched(np.log1p(-np.exp(log_p)), log_p > LOG_HALF, lambda: np.log(-np.expm1(log_p)))


def log_poisson(count: Values, mean: Values) -> Values:
    """Return the log of mean^count exp(-mean) / count!, for any count that is not negative."""
    special = scipy_special()
    direct = special.xlogy(count, mean) - mean - special.gammaln(count + 1)

    def by_saddlepoint() -> Values:
        r = 1 / count**2
        stirling = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / count
        deviance = count * np.log1p((count - mean) / mean) - (count - mean)
        return -stirling - deviance - (LOG_2PI + np.log(count)) / 2

    cancels = (count > 15) & (mean > count / 10) & (mean < count * 10)
    return patched(patched(direct, cancels, by_saddlepoint), mean == np.inf, -np.inf)


def log_binomial(successes: Values, failures: Values, p: Values, q: Values) -> Values:
    """Return the log of a binomial probability, with q = 1 - p. The counts need not be whole."""
    n = successes + failures
    both = log_poisson(successes, n * p) + log_poisson(failures, n * q) - log_poisson(n, n)
    both = patched(both, successes == 0, lambda: _times_log(n, q, p))
    return patched(both, failures == 0, lambda: _times_log(n, p, q))


def _times_log(n: Values, p: Values, q: Values) -> Values:
    return np.where(p < q, scipy_special().xlogy(n, p), scipy_special().xlog1py(n, -q))


def beta_tail(a: Values, b: Values, x: Values, y: Values) -> Values:
    """Return the incomplete beta ratio at x, working from y = 1 - x where that is more exact."""
    special = scipy_special()
    return patched(special.betainc(a, b, x), y < 1e-3, lambda: special.betaincc(b, a, y))


def log_far_beta_tail(a: Values, b: Values, x: Values, y: Values) -> Values:
    """Return the log of `beta_tail` for x far below the mean (DLMF 8.17.22)."""
    fraction = 1.0
    for m in range(_DEPTH, -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        fraction = 1 + odd / (1 + even / fraction)
    return log_binomial(a, b, x, y) + np.log(b / (a + b) / fraction)


def gamma_tail(a: Values, x: Values, lower: bool) -> Values:
    """Return an incomplete gamma ratio."""
    tail = scipy_special().gammainc(a, x) if lower else scipy_special().gammaincc(a, x)

    def by_fraction() -> Values:
        logs = log_far_gamma_tail(a, x, True)
        return np.exp(logs) if lower else -np.expm1(logs)

    return patched(tail, defeats_scipy(a, x), by_fraction)


def defeats_scipy(a: Values, x: Values) -> Values:
    """Say where SciPy cuts short its series for the incomplete gamma ratio."""
    return (a > 1e5) & (a < np.inf) & (a - x > 4 * np.sqrt(a))


def log_far_gamma_tail(a: Values, x: Values, lower: bool) -> Values:
    """Return the log of `gamma_tail` for x far from the mean (DLMF 8.9.1 and 8.9.2)."""
    fraction = 0.0
    for m in range(_DEPTH, 0, -1):
        if lower:
            fraction = -(a + m - 1) * x / (a + 2 * m - 1 + m * x / (a + 2 * m + fraction))
        else:
            fraction = m * (a - m) / (x - a + 2 * m + 1 + fraction)
    return log_poisson(a, x) + np.log(a / ((a if lower else x - a + 1) + fraction))
