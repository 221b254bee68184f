"""Summaries of groups."""

from ...._rlang.deparser import deparse
from ...._rlang.syntax import Call, Name, Node
from ...model.context import Context
from ...model.kinds import Kind, Untranslatable, vector
from ...model.python import call, code, lambda_of, method
from ...model.table import Lazy, translates
from ...model.values import Value, array, frame, held, is_number, stand_in
from ..base.masks import among


def _terms(node: Node) -> list[Node]:
    is_sum = isinstance(node, Call) and node.name in ("+", "*")
    return (
        [term for part in node.operands for term in _terms(part)]
        if isinstance(node, Call) and is_sum
        else [node]
    )


def _by_formula(t: Context, tree: Call, data: Value | None) -> tuple[str, Value, dict[str, Value]]:
    if len(tree.operands) != 2 or any(
        isinstance(n, Name) and n.name == "." for n in (tree.operands[0], *_terms(tree.operands[1]))
    ):
        raise Untranslatable("aggregate() of a formula with a dot")
    data = data and t.once(frame(data), "frame")
    response, groups = tree.operands
    return (
        deparse(response),
        among(t, data, response),
        {deparse(term): among(t, data, term) for term in _terms(groups)},
    )


def _by_list(t: Context, by: Lazy | None) -> dict[str, Value]:
    if not isinstance(by, Call) or by.name != "list":
        raise Untranslatable("aggregate() by groups that are not written as a list")
    return {
        label or f"Group.{k + 1}": t.value(node)
        for k, (label, node) in enumerate(by.arguments)
        if node
    }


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
    if subset is not None:
        if data is None:
            raise Untranslatable("aggregate() with a subset, and no data")
        data = t.once(frame(data), "frame")
        data = t.r("[", data, among(t, data, subset), None)
    if x.kind.shape == "formula" and x.kind.tree is not None:
        by, FUN = (None, FUN or by) if data else (by, FUN)
        name, values, groups = _by_formula(t, x.kind.tree, data or (t.value(by) if by else None))
    else:
        name, values, groups = "x", x, _by_list(t, by)
    if FUN is None or not values.kind.is_flat or not all(value.label for value in extra):
        raise Untranslatable("aggregate() of several columns")
    part = stand_in(values.kind.elements("vector", None, 1))
    function, outcome, named = t.callback(FUN, [part, *map(held, extra)], hint="each")
    if outcome.result.shape != "scalar" or outcome.draws:
        raise Untranslatable(
            "aggregate() that does not give one number for each group, or that draws"
        )
    keys = {
        label: array(t.r("factor", group) if group.kind.element == "text" else group)
        for label, group in groups.items()
    }
    table = call("pd.DataFrame", {**keys, name: array(values)})
    table = method(table, "dropna") if x.kind.shape == "formula" else table
    # In R's result the first factor changes fastest.
    grouped = code("_0.groupby(_1, observed=True)[_2]", table, list(keys)[::-1], name)
    with t.bound("part") as column:
        each = lambda_of(column, call(function, method(column, "to_numpy"), **named))
    fields = (
        *((label, key.kind.elements("column")) for label, key in keys.items()),
        (name, outcome.result.elements("column").but(element="number")),
    )
    return Value(
        code("_0.agg(_1).reset_index()[_2]", grouped, each, [*keys, name]),
        Kind("frame", fewest=1, fields=fields),
    )


@translates("ave")
def _ave(t: Context, x: Value, group: Value, *, FUN: Lazy | None = None) -> Value:
    part = stand_in(x.kind.elements("vector", None, 1))
    function, outcome, _ = t.callback(FUN or Name("mean"), [part], hint="each")
    if not outcome.result.is_flat or not is_number(outcome.result):
        raise Untranslatable("ave() of a function that does not give numbers")
    node = call("rstats.ave", array(x), array(group), FUN=function if FUN else None)
    kind = vector(
        "number",
        x.kind.size,
        fewest=x.kind.fewest,
        missing=x.kind.missing or outcome.result.missing,
    )
    return Value(t.drawing(node) if outcome.draws else node, kind)
