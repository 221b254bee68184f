"""Numbers as R writes them: a vector shares one format, the shorter of fixed and scientific."""

import math
from collections.abc import Iterable, Sequence


def format_numbers(
    values: Iterable[float], digits: int = 7, nan: str | Sequence[str] = "NA"
) -> list[str]:
    """Format numbers to a common width, each showing at least ``digits`` significant digits.

    Python has one NaN where R has NA and NaN; ``nan`` gives the word, for all values or for each.
    """
    numbers = [float(value) + 0.0 for value in values]  # adding 0.0 turns -0.0 into 0.0
    words = [nan] * len(numbers) if isinstance(nan, str) else nan
    pattern = common_pattern([x for x in numbers if math.isfinite(x)], digits)
    texts = [
        word if math.isnan(x) else format(x, pattern).replace("inf", "Inf")
        for x, word in zip(numbers, words, strict=True)
    ]
    width = max(map(len, texts), default=0)
    return [text.rjust(width) for text in texts]


def format_number(value: float, digits: int = 15) -> str:
    """Format one number: as ``paste`` does by default, and as ``cat`` does with 7 digits."""
    return format_numbers([value], digits)[0]


def common_pattern(numbers: list[float], digits: int, penalty: int = 0) -> str:
    """Return the format of finite numbers. It is fixed unless over ``penalty`` longer that way."""
    if not numbers:
        return "f"
    shapes = [_exponent_and_digits(x, digits) for x in numbers]
    decimals = max(0, *(needed - exponent - 1 for exponent, needed in shapes))
    whole_width = max(
        (x < 0) + _whole_digits(x, exponent, digits)
        for x, (exponent, _) in zip(numbers, shapes, strict=True)
    )
    fixed_width = whole_width + (decimals and decimals + 1)

    mantissa_decimals = max(needed for _, needed in shapes) - 1
    exponent_width = 5 if any(abs(exponent) >= 100 for exponent, _ in shapes) else 4
    mantissa_width = (min(numbers) < 0) + 1 + (mantissa_decimals and mantissa_decimals + 1)
    if fixed_width <= mantissa_width + exponent_width + penalty:
        return f"{fixed_width}.{decimals}f"
    return f"{mantissa_width + exponent_width}.{mantissa_decimals}e"


def _exponent_and_digits(x: float, digits: int) -> tuple[int, int]:
    """Round to ``digits``; return the power of ten and the digits left without trailing zeros."""
    mantissa, exponent = f"{abs(x):.{digits - 1}e}".split("e")
    return int(exponent), max(1, len(mantissa.replace(".", "").rstrip("0")))


def _whole_digits(x: float, exponent: int, digits: int) -> int:
    """Count the digits before the point, in the fixed notation that shows ``digits`` of them.

    That can be one fewer than the exponent suggests: 99999999.2 is 1e+08 to 7 digits.
    """
    return len(f"{abs(x):.{max(0, digits - exponent)}f}".partition(".")[0])


def decimals_for(typical: float) -> int:
    """Return how many decimals show four digits of a typical value, and at most four."""
    whole_digits = math.ceil(math.log10(abs(typical))) if 1 < abs(typical) < math.inf else 0
    return max(4 - whole_digits, 0)
