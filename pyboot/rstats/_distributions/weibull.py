"""The Weibull distribution."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from .common.docstrings import documented
from .common.inversion import Inversion, draw, is_spread_out, uniform_sampler
from .common.law import Law, density, probability, quantile
from .common.special import Values, log_complement, scipy_special


@dataclass
class Weibull(Law):
    shape: Values
    scale: Values

    rule = "shape and scale must be positive"

    def is_valid(self) -> Values:
        return (self.shape > 0) & (self.scale > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def log_density(self, x: Values) -> Values:
        z = x / self.scale
        power = scipy_special().xlogy(self.shape - 1, z)
        return np.log(self.shape / self.scale) + power - z**self.shape

    def tail(self, x: Values, lower: bool) -> Values:
        log_upper = self.log_tail(x, False)
        return -np.expm1(log_upper) if lower else np.exp(log_upper)

    def log_tail(self, x: Values, lower: bool) -> Values:
        log_upper = -((x / self.scale) ** self.shape)
        return log_complement(log_upper) if lower else log_upper

    def invert(self, p: Values, lower: bool) -> Values:
        return self.invert_log(np.log1p(-p) if lower else np.log(p), False)

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        return self.scale * (-(log_complement(log_p) if lower else log_p)) ** (1 / self.shape)


_weibull = documented(shape="The shape.", scale="The scale.")


@_weibull
def dweibull(x: Numbers, shape: Numbers, scale: Numbers = 1, log: bool = False) -> FloatOrArray:
    """Return the density of the Weibull distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dweibull(2, 1.5).round(4))
    0.1254
    """
    return density(Weibull, x, log, shape=shape, scale=scale)


@_weibull
def pweibull(
    q: Numbers,
    shape: Numbers,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the Weibull distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pweibull(2, 1.5).round(4))
    0.9409
    """
    return probability(Weibull, q, lower_tail, log_p, shape=shape, scale=scale)


@_weibull
def qweibull(
    p: Numbers,
    shape: Numbers,
    scale: Numbers = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the Weibull distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qweibull(0.975, 1.5).round(4))
    2.3874
    """
    return quantile(Weibull, p, lower_tail, log_p, shape=shape, scale=scale)


_WEIBULL = Inversion(
    ("shape", "scale"),
    "shape and scale must be finite and positive",
    lambda shape, scale: (shape > 0) & is_spread_out(shape, scale),
    lambda shape, scale: np.where(scale == 0, 0.0, np.nan),
    uniform_sampler,
    lambda u, shape, scale: scale * (-np.log(u)) ** (1 / shape),
)


def rweibull(
    n: Counts, shape: Numbers, scale: Numbers = 1.0, *, seed: Seed | None = None
) -> Floats:
    """Draw from the Weibull distribution.

    R name: ``rweibull``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape, scale : float or array_like
        The survivor function is ``exp(-(x / scale) ** shape)``. Recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rweibull(3, 2, seed=1).round(4)
    array([1.1516, 0.9942, 0.7464])
    """
    return draw(_WEIBULL, n, shape, scale, seed)
