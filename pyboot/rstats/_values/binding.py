"""Binding vectors, matrices and data frames by rows or by columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.checks import shown
from ..._base.errors import BootError, warn
from .coercion import join, without_class
from .frames import Matrix, is_frame, read_matrix
from .new_frames import side_by_side
from .stacked_frames import stacked
from .vectors import Items, Values, Vector, objects, read_atomic


def rbind(
    *parts: Values | Items,
    labels_: Sequence[str] | None = None,
    as_matrix: bool = False,
    **named: Values | Items,
) -> NDArray[Any] | pd.DataFrame | None:
    """Put vectors, matrices or data frames one below another.

    R name: ``rbind``.

    Among data frames, columns are matched by name, factors pool their levels in the order in which
    they come, and a list, a dict or a vector is a row. Otherwise the result is a matrix of the
    widest type, in which vectors are recycled and a factor gives its codes.

    Parameters
    ----------
    *parts, **named : array_like, list, dict, DataFrame or None
        What to bind. A keyword names its row. None is passed over.
    labels_ : sequence of str, optional
        Labels for ``parts``, with "" for none, where keywords cannot give them.
    as_matrix : bool
        Whether DataFrames are matrices with names, rather than data frames.

    Returns
    -------
    ndarray, DataFrame or None
        A DataFrame for a data frame, or a matrix with names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rbind(low=[1, 2], high=9)
          0  1
    low   1  2
    high  9  9
    """
    given = _labelled(parts, labels_, named)
    if any(is_frame(x, as_matrix) for _, x in given):
        return stacked(given)
    matrix = _bound(given, by_rows=True)
    return None if matrix is None else matrix.transposed().result()


def cbind(
    *parts: Values | Items,
    labels_: Sequence[str] | None = None,
    as_matrix: bool = False,
    **named: Values | Items,
) -> NDArray[Any] | pd.DataFrame | None:
    """Put vectors, matrices or data frames side by side, pairing their rows by position.

    R name: ``cbind``.

    With a data frame among them this is `data_frame`, with the names left as they are. Otherwise
    the result is a matrix of the widest type, in which vectors are recycled and a factor gives its
    codes.

    Parameters
    ----------
    *parts, **named : array_like, dict, DataFrame or None
        What to bind. A keyword names its column. None is passed over.
    labels_ : sequence of str, optional
        Labels for ``parts``, with "" for none, where keywords cannot give them.
    as_matrix : bool
        Whether DataFrames are matrices with names, rather than data frames.

    Returns
    -------
    ndarray, DataFrame or None
        A DataFrame for a data frame, or a matrix with names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.cbind(1, [5, 6])
    array([[1, 5],
           [1, 6]])
    """
    given = _labelled(parts, labels_, named)
    if any(is_frame(x, as_matrix) for _, x in given):
        return side_by_side([(label, x) for label, x in given if x is not None])
    matrix = _bound(given, by_rows=False)
    return None if matrix is None else matrix.result()


def _labelled(
    parts: Sequence[Any], labels: Sequence[str] | None, named: Mapping[str, Any]
) -> list[tuple[str, Any]]:
    if labels is not None and len(labels) != len(parts):
        raise BootError(f"labels_ must label each of {len(parts)} parts; got {shown(labels)}.")
    return [
        *zip([""] * len(parts) if labels is None else labels, parts, strict=True),
        *named.items(),
    ]


def _bound(given: list[tuple[str, Any]], by_rows: bool) -> Matrix | None:
    """Bind by columns. For rows, the caller transposes the result."""
    if all(x is None for _, x in given):
        return None
    parts = [_part(x, by_rows) for _, x in given]
    heights = {part.shape[0] for part in parts if isinstance(part, Matrix)}
    side = "columns" if by_rows else "rows"
    if len(heights) > 1:
        raise BootError(f"number of {side} of matrices must match; got {sorted(heights)}.")
    sizes = [part.size for part in parts if isinstance(part, Vector)]
    height = heights.pop() if heights else max(sizes)
    if height and any(size and height % size for size in sizes):
        warn(f"number of {side} of result is not a multiple of vector length")
    # An empty vector makes no column, unless all are empty, but has a say in the type.
    blocks = [
        part if isinstance(part, Matrix) else _as_block(label, part, height, any(sizes))
        for (label, _), part in zip(given, parts, strict=True)
    ]
    rows = next((block.rows for block in blocks if block.rows is not None), None)
    titles = [t for b in blocks for t in ([""] * b.shape[1] if b.columns is None else b.columns)]
    has_titles = any(block.columns is not None for block in blocks)
    cells = join([block.cells for block in blocks])
    return Matrix(cells, (height, len(titles)), rows, objects(titles) if has_titles else None)


def _part(x: Any, by_rows: bool) -> Matrix | Vector:
    if getattr(x, "ndim", 1) > 1:
        return read_matrix(x).transposed() if by_rows else read_matrix(x)
    vector = read_atomic("a part of a matrix", x)
    items = x.values() if isinstance(x, Mapping) else x if isinstance(x, list) else ()
    if vector.kind == "text" and not all(isinstance(v, str) or pd.isna(v) for v in items):
        raise BootError(
            f"a matrix cannot hold both the text and the numbers of {shown(x)}. Make it a row with "
            "rstats.data_frame()."
        )
    return without_class(vector, codes=True)


def _as_block(label: str, x: Vector, height: int, any_values: bool) -> Matrix:
    if not x.size and (height or any_values):
        return Matrix(x.named(None), (height, 0))
    rows = x.names if x.size == height else None
    cells = x.named(None).recycled(height)
    return Matrix(cells, (height, 1), rows, np.array([label], object) if label else None)
