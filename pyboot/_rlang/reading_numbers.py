"""Numbers as R reads them on x86-64, which is not always to the nearest double.

R gathers the digits in a long double, which has a 64-bit significand, scales that by a power of
ten and only then rounds to a double. About one number in 10,000 ends up next to Python's ``float``.
"""

import functools
import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.extended import extend, narrow

_NUMBER = re.compile(
    r"""\s* (?P<sign>[-+]?) (?:
        (?P<word> nan | inf | infinity )
      | 0x (?P<hex> [\da-f]+ (?: \. [\da-f]* )? | \. [\da-f]+ ) (?: p (?P<twos> [-+]? \d+ ) )?
      | (?P<decimal> \d+ (?: \. \d* )? | \. \d+ ) (?: e (?P<tens> [-+]? \d+ ) )?
    ) \s*""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)

_EXACT_DIGITS = 19  # any whole number of this many digits fits in 64 bits
_PLAIN_POWER = 250  # up to here, no step of the arithmetic leaves the range of a double
_PLAIN_WIDTH = 32
_BLOCK = 2**14  # texts read at a time, so that the work stays in the processor's cache
_LONG_DOUBLE_LIMIT = 2**16384


def is_number(text: str) -> bool:
    """Tell whether `read_number` can read this text."""
    return _NUMBER.fullmatch(text) is not None


def read_number(text: str) -> float:
    """Read one decimal or hexadecimal number, Inf or NaN. Raise ValueError for other text."""
    parts = _NUMBER.fullmatch(text)
    if parts is None:
        raise ValueError(f"{text!r} is not a number")
    if parts["word"]:
        size = float(parts["word"])
    elif parts["hex"]:
        size = _read_hexadecimal(parts["hex"], _exponent(parts["twos"]))
    else:
        size = _read_decimal(parts["decimal"], _exponent(parts["tens"]))
    return -size if parts["sign"] == "-" else size


def read_numbers(texts: Sequence[str]) -> Floats:
    """Apply `read_number` to many texts, without a Python loop over the usual ones."""
    values = np.empty(len(texts))
    for start in range(0, len(texts), _BLOCK):
        block = texts[start : start + _BLOCK]
        values[start : start + _BLOCK] = _read_plain(block)
        for position in np.flatnonzero(np.isnan(values[start : start + _BLOCK])).tolist():
            values[start + position] = read_number(block[position])
    return values


def _exponent(text: str | None) -> int:
    digits = (text or "").lstrip("+-0")[:6]  # any more make no difference
    return int(digits or 0) * (-1 if text and text[0] == "-" else 1)


def _read_decimal(text: str, power: int) -> float:
    whole, _, decimals = text.partition(".")
    digits = whole + decimals
    value, power = _gather(digits, 10), power - len(decimals)
    if power + len(digits) < -300:
        for _ in digits:
            value = _rounded(value / 10)
        power += len(digits)
    if power < -307:
        return _to_double(_rounded(value * _power_of_ten(-power, reciprocal=True)))
    scale = _power_of_ten(abs(power))
    return _to_double(_rounded(value / scale if power < 0 else value * scale))


def _read_hexadecimal(text: str, power: int) -> float:
    whole, _, fraction = text.partition(".")
    if abs(power) >= 1024:  # here R's scale is a double, which overflows
        return math.inf if power > 0 and int(whole + fraction, 16) else 0.0
    return _to_double(_gather(whole + fraction, 16) * Fraction(2) ** (power - 4 * len(fraction)))


def _gather(digits: str, base: int) -> Fraction:
    """Read a whole number a digit at a time, rounding once it has outgrown 64 bits."""
    exact = _EXACT_DIGITS if base == 10 else 16
    value = int(digits[:exact], base)
    for digit in digits[exact:]:
        value = _rounded_whole(_rounded_whole(value * base) + int(digit, base))
    return Fraction(value)


@functools.lru_cache(maxsize=1024)
def _power_of_ten(power: int, *, reciprocal: bool = False) -> Fraction:
    """Raise by repeated squaring, which is exact up to 10^27."""
    result, square = Fraction(1), Fraction(10)
    while power:
        if power & 1:
            result = _rounded(result / square if reciprocal else result * square)
        power, square = power >> 1, min(_rounded(square * square), Fraction(_LONG_DOUBLE_LIMIT))
    return result


def _rounded(value: Fraction) -> Fraction:
    """Round to 64 significant bits, and to even on a tie."""
    shift = value.denominator.bit_length() + 66
    quotient, remainder = divmod(value.numerator << shift, value.denominator)
    return Fraction(_rounded_whole(quotient | bool(remainder)), 1 << shift)


def _rounded_whole(value: int) -> int:
    spare = value.bit_length() - 64
    if spare <= 0:
        return value
    is_odd = value >> spare & 1
    return (value + (1 << spare - 1) - 1 + is_odd) >> spare << spare


def _to_double(value: Fraction) -> float:
    return float(value) if value <= np.finfo(float).max.item() else math.inf


def _read_plain(texts: Sequence[str]) -> Floats:
    """Read the decimals that need just one multiplication or division. The rest become NaN."""
    digits, power, negative, plain = _scan(_characters(texts))
    power = np.where(plain, power, 0)
    high, low = _powers_of_ten()[:, np.abs(power)]
    scale = extend(high) + extend(low)
    value = extend((digits >> 32) * 2.0**32) + extend((digits & (2**32 - 1)).astype(float))
    sizes = np.where(power < 0, narrow(value / scale), narrow(value * scale))
    return np.where(plain, np.where(negative, -sizes, sizes), np.nan)


def _characters(texts: Sequence[str]) -> Any:
    """Return the characters' codes, a text per column, padded with zeros."""
    lengths = np.fromiter(map(len, texts), np.intp, len(texts))
    joined = np.frombuffer("".join([*texts, " "]).encode("ascii", "replace"), np.uint8)
    starts = np.cumsum(lengths) - lengths
    lengths[lengths > _PLAIN_WIDTH] = 0
    places = np.arange(max(lengths.max(), 1))[:, np.newaxis]
    codes = np.maximum(joined.take(starts + places, mode="clip"), 1)
    return codes * (places < lengths)


def _scan(codes: Any) -> tuple[Any, Any, Any, Any]:
    """Split texts like -12.5e+3 into 125, 2 and the sign, and say which are of that form."""
    count = codes.shape[1]
    digits, power = np.zeros(count, np.uint64), np.zeros(count, np.int64)
    decimals, significant = np.zeros((2, count), np.int8)
    has_digit, has_point, has_e, has_power, is_small, failed = np.zeros((6, count), bool)
    may_have_sign = np.ones(count, bool)
    for code in codes:
        figure = code - np.uint8(ord("0"))
        is_digit, is_point, is_e = figure < 10, code == ord("."), code | 32 == ord("e")
        is_minus = code == ord("-")
        failed |= ~(
            is_digit
            | (code == 0)
            | (is_point & ~has_point & ~has_e)
            | (is_e & ~has_e)
            | ((is_minus | (code == ord("+"))) & may_have_sign)
        )
        leading = is_digit & ~has_e
        digits = np.where(leading, digits * 10 + figure, digits)
        significant += leading & ((significant > 0) | (figure > 0))
        decimals += leading & has_point
        if has_e.any():
            power = np.where(is_digit & has_e, np.minimum(power * 10 + figure, 9999), power)
            has_power |= is_digit & has_e
            is_small |= is_minus & has_e
        has_digit |= leading
        has_point |= is_point
        has_e |= is_e
        may_have_sign = is_e
    power = np.where(is_small, -power, power) - decimals
    failed |= ~has_digit | (has_e & ~has_power)
    plain = ~failed & (significant <= _EXACT_DIGITS) & (abs(power) <= _PLAIN_POWER)
    return digits, power, codes[0] == ord("-"), plain


@functools.cache
def _powers_of_ten() -> Floats:
    """Return R's powers of ten, each as the sum of two doubles."""
    powers = [_power_of_ten(power) for power in range(_PLAIN_POWER + 1)]
    return np.array([(float(power), float(power - Fraction(float(power)))) for power in powers]).T
