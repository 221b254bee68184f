"""R's ``[<-``, for an index whose nature is known only when the code runs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import shown
from ..._base.errors import BootError
from .arrays import count_sides, read_array
from .extracting import Subscript, block, cell_index, check_indices, places_in, row_names_for
from .frames import columns_of, frame_of, is_frame, read_matrix, row_labels
from .subscripts import Picked, assigned, grown, picked
from .vectors import Items, Result, Values, Vector, names_in, read, read_atomic, read_list


def replace(
    x: Values | Items,
    list: Subscript | tuple[Subscript, ...],
    values: Values | Items,
    *,
    mask: bool = False,
    as_matrix: bool = False,
) -> Result | Items:
    """Return a copy with new values at an index in R's terms.

    R name: ``replace``, and ``[<-``.

    Parameters
    ----------
    x : array_like, list, dict or DataFrame
        A vector, a list or a data frame, which grow to reach the index; or a matrix, an array or
        a table.
    list : array_like, ``...``, or a tuple
        An index as for `extract`; a tuple holds one for each side.
    values : array_like, list or dict
        The new values, which are recycled. For a data frame, a list or a frame gives an item for
        each column. None removes items of a list, or columns.
    mask : bool
        Whether the first index holds truth values even if they are floats, as from `with_na`.
    as_matrix : bool
        Whether a DataFrame is a matrix with names, rather than a data frame.

    Returns
    -------
    ndarray, Categorical, Series, list, dict or DataFrame
        Of a type wide enough for the old values and the new. A factor keeps its levels.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.replace(np.array([1, 2]), 4, 0.5)
    array([1. , 2. , nan, 0.5])
    """
    index = list if isinstance(list, tuple) else (list,)
    if len(index) == count_sides(x) > 2:
        return _in_table(x, index, read_atomic("values", values, names=False))
    check_indices(x, index)
    if getattr(x, "ndim", 1) < 2:
        return _in_vector(read_list(x), index[0], values, mask).result()
    if not is_frame(x, as_matrix):
        return _in_matrix(x, index, read_atomic("values", values, names=False), mask)
    if len(index) == 1 and getattr(index[0], "ndim", 1) == 2:
        return _in_cells(x, index[0], read_atomic("values", values, names=False))
    return _in_frame(x, index, values, mask)


def _in_vector(x: Vector, index: Any, values: Any, mask: bool) -> Vector:
    x = x if x.size else x.named(None)  # an empty index does not show that it is of names
    if not x.size and x.kind != "list" and not read(values).size:  # R leaves it as it is
        return x
    where = picked(index, x.size, x.names, mask)
    x = grown(x, where)
    if x.kind == "list" and values is None:
        return x.take(np.setdiff1d(np.arange(x.size), where.places))
    return assigned(x, where.places, read_list(values) if x.kind == "list" else read(values))


def _in_matrix(x: Any, index: tuple[Any, ...], values: Vector, mask: bool) -> Any:
    matrix = read_matrix(x)
    if len(index) == 1:
        where = picked(cell_index(matrix, index[0], mask), matrix.cells.size, None, mask)
        cells = assigned(grown(matrix.cells, where), where.places, values)
        if cells.size > matrix.cells.size:
            return cells.result()
    else:
        rows, columns, places = block(matrix, index, mask)
        if values.size > 1 and ((rows < 0).any() or (columns < 0).any()):
            raise BootError("NAs are not allowed in subscripted assignments of several values.")
        _check_fills(len(places), values.size)
        cells = assigned(matrix.cells, places, values)
    return matrix._replace(cells=cells).result()


def _in_table(x: Any, index: tuple[Any, ...], values: Vector) -> Any:
    table = read_array("x", x)
    shape = table.cells.shape
    places = np.ravel_multi_index(np.ix_(*places_in(table, index)), shape, order="F").ravel("F")
    _check_fills(len(places), values.size)
    cells = assigned(read(table.cells), places, values).bare().reshape(shape, order="F")
    return table._replace(cells=cells).result() if isinstance(x, pd.Series) else cells


def _check_fills(needed: int, given: int) -> None:
    if needed and (not given or needed % given):
        raise BootError(
            f"number of items to replace is not a multiple of replacement length: {given} values "
            f"cannot fill {needed} cells."
        )


def _in_cells(frame: Any, index: Any, values: Vector) -> pd.DataFrame:
    """Replace the cells of a frame that a matrix of truth values marks."""
    truth = read(index)
    if index.shape != frame.shape or not np.isin(truth.values[~truth.missing()], (0, 1)).all():
        raise BootError(
            f"a matrix that picks a data frame's cells must hold truth values in its shape, "
            f"{frame.shape}; got {shown(index)}."
        )
    marks = (truth.values == 1).reshape(frame.shape[::-1])
    _check_fills(int(marks.sum()), values.size)
    values, columns, used = values.recycled(int(marks.sum())), columns_of(frame), 0
    for k, rows in enumerate(map(np.flatnonzero, marks)):
        if len(rows):
            columns[k] = assigned(columns[k], rows, values.take(used + np.arange(len(rows))))
            used += len(rows)
    return frame_of(columns, frame.columns, frame.index)


def _in_frame(frame: Any, index: tuple[Any, ...], values: Any, mask: bool) -> pd.DataFrame:
    i, j = index if len(index) == 2 else (..., index[0])
    rows = picked(i, len(frame), row_names_for(frame, i), mask)
    across = picked(j, frame.shape[1], names_in(frame.columns), mask and len(index) == 1)
    if (rows.places < 0).any() or (across.places < 0).any():
        raise BootError("missing values are not allowed in subscripted assignments of data frames.")
    if values is None and i is ...:
        return frame.take(np.setdiff1d(np.arange(frame.shape[1]), across.places), axis=1)
    titles = [*frame.columns, *_new_titles(across, frame.shape[1], values)]
    columns = [grown(column, rows._replace(new_names=())) for column in columns_of(frame)]
    columns += [Vector(np.full(rows.reach, np.nan), "logical")] * (len(titles) - len(columns))
    parts = _for_columns(values, len(rows.places), len(across.places))
    for k, part in zip(across.places.tolist(), parts, strict=True):
        if i is ...:  # a whole column is replaced, type and all
            columns[k] = part
        elif len(rows.places) or k >= frame.shape[1]:
            old = columns[k] if k < frame.shape[1] else part.take(np.full(rows.reach, -1))
            columns[k] = assigned(old, rows.places, part)
    return frame_of(columns, titles, _longer_index(frame.index, rows))


def _new_titles(across: Picked, width: int, values: Any) -> list[str]:
    places: Ints = across.places
    if len(set(places.tolist())) < len(places):
        raise BootError("duplicate subscripts for columns: name each column once.")
    if np.count_nonzero(places >= width) < across.reach - width:
        raise BootError("new columns would leave holes after existing columns.")
    if across.new_names or across.reach == width:
        return [*across.new_names]
    if isinstance(values, Mapping | pd.DataFrame):
        raise BootError("new columns from a dict or a frame must be picked by name, not by number.")
    return [f"V{k + 1}" for k in range(width, across.reach)]


def _for_columns(values: Any, height: int, width: int) -> list[Vector]:
    """Share the new values among the columns."""
    given = read_list(values)
    if given.kind != "list":
        _check_fills(height * width, given.size)
        cells = given.named(None).recycled(height * width)
        return [cells.take(k * height + np.arange(height)) for k in range(width)]
    items = [read_atomic("an item of values", item, names=False) for item in given.values]
    _check_fills(width, len(items))
    for item in items:
        _check_fills(height, item.size)
    return [items[k % len(items)].recycled(height) for k in range(width)]


def _longer_index(labels: pd.Index, rows: Picked) -> pd.Index:
    if rows.reach == len(labels):
        return labels
    if not rows.new_names and labels.equals(pd.RangeIndex(len(labels))):
        return pd.RangeIndex(rows.reach)
    added = rows.new_names or [str(k + 1) for k in range(len(labels), rows.reach)]
    return pd.Index(row_labels(pd.Index([*row_labels(labels), *added])))
