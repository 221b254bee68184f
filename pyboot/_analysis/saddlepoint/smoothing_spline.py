"""A cubic smoothing spline whose smoothness is chosen as R's ``smooth.spline`` chooses it.

SciPy's ``make_smoothing_spline`` minimises the same generalised cross-validation score, but over
another range and on a linear scale, so it settles on a visibly different curve.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats
from ..._base.types import Numbers

MIN_POINTS = 4
_MAX_SPAR = 1.5
_FIRST_PROBE = _MAX_SPAR * (math.sqrt(5) - 2)  # a golden section of the range


@dataclass(frozen=True, eq=False)
class SmoothingSpline:
    """A fitted curve. Call it to evaluate it; beyond the data it continues in straight lines.

    R name: the value of ``smooth.spline``; a call does the work of ``predict``.

    Attributes
    ----------
    x, y : ndarray
        The distinct abscissae, and the fitted values there.
    spar, df : float
        The smoothing parameter on R's scale, and the equivalent degrees of freedom.
    knots : ndarray
        A row for each join of the cubic pieces: its abscissa, value and slope.
    limits : tuple of float
        The curve is cut off at these values.
    """

    # Users' pickles hold this name and these fields, so none is private and none is SciPy's.
    __module__, __qualname__ = "pyboot", "SaddleDistribution.Spline"

    x: Floats
    y: Floats
    spar: float
    df: float
    knots: Floats
    limits: tuple[float, float] = (-math.inf, math.inf)

    def __call__(self, x: Numbers) -> Floats:
        from scipy.interpolate import CubicHermiteSpline

        joins, values, slopes = self.knots.T
        # On the unit interval, cubes can neither overflow nor underflow.
        span = joins[-1] - joins[0]
        curve = CubicHermiteSpline((joins - joins[0]) / span, values, slopes * span)
        position = (as_floats("x", x) - joins[0]) / span
        inside = np.clip(position, 0, 1)
        extended = curve(inside) + curve(inside, 1) * (position - inside)
        return np.asarray(np.clip(extended, *self.limits))

    def __repr__(self) -> str:
        return f"SmoothingSpline({len(self.x)} points, spar={self.spar:.4g}, df={self.df:.4g})"


def count_distinct(x: Floats) -> int:
    """Return the number of abscissae that the spline tells apart."""
    return len(np.unique(_tie_keys(x))) if len(x) else 0


def fit_smoothing_spline(x: Floats, y: Floats, *, exact_if_close: bool = False) -> SmoothingSpline:
    """Smooth ``y`` against ``x``, which must hold at least ``MIN_POINTS`` distinct values.

    With ``exact_if_close``, the curve goes through the points if smoothing would gain very little.
    """
    from scipy.interpolate import BSpline
    from scipy.linalg import eigh
    from scipy.optimize import minimize_scalar

    _, first, group, repeats = np.unique(
        _tie_keys(x), return_index=True, return_inverse=True, return_counts=True
    )
    distinct = x[first]
    position = (distinct - distinct[0]) / (distinct[-1] - distinct[0])
    joins = np.linspace(0, len(position) - 1, _knot_count(len(position))).astype(int)
    breaks = position[joins]
    knots = np.pad(breaks, 3, mode="edge")
    basis = BSpline(knots, np.eye(len(breaks) + 2), 3)
    design = basis(position)[group]
    gram, roughness = design.T @ design, _roughness(basis(breaks, 2), np.diff(breaks))
    roughness *= gram.diagonal()[2:-3].sum() / roughness.diagonal()[2:-3].sum()

    # In a basis that makes both matrices diagonal, smoothing just shrinks each coordinate.
    fidelity, modes = eigh(gram, gram + roughness)
    unseen = max(len(gram) - len(repeats), 0)  # modes that vanish at every abscissa
    fidelity, modes = np.minimum(fidelity[unseen:], 1), modes[:, unseen:]
    level = y.mean()
    shapes = design @ modes
    coordinates = (y - level) @ shapes / fidelity
    unexplained = np.sum((y - level - shapes @ coordinates) ** 2) if len(y) > len(fidelity) else 0

    def shrinkage(spar: float) -> Floats:
        penalty = 256 ** (3 * spar - 1) * (1 - fidelity)
        return np.asarray(penalty / (fidelity + penalty))

    def score(spar: float) -> float:
        lost = shrinkage(spar)
        residual = unexplained + fidelity @ (lost * coordinates) ** 2
        return float(residual / (len(y) - len(lost) + lost.sum()) ** 2)

    if exact_if_close and len(y) == len(fidelity) and _levels_off(score):
        spar = -_MAX_SPAR
    else:
        bounds, settings = (-_MAX_SPAR, _MAX_SPAR), {"xatol": 1e-4}
        spar = float(minimize_scalar(score, bounds=bounds, method="bounded", options=settings).x)
    kept = 1 - shrinkage(spar)
    curve = BSpline(knots, level + modes @ (kept * coordinates), 3)
    table = np.column_stack([distinct[joins], curve(breaks), curve(breaks, 1) / np.ptp(distinct)])
    return SmoothingSpline(distinct, curve(position), spar, float(kept.sum()), table)


def _levels_off(score: Callable[[float], float]) -> bool:
    """Tell whether the first two probes of R's search send it on to a plateau, at interpolation.

    Rounding error then decides whether R finds its way back to a shallow minimum between the
    probes. For a quantile curve it mostly does not.
    """
    light = score(-_FIRST_PROBE)
    return light < score(_FIRST_PROBE) and score(-_MAX_SPAR) < 1.001 * light


def fit_monotone_spline(x: Floats, y: Floats) -> SmoothingSpline:
    """Join rising points by a curve that never falls, and does no smoothing."""
    from scipy.interpolate import PchipInterpolator

    first = np.unique(_tie_keys(x), return_index=True)[1]
    x, y = x[first], y[first]
    knots = np.column_stack([x, y, PchipInterpolator(x, y)(x, 1)])
    return SmoothingSpline(x, y, math.nan, float(len(x)), knots)


def _tie_keys(x: Floats) -> Floats:
    """Round to a millionth of the interquartile range: closer values count as one."""
    lower, upper = np.quantile(x, [0.25, 0.75])
    return np.asarray(np.round((x - x.mean()) / (1e-6 * (upper - lower or np.ptp(x) or 1))))


def _knot_count(n: int) -> int:
    """Put a knot at every point up to 50, and then ever fewer, as R does."""
    if n < 50:
        return n
    return int(2 ** np.interp(n, [50, 200, 800, 3200], np.log2([50, 100, 140, 200])))


def _roughness(curvatures: Floats, widths: Floats) -> Floats:
    """Integrate products of second derivatives, which are linear between the knots."""
    middle, change = (curvatures[1:] + curvatures[:-1]) / 2, np.diff(curvatures, axis=0)
    # The exact factor is 1/3 - 1/4; R rounds the third to 0.333.
    return np.asarray((middle.T * widths) @ middle + 0.083 * (change.T * widths) @ change)
