"""Reading what a statistic returns as a row of numbers."""

import dataclasses
import inspect
import numbers
from collections.abc import Mapping, ValuesView
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.checks import as_floats, shown
from .._base.errors import BootError, warn
from .._tables.cases import is_polars


class ReplicateFault(Exception):
    """A replicate cannot be computed. The text starts a sentence: "the statistic returned..."."""


class RunFault(ReplicateFault):
    """The fault is not that of one replicate, so going on with NaN would not help."""


@dataclass(frozen=True, eq=False)
class Witness:
    """A call that the caller has made, by which the statistic can be known again."""

    batch: tuple[Any, ...]
    value: Floats
    # Where the stream stood, unless other threads were drawing from it; and whether it moved.
    state: Ints | None
    drew: bool


@dataclass(frozen=True)
class Outputs:
    """The shape of the statistic's result on the original data, which every replicate must have."""

    width: int
    names: tuple[str, ...] | None = None
    witness: Witness | None = None

    def row(self, value: Any) -> Any:
        """Return the numbers in one replicate's result."""
        if self.width == 1:
            if isinstance(value, float):  # the usual case, which needs no reading
                return value
            if value is None:  # polars' summary of an empty selection
                return np.nan
        numbers = flatten(value)
        self._check_width(len(numbers))
        return self._in_order(numbers, value) if self.names else numbers

    def table(self, value: Any, count: int) -> Floats:
        """Return the numbers in the result for a batch of ``count`` resamples."""
        table = flatten_batch(value, count)
        self._check_width(table.shape[1])
        return table

    def _check_width(self, width: int) -> None:
        if width != self.width:
            raise ReplicateFault(
                f"the statistic changed length: it returned {width} values, and {self.width} "
                "before. Return NaN for what a resample cannot estimate, such as the coefficient "
                "of a level that it lacks"
            )

    def _in_order(self, numbers: Floats, value: Any) -> Floats:
        is_labelled = isinstance(value, Mapping) or (
            isinstance(value, pd.Series) and value.index.inferred_type == "string"
        )
        names = names_of(value) if is_labelled else None
        if not names or not self.names or names == self.names:
            return numbers
        same_labels = set(names) == set(self.names)
        if isinstance(value, Mapping) and same_labels:
            return numbers[[names.index(name) for name in self.names]]
        if isinstance(value, Mapping):
            warn(
                "The statistic's keys are different in some replicates. As in R, outputs are "
                "matched by position; return the same keys every time, with NaN for any gaps."
            )
        elif same_labels:
            warn(
                "The statistic's labels come in another order in some replicates. As in R, outputs "
                "are matched by position; to match them by label, end with .sort_index()."
            )
        return numbers


def flatten(value: Any) -> Floats:
    """Copy a result into a flat array. A matrix goes column by column, as in R."""
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value.flatten(order="F")
    if not isinstance(value, list | tuple) and (fields := _fields(value)) is not None:
        value = fields.values()
    if isinstance(value, list | tuple | ValuesView):
        if all(isinstance(item, float | int) for item in value):
            return np.array(list(value), dtype=float)
        return np.concatenate([[np.nan] if item is None else flatten(item) for item in value])
    return _as_numbers(value).flatten(order="F")


def _as_numbers(value: Any) -> Floats:
    if value is pd.NA:
        return np.array(np.nan)
    try:
        return as_floats("result", value.to_numpy() if is_polars(value) else value)
    except BootError:
        raise ReplicateFault(
            f"the statistic returned {shown(value)}, which is not a number or a collection of "
            f"numbers. {_cure_for(value)}"
        ) from None


def _cure_for(value: Any) -> str:
    if value is None:
        return "Give it a return statement"
    if inspect.isroutine(value):
        return f"Call it, with brackets: {getattr(value, '__name__', 'function')}()"
    known = dir(value)
    for name in ("coefficients", "params", "params_", "coef_"):
        if name in known:
            return f"Return only the numbers of the fit, such as its .{name}"
    return "Return only the numbers"


def names_of(value: Any) -> tuple[str, ...] | None:
    """Return a name for each number of a result, if it is labelled."""
    if isinstance(value, pd.Series):
        return None if isinstance(value.index, pd.RangeIndex) else tuple(map(str, value.index))
    if isinstance(value, pd.DataFrame):
        return batch_names_of(value) if len(value) == 1 else None
    if is_polars(value) and hasattr(value, "columns") and len(value) == 1:
        return tuple(value.columns)
    fields = _fields(value)
    if fields is None:
        return None
    return tuple(name for key, item in fields.items() for name in _field_names(key, item))


def labelled(row: Floats, names: tuple[str, ...] | None) -> Any:
    """Return numbers in a form from which `names_of` gets their names back."""
    if names is None:
        return row
    is_unique = len(set(names)) == len(names)
    return dict(zip(names, row.tolist(), strict=True)) if is_unique else pd.Series(row, names)


def _fields(value: Any) -> Mapping[Any, Any] | None:
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value, strict=False))
    if isinstance(value, np.void) and value.dtype.names:
        return {name: value[name] for name in value.dtype.names}
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return value if isinstance(value, Mapping) else None


def _field_names(key: Any, item: Any) -> list[str]:
    if item is None or isinstance(item, numbers.Number):
        return [str(key)]
    inner = names_of(item)
    if inner:
        return [f"{key}.{name}" for name in inner]
    return _numbered(key, len(flatten(item)))


def _numbered(key: Any, count: int) -> list[str]:
    return [str(key)] if count == 1 else [f"{key}{k}" for k in range(1, count + 1)]


def flatten_batch(value: Any, count: int) -> Floats:
    """Read the result for a batch as a matrix with one row per resample."""
    fields = _fields(value)
    if fields is not None or isinstance(value, tuple):
        columns = value if fields is None else fields.values()
        return np.hstack([flatten_batch(column, count) for column in columns])
    table = _as_numbers(value)
    if table.ndim == 0 or len(table) != count:
        raise ReplicateFault(
            f"the vectorized statistic returned shape {table.shape} for a batch of {count}, but "
            "must return one value or one row per resample. Reduce along axis=1, and give several "
            "outputs as a tuple or with np.column_stack"
        )
    return table.reshape((count, -1), order="F")


def batch_names_of(value: Any) -> tuple[str, ...] | None:
    """Return a name for each column of the result for a batch of one, if it is labelled."""
    if isinstance(value, pd.DataFrame):
        return None if isinstance(value.columns, pd.RangeIndex) else tuple(map(str, value.columns))
    if is_polars(value):
        return names_of(value)
    fields = _fields(value)
    if fields is None:
        return None
    return tuple(name for key, item in fields.items() for name in _numbered(key, np.size(item)))
