"""Quoting, shortening and wrapping text; reading numbers and codes from it."""

import ast
import re
import string

from .... import rstats
from ...._rlang.syntax import children, is_call, walk
from ...model.context import Context, constant
from ...model.kinds import Untranslatable, matrix, scalar, vector
from ...model.python import call, code, lift, method
from ...model.table import given, translates
from ...model.values import (
    ANY_COLUMN,
    NOTHING,
    Value,
    array,
    as_option,
    bare,
    count,
    literal,
    numeric,
    single,
)
from .strings import as_passed, as_texts, foreseen, texts_for

_QUOTES = {"sQuote": ("\u2018\u2019", "''"), "dQuote": ("\u201c\u201d", '""')}


@translates("sQuote", "dQuote")
def _quoted(t: Context, x: Value, q: Value | None = None) -> Value:
    is_fancy = constant(t, q, "useFancyQuotes" not in t.files.mentioned)
    marks = _QUOTES[t.invocation.entry.name][not is_fancy]
    return _between(t, x, marks[0], marks[1])


def _between(t: Context, x: Value, opening: str, closing: str) -> Value:
    if x.kind.fewest:
        return t.r("paste0", literal(opening), x, literal(closing))
    return t.r("sprintf", literal(f"{opening}%s{closing}"), x)  # which makes nothing of nothing


@translates("shQuote")
def _quoted_for_a_shell(t: Context, string: Value) -> Value:
    string = t.once(as_texts(t, string), "texts")
    test = code('not np.any(rstats.grepl("\'", _0))', string)
    t.emit(ast.Assert(test, lift("R quotes an apostrophe in another way")))
    return _between(t, string, "'", "'")


@translates("ngettext")
def _by_number(t: Context, n: Value, msg1: Value, msg2: Value) -> Value:
    return Value(
        code("_1 if _0 == 1 else _2", single(n), single(msg1), single(msg2)), scalar("text")
    )


@translates("abbreviate")
def _abbreviated(t: Context, names_arg: Value, minlength: Value | None = None) -> Value:
    words = t.once(array(as_texts(t, names_arg)), "texts")
    node = call("rstats.abbreviate", words, *[count(minlength)] if minlength else [])
    return t.r("setNames", Value(node, texts_for(words, words.kind.missing)), words)


@translates("utils::adist")
def _edit_distances(
    t: Context, x: Value, y: Value | None = None, *, ignore_case: Value | None = None
) -> Value:
    x = t.once(x, "texts")
    y = t.once(y, "others") if y else None
    sides = [as_passed(t, side) for side in filter(None, (x, y))]
    missing = any(side.kind.missing for side in sides)
    kind = matrix(x.kind.length, (y or x).kind.length, missing=missing, least=0)
    made = Value(call("rstats.adist", *sides, ignore_case=ignore_case), kind)
    names = [t.r("names", v) if v.kind.shape == "named" else NOTHING for v in (x, y or x)]
    return made if names == [NOTHING] * 2 else t.r("dimnames<-", made, t.r("list", *names))


@translates("tools::toTitleCase")
def _as_title(t: Context, text: Value) -> Value:
    text = bare(as_texts(t, text))
    made = Value(call("rstats.toTitleCase", text), texts_for(text, text.kind.missing))
    return foreseen(made, rstats.toTitleCase, text)


@translates("strwrap")
def _wrapped(
    t: Context,
    x: Value,
    width: Value | None = None,
    indent: Value | None = None,
    exdent: Value | None = None,
    prefix: Value | None = None,
) -> Value:
    if width is None and "width" in t.files.mentioned and "options" in t.files.mentioned:
        raise Untranslatable("strwrap() to the width of an option")
    counts = {k: count(n) for k, n in given(width=width, indent=indent, exdent=exdent).items()}
    lines = Value(call("rstats.strwrap", as_texts(t, x), **counts), vector("text", fewest=1))
    return t.r("paste0", prefix, lines) if prefix else lines


@translates("strtoi")
def _as_integer(t: Context, x: Value, base: Value | None = None) -> Value:
    """Text that is no number gives NA if that is foreseen. Else Python stops at it."""
    x = as_texts(t, x)
    if base is None:
        return _by_its_prefix(t, t.once(x, "digits"))
    known = x.kind.known if isinstance(x.kind.known, tuple) else filter(None, [x.kind.known])
    digits = (string.digits + string.ascii_lowercase)[: base.kind.whole or 36]
    pattern = f"^ *[-+]?{'(0x)?' * (len(digits) == 16)}[{digits}]+$"
    if x.kind.missing or not all(re.match(pattern, str(word).lower()) for word in known):
        x = t.once(array(x), "digits")
        are_numbers = array(t.r("grepl", literal(pattern), x, ignore_case=literal(True)))
        each = (
            "int(word, _2) if is_number else np.nan for word, is_number in zip(_0, _1, strict=True)"
        )
        node = code(f"np.array([{each}])", x, are_numbers, count(base))
        return Value(node, texts_for(x, missing=True, element="number"))
    if x.kind.shape == "scalar":
        return Value(call("int", x, count(base)), scalar("integer"))
    node = code("np.array([int(digits, _1) for digits in _0], int)", x, count(base))
    return Value(node, texts_for(x, element="integer"))


def _by_its_prefix(t: Context, x: Value) -> Value:
    test = code("not np.any(rstats.grepl('^ *[-+]?0[0-9]', _0))", x)
    t.emit(ast.Assert(test, lift("R takes a first 0 as a sign of base 8")))
    is_whole = t.r("grepl", literal("^ *[-+]?([0-9]+|0[xX][[:xdigit:]]+)$"), x)
    return t.r("as.integer", t.r("ifelse", is_whole, x, literal("NA")))


@translates("utf8ToInt")
def _codes(t: Context, x: Value) -> Value:
    size = len(x.kind.constant) if isinstance(x.kind.constant, str) else None
    if size == 1:
        return Value(call("ord", x), scalar("integer", least=1))
    return Value(
        code("np.array(list(map(ord, _0)), int)", single(x)), vector("integer", size, least=1)
    )


@translates("charToRaw")
def _bytes(t: Context, x: Value) -> Value:
    """Python has numbers for R's raw values, which do as well if they are only compared."""
    for node in walk(t.statement):
        is_user = any(is_call(part, "charToRaw") for part in children(node))
        if is_user and not is_call(node, "==", "!=", "as.integer", "as.numeric", "length"):
            raise Untranslatable("raw values are kept")
    if is_call(t.statement, "charToRaw"):
        raise Untranslatable("raw values are kept")
    return Value(code("np.array(list(_0.encode()), int)", single(x)), vector("integer", least=1))


@translates("intToUtf8")
def _of_codes(t: Context, x: Value, multiple: Value | None = None) -> Value:
    x = array(numeric(x))
    letters = code("[chr(int(point)) for point in _0]", x)
    if constant(t, multiple, False):
        return Value(call("np.array", letters), texts_for(x))
    return Value(method("", "join", letters), scalar("text"))


@translates("utils::type.convert")
def _converted(
    t: Context, x: Value, *, na_strings: Value | None = None, as_is: Value | None = None
) -> Value:
    """Only the texts tell what they will be."""
    is_plain = constant(t, as_is, True)
    if x.kind.shape == "frame":
        fields = tuple((k, ANY_COLUMN if c.element == "text" else c) for k, c in x.kind.fields)
        kind = x.kind.but(fields=fields, item=x.kind.item and ANY_COLUMN)
    else:
        x = bare(as_texts(t, x))
        kind = texts_for(x, missing=True, element="plain" if is_plain else "any")
    gaps = na_strings and as_option(na_strings)
    return Value(
        call("rstats.type_convert", x, na_strings=gaps, as_is=None if is_plain else False), kind
    )


@translates("scan", ignores="quiet")
def _scan(
    t: Context,
    file: Value | None = None,
    what: Value | None = None,
    *,
    sep: Value | None = None,
    skip: Value | None = None,
    strip_white: Value | None = None,
    text: Value | None = None,
) -> Value:
    lines = text or (t.r("readLines", file) if file else None)
    element = what.kind.element if what else "real"
    if lines is None or (what and not what.kind.is_flat) or element == "logical":
        raise Untranslatable("scan() of the keyboard, of records or of truth values")
    whole = t.named(t.r("paste", lines, collapse=literal("\n")), "text")
    if skip is not None:
        whole = t.named(whole.but(code=code("_0.split('\\n', _1)[-1]", whole, count(skip))), "text")
    mark = constant(t, sep, "")
    if element == "text":
        t.emit(ast.Assert(code("'\"' not in _0", whole), lift("R would read what is in quotes")))
    each = "field.strip()" if constant(t, strip_white, False) else "field"
    template = f"[{each} for line in _0.split('\\n') if line for field in line.split(_1)]"
    fields = code(template, whole, mark)
    node = code("np.array(_0, dtype=object)", fields if mark else method(whole, "split"))
    words = Value(node, vector("text", fewest=1))
    if element == "text":
        return words
    numbers = t.r("as.numeric", words)
    has_gaps = bool(mark) or lines.kind.known is None or "NA" in str(lines.kind.known)
    return numbers.but(kind=numbers.kind.but(missing=has_gaps))
