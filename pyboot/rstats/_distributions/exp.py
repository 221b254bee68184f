"""The exponential distribution."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.jit import Kernel
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.gamma import next_exponential
from ..._random.parameters import at
from ..._random.standard import EXPONENTIAL
from .common.docstrings import documented
from .common.law import density, probability, quantile
from .common.special import Values
from .common.variates import check_n, simple_variates, single, variates
from .weibull import Weibull


class Exponential(Weibull):
    rule = "rate must not be negative"

    def __init__(self, rate: Values) -> None:
        super().__init__(np.float64(1), 1 / rate)


_exp = documented(rate="One over the mean.")


@_exp
def dexp(x: Numbers, rate: Numbers = 1, log: bool = False) -> FloatOrArray:
    """Return the density of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dexp(2, rate=0.5).round(4))
    0.1839
    """
    return density(Exponential, x, log, rate=rate)


@_exp
def pexp(
    q: Numbers, rate: Numbers = 1, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the cumulative probabilities of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pexp(2, rate=0.5).round(4))
    0.6321
    """
    return probability(Exponential, q, lower_tail, log_p, rate=rate)


@_exp
def qexp(
    p: Numbers, rate: Numbers = 1, lower_tail: bool = True, log_p: bool = False
) -> FloatOrArray:
    """Return the quantiles of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qexp(0.975, rate=0.5).round(4))
    7.3778
    """
    return quantile(Exponential, p, lower_tail, log_p, rate=rate)


def rexp(n: Counts, rate: Numbers = 1.0, *, seed: Seed | None = None) -> Floats:
    """Draw from the exponential distribution.

    R name: ``rexp``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    rate : float or array_like
        One over the mean, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rexp(3, seed=1).round(4)
    array([0.7552, 1.1816, 0.1457])
    """
    if 0 < (number := single(rate)) < math.inf:
        return simple_variates(check_n(n), seed, EXPONENTIAL, (), np.multiply, (1 / number,))
    return variates(_fill_exponential, "rate must be positive", n, seed, rate=rate)


@Kernel
def _fill_exponential(source: Any, out: Floats, rates: Floats) -> None:
    for k in range(len(out)):
        rate = at(rates, k)
        if math.isinf(rate):
            out[k] = 0.0
        else:
            out[k] = 1 / rate * next_exponential(source) if rate > 0 else math.nan
