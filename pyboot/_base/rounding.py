"""Rounding to decimals, where R and Python disagree about halves such as 6.825."""

import functools
import math
from typing import Any

import numpy as np

from .arrays import Floats

_MOST_DECIMALS = 308


def r_round(x: float, decimals: int = 0) -> float:
    """Round one number as `r_round_all` does, which for one of ordinary size is slow."""
    if math.isnan(x):
        return math.nan
    if not (0 <= decimals <= 6 and 0 < x < 1e8):
        return float(r_round_all(np.float64(x), np.float64(decimals)))
    scale = 10.0**decimals
    down, up = math.floor(x * scale), math.ceil(x * scale)
    below, above = x - down / scale, up / scale - x
    return (down if below < above or (below == above and down % 2 == 0) else up) / scale


@np.errstate(all="ignore")
def r_round_all(x: Any, decimals: Any) -> Floats:
    """Round as R 4 does: to the nearer of the two candidate doubles, and to even on a tie."""
    size, power = abs(x), np.fmin(np.fmax(decimals, -_MOST_DECIMALS), _MOST_DECIMALS)
    scale = _powers_of_ten()[power.astype(np.intp)]
    rest = 10 ** np.maximum(decimals - _MOST_DECIMALS, 0)
    scaled = size * scale * rest
    down, up = np.floor(scaled) / scale / rest, np.ceil(scaled) / scale / rest
    below, above = size - down, up - size
    nearer = np.where((below < above) | ((below == above) & (np.floor(scaled) % 2 == 0)), down, up)
    # A double may have no more digits than are asked for.
    is_fine = decimals + (np.frexp(x)[1] - 0.5) * math.log10(2) > 15
    is_kept = (is_fine & (decimals != 0)) | ~np.isfinite(x)
    return np.asarray(np.where(is_kept, x, np.copysign(nearer, x)))


@functools.cache
def _powers_of_ten() -> Floats:
    """Raise by repeated squaring, as R does. Beyond 10^22 that is not the nearest double."""
    powers, square = np.ones(1), 10.0
    while len(powers) <= _MOST_DECIMALS:
        powers, square = np.append(powers, powers * square), square * square
    return np.append(powers[: _MOST_DECIMALS + 1], 1 / powers[_MOST_DECIMALS:0:-1])


def signif(x: float, digits: int = 6) -> float:
    """Round to significant digits as R does: scale, round to even, and scale back."""
    if not math.isfinite(x) or x == 0:
        return x
    shift = digits - 1 - math.floor(math.log10(abs(x)))
    if abs(shift) > 300:
        return float(f"{x:.{digits - 1}e}")
    scale = float(10 ** abs(shift))
    return round(x * scale) / scale if shift > 0 else round(x / scale) * scale
