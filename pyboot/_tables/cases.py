"""Data as rows of cases, whatever kind of object holds them."""

import copy
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Ints
from .._base.checks import shown
from .._base.errors import BootError
from .attributes import lighten

_SEVERAL_SAMPLES = (
    "For several samples, join them and label each case with strata=, as in "
    "boot(np.concatenate([a, b]), statistic, R, strata=[1] * len(a) + [2] * len(b)). "
    "For columns of paired values, pass a data frame or a 2-D array whose rows are the cases."
)


def check_data(data: Any, name: str = "data") -> Any:
    """Return a private copy of a data set. A flat list or tuple becomes an array."""
    if isinstance(data, list | tuple | range):
        data = _list_as_array(data, name)
    elif isinstance(data, Mapping):
        raise BootError(f"{name} must have one row per case; got a dict. {_SEVERAL_SAMPLES}")
    elif data is not None and (hasattr(type(data), "toarray") or not getattr(data, "shape", ())):
        raise BootError(
            f"{name} must be a list, array, Series or data frame; got {shown(data)}. "
            "Convert it, for example with list(), np.asarray(), .toarray() or .collect()."
        )
    if data is None or len(data) == 0:
        raise BootError(f"no data in call to 'boot': {name} must have at least one case.")
    return copy_data(data)


def _list_as_array(values: Any, name: str) -> Any:
    try:
        array = np.array(values)
    except ValueError:  # samples of different lengths
        array = None
    if array is None or array.ndim > 1:
        raise BootError(
            f"{name} must have one row per case; got a {type(values).__name__} of "
            f"{len(values)} sequences. {_SEVERAL_SAMPLES}"
        )
    if array.dtype == object and all(v is None or isinstance(v, int | float) for v in values):
        return array.astype(float)
    return array


def is_pandas(data: Any) -> bool:
    """Tell whether ``data`` has row labels."""
    return isinstance(data, pd.Series | pd.DataFrame)


def is_polars(data: Any) -> bool:
    """Recognise a polars object without importing polars."""
    return type(data).__module__.startswith("polars.")


def copy_data(data: Any) -> Any:
    """Return a copy that can be changed without changing ``data``."""
    if isinstance(data, np.ndarray):
        return data.copy(order="K")
    if is_pandas(data):
        return data.copy()
    return data.clone() if is_polars(data) else copy.deepcopy(data)


def working_copy(data: Any) -> Any:
    """Return a copy to give to a statistic. Row labels become positions, so ``d[i]`` is safe."""
    if type(data) is np.ndarray:
        return data.copy("K")
    duplicate = copy_data(data)
    if is_pandas(duplicate):
        duplicate.index = pd.RangeIndex(len(duplicate))
        lighten(duplicate)
    return duplicate


def take_rows(data: Any, rows: Ints) -> Any:
    """Return the given rows as a new data set of the same kind, with positional labels."""
    if not is_pandas(data):
        return data[rows]
    taken = data.take(rows)
    taken.index = pd.RangeIndex(len(rows))
    return taken


def same_data(first: Any, second: Any) -> bool:
    """Tell whether two data sets hold the same values. Missing values equal each other."""
    if type(first) is not type(second) or np.shape(first) != np.shape(second):
        return False
    if hasattr(first, "equals"):
        return bool(first.equals(second))
    if not isinstance(first, np.ndarray):
        return True  # an unknown container: nothing shows that it differs
    if isinstance(first, np.ma.MaskedArray):
        masks = np.ma.getmaskarray(first), np.ma.getmaskarray(second)
        return same_data(*masks) and same_data(first.filled(), second.filled(first.fill_value))
    if first.dtype.names:
        names = first.dtype.names
        return names == second.dtype.names and all(same_data(first[n], second[n]) for n in names)
    if first.dtype.hasobject:
        return bool(pd.Series(first.ravel()).equals(pd.Series(second.ravel())))
    equal = first == second
    return bool(equal.all() or (equal | ((first != first) & (second != second))).all())
