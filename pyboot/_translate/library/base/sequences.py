"""Sequences and repeats."""

import math
from typing import Any

from ...model.context import Context, constant
from ...model.kinds import UNKNOWN, Element, Kind, Untranslatable, scalar, vector
from ...model.python import Code, annotation, call, code, lift, plus, span, text
from ...model.table import given, labelled, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    as_counts,
    bare,
    count,
    expected,
    flat,
    length_of,
    listed,
    literal,
    measure,
    numeric,
    single,
)
from ...model.widening import not_null
from .elements import across
from .operators import few_steps


@translates("length", takes_dates=True)
def _length(t: Context, x: Value) -> Value:
    x = annotation(x.code).plain or x
    if x.kind.shape in ("record", "frame", "matrix", "table") and (
        x.kind.nullable or x.kind.has(Trait.MAY_BE_UNSET)
    ):
        x = t.once(x, "found")
        own = _length(t, x.but(kind=not_null(x.kind)))
        return Value(code("0 if _0 is None else _1", x, own), scalar("integer", least=0))
    if x.kind.shape == "frame":
        return across(x).length
    if x.kind.has(Trait.MAY_BE_UNSET) and x.kind.is_flat:
        node = code("0 if _0 is None else np.size(_0)", t.once(x, "item"))
        return Value(node, scalar("integer", least=0))
    if x.kind.shape == "unknown" and not x.kind.has(Trait.ASSUMED):
        x = t.once(x)
        return Value(
            code("len(_0 or []) if isinstance(_0, list | dict | None) else np.size(_0)", x),
            scalar("integer", least=0),
        )
    if x.kind.is_grid or x.kind.shape == "unknown":
        cells = code("_0.size", bare(x) if x.kind.shape == "unknown" else x)
        return measure(cells, x.kind.length, x.kind.fewest)
    if x.kind.shape in ("object", "function", "formula"):
        raise expected("a vector", x)
    return length_of(
        x.but(code=plus(x, -1)) if text(x).endswith(" + 1") and x.kind.element == "integer" else x
    )


def _filled(n: Value | None, element: Element) -> Value:
    n = count(n or literal(0))
    size, fewest = n.kind.whole, n.kind.as_count
    makers = {
        "real": "np.zeros(_0)",
        "logical": "np.zeros(_0, dtype=bool)",
        "text": "np.full(_0, '', dtype=object)",
    }
    return Value(
        code(makers[element], n),
        vector(element, size, fewest=fewest, least=0, most=0)
        if element == "real"
        else vector(element, size, fewest=fewest),
    )


@translates("numeric", "double", "integer")
def _numeric(t: Context, length: Value | None = None) -> Value:
    return _filled(length, "real")


@translates("logical")
def _logical(t: Context, length: Value | None = None) -> Value:
    return _filled(length, "logical")


@translates("character")
def _character(t: Context, length: Value | None = None) -> Value:
    return _filled(length, "text")


@translates("vector")
def _vector(t: Context, mode: Value | None = None, length: Value | None = None) -> Value:
    chosen = constant(t, mode, "logical")
    if chosen != "list":
        return _filled(length, {"logical": "logical", "character": "text"}.get(chosen, "real"))  # type: ignore[arg-type]
    n = count(length or literal(0))
    if n.kind.constant == 0:
        return Value(lift([]), Kind("list", size=0))
    return Value(code("[None] * _0", n), Kind("list", size=n.kind.whole, traits=Trait.SIZED))


@translates("rep")
def _rep(
    t: Context,
    x: Value,
    times: Value | None = None,
    length_out: Value | None = None,
    each: Value | None = None,
) -> Value:
    if x.kind.shape == "list" and (length_out or each or not times or times.kind.size != 1):
        x = t.once(x, "items")
        return t.r("[", x, _rep(t, t.r("seq_along", x), times, length_out, each))
    if x.kind.shape == "list" and times:
        n, size = count(times), x.kind.size
        size = None if size is None or n.kind.whole is None else size * n.kind.whole
        return Value(code("_0 * _1", x, n), x.kind.but(size=size))
    x = bare(flat(x))
    if x.kind.element == "factor":
        x = t.once(x, "labels")
        return t.r("[", x, _rep(t, t.r("seq_along", x), times, length_out, each))
    if each is not None:
        x = _repeated("np.repeat(_0, _1)", x, count(each))
    if length_out is not None:
        n = count(length_out)
        return Value(
            cycled(x, n),
            x.kind.elements("vector", n.kind.whole, n.kind.as_count),
        )
    if times is None:
        return x
    if times.kind.shape == "scalar":
        return _repeated(
            "np.full(_1, _0)" if x.kind.shape == "scalar" else "np.tile(_0, _1)", x, count(times)
        )
    counts = bare(flat(times))
    counts = (
        counts
        if counts.kind.element == "integer"
        else counts.but(code=code("_0.astype(int)", counts))
    )
    is_known = counts.kind.numbers and counts.kind.most < math.inf
    size = sum(map(int, counts.kind.known_numbers)) if is_known else None
    return Value(
        call("np.repeat", listed(x), listed(counts)),
        x.kind.elements("vector", size, counts.kind.as_count * x.kind.fewest),
    )


def cycled(x: Value, length: Any) -> Code:
    """``np.resize`` would make zeros of an empty vector, where R has NA."""
    return (
        call("np.resize", listed(x), length)
        if x.kind.fewest
        else code("rstats.matrix(_0, _1, 1)[:, 0]", x, length)
    )


def _repeated(template: str, x: Value, times: Value) -> Value:
    known = times.kind.whole
    size = None if known is None or x.kind.size is None else known * x.kind.size
    return Value(
        code(template, listed(x), times),
        x.kind.elements("vector", size, x.kind.fewest * times.kind.as_count),
    )


@translates("seq_len")
def _seq_len(t: Context, length_out: Value) -> Value:
    n = count(length_out)
    kind = vector(
        "integer",
        n.kind.whole,
        fewest=n.kind.as_count,
        least=1,
        most=n.kind.most,
        setting=few_steps(1, n.kind.known) if n.kind.known else None,
    )
    return Value(span("np.arange", 1, plus(n, 1)), kind)


@translates("seq_along", takes_dates=True)
def _seq_along(t: Context, along_with: Value) -> Value:
    return _seq_len(t, _length(t, along_with))


@translates("seq", "seq.int")
def _seq(
    t: Context,
    from_: Value | None = None,
    to: Value | None = None,
    by: Value | None = None,
    length_out: Value | None = None,
    along_with: Value | None = None,
) -> Value:
    length_out = _length(t, along_with) if along_with else length_out
    if to is None and by is None and length_out is None and from_ is not None:
        return t.r(":", literal(1), from_) if from_.kind.shape == "scalar" else _seq_along(t, from_)
    if from_ is None and to is None and by is None and length_out is not None:
        return _seq_len(t, length_out)
    ends = {
        name: single(as_counts(numeric(flat(v))))
        for name, v in given(from_=from_, to=to, by=by).items()
    }
    first = ends.get("from_", literal(1))
    if length_out is not None:
        n = count(
            length_out if length_out.kind.element == "integer" else t.r("ceiling", length_out)
        )
        if "to" in ends and "by" not in ends and "from_" in ends:
            kind = vector(
                "real",
                n.kind.whole,
                fewest=n.kind.as_count,
                least=min(first.kind.least, ends["to"].kind.least),
            )
            return Value(call("np.linspace", first, ends["to"], n), kind)
        steps = t.r(
            "*",
            ends.get("by", literal(1)),
            t.r("-", _seq_len(t, n), literal(1) if "to" not in ends else n),
        )
        return t.r("+", ends.get("to", first), steps)
    if "by" not in ends:
        return t.r(":", first, ends.get("to", literal(1)))
    return _stepped(first, ends.get("to", literal(1)), ends["by"])


def _stepped(first: Value, last: Value, step: Value) -> Value:
    a, b, by = (value.kind.exact for value in (first, last, step))
    size = (
        int((b - a) / by + 1e-10) + 1
        if by and a is not None and b is not None and 0 <= (b - a) / by < 1e9
        else None
    )
    least, most = min(first.kind.least, last.kind.least), max(first.kind.most, last.kind.most)
    is_whole = all(value.kind.element == "integer" for value in (first, last, step))
    if is_whole and (step.kind.least > 0 or step.kind.most < 0):
        kind = vector("integer", size, fewest=size or 1, least=least, most=most)
        if a is not None and by and size and size <= 100 and most >= 1e5:  # R may write 1e+05
            kind = kind.but(setting=tuple(int(a + by * k) for k in range(size)))
        stop = plus(last, 1 if step.kind.least > 0 else -1)
        return Value(span("np.arange", first, stop, *[step] * (step.kind.constant != 1)), kind)
    return Value(
        call("rstats.seq", first, last, step),
        vector("integer" if is_whole else "number", size, fewest=size or 1, least=least, most=most),
    )


@translates("rep.int")
def _rep_int(t: Context, x: Value, times: Value) -> Value:
    return _rep(t, x, times)


@translates("rle")
def _runs(t: Context, x: Value) -> Value:
    x = t.once(array(x))
    if x.kind.element == "factor":
        raise Untranslatable("rle() of a factor")
    # Each NA is a run of its own.
    differs = "(_0[1:] != _0[:-1]) | pd.isna(_0[1:])" if x.kind.missing else "_0[1:] != _0[:-1]"
    first = lift(True) if x.kind.fewest else code("len(_0) > 0", x)
    node = code("np.flatnonzero(np.append(_0, _1))", first, code(differs, x))
    starts = t.named(Value(node, UNKNOWN), "starts")
    lengths = Value(
        code("np.diff(_0, append=len(_1))", starts, x), vector("integer", fewest=1, least=1)
    )
    values = Value(code("_0[_1]", x, starts), x.kind.elements("vector", None, 1))
    return t.r("list", *labelled([lengths.but(label="lengths"), values.but(label="values")]))


@translates("inverse.rle")
def _from_runs(t: Context, x: Value) -> Value:
    x = t.once(x, "runs")
    return t.r("rep", t.r("[[", x, literal("values")), t.r("[[", x, literal("lengths")))


@translates("sequence")
def _counting_up(t: Context, nvec: Value) -> Value:
    node = code(
        "np.array([k + 1 for n in _0 for k in range(int(n))], dtype=int)", listed(array(nvec))
    )
    return Value(node, vector("integer", fewest=nvec.kind.as_count * nvec.kind.fewest, least=1))


@translates("rep_len")
def _rep_len(t: Context, x: Value, length_out: Value) -> Value:
    return _rep(t, x, length_out=length_out)


@translates("stats::embed")
def _lagged(t: Context, x: Value, dimension: Value | None = None) -> Value:
    """Each row holds a value and those before it."""
    x, width = bare(x) if x.kind.is_grid else array(x), count(dimension or literal(1))
    if x.kind.is_grid:
        x, width = t.once(x, "series"), t.once(width, "lags")
        node = code("np.hstack([_0[_1 - 1 - k : len(_0) - k] for k in range(_1)])", x, width)
        columns = x.kind.width and width.kind.whole and x.kind.width * width.kind.whole
        return Value(node, x.kind.elements("matrix", None, 1).but(width=columns))
    node = code("np.lib.stride_tricks.sliding_window_view(_0, _1)[:, ::-1]", x, width)
    return Value(node, x.kind.elements("matrix", None, 1).but(width=width.kind.whole), shared=True)
