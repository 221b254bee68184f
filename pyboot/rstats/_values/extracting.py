"""R's ``[``, for an index whose nature is known only when the code runs."""

from __future__ import annotations

from types import EllipsisType
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._base.checks import check_flag, shown
from ..._base.errors import BootError
from .arrays import Array, count_sides, read_array
from .frames import Matrix, columns_of, frame_of, is_frame, read_matrix, row_labels
from .subscripts import picked
from .vectors import Items, Names, Result, Values, names_in, objects, read, read_list

Subscript: TypeAlias = Values | EllipsisType


def extract(
    x: Values | Items,
    *index: Subscript,
    drop: bool = True,
    mask: bool = False,
    as_matrix: bool = False,
) -> Result | Items:
    """Take elements, rows or columns by an index in R's terms.

    R name: ``[``.

    Parameters
    ----------
    x : array_like, list, dict or DataFrame
        A vector, a list, a matrix, a data frame, an array, or a table as `table` makes them.
    *index : array_like or ``...``
        One index, or one for each side. Numbers count from 1; negative ones leave
        out, and 0 picks nothing. Truth values are recycled. Text picks by name, a factor by its
        codes, and ``...`` picks all. NA, or a place past the end of a vector, gives NA. A single
        index picks a data frame's columns or a matrix's cells, which a matrix of two columns lists.
    drop : bool
        Whether one column, or one row of a matrix, becomes a vector.
    mask : bool
        Whether the first index holds truth values even if they are floats, as from `with_na`.
    as_matrix : bool
        Whether a DataFrame is a matrix with names, rather than a data frame.

    Returns
    -------
    ndarray, Categorical, Series, list, dict or DataFrame
        Never a scalar: one value is a vector of length 1.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> x = np.array([10, 20, 30])
    >>> rstats.extract(x, -1), rstats.extract(x, [3, 4])
    (array([20, 30]), array([30., nan]))
    """
    if len(index) == count_sides(x) > 2:
        return _from_table(x, index, check_flag("drop", drop))
    check_indices(x, index)
    if getattr(x, "ndim", 1) < 2:
        vector = read_list(x)
        vector = vector if vector.size else vector.named(None)  # as in `replace`
        places = picked(index[0], vector.size, vector.names, mask).within(vector.size)
        return None if x is None else vector.take(places).result()
    if is_frame(x, as_matrix) and len(index) == 2:
        return _from_frame(x, index, check_flag("drop", drop), mask)
    if is_frame(x, as_matrix) and getattr(index[0], "ndim", 1) < 2:
        return _from_frame(x, (..., index[0]), False, False, mask)
    matrix = read_matrix(x)
    if len(index) == 2:
        return _from_matrix(matrix, index, check_flag("drop", drop), mask)
    if index[0] is ...:
        return matrix.result()
    cells = picked(cell_index(matrix, index[0], mask), matrix.cells.size, None, mask)
    return matrix.cells.take(cells.within(matrix.cells.size)).result()


def check_indices(x: Any, index: tuple[Any, ...]) -> None:
    """Require one index, or two for something with rows and columns."""
    if len(index) not in (1, min(getattr(x, "ndim", 1), 2) or 1):
        raise BootError(
            f"incorrect number of dimensions: got {len(index)} indices for {shown(x)}. Give one, "
            "or two for a matrix or a data frame."
        )


def along(given: Any, size: int, names: Names | None, mask: bool = False) -> Ints:
    """Interpret an index for a side of a matrix, which has nothing past its end."""
    where = picked(given, size, names, mask)
    if where.reach > size:
        raise BootError(f"subscript out of bounds: {shown(given)}, on a side of length {size}.")
    return where.places


def cell_index(matrix: Matrix, given: Any, mask: bool) -> Any:
    """Turn a matrix that lists rows and columns into numbers of cells. Leave another index."""
    if mask or getattr(given, "ndim", 1) != 2 or given.shape[1] != 2:
        return given
    if (pairs := read(given)).kind == "logical":
        return given
    first, second = pairs.values.reshape(2, -1)
    if pairs.kind != "text" and (pairs.values < 1).any():
        raise BootError(f"a matrix of rows and columns must count from 1; got {shown(given)}.")
    rows = along(first, matrix.shape[0], matrix.rows)
    columns = along(second, matrix.shape[1], matrix.columns)
    return np.where((rows < 0) | (columns < 0), np.nan, rows + matrix.shape[0] * columns + 1)


def block(matrix: Matrix, index: tuple[Any, ...], mask: bool) -> tuple[Ints, Ints, Ints]:
    """Return the rows and the columns that two indices pick, and the cells where they cross."""
    rows = along(index[0], matrix.shape[0], matrix.rows, mask)
    columns = along(index[1], matrix.shape[1], matrix.columns)
    across = columns[:, np.newaxis]
    cells = np.where((rows < 0) | (across < 0), -1, rows + matrix.shape[0] * across)
    return rows, columns, cells.ravel()


def _from_matrix(matrix: Matrix, index: tuple[Any, ...], drop: bool, mask: bool) -> Any:
    rows, columns, cells = block(matrix, index, mask)
    down, across = (
        None if names is None or not len(places) else objects([*names, None])[places]
        for names, places in ((matrix.rows, rows), (matrix.columns, columns))
    )
    part = Matrix(matrix.cells.take(cells), (len(rows), len(columns)), down, across)
    if not drop or 1 not in part.shape:
        return part.result()
    if part.shape == (1, 1):  # the cell keeps a name only if there is no choice
        return part.cells.named(
            down if across is None else across if down is None else None
        ).result()
    return part.cells.named(across if len(rows) == 1 else down).result()


def places_in(table: Array, index: tuple[Any, ...]) -> list[Ints]:
    """Return the positions that an index picks along each side."""
    pairs = zip(index, table.sides, strict=True)
    places = [along(given, len(side), names_in(side)) for given, side in pairs]
    if any((at < 0).any() for at in places):
        raise BootError(f"an array cannot be indexed by NA; got {shown(index)}.")
    return places


def _from_table(x: Any, index: tuple[Any, ...], drop: bool) -> Any:
    table = read_array("x", x)
    places = places_in(table, index)
    cells = table.cells[np.ix_(*places)]
    sides = [
        pd.RangeIndex(len(at), name=side.name) if names_in(side) is None else side[at]
        for side, at in zip(table.sides, places, strict=True)
    ]
    if drop:
        cells, sides = cells.squeeze(), [side for side in sides if len(side) != 1]
    return (
        Array(cells, sides).result() if sides and isinstance(x, pd.Series) else np.atleast_1d(cells)
    )


def row_names_for(frame: pd.DataFrame, given: Any) -> Names | None:
    """Return a frame's row names if the index needs them, since they are slow to make."""
    is_text = given is not ... and read(given, names=False).kind == "text"
    return objects(row_labels(frame.index)) if is_text else None


def _from_frame(
    frame: Any, index: tuple[Any, ...], drop: bool, mask: bool, column_mask: bool = False
) -> Any:
    if index[1] is not ...:
        width = frame.shape[1]
        columns = picked(index[1], width, names_in(frame.columns), column_mask).within(width)
        if (columns < 0).any():
            raise BootError(
                f"undefined columns selected: {shown(index[1])}, among {shown(list(frame))}."
            )
        frame = frame.take(columns, axis=1)
        if not frame.columns.is_unique:
            frame.columns = row_labels(frame.columns)
    names = row_names_for(frame, index[0])
    where = picked(index[0], len(frame), names, mask)
    rows = where.within(len(frame))
    known = [] if names is None else names.tolist()
    # The start of a row's name finds it, if no other starts so.
    for place, start in enumerate(where.new_names, len(frame)):
        longer = [k for k, name in enumerate(known) if start and name.startswith(start)]
        if len(longer) == 1:
            rows = np.where(where.places == place, longer[0], rows)
    if drop and frame.shape[1] == 1:
        return columns_of(frame)[0].take(rows).result()
    if not (rows < 0).any():
        return frame.take(rows)
    labels = frame.index.astype("Int64") if frame.index.dtype.kind in "iu" else frame.index
    padded = pd.Index(pd.api.extensions.take(labels.array, rows, allow_fill=True))
    return frame_of([column.take(rows) for column in columns_of(frame)], frame.columns, padded)
