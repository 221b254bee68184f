"""The F distribution, central or not."""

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
from .common.variates import variates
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


def rf(n: Counts, df1: Numbers, df2: Numbers, *, seed: Seed | None = None) -> Floats:
    """Draw from the central F distribution.

    R name: ``rf``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    df1, df2 : float or array_like
        The degrees of freedom, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rf(3, 4, 9, seed=1).round(4)
    array([0.2632, 1.5993, 1.5575])
    """
    return variates(_fill_f, Fisher.rule, n, seed, df1=df1, df2=df2)


@Kernel
def _fill_f(source: Any, out: Floats, df1s: Floats, df2s: Floats) -> None:
    for k in range(len(out)):
        df1, df2 = at(df1s, k), at(df2s, k)
        if df1 > 0 and df2 > 0:
            above = next_gamma(source, df1 / 2, 2.0) / df1 if df1 < math.inf else 1.0
            below = next_gamma(source, df2 / 2, 2.0) / df2 if df2 < math.inf else 1.0
            out[k] = above / below if below > 0 else math.inf
        else:
            out[k] = math.nan
