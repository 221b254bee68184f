"""Dates; and the functions of vectors, for dates and times."""

import contextlib
import re

from ...._base.errors import BootError
from ...._rlang.syntax import is_call
from ....rstats._values.dates import date_pattern, moment_in
from ...model.context import Context, constant
from ...model.kinds import NUMERIC, SPECIAL, Kind, Untranslatable, scalar, vector
from ...model.python import call, code, method, stop_if
from ...model.survey import ASSIGNMENTS
from ...model.table import Lazy, Unevaluated, labelled, method_for_dates, translates
from ...model.traits import Trait
from ...model.values import NOTHING, Value, array, bare, count, flat, is_number, literal, single
from .spans import ROUNDED_DOWN, in_units, seconds_of
from .times import AS_FIELDS, each_as, in_zone, like, local_days, moments, rounded

_STEPS = {
    "day": (1, "D"),
    "week": (7, "D"),
    "month": (1, "M"),
    "quarter": (3, "M"),
    "year": (12, "M"),
}
_SECONDS = {"sec": 1, "min": 60, "hour": 3600, "day": 86400, "week": 604800}


@translates("as.Date", takes_dates=True)
def _as_date(
    t: Context,
    x: Value,
    format: Value | None = None,
    *,
    tryFormats: Value | None = None,
    origin: Value | None = None,
    tz: Value | None = None,
) -> Value:
    if x.kind.shape == "named" and x.kind.element == "text":
        x = t.once(x, "days")
        dates = _as_date(t, bare(x), format, tryFormats=tryFormats)
        kind = dates.kind.but(shape="named", names=x.kind.names)
        return Value(code("pd.Series(_0, _1.index)", dates, x), kind)
    x = bare(flat(x))
    if x.kind.has(Trait.CLOCK):
        return _today(t)
    if x.kind.element == "time" and x.kind.maker != AS_FIELDS:
        x = in_zone(t, x, tz or literal("UTC"))
    if tryFormats:
        format = _first_that_fits(t, x, tryFormats)
    if x.kind.element == "date":
        return x
    if x.kind.element in NUMERIC and (start := origin or format):
        return t.r("+", _as_date(t, start), x)
    if x.kind.element in ("duration", "other"):
        raise Untranslatable("as.Date() of a value with a class of its own")
    if format is not None:
        try:
            for layout in format.kind.among or [constant(t, format, "")]:
                date_pattern(layout)
        except BootError:
            raise Untranslatable(
                "as.Date() with a format that is not a year, month and day"
            ) from None
    may_fail = x.kind.missing or (x.kind.element != "time" and (format or x.kind.shape != "scalar"))
    kind = Kind(x.kind.shape, "date", bool(may_fail), x.kind.size, x.kind.fewest)
    return Value(call("rstats.as_Date", x, *([format] if format else [])), kind)


def _first_that_fits(t: Context, x: Value, formats: Value) -> Value:
    """R tries them on the first text alone."""
    words, layouts = constant(t, x), constant(t, formats)
    first = words[0] if isinstance(words, tuple) else words
    for layout in layouts if isinstance(layouts, tuple) else [layouts]:
        with contextlib.suppress(BootError):
            if moment_in(str(first), date_pattern(str(layout))):
                return literal(layout)
    raise Untranslatable("as.Date() with formats of which none fits")


@translates("Sys.Date", "lubridate::today")
def _today(t: Context) -> Value:
    return Value(code("np.datetime64(time.strftime('%Y-%m-%d'), 'us')"), scalar("date"))


def _extreme(name: str) -> None:
    @translates(method_for_dates(name), takes_dates=True)
    def build(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
        x = moments(t, values[0] if len(values) == 1 else _joined(t, *values))
        skips = constant(t, na_rm, False)
        kind = scalar(x.kind.element, missing=x.kind.missing and not skips)
        if x.kind.element == "time":
            return Value(method(x, name, skipna=False if kind.missing else None), kind)
        return Value(call(f"np.nan{name}" if skips else f"np.{name}", x), kind)


_extreme("min")
_extreme("max")


def rounding_down(t: Context) -> None:
    """Mark an average of dates, unless it is only printed."""
    if is_call(t.statement, *ASSIGNMENTS) or not t.scope.is_top:
        t.caveat("R holds an average of dates to a part of a day, and Python does not", "pass")


def _average(name: str) -> None:
    @translates(method_for_dates(name), takes_dates=True)
    def build(t: Context, x: Value, *, na_rm: Value | None = None) -> Value:
        x = t.once(moments(t, x), "dates")
        found = like(t, x, t.r(name.partition("::")[2], t.r("as.numeric", x), na_rm=na_rm))
        if x.kind.element == "time":
            return found
        rounding_down(t)
        return found.but(kind=found.kind.but(maker=ROUNDED_DOWN))


_average("base::mean")
_average("stats::median")


@translates(method_for_dates("range"), takes_dates=True)
def _range(t: Context, *values: Value, na_rm: Value | None = None) -> Value:
    x = t.once(values[0] if len(values) == 1 else _joined(t, *values), "dates")
    ends = [t.r(name, x, na_rm=na_rm) for name in ("min", "max")]
    return Value(
        call("pd.array" if x.kind.element == "time" else "np.array", ends),
        ends[0].kind.elements("vector", 2),
    )


@translates(method_for_dates("diff"), takes_dates=True)
def _diff(t: Context, x: Value, lag: Value | None = None) -> Value:
    x = moments(t, x)
    if lag is not None:
        x, lag = t.once(x, "dates"), t.once(t.r("-", lag), "lag")
        return t.r("-", t.r("tail", x, lag), t.r("head", x, lag))
    kind = vector("real", x.kind.size and x.kind.size - 1, missing=x.kind.missing)
    kind = kind.but(fewest=max(x.kind.fewest - 1, 0))
    if x.kind.element == "time":
        return Value(code("np.diff(_0.tz_convert(None))", x), kind.but(element="duration"))
    return Value(code("np.diff(_0) / np.timedelta64(1, 'D')", x), kind.but(maker="days"))


@translates(method_for_dates("sort"), takes_dates=True)
def _sort(t: Context, x: Value, decreasing: Value | None = None) -> Value:
    x = moments(t, x)
    kind = vector(x.kind.element) if x.kind.missing else each_as(x, x.kind.element)
    return Value(call("rstats.sort", x, decreasing=decreasing), kind)


@translates(method_for_dates("unique"), takes_dates=True)
def _unique(t: Context, x: Value) -> Value:
    return Value(call("pd.unique", moments(t, x)), x.kind.elements("vector"))


@translates(method_for_dates("c"), takes_dates=True)
def _joined(t: Context, *values: Value) -> Value:
    if any(value.label for value in values):
        raise Untranslatable("dates that have names")
    if values[0].kind.element == "time":
        first = t.once(values[0], "times")
        others = (t.r("as.POSIXct", value) for value in values[1:])
        return like(t, first, t.r("c", *(t.r("as.numeric", value) for value in (first, *others))))
    parts = [moments(t, values[0]), *(array(_as_date(t, value)) for value in values[1:])]
    sizes = [part.kind.size for part in parts]
    size = None if None in sizes else sum(n or 0 for n in sizes)
    kind = vector("date", size, fewest=sum(part.kind.fewest for part in parts))
    return Value(
        call("np.concatenate", parts), kind.but(missing=any(p.kind.missing for p in parts))
    )


@translates(method_for_dates("rep"), takes_dates=True)
def _repeated(t: Context, x: Value, *options: Value) -> Value:
    x = t.once(moments(t, x), "dates")
    return t.r("[", x, t.r("rep", t.r("seq_along", x), *labelled(options)))


@translates("seq.Date", method_for_dates("seq"), takes_dates=True)
def _sequence(
    t: Context,
    from_: Value,
    to: Value | None = None,
    by: Value | None = None,
    length_out: Value | None = None,
    along_with: Value | None = None,
) -> Value:
    """A day that a month lacks runs over into the next."""
    length_out = t.r("length", along_with) if along_with else length_out
    first = t.once(_one(t, from_), "start")
    by = by or (literal(1) if first.kind.element == "date" and not (to and length_out) else None)
    if [to, by, length_out].count(None) != 1:
        raise Untranslatable("a sequence of dates without two of to, by and length.out")
    is_computed = by is not None and is_number(by.kind) and by.kind.known is None
    if by is None or is_computed or first.kind.element == "time":
        return _by_numbers(t, first, to, by, length_out)
    step, unit = _step(t, by)
    if "error" in t.session.catches and to is not None:  # a handler waits for R's refusals
        to = t.once(_one(t, to), "end")
        test = code("not _0 >= _1" if step > 0 else "not _0 <= _1", to, first)
        t.emit(stop_if(test, "wrong sign in 'by' argument, or an end is missing"))
    start = code("np.datetime64(_0, _1)", first, unit)
    if to is not None:
        last = t.once(_one(t, to), "end")
        steps = code(
            "np.arange(_0, np.datetime64(_1, _2) + _3, _4)",
            start,
            last,
            unit,
            1 if step > 0 else -1,
            step,
        )
    else:
        template = "_0 + np.arange(_2)" if step == 1 else "_0 + _1 * np.arange(_2)"
        steps = code(template, start, step, count(length_out or NOTHING))
    node = code("_0.astype('M8[us]')", steps)
    node = code("_0 + (_1 - _2)", node, first, start) if unit == "M" else node
    if to is not None and unit == "M":
        days = t.named(Value(node, vector("date")), "days")
        node = code("_0[_0 <= _1]" if step > 0 else "_0[_0 >= _1]", days, last)
    size = length_out.kind.whole if length_out else None
    return Value(node, vector("date", size, fewest=size or 1))


def _by_numbers(
    t: Context, first: Value, to: Value | None, by: Value | None, length: Value | None
) -> Value:
    if by is not None and by.kind.element == "text":
        found = re.fullmatch(r"(?:(-?\d+) )?(sec|min|hour|day|week)s?", constant(t, by, ""))
        if not found:
            raise Untranslatable("a sequence of times whose step is not of a fixed length")
        by = literal(int(found[1] or 1) * _SECONDS[found[2]])
    elif by is not None and (by.kind.maker or not is_number(by.kind)):
        by = in_units(t, by, literal("days")) if first.kind.element == "date" else seconds_of(t, by)
    start, end = t.r("as.numeric", first), to and t.r("as.numeric", _one(t, to))
    return like(t, first, t.r("seq", start, to=end, by=by, length_out=length))


def _one(t: Context, date: Value) -> Value:
    moments(t, date)
    return single(date).but(kind=scalar(date.kind.element))


def _step(t: Context, by: Value) -> tuple[int, str]:
    """Return a whole number of days or of months, and NumPy's letter for those."""
    known = constant(t, by)
    found = re.fullmatch(
        r"(?:(-?\d+) )?(day|week|month|quarter|year)s?",
        f"{known} day" if type(known) is int else str(known),
    )
    if not found or found[1] == "0":
        raise Untranslatable("a sequence of dates whose step is not a number of days or months")
    size, unit = _STEPS[found[2]]
    return size * int(found[1] or 1), unit


def _by_their_numbers(name: str, gives_dates: bool = False) -> None:
    @translates(method_for_dates(name), takes_dates=True)
    def build(t: Context, x: Value, *options: Value) -> Value:
        """Other dates, and text that stands for some, become numbers too."""
        moments(t, x)
        x, same = t.once(x, "dates"), "as.Date" if x.kind.element == "date" else "as.POSIXct"
        numbers = [
            t.r("as.numeric", t.r(same, value)).but(label=value.label)
            if value.kind.element in SPECIAL or (value.kind.element == "text" and not value.label)
            else value
            for value in (x, *options)
        ]
        found = t.r(name.rpartition("::")[2], *labelled(numbers))
        return like(t, x, found) if gives_dates else found


for _name in "which.min", "which.max", "rank", "%in%", "match", "findInterval", "anyDuplicated":
    _by_their_numbers(_name)
_by_their_numbers("stats::sd")
for _name in "pmin", "pmax", "intersect", "union", "setdiff", "append", "replace":
    _by_their_numbers(_name, gives_dates=True)


@translates(method_for_dates("cut"), takes_dates=True)
def _cut(
    t: Context,
    x: Value,
    breaks: Value,
    labels: Value | None = None,
    start_on_monday: Value | None = None,
    right: Value | None = None,
) -> Value:
    """A level is named after its first day."""
    x = moments(t, x)
    if breaks.kind.element == x.kind.element:
        breaks = t.once(t.r("sort", breaks), "breaks")
        names = labels or t.r("head", t.r("as.character", breaks), literal(-1))
        numbers = (t.r("as.numeric", side) for side in (x, breaks))
        return t.r("cut", *numbers, labels=names, right=right or literal(False))
    units = "min|hour|" * (x.kind.element == "time") + "day|week|month|quarter|year"
    found = re.fullmatch(rf"(\d+ )?({units})s?", str(constant(t, breaks)))
    if found is None or right:
        raise Untranslatable("dates are cut by something other than dates or periods")
    x = t.once(x if found[2] in _SECONDS else local_days(t, x), "dates")
    first, last = (t.r(name, x, na_rm=literal(True)) for name in ("min", "max"))
    week_ends = "SUN" if constant(t, start_on_monday, True) else "SAT"
    first = rounded(t, first, found[2], "floor", week_ends)
    starts = t.named(bare(t.r("seq", first, last, breaks)), "starts")
    places = t.r("findInterval", x, starts)
    if labels and labels.kind.element == "logical":
        return places
    return t.r("factor", places, t.r("seq_along", starts), labels or t.r("format", starts))


@translates("julian", takes_dates=True)
def _days_since(t: Context, x: Value, *, origin: Value | None = None) -> Value:
    return t.r("-", _as_number(t, x), _as_number(t, origin)) if origin else _as_number(t, x)


@translates(method_for_dates("unclass"), takes_dates=True)
def _as_number(t: Context, x: Value) -> Value:
    if x.kind.element != "date":
        raise Untranslatable("the number that R holds for something other than a date")
    return t.r("as.numeric", x)


def _for_each_date(name: str) -> None:
    @translates(method_for_dates(name), takes_dates=True)
    def build(t: Context, X: Value, *rest: Unevaluated) -> Value:
        """Dates that are gathered in a vector lose their class."""
        found = t.r(name, t.r("as.list", moments(t, X)), *rest)
        return t.r("as.numeric", found) if found.kind.element in SPECIAL else found


for _name in "lapply", "sapply", "vapply":
    _for_each_date(_name)


@translates(method_for_dates("tapply"), takes_dates=True)
def _by_groups(t: Context, X: Value, INDEX: Lazy, FUN: Lazy, *extra: Value) -> Value:
    """The results lose their class, so for a summary numbers can stand for the dates."""
    if t.function(FUN).kind.builtin in ("min", "max", "mean", "median", "length"):
        return t.r("tapply", t.r("as.numeric", moments(t, X)), INDEX, FUN, *labelled(extra))
    found = t.r("sapply", t.r("split", X, t.r("factor", INDEX)), FUN, *labelled(extra))
    if found.kind.element in SPECIAL or not found.kind.is_flat:
        raise Untranslatable(
            "tapply() of dates, with a function that gives dates or several values"
        )
    return found
