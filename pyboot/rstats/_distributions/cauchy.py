"""The Cauchy distribution."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from .common.docstrings import documented
from .common.inversion import Inversion, draw, is_spread_out, location_alone, uniform_sampler
from .common.law import density, probability, quantile
from .common.special import Values, patched
from .common.symmetric import Symmetric


class Cauchy(Symmetric):
    def log_density(self, x: Values) -> Values:
        return -np.log(np.pi * self.scale) - np.log1p(self.score(x) ** 2)

    def tail(self, x: Values, lower: bool) -> Values:
        return np.arctan2(1, -self.score(x, lower)) / np.pi

    def invert(self, p: Values, lower: bool) -> Values:
        outer = np.copysign(1 / np.tan(np.pi * np.minimum(p, 1 - p)), p - 0.5)
        return self.value(patched(outer, p == 0.5, 0.0), lower)


_cauchy = documented(location="The centre.", scale="The scale.")


@_cauchy
def dcauchy(
    x: Numbers, location: Numbers = 0, scale: Numbers = 1, log: bool = False
) -> FloatOrArray:
    """Return the density of the Cauchy distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dcauchy(2).round(4))
    0.0637
    """
    return density(Cauchy, x, log, location=location, scale=scale)


@_cauchy
def pcauchy(
    q: Numbers,
    location: Numbers = 0,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the Cauchy distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pcauchy(2).round(4))
    0.8524
    """
    return probability(Cauchy, q, lower_tail, log_p, location=location, scale=scale)


@_cauchy
def qcauchy(
    p: Numbers,
    location: Numbers = 0,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the Cauchy distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qcauchy(0.975).round(4))
    12.7062
    """
    return quantile(Cauchy, p, lower_tail, log_p, location=location, scale=scale)


_CAUCHY = Inversion(
    ("location", "scale"),
    "location must not be missing, and scale must be finite and at least 0",
    is_spread_out,
    location_alone,
    uniform_sampler,
    lambda u, location, scale: location + scale * np.tan(np.pi * u),
)


def rcauchy(
    n: Counts, location: Numbers = 0.0, scale: Numbers = 1.0, *, seed: Seed | None = None
) -> Floats:
    """Draw from the Cauchy distribution.

    R name: ``rcauchy``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    location, scale : float or array_like
        The median and half the interquartile range, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rcauchy(3, seed=1).round(4)
    array([ 1.1025,  2.3538, -4.2926])
    """
    return draw(_CAUCHY, n, location, scale, seed)
