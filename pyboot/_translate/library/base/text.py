"""Making text."""

import contextlib
import copy
import itertools
import re
from collections.abc import Sequence

from .... import rstats
from ....rstats._values.templates import CONVERSION
from ...model.context import Context, constant
from ...model.kinds import SPECIAL, Kind, Untranslatable, scalar, vector
from ...model.python import annotated, call, code, comprehension, is_simple, lift, method
from ...model.table import given, translates
from ...model.traits import Trait
from ...model.values import Value, as_real, bare, count, expected, literal, single
from ..passing import labelled_as_known, matrix_option, with_shown
from .date_formats import with_unit
from .templates import (
    PASTED,
    Piece,
    elements_of,
    field,
    is_plain,
    joined,
    pasted,
    pieces_of,
    typed_as_in_r,
)

_CONVERSION = re.compile(
    r"%(?P<flags>[-+ 0]*)(?P<width>\d*)(?P<precision>\.\d+)?(?P<type>[difeEgGs%])"
)


@translates("paste", refuses="recycle0", takes_dates=True)
def _paste(
    t: Context, *values: Value, sep: Value | None = None, collapse: Value | None = None
) -> Value:
    values = tuple(t.r("as.character", v) if v.kind.element in SPECIAL else v for v in values)
    between = single(collapse) if collapse and collapse.kind.shape != "null" else None
    if all(value.kind.shape == "null" for value in values):
        return literal("") if between else t.r("character")
    parts = [literal("") if v.kind.shape == "null" else elements_of(v) for v in values]
    is_computed = sep is not None and sep.kind.element == "text" and sep.kind.known is None
    glue = single(sep) if sep and is_computed else constant(t, sep, " ")
    if all(part.kind.shape == "scalar" for part in parts) and isinstance(glue, str):
        return _pasted_scalars(t, parts, glue)
    if between and len(parts) == 1 and parts[0].kind.element == "text" and is_plain(parts[0]):
        words, mark = parts[0].kind.known, between.kind.known
        whole = (
            mark.join(map(str, words))
            if isinstance(words, tuple) and isinstance(mark, str)
            else None
        )
        return Value(method(between, "join", parts[0]), scalar("text", setting=whole))
    node = call(
        "rstats.paste",
        *(typed_as_in_r(t, bare(part)) for part in parts),
        sep=None if glue == " " else glue,
        collapse=between,
    )
    if between or all(part.kind.shape == "scalar" for part in parts):
        return Value(node, scalar("text"))
    sizes = [part.kind.size for part in parts]
    size = None if None in sizes else max(n or 0 for n in sizes)
    kind = vector("text", size, fewest=max(part.kind.fewest for part in parts))
    known = [part.kind.known if is_plain(part) else None for part in parts]
    if None not in known and isinstance(glue, str):  # they may name columns or files
        items = (list(k) if isinstance(k, tuple) else [k] for k in known)
        words = tuple(map(str, rstats.paste(*items, sep=glue)))
        is_written = all(part.kind.constant is not None for part in parts)
        kind = kind.but(constant=words) if is_written else kind.but(setting=words)
    return Value(node, kind)


def _pasted_scalars(t: Context, parts: Sequence[Value], glue: str) -> Value:
    def written(digits: int | None) -> Value:
        return joined(
            [piece for part in parts for piece in (glue, *pieces_of(t, part, digits))][1:]
        )

    whole = written(None)
    if all(map(is_plain, parts)):
        words = [part.kind.known for part in parts]
        if None not in words:  # it may be a file's name
            whole = whole.but(kind=whole.kind.but(setting=glue.join(map(str, words))))
        elif words.count(None) == 1:
            choices = [
                part.kind.among if part.kind.known is None else [part.kind.known] for part in parts
            ]
            among = tuple(glue.join(map(str, each)) for each in itertools.product(*choices))
            whole = whole.but(kind=whole.kind.but(among=among))
    elif not any(part.kind.element == "logical" and part.kind.missing for part in parts):
        typed = (typed_as_in_r(t, part) for part in parts)
        whole = whole.but(code=call("rstats.paste", *typed, sep=None if glue == " " else glue))
    return with_shown(whole, written(PASTED))


@translates("paste0", refuses="recycle0", takes_dates=True)
def _paste0(t: Context, *values: Value, collapse: Value | None = None) -> Value:
    return _paste(t, *values, sep=literal(""), collapse=collapse)


@translates("as.character")
def _as_character(t: Context, x: Value) -> Value:
    x = bare(elements_of(x))
    if x.kind.element == "text":
        return x
    if x.kind.shape == "scalar" and not x.kind.missing:
        return joined(pieces_of(t, x))
    kind = vector("text", x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing)
    if x.kind.element == "factor":
        return Value(call("np.asarray", x, dtype=code("object")), kind)
    items = x if x.kind.shape == "vector" else x.but(code=lift([x]))
    return Value(call("rstats.as_character", typed_as_in_r(t, items)), kind)


@translates("sprintf", "gettextf", refuses="domain trim", takes_dates=True)
def _sprintf(t: Context, fmt: Value, *values: Value) -> Value:
    parts = [elements_of(_undated(t, value)) for value in values]
    if isinstance(fmt.kind.known, str) and "%" in CONVERSION.sub("", fmt.kind.known):
        raise Untranslatable("that format")
    has_gaps = any(part.kind.missing and part.kind.shape != "scalar" for part in parts)
    if has_gaps or not _suits_an_f_string(fmt, parts):
        return _by_any_format(t, fmt, parts)
    pattern = str(constant(t, fmt))
    several = {k: part for k, part in enumerate(parts) if part.kind.shape != "scalar"}
    with contextlib.ExitStack() as stack:
        names = [stack.enter_context(t.bound("item")) for _ in several]
    for name, (k, part) in zip(names, several.items(), strict=True):
        parts[k] = Value(name, part.kind.elements("scalar"))

    def written(digits: int | None) -> Value:
        line = _filled(t, pattern, parts, digits)
        if not several:
            return line
        first, *others = several.values()
        source = call("zip", first, *others, strict=True) if others else first
        rows = comprehension(line, lift(tuple(names)) if others else names[0], source)
        kind = vector("text", first.kind.size, fewest=first.kind.fewest)
        return Value(call("np.array", rows), kind)

    return with_shown(written(None), written(PASTED))


def _undated(t: Context, value: Value) -> Value:
    if value.kind.element not in SPECIAL:
        return value
    return t.r("as.numeric" if value.kind.element == "duration" else "as.character", value)


def _suits_an_f_string(fmt: Value, parts: Sequence[Value]) -> bool:
    pattern = fmt.kind.known
    if not isinstance(pattern, str) or "%" in _CONVERSION.sub("", pattern):
        return False
    if fmt.kind.constant is None and not is_simple(fmt.code):
        return False
    conversions = [found for found in _CONVERSION.finditer(pattern) if found["type"] != "%"]
    sizes = {part.kind.size for part in parts if part.kind.shape != "scalar"}
    is_recycled = len(sizes - {None}) > 1 or (1 in sizes and None in sizes)
    if len(conversions) != len(parts) or is_recycled:
        return False
    pairs = zip(conversions, parts, strict=True)  # as a number, a factor is its codes
    return all(found["type"] == "s" or part.kind.element != "factor" for found, part in pairs)


def _by_any_format(t: Context, fmt: Value, parts: Sequence[Value]) -> Value:
    if fmt.kind.element != "text":
        raise expected("a format", fmt)
    node = call("rstats.sprintf", bare(fmt), *(typed_as_in_r(t, bare(part)) for part in parts))
    kinds = [value.kind for value in (fmt, *parts) if value.kind.shape != "scalar"]
    if not kinds:
        return Value(node, scalar("text"))
    sizes = [kind.size for kind in kinds if kind.size is not None]
    size = min(sizes) and max(sizes) if len(sizes) == len(kinds) else None
    return Value(node, vector("text", size, fewest=size or min(kind.fewest for kind in kinds)))


def _filled(t: Context, pattern: str, parts: Sequence[Value], digits: int | None) -> Value:
    pieces, end, items = list[Piece](), 0, iter(parts)
    for found in _CONVERSION.finditer(pattern):
        pieces.append(pattern[end : found.start()])
        if found["type"] == "%":
            pieces.append("%")
        elif found["type"] == "s":
            pieces += _string(t, next(items), found, digits)
        else:
            pieces.append(_number(next(items), found, is_exact=digits is None))
        end = found.end()
    return joined([*pieces, pattern[end:]])


def _string(t: Context, value: Value, found: re.Match[str], digits: int | None) -> list[Piece]:
    side = "<" if "-" in found["flags"] else ">"
    spec = (found["width"] and side + found["width"]) + (found["precision"] or "")
    if not spec:
        return pieces_of(t, value, digits)
    is_text = value.kind.element == "text" and is_plain(value)
    return [field(value if is_text else pasted(t, value), spec)]


def _number(value: Value, found: re.Match[str], is_exact: bool) -> Piece:
    flags, width, letter = found["flags"], found["width"], found["type"]
    precision = found["precision"] or ""
    if letter in "di" and (value.kind.element != "integer" or value.kind.missing):
        letter, precision = "f", ".0"
    elif letter in "di":
        letter = precision = ""
    if is_exact and value.kind.missing:
        return field(call("rstats.sprintf", f"%{flags}{width}{precision}{letter}", value))
    sign = next((flag for flag in "+ " if flag in flags), "")
    start = f"<{sign}" if "-" in flags else sign + "0" * ("0" in flags)
    return field(value, start + width + precision + letter)


def _formatted(t: Context, function: str, x: Value, **options: Value | bool | None) -> Value:
    x = bare(x) if x.kind.shape == "column" else labelled_as_known(x)
    if not (x.kind.is_flat or x.kind.is_grid or x.kind.shape == "frame"):
        x = elements_of(x)
    kind = x.kind.elements(x.kind.shape, x.kind.size, x.kind.fewest)
    kind = kind.but(element="text", missing=False, width=x.kind.width)
    if x.kind.shape == "frame":
        column = Kind("column", "text")
        fields = tuple((name, column) for name, _ in x.kind.fields)
        kind = x.kind.but(fields=fields, item=x.kind.item and column)
    node = call(function, typed_as_in_r(t, x), **options)
    if x.kind.shape == "named":  # one that has lost its names gives an array
        annotated(node, plain=Value(call("np.asarray", copy.copy(node)), kind.but(shape="vector")))
    is_wrapped = x.kind.shape == "scalar" and x.kind.element == "logical" and x.kind.missing
    return Value(code("_0[0]", node) if is_wrapped else node, kind)


@translates("format")
def _format(
    t: Context,
    x: Value,
    format: Value | None = None,  # where the method for times has it
    *,
    trim: Value | None = None,
    digits: Value | None = None,
    nsmall: Value | None = None,
    justify: Value | None = None,
    width: Value | None = None,
    scientific: Value | None = None,
    big_mark: Value | None = None,
    decimal_mark: Value | None = None,
    drop0trailing: Value | None = None,
) -> Value:
    if x.kind.has(Trait.CLOCK):
        layout = single(format or literal("%Y-%m-%d %H:%M:%S"))
        return Value(call("time.strftime", layout, call("time.localtime", x)), scalar("text"))
    if format is not None:
        raise Untranslatable("format() of something other than a date, with a second argument")
    if (nsmall or scientific) and x.kind.element in ("integer", "number"):
        x = as_real(x).but(kind=x.kind.but(element="real"))  # they do nothing to R's integers
    if digits is None and t.session.digits != 7:
        digits = literal(t.session.digits)
    counts = {key: count(n) for key, n in given(digits=digits, nsmall=nsmall, width=width).items()}
    options = given(trim=trim, justify=justify, scientific=scientific, big_mark=big_mark)
    options |= given(decimal_mark=decimal_mark, drop0trailing=drop0trailing)
    written = _formatted(t, "rstats.format", x, **counts, **options, **matrix_option(x))
    return with_unit(t, written, x)


@translates("prettyNum")
def _pretty(
    t: Context, x: Value, big_mark: Value | None = None, *, scientific: Value | None = None
) -> Value:
    """Each number is written by itself."""
    if x.kind.shape == "named":
        x = t.once(x)
        return t.r(
            "setNames", _pretty(t, bare(x), big_mark, scientific=scientific), t.r("names", x)
        )
    if x.kind.is_tree:  # only the running script knows whether it has names
        x = t.once(x)
        found = _pretty(t, bare(x), big_mark, scientific=scientific)
        named = code("pd.Series(_0, pd.Series(_1).index)", found, x)
        return with_shown(found, Value(named, found.kind.but(shape="named")))
    x = elements_of(x)
    if x.kind.shape == "scalar":
        return _format(t, x, big_mark=big_mark, scientific=scientific)
    with t.bound("item") as item:
        each = _format(
            t, Value(item, x.kind.elements("scalar")), big_mark=big_mark, scientific=scientific
        )
    kind = vector("text", x.kind.size, fewest=x.kind.fewest)
    return Value(call("np.array", comprehension(each, item, typed_as_in_r(t, x))), kind)


@translates("formatC")
def _format_c(
    t: Context,
    x: Value,
    digits: Value | None = None,
    width: Value | None = None,
    format: Value | None = None,
    flag: Value | None = None,
    *,
    big_mark: Value | None = None,
    decimal_mark: Value | None = None,
    drop0trailing: Value | None = None,
) -> Value:
    letter = format.kind.known if format else None
    if x.kind.shape == "frame" or (letter == "fg" and flag and flag.kind.known != "#"):
        raise Untranslatable('formatC() of a data frame, or in the format "fg" with most flags')
    x = t.r("as.integer", x) if x.kind.element in ("factor", "logical") else x
    x = t.r("as.character", x) if letter == "s" and x.kind.element != "text" else x
    if format is None and x.kind.element == "integer" and x.kind.known is not None:
        x = as_real(x)  # as a number that is typed in is
    counts = {key: count(n) for key, n in given(width=width, digits=digits).items()}
    options = given(format=format, flag=flag, big_mark=big_mark)
    options |= given(decimal_mark=decimal_mark, drop0trailing=drop0trailing)
    return _formatted(t, "rstats.formatC", x, **counts, **options)
