"""Sorting, matching and sets."""

import math

from ...._rlang.syntax import Call, Node
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable, matrix, scalar, vector
from ...model.python import call, code, lift, plus
from ...model.table import Lazy, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    bare,
    count,
    definitely,
    flat,
    is_number,
    listed,
    literal,
    numeric,
    spelled_out,
)
from ..passing import may_be_reported
from .masks import among
from .subsets import terms_of


@translates("rev", takes_dates=True)
def _rev(t: Context, x: Value) -> Value:
    if x.kind.shape == "scalar":
        return x
    if x.kind.shape in ("frame", "record"):
        template = "_0.iloc[:, ::-1]" if x.kind.shape == "frame" else "dict(reversed(_0.items()))"
        return Value(code(template, x), x.kind.but(fields=x.kind.fields[::-1]), shared=True)
    x = x if x.kind.shape == "list" else flat(x)
    known = x.kind.constant
    kind = x.kind.but(
        constant=known[::-1] if isinstance(known, tuple) else None,
        names=x.kind.names and x.kind.names[::-1],
    )
    return Value(code("_0.iloc[::-1]" if x.kind.is_pandas else "_0[::-1]", x), kind, shared=True)


def _as_sorted_by(t: Context, method: Value | None, key: Value) -> Value:
    """All of R's methods give one order, but that the radix sort takes text by its bytes."""
    if constant(t, method, "auto") != "radix" or key.kind.element not in ("text", "plain", "any"):
        return key
    if key.kind.element != "text":
        raise Untranslatable("the radix sort of values that may or may not be text")
    kind = key.kind.elements("vector", key.kind.size, key.kind.fewest).but(element="factor")
    return Value(call("pd.Categorical", array(key)), kind)


@translates("xtfrm")
def _sort_key(t: Context, x: Value) -> Value:
    if x.kind.element == "text":
        return t.r("rank", x, na_last=literal("keep"), ties_method=literal("min"))
    return t.r("as.numeric", x)


@translates("sort")
def _sort(
    t: Context,
    x: Value,
    decreasing: Value | None = None,
    na_last: Value | None = None,
    *,
    method: Value | None = None,
    index_return: Value | None = None,
) -> Value:
    if constant(t, index_return, False):
        x = t.once(without_missing(t, x))
        places = t.named(_order(t, x, decreasing=decreasing, method=method), "places")
        return t.r("list", x=t.r("[", x, places), ix=places)
    if _as_sorted_by(t, method, x) is not x:
        x = t.once(x, "words")
        drops = na_last or literal(math.nan)
        return t.r("[", x, _order(t, x, na_last=drops, decreasing=decreasing, method=method))
    x = x if x.kind.shape == "named" else array(x)
    if na_last and na_last.kind.element != "none" and x.kind.missing:
        node = call("rstats.sort", x, decreasing=decreasing, na_last=na_last)
        return Value(node, x.kind.elements(x.kind.shape, x.kind.size, x.kind.fewest))
    is_whole = not x.kind.missing
    kind = x.kind.elements(
        x.kind.shape,
        x.kind.size if is_whole else None,
        min(x.kind.fewest, x.kind.fewest if is_whole else 2),
    )
    if x.kind.shape == "vector" and is_number(x.kind) and is_whole and decreasing is None:
        return Value(call("np.sort", x), kind)
    node = call("rstats.sort", x, decreasing=decreasing)
    is_truth = kind.element == "logical" and x.kind.missing
    return Value(code("_0 == 1", node) if is_truth else node, kind.but(missing=False))


def suspected(x: Value) -> Value:
    """Where the author allows for NA, so does the translation."""
    may_be_nan = x.kind.element in ("real", "number")
    return x.but(kind=x.kind.but(missing=True)) if may_be_nan else x


def may_be_all_gaps(kind: Kind) -> bool:
    """A group may hold nothing but NA, and so may a few values; a whole column is taken not to."""
    return kind.missing and (kind.fewest < 2 or kind.is_short)


def without_missing(t: Context, x: Value) -> Value:
    """Drop a vector's missing values."""
    if not x.kind.missing:
        return x
    kind = x.kind.elements("vector", None, 0 if may_be_all_gaps(x.kind) else 2).but(missing=False)
    if x.kind.is_pandas:
        return Value(code("_0.dropna()", x), kind.but(shape=x.kind.shape))
    x = t.once(array(x))
    return Value(code("_0[~pd.isna(_0)]" + (" == 1" if kind.element == "logical" else ""), x), kind)


@translates("order", takes_dates=True)
def _order(
    t: Context,
    *keys: Value,
    na_last: Value | None = None,
    decreasing: Value | None = None,
    method: Value | None = None,
) -> Value:
    keys = tuple(_as_sorted_by(t, method, key) for key in keys)
    if not keys or any(key.kind.element == "other" for key in keys):
        raise Untranslatable("order() of nothing, or of values with a class of their own")
    columns = [array(key) for key in keys]
    first = columns[0].kind
    drops = na_last is not None and na_last.kind.element == "none"
    if len(keys) == 1 and is_number(first) and not (na_last or decreasing):
        node = code("np.argsort(_0, kind='stable')", columns[0])
    else:
        node = call(
            "rstats.order",
            *columns,
            na_last=lift(None) if drops else na_last,
            decreasing=decreasing and listed(decreasing),
        )
    size, fewest = (None, 0) if drops else (first.size, first.fewest)
    return Value(
        plus(node, 1), vector("integer", size, fewest=fewest, least=1, most=first.size or math.inf)
    )


def _variable_in(term: Node) -> Node:
    """In a formula a minus sign does not negate."""
    is_signed = isinstance(term, Call) and term.name == "-" and len(term.operands) == 1
    return term.operands[0] if isinstance(term, Call) and is_signed else term


@translates("sort_by", takes_dates=True)
def _sort_by(t: Context, x: Value, y: Lazy, *, decreasing: Value | None = None) -> Value:
    x, keys = t.once(x, "unsorted"), [y]
    if isinstance(y, Call) and y.name == "list":
        keys = list(y.operands)
    elif isinstance(y, Call) and y.name == "~":
        side = y.operands[-1]
        is_listed = isinstance(side, Call) and side.name == "list"
        terms = (
            side.operands
            if isinstance(side, Call) and is_listed
            else map(_variable_in, terms_of(side))
        )
        keys = [among(t, x, term) for term in terms]
    order = t.r("order", *keys, decreasing=decreasing)
    return (
        t.r("[", x, order, None, drop=literal(False))
        if x.kind.shape == "frame"
        else t.r("[", x, order)
    )


@translates("is.unsorted", takes_dates=True)
def _is_unsorted(
    t: Context, x: Value, na_rm: Value | None = None, strictly: Value | None = None
) -> Value:
    x = t.once(without_missing(t, array(x)) if constant(t, na_rm, False) else array(x))
    kind = x.kind.elements("vector").but(length_key="pairs")
    earlier, later = (Value(code(part, x), kind) for part in ("_0[:-1]", "_0[1:]"))
    falls = t.r(">=" if constant(t, strictly, False) else ">", earlier, later)
    # Any NA gives NA, whatever the rest.
    return t.r(">", t.r("sum", falls), literal(0))


@translates("rank", takes_dates=True)
def _rank(
    t: Context, x: Value, na_last: Value | None = None, ties_method: Value | None = None
) -> Value:
    rule = spelled_out(ties_method, ("average", "first", "last", "random", "max", "min"))
    x = x if x.kind.shape == "named" and may_be_reported(t) else array(x)
    drops = na_last is not None and na_last.kind.element == "none"
    node = call("rstats.rank", x, na_last=lift(None) if drops else na_last, ties_method=rule)
    draws = rule is not None and rule.kind.constant in (None, "random")
    keeps_gaps = x.kind.missing and na_last is not None and na_last.kind.element == "text"
    size, fewest = (None, 0) if drops else (x.kind.size, x.kind.fewest)
    kind = Kind(x.kind.shape, "number", keeps_gaps, size, fewest, least=1)
    return Value(t.drawing(node) if draws else node, kind)


@translates("unique")
def _unique(t: Context, x: Value) -> Value:
    if x.kind.shape == "frame":
        return Value(
            code("_0.drop_duplicates()", x), x.kind.but(size=None, fewest=min(x.kind.fewest, 1))
        )
    if x.kind.is_grid:
        x = t.once(x, "rows")
        kind = x.kind.but(size=None, fewest=min(x.kind.fewest, 1))
        return Value(code("_0[~rstats.duplicated(_0)]", x), kind)
    if x.kind.shape == "list" and x.kind.item and x.kind.item.is_flat:
        node = code("list({tuple(np.ravel(item)): item for item in _0}.values())", x)
        return Value(node, x.kind.but(size=None, fewest=min(x.kind.fewest, 1)))
    x = array(x)
    return Value(call("pd.unique", x), x.kind.elements("vector", None, min(x.kind.fewest, 1)))


@translates("duplicated", takes_dates=True)
def _duplicated(
    t: Context, x: Value, incomparables: Value | None = None, fromLast: Value | None = None
) -> Value:
    if incomparables and incomparables.kind.constant is not False:
        x = t.once(array(x))
        counts = t.r("!", t.r("%in%", x, incomparables))
        return t.r("&", _duplicated(t, x, fromLast=fromLast), counts)
    if x.kind.shape != "frame":
        x = bare(x) if x.kind.is_grid else array(x)
    node = call("rstats.duplicated", x, fromLast=fromLast)
    return Value(node, vector("logical", x.kind.size, fewest=x.kind.fewest))


@translates("setdiff")
def _setdiff(t: Context, x: Value, y: Value) -> Value:
    if x.kind.shape == "frame":
        return t.r("set operation on rows", x, y, literal("anti_join"))
    x = t.once(array(x))
    return _unique(t, t.r("[", x, t.r("!", t.r("%in%", x, y))))


@translates("intersect")
def _intersect(t: Context, x: Value, y: Value) -> Value:
    if x.kind.shape == "frame":
        return t.r("set operation on rows", x, y, literal("semi_join"))
    x = t.once(array(x))
    return _unique(t, t.r("[", x, t.r("%in%", x, y)))


@translates("union")
def _union(t: Context, x: Value, y: Value) -> Value:
    if x.kind.shape == "frame":
        return t.r("set operation on rows", x, y, literal("bind_rows"))
    return _unique(t, t.r("c", x, y))


@translates("append")
def _append(t: Context, x: Value, values: Value, after: Value | None = None) -> Value:
    if after is None:
        return t.r("c", x, values)
    if x.kind.shape not in ("list", "named"):
        x = array(x)
    x, after = t.once(x), t.once(count(after), "place")
    kind = x.kind.but(size=None, fewest=0, constant=None, names=None)
    owner = code("_0.iloc", x) if x.kind.is_pandas else x.code
    first, last = (Value(code(part, owner, after), kind) for part in ("_0[:_1]", "_0[_1:]"))
    return t.r("c", first, values, last)


@translates("match")
def _match(t: Context, x: Value, table: Value, nomatch: Value | None = None) -> Value:
    x, absent = array(x), nomatch.kind if nomatch else scalar(missing=True, least=1)
    kind = vector(
        "number",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=absent.missing,
        least=min(absent.least, 1),
    )
    return Value(call("rstats.match", x, array(table), *([nomatch] if nomatch else [])), kind)


@translates("which")
def _which(t: Context, x: Value, arr_ind: Value | None = None) -> Value:
    if x.kind.is_grid and constant(t, arr_ind, False):
        has_names = t.keeps_names and x.kind.shape == "table" and not x.kind.has(Trait.BARE_ROWS)
        x = t.once(x, "chosen") if has_names else x
        node = code("np.argwhere(_0.T)[:, ::-1] + 1", bare(definitely(x)))
        places = Value(node, matrix(None, 2, "integer", least=1, fewest=0, names=("row", "col")))
        if not has_names:
            return places
        template = "pd.DataFrame(_0, _1.index[_0[:, 0] - 1], ['row', 'col'])"
        return Value(
            code(template, t.once(places, "places"), x), places.kind.but(shape="table", names=None)
        )
    chosen = flat(definitely(x)) if x.kind.is_grid else definitely(flat(x))
    kind = vector("integer", least=1, most=chosen.kind.size or math.inf)
    return Value(plus(call("np.flatnonzero", chosen), 1), kind)


def _place(name: str, function: str) -> None:
    @translates(name)
    def build(t: Context, x: Value) -> Value:
        x = array(numeric(x))
        may_be_empty = x.kind.is_short and not x.kind.fewest
        if may_be_empty or (x.kind.missing and x.kind.fewest < 2):  # R may then give no place
            order = call(
                "rstats.order", x, na_last=lift(None), decreasing=name == "which.max" or None
            )
            return Value(plus(code("_0[:1]", order), 1), vector("integer", least=1))
        x = suspected(x)
        return Value(
            plus(call(f"np.{'nan' * x.kind.missing}{function}", x), 1), scalar("integer", least=1)
        )


_place("which.max", "argmax")
_place("which.min", "argmin")
