"""Python's form of the values that is_data.R accepts. `outgoing` makes each of them again.

The forms are those of `read_r`, except where that would lose something.
"""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._robjects.decoding import elements, row_count
from ..._robjects.values import NA_INTEGER, RValue
from . import gaps

# Keys of ``attrs``, for what R tells apart and pandas does not.
MATRIX, ARRAY, TIBBLE, NUMERALS = "matrix", "array", "tibble", "text row names"
# A statistic's data lose the readers' mark of a tibble, for speed. They keep this one.
LASTING_TIBBLE = "tibble in R"
# R keeps some dates and times as integers. They come in this unit, and the others in microseconds.
WHOLE_TIMES = "ms"
_FEW_NAMES = 200


class List(list[object]):
    """R's list without names. Python's own list of numbers would go back as a vector."""


def to_python(value: RValue) -> object:
    """Convert a value for which ``is_data`` holds."""
    if value.is_null:
        return None
    if value.kind == "list":
        return _frame(value) if "class" in value.attributes else _list(value)
    if not value.attributes and len(value.values) == 1:
        return _scalar(value)
    if "dimnames" in value.attributes:
        return _labelled_array(value)
    column = _column(value)
    if "dim" in value.attributes:
        return value.shaped(column)
    if "names" in value.attributes or not isinstance(column, np.ndarray):
        return _series(column, value.attribute("names").strings or None)
    return column


def _scalar(value: RValue) -> object:
    item = value.values[0]
    if value.kind == "double":
        return float(item if item == item else gaps.from_r(value.values)[0])
    if item is None or item == NA_INTEGER:
        return gaps.missing_scalar(value.kind)
    return {"logical": bool, "integer": int, "character": str}[value.kind](item)


def _column(value: RValue) -> Any:
    if value.inherits("factor"):
        return elements(value)
    if "class" in value.attributes:
        return _times(value)
    if value.kind == "character":
        return np.array(value.values, dtype=object)
    if value.kind == "double":
        return gaps.from_r(value.values)
    missing, is_logical = value.values == NA_INTEGER, value.kind == "logical"
    whole = value.values.astype(bool if is_logical else np.int64)
    if not missing.any():
        return whole
    return (pd.arrays.BooleanArray if is_logical else pd.arrays.IntegerArray)(whole, missing)


def _times(value: RValue) -> Any:
    times = elements(value)
    if value.attribute("tzone").strings == [""]:
        times = times.tz_convert("tzlocal()")
    return times.as_unit(WHOLE_TIMES) if value.kind == "integer" else times


def _series(column: Any, names: Sequence[str] | None = None) -> pd.Series:
    # Unless it is told the type, pandas puts text in a type of its own.
    dtype = object if column.dtype == object else None
    return pd.Series(column, index=_index(names) if names else None, dtype=dtype, copy=False)


def _index(names: Sequence[str]) -> pd.Index:
    """Make an index of text. A statistic gets the same few names in every replicate."""
    return _short_index(*names).view() if len(names) <= _FEW_NAMES else pd.Index(names)


@functools.lru_cache(maxsize=64)
def _short_index(*names: str) -> pd.Index:
    return pd.Index(names)


def _labelled_array(value: RValue) -> pd.Series | pd.DataFrame:
    sides = [side.strings or None for side in value.attribute("dimnames").values]
    column = _column(value)
    if len(sides) == 1:
        series = _series(column, sides[0])
        series.attrs[ARRAY] = True
        return series
    if isinstance(column, np.ndarray):
        table = pd.DataFrame(value.shaped(column), *sides, dtype=column.dtype)
    else:
        height = value.attribute("dim").values[0]
        parts = [column[start : start + height] for start in range(0, len(column), height)]
        table = pd.DataFrame(dict(enumerate(parts)), index=sides[0])
        table.columns = sides[1] or range(len(parts))
    table.attrs[MATRIX] = True
    return table


def _list(value: RValue) -> List | dict[str | int, object]:
    items = List(map(to_python, value.values))
    if "names" not in value.attributes:
        return items
    return {name or k: item for k, (name, item) in enumerate(zip(value.names, items, strict=True))}


def _frame(value: RValue) -> pd.DataFrame:
    columns = [_column(column) for column in value.values]
    parts = {k: _series(c) if c.dtype == object else c for k, c in enumerate(columns)}
    count, rows = row_count(value), value.attribute("row.names")
    frame = pd.DataFrame(parts, index=pd.RangeIndex(count))
    frame.columns = _index(value.names)
    if rows.kind == "character":
        if all(name == str(k) for k, name in enumerate(rows.values, 1)):
            frame.attrs[NUMERALS] = True
        else:
            frame.index = _index(rows.values)
    elif count and rows.values[0] != NA_INTEGER:
        frame.index = pd.Index(rows.values.astype(np.int64) - 1)
    elif count and rows.values[1] > 0:  # 1 to n, but as.matrix() and others take them for names
        frame.index = pd.Index(np.arange(count))
    if value.inherits("tbl_df"):
        frame.attrs[TIBBLE] = frame.attrs[LASTING_TIBBLE] = True
    return frame
