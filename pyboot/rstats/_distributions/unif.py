"""The uniform distribution."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from .common.docstrings import documented
from .common.inversion import Inversion, draw, uniform_sampler
from .common.law import Law, density, probability, quantile
from .common.special import Values, patched


@dataclass
class Uniform(Law):
    low: Values
    high: Values

    rule = "min must be less than max"

    def is_valid(self) -> Values:
        return self.low <= self.high

    def support(self) -> tuple[Values, Values]:
        return self.low, self.high

    def log_density(self, x: Values) -> Values:
        return np.log(self.density(x))

    def density(self, x: Values) -> Values:
        return patched(1 / (self.high - self.low), self.low == self.high, np.nan)

    def tail(self, x: Values, lower: bool) -> Values:
        return (x - self.low if lower else self.high - x) / (self.high - self.low)

    def invert(self, p: Values, lower: bool) -> Values:
        return self.low + (p if lower else 1 - p) * (self.high - self.low)


_unif = documented(min="The lower end.", max="The upper end.")


@_unif
def dunif(x: Numbers, min: Numbers = 0, max: Numbers = 1, log: bool = False) -> FloatOrArray:
    """Return the density of the uniform distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dunif(2, 1, 9).round(4))
    0.125
    """
    return density(Uniform, x, log, min=min, max=max)


@_unif
def punif(
    q: Numbers,
    min: Numbers = 0,
    max: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the uniform distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.punif(2, 1, 9).round(4))
    0.125
    """
    return probability(Uniform, q, lower_tail, log_p, min=min, max=max)


@_unif
def qunif(
    p: Numbers,
    min: Numbers = 0,
    max: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the uniform distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qunif(0.975, 1, 9).round(4))
    8.8
    """
    return quantile(Uniform, p, lower_tail, log_p, min=min, max=max)


_UNIFORM = Inversion(
    ("min", "max"),
    "min and max must be finite, and min at most max",
    lambda low, high: (-np.inf < low) & (low < high) & (high < np.inf),
    lambda low, high: np.where((low == high) & np.isfinite(low), low, np.nan),
    uniform_sampler,
    lambda u, low, high: low + (high - low) * u,
)


def runif(n: Counts, min: Numbers = 0.0, max: Numbers = 1.0, *, seed: Seed | None = None) -> Floats:
    """Draw from the uniform distribution.

    R name: ``runif``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    min, max : float or array_like
        The limits, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.runif(3, seed=1).round(4)
    array([0.2655, 0.3721, 0.5729])
    """
    return draw(_UNIFORM, n, min, max, seed)
