"""The verbs that take some rows of each group."""

import ast

from ...._rlang.syntax import Constant, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.python import (
    Code,
    call,
    code,
    comprehension,
    lambda_of,
    method,
    plus,
    text,
    unwrapped,
)
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    bare,
    column_names,
    count,
    definitely,
    frame,
    length_of,
    literal,
)
from ...rewrite.forms import from_base, from_package
from ..base.frame_parts import column_of
from ..stats.frames import without_gaps
from .evaluating import (
    Build,
    any_numbers,
    grouped_by,
    groups_of,
    in_frame,
    renumbered,
    without_options,
)
from .rows import sorted_rows

_KEY = "sort key"


def _from_each_group(t: Context, _data: Value, take: Build, by: Lazy | None = None) -> Value:
    """Take some rows from a frame, or from each of its groups in turn."""
    if by is not None:
        return grouped_by(t, any_numbers(_data), by, lambda data: _from_each_group(t, data, take))
    data = any_numbers(_data)
    if data.kind.has(Trait.ROWWISE):
        raise Untranslatable(f"{t.invocation.entry.name}() of one row at a time")
    if not data.kind.groups:
        return renumbered(t, _from_all(t, data, take))
    data = data if data.kind.fewest else t.once(data, "frame")
    with t.attempt() as attempt, t.bound("group") as group:
        part = take(Value(group, data.kind.but(size=None, fewest=1, groups=()), rows=group.id))
    if attempt.steps:
        raise Untranslatable("rows are chosen from each group in several steps")
    keys = groups_of(data.kind)
    parts: Code = comprehension(part, group, call("rstats.group_split", data, list(keys)))
    parts = parts if data.kind.fewest else code("_0 or [_1]", parts, data)
    kind = part.kind.but(size=None, fewest=min(part.kind.fewest, data.kind.fewest), groups=keys)
    if not kind.has(Trait.TIBBLE):
        return renumbered(t, Value(call("pd.concat", parts), kind))
    return Value(call("pd.concat", parts, ignore_index=True), kind)


def _from_all(t: Context, data: Value, take: Build) -> Value:
    """Give the frame a name only if its code would be written twice."""
    with t.attempt() as attempt:
        part = take(data)
        if not attempt.steps and sum(node is data.code for node in ast.walk(part.code)) == 1:
            return part
        attempt.undo()
    return take(t.once(data, "frame"))


def _at(t: Context, rows: Value, places: Value) -> Value:
    return t.r("[", rows, places, None, drop=literal(False))


@translates("slice", refuses=".preserve")
def _slice(t: Context, _data: Value, *parts: Unevaluated, _by: Lazy | None = None) -> Value:
    """A place past the end chooses nothing."""
    without_options(t, parts)
    nodes = [node for _, node in parts if not isinstance(node, Value | None)]
    places = parts[0].node if len(parts) == 1 else from_base("c", *nodes)

    def take(rows: Value) -> Value:
        wanted = in_frame(t, rows, places)
        kind, size = wanted.kind, length_of(rows)
        if kind.most <= rows.kind.fewest:
            return _at(t, rows, wanted)
        part = rows.kind.but(size=None, fewest=0)
        if text(wanted) == text(size):
            return Value(method(rows, "tail", 1), part)
        if not kind.counts_from_one:
            wanted = t.once(array(wanted), "places")
            return _at(t, rows, t.r("[", wanted, definitely(t.r("<=", wanted, size))))
        if kind.shape == "scalar":
            return Value(code("_0.iloc[_1:_2]", rows, plus(wanted, -1), wanted), part)
        match unwrapped(plus(bare(wanted), -1)):
            case ast.Call(ast.Name("range"), [stop]):
                return Value(method(rows, "head", stop), part)
            case ast.Call(ast.Name("range"), [start, stop]):
                return Value(code("_0.iloc[_1:_2]", rows, start, stop), part)
            case every:
                return Value(code("_0.iloc[[k for k in _1 if k < len(_0)]]", rows, every), part)

    return _from_each_group(t, _data, take, _by)


def _how_many(t: Context, rows: Value, n: Value | None, prop: Value | None) -> Value:
    wanted = n or prop or literal(1)
    if wanted.kind.most < 0 and prop:
        raise Untranslatable("a negative share of the rows")
    if wanted.kind.most < 0:  # all but so many
        return count(t.r("max", t.r("+", length_of(rows), wanted), literal(0)))
    return count(t.r("*", prop, length_of(rows)) if prop else wanted)


def _end(name: str) -> None:
    @translates(f"slice_{name}")
    def build(
        t: Context,
        _data: Value,
        *,
        n: Value | None = None,
        prop: Value | None = None,
        by: Lazy | None = None,
    ) -> Value:
        def take(rows: Value) -> Value:
            part = method(rows, name, _how_many(t, rows, n, prop))
            return Value(part, rows.kind.but(size=None, fewest=0))

        return _from_each_group(t, _data, take, by)


def _extreme(name: str) -> None:
    @translates(f"slice_{name}")
    def build(
        t: Context,
        _data: Value,
        order_by: Lazy,
        *,
        n: Value | None = None,
        prop: Value | None = None,
        by: Lazy | None = None,
        with_ties: Value | None = None,
        na_rm_: Value | None = None,
    ) -> Value:
        """Rows with NA come last, and tie with each other."""
        if not isinstance(order_by, Name) or not frame(_data).kind.may_have(order_by.name):
            if isinstance(order_by, Value):
                raise Untranslatable(f"slice_{name}() by a value that is computed")
            data = t.r("dplyr::mutate", _data, Unevaluated(_KEY, order_by), _by=by)
            options = {"n": n, "prop": prop, "with_ties": with_ties, "na_rm_": na_rm_}
            rows = build(t, data, Name(_KEY), by=by, **options)
            return Value(method(rows, "drop", columns=_KEY), rows.kind.with_field(_KEY, None))

        def take(rows: Value) -> Value:
            wanted, is_rising = _how_many(t, rows, n, prop), name == "min"
            rows = without_gaps(rows, [order_by.name]) if constant(t, na_rm_) else rows
            ordered = sorted_rows(t, rows, [order_by if is_rising else r_call("desc", order_by)])
            kind = rows.kind.but(size=None, fewest=0)
            if not constant(t, with_ties, True):
                return Value(method(ordered, "head", wanted), kind)
            with t.bound("rows") as part:
                key = column_of(Value(part, kind), order_by.name)
                key = t.r("dplyr::min_rank", key) if key.kind.element == "factor" else key
                ranks = method(key, "rank", method="min", ascending=is_rising, na_option="bottom")
                mask = lambda_of(part, code("_0 <= _1", ranks, wanted))
            return Value(code("_0[_1]", ordered, mask), kind)

        return _from_each_group(t, _data, take, by)


_end("head")
_end("tail")
_extreme("max")
_extreme("min")


@translates("top_n")
def _top_n(t: Context, x: Value, n: Value, wt: Lazy | None = None) -> Value:
    """The rows stay in their order. By default the last column ranks them."""
    wanted, names = constant(t, n, 0), column_names(frame(x).kind)
    key = wt or (Name(names[-1]) if names else None)
    if isinstance(key, Value | None):
        raise Untranslatable("top_n() by a column that is not known")
    ranks = from_package(
        "dplyr", "min_rank", from_package("dplyr", "desc", key) if wanted > 0 else key
    )
    return t.r("dplyr::filter", x, r_call("<=", ranks, Constant(abs(wanted), "double")))


def _sampled(
    t: Context,
    data: Value,
    size: Build,
    replace: Value | None,
    weights: Lazy | None = None,
    by: Lazy | None = None,
) -> Value:
    def take(rows: Value) -> Value:
        prob = weights and in_frame(t, rows, weights)
        return _at(
            t, rows, t.r("sample.int", length_of(rows), size(rows), replace=replace, prob=prob)
        )

    return _from_each_group(t, data, take, by)


@translates("sample_n", draws=True)
def _sample_n(
    t: Context, tbl: Value, size: Lazy, replace: Value | None = None, weight: Lazy | None = None
) -> Value:
    return _sampled(t, tbl, lambda rows: in_frame(t, rows, size), replace, weight)


@translates("sample_frac", draws=True)
def _sample_frac(
    t: Context, tbl: Value, size: Value | None = None, replace: Value | None = None
) -> Value:
    def how_many(rows: Value) -> Value:
        return t.r("round", t.r("*", size, length_of(rows))) if size else length_of(rows)

    return _sampled(t, tbl, how_many, replace)


@translates("slice_sample", draws=True)
def _slice_sample(
    t: Context,
    _data: Value,
    *,
    n: Value | None = None,
    prop: Value | None = None,
    by: Lazy | None = None,
    weight_by: Lazy | None = None,
    replace: Value | None = None,
) -> Value:
    """Without replacement it takes no more rows than there are."""

    def how_many(rows: Value) -> Value:
        wanted = _how_many(t, rows, n, prop)
        if constant(t, replace) or wanted.kind.most <= rows.kind.fewest:
            return wanted
        return t.r("min", wanted, length_of(rows))

    return _sampled(t, _data, how_many, replace, weight_by, by)
