"""Making a data frame from columns, matrices and other frames."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._base.checks import check_flag, shown
from ..._base.errors import BootError
from ..._rlang.identifiers import make_names
from .arrays import read_array
from .coercion import groups_in, texts, with_levels
from .frames import columns_of, frame_of, is_frame, read_matrix
from .vectors import Items, Names, Values, Vector, read, read_atomic


class Block(NamedTuple):
    """The columns that one argument gives."""

    columns: list[Vector]
    titles: list[str]
    height: int
    rows: pd.Index | None  # None if they have no names of their own

    def row_index(self) -> pd.Index:
        """Return the labels of the rows."""
        return pd.RangeIndex(self.height) if self.rows is None else self.rows


def data_frame(
    *parts: Mapping[str, Values | Items] | Values,
    row_names: Values = None,
    check_names: bool = True,
    stringsAsFactors: bool = False,
    **columns: Values | Items,
) -> pd.DataFrame:
    """Make a data frame, pairing rows by position and recycling short columns.

    R name: ``data.frame``.

    Parameters
    ----------
    *parts : dict, DataFrame or matrix
        Columns by name, or tables whose columns keep their names.
    **columns : array_like, dict or DataFrame
        More columns. A table ``m`` gives the columns "m.1", "m.2", or "m.a", "m.b" if it has names.
    row_names : array_like, optional
        A name for each row, or ``[]`` for R's NULL, which gives none. By default, the first
        distinct names among the columns.
    check_names : bool
        Whether to make the names of the columns syntactic and unique.
    stringsAsFactors : bool
        Whether text becomes a factor.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.data_frame(g="a", m=np.eye(2))
       g  m.1  m.2
    0  a  1.0  0.0
    1  a  0.0  1.0
    """
    given = [
        (str(label), x)
        for part in (*parts, columns)
        for label, x in (part.items() if isinstance(part, Mapping) else [("", part)])
    ]
    frame = side_by_side(given, check_flag("stringsAsFactors", stringsAsFactors))
    if check_flag("check_names", check_names):
        frame.columns = pd.Index(make_names(frame.columns, unique=True))
    if row_names is not None:
        frame.index = _given_rows(row_names, len(frame))
    return frame


def as_data_frame(
    x: pd.Series | pd.DataFrame,
    *,
    responseName: str = "Freq",
    stringsAsFactors: bool = True,
    as_matrix: bool = False,
) -> pd.DataFrame:
    """Turn a table into a data frame with a row for each cell.

    R name: ``as.data.frame``, of a table.

    Parameters
    ----------
    x : Series or DataFrame
        A result of `table`. A side that has no name gives the column "Var1", "Var2" and so on.
    responseName : str
        The name of the column of counts.
    stringsAsFactors : bool
        Whether the labels are factors, with the levels in the table's order.
    as_matrix : bool
        Whether ``x`` is a matrix, which keeps its layout. Columns that have no names become "V1",
        "V2" and so on, and the names of rows are made distinct.

    Returns
    -------
    DataFrame
        In which the first side varies fastest.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_data_frame(rstats.table(["b", "a", "b"]))
      Var1  Freq
    0    a     1
    1    b     2
    """
    if not isinstance(x, pd.Series | pd.DataFrame):
        raise BootError(f"x must be a table, as a Series or a DataFrame; got {shown(x)}.")
    if check_flag("as_matrix", as_matrix):
        block = _from_matrix("V1", pd.DataFrame(x))
        return frame_of(block.columns, read_matrix(pd.DataFrame(x)).titles(), block.row_index())
    cells, sides = read_array("x", x)
    places = np.unravel_index(np.arange(x.size), cells.shape, order="F")
    columns = [read(side).take(at) for side, at in zip(sides, places, strict=True)]
    if check_flag("stringsAsFactors", stringsAsFactors):
        levels = [texts(read(side.dropna())).tolist() for side in sides]
        columns = list(map(with_levels, columns, levels))
    titles = [side.name or f"Var{k}" for k, side in enumerate(sides, 1)]
    titles = make_names([*map(str, titles), responseName], unique=True)
    return frame_of([*columns, read(cells)], titles, pd.RangeIndex(x.size))


def _given_rows(given: Values, height: int) -> pd.Index:
    names = read_atomic("row_names", given, names=False)
    if not names.size:
        return pd.RangeIndex(height)
    if names.size != height or names.missing().any() or len(set(texts(names))) < height:
        raise BootError(f"row_names must be {height} distinct names; got {shown(given)}.")
    return pd.Index(names.values - 1 if names.kind == "integer" else texts(names).tolist())


def side_by_side(given: list[tuple[str, Any]], as_factors: bool = False) -> pd.DataFrame:
    """Make a frame of labelled parts."""
    block = _joined([block_of(label, x, as_factors) for label, x in given])
    return frame_of(block.columns, block.titles, block.row_index())


def _joined(blocks: list[Block]) -> Block:
    height = max((block.height for block in blocks), default=0)
    if height and any(not block.height or height % block.height for block in blocks):
        heights = ", ".join(dict.fromkeys(str(block.height) for block in blocks))
        raise BootError(f"arguments imply differing number of rows: {heights}.")
    rows = next((b.rows for b in blocks if b.rows is not None and b.height == height), None)
    columns = [column.recycled(height) for block in blocks for column in block.columns]
    return Block(columns, [title for block in blocks for title in block.titles], height, rows)


def block_of(label: str, x: Any, as_factors: bool = False) -> Block:
    """Split one argument into columns, named as R names them."""
    if x is None:
        return Block([], [], 0, None)
    if is_frame(x):
        rows = None if x.index.equals(pd.RangeIndex(len(x))) else x.index
        return _under(label, Block(columns_of(x), list(map(str, x.columns)), len(x), rows))
    if isinstance(x, Mapping):
        return _under(label, _joined([block_of(str(k), v, as_factors) for k, v in x.items()]))
    if getattr(x, "ndim", 1) > 1:
        block = _from_matrix(label, x)
    elif label:
        vector = read_atomic(f'the column "{label}"', x)
        block = Block([vector.named(None)], [label], vector.size, _distinct(vector.names))
    else:
        raise BootError(f"a column needs a name; got {shown(x)} without one. Use a keyword.")
    return block._replace(columns=list(map(_as_factor, block.columns))) if as_factors else block


def _from_matrix(label: str, x: Any) -> Block:
    matrix = read_matrix(x)
    height, width = matrix.shape
    columns = matrix.by_columns()
    if matrix.columns is not None:
        titles = matrix.titles()
    elif width == 1 and not label:
        raise BootError(f"a column needs a name; got {shown(x)} without one. Use a keyword.")
    else:
        titles = [label] if width == 1 else [str(k + 1) for k in range(width)]
    rows = _distinct(matrix.rows)
    if rows is None and matrix.rows is not None:
        rows = pd.Index(make_names([name or "" for name in matrix.rows], unique=True))
    return _under(label, Block(columns, titles, height, rows))


def _under(label: str, block: Block) -> Block:
    if not label or len(block.titles) < 2:
        return block
    return block._replace(titles=[f"{label}.{title}" for title in block.titles])


def _distinct(names: Names | None) -> pd.Index | None:
    if names is None or len(set(names)) < len(names) or not any(names):
        return None
    return pd.Index(names.tolist())


def _as_factor(column: Vector) -> Vector:
    return read(groups_in(column).to_pandas()) if column.kind == "text" else column
