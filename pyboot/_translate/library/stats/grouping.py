"""R's aggregate()."""

import functools
from collections.abc import Sequence

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Constant, Name, Node, call as r_call
from ...model.context import Context, constant, kind_of
from ...model.kinds import SPECIAL, Kind, Untranslatable
from ...model.python import call, lambda_of, lift
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.values import (
    Value,
    column_names,
    definitely,
    frame,
    held,
    is_number,
    literal,
    stand_in,
)
from ...model.widening import joined
from ...rewrite.forms import from_base
from ..base.choosing import with_chosen, with_columns
from ..base.frame_parts import any_column, column_of
from ..base.frames import assigned, frame_of_columns, with_gaps
from ..base.lists import items_apart
from ..base.masks import among
from ..base.subsets import terms_of
from ..passing import labelled_as_known


def _responses(node: Node) -> dict[str, Node]:
    if not isinstance(node, Call) or node.name != "cbind":
        return {deparse(node).strip("`"): node}
    return {
        label or (part.name if isinstance(part, Name) else f"V{k}"): part
        for k, (label, part) in enumerate(node.arguments, 1)
        if part
    }


def _by_formula(
    t: Context, tree: Call, data: Value | None, keeps_gaps: bool
) -> tuple[Value, Value]:
    """Return the responses and the groups, in the rows that have no NA in either."""
    if len(tree.operands) != 2:
        raise Untranslatable("aggregate() of a formula with one side")
    left, right = tree.operands
    sides: list[dict[str, Node]] = [
        _responses(left),
        {
            deparse(term).strip("`"): term
            for term in terms_of(right)
            if not isinstance(term, Constant)
        },
    ]
    if data and data.kind.item and list(sides[0]) == ["."] and "." not in sides[1]:
        return _all_others(t, data, sides[1], keeps_gaps)
    for side in (side for side in sides if "." in side):
        names = column_names(data.kind) if data else None
        if names is None or len(side) > 1:
            raise Untranslatable("aggregate() with a dot for columns that are not known")
        side.clear()
        side |= {name: Name(name) for name in names if name not in survey([tree]).mentions}
    terms = sides[0] | sides[1]
    is_plain = all(isinstance(term, Name) and term.name == name for name, term in terms.items())
    if data is None or not is_plain or not all(map(data.kind.field, terms)):
        data = data and t.once(data, "frame")
        data = frame_of_columns({name: among(t, data, term) for name, term in terms.items()})
    if not keeps_gaps and any(
        column.missing for _, column in with_columns(data, list(terms)).kind.fields
    ):
        data = t.r("na.omit", with_columns(data, list(terms)))
    data = t.once(data, "cases")
    return with_columns(data, list(sides[0])), with_columns(data, list(sides[1]))


def _all_others(
    t: Context, data: Value, terms: dict[str, Node], keeps_gaps: bool
) -> tuple[Value, Value]:
    """Read a dot on the left, for a frame whose columns are not all known."""
    if not all(isinstance(term, Name) and data.kind.may_have(term.name) for term in terms.values()):
        raise Untranslatable("aggregate() with a dot for columns that are not known")
    data = t.once(data if keeps_gaps else t.r("na.omit", data), "cases")
    unwanted = [Unevaluated(None, r_call("-", term)) for term in terms.values()]
    return with_chosen(t, data, unwanted) if terms else data, with_columns(data, list(terms))


def _as_bound(t: Context, values: Value) -> Value:
    """Several responses go through cbind(), which gives them one type and no class."""
    elements = {name: column.element for name, column in values.kind.fields}
    steps = [(name, "as.numeric") for name in elements if elements[name] in ("factor", *SPECIAL)]
    if "text" in elements.values():
        steps += [(name, "as.character") for name in elements if elements[name] != "text"]
    if len(elements) < 2 or not steps:
        return values
    changes = (Unevaluated(name, from_base(function, Name(name))) for name, function in steps)
    return t.r("dplyr::mutate", values, *changes)


def _keeps_gaps(action: Lazy | None) -> bool:
    is_null = isinstance(action, Constant) and action.kind == "NULL"
    name = "na.omit" if action is None else "na.pass" if is_null else word(action)
    if name not in ("na.omit", "na.pass"):
        raise Untranslatable(f"aggregate() with {name} for missing values")
    return name == "na.pass"


def _rows(t: Context, data: Value, subset: Lazy) -> Value:
    data = t.once(data, "frame")
    rows = among(t, data, subset)
    return t.r("[", data, definitely(rows) if rows.kind.element == "logical" else rows, None)


def _by_list(t: Context, by: Lazy | None) -> Value:
    if not isinstance(by, Call) or by.name != "list":
        groups = None if by is None else t.value(by)
        is_named = groups and not any(name.isdigit() for name, _ in groups.kind.fields)
        if groups is None or groups.kind.shape not in ("frame", "record") or not is_named:
            raise Untranslatable("aggregate() by groups that are not a frame, or written as a list")
        return groups
    parts = {
        label or f"Group.{k}": t.value(node)
        for k, (label, node) in enumerate(by.arguments, 1)
        if node
    }
    fields = tuple((name, part.kind.elements("column")) for name, part in parts.items())
    return Value(lift(parts), Kind("record", fields=fields))


def _any_group(columns: Sequence[Kind]) -> Kind:
    """Return the kind of a group's values in any of some columns."""
    each = functools.reduce(joined, (column.elements("vector", None, 1) for column in columns))
    if each.element == "plain" and all(map(is_number, columns)):  # truth values among numbers
        return each.but(element="number")
    if each.element == "other" or (each.element in ("any", "plain") and len(columns) > 1):
        raise Untranslatable("aggregate() of columns of different types")
    return each


def _all_cells(t: Context, groups: Value) -> Value:
    """Cross the values of some keys. A factor has all its levels."""
    sides = []
    for key in items_apart(t, groups) or ():
        is_factor = key.kind.element == "factor"
        side = t.r("forcats::fct_unique" if is_factor else "unique", key)
        sides.append(Unevaluated(key.label, t.r("sort", side)))
    return t.r("expand.grid", *sides, stringsAsFactors=literal(False))


@translates("aggregate", refuses="simplify", takes_dates=True)
def _aggregate(
    t: Context,
    x: Value,
    by: Lazy | None = None,
    FUN: Lazy | None = None,
    *extra: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
    na_action: Lazy | None = None,
    drop: Value | None = None,
) -> Value:
    if x.kind.shape == "frame" and by is not None and kind_of(t, by).tree:  # as after a pipe
        x, by, data = t.value(by), None, x
    if (tree := x.kind.tree) is None:
        is_wide = x.kind.is_grid or x.kind.shape == "record"
        values, groups = t.r("as.data.frame", x) if is_wide else x, _by_list(t, by)
    else:
        if data and by and FUN:  # the function stands second, and its arguments after it
            extra, FUN = (t.value(FUN), *extra), None
        by, FUN = (None, FUN or by) if data else (by, FUN)
        data = data or (t.value(by) if by else None)
        data = data and frame(data)
        values, groups = _by_formula(
            t, tree, _rows(t, data, subset) if data and subset else data, _keeps_gaps(na_action)
        )
        values = _as_bound(t, values)
    if FUN is None or (subset and not data):
        raise Untranslatable("aggregate() with arguments that are not known")
    return _aggregated(t, values, groups, FUN, extra, keeps_empty=not constant(t, drop, True))


def _aggregated(
    t: Context, values: Value, groups: Value, FUN: Lazy, extra: Sequence[Value], keeps_empty: bool
) -> Value:
    columns = dict(values.kind.fields) if values.kind.shape == "frame" else {"x": values.kind}
    others = values.kind.item if values.kind.shape == "frame" else None
    if (
        (values.kind.item and not others)
        or (groups.kind.item and (keeps_empty or groups.kind.shape != "frame"))
        or not all(c.is_flat for c in columns.values())
    ):
        raise Untranslatable("aggregate() of columns that are not known")
    if columns.keys() & dict(groups.kind.fields).keys():
        raise Untranslatable("a data frame would have two columns of one name")
    if not others and len({is_number(c) or c.element for c in columns.values()}) > 1:
        return _column_by_column(t, values, groups, FUN, extra, keeps_empty)
    each = _any_group([*columns.values(), *filter(None, [others])])
    function, outcome, named = t.callback(FUN, [stand_in(each), *map(held, extra)], hint="each")
    result = outcome.result
    if not result.is_flat or (result.length is None and result.shape != "named"):
        raise Untranslatable("aggregate() that does not give as many values for each group")
    unnamed = [held(value) for value in extra if not value.label]
    if unnamed or (result.names and result.length != 1):
        with t.bound("values") as part:
            each_call = Value(call(function, part, *unnamed, **named), result)
        function, named = lambda_of(part, labelled_as_known(each_call)), {}
    groups = t.once(groups, "groups") if keeps_empty else groups
    node = call("rstats.aggregate", values, groups, function, **named)
    keys = tuple(
        (name, key.elements("column").but(missing=False)) for name, key in groups.kind.fields
    )
    column = result.elements("column")
    if keeps_empty:
        node, column = call("rstats.left_join", _all_cells(t, groups), node), with_gaps(column)
    if result.length == 1:
        kind = Kind("frame", fewest=1, fields=(*keys, *((name, column) for name in columns)))
        unknown = [c for c in (others and column, groups.kind.item) if c]
        kind = kind.but(item=any_column(kind, unknown) if unknown else None)
    elif others or groups.kind.item:
        raise Untranslatable("aggregate() gives several values, for columns that are not known")
    else:
        kind = Kind("frame", fewest=1, fields=keys, item=column, extras=frozenset(columns))
    return Value(t.drawing(node) if outcome.draws else node, kind)


def _column_by_column(
    t: Context, values: Value, groups: Value, FUN: Lazy, extra: Sequence[Value], keeps_empty: bool
) -> Value:
    """Columns of different types need a translation of the function each."""
    values, groups = t.once(values, "cases"), t.once(groups, "groups")
    results = {
        name: _aggregated(t, with_columns(values, [name]), groups, FUN, extra, keeps_empty)
        for name, _ in values.kind.fields
    }
    if any(result.kind.extras for result in results.values()):
        raise Untranslatable("aggregate() gives several values, for columns of different types")
    first = results.pop(values.kind.fields[0][0])
    return assigned(first, {name: column_of(result, name) for name, result in results.items()})
