"""The studentized range, for Tukey's comparisons.

SciPy's is more exact and far slower. These rules of quadrature, cutoffs and stopping rule are R's,
since they decide small p-values and the seventh digit of an interval.

References
----------
Copenhaver and Holland (1988), Journal of Statistical Computation and Simulation 30, 1-15.
Lund and Lund (1983), Algorithm AS 190, Applied Statistics 32, 204-210.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.polynomial.polynomial import polyval

from ..._base.arrays import Floats
from ..._base.checks import check_flag
from ..._base.types import FloatOrArray, Numbers
from .common.docstrings import documented
from .common.law import finished, recycled_arguments

_INNER, _OUTER = leggauss(12), leggauss(16)
_FAR = 8.0  # in standard deviations
_LOG_NEGLIGIBLE = -30
# A rational approximation to a normal quantile, for the first guess.
_NUMERATOR = (0.322232421088, -1.0, -0.342242088547, -0.204231210125, -0.453642210148e-4)
_DENOMINATOR = (0.099348462606, 0.588581570495, 0.531103462366, 0.10353775285, 0.0038560700634)


def _range_below(width: Floats, k: int, pieces: int) -> Floats:
    """Return Hartley's form of the chance that k standard normals span less than each width."""
    from scipy.special import ndtr

    nodes, weights = _INNER
    half, reach = width / 2, (_FAR - width / 2) / (2 * pieces)
    steps = (2 * np.arange(pieces)[:, None] + 1 + nodes).ravel()
    largest = half[:, None] + reach[:, None] * steps
    others = (ndtr(largest) - ndtr(largest - width[:, None])) ** (k - 1)
    counts = (largest**2 <= 60) & (others >= math.exp(_LOG_NEGLIGIBLE))
    area = (counts * others * np.exp(-(largest**2) / 2)) @ np.tile(weights, pieces) * reach
    chance = (2 * ndtr(half) - 1) ** k + 2 * k * area / math.sqrt(2 * math.pi)
    return np.where(half >= _FAR, 1, np.minimum(chance, 1))


def _with_known_scale(width: Floats, k: int) -> Floats:
    return np.where(width > 3, _range_below(width, k, 2), _range_below(width, k, 3))


def range_probability(q: float, k: int, df: float) -> float:
    """Return the chance that the studentized range of k means is at most q."""
    if not 0 < q < math.inf:
        return float(np.clip(q, 0, 1))
    if df > 25_000:
        return float(_with_known_scale(np.array([q]), k)[0])
    # The variable of integration is twice the estimated variance.
    reach, (nodes, weights) = 0.5 ** sum(df > bound for bound in (100, 800, 5000)), _OUTER
    constant = df / 2 * math.log(df) - df * math.log(2) - math.lgamma(df / 2) + math.log(reach)
    u = (2 * np.arange(50)[:, None] + 1 + nodes) * reach
    logs = constant + (df / 2 - 1) * np.log(u) - u * (df / 4)
    counts = logs >= _LOG_NEGLIGIBLE
    chances = _with_known_scale(q * np.sqrt(u[counts] / 2), k)
    return min(float((weights * np.exp(logs))[counts] @ chances), 1.0)


def range_quantile(p: float, k: int, df: float) -> float:
    """Invert that by the secant method."""
    old = _first_guess(p, k, df)
    old_miss = range_probability(old, k, df) - p
    new = max(old - 1, 0) if old_miss > 0 else old + 1
    for _ in range(50):
        miss = range_probability(new, k, df) - p
        old, old_miss, new = new, miss, max(new - miss * (new - old) / (miss - old_miss), 0)
        if abs(new - old) < 1e-4:
            return new
    return math.nan


def _first_guess(p: float, k: int, df: float) -> float:
    y, inverse = math.sqrt(-2 * math.log((1 - p) / 2)), (df < 120) / df
    t = float(y + polyval(y, _NUMERATOR) / polyval(y, _DENOMINATOR))
    t += (t + t**3) * inverse / 4
    return t * ((0.8832 - 0.2368 * t + (1.208 * t - 1.214) * inverse) * math.log(k - 1) + 1.4142)


_tukey = documented(
    nmeans="The number of means in the range.", df="The degrees of freedom of the standard error."
)


@_tukey
def ptukey(q: Numbers, nmeans: Numbers, df: Numbers, *, lower_tail: bool = True) -> FloatOrArray:
    """Return the cumulative probabilities of the studentized range.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.ptukey(3.5, 3, 12).round(4))
    0.93
    """
    below = _for_each(range_probability, q=q, nmeans=nmeans, df=df)
    return below if check_flag("lower_tail", lower_tail) else 1 - below


@_tukey
def qtukey(p: Numbers, nmeans: Numbers, df: Numbers, *, lower_tail: bool = True) -> FloatOrArray:
    """Return the quantiles of the studentized range. Like R's, they are good to about 4 places.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qtukey(0.95, 3, 12).round(4))
    3.7729
    """
    is_lower = check_flag("lower_tail", lower_tail)

    def invert(p: float, k: int, df: float) -> float:
        p = p if is_lower else 1 - p
        return range_quantile(p, k, df) if 0 < p < 1 else {0.0: 0.0, 1.0: math.inf}.get(p, math.nan)

    return _for_each(invert, p=p, nmeans=nmeans, df=df)


def _for_each(function: Callable[[float, int, float], float], **arguments: Numbers) -> FloatOrArray:
    x, k, df = recycled_arguments(arguments)
    is_valid = (k >= 2) & (df >= 2)
    cases = zip(*map(np.ravel, (x, k, df, is_valid & ~np.isnan(x))), strict=True)
    values = np.reshape([function(*case) if ok else math.nan for *case, ok in cases], np.shape(x))
    rule = "nmeans and df must be at least 2, and a probability between 0 and 1"
    return finished(values[()], is_valid, rule, x, k, df)
