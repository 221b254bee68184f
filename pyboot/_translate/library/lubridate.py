"""The package lubridate."""

import re

from ...rstats._values.coercion import SECONDS
from ...rstats._values.dates import ORDERS
from ..model.constants import MONTHS
from ..model.context import Context, constant
from ..model.kinds import SPECIAL, Untranslatable, vector
from ..model.python import call, code
from ..model.table import translates
from ..model.values import Value, array, bare, expected, flat, is_number, literal, numeric, settled
from .base.periods import (
    INTERVAL,
    LENGTHS,
    MONTHS_IN,
    ends_of,
    in_months,
    interval,
    is_period,
    moved,
    period,
    period_named,
    scaled,
    seconds_in,
)
from .base.spans import seconds_of
from .base.times import each_as, from_fields, in_zone, local_days, read_times, rounded, zone_of
from .passing import as_series, each_of

_FIELDS = {"mday": "day", "yday": "dayofyear", "isoweek": "isocalendar().week.astype(float)"}
_FIELDS |= {"week": "dayofyear.add(6).floordiv(7)"}
_DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
_FIELDS |= {"isoyear": "isocalendar().year.astype(float)", "semester": "quarter.add(1).floordiv(2)"}
_UNITS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years")
_UTC = literal("UTC")
_CLOCK = literal(r"[ T][0-9]+:.*")


def _together(t: Context, texts: tuple[Value, ...]) -> Value:
    return texts[0] if len(texts) == 1 else t.r("c", *texts)


@translates(*ORDERS, takes_dates=True, ignores="quiet", refuses="locale truncated")
def _read(t: Context, *texts: Value, tz: Value | None = None) -> Value:
    x = bare(flat(_together(t, texts)))
    order = t.invocation.entry.name
    if x.kind.element == "date" and order == "ymd" and tz is None:
        return x
    if x.kind.element in SPECIAL:
        raise Untranslatable(f"{order}() of a value with a class of its own")
    if tz:
        return read_times(t, x, tz, order=order)
    kind = each_as(x, "date", missing=x.kind.shape != "scalar")
    return Value(call("rstats.as_Date", x, order=order), kind)


@translates(
    *(f"{day}_{clock}" for day in ("ymd", "dmy", "mdy") for clock in ("h", "hm", "hms")),
    ignores="quiet",
    refuses="locale truncated",
)
def _read_times(t: Context, *texts: Value, tz: Value | None = None) -> Value:
    return read_times(t, _together(t, texts), tz or _UTC, order=t.invocation.entry.name)


@translates("yq", ignores="quiet")
def _read_quarters(t: Context, x: Value) -> Value:
    x, pattern = t.once(t.r("as.character", x), "quarters"), literal(r"^\D*(\d{4})\D*0?([1-4])\D*$")
    year, quarter = (
        t.r("as.numeric", t.r("stringr::str_extract", x, pattern, literal(k))) for k in (1, 2)
    )
    return _make_date(t, year, t.r("-", t.r("*", literal(3), quarter), literal(2)))


@translates("parse_date_time", ignores="quiet")
def _read_by_orders(t: Context, x: Value, orders: Value, tz: Value | None = None) -> Value:
    """Each text is read in the first order that fits it."""
    if orders.kind.element != "text":
        raise expected("text", orders)
    known, x = constant(t, orders), t.once(x, "texts")
    words = [
        re.sub("[^A-Za-z]", "", word) for word in (known if isinstance(known, tuple) else [known])
    ]
    found = [re.fullmatch("([Yy][mbB]d|d[mbB][Yy]|[mbB]d[Yy])(H|HM|HMS)?", word) for word in words]
    names = [f"{m[1]}_{m[2] or ''}".lower().replace("b", "m").rstrip("_") for m in found if m]
    if len(names) < len(words) or len({name[:3] for name in names} & {"dmy", "mdy"}) > 1:
        raise Untranslatable("parse_date_time() with orders that are rare, or may both fit")
    readings = [read_times(t, x, tz or _UTC, order=name) for name in dict.fromkeys(names)]
    return readings[0] if len(readings) == 1 else t.r("dplyr::coalesce", *readings)


@translates("as_date", "date", takes_dates=True)
def _as_date(t: Context, x: Value, *, format: Value | None = None) -> Value:
    if format is not None:
        return t.r("as.Date", x, format)
    if x.kind.element not in ("text", "factor"):
        return local_days(t, x)
    return t.r("lubridate::ymd", t.r("sub", _CLOCK, literal(""), x))


@translates("as_datetime", takes_dates=True)
def _as_time(t: Context, x: Value, *, tz: Value | None = None) -> Value:
    if x.kind.element == "date" and tz:
        raise Untranslatable("as_datetime() of dates, with a zone")
    x = t.r("chartr", literal("T"), literal(" "), x) if x.kind.element == "text" else x
    return t.r("as.POSIXct", x, tz or (None if x.kind.element == "time" else _UTC))


@translates("with_tz", takes_dates=True)
def _with_zone(t: Context, time: Value, tzone: Value | None = None) -> Value:
    return in_zone(t, t.r("as.POSIXct", time), tzone)


@translates("force_tz", takes_dates=True)
def _into_zone(t: Context, time: Value, tzone: Value | None = None) -> Value:
    time = bare(t.r("as.POSIXct", time))
    return time.but(code=code("_0.tz_localize(None).tz_localize(_1)", time, zone_of(t, tzone)))


@translates("is.Date", "is.POSIXct", takes_dates=True)
def _is_of_class(t: Context, x: Value) -> Value:
    return t.r("inherits", x, literal(t.invocation.entry.name.removeprefix("is.")))


@translates("make_datetime")
def _make_time(
    t: Context,
    year: Value,
    month: Value | None = None,
    day: Value | None = None,
    hour: Value | None = None,
    min: Value | None = None,
    sec: Value | None = None,
    tz: Value | None = None,
) -> Value:
    start = from_fields(
        t, (year, month or literal(1), day or literal(1), *[literal(0)] * 3), tz or _UTC
    )
    for number, unit in (hour, "hours"), (min, "minutes"), (sec, "seconds"):
        start = moved(t, start, "+", period(number, unit)) if number else start
    return start


@translates("make_date")
def _make_date(
    t: Context, year: Value, month: Value | None = None, day: Value | None = None
) -> Value:
    parts = (t.r("as.integer", part or literal(1)) for part in (year, month, day))
    return t.r("as.Date", t.r("paste", *parts, sep=literal("-")), literal("%Y-%m-%d"))


def _field(t: Context, x: Value, name: str) -> Value:
    if is_period(x):
        raise Untranslatable(f"{name}() of a period")
    reader = "as.POSIXct" if name in ("hour", "minute", "second") else "as.Date"
    series = as_series(x if x.kind.element in ("date", "time") else t.r(reader, x))
    found = each_of(
        series,
        code(f"_0.dt.{_FIELDS.get(name, name)}", series),
        "number" if name.startswith("iso") else "integer",
    )
    found = found.but(kind=found.kind.but(least=0))
    return settled(bare(found)) if x.kind.size == 1 and x.kind.shape != "column" else found


@translates(
    *("year", "semester", "week", "isoweek", "isoyear", "day", "mday", "yday", "days_in_month"),
    *("hour", "minute", "second"),
    takes_dates=True,
)
def _part(t: Context, x: Value) -> Value:
    if t.invocation.entry.name == "days_in_month":
        x = t.once(x, "dates")
        names = t.r("format", x, literal("%b"))
        return t.r("setNames", _field(t, x, "days_in_month"), names)
    return _field(t, x, t.invocation.entry.name)


@translates("quarter", takes_dates=True)
def _quarter(
    t: Context, x: Value, *, fiscal_start: Value | None = None, with_year: Value | None = None
) -> Value:
    """A fiscal year is named after the year in which it ends."""
    if shift := (1 - int(constant(t, fiscal_start, 1))) % 12:
        x = moved(t, x, "+", period(literal(shift), "months"), rolls_back=True)
    if not constant(t, with_year, False):
        return _field(t, x, "quarter")
    x = t.once(x, "dates")
    return t.r("+", _field(t, x, "year"), t.r("/", _field(t, x, "quarter"), literal(10)))


@translates("epiweek", "epiyear", takes_dates=True)
def _by_weeks_from_sunday(t: Context, x: Value) -> Value:
    name = t.invocation.entry.name.replace("epi", "iso")
    return _field(t, t.r("+", local_days(t, x), literal(1)), name)


@translates("decimal_date", takes_dates=True)
def _in_years(t: Context, date: Value) -> Value:
    if date.kind.element != "date":
        raise expected("a date", date)
    date = t.once(date, "dates")
    days = t.r("+", literal(365), _is_leap(t, date))
    share = t.r("/", t.r("-", _field(t, date, "yday"), literal(1)), days)
    return t.r("+", _field(t, date, "year"), share)


@translates("leap_year", takes_dates=True)
def _is_leap(t: Context, date: Value) -> Value:
    year = t.once(date if is_number(date.kind) else _field(t, date, "year"), "year")
    by_4, by_100, by_400 = (
        t.r("==", t.r("%%", year, literal(n)), literal(0)) for n in (4, 100, 400)
    )
    return t.r("|", t.r("&", by_4, t.r("!", by_100)), by_400)


@translates("year<-", "month<-", "day<-", "hour<-", "minute<-", "second<-", takes_dates=True)
def _set_field(t: Context, x: Value, value: Value) -> Value:
    name, x = t.invocation.entry.name.removesuffix("<-"), t.once(x, "dates")
    return moved(t, x, "+", period(t.r("-", value, _field(t, x, name)), f"{name}s"))


def _labelled(
    t: Context, numbers: Value, names: list[str], label: Value | None, abbr: Value | None
) -> Value:
    if not constant(t, label, False):
        return numbers
    names = [name[:3] for name in names] if constant(t, abbr, True) else names
    node = code(
        "rstats.factor(_0, range(1, _1), _2, ordered=True)", bare(numbers), len(names) + 1, names
    )
    kind = numbers.kind
    return Value(node, vector("factor", kind.size, fewest=kind.fewest, missing=kind.missing))


@translates("month", takes_dates=True)
def _month(t: Context, x: Value, label: Value | None = None, abbr: Value | None = None) -> Value:
    return _labelled(
        t, array(x) if is_number(x.kind) else _field(t, x, "month"), MONTHS, label, abbr
    )


@translates("wday", takes_dates=True)
def _weekday(
    t: Context,
    x: Value,
    label: Value | None = None,
    abbr: Value | None = None,
    week_start: Value | None = None,
) -> Value:
    days, first = _field(t, x, "dayofweek"), int(constant(t, week_start, 7)) - 1
    numbers = days.but(code=code("(_0 - _1) % 7 + 1" if first else "_0 + 1", days, first))
    return _labelled(t, numbers, _DAYS[first:] + _DAYS[:first], label, abbr)


@translates("floor_date", "ceiling_date", "round_date", takes_dates=True)
def _rounded(t: Context, x: Value, unit: Value, *, week_start: Value | None = None) -> Value:
    last = _DAYS[int(constant(t, week_start, 7)) - 2][:3].upper()
    how = t.invocation.entry.name.removesuffix("_date").removesuffix("ing")
    return rounded(t, x, constant(t, unit, ""), how, last)


@translates("rollback", "rollforward", takes_dates=True)
def _end_of_month(t: Context, dates: Value, roll_to_first: Value | None = None) -> Value:
    """The last day of the month before, or of this one; or else the day after that."""
    dates = t.once(dates, "dates")
    days = t.r("-", literal(int(constant(t, roll_to_first, False))), _field(t, dates, "day"))
    if t.invocation.entry.name == "rollforward":
        days = t.r("+", days, _field(t, dates, "days_in_month"))
    return moved(t, dates, "+", period(days, "days"))


@translates(*(unit for unit in _UNITS if unit != "months"))
def _period(t: Context, x: Value | None = None) -> Value:
    return period(x or literal(1), t.invocation.entry.name)


@translates(*(f"d{unit}" for unit in _UNITS))
def _duration(t: Context, x: Value | None = None) -> Value:
    return period(seconds_in(t, period(x or literal(1), t.invocation.entry.name[1:])), "exact")


@translates("period", "duration")
def _of_units(t: Context, num: Value, units: Value | None = None) -> Value:
    found = period(numeric(num), period_named(t, units))
    return found if t.invocation.entry.name == "period" else period(seconds_in(t, found), "exact")


@translates("as.duration", takes_dates=True)
def _as_duration(t: Context, x: Value) -> Value:
    return period(seconds_of(t, x), "exact")


@translates("hms", "hm", "ms", ignores="quiet")
def _read_period(t: Context, x: Value) -> Value:
    layout = {"hms": ("", ""), "hm": ("", ":0"), "ms": ("0:", "")}[t.invocation.entry.name]
    words = t.r("paste0", literal(layout[0]), x, literal(layout[1])) if any(layout) else x
    words = array(words)
    node = code("pd.to_timedelta(_0, errors='coerce').total_seconds().to_numpy()", words)
    return period(Value(node, each_as(words, "real", missing=True)), "seconds")


@translates("int_length", takes_dates=True)
def _length_of_interval(t: Context, int: Value) -> Value:
    return seconds_of(t, int)


@translates("period_to_seconds", takes_dates=True)
def _length(t: Context, x: Value) -> Value:
    return seconds_of(t, x)


@translates("interval", takes_dates=True)
def _interval(t: Context, start: Value, end: Value) -> Value:
    return interval(t, start, end)


@translates("%--%", takes_dates=True)
def _from_to(t: Context, start: Value, end: Value) -> Value:
    return interval(t, start, end)


@translates("int_start", "int_end", takes_dates=True)
def _end(t: Context, int: Value) -> Value:
    return t.r("as.POSIXct", ends_of(t, int)[t.invocation.entry.name == "int_end"])


@translates("%within%", takes_dates=True)
def _is_within(t: Context, a: Value, b: Value) -> Value:
    sides = [t.once(a, "dates"), *ends_of(t, b)]
    if len({side.kind.element for side in sides}) > 1:
        sides = [t.r("as.POSIXct", side) for side in sides]
    return t.r("&", t.r(">=", sides[0], sides[1]), t.r("<=", sides[0], sides[2]))


@translates("int_overlaps", takes_dates=True)
def _overlaps(t: Context, int1: Value, int2: Value) -> Value:
    (a, b), (c, d) = ends_of(t, int1), ends_of(t, int2)
    return t.r("&", t.r("<=", a, d), t.r("<=", c, b))


@translates("%m+%", "%m-%", takes_dates=True)
def _rolling_back(t: Context, e1: Value, e2: Value) -> Value:
    return moved(t, e1, t.invocation.entry.name[2], e2, rolls_back=True)


@translates("time_length", takes_dates=True)
def _time_length(t: Context, x: Value, unit: Value | None = None) -> Value:
    """An interval follows the calendar. Any other span has years of 365.25 days."""
    name = period_named(t, unit)
    if x.kind.maker == INTERVAL and name in MONTHS_IN:
        return in_months(t, x, literal(MONTHS_IN[name]))
    if x.kind.maker in SECONDS and is_number(x.kind):
        return scaled(t, t.r("as.numeric", x), SECONDS[x.kind.maker] / LENGTHS[name])
    return scaled(t, seconds_of(t, x), 1 / LENGTHS[name])
