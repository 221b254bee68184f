"""The verbs that make, choose and rename columns."""

import functools
from collections.abc import Sequence

from ...._rlang.syntax import Call, Constant
from ...model.context import Context
from ...model.kinds import Untranslatable
from ...model.python import method
from ...model.table import Lazy, Unevaluated, translates
from ...model.values import NOTHING, Value, bare, column_names, frame
from ..base.choosing import chosen, with_chosen, with_columns
from ..base.frames import assigned
from ..base.subassignment import as_column, with_part
from ..base.subscripts import column_of
from .evaluating import any_numbers, groups_of, heading, in_frame, per_row


@translates("mutate", refuses=".by .keep .before .after")
def mutate(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    """Add columns, of which each sees those before it."""
    data = frame(_data)
    for column in columns:
        name = heading(column)
        if isinstance(column.node, Constant) and column.node.kind == "NULL":
            data = with_part(t, data, name, NOTHING, in_place=False)
            continue
        build = functools.partial(_new_column, t, column.node)
        data, value = per_row(t, data, build, [column.node])
        data = assigned(data, {name: value})
    return data


def _new_column(t: Context, node: Lazy | None, rows: Value) -> Value:
    value = in_frame(t, rows, node)
    if value.kind.shape in ("frame", "list", "record"):
        raise Untranslatable("a list or a data frame is made a column")
    return as_column(rows, value)


@translates("transmute", refuses=".keep .before .after")
def _transmute(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data, names = mutate(t, _data, *columns), list(dict.fromkeys(map(heading, columns)))
    return with_columns(data, [*(key for key in groups_of(data.kind) if key not in names), *names])


@translates("select")
def _select(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    data = frame(_data)
    return _renamed(t, with_chosen(t, data, columns, groups_of(data.kind)), data, columns)


@translates("rename")
def _rename(t: Context, _data: Value, *columns: Unevaluated) -> Value:
    if not all(column.label for column in columns):
        raise Untranslatable("rename() with an argument that has no name")
    return _renamed(t, frame(_data), frame(_data), columns)


def _renamed(t: Context, data: Value, whole: Value, columns: Sequence[Unevaluated]) -> Value:
    """Rename the columns that arguments with names choose, from the ``whole`` frame."""
    pairs = [(chosen(t, whole.kind, [node]), label) for label, node in columns if label]
    names = {old[0]: label for old, label in pairs if len(old) == 1}
    if len(names) < len(pairs):
        raise Untranslatable("several columns get one name, or one gets several")
    if not names:
        return data
    fields = {names.get(name, name): column for name, column in data.kind.fields}
    fields |= {new: column_of(data, old).kind for old, new in names.items() if new not in fields}
    groups = tuple(names.get(name, name) for name in data.kind.groups)
    kind = data.kind.but(fields=tuple(fields.items()), groups=groups)
    return Value(method(data, "rename", columns=names), kind)


@translates("pull")
def _pull(t: Context, _data: Value, var: Lazy | None = None) -> Value:
    data = any_numbers(_data)
    names = chosen(t, data.kind, [var]) if var else (column_names(data.kind) or ())[-1:]
    if len(names) != 1 or (isinstance(var, Call) and var.name == "-"):
        raise Untranslatable("pull() of a column that is not known")
    return bare(column_of(data, names[0]))
