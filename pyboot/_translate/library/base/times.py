"""Times, which Python holds with their zone."""

import re
from collections.abc import Sequence

from ...._base.errors import BootError
from ....rstats._values.dates import date_pattern
from ....rstats._values.times import LOCAL
from ...model.context import Context, constant
from ...model.kinds import Element, Kind, Shape, Untranslatable
from ...model.python import attribute, call, code, method
from ...model.table import Lazy, method_for_dates, translates, word
from ...model.values import Value, array, bare, flat, literal, single
from ..passing import as_series, each_of

# R's name for each field of a POSIXlt, and what gives it for a DatetimeIndex.
_FIELDS = {
    "sec": "_0.second",
    "min": "_0.minute",
    "hour": "_0.hour",
    "mday": "_0.day",
    "mon": "_0.month - 1",
    "year": "_0.year - 1900",
    "wday": "(_0.dayofweek + 1) % 7",
    "yday": "_0.dayofyear - 1",
}
# The maker of times that R holds as fields, in whose own zone their days and hours are.
AS_FIELDS = "POSIXlt"


def moments(t: Context, x: Value) -> Value:
    """Require dates or times, as a vector."""
    if x.kind.element not in ("date", "time"):
        name = t.invocation.entry.name.removesuffix(" of dates")
        raise Untranslatable(f"{name}() of something other than dates or times")
    return array(x)


def each_as(x: Value, element: Element, missing: bool = False) -> Kind:
    """Return the kind of a scalar or a vector that has a value for each of another's."""
    kind = x.kind
    shape: Shape = "scalar" if kind.shape == "scalar" else "vector"
    made = Kind(shape, element, missing or kind.missing, kind.size, kind.fewest)
    return made.but(length_key=kind.length_key)


def zone_of(t: Context, tz: Value | None) -> Value:
    """Name a zone for pandas."""
    return literal(LOCAL) if tz is None or tz.kind.known == "" else single(tz)


def in_zone(t: Context, x: Value, tz: Value | None) -> Value:
    """Show the same instants in another zone."""
    x = bare(x)
    return Value(method(x, "tz_convert", zone_of(t, tz)), each_as(x, "time"))


def like(t: Context, model: Value, numbers: Value) -> Value:
    """Turn numbers back into dates, or into times in the zone of a model, which must be simple."""
    if model.kind.element == "date":
        return t.r("as.Date", numbers)
    numbers = bare(numbers)
    node = call("rstats.as_POSIXct", numbers, attribute(bare(model), "tz"))
    return Value(node, each_as(numbers, "time"))


def read_times(
    t: Context, x: Value, tz: Value | None, format: Value | None = None, order: str | None = None
) -> Value:
    """Translate a call of ``rstats.as_POSIXct``."""
    x = bare(flat(x))
    if x.kind.element in ("duration", "other"):
        raise Untranslatable("a value with a class of its own is made a time")
    if format is not None:
        try:
            for layout in format.kind.among or [constant(t, format, "")]:
                date_pattern(layout, needs_day=False)
        except BootError:
            raise Untranslatable("a time's format with a part of a date, or a rare field") from None
    may_fail = bool(format or order) and x.kind.constant is None
    node = call("rstats.as_POSIXct", x, *[single(tz)] if tz else [], format=format, order=order)
    return Value(node, each_as(x, "time", may_fail))


@translates("as.POSIXct", takes_dates=True)
def _as_time(
    t: Context,
    x: Value,
    tz: Value | None = None,
    *,
    format: Value | None = None,
    origin: Value | None = None,
) -> Value:
    if x.kind.element == "time" and tz is None:
        return x.but(kind=x.kind.but(maker=""))
    if origin is not None and origin.kind.constant != "1970-01-01":
        x = t.r("+", x, t.r("as.numeric", read_times(t, origin, literal("UTC"))))
    return read_times(t, x, tz or (literal("UTC") if x.kind.element == "date" else None), format)


@translates("strptime", takes_dates=True)
def _read(t: Context, x: Value, format: Value, tz: Value | None = None) -> Value:
    times = read_times(t, t.r("as.character", x), tz, format)
    return times.but(kind=times.kind.but(maker=AS_FIELDS))


@translates("as.POSIXlt", takes_dates=True)
def _with_fields(
    t: Context, x: Value, tz: Value | None = None, *, format: Value | None = None
) -> Value:
    times = _as_time(t, x, tz, format=format)
    return times.but(kind=times.kind.but(maker=AS_FIELDS))


@translates(method_for_dates("$"), takes_dates=True)
def _field(t: Context, x: Value, name: Lazy) -> Value:
    if x.kind.element != "time" or word(name) not in _FIELDS:
        raise Untranslatable(f"the field {word(name)} of a date")
    field = code(_FIELDS[word(name)], call("pd.DatetimeIndex", array(x)))
    kind = each_as(array(x), "number" if x.kind.missing else "integer")
    return Value(call("np.asarray", field, code("float" if x.kind.missing else "int")), kind)


def from_fields(t: Context, fields: Sequence[Value], tz: Value) -> Value:
    """Make times of their year, month, day, hour, minute and second."""
    words = t.r("paste", *fields, sep=literal("-"))
    return read_times(t, words, tz, literal("%Y-%m-%d-%H-%M-%OS"))


@translates("ISOdatetime")
def _of_fields(
    t: Context,
    year: Value,
    month: Value,
    day: Value,
    hour: Value,
    min: Value,
    sec: Value,
    tz: Value | None = None,
) -> Value:
    return from_fields(t, (year, month, day, hour, min, sec), tz or literal(""))


@translates("ISOdate")
def _at_noon(t: Context, year: Value, month: Value, day: Value, hour: Value | None = None) -> Value:
    clock = hour or literal(12), literal(0), literal(0)
    return from_fields(t, (year, month, day, *clock), literal("GMT"))


_STEPS = {"sec": "s", "second": "s", "min": "min", "minute": "min", "hour": "h", "day": "D"}
_PERIODS = {"month": "M", "quarter": "Q", "year": "Y"}


def rounded(t: Context, x: Value, unit: str, how: str, week_ends: str = "SUN") -> Value:
    """Take the "floor", "ceil" or "round". A date that begins a period has the next as ceiling."""
    found = re.fullmatch(r"(?:(\d+) ?)?([a-z]+?)s?", unit)
    times, name = (int(found[1] or 1), found[2]) if found else (1, "")
    moments(t, x)
    letter = (_PERIODS | {"week": f"W-{week_ends}"}).get(name) if times == 1 else None
    is_even = (24 if name == "hour" else 1 if name == "day" else 60) % times == 0
    if x.kind.element == "time" and name in _STEPS and is_even:
        step, series = f"{times if times > 1 else ''}{_STEPS[name]}", as_series(x)
        whole = code("_0 + pd.Timedelta(_1) / 2", series, f"{times}{_STEPS[name]}")
        start, how = (whole, "floor") if how == "round" else (series.code, how)
        return each_of(series, method(attribute(start, "dt"), how, step), "time")
    if letter is None and unit not in ("day", "days"):
        raise Untranslatable(f'dates or times are rounded to "{unit}"')
    if how == "round":  # a tie goes up
        x = t.once(x, "dates")
        below, above = (
            t.once(rounded(t, x, unit, way, week_ends), way) for way in ("floor", "ceil")
        )
        here, low, high = (t.r("as.numeric", side) for side in (x, below, above))
        is_low = t.r("<", t.r("-", here, low), t.r("-", high, here))
        return like(t, x, t.r("ifelse", is_low, low, high))
    if x.kind.element == "time":
        return _start_of_period(t, x, str(letter), how)
    series = as_series(x)
    periods = code("_0.dt.to_period(_1)", series, letter or "D")
    periods = code("_0 + 1", periods) if how == "ceil" else periods
    return each_of(series, code("_0.dt.start_time", periods), "date")


def _start_of_period(t: Context, x: Value, letter: str, how: str) -> Value:
    series = t.once(as_series(x), "times")
    clock = code("_0.dt.tz_localize(None)", series)
    if how == "ceil":  # a time that begins a period stays
        periods = code("(_0 - pd.Timedelta(1, 'us')).dt.to_period(_1) + 1", clock, letter)
    else:
        periods = code("_0.dt.to_period(_1)", clock, letter)
    node = code("_0.dt.start_time.dt.tz_localize(_1.dt.tz)", periods, series)
    return each_of(series, node, "time")


@translates(method_for_dates("trunc"), method_for_dates("round"), takes_dates=True)
def _whole(t: Context, x: Value, units: Value | None = None) -> Value:
    how = "round" if t.invocation.entry.name.startswith("round") else "floor"
    return rounded(t, x, constant(t, units, "secs" if x.kind.element == "time" else "days"), how)


def local_days(t: Context, x: Value) -> Value:
    """Translate ``as.Date``, but with each time's day in its own zone."""
    return t.r(
        "as.Date", x.but(kind=x.kind.but(maker=AS_FIELDS)) if x.kind.element == "time" else x
    )
