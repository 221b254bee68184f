"""Joining data frames, and changing the rows of one by those of another."""

import functools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Name, Node, call as r_call
from ....rstats._values.joins import joined_names
from ...model.context import Context, constant, kind_of
from ...model.kinds import SPECIAL, Kind, Untranslatable, vector
from ...model.python import call, code, method
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.values import ANY_COLUMN, Value, bare, column_names, frame, literal
from ...rewrite.lambdas import replaced
from ..base.choosing import column_meant, lookup_in, with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned, with_gaps
from ..stats.frames import without_gaps
from .binding import pooled
from .evaluating import any_numbers

# A column of x, a sign as rstats.left_join takes it, and a column of y.
Condition = tuple[str, str, str]

_MIRRORED = {"==": "==", ">=": "<=", ">": "<", "<=": ">=", "<": ">"}
_FOUND = "is_in_y"


def _conditions(t: Context, x: Kind, y: Kind, by: Lazy | None) -> list[Condition]:
    """Read what a join matches. Of the common columns, those that are not known are left out."""
    if by is None:
        return [(name, "==", name) for name, _ in x.fields if y.field(name)]
    if isinstance(by, Call) and function_name(by) == "join_by":
        nodes = (replaced(node, functools.partial(_by_name, t)) for node in by.operands)
        return [condition for node in nodes for condition in _written(node)]
    return [(label or name, "==", name) for label, name in lookup_in(t, by)]


def _by_name(t: Context, node: Call) -> Node | None:
    return Name(name) if (name := column_meant(t, node)) else None


def _written(node: Node) -> list[Condition]:
    match node:
        case Call(name="closest", operands=[Call(name=">=" | ">" | "<=" | "<") as inner]):
            return [(ours, f"closest {sign}", theirs) for ours, sign, theirs in _written(inner)]
        case Call(name="between", operands=[value, lower, upper]):
            return [*_written(r_call(">=", value, lower)), *_written(r_call("<=", value, upper))]
        case Call(name="overlaps" | "within", operands=[start, end, lower, upper]) if not any(
            label for label, _ in node.arguments
        ):
            early, late = (start, end) if node.name == "within" else (end, start)
            return [*_written(r_call(">=", early, lower)), *_written(r_call("<=", late, upper))]
        case Call(name=sign, operands=[Call(name="$", operands=[Name("y"), _]) as a, b]) if (
            sign in _MIRRORED
        ):
            return [(_column(b), _MIRRORED[sign], _column(a))]
        case Call(name=sign, operands=[a, b]) if sign in _MIRRORED:
            return [(_column(a), sign, _column(b))]
    return [(word(node), "==", word(node))]


def _column(node: Node) -> str:
    return word(node.operands[1] if isinstance(node, Call) and node.name == "$" else node)


def _pairs(conditions: Sequence[Condition]) -> dict[str, str]:
    return {ours: theirs for ours, sign, theirs in conditions if sign == "=="}


def _as_argument(conditions: Sequence[Condition]) -> object:
    pairs = _pairs(conditions)
    if len(pairs) == len(conditions):
        return list(pairs) if list(pairs) == list(pairs.values()) else pairs
    return [
        ours if (sign, theirs) == ("==", ours) else (ours, sign, theirs)
        for ours, sign, theirs in conditions
    ]


def _all_conditions(t: Context, x: Kind, y: Kind, by: Lazy | None) -> list[Condition]:
    if by is None and (x.item or y.item):
        raise Untranslatable("a join by the common columns of frames that are not known")
    return _conditions(t, x, y, by)


def _equal_keys(t: Context, x: Kind, y: Kind, by: Lazy | None) -> dict[str, str]:
    """Pair the columns of a join that cannot have other conditions."""
    conditions = _all_conditions(t, x, y, by)
    if len(_pairs(conditions)) < len(conditions):
        raise Untranslatable(f"{t.invocation.entry.name}() by an inequality, with these options")
    return _pairs(conditions)


def _check_uncaught(t: Context) -> None:
    """Python does not look for the keys that R objects to, so no handler may wait for that."""
    rules = {
        label: kind_of(t, node).known
        for label, node in t.invocation.arguments
        if node and label in ("relationship", "unmatched")
    }
    may_stop = "error" in t.session.catches and {*rules.values()} - {"many-to-many", "drop"}
    if may_stop or ("warning" in t.session.catches and "relationship" not in rules):
        raise Untranslatable("a handler waits for what a join finds amiss in its keys")


def _join(how: str) -> None:
    @translates(f"{how}_join", ignores="relationship" + " unmatched" * (how != "full"))
    def build(
        t: Context,
        x: Value,
        y: Value,
        by: Lazy | None = None,
        *,
        suffix: Value | None = None,
        keep: Value | None = None,
        na_matches: Value | None = None,
        multiple: Value | None = None,
    ) -> Value:
        _check_uncaught(t)
        x, y, ends = any_numbers(x), any_numbers(y), constant(t, suffix, (".x", ".y"))
        if constant(t, na_matches, "na") != "na":
            theirs = [name for _, _, name in _all_conditions(t, x.kind, y.kind, by)]
            if how in ("right", "full") and any(column_of(y, k).kind.missing for k in theirs):
                raise Untranslatable(f"{how}_join() in which NA matches nothing")
            y = without_gaps(y, theirs)
        if (rule := constant(t, multiple, "all")) != "all":
            if how in ("right", "full") or rule not in ("first", "last"):
                raise Untranslatable(f'{how}_join() with multiple = "{rule}"')
            theirs = list(_equal_keys(t, x.kind, y.kind, by).values())
            y = y.but(code=method(y, "drop_duplicates", theirs, keep=rule))
        if constant(t, keep, False):
            return _keeping_keys(t, how, x, y, _equal_keys(t, x.kind, y.kind, by), suffix)
        conditions = _conditions(t, x.kind, y.kind, by)
        is_open = by is None and (x.kind.item or y.kind.item)
        wanted = None if is_open else _as_argument(conditions)
        node = call(f"rstats.{how}_join", x, y, by=wanted, suffix=suffix and ends)
        return Value(node, _joined_kind(how, x, y, _pairs(conditions), ends))


def _keeping_keys(
    t: Context, how: str, x: Value, y: Value, keys: dict[str, str], suffix: Value | None
) -> Value:
    """Join by copies of the keys, so that the keys themselves are columns like any others."""
    spare = [f"key {k + 1}" for k in range(len(keys))]
    sides = (
        t.r("dplyr::mutate", side, *map(Unevaluated, spare, map(Name, names)))
        for side, names in ((x, keys.keys()), (y, keys.values()))
    )
    made = t.r(f"dplyr::{how}_join", *sides, t.r("c", *map(literal, spare)), suffix=suffix)
    return t.r("dplyr::select", made, *(r_call("-", Name(name)) for name in spare))


def _joined_kind(how: str, x: Value, y: Value, keys: dict[str, str], ends: Sequence[str]) -> Kind:
    left = {n: with_gaps(c) if how in ("right", "full") else c for n, c in x.kind.fields}
    for ours, theirs in keys.items():
        left[ours] = pooled(column_of(x, ours).kind, column_of(y, theirs).kind)
    right = {
        name: column if how in ("inner", "right") else with_gaps(column)
        for name, column in y.kind.fields
        if name not in keys.values()
    }
    names = joined_names(list(left), list(right), keys, ends)
    others = [with_gaps(kind.item) for kind in (x.kind, y.kind) if kind.item]
    return x.kind.but(
        size=None,
        fewest=x.kind.fewest * (how in ("left", "full")),
        fields=tuple(zip(names, [*left.values(), *right.values()], strict=True)),
        item=ANY_COLUMN if len(others) > 1 else next(iter(others), None),
    )


def _is_matched(t: Context, x: Value, y: Value, conditions: Sequence[Condition]) -> Value:
    match conditions:
        case [(ours, "==", theirs)] if column_of(x, ours).kind.element not in SPECIAL:
            return t.r("%in%", column_of(x, ours), column_of(y, theirs))
    left, right = (list(dict.fromkeys(own[side] for own in conditions)) for side in (0, 2))
    numbered = code("_0[_1].assign(row_of_x=range(len(_0)))", x, left)
    distinct = code("_0[_1].drop_duplicates()", y, right)
    both = call("rstats.inner_join", numbered, distinct, _as_argument(conditions))
    node = code("np.isin(range(len(_0)), _1.row_of_x)", x, both)
    return Value(node, vector("logical", x.kind.size, fewest=x.kind.fewest))


@translates("semi_join", "anti_join")
def _filtering_join(t: Context, x: Value, y: Value, by: Lazy | None = None) -> Value:
    x, y = t.once(any_numbers(x), "frame"), any_numbers(y)
    found = _is_matched(t, x, y, _all_conditions(t, x.kind, y.kind, by))
    is_semi = t.invocation.entry.name == "semi_join"
    return t.r("dplyr::filter", x, found if is_semi else t.r("!", found))


for _how in "left", "inner", "right", "full":
    _join(_how)


@translates("cross_join")
def _cross_join(t: Context, x: Value, y: Value, *, suffix: Value | None = None) -> Value:
    x, y, ends = any_numbers(x), any_numbers(y), constant(t, suffix, (".x", ".y"))
    kind = _joined_kind("inner", x, y, {}, ends).but(fewest=min(x.kind.fewest, y.kind.fewest))
    return Value(method(x, "merge", y, how="cross", suffixes=ends), kind)


def _keys_of_rows(t: Context, y: Value, by: Value | None) -> Value:
    is_lenient = dict(t.invocation.arguments).keys() & {"unmatched", "conflict"}
    if "error" in t.session.catches and not is_lenient and t.invocation.entry.name != "rows_upsert":
        raise Untranslatable("a handler waits for what a change of rows finds amiss in its keys")
    """By default the first column of ``y`` identifies a row."""
    if (names := column_names(frame(y).kind)) is None:
        raise Untranslatable(f"{t.invocation.entry.name}() by columns that are not known")
    return by or literal(names[0])


@translates("rows_update", "rows_patch", ignores="unmatched")
def _rows_update(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
    """``rows_patch`` replaces only NA."""
    keys, x = _keys_of_rows(t, y, by), t.once(frame(x), "frame")
    names = list(_equal_keys(t, x.kind, y.kind, keys))
    marked = assigned(y, {_FOUND: literal(1)})
    new = t.named(t.r("dplyr::left_join", with_columns(x, names), marked, keys), "changes")
    is_absent, columns = t.r("is.na", bare(column_of(new, _FOUND))), {}
    for name in (name for name, _ in y.kind.fields if name not in names):
        old, other = bare(column_of(x, name)), bare(column_of(new, name))
        if t.invocation.entry.name == "rows_patch":
            columns[name] = t.r("dplyr::coalesce", old, other)
        else:
            columns[name] = t.r("dplyr::if_else", is_absent, old, other)
    return assigned(x, columns)


@translates("rows_insert", ignores="conflict")
def _rows_insert(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
    keys, x = _keys_of_rows(t, y, by), t.once(frame(x), "frame")
    return t.r("dplyr::bind_rows", x, t.r("dplyr::anti_join", y, x, keys))


@translates("rows_append")
def _rows_append(t: Context, x: Value, y: Value) -> Value:
    return t.r("dplyr::bind_rows", x, y)


@translates("rows_delete", ignores="unmatched")
def _rows_delete(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
    return t.r("dplyr::anti_join", x, y, _keys_of_rows(t, y, by))


@translates("rows_upsert")
def _rows_upsert(t: Context, x: Value, y: Value, by: Value | None = None) -> Value:
    y = t.once(frame(y), "changes")
    return _rows_insert(t, _rows_update(t, x, y, by), y, by)
