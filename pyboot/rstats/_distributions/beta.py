"""The beta distribution, central or not."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.jit import Kernel
from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.beta import next_beta
from ..._random.parameters import at, draw_by
from ..._random.stream import seeded_by
from .chisq import fill_chi_squared, fill_noncentral_chi_squared
from .common.docstrings import documented
from .common.law import Law, density, probability, quantile
from .common.noncentral import MOST_NCP, Mixture, from_scipy
from .common.special import (
    FAR_TAIL,
    Values,
    log_binomial,
    log_far_beta_tail,
    patched,
    scipy_special,
)
from .common.variates import check_n, check_parameter, variates, warn_of_nans
from .gamma import log_at_zero


@dataclass
class Beta(Law):
    a: Values
    b: Values

    rule = "shape1 and shape2 must not be negative"

    def is_valid(self) -> Values:
        return (self.a >= 0) & (self.b >= 0)

    def support(self) -> tuple[Values, Values]:
        return 0.0, 1.0

    def point_mass(self) -> tuple[Values, Values]:
        mean = 1 / (1 + patched(self.b / self.a, self.a == self.b, 1.0))
        return ((self.a == 0) != (self.b == 0)) | (self.a + self.b == np.inf), mean

    def log_density(self, x: Values) -> Values:
        logs = log_beta_kernel(self.a, self.b, x, 1 - x) - np.log(x) - np.log1p(-x)
        logs = patched(logs, x == 0, lambda: log_at_zero(self.a, self.b))
        logs = patched(logs, x == 1, lambda: log_at_zero(self.b, self.a))
        return patched(logs, self._is_coin(), lambda: np.where(x % 1, -np.inf, np.inf))

    def tail(self, x: Values, lower: bool) -> Values:
        ratio = scipy_special().betainc if lower else scipy_special().betaincc
        return patched(ratio(self.a, self.b, x), self._is_coin(), 0.5)

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        return log_far_beta_tail(*sided(self.a, self.b, x, 1 - x, lower))

    def invert(self, p: Values, lower: bool) -> Values:
        inverse = scipy_special().betaincinv if lower else scipy_special().betainccinv
        x = patched(inverse(self.a, self.b, p), self._is_coin(), lambda: _coin_side(p, lower))
        return self.checked(x, p, lower, p < FAR_TAIL)

    def _is_coin(self) -> Values:
        """With both shapes 0, half of the mass is at each end."""
        return (self.a == 0) & (self.b == 0)


def _coin_side(p: Values, lower: bool) -> Values:
    return (1 + np.sign(p - 0.5 if lower else 0.5 - p)) / 2


def log_beta_kernel(a: Values, b: Values, x: Values, y: Values) -> Values:
    """Return the log of x^a y^b / B(a, b)."""
    return log_binomial(a, b, x, y) + np.log(a / (a + b) * b)


def sided(a: Values, b: Values, x: Values, y: Values, lower: bool) -> tuple[Values, ...]:
    """Return the arguments for which the wanted tail of a beta distribution is the lower one."""
    return (a, b, x, y) if lower else (b, a, y, x)


@dataclass
class NoncentralBeta(Mixture):
    a: Values
    b: Values
    ncp: Values

    rule = f"the shapes must be positive, and ncp must lie between 0 and {MOST_NCP:g}"

    def is_valid(self) -> Values:
        return super().is_valid() & (self.a > 0) & (self.b > 0)

    def component(self, count: Values) -> tuple[Law, Values]:
        return Beta(self.a + count, self.b), 1.0

    def guess(self, method: str, p: Values) -> Values:
        f = from_scipy("ncf", method, p, 2 * self.a, 2 * self.b, self.ncp)
        return 1 / (1 + self.b / self.a / f)


_beta = documented(
    shape1="The first shape.",
    shape2="The second shape.",
    ncp="The non-centrality. By default the distribution is central.",
)


@_beta
def dbeta(
    x: Numbers,
    shape1: Numbers,
    shape2: Numbers,
    ncp: Numbers | None = None,
    log: bool = False,
) -> FloatOrArray:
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
    q: Numbers,
    shape1: Numbers,
    shape2: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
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
    p: Numbers,
    shape1: Numbers,
    shape2: Numbers,
    ncp: Numbers | None = None,
    lower_tail: bool = True,
    log_p: bool = False,
) -> FloatOrArray:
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


def rbeta(
    n: Counts,
    shape1: Numbers,
    shape2: Numbers,
    ncp: Numbers | None = None,
    *,
    seed: Seed | None = None,
) -> Floats:
    """Draw from the beta distribution.

    R name: ``rbeta``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape1, shape2 : float or array_like
        The shapes, recycled to length ``n``.
    ncp : float or array_like, optional
        The non-centrality, recycled too. As in R, giving it changes the method, even if it is 0.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rbeta(3, 2, 5, seed=1).round(4)
    array([0.1755, 0.3243, 0.1456])
    """
    if ncp is None:
        rule = "shape1 and shape2 must be at least 0"
        return variates(_fill_beta, rule, n, seed, shape1=shape1, shape2=shape2)
    count, ncps = check_n(n), check_parameter("ncp", ncp)
    first, second = check_parameter("shape1", shape1), check_parameter("shape2", shape2)
    with seeded_by(seed) as stream, np.errstate(all="ignore"):
        part = draw_by(fill_noncentral_chi_squared, stream, count, 2 * first, ncps)
        values = part / (part + draw_by(fill_chi_squared, stream, count, 2 * second))
    return warn_of_nans(values, "shape1, shape2 and ncp must be finite, at least 0 and not all 0")


@Kernel
def _fill_beta(source: Any, out: Floats, firsts: Floats, seconds: Floats) -> None:
    for k in range(len(out)):
        out[k] = next_beta(source, at(firsts, k), at(seconds, k))
