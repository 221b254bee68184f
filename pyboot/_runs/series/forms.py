"""Giving every replicate of a time series the form of the original."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._tables.cases import copy_data, is_pandas, is_polars, take_rows

_TIME_INDEXES = (pd.DatetimeIndex, pd.PeriodIndex, pd.TimedeltaIndex)


@dataclass(frozen=True, eq=False)
class SeriesForm:
    """A series, and the row labels that it and its replicates are given.

    Labels never travel with the values, or pandas would align a replicate back into the original
    order. Dates stay where they were, so a replicate has the calendar of the original. Any other
    labels become positions, since ``x[1]`` on labels that are numbers would pick the wrong row.
    """

    data: Any
    calendar: Any

    def original(self) -> Any:
        """Return a copy of the series."""
        return self.labelled(copy_data(self.data))

    def labelled(self, series: Any) -> Any:
        """Return any series with the labels of this run."""
        if not is_pandas(series):
            return series
        series = series.copy(deep=False)
        if self.calendar is not None and len(series) <= len(self.calendar):
            series.index = self.calendar[: len(series)]
        elif not (isinstance(series.index, _TIME_INDEXES) and _is_in_order(series.index)):
            series.index = pd.RangeIndex(len(series))
        return series

    def select(self, indices: Ints) -> Any:
        """Return one series for each row of indices."""
        if isinstance(self.data, np.ndarray):
            return self.data.take(indices, axis=0)
        replicates = [take_rows(self.data, row) for row in indices.astype(np.intp)]
        if self.calendar is not None:
            for series in replicates:
                series.index = self.calendar[: len(series)]
        return replicates

    def holding(self, values: Floats) -> Any:
        """Return a single series with other values."""
        data, shaped = self.data, values.reshape(self.data.shape)
        if isinstance(data, pd.Series):
            return pd.Series(values, self.calendar, name=data.name, copy=False)
        if isinstance(data, pd.DataFrame):
            return pd.DataFrame(shaped, self.calendar, data.columns, copy=False)
        if not is_polars(data):
            return shaped
        if shaped.ndim == 1:
            return type(data)(data.name, values)
        return type(data)({data.columns[0]: values})


def series_form(data: Any, length: int) -> SeriesForm:
    """Choose the labels for a series whose replicates have ``length`` rows."""
    dates = data.index if is_pandas(data) else None
    if not isinstance(dates, _TIME_INDEXES):
        return SeriesForm(data, None)
    if length <= len(dates):
        return SeriesForm(data, dates)
    longer = _continued(dates, length)
    if longer is not None and longer[: len(dates)].equals(dates):
        return SeriesForm(data, longer)
    return SeriesForm(data.reset_index(drop=True), None)


def _continued(dates: Any, length: int) -> Any:
    """Return ``length`` evenly spaced dates that begin like these, or None if there are none."""
    try:
        step = dates.freq or type(dates)(dates, freq="infer").freq
        if step is None:
            return None
        if isinstance(dates, pd.PeriodIndex):
            return pd.period_range(dates[0], periods=length, freq=step, name=dates.name)
        make = pd.date_range if isinstance(dates, pd.DatetimeIndex) else pd.timedelta_range
        return make(dates[0], periods=length, freq=step, name=dates.name, unit=dates.unit)
    except (ValueError, OverflowError):  # beyond the last date that pandas can hold
        return None


def _is_in_order(dates: Any) -> bool:
    return bool(dates.is_monotonic_increasing and dates.is_unique)
