"""The binomial distribution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.errors import DiffersFromR, warn
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.counts import HUGE_SIZE, binomials
from ..._random.parameters import recycled
from ..._random.stream import seeded_by
from .common.counts import Count, as_counts
from .common.docstrings import documented
from .common.law import density, is_whole, probability, quantile
from .common.special import Values, beta_tail, log_binomial, log_far_beta_tail
from .common.variates import check_n, check_parameter, warn_of_nans

# R squares a count's distance from the mode in 32 bits, which overflows above this variance.
_OVERFLOWING_VARIANCE = 5e7


@dataclass
class Binomial(Count):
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


_binom = documented(size="The number of trials.", prob="The chance of success in each.")


@_binom
def dbinom(x: Numbers, size: Numbers, prob: Numbers, log: bool = False) -> FloatOrArray:
    """Return the probabilities of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dbinom(3, 10, 0.5).round(4))
    0.1172
    """
    return density(Binomial, x, log, size=size, prob=prob)


@_binom
def pbinom(
    q: Numbers, size: Numbers, prob: Numbers, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the cumulative probabilities of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pbinom(3, 10, 0.5).round(4))
    0.1719
    """
    return probability(Binomial, q, lower_tail, log_p, size=size, prob=prob)


@_binom
def qbinom(
    p: Numbers, size: Numbers, prob: Numbers, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the quantiles of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qbinom(0.975, 10, 0.5).round(4))
    8.0
    """
    return quantile(Binomial, p, lower_tail, log_p, size=size, prob=prob)


def rbinom(n: Counts, size: Numbers, prob: Numbers, *, seed: Seed | None = None) -> NDArray[Any]:
    """Draw from the binomial distribution.

    R name: ``rbinom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    size, prob : float or array_like
        The number of trials and the chance of success in each, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rbinom(5, 10, 0.3, seed=1)
    array([2, 2, 3, 5, 2])
    """
    count, sizes, probs = check_n(n), check_parameter("size", size), check_parameter("prob", prob)
    with seeded_by(seed) as stream:
        stream.announce_binomials()
        values = binomials(stream, count, sizes, probs)
    if sizes.max(initial=0, where=sizes < HUGE_SIZE) > 4 * _OVERFLOWING_VARIANCE:
        warn_if_r_overflows(recycled(sizes, count), recycled(probs, count))
    rule = "size must be a whole number of at least 0, and prob must lie from 0 to 1"
    return as_counts(warn_of_nans(values, rule))


@np.errstate(all="ignore")
def warn_if_r_overflows(sizes: Any, probs: Floats) -> None:
    if ((sizes < HUGE_SIZE) & (sizes * probs * (1 - probs) > _OVERFLOWING_VARIANCE)).any():
        warn(
            "With a size this large, an overflow makes R's binomial draws too spread out. These "
            "have the right distribution, so do not expect them to match R's.",
            DiffersFromR,
        )
