"""Where patterns match, and what they match.

The places that a search finds carry it in their kind, so that ``regmatches`` can do it again.
"""

from typing import NamedTuple

from ...._rlang.regexes import Dialect, converted
from ...._rlang.syntax import Call, Name
from ...model.context import Context, kind_of
from ...model.kinds import ANY_FEW, Kind, Untranslatable, matrix, vector
from ...model.python import Code, call, code, text
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, match, translates
from ...model.values import Value, array, literal, settled, stand_in
from .patterns import checked, dialect_of, flags_of, pieces_for
from .strings import as_texts

_SEARCHES = ("regexpr", "gregexpr", "regexec")


class _Search(NamedTuple):
    name: str
    pattern: Value
    texts: Value
    dialect: Dialect
    ignores_case: bool

    def by(self, function: str, *more: object, **options: object) -> Code:
        """Call one of rstats' functions for it."""
        options |= {"dialect": self.dialect, "ignore_case": self.ignores_case or None}
        return call(f"rstats.{function}", self.texts, self.pattern, *more, **options)

    def with_gaps(self, numbers: Code) -> Code:
        """Give NA for each text that is missing."""
        return code("np.where(pd.isna(_0), np.nan, _1)", self.texts, numbers)


def _search(t: Context, name: str, pattern: Value, text: Value, **options: Value | None) -> _Search:
    flags = flags_of(t, **options)
    dialect, words = dialect_of(flags), array(as_texts(t, text))
    ignores_case = "ignore_case" in flags and dialect != "fixed"
    return _Search(name, checked(pattern, dialect), words, dialect, ignores_case)


@translates(*_SEARCHES)
def _places(
    t: Context,
    pattern: Value,
    text: Value,
    ignore_case: Value | None = None,
    perl: Value | None = None,
    fixed: Value | None = None,
) -> Value:
    """-1 stands for no match."""
    name = t.invocation.entry.name
    search = _search(t, name, pattern, text, ignore_case=ignore_case, perl=perl, fixed=fixed)
    x = search.texts.kind
    search = search._replace(texts=t.once(search.texts, "texts")) if x.missing else search
    if name == "regexpr":
        template = "np.array([at[0, 0] if len(at) else -1 for at in _0], int)"
        kind = vector("integer", x.size, fewest=x.fewest, least=-1)
    else:
        template = "[at[:, 0] if len(at) else np.array([-1]) for at in _0]"
        item = vector("integer", fewest=1, least=-1, length_key=ANY_FEW)
        kind = Kind("list", size=x.size, fewest=x.fewest, item=item)
    node = code(template, search.by("str_locate_all", groups=name != "gregexpr" or None))
    if x.missing and kind.item:
        template = (
            "[np.array([np.nan]) if pd.isna(word) else at for word, at in zip(_0, _1, strict=True)]"
        )
        node = code(template, search.texts, node)
        kind = kind.but(item=kind.item.but(element="number", missing=True))
    elif x.missing:
        node, kind = search.with_gaps(node), kind.but(element="number", missing=True)
    made = settled(Value(node, kind))
    how = pattern.kind.constant, pattern.source, text.source
    if not (isinstance(how[0], str) or how[1]) or not how[2]:
        return made
    order = (*(str(part or "") for part in how), search.dialect, "i" * search.ignores_case)
    return made.but(kind=made.kind.but(maker=name, order=order))


def _search_behind(t: Context, x: Value, m: Lazy) -> _Search:
    if isinstance(m, Call) and (name := function_name(m)) in _SEARCHES:
        nodes, _ = match(name, ["pattern", "text", "ignore.case", "perl", "fixed"], m.arguments)
        values = {key.replace(".", "_"): t.value(node) for key, node in nodes.items() if node}
        if {"pattern", "text"} <= values.keys() and text(values["text"]) == text(x):
            return _search(t, name, values.pop("pattern"), values.pop("text"), **values)
    elif (kind := kind_of(t, m)).maker in _SEARCHES and kind.order:
        words, variable, searched, dialect, flag = kind.order
        changes = t.scope.survey.assigned
        if searched == x.source and changes[searched] <= 1 and changes[variable] <= 1:
            pattern = literal(words) if words else t.value(Name(variable))
            options = {"perl": dialect == "perl", "fixed": dialect == "fixed", "ignore_case": flag}
            flags = {key: literal(bool(is_set)) for key, is_set in options.items()}
            return _search(t, kind.maker, pattern, x, **flags)
    raise Untranslatable("regmatches() of other texts than those that were searched")


@translates("regmatches")
def _regmatches(t: Context, x: Value, m: Lazy) -> Value:
    search = _search_behind(t, x, m)
    if search.name == "regexpr":
        node = code("pd.Series(_0).dropna().to_numpy(object)", search.by("str_extract"))
        return Value(node, vector("text"))
    kind = pieces_for(stand_in(search.texts.kind.but(missing=False)))
    if search.name == "regexec":
        node = code("[row[pd.notna(row)] for row in _0]", search.by("str_match"))
    elif search.texts.kind.missing:
        node = code("[found[pd.notna(found)] for found in _0]", search.by("str_extract_all"))
    else:
        node = search.by("str_extract_all")
    found = Value(node, kind)
    return t.r("setNames", found, t.r("names", x)) if x.kind.shape == "named" else found


def groups_of(node: Code, x: Value, pattern: Value, dialect: Dialect) -> Value:
    """Describe a call of ``rstats.str_match``."""
    known = pattern.kind.known
    width = converted(known, dialect).pattern.groups + 1 if isinstance(known, str) else None
    return Value(node, matrix(x.kind.size, width, "text", fewest=x.kind.fewest, missing=True))


@translates("utils::strcapture")
def _captured(
    t: Context, pattern: Value, x: Value, proto: Value, perl: Value | None = None
) -> Value:
    search = _search(t, "regexec", pattern, x, perl=perl)
    groups = groups_of(search.by("str_match"), search.texts, pattern, search.dialect)
    groups, columns = t.named(groups, "groups"), []
    for k, (name, kind) in enumerate(proto.kind.fields, 1):
        if kind.element not in ("text", "integer", "real", "number"):
            raise Untranslatable("strcapture() into other columns than text and numbers")
        words = Value(code("_0[:, _1]", groups, k), groups.kind.elements("vector", x.kind.size))
        reading = {"text": "identity", "real": "as.numeric"}.get(kind.element, "as.integer")
        columns.append(Unevaluated(name, t.r(reading, words)))
    return t.r("data.frame", *columns)


@translates("lengths of matches")
def _lengths(t: Context, places: Value) -> Value:
    """Translate the attribute "match.length" of what ``regexpr`` has given a variable."""
    kind = places.kind
    if kind.maker != "regexpr":
        raise Untranslatable("the lengths of matches, other than of regexpr() in a variable")
    search = _search_behind(t, t.value(Name(kind.order[2])), places)
    template = "np.array([at[0, 1] - at[0, 0] + 1 if len(at) else -1 for at in _0], int)"
    node = code(template, search.by("str_locate_all", groups=True))
    node = search.with_gaps(node) if kind.missing else node
    return Value(node, kind.elements("vector", kind.size, kind.fewest))
