"""Reading dates from text."""

from __future__ import annotations

import contextlib
import datetime
import math
import re

import numpy as np
from numpy.typing import NDArray

from ..._base.checks import check_option, shown
from ..._base.errors import BootError
from .coercion import texts
from .vectors import NUMERIC, Values, Vector, is_scalar, read_atomic

_MONTHS = "january february march april may june july august september october november december"
_NUMBERS = {word: k for k, name in enumerate(_MONTHS.split(), 1) for word in (name, name[:3])}
# A field takes all the digits that it can, whether or not the rest then fits.
_FIELDS = {
    "%Y": r" *(?P<year>\d{1,4}+)",
    "%y": r" *(?P<short_year>\d{1,2}+)",
    "%m": r" *(?P<month>\d{1,2}+)",
    **dict.fromkeys(("%d", "%e"), r" *(?P<day>\d{1,2}+)"),
    "%j": r" *(?P<day_of_year>\d{1,3}+)",
    **dict.fromkeys(
        ("%a", "%A"), "(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?"
    ),
    **dict.fromkeys(("%b", "%B"), f"(?P<month>{'|'.join(_NUMBERS)})"),
    **dict.fromkeys(("%H", "%I"), r" *(?P<hour>\d{1,2}+)"),
    "%M": r" *(?P<minute>\d{1,2}+)",
    "%S": r" *(?P<second>\d{1,2}+)",
    "%OS": r" *(?P<second>\d{1,2}+(?:\.\d*)?)",
    "%p": "(?P<half>am|pm)",
    "%z": r" *(?P<offset>z|[-+]\d\d(?::?\d\d)?)",
    "%%": "%",
    " ": r"\s*",
}
_SHORTHANDS = {"%F": "%Y-%m-%d", "%D": "%m/%d/%y", "%T": "%H:%M:%S", "%R": "%H:%M"}
_ROLES = {"%Y": "%y", "%b": "%m", "%B": "%m", "%e": "%d", "%I": "%H", "%OS": "%S"}
_CLOCK = (
    r"[\W_t]*(?P<hour>\d\d?)",
    r"[:.h ]?(?P<minute>\d\d?)",
    r"[:. ]?(?P<second>\d\d?(?:\.\d+)?)",
)
_AFTER_CLOCK = r" *(?P<half>am|pm)? *(?:utc|gmt|(?P<offset>z|[-+]\d\d(?::?\d\d)?))?"
ORDERS = ("ymd", "ydm", "mdy", "dmy", "ym", "my")
_STANDARD = ("%Y-%m-%d", "%Y/%m/%d")
_FIRST_SHORT_YEAR = 1969


def as_Date(
    x: Values, format: str | None = None, *, order: str | None = None
) -> NDArray[np.datetime64] | np.datetime64:
    """Turn text, times or numbers of days since 1970 into dates.

    R name: ``as.Date``.

    Parameters
    ----------
    x : array_like
        Text that does not fit the format gives NaT, and what follows the date is ignored. A time
        gives its day in its own zone; R takes it in UTC, unless told otherwise.
    format : str, optional
        The year, month and day, by ``%Y``, ``%y``, ``%m``, ``%b``, ``%B`` and ``%d``, or ``%j``;
        the names of months are English. By default "%Y-%m-%d" or "%Y/%m/%d",
        whichever fits the first value.
    order : {"ymd", "ydm", "mdy", "dmy", "ym", "my"}, optional
        Instead of a format, only the order of the fields, as for lubridate's functions of these
        names. Each value may then be written in its own way, such as "3rd Feb 21" or 20210203.

    Returns
    -------
    ndarray or datetime64

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_character(rstats.as_Date(["3/2/2021", "31/2/2021"], "%d/%m/%Y"))
    array(['2021-02-03', None], dtype=object)
    """
    vector = read_atomic("x", x, names=False)
    if order is not None:
        if format is not None:
            raise BootError("pass either format or order, not both.")
        days = _days(in_order(vector, check_option("order", order, ORDERS)))
    elif vector.kind in ("text", "factor"):
        days = _parsed(texts(vector).tolist(), format)
    elif vector.kind == "time":
        days = np.asarray(vector.bare().tz_localize(None))  # type: ignore[union-attr]
    elif vector.kind in (*NUMERIC, "date"):
        days = np.floor(vector.values.astype(float)) if vector.kind in NUMERIC else vector.values
    else:
        raise BootError(f"x must hold text, times or numbers of days; got {shown(x)}.")
    with np.errstate(invalid="ignore"):
        dates: NDArray[np.datetime64] = days.astype("M8[D]").astype("M8[us]")
    return dates[0] if is_scalar(x) else dates


def _parsed(words: list[str | None], format: str | None) -> NDArray[np.datetime64]:
    first = next(filter(None, words), None)
    patterns = [date_pattern(each) for each in (_STANDARD if format is None else [format])]
    if format is None and first:
        patterns = [pattern for pattern in patterns if moment_in(first, pattern)]
    if not patterns:
        raise BootError(
            f"character string is not in a standard unambiguous format: {first!r}. Pass format."
        )
    found = {word: moment_in(word or "", patterns[0]) for word in set(words)}
    return _days([found[word] for word in words])


def _days(moments: list[datetime.datetime | None]) -> NDArray[np.datetime64]:
    return np.array([moment and moment.date() for moment in moments], "M8[D]")


def in_order(x: Vector, order: str) -> list[datetime.datetime | None]:
    """Fields that are not set apart have all their digits. A number may have lost a first 0."""
    order, _, clock = order.partition("_")
    end = "".join(_CLOCK[: len(clock)]) + _AFTER_CLOCK if clock else ""
    words = texts(x._replace(kind="integer") if x.kind == "double" else x).tolist()
    if x.kind in NUMERIC:
        words = [word and word.zfill(len(word) + len(word) % 2) for word in words]
    names = "|".join(sorted(_NUMBERS, key=len, reverse=True))
    apart = {
        "y": r"(?:(?P<year>\d{4})|(?P<short_year>\d\d))",
        "d": r"(?P<day>\d\d?)(?:st|nd|rd|th)?",
    }
    apart["m"] = rf"(?P<month>\d\d?|{names})"
    together = apart | {"m": r"(?P<month>\d\d)", "d": r"(?P<day>\d\d)"}
    gap = r"(?:[\W_]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d))"
    patterns = [
        re.compile(rf"\W*{between.join(fields[letter] for letter in order)}{end}\W*\Z", re.I)
        for between, fields in ((gap, apart), ("", together))
    ]
    found = {
        word: moment_in(word or "", patterns[0]) or moment_in(word or "", patterns[1])
        for word in set(words)
    }
    return [found[word] for word in words]


def date_pattern(format: str, needs_day: bool = True) -> re.Pattern[str]:
    """Compile a format, which must give the year, the month and the day once each, or no day."""
    parts = re.findall(r"%OS|%?.", re.sub("%.", lambda m: _SHORTHANDS.get(m[0], m[0]), format))
    roles = sorted(_ROLES.get(part, part) for part in parts if part[0] == "%" and part != "%%")
    of_day = [role for role in roles if role in ("%d", "%j", "%m", "%y")]
    is_known = all(part in _FIELDS for part in parts if part[0] == "%")
    has_day = of_day in (["%d", "%m", "%y"], ["%j", "%y"]) or not (needs_day or of_day)
    is_clear = len(set(roles)) == len(roles) and ("%I" in parts) == ("%p" in parts)
    if not (is_known and has_day and is_clear):
        raise BootError(
            f"format must have one of %Y and %y, one of %m, %b and %B, and %d; got {format!r}."
        )
    return re.compile("".join(_FIELDS.get(p) or re.escape(p) for p in parts), re.IGNORECASE)


def moment_in(word: str, pattern: re.Pattern[str]) -> datetime.datetime | None:
    """Read a text. It has a zone only if it gives an offset from UTC."""
    if match := pattern.match(word):
        fields = {name: text.lower() for name, text in match.groupdict().items() if text}
        with contextlib.suppress(ValueError):
            return _day_of(fields).replace(tzinfo=_zone_of(fields)) + _clock_of(fields)
    return None


def _day_of(fields: dict[str, str]) -> datetime.datetime:
    if "short_year" in fields:
        year = _FIRST_SHORT_YEAR + (int(fields["short_year"]) - _FIRST_SHORT_YEAR) % 100
    elif "year" in fields:
        year = int(fields["year"])
    else:
        return datetime.datetime.combine(datetime.date.today(), datetime.time())
    if "day_of_year" in fields:
        day = datetime.datetime(year, 1, 1) + datetime.timedelta(int(fields["day_of_year"]) - 1)
        if day.year != year:
            raise ValueError
        return day
    month = _NUMBERS.get(fields["month"]) or int(fields["month"])
    return datetime.datetime(year, month, int(fields.get("day", 1)))


def _clock_of(fields: dict[str, str]) -> datetime.timedelta:
    hour, minute, second = (float(fields.get(name, 0)) for name in ("hour", "minute", "second"))
    if "half" in fields:
        hour = hour % 12 + 12 * (fields["half"] == "pm") if 1 <= hour <= 12 else math.inf
    if minute > 59 or second >= 61 or (hour, minute, second) > (24, 0, 0):
        raise ValueError
    return datetime.timedelta(hours=hour, minutes=minute, seconds=second)


def _zone_of(fields: dict[str, str]) -> datetime.tzinfo | None:
    if "offset" not in fields:
        return None
    offset = fields["offset"].replace(":", "").replace("z", "+00").ljust(5, "0")
    return datetime.datetime.strptime(offset, "%z").tzinfo
