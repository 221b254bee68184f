"""The kind of a value of R's: all that is worth knowing of it, short of its elements."""

from dataclasses import dataclass

from .decoding import row_count, row_names
from .values import NUMERIC_KINDS, RValue


@dataclass(frozen=True)
class ValueKind:
    # As by typeof(), and the class attribute.
    type: str
    classes: tuple[str, ...] = ()
    length: int = 0
    dims: tuple[int, ...] = ()
    names: tuple[str, ...] = ()
    # A frame's row names, unless they only count, or an array's names along each dimension.
    dimnames: tuple[tuple[str, ...], ...] = ()
    levels: tuple[str | None, ...] = ()
    has_na: bool = False
    # Of a frame's columns, or a list's items.
    items: tuple["ValueKind", ...] = ()
    # False for code, environments, S4 objects, and what was too large to keep.
    is_kept: bool = True
    # The columns by which dplyr has grouped a frame.
    groups: tuple[str, ...] = ()
    has_contrasts: bool = False


def kind_of(value: RValue) -> ValueKind:
    about = value.attribute
    classes, levels = tuple(about("class").strings), tuple(about("levels").strings)
    dims = tuple(map(int, about("dim").values))
    if value.kind == "opaque":
        length, has_na = int(sum(about("length").values)), bool(about("has_na").flag)
        r_type = "".join(about("type").strings)
        return ValueKind(r_type, classes, length, dims, levels=levels, has_na=has_na, is_kept=False)
    items = tuple(map(kind_of, value.values)) if value.kind == "list" else ()
    if value.kind in NUMERIC_KINDS:
        has_na = bool(value.numbers()[1].any())
    else:
        has_na = any(item.has_na for item in items) or None in value.strings
    dimnames = tuple(tuple(side.strings) for side in about("dimnames").values)
    if value.inherits("data.frame"):
        dims, dimnames = (row_count(value), len(items)), (tuple(row_names(value)),)
    names = tuple(value.names) if "names" in value.attributes else ()
    r_type = "NULL" if value.is_null else value.kind
    groups = tuple(about("groups").names[:-1] or about("vars").strings)
    return ValueKind(
        r_type,
        classes,
        len(value.values),
        dims,
        names,
        dimnames,
        levels,
        has_na,
        items,
        True,
        groups,
        "contrasts" in value.attributes,
    )
