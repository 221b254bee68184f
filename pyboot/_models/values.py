"""The kinds of value that a formula works with, and reading users' objects as those."""

import dataclasses
import datetime
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._base.arrays import Bools, Floats
from .._base.checks import shown
from .._base.errors import BootError
from .._tables.attributes import stored_contrasts, with_stored_contrasts
from .._tables.cases import is_polars
from .._tables.columns import as_numbers, column_labels, find_column, is_numeric
from .._tables.factors import Factor, as_factor, from_categorical
from .._tables.strata import stratum_labels
from .._tables.times import moments as utc_times


@dataclass(frozen=True, eq=False)
class Truth:
    """Truth values, as 1, 0 and NaN: numbers in arithmetic, and a factor in a model."""

    values: Floats

    @classmethod
    def of(cls, truth: Any, missing: Any = False) -> Self:
        """Make one from masks."""
        return cls(np.atleast_1d(np.where(missing, np.nan, truth)))

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, cases: Any) -> Self:
        return dataclasses.replace(self, values=self.values[cases])


@dataclass(frozen=True, eq=False)
class Dates:
    """R's ``Date``: days since 1970 as numbers, and written out as labels."""

    values: Floats

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, cases: Any) -> Self:
        return dataclasses.replace(self, values=self.values[cases])

    def to_numpy(self) -> NDArray[np.datetime64]:
        """Return the same as NumPy's dates."""
        return self.values.astype("datetime64[D]")


@dataclass(frozen=True, eq=False)
class Times(Dates):
    """R's ``POSIXct``: seconds since 1970 as numbers."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Columns of numbers. Without labels, a model numbers them."""

    values: Floats
    labels: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, cases: Any) -> Self:
        return dataclasses.replace(self, values=self.values[cases])


@dataclass(frozen=True, eq=False)
class Table:
    """A data frame or a dict, of which a formula can take columns, as in ``d$dose``."""

    source: Any

    def __len__(self) -> int:
        return len(self.source)

    def __getitem__(self, cases: Any) -> "Table":
        return Table(pd.DataFrame(self.source).iloc[cases])

    def column(self, label: Any) -> "Value":
        """Read one column."""
        return read_value(str(label), find_column(self.source, label))


# An array holds numbers, or else text as objects with None for what is missing. As in R, a
# constant is a vector of length 1.
Value: TypeAlias = NDArray[Any] | Truth | Dates | Factor | Matrix | Table


def read_value(name: str, given: Any) -> Value:
    """Copy one of the user's objects."""
    if type(given) is pd.Series and isinstance(given.dtype, np.dtype):
        given = given.values
    if type(given) is np.ndarray and given.ndim == 1 and given.dtype.kind in "if":
        return given.copy()
    if isinstance(given, Truth | Dates | Factor | Matrix | Table):
        return given
    if isinstance(given, str | numbers.Real | np.bool_ | datetime.date):
        given = [given]
    if not is_data(given):
        raise BootError(f"{name} must hold numbers or labels; got {shown(given)}.")
    if isinstance(given, Mapping) or hasattr(given, "columns"):
        return Table(given.copy(deep=False) if isinstance(given, pd.DataFrame) else given)
    if isinstance(given, list | tuple | range):
        given = np.array(given) if given and np.ndim(given[0]) else pd.Series(given)
    if getattr(given.dtype, "names", None):
        return Table(given)
    if len(given.shape) > 1:
        return _read_matrix(name, given)
    return _read_vector(name, given if given.shape else given.reshape(1))


def is_data(given: Any) -> bool:
    """Tell values from functions, modules and the like, which may have a column's name."""
    plain = (str, numbers.Real, list, tuple, range, Mapping, Truth, Dates, Factor, Matrix, Table)
    return isinstance(given, plain) or isinstance(getattr(given, "shape", None), tuple)


def _read_matrix(name: str, given: Any) -> Matrix:
    if len(given.shape) > 2 or given.dtype.kind not in "biuf":
        raise BootError(f"{name} must be a vector, or a matrix of numbers; got {shown(given)}.")
    return Matrix(np.ma.filled(np.ma.array(given, dtype=float, copy=True), np.nan).view(np.ndarray))


def _read_vector(name: str, column: Any) -> Value:
    if isinstance(column.dtype, pd.CategoricalDtype):
        factor = from_categorical(categorical := getattr(column, "array", column))
        contrasts = stored_contrasts(categorical)
        return factor if contrasts is None else dataclasses.replace(factor, contrasts=contrasts)
    if is_numeric(column):
        values = as_numbers(name, column).copy()
        if _is_boolean(column):
            return Truth(values)
        is_whole = "int" in str(column.dtype).lower() and (np.abs(values) < 2**53).all()
        return values.astype(np.int64) if is_whole else values
    if _is_temporal(column):
        return _read_dates(name, column)
    if getattr(column.dtype, "kind", "") == "c":
        raise BootError(f"{name} must hold real numbers or labels; got complex ones. Convert it.")
    if column.dtype == object and isinstance(next(iter(column), None), np.ndarray):
        return _read_matrix(name, np.array(list(column)))  # a frame holds a matrix a row to a cell
    labels = stratum_labels(column)
    if isinstance(labels, pd.Categorical):
        return from_categorical(labels)
    if pd.api.types.infer_dtype(labels) not in ("string", "empty"):
        return as_factor(labels)
    text: NDArray[Any] = labels.astype(object)
    text[pd.isna(labels)] = None
    return text


def _is_temporal(column: Any) -> bool:
    if is_polars(column):
        return bool(column.dtype.is_temporal())
    if column.dtype == np.dtype(object):
        return pd.api.types.infer_dtype(column) in ("date", "datetime", "timedelta")
    return column.dtype.kind in "mM"


def _read_dates(name: str, column: Any) -> Dates:
    """R counts dates in days and times in seconds. A time has a zone, and a date has none."""
    moments = pd.Index(column.to_list() if is_polars(column) else column)
    if moments.inferred_type in ("timedelta", "timedelta64", "time"):
        raise BootError(
            f"{name} must hold numbers, labels or dates; got durations, which have no fixed unit "
            "in R. Convert them, as with column.dt.days or column.dt.total_seconds()."
        )
    known = ~np.asarray(moments.isna())
    if isinstance(moments, pd.DatetimeIndex):
        if moments.tz is not None:
            elapsed = moments.tz_convert(None).to_numpy() - np.datetime64(0, "s")
            return Times(elapsed / np.timedelta64(1, "s"))
        is_timed = (moments != moments.normalize())[known].any()
    else:
        is_timed = not all(map(_is_whole_day, moments[known]))
    if is_timed:
        raise BootError(
            f"{name} must hold numbers, labels or dates; got times without one zone. "
            "For R's Date, in days, use column.dt.date; for its POSIXct, in seconds, use "
            'column.dt.tz_localize("UTC").'
        )
    days = np.full(len(known), np.nan)
    days[known] = moments[known].to_numpy().astype("datetime64[D]").astype(float)
    return Dates(days)


def _is_whole_day(day: datetime.date) -> bool:
    return not isinstance(day, datetime.datetime) or (
        day.tzinfo is None and day.time() == datetime.time()
    )


def _is_boolean(column: Any) -> bool:
    if column.dtype == np.dtype(object):
        return bool(pd.api.types.infer_dtype(column) == "boolean")
    return str(column.dtype).lower().startswith("bool")


def to_python(value: Value) -> Any:
    """Undo `read_value`, with no class of ours in the result."""
    if isinstance(value, Truth):
        return pd.arrays.BooleanArray(value.values == 1, np.isnan(value.values))
    if isinstance(value, Factor):
        return with_stored_contrasts(value.to_pandas(), value.contrasts)
    if isinstance(value, Times):
        return pd.Series(utc_times(value.values))
    if isinstance(value, Dates):
        return value.to_numpy()
    if isinstance(value, Matrix):
        return value.values
    return value.source if isinstance(value, Table) else value


def is_text(value: Value) -> bool:
    """Recognise text that has not been made a factor."""
    return isinstance(value, np.ndarray) and value.dtype == object


def is_missing(value: Value) -> Bools:
    """Tell for each case whether any of its value is missing."""
    if isinstance(value, Factor):
        return value.codes < 0
    missing = pd.isna(value) if is_text(value) else np.isnan(numbers_of(value))
    return np.asarray(missing if missing.ndim == 1 else missing.any(axis=1))


def numbers_of(value: Value) -> Floats:
    """Return a vector or a matrix of floats."""
    if isinstance(value, Truth | Dates | Matrix):
        return value.values
    if isinstance(value, Table):
        return as_matrix(value).values
    if isinstance(value, Factor) or value.dtype == object:
        raise BootError("labels cannot be used as numbers")
    return value.astype(float, copy=False)


def vector_of(value: Value) -> Floats:
    """Return numbers that form one column."""
    values = numbers_of(value)
    if values.ndim > 1 and values.shape[1] != 1:
        raise BootError("a matrix was given where one column is needed")
    return values.ravel()


def as_matrix(value: Value) -> Matrix:
    """Turn a vector or a table of numbers into a matrix."""
    if isinstance(value, Table):
        labels = column_labels(value.source) or []
        columns = [vector_of(value.column(label)) for label in labels]
        return Matrix(np.column_stack(columns), tuple(map(str, labels)))
    return value if isinstance(value, Matrix) else Matrix(numbers_of(value)[:, np.newaxis])


def factor_of(value: Value) -> Factor:
    """Turn anything with one column into a factor. One that is a factor keeps its unused levels."""
    if isinstance(value, Factor):
        return value
    if isinstance(value, Truth):
        return truth_as_factor(value).without_unused_levels()
    if isinstance(value, Times):
        raise BootError("times cannot be used as labels. Make a column of dates or of text first")
    if isinstance(value, Dates):
        days = as_factor(value.values)
        return days.renamed([str(np.datetime64(int(float(day)), "D")) for day in days.levels])
    return as_factor(value if isinstance(value, np.ndarray) else vector_of(value))


def truth_as_factor(truth: Truth) -> Factor:
    """In a model, truth values always have both levels."""
    return Factor(np.nan_to_num(truth.values, nan=-1).astype(np.intp), ("FALSE", "TRUE"))


def text_of(value: Value) -> Any:
    """Return each entry as text, or None."""
    return value if is_text(value) else factor_of(value).labels()


def flag_of(value: Value | bool) -> bool:
    """Read an option that is TRUE or FALSE."""
    if isinstance(value, bool):
        return value
    if isinstance(value, Factor) or is_text(value) or numbers_of(value).tolist() not in ([0], [1]):
        raise BootError("an option must be TRUE or FALSE")
    return bool(numbers_of(value)[0])


def whole_number_of(name: str, value: Value | int, minimum: int) -> int:
    """Read an option that is a count."""
    found = [value] if isinstance(value, int) else vector_of(value).tolist()
    if len(found) != 1 or not found[0] >= minimum or not float(found[0]).is_integer():
        raise BootError(f"{name} must be one whole number of at least {minimum}")
    return int(found[0])
