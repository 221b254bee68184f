"""The times of a series, which Python holds as its labels.

Only the functions named here see those labels. Any other is given the bare values, and its result
has no times; so to ask for the times of such a value is refused, and never answered wrongly.
"""

import ast
import math
from collections.abc import Callable
from typing import Any

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Name
from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable, scalar, vector
from ...model.python import Code, annotated, call, code, lift, method, text, whole_number
from ...model.table import FOR_SERIES, Lazy, Unevaluated, enter, method_for_class, translates
from ...model.traits import Class, Trait
from ...model.values import (
    Value,
    as_option,
    bare,
    count,
    flat,
    is_number,
    literal,
    numeric,
    single,
)
from ..passing import labelled_as_known

TIMED = Trait.SERIES | Trait.TIMED
SERIES = Kind("column", "real", fewest=1, traits=TIMED)
# An item of a list whose series all have the same times.
IN_STEP = SERIES.but(maker="series in step")

_TOLD_THE_TIMES = """
ts as.ts is.ts time cycle frequency deltat start end tsp window lag acf pacf ccf arima decompose
stl HoltWinters list class inherits
"""
_ELEMENTWISE = """
+ - * / ^ %% %/% abs sqrt exp expm1 log log10 log2 log1p sin cos round signif floor ceiling
"""
_KEEP_THE_ROWS = "[<- colnames<- replace"
# These neither show a table's row labels nor pass them on.
_OF_COLUMNS = "cor cov var colMeans colSums nrow ncol dim colnames summary"


def timed(value: Value) -> Value:
    """Require a series whose times are known."""
    if not value.kind.is_timed:
        name = "a time series whose times the translation has not kept"
        raise Untranslatable(f"{value.kind.describe()} is used as {name}")
    return value


def _as_series(node: Code, like: Kind, rows: str | None = None) -> Value:
    """R pairs series by time. With no length to go by, NumPy refuses to recycle them."""
    if like.is_grid:
        return Value(node, like.but(shape="table", traits=Trait.TIMED), rows=rows)
    return Value(node, like.elements("column", None, like.fewest).but(traits=TIMED), rows=rows)


def at_times_of(t: Context, series: Value, compute: Callable[[Value], Value]) -> Value:
    """Give the times of a series, if it has any, to values that are computed from it."""
    if not series.kind.is_timed:
        found = compute(series)
        return found.but(kind=found.kind.having(Trait.SERIES))
    series = t.once(series, "series")
    found = compute(series)
    if found.kind.shape == "table":
        node = code("_0.set_axis(_1.index)", found, series)
    else:
        maker = "pd.DataFrame" if found.kind.is_grid else "pd.Series"
        names = [list(found.kind.names)] if found.kind.is_grid and found.kind.names else []
        node = call(maker, bare(found), code("_0.index", series), *names)
    made = _as_series(node, found.kind, _source(series))
    return made.but(code=annotated(node, plain=bare(found))) if found.kind.is_flat else made


def _source(series: Value) -> str:
    """Return text that is the same for two series only if their times are."""
    is_item = series.kind.maker == IN_STEP.maker and isinstance(series.code, ast.Subscript)
    return text(getattr(series.code, "value", None)) if is_item else series.rows or text(series)


def _untimed(value: Value) -> Value:
    """Leave the labels in place, as ones that mean nothing."""
    return value.but(kind=value.kind.lacking(Trait.TIMED))


def _without_times(value: Any) -> Any:
    if not isinstance(value, Value) or not value.kind.is_timed:
        return value
    if not value.kind.is_grid:
        return bare(value)
    return Value(code("_0.reset_index(drop=True)", value), _untimed(value).kind, label=value.label)


def _of_series(t: Context, /, *leading: Any, **named: Any) -> Value:
    """Stand in for any function that is given a series."""
    entry, arguments = t.invocation.entry, [*leading, *named.values()]

    def built(*values: Any) -> Value:
        by_name = dict(zip(named, values[len(leading) :], strict=True))
        return entry.build(t, *values[: len(leading)], **by_name)

    is_own = entry.package in ("base", "stats")
    if is_own and (entry.name in _TOLD_THE_TIMES.split() or " " in entry.name):
        return built(*arguments)
    if entry.name == "print":
        x = _untimed(arguments[0])
        return built(x if x.kind.is_grid else x.but(kind=x.kind.but(shape="named")), *arguments[1:])
    if is_own and entry.name in _OF_COLUMNS.split():
        return built(*(_untimed(x) if _is_table(x) else _without_times(x) for x in arguments))
    if is_own and entry.name in _ELEMENTWISE.split():
        return _elementwise(t, built, arguments)
    if entry.name == "cbind" and (joined := _side_by_side(t, arguments)):
        return joined
    if entry.name in _KEEP_THE_ROWS.split() and arguments[0].kind.is_timed:
        first, others = arguments[0].but(is_target=False), list(map(_without_times, arguments[1:]))
        return at_times_of(t, first, lambda x: built(_without_times(x), *others))
    if any(isinstance(x, Value) and x.kind.shape == "formula" for x in arguments):
        arguments = [_as_frame(t, x) if _is_table(x) else x for x in arguments]
    return built(*map(_without_times, arguments))


enter(f"stats::{FOR_SERIES}", _of_series, ())


def _is_series(value: Any) -> bool:
    return isinstance(value, Value) and value.kind.is_timed


def _is_table(value: Any) -> bool:
    return _is_series(value) and value.kind.is_grid


def _elementwise(t: Context, built: Callable[..., Value], arguments: list[Any]) -> Value:
    """R works on the times that two series share."""
    places = [k for k, value in enumerate(arguments) if _is_series(value)]
    if len(places) > 1:
        if any(map(_is_table, arguments)):
            raise Untranslatable("arithmetic between time series, of which one has several columns")
        first, second = places
        arguments[first], arguments[second] = overlaps(t, arguments[first], arguments[second])
    series = arguments[places[0]]
    rows = _source(series)

    def is_in_step(value: Any) -> bool:
        return _is_series(value) and _source(value) == rows

    if all(
        value is None or value.kind.shape == "scalar" or is_in_step(value) for value in arguments
    ):
        with t.attempt() as attempt:
            found = built(*(_untimed(v).but(rows=rows) if is_in_step(v) else v for v in arguments))
            if found.kind.shape == series.kind.shape:  # pandas has kept the labels
                return _as_series(found.code, found.kind.but(names=series.kind.names), rows)
            attempt.undo()
    return at_times_of(
        t, series, lambda x: built(*(_without_times(x if v is series else v) for v in arguments))
    )


def overlaps(t: Context, first: Value, second: Value) -> tuple[Value, Value]:
    """Cut two series to the times that they share."""
    if _source(first) == _source(second):
        return first, second
    first, second = t.once(first, "series"), t.once(second, "series")
    template = "rstats.window(_0, _1.index[0], _1.index[-1])"
    return (
        _as_series(code(template, first, second), first.kind),
        _as_series(code(template, second, first), second.kind),
    )


def _side_by_side(t: Context, arguments: list[Value]) -> Value | None:
    """R extends each series to the times of all, and heads each column with its code."""
    if len(arguments) == 1 or not all(value.kind.is_flat for value in arguments):
        if sum(map(_is_series, arguments)) > 1:
            raise Untranslatable("cbind() of several time series and a matrix")
        return None
    names = [
        label or (value.source if isinstance(node, Value | None) else deparse(node))
        for (label, node), value in zip(t.invocation.arguments, arguments, strict=True)
    ]
    columns = {name: numeric(value) for name, value in zip(names, arguments, strict=True) if name}
    if len(columns) < len(arguments):
        raise Untranslatable("cbind() of time series that do not each have a name")
    series = {name: value for name, value in columns.items() if _is_series(value)}
    are_in_step = len({*map(_source, series.values())}) == 1
    if not are_in_step:
        series = {name: t.once(value, "series") for name, value in series.items()}
        times = call("np.concatenate", [code("_0.index", x) for x in series.values()])
        span = t.named(Value(times, vector()), "times")
        template = "rstats.window(_0, _1.min(), _1.max(), extend=True)"
        columns |= {name: x.but(code=code(template, x, span)) for name, x in series.items()}
    first = next(iter(series))  # it lends its times to all, whose own may be rounded otherwise
    cells = {name: value if name == first else bare(value) for name, value in columns.items()}
    has_gaps = not are_in_step or any(value.kind.missing for value in arguments)
    kind = Kind("table", "real", has_gaps, fewest=1, width=len(cells), names=tuple(cells))
    return _as_series(call("pd.DataFrame", cells), kind)


def _moment(value: Value | None) -> Value | None:
    return (
        None
        if value is None or value.kind.shape == "null"
        else as_option(bare(flat(numeric(value))))
    )


@translates("ts")
def _time_series(
    t: Context,
    data: Value,
    start: Value | None = None,
    end: Value | None = None,
    frequency: Value | None = None,
) -> Value:
    data = t.r("as.matrix", data) if data.kind.shape == "frame" else data
    if data.kind.is_grid and data.kind.width in (None, 1):
        raise Untranslatable("ts() of a matrix that may have one column")
    values = labelled_as_known(data) if data.kind.is_grid else bare(numeric(data))
    if values.kind.shape == "matrix":
        names = t.r("paste", literal("Series"), t.r("seq_len", literal(data.kind.width)))
        values = t.r("colnames<-", values, names)
    options = {
        "start": _moment(start),
        "end": _moment(end),
        "frequency": frequency and single(frequency),
    }
    kind = values.kind.but(size=None, fewest=1) if start and end else values.kind
    return _as_series(call("rstats.ts", values, **options), kind)


@translates("as.ts")
def _as_time_series(t: Context, x: Value) -> Value:
    return x if x.kind.is_timed or x.kind.has(Trait.SERIES) else _time_series(t, x)


@translates("is.ts")
def _is_time_series(t: Context, x: Value) -> Value:
    t.once(timed(x))  # for what it does
    return literal(True)


@translates("time")
def _time(t: Context, x: Value) -> Value:
    return Value(
        code("_0.index.to_series()", timed(x)), SERIES.but(fewest=x.kind.fewest), rows=_source(x)
    )


@translates("cycle")
def _cycle(t: Context, x: Value) -> Value:
    kind = SERIES.but(element="number", least=1, fewest=x.kind.fewest)
    return Value(call("rstats.cycle", timed(x)), kind, rows=_source(x))


@translates("frequency")
def _frequency(t: Context, x: Value) -> Value:
    return Value(call("rstats.frequency", timed(x)), scalar("number", least=0))


@translates("deltat")
def _step(t: Context, x: Value) -> Value:
    return Value(code("1 / _0", _frequency(t, x)), scalar(least=0))


@translates("tsp")
def _times(t: Context, x: Value) -> Value:
    template = "np.array([_0.index[0], _0.index[-1], rstats.frequency(_0)])"
    return Value(code(template, t.once(timed(x), "series")), vector("real", 3))


@translates("start", "end")
def _unit_and_season(t: Context, x: Value) -> Value:
    x, place = t.once(timed(x), "series"), 0 if t.invocation.entry.name == "start" else -1
    is_seasonal = code(
        "rstats.frequency(_0) % 1 == 0 == np.round(_0.index[0] * rstats.frequency(_0), 4) % 1", x
    )
    t.emit(ast.Assert(is_seasonal, lift("R gives a plain time, where it is not that of a season")))
    template = "np.array([np.floor(_0.index[_1]), rstats.cycle(_0).iloc[_1]], int)"
    return Value(code(template, x, place), vector("integer", 2))


@translates("ts.union", "ts.intersect", refuses="dframe")
def _bound(t: Context, *series: Unevaluated) -> Value:
    is_union, kinds = t.invocation.entry.name == "ts.union", [kind_of(t, n) for _, n in series if n]
    if len(kinds) < 2 or not all(k.is_timed and (is_union or not k.missing) for k in kinds):
        raise Untranslatable("series are joined that may have gaps, or whose times are not known")
    joined = t.r("base::cbind", *series)
    return joined if is_union else _without_gaps(t, joined)


@translates("window")
def _window(
    t: Context,
    x: Value,
    start: Value | None = None,
    end: Value | None = None,
    *,
    extend: Value | None = None,
) -> Value:
    node = call("rstats.window", timed(x), start=_moment(start), end=_moment(end), extend=extend)
    return _as_series(node, x.kind.but(size=None, fewest=1, missing=x.kind.missing or bool(extend)))


@translates("lag")
def _lag(t: Context, x: Value, k: Value | None = None) -> Value:
    """The values stay, and their times move back."""
    x = t.once(timed(x), "series")
    back = count(k or literal(1))
    ahead = -(whole_number(back.code) or 0)
    times = "_0.index + _2" if ahead > 0 else "_0.index - _1"
    return Value(code(f"_0.set_axis({times} / rstats.frequency(_0))", x, back, ahead), x.kind)


@translates(method_for_class("diff", Class.SERIES))
def _diff(
    t: Context, x: Value, lag: Value | None = None, differences: Value | None = None
) -> Value:
    step, node = t.once(count(lag or literal(1)), "lag"), x.code
    node = code("_0.astype(float)", x) if x.kind.element == "logical" else node
    for _ in range(constant(t, differences, 1)):
        node = code("_0.diff().iloc[1:]" if lag is None else "_0.diff(_1).iloc[_1:]", node, step)
    kind = x.kind.but(element="real", size=None, fewest=1, least=-math.inf, most=math.inf)
    return Value(node, kind)


@translates(*(method_for_class(name, Class.SERIES) for name in ("head", "tail")))
def _ends(t: Context, x: Value, n: Value | None = None) -> Value:
    node = method(x, t.invocation.entry.generic, count(n or literal(6)))
    return Value(node, x.kind.but(size=None, fewest=1))


@translates(method_for_class("na.omit", Class.SERIES))
def _without_gaps(t: Context, object: Value) -> Value:
    """R allows them only at the ends."""
    return Value(method(object, "dropna"), object.kind.but(size=None, fewest=1, missing=False))


@translates(method_for_class("[", Class.SERIES))
def _part(t: Context, x: Value, *indices: Unevaluated) -> Value:
    """Whole columns keep their times."""
    nodes = [node for _, node in indices]
    if not x.kind.is_grid or len(nodes) != 2 or nodes[0] is not None:
        return t.r("[", _without_times(x), *indices)
    found = t.r("[", _untimed(x), *indices)
    return _as_series(found.code, found.kind, _source(x)) if found.kind.is_pandas else found


@translates(method_for_class("aggregate", Class.SERIES))
def _aggregate(
    t: Context, x: Value, nfrequency: Value | None = None, FUN: Lazy | None = None, *extra: Value
) -> Value:
    """Each run of values gives one, and a last run that is not whole is left out."""
    if x.kind.is_grid:
        raise Untranslatable("aggregate() of several time series")
    x, frequency = (
        t.once(x, "series"),
        t.once(single(numeric(nfrequency or literal(1))), "frequency"),
    )
    node = code(
        "int(rstats.frequency(_0) / _1)" if nfrequency else "rstats.frequency(_0)", x, frequency
    )
    size = t.named(Value(node, scalar("integer", least=1)), "size")
    runs = code("_0.to_numpy()[: len(_0) // _1 * _1].reshape(-1, _1)", x, size)
    run = x.kind.elements("vector", None, 1)
    results, one = t.mapped(FUN or Name("sum"), [(runs, run)], extra, hint="run")
    if one.kind.shape != "scalar" or not is_number(one.kind):
        raise Untranslatable(
            "aggregate() of a time series, by a function that may not give one number"
        )
    node = call(
        "rstats.ts", results, start=code("_0.index[0]", x), frequency=nfrequency and frequency
    )
    return _as_series(node, one.kind)


@translates(method_for_class("as.data.frame", Class.SERIES))
def _as_frame(t: Context, x: Value) -> Value:
    if x.kind.is_grid:
        return t.r("as.data.frame", _without_times(x))
    return t.r("data.frame", Unevaluated("x", _without_times(x)))
