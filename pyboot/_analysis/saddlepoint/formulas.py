"""From a saddlepoint to a density and a tail probability."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats
from ..._random.normal import pnorm
from .cumulants import Multinomial
from .equation import LinearSums, Saddlepoint

# Within this many standard deviations of the mean, the tail formulas approach 0/0.
_CENTRE = 0.02


@dataclass(frozen=True, eq=False)
class Approximation:
    """The density and the distribution function at a point, and the saddlepoint behind them."""

    pdf: float
    cdf: float
    # The signed root, which says how far into a tail the point lies. It is infinite at or beyond an
    # end of the support, and NaN if there is no solution for another reason.
    r: float
    zeta: Floats
    zeta2: Floats | None = None

    @property
    def is_credible(self) -> bool:
        """Whether the tail probability is plausible. Near the ends of the support it blows up."""
        tail = self.cdf if self.r < 0 else 1 - self.cdf
        # The root of Chernoff's bound, which leaves room for the effect of conditioning.
        return math.isfinite(self.r) and -1e-15 <= tail <= math.exp(-(self.r**2) / 4) + 1e-15


def approximate(sums: LinearSums, u: Floats, LR: bool) -> Approximation:
    """Approximate the distribution of linear sums at ``u``, without warnings."""
    if isinstance(sums.counts, Multinomial) and sums.d == 1:
        exact = _beyond_support(sums.counts, sums.coefficients[:, 0], u[0])
        if exact is not None:
            return exact
    first = np.eye(sums.d)[0]
    return apply_formulas(lambda shift: sums.solve(u + shift * first), sums.d, sums.d1, LR)


def _beyond_support(counts: Multinomial, coefficients: Floats, u: float) -> Approximation | None:
    """Give the exact answer at or beyond an end of the support, where no saddlepoint exists."""
    for sign in (1, -1):
        end, chance = counts.lowest(sign * coefficients)
        at_end = math.isclose(sign * u, end, rel_tol=1e-15)
        if at_end or sign * u < end:
            cdf = 1.0 if sign < 0 else chance * at_end
            r = -sign * math.inf
            return Approximation(math.nan if at_end else 0.0, cdf, r, np.array([r]))
    return None


def apply_formulas(
    solve: Callable[[float], Saddlepoint | None], d: int, d1: int, LR: bool
) -> Approximation:
    """Apply the formulas. ``solve(shift)`` finds the saddlepoint for a point ``shift`` higher."""
    point = solve(0)
    if point is None:
        zeta2 = np.full(d - d1, np.nan) if d1 < d else None
        return Approximation(math.nan, math.nan, math.nan, np.full(d, np.nan), zeta2)
    pdf = math.exp(-(point.deviance + point.log_variance + d1 * math.log(2 * math.pi)) / 2)
    cdf = _distribution_function(point, solve, LR) if d1 == 1 else math.nan
    return Approximation(pdf, cdf, point.r, point.zeta, point.zeta2)


def _distribution_function(
    point: Saddlepoint, solve: Callable[[float], Saddlepoint | None], LR: bool
) -> float:
    def correction(at: Saddlepoint) -> float:
        v = float(at.zeta[0]) * at.scale
        return 1 / at.r - 1 / v if LR else math.log(v / at.r) / at.r

    r = point.r
    if abs(r) < _CENTRE:
        # The correction is smooth through the mean, so interpolate it from either side.
        below, above = (solve((side - r) * point.scale) for side in (-_CENTRE, _CENTRE))
        if below is None or above is None:
            return math.nan
        term = float(np.interp(r, [below.r, above.r], [correction(below), correction(above)]))
    else:
        term = correction(point)
    if LR:
        return float(pnorm(r)) + math.exp(-r * r / 2) / math.sqrt(2 * math.pi) * term
    return float(pnorm(r + term))
