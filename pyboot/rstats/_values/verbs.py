"""Summaries of a data frame's groups, and joins of two frames."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import check_function, shown
from ..._base.errors import BootError
from .coercion import groups_in, join
from .frames import are_numbers, columns_of, frame_of, is_frame
from .groups import rows_by_group
from .stacked_frames import common_column
from .vectors import Values, Vector, read, read_atomic

Keys: TypeAlias = str | Sequence[str] | Mapping[str, str] | None


def summarise(
    data: pd.DataFrame, by: str | Sequence[str] = (), /, **summaries: Callable[[pd.DataFrame], Any]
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
    **summaries : callable
        Each is given a group's rows, and returns one value. It sees all groups before the next.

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
    names = _present("data", data, [by] if isinstance(by, str) else by)
    members = rows_by_group([data[name] for name in names], len(data))
    groups = [data.take(rows) for rows in members] if names else [data]
    firsts = np.array([rows[0] for rows in members], np.intp)
    columns = {name: read(data[name], names=False).take(firsts) for name in names}
    for name, function in summaries.items():
        columns[name] = _one_each(name, list(map(check_function(name, function), groups)))
    return frame_of(list(columns.values()), list(columns), pd.RangeIndex(len(groups)))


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
    names = _present("data", data, [by] if isinstance(by, str) else by)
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
        It is given an array of one group's values, and returns one value.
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
    titles = [*by, *given]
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
    results = [
        _one_each("FUN", [function(column.take(rows).bare(), **kwargs) for rows in members])
        for column in values
    ]
    labels = [key.take(firsts) for key in keys]
    return frame_of([*labels, *results], titles, pd.RangeIndex(len(members)))


def _one_each(name: str, results: list[Any]) -> Vector:
    parts = [read_atomic(f"the result of {name}", result, names=False) for result in results]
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
    _present("data", data, ())
    return data.reset_index(drop=True) if are_numbers(data.index) else data.copy()


def left_join(x: pd.DataFrame, y: pd.DataFrame, by: Keys = None) -> pd.DataFrame:
    """Give each row of ``x`` the columns of each row of ``y`` that matches it, or else NA.

    R name: ``left_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        The result has the order of ``x``. Other columns that both have end in ".x" and ".y".
    by : str, sequence of str or dict, optional
        The columns to match, by default all that both have; a dict pairs names in ``x`` with names
        in ``y``. NA matches NA. Factors pool their levels, or become text beside text.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.left_join(pd.DataFrame({"id": [2, 1]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   2  NaN
    1   1  0.5
    """
    return _join(x, y, by, keeps_x=True, keeps_y=False)


def inner_join(x: pd.DataFrame, y: pd.DataFrame, by: Keys = None) -> pd.DataFrame:
    """Do as `left_join`, but leave out the rows of ``x`` that match none.

    R name: ``inner_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        As for `left_join`.
    by : str, sequence of str or dict, optional
        The columns to match.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.inner_join(pd.DataFrame({"id": [2, 1]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   1  0.5
    """
    return _join(x, y, by, keeps_x=False, keeps_y=False)


def full_join(x: pd.DataFrame, y: pd.DataFrame, by: Keys = None) -> pd.DataFrame:
    """Do as `left_join`, and then add the rows of ``y`` that match none.

    R name: ``full_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        As for `left_join`.
    by : str, sequence of str or dict, optional
        The columns to match.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.full_join(pd.DataFrame({"id": [2]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   2  NaN
    1   1  0.5
    """
    return _join(x, y, by, keeps_x=True, keeps_y=True)


def _join(x: pd.DataFrame, y: pd.DataFrame, by: Keys, keeps_x: bool, keeps_y: bool) -> pd.DataFrame:
    pairs = _paired_keys(x, y, by)
    left, right = (dict(zip(d.columns, columns_of(d), strict=True)) for d in (x, y))
    # Each key holds the values of x, and then those of y.
    keys = {ours: common_column(ours, [left[ours], right[pairs[ours]]]) for ours in pairs}
    in_x, in_y = _matches(list(keys.values()), len(x), len(y), keeps_x, keeps_y)
    in_either = np.where(in_x >= 0, in_x, len(x) + in_y)
    others = [name for name in right if name not in pairs.values()]
    columns = [keys[n].take(in_either) if n in keys else left[n].take(in_x) for n in left]
    columns += [right[name].take(in_y) for name in others]
    return frame_of(columns, joined_names(list(left), others, pairs), pd.RangeIndex(len(in_x)))


def joined_names(left: Sequence[str], right: Sequence[str], keys: Mapping[str, str]) -> list[str]:
    """Name the columns of a join. Those on the ``right`` do not include its keys."""

    def distinct(name: str, suffix: str, rivals: Sequence[str]) -> str:
        while name in rivals:
            name, rivals = name + suffix, [*left, *right]
        return name

    return [
        *(name if name in keys else distinct(name, ".x", right) for name in left),
        *(distinct(name, ".y", left) for name in right),
    ]


def _paired_keys(x: pd.DataFrame, y: pd.DataFrame, by: Keys) -> dict[str, str]:
    if by is None:
        by = [name for name in _present("x", x, x) if name in _present("y", y, y)]
    names = [by] if isinstance(by, str) else by
    pairs = dict(names) if isinstance(names, Mapping) else {name: name for name in names}
    if not pairs:
        raise BootError("x and y have no column in common. Name the columns to match in by.")
    _present("x", x, pairs)
    _present("y", y, pairs.values())
    return pairs


def _matches(
    keys: list[Vector], size_x: int, size_y: int, keeps_x: bool, keeps_y: bool
) -> tuple[Ints, Ints]:
    """Return the row of each frame that goes into each row of the result, or -1."""
    cells = np.empty(size_x + size_y, np.intp)
    for cell, rows in enumerate(rows_by_group([key.bare() for key in keys], len(cells))):
        cells[rows] = cell
    ours, theirs = cells[:size_x], cells[size_x:]
    order = theirs.argsort(kind="stable")
    starts, ends = (theirs[order].searchsorted(ours, side) for side in ("left", "right"))
    counts = np.maximum(ends - starts, keeps_x)
    in_x = np.arange(size_x).repeat(counts)
    places = np.arange(len(in_x)) + (starts - (counts.cumsum() - counts))[in_x]
    in_y = np.append(order, -1)[np.where(places < ends[in_x], places, -1)]
    unmatched = np.flatnonzero(~np.isin(theirs, ours) & keeps_y)
    return np.append(in_x, np.full(len(unmatched), -1)), np.append(in_y, unmatched)


def _present(name: str, data: pd.DataFrame, columns: Iterable[Any]) -> list[str]:
    if not is_frame(data) or not data.columns.is_unique:
        raise BootError(f"{name} must be a data frame with distinct names; got {shown(data)}.")
    if absent := [column for column in columns if column not in data]:
        raise BootError(f"{name} has no column {absent[0]!r}, but only {shown(list(data))}.")
    return list(columns)
