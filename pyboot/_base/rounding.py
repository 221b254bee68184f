"""Rounding to decimals, where R and Python disagree about halves such as 6.825."""

import math


def r_round(x: float, decimals: int = 0) -> float:
    """Round as R 4 does: to the nearer of the two candidate doubles, and to even on a tie."""
    if not math.isfinite(x) or x == 0:
        return x
    if decimals and decimals + (math.frexp(x)[1] - 0.5) * math.log10(2) > 15:
        return x  # more digits than a double holds
    size, scale = abs(x), 10.0**decimals
    floor = math.floor(size * scale)
    down, up = floor / scale, math.ceil(size * scale) / scale
    is_down = size - down < up - size or (size - down == up - size and floor % 2 == 0)
    return math.copysign(down if is_down else up, x)


def signif(x: float, digits: int = 6) -> float:
    """Round to significant digits as R does: scale, round to even, and scale back."""
    if not math.isfinite(x) or x == 0:
        return x
    shift = digits - 1 - math.floor(math.log10(abs(x)))
    if abs(shift) > 300:
        return float(f"{x:.{digits - 1}e}")
    scale = 10.0 ** abs(shift)
    return round(x * scale) / scale if shift > 0 else round(x / scale) * scale
