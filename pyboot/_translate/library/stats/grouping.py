"""Summaries of groups."""

import functools

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Name, Node
from ...model.context import Context
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import call, lift
from ...model.survey import survey
from ...model.table import Lazy, translates
from ...model.values import Value, array, column_names, definitely, frame, held, is_number, stand_in
from ...model.widening import joined
from ..base.choosing import with_columns
from ..base.frames import frame_of_columns
from ..base.masks import among
from ..base.subsets import terms_of


def _responses(node: Node) -> dict[str, Node]:
    if not isinstance(node, Call) or node.name != "cbind":
        return {deparse(node).strip("`"): node}
    return {
        label or (part.name if isinstance(part, Name) else f"V{k}"): part
        for k, (label, part) in enumerate(node.arguments, 1)
        if part
    }


def _by_formula(t: Context, tree: Call, data: Value | None) -> tuple[Value, Value]:
    """Return the responses and the groups, in the rows that have no NA in either."""
    if len(tree.operands) != 2:
        raise Untranslatable("aggregate() of a formula with one side")
    left, right = tree.operands
    sides = [_responses(left), {deparse(term).strip("`"): term for term in terms_of(right)}]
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
    if any(column.missing for _, column in with_columns(data, list(terms)).kind.fields):
        data = t.r("na.omit", with_columns(data, list(terms)))
    data = t.once(data, "cases")
    return with_columns(data, list(sides[0])), with_columns(data, list(sides[1]))


def _rows(t: Context, data: Value, subset: Lazy) -> Value:
    data = t.once(data, "frame")
    rows = among(t, data, subset)
    return t.r("[", data, definitely(rows) if rows.kind.element == "logical" else rows, None)


def _by_list(t: Context, by: Lazy | None) -> Value:
    if not isinstance(by, Call) or by.name != "list":
        groups = None if by is None else t.value(by)
        if groups is None or groups.kind.shape != "frame":
            raise Untranslatable("aggregate() by groups that are not a frame, or written as a list")
        return groups
    parts = {
        label or f"Group.{k}": t.value(node)
        for k, (label, node) in enumerate(by.arguments, 1)
        if node
    }
    fields = tuple((name, part.kind.elements("column")) for name, part in parts.items())
    return Value(lift(parts), Kind("record", fields=fields))


@translates("aggregate", refuses="simplify drop na.action")
def _aggregate(
    t: Context,
    x: Value,
    by: Lazy | None = None,
    FUN: Lazy | None = None,
    *extra: Value,
    data: Value | None = None,
    subset: Lazy | None = None,
) -> Value:
    if (tree := x.kind.tree) is None:
        values, groups = x, _by_list(t, by)
    else:
        by, FUN = (None, FUN or by) if data else (by, FUN)
        data = data or (t.value(by) if by else None)
        data = data and frame(data)
        values, groups = _by_formula(t, tree, _rows(t, data, subset) if data and subset else data)
    columns = dict(values.kind.fields) if values.kind.shape == "frame" else {"x": values.kind}
    if FUN is None or not all(value.label for value in extra) or (subset and not data):
        raise Untranslatable("aggregate() with arguments that are not known")
    if values.kind.item or groups.kind.item or not all(c.is_flat for c in columns.values()):
        raise Untranslatable("aggregate() of columns that are not known")
    if columns.keys() & dict(groups.kind.fields).keys():
        raise Untranslatable("a data frame would have two columns of one name")
    each = functools.reduce(joined, (c.elements("vector", None, 1) for c in columns.values()))
    function, outcome, named = t.callback(FUN, [stand_in(each), *map(held, extra)], hint="each")
    if outcome.result.length != 1 or not outcome.result.is_flat:
        raise Untranslatable("aggregate() that does not give one value for each group")
    node = call("rstats.aggregate", values, groups, function, **named)
    fields = (
        *((name, key.but(missing=False)) for name, key in groups.kind.fields),
        *((name, outcome.result.elements("column")) for name in columns),
    )
    return Value(t.drawing(node) if outcome.draws else node, Kind("frame", fewest=1, fields=fields))


@translates("ave")
def _ave(t: Context, x: Value, *groups: Value, FUN: Lazy | None = None) -> Value:
    """The results are put into ``x``, whose type they can only widen."""
    part = stand_in(x.kind.elements("vector", None, 1))
    function, outcome, _ = t.callback(FUN or Name("mean"), [part], hint="each")
    if not outcome.result.is_flat or not is_number(outcome.result) or not is_number(x.kind):
        raise Untranslatable("ave() of other things than numbers")
    node = call("rstats.ave", array(x), *map(array, groups), FUN=function if FUN else None)
    is_logical = x.kind.element == outcome.result.element == "logical"
    kind = vector(
        "logical" if is_logical else "number",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=x.kind.missing or outcome.result.missing,
    )
    return Value(t.drawing(node) if outcome.draws else node, kind)
