"""The standard normal distribution, with R's quantiles and without importing SciPy.

References
----------
Wichura (1988), Algorithm AS 241, Applied Statistics 37, 477-484.
"""

import functools
import math
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.jit import compiled_as, jitable
from .._base.memory import blocks
from .generators import next_uniform
from .stream import Stream

# Numerators and denominators of Wichura's three rational functions, highest power first.
# fmt: off
_CENTRE = (
    (2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
     13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608),
    (5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
     5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1.0),
)
_TAIL = (
    (7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177,
     1.27045825245236838258, 3.64784832476320460504, 5.7694972214606914055,
     4.6303378461565452959, 1.42343711074968357734),
    (1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966,
     0.14810397642748007459, 0.68976733498510000455, 1.6763848301838038494,
     2.05319162663775882187, 1.0),
)
_FAR_TAIL = (
    (2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386,
     0.026532189526576123093, 0.29656057182850489123, 1.7848265399172913358,
     5.4637849111641143699, 6.6579046435011037772),
    (2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5,
     7.868691311456132591e-4, 0.0148753612908506148525, 0.13692988092273580531,
     0.59983220655588793769, 1.0),
)
# fmt: on
_CENTRE_WIDTH = 0.425
# One uniform is too coarse for the tails, so it gives 27 bits and a second gives the rest.
_CELLS = 2.0**27
# Up to this many values, a loop over the standard library's AS 241 beats array operations.
_FEW = 200
_CHUNK = 2**13

_library_quantile = statistics.NormalDist().inv_cdf


def qnorm(p: Any) -> Any:
    """Return the normal quantile of a float or of each element of an array."""
    if isinstance(p, float | int):
        return _quantile_or_limit(p)
    p = np.asarray(p, dtype=float)
    if p.size <= _FEW:
        return np.array([*map(_quantile_or_limit, p.ravel().tolist())]).reshape(p.shape)[()]
    inside = (p > 0) & (p < 1)
    z = np.select([p == 0, p == 1], [-np.inf, np.inf], np.nan)
    z[inside] = _quantiles(p[inside])
    return z


def pnorm(z: Any) -> Any:
    """Return the normal probability below a float or below each element of an array."""
    if isinstance(z, float | int):
        return 0.5 * math.erfc(-z / math.sqrt(2))
    scaled = np.asarray(z, dtype=float) / -math.sqrt(2)
    return 0.5 * np.array([*map(math.erfc, scaled.ravel().tolist())]).reshape(scaled.shape)


def draw_normals(stream: Stream, count: int) -> Floats:
    """Draw standard normal numbers by inversion."""
    return normal_sampler(count)(stream, count)


def normal_sampler(count: int) -> Callable[[Stream, int], Floats]:
    """Return the sampler for requests of this size. They differ in the last bit of a few draws."""
    return _draw_exact_normals if count <= _FEW else _draw_many_normals


def _draw_exact_normals(stream: Stream, count: int) -> Floats:
    if count > _FEW:
        return _draw_many_normals(stream, count, exact=True)
    u = iter(stream.uniforms(2 * count).tolist())
    return np.array([_library_quantile((int(_CELLS * v) + next(u)) / _CELLS) for v in u])


def _draw_many_normals(stream: Stream, count: int, *, exact: bool = False) -> Floats:
    out, convert = np.empty(count), exact_normals_from if exact else normals_from
    for part in blocks(count, _CHUNK):
        out[part] = convert(*stream.uniforms(2 * len(out[part])).reshape(-1, 2).T)
    return out


def normals_from(coarse: Floats, fine: Floats) -> Floats:
    """Turn pairs of uniforms into standard normal numbers."""
    return _quantiles(_joined(coarse, fine))


def exact_normals_from(coarse: Floats, fine: Floats) -> Floats:
    """Turn pairs of uniforms into what `next_normal` makes of them, to the last bit."""
    p = _joined(coarse, fine)
    if _library_fuses_products():
        return each(_library_quantile, p)
    return _quantiles(p, functools.partial(each, math.log))


def each(function: Callable[[float], float], values: Floats) -> Floats:
    """Apply a function of the standard library, whose last bit NumPy's own may not match."""
    return np.fromiter(map(function, values.tolist()), float, len(values))


@functools.cache
def _library_fuses_products() -> bool:
    """Tell whether Python was compiled to round a * b + c only once, as is usual on arm64."""
    p = np.linspace(0.1, 0.9, 99)
    return bool((each(_library_quantile, p) != _quantiles(p)).any())


def _joined(coarse: Floats, fine: Floats) -> Floats:
    return (np.floor(_CELLS * coarse) + fine) / _CELLS


@jitable
def next_normal(source: Any) -> float:
    """Draw one standard normal number inside a kernel."""
    cell = int(_CELLS * next_uniform(source))
    return _quantile((cell + next_uniform(source)) / _CELLS)


def _quantile_or_limit(p: float) -> float:
    if 0 < p < 1:
        return _library_quantile(p)
    return -math.inf if p == 0 else math.inf if p == 1 else math.nan


def _compiled_quantile(p: float) -> Any:
    q = p - 0.5
    if abs(q) <= _CENTRE_WIDTH:
        return _rational(_CENTRE, 0.180625 - q * q, q)
    r, sign = math.sqrt(-math.log(min(p, 1 - p))), math.copysign(1.0, q)
    return _rational(_TAIL, r - 1.6, sign) if r <= 5 else _rational(_FAR_TAIL, r - 5, sign)


@compiled_as(_compiled_quantile)
def _quantile(p: float) -> float:
    return _library_quantile(p)


def _quantiles(p: Floats, log: Callable[[Floats], Floats] = np.log) -> Floats:
    q = p - 0.5
    z: Floats = _rational(_CENTRE, 0.180625 - q * q, q)
    tails = np.flatnonzero(np.abs(q) > _CENTRE_WIDTH)
    r, sign = np.sqrt(-log(np.minimum(p[tails], 1 - p[tails]))), np.sign(q[tails])
    z[tails] = _rational(_TAIL, r - 1.6, sign)
    far = r > 5
    if far.any():
        z[tails[far]] = _rational(_FAR_TAIL, r[far] - 5, sign[far])
    return z


@jitable
def _rational(coefficients: Any, r: Any, factor: Any) -> Any:
    return factor * polynomial(coefficients[0], r) / polynomial(coefficients[1], r)


@jitable
def polynomial(coefficients: Any, x: Any) -> Any:
    """Evaluate by Horner's rule, the highest power first."""
    value = coefficients[0] * x + coefficients[1]
    for coefficient in coefficients[2:]:
        value *= x
        value += coefficient
    return value
