"""Finding a root by the steps that R's ``uniroot`` takes.

SciPy's ``brentq`` accepts an interpolation by another rule. With a loose tolerance, such as that
of ``bw.SJ``, it often stops at a visibly different point.

References
----------
Brent (1973), Algorithms for Minimization without Derivatives, chapter 4.
"""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

_MOST_STEPS = 1000


class _Point(NamedTuple):
    x: float
    y: float


def find_root(function: Callable[[float], float], low: float, high: float, tol: float) -> float:
    """Return a point within ``tol`` of a root, given ends at which the signs differ."""
    previous, best = _Point(low, function(low)), _Point(high, function(high))
    opposite = previous  # on the other side of the root from the best
    for _ in range(_MOST_STEPS):
        last_step = abs(best.x - previous.x)
        if abs(opposite.y) < abs(best.y):
            previous, best, opposite = best, opposite, best
        least = 2 * sys.float_info.epsilon * abs(best.x) + tol / 2
        step = (opposite.x - best.x) / 2
        if abs(step) <= least or best.y == 0:
            break
        if last_step >= least and abs(previous.y) > abs(best.y):
            trial = _interpolated_root(previous, best, opposite) - best.x
            stays_inside = trial * step > 0 and abs(trial) < 1.5 * abs(step) - least / 2
            if stays_inside and abs(trial) < last_step / 2:
                step = trial
        x = best.x + math.copysign(max(abs(step), least), step)
        previous, best = best, _Point(x, function(x))
        if best.y * opposite.y > 0:
            opposite = previous
    return best.x


def _interpolated_root(*points: _Point) -> float:
    """Return x at y = 0 on the line, or the parabola in y, through the distinct points."""
    x_at = {point.y: point.x for point in points}
    return sum(
        x * math.prod(other / (other - y) for other in x_at if other != y) for y, x in x_at.items()
    )
