"""A value's elements, as something that Python can iterate over."""

from typing import TYPE_CHECKING

from .kinds import UNKNOWN, Kind, Trait, common_element
from .python import Code, code, unwrapped
from .values import ANY_COLUMN, Value, array
from .widening import joined

if TYPE_CHECKING:
    pass


def items_of(value: Value) -> tuple[Code, Kind]:
    """Return something that Python can iterate over, and the kind of each item."""
    kind = value.kind
    if kind.shape == "list":
        return value.code, kind.item or UNKNOWN
    if kind.shape == "record":
        return code("_0.values()", value), _one_kind(
            [*dict(kind.fields).values(), *filter(None, [kind.item])]
        )
    if kind.shape == "frame":
        columns = [part for _, part in kind.fields] + ([kind.item] if kind.item else [])
        element = common_element(*(column.element for column in columns)) if columns else "any"
        item = ANY_COLUMN.but(
            shape="vector",
            element="number" if element == "real" else element,
            missing=any(c.missing for c in columns),
            size=kind.size,
            fewest=kind.fewest,
        )
        return code("[column.values for _, column in _0.items()]", value), item
    values = array(value)
    item = values.kind.elements("scalar")
    items = unwrapped(values) if kind.element in ("integer", "text") else values.code
    return items, item.but(element="text", traits=Trait.LEVEL) if item.element == "factor" else item


def _one_kind(kinds: list[Kind]) -> Kind:
    if not kinds or len({kind.shape for kind in kinds}) > 1:
        return UNKNOWN
    joint = kinds[0]
    for kind in kinds[1:]:
        joint = joined(joint, kind)
    return joint
