"""Times of day, and counting by the calendar's months."""

from __future__ import annotations

import datetime
import zoneinfo
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.checks import check_count, check_option, shown
from ..._base.errors import BootError
from .coercion import numbers, texts
from .dates import ORDERS, date_pattern, in_order, moment_in
from .vectors import NUMERIC, Values, Vector, is_scalar, read_atomic

_STANDARD = [
    day + clock for clock in (" %H:%M:%OS", " %H:%M", "") for day in ("%Y-%m-%d", "%Y/%m/%d")
]
_ORDERS = tuple(day + clock for day in ORDERS[:4] for clock in ("", "_h", "_hm", "_hms"))
# pandas' name for the computer's own zone.
LOCAL = "tzlocal()"


def as_POSIXct(
    x: Values,
    tz: str | datetime.tzinfo = "",
    format: str | None = None,
    *,
    order: str | None = None,
) -> Any:
    """Turn text, dates or numbers of seconds since 1970 into times in a zone.

    R name: ``as.POSIXct``, ``strptime``.

    Parameters
    ----------
    x : array_like
        Text that does not fit the format gives NaT, and what follows the time is ignored. A date
        stands for its midnight in UTC.
    tz : str or tzinfo
        The zone, such as "UTC" or "Europe/Paris"; by default the computer's.
    format : str, optional
        The fields of `as_Date`, and ``%H``, ``%I`` with ``%p``, ``%M``, ``%S``, ``%OS`` and ``%z``.
        With no day, it is today. By default, the fullest of "%Y-%m-%d %H:%M:%OS" that fits all.
    order : str, optional
        Instead of a format, the name of one of lubridate's readers, such as "dmy_hm".

    Returns
    -------
    DatetimeArray or Timestamp

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_POSIXct("3/2/2021 4:05 pm", "UTC", "%d/%m/%Y %I:%M %p")
    Timestamp('2021-02-03 16:05:00+0000', tz='UTC')
    """
    vector, zone = read_atomic("x", x, names=False), _zone(tz)
    if order is not None:
        if format is not None:
            raise BootError("pass either format or order, not both.")
        times = _in_zone(in_order(vector, check_option("order", order, _ORDERS)), zone)
    elif vector.kind in ("text", "factor"):
        times = _in_zone(_parsed(texts(vector).tolist(), format), zone)
    elif vector.kind in NUMERIC:
        times = pd.to_datetime(np.round(numbers(vector) * 1e6), unit="us", utc=True)
    elif vector.kind in ("date", "time"):
        times = pd.DatetimeIndex(vector.values, tz="UTC")
    else:
        raise BootError(f"x must hold text, dates or numbers of seconds; got {shown(x)}.")
    found = times.tz_convert(zone).as_unit("us").array
    return found[0] if is_scalar(x) else found


def _zone(tz: object) -> str | datetime.tzinfo:
    if isinstance(tz, datetime.tzinfo):
        return tz
    try:
        return LOCAL if tz in ("", LOCAL) else zoneinfo.ZoneInfo(tz).key  # type: ignore[arg-type]
    except (zoneinfo.ZoneInfoNotFoundError, TypeError, ValueError, OSError):
        raise BootError(f'tz must name a zone, such as "Europe/Paris"; got {shown(tz)}.') from None


def _parsed(words: list[str | None], format: str | None) -> list[datetime.datetime | None]:
    for each in _STANDARD if format is None else [format]:
        pattern = date_pattern(each, needs_day=False)
        found = {word: moment_in(word, pattern) for word in set(words) if word is not None}
        if format is not None or all(found.values()):
            return [None if word is None else found[word] for word in words]
    raise BootError("character string is not in a standard unambiguous format. Pass format.")


def _in_zone(moments: list[datetime.datetime | None], zone: Any) -> pd.DatetimeIndex:
    """An hour that comes twice is taken the first time. One that never comes is NaT."""
    clocks = np.array([moment and moment.replace(tzinfo=None) for moment in moments], "M8[us]")
    local = pd.DatetimeIndex(clocks).tz_localize(zone, np.ones(len(clocks), bool), "NaT")
    offsets = np.array([moment and moment.utcoffset() for moment in moments], "m8[us]")
    instants = np.where(np.isnat(offsets), local.tz_convert(None), clocks - offsets)
    return pd.DatetimeIndex(instants, tz="UTC")


def add_months(x: Values, months: Values, invalid: str = "NA") -> Any:
    """Move dates or times by whole months, each by its own number.

    R name: ``x + months(n)`` and ``x %m+% months(n)``, of the package lubridate.

    Parameters
    ----------
    x : array_like
        Dates, or times, which keep their time of day.
    months : int or array_like
        One number, or one for each date. One date may have many.
    invalid : {"NA", "last", "first"}
        What stands for a day that its month lacks: NaT, the last of the month, or the first of the
        next.

    Returns
    -------
    ndarray, DatetimeArray or a single value

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_character(rstats.add_months(rstats.as_Date("2021-01-31"), [1, 2], "last"))
    array(['2021-02-28', '2021-03-31'], dtype=object)
    """
    vector, counts = _moments("x", x), read_atomic("months", months, names=False)
    if counts.kind not in NUMERIC or (np.nan_to_num(numbers(counts)) % 1).any():
        raise BootError(f"months must be whole numbers; got {shown(months)}.")
    clocks, steps = _paired(_clocks(vector), numbers(counts))
    moved: Any = _moved(clocks, steps, check_option("invalid", invalid, ("NA", "last", "first")))
    if vector.kind == "time":
        moved = pd.DatetimeIndex(moved).tz_localize(vector.detail, "NaT", "NaT").array
    return moved[0] if is_scalar(x) and is_scalar(months) else moved


def time_length(start: Values, end: Values, months: int = 12, invalid: str = "first") -> Any:
    """Count the years or months from one date to another, as an age is counted.

    R name: ``time_length`` of an ``interval``, of the package lubridate.

    Parameters
    ----------
    start, end : array_like
        Dates or times. Where the end comes first, the count is negative.
    months : int
        The length of the unit: 12 for years.
    invalid : {"first", "last"}
        Where an anniversary falls if its month lacks the day, as for `add_months`.

    Returns
    -------
    float or ndarray
        The whole units, and the share of the next that has passed.

    Examples
    --------
    >>> from pyboot import rstats
    >>> float(rstats.time_length(rstats.as_Date("1990-01-01"), rstats.as_Date("2020-07-02")))
    30.5
    """
    first, last = _paired(_clocks(_moments("start", start)), _clocks(_moments("end", end)))
    unit = check_count("months", months, minimum=1)
    rule = check_option("invalid", invalid, ("first", "last"))
    sign = np.where(last < first, -1, 1)

    def after(units: NDArray[Any]) -> NDArray[Any]:
        return _moved(first, sign * units * unit, rule)

    apart = (last.astype("M8[M]") - first.astype("M8[M]")) / np.timedelta64(1, "M")
    whole = np.abs(apart) // unit
    whole -= sign * (after(whole) - last) > np.timedelta64(0, "s")
    counts = sign * (whole + (last - after(whole)) / (after(whole + 1) - after(whole))) + 0.0
    return counts[0] if is_scalar(start) and is_scalar(end) else counts


def _moments(name: str, x: Values) -> Vector:
    vector = read_atomic(name, x, names=False)
    if vector.kind not in ("date", "time"):
        raise BootError(f"{name} must hold dates or times; got {shown(x)}. Use rstats.as_Date().")
    return vector


def _clocks(x: Vector) -> NDArray[Any]:
    clocks = pd.DatetimeIndex(x.bare()).tz_localize(None)
    return np.asarray(clocks.as_unit("us"))


def _paired(first: NDArray[Any], second: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    if first.size != second.size and 1 not in (first.size, second.size):
        raise BootError(f"the lengths must be equal, or one 1; got {first.size} and {second.size}.")
    return tuple(np.broadcast_arrays(first, second))


def _moved(clocks: NDArray[Any], steps: NDArray[Any], invalid: str) -> NDArray[Any]:
    own, time_of_day = clocks.astype("M8[M]"), clocks - clocks.astype("M8[D]")
    month = own + steps * np.timedelta64(1, "M")
    next_month = month + np.timedelta64(1, "M")
    instead = {"NA": np.timedelta64("NaT", "D"), "last": np.timedelta64(1, "D")}
    other = next_month - instead.get(invalid, np.timedelta64(0, "D")) + time_of_day
    moved = month + (clocks - own)
    return np.asarray(np.where(moved < next_month, moved, other))
