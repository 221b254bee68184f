"""Finding and replacing patterns."""

import functools
import math
import re

from .... import rstats
from ...._rlang.regexes import Dialect
from ...._rlang.syntax import Call, Constant
from ...model.context import Context, constant, kind_of
from ...model.kinds import Kind, Untranslatable, matrix, scalar, vector
from ...model.python import Code, call, code, comprehension, lift, method, plus
from ...model.statements import assignment, for_loop
from ...model.survey import function_name
from ...model.table import Lazy, match, translates
from ...model.values import Value, array, count, definitely, literal, single, stand_in
from ..base.matches import groups_of
from ..base.patterns import checked, pieces_for
from ..base.strings import as_passed, as_texts, foreseen, texts_for

# A word goes on past an apostrophe between letters, and a point or a comma between digits.
_WORD = r"\w+(?:(?:(?<=\p{L})['\u2019](?=\p{L})|(?<=\d)[.,;'](?=\d))\w+)*"

_FLAGS = {"multiline": "(?m)", "dotall": "(?s)"}


def _is_by_words(t: Context, node: Lazy) -> bool:
    if not isinstance(node, Call) or function_name(node) != "boundary":
        return False
    return [kind_of(t, operand).constant for operand in node.operands] == ["word"]


def _pattern(
    t: Context, node: Lazy, replacement: Value | None = None
) -> tuple[Value, dict[str, str | bool]]:
    """Read a pattern, which may stand in ``fixed()`` or ``regex()``, and the options for it."""
    options: dict[str, str | bool] = {}
    dialect: Dialect = "icu"
    if isinstance(node, Call) and (name := function_name(node)) in ("fixed", "regex"):
        given, _ = match(name, ["pattern", "ignore_case", *_FLAGS], node.arguments)
        if (flag := given.get("ignore_case")) and constant(t, t.value(flag), False):
            options["ignore_case"] = True
        if name == "fixed":
            options["dialect"] = dialect = "fixed"
        node = given.get("pattern") or literal("")
        for option, prefix in _FLAGS.items():
            if (flag := given.get(option)) and constant(t, t.value(flag), False):
                node = t.r("paste0", literal(prefix), node)
    pattern = t.value(node)
    if pattern.kind.known == "":
        raise Untranslatable("an empty pattern")
    if pattern.kind.element == "factor":
        pattern = t.r("as.character", pattern)
    if pattern.kind.element == "text" and pattern.kind.length != 1:
        return array(pattern), options
    return checked(pattern, dialect, replacement), options


def _searching(
    t: Context, name: str, string: Value, pattern: Lazy, *more: Value, dtype: str | None = None
) -> tuple[Code, Value]:
    """Call one of rstats' functions, which gives a list unless it has a ``dtype``.

    Also return the texts, as many as the results. If those are the pairs of several patterns with
    some texts, only their kind is of use.
    """
    source, options = _pattern(t, pattern, more[0] if "replace" in name else None)
    given = [as_passed(t, string), source, *more]
    if all(value.kind.shape == "scalar" for value in given[1:]):
        return call(f"rstats.{name}", *given, **options), given[0]
    given[0] = array(as_texts(t, string))
    several = {k: array(value) for k, value in enumerate(given) if value.kind.shape != "scalar"}
    with t.bound("word") as word, t.bound("pattern") as each, t.bound("new") as new:
        names = {k: (word, each, new)[k] for k in several}
    one = [[word], *(names.get(k, value) for k, value in enumerate(given) if k)]
    found = code("_0[0]", call(f"rstats.{name}", *one, **options))
    pairs = call("np.broadcast", *several.values())
    node: Code = comprehension(found, lift(tuple(names.values())), pairs)
    size = next((v.kind.size for v in several.values() if v.kind.size != 1), 1)
    fewest = size or min(value.kind.fewest for value in several.values())
    kind = vector("text", size, fewest=fewest, missing=given[0].kind.missing)
    return call("np.array", node, dtype=code(dtype)) if dtype else node, stand_in(kind)


@translates("str_detect")
def _detect(t: Context, string: Value, pattern: Lazy, negate: Value | None = None) -> Value:
    dtype = "float" if string.kind.missing else "bool"
    node, x = _searching(t, "str_detect", string, pattern, dtype=dtype)
    found = Value(node, texts_for(x, x.kind.missing, "logical"))
    return t.r("!", found) if constant(t, negate, False) else found


@translates("str_starts", "str_ends")
def _at_an_end(t: Context, string: Value, pattern: Lazy, negate: Value | None = None) -> Value:
    source, options = _pattern(t, pattern)
    starts = t.invocation.entry.name == "str_starts"
    if "ignore_case" in options:
        raise Untranslatable("the end of a text is tested in either case")
    if options:
        found = t.r("startsWith" if starts else "endsWith", string, source)
        return t.r("!", found) if constant(t, negate, False) else found
    anchored = t.r(
        "paste0", literal("^(" if starts else "("), source, literal(")" if starts else ")$")
    )
    return _detect(t, string, anchored, negate)


@translates("str_which")
def _which(t: Context, string: Value, pattern: Lazy, negate: Value | None = None) -> Value:
    return t.r("which", _detect(t, string, pattern, negate))


@translates("str_subset")
def _subset(t: Context, string: Value, pattern: Lazy, negate: Value | None = None) -> Value:
    x = t.once(array(as_texts(t, string)))
    found = t.r("[", x, definitely(_detect(t, x, pattern, negate)))
    return found.but(kind=found.kind.but(missing=False))


def _replaced(t: Context, name: str, string: Value, pattern: Lazy, replacement: Value) -> Value:
    if replacement.kind.shape == "function":
        function, outcome, _ = t.callback(replacement, [stand_in(scalar("text"))], hint="changed")
        if outcome.draws or outcome.result.element != "text":
            raise Untranslatable("a replacement by a function that draws, or gives no text")
        node, x = _searching(t, name, string, pattern, Value(function, scalar()), dtype="object")
        return Value(node, texts_for(x, x.kind.missing))
    new = single(replacement) if replacement.kind.length == 1 else as_texts(t, replacement)
    node, x = _searching(t, name, string, pattern, new, dtype="object")
    made = Value(node, texts_for(x, x.kind.missing or new.kind.missing))
    if x.kind.known is None:
        return made
    with t.attempt() as trial:
        trial.undo()
        source, options = _pattern(t, pattern)
    return foreseen(made, functools.partial(getattr(rstats, name), **options), x, source, new)


@translates("str_replace", "str_replace_all")
def _replace(t: Context, string: Value, pattern: Lazy, replacement: Value | None = None) -> Value:
    """With no replacement, the names of a vector are the patterns, which are applied in turn."""
    name = t.invocation.entry.name
    if replacement:
        return _replaced(t, name, string, pattern, replacement)
    if not (isinstance(pattern, Call) and pattern.name == "c"):
        pairs = t.value(pattern)
        if pairs.kind.shape != "named":
            raise Untranslatable(f"{name}() with no replacement, and patterns that have no names")
        words = t.named(array(as_texts(t, string)), "texts")
        with t.bound("pattern") as old, t.bound("replacement") as new:
            step = assignment(words.code, call(f"rstats.{name}", words, old, new))
            t.emit(for_loop(lift((old, new)), method(pairs, "items"), [step]))
        return words
    for label, node in pattern.arguments:
        string = _replaced(t, name, string, literal(label or ""), t.value(node or literal("")))
    return string


@translates("str_remove", "str_remove_all")
def _remove(t: Context, string: Value, pattern: Lazy) -> Value:
    name = t.invocation.entry.name.replace("remove", "replace")
    return _replaced(t, name, string, pattern, literal(""))


@translates("str_extract")
def _extract(t: Context, string: Value, pattern: Lazy, group: Value | None = None) -> Value:
    more = [count(group)] if group else []
    node, x = _searching(t, "str_extract", string, pattern, *more, dtype="object")
    return Value(node, texts_for(x, missing=True))


@translates("str_extract_all")
def _extract_all(t: Context, string: Value, pattern: Lazy, simplify: Value | None = None) -> Value:
    pattern = literal(_WORD) if _is_by_words(t, pattern) else pattern
    node, x = _searching(t, "str_extract_all", string, pattern)
    return _as_matrix(node, x) if constant(t, simplify, False) else Value(node, pieces_for(x))


@translates("str_match")
def _groups(t: Context, string: Value, pattern: Lazy) -> Value:
    x, (source, options) = as_passed(t, string), _pattern(t, pattern)
    if "(?<" in re.sub(r"\(\?<[=!]", "", str(source.kind.known)):
        raise Untranslatable("str_match() with groups that have names")
    return groups_of(call("rstats.str_match", x, single(source), **options), x, source, "icu")


@translates("str_match_all")
def _groups_of_all(t: Context, string: Value, pattern: Lazy) -> Value:
    """Each match is searched again, so the pattern must not look at what is round it."""
    source, options = _pattern(t, pattern)
    if re.search(r"\(\?[<=!]|\\B", constant(t, source, "")):
        raise Untranslatable("str_match_all() with a pattern that looks round, or has names")
    found = _extract_all(t, string, pattern)
    with t.bound("matches") as matches:
        node = call("rstats.str_match", matches, source, **options)
        each = groups_of(node, stand_in(vector("text")), source, "icu")
    return Value(comprehension(each, matches, found), found.kind.but(item=each.kind))


@translates("str_locate_all", "str_locate")
def _places(t: Context, string: Value, pattern: Lazy) -> Value:
    (node, x), names = _searching(t, "str_locate_all", string, pattern), ("start", "end")
    if t.invocation.entry.name == "str_locate_all":
        each = matrix(None, 2, "integer", fewest=0, names=names, least=1)
        return Value(node, pieces_for(x).but(item=each))
    node = code("np.array([at[0] if len(at) else [np.nan] * 2 for at in _0], float)", node)
    return Value(node, matrix(x.kind.size, 2, fewest=x.kind.fewest, missing=True, names=names))


@translates("str_count")
def _count(t: Context, string: Value, pattern: Lazy | None = None) -> Value:
    if pattern is None:
        return t.r("str_length", string)
    x = t.once(string) if string.kind.missing else string
    found = _extract_all(t, x, pattern)
    node = code("np.array([len(found) for found in _0], int)", found)
    counts = Value(node, vector("integer", found.kind.size, fewest=found.kind.fewest, least=0))
    if not x.kind.missing:
        return counts
    return t.r("+", counts, t.r("ifelse", t.r("is.na", x), literal(math.nan), literal(0)))


@translates("str_split")
def _split(
    t: Context, string: Value, pattern: Lazy, n: Value | None = None, simplify: Value | None = None
) -> Value:
    n = None if n is None or n.kind.least == math.inf else n
    if _is_by_words(t, pattern) and n is None:
        return _extract_all(t, string, pattern, simplify)
    if isinstance(pattern, Constant) and pattern.value == "" and n is None:
        node = t.r("strsplit", x := as_texts(t, string), literal("")).code
    else:
        node, x = _searching(t, "str_split", string, pattern, *([count(n)] if n else []))
    if not constant(t, simplify, False):
        return Value(node, pieces_for(x, fewest=1))
    return _as_matrix(node, x, n)


def _as_matrix(node: Code, x: Value, n: Value | None = None) -> Value:
    """Make a row of the pieces of each text."""
    cells = code("pd.DataFrame(map(list, _0))", node)
    cells = code("_0.reindex(columns=range(_1))", cells, count(n)) if n else cells
    kind: Kind = matrix(x.kind.size, n.kind.whole if n else None, "text", fewest=x.kind.fewest)
    if not x.kind.missing:
        return Value(code("_0.to_numpy(object, na_value='')", cells), kind)
    if n is None:
        raise Untranslatable("text that may be missing is split into a matrix")
    rows = code("[[*pieces, *[''] * _1][:_1] for pieces in _0]", node, count(n))
    return Value(code("np.array(_0, dtype=object)", rows), kind.but(missing=True))


@translates("str_split_fixed")
def _split_fixed(t: Context, string: Value, pattern: Lazy, n: Value) -> Value:
    return _split(t, string, pattern, n, literal(True))


@translates("str_split_1")
def _split_one(t: Context, string: Value, pattern: Lazy) -> Value:
    return Value(code("_0[0]", _split(t, single(string), pattern)), vector("text", fewest=1))


@translates("str_split_i")
def _piece(t: Context, string: Value, pattern: Lazy, i: Value) -> Value:
    if i.kind.least < 1 and i.kind.most > -1:
        raise Untranslatable("the number of a piece may be of either sign")
    return piece_of(_split(t, string, pattern), plus(count(i), -(i.kind.least > 0)))


def piece_of(pieces: Value, place: Code | int) -> Value:
    """Take one piece of each text, counting from 0, or NA."""
    node = code("pd.Series(_0, dtype=object).str[_1].to_numpy(object)", pieces, place)
    return Value(node, vector("text", pieces.kind.size, fewest=pieces.kind.fewest, missing=True))


@translates("word")
def _word(
    t: Context,
    string: Value,
    start: Value | None = None,
    end: Value | None = None,
    sep: Lazy | None = None,
) -> Value:
    if end is None:
        return _piece(t, string, sep or literal(" "), start or literal(1))
    first, last = int(constant(t, start, 1)), int(constant(t, end, 1))
    if sep is not None or first < 1 or not (last == -1 or last >= first):
        raise Untranslatable("word() of several words, from the end or with a separator")
    wanted = "(.*)" if last == -1 else f"([^ ]*(?: [^ ]*){{{last - first}}})"
    return _extract(t, string, literal(f"^(?:[^ ]* ){{{first - 1}}}{wanted}"), literal(1))
