"""The kinds of data that have been looked at."""

from collections.abc import Collection, Mapping

import pandas as pd

from ..._robjects.kinds import ValueKind
from ...rstats._values.checking import held_in
from .kinds import NULL, UNKNOWN, Element, Kind, Shape
from .traits import Trait
from .values import ROWS_IN_A_FILE

# The keywords of rstats.check_columns.
ELEMENTS: dict[str, Element] = {
    "numbers": "number",
    "logical": "logical",
    "text": "text",
    "factors": "factor",
    "dates": "date",
    "times": "time",
}
_TYPES: dict[str, Element] = {
    "double": "number",
    "integer": "number",
    "logical": "logical",
    "character": "text",
}
_CLASSES: dict[str, Element] = {"factor": "factor", "Date": "date", "POSIXct": "time"}
# Vectors of these classes are plain numbers for all that is translated.
_PLAIN = {"AsIs", "haven_labelled", "vctrs_vctr", "double", "labelled", "numeric", "integer"}
_FRAMES = {"data.frame", "tbl_df", "tbl", "spec_tbl_df", "grouped_df"}


def kind_of_frame(
    frame: pd.DataFrame, logical: Collection[str] = (), with_labels: bool = False
) -> Kind:
    """Describe a table that a reader has given. The columns named are truth values with NA."""
    if not frame.columns.is_unique:
        return UNKNOWN
    labels = frame.attrs.get("labels", {}) if with_labels else {}
    fields = tuple(
        (str(name), _of_a_column(column, name in logical, labels.get(name, {})))
        for name, column in frame.items()
    )
    return Kind(
        "frame",
        fewest=min(len(frame), ROWS_IN_A_FILE),
        fields=fields,
        traits=Trait.TIBBLE if frame.attrs.get("tibble") else Trait.NONE,
    )


def _of_a_column(column: pd.Series, is_logical: bool, labels: Mapping[float | str, str]) -> Kind:
    element = "logical" if is_logical else ELEMENTS.get(held_in(column), "other")
    kind = Kind("column", element, column.hasnans, labels=tuple(labels.items()))
    # Stata labels its kinds of NA, such as ".a", which the column does not tell apart.
    is_tagged = element == "number" and any(isinstance(code, str) for code in labels)
    return kind.but(traits=Trait.CODED) if is_tagged else kind


def kind_of_value(value: ValueKind) -> Kind:
    """Describe one of R's values as `read_r` gives it. Its length may be another next time."""
    if value.type == "NULL":
        return NULL
    if value.type == "list":
        return _of_a_list(value)
    element = _element_of(value)
    if element == "other" or len(value.dims) not in (0, 2):
        return UNKNOWN
    if value.dims:
        shape: Shape = "table" if any(value.dimnames) else "matrix"
        return Kind(shape, element, value.has_na, fewest=min(value.dims[0], ROWS_IN_A_FILE))
    is_series = element in _CLASSES.values() or (element == "logical" and value.has_na)
    shape = "column" if is_series else "vector"
    shape = "named" if any(value.names) else shape
    if shape == "vector" and value.length == 1:
        return Kind("scalar", element, value.has_na, 1, 1)
    return Kind(shape, element, value.has_na, fewest=min(value.length, ROWS_IN_A_FILE))


def _element_of(value: ValueKind) -> Element:
    if special := [_CLASSES[name] for name in value.classes if name in _CLASSES]:
        return special[0]
    return _TYPES.get(value.type, "other") if set(value.classes) <= _PLAIN else "other"


def _traits_of(value: ValueKind) -> Trait:
    is_coded = value.has_contrasts or "haven_labelled" in value.classes
    return Trait.CODED if is_coded else Trait.NONE


def _of_a_list(value: ValueKind) -> Kind:
    is_named = all(value.names) and len(set(value.names)) == value.length
    if "data.frame" in value.classes:
        is_flat = not any(item.dims for item in value.items)
        if not (is_named and is_flat and set(value.classes) <= _FRAMES):
            return UNKNOWN
        columns = (
            Kind("column", _element_of(item), item.has_na, traits=_traits_of(item))
            for item in value.items
        )
        return Kind(
            "frame",
            fewest=min(value.dims[0], ROWS_IN_A_FILE),
            fields=tuple(zip(value.names, columns, strict=True)),
            traits=Trait.TIBBLE if "tbl_df" in value.classes else Trait.NONE,
            groups=value.groups,
        )
    items = [kind_of_value(item) for item in value.items]
    if value.classes or value.dims:
        return UNKNOWN
    if is_named and items:
        return Kind("record", size=len(items), fields=tuple(zip(value.names, items, strict=True)))
    if any(value.names):
        return UNKNOWN
    return Kind("list", item=items[0] if len(set(items)) == 1 else UNKNOWN)
