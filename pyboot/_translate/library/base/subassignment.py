"""Assigning to part of a value: ``[<-``, ``[[<-`` and ``$<-``."""

import ast
import functools
import itertools
import math
from collections.abc import Sequence

from ...._rlang.syntax import Constant
from ...model.context import Context, constant, kind_of
from ...model.items import common_kind, items_of
from ...model.kinds import NULL, NUMERIC, SHORT, Class, Kind, Trait, Untranslatable, common_element
from ...model.python import Code, call, code, lift, method, plus, text, whole_number
from ...model.statements import assignment
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.values import (
    ANY_COLUMN,
    Value,
    array,
    bare,
    column_names,
    count,
    definitely,
    expected,
    flat,
    frame,
    held,
    is_number,
    listed,
    literal,
    stand_in,
)
from ...model.widening import joined
from .elements import across, along, as_several
from .frame_parts import any_column, chosen_names, column_of
from .indices import Index, read_index
from .labels import names_after
from .lists import items_apart, kind_of_list
from .replacing import changeable, index_to_assign, is_beyond, with_elements
from .subscripts import one_key

_FEW_COLUMNS = 4


@translates("$<-", takes_dates=True)
def _set_part(t: Context, x: Value, name: Lazy, value: Value) -> Value:
    return with_part(t, x.but(is_target=False), word(name), value, x.is_target)


@translates("[<-", "[[<-", takes_dates=True)
def _set_elements(t: Context, x: Value, *indices: Unevaluated, value: Value) -> Value:
    nodes, is_item = [node for _, node in indices] or [None], t.invocation.entry.name == "[[<-"
    x, in_place = x.but(is_target=False), x.is_target
    if x.kind.shape in ("frame", "record") or (x.kind.shape == "list" and x.kind.size == 0):
        key = nodes[-1]
        is_whole_column = len(nodes) == 1 or nodes[0] is None
        if is_whole_column and isinstance(key, Constant) and isinstance(key.value, str):
            return with_part(t, x, key.value, value, in_place)
    if x.kind.shape in ("list", "record") or (
        x.kind.shape == "null" and is_item and value.kind.shape != "scalar"
    ):
        return _with_item(t, x, nodes[0], value, in_place, is_item)
    if x.kind.shape == "frame":
        return _with_cells(t, x, nodes, value, in_place)
    changed = with_elements(t, x, nodes, value, in_place)
    names = names_after(t, x, nodes[0], value) if len(nodes) == 1 else None
    return changed.but(kind=changed.kind.but(constant=names)) if names else changed


def with_part(t: Context, x: Value, name: str, value: Value, in_place: bool) -> Value:
    """Set or remove a column of a frame, or an item of a list with names."""
    if x.kind.shape == "null" or (x.kind.shape == "list" and x.kind.size == 0):
        if value.kind.shape == "null":
            return x
        return Value(lift({name: held(value)}), Kind("record", fields=((name, held(value).kind),)))
    x = frame(x) if x.kind.shape == "unknown" else x
    if x.kind.shape not in ("frame", "record"):
        raise expected("a data frame or a list with names", x)
    if value.kind.shape == "null":
        template = (
            "_0.drop(columns=_1, errors='ignore')"
            if x.kind.shape == "frame"
            else "{k: v for k, v in _0.items() if k != _1}"
        )
        return Value(code(template, x, name), x.kind.with_field(name, None))
    value = as_column(x, value) if x.kind.shape == "frame" else t.stored(value)
    x = changeable(t, x, in_place and isinstance(x.code, ast.Name))
    t.emit(assignment(code("_0[_1]", x, name), value.code))
    return x.but(
        kind=x.kind.with_field(
            name, value.kind.elements("column") if x.kind.shape == "frame" else value.kind
        )
    )


def as_column(owner: Value, value: Value) -> Value:
    """Return a value that pandas will put into a frame by position."""
    if value.kind.cls is Class.LIFETIMES:
        return Value(code("list(_0.to_numpy())", value), Kind("column", "other", missing=True))
    if value.kind.shape == "list":
        is_recycled = value.kind.size == 1 != owner.kind.size
        return value.but(code=code("_0 * len(_1)", value, owner)) if is_recycled else value
    if value.kind.is_grid and (value.kind.width or 1) > 1 and not value.kind.has(Trait.MAY_DROP):
        raise Untranslatable("a matrix is made a column of a data frame")
    value = flat(value)
    if value.kind.element == "factor" and value.kind.size not in (None, owner.kind.size):
        # NumPy's resize would drop the levels.
        repeated = code("_0[np.arange(len(_1)) % len(_0)]", bare(value), owner)
        return Value(repeated, value.kind.elements("vector"))
    if value.kind.shape == "column" and value.rows is not None and value.rows == owner.rows:
        return value
    size, rows = value.kind.size, owner.kind.size
    if (
        value.kind.shape != "scalar"
        and size is not None
        and size != rows
        and (rows is not None or size <= SHORT)
    ):
        return Value(
            call("np.resize", bare(value), call("len", owner)), value.kind.elements("vector")
        )
    return bare(value)


def _with_items(t: Context, x: Value, node: Lazy, value: Value) -> Value | None:
    """Set or remove several items of a list by their names."""
    keys, is_named = kind_of(t, node), x.kind.shape == "record" or x.kind.size == 0
    if keys.element != "text" or keys.shape == "scalar" or not is_named:
        return None
    names = t.once(array(t.value(node)), "names")
    kinds = [*dict(x.kind.fields).values(), *filter(None, [x.kind.item])]
    if value.kind.shape == "null":
        kept = code("{k: v for k, v in dict(_0).items() if k not in _1}", x, listed(names))
        return Value(kept, Kind("record", item=common_kind(kinds)))
    if keys.words and (parts := items_apart(t, value)) and len(parts) == len(keys.words):
        for name, part in zip(keys.words, parts, strict=True):
            x = with_part(t, x, name, part, in_place=False)
        return x
    items, item = items_of(value)
    pairs = code("dict(zip(_0, _1, strict=True))", listed(names), items)
    new = (
        code("dict.fromkeys(_0, _1)", listed(names), value)
        if value.kind.shape == "scalar"
        else pairs
    )
    return Value(code("dict(_0) | _1", x, new), Kind("record", item=common_kind([*kinds, item])))


def _with_item(
    t: Context, x: Value, node: Lazy | None, value: Value, in_place: bool, is_item: bool
) -> Value:
    if not is_item and node is not None and (several := _with_items(t, x, node, value)):
        return several
    if not is_item and value.kind.shape == "list" and value.kind.size == 1:
        value = t.r("[[", value, literal(1))
    elif not is_item and value.kind.shape not in ("scalar", "null"):
        raise Untranslatable("several items of a list are replaced")
    x = Value(lift([]), Kind("list", size=0)) if x.kind.shape == "null" else x
    node = one_key(t.value(node)) if node and is_item else node
    index = read_index(t, node, along(x.but(kind=x.kind.but(size=None))))
    key = index.value.kind if index.value else NULL
    if index.form == "general" and key.shape == "scalar" and index.value and is_number(key):
        index = Index("one", plus(count(index.value), -1), 1, 1, index.value)
    if index.form == "one" and x.kind.shape == "record":
        is_next = text(index.code) == f"len({text(x)})"  # an item with no name goes by its place
        index = Index(
            "label", code("str(_1 + 1)" if is_next else "list(_0)[_1]", x, index.code), 1, 1
        )
    is_by_name = index.form == "label" and (x.kind.shape == "record" or x.kind.size == 0)
    if not is_by_name and (index.form != "one" or x.kind.shape != "list"):
        raise Untranslatable("a list is assigned to by something other than one position")
    if value.kind.shape == "null":
        return _without_item(x, index)
    if not value.kind.nullable and not value.kind.has(Trait.GROWS):
        return _item_set(t, x, index, t.stored(value), in_place)
    # R takes the item away if the value proves to be NULL.
    x, value = t.once(x, "items"), t.once(value, "item")
    gone, kept = _without_item(x, index), _item_set(t, x, index, t.stored(value), None)
    either = code("_1 if _0 else _2", t.r("is.null", value), gone, kept)
    return Value(either, joined(kept.kind, gone.kind))


def _with_cells(
    t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value, in_place: bool
) -> Value:
    """Change a frame a column at a time, since pandas would refuse a value of another type."""
    nodes = [None, None] if list(nodes) == [None] else nodes
    if len(nodes) == 1 and nodes[0] is not None:
        cells = kind_of(t, nodes[0])
        if cells.is_grid and cells.element == "logical" and value.kind.shape == "scalar":
            chosen = t.value(nodes[0])
            fields = tuple(
                (
                    n,
                    c.but(
                        element=common_element(c.element, value.kind.element),
                        missing=True,
                        least=-math.inf,
                        most=math.inf,
                    ),
                )
                for n, c in x.kind.fields
            )
            return Value(method(x, "mask", definitely(chosen), value), x.kind.but(fields=fields))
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
            t.emit(assignment(code("_0.iloc[_1]", whole, rows.code), bare(value).code))
            return whole
    if nodes[0] is None and columns.form in ("one", "label"):
        x, value = changeable(t, x, in_place), as_column(x, value)
        label = columns.code if columns.form == "label" else code("_0.columns[_1]", x, columns.code)
        t.emit(assignment(code("_0[_1]", x, label), value.code))
        return x.but(kind=_with_some_column(x.kind, columns.value, value.kind))
    if (
        columns.form == "all"
        and nodes[0] is not None
        and (value.kind.is_flat or value.kind.shape in ("list", "record"))
    ):
        return _with_rows(t, x, flat(t.value(nodes[0])), value)
    return _with_columns(t, x, nodes[0], columns, value, in_place)


def _with_new_cells(
    t: Context, x: Value, nodes: Sequence[Lazy | None], value: Value
) -> Value | None:
    """Set cells of named columns, where the frame may lack those or the rows."""
    rows, columns = nodes
    wanted = kind_of(t, columns).words if rows and columns else None
    if not rows or not wanted or not (value.kind.is_flat or value.kind.is_grid):
        return None
    with t.attempt() as trial:
        trial.undo()
        index = index_to_assign(t, rows, x)
    is_empty = x.kind.size == 0 or x.kind.has(Trait.GROWS)
    adds_rows = index.form != "mask" and (is_empty or is_beyond(index, x))
    if not adds_rows and all(map(x.kind.may_have, wanted)):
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
    if not chosen and key and isinstance(key.kind.known, tuple):
        if key.kind.element == "text":
            chosen = [*constant(t, key)]
        elif names and key.kind.element == "logical" and len(key.kind.known) == len(names):
            chosen = list(itertools.compress(names, constant(t, t.once(key, "chosen"))))
        elif names and key.kind.counts_from_one and max(key.kind.known_numbers) <= len(names):
            chosen = [names[k - 1] for k in constant(t, key)]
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
    chosen_rows = None if rows is None else t.once(t.value(rows), "rows")
    for k, name in enumerate(chosen, 1):
        part = _share_of(t, value, k, len(chosen))
        if chosen_rows is not None:
            part = with_elements(t, column_of(x, name), [chosen_rows], part, in_place=False)
        x, in_place = with_part(t, x, name, part, in_place), True
    return x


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


def _share_of(t: Context, value: Value, place: int, count_: int) -> Value:
    """Take the part of a value that goes to one of several columns."""
    if value.kind.shape in ("scalar", "null"):
        return value
    if value.kind.is_grid:
        return t.r("[", bare(value), None, literal(place))
    if value.kind.is_flat and value.kind.size not in (None, count_):
        raise Untranslatable("a vector is spread over several columns")
    if value.kind.is_flat and place == 1:
        t.emit(ast.Assert(code("len(_0) == _1", value, count_), lift("one value for each column")))
    return t.r("[[", value, literal(place))


def _with_rows(t: Context, x: Value, rows: Value, value: Value) -> Value:
    """Replace rows of a frame, or add them. Each column takes the type that its new values need."""
    width = len(x.kind.fields)
    parts = [part for _, part in value.kind.fields] if value.kind.shape == "record" else []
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


def _without_item(x: Value, index: Index) -> Value:
    if index.form == "label":
        node = code("{k: v for k, v in dict(_0).items() if k != _1}", x, index.code)
        return Value(node, x.kind if x.kind.shape == "record" else Kind("record"))
    if text(index.code) == f"len({text(x)})":
        return x
    node = code("[v for k, v in enumerate(_0) if k != _1]", x, index.code)
    return Value(node, x.kind.but(size=None, fewest=0, traits=Trait.MAY_BE_UNSET))


def _item_set(t: Context, x: Value, index: Index, value: Value, in_place: bool | None) -> Value:
    """With ``in_place`` None, no statement is emitted."""
    known = [*dict(x.kind.fields).values(), *filter(None, [x.kind.item])]
    if any(kind.shape == "record" for kind in (*known, value.kind)):  # an empty list may get names
        known = [kind for kind in known if (kind.shape, kind.size) != ("list", 0)]
        value = Value(lift({}), Kind("record")) if text(value) == "[]" else value
    kind = x.kind.but(item=common_kind([*known, value.kind]))
    if index.form == "label":  # which may be that of any item
        kind = Kind("record", item=kind.item)
        if x.kind.shape != "record" or in_place is None:
            return Value(code("{**dict(_0), _1: _2}", x, index.code, value), kind)
    elif x.kind.size is not None and (place := whole_number(index.code)) is not None:
        parts = [
            *(x.kind.parts or [x.kind.item or NULL] * x.kind.size),
            *[NULL] * (place + 1 - x.kind.size),
        ]
        parts[place] = value.kind
        kind = kind_of_list(parts).but(traits=x.kind.traits)
    elif text(index.code) == f"len({text(x)})" and in_place is not None:
        x = changeable(t, x, in_place)
        t.emit(method(x, "append", value))
        return x.but(kind=kind.but(size=None))
    elif not x.kind.has(Trait.SIZED) or in_place is None:
        kind = kind.but(size=None, traits=Trait.MAY_BE_UNSET)
    if index.form != "label" and (not x.kind.has(Trait.SIZED) or in_place is None):
        return Value(call("rstats.replace", x, plus(index.code, 1), [value]), kind)
    x = changeable(t, x, bool(in_place))
    t.emit(assignment(code("_0[_1]", x, index.code), value.code))
    return x.but(kind=kind)
