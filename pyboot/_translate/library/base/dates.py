"""Dates. The days between two are plain numbers."""

import re

from ...._base.errors import BootError
from ....rstats._values.dates import date_pattern
from ...model.context import Context, constant
from ...model.kinds import NUMERIC, Kind, Untranslatable, scalar, vector
from ...model.python import call, code
from ...model.table import method_for_dates, translates
from ...model.values import Value, array, bare, flat, literal
from .operators import aligned, rows_of

_UNITS = {"days": "D", "weeks": "W", "hours": "h", "mins": "m", "secs": "s"}
# The fields that Python writes as R does in English.
_WRITTEN_ALIKE = re.compile(r"(?:[^%]|%[YymdbBaAjuwUWHMS])*")


@translates("as.Date", takes_dates=True)
def _as_date(
    t: Context, x: Value, format: Value | None = None, *, origin: Value | None = None
) -> Value:
    x = bare(flat(x))
    if x.kind.element == "date":
        return x
    if x.kind.element in NUMERIC and (start := origin or format):
        return t.r("+", _as_date(t, start), x)
    if x.kind.element in ("duration", "other"):
        raise Untranslatable("as.Date() of a value with a class of its own")
    if format is not None:
        try:
            date_pattern(constant(t, format, ""))
        except BootError:
            raise Untranslatable(
                "as.Date() with a format that is not a year, month and day"
            ) from None
    may_fail = x.kind.missing or (x.kind.element != "time" and (format or x.kind.shape != "scalar"))
    kind = Kind(x.kind.shape, "date", bool(may_fail), x.kind.size, x.kind.fewest)
    return Value(call("rstats.as_Date", x, *([format] if format else [])), kind)


@translates("difftime", takes_dates=True)
def _difftime(t: Context, time1: Value, time2: Value, *, units: Value | None = None) -> Value:
    unit = next((u for u in _UNITS if u.startswith(constant(t, units, "auto"))), None)
    elements = {time1.kind.element, time2.kind.element}
    if elements == {"time"} and unit is None:
        return t.r("-", time1, time2)
    if unit is None or elements not in ({"date"}, {"time"}):
        raise Untranslatable("difftime() without units, or of other things than dates or times")
    x, y, kind = aligned(t, time1, time2)
    node = code("(_0 - _1) / np.timedelta64(1, _2)", x, y, _UNITS[unit])
    return Value(node, kind, rows=rows_of(x, y))


@translates(method_for_dates("format"), method_for_dates("as.character"), takes_dates=True)
def _format(t: Context, x: Value, format: Value | None = None) -> Value:
    if x.kind.element not in ("date", "time"):
        raise Untranslatable("a value with a class of its own is made text")
    if format is not None and not _WRITTEN_ALIKE.fullmatch(constant(t, format, "")):
        raise Untranslatable("a date's format with a field that Python may write otherwise")
    kind = vector("text", x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing)
    if format is None:
        return Value(call("rstats.as_character", array(x)), kind)
    return Value(code("pd.DatetimeIndex(_0).strftime(_1).to_numpy(object)", array(x), format), kind)


@translates("weekdays", takes_dates=True)
def _weekdays(t: Context, x: Value) -> Value:
    return _format(t, x, literal("%A"))


@translates("months", takes_dates=True)
def _months(t: Context, x: Value) -> Value:
    return _format(t, x, literal("%B"))


def _dates(t: Context, x: Value) -> Value:
    if x.kind.element != "date":
        raise Untranslatable(f"{t.invocation.entry.name} other than days is not translated")
    return array(x)


def _extreme(name: str) -> None:
    @translates(method_for_dates(name), takes_dates=True)
    def build(t: Context, x: Value, *, na_rm: Value | None = None) -> Value:
        x, skips = _dates(t, x), constant(t, na_rm, False)
        kind = scalar("date", missing=x.kind.missing and not skips)
        return Value(call(f"np.nan{name}" if skips else f"np.{name}", x), kind)


_extreme("min")
_extreme("max")


@translates(method_for_dates("range"), takes_dates=True)
def _range(t: Context, x: Value, *, na_rm: Value | None = None) -> Value:
    x = t.once(x, "dates")
    ends = [t.r(name, x, na_rm=na_rm) for name in ("min", "max")]
    return Value(call("np.array", ends), ends[0].kind.elements("vector", 2))


@translates(method_for_dates("diff"), takes_dates=True)
def _diff(t: Context, x: Value) -> Value:
    node = code("np.diff(_0) / np.timedelta64(1, 'D')", _dates(t, x))
    return Value(node, vector("real", fewest=max(x.kind.fewest - 1, 0), missing=x.kind.missing))


@translates(method_for_dates("sort"), takes_dates=True)
def _sort(t: Context, x: Value, decreasing: Value | None = None) -> Value:
    return Value(call("rstats.sort", _dates(t, x), decreasing=decreasing), vector("date"))


@translates(method_for_dates("unique"), takes_dates=True)
def _unique(t: Context, x: Value) -> Value:
    return Value(call("pd.unique", _dates(t, x)), x.kind.elements("vector"))
