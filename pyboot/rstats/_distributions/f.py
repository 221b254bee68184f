"""The F distribution, central or not."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.types import FloatOrArray, Numbers
from .beta import log_beta_kernel, sided
from .common.docstrings import documented
from .common.law import Law, density, probability, quantile
from .common.noncentral import MOST_NCP, Mixture, from_scipy
from .common.special import (
    FAR_TAIL,
    INFINITE_DF,
    Values,
    beta_tail,
    log_far_beta_tail,
    log_far_gamma_tail,
    log_poisson,
    patched,
    scipy_special,
)
from .gamma import Gamma, log_at_zero


@dataclass
class Fisher(Law):
    df1: Values
    df2: Values

    rule = "df1 and df2 must be positive"

    def is_valid(self) -> Values:
        return (self.df1 > 0) & (self.df2 > 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        return (self.df1 == np.inf) & (self.df2 == np.inf), 1.0

    def log_density(self, x: Values) -> Values:
        a, b = self._shapes()
        kernel = log_beta_kernel(*self._as_beta(x, True))
        kernel = patched(kernel, a == INFINITE_DF, lambda: log_poisson(b, b / x) + np.log(b))
        inside = kernel - np.log(x)
        return patched(inside, x == 0, lambda: log_at_zero(self.df1 / 2, 1.0))

    def tail(self, x: Values, lower: bool) -> Values:
        return beta_tail(*self._as_beta(x, lower))

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        a, b = self._shapes()
        logs = log_far_beta_tail(*self._as_beta(x, lower))
        logs = patched(logs, b == INFINITE_DF, lambda: log_far_gamma_tail(a, a * x, lower))
        return patched(logs, a == INFINITE_DF, lambda: log_far_gamma_tail(b, b / x, not lower))

    def invert(self, p: Values, lower: bool) -> Values:
        a, b = self._shapes()
        inverses = scipy_special().betaincinv, scipy_special().betainccinv
        below, above = inverses if lower else inverses[::-1]
        x = b / a * below(a, b, p) / above(b, a, p)
        x = patched(x, b == INFINITE_DF, lambda: Gamma(a, 1 / a).invert(p, lower))
        x = patched(x, a == INFINITE_DF, lambda: 1 / Gamma(b, 1 / b).invert(p, not lower))
        return self.checked(x, p, lower, p < FAR_TAIL)

    def _shapes(self) -> tuple[Values, Values]:
        return np.minimum(self.df1 / 2, INFINITE_DF), np.minimum(self.df2 / 2, INFINITE_DF)

    def _as_beta(self, x: Values, lower: bool) -> tuple[Values, ...]:
        a, b = self._shapes()
        odds = a / b * x
        return sided(a, b, 1 / (1 + 1 / odds), 1 / (1 + odds), lower)


@dataclass
class NoncentralFisher(Mixture):
    df1: Values
    df2: Values
    ncp: Values

    rule = f"df1 and df2 must be positive, and ncp must lie between 0 and {MOST_NCP:g}"

    def component(self, count: Values) -> tuple[Law, Values]:
        return Fisher(self.df1 + 2 * count, self.df2), 1 + 2 * count / self.df1

    def guess(self, method: str, p: Values) -> Values:
        return from_scipy("ncf", method, p, self.df1, self.df2, self.ncp)


_f = documented(
    df1="The numerator's degrees of freedom.",
    df2="The denominator's.",
    ncp="The non-centrality. By default the distribution is central.",
)


@_f
def df(
    x: Numbers, df1: Numbers, df2: Numbers, ncp: Numbers | None = None, log: bool = False
) -> FloatOrArray:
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
    q: Numbers,
    df1: Numbers,
    df2: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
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
    p: Numbers,
    df1: Numbers,
    df2: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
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
