"""The chi-squared distribution, central or not."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.jit import Kernel
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.gamma import next_gamma
from ..._random.parameters import at
from ..._random.poisson_sampler import next_poisson
from ..._random.standard import GAMMA
from .common.docstrings import documented
from .common.law import Law, density, probability, quantile
from .common.noncentral import MOST_NCP, Mixture, from_scipy
from .common.special import Values
from .common.variates import check_n, simple_variates, single, variates
from .gamma import Gamma


class ChiSquared(Gamma):
    rule = "df must not be negative"

    def __init__(self, df: Values) -> None:
        super().__init__(df / 2, 2.0)


@dataclass
class NoncentralChiSquared(Mixture):
    df: Values
    ncp: Values

    rule = f"df must not be negative, and ncp must lie between 0 and {MOST_NCP:g}"

    def component(self, count: Values) -> tuple[Law, Values]:
        return ChiSquared(self.df + 2 * count), 1.0

    def guess(self, method: str, p: Values) -> Values:
        return from_scipy("ncx2", method, p, self.df, self.ncp)


_chisq = documented(
    df="The degrees of freedom.", ncp="The non-centrality. By default the distribution is central."
)


@_chisq
def dchisq(x: Numbers, df: Numbers, ncp: Numbers | None = None, log: bool = False) -> FloatOrArray:
    """Return the density of the chi-squared distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dchisq(3.84, df=1).round(4))
    0.0298
    """
    if ncp is None:
        return density(ChiSquared, x, log, df=df)
    return density(NoncentralChiSquared, x, log, df=df, ncp=ncp)


@_chisq
def pchisq(
    q: Numbers,
    df: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the cumulative probabilities of the chi-squared distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pchisq(3.84, df=1).round(4))
    0.95
    """
    if ncp is None:
        return probability(ChiSquared, q, lower_tail, log_p, df=df)
    return probability(NoncentralChiSquared, q, lower_tail, log_p, df=df, ncp=ncp)


@_chisq
def qchisq(
    p: Numbers,
    df: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
    """Return the quantiles of the chi-squared distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qchisq(0.975, df=1).round(4))
    5.0239
    """
    if ncp is None:
        return quantile(ChiSquared, p, lower_tail, log_p, df=df)
    return quantile(NoncentralChiSquared, p, lower_tail, log_p, df=df, ncp=ncp)


def rchisq(
    n: Counts, df: Numbers, ncp: Numbers | None = None, *, seed: Seed | None = None
) -> Floats:
    """Draw from the chi-squared distribution.

    R name: ``rchisq``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    df : float or array_like
        The degrees of freedom, recycled to length ``n``.
    ncp : float or array_like, optional
        The non-centrality, recycled too.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rchisq(3, 4, seed=1).round(4)
    array([1.6617, 7.1415, 6.9263])
    """
    if ncp is None and 0 < (shape := single(df) / 2) < math.inf:
        return simple_variates(check_n(n), seed, GAMMA, (shape,), np.multiply, (2.0,))
    rule = "df and ncp must be finite and at least 0"
    if ncp is None:
        return variates(fill_chi_squared, rule, n, seed, df=df)
    return variates(fill_noncentral_chi_squared, rule, n, seed, df=df, ncp=ncp)


@Kernel
def fill_chi_squared(source: Any, out: Floats, dfs: Floats) -> None:
    for k in range(len(out)):
        df = at(dfs, k)
        out[k] = next_gamma(source, df / 2, 2.0) if df < math.inf else math.nan


@Kernel
def fill_noncentral_chi_squared(source: Any, out: Floats, dfs: Floats, ncps: Floats) -> None:
    for k in range(len(out)):
        df, ncp = at(dfs, k), at(ncps, k)
        if df >= 0 and 0 <= ncp < math.inf:
            noncentral_part = next_gamma(source, next_poisson(source, ncp / 2), 2.0)
            out[k] = noncentral_part + next_gamma(source, df / 2, 2.0)
        else:
            out[k] = math.nan
