"""The package forcats."""

import math

from ..._rlang.syntax import Argument, Call, Name, call as r_call
from ..model.context import Context, constant
from ..model.kinds import SPECIAL, Kind, Untranslatable, scalar, vector
from ..model.python import Code, call, code, method, unwrapped
from ..model.table import Lazy, Unevaluated, labelled, translates
from ..model.traits import Trait
from ..model.values import (
    Value,
    array,
    as_node,
    expected,
    length_of,
    listed,
    literal,
    numeric,
    single,
)
from ..rewrite.forms import from_base
from ..rewrite.lambdas import applied
from .base.factors import by_scores, relabelled, with_levels
from .base.frame_parts import column_of
from .base.frames import assigned


@translates("as_factor", "haven::as_factor")
def _as_factor(t: Context, x: Value) -> Value:
    """Of a frame, it converts the columns that have labels."""
    if x.kind.shape != "frame":
        return _of_a_vector(t, x)
    if x.kind.item:
        raise Untranslatable("as_factor() of columns that are not known")
    x = t.once(x, "frame")
    names = [name for name, c in x.kind.fields if c.labels or c.has(Trait.CODED)]
    return assigned(x, {name: _of_a_vector(t, column_of(x, name)) for name in names})


def _of_a_vector(t: Context, x: Value) -> Value:
    kind = x.kind
    if kind.element == "factor":
        return x
    if kind.has(Trait.CODED) or kind.element in ("any", "plain"):
        raise Untranslatable("as_factor() of values whose labels are not known")
    if kind.labels:
        made = vector("factor", kind.size, fewest=kind.fewest, missing=kind.missing)
        return Value(call("rstats.as_factor", array(x), dict(kind.labels)), made)
    if kind.element == "text":  # the levels are in the order of their appearance
        x = t.once(array(x), "labels")
        return t.r("factor", x, t.r("unique", x))
    if kind.element == "logical":
        return t.r("factor", x, t.r("c", literal(False), literal(True)))
    return t.r("factor", x)


def _labels(t: Context, f: Value) -> Value:
    """Require a factor, or text to make one of."""
    if f.kind.element not in ("factor", "text", "plain", "any") or not f.kind.is_flat:
        raise expected("a factor", f)
    return t.once(array(t.r("as.factor", f)), "labels")


@translates("fct_rev")
def _reversed(t: Context, f: Value) -> Value:
    f = _labels(t, f)
    return with_levels(f, code("_0.categories[::-1]", f))


@translates("fct_drop")
def _dropped(t: Context, f: Value) -> Value:
    return t.r("factor", f)


@translates("fct")
def _from_text(t: Context, x: Value, levels: Value | None = None) -> Value:
    return t.r("factor", x, levels) if levels else _of_a_vector(t, x)


def _ranked(t: Context, f: Value, ordered: Value | None) -> Value:
    """By default a factor stays ordered, or not."""
    if ordered is None or ordered.kind.missing:
        return f
    return f.but(code=method(f, "as_ordered" if constant(t, ordered) else "as_unordered"))


@translates("fct_inorder")
def _in_order(t: Context, f: Value, ordered: Value | None = None) -> Value:
    f = _labels(t, f)
    made = with_levels(f, code("list(dict.fromkeys([*_0.dropna(), *_0.categories]))", f))
    return _ranked(t, made, ordered)


@translates("fct_inseq")
def _by_value(t: Context, f: Value, ordered: Value | None = None) -> Value:
    f = _labels(t, f)
    return _ranked(t, by_scores(f, t.r("as.numeric", t.r("levels", f)), None), ordered)


def _counts(f: Value, w: Value | None) -> Value:
    """Count the cases at each level, or add up their weights."""
    if w is None:
        return Value(code("_0.value_counts()", f), Kind("named", "integer"))
    node = code("pd.Series(_1).groupby(_0, observed=False).sum()", f, array(numeric(w)))
    return Value(node, Kind("named", "number"))


@translates("fct_infreq")
def _by_frequency(
    t: Context, f: Value, w: Value | None = None, ordered: Value | None = None
) -> Value:
    f = _labels(t, f)
    counts = _counts(f, w) if w else t.r("table", f)
    return _ranked(t, by_scores(f, counts, literal(True)), ordered)


@translates("fct_count")
def _count(t: Context, f: Value, sort: Value | None = None, prop: Value | None = None) -> Value:
    rows = t.r("tibble::tibble", Unevaluated("f", _labels(t, f)))
    counts = t.r("dplyr::count", rows, Name("f"), sort=sort, _drop=literal(False))
    share = Unevaluated("p", r_call("/", Name("n"), from_base("sum", Name("n"))))
    return t.r("dplyr::mutate", counts, share) if constant(t, prop, False) else counts


@translates("fct_expand", refuses="after")
def _expanded(t: Context, f: Value, *levels: Value) -> Value:
    f, new = _labels(t, f), listed(array(t.r("c", *(level.but(label=None) for level in levels))))
    return f.but(code=code("_0.set_categories(list(dict.fromkeys([*_0.categories, *_1])))", f, new))


@translates("fct_c")
def _joined(t: Context, *factors: Value) -> Value:
    parts = [_labels(t, f) for f in factors]
    kind = vector("factor", missing=any(part.kind.missing for part in parts))
    return Value(call("pd.api.types.union_categoricals", parts, ignore_order=True), kind)


@translates("fct_unique")
def _each_level(t: Context, f: Value) -> Value:
    f = _labels(t, f)
    node = code("pd.Categorical([*_0.categories, *_0[_0.isna()][:1]], dtype=_0.dtype)", f)
    return Value(node, f.kind.elements("vector"))


@translates("fct_match")
def _is_among(t: Context, f: Value, lvls: Value) -> Value:
    return t.r("%in%", f, lvls)


@translates("fct_cross", refuses="keep_empty")
def _crossed(t: Context, *factors: Value, sep: Value | None = None) -> Value:
    """The first factor changes slowest."""
    options = {"drop": literal(True), "sep": sep or literal(":"), "lex_order": literal(True)}
    return t.r("interaction", *(_labels(t, f) for f in factors), **options)


@translates("fct_relabel")
def _relabelled(t: Context, _f: Value, _fun: Lazy, *extra: Value) -> Value:
    f = _labels(t, _f)
    options = [Argument(value.label, as_node(value)) for value in extra]
    names = t.value(applied(as_node(_fun), as_node(t.r("levels", f)), options))
    return with_labels(f, names)


def with_labels(f: Value, names: Value) -> Value:
    """Give each level of a factor a new name. Those that get one name merge."""
    node = code("rstats.factor(_0, _0.categories, _1)", f, array(names))
    return Value(node, f.kind.elements("vector", f.kind.size, f.kind.fewest))


@translates("fct_relevel")
def _relevel(t: Context, _f: Value, *levels: Value, after: Value | None = None) -> Value:
    """A level that the factor lacks is passed over."""
    f = _labels(t, _f)
    if len(levels) == 1 and levels[0].kind.shape == "function":
        levels = (t.apply(levels[0], [Unevaluated(None, t.r("levels", f))]),)
    named = t.r("c", *(level.but(label=None) for level in levels))
    if named.kind.element != "text":
        raise Untranslatable("fct_relevel() by something other than the names of levels")
    moved = code("[level for level in _1 if level in _0.categories]", f, unwrapped(array(named)))
    place = constant(t, after) or 0
    if place in (0, math.inf):
        template = (
            "[*_1, *_0.categories.drop(_1)]" if place == 0 else "[*_0.categories.drop(_1), *_1]"
        )
    else:
        template = (
            f"[*_0.categories.drop(_1)[:{int(place)}], *_1, *_0.categories.drop(_1)[{int(place)}:]]"
        )
    return with_levels(f, code(template, f, t.named(Value(moved, Kind("list")), "moved")))


@translates("fct_reorder", refuses=".default", takes_dates=True)
def _reorder(
    t: Context,
    _f: Value,
    _x: Value,
    _fun: Lazy | None = None,
    *extra: Value,
    _na_rm: Value | None = None,
    _desc: Value | None = None,
) -> Value:
    """Missing values are left out, and a level that has none counts as infinite."""
    if _x.kind.missing and not constant(t, _na_rm, True):
        raise Untranslatable("fct_reorder() that keeps missing values")
    x = t.r("as.numeric", _x) if _x.kind.element in SPECIAL else _x
    f, x = _labels(t, _f), t.once(array(x))
    known = t.once(t.r("!", t.r("is.na", x)), "known") if x.kind.missing else None
    x, groups = (t.r("[", part, known) if known else part for part in (x, f))
    scores = t.r(
        "tapply",
        x.but(kind=x.kind.but(missing=False)),
        groups,
        _fun or Name("median"),
        *labelled(extra),
    )
    return by_scores(f, scores.but(code=code("_0.fillna(np.inf)", scores)), _desc)


@translates("fct_recode", "fct_collapse", refuses="group_other")
def _recode(t: Context, _f: Value, *groups: Unevaluated, other_level: Value | None = None) -> Value:
    match groups:
        case [(None, Call(name="!!!", operands=[table]))]:  # its names are the new levels
            old = t.once(t.value(table), "codes")
            codes = as_node(t.r("setNames", t.r("names", old), old))
            return t.r("dplyr::recode", _labels(t, _f), r_call("!!!", codes))
    names: dict[str, Value] = {}
    for group in (t.value(node).but(label=label) for label, node in groups if node):
        known = constant(t, group)
        if not group.label or group.kind.element != "text":
            raise Untranslatable('levels are renamed by something other than new = "old"')
        new = literal(math.nan if group.label == "NULL" else group.label)
        names |= dict.fromkeys(known if isinstance(known, tuple) else [known], new)
    made = relabelled(t, _labels(t, _f), names, other_level)
    return _last(t, made, other_level) if other_level else made


def _last(t: Context, f: Value, level: Value) -> Value:
    return _relevel(t, f, level, after=literal(math.inf))


def _lumped(t: Context, f: Value, kept: Code, other: Value | None) -> Value:
    other = single(other or literal("Other"))
    names = code("[level if level in _1 else _2 for level in _0.categories]", f, kept, other)
    return _last(
        t, f.but(code=code("rstats.factor(_0, _0.categories, _1)", f, names), shared=False), other
    )


@translates("fct_other")
def _other(
    t: Context,
    f: Value,
    keep: Value | None = None,
    drop: Value | None = None,
    other_level: Value | None = None,
) -> Value:
    f = _labels(t, f)
    kept = keep or t.once(t.r("setdiff", t.r("levels", f), drop), "kept")
    return _lumped(t, f, listed(array(kept)), other_level)


def _lumped_unless(
    t: Context, f: Value, scores: Code, test: str, bound: Value, other: Value | None
) -> Value:
    kept = code(f"_0.loc[lambda score: score {test} _1].index", scores, single(bound))
    return _lumped(t, f, t.named(Value(kept, Kind("list")), "kept").code, other)


@translates("fct_lump")
def _lump(
    t: Context,
    f: Value,
    n: Value | None = None,
    prop: Value | None = None,
    w: Value | None = None,
    other_level: Value | None = None,
) -> Value:
    if n is not None:
        return _commonest(t, f, n, w, other_level)
    return _by_share(t, f, prop, w, other_level) if prop else _rarest(t, f, w, other_level)


@translates("fct_lump_lowfreq")
def _rarest(
    t: Context, f: Value, w: Value | None = None, other_level: Value | None = None
) -> Value:
    """The levels are kept down to the first that outnumbers all the rarer ones together."""
    f = _labels(t, f)
    counts = t.named(Value(method(_counts(f, w), "sort_values"), Kind("named", "number")), "counts")
    least = Value(code("_0[2 * _0 > _0.cumsum()].max()", counts), scalar())
    return _lumped_unless(t, f, counts.code, ">=", least, other_level)


@translates("fct_lump_n")
def _commonest(
    t: Context, f: Value, n: Value, w: Value | None = None, other_level: Value | None = None
) -> Value:
    """All that tie for the last place are kept."""
    if n.kind.least < 0:
        raise Untranslatable("the rarest levels are kept")
    f = _labels(t, f)
    ranks = method(_counts(f, w), "rank", method="min", ascending=False)
    return _lumped_unless(t, f, ranks, "<=", n, other_level)


@translates("fct_lump_prop")
def _by_share(
    t: Context, f: Value, prop: Value, w: Value | None = None, other_level: Value | None = None
) -> Value:
    """Missing values count towards the whole."""
    if prop.kind.least < 0:
        raise Untranslatable("the rarest levels are kept")
    f, w = _labels(t, f), w and t.once(w, "weights")
    shares = code("_0 / _1", _counts(f, w), t.r("sum", w) if w else length_of(f))
    return _lumped_unless(t, f, shares, ">", prop, other_level)


@translates("fct_lump_min")
def _frequent(
    t: Context, f: Value, min: Value, w: Value | None = None, other_level: Value | None = None
) -> Value:
    f = _labels(t, f)
    return _lumped_unless(t, f, _counts(f, w).code, ">=", min, other_level)


@translates("fct_na_value_to_level")
def _with_a_level_for_na(t: Context, f: Value, level: Value) -> Value:
    f = _labels(t, f)
    template = "_0.set_categories([*_0.categories.drop(_1, errors='ignore'), _1]).fillna(_1)"
    return Value(code(template, f, single(level)), f.kind.but(missing=False))


@translates("fct_na_level_to_value")
def _without_levels(t: Context, f: Value, extra_levels: Value | None = None) -> Value:
    """No factor here has NA as a level."""
    f = _labels(t, f)
    return t.r("factor", f, t.r("setdiff", t.r("levels", f), extra_levels)) if extra_levels else f


@translates("fct_explicit_na")
def _with_any_na_as_a_level(t: Context, f: Value, na_level: Value | None = None) -> Value:
    """Unlike its successor, it adds the level only if it is needed."""
    f = _labels(t, f)
    filled = _with_a_level_for_na(t, f, na_level or literal("(Missing)"))
    return filled.but(code=code("_1 if _0.isna().any() else _0", f, filled))
