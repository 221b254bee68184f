"""Arithmetic on dates and times, and the spans between them.

A span whose unit is known is a plain number, and has the unit as its maker. Between times R picks
the unit from the values, so Python holds a "duration".
"""

from ...._rlang.syntax import Call
from ....rstats._values.coercion import SECONDS
from ...model.context import Context, constant
from ...model.kinds import Untranslatable, scalar
from ...model.python import attribute, call, code
from ...model.table import Unevaluated, method_for_dates, translates
from ...model.traits import Trait
from ...model.values import Value, array, bare, is_number, literal, numeric
from .aligning import aligned, rows_of
from .periods import (
    INTERVAL,
    LENGTHS,
    MONTHS_IN,
    ends_of,
    in_months,
    is_period,
    moved,
    number_in,
    period,
    period_named,
    scaled,
    seconds_in,
)
from .times import each_as

_LETTERS = {"days": "D", "weeks": "W", "hours": "h", "mins": "m", "secs": "s"}
# What these give is in the unit of what they get.
_IN_THE_SAME_UNIT = ("(", "mean", "median", "min", "max", "sum", "abs", "range")
# The maker of a date that has a part of a day in R.
ROUNDED_DOWN = "date rounded down"


def unit_named(t: Context, units: Value | None) -> str | None:
    """Complete the name of a unit; None stands for "auto"."""
    start = constant(t, units, "auto")
    start = {"seconds": "secs", "minutes": "mins"}.get(start, start)
    unit = next((unit for unit in (*SECONDS, "auto") if unit.startswith(start)), "")
    if not unit:
        raise Untranslatable(f'"{start}" is not a unit of a difference of times')
    return None if unit == "auto" else unit


def _span(x: Value, unit: str) -> Value:
    return x.but(kind=x.kind.but(maker=unit))


def _between(t: Context, later: Value, earlier: Value, unit: str | None) -> Value:
    if ROUNDED_DOWN in (later.kind.maker, earlier.kind.maker):
        raise Untranslatable("a span from a mean of dates, which R holds to a part of a day")
    x, y, kind = aligned(t, later, earlier)
    if unit is None:
        return Value(code("_0 - _1", x, y), kind.but(element="duration"), rows=rows_of(x, y))
    node = code("(_0 - _1) / np.timedelta64(1, _2)", x, y, _LETTERS[unit])
    return Value(node, kind.but(maker=unit), rows=rows_of(x, y))


@translates("difftime", takes_dates=True)
def _difftime(t: Context, time1: Value, time2: Value, *, units: Value | None = None) -> Value:
    unit, elements = unit_named(t, units), {time1.kind.element, time2.kind.element}
    if time1.kind.has(Trait.CLOCK) and time2.kind.has(Trait.CLOCK):
        return scaled(t, t.r("-", time1, time2), 1 / SECONDS[unit or "secs"])
    if not elements <= {"date", "time", "text"}:
        raise Untranslatable("difftime() of other things than dates or times")
    if elements != {"date"}:
        time1, time2 = t.r("as.POSIXct", time1), t.r("as.POSIXct", time2)
    return _between(t, time1, time2, unit)


@translates("as.difftime", "lubridate::as.difftime")
def _as_span(
    t: Context, tim: Value, format: Value | None = None, units: Value | None = None
) -> Value:
    unit = unit_named(t, units)
    if tim.kind.element == "text":
        if format is not None:
            tim = t.r("format", t.r("strptime", tim, format, literal("UTC")), literal("%H:%M:%S"))
        spans = array(tim)
        spans = Value(code("pd.to_timedelta(_0).to_numpy()", spans), each_as(spans, "duration"))
        return _span(in_units(t, spans, literal(unit)), unit) if unit else spans
    if unit is None:
        raise Untranslatable("as.difftime() of numbers, without units")
    return _span(numeric(tim), unit)


def in_units(t: Context, x: Value, units: Value) -> Value:
    """Translate ``as.numeric`` of a span. Its kind tells its unit, or else its code does."""
    if is_period(x):
        return scaled(t, number_in(x), LENGTHS[x.kind.maker] / LENGTHS[period_named(t, units)])
    unit = unit_named(t, units)
    if x.kind.element == "duration":
        node = call("rstats.as_numeric", x := bare(x), units=unit or "auto")
        return Value(node, each_as(x, "real"))
    if x.kind.maker in SECONDS:
        factor = SECONDS[x.kind.maker] / SECONDS[unit or x.kind.maker]
        return scaled(t, _span(bare(x), ""), factor)
    match t.invocation.arguments[0].node:
        case Call(name=name, operands=[inner, *_], arguments=[_, *more]) if (
            name in _IN_THE_SAME_UNIT
        ):
            options = (Unevaluated(*option) for option in more)
            return t.r(name, t.r("as.numeric", inner, units=units), *options)
        case Call(name="-" | "difftime", operands=[later, earlier, *_]):
            return _span(t.r("difftime", later, earlier, units=units), "")
    raise Untranslatable("as.numeric() with units, of a span whose own are not known")


@translates("units", takes_dates=True)
def _units(t: Context, x: Value) -> Value:
    if x.kind.element == "duration":
        return Value(code("rstats.format(_0)[0].split()[-1]", array(x)), scalar("text"))
    if x.kind.maker not in SECONDS or is_period(x):
        raise Untranslatable("units() of a span whose own are not known")
    return literal(x.kind.maker)


@translates("units<-", takes_dates=True)
def _set_units(t: Context, x: Value, value: Value) -> Value:
    return _span(in_units(t, x, value), unit_named(t, value) or "")


@translates(method_for_dates("arithmetic"), takes_dates=True)
def _arithmetic(t: Context, operator: Value, e1: Value, e2: Value | None = None) -> Value:
    symbol, x, y = str(operator.kind.constant), e1, e2
    if y is None:
        if is_period(x):
            return period(t.r(symbol, number_in(x)), x.kind.maker)
        return t.r(symbol, numeric(_as_number(t, x)))
    if symbol == "+" and y.kind.element in ("date", "time"):
        x, y = y, x
    if x.kind.maker == INTERVAL and symbol in ("/", "%/%") and is_period(y):
        ratio = _measured(t, x, y)
        return ratio if symbol == "/" else t.r("trunc", ratio)
    if x.kind.element in ("date", "time") and symbol in ("+", "-"):
        return moved(t, x, symbol, y) if is_period(y) else _shifted(t, x, symbol, y)
    if is_period(x) or is_period(y):
        return _of_periods(t, symbol, x, y)
    if x.kind.element == y.kind.element == "duration" and symbol in ("+", "-", "/"):
        x, y, kind = aligned(t, x, y)
        kind = kind if symbol == "/" else kind.but(element="duration")
        return Value(code(f"_0 {symbol} _1", x, y), kind, rows=rows_of(x, y))
    if x.kind.maker in SECONDS or y.kind.maker in SECONDS:
        x, y = (seconds_of(t, side) for side in (x, y))
    x, y = _as_number(t, x), _as_number(t, y)
    if not (is_number(x.kind) and is_number(y.kind)):
        raise Untranslatable("arithmetic on dates other than their difference")
    return t.r(symbol, x, y)


def _as_number(t: Context, x: Value) -> Value:
    return t.r("as.numeric", x) if x.kind.element == "duration" else x


def seconds_of(t: Context, x: Value) -> Value:
    """Return the length of any span, period or interval."""
    if x.kind.maker == INTERVAL:
        start, end = ends_of(t, x)
        return _span(_between(t, end, start, "secs"), "")
    if not (is_period(x) or x.kind.element == "duration" or x.kind.maker in SECONDS):
        raise Untranslatable("the length of a span whose unit is not known")
    return seconds_in(t, x) if is_period(x) else in_units(t, x, literal("secs"))


def _measured(t: Context, x: Value, unit: Value) -> Value:
    if unit.kind.maker in MONTHS_IN:
        months = scaled(t, number_in(unit), MONTHS_IN[unit.kind.maker])
        return in_months(t, x, months, rolls_back=True)
    return t.r("/", seconds_of(t, x), seconds_in(t, unit))


def _of_periods(t: Context, symbol: str, x: Value, y: Value) -> Value:
    if symbol == "*" and is_number(x.kind):
        x, y = y, x
    if symbol == "*" and is_number(y.kind):
        return period(t.r("*", number_in(x), y), x.kind.maker)
    units = {x.kind.maker, y.kind.maker}
    if symbol in ("+", "-") and is_period(x) and is_period(y):
        if len(units) == 1:
            return period(t.r(symbol, number_in(x), number_in(y)), x.kind.maker)
        if units <= {"seconds", "minutes", "hours"}:
            return period(t.r(symbol, seconds_in(t, x), seconds_in(t, y)), "seconds")
    if symbol == "/" and y.kind.maker == "exact":
        return t.r("/", seconds_of(t, x), seconds_in(t, y))
    raise Untranslatable("something other than a date is moved by a period")


def _shifted(t: Context, x: Value, symbol: str, y: Value) -> Value:
    if symbol == "-" and y.kind.element == x.kind.element:
        return _between(t, x, y, "days" if x.kind.element == "date" else None)
    unit = "days" if x.kind.element == "date" else "secs"
    if y.kind.element == "duration" or y.kind.maker in SECONDS:
        is_exact = y.kind.maker == unit or unit == "secs"
        y = in_units(t, y, literal(unit))
        y = y if is_exact else t.r("round", y)
    if not is_number(y.kind):
        raise Untranslatable("arithmetic on dates other than their difference")
    element = x.kind.element
    x, y, kind = aligned(t, x, y)
    if element == "time":
        step = code("pd.to_timedelta(_0, 's')", y)
        step = attribute(step, "array") if y.kind.shape == "vector" else step
    else:
        days = code("np.floor(_0)", y) if y.kind.element != "integer" else y
        step = code("_0 * np.timedelta64(1, 'D')", days)
    return Value(code(f"_0 {symbol} _1", x, step), kind.but(element=element), rows=rows_of(x, y))
