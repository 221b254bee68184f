"""The log-normal distribution."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.normal import normal_sampler
from .common.docstrings import documented
from .common.inversion import Inversion, draw, is_spread_out, location_alone
from .common.law import density, probability, quantile
from .common.special import Values, patched
from .norm import LOG_ROOT_2PI, Normal


class LogNormal(Normal):
    rule = "sdlog must not be negative"

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return self.scale == 0, np.exp(self.centre)

    def score(self, x: Values, lower: bool = True) -> Values:
        return super().score(np.log(x), lower)

    def value(self, score: Values, lower: bool) -> Values:
        return np.exp(super().value(score, lower))

    def log_density(self, x: Values) -> Values:
        # The logarithm of the product rounds as R's does. A search's Hessian shows the last bit.
        exponent = LOG_ROOT_2PI + self.score(x) ** 2 / 2 + np.log(x * self.scale)
        return patched(-exponent, x == 0, -np.inf)

    def density(self, x: Values) -> Values:
        return patched(super().density(x) / x, x == 0, 0.0)


_lnorm = documented(meanlog="The mean of the logarithm.", sdlog="Its standard deviation.")


@_lnorm
def dlnorm(x: Numbers, meanlog: Numbers = 0, sdlog: Numbers = 1, log: bool = False) -> FloatOrArray:
    """Return the density of the log-normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dlnorm(2).round(4))
    0.1569
    """
    return density(LogNormal, x, log, meanlog=meanlog, sdlog=sdlog)


@_lnorm
def plnorm(
    q: Numbers,
    meanlog: Numbers = 0,
    sdlog: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the log-normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.plnorm(2).round(4))
    0.7559
    """
    return probability(LogNormal, q, lower_tail, log_p, meanlog=meanlog, sdlog=sdlog)


@_lnorm
def qlnorm(
    p: Numbers,
    meanlog: Numbers = 0,
    sdlog: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the log-normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qlnorm(0.975).round(4))
    7.0991
    """
    return quantile(LogNormal, p, lower_tail, log_p, meanlog=meanlog, sdlog=sdlog)


_LOG_NORMAL = Inversion(
    ("meanlog", "sdlog"),
    "meanlog must not be missing, and sdlog must be finite and at least 0",
    is_spread_out,
    lambda mean, sd: np.exp(location_alone(mean, sd)),
    normal_sampler,
    lambda z, mean, sd: np.exp(mean + sd * z),
)


def rlnorm(
    n: Counts, meanlog: Numbers = 0.0, sdlog: Numbers = 1.0, *, seed: Seed | None = None
) -> Floats:
    """Draw from the log-normal distribution.

    R name: ``rlnorm``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    meanlog, sdlog : float or array_like
        The mean and standard deviation of the logarithm, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rlnorm(3, seed=1).round(4)
    array([0.5345, 1.2016, 0.4336])
    """
    return draw(_LOG_NORMAL, n, meanlog, sdlog, seed)
