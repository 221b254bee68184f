"""The d, p and q functions of distributions of counts."""

from numpy.typing import ArrayLike

from .._base.errors import BootError
from ._laws.counts import (
    Binomial,
    Geometric,
    Hypergeometric,
    NegativeBinomial,
    NegativeBinomialByMean,
    Poisson,
)
from ._laws.docstrings import documented
from ._laws.law import Law, density, probability, quantile
from ._laws.special import Values

_binom = documented(size="The number of trials.", prob="The chance of success in each.")


@_binom
def dbinom(x: ArrayLike, size: ArrayLike, prob: ArrayLike, log: bool = False) -> Values:
    """Return the probabilities of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dbinom(3, 10, 0.5).round(4))
    0.1172
    """
    return density(Binomial, x, log, size=size, prob=prob)


@_binom
def pbinom(
    q: ArrayLike, size: ArrayLike, prob: ArrayLike, lower_tail: bool = True, log_p: bool = False
) -> Values:
    """Return the cumulative probabilities of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pbinom(3, 10, 0.5).round(4))
    0.1719
    """
    return probability(Binomial, q, lower_tail, log_p, size=size, prob=prob)


@_binom
def qbinom(
    p: ArrayLike, size: ArrayLike, prob: ArrayLike, lower_tail: bool = True, log_p: bool = False
) -> Values:
    """Return the quantiles of the binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qbinom(0.975, 10, 0.5).round(4))
    8.0
    """
    return quantile(Binomial, p, lower_tail, log_p, size=size, prob=prob)


_pois = documented(lambda_="The mean.")


@_pois
def dpois(x: ArrayLike, lambda_: ArrayLike, log: bool = False) -> Values:
    """Return the probabilities of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dpois(3, 2.5).round(4))
    0.2138
    """
    return density(Poisson, x, log, lambda_=lambda_)


@_pois
def ppois(q: ArrayLike, lambda_: ArrayLike, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the cumulative probabilities of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.ppois(3, 2.5).round(4))
    0.7576
    """
    return probability(Poisson, q, lower_tail, log_p, lambda_=lambda_)


@_pois
def qpois(p: ArrayLike, lambda_: ArrayLike, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the quantiles of the Poisson distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qpois(0.975, 2.5).round(4))
    6.0
    """
    return quantile(Poisson, p, lower_tail, log_p, lambda_=lambda_)


_geom = documented(
    prob="The chance of success. The variable counts the failures before the first, from 0."
)


@_geom
def dgeom(x: ArrayLike, prob: ArrayLike, log: bool = False) -> Values:
    """Return the probabilities of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dgeom(3, 0.2).round(4))
    0.1024
    """
    return density(Geometric, x, log, prob=prob)


@_geom
def pgeom(q: ArrayLike, prob: ArrayLike, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the cumulative probabilities of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pgeom(3, 0.2).round(4))
    0.5904
    """
    return probability(Geometric, q, lower_tail, log_p, prob=prob)


@_geom
def qgeom(p: ArrayLike, prob: ArrayLike, lower_tail: bool = True, log_p: bool = False) -> Values:
    """Return the quantiles of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qgeom(0.975, 0.2).round(4))
    16.0
    """
    return quantile(Geometric, p, lower_tail, log_p, prob=prob)


_nbinom = documented(
    size="The number of successes. The variable counts the failures before the last.",
    prob="The chance of success.",
    mu="The mean, in place of ``prob``.",
)


@_nbinom
def dnbinom(
    x: ArrayLike,
    size: ArrayLike,
    prob: ArrayLike | None = None,
    mu: ArrayLike | None = None,
    log: bool = False,
) -> Values:
    """Return the probabilities of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dnbinom(3, 2, mu=4).round(4))
    0.1317
    """
    law, given = _by_prob_or_mean(prob, mu)
    return density(law, x, log, size=size, **given)


@_nbinom
def pnbinom(
    q: ArrayLike,
    size: ArrayLike,
    prob: ArrayLike | None = None,
    mu: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the cumulative probabilities of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pnbinom(3, 2, mu=4).round(4))
    0.5391
    """
    law, given = _by_prob_or_mean(prob, mu)
    return probability(law, q, lower_tail, log_p, size=size, **given)


@_nbinom
def qnbinom(
    p: ArrayLike,
    size: ArrayLike,
    prob: ArrayLike | None = None,
    mu: ArrayLike | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the negative binomial distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qnbinom(0.975, 2, mu=4).round(4))
    13.0
    """
    law, given = _by_prob_or_mean(prob, mu)
    return quantile(law, p, lower_tail, log_p, size=size, **given)


_hyper = documented(
    m="How many items are of the kind that is counted.",
    n="How many are not.",
    k="How many are drawn.",
)


@_hyper
def dhyper(x: ArrayLike, m: ArrayLike, n: ArrayLike, k: ArrayLike, log: bool = False) -> Values:
    """Return the probabilities of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dhyper(3, 10, 7, 8).round(4))
    0.1037
    """
    return density(Hypergeometric, x, log, m=m, n=n, k=k)


@_hyper
def phyper(
    q: ArrayLike,
    m: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the cumulative probabilities of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.phyper(3, 10, 7, 8).round(4))
    0.117
    """
    return probability(Hypergeometric, q, lower_tail, log_p, m=m, n=n, k=k)


@_hyper
def qhyper(
    p: ArrayLike,
    m: ArrayLike,
    n: ArrayLike,
    k: ArrayLike,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Values:
    """Return the quantiles of the hypergeometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qhyper(0.975, 10, 7, 8).round(4))
    7.0
    """
    return quantile(Hypergeometric, p, lower_tail, log_p, m=m, n=n, k=k)


def _by_prob_or_mean(
    prob: ArrayLike | None, mu: ArrayLike | None
) -> tuple[type[Law], dict[str, Values]]:
    if (prob is None) == (mu is None):
        raise BootError(f"Pass either prob or mu; got {'neither' if mu is None else 'both'}.")
    return (
        (NegativeBinomial, {"prob": prob}) if mu is None else (NegativeBinomialByMean, {"mu": mu})
    )
