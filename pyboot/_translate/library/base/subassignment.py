"""Assigning to part of a value: ``[<-``, ``[[<-`` and ``$<-``."""

from ...._rlang.syntax import Constant
from ...model.context import Context, kind_of
from ...model.items import common_kind, items_of
from ...model.kinds import NULL, SHORT, Kind, Untranslatable
from ...model.python import call, code, lift, method, plus, text, whole_number
from ...model.statements import assignment
from ...model.table import Lazy, Unevaluated, translates, word
from ...model.traits import Trait
from ...model.values import (
    Value,
    array,
    count,
    is_number,
    listed,
    literal,
)
from ...model.widening import joined, possibly_empty
from .elements import along
from .fields import as_record
from .indices import Index, read_index
from .labels import names_after
from .lists import items_apart, kind_of_list
from .replacing import appends, changeable, with_elements
from .setting_cells import with_cells
from .setting_parts import with_part
from .subscripts import one_key


@translates("$<-", takes_dates=True)
def _set_part(t: Context, x: Value, name: Lazy, value: Value) -> Value:
    x = _begun(as_record(t, x))
    return with_part(t, x.but(is_target=False), word(name), value, x.is_target)


def _begun(x: Value) -> Value:
    """Assigning to a part of NULL makes a list."""
    if x.kind.shape != "record" or not x.kind.nullable:
        return x
    return Value(code("_0 or {}", x), possibly_empty(x.kind.but(nullable=False)))


@translates("[<-", "[[<-", takes_dates=True)
def _set_elements(t: Context, x: Value, *indices: Unevaluated, value: Value) -> Value:
    nodes, is_item = [node for _, node in indices] or [None], t.invocation.entry.name == "[[<-"
    x = _begun(x)
    x, in_place = x.but(is_target=False), x.is_target
    if x.kind.shape in ("frame", "record") or (x.kind.shape == "list" and x.kind.size == 0):
        key = nodes[-1]
        is_whole_column = len(nodes) == 1 or nodes[0] is None
        if is_whole_column and isinstance(key, Constant) and isinstance(key.value, str):
            if not is_item and value.kind.shape in ("list", "record", "frame"):
                value = t.r("[[", value, literal(1))
                if value.kind.shape == "null" and x.kind.shape != "frame":  # which is kept
                    kind = Kind("record", fields=x.kind.fields, item=x.kind.item)
                    node = code("{**dict(_0), _1: None}", x, key.value)
                    return Value(node, kind.with_field(key.value, NULL))
            return with_part(t, x, key.value, value, in_place)
    if x.kind.shape in ("list", "record") or (x.kind.shape == "null" and is_item):
        return with_item(t, x, nodes[0], value, in_place, is_item)
    if x.kind.shape == "frame":
        return with_cells(t, x, nodes, value, in_place)
    changed = with_elements(t, x, nodes, value, in_place)
    names = names_after(t, x, nodes[0], value) if len(nodes) == 1 else None
    return changed.but(kind=changed.kind.but(constant=names)) if names else changed


def _with_items(t: Context, x: Value, node: Lazy, value: Value) -> Value | None:
    """Set or remove several items of a list by their names."""
    keys, is_named = kind_of(t, node), x.kind.shape == "record" or x.kind.size == 0
    if keys.element != "text" or keys.shape == "scalar" or not is_named:
        return None
    names = t.once(array(t.value(node)), "names")
    kinds = x.kind.contents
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


def with_item(
    t: Context, x: Value, node: Lazy | None, value: Value, in_place: bool, is_item: bool
) -> Value:
    if not is_item and node is not None and (several := _with_items(t, x, node, value)):
        return several
    if not is_item and value.kind.shape == "list" and value.kind.size == 1:
        value = t.r("[[", value, literal(1))
        if value.kind.shape == "null":
            raise Untranslatable("NULL is stored in a list under a computed index")
    elif not is_item and value.kind.shape not in ("scalar", "null"):
        raise Untranslatable("several items of a list are replaced")
    x = Value(lift([]), Kind("list", size=0)) if x.kind.shape == "null" else x
    node = one_key(t.value(node)) if node and is_item else node
    index = read_index(t, node, along(x.but(kind=x.kind.but(size=None))))
    key = index.value.kind if index.value else NULL
    is_place = key.shape == "scalar" and is_number(key) and key.most >= 1
    if index.form == "general" and index.value and is_place:
        index = Index("one", plus(count(index.value), -1), 1, 1, index.value)
    if index.form == "one" and x.kind.shape == "record":
        is_next = appends(index, x)  # an item with no name goes by its place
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


def _without_item(x: Value, index: Index) -> Value:
    if index.form == "label":
        node = code("{k: v for k, v in dict(_0).items() if k != _1}", x, index.code)
        return Value(node, x.kind if x.kind.shape == "record" else Kind("record"))
    if appends(index, x):
        return x
    node = code("[v for k, v in enumerate(_0) if k != _1]", x, index.code)
    return Value(node, x.kind.but(size=None, fewest=0, traits=Trait.MAY_BE_UNSET))


def _item_set(t: Context, x: Value, index: Index, value: Value, in_place: bool | None) -> Value:
    """With ``in_place`` None, no statement is emitted."""
    known = x.kind.contents
    if any(kind.shape == "record" for kind in (*known, value.kind)):  # an empty list may get names
        known = [kind for kind in known if (kind.shape, kind.size) != ("list", 0)]
        value = Value(lift({}), Kind("record")) if text(value) == "[]" else value
    kind = x.kind.but(item=common_kind([*known, value.kind]))
    if index.form == "label":  # which may be that of any item
        kind = Kind("record", item=kind.item)
        if x.kind.shape != "record" or in_place is None:
            return Value(code("{**dict(_0), _1: _2}", x, index.code, value), kind)
    elif (
        x.kind.size is not None
        and (place := whole_number(index.code)) is not None
        and place < x.kind.size + SHORT
    ):
        parts = [
            *(x.kind.parts or [x.kind.item or NULL] * x.kind.size),
            *[NULL] * (place + 1 - x.kind.size),
        ]
        parts[place] = value.kind
        kind = kind_of_list(parts).but(traits=x.kind.traits)
    elif appends(index, x) and in_place is not None:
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
