"""Dates and times as text."""

import re

from ....rstats._values.coercion import SECONDS
from ...model.context import Context, constant
from ...model.kinds import NUMERIC, Untranslatable
from ...model.python import Code, call, code
from ...model.table import method_for_dates, translates
from ...model.traits import Trait
from ...model.values import Value, bare, count, literal, single
from .frames import assigned
from .periods import INTERVAL, is_period, period
from .times import AS_FIELDS, each_as, in_zone, moments

# The fields that Python writes as R does in English.
_WRITTEN_ALIKE = re.compile(r"(?:[^%]|%[YymdbBhaAjuwUWVGHIMSpFDTRezZ%]|%-[dmHI])*")


@translates(method_for_dates("format"), takes_dates=True)
def _format(
    t: Context,
    x: Value,
    format: Value | None = None,
    tz: Value | None = None,
    usetz: Value | None = None,
    *,
    digits: Value | None = None,
) -> Value:
    if x.kind.element == "duration":
        node: Code = call("rstats.format", x := bare(x), digits=digits and count(digits))
        return Value(node, each_as(x, "text").but(missing=False))
    if digits:
        raise Untranslatable("format() of times, with digits")
    is_one, x = x.kind.shape == "scalar", moments(t, one := x)
    x = in_zone(t, x, tz) if tz and x.kind.element == "time" else x
    if constant(t, usetz, False) and x.kind.element == "time":
        x = t.once(x, "times")
        return t.r("paste", _format(t, x, format), _format(t, x, literal("%Z")))
    if format is None:
        function = "rstats.format" if x.kind.element == "time" else "rstats.as_character"
        return Value(call(function, x), each_as(x, "text"))
    layouts = format.kind.among or [constant(t, format, "")]
    if not all(map(_WRITTEN_ALIKE.fullmatch, layouts)):
        raise Untranslatable("a date's format with a field that Python may write otherwise")
    layout = format if format.kind.constant else call("str", single(format))  # not NumPy's
    if is_one and x.kind.element == "date":
        template = (
            "pd.Series([_0]).dt.strftime(_1)[0]"
            if x.kind.missing
            else "pd.Timestamp(_0).strftime(_1)"
        )
        return Value(code(template, one, layout), each_as(one, "text"))
    node = code("pd.DatetimeIndex(_0).strftime(_1).to_numpy(object)", x, layout)
    return Value(node, each_as(x, "text"))


@translates("strftime", takes_dates=True)
def _locally(t: Context, x: Value, format: Value | None = None, tz: Value | None = None) -> Value:
    return _format(t, x, format, None if x.kind.maker == AS_FIELDS else tz or literal(""))


@translates(method_for_dates("as.character"), takes_dates=True)
def _as_character(t: Context, x: Value, format: Value | None = None) -> Value:
    if format:
        return _format(t, x, format)
    x = moments(t, x)
    return Value(call("rstats.as_character", x), each_as(x, "text"))


@translates("weekdays", takes_dates=True)
def _weekdays(t: Context, x: Value, abbreviate: Value | None = None) -> Value:
    return _format(t, x, literal("%a" if constant(t, abbreviate, False) else "%A"))


@translates("months", takes_dates=True)
def _months(t: Context, x: Value, abbreviate: Value | None = None) -> Value:
    if x.kind.element in NUMERIC:  # which lubridate makes a period
        return period(x, "months")
    return _format(t, x, literal("%b" if constant(t, abbreviate, False) else "%B"))


@translates("quarters", takes_dates=True)
def _quarters(t: Context, x: Value) -> Value:
    x = moments(t, x)
    node = code("rstats.paste('Q', pd.DatetimeIndex(_0).quarter, sep='')", x)
    return Value(node, each_as(x, "text").but(missing=False))


def with_dates_written(t: Context, x: Value, is_turned: bool = False) -> Value:
    """Prepare a value for printing: spans are numbers, and times have no offset from UTC."""
    if x.kind.shape == "frame":
        # Among other values in a column, pandas gives dates a time of day.
        elements = ("time", "duration", *["date"] * is_turned)
        odd = [name for name, c in x.kind.fields if c.element in elements]
        x = t.once(x, "table") if odd else x
        layout = literal("%Y-%m-%d %H:%M:%S") if x.kind.has(Trait.TIBBLE) else None
        columns = {name: _written(t, t.r("[[", x, literal(name)), layout) for name in odd}
        return assigned(x, columns) if odd else x
    is_dated = x.kind.element in ("date", "time", "duration")
    if is_dated and x.kind.shape == "named":
        x = t.once(x, "dates")
        return t.r("setNames", _written(t, x), t.r("names", x))
    if x.kind.element == "other" and (is_period(x) or x.kind.maker == INTERVAL):
        raise Untranslatable("a period or an interval is printed")
    if not (is_dated and x.kind.is_flat):
        return x
    if x.kind.element == "time":
        return _format(t, x, usetz=literal(True))
    return _written(t, x)


def _written(t: Context, x: Value, layout: Value | None = None) -> Value:
    return (
        t.r("as.numeric", x)
        if x.kind.element == "duration"
        else _format(t, x, layout if x.kind.element == "time" else None)
    )


def with_unit(t: Context, written: Value, span: Value) -> Value:
    """Finish the ``format`` of a value, if it is a span."""
    return (
        t.r("paste", written, literal(span.kind.maker)) if span.kind.maker in SECONDS else written
    )
