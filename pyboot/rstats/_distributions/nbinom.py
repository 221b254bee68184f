"""The negative binomial distribution."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.errors import BootError
from ..._base.jit import Kernel
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.gamma import next_gamma
from ..._random.parameters import at
from ..._random.poisson_sampler import next_poisson
from .common.counts import Count, as_counts
from .common.docstrings import documented
from .common.law import Law, density, probability, quantile
from .common.special import Values, beta_tail, log_binomial, log_far_beta_tail, patched
from .common.variates import variates

_NEARLY_INFINITE = sys.float_info.max / 2


class NegativeBinomial(Count):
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


_nbinom = documented(
    size="The number of successes. The variable counts the failures before the last.",
    prob="The chance of success.",
    mu="The mean, in place of ``prob``.",
)


@_nbinom
def dnbinom(
    x: Numbers,
    size: Numbers,
    prob: Numbers | None = None,
    mu: Numbers | None = None,
    log: bool = False,
) -> FloatOrArray:
    """Return the probabilities of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dnbinom(3, 2, mu=4).round(4))
    0.1317
    """
    law, given = _by_prob_or_mean(prob, mu)
    return density(law, x, log, size=size, **given)


@_nbinom
def pnbinom(
    q: Numbers,
    size: Numbers,
    prob: Numbers | None = None,
    mu: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pnbinom(3, 2, mu=4).round(4))
    0.5391
    """
    law, given = _by_prob_or_mean(prob, mu)
    return probability(law, q, lower_tail, log_p, size=size, **given)


@_nbinom
def qnbinom(
    p: Numbers,
    size: Numbers,
    prob: Numbers | None = None,
    mu: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qnbinom(0.975, 2, mu=4).round(4))
    13.0
    """
    law, given = _by_prob_or_mean(prob, mu)
    return quantile(law, p, lower_tail, log_p, size=size, **given)


def _by_prob_or_mean(
    prob: Numbers | None, mu: Numbers | None
) -> tuple[type[Law], dict[str, Values]]:
    if (prob is None) == (mu is None):
        raise BootError(f"Pass either prob or mu; got {'neither' if mu is None else 'both'}.")
    return (
        (NegativeBinomial, {"prob": prob}) if mu is None else (NegativeBinomialByMean, {"mu": mu})
    )


def rnbinom(
    n: Counts,
    size: Numbers,
    prob: Numbers | None = None,
    mu: Numbers | None = None,
    *,
    seed: Seed | None = None,
) -> NDArray[Any]:
    """Draw from the negative binomial distribution.

    R name: ``rnbinom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    size : float or array_like
        The number of successes awaited, recycled to length ``n``. It need not be whole.
    prob, mu : float or array_like
        Give one: the chance of success, or the mean number of failures. Recycled too.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rnbinom(5, 3, mu=4, seed=1)
    array([4, 2, 2, 3, 3])
    """
    if (prob is None) == (mu is None):
        got = "neither" if prob is None else "both"
        raise BootError(f"rnbinom needs exactly one of prob and mu; got {got}. Give one.")
    if mu is None:
        rule = "size must be positive, and prob above 0 and at most 1"
        return as_counts(variates(_fill_failures_by_prob, rule, n, seed, size=size, prob=prob))
    rule = "size must be positive, and mu finite and at least 0"
    return as_counts(variates(_fill_failures_by_mean, rule, n, seed, size=size, mu=mu))


@Kernel
def _fill_failures_by_prob(source: Any, out: Floats, sizes: Floats, probs: Floats) -> None:
    for k in range(len(out)):
        size, prob = at(sizes, k), at(probs, k)
        if size > 0 and 0 < prob <= 1:
            size = min(size, _NEARLY_INFINITE)
            out[k] = next_poisson(source, next_gamma(source, size, (1 - prob) / prob))
        else:
            out[k] = math.nan


@Kernel
def _fill_failures_by_mean(source: Any, out: Floats, sizes: Floats, means: Floats) -> None:
    for k in range(len(out)):
        size, mean = at(sizes, k), at(means, k)
        if size > 0 and 0 <= mean < math.inf:
            size = min(size, _NEARLY_INFINITE)
            out[k] = next_poisson(source, next_gamma(source, size, mean / size))
        else:
            out[k] = math.nan
