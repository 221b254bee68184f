"""The verbs that choose and order rows."""

import ast
import functools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Trait, Untranslatable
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
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import (
    Value,
    array,
    as_node,
    bare,
    column_names,
    count,
    definitely,
    frame,
    length_of,
    literal,
)
from ...rewrite.forms import from_base, from_package
from ..base.choosing import with_columns
from ..base.frame_parts import column_of
from ..base.frames import assigned
from ..base.setting_parts import as_column
from ..stats.frames import without_gaps
from .across import written_out
from .evaluating import (
    Build,
    any_numbers,
    grouped_by,
    groups_of,
    heading,
    in_frame,
    is_plainly_by_rows,
    per_frame,
    per_row,
    renumbered,
    without_options,
)

_KEY, _PASSES = "sort key", "is kept"


@translates("filter", refuses=".preserve")
def _filter(t: Context, _data: Value, *conditions: Unevaluated, _by: Lazy | None = None) -> Value:
    if _by is not None:
        return grouped_by(t, _data, _by, lambda d: _filter(t, d, *conditions), keeps_order=True)

    def build(rows: Value) -> Value:
        masks = [definitely(in_frame(t, rows, condition.node)) for condition in conditions]
        mask = functools.reduce(functools.partial(t.r, "&"), masks)
        if mask.kind.shape == "scalar" and not data.kind.groups:
            return mask.but(code=call("np.full", length_of(rows), mask))
        return as_column(rows, mask)

    without_options(t, conditions)
    if not conditions:
        return frame(_data)
    data, nodes = any_numbers(_data), [condition.node for condition in conditions]
    if data.kind.has(Trait.ROWWISE) and not is_plainly_by_rows(data.kind, nodes):
        return _by_a_column(t, data, nodes)
    whole, mask = per_row(t, data, build, nodes)
    return renumbered(t, Value(code("_0[_1]", whole, mask), data.kind.but(size=None, fewest=0)))


def _all_hold(nodes: Sequence[Lazy | None]) -> Node:
    return functools.reduce(functools.partial(r_call, "&"), (as_node(n) for n in nodes if n))


def _by_a_column(t: Context, data: Value, tests: Sequence[Lazy | None]) -> Value:
    marked = t.r("dplyr::mutate", data, Unevaluated(_PASSES, _all_hold(tests)))
    return t.r(
        "dplyr::select", t.r("dplyr::filter", marked, Name(_PASSES)), r_call("-", Name(_PASSES))
    )


@translates("filter_out", refuses=".preserve")
def _filter_out(
    t: Context, _data: Value, *conditions: Unevaluated, _by: Lazy | None = None
) -> Value:
    """A row stays if a condition is NA for it."""
    without_options(t, conditions)
    if not conditions:
        return frame(_data)
    test = _all_hold([node for _, node in conditions])
    holds = from_package("dplyr", "coalesce", test, Constant(False, "logical"))
    return t.r("dplyr::filter", _data, r_call("!", holds), _by=_by)


@translates("arrange", refuses=".locale")
def _arrange(t: Context, _data: Value, *keys: Unevaluated, _by_group: Value | None = None) -> Value:
    without_options(t, keys)
    data = any_numbers(_data)
    keys = tuple(written_out(t, data.kind.but(groups=()), keys))
    leading = map(Name, groups_of(data.kind) if constant(t, _by_group) else ())
    return renumbered(t, _sorted(t, data, [*leading, *(node for _, node in keys)]))


def _sorted(t: Context, data: Value, keys: Sequence[Lazy | None]) -> Value:
    """Put text in the order of its code points, and NA last. A constant orders nothing."""
    rising: dict[str, bool] = {}
    computed: list[str] = []
    for key in (key for key in keys if not isinstance(key, Constant)):
        node, is_rising = _direction(key)
        if isinstance(node, Name) and data.kind.may_have(node.name):
            rising.setdefault(node.name, is_rising)
            continue
        name = f"key {len(computed) + 1}"
        data, column = per_frame(t, data, functools.partial(_key, t, node))
        data, rising[name] = assigned(data, {name: column}), is_rising
        computed.append(name)
    if not rising:
        return data
    ascending = list(rising.values()) if len(set(rising.values())) > 1 else all(rising.values())
    options = {} if ascending is True else {"ascending": ascending}
    rows = method(data, "sort_values", list(rising), **options, kind="stable")
    fields = tuple(field for field in data.kind.fields if field[0] not in computed)
    rows = method(rows, "drop", columns=computed) if computed else rows
    return Value(rows, data.kind.but(fields=fields))


def _direction(key: Lazy | None) -> tuple[Lazy | None, bool]:
    if isinstance(key, Call) and function_name(key) in ("desc", "-") and len(key.operands) == 1:
        node, is_rising = _direction(key.operands[0])
        return node, not is_rising
    return key, True


def _key(t: Context, node: Lazy | None, rows: Value) -> Value:
    return as_column(rows, in_frame(t, rows, node))


@translates("distinct")
def _distinct(
    t: Context, _data: Value, *columns: Unevaluated, _keep_all: Value | None = None
) -> Value:
    data = any_numbers(_data)
    columns = tuple(written_out(t, data.kind.but(groups=()), columns))
    made = t.r("dplyr::mutate", data.but(kind=data.kind.but(groups=())), *columns)
    data = made.but(kind=made.kind.but(groups=data.kind.groups))
    names = list(dict.fromkeys(map(heading, columns)))
    names = names and [*(key for key in groups_of(data.kind) if key not in names), *names]
    if names and not constant(t, _keep_all):
        data, names = with_columns(data, names), []
    kind = data.kind.but(size=None, fewest=min(data.kind.fewest, 1))
    return renumbered(t, Value(method(data, "drop_duplicates", subset=names or None), kind))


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
            ordered = _sorted(t, rows, [order_by if is_rising else r_call("desc", order_by)])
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
    return _filter(t, x, Unevaluated(None, r_call("<=", ranks, Constant(abs(wanted), "double"))))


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
