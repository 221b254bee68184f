"""Joining the items of a list in a vector."""

from ...model.context import Context, constant
from ...model.items import item_of
from ...model.kinds import Kind, Untranslatable, tree_of, vector
from ...model.python import call, code
from ...model.table import Unevaluated, translates
from ...model.traits import Trait
from ...model.values import (
    Value,
    array_of,
    bare,
    flat,
    is_number,
)
from ...rewrite.forms import from_base_name
from .fields import as_record
from .frame_parts import any_column
from .lists import items_apart
from .vectors import combined, concatenate


def _one_level(t: Context, x: Value) -> Value:
    """Join the lists in a list."""
    if x.kind.shape == "list" and not x.kind.parts:
        return t.r("do.call", from_base_name("c"), x)
    outer = items_apart(t, x) or []
    inner = [items_apart(t, part) for part in outer]
    if not inner or None in inner:
        raise Untranslatable("unlist() by one level, of a list whose items are not known")
    joint = [
        Unevaluated(".".join(filter(None, (part.label, item.label))) or None, item)
        for part, items in zip(outer, inner, strict=True)
        for item in items or ()
    ]
    return t.r("list", *joint)


def _is_deep(kind: Kind) -> bool:
    """Tell whether a list has names, and more under them than single values."""
    parts = kind.contents
    return kind.shape == "record" and any(
        part.shape != "scalar" and part.size != 0 for part in parts
    )


def _is_text(kind: Kind) -> bool:
    return kind.shape == "frame" and {column.element for _, column in kind.fields} == {"text"}


@translates("unlist")
def _unlist(
    t: Context, x: Value, recursive: Value | None = None, use_names: Value | None = None
) -> Value:
    x = as_record(t, x)
    if not constant(t, recursive, True):
        return _one_level(t, x)
    if use_names is not None and not constant(t, use_names, True):
        return bare(_unlist(t, x))
    if _is_deep(x.kind) and (leaf := tree_of(x.kind).item):
        kinds = [part for _, part in x.kind.fields]
        is_known = not x.kind.item and all(part.is_flat and is_number(part) for part in kinds)
        kind = combined(kinds) if is_known else leaf.but(traits=Trait.MAY_REPEAT)
        return Value(call("rstats.unlist", x), kind.but(shape="named"))
    is_apart = x.kind.parts or (x.kind.shape == "record" and not x.kind.item)
    if is_apart and (parts := items_apart(t, x)) is not None:
        return concatenate(t, *(_unlist(t, part).but(label=part.label) for part in parts))
    if x.kind.shape == "frame" and t.keeps_names and is_number(cell := any_column(x.kind)):
        return Value(call("rstats.unlist", x), cell.elements("named"))
    if x.kind.is_tree:
        return Value(call("rstats.unlist", x), x.kind.but(traits=Trait.MAY_BE_UNSET))
    return _of_like_items(t, x)


def _of_like_items(t: Context, x: Value) -> Value:
    item = item_of(x.kind)
    has_names = x.kind.shape == "record" or item.shape in ("named", "record")
    leaves = [part for _, part in item.fields] if item.shape == "record" else [item]
    are_words = all(leaf.element == "text" for leaf in leaves)
    are_plain = all(leaf.is_flat and (are_words or is_number(leaf)) for leaf in leaves)
    if has_names and are_plain and not x.kind.fields:
        kind = Kind(
            "named",
            "text" if are_words else "number",
            any(leaf.missing for leaf in leaves),
            traits=Trait.MAY_REPEAT,
        )
        return Value(call("rstats.unlist", x), kind)
    if x.kind.shape == "record":
        x = Value(code("list(_0.values())", x), Kind("list", item=None if x.kind.fields else item))
    if x.kind.shape not in ("list", "unknown"):
        return x if x.kind.shape == "null" else flat(t.r("as.matrix", x) if _is_text(x.kind) else x)
    item = item_of(x.kind)
    if item.has(Trait.MAY_BE_UNSET) and item.is_flat:
        x = Value(code("[item for item in _0 if item is not None]", x), Kind("list"))
    if item.is_tree:
        return Value(call("rstats.unlist", x), item.but(traits=Trait.MAY_BE_UNSET))
    if item.shape in ("unknown", "list", "record") or item.is_grid or item.element == "plain":
        return Value(
            code("np.ravel(rstats.unlist(_0, use_names=False), order='F')", x),
            vector("plain", missing=True),
        )
    if item.shape == "frame" and not item.item and all(is_number(c) for _, c in item.fields):
        return Value(call("rstats.unlist", x), Kind("named", "number", missing=True))
    if not item.is_flat or item.element == "factor":
        raise Untranslatable("unlist() of a list of other things than vectors")
    if (
        item.shape != "scalar"
        and not x.kind.fewest
        and (t.scope.loops or item.element in ("text", "real"))
    ):
        nothing = "[np.empty(0, int)]" if item.element in ("integer", "logical") else "[[]]"
        x = x.but(code=code(f"_0 or {nothing}", x))  # NumPy refuses to join nothing
    return Value(
        array_of(x, item) if item.shape == "scalar" else call("np.concatenate", x),
        item.elements("vector", x.kind.size if item.shape == "scalar" else None),
    )
