"""Columns that hold lists: nesting, and working a row at a time.

In pandas such a column has the type object. Its kind has the element "other", and an ``item``.
"""

import ast
from collections.abc import Sequence

from ..._rlang.syntax import Argument, Call, Function, Name, Node, call as r_call
from ..model.context import Context, constant
from ..model.items import items_of
from ..model.kinds import Kind, Untranslatable
from ..model.python import Code, call, code, method
from ..model.survey import function_name, survey
from ..model.table import Lazy, Unevaluated, translates
from ..model.traits import Trait
from ..model.values import NOTHING, Value, as_node, column_names, frame, length_of, single, stand_in
from .base.choosing import chosen, with_columns
from .base.frame_parts import column_of
from .base.frames import assigned
from .base.setting_parts import with_part
from .dplyr.across import is_across
from .dplyr.evaluating import any_numbers, grouped_by, groups_of, in_frame, per_frame
from .tidyr.unnesting import keys_of, regrouped, unnested


@translates("dplyr::rowwise")
def _rowwise(t: Context, data: Value, *columns: Unevaluated) -> Value:
    data = frame(data)
    keys = chosen(t, data.kind, [node for _, node in columns]) or groups_of(data.kind)
    return regrouped(data, Trait.ROWWISE, keys=keys)


def _for_each_row(t: Context, rows: Value, node: Node) -> tuple[ast.ListComp, Value]:
    """Evaluate code for each row. A column that holds a list gives the item itself."""
    found = survey([node])
    names = [name for name in found.mentions if name in found.unbound and rows.kind.field(name)]
    if unsure := [n for n in found.unbound if n not in names and rows.kind.may_have(n)]:
        names += [name for name in unsure if t.look_up(name) is None]
    if not names:
        return t.repeated(length_of(rows), node)
    function = Function(tuple(Argument(name, None) for name in names), node, node.span)
    return t.mapped(function, [each_of(column_of(rows, name)) for name in names])


def each_of(values: Value) -> tuple[Code, Kind]:
    """Return the items of a list, a vector or a column, for a loop."""
    items, kind = items_of(values)
    match items:
        case ast.Call(ast.Attribute(column, "tolist"), []) if values.kind.shape == "list":
            return column, kind
    return items, kind


def by_rows(t: Context, node: Lazy | None, rows: Value) -> Value:
    """Translate a new column of a rowwise frame."""
    if node is None or isinstance(node, Value):
        return in_frame(t, rows, node)
    if isinstance(node, Call) and node.name == "list" and len(node.arguments) == 1:
        results, each = _for_each_row(t, rows, node.operands[0])
        return Value(results, Kind("list", item=each.kind))
    results, each = _for_each_row(t, rows, node)
    if not (each.kind.is_flat or each.kind.is_grid) or each.kind.element == "factor":
        raise Untranslatable(f"{each.kind.describe()} is made one cell of a column, without list()")
    return Value(ast.ListComp(single(each).code, results.generators), each.kind.elements("vector"))


def is_mapping(node: Lazy | None, data: Kind) -> bool:
    """Tell whether code maps a function over columns, so that groups cannot change its result."""
    if not isinstance(node, Call) or not function_name(node).startswith(
        ("map", "lapply", "sapply")
    ):
        return False
    others = [part for part in node.operands if not isinstance(part, Name)]
    return not any(data.field(name) for name in survey(others).unbound - {".", ".x", ".y"})


def with_mapped(t: Context, data: Value, name: str, node: Lazy) -> Value:
    """Add a column for which `is_mapping` holds. Its draws are made a group at a time."""
    keys = list(groups_of(data.kind))
    with t.attempt() as attempt:
        whole, value = per_frame(t, data, lambda rows: in_frame(t, rows, node))
        if not attempt.draws:
            return assigned(whole, {name: value})
        attempt.undo()
    ordered = code("_0.reset_index(drop=True).sort_values(_1, kind='stable')", data, keys)
    whole, value = per_frame(t, Value(ordered, data.kind), lambda rows: in_frame(t, rows, node))
    made = assigned(whole, {name: value})
    return Value(method(made, "sort_index"), made.kind)


def _nested(t: Context, data: Value, keys: Sequence[str], name: str, is_sorted: bool) -> Value:
    """Make a row for each group, with its other columns as a frame in one cell."""
    fields = tuple(field for field in data.kind.fields if field[0] not in keys)
    inner = Kind("frame", fewest=1, fields=fields, item=data.kind.item, traits=Trait.TIBBLE)
    if not keys:
        kind = Kind(
            "frame", size=1, fewest=1, fields=((name, Kind("column", "other", item=inner)),)
        )
        return Value(call("pd.DataFrame", {name: [data]}), kind)
    data = t.once(data, "frame")
    outer = with_columns(data, keys)
    firsts = method(outer, "drop_duplicates", ignore_index=True)
    if is_sorted:
        firsts = method(firsts, "sort_values", list(keys), ignore_index=True)
        parts = (
            "[rows.drop(columns=_1).reset_index(drop=True) for rows in rstats.group_split(_0, _1)]"
        )
    else:
        parts = (
            "[rows.drop(columns=_1).reset_index(drop=True)"
            " for _, rows in _0.groupby(_1, sort=False, dropna=False, observed=True)]"
        )
    kind = outer.kind.but(size=None, fewest=min(data.kind.fewest, 1))
    cells = Value(code(parts, data, list(keys)), Kind("list", item=inner))
    return assigned(Value(firsts, kind), {name: cells})


@translates("tidyr::nest", refuses=".names_sep")
def _nest(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _by: Lazy | None = None,
    _key: Value | None = None,
) -> Value:
    data, nodes = any_numbers(_data), [node for _, node in columns]
    labels = [label for label, _ in columns if label]
    groups = groups_of(data.kind)
    if (labels and len(columns) > 1) or (columns and _by):
        raise Untranslatable("nest() into several columns, or with both columns and .by")
    if not columns:
        keys = chosen(t, data.kind, [_by]) if _by else list(groups)
    elif all(isinstance(node, Call) and node.name == "-" for node in nodes):
        keys = chosen(t, data.kind, [node.operands[0] for node in nodes if isinstance(node, Call)])
    else:
        inside = chosen(t, data.kind, nodes)
        keys = [n for n in chosen(t, data.kind, [r_call("everything")]) if n not in inside]
        if inside != [name for name, _ in data.kind.fields if name in inside]:
            data = with_columns(data, [*keys, *inside])
    keys = [name for name in column_names(data.kind) or keys if name in keys]
    made = _nested(t, data, keys, labels[0] if labels else constant(t, _key, "data"), False)
    return regrouped(made, Trait.NONE, [key for key in groups if key in keys])


def sorted_nest(t: Context, data: Value, columns: Sequence[Unevaluated], name: str) -> Value:
    """Nest the groups in their order, as a rowwise frame."""
    data = t.r("dplyr::group_by", data, *columns) if columns else any_numbers(data)
    keys = groups_of(data.kind)
    return regrouped(_nested(t, data, keys, name, is_sorted=True), Trait.ROWWISE, keys=keys)


@translates("dplyr::nest_by", refuses=".keep")
def _nest_by(t: Context, _data: Value, *columns: Unevaluated, _key: Value | None = None) -> Value:
    return sorted_nest(t, _data, columns, constant(t, _key, "data"))


def summarised_by_rows(t: Context, data: Value, columns: Sequence[Unevaluated]) -> Value:
    """Make a row of summaries for each row. A frame that has no name is spread out."""
    keys = keys_of(data.kind)
    if len(columns) == 1 and not columns[0].label and isinstance(columns[0].node, Call):
        return _spread(t, data, columns[0].node)
    made = t.r(
        "dplyr::transmute",
        regrouped(data, Trait.ROWWISE),
        *(Unevaluated(k, Name(k)) for k in keys),
        *columns,
    )
    return regrouped(made, Trait.NONE, keys)


def _spread(t: Context, data: Value, node: Node) -> Value:
    keys, name = keys_of(data.kind), "results"
    while data.kind.field(name):
        name += "_"
    made = t.r("dplyr::mutate", data, Unevaluated(name, r_call("list", node)))
    cells = made.kind.field(name)
    if cells is None or cells.item is None or cells.item.shape != "frame":
        raise Untranslatable("a summary of each row has no name, and is not a data frame")
    return regrouped(unnested(t, with_columns(made, [*keys, name]), name), Trait.NONE, keys)


@translates("dplyr::reframe")
def _reframe(t: Context, _data: Value, *columns: Unevaluated, _by: Lazy | None = None) -> Value:
    """It is ``summarise`` with any number of rows for a group, and leaves no groups."""
    data = any_numbers(_data)
    if _by is not None:
        return grouped_by(t, data, _by, lambda rows: _reframe(t, rows, *columns))
    if data.kind.has(Trait.ROWWISE) and not any(c.item for c in data.kind.contents):
        data, place = t.once(data, "frame"), "place of each row"  # each is a group of its own
        data = assigned(data, {place: t.r("seq_len", t.r("nrow", data))})
        kind = data.kind.lacking(Trait.ROWWISE).but(
            groups=(place, *data.kind.keys), keys=(), size=None
        )
        made = _reframe(t, data.but(kind=kind), *columns)
        return with_part(t, made, place, NOTHING, in_place=False)
    if data.kind.has(Trait.ROWWISE):
        made = summarised_by_rows(t, data, columns)
    elif not data.kind.groups:
        made = t.r("dplyr::summarise", data, *columns)
    else:
        if len(columns) > 1 and _count_draws(t, data, columns) > 1:  # R makes a column at a time
            raise Untranslatable("work on each group that draws in several steps")
        arguments = tuple(Argument(label, as_node(node)) for label, node in columns if node)
        each = Call(
            r_call("::", Name("dplyr"), Name("summarise")), (Argument(None, Name(".")), *arguments)
        )
        is_frame = len(columns) == 1 and not columns[0].label and not is_across(columns[0])
        within = (
            r_call("with", Name("."), as_node(columns[0].node))
            if is_frame and columns[0].node
            else each
        )
        made = _do(t, data, Unevaluated(None, within))
    return made.but(kind=made.kind.but(groups=()))


def _count_draws(t: Context, data: Value, columns: Sequence[Unevaluated]) -> int:
    with t.attempt() as attempt:
        attempt.undo()
        t.r("dplyr::summarise", stand_in(data.kind.but(groups=())), *columns)
        return len(attempt.draws)


@translates("dplyr::do")
def _do(t: Context, _data: Value, *options: Unevaluated) -> Value:
    """A dot stands for a group's rows. Results that have names are kept in cells."""
    if not options or any(isinstance(node, Value | None) for _, node in options):
        raise Untranslatable("do() without code")
    data = t.once(any_numbers(_data), "frame")
    keys = groups_of(data.kind)
    parts = call("rstats.group_split", data, list(keys))
    firsts = code("_0[_1].drop_duplicates().sort_values(_1, ignore_index=True)", data, list(keys))
    made = Value(firsts, with_columns(data, keys).kind.but(size=None, fewest=1))
    rows = data.kind.but(size=None, fewest=1, groups=(), order=keys)
    for label, node in options:
        assert isinstance(node, Node)
        function = Function((Argument(".", None),), node, node.span)
        results, each = t.mapped(function, [(parts, rows)], hint="rows")
        made = assigned(made, {label or "results": Value(results, Kind("list", item=each.kind))})
    if all(label for label, _ in options):
        return regrouped(made, Trait.ROWWISE)
    if each.kind.shape == "frame":  # its own copies of the keys give way
        own = [key for key in keys if each.kind.field(key)]
        made = made.but(code=method(made, "drop", columns=own) if own else made.code)
        made = made.but(
            kind=made.kind.but(fields=tuple(f for f in made.kind.fields if f[0] not in own))
        )
    return regrouped(unnested(t, made, "results"), Trait.NONE, keys)
