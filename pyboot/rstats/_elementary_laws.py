"""The d, p and q functions of the normal distribution, and of others with closed forms."""

from numpy.typing import ArrayLike

from ._laws.docstrings import documented
from ._laws.elementary import Cauchy, Exponential, Logistic, LogNormal, Normal, Uniform, Weibull
from ._laws.law import density, probability, quantile
from ._laws.special import Values

_norm = documented(mean="The mean.", sd="The standard deviation.")


@_norm
def dnorm(x: ArrayLike, mean: ArrayLike = 0, sd: ArrayLike = 1, log: bool = False) -> Values:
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
    q: ArrayLike,
    mean: ArrayLike = 0,
    sd: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    mean: ArrayLike = 0,
    sd: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qnorm(0.975).round(4))
    1.96
    """
    return quantile(Normal, p, lower_tail, log_p, mean=mean, sd=sd)


_lnorm = documented(meanlog="The mean of the logarithm.", sdlog="Its standard deviation.")


@_lnorm
def dlnorm(x: ArrayLike, meanlog: ArrayLike = 0, sdlog: ArrayLike = 1, log: bool = False) -> Values:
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
    q: ArrayLike,
    meanlog: ArrayLike = 0,
    sdlog: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    meanlog: ArrayLike = 0,
    sdlog: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the log-normal distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qlnorm(0.975).round(4))
    7.0991
    """
    return quantile(LogNormal, p, lower_tail, log_p, meanlog=meanlog, sdlog=sdlog)


_logis = documented(location="The centre.", scale="The scale.")


@_logis
def dlogis(
    x: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, log: bool = False
) -> Values:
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
    q: ArrayLike,
    location: ArrayLike = 0,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    location: ArrayLike = 0,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the logistic distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qlogis(0.975).round(4))
    3.6636
    """
    return quantile(Logistic, p, lower_tail, log_p, location=location, scale=scale)


_cauchy = documented(location="The centre.", scale="The scale.")


@_cauchy
def dcauchy(
    x: ArrayLike, location: ArrayLike = 0, scale: ArrayLike = 1, log: bool = False
) -> Values:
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
    q: ArrayLike,
    location: ArrayLike = 0,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    location: ArrayLike = 0,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the Cauchy distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qcauchy(0.975).round(4))
    12.7062
    """
    return quantile(Cauchy, p, lower_tail, log_p, location=location, scale=scale)


_unif = documented(min="The lower end.", max="The upper end.")


@_unif
def dunif(x: ArrayLike, min: ArrayLike = 0, max: ArrayLike = 1, log: bool = False) -> Values:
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
    q: ArrayLike,
    min: ArrayLike = 0,
    max: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    min: ArrayLike = 0,
    max: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the uniform distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qunif(0.975, 1, 9).round(4))
    8.8
    """
    return quantile(Uniform, p, lower_tail, log_p, min=min, max=max)


_exp = documented(rate="One over the mean.")


@_exp
def dexp(x: ArrayLike, rate: ArrayLike = 1, log: bool = False) -> Values:
    """Return the density of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dexp(2, rate=0.5).round(4))
    0.1839
    """
    return density(Exponential, x, log, rate=rate)


@_exp
def pexp(q: ArrayLike, rate: ArrayLike = 1, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the cumulative probabilities of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pexp(2, rate=0.5).round(4))
    0.6321
    """
    return probability(Exponential, q, lower_tail, log_p, rate=rate)


@_exp
def qexp(p: ArrayLike, rate: ArrayLike = 1, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the quantiles of the exponential distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qexp(0.975, rate=0.5).round(4))
    7.3778
    """
    return quantile(Exponential, p, lower_tail, log_p, rate=rate)


_weibull = documented(shape="The shape.", scale="The scale.")


@_weibull
def dweibull(x: ArrayLike, shape: ArrayLike, scale: ArrayLike = 1, log: bool = False) -> Values:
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
    q: ArrayLike,
    shape: ArrayLike,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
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
    p: ArrayLike,
    shape: ArrayLike,
    scale: ArrayLike = 1,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the Weibull distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qweibull(0.975, 1.5).round(4))
    2.3874
    """
    return quantile(Weibull, p, lower_tail, log_p, shape=shape, scale=scale)
