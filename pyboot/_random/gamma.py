"""Exponential and gamma numbers, one at a time, for use inside kernels.

The functions without branches also take arrays. The constants are the published ones, to the
digits that R keeps: more would change the draws.

References
----------
Ahrens and Dieter (1972), Communications of the ACM 15, 873-882: algorithm SA.
Ahrens and Dieter (1974), Computing 12, 223-246: algorithm GS.
Ahrens and Dieter (1982), Communications of the ACM 25, 47-54: algorithm GD.
"""

import math
from typing import Any

import numpy as np

from .._base.jit import jitable
from .generators import next_uniform
from .normal import next_normal, polynomial

LOG_2 = math.log(2)
# Partial sums of log(2)^k / k!, which rise to 1.
EXPONENTIAL_STEPS = np.cumsum([LOG_2**k / math.factorial(k) for k in range(1, 17)])
EXPONENTIAL_STEPS[-1] = 1
# Below this, the density of the gamma's t is less than the normal's for every shape.
HAT_START = -0.71874483771719

_OFFSET_SERIES = (2.424e-4, 2.4511e-4, -7.388e-5, 0.00144121, 0.00801191, 0.02083148, 0.04166669)
_LOG_SERIES = (0.1233795, -0.1367177, 0.1423657, -0.1662921, 0.2000062, -0.250003, 0.3333333)


@jitable
def next_exponential(source: Any) -> float:
    """Draw a standard exponential number. The leading zero bits of a uniform count log(2)s."""
    whole, u = 0.0, 2 * next_uniform(source)
    while u <= 1:
        whole += LOG_2
        u += u
    u -= 1
    if u <= LOG_2:
        return whole + u
    smallest, step = next_uniform(source), 0
    while u > EXPONENTIAL_STEPS[step]:
        smallest = min(smallest, next_uniform(source))
        step += 1
    return whole + smallest * LOG_2


@jitable
def next_gamma(source: Any, shape: float, scale: float) -> float:
    """Draw a gamma number; NaN for invalid parameters."""
    if math.isnan(shape) or math.isnan(scale):
        return math.nan
    if shape == 0 or scale == 0:
        return 0.0
    if shape < 0 or scale < 0:
        return math.nan
    if math.isinf(shape) or math.isinf(scale):
        return math.inf
    return scale * (_small_shape(source, shape) if shape < 1 else _large_shape(source, shape))


@jitable
def _small_shape(source: Any, shape: float) -> float:
    """Reject from a power of x below 1 and an exponential tail above it."""
    area = 1 + shape / math.e
    while True:
        p = area * next_uniform(source)
        if p < 1:
            x = penalty = math.exp(math.log(p) / shape)
        else:
            x = -math.log((area - p) / shape)
            penalty = (1 - shape) * math.log(x)
        if next_exponential(source) >= penalty:
            return x


@jitable
def _large_shape(source: Any, shape: float) -> float:
    """Return (s + t/2)^2, where t is nearly normal and s^2 = shape - 1/2."""
    s = math.sqrt(shape - 0.5)
    t = next_normal(source)
    if t < 0:
        u = next_uniform(source)
        squeezed = is_squeezed(s, t, u)
        if not (squeezed or (t > -2 * s and math.log(1 - u) <= _log_ratio(shape, s, t))):
            t = _excess_over_normal(source, shape, s)
    root = s + 0.5 * t
    return root * root


@jitable
def is_squeezed(s: float, t: Any, u: Any) -> Any:
    """Say whether a cheap bound is enough to keep a negative t."""
    return (5.656854 - 12 * s) * u <= t * t * t


@jitable
def _log_ratio(shape: float, s: float, t: float) -> Any:
    """Return the log of t's density over the normal density."""
    v = t / (2 * s)
    if abs(v) <= 0.25:
        return near_log_ratio(shape, t, v)
    return far_log_ratio(shape, s, t, math.log(1 + v))


@jitable
def near_log_ratio(shape: float, t: Any, v: Any) -> Any:
    """Return the log ratio by a series in v = t / 2s."""
    offset = polynomial(_OFFSET_SERIES, 1 / shape) / shape
    return offset + 0.5 * t * t * polynomial(_LOG_SERIES, v) * v


@jitable
def far_log_ratio(shape: float, s: float, t: Any, log_growth: Any) -> Any:
    """Return the log ratio, given log(1 + t / 2s)."""
    offset = polynomial(_OFFSET_SERIES, 1 / shape) / shape
    return offset - s * t + 0.25 * t * t + 2 * (shape - 0.5) * log_growth


@jitable
def laplace_hat(shape: float, s: float) -> tuple[float, float, float]:
    """Return the centre, width and height of a hat over the excess of t's density."""
    if shape <= 3.686:
        return 0.463 + s + 0.178 * (shape - 0.5), 1.235, 0.195 / s - 0.079 + 0.16 * s
    if shape <= 13.022:
        return 1.654 + 0.0076 * (shape - 0.5), 1.68 / s + 0.275, 0.062 / s + 0.024
    return 1.77, 0.75, 0.1515 / s


@jitable
def _excess_over_normal(source: Any, shape: float, s: float) -> float:
    """Draw t where its density exceeds the normal's, by rejection from a Laplace hat."""
    centre, width, height = laplace_hat(shape, s)
    while True:
        e, u = next_exponential(source), 2 * next_uniform(source) - 1
        t = centre + math.copysign(width * e, u)
        if t >= HAT_START:
            ratio = _log_ratio(shape, s, t)
            if ratio > 0 and height * abs(u) <= math.expm1(ratio) * math.exp(e - 0.5 * t * t):
                return t
