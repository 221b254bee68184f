"""Summaries of a data frame's groups."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import check_flag, check_function, shown
from ..._base.errors import BootError
from .coercion import groups_in, join
from .frames import are_numbers, columns_of, frame_of, present
from .groups import read_result, rows_by_group
from .stacked_frames import bind_rows
from .vectors import Values, Vector, is_scalar, objects, read_atomic


def summarise(
    data: pd.DataFrame,
    by: str | Sequence[str] = (),
    /,
    *,
    drop_: bool = True,
    sort_: bool = True,
    **summaries: Callable[[pd.DataFrame], Any],
) -> pd.DataFrame:
    """Make a row for each group of a data frame's rows.

    R name: ``summarise`` after ``group_by``, of the package dplyr.

    Parameters
    ----------
    data : DataFrame
        The rows.
    by : str or sequence of str
        The columns that form the groups. As in dplyr, text is in the order of its code points, a
        missing value is a group that comes last, and an unused level is none.
    drop_ : bool
        If false, each unused level of a factor is a group without rows.
    sort_ : bool
        If false, the groups that occur come in the order of their first rows, as with dplyr's
        ``.by``.
    **summaries : callable
        Each is given a group's rows, and returns one value. It sees all groups before the next.
        A list of one item puts that item in a cell. A frame of one row gives its own columns.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> d = pd.DataFrame({"g": ["b", "a", "b"], "x": [1, 2, 6]})
    >>> rstats.summarise(d, "g", mean=lambda group: rstats.mean(group.x), n=len)
       g  mean  n
    0  a   2.0  1
    1  b   3.5  2
    """
    names = present("data", data, [by] if isinstance(by, str) else by)
    keys = [read_atomic("a group", data[name], names=False) for name in names]
    drops, sorts = check_flag("drop_", drop_), check_flag("sort_", sort_)
    if drops or not sorts or not any(key.kind == "factor" for key in keys):
        members = rows_by_group([data[name] for name in names], len(data))
        members = members if sorts else sorted(members, key=min)
        firsts = np.array([rows[0] for rows in members], np.intp)
        keys = [key.take(firsts) for key in keys]
    else:
        labels, members = map(list, zip(*_every_group(keys, np.arange(len(data))), strict=True))
        keys = [join(list(side)) for side in zip(*labels, strict=True)]
    groups = [data.take(rows) for rows in members] if names else [data]
    columns = dict(zip(names, keys, strict=True))
    for name, function in summaries.items():
        columns |= _as_columns(name, list(map(check_function(name, function), groups)))
    return frame_of(list(columns.values()), list(columns), pd.RangeIndex(len(groups)))


def _every_group(keys: list[Vector], rows: Ints) -> Iterator[tuple[list[Vector], Ints]]:
    """Yield each group's keys and rows. Within an empty group, a key that is no factor is NA."""
    if not keys:
        yield [], rows
        return
    key = keys[0].take(rows)
    parts = [(key.take(own[:1]), rows[own]) for own in rows_by_group([key.bare()], len(rows))]
    if key.kind == "factor":
        found = {label.values[0]: own for label, own in parts}
        codes = [*range(len(key.levels)), *found.keys() & {-1}]
        parts = [(key._replace(values=np.array([k])), found.get(k, rows[:0])) for k in codes]
    for label, own in parts or [(key.take(np.array([-1])), rows)]:
        for labels, inner in _every_group(keys[1:], own):
            yield [label, *labels], inner


def _as_columns(name: str, results: list[Any]) -> dict[str, Vector]:
    if results and all(isinstance(rows, pd.DataFrame) and len(rows) == 1 for rows in results):
        whole = bind_rows(results)
        return dict(zip(whole, columns_of(whole), strict=True))
    are_cells = all(isinstance(cell, list) and len(cell) == 1 for cell in results)
    if are_cells and not all(is_scalar(cell) or cell is None for (cell,) in results):
        return {name: Vector(objects(cell for (cell,) in results), "list")}
    return {name: one_each(name, results)}


def group_split(data: pd.DataFrame, by: str | Sequence[str]) -> list[pd.DataFrame]:
    """Divide a data frame into the groups that `summarise` would see.

    R name: ``group_split``, of the package dplyr.

    Parameters
    ----------
    data : DataFrame
        The rows.
    by : str or sequence of str
        The columns that form the groups.

    Returns
    -------
    list of DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> [len(part) for part in rstats.group_split(pd.DataFrame({"g": ["b", "a", "b"]}), "g")]
    [1, 2]
    """
    names = present("data", data, [by] if isinstance(by, str) else by)
    return [data.take(rows) for rows in rows_by_group([data[name] for name in names], len(data))]


def aggregate(
    x: Values | Mapping[str, Values],
    by: pd.DataFrame | Mapping[str, Values],
    FUN: Callable[..., Any],
    /,
    **kwargs: Any,
) -> pd.DataFrame:
    """Summarise each column in each group.

    R name: ``aggregate``. For its formula, pass the columns of the complete rows.

    Parameters
    ----------
    x : DataFrame, dict or array_like
        The columns to summarise. A vector is called "x".
    by : DataFrame or dict
        The groups, of which the first varies fastest. A case with a missing one is left out.
    FUN : callable
        It is given an array of one group's values. If it returns several, each gets a column, such
        as "x.mean", where R has a matrix in one.
    **kwargs
        Passed on to ``FUN``.

    Returns
    -------
    DataFrame
        A row for each group that occurs.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.aggregate([1, 2, 6], {"g": ["B", "a", "B"]}, rstats.mean)
       g    x
    0  a  2.0
    1  B  3.5
    """
    function = check_function("FUN", FUN)
    if not isinstance(by, pd.DataFrame | Mapping):
        raise BootError(f"by must be a data frame or a dict of columns; got {shown(by)}.")
    given: Any = x if isinstance(x, pd.DataFrame | Mapping) else {"x": x}
    columns = [read_atomic(str(k), v, names=False) for k, v in (*by.items(), *given.items())]
    if len(sizes := {column.size for column in columns}) != 1:
        raise BootError(f"arguments must have same length; got {sorted(sizes)} values.")
    keys, values = columns[: len(list(by))], columns[len(list(by)) :]
    codes = [groups_in(key).codes for key in reversed(keys)]
    members = [
        rows
        for rows in rows_by_group(codes, sizes.pop())
        if all(side[rows[0]] >= 0 for side in codes)
    ]
    firsts = np.array([rows[0] for rows in members], np.intp)
    titles, made = [*by], [key.take(firsts) for key in keys]
    for title, column in zip(given, values, strict=True):
        results = [function(column.take(rows).bare(), **kwargs) for rows in members]
        for ending, part in _side_by_side(results):
            titles.append(f"{title}{ending}")
            made.append(part)
    return frame_of(made, titles, pd.RangeIndex(len(members)))


def _side_by_side(results: list[Any]) -> list[tuple[str, Vector]]:
    """Make a column of each group's first value, of each one's second, and so on."""
    parts = [read_result("FUN", result) for result in results]
    sizes = sorted({part.size for part in parts})
    if len(sizes) > 1 or sizes == [0]:
        raise BootError(f"FUN must give as many values, 1 or more, for each group; got {sizes}.")
    whole, width = join([part.named(None) for part in parts]), max(sizes, default=1)
    if width == 1:
        return [("", whole)]
    names = range(1, width + 1) if parts[0].names is None else parts[0].names
    return [(f".{n}", whole.take(np.arange(k, whole.size, width))) for k, n in enumerate(names)]


def one_each(name: str, results: list[Any]) -> Vector:
    """Join the results of a function, which must be single values."""
    parts = [read_result(name, result).named(None) for result in results]
    for part in parts:
        if part.size != 1:
            raise BootError(f"{name} must give one value for each group; got {part.size}.")
    return join(parts)


def renumber(data: pd.DataFrame) -> pd.DataFrame:
    """Number a frame's rows afresh, unless they have names, as dplyr's verbs do.

    R name: none.

    Parameters
    ----------
    data : DataFrame
        Some rows of a frame.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> d = pd.DataFrame({"x": [5, 6, 7]})
    >>> rstats.renumber(d[d.x > 5]).index.tolist()
    [0, 1]
    """
    present("data", data, ())
    return data.reset_index(drop=True) if are_numbers(data.index) else data.copy()
