"""The d, p and q functions of the gamma, beta, chi-squared, t and F distributions."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import as_floats
from .._base.errors import BootError
from ._laws.docstrings import documented
from ._laws.law import density, probability, quantile
from ._laws.noncentral import (
    NoncentralBeta,
    NoncentralChiSquared,
    NoncentralFisher,
    NoncentralStudent,
)
from ._laws.sampling import Beta, ChiSquared, Fisher, Gamma, Student
from ._laws.special import Values

_gamma = documented(
    shape="The shape.", rate="One over the scale.", scale="The scale, in place of ``rate``."
)


@_gamma
def dgamma(
    x: ArrayLike,
    shape: ArrayLike,
    rate: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    log: bool = False,
) -> Values:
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
    q: ArrayLike,
    shape: ArrayLike,
    rate: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    shape: ArrayLike,
    rate: ArrayLike | None = None,
    scale: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the gamma distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qgamma(0.975, 3, rate=2).round(4))
    3.6123
    """
    return quantile(Gamma, p, lower_tail, log_p, shape=shape, scale=_gamma_scale(rate, scale))


_beta = documented(
    shape1="The first shape.",
    shape2="The second shape.",
    ncp="The non-centrality. By default the distribution is central.",
)


@_beta
def dbeta(
    x: ArrayLike,
    shape1: ArrayLike,
    shape2: ArrayLike,
    ncp: ArrayLike | None = None,
    log: bool = False,
) -> Values:
    """Return the density of the beta distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dbeta(0.3, 2, 5).round(4))
    2.1609
    """
    if ncp is None:
        return density(Beta, x, log, shape1=shape1, shape2=shape2)
    return density(NoncentralBeta, x, log, shape1=shape1, shape2=shape2, ncp=ncp)


@_beta
def pbeta(
    q: ArrayLike,
    shape1: ArrayLike,
    shape2: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the cumulative probabilities of the beta distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pbeta(0.3, 2, 5).round(4))
    0.5798
    """
    if ncp is None:
        return probability(Beta, q, lower_tail, log_p, shape1=shape1, shape2=shape2)
    return probability(NoncentralBeta, q, lower_tail, log_p, shape1=shape1, shape2=shape2, ncp=ncp)


@_beta
def qbeta(
    p: ArrayLike,
    shape1: ArrayLike,
    shape2: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the beta distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qbeta(0.975, 2, 5).round(4))
    0.6412
    """
    if ncp is None:
        return quantile(Beta, p, lower_tail, log_p, shape1=shape1, shape2=shape2)
    return quantile(NoncentralBeta, p, lower_tail, log_p, shape1=shape1, shape2=shape2, ncp=ncp)


_chisq = documented(
    df="The degrees of freedom.", ncp="The non-centrality. By default the distribution is central."
)


@_chisq
def dchisq(x: ArrayLike, df: ArrayLike, ncp: ArrayLike | None = None, log: bool = False) -> Values:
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
    q: ArrayLike,
    df: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    df: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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


_t = documented(
    df="The degrees of freedom.", ncp="The non-centrality. By default the distribution is central."
)


@_t
def dt(x: ArrayLike, df: ArrayLike, ncp: ArrayLike | None = None, log: bool = False) -> Values:
    """Return the density of the t distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dt(2, df=9).round(4))
    0.0617
    """
    if ncp is None:
        return density(Student, x, log, df=df)
    return density(NoncentralStudent, x, log, df=df, ncp=ncp)


@_t
def pt(
    q: ArrayLike,
    df: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the cumulative probabilities of the t distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pt(2, df=9).round(4))
    0.9617
    """
    if ncp is None:
        return probability(Student, q, lower_tail, log_p, df=df)
    return probability(NoncentralStudent, q, lower_tail, log_p, df=df, ncp=ncp)


@_t
def qt(
    p: ArrayLike,
    df: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the t distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qt(0.975, df=9).round(4))
    2.2622
    """
    if ncp is None:
        return quantile(Student, p, lower_tail, log_p, df=df)
    return quantile(NoncentralStudent, p, lower_tail, log_p, df=df, ncp=ncp)


_f = documented(
    df1="The numerator's degrees of freedom.",
    df2="The denominator's.",
    ncp="The non-centrality. By default the distribution is central.",
)


@_f
def df(
    x: ArrayLike, df1: ArrayLike, df2: ArrayLike, ncp: ArrayLike | None = None, log: bool = False
) -> Values:
    """Return the density of the F distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.df(3, 2, 10).round(4))
    0.0596
    """
    if ncp is None:
        return density(Fisher, x, log, df1=df1, df2=df2)
    return density(NoncentralFisher, x, log, df1=df1, df2=df2, ncp=ncp)


@_f
def pf(
    q: ArrayLike,
    df1: ArrayLike,
    df2: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the cumulative probabilities of the F distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pf(3, 2, 10).round(4))
    0.9046
    """
    if ncp is None:
        return probability(Fisher, q, lower_tail, log_p, df1=df1, df2=df2)
    return probability(NoncentralFisher, q, lower_tail, log_p, df1=df1, df2=df2, ncp=ncp)


@_f
def qf(
    p: ArrayLike,
    df1: ArrayLike,
    df2: ArrayLike,
    ncp: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the F distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qf(0.975, 2, 10).round(4))
    5.4564
    """
    if ncp is None:
        return quantile(Fisher, p, lower_tail, log_p, df1=df1, df2=df2)
    return quantile(NoncentralFisher, p, lower_tail, log_p, df1=df1, df2=df2, ncp=ncp)


@np.errstate(divide="ignore")
def _gamma_scale(rate: ArrayLike | None, scale: ArrayLike | None) -> Values:
    if rate is None:
        return 1 if scale is None else scale
    if scale is not None:
        raise BootError("specify 'rate' or 'scale' but not both: one is the other's reciprocal.")
    return 1 / as_floats("rate", rate)
