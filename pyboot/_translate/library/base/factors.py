"""Factors."""

import math
from collections.abc import Mapping
from typing import TypeVar

from ...._rlang.syntax import Name
from ...._tables.factors import MISSING_LEVEL
from ...model.context import Context, constant
from ...model.kinds import NULL, SPECIAL, Untranslatable, scalar, vector
from ...model.python import Code, call, code, lift, method
from ...model.table import Lazy, given, labelled, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    as_real,
    bare,
    expected,
    is_number,
    length_of,
    listed,
    literal,
    numeric,
)
from .frame_parts import column_of
from .frames import assigned
from .lists import items_apart

Key = TypeVar("Key")


@translates("factor", takes_dates=True)
def _factor(
    t: Context,
    x: Value,
    levels: Value | None = None,
    labels: Value | None = None,
    exclude: Value | None = None,
    ordered: Value | None = None,
) -> Value:
    x = array(t.r("as.character", x) if x.kind.element in SPECIAL else x)
    if levels and is_number(x.kind) and is_number(levels.kind):  # TRUE matches 1
        if x.kind.element == "logical" != levels.kind.element:
            x = array(t.r("as.integer", x))
        elif levels.kind.element == "logical" != x.kind.element:
            levels = t.once(levels, "levels")
            levels, labels = t.r("as.integer", levels), labels or t.r("as.character", levels)
    if x.kind.element == "logical" and x.kind.missing:
        x = x.but(code=code("pd.array(_0).astype('boolean')", as_real(x)))
    options = {
        name: listed(array(value)) for name, value in given(levels=levels, labels=labels).items()
    }
    if exclude is not None:
        options["exclude"] = lift([]) if exclude.kind.shape == "null" else listed(array(exclude))
    missing = x.kind.missing or levels is not None or exclude is not None
    kind = vector("factor", x.kind.size, fewest=x.kind.fewest, missing=missing)
    return Value(call("rstats.factor", listed(x), **options, ordered=ordered), kind)


@translates("as.factor", takes_dates=True)
def _as_factor(t: Context, x: Value) -> Value:
    return x if x.kind.element == "factor" else _factor(t, x)


@translates("ordered")
def _ordered(
    t: Context, x: Value, levels: Value | None = None, labels: Value | None = None
) -> Value:
    return _factor(t, x, levels, labels, ordered=literal(True))


@translates("droplevels")
def _droplevels(t: Context, x: Value) -> Value:
    if x.kind.shape != "frame":
        return _factor(t, x)
    if x.kind.item:
        each = "lambda column: rstats.factor(column) if column.dtype == 'category' else column"
        return Value(code(f"_0.apply({each})", x), x.kind)
    x = t.once(x, "frame")
    names = [name for name, column in x.kind.fields if column.element == "factor"]
    return assigned(x, {name: _factor(t, column_of(x, name)) for name in names})


def a_factor(x: Value) -> Value:
    """Require a factor."""
    if x.kind.element not in ("factor", "any"):
        raise expected("a factor", x)
    return array(x)


@translates("levels")
def _levels(t: Context, x: Value) -> Value:
    if x.kind.is_flat and x.kind.element not in ("factor", "any") and not x.kind.has(Trait.LEVEL):
        return Value(lift(None), NULL)
    if "addNA" in t.files.mentioned:
        template = "np.array([np.nan if name == _1 else name for name in _0.categories], object)"
        return Value(
            code(template, a_factor(x), MISSING_LEVEL), vector("text", fewest=1, missing=True)
        )
    return Value(code("_0.categories.to_numpy()", a_factor(x)), vector("text", fewest=1))


@translates("levels<-")
def _set_levels(t: Context, x: Value, value: Value) -> Value:
    if x.kind.has(Trait.CODED):
        raise Untranslatable("the levels of a factor that has contrasts are renamed")
    if value.kind.shape == "record":
        return _regrouped(t, a_factor(x), value)
    x, names = t.once(a_factor(x), "labels"), array(value)
    kind = x.kind.but(element="factor")
    if names.kind.missing:  # a level that is named NA is lost
        names = t.once(names, "levels")
        template = "rstats.factor(np.append(_1, None)[_0.codes], pd.unique(_1), ordered=_0.ordered)"
        return Value(code(template, x, names), kind.but(missing=True))
    if names.kind.size is not None:
        return Value(call("rstats.factor", x, code("_0.categories", x), listed(names)), kind)
    # Names that are worked out, as by c(levels(x), "new"), may be more than the levels.
    template = "rstats.factor(_0.codes, range(len(_1)), _1, ordered=_0.ordered)"
    return Value(code(template, x, t.once(names, "levels")), kind)


def _regrouped(t: Context, x: Value, groups: Value) -> Value:
    """Give each set of levels its name in a list. The other levels become NA."""
    x, groups = t.once(x, "labels"), t.once(groups, "groups")
    new = code("{str(old): new for new, olds in _0.items() for old in np.ravel(olds)}", groups)
    node = code("rstats.factor([*map(_1.get, _0)], list(_2), ordered=_0.ordered)", x, new, groups)
    return Value(node, x.kind.but(element="factor", missing=True))


@translates("is.ordered")
def _is_ordered(t: Context, x: Value) -> Value:
    if x.kind.element not in ("factor", "any") or not x.kind.is_flat:
        return t.r("is.factor", x)
    return Value(code("getattr(_0, 'ordered', False)", array(x)), scalar("logical"))


@translates("nlevels")
def _nlevels(t: Context, x: Value) -> Value:
    return length_of(_levels(t, x))


@translates("cut")
def _cut(
    t: Context,
    x: Value,
    breaks: Value,
    labels: Value | None = None,
    include_lowest: Value | None = None,
    right: Value | None = None,
    dig_lab: Value | None = None,
    ordered_result: Value | None = None,
) -> Value:
    x = array(numeric(x))
    options = given(
        labels=labels,
        include_lowest=include_lowest,
        right=right,
        dig_lab=dig_lab,
        ordered_result=ordered_result,
    )
    gives_codes = labels is not None and labels.kind.element == "logical"
    kind = vector(
        "number" if gives_codes else "factor",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=x.kind.missing or breaks.kind.shape != "scalar",
        least=1,
    )
    return Value(
        call("rstats.cut", x, listed(bare(breaks)), **{k: listed(v) for k, v in options.items()}),
        kind,
    )


@translates("addNA")
def _with_level_for_gaps(t: Context, x: Value, ifany: Value | None = None) -> Value:
    x = array(_as_factor(t, x))
    if constant(t, ifany, False):
        x = t.once(x, "labels")
        node = code("_0.add_categories(_1).fillna(_1) if _0.isna().any() else _0", x, MISSING_LEVEL)
    else:
        node = code("_0.add_categories(_1).fillna(_1)", x, MISSING_LEVEL)
    return Value(node, x.kind.but(missing=False))


@translates("as.ordered")
def _as_ordered(t: Context, x: Value) -> Value:
    return _ordered(t, x)


def relabelled(
    t: Context, x: Value, names: Mapping[Key, Value], others: Value | None = None
) -> Value:
    """Rename some levels of a factor. Those that get one name merge, and one named NA is lost."""
    x = t.once(a_factor(x), "labels")
    new = {old: value for old, value in names.items() if not value.kind.missing}
    lost = [old for old in names if old not in new]
    if others and others.kind.missing:
        levels = code("[level for level in _0.categories if level in _1]", x, list(new))
    else:
        levels = code(
            "_0.categories.drop(_1, errors='ignore')" if lost else "_0.categories", x, lost
        )
    each = "_1.get(level, _2)" if others else "_1.get(level, level)"
    labels = code(f"[{each} for level in _0]", levels, new, others)
    missing = x.kind.missing or bool(lost) or bool(others and others.kind.missing)
    kind = vector("factor", x.kind.size, fewest=x.kind.fewest, missing=missing)
    return Value(call("rstats.factor", x, levels, labels), kind)


@translates("gl")
def _balanced(
    t: Context,
    n: Value,
    k: Value,
    length: Value | None = None,
    labels: Value | None = None,
    ordered: Value | None = None,
) -> Value:
    levels = t.once(t.r("seq_len", n), "levels")
    codes = t.r("rep", levels, each=k)
    codes = t.r("rep", codes, length_out=length) if length else codes
    made = _factor(t, codes, levels, labels, ordered=ordered)
    return made.but(kind=made.kind.but(missing=False))


@translates("interaction")
def _interaction(
    t: Context,
    *values: Value,
    drop: Value | None = None,
    sep: Value | None = None,
    lex_order: Value | None = None,
) -> Value:
    """The levels of the first change fastest, unless the order is that of a dictionary."""
    if len(values) == 1 and values[0].kind.shape in ("frame", "record", "list"):
        values = tuple(items_apart(t, values[0]) or ())
    if not values or not all(value.kind.is_flat for value in values):
        raise Untranslatable("interaction() of something other than vectors")
    parts = [t.once(array(_as_factor(t, value)), "labels") for value in values]
    glue, sides = sep or literal("."), [code("_0.categories", part) for part in reversed(parts)]
    levels = code("[_0.join(names[::-1]) for names in itertools.product(*_1)]", glue, sides)
    if constant(t, lex_order, False):
        levels = code("[*map(_0.join, itertools.product(*_1))]", glue, sides[::-1])
    node = call("rstats.factor", call("rstats.paste", *parts, sep=glue), levels)
    made = Value(
        node,
        parts[0]
        .kind.elements("vector", parts[0].kind.size, parts[0].kind.fewest)
        .but(missing=any(part.kind.missing for part in parts)),
    )
    return _factor(t, made) if constant(t, drop, False) else made


@translates("findInterval")
def _find_interval(
    t: Context,
    x: Value,
    vec: Value,
    rightmost_closed: Value | None = None,
    all_inside: Value | None = None,
    left_open: Value | None = None,
) -> Value:
    x, is_open = t.once(bare(numeric(x))), constant(t, left_open, False)
    is_closed, is_inside = constant(t, rightmost_closed, False), constant(t, all_inside, False)
    vec = t.once(array(vec), "breaks") if is_closed or is_inside else array(vec)
    kind = x.kind.elements(x.kind.shape, x.kind.size, x.kind.fewest)
    node: Code = call("np.searchsorted", listed(vec), x, side="left" if is_open else "right")
    if is_inside:
        node = code("np.clip(_0, 1, len(_1) - 1)", node, vec)
    elif is_closed:
        node = code("_0 + (_1 == _2[0])" if is_open else "_0 - (_1 == _2[-1])", node, x, vec)
    found = Value(node, kind.but(element="integer", missing=False, least=0, most=math.inf))
    return t.r("ifelse", t.r("is.na", x), literal(math.nan), found) if kind.missing else found


def with_levels(x: Value, levels: Code) -> Value:
    """Put a factor's levels in another order."""
    kind = vector("factor", x.kind.size, fewest=x.kind.fewest, missing=x.kind.missing)
    return Value(method(x, "reorder_categories", levels), kind)


def by_scores(x: Value, scores: Value, decreasing: Value | None) -> Value:
    """Order a factor's levels by a number for each. Ties stay as they are, and NA comes last."""
    order = call("rstats.order", scores, decreasing=decreasing)
    return with_levels(x, code("_0.categories[_1]", x, order))


@translates("stats::reorder", refuses="order")
def _reorder(
    t: Context,
    x: Value,
    X: Value,
    FUN: Lazy | None = None,
    *extra: Value,
    decreasing: Value | None = None,
) -> Value:
    x = t.once(array(_as_factor(t, x)), "labels")
    return by_scores(x, t.r("tapply", X, x, FUN or Name("mean"), *labelled(extra)), decreasing)
