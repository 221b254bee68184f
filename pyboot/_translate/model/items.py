"""A value's elements, as something that Python can iterate over."""

import functools
from collections.abc import Sequence

from .kinds import NULL, UNKNOWN, Kind, Untranslatable, common_element, scalar, tree_of
from .python import Code, code, unwrapped
from .traits import MAY_BE_CAUGHT, Trait
from .values import ANY_COLUMN, Value, array, is_number
from .widening import joined


def items_of(value: Value) -> tuple[Code, Kind]:
    """Return something that Python can iterate over, and the kind of each item."""
    kind = value.kind
    if kind.shape == "list":
        return _as_vectors(value.code, kind.parts) if kind.parts else (value.code, item_of(kind))
    if kind.shape == "record":
        parts = [
            part for _, part in kind.fields if not (kind.item and part.has(Trait.MAY_BE_UNSET))
        ]
        parts += filter(None, [kind.item])
        return _as_vectors(code("_0.values()", value), parts)
    if kind.shape == "frame":
        columns = [part for _, part in kind.fields] + ([kind.item] if kind.item else [])
        element = common_element(*(column.element for column in columns)) if columns else "any"
        has_truths = any(column.element == "logical" for column in columns)
        element = "plain" if has_truths and element in ("integer", "real", "number") else element
        item = ANY_COLUMN.but(
            shape="vector",
            element="number" if element == "real" else element,
            missing=any(c.missing for c in columns),
            size=kind.size,
            fewest=kind.fewest,
        )
        return code("[column.values for _, column in _0.items()]", value), item
    if kind.is_tree:
        return code("pd.Series(_0, dtype=object)", value), kind
    values = array(value)
    item, known = values.kind.elements("scalar"), value.kind.known
    if kind.element in ("text", "integer") and known is not None:
        item = item.but(among=tuple(map(str, known if isinstance(known, tuple) else [known])))
    items = unwrapped(values) if kind.element in ("integer", "text") else values.code
    return items, item.but(element="text", traits=Trait.LEVEL) if item.element == "factor" else item


def item_of(kind: Kind) -> Kind:
    """Return the kind of any item of a list without names."""
    if kind.size == 0 and not kind.item:  # there is none yet, so any kind will do
        return scalar("none", missing=True)
    item = kind.item or (NULL if kind.has(Trait.SIZED) else UNKNOWN)
    may_lack = kind.traits & (Trait.SIZED | Trait.MAY_BE_UNSET)
    return item.having(Trait.MAY_BE_UNSET) if may_lack else item


def common_kind(kinds: Sequence[Kind]) -> Kind:
    """Return a kind that holds each of some items as it is."""
    present = [kind for kind in kinds if kind.shape != "null"]
    if not present or len({(kind.shape, kind.cls, kind.groups) for kind in present}) > 1:
        return tree_of(*present) if present else kinds[0] if kinds else UNKNOWN
    try:
        joint = functools.reduce(joined, present)
    except Untranslatable:
        return UNKNOWN
    return joint if len(present) == len(kinds) else joint.but(traits=Trait.MAY_BE_UNSET)


def _as_vectors(items: Code, kinds: Sequence[Kind]) -> tuple[Code, Kind]:
    """Single numbers among vectors become vectors too."""
    kind = common_kind(kinds)
    if kind.is_flat and any(k.shape == "null" for k in kinds):
        items = code("[np.ravel([] if item is None else item) for item in _0]", items)
        return items, joined(NULL, kind, widen=True)
    are_alike = all(map(is_number, kinds)) or all(k.element == "text" for k in kinds)
    are_alike &= not any(k.traits & MAY_BE_CAUGHT for k in kinds)  # an array would hide an error
    if kind.shape != "unknown" or not kinds or not (are_alike and all(k.is_flat for k in kinds)):
        return items, kind
    kind = functools.reduce(joined, kinds)
    return code("map(pd.Series, _0)" if kind.shape == "named" else "map(np.ravel, _0)", items), kind


def or_empty(value: Value) -> Value:
    """Return a vector that may be None as one that may be empty."""
    node = code("np.ravel([] if _0 is None else _0)", value)
    return Value(node, joined(NULL, value.kind, widen=True), label=value.label)
