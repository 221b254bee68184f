"""Spreading the values of a column over several."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import check_flag, check_function, check_option, shown
from ..._base.errors import BootError
from ..._base.memory import check_fits
from .converting import paste
from .frames import columns_of, frame_of, present
from .groups import rows_by_group
from .sorting import order
from .stacked_frames import common_column
from .subscripts import assigned
from .vectors import Scalar, Vector, read, read_atomic
from .verbs import one_each


def pivot_wider(
    data: pd.DataFrame,
    *,
    id_cols: str | Sequence[str] | None = None,
    names_from: str | Sequence[str] = "name",
    names_prefix: str = "",
    names_sep: str = "_",
    names_glue: str | None = None,
    names_sort: bool = False,
    names_vary: Literal["fastest", "slowest"] = "fastest",
    names_expand: bool = False,
    values_from: str | Sequence[str] = "value",
    values_fill: Scalar | None = None,
    values_fn: Callable[[Any], Any] | None = None,
) -> pd.DataFrame:
    """Make a row for each case and a column for each name, both in the order in which they come.

    R name: ``pivot_wider``, of the package tidyr.

    Parameters
    ----------
    data : DataFrame
        A row for each value.
    id_cols : str or sequence of str, optional
        The columns that tell the cases apart; by default, all the others. NA is a value like any.
    names_from, values_from : str or sequence of str
        The columns that hold the new columns' names, and their values.
    names_prefix, names_sep : str
        What comes before each name, and what joins its parts.
    names_glue : str, optional
        A pattern for the names instead, in which ``{column}`` stands for a value of that one of
        ``names_from``, and ``{.value}`` for the name of one of ``values_from``.
    names_sort : bool
        Whether the new columns are sorted, as by `order`.
    names_vary : {"fastest", "slowest"}
        With several columns of values, whether those from one column stand together, or those of
        one name.
    names_expand : bool
        Whether each combination of the names gets a column, with unused levels too. They are
        then sorted.
    values_fill : scalar, optional
        The value of a cell that has no row, if not NA.
    values_fn : callable, optional
        It is given an array of a cell's values, and returns one. Without it, a cell may have only
        one row.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> d = pd.DataFrame({"id": [2, 2, 1], "name": ["pre", "post", "pre"], "value": [3, 4, 5]})
    >>> rstats.pivot_wider(d, values_fill=0)
       id  pre  post
    0   2    3     4
    1   1    5     0
    """
    keys, sources = _columns(data, names_from), _columns(data, values_from)
    others = [name for name in data if name not in (*keys, *sources)]
    ids = _columns(data, others if id_cols is None else id_cols)
    if not (keys and sources):
        raise BootError("names_from and values_from must each name a column.")
    rows, first_rows = _numbered(data[ids], sorts=False)
    expands = check_flag("names_expand", names_expand)
    labels = _with_all_combinations(data[keys]) if expands else data[keys]
    across, first_names = _numbered(labels, check_flag("names_sort", names_sort) or expands)
    across, labels = across[: len(data)], labels.iloc[first_names]
    shape = len(first_names), len(first_rows)
    check_fits(16 * shape[0] * shape[1], f"A table of shape {shape[::-1]}", "Use fewer names.")
    cells = rows_by_group([across, rows], len(data))
    firsts = np.array([members[0] for members in cells], np.intp)
    if values_fn is None and len(cells) < len(data):
        twice = next(members for members in cells if len(members) > 1)[0]
        cell = paste(*(data[name].iloc[[twice]] for name in (*ids, *keys)), sep=", ")[0]
        raise BootError(
            f"several rows have {cell} in "
            f"{[*ids, *keys]}. Pass values_fn, or add a column that tells them apart."
        )
    places = np.full(shape, -1)
    places[across[firsts], rows[firsts]] = np.arange(len(cells))
    names = paste(*(labels[key] for key in keys), sep=names_sep)
    titles, columns = list(ids), [column.take(first_rows) for column in columns_of(data[ids])]
    for source in sources:
        values = _cell_values(read(data[source], names=False), cells, firsts, values_fn)
        values = values if values_fill is None else _with_filler(source, values, values_fill)
        start = source + names_sep if len(sources) > 1 else ""
        usual = [f"{start}{names_prefix}{name}" for name in names]
        titles += usual if names_glue is None else _glued(names_glue, labels, source)
        columns += map(values.take, places if values_fill is None else places % values.size)
    if check_option("names_vary", names_vary, ("fastest", "slowest")) == "slowest":
        turned = np.arange(len(ids), len(titles)).reshape(len(sources), -1).T.ravel()
        titles[len(ids) :], columns[len(ids) :] = (
            [titles[k] for k in turned],
            [columns[k] for k in turned],
        )
    if len(set(titles)) < len(titles):
        raise BootError(f"the result would repeat a name: {shown(titles)}. Pass names_prefix.")
    return frame_of(columns, titles, pd.RangeIndex(len(first_rows)))


def _columns(data: pd.DataFrame, names: str | Sequence[str]) -> list[str]:
    return present("data", data, [names] if isinstance(names, str) else names)


def _with_all_combinations(keys: pd.DataFrame) -> pd.DataFrame:
    """Add a row for each combination of the keys' values."""
    sides = (_with_all_levels(key).drop_duplicates().to_frame(name) for name, key in keys.items())
    grid = functools.reduce(lambda a, b: a.merge(b, how="cross"), sides)
    return pd.concat([keys, grid], ignore_index=True)


def _with_all_levels(key: pd.Series) -> pd.Series:
    if key.dtype != "category":
        return key
    return pd.concat([key, pd.Series(key.cat.categories, dtype=key.dtype)])


def _glued(pattern: str, labels: pd.DataFrame, source: str) -> list[str]:
    fields = {".value": source, **dict(labels.items())}
    pieces = re.split(r"\{([^{}]*)\}", pattern) if isinstance(pattern, str) else []
    if not pieces or not set(pieces[1::2]) <= set(fields):
        raise BootError(
            f"names_glue must be text with only {list(fields)} in braces; got {shown(pattern)}."
        )
    parts = [fields[piece] if k % 2 else piece for k, piece in enumerate(pieces)]
    return list(paste([""] * len(labels), *parts, sep=""))[: len(labels)]


def _numbered(keys: pd.DataFrame, sorts: bool) -> tuple[Ints, Ints]:
    """Return the number of each row's group, and the first row of each group."""
    groups = rows_by_group([column for _, column in keys.items()], len(keys))
    firsts = np.array([rows[0] for rows in groups], np.intp)
    ranked = order(*(c.iloc[firsts] for _, c in keys.items())) if sorts else firsts.argsort()
    groups = [groups[k] for k in ranked]
    numbers = np.empty(len(keys), np.intp)
    for number, rows in enumerate(groups):
        numbers[rows] = number
    return numbers, firsts[ranked]


def _cell_values(
    column: Vector, cells: list[Ints], firsts: Ints, function: Callable[[Any], Any] | None
) -> Vector:
    if function is None:
        return column.take(firsts)
    summary = check_function("values_fn", function)
    return one_each("values_fn", [summary(column.take(rows).bare()) for rows in cells])


def _with_filler(title: str, values: Vector, filler: Scalar) -> Vector:
    """Put a value after the others, in their type."""
    last = read_atomic("values_fill", filler, names=False)
    if last.size != 1:
        raise BootError(f"values_fill must be one value; got {shown(filler)}.")
    if values.kind == "factor" and last.values[0] in values.levels:
        return assigned(values, np.array([values.size]), last)
    return common_column(title, [values, last])
