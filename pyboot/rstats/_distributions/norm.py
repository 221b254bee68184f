"""The normal distribution."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.normal import normal_sampler
from .common.docstrings import documented
from .common.inversion import Inversion, draw, is_spread_out, location_alone
from .common.law import density, probability, quantile
from .common.special import Values, scipy_special
from .common.symmetric import Symmetric

# Correctly rounded, which log(2 pi) / 2 is not. A search for a maximum feels the last bit.
LOG_ROOT_2PI = 0.9189385332046728


class Normal(Symmetric):
    rule = "sd must not be negative"
    ends_need_no_parameters = True

    def is_valid(self) -> Values:
        return self.scale >= 0

    def point_mass(self) -> tuple[Values, Values]:
        return self.scale == 0, self.centre

    def log_density(self, x: Values) -> Values:
        return -(LOG_ROOT_2PI + self.score(x) ** 2 / 2 + np.log(self.scale))

    def density(self, x: Values) -> Values:
        return np.exp(-(self.score(x) ** 2) / 2) / np.sqrt(2 * np.pi) / self.scale

    def tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().ndtr(self.score(x, lower))

    def log_tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().log_ndtr(self.score(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        return self.value(scipy_special().ndtri(p), lower)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.value(scipy_special().ndtri_exp(log_p), lower)


_norm = documented(mean="The mean.", sd="The standard deviation.")


@_norm
def dnorm(x: Numbers, mean: Numbers = 0, sd: Numbers = 1, log: bool = False) -> FloatOrArray:
    """Return the density of the normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dnorm(1.96).round(4))
    0.0584
    """
    return density(Normal, x, log, mean=mean, sd=sd)


@_norm
def pnorm(
    q: Numbers,
    mean: Numbers = 0,
    sd: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pnorm(1.96).round(4))
    0.975
    """
    return probability(Normal, q, lower_tail, log_p, mean=mean, sd=sd)


@_norm
def qnorm(
    p: Numbers,
    mean: Numbers = 0,
    sd: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qnorm(0.975).round(4))
    1.96
    """
    return quantile(Normal, p, lower_tail, log_p, mean=mean, sd=sd)


_NORMAL = Inversion(
    ("mean", "sd"),
    "mean must not be missing, and sd must be finite and at least 0",
    is_spread_out,
    location_alone,
    normal_sampler,
    lambda z, mean, sd: mean + sd * z,
)


def rnorm(n: Counts, mean: Numbers = 0.0, sd: Numbers = 1.0, *, seed: Seed | None = None) -> Floats:
    """Draw from the normal distribution.

    R name: ``rnorm``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    mean, sd : float or array_like
        The mean and standard deviation, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rnorm(3, seed=1).round(4)
    array([-0.6265,  0.1836, -0.8356])
    """
    return draw(_NORMAL, n, mean, sd, seed)
