"""Finding a column in any kind of data, and reading it as numbers or as a factor."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import as_floats, check_vector, did_you_mean, shown
from .._base.errors import BootError
from .cases import is_polars

Column = str | int


def check_column(name: str, column: Any) -> Column:
    """Require the label or the position of a column."""
    if isinstance(column, str):
        return str(column)
    if isinstance(column, numbers.Integral) and not isinstance(column, bool):
        return int(column)
    raise BootError(
        f"{name} must be the name of a column, or its position in an array; got {shown(column)}. "
        "The data go to boot(), as in boot(data, estimators.mean(), R)."
    )


def column_labels(data: Any) -> list[Any] | None:
    """Return the labels of the columns, or None if they have only positions."""
    if isinstance(data, np.ndarray):
        return list(data.dtype.names) if data.dtype.names else None
    if isinstance(data, pd.DataFrame):
        result: list[Any] | None = data.columns.tolist()
        return result
    if isinstance(data, Mapping):
        return list(data)
    if hasattr(data, "columns"):
        return list(data.columns)
    return None if getattr(data, "name", None) in (None, "") else [data.name]


def labels_by_position(table: Any) -> list[Any]:
    """Return a label, or None, for each column. What is not a table has no columns."""
    if isinstance(table, np.ndarray) and table.ndim == 2:
        return [None] * table.shape[1]
    is_table = isinstance(table, np.ndarray) or hasattr(table, "columns")
    return (column_labels(table) or []) if is_table else []


def column_at(table: Any, position: int) -> Any:
    """Return a column by its position, whatever its label."""
    if isinstance(table, pd.DataFrame):
        return table.iloc[:, position]
    return table[table.dtype.names[position]] if len(table.shape) == 1 else table[:, position]


def column_or_values(data: Any, value: Any, name: str) -> Any:
    """Read an argument that is either the name of a column or the values themselves."""
    if not isinstance(value, str):
        return value
    known = [str(label) for label in labels_by_position(data) if label is not None]
    if value not in known:
        raise BootError(
            f"{name} must be a column of the data, or one value per row; there is no column "
            f"{value!r}.{did_you_mean(value, known)}"
        )
    return find_column(data, value)


def find_column(data: Any, column: Column | None, labels: list[Any] | None = None) -> Any:
    """Return a column of the data; for None, the only one. ``labels`` saves finding them again."""
    labels = labels or column_labels(data)
    if labels is None:
        is_flat = len(data.shape) == 1
        return data if is_flat and column in (None, 0) else _by_position(data, column)
    if column is None and len(labels) == 1:
        column = labels[0]
    if labels.count(column) == 1:
        is_table = isinstance(data, pd.DataFrame | np.ndarray | Mapping) or len(data.shape) > 1
        return data[column] if is_table else data
    if column in labels:
        raise BootError(f'data must have one column named "{column}"; got several. Rename them.')
    rule = "Name the column to use" if column is None else f"data has no column {column!r}"
    hint = did_you_mean(column, map(str, labels)) if isinstance(column, str) else ""
    raise BootError(f"{rule}: the columns are {shown(labels)}.{hint}")


def column_values(data: Any, label: Any, labels: list[Any]) -> Any:
    """Return a column for reading only: as `find_column` does, or as a bare array of numbers."""
    # Making a Series costs as much as a small fit. Without this method of pandas', one is made.
    if (
        type(data) is pd.DataFrame
        and labels.count(label) == 1
        and hasattr(data, "_get_column_array")
    ):
        values = data._get_column_array(labels.index(label))
        if type(values) is np.ndarray and values.dtype.kind in "if":
            return values
    return find_column(data, label, labels)


def _by_position(data: Any, column: Column | None) -> Any:
    if len(data.shape) > 2:
        raise BootError(f"data must have one or two dimensions; got shape {data.shape}.")
    width = 1 if len(data.shape) == 1 else data.shape[1]
    position = 0 if column is None and width == 1 else column
    if not isinstance(position, int) or not 0 <= position < width:
        raise BootError(
            f"The columns of an array are chosen by position, here from 0 to {width - 1}; got "
            f"{column!r}. Pass a position, or use a data frame."
        )
    return data[:, position]


def numeric_column(data: Any, column: Column | None) -> Floats:
    """Return a column as floats, with NaN for what is missing."""
    values = find_column(data, column)
    name = "data" if column is None else f"Column {column!r}"
    if not is_numeric(values):
        raise BootError(
            f"{name} must hold numbers; got values of type {values.dtype}. Convert it first."
        )
    return as_numbers(name, values)


def is_numeric(values: Any) -> bool:
    """Tell whether a column holds numbers or truth values, rather than labels or dates."""
    if is_polars(values):
        return bool(values.dtype.is_numeric() or str(values.dtype) == "Boolean")
    if values.dtype.kind != "O" or isinstance(values.dtype, pd.CategoricalDtype):
        return values.dtype.kind in "biuf"
    kinds = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")
    return pd.api.types.infer_dtype(values) in kinds


def as_numbers(name: str, values: Any) -> Floats:
    """Convert a column for which `is_numeric` holds."""
    if is_polars(values):
        values = values.cast(float).to_numpy()
    elif isinstance(values.dtype, np.dtype) and isinstance(values, pd.Series):
        values = values.to_numpy() if values.dtype.kind != "O" else values
    floats = as_floats(name, values)
    return floats if floats.ndim == 1 else check_vector(name, floats, finite=False)
