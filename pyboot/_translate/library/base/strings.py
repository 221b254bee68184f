"""Functions of each text by itself, which Python's methods of strings can stand for."""

import ast
import re
from collections.abc import Callable

from .... import rstats
from ...._rlang.identifiers import make_names
from ...model.context import Context, constant
from ...model.items import item_of
from ...model.kinds import Element, Kind, Literals, Untranslatable, scalar, vector
from ...model.python import call, code, lift, method
from ...model.table import translates
from ...model.values import Value, array, bare, count, flat, is_number, literal, single
from ..passing import as_series, each_of, named_like
from .aligning import aligned, recycled
from .templates import elements_of, never_null

_BLANKS = " \t\r\n"
# These would give a matrix for a matrix. The others give a vector, or go through `in_shape_of`.
_KEEP_SHAPE = ("nzchar", "substring", "strtrim", "chartr", "casefold", "type.convert")
_STRIPPING = {"both": "strip", "left": "lstrip", "right": "rstrip"}


def as_texts(t: Context, x: Value) -> Value:
    """Return a scalar, a vector or a column of text. A matrix is taken by columns."""
    if x.kind.shape == "list" and item_of(x.kind).shape == "scalar":
        x = elements_of(x)
    if x.kind.shape in ("frame", "list", "record"):
        raise Untranslatable(f"{t.invocation.entry.name}() of {x.kind.describe()}")
    if x.kind.is_grid and t.invocation.entry.name in _KEEP_SHAPE:
        raise Untranslatable(f"{t.invocation.entry.name}() of a matrix")
    if x.kind.element != "text":
        return t.r("as.character", x)
    return x if x.kind.shape == "column" else bare(flat(x))


def as_passed(t: Context, x: Value) -> Value:
    """Prepare texts for rstats, which takes a factor as it is."""
    return x if x.kind.element == "factor" and x.kind.is_flat else never_null(as_texts(t, x))


def in_shape_of(t: Context, x: Value, build: Callable[[Value], Value]) -> Value:
    """Apply a function of each text that keeps their names, and a matrix's shape."""
    if x.kind.is_grid:

        def reshaped(cells: Value) -> Value:
            made = array(build(flat(cells := t.once(bare(cells), "cells"))))
            kind = made.kind.elements("matrix", x.kind.size, x.kind.fewest).but(width=x.kind.width)
            return Value(code("_0.reshape(_1.shape, order='F')", made, cells), kind)

        return named_like(t, x, reshaped)
    if x.kind.shape != "named" or x.kind.element != "text":
        return build(x)
    x = t.once(x, "texts")
    return t.r("setNames", build(x), t.r("names", x))


def foreseen(result: Value, function: Callable[..., object], x: Value, *options: Value) -> Value:
    """Note what a function of each text gives, if that is known: it may name columns or files."""
    known = [value.kind.known for value in (x, *options)]
    if None in known or x.kind.missing or x.kind.element != "text":
        return result
    first, *rest = known
    made: Literals = (
        tuple(str(function(word, *rest)) for word in first)
        if isinstance(first, tuple)
        else str(function(first, *rest))
    )
    is_fixed = all(value.kind.constant is not None for value in (x, *options))
    return result.but(
        kind=result.kind.but(constant=made) if is_fixed else result.kind.but(setting=made)
    )


def by_method(t: Context, x: Value, name: str, *options: Value, element: Element = "text") -> Value:
    """Call a method of one string, or pandas' method of the same name."""
    x = as_texts(t, x)
    if x.kind.shape == "scalar" and not x.kind.missing:
        made = Value(
            call("len", x) if name == "len" else method(x, name, *options), scalar(element)
        )
    else:
        series = as_series(x, code("object"))
        made = each_of(series, method(code("_0.str", series), name, *options), element)
    if element == "integer":
        return made.but(kind=made.kind.but(least=0))
    return foreseen(made, getattr(str, name), x, *options) if hasattr(str, name) else made


@translates("toupper")
def _upper(t: Context, x: Value) -> Value:
    return in_shape_of(t, x, lambda x: by_method(t, x, "upper"))


@translates("tolower")
def _lower(t: Context, x: Value) -> Value:
    return in_shape_of(t, x, lambda x: by_method(t, x, "lower"))


@translates("nchar")
def _nchar(t: Context, x: Value, type: Value | None = None) -> Value:
    if not "chars".startswith(constant(t, type, "chars")):
        raise Untranslatable("nchar() of bytes or widths")
    if x.kind.missing and x.kind.element not in ("text", "factor"):
        x = t.r("paste0" if x.kind.element == "logical" else "as.character", x)  # "NA" has two
    return in_shape_of(t, x, lambda x: by_method(t, x, "len", element="integer"))


@translates("nzchar")
def _nzchar(t: Context, x: Value) -> Value:
    return t.r("!", t.r("%in%", as_texts(t, x), literal("")))


def stripping(t: Context, side: Value | None) -> str:
    """Name the method that strips one side of a text, or both."""
    wanted = constant(t, side, "both")
    for name in (name for word, name in _STRIPPING.items() if word.startswith(wanted)):
        return name
    raise Untranslatable(f'text is trimmed on the side "{wanted}"')


@translates("trimws")
def _trim(
    t: Context, x: Value, which: Value | None = None, whitespace: Value | None = None
) -> Value:
    name = stripping(t, which)
    if whitespace is None:
        return in_shape_of(t, x, lambda x: by_method(t, x, name, literal(_BLANKS)))
    blank = constant(t, whitespace, "")
    ends = [f"^{blank}+"] * (name != "rstrip") + [f"{blank}+$"] * (name != "lstrip")
    return t.r("gsub", literal("|".join(ends)), literal(""), x, perl=literal(True))


def _at_an_end(t: Context, x: Value, name: str, part: Value) -> Value:
    if part.kind.length != 1 and part.kind.shape != "scalar" and not x.kind.missing:
        x, part, kind = aligned(t, bare(as_texts(t, x)), bare(part))
        node = code(f"np.char.{name}(np.asarray(_0, str), np.asarray(_1, str))", x, part)
        return Value(node, kind.but(element="logical", missing=False))
    x, part = as_texts(t, x), single(part)
    if x.kind.shape == "scalar" and not x.kind.missing:
        return Value(method(x, name, part), scalar("logical"))
    series = as_series(t.once(x) if x.kind.missing else x, code("object"))
    found = method(code("_0.str", series), name, part, na=False)
    if not x.kind.missing:
        return each_of(series, found, "logical")
    return each_of(series, call("rstats.with_na", found, series), "logical").but(definite=found)


@translates("startsWith")
def _starts_with(t: Context, x: Value, prefix: Value) -> Value:
    return _at_an_end(t, x, "startswith", prefix)


@translates("endsWith")
def _ends_with(t: Context, x: Value, suffix: Value) -> Value:
    return _at_an_end(t, x, "endswith", suffix)


def texts_for(x: Value, missing: bool = False, element: Element = "text") -> Kind:
    """Return the kind of what one of rstats' functions gives for each text."""
    kind = x.kind
    if kind.shape == "scalar":
        return scalar(element, missing=missing)
    return vector(
        element, kind.size, fewest=kind.fewest, missing=missing, length_key=kind.length_key
    )


@translates("substr", takes_dates=True)
def _substr(t: Context, x: Value, start: Value, stop: Value) -> Value:
    if not (is_number(start.kind) and is_number(stop.kind)):
        raise Untranslatable("places in a text that are not numbers")
    if x.kind.is_grid:
        return in_shape_of(t, x, lambda x: _substr(t, x, start, stop))
    x = as_passed(t, x)
    kind = texts_for(x, any(value.kind.missing for value in (x, start, stop)))
    made = Value(call("rstats.substr", x, flat(start), flat(stop)), kind)
    if start.kind.shape == stop.kind.shape == "scalar":
        return foreseen(made, rstats.substr, x, start, stop)
    return made


@translates("substring", takes_dates=True)
def _substring(t: Context, text: Value, first: Value, last: Value | None = None) -> Value:
    """Unlike substr(), it repeats the text for each pair of places."""
    last = last or literal(10**6)
    if not first.kind.shape == last.kind.shape == "scalar":
        text, first, last = (t.once(value) for value in (text, first, last))
        size = t.r("max", *(t.r("length", value) for value in (text, first, last)))
        text = t.r("rep", as_texts(t, text), length_out=size)
    return _substr(t, text, first, last)


@translates("strrep")
def _repeated(t: Context, x: Value, times: Value) -> Value:
    x = as_texts(t, x)
    if x.kind.shape == times.kind.shape == "scalar" and not x.kind.missing:
        return Value(code("_0 * _1", x, count(times)), scalar("text"))
    if not x.kind.missing and not times.kind.missing:
        node = code("np.asarray(_0, object) * np.asarray(_1, int)", x, times)
        return Value(node, texts_for(times if x.kind.shape == "scalar" else x))
    x, times = recycled(t, array(x), array(times))
    each = "np.nan if pd.isna(word) or pd.isna(n) else word * int(n)"
    node = code(f"np.array([{each} for word, n in np.broadcast(_0, _1)], object)", x, times)
    return Value(node, texts_for(x, missing=True))


@translates("toString", takes_dates=True)
def _to_string(
    t: Context, x: Value, width: Value | None = None, *, collapse: Value | None = None
) -> Value:
    whole = t.r("paste", x, collapse=collapse or literal(", "))
    if width is None:
        return whole
    template = "_0 if len(_0) <= _1 else _0[: max(_1, 6) - 4] + '....'"
    return Value(code(template, t.once(whole, "text"), t.once(count(width))), scalar("text"))


@translates("make.names")
def _make_names(t: Context, names: Value, unique: Value | None = None) -> Value:
    """Names that are known stay known, as a frame's must."""
    if names.kind.known is None:
        names = array(names)
        return Value(call("rstats.make_names", names, unique=unique), texts_for(names))
    known = constant(t, names)
    words = make_names(
        list(map(str, known)) if isinstance(known, tuple) else [str(known)],
        bool(constant(t, unique)),
    )
    return t.r("c", *map(literal, words))


@translates("make.unique")
def _make_unique(t: Context, names: Value, sep: Value | None = None) -> Value:
    names = array(names)
    return Value(call("rstats.make_names", names, sep=sep or "."), texts_for(names))


@translates("casefold")
def _folded(t: Context, x: Value, upper: Value | None = None) -> Value:
    return by_method(t, x, "upper" if constant(t, upper, False) else "lower")


@translates("chartr")
def _exchanged(t: Context, old: Value, new: Value, x: Value) -> Value:
    before: Value | str
    after: Value | str
    if None in (old.kind.known, new.kind.known):
        before, after = t.once(single(old), "old"), t.once(single(new), "new")
        test = code("'-' not in _0[1:-1] + _1[1:-1]", before, after)
        t.emit(ast.Assert(test, lift("R would read a range of letters")))
    else:
        before, after = (_spelled_out(constant(t, side, "")) for side in (old, new))
        if len(before) != len(after):
            raise Untranslatable("chartr() with more characters on one side")
    return by_method(t, x, "translate", Value(call("str.maketrans", before, after), Kind("object")))


def _spelled_out(ranges: str) -> str:
    return re.sub("(.)-(.)", lambda m: "".join(map(chr, range(ord(m[1]), ord(m[2]) + 1))), ranges)


@translates("substr<-")
def _set_part(
    t: Context, x: Value, start: Value, stop: Value | None = None, *, value: Value
) -> Value:
    """The text keeps its length."""
    x, start = t.once(x, "texts"), t.once(start, "start")
    before = t.r("-", start, literal(1))
    room = t.r("-", t.r("pmin", stop, t.r("nchar", x)) if stop else t.r("nchar", x), before)
    part = t.once(t.r("substring", value, literal(1), room), "part")
    rest = t.r("substring", x, t.r("+", start, t.r("nchar", part)))
    return t.r("stringr::str_c", t.r("substr", x, literal(1), before), part, rest)


@translates("substring<-")
def _set_rest(
    t: Context, text: Value, first: Value, last: Value | None = None, *, value: Value
) -> Value:
    return _set_part(t, text, first, last, value=value)


@translates("strtrim")
def _start(t: Context, x: Value, width: Value) -> Value:
    return _substr(t, x, literal(1), width)
