"""From Python's data to R's."""

import dataclasses
import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import as_floats, shown
from .._base.errors import BootError
from .._tables.attributes import Given, stored_contrasts
from .._tables.cases import is_pandas, is_polars
from .._tables.factors import level_name
from .._tables.strata import check_strata, stratum_labels
from .values import NA_INTEGER, NULL, RValue, character, integers, named

_NA_REAL = np.uint64(0x7FF00000000007A2).view(np.float64)
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "empty")


def encode(value: Any) -> RValue:
    """Convert data, or an argument made of data. NaN becomes NA."""
    if value is None or isinstance(value, RValue):
        return value or NULL
    if type(value).__module__.startswith("rpy2."):
        return RValue("opaque", [value])
    if is_polars(value):
        value = from_polars(value)
    if isinstance(value, np.ndarray) and value.dtype.names:
        value = pd.DataFrame(value)
    if isinstance(value, pd.DataFrame):
        return _frame(value)
    if isinstance(value, pd.Series):
        labels = _row_labels(value)
        return _column(value).with_attributes({} if labels.is_null else {"names": labels})
    fields = _fields(value)
    if fields is not None:
        return named("list", [(str(name), encode(item)) for name, item in fields.items()])
    if isinstance(value, np.ndarray) and value.ndim > 1:
        flat = _column(pd.Series(value.ravel(order="F")))
        return flat.with_attributes({"dim": integers(value.shape)})
    if isinstance(value, list | tuple | range | np.ndarray | pd.Categorical | pd.Index):
        return _column(pd.Series(np.ravel(value) if getattr(value, "ndim", 1) == 0 else value))
    if np.isscalar(value) or isinstance(value, datetime.date):
        return _column(pd.Series([value]))
    raise _no_counterpart(value)


def encode_series(series: Any) -> RValue:
    """Convert a time series. Row labels that are evenly spaced times make it a ``ts``."""
    if not is_pandas(series) or series.index.dtype.kind not in "fi" or len(series) < 2:
        return encode(series)
    times = series.index.to_numpy(dtype=float)
    step = (times[-1] - times[0]) / (len(times) - 1)
    is_even = step > 0 and np.allclose(np.diff(times), step)
    if not is_even or series.index.equals(pd.RangeIndex(len(times))):
        return encode(series)
    attributes = {"tsp": doubles([times[0], times[-1], round(1 / step, 9)])}
    attributes["class"] = character("ts")
    if series.ndim == 2:
        attributes["class"] = character("mts", "ts", "matrix", "array")
        attributes["dimnames"] = RValue("list", [NULL, character(*map(str, series.columns))])
    return encode(series.to_numpy()).with_attributes(attributes)


def encode_strata(strata: Any) -> RValue:
    """Convert strata. R can read only numbers and factors, so other labels become a factor."""
    if np.ndim(strata) == 2:
        columns = [column for _, column in pd.DataFrame(strata).items()]
        return encode(np.column_stack([check_strata(c, len(c)).codes + 1 for c in columns]))
    labels = stratum_labels(strata)
    if isinstance(labels, pd.Categorical) or labels.dtype.kind in "biuf":
        return encode(labels)
    groups = check_strata(labels, len(labels))
    return _factor(groups.codes, labels[groups.first_cases], ordered=False)


def encode_factor(column: pd.Categorical) -> RValue:
    """Convert categories, with the contrasts that are stored on them."""
    factor = _factor(column.codes, column.categories.tolist(), ordered=column.ordered)
    return factor.with_attributes(_contrasts(stored_contrasts(column), factor))


def doubles(values: Any) -> RValue:
    """Convert numbers of any shape to R's double precision."""
    array: Floats = as_floats("values", values)
    flat = array.ravel(order="F")
    shape = {"dim": integers(array.shape)} if array.ndim > 1 else {}
    return RValue("double", np.where(np.isnan(flat), _NA_REAL, flat), shape)


def _fields(value: Any) -> Mapping[Any, Any] | None:
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    fields = value._asdict() if hasattr(value, "_asdict") else value
    return fields if isinstance(fields, Mapping) else None


def from_polars(data: Any) -> Any:
    if len(data.shape) == 2:
        return pd.DataFrame({column.name: from_polars(column) for column in data.get_columns()})
    return pd.Series(stratum_labels(data) if str(data.dtype).startswith("Enum") else data.to_list())


def _frame(frame: pd.DataFrame) -> RValue:
    columns = named("list", [(str(name), _column(column)) for name, column in frame.items()])
    labels = _row_labels(frame) if frame.index.is_unique else NULL
    rows = integers(np.arange(len(frame)) + 1) if labels.is_null else labels
    return columns.with_attributes({"class": character("data.frame"), "row.names": rows})


def _row_labels(data: Any) -> RValue:
    is_text = data.index.inferred_type == "string" and not data.index.hasnans
    return character(*data.index) if is_text else NULL


def _column(column: pd.Series) -> RValue:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return encode_factor(column.array)
    kind, missing = pd.api.types.infer_dtype(column), column.isna().to_numpy()
    if kind == "string":
        return character(*(None if gap else str(s) for s, gap in zip(column, missing, strict=True)))
    if kind in ("datetime64", "datetime", "date"):
        return _times(pd.to_datetime(column))
    if kind == "boolean" or kind in _NUMBERS:
        numbers = as_floats("values", column)
        is_whole = kind in ("boolean", "integer") and (np.abs(numbers[~missing]) < 2**31).all()
        if not is_whole:
            return doubles(numbers)
        whole = np.where(missing, NA_INTEGER, numbers).astype(np.int32)
        return RValue("logical" if kind == "boolean" else "integer", whole)
    if not kind.startswith("mixed"):
        raise _no_counterpart(column.iloc[0], column.name)
    return RValue("list", [encode(item) for item in column])


def _factor(codes: Any, levels: Any, *, ordered: bool) -> RValue:
    classes = character("ordered", "factor") if ordered else character("factor")
    values = integers(np.where(codes < 0, NA_INTEGER, codes.astype(np.int64) + 1))
    return values.with_attributes({"levels": character(*map(level_name, levels)), "class": classes})


def _contrasts(coding: str | Given | None, factor: RValue) -> dict[str, RValue]:
    if not isinstance(coding, Given):
        return {} if coding is None else {"contrasts": character(coding)}
    sides = [factor.attribute("levels"), character(*coding.labels) if coding.labels else NULL]
    return {"contrasts": doubles(coding.rows).with_attributes({"dimnames": RValue("list", sides)})}


def _times(times: pd.Series) -> RValue:
    zone = times.dt.tz
    seconds = as_floats("values", (times - pd.Timestamp(0, tz=zone)).dt.total_seconds())
    if zone is None and not (seconds[~np.isnan(seconds)] % 86400).any():
        return doubles(seconds / 86400).with_attributes({"class": character("Date")})
    name = getattr(zone, "key", None) or getattr(zone, "zone", "UTC")
    attributes = {"class": character("POSIXct", "POSIXt"), "tzone": character(name)}
    return doubles(seconds).with_attributes(attributes)


def _no_counterpart(value: Any, column: Any = None) -> BootError:
    cure = (
        ". Convert it or, in crosscheck, give R source for it in args=."
        if column is None
        else f" in the column {column!r}. Convert or drop that column."
    )
    return BootError(
        "Only numbers, text, dates and tables or lists of them can be sent to R; got "
        f"{shown(value)} of type {type(value).__name__}{cure}"
    )
