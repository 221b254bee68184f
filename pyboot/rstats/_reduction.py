"""What the summaries share: reading their data, ``axis=`` and missing values."""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._base.checks import as_floats, check_flag, shown
from .._base.errors import BootError

# These are read at almost no cost, so it does no harm to read them twice.
VECTORS = frozenset({np.ndarray, pd.Series})


def as_numbers(name: str, x: Any) -> Any:
    """Return an array of numbers. Integers and booleans stay so, because R averages them apart."""
    if type(x) is pd.Series and isinstance(x.dtype, np.dtype) and x.dtype.kind in "biuf":
        x = x.to_numpy()  # several times as quick as NumPy's own conversion
    values = x if type(x) is np.ndarray else np.asarray(x) if _is_plain(x) else as_floats(name, x)
    if values.dtype.char != "d" and values.dtype.kind not in "biu":
        values = as_floats(name, x)
    return values if values.ndim else values.reshape(1)


def _is_plain(x: Any) -> bool:
    """Say whether NumPy's own conversion would keep the type and the missing values."""
    if isinstance(x, list | tuple | range):
        return all(isinstance(item, int) for item in x)
    return not isinstance(x, np.ma.MaskedArray) and hasattr(x, "dtype")


def quickly(summary: Callable[[Any], Any], x: Any, na_rm: Any, axis: Any) -> Any:
    """Try a function of _summaries/short.py, which gives None where `reduce` is needed."""
    if axis is None and type(na_rm) is bool and type(x) in VECTORS:
        return summary(as_numbers("x", x))
    return None


def along(name: str, values: Any, axis: Any) -> Any:
    """Move ``axis`` to the end."""
    is_whole = isinstance(axis, numbers.Integral) and not isinstance(axis, bool)
    if not (is_whole and -values.ndim <= axis < values.ndim):
        raise BootError(
            f"axis must be None or an integer from {-values.ndim} to {values.ndim - 1}, as {name} "
            f"has shape {values.shape}; got {shown(axis)}."
        )
    return np.moveaxis(values, axis, -1)


@np.errstate(all="ignore")
def reduce(summary: Callable[[Any], Any], x: Any, na_rm: Any, axis: Any) -> Any:
    """Apply a function that summarises the last axis to all of ``x``, or along ``axis``."""
    values = as_numbers("x", x)
    if axis is not None:
        values = along("x", values, axis)
    elif values.ndim > 1:
        if hasattr(x, "columns") and values.shape[1] > 1:
            raise BootError(
                f"x must be one variable; got a data frame with {values.shape[1]} columns. "
                "Choose a column, or pass axis=0 for one result per column."
            )
        values = values.ravel("F")
    if na_rm is False or not check_flag("na_rm", na_rm) or not np.isnan(values).any():
        return summary(values)
    return np.apply_along_axis(lambda row: summary(row[~np.isnan(row)]), -1, values)[()]
