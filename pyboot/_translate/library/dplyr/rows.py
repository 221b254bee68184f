"""The verbs that filter and order rows."""

import functools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant, Name, Node, call as r_call
from ...model.context import Context, constant
from ...model.python import (
    call,
    code,
    method,
)
from ...model.survey import function_name
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    as_node,
    definitely,
    frame,
    length_of,
)
from ...rewrite.forms import from_package
from ..base.choosing import with_columns
from ..base.frames import assigned
from ..base.setting_parts import as_column
from .across import written_out
from .evaluating import (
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

_PASSES = "is kept"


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
    return renumbered(t, sorted_rows(t, data, [*leading, *(node for _, node in keys)]))


def sorted_rows(t: Context, data: Value, keys: Sequence[Lazy | None]) -> Value:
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
