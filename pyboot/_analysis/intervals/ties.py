"""Which replicates of a run equal a given value but for rounding.

A difference of two means near 1013 carries the rounding error of 1013, however small it is itself.
So the size of the data sets how far off a tie can be. As the statistic may not use all the data,
nor share their units, the replicates must bear it out: ties huddle, with a wide gap around them.
"""

import inspect
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._record.run import Run
from ..._tables.cases import is_polars
from ..replicates import is_constant, ordered
from . import limits

# The gap around ties is at least this many times as wide as they are.
_GAP = 1e3
# Unless most replicates huddle so, the gap must be one that chance leaves less often than this.
_CHANCE = 1e-6


def tie_margin(run: Run, value: float, ordered_t: Floats) -> float:
    """Return how far from ``value`` a replicate can be through rounding alone."""
    if not np.isfinite(value) or not len(ordered_t):
        return 0.0
    margin = limits.tie_margin(value, ordered_t)
    distances = np.sort(np.abs(ordered_t - value))
    distances = distances[distances > margin]
    ratios = distances[:-1] / distances[1:]
    for k in np.flatnonzero(ratios < 1 / _GAP)[::-1]:
        is_discrete = np.median(np.diff(ordered_t)) <= 2 * distances[k]
        if is_discrete or ratios[k] ** (k + 1) < _CHANCE:
            spread = max(limits.spread_of(ordered_t), distances[k + 1])
            if distances[k] <= _rounding_error(run, value, spread):
                return float(2 * distances[k])
    return margin


def with_exact_ties(run: Run, value: float, t: Floats) -> Floats:
    """Return the replicates, with ``value`` in the place of those that tie with it."""
    margin = tie_margin(run, value, ordered(t))
    return np.where((value - margin <= t) & (t <= value + margin), value, t)


def all_tie(run: Run, ordered_t: Floats) -> bool:
    """Tell whether the replicates differ by no more than rounding."""
    low, high = float(ordered_t[0]), float(ordered_t[-1])
    is_narrow = high - low <= abs(low) / _GAP**2
    return is_constant(ordered_t) or (is_narrow and high - low <= _rounding_error(run, 0, 0))


def _rounding_error(run: Run, value: float, spread: float) -> float:
    """Bound the error of a statistic in the data's units, or of one scaled to have this spread."""
    errors = [np.finfo(float).eps * abs(value)]
    for column in (column for source in _inputs(run) for column in _numeric_columns(source)):
        epsilon = np.finfo(column.dtype if column.dtype.kind == "f" else float).eps
        finite = column[np.isfinite(column)].astype(float)
        if finite.size and np.ptp(finite):
            errors.append(float(epsilon) * np.abs(finite).max() * max(1, spread / np.ptp(finite)))
    return limits.ROUNDINGS * float(max(errors))


def _inputs(run: Run) -> Iterator[Any]:
    """Yield what the statistic may read: data, arguments, and the variables that it names."""
    holder: Any = run
    # A wrapper, such as that of cluster_boot, holds data and a statistic as the run does.
    while hasattr(holder, "statistic"):
        yield getattr(holder, "data", None)
        yield from getattr(holder, "kwargs", {}).values()
        holder = holder.statistic
    function = inspect.unwrap(holder)
    if inspect.isfunction(function):
        yield from function.__defaults__ or ()
        yield from (function.__globals__.get(name) for name in function.__code__.co_names)
        for cell in function.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:  # not yet assigned
                continue


def _numeric_columns(source: Any) -> list[Any]:
    if isinstance(source, pd.DataFrame):
        columns = [column for _, column in source.items()]
    elif is_polars(source) and hasattr(source, "get_columns"):
        columns = source.get_columns()
    elif isinstance(source, np.ndarray) and source.dtype.names:
        columns = [source[name] for name in source.dtype.names]
    elif isinstance(source, np.ndarray) and source.ndim == 2:
        columns = list(source.T)
    else:
        is_polars_series = is_polars(source) and hasattr(source, "shape")
        columns = [source] if isinstance(source, np.ndarray | pd.Series) or is_polars_series else []
    return [array for array in map(np.asarray, columns) if array.dtype.kind in "iuf"]
