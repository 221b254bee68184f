"""Lists, whose items may be of several kinds."""

import ast
from collections.abc import Sequence

from ...._rlang.syntax import Name
from ...model.context import Context
from ...model.items import common_kind, item_of, items_of
from ...model.kinds import Kind, Untranslatable
from ...model.python import call, code, lift
from ...model.table import translates
from ...model.values import Value, expected, literal
from ...rewrite.forms import from_base_name
from ..passing import as_reported

# The items of a longer list are not told apart.
_MOST_PARTS = 16


@translates("list", takes_dates=True)
def list_of(t: Context, *values: Value) -> Value:
    items = [t.stored(as_reported(t, value)) for value in values]
    if not any(value.label for value in values):
        return Value(lift(items), kind_of_list([item.kind for item in items]))
    labels = [value.label or str(k + 1) for k, value in enumerate(values)]
    if len(set(labels)) < len(labels):
        raise Untranslatable("a list has two items of one name")
    fields = tuple((label, item.kind) for label, item in zip(labels, items, strict=True))
    return Value(
        lift(dict(zip(labels, items, strict=True))), Kind("record", size=len(items), fields=fields)
    )


def kind_of_list(items: Sequence[Kind]) -> Kind:
    """Return the kind of a list without names."""
    size = len(items)
    kind = Kind("list", size=size, fewest=size, item=common_kind(items) if items else None)
    is_mixed = len(set(map(sort_of, items))) > 1
    return kind.but(parts=tuple(items)) if is_mixed and size <= _MOST_PARTS else kind


def sort_of(kind: Kind) -> object:
    """Return something that is equal for values which one translation is sure to serve."""
    element = "number" if kind.element in ("integer", "real", "none") else kind.element
    layout = (kind.size, kind.parts) if kind.shape == "list" else None
    classes = kind.order if kind.shape == "record" else kind.cls
    return kind.shape, element, kind.fields, kind.function, layout, classes


def items_apart(t: Context, x: Value) -> list[Value] | None:
    """Take each item of a list or column of a frame, with its label, if they are known and few."""
    kind = x.kind
    if kind.shape in ("record", "frame") and not kind.item and len(kind.fields) <= _MOST_PARTS * 4:
        keys = [name for name, _ in kind.fields]
        if isinstance(x.code, ast.Dict) and len(x.code.values) == len(keys) and all(x.code.keys):
            pairs = zip(x.code.values, kind.fields, strict=True)
            items = [Value(node, part, shared=True) for node, (_, part) in pairs]
        else:
            x = t.once(x, "parts")
            items = [t.r("[[", x, literal(key)) for key in keys]
        labels = [None if key == str(k) else key for k, key in enumerate(keys, 1)]
        return [item.but(label=label) for item, label in zip(items, labels, strict=True)]
    if kind.shape != "list" or kind.size is None or kind.size > _MOST_PARTS:
        return None
    kinds = kind.parts or (item_of(kind),) * kind.size
    if isinstance(x.code, ast.List) and len(x.code.elts) == kind.size:
        return [Value(node, k, shared=True) for node, k in zip(x.code.elts, kinds, strict=True)]
    x = t.once(x, "parts")
    t.emit(
        ast.Assert(
            code("len(_0) == _1", x, kind.size), lift("the next statement is written for so many")
        )
    )
    return [Value(code("_0[_1]", x, k), part, shared=True) for k, part in enumerate(kinds)]


def joined_lists(t: Context, parts: list[Value]) -> Value:
    """Translate ``c`` of values of which some are lists."""
    if any(part.kind.shape == "record" and part.kind.item for part in parts):
        parts = [list_of(t, p) if p.label and p.kind.shape in _SINGLE else p for p in parts]
    names = [name for part in parts for name, _ in part.kind.fields]
    if all(part.kind.shape == "record" for part in parts) and len(set(names)) == len(names):
        fields = tuple(field for part in parts for field in part.kind.fields)
        others = [part.kind.item for part in parts if part.kind.item]
        kind = Kind("record", fields=fields, item=common_kind(others) if others else None)
        return Value(ast.Dict([None] * len(parts), [part.code for part in parts]), kind)
    is_spread = all(part.kind.shape == "list" or not part.label for part in parts)
    if is_spread and not any(part.kind.shape == "record" or part.kind.parts for part in parts):
        lists = [
            _as_list(t, part) if part.kind.shape != "scalar" else list_of(t, part) for part in parts
        ]
        items = [item_of(part.kind) for part in lists if part.kind.size != 0]
        spread = [
            node
            for part in lists
            for node in (
                part.code.elts if isinstance(part.code, ast.List) else [ast.Starred(part.code)]
            )
        ]
        return Value(lift(spread), Kind("list", item=common_kind(items) if items else None))
    apart = [[part] if part.kind.shape in _SINGLE else items_apart(t, part) for part in parts]
    if None in apart:
        raise Untranslatable("lists with names are joined with values of unknown length")
    return list_of(t, *(item for found in apart for item in found or ()))


_SINGLE = ("scalar", "function", "formula")


@translates("as.list", takes_dates=True)
def _as_list(t: Context, x: Value) -> Value:
    if x.kind.shape in ("list", "record"):
        return x
    if x.kind.shape == "frame" and (columns := items_apart(t, x)) is not None:
        return list_of(t, *columns)
    if not x.kind.is_flat:
        raise expected("a vector or a list", x)
    if x.kind.shape == "vector" and x.kind.names and all(x.kind.names):
        fields = tuple((name, x.kind.elements("scalar")) for name in x.kind.names)
        node = code("dict(zip(_0, _1, strict=True))", list(x.kind.names), x)
        return Value(node, Kind("record", fields=fields))
    if x.kind.shape == "named":
        return Value(code("_0.to_dict()", x), Kind("record", item=x.kind.elements("scalar")))
    items, item = items_of(x)
    return Value(
        call("list", items), Kind("list", size=x.kind.size, fewest=x.kind.fewest, item=item)
    )


@translates("lengths", ignores="use.names")
def _lengths(t: Context, x: Value) -> Value:
    return t.r("sapply", x, from_base_name("length"))


@translates("utils::modifyList")
def _modify_list(t: Context, x: Value, val: Value) -> Value:
    if val.kind.shape == "list" and val.kind.size == 0:
        return x
    changes = items_apart(t, val) if x.kind.shape == val.kind.shape == "record" else None
    if (
        changes is None
        and val.kind.shape == x.kind.shape == "record"
        and val.kind.item
        and val.kind.item.is_flat
    ):
        parts = [
            *dict(x.kind.fields).values(),
            *dict(val.kind.fields).values(),
            *filter(None, [x.kind.item]),
        ]
        kind = Kind("record", item=common_kind([*parts, val.kind.item]))
        return Value(code("{**_0, **_1}", x, val), kind)
    if changes is None:
        raise Untranslatable("modifyList() of lists whose names are not known")
    for change in changes:
        name = literal(str(change.label))
        old = x.kind.field(str(change.label))
        if old and old.shape == change.kind.shape == "record":
            x = t.once(x, "settings")
            change = _modify_list(t, t.r("[[", x, name), change)
        x = t.r("$<-", x, Name(str(name.kind.constant)), change)
    return x
