"""Assigning to rows, columns and cells of a data frame."""

import ast
import contextlib
import functools
import itertools
import math
from collections.abc import Sequence

from ...model.context import Context, constant, kind_of
from ...model.items import items_of
from ...model.kinds import NUMERIC, Kind, Untranslatable, common_element
from ...model.python import Code, call, code, lift, method, names_in, text
from ...model.statements import assignment
from ...model.table import Lazy
from ...model.traits import Trait
from ...model.values import (
    ANY_COLUMN,
    Value,
    as_counts,
    bare,
    column_names,
    definitely,
    flat,
    is_number,
    literal,
    stand_in,
)
from .elements import across, as_several
from .frame_parts import any_column, chosen_names, column_of
from .frames import with_gaps
from .indices import Index, read_index
from .replacing import changeable, index_to_assign, is_beyond, with_elements
from .setting_parts import as_column, with_part

_FEW_COLUMNS = 4


def with_cells(
    t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value, in_place: bool
) -> Value:
    """Change a frame a column at a time, since pandas would refuse a value of another type."""
    nodes = [None, None] if list(nodes) == [None] else nodes
    if len(nodes) == 1 and nodes[0] is not None:
        cells = kind_of(t, nodes[0])
        if cells.is_grid and cells.element == "logical" and value.kind.shape == "scalar":
            return _where_true(t, x, definitely(t.value(nodes[0])), value)
        nodes = [None, nodes[0]]
    if grown := _with_new_cells(t, x, nodes, value):
        return grown
    columns, names = read_index(t, nodes[-1], across(x)), column_names(x.kind)
    known = columns.value.kind.constant if columns.value else None
    name = known if isinstance(known, str) else None
    if names and isinstance(known, int) and 0 < known <= len(names):
        name = names[known - 1]
    elif names and known == len(names) + 1 and nodes[0] is None:
        name = f"V{known}"
    if name is not None:
        if nodes[0] is not None:
            value = with_elements(t, column_of(x, name), nodes[:1], value, in_place=False)
        return with_part(t, x, name, value, in_place)
    if (
        columns.form == "all"
        and nodes[0] is not None
        and value.kind.is_flat
        and value.kind.element in NUMERIC
    ):
        rows = index_to_assign(t, nodes[0], x)
        is_inside = rows.value is not None and rows.value.kind.most <= x.kind.fewest
        if rows.form == "one" and is_inside and all(is_number(c) for _, c in x.kind.fields):
            fields = tuple(
                (n, Kind("column", "real", c.missing or value.kind.missing))
                for n, c in x.kind.fields
            )
            whole = t.named(Value(code("_0.astype(float)", x), x.kind.but(fields=fields)), "part")
            t.emit(assignment(code("_0.iloc[_1]", whole, rows.code), bare(as_counts(value)).code))
            return whole
    if nodes[0] is None and columns.form in ("one", "label"):
        return _with_one_column(t, x, columns, value, in_place)
    if (
        columns.form == "all"
        and nodes[0] is not None
        and (
            value.kind.is_flat or value.kind.shape in ("list", "record") or _is_one_row(value.kind)
        )
    ):
        return _with_rows(t, x, flat(t.value(nodes[0])), value)
    return _with_columns(t, x, nodes[0], columns, value, in_place)


def _where_true(t: Context, x: Value, mask: Value, value: Value) -> Value:
    """Set the cells that a matrix chooses. Only a column that has some can change its type."""
    new = value.kind.element

    def changed(column: Kind) -> Kind:
        is_label = column.element in ("text", "factor")
        element = column.element if is_label else common_element(column.element, new)
        return column.but(element=element, missing=True, least=-math.inf, most=math.inf)

    columns = x.kind.contents
    fields = tuple((name, changed(column)) for name, column in x.kind.fields)
    kind = x.kind.but(fields=fields, item=x.kind.item and changed(x.kind.item))
    may_change = (c for c in columns if c.missing or "isna" not in text(mask))
    if new == "none" or all(
        is_number(c) == is_number(value.kind) and c.element != "factor" for c in may_change
    ):
        return Value(method(x, "mask", mask, value), kind)
    x = t.once(x, "frame")
    template = (
        "_0.assign(**{name: rstats.replace(_0[name].values, cells, _2)"
        " for name, cells in zip(_0, np.asarray(_1).T, strict=True) if cells.any()})"
    )
    return Value(code(template, x, mask, value), kind)


def _is_one_row(kind: Kind) -> bool:
    return kind.shape == "frame" and kind.size == 1 and not kind.item


def _with_new_cells(
    t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value
) -> Value | None:
    """Set cells of named columns, where the frame may lack those or the rows."""
    if len(nodes) != 2:
        raise Untranslatable("a data frame is assigned to by more than two indices")
    rows, columns = nodes
    wanted = kind_of(t, columns).words if rows and columns else None
    if value.kind.shape == "frame" and is_number(any_column(value.kind)):
        value = bare(value)
    if not rows or not wanted or not (value.kind.is_flat or value.kind.is_grid):
        return None
    with t.attempt() as trial:
        trial.undo()
        index = index_to_assign(t, rows, x)
    is_empty = x.kind.size == 0 or x.kind.has(Trait.GROWS)
    adds_rows = index.form != "mask" and (is_empty or is_beyond(index, x))
    if not adds_rows and not any(map(x.kind.may_lack, wanted)):
        return None
    places = flat(t.value(rows))
    places = bare(definitely(places) if places.kind.element == "logical" else places)
    old = dict(x.kind.fields)
    kinds = {k: c.but(missing=True) for k, c in old.items()} if adds_rows else old
    kinds |= {
        k: _column_holding(old.get(k, Kind("column", "none")), value.kind, True) for k in wanted
    }
    kind = x.kind.but(fields=tuple(kinds.items()))
    node = call("rstats.replace", x, (places, list(wanted)), bare(value))
    return Value(node, kind.but(size=None, traits=kind.traits | Trait.GROWS) if adds_rows else kind)


def _with_one_column(t: Context, x: Value, column: Index, value: Value, in_place: bool) -> Value:
    """Set or remove a column that the running script chooses."""
    if t.invocation.entry.name == "[<-" and value.kind.shape in ("list", "record", "frame"):
        value = t.r("[[", value, literal(1))
    is_removed = value.kind.shape == "null"
    x = t.once(x, "frame") if is_removed else changeable(t, x, in_place)
    label = column.code if column.form == "label" else code("_0.columns[_1]", x, column.code)
    if is_removed:
        kind = x.kind.but(fields=(), item=any_column(x.kind))
        return Value(method(x, "drop", columns=label, errors="ignore"), kind)
    value = as_column(x, value)
    t.emit(assignment(code("_0[_1]", x, label), value.code))
    return x.but(kind=_with_some_column(x.kind, column.value, value.kind))


def _with_some_column(whole: Kind, key: Value | None, new: Kind) -> Kind:
    """Return a frame's kind, once a column that the running script chooses has been set."""

    def either(*olds: Kind) -> Kind:
        element = common_element(new.element, *(old.element for old in olds))
        return ANY_COLUMN.but(element="number" if element in NUMERIC else element)

    among = key.kind.among if key and key.kind.element == "text" else ()
    if among and all(map(whole.field, among)):
        return whole.but(fields=tuple((k, either(c) if k in among else c) for k, c in whole.fields))
    return whole.but(fields=(), item=either(*dict(whole.fields).values(), whole.item or new))


def _with_columns(
    t: Context, x: Value, rows: Lazy | None, columns: Index, value: Value, in_place: bool
) -> Value:
    """Assign to several columns, one after another."""
    names, key = column_names(x.kind), columns.value
    chosen = (
        list(names or ()) if columns.form == "all" else chosen_names(as_several(columns), names)
    )
    with contextlib.suppress(Untranslatable), t.attempt():
        chosen = chosen or _as_the_script_stands(t, key, names)
    if not chosen:
        return _with_unknown_columns(t, x, rows, columns, value)
    if value.kind.shape not in ("scalar", "null"):
        value = t.named(value, "columns") if not isinstance(value.code, ast.Name) else value
    if value.kind.shape in ("record", "list") and rows is None and len(chosen) > _FEW_COLUMNS:
        items, item = items_of(value)
        if item.is_flat and item.shape != "named":
            kinds = [part for _, part in value.kind.fields] or [item] * len(chosen)
            changed = functools.reduce(
                lambda kind, pair: kind.with_field(pair[0], pair[1].elements("column")),
                zip(chosen, kinds, strict=False),
                x.kind,
            )
            labels = code("_0.columns", x) if columns.form == "all" else lift(chosen)
            return Value(
                code("_0.assign(**dict(zip(_1, _2, strict=True)))", x, labels, items), changed
            )
    chosen_rows = None if rows is None else t.value(rows)
    if chosen_rows is not None:  # they may be chosen by a column that is about to change
        is_safe = names_in(chosen_rows.code).isdisjoint(names_in(x.code))
        chosen_rows = (t.once if is_safe else t.named)(chosen_rows, "rows")
    if value.kind.is_flat and value.kind.shape != "scalar":
        value = _in_columns(t, value, x, chosen_rows, len(chosen))
    for k, name in enumerate(chosen, 1):
        part = _share_of(t, value, k)
        if chosen_rows is not None:
            part = with_elements(t, column_of(x, name), [chosen_rows], part, in_place=False)
        x, in_place = with_part(t, x, name, part, in_place), True
    return x


def _as_the_script_stands(
    t: Context, key: Value | None, names: tuple[str, ...] | None
) -> list[str]:
    """Name the columns that a variable is known to choose, and have the script check on it."""
    if key is None or not isinstance(key.kind.known, tuple):
        return []
    if key.kind.element == "text":
        return [*constant(t, key)]
    if names and key.kind.element == "logical" and len(key.kind.known) == len(names):
        return list(itertools.compress(names, constant(t, t.once(key, "chosen"))))
    if names and key.kind.counts_from_one and max(key.kind.known_numbers) <= len(names):
        return [names[k - 1] for k in constant(t, key)]
    return []


def _with_unknown_columns(
    t: Context, x: Value, rows: Lazy | None, columns: Index, value: Value
) -> Value:
    x, columns = t.once(x, "frame"), as_several(columns)
    places = None if columns.form in ("all", "labels") else columns.picking(across(x))
    names = code("_0.columns[_1]" if places else "_0.columns", x, places)
    names = columns.code if columns.form == "labels" else names
    if rows is not None and value.kind.shape == "scalar":
        chosen, kind = flat(t.value(rows)), any_column(x.kind, [any_column(x.kind), value.kind])
        chosen = t.once(
            bare(definitely(chosen) if chosen.kind.element == "logical" else chosen), "rows"
        )
        if columns.form == "labels":  # which may be new
            changed = call("rstats.replace", x, (chosen, names), value)
            return Value(changed, x.kind.but(fields=(), item=with_gaps(kind), size=None))
        node = code(
            "[rstats.replace(_0[name].values, _1, _2) for name in _3]", x, chosen, value, names
        )
        value = Value(node, Kind("list", item=kind.but(shape="vector")))
    elif rows is None and value.kind.shape == "scalar":
        new = any_column(x.kind, [any_column(x.kind), value.kind])
        node = code("_0.assign(**dict.fromkeys(_1, _2))", x, names, value)
        return Value(node, x.kind.but(fields=(), item=new))
    elif rows is not None or value.kind.shape not in ("record", "list", "frame"):
        raise Untranslatable("it assigns to columns of a data frame that are not known")
    items, item = items_of(value)
    new = flat(stand_in(item)).kind.elements("column")
    new = new if columns.form == "all" else any_column(x.kind, [any_column(x.kind), new])
    node = code("_0.assign(**dict(zip(_1, _2, strict=True)))", x, names, items)
    return Value(node, x.kind.but(fields=(), item=new))


def _in_columns(t: Context, values: Value, x: Value, rows: Value | None, width: int) -> Value:
    """R fills the cells column by column, so only for one row is there a value for each column."""
    if width == 1:
        return t.r("list", values)
    if rows and rows.kind.shape == "scalar" and rows.kind.least > 0 and values.kind.size == width:
        return values
    count_ = t.r("nrow", x)
    if rows and rows.kind.element == "logical":
        count_ = t.r("length", t.r("which", rows))
    elif rows and is_number(rows.kind) and rows.kind.least < 1:  # they may be left out
        count_ = t.r("length", t.r("[", t.r("seq_len", count_), rows))
    elif rows:
        count_ = t.r("length", rows)
    return t.named(t.r("matrix", bare(values), count_, literal(width)), "cells")


def _share_of(t: Context, value: Value, place: int) -> Value:
    """Take the part of a value that goes to one of several columns."""
    if value.kind.shape in ("scalar", "null"):
        return value
    if value.kind.is_grid:
        return t.r("[", bare(value), None, literal(place))
    is_recycled = value.kind.shape == "list" and value.kind.size == 1
    return t.r("[[", value, literal(1 if is_recycled else place))


def _with_rows(t: Context, x: Value, rows: Value, value: Value) -> Value:
    """Replace rows of a frame, or add them. Each column takes the type that its new values need."""
    width = len(x.kind.fields)
    parts = (
        [part for _, part in value.kind.fields] if value.kind.shape in ("record", "frame") else []
    )
    if isinstance(value.code, ast.List):
        parts = [_kind_of_item(item, value.kind) for item in value.code.elts]
    new = parts if len(parts) == width else [value.kind.item or value.kind] * width
    # Rows that are passed over are filled with NA.
    next_row = f"len({text(x)}) + 1"
    may_skip = rows.kind.most > x.kind.fewest + 1 and text(rows) != next_row
    fields = tuple(
        (name, _column_holding(old, part, may_skip))
        for (name, old), part in zip(x.kind.fields, new, strict=True)
    )
    node = call(
        "rstats.replace",
        x,
        (definitely(rows) if rows.kind.element == "logical" else rows, ...),
        value,
    )
    return Value(node, x.kind.but(fields=fields, size=None))


def _kind_of_item(item: Code, whole: Kind) -> Kind:
    """A list has one kind for all its items, but a constant among them shows its own."""
    is_constant = isinstance(item, ast.Constant) and item.value is not None
    return literal(ast.literal_eval(item)).kind if is_constant else whole.item or whole


def _column_holding(old: Kind, new: Kind, may_skip: bool) -> Kind:
    if old.element == "factor":  # a value that is no level becomes NA
        return Kind("column", "factor", missing=True)
    is_text = "text" in (old.element, new.element)
    element = "text" if is_text else common_element(old.element, new.element)
    missing = may_skip or old.missing or new.missing
    return Kind("column", "number" if element == "integer" else element, missing)
