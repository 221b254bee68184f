"""The verbs that make columns."""

import functools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant, Name, call as r_call
from ...model.context import Context, constant
from ...model.kinds import Untranslatable
from ...model.python import method
from ...model.survey import survey
from ...model.table import Lazy, Unevaluated, translates
from ...model.traits import Trait
from ...model.values import NOTHING, Value, column_names, frame
from ...rewrite.forms import null
from ..base.choosing import with_columns
from ..base.frames import assigned
from ..base.setting_parts import as_column, with_part
from ..list_columns import by_rows, is_mapping, with_mapped
from .across import is_across, simultaneously, written_out
from .across_later import CELLS, as_loop, mutated, with_rows_as_cells
from .evaluating import (
    columns_apart,
    grouped_by,
    groups_of,
    heading,
    in_frame,
    is_plainly_by_rows,
    per_frame,
    per_row,
)


@translates("mutate")
def mutate(
    t: Context,
    _data: Value,
    *columns: Unevaluated,
    _by: Lazy | None = None,
    _keep: Value | None = None,
    _before: Lazy | None = None,
    _after: Lazy | None = None,
) -> Value:
    """Add columns, of which each sees those before it."""

    def verb(data: Value) -> Value:
        if (_keep or _before or _after) and any(
            as_loop(t, data.kind, column) for column in columns
        ):
            raise Untranslatable("columns that are not known are put among others")
        made, written = _with_new_columns(t, data, columns, takes_loops=True)
        if _before or _after:
            new = [name for name, _ in made.kind.fields if not data.kind.field(name)]
            made = t.r("dplyr::relocate", made, *map(Name, new), _before=_before, _after=_after)
        return _keeping(made, written, constant(t, _keep, "all"))

    return grouped_by(t, _data, _by, verb, keeps_order=True)


def _with_new_columns(
    t: Context, data: Value, arguments: Sequence[Unevaluated], takes_loops: bool = False
) -> tuple[Value, list[Unevaluated]]:
    """Also return an argument for each column that was made, unless by a loop."""
    written: list[Unevaluated] = []
    for argument in arguments:
        if takes_loops and (loop := as_loop(t, data.kind, argument)):
            data = mutated(t, data, loop)
        elif made := _with_frame(t, data, argument):
            data, names = made
            written += (Unevaluated(name, argument.node) for name in names)
        else:
            data, argument = with_rows_as_cells(t, data, argument)
            written += (columns := written_out(t, data.kind, [argument]))
            spare = [name for name, _ in data.kind.fields if name.startswith(CELLS)]
            for column in (*simultaneously(columns), *(Unevaluated(n, null()) for n in spare)):
                data = _changed(t, data, heading(column), column.node)
    return data, written


def _changed(t: Context, data: Value, name: str, node: Lazy | None) -> Value:
    if isinstance(node, Constant) and node.kind == "NULL":
        return with_part(t, data, name, NOTHING, in_place=False)
    is_same = isinstance(node, Name) and data.kind.field(name) and node.name == name
    return data if is_same else _with_column(t, data, name, node)


def _with_frame(t: Context, data: Value, argument: Unevaluated) -> tuple[Value, list[str]] | None:
    """Add the columns of a data frame that an argument without a name gives. Also name them."""
    label, node = argument
    if label or not isinstance(node, Call) or is_across(argument) or node.name == ":=":
        return None
    is_rowwise = data.kind.has(Trait.ROWWISE)
    with t.attempt() as attempt:
        data = t.once(data, "frame")
        made = by_rows(t, r_call("list", node), data) if is_rowwise else in_frame(t, data, node)
        made_kind = made.kind.item if is_rowwise else made.kind
        if made_kind is None or made_kind.shape != "frame" or data.kind.groups:
            attempt.undo()
            return None
    columns = columns_apart(t, t.r("dplyr::bind_rows", made) if is_rowwise else made)
    return assigned(data, {k: as_column(data, v) for k, v in columns.items()}), list(columns)


def _keeping(data: Value, written: Sequence[Unevaluated], rule: str) -> Value:
    if rule == "all":
        return data
    names = column_names(data.kind)
    if rule not in ("used", "unused", "none"):
        raise Untranslatable(f'mutate() with .keep = "{rule}"')
    used = survey(node for _, node in written if isinstance(node, Call | Name)).mentions
    kept = {*map(heading, written), *data.kind.groups}
    if names is None and rule == "unused":
        unwanted = sorted(used.keys() - kept)
        fields = tuple(field for field in data.kind.fields if field[0] not in unwanted)
        return Value(
            method(data, "drop", columns=unwanted, errors="ignore"), data.kind.but(fields=fields)
        )
    if names is None:
        raise Untranslatable(f'mutate() with .keep = "{rule}", of columns that are not known')
    kept |= {name for name in names if rule == ("used" if name in used else "unused")}
    return with_columns(data, [name for name in names if name in kept])


def _with_column(t: Context, data: Value, name: str, node: Lazy | None) -> Value:
    if data.kind.has(Trait.ROWWISE) and not is_plainly_by_rows(data.kind, [node]):
        data, value = per_frame(t, data, functools.partial(by_rows, t, node))
    elif node and data.kind.groups and is_mapping(node, data.kind):
        return with_mapped(t, data, name, node)
    else:
        data, value = per_row(t, data, functools.partial(_new_column, t, node), [node])
    return assigned(data, {name: value})


def _new_column(t: Context, node: Lazy | None, rows: Value) -> Value:
    value = in_frame(t, rows, node)
    if value.kind.shape == "null":
        raise Untranslatable("a column is given a value that proves to be NULL")
    if value.kind.shape in ("frame", "record"):
        raise Untranslatable("a list with names, or a data frame, is made a column")
    return as_column(rows, value)


@translates("transmute", refuses=".keep .before .after")
def _transmute(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data, written = _with_new_columns(t, frame(_data), columns)
    names = list(dict.fromkeys(map(heading, written)))
    return with_columns(data, [*(key for key in groups_of(data.kind) if key not in names), *names])
