"""R's form of Python's values."""

import dataclasses
import datetime
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import shown
from ..._base.errors import BootError
from ..._robjects.encoding import encode_factor, from_polars
from ..._robjects.marshalling import reference
from ..._robjects.values import NA_INTEGER, NULL, RValue, character, integers, named
from ..._tables.cases import is_polars
from ..._tables.factors import level_name
from . import gaps
from .incoming import ARRAY, LASTING_TIBBLE, MATRIX, NUMERALS, TIBBLE, WHOLE_TIMES, List

# Returns the reference to an object that is not data, and None for any other.
Refer = Callable[[object], RValue | None]

_SCALARS = (numbers.Number, str, np.generic, datetime.date, datetime.timedelta, type(pd.NA))
_VECTORS = (np.ndarray, pd.api.extensions.ExtensionArray, pd.Index)
_FRAME = character("data.frame")


def to_r(value: Any, refer: Refer) -> RValue:
    """Convert a value. Raises BootError if R has nothing like it."""
    if value is None:
        return NULL
    if isinstance(value, pd.DataFrame):
        return _table(value, refer)
    if isinstance(value, pd.Series):
        return _series(value, refer)
    if isinstance(value, _VECTORS):
        return _array(value, refer)
    if isinstance(value, bytes):
        return RValue("raw", np.frombuffer(value, np.uint8))
    if isinstance(value, _SCALARS):
        return _scalar(value, refer)
    if (referred := refer(value)) is not None:
        return referred
    if is_polars(value):
        return to_r(from_polars(value), refer)
    return _collection(value, refer)


def _collection(value: Any, refer: Refer) -> RValue:
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, tuple) and hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return _record(value, refer)
    if isinstance(value, range):
        return _column(np.arange(value.start, value.stop, value.step), refer)
    if isinstance(value, List) or (isinstance(value, list | tuple) and not value):
        return _list(value, refer)
    if isinstance(value, list | tuple):
        return _objects(value, refer)
    raise _no_counterpart(value)


def _no_counterpart(value: object) -> BootError:
    return BootError(
        "R can be given numbers, text, dates, arrays, tables, lists, dicts, functions and its own "
        f"objects; got {shown(value)} of type {type(value).__name__}. Convert it to one of those."
    )


def _scalar(value: Any, refer: Refer) -> RValue:
    if isinstance(value, str):
        return character(value)
    if isinstance(value, float) and value != value and (kind := gaps.kind_of_missing(value)):
        return character(None) if kind == "character" else _missing(kind, 1)
    if isinstance(value, int | float | complex | np.generic):
        return _column(np.array([value]), refer)
    return _objects([value], refer)


def _missing(kind: str, count: int) -> RValue:
    return RValue(kind, np.full(count, NA_INTEGER, np.int32))


def _list(items: Sequence[object], refer: Refer) -> RValue:
    return RValue("list", [to_r(item, refer) for item in items])


def _record(fields: Mapping[object, object], refer: Refer) -> RValue:
    """Convert a dict. A key that is the item's own position gives it no name."""
    names = ["" if type(key) is int and key == k else str(key) for k, key in enumerate(fields)]
    items = _list(list(fields.values()), refer)
    return items.with_attributes({"names": character(*names)} if any(names) or not names else {})


def _array(array: Any, refer: Refer) -> RValue:
    if not isinstance(array, np.ndarray):
        return _column(
            _array_in(array.to_series()) if isinstance(array, pd.Index) else array, refer
        )
    if array.dtype.names:
        return _table(pd.DataFrame(array), refer)
    flat: Any = np.asarray(array).ravel(order="F")
    if np.ma.is_masked(array):
        flat = pd.array(flat)
        flat[np.ma.getmaskarray(array).ravel(order="F")] = None
    shape = {"dim": integers(array.shape)} if array.ndim > 1 else {}
    return _column(flat, refer).with_attributes(shape)


def _series(series: pd.Series, refer: Refer) -> RValue:
    column, names = _column(_array_in(series), refer), _labels(series.index)
    if not names.values:
        return column
    if series.attrs.get(ARRAY) and "class" not in column.attributes:
        sides = RValue("list", [names])
        return column.with_attributes({"dim": integers(len(series)), "dimnames": sides})
    return column.with_attributes({"names": names})


def _array_in(series: pd.Series) -> Any:
    return series.values if isinstance(series.dtype, np.dtype) else series.array


def _labels(index: pd.Index) -> RValue:
    """Return the labels of an index of text or of categories. Any other only counts."""
    if index.inferred_type not in ("string", "categorical", "empty"):
        return NULL
    labels = np.asarray(index.array, object).tolist()
    return RValue(
        "character",
        [x if type(x) is str else None if pd.isna(x) else level_name(x) for x in labels],
    )


def _column(array: Any, refer: Refer) -> RValue:
    """Convert a flat array of NumPy's or pandas'."""
    kind = array.dtype.kind
    if kind in "Mm":
        return _times(pd.array(array))
    if isinstance(array, pd.Categorical):
        return encode_factor(array)
    if not isinstance(array, np.ndarray):
        return _nullable(array, refer)
    if kind == "f":
        return RValue("double", gaps.for_r(array))
    if kind == "b":
        return RValue("logical", array.astype(np.int32))
    if kind in "iu":
        fits = not len(array) or NA_INTEGER < array.min() <= array.max() < -NA_INTEGER
        return integers(array) if fits else RValue("double", array.astype(float))
    if kind == "c":
        return RValue("complex", array.astype(complex))
    if kind in "SU":
        return RValue("character", array.astype(str).tolist())
    if all(item is None for item in array):  # as R's text comes, if none of it is there
        return RValue("character", array.tolist())
    return _objects(array.tolist(), refer)


def _nullable(array: Any, refer: Refer) -> RValue:
    kind, missing = array.dtype.kind, np.asarray(array.isna())
    if kind not in "biuf":
        return _column(array.to_numpy(dtype=object, na_value=None), refer)
    known = _column(np.asarray(array[~missing].to_numpy()), refer)
    return _with_gaps(known, missing)


def _with_gaps(known: RValue, missing: Any) -> RValue:
    gap = gaps.for_r(np.array([np.nan]))[0] if known.kind == "double" else NA_INTEGER
    values = np.full(len(missing), gap, known.values.dtype)
    values[~missing] = known.values
    return RValue(known.kind, values, known.attributes)


def _objects(items: Sequence[Any], refer: Refer) -> RValue:
    """Make a vector of single values of one kind, where None is NA, and a list of any others."""
    if not all(item is None or isinstance(item, _SCALARS) for item in items):
        return _list(items, refer)
    missing = pd.isna(np.fromiter(items, object))
    known = [item for item, gap in zip(items, missing, strict=True) if not gap]
    kind = pd.api.types.infer_dtype(known)
    if kind == "string":
        return RValue("character", [item if isinstance(item, str) else None for item in items])
    if kind in ("datetime", "datetime64", "date") or (not known and items[0] is pd.NaT):
        return _times(pd.to_datetime(list(items)).as_unit("us").array)
    if kind in ("timedelta", "timedelta64"):
        return _times(pd.to_timedelta(list(items)).array)
    has_floats = any(isinstance(item, float) for item in items)  # NaN is one
    if not known and not has_floats:
        return _missing("logical", len(items))
    if kind == "boolean" or (kind == "integer" and not has_floats and max(map(abs, known)) < 2**31):
        return _with_gaps(_column(np.array(known), refer), missing)
    if all(isinstance(item, numbers.Number | np.bool_) for item in known):
        floats = [np.nan if item is None or item is pd.NA else item for item in items]
        return _column(np.array(floats, complex if np.iscomplexobj(known) else float), refer)
    if len(items) == 1:
        raise _no_counterpart(items[0])
    return _list(items, refer)


def _times(times: Any) -> RValue:
    """Convert times or durations. Midnights with no zone are dates."""
    missing = np.asarray(times.isna())
    seconds = np.where(missing, np.nan, times.as_unit("us").asi8 / 1e6)
    if times.dtype.kind == "m":
        attributes = {"class": character("difftime"), "units": character("secs")}
        return RValue("double", gaps.for_r(seconds), attributes)
    if times.tz is None and not (seconds[~missing] % 86400).any():
        counts, attributes = seconds / 86400, {"class": character("Date")}
    else:
        counts = seconds
        attributes = {"class": character("POSIXct", "POSIXt"), "tzone": character(_zone(times.tz))}
    known = counts[~missing]
    if times.unit == WHOLE_TIMES and not (known % 1).any():
        whole = _column(known.astype(np.int64), lambda _: None)
        return _with_gaps(whole, missing).with_attributes(attributes)
    return RValue("double", gaps.for_r(counts), attributes)


def _zone(zone: datetime.tzinfo | None) -> str:
    if type(zone).__name__ == "tzlocal":
        return ""
    return str(getattr(zone, "key", None) or getattr(zone, "zone", None) or "UTC")


def _table(table: pd.DataFrame, refer: Refer) -> RValue:
    columns = [_column(array, refer) for array in _arrays(table)]
    is_numbered = table.columns.dtype.kind in "iu"
    if columns and (is_numbered or table.attrs.get(MATRIX)):
        kinds = {c.kind if not c.attributes else "list" for c in columns}
        if kinds in ({"character"}, {"logical"}) or kinds <= {"integer", "double"}:
            return _matrix(table, columns)
    names = map(str, table.columns.tolist())
    frame = named("list", list(zip(names, columns, strict=True)))
    if table.attrs.get(TIBBLE) or table.attrs.get(LASTING_TIBBLE):
        rows, classes = _counted(-len(table)), reference("tibble")
    else:
        rows, classes = _row_names(table.index, as_text=NUMERALS in table.attrs), _FRAME
    return frame.with_attributes({"class": classes, "row.names": rows})


def _arrays(table: pd.DataFrame) -> list[Any]:
    if hasattr(table, "_get_column_array"):  # making a Series would cost more than all the rest
        return [table._get_column_array(k) for k in range(table.shape[1])]
    return [_array_in(column) for _, column in table.items()]


def _matrix(table: pd.DataFrame, columns: list[RValue]) -> RValue:
    kind = columns[0].kind
    if any(column.kind != kind for column in columns):
        cells = RValue("double", gaps.for_r(table.to_numpy(float, na_value=np.nan).ravel("F")))
    elif kind == "character":
        cells = RValue(kind, [text for column in columns for text in column.values])
    else:
        cells = RValue(kind, np.concatenate([column.values for column in columns]))
    sides = [_labels(side) if len(side) else NULL for side in table.axes]
    labels = {} if all(side.is_null for side in sides) else {"dimnames": RValue("list", sides)}
    return cells.with_attributes({"dim": integers(table.shape), **labels})


def _row_names(index: pd.Index, *, as_text: bool) -> RValue:
    """Return the row names that R has after the subscripts that gave pandas this index."""
    count = len(index)
    if index.dtype.kind not in "iu":
        labels = _labels(index)
        if labels.is_null:
            return _counted(-count)
        return reference("rows", *("NA" if name is None else name for name in labels.values))
    if not isinstance(index.dtype, np.dtype) and index.hasnans:
        return reference("rows", *("NA" if k is pd.NA else str(k + 1) for k in index))
    if not as_text and isinstance(index, pd.RangeIndex) and index.equals(pd.RangeIndex(count)):
        return _counted(-count)
    rows = [position + 1 for position in index.tolist()]
    if as_text or len(set(rows)) < count or max(map(abs, rows), default=0) >= -NA_INTEGER:
        return reference("numbered rows", " ".join(map(str, rows)))
    return _counted(count) if rows == list(range(1, count + 1)) else integers(rows)


def _counted(count: int) -> RValue:
    """Return R's short form of the row names 1 to n, where -n says that nobody chose them."""
    return integers([NA_INTEGER, count] if count else [])
