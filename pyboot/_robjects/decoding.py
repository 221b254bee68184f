"""From R's data to NumPy's and pandas'."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from .._tables.attributes import Given, with_stored_contrasts
from .._tables.factors import MISSING_LEVEL
from .._tables.times import dates, moments
from .values import NA_INTEGER, NUMERIC_KINDS, RValue

_VECTOR_KINDS = (*NUMERIC_KINDS, "character")


def decode(value: RValue) -> Any:
    """Convert a data set, in the forms that `pyboot.datasets` uses. Code becomes None."""
    if value.inherits("data.frame"):
        return _frame(value)
    if value.kind == "list":
        items = [decode_argument(item) for item in value.values]
        is_record = all(value.names) and len(set(value.names)) == len(items) > 0
        return dict(zip(value.names, items, strict=True)) if is_record else items
    if value.kind not in _VECTOR_KINDS:
        return None
    column = elements(value)
    if "tsp" in value.attributes:
        start, _, frequency = value.attribute("tsp").floats()
        times = start + np.arange(len(column)) / frequency
        if column.ndim == 2:
            return pd.DataFrame(column, index=times, columns=_column_names(value) or None)
        return pd.Series(column, index=times)
    if column.ndim == 1 and (any(value.names) or not isinstance(column, np.ndarray)):
        return pd.Series(column, index=value.names if any(value.names) else None)
    return column


def decode_argument(value: RValue) -> Any:
    """Convert like `decode`, but turn a bare vector of one element into a scalar."""
    decoded = decode(value)
    return decoded.item() if isinstance(decoded, np.ndarray) and decoded.shape == (1,) else decoded


def elements(value: RValue) -> Any:
    """Convert a vector or an array, without its labels."""
    if value.kind == "character":
        return value.shaped(np.array(value.values, dtype=object))
    if value.inherits("factor"):
        return _factor(value)
    if value.inherits("Date") or value.inherits("POSIXct"):
        return _times(value)
    numbers, missing = value.numbers()
    if numbers.dtype.kind == "f":
        return value.floats()
    if not missing.any():
        return value.shaped(numbers.astype(bool if value.kind == "logical" else np.int64))
    if "dim" not in value.attributes:
        if value.kind == "logical":
            return pd.arrays.BooleanArray(numbers != 0, missing)
        if (np.abs(numbers[~missing].astype(np.int64)) > 2**53).any():  # floats would merge them
            return pd.arrays.IntegerArray(numbers.copy(), missing)
    return value.floats()


def _factor(value: RValue) -> Any:
    names = value.attribute("levels").strings
    levels = [MISSING_LEVEL if level is None else level for level in names]
    codes = np.where(value.values == NA_INTEGER, 0, value.values) - 1
    factor = pd.Categorical.from_codes(codes, levels, ordered=value.inherits("ordered"))
    return with_stored_contrasts(factor, _contrasts(value.attribute("contrasts")))


def _contrasts(value: RValue) -> str | Given | None:
    if value.kind not in NUMERIC_KINDS:
        return next(iter(value.strings), None)
    matrix = np.reshape(value.floats(), (len(value.floats()), -1))
    return Given(tuple(map(tuple, matrix.tolist())), tuple(_column_names(value)))


def _times(value: RValue) -> Any:
    if value.inherits("Date"):
        return dates(value.floats().ravel())
    times = pd.DatetimeIndex(moments(value.floats().ravel()))
    for zone in filter(None, value.attribute("tzone").strings[:1]):
        with contextlib.suppress(LookupError, ValueError):  # a zone that only R knows
            times = times.tz_convert(zone)
    return times.array


def clock_times(value: RValue) -> Any:
    """Convert what ``strptime`` returns, to the times that the clock showed in its zone."""
    second, minute, hour, day, month, year = (field.floats() for field in value.values[:6])
    days = pd.DataFrame({"year": year + 1900, "month": month + 1, "day": day})
    since_midnight = pd.to_timedelta(3600 * hour + 60 * minute + second, unit="s")
    clock = pd.DatetimeIndex(pd.to_datetime(days, errors="coerce") + since_midnight)
    is_summer = np.resize(value.get("isdst").values, len(clock)) > 0
    for zone in filter(None, value.attribute("tzone").strings[:1]):
        with contextlib.suppress(LookupError, ValueError):  # a zone that only R knows
            return clock.tz_localize(zone, ambiguous=is_summer, nonexistent="NaT").array
    return clock.tz_localize("UTC").array  # with no zone, midnights would pass for dates


def row_count(frame: RValue) -> int:
    rows = frame.attribute("row.names")
    return abs(int(rows.values[1])) if _is_short_form(rows) else len(rows.values)


def row_names(frame: RValue) -> list[str]:
    """Return a frame's row names, or nothing if R keeps only their number."""
    rows = frame.attribute("row.names")
    return [] if _is_short_form(rows) else [str(name) for name in rows.values]


def _is_short_form(rows: RValue) -> bool:
    return rows.kind == "integer" and len(rows.values) == 2 and rows.values[0] == NA_INTEGER


def _frame(value: RValue) -> pd.DataFrame:
    rows, count = value.attribute("row.names"), row_count(value)
    columns = list(frame_columns(value, count))
    frame = pd.DataFrame(dict(enumerate(c for _, c in columns)), index=pd.RangeIndex(count))
    frame.columns = pd.Index([name for name, _ in columns])
    # boot's own data sets spell out the default row names, "1" to "n".
    if any(label != str(row) for row, label in enumerate(rows.strings, 1)):
        frame.index = pd.Index(rows.strings)
    if value.inherits("tbl_df"):
        frame.attrs["tibble"] = True
    if value.inherits("grouped_df"):  # before version 0.8, dplyr named the groups in "vars"
        groups = value.attribute("groups").names[:-1]
        frame.attrs["groups"] = groups or value.attribute("vars").strings
    return frame


def frame_columns(
    frame: RValue, count: int, prefix: str = "", item: Callable[[RValue], Any] = decode_argument
) -> Iterator[tuple[str, Any]]:
    """Yield flat columns. A matrix or a frame in a column is spread out, as R prints it.

    ``item`` converts the elements of a column that is a list.
    """
    for name, value in zip(frame.names, frame.values, strict=True):
        if value.inherits("data.frame"):
            yield from frame_columns(value, count, f"{prefix}{name}.", item)
            continue
        column = _frame_column(value, count, item)
        if column.ndim == 1 or column.shape[1] == 1:
            yield prefix + name, column if column.ndim == 1 else column[:, 0]
        else:
            labels = _column_names(value) or range(1, column.shape[1] + 1)
            for label, part in zip(labels, column.T, strict=True):
                yield f"{prefix}{name}.{label}", part


def _frame_column(value: RValue, count: int, item: Callable[[RValue], Any]) -> Any:
    if value.kind in _VECTOR_KINDS:
        return elements(value)
    if value.inherits("POSIXlt"):
        return clock_times(value)
    if value.kind == "list" and len(value.values) == count:
        return object_array(map(item, value.values))
    return np.full(count, None)  # complex numbers, raw bytes or a record of some package's


def _column_names(matrix: RValue) -> list[str]:
    dimnames = matrix.attribute("dimnames").values
    return list(dimnames[1].strings) if len(dimnames) > 1 else []


def object_array(items: Any) -> Any:
    """Hold any objects in a flat array, one per case."""
    return np.fromiter(items, dtype=object)
