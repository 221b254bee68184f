"""Confidence limits from a profile of the likelihood, on the grid that R uses.

R interpolates between about ten points, so its limits differ from the exact ones in the fourth
digit or so. The same grid and the same spline give the same digits.

References
----------
Venables and Ripley (2002), Modern Applied Statistics with S, section 8.4.
Forsythe, Malcolm and Moler (1977), Computer Methods for Mathematical Computations, chapter 4.
"""

import math
from collections.abc import Callable

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .scoring import Scored

_STEPS_TO_CUTOFF = 5
_MOST_STEPS = 9


def profile_cutoff(tail: float, freedom: float) -> float:
    """Return how far a profile is followed, which is somewhat beyond the limits."""
    from scipy.special import ndtri, stdtrit

    return -float(ndtri(tail / 4) if freedom == math.inf else stdtrit(freedom, tail / 4))


def glm_limits(
    whole: Scored,
    refit: Callable[..., Scored],
    offset: Floats,
    dispersion: float,
    freedom: float,
    tail: float,
    column: int,
    error: float,
) -> Floats:
    """Fix one coefficient at values either side of its estimate, and fit the others."""
    from scipy.special import ndtri

    if not error > 0:
        return np.full(2, np.nan)
    solution, cutoff = whole.solution, profile_cutoff(tail, freedom)
    others = solution.design[:, solution.kept[solution.kept != column]]
    estimate = whole.point.coefficients[column]
    points = [(estimate, 0.0)]
    for sign in -1, 1:
        predictor = whole.point.predictor
        for step in range(1, _MOST_STEPS + 1):
            value = estimate + sign * step * cutoff / _STEPS_TO_CUTOFF * error
            point = refit(
                others, offset + value * solution.design[:, column], predictor=predictor
            ).point
            rise, predictor = (point.deviance - whole.point.deviance) / dispersion, point.predictor
            if rise <= -1e-3:
                raise BootError(
                    "profiling has found a better solution, so original fit had not converged. "
                    'Fit it again with control={"maxit": 100}.'
                )
            points.append((value, sign * math.sqrt(max(rise, 0))))
            if abs(points[-1][1]) >= cutoff:
                break
    return crossings(points, -float(ndtri(tail)))


def crossings(points: list[tuple[float, float]], height: float) -> Floats:
    """Find where a profile, as pairs of a value and a signed root, meets -height and height."""
    values, roots = np.array(sorted(points)).T
    if len(values) < 2:
        return np.full(2, np.nan)
    grid = np.linspace(values[0], values[-1], 3 * len(values))
    curve = _spline(values, roots)(grid)
    order = np.argsort(curve)
    return np.interp([-height, height], curve[order], grid[order], left=np.nan, right=np.nan)


def _spline(x: Floats, y: Floats) -> Callable[[Floats], Floats]:
    """Interpolate by the cubic spline whose third derivative at each end is that of the cubic
    through the last four points."""
    from scipy.interpolate import make_interp_spline

    if len(x) < 4:
        result: Callable[[Floats], Floats] = make_interp_spline(x, y, len(x) - 1)
        return result
    unit = (x - x[0]) / (x[-1] - x[0])
    ends = [
        [(3, 6 * np.polyfit(unit[part], y[part], 3)[0])] for part in (slice(4), slice(-4, None))
    ]
    spline = make_interp_spline(unit, y, 3, bc_type=ends)
    return lambda points: spline((points - x[0]) / (x[-1] - x[0]))
