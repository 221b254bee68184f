"""Joining, cutting and padding texts."""

import functools

from ...model.context import Context, constant
from ...model.kinds import Untranslatable, scalar
from ...model.python import Code, call, code, comprehension, method, plus
from ...model.table import given, translates
from ...model.values import Value, array, count, literal, single
from ..base.sorting import without_missing
from ..base.strings import as_texts, by_method, stripping, texts_for


@translates("str_c", takes_dates=True)
def _join(
    t: Context, *values: Value, sep: Value | None = None, collapse: Value | None = None
) -> Value:
    """Where a part is NA, so is the result."""
    parts = [t.once(v) if v.kind.missing else v for v in values if v.kind.shape != "null"]
    gaps = [t.r("is.na", part) for part in parts if part.kind.missing]
    made = t.r("paste", *parts, sep=sep or literal(""), collapse=collapse)
    if not gaps:
        return made
    lost = functools.reduce(functools.partial(t.r, "|"), gaps)
    if made.kind.shape == "scalar":
        node = code("np.nan if _0 else _1", t.r("any", lost), made)
        return Value(node, scalar("text", missing=True))
    node = code("np.where(_0, None, _1)", lost, array(made))
    return Value(node, array(made).kind.but(missing=True))


@translates("str_flatten")
def _flatten(
    t: Context,
    string: Value,
    collapse: Value | None = None,
    last: Value | None = None,
    na_rm: Value | None = None,
) -> Value:
    string = without_missing(t, string) if constant(t, na_rm, False) else string
    if last is None:
        return _join(t, string, collapse=collapse or literal(""))
    words = t.once(array(t.r("paste", string)), "texts")
    node = code("_2.join([_1.join(_0[:-1]), _0[-1]][len(_0) < 2 :])", words, collapse or "", last)
    return Value(node, scalar("text"))


@translates("str_flatten_comma")
def _with_commas(
    t: Context, string: Value, last: Value | None = None, na_rm: Value | None = None
) -> Value:
    """Two items have no comma between them."""
    if last and (words := constant(t, last, "")).startswith(","):
        string = t.once(without_missing(t, string) if constant(t, na_rm, False) else string)
        last = Value(
            code("_0 if len(_1) > 2 else _2", words, array(string), words[1:]), scalar("text")
        )
    return _flatten(t, string, literal(", "), last, na_rm)


@translates("glue::glue_collapse")
def _collapsed(
    t: Context, x: Value, sep: Value | None = None, *, last: Value | None = None
) -> Value:
    return _flatten(t, x, sep, last)


@translates("str_replace_na")
def _without_gaps(t: Context, string: Value, replacement: Value | None = None) -> Value:
    x = t.once(array(as_texts(t, string)), "texts")
    node = code("np.where(pd.isna(_0), _1, _0)", x, single(replacement or literal("NA")))
    return Value(node, texts_for(x))


@translates("str_unique")
def _unique(t: Context, string: Value) -> Value:
    return t.r("unique", string)


@translates("str_order")
def _order(
    t: Context, x: Value, decreasing: Value | None = None, *, numeric: Value | None = None
) -> Value:
    if constant(t, numeric, False):  # digits of one width sort as their numbers do
        x = t.r("gsub", literal("([0-9]+)"), literal("0" * 15 + r"\1"), x)
        x = t.r("gsub", literal("0*([0-9]{16})"), literal(r"\1"), x)
    return t.r("order", as_texts(t, x), decreasing=decreasing)


@translates("str_sort")
def _sort(
    t: Context, x: Value, decreasing: Value | None = None, *, numeric: Value | None = None
) -> Value:
    x = t.once(array(x), "texts")
    return t.r("[", x, _order(t, x, decreasing, numeric=numeric))


@translates("str_trunc")
def _shortened(
    t: Context,
    string: Value,
    width: Value,
    side: Value | None = None,
    ellipsis: Value | None = None,
) -> Value:
    x, width = t.once(as_texts(t, string), "texts"), t.once(width)
    dots = constant(t, ellipsis, "...")
    room = t.r("-", width, literal(len(dots)))
    match constant(t, side, "right"):
        case "right":
            parts = t.r("substr", x, literal(1), room), literal(dots)
        case "left":
            parts = literal(dots), _part(t, x, t.r("-", room))
        case _:
            raise Untranslatable("str_trunc() in the centre")
    return t.r("ifelse", t.r(">", _length(t, x), width), t.r("paste0", *parts), x)


@translates("str_wrap")
def _wrapped(
    t: Context,
    string: Value,
    width: Value | None = None,
    indent: Value | None = None,
    exdent: Value | None = None,
) -> Value:
    x, limit = as_texts(t, string), plus(count(width or literal(80)), 1)
    margins = {key: count(n) for key, n in given(indent=indent, exdent=exdent).items()}
    with t.bound("text") as each:
        lines = call(
            "rstats.strwrap", x if x.kind.shape == "scalar" else each, limit, **margins, even=True
        )
    whole: Code = method("\n", "join", lines)
    if x.kind.shape == "scalar":
        return Value(whole, scalar("text"))
    whole = code("None if pd.isna(_0) else _1", each, whole) if x.kind.missing else whole
    node = call("np.array", comprehension(whole, each, x), dtype=code("object"))
    return Value(node, texts_for(x, x.kind.missing))


@translates("str_to_sentence")
def _as_sentence(t: Context, string: Value) -> Value:
    start = literal(r"(^\W*|[?!]\s+)(\p{L})")
    lowered = by_method(t, string, "lower")
    return t.r("gsub", start, literal(r"\1\U\2"), lowered, perl=literal(True))


@translates("str_length")
def _length(t: Context, string: Value) -> Value:
    return by_method(t, string, "len", element="integer")


@translates("str_to_upper", "str_to_lower")
def _in_one_case(t: Context, string: Value) -> Value:
    return by_method(t, string, t.invocation.entry.name.removeprefix("str_to_"))


@translates("str_to_title")
def _in_title_case(t: Context, string: Value) -> Value:
    """A word goes on past an apostrophe or a point between letters."""
    word = literal(r"([\p{L}\d])((?:[\p{L}\d_]|(?<=\p{L})['.\x{2019}](?=\p{L}))*)")
    return t.r("gsub", word, literal(r"\U\1\L\2"), string, perl=literal(True))


@translates("str_trim")
def _trim(t: Context, string: Value, side: Value | None = None) -> Value:
    return by_method(t, string, stripping(t, side))


@translates("str_squish")
def _squish(t: Context, string: Value) -> Value:
    return _trim(t, t.r("str_replace_all", string, literal(r"\s+"), literal(" ")))


@translates("str_pad")
def _pad(
    t: Context, string: Value, width: Value, side: Value | None = None, pad: Value | None = None
) -> Value:
    name = {"left": "rjust", "right": "ljust"}.get(constant(t, side, "left"))
    if name and width.kind.shape == "scalar":
        return by_method(t, string, name, count(width), *([single(pad)] if pad else []))
    x = t.once(as_texts(t, string), "texts")
    room = t.once(t.r("pmax", t.r("-", width, _length(t, x)), literal(0)), "room")
    left = {"rjust": room, "ljust": literal(0)}.get(name or "") or t.r("%/%", room, literal(2))
    sides = [t.r("strrep", pad or literal(" "), n) for n in (left, t.r("-", room, left))]
    return _join(t, sides[0], x, sides[1])


@translates("str_dup")
def _repeated(t: Context, string: Value, times: Value) -> Value:
    return t.r("strrep", string, times)


@translates("str_sub", takes_dates=True)
def _part(t: Context, string: Value, start: Value | None = None, end: Value | None = None) -> Value:
    """A negative place counts from the end."""
    if start and start.kind.is_grid:  # as str_locate() gives
        places = t.once(start, "places")
        start, end = (t.r("[", places, None, literal(k)) for k in (1, 2))
    given = start or literal(1), end or literal(10**6)
    string = as_texts(t, string)
    string = t.once(string) if any(place.kind.least < 0 for place in given) else string

    def forwards(place: Value) -> Value:
        if place.kind.least >= 0:
            return place
        place = t.once(place, "places")
        back = t.r("+", _length(t, string), t.r("+", place, literal(1)))
        if place.kind.most < 0:
            return back
        return t.r(
            "+",
            place,
            t.r("*", t.r("<", place, literal(0)), t.r("+", _length(t, string), literal(1))),
        )

    return t.r(
        "substring" if string.kind.shape == "scalar" else "substr", string, *map(forwards, given)
    )


@translates("str_sub<-")
def _set_part(t: Context, string: Value, start: Value, end: Value, *, value: Value) -> Value:
    first, last, x = int(constant(t, start, 1)), int(constant(t, end, 1)), t.once(string, "texts")
    after = [_part(t, x, literal(last + 1))] if last != -1 else []
    return _join(t, _part(t, x, literal(1), literal(first - 1)), value, *after)
