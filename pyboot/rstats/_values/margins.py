"""Summing a table up along some of its sides, and laying it out flat."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import check_function, shown
from ..._base.errors import BootError
from .._sum import sum as total
from .arrays import Array, Sides, Table, crossed, read_array
from .coercion import join, without_class
from .vectors import index, names_in, read_atomic


def apply(X: Table, MARGIN: Sides, FUN: Callable[..., Any], *args: Any, **kwargs: Any) -> Table:
    """Apply a function to the part of a table at each level of some sides.

    R name: ``apply``, which counts the sides from 1; with a sum, ``margin.table``.

    Parameters
    ----------
    X : ndarray, Series or DataFrame
        An array, or a table as `table` makes them.
    MARGIN : int, str or a sequence of them
        The sides to keep, by number from 0 or by title.
    FUN : callable
        It is given a table of the other sides, in R's order, and returns as many values each time.
    *args, **kwargs
        Passed on to ``FUN``.

    Returns
    -------
    Series or DataFrame
        A table of the sides that are kept. If ``FUN`` gives several values, they form a first side.

    Examples
    --------
    >>> from pyboot import rstats
    >>> counts = rstats.table(a=["u", "v", "v"], b=[1, 1, 2], c=[3, 4, 4])
    >>> rstats.apply(counts, "a", lambda part: part.to_numpy().sum()).to_dict()
    {'u': 1, 'v': 2}
    """
    whole, function = read_array("X", X), check_function("FUN", FUN)
    axes = whole.axes("MARGIN", MARGIN)
    cells, sides = whole.turned(axes)
    kept, others, shape = sides[: len(axes)], sides[len(axes) :], cells.shape[: len(axes)]
    parts = (Array(cells[(*at[::-1], ...)], others).result() for at in np.ndindex(shape[::-1]))
    results = [read_atomic("the result of FUN", function(part, *args, **kwargs)) for part in parts]
    sizes = {result.size for result in results} or {1}
    if len(sizes) > 1:
        raise BootError(f"FUN must give as many values each time; got {shown(sorted(sizes))}.")
    values = join([without_class(result).named(None) for result in results]).bare()
    if (size := sizes.pop()) == 1:
        return Array(values.reshape(shape, order="F"), kept).result()
    names = results[0].names
    first = pd.RangeIndex(size) if names is None else index(names)
    return Array(values.reshape((size, *shape), order="F"), [first, *kept]).result()


def addmargins(
    A: Table,
    margin: Sides | None = None,
    FUN: Mapping[str, Callable[[Any], float]] | None = None,
) -> pd.Series | pd.DataFrame:
    """Extend the sides of a table with totals, or with other summaries.

    R name: ``addmargins``, which counts the sides from 1.

    Parameters
    ----------
    A : ndarray, Series or DataFrame
        An array, or a table as `table` makes them.
    margin : int, str or a sequence of them, optional
        The sides to extend, in turn, by number from 0 or by title. By default, all.
    FUN : dict, optional
        A function for each new label. By default, `sum` under "Sum".

    Returns
    -------
    Series or DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.addmargins(rstats.table(["u", "v", "v"])).to_dict()
    {'u': 1.0, 'v': 2.0, 'Sum': 3.0}
    """
    functions = {"Sum": total} if FUN is None else FUN
    if not isinstance(functions, Mapping) or not all(map(callable, functions.values())):
        raise BootError(f'FUN must be a dict of functions, as {{"Total": sum}}; got {shown(FUN)}.')
    cells, sides = whole = read_array("A", A)
    for axis in range(len(sides)) if margin is None else whole.axes("margin", margin):
        margins = [np.apply_along_axis(f, axis, cells.astype(float)) for f in functions.values()]
        cells = np.concatenate([cells, np.stack(margins, axis)], axis)
        names = names_in(side := sides[axis])
        sides[axis] = index(
            [*([""] * len(side) if names is None else names), *functions], side.name
        )
    return Array(cells, sides).result()


def ftable(x: Table, row_vars: Sides | None = None, col_vars: Sides | None = None) -> pd.DataFrame:
    """Lay a table out flat, with some sides down the left and the others across the top.

    R name: ``ftable``, which counts the sides from 1.

    Parameters
    ----------
    x : ndarray, Series or DataFrame
        An array, or a table as `table` makes them.
    row_vars, col_vars : int, str or a sequence of them, optional
        The sides, by number from 0 or by title. By default the last goes across. If both are given,
        the table is summed over any others.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.ftable(rstats.table(a=["u", "v", "v"], b=["p", "p", "q"], c=[3, 4, 4]))
    c    3  4
    a b
    u p  1  0
      q  0  0
    v p  0  1
      q  0  1
    """
    whole = read_array("x", x)
    every = range(len(whole.sides))
    down = None if row_vars is None else whole.axes("row_vars", row_vars)
    if col_vars is not None:
        across = whole.axes("col_vars", col_vars)
    else:
        across = [every[-1]] if down is None else [k for k in every if k not in down]
    down = [k for k in every if k not in across] if down is None else down
    cells, sides = whole.turned(whole.axes("row_vars and col_vars", [*down, *across]))
    groups = sides[: len(down)], sides[len(down) : len(down) + len(across)]
    shape = [math.prod(map(len, group)) for group in groups]
    flat = cells.reshape(*shape, -1)
    labels = [crossed(group) if len(group) > 1 else next(iter(group), [""]) for group in groups]
    return pd.DataFrame(flat[..., 0] if flat.shape[-1] == 1 else flat.sum(axis=-1), *labels)
