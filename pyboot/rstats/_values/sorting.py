"""Ordering values, and finding the equal ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Bools, Ints
from ..._base.checks import as_floats, check_flag, check_option, shown
from ..._base.errors import BootError
from ..._base.types import Numbers
from .._distributions.unif import runif
from .coercion import groups_in, join, numbers, texts, without_class
from .vectors import Column, Values, Vector, read_atomic

_TIES = ("average", "first", "last", "random", "max", "min")


def sort(x: Values, decreasing: bool = False, na_last: bool | None = None) -> Column:
    """Sort values: text in English order, and a factor by its levels.

    R name: ``sort``.

    Parameters
    ----------
    x : array_like
        The values. Those that tie stay in their order.
    decreasing : bool
        Whether the largest comes first.
    na_last : bool or None
        Whether missing values come last or first. None, for R's NA, leaves them out.

    Returns
    -------
    ndarray, Categorical or Series
        A Series if the values have names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.sort(["b", None, "C", "a"])
    array(['a', 'b', 'C'], dtype=object)
    """
    vector = read_atomic("x", x)
    return vector.take(_order([vector], [check_flag("decreasing", decreasing)], na_last)).result()


def order(
    *keys: Values, na_last: bool | None = True, decreasing: bool | Sequence[bool] = False
) -> Ints:
    """Return the positions, from 0, that sort some values.

    R name: ``order``, which counts from 1.

    Parameters
    ----------
    *keys : array_like
        Vectors of one length. Each breaks the ties of those before; other ties stay in order.
    na_last : bool or None
        Whether missing values come last or first. None, for R's NA, leaves them out.
    decreasing : bool or sequence of bool
        Whether the largest comes first, for all the keys or for each.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.order(["b", "a", "b"], [1, 5, 2], decreasing=[False, True])
    array([1, 2, 0])
    """
    vectors = [read_atomic("a key", key, names=False) for key in keys]
    if len({vector.size for vector in vectors}) > 1:
        sizes = ", ".join(str(vector.size) for vector in vectors)
        raise BootError(f"argument lengths differ: the keys have {sizes} values.")
    flags: Any = decreasing if np.iterable(decreasing) else [decreasing] * len(keys)
    if len(flags) != len(keys):
        raise BootError(f"decreasing must be one flag, or one for each key; got {shown(flags)}.")
    if not keys:
        return np.empty(0, np.intp)
    return _order(vectors, [check_flag("decreasing", flag) for flag in flags], na_last)


def _sort_key(x: Vector) -> NDArray[Any]:
    """Return numbers that sort as the values do."""
    if x.kind == "text":
        return groups_in(x).codes
    return x.values.view(np.int64) if x.values.dtype.kind in "mM" else x.values


def _placement(na_last: object) -> bool | None:
    return None if na_last is None or na_last != na_last else check_flag("na_last", na_last)


def _order(vectors: list[Vector], decreasing: list[bool], na_last: bool | None) -> Ints:
    last = _placement(na_last)
    missing = [vector.missing() for vector in vectors]
    places = sorting_places(list(map(_sort_key, vectors)), missing, decreasing, bool(last))
    if last is not None or not any(gaps.any() for gaps in missing):
        return places
    return places.compress(~np.any(missing, axis=0)[places])


def sorting_places(
    keys: Sequence[NDArray[Any]], missing: Sequence[Bools], decreasing: Sequence[bool], last: bool
) -> Ints:
    """Return the stable order of numbers along their last axis, with NA ``last`` or else first."""
    ranked = []
    for key, gaps, falls in zip(keys, missing, decreasing, strict=True):
        if gaps.any():
            ranked.append(gaps if last else ~gaps)
        ranked.append(key if not falls else -key if key.dtype.kind == "f" else ~key)
    places: Ints = (
        ranked[0].argsort(kind="stable") if len(ranked) == 1 else np.lexsort(ranked[::-1])
    )
    return places


def rank(
    x: Values, na_last: bool | Literal["keep"] | None = True, ties_method: str = "average"
) -> NDArray[Any] | pd.Series:
    """Return each value's rank, from 1.

    R name: ``rank``.

    Parameters
    ----------
    x : array_like
        The values.
    na_last : bool, "keep" or None
        Whether missing values rank last or first. "keep" ranks them NaN, and None leaves them out.
    ties_method : {"average", "first", "last", "random", "max", "min"}
        The rank of equal values. "random" draws from the stream, as in R.

    Returns
    -------
    ndarray or Series
        A Series if the values have names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rank([30, 10, None, 30])
    array([2.5, 1. , 4. , 2.5])
    """
    vector, method = read_atomic("x", x), check_option("ties_method", ties_method, _TIES)
    last = True if na_last == "keep" else _placement(na_last)
    missing = vector.missing()
    ranks, names = _ranks(_sort_key(vector)[~missing], method), vector.names
    if last is None:
        names = None if names is None else names[~missing]
    elif gaps := int(missing.sum()):
        known, ranks = ranks, np.full(vector.size, np.nan)
        ranks[~missing] = known if last else known + gaps
        if na_last != "keep":
            ranks[missing] = np.arange(1, gaps + 1) + (len(known) if last else 0)
    return Vector(ranks, "double" if method == "average" else "integer", names).result()


def _ranks(key: NDArray[Any], method: str) -> NDArray[Any]:
    if method in ("first", "last", "random"):
        second = runif(len(key)) if method == "random" else np.arange(len(key))
        return np.lexsort([-second if method == "last" else second, key]).argsort() + 1
    ordered = np.sort(key)
    lowest, highest = ordered.searchsorted(key, "left") + 1, ordered.searchsorted(key, "right")
    return lowest if method == "min" else highest if method == "max" else (lowest + highest) / 2


def max_col(m: Numbers) -> Ints:
    """Return the column, from 0, in which each row is largest. Ties are broken at random.

    R name: ``max.col``, which counts from 1. Values tie if they differ by less than 1e-5 of the
    row's largest in size. For R's other rules use ``np.argmax``.

    Parameters
    ----------
    m : array_like
        A matrix of numbers, with none missing.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.max_col([[1, 5, 2], [7, 0, 3]])
    array([1, 0])
    """
    rows = as_floats("m", m)
    if rows.ndim != 2 or not rows.shape[1] or np.isnan(rows).any():
        raise BootError(f"m must be a matrix with no missing values; got {shown(m)}.")
    tolerances = 1e-5 * np.abs(np.where(np.isfinite(rows), rows, 0)).max(axis=1)
    rising = np.sort(rows)
    places: Ints = rows.argmax(axis=1)
    may_tie = (rising[:, 1:] <= rising[:, :-1] + 2 * tolerances[:, np.newaxis]).any(axis=1)
    for k in np.flatnonzero(may_tie):
        places[k] = _one_of_the_largest(rows[k].tolist(), tolerances[k])
    return places


def _one_of_the_largest(row: list[float], tolerance: float) -> int:
    """Sample a reservoir of one: the k-th of the largest so far takes over with chance 1/k."""
    place, largest, ties = 0, row[0], 1
    for k, value in enumerate(row[1:], 1):
        if value > largest + tolerance:
            place, largest, ties = k, value, 1
        elif value >= largest - tolerance:
            ties += 1
            place = k if ties * runif(1)[0] < 1 else place
    return place


def duplicated(x: Values, *, fromLast: bool = False) -> Bools:
    """Tell which values, or which rows, repeat an earlier one. NA equals NA.

    R name: ``duplicated``.

    Parameters
    ----------
    x : array_like
        A vector, a matrix or a data frame.
    fromLast : bool
        Whether to go from the end, so that the last of each kind is not a repeat.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.duplicated(np.array([[1, 2], [2, 1], [1, 2]]))
    array([False, False,  True])
    """
    columns: list[Any] = [x]
    if isinstance(x, pd.DataFrame):
        columns = [column for _, column in x.items()]
    elif isinstance(x, np.ndarray) and x.ndim > 1:
        columns = list(x.reshape(len(x), int(np.prod(x.shape[1:]))).T)
    codes = [pd.factorize(read_atomic("x", column, names=False).values)[0] for column in columns]
    if not codes:
        return np.zeros(0, bool)
    rows = codes[0]
    for more in codes[1:]:
        rows = pd.factorize(rows * (len(rows) + 1) + more)[0]
    step = -1 if check_flag("fromLast", fromLast) else 1
    repeats = np.ones(len(rows), bool)
    repeats[::step][np.unique(rows[::step], return_index=True)[1]] = False
    return repeats


def match(x: Values, table: Values, nomatch: float = np.nan) -> NDArray[Any]:
    """Return the number, from 1, of each value's first place in a table. NA matches NA.

    R name: ``match``.

    Parameters
    ----------
    x, table : array_like
        What to look for, and where. If either is text or a factor, they are compared as text.
    nomatch : int or NaN
        The result for a value that is not there. With 0, ``> 0`` gives R's ``%in%``.

    Returns
    -------
    ndarray
        Integers, or floats if any is NaN.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.match([4, 5, 8], ["8", "6", "4"])
    array([ 3., nan,  1.])
    """
    both = [read_atomic("table", table, names=False), read_atomic("x", x, names=False)]
    if any(vector.kind in ("text", "factor") for vector in both):
        values = np.concatenate([texts(vector) for vector in both])
    else:
        values = join([without_class(vector) for vector in both]).values
    _, firsts, codes = np.unique(pd.factorize(values)[0], return_index=True, return_inverse=True)
    places = firsts[codes[both[0].size :]] + 1
    absent = np.trunc(numbers(read_atomic("nomatch", nomatch).recycled(1)))
    return np.asarray(Vector(np.where(places > both[0].size, absent, places), "integer").bare())
