"""The Poisson distribution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.standard import POISSON, fill_poisson
from .common.counts import Count, as_counts, as_integers
from .common.docstrings import documented
from .common.law import density, probability, quantile
from .common.special import Values, gamma_tail, log_far_gamma_tail, log_poisson, patched
from .common.variates import check_n, simple_variates, single, variates

# Counts with a smaller mean are sure to fit in integers.
_LARGEST_SIMPLE_MEAN = 1e15


@dataclass
class Poisson(Count):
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


_pois = documented(lambda_="The mean.")


@_pois
def dpois(x: Numbers, lambda_: Numbers, log: bool = False) -> FloatOrArray:
    """Return the probabilities of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dpois(3, 2.5).round(4))
    0.2138
    """
    return density(Poisson, x, log, lambda_=lambda_)


@_pois
def ppois(
    q: Numbers, lambda_: Numbers, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the cumulative probabilities of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.ppois(3, 2.5).round(4))
    0.7576
    """
    return probability(Poisson, q, lower_tail, log_p, lambda_=lambda_)


@_pois
def qpois(
    p: Numbers, lambda_: Numbers, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the quantiles of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qpois(0.975, 2.5).round(4))
    6.0
    """
    return quantile(Poisson, p, lower_tail, log_p, lambda_=lambda_)


def rpois(n: Counts, lambda_: Numbers, *, seed: Seed | None = None) -> NDArray[Any]:
    """Draw from the Poisson distribution.

    R name: ``rpois``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    lambda_ : float or array_like
        The mean, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rpois(5, 4, seed=1)
    array([3, 3, 4, 7, 2])
    """
    if 0 < (mean := single(lambda_)) < _LARGEST_SIMPLE_MEAN:
        return simple_variates(check_n(n), seed, POISSON, (mean,), as_integers, ())
    rule = "lambda_ must be finite and at least 0"
    return as_counts(variates(fill_poisson, rule, n, seed, lambda_=lambda_))
