"""Beta numbers, one at a time, for use inside kernels.

Both methods reject from a log-logistic hat over the odds. The constants are the published ones,
to the digits that R keeps.

References
----------
Cheng (1978), Communications of the ACM 21, 317-322: algorithms BB and BC.
"""

import math
import sys
from typing import Any

from .._base.jit import jitable
from .generators import next_uniform

_LOG_4 = 1.3862944
_ONE_PLUS_LOG_5 = 2.609438
_LARGEST = sys.float_info.max
_LOG_LARGEST = math.log(_LARGEST)


@jitable
def next_beta(source: Any, first: float, second: float) -> float:
    """Draw a beta number with these two shapes; NaN for invalid ones."""
    if not (first >= 0 and second >= 0):
        return math.nan
    small, large = min(first, second), max(first, second)
    if large == 0:
        return 0.0 if next_uniform(source) < 0.5 else 1.0
    if small == 0 or math.isinf(large):
        return 0.5 if first == second else 1.0 if first > second else 0.0
    if small <= 1:
        w = _with_a_small_shape(source, small, large)
        return (small if first == small else w) / (small + w)
    w = _with_large_shapes(source, small, large)
    return (w if first == small else large) / (large + w)


@jitable
def _proposal(u: float, spread: float, shape: float) -> tuple[float, float]:
    """Return a logistic number v and shape * exp(v), which is kept finite."""
    v = spread * math.log(u / (1 - u))
    return v, min(shape * math.exp(v), _LARGEST) if v <= _LOG_LARGEST else _LARGEST


@jitable
def _log_share(part: float, whole: float) -> float:
    return math.log(part / whole) if part / whole > 0 else -math.inf


@jitable
def _with_large_shapes(source: Any, small: float, large: float) -> float:
    both = small + large
    spread = math.sqrt((both - 2) / (2 * small * large - both))
    slope = small + 1 / spread if spread else math.inf
    while True:
        u1, u2 = next_uniform(source), next_uniform(source)
        v, w = _proposal(u1, spread, small)
        z, r = u1 * u1 * u2, slope * v - _LOG_4
        squeeze = small + r - w
        if squeeze + _ONE_PLUS_LOG_5 >= 5 * z or squeeze > math.log(z):
            return w
        # Shapes so large that r is NaN must end the loop too.
        if not r + both * _log_share(both, large + w) < math.log(z):
            return w


@jitable
def _with_a_small_shape(source: Any, small: float, large: float) -> float:
    both, spread, gap = small + large, 1 / small, 1 + large - small
    lower_limit = gap * (0.0138889 + 0.0416667 * small) / (large * spread - 0.777778)
    upper_limit = 0.25 + (0.5 + 0.25 / gap) * small if gap else math.inf
    while True:
        u1, u2 = next_uniform(source), next_uniform(source)
        z = u1 * u1 * u2
        v, w = _proposal(u1, spread, large)
        if u1 >= 0.5 and z <= 0.25:
            return w
        hopeless = 0.25 * u2 + z - u1 * u2 >= lower_limit if u1 < 0.5 else z >= upper_limit
        if not hopeless and both * (_log_share(both, small + w) + v) - _LOG_4 >= math.log(z):
            return w
