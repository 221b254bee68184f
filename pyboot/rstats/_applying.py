"""Calling a function many times, and gathering its results as R does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.checks import check_count, check_flag, check_function, shown
from .._base.errors import BootError
from .._base.types import Labels, Seed
from .._random.stream import seeded_by
from .._tables.factors import Factor, as_factor
from .._tables.strata import stratum_labels
from ._values.arrays import Array


def replicate(
    n: int, expr: Callable[[], Any], simplify: bool | str = "array", *, seed: Seed | None = None
) -> Any:
    """Call a function ``n`` times, usually to simulate.

    R name: ``replicate``.

    Parameters
    ----------
    n : int
        How many times.
    expr : callable
        A function of no arguments: ``lambda:`` and then R's expression.
    simplify : bool or "array"
        Whether to gather results of one size in an array. With True, a matrix is first flattened
        by column; with "array" it keeps its shape.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray, DataFrame or list
        A vector if each result is one value. Otherwise the last axis counts the replicates, so
        that each is a column; Series or dicts with names give a data frame with those as its
        index. A list if the results differ in size or are other objects.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.replicate(3, lambda: rstats.sample(range(1, 7), 2), seed=1)
    array([[1, 1, 5],
           [4, 2, 3]])
    """
    count = check_count("n", n)
    if not callable(expr):
        raise BootError(
            f"expr must be a function, since Python has already evaluated it; got {shown(expr)}. "
            "Put `lambda:` in front of it."
        )
    keeps_shape = isinstance(simplify, str) and simplify == "array"
    simplifies = keeps_shape or check_flag("simplify", simplify)
    with seeded_by(seed):
        results = [expr() for _ in range(count)]
    if simplifies and results and all(isinstance(result, float) for result in results):
        return np.array(results)
    arrays = [_as_array(result) for result in results] if simplifies else []
    if not arrays or any(a is None or a.size != arrays[0].size or not a.size for a in arrays):
        return results
    gathered = np.stack([array.ravel("F") for array in arrays], axis=-1)
    if len(gathered) == 1:
        return gathered[0]
    if names := _names(results[0]):
        return pd.DataFrame(gathered, names)
    if keeps_shape and len({array.shape for array in arrays}) == 1:
        return np.stack(arrays, axis=-1)
    return gathered


def _as_array(result: Any) -> Any:
    """Return a result as an array, or None if R would not call it a vector or a matrix."""
    if isinstance(result, pd.DataFrame):
        return None
    try:
        array = np.asarray(list(result.values()) if isinstance(result, Mapping) else result)
    except ValueError:  # parts of different lengths
        return None
    is_text = array.dtype.kind == "O" and all(isinstance(item, str) for item in array.flat)
    return array if array.dtype.kind != "O" or is_text else None


def _names(result: Any) -> list[Any]:
    if isinstance(result, Mapping):
        return list(result) if all(np.ndim(value) == 0 for value in result.values()) else []
    is_named = isinstance(result, pd.Series) and result.index.inferred_type == "string"
    return list(result.index if is_named else getattr(result, "_fields", ()))


def tapply(
    X: Labels,
    INDEX: Labels | Mapping[str, Labels],
    FUN: Callable[..., Any],
    *args: Any,
    default: Any = np.nan,
    simplify: bool = True,
    **kwargs: Any,
) -> Any:
    """Apply a function to the values in each group.

    R name: ``tapply``.

    Parameters
    ----------
    X : array_like
        One value per case.
    INDEX : array_like, or a list, dict or data frame of them
        The group of each case, matched by position. Cases with a missing group are left out.
    FUN : callable
        It is given an array of one group's values. Groups are visited in R's order.
    *args, **kwargs
        Passed on to ``FUN``.
    default : object
        The result for a group without cases, such as an unused category.
    simplify : bool
        Whether results that are single values are stored as such, rather than as objects.

    Returns
    -------
    Series or DataFrame
        Labelled by the levels, which are text, as in R. Two factors give a table, with the first
        down the side; more give a Series with a MultiIndex.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.tapply([1, 2, 6, 4], ["b", "a", "b", "B"], rstats.mean)
    a    2.0
    b    3.5
    B    4.0
    dtype: float64
    """
    function, is_factor = check_function("FUN", FUN), str(getattr(X, "dtype", "")) == "category"
    values: Any = pd.Series(X).array if is_factor else np.asarray(X)
    if values.ndim != 1:
        raise BootError(f"X must hold one value per case; got {shown(X)}. Choose one column.")
    named = _grouping_columns(INDEX)
    factors = [_groups(column, len(values)) for _, column in named]
    shape = tuple(len(factor.levels) for factor in factors)
    cells = np.zeros(len(values), np.intp)
    for factor in reversed(factors):  # the first factor varies fastest
        is_known = (cells >= 0) & (factor.codes >= 0)
        cells = np.where(is_known, cells * len(factor.levels) + factor.codes, -1)
    order = np.argsort(cells, kind="stable")
    present, starts = np.unique(cells[order], return_index=True)
    results = {
        cell: function(values[cases], *args, **kwargs)
        for cell, cases in zip(present.tolist(), np.split(order, starts)[1:], strict=True)
        if cell >= 0
    }
    table = _gathered(results, shape, default, check_flag("simplify", simplify))
    labels = [pd.Index(f.levels, name=name) for (name, _), f in zip(named, factors, strict=True)]
    return Array(table, labels).result()


def _grouping_columns(index: Any) -> list[tuple[Any, Any]]:
    if isinstance(index, Mapping | pd.DataFrame) and list(index):
        return list(index.items())
    if isinstance(index, list | tuple) and index and all(np.ndim(item) == 1 for item in index):
        return [(None, column) for column in index]
    return [(None, index)]


def _groups(column: Any, n: int) -> Factor:
    if np.shape(column) != (n,):
        raise BootError(
            f"arguments must have same length: INDEX must give a group for each of the {n} "
            f"values of X; got {shown(column)}."
        )
    labels = stratum_labels(column)
    if isinstance(labels, pd.Categorical):  # unused levels count here
        return Factor(
            labels.codes, as_factor(pd.Categorical(labels.categories, labels.categories)).levels
        )
    return as_factor(column)


def _gathered(results: dict[int, Any], shape: tuple[int, ...], default: Any, simplify: bool) -> Any:
    cells = range(int(np.prod(shape)))
    arrays = [_as_array(results.get(cell, default)) for cell in cells]
    if simplify and all(a is not None and a.size == 1 for a in arrays):
        table = pd.Series([array.item() for array in arrays]).to_numpy()
    else:
        table = np.fromiter(map(results.get, cells), object)
    return table.reshape(shape, order="F")
