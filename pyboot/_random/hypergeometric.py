"""Hypergeometric counts: by inversion if the mode is near the least value, and else by rejection.

References
----------
Kachitvichyanukul and Schmeiser (1985), Journal of Statistical Computation and Simulation 22,
127-145: the algorithms HIN and H2PE. Their squeezes only save time, and are left out.
"""

import math
from typing import Any

from .._base.arrays import Floats
from .._base.jit import Kernel, jitable
from .counts import HUGE_SIZE
from .generators import next_uniform
from .parameters import at

_NEAR = 10


@Kernel
def fill_hypergeometric(source: Any, out: Floats, ms: Floats, ns: Floats, ks: Floats) -> None:
    """By symmetry, count the rarer kind in the smaller of the sample and what it leaves."""
    for j in range(len(out)):
        m, n, k = at(ms, j), at(ns, j), at(ks, j)
        if not (0 <= m < HUGE_SIZE and 0 <= n < HUGE_SIZE and 0 <= k <= m + n):
            out[j] = math.nan
            continue
        fewer, more, drawn = min(m, n), max(m, n), min(k, m + n - k)
        mode = float(math.floor((drawn + 1) * (fewer + 1) / (m + n + 2)))
        if min(fewer, drawn) == 0:
            count = 0.0
        elif mode < _NEAR:
            count = _by_inversion(source, fewer, more, drawn)
        else:
            count = _by_rejection(source, fewer, more, drawn, mode)
        count = drawn - count if m > n else count
        out[j] = m - count if 2 * k >= m + n else count


@jitable
def _log_weight(x: float, m: float, n: float, k: float) -> float:
    """Return the log of the chance of x, but for a constant. Each part is cut to a whole number."""
    total = 0.0
    for cell in (x, m - x, k - x, n - k + x):
        total -= math.lgamma(int(cell) + 1.0)
    return total


@jitable
def _by_inversion(source: Any, m: float, n: float, k: float) -> float:
    logs = math.lgamma(n + 1) - math.lgamma(n - k + 1)
    at_zero = math.exp(logs + math.lgamma(m + n - k + 1) - math.lgamma(m + n + 1))
    while True:
        x, chance, u = 0.0, at_zero, next_uniform(source)
        while u > chance > 0:
            u -= chance
            chance *= (m - x) * (k - x) / ((x + 1) * (n - k + x + 1))
            x += 1
        if chance > 0:
            return x


@jitable
def _by_rejection(source: Any, m: float, n: float, k: float, mode: float) -> float:
    """The hat is a rectangle round the mode, with an exponential tail on each side."""
    total, peak = m + n, _log_weight(mode, m, n, k)
    reach = int(1.5 * math.sqrt((total - k) * k * m * n / (total - 1) / total / total)) + 0.5
    left, right = mode - reach + 0.5, mode + reach + 0.5
    left_rate = -math.log(left * (n - k + left) / (m - left + 1) / (k - left + 1))
    right_rate = -math.log((m - right + 1) * (k - right + 1) / right / (n - k + right))
    middle = 2 * reach
    with_left = middle + math.exp(_log_weight(left, m, n, k) - peak) / left_rate
    area = with_left + math.exp(_log_weight(right - 1, m, n, k) - peak) / right_rate
    while True:
        u, v = next_uniform(source) * area, next_uniform(source)
        if u < middle:
            x = int(left + u)
        elif u <= with_left:
            x, v = int(left + math.log(v) / left_rate), v * (u - middle) * left_rate
        else:
            x, v = int(right - math.log(v) / right_rate), v * (u - with_left) * right_rate
        if 0 <= x <= min(m, k) and v <= math.exp(_log_weight(float(x), m, n, k) - peak):
            return float(x)
