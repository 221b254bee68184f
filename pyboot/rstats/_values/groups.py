"""Counting, splitting and transforming by groups."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import check_flag, check_function, check_option, shown
from ..._base.errors import BootError, warn
from ..._base.memory import check_fits
from ..._tables.factors import Factor
from .._summaries import mean
from .arrays import crossed
from .coercion import groups_in, join, numbers, texts
from .subscripts import assigned
from .vectors import (
    NUMERIC,
    Column,
    Items,
    Values,
    Vector,
    index,
    is_scalar,
    like,
    read_atomic,
    read_list,
)


def table(
    *factors: Values | Items,
    exclude: Values = None,
    useNA: str | None = None,
    dnn: str | Sequence[str] | None = None,
    **named: Values,
) -> pd.Series | pd.DataFrame:
    """Count the cases at each level, or at each combination of levels.

    R name: ``table``.

    Parameters
    ----------
    *factors, **named : array_like
        Vectors of one length, paired by position; or a data frame or dict of them. A keyword names
        its side of the table.
    exclude : array_like, optional
        Values to leave out. Unless NaN is among them, missing values are then counted. For R's
        ``exclude = NULL``, pass ``[]``.
    useNA : {"no", "ifany", "always"}, optional
        When missing values get a cell, which comes last. By default they get none.
    dnn : str or sequence of str, optional
        A name for each side.

    Returns
    -------
    Series or DataFrame
        Labelled by the levels, which are text, in R's order; unused levels count 0. Two factors
        give a DataFrame, with the first down the side; more give a Series with a MultiIndex.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.table([8, 4, 8, 6]).to_dict()
    {'4': 1, '6': 1, '8': 2}
    """
    given = [*(pair for x in factors for pair in _columns(x)), *named.items()]
    if not given:
        raise BootError("nothing to tabulate: pass at least one vector.")
    titles = [title for title, _ in given] if dnn is None else list(np.atleast_1d(dnn).tolist())
    if len(titles) != len(given):
        raise BootError(f"dnn must name each of the {len(given)} factors; got {shown(dnn)}.")
    left_out = None if exclude is None else read_atomic("exclude", exclude, names=False)
    rule = _rule_for_na(left_out, useNA)
    sides = [_side(read_atomic("a factor", x, names=False), left_out, rule) for _, x in given]
    shape = [len(side.levels) for side in sides]
    check_fits(8 * math.prod(shape), f"A table of shape {shape}", "Use fewer levels.")
    counts = np.bincount(_cells(sides[::-1]) + 1, minlength=math.prod(shape) + 1)[1:]
    labels = [index(side.levels, title or None) for side, title in zip(sides, titles, strict=True)]
    if len(labels) == 2:
        return pd.DataFrame(counts.reshape(shape), *labels, copy=False)
    cells = labels[0] if len(labels) == 1 else crossed(labels)
    return pd.Series(counts, cells, copy=False)


def _columns(x: Any) -> list[tuple[str | None, Any]]:
    """Take apart a frame, a dict or a list of vectors."""
    if isinstance(x, pd.DataFrame | Mapping):
        return [(str(title), column) for title, column in x.items()]
    if isinstance(x, list | tuple) and not all(item is None or is_scalar(item) for item in x):
        return [(None, column) for column in x]
    return [(None, x)]


def _rule_for_na(left_out: Vector | None, useNA: str | None) -> str:
    rule = "no" if useNA is None else check_option("useNA", useNA, ("no", "ifany", "always"))
    if left_out is None:
        return rule
    excludes_na = left_out.missing().any()
    if useNA is None:
        return "no" if excludes_na else "ifany"
    if excludes_na != (rule == "no"):
        raise BootError(
            f'exclude={shown(left_out.values)} and useNA="{rule}" disagree on whether to count '
            "missing values. Leave out useNA."
        )
    return rule


def _side(x: Vector, left_out: Vector | None, rule: str) -> Factor:
    side = groups_in(x)
    if rule == "always" or (rule == "ifany" and (side.codes < 0).any()):
        levels: Any = (*side.levels, None)
        side = Factor(np.where(side.codes < 0, len(side.levels), side.codes), levels)
    if left_out is None:
        return side
    if x.kind in NUMERIC and left_out.kind in NUMERIC:  # so that they are written alike
        left_out = Vector(numbers(left_out), x.kind)
    unwanted = set(texts(left_out))
    return side.with_levels([level for level in side.levels if level not in unwanted])


def _cells(factors: Sequence[Factor]) -> Ints:
    """Number the combinations of levels, the first factor varying fastest. -1 is for NA."""
    if len({len(factor) for factor in factors}) > 1:
        sizes = " and ".join(sorted({str(len(factor)) for factor in factors}))
        raise BootError(f"all arguments must have the same length; got {sizes} values.")
    cells = factors[-1].codes
    for factor in factors[-2::-1]:
        is_known = (cells >= 0) & (factor.codes >= 0)
        cells = np.where(is_known, cells * len(factor.levels) + factor.codes, -1)
    return cells


def _members(cells: Ints) -> dict[int, Ints]:
    """Return the positions in each cell that has any, in the order of the cells."""
    order = cells.argsort(kind="stable")
    present, starts = np.unique(cells[order], return_index=True)
    found = zip(present.tolist(), np.split(order, starts)[1:], strict=True)
    return {cell: places for cell, places in found if cell >= 0}


def _factors(groups: Sequence[Any], size: int) -> list[Factor]:
    """Read grouping vectors, recycled to the size of the data."""
    factors = [groups_in(read_atomic("a group", x, names=False)) for x in groups]
    if size and not all(map(len, factors)):
        raise BootError(f"group length is 0 but data length is {size}. Give a group for each case.")
    if size and any(size % len(factor) for factor in factors):
        warn("data length is not a multiple of split variable")
    return [factor[np.arange(size) % max(len(factor), 1)] for factor in factors]


def split(
    x: Values | Items, f: Values | Items, drop: bool = False, sep: str = "."
) -> dict[str, Column | pd.DataFrame | list[Any]]:
    """Divide values, or the rows of a data frame, into groups.

    R name: ``split``.

    Parameters
    ----------
    x : array_like, list or DataFrame
        What to divide. As in R, a matrix is a vector of its columns.
    f : array_like, or a list, dict or data frame of them
        The group of each case, paired by position and recycled. A case with none is left out.
    drop : bool
        Whether to leave out groups without cases.
    sep : str
        What joins the levels of several factors, of which the first varies fastest.

    Returns
    -------
    dict
        The part for each level, in R's order.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.split(np.array([1, 2, 6]), ["b", "a", "b"])
    {'a': array([2]), 'b': array([1, 6])}
    """
    whole: Any = x if isinstance(x, pd.DataFrame) else read_list(x)
    size = len(whole) if isinstance(whole, pd.DataFrame) else whole.size
    factors = _factors([column for _, column in _columns(f)], size)
    combinations = itertools.product(*(factor.levels for factor in factors[::-1]))
    labels = [sep.join(levels[::-1]) for levels in combinations]
    # Combinations that are written alike are one group, as in R.
    groups = Factor(_cells(factors), ()).renamed(labels)
    members, drops = _members(groups.codes), check_flag("drop", drop)
    parts = {
        label: whole.take(members.get(cell, np.empty(0, np.intp)))
        for cell, label in enumerate(groups.levels)
        if cell in members or not drops
    }
    return parts if whole is x else {label: part.result() for label, part in parts.items()}


def ave(x: Values, *groups: Values | Items, FUN: Callable[[Any], Any] = mean) -> Column:
    """Apply a function to each group, and give each case its group's result.

    R name: ``ave``; for a data frame, dplyr's grouped ``mutate``.

    Parameters
    ----------
    x : array_like or DataFrame
        One value, or one row, for each case.
    *groups : array_like
        The group of each case, paired by position; for a data frame, also names of its columns.
        A value with a missing group stays as it is, but such rows form a group, as in dplyr.
    FUN : callable
        It is given a group's values or rows, and returns one value, or one for each case. Groups
        are visited in R's order or, for a data frame, in dplyr's.

    Returns
    -------
    ndarray, Categorical or Series
        A Series if the values have names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.ave([1, 2, 6], ["b", "a", "b"])
    array([3.5, 2. , 3.5])
    """
    function = check_function("FUN", FUN)
    keys = [column for group in groups for _, column in _columns(group)]
    if isinstance(x, pd.DataFrame):
        return _by_rows(x, [x[key] if isinstance(key, str) else key for key in keys], function)
    vector = read_atomic("x", x)
    cells = _cells(_factors(keys, vector.size)) if keys else np.zeros(vector.size, np.intp)
    members = list(_members(cells).values())
    if not members:
        return like(x, vector.take(np.arange(vector.size)))
    parts = [_for_each(function(vector.take(rows).result()), len(rows)) for rows in members]
    return like(x, assigned(vector, np.concatenate(members), join(parts)))


def read_result(name: str, outcome: Any) -> Vector:
    """Read what a function gives for a group. None is the NA of an array of text."""
    return read_atomic(f"the result of {name}", np.nan if outcome is None else outcome)


def _for_each(outcome: Any, size: int) -> Vector:
    vector = read_result("FUN", outcome).named(None)
    if vector.size not in (1, size):
        raise BootError(
            f"FUN must give 1 value, or one for each of a group's {size} cases; got {vector.size}."
        )
    return vector.recycled(size)


def _by_rows(frame: pd.DataFrame, keys: list[Any], function: Callable[[Any], Any]) -> Column:
    if not len(frame):
        return _for_each(function(frame), 0).bare()
    members = rows_by_group(keys, len(frame))
    parts = [_for_each(function(frame.take(rows)), len(rows)) for rows in members]
    return join(parts).take(np.concatenate(members).argsort()).bare()


def rows_by_group(keys: Sequence[Values], size: int) -> list[Ints]:
    """Return the rows of each group in dplyr's order, with text by code point and NA last."""
    cells = np.zeros(size, np.intp)
    for key in keys:
        vector = read_atomic("a group", key, names=False)
        if vector.size != size:
            raise BootError(f"a group is needed for each of {size} rows; got {vector.size}.")
        codes = np.where(vector.missing(), size, pd.factorize(vector.values, sort=True)[0])
        cells = np.unique(cells * (size + 1) + codes, return_inverse=True)[1]
    return list(_members(cells).values())
