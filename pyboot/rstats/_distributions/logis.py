"""The logistic distribution."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from .common.docstrings import documented
from .common.inversion import Inversion, draw, is_spread_out, location_alone, uniform_sampler
from .common.law import density, probability, quantile
from .common.special import Values, log_complement, scipy_special
from .common.symmetric import Symmetric


class Logistic(Symmetric):
    ends_need_no_parameters = True

    def log_density(self, x: Values) -> Values:
        return self.log_tail(x, True) + self.log_tail(x, False) - np.log(self.scale)

    def tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().expit(self.score(x, lower))

    def log_tail(self, x: Values, lower: bool) -> Values:
        return scipy_special().log_expit(self.score(x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        return self.value(scipy_special().logit(p), lower)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.value(log_p - log_complement(log_p), lower)


_logis = documented(location="The centre.", scale="The scale.")


@_logis
def dlogis(
    x: Numbers, location: Numbers = 0, scale: Numbers = 1, log: bool = False
) -> FloatOrArray:
    """Return the density of the logistic distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dlogis(2).round(4))
    0.105
    """
    return density(Logistic, x, log, location=location, scale=scale)


@_logis
def plogis(
    q: Numbers,
    location: Numbers = 0,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the logistic distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.plogis(2).round(4))
    0.8808
    """
    return probability(Logistic, q, lower_tail, log_p, location=location, scale=scale)


@_logis
def qlogis(
    p: Numbers,
    location: Numbers = 0,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the logistic distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qlogis(0.975).round(4))
    3.6636
    """
    return quantile(Logistic, p, lower_tail, log_p, location=location, scale=scale)


_LOGISTIC = Inversion(
    ("location", "scale"),
    "location must not be missing, and scale must be finite",
    lambda location, scale: is_spread_out(location, abs(scale)),
    lambda location, scale: location_alone(location, abs(scale)),
    uniform_sampler,
    lambda u, location, scale: location + scale * np.log(u / (1 - u)),
)


def rlogis(
    n: Counts, location: Numbers = 0.0, scale: Numbers = 1.0, *, seed: Seed | None = None
) -> Floats:
    """Draw from the logistic distribution.

    R name: ``rlogis``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    location, scale : float or array_like
        The mean and the scale, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rlogis(3, seed=1).round(4)
    array([-1.0175, -0.5231,  0.2935])
    """
    return draw(_LOGISTIC, n, location, scale, seed)
