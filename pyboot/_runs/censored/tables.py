"""Replacing the columns of a matrix, record array or data frame, by position."""

from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats, Ints
from ..._tables.cases import is_polars, take_rows
from ..._tables.columns import column_at


def only_columns(table: Any, positions: tuple[int, int]) -> Any:
    """Return a table of the same kind with just two columns."""
    if isinstance(table, pd.DataFrame):
        return table.iloc[:, list(positions)]
    if len(table.shape) == 2:
        return table[:, list(positions)]
    names = [table.dtype.names[position] for position in positions]
    return table[names].astype([(name, table.dtype[name]) for name in names])


def with_outcomes(
    table: Any, rows: Ints, columns: tuple[int, int], times: Floats, events: Bools
) -> Any:
    """Return some rows with new times, and new indicators of the type that the old ones had."""
    taken = take_rows(table, rows)
    time, status = columns
    if isinstance(taken, pd.DataFrame):
        dtype = table.dtypes.iloc[status]
        taken.isetitem(time, times)
        taken.isetitem(status, events.astype(dtype if _is_plain(dtype) else float))
        return taken
    if is_polars(taken):
        series = type(taken[:, time])
        return taken.with_columns(
            series(taken.columns[time], times),
            series(taken.columns[status], events).cast(taken.dtypes[status]),
        )
    taken = taken.astype(_with_float_times(taken.dtype, time), copy=False)
    column_at(taken, time)[:], column_at(taken, status)[:] = times, events
    return taken


def _is_plain(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def _with_float_times(dtype: np.dtype[Any], time: int) -> Any:
    if dtype.names is None:
        return dtype if dtype.hasobject else float
    return [(name, float if k == time else dtype[name]) for k, name in enumerate(dtype.names)]
