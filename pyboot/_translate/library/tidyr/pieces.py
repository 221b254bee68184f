"""Cutting a column of text into several, and joining several."""

import itertools
from collections.abc import Sequence

from ...._rlang.regexes import Dialect
from ...._rlang.syntax import Argument, Call, Constant, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import call, code, method
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Trait
from ...model.values import Value, array, column_names, frame, is_number, literal
from ..base.choosing import chosen, with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned
from ..base.patterns import checked, pieces_for
from ..reshaping import type_converted
from ..stringr.patterns import piece_of
from .pivots import texts_or_gaps


def _one_column(t: Context, data: Value, node: Lazy) -> tuple[Value, str]:
    data = t.once(frame(data), "frame")
    names = chosen(t, data.kind, [node])
    if len(names) != 1 or names[0] in data.kind.groups:
        raise Untranslatable("several columns are cut up, or one that groups the rows")
    return data, names[0]


def _put(
    t: Context,
    data: Value,
    columns: dict[str, Value],
    name: str,
    keeps: bool,
    is_after: bool = False,
) -> Value:
    """Insert columns next to one, which may then be dropped."""
    dropped = [] if keeps or name in columns else [name]
    if (names := column_names(data.kind)) is None:
        if name in columns:
            raise Untranslatable("columns are put among others that are not known")
        side = {"_after" if is_after else "_before": Name(name)}
        made = t.r("dplyr::relocate", assigned(data, columns), *map(Name, columns), **side)
        return _without(t, made, dropped)
    place = names.index(name) + is_after
    first, last = (
        [n for n in part if n not in (*dropped, *columns)]
        for part in (names[:place], names[place:])
    )
    return with_columns(assigned(data, columns), [*first, *columns, *last])


def _without(t: Context, data: Value, names: Sequence[str]) -> Value:
    return t.r("dplyr::select", data, *(r_call("-", Name(n)) for n in names)) if names else data


def _as_tibble(data: Value) -> Value:
    return data.but(kind=data.kind.but(traits=Trait.TIBBLE))


def _cut(
    t: Context, column: Value, sep: Value, most: int | None, dialect: Dialect = "perl"
) -> Value:
    if sep.kind.known == "":
        raise Untranslatable("an empty pattern")
    words = t.r("as.character", column)
    node = call("rstats.str_split", words, checked(sep, dialect), n=most, dialect=dialect)
    return Value(node, pieces_for(words))


def _apart(t: Context, pieces: Value, how_many: int, ends_align: bool) -> list[Value]:
    """Make a vector of each text's first piece, of its second, and so on."""
    if ends_align:
        template = "[[np.nan] * (_1 - np.size(own)) + list(np.ravel(own)) for own in _0]"
        pieces = pieces.but(code=code(template, pieces, how_many))
    pieces = t.named(pieces, "pieces")
    return [piece_of(pieces, k) for k in range(how_many)]


@translates("separate")
def _separate(
    t: Context,
    data: Value,
    col: Lazy,
    into: Lazy,
    sep: Value | None = None,
    remove: Value | None = None,
    convert: Value | None = None,
    extra: Value | None = None,
    fill: Value | None = None,
) -> Value:
    (data, name), titles = _one_column(t, data, col), texts_or_gaps(t, into)
    column, sep = column_of(data, name), sep or literal("[^[:alnum:]]+")
    if "warning" in t.session.catches and not (extra and fill):
        raise Untranslatable("a handler waits for a text with too few or too many pieces")
    if is_number(sep.kind):
        known = constant(t, sep)
        cuts = [0, *(known if isinstance(known, tuple) else [known]), 10**6]
        parts = [
            t.r("stringr::str_sub", column, literal(i + (i >= 0)), literal(j - (j < 0)))
            for i, j in itertools.pairwise(cuts)
        ]
    else:
        most = len(titles) if constant(t, extra, "drop") == "merge" else None
        parts = _apart(t, _cut(t, column, sep, most), len(titles), constant(t, fill) == "left")
    columns = _titled(t, titles, parts, convert)
    return _put(t, data, columns, name, not constant(t, remove, True), is_after=True)


def _titled(
    t: Context, titles: Sequence[str], parts: Sequence[Value], convert: Value | None = None
) -> dict[str, Value]:
    columns = {title: part for title, part in zip(titles, parts, strict=False) if title}
    if len(columns) < sum(map(bool, titles[: len(parts)])):
        raise Untranslatable("a data frame would have two columns of one name")
    if not constant(t, convert, False):
        return columns
    return {title: type_converted(t, title, part) for title, part in columns.items()}


def _groups_in(t: Context, column: Value, pattern: Value, how_many: int) -> list[Value]:
    words, pattern = (
        t.once(t.r("as.character", column), "words"),
        checked(t.once(pattern, "pattern"), "perl"),
    )
    kind = vector("text", column.kind.size, fewest=column.kind.fewest, missing=True)
    nodes = (
        call("rstats.str_extract", words, pattern, k + 1, dialect="perl") for k in range(how_many)
    )
    return [Value(node, kind) for node in nodes]


@translates("extract")
def _extract(
    t: Context,
    data: Value,
    col: Lazy,
    into: Lazy,
    regex: Value | None = None,
    remove: Value | None = None,
    convert: Value | None = None,
) -> Value:
    (data, name), titles = _one_column(t, data, col), texts_or_gaps(t, into)
    parts = _groups_in(t, column_of(data, name), regex or literal("([[:alnum:]]+)"), len(titles))
    columns = _titled(t, titles, parts, convert)
    return _put(t, data, columns, name, not constant(t, remove, True), is_after=True)


@translates("separate_wider_regex")
def _separate_by_patterns(
    t: Context, data: Value, cols: Lazy, patterns: Lazy, *, cols_remove: Value | None = None
) -> Value:
    """R stops unless each text matches."""
    data, name = _one_column(t, data, cols)
    if not (isinstance(patterns, Call) and patterns.name == "c"):
        raise Untranslatable("separate_wider_regex() with patterns that are not written in place")
    parts = [(k, constant(t, t.value(node), "")) for k, node in patterns.arguments if node]
    whole = "".join(f"({part})" if label else f"(?:{part})" for label, part in parts)
    titles = [label for label, _ in parts if label]
    found = _groups_in(t, column_of(data, name), literal(f"^{whole}$"), len(titles))
    keeps = not constant(t, cols_remove, True)
    return _as_tibble(_put(t, data, _titled(t, titles, found), name, keeps))


@translates("separate_wider_position")
def _separate_by_widths(
    t: Context, data: Value, cols: Lazy, widths: Lazy, *, cols_remove: Value | None = None
) -> Value:
    if not (isinstance(widths, Call) and widths.name == "c"):
        raise Untranslatable("separate_wider_position() with widths that are not written in place")
    sizes = [(label, int(constant(t, t.value(n), 0))) for label, n in widths.arguments if n]
    patterns = (Argument(label, Constant(f".{{{n}}}", "character")) for label, n in sizes)
    written = Call(Name("c"), tuple(patterns))
    return _separate_by_patterns(t, data, cols, written, cols_remove=cols_remove)


@translates("separate_wider_delim")
def _separate_wider(
    t: Context,
    data: Value,
    cols: Lazy,
    delim: Value,
    *,
    names: Lazy,
    too_few: Value | None = None,
    too_many: Value | None = None,
    cols_remove: Value | None = None,
) -> Value:
    """By default R stops unless each text has a piece for each name."""
    (data, name), titles = _one_column(t, data, cols), texts_or_gaps(t, names)
    rules = constant(t, too_few, "error"), constant(t, too_many, "error")
    if "debug" in rules:
        raise Untranslatable("separate_wider_delim() that reports on pieces")
    if "error" in rules and "error" in t.session.catches:
        raise Untranslatable("a handler waits for a text with too few or too many pieces")
    most = len(titles) if "merge" in rules else None
    pieces = _cut(t, column_of(data, name), delim, most, "fixed")
    columns = _titled(t, titles, _apart(t, pieces, len(titles), "align_end" in rules))
    return _as_tibble(_put(t, data, columns, name, not constant(t, cols_remove, True)))


@translates("separate_rows")
def _separate_rows(
    t: Context,
    data: Value,
    *columns: Unevaluated,
    sep: Value | None = None,
    convert: Value | None = None,
) -> Value:
    nodes = [node for _, node in columns]
    made = _as_tibble(_longer(t, data, nodes, sep or literal("[^[:alnum:].]+"), "perl"))
    if not constant(t, convert, False):
        return made
    made, names = t.once(made, "frame"), chosen(t, data.kind, nodes)
    return assigned(made, {name: type_converted(t, name, column_of(made, name)) for name in names})


@translates("separate_longer_delim")
def _separate_longer(t: Context, data: Value, cols: Lazy, delim: Value) -> Value:
    return _longer(t, data, [cols], delim, "fixed")


def _longer(
    t: Context, data: Value, nodes: Sequence[Lazy | None], sep: Value, dialect: Dialect
) -> Value:
    """pandas stops unless the texts of a row have equally many pieces."""
    data, cells = t.once(frame(data), "frame"), {}
    for name in chosen(t, data.kind, nodes):
        column = column_of(data, name)
        node = code("pd.Series(_0, dtype=object).to_numpy()", _cut(t, column, sep, None, dialect))
        cells[name] = Value(node, Kind("column", "text", column.kind.missing))
    if not cells or cells.keys() & {*data.kind.groups}:
        raise Untranslatable("no column is cut up, or one that groups the rows")
    made, names = assigned(data, cells), list(cells) if len(cells) > 1 else next(iter(cells))
    return Value(method(made, "explode", names, ignore_index=True), made.kind.but(size=None))


@translates("unite")
def _unite(
    t: Context,
    data: Value,
    col: Lazy,
    *columns: Unevaluated,
    sep: Value | None = None,
    remove: Value | None = None,
    na_rm: Value | None = None,
) -> Value:
    data, sep = t.once(frame(data), "frame"), sep or literal("_")
    names = chosen(t, data.kind, [node for _, node in columns] or [r_call("everything")])
    dropped = names * constant(t, remove, True)
    if {*dropped} & {*data.kind.groups}:
        raise Untranslatable("a column that groups the rows is joined to others")
    parts = [column_of(data, name) for name in names]
    if constant(t, na_rm, False):
        texts = call("zip", *(t.r("as.character", part) for part in parts), strict=True)
        node = code(
            "np.array([_1.join([w for w in row if pd.notna(w)]) for row in _0], object)", texts, sep
        )
        joined = Value(node, vector("text", data.kind.size, fewest=data.kind.fewest))
    else:
        joined = array(t.r("paste", *parts, sep=sep))
    if not all(map(data.kind.field, names)):
        raise Untranslatable("columns are put among others that are not known")
    first = next(name for name, _ in data.kind.fields if name in names)
    made = _put(t, data, {word(col): joined}, first, keeps=True)
    return _without(t, made, [name for name in dropped if name != word(col)])
