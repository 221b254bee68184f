"""The gamma distribution."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats
from ..._base.errors import BootError, warn
from ..._base.jit import Kernel
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.gamma import next_gamma
from ..._random.parameters import at
from ..._random.standard import GAMMA
from .common.docstrings import documented
from .common.law import Law, density, probability, quantile
from .common.special import (
    Values,
    defeats_scipy,
    gamma_tail,
    log_far_gamma_tail,
    log_poisson,
    patched,
    scipy_special,
)
from .common.variates import check_n, check_parameter, simple_variates, single, variates


@dataclass
class Gamma(Law):
    shape: Values
    scale: Values

    rule = "shape must not be negative, and rate and scale must be positive"
    ends_need_no_parameters = tail_excludes_point_mass = True

    def is_valid(self) -> Values:
        return (self.shape >= 0) & (self.scale > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return self.shape == 0, 0.0

    def log_density(self, x: Values) -> Values:
        inside = log_poisson(self.shape, x / self.scale) + np.log(self.shape) - np.log(x)
        return patched(inside, x == 0, lambda: log_at_zero(self.shape, 1 / self.scale))

    def tail(self, x: Values, lower: bool) -> Values:
        return gamma_tail(self.shape, x / self.scale, lower)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_gamma_tail(self.shape, x / self.scale, lower)

    def invert(self, p: Values, lower: bool) -> Values:
        inverse = scipy_special().gammaincinv if lower else scipy_special().gammainccinv
        x = inverse(self.shape, p)
        return self.checked(self.scale * x, p, lower, defeats_scipy(self.shape, x))


def log_at_zero(shape: Values, height: Values) -> Values:
    """Return the log at 0 of a density that starts like height * x^(shape - 1)."""
    return scipy_special().xlogy(shape - 1, 0.0) + np.log(height)


_gamma = documented(
    shape="The shape.", rate="One over the scale.", scale="The scale, in place of ``rate``."
)


@_gamma
def dgamma(
    x: Numbers,
    shape: Numbers,
    rate: Numbers | None = None,
    scale: Numbers | None = None,
    log: bool = False,
) -> FloatOrArray:
    """Return the density of the gamma distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dgamma(2, 3, rate=2).round(4))
    0.2931
    """
    return density(Gamma, x, log, shape=shape, scale=_gamma_scale(rate, scale))


@_gamma
def pgamma(
    q: Numbers,
    shape: Numbers,
    rate: Numbers | None = None,
    scale: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the gamma distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pgamma(2, 3, rate=2).round(4))
    0.7619
    """
    return probability(Gamma, q, lower_tail, log_p, shape=shape, scale=_gamma_scale(rate, scale))


@_gamma
def qgamma(
    p: Numbers,
    shape: Numbers,
    rate: Numbers | None = None,
    scale: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the gamma distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qgamma(0.975, 3, rate=2).round(4))
    3.6123
    """
    return quantile(Gamma, p, lower_tail, log_p, shape=shape, scale=_gamma_scale(rate, scale))


@np.errstate(divide="ignore")
def _gamma_scale(rate: Numbers | None, scale: Numbers | None) -> Values:
    if rate is None:
        return 1 if scale is None else scale
    if scale is not None:
        raise BootError("specify 'rate' or 'scale' but not both: one is the other's reciprocal.")
    return 1 / as_floats("rate", rate)


def rgamma(
    n: Counts,
    shape: Numbers,
    rate: Numbers | None = None,
    scale: Numbers | None = None,
    *,
    seed: Seed | None = None,
) -> Floats:
    """Draw from the gamma distribution.

    R name: ``rgamma``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape : float or array_like
        The shape, recycled to length ``n``.
    rate, scale : float or array_like, optional
        Give at most one. The mean is ``shape / rate`` or ``shape * scale``; both start as 1.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rgamma(3, 2, seed=1).round(4)
    array([0.8309, 3.5708, 3.4632])
    """
    scale = _scale_for_draws(rate, scale)
    if 0 < (number := single(shape)) < math.inf and 0 < (factor := single(scale)) < math.inf:
        return simple_variates(check_n(n), seed, GAMMA, (number,), np.multiply, (factor,))
    rule = "shape and rate or scale must be at least 0"
    return variates(_fill_gamma, rule, n, seed, shape=shape, scale=scale)


def _scale_for_draws(rate: Any, scale: Any) -> Any:
    if rate is None:
        return 1.0 if scale is None else scale
    if scale is None and (number := single(rate)) > 0:
        return 1 / number
    return _scales_from_rates(rate, scale)


@np.errstate(all="ignore")
def _scales_from_rates(rate: Any, scale: Any) -> Floats:
    rates = check_parameter("rate", rate)
    if scale is None:
        return 1 / rates
    scales = check_parameter("scale", scale)
    message = "specify 'rate' or 'scale' but not both. Leave one out: scale is 1 / rate."
    if len(rates) != len(scales) or not (abs(rates * scales - 1) < 1e-15).all():
        raise BootError(message)
    warn(message)
    return scales


@Kernel
def _fill_gamma(source: Any, out: Floats, shapes: Floats, scales: Floats) -> None:
    for k in range(len(out)):
        out[k] = next_gamma(source, at(shapes, k), at(scales, k))
