"""``saddle``: saddlepoint approximations to a density and a distribution function at one point."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_choice, check_count, check_flag, check_function, shown
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.public import Public
from ..._base.types import Function, Labels, Numbers
from ..._rlang.reports import report, table
from .accuracy_in_r import OPTIM_REACH, unreliable_within
from .arguments import check_coefficients, check_init, check_point, check_sums
from .cumulants import Binary
from .equation import GeneratingFunction
from .formulas import Approximation, apply_formulas, approximate


@dataclass(eq=False, repr=False)
class SaddleResult(metaclass=Public):
    """A saddlepoint approximation at one point.

    R name: the list that ``saddle`` returns.

    Attributes
    ----------
    spa : ndarray
        The density and the distribution function, also available as ``pdf`` and ``cdf``.
    zeta_hat : ndarray
        The solution of the saddlepoint equation.
    zeta2_hat : ndarray or None
        With ``type="cond"``, the solution for the conditioning sums alone.

    Examples
    --------
    >>> from pyboot import datasets, saddle
    >>> at_80 = saddle(datasets.load("aircondit").hours / 12, 80)
    >>> round(at_80.pdf, 4), round(at_80.cdf, 3)
    (0.0101, 0.244)
    """

    spa: Floats
    zeta_hat: Floats
    zeta2_hat: Floats | None = None

    def __repr__(self) -> str:
        return report("SADDLEPOINT APPROXIMATION", table({"pdf": self.pdf, "cdf": self.cdf}))

    @property
    def pdf(self) -> float:
        """The density."""
        return float(self.spa[0])

    @property
    def cdf(self) -> float:
        """The distribution function; NaN for more than one dimension."""
        return float(self.spa[1])


@warns_once
def saddle(
    A: Numbers | None = None,
    u: Numbers | None = None,
    wdist: str = "m",
    type: str = "simp",
    d: int | None = None,
    d1: int = 1,
    init: Numbers | None = None,
    mu: Numbers | None = None,
    LR: bool = False,
    strata: Labels | None = None,
    K_adj: Function | None = None,
    K2: Function | None = None,
) -> SaddleResult:
    """Approximate the bootstrap distribution of a linear statistic at a point, without resampling.

    R name: ``saddle``.

    The statistic is ``A.T @ W``, where W counts how often each case is drawn. For the mean of
    ``x``, ``A`` is ``x / n``.

    Parameters
    ----------
    A : array_like
        The coefficients: a row for each case and a column for each sum.
    u : float or array_like
        The point: a value for each column of `A`.
    wdist : {"m", "p", "b", "o"}
        W is multinomial (the ordinary bootstrap), Poisson, binary, or described by `K_adj`.
    type : {"simp", "cond"}
        "cond" gives the distribution of the first `d1` sums given the others. Poisson and binary
        counts need it; the other two do not have it.
    d : int, optional
        With `K_adj`, the dimension of the statistic: by default that of `A` or `init`, or else 1.
    d1 : int
        With ``type="cond"``, the number of sums that are not conditioned on.
    init : array_like, optional
        With `K_adj`, where the search starts; 0.1 by default. Other searches need no start.
    mu : array_like, optional
        For each case, its relative probability ("m"), mean ("p") or probability of a 1 ("b").
        All are 0.5 by default.
    LR : bool
        Use the Lugannani-Rice formula for the distribution function, not Barndorff-Nielsen's r*.
    strata : array_like, optional
        For multinomial counts, the stratum of each case.
    K_adj, K2 : callable, optional
        In place of `A` and `u`: ``K(zeta) - zeta @ u`` and the matrix ``K''(zeta)``, where K is the
        statistic's cumulant generating function. ``zeta`` is a number if `d` is 1, else an array.

    Returns
    -------
    SaddleResult
        ``spa`` (the density and the distribution function, also named ``pdf`` and ``cdf``),
        ``zeta_hat`` and, with ``type="cond"``, ``zeta2_hat``.

    Warns
    -----
    DiffersFromR
        Close to the mean, beyond the support, far out in a binary tail, and for `K_adj` with `LR`.

    See Also
    --------
    saddle_distn : The whole distribution.

    Examples
    --------
    The chance that a resample's mean is at most 80:

    >>> from pyboot import datasets, saddle
    >>> hours = datasets.load("aircondit").hours
    >>> round(saddle(A=hours / 12, u=80).cdf, 3)
    0.244
    """
    check_choice("wdist", wdist, ("m", "p", "b", "o"))
    check_choice("type", type, ("simp", "cond"))
    LR = check_flag("LR", LR)
    if K_adj is not None:
        dimension = d if A is None else check_coefficients(A).shape[1]
        found = _from_generating_function(K_adj, K2, dimension, init, LR)
    elif A is None or u is None or wdist == "o":
        raise BootError(
            "either 'A' and 'u' or 'K_adj' and 'K2' must be supplied, the latter for "
            f'wdist="o"; got A={shown(A)}, u={shown(u)} and no K_adj.'
        )
    else:
        sums = check_sums(A, wdist, type, d1, mu, strata)
        start, point = check_init(init, sums.d), check_point(u, sums.d)
        found = approximate(sums, point, LR)
        _warn_about(found, sums.d1, unreliable_within(sums, point, start))
        if isinstance(sums.counts, Binary):
            _warn_about_log_odds(sums.counts, sums.coefficients @ found.zeta)
    return SaddleResult(np.array([found.pdf, found.cdf]), found.zeta, found.zeta2)


def _from_generating_function(K_adj: Any, K2: Any, d: Any, init: Any, LR: bool) -> Approximation:
    if d is None:
        d = 1 if init is None else np.size(init)
    d = check_count("d", d, minimum=1)
    function = GeneratingFunction(
        check_function("K_adj", K_adj), check_function("K2", K2), check_init(init, d)
    )
    found = apply_formulas(function.solve, d, d, LR)
    if LR and math.isfinite(found.cdf):
        warn(
            "R has a sign error in the Lugannani-Rice formula for K_adj, which pyboot corrects. "
            "Use LR=False to compare with R.",
            DiffersFromR,
        )
    _warn_about(found, d, OPTIM_REACH)
    return found


def _warn_about_log_odds(counts: Binary, tilt: Floats) -> None:
    if (np.abs(counts.log_one - counts.log_zero + tilt) > 30).any():
        warn(
            "R cuts log odds off at 30, which can make its result several times too large this "
            "far into a tail. pyboot does not; compare with R nearer the centre.",
            DiffersFromR,
        )


def _warn_about(found: Approximation, d1: int, rough_in_r: float) -> None:
    if math.isnan(found.r):
        warn(
            "the saddlepoint equation has no solution, so the result is NaN. "
            "Choose u strictly inside the range of values that the statistic can take."
        )
    elif math.isinf(found.r):
        warn(
            "u is at or beyond an end of the statistic's range, where R's result is arbitrary. "
            "pyboot gives the exact probability.",
            DiffersFromR,
        )
    elif d1 == 1 and not found.is_credible:
        warn(
            "the approximation to the distribution function breaks down this close to an end of "
            "the statistic's range. Move u inwards, or resample with boot()."
        )
    elif d1 == 1 and abs(found.r) < rough_in_r:
        warn(
            "u is so close to the mean that R's distribution function is unreliable. "
            "pyboot's stays accurate there; compare with R further out, or give R init=0.",
            DiffersFromR,
        )
