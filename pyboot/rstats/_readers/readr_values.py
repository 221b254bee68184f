"""Turning a column of text into values by readr's rules, which are not those of ``read.table``."""

import datetime
import functools
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._tables.times import DAY, dates, durations, moments
from .tibbles import texts, truth_values

# readr's letters for the types of columns.
TYPES = {
    "l": "truth values",
    "i": "integers",
    "d": "numbers",
    "n": "numbers",
    "t": "times of day",
    "D": "dates",
    "T": "dates with times",
    "c": "text",
    "f": "factor",
}

_TRUTH = {
    spelling: float(word == "true")
    for word in ("true", "false")
    for spelling in (word, word.title(), word.upper(), word[0], word[0].upper())
}
_DECLARED_TRUTH = _TRUTH | {"1": 1.0, "0": 0.0}
_SPECIAL = re.compile(r"[-+]?(inf|nan)", re.IGNORECASE)
_INTEGER = re.compile(r"-?[0-9]{1,18}")
_DATE = re.compile(r"\s*(\d{4})[-/](\d\d)[-/](\d\d)\s*", re.ASCII)
_TIME = re.compile(r"\s*(\d\d?):(\d\d)(?::(\d+(?:\.\d*)?)?)?\s*([ap]m)?\s*", re.ASCII | re.I)
_MOMENT = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)"
    r"(?:[T ](\d\d):?(\d\d)?:?(\d\d(?:\.\d*)?)?(?:Z|([-+])(\d\d):?(\d\d)?)?)?",
    re.ASCII,
)
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_DIGITS_KEPT = 18
_LARGEST_EXPONENT = 307


@dataclass(frozen=True)
class Locale:
    """How a file writes its numbers."""

    decimal_mark: str
    grouping_mark: str

    def guess(self, cells: Sequence[str]) -> str:
        """Return the letter of the first type that fits all of these cells."""
        tests: dict[str, Callable[[str], object]] = {
            "l": _TRUTH.__contains__,
            "d": lambda cell: not self._is_code(cell) and self._double(cell) is not None,
            "n": lambda cell: not self._is_code(cell) and self._grouped.fullmatch(cell),
            "t": _TIME.fullmatch,
            "D": _DATE.fullmatch,
            "T": lambda cell: _moment(cell) is not None,
        }
        return next((letter for letter, fits in tests.items() if all(map(fits, cells))), "c")

    def column(self, cells: Sequence[str | None], letter: str) -> tuple[ArrayLike, list[int]]:
        """Return the cells as one type, and the rows that are missing for not being of it."""
        if letter == "c":
            return texts(cells), []
        distinct = [cell for cell in dict.fromkeys(cells) if cell is not None]
        if letter == "f":
            return pd.Categorical(cells, categories=distinct), []
        parsers: dict[str, Callable[[str], float | None]] = {
            "l": _DECLARED_TRUTH.get,
            "i": _integer,
            "d": self._double,
            "n": self._number,
            "t": _time,
            "D": _date,
            "T": _moment,
        }
        known = {cell: parsers[letter](cell) for cell in distinct}
        values = [None if cell is None else known[cell] for cell in cells]
        lost = [row for row, value in enumerate(values) if value is None and cells[row]]
        numbers = np.array(values, float)
        if letter == "i" and not np.isnan(numbers).any():
            return numbers.astype(np.int64), lost
        forms: dict[str, Callable[[ArrayLike], ArrayLike]] = {
            "l": truth_values,
            "t": durations,
            "D": dates,
            "T": moments,
        }
        return forms.get(letter, np.asarray)(numbers), lost

    def is_misgrouped(self, cell: str) -> bool:
        """Tell whether a number has the grouping mark where no thousands end, as 1,5 has."""
        whole, _, fraction = cell.partition(self.decimal_mark)
        groups = whole.split(self.grouping_mark)[1:]
        last = re.match(r"\d*", groups[-1]) if groups else None
        return self.grouping_mark in fraction or (last is not None and len(last[0]) not in (0, 3))

    def _is_code(self, cell: str) -> bool:
        """Tell whether a zero leads, as in 007, which must stay text."""
        return cell[0] == "0" and cell[1:2] not in ("", self.decimal_mark)

    @functools.cached_property
    def _plain(self) -> re.Pattern[str]:
        mark = re.escape(self.decimal_mark)
        return re.compile(
            rf"([-+]?)(?={mark}?\d)(\d*){mark}?(\d*)(?:[eEdDfFlLsS]([-+]?)(\d{{0,9}}))?", re.ASCII
        )

    @functools.cached_property
    def _grouped(self) -> re.Pattern[str]:
        mark, digits = re.escape(self.decimal_mark), rf"[\d{re.escape(self.grouping_mark)}]*"
        return re.compile(
            rf"(?:(-)(?={digits}\d|{mark}\d)|(?={mark}?\d))({digits})(?:{mark}({digits}))?"
            r"(?:[eE]([-+]?\d{1,3}))?",
            re.ASCII,
        )

    def _double(self, cell: str) -> float | None:
        """Read a number with readr's rounding: its digits, scaled by a rounded power of ten."""
        if not (parts := self._plain.fullmatch(cell)):
            return float(cell) if _SPECIAL.fullmatch(cell) else None
        sign, whole, fraction, direction, power = parts.groups("")
        digits = (whole + fraction)[:_DIGITS_KEPT]
        exponent = int(direction + (power or "0")) + len(whole) - len(digits)
        value = 1e9 * int(digits[:-9] or 0) + int(digits[-9:])
        scale = _power_of_ten(min(abs(exponent), _LARGEST_EXPONENT))
        value = value / scale if exponent < 0 else value * scale
        return -value if sign == "-" else value

    def _number(self, cell: str) -> float | None:
        """Read the first number in a cell, such as $1,200. Each digit is rounded as it is added."""
        start = re.search(rf"[-0-9{re.escape(self.decimal_mark)}]", cell)
        parts = start and self._grouped.match(cell, start.start())
        if not parts:
            return None
        sign, whole, fraction, power = (
            part.replace(self.grouping_mark, "") for part in parts.groups("")
        )
        value, place = 0.0, 1.0
        for digit in whole:
            value = 10 * value + int(digit)
        for digit in fraction:
            place *= 10
            value += int(digit) / place
        return (-value if sign else value) * float(f"1e{power or 0}")


@functools.cache
def _power_of_ten(exponent: int) -> float:
    return math.prod(float(f"1e{2**bit}") for bit in range(9) if exponent >> bit & 1)


def _integer(cell: str) -> float | None:
    return int(cell) if _INTEGER.fullmatch(cell) and abs(int(cell)) < 2**31 else None


def _days(year: str, month: str, day: str) -> int | None:
    try:
        return datetime.date(int(year), int(month), int(day)).toordinal() - _EPOCH
    except ValueError:
        return None


def _seconds(hour: int, minute: int, second: float) -> float | None:
    return 3600 * hour + 60 * minute + second if minute < 60 and second < 61 else None


def _date(cell: str) -> float | None:
    parts = _DATE.fullmatch(cell)
    return _days(*parts.groups()) if parts else None


def _time(cell: str) -> float | None:
    if not (parts := _TIME.fullmatch(cell)):
        return None
    hour, minute, second, half = int(parts[1]), int(parts[2]), float(parts[3] or 0), parts[4]
    if half:
        hour = (0 if hour == 12 else hour) + 12 * (half.lower() == "pm")
    return _seconds(hour, minute, math.floor(second))


def _moment(cell: str) -> float | None:
    if not (parts := _MOMENT.fullmatch(cell)):
        return None
    year, month, day, hour, minute, second, sign, zone_hour, zone_minute = parts.groups("0")
    days, seconds = _days(year, month, day), _seconds(int(hour), int(minute), float(second))
    if days is None or seconds is None or int(hour) > 23:
        return None
    ahead = 3600 * int(zone_hour) + 60 * int(zone_minute)
    return DAY * days + seconds + (ahead if sign == "-" else -ahead)
