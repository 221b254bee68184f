"""The hypergeometric distribution."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.hypergeometric import fill_hypergeometric
from .common.counts import Count, as_counts
from .common.docstrings import documented
from .common.law import density, probability, quantile
from .common.special import Values, log_binomial, patched, scipy_special
from .common.variates import check_parameter, variates


class Hypergeometric(Count):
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


_hyper = documented(
    m="How many items are of the kind that is counted.",
    n="How many are not.",
    k="How many are drawn.",
)


@_hyper
def dhyper(x: Numbers, m: Counts, n: Counts, k: Numbers, log: bool = False) -> FloatOrArray:
    """Return the probabilities of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dhyper(3, 10, 7, 8).round(4))
    0.1037
    """
    return density(Hypergeometric, x, log, m=m, n=n, k=k)


@_hyper
def phyper(
    q: Numbers,
    m: Counts,
    n: Counts,
    k: Numbers,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.phyper(3, 10, 7, 8).round(4))
    0.117
    """
    return probability(Hypergeometric, q, lower_tail, log_p, m=m, n=n, k=k)


@_hyper
def qhyper(
    p: Numbers,
    m: Counts,
    n: Counts,
    k: Numbers,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qhyper(0.975, 10, 7, 8).round(4))
    7.0
    """
    return quantile(Hypergeometric, p, lower_tail, log_p, m=m, n=n, k=k)


def rhyper(
    nn: Counts, m: Counts, n: Counts, k: Numbers, *, seed: Seed | None = None
) -> NDArray[Any]:
    """Draw from the hypergeometric distribution.

    R name: ``rhyper``.

    Parameters
    ----------
    nn : int or sequence
        How many to draw. A sequence of several values stands for its length.
    m, n, k : int or array_like
        The items of the kind that is counted, the others, and how many are taken; each recycled
        to length ``nn``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rhyper(5, 10, 7, 8, seed=1)
    array([5, 5, 5, 3, 6])
    """
    sizes = {name: np.rint(check_parameter(name, x)) for name, x in (("m", m), ("n", n), ("k", k))}
    rule = "m and n must be from 0 to 2**31 - 2, and k from 0 to m + n"
    return as_counts(variates(fill_hypergeometric, rule, nn, seed, **sizes))
