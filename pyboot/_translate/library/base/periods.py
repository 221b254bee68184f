"""lubridate's periods, durations and intervals.

Python holds only the number of a period, and the kind has its unit. A duration is a period of
"exact" seconds, and an interval is a dict of its two ends.
"""

import ast

from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, lift
from ...model.traits import Class
from ...model.values import Value, bare, count, expected, flat, literal, numeric
from .times import each_as

# The seconds in each, where the calendar does not decide them.
LENGTHS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400, "weeks": 604800}
LENGTHS |= {"months": 2629800, "years": 31557600, "exact": 1}
MONTHS_IN = {"months": 1, "years": 12}
INTERVAL = "interval"


def period(x: Value, unit: str) -> Value:
    """Make so many of a unit."""
    x = bare(flat(numeric(x)))
    return Value(x.code, x.kind.but(element="other", maker=unit))


def is_period(x: Value) -> bool:
    """Tell whether a value is a period or a duration."""
    return x.kind.element == "other" and x.kind.maker in LENGTHS


def number_in(x: Value) -> Value:
    """Return how many of its unit a period has."""
    known = x.kind.known_numbers
    is_whole = bool(known) and all(isinstance(number, int) for number in known)
    return Value(x.code, x.kind.but(element="integer" if is_whole else "number", maker=""))


def scaled(t: Context, x: Value, factor: float) -> Value:
    """Multiply numbers by a constant."""
    if factor == 1:
        return x
    return (
        t.r("*", literal(factor), x) if factor > 1 else t.r("/", x, literal(round(1 / factor, 9)))
    )


def seconds_in(t: Context, x: Value) -> Value:
    """Return the length of a period."""
    return scaled(t, number_in(x), LENGTHS[x.kind.maker])


def moved(t: Context, x: Value, sign: str, by: Value, rolls_back: bool = False) -> Value:
    """Add a period or take it off. A day that the month lacks is NA, unless it rolls back."""
    if x.kind.element not in ("date", "time") or not is_period(by):
        raise Untranslatable("something other than a date is moved by a period")
    unit, number = by.kind.maker, number_in(by)
    if unit in MONTHS_IN:
        x, months = bare(x), scaled(t, number, MONTHS_IN[unit])
        months = t.r("-", months) if sign == "-" else months
        node = call("rstats.add_months", x, months, *["last"] * rolls_back)
        is_single = x.kind.shape == "scalar" or (x.kind.size == 1 and months.kind.shape != "scalar")
        missing = not rolls_back or x.kind.missing or months.kind.missing
        return Value(node, each_as(months if is_single else x, x.kind.element, missing))
    if x.kind.element == "date":
        is_days = unit == "exact" and not any(n % 86400 for n in number.kind.known_numbers or [1])
        if unit in ("days", "weeks") or is_days:
            return t.r(sign, x, scaled(t, number, LENGTHS[unit] / 86400))
        return t.r(sign, t.r("as.POSIXct", x), seconds_in(t, by))
    if unit == "exact":
        return t.r(sign, x, seconds_in(t, by))
    # A period moves the hands of the clock, whatever the zone does meanwhile.
    x = t.once(bare(x), "times")
    clock = Value(code("_0.tz_localize(None)", x), x.kind)
    later = bare(t.r(sign, clock, seconds_in(t, by)))
    return Value(code("_0.tz_localize(_1.tz, nonexistent='NaT')", later, x), later.kind)


def interval(t: Context, start: Value, end: Value) -> Value:
    """Make the intervals between two dates or two times."""
    ends = [
        bare(t.r("lubridate::ymd", side) if side.kind.element == "text" else side)
        for side in (start, end)
    ]
    if not {side.kind.element for side in ends} <= {"date", "time"}:
        raise Untranslatable("an interval between other things than dates or times")
    if ends[0].kind.element != ends[1].kind.element:
        ends = [t.r("as.POSIXct", side) for side in ends]
    parts = dict(zip(("start", "end"), ends, strict=True))
    fields = tuple((name, side.kind) for name, side in parts.items())
    return Value(
        lift(parts), Kind("object", "other", fields=fields, maker=INTERVAL, cls=Class.OTHER)
    )


def ends_of(t: Context, x: Value) -> tuple[Value, Value]:
    """Return the starts and the ends of intervals."""
    if x.kind.maker != INTERVAL:
        raise expected("an interval", x)
    if isinstance(x.code, ast.Dict):
        nodes = x.code.values
    else:
        x = t.once(x, "interval")
        nodes = [code("_0[_1]", x, name) for name, _ in x.kind.fields]
    start, end = (Value(n, kind) for n, (_, kind) in zip(nodes, x.kind.fields, strict=True))
    return start, end


def in_months(t: Context, x: Value, months: Value, rolls_back: bool = False) -> Value:
    """Measure intervals by the calendar, in units of so many months."""
    start, end = ends_of(t, x)
    unit = None if months.kind.constant == 12 else count(months)
    node = call(
        "rstats.time_length", start, end, months=unit, invalid="last" if rolls_back else None
    )
    longer = end if start.kind.size == 1 and end.kind.shape != "scalar" else start
    return Value(node, each_as(longer, "real", start.kind.missing or end.kind.missing))


def period_named(t: Context, unit: Value | None) -> str:
    """Complete the name of a unit."""
    start = constant(t, unit, "second").removesuffix("s")
    for name in (name for name in LENGTHS if name.startswith(start)):
        return name
    raise Untranslatable(f'"{start}" is not a unit of a period')
