"""Making sequences and matrices, and recycling vectors to one length."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.checks import check_count, check_flag, check_number, shown
from ..._base.errors import BootError, warn
from ..._base.memory import check_fits
from .coercion import texts, without_class
from .vectors import Names, Result, Values, is_scalar, labelled, like, read, read_atomic

# How far short of a whole number of steps the end of a sequence may fall, without and with by=.
_COLON_FUZZ, _STEP_FUZZ = float(np.finfo(np.float32).eps), 1e-10


def seq(
    from_: Values = None,
    to: float | None = None,
    by: float | None = None,
    length_out: float | None = None,
) -> NDArray[Any]:
    """Make an evenly spaced sequence that includes its end.

    R name: ``seq``, and ``:``.

    Parameters
    ----------
    from_, to : float, optional
        The ends; by default 1. Alone, ``from_`` gives 1 up to that number or, for a vector of
        several values, up to its length.
    by : float, optional
        The step; by default 1 or -1, as the ends require.
    length_out : int, optional
        How many values.

    Returns
    -------
    ndarray
        Integers, if the start and the step are whole and ``by`` is not a float.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.seq(3, 1), rstats.seq(0, 1, by=0.25)
    (array([3, 2, 1]), array([0.  , 0.25, 0.5 , 0.75, 1.  ]))
    """
    if from_ is not None and to is None and by is None and length_out is None:
        alone = read(from_, names=False)
        if alone.size != 1 or alone.kind not in ("integer", "double"):
            return np.arange(1, alone.size + 1)
        from_, to = 1, alone.values[0]
    first, last, step = _number("from_", from_), _number("to", to), _number("by", by)
    if length_out is not None:
        count = check_count("length_out", math.ceil(check_number("length_out", length_out)))
        values = _of_length(first, last, step, count)
    else:
        values = _between(1.0 if first is None else first, 1.0 if last is None else last, step)
    is_whole = not isinstance(by, float) and not (values % 1).any() and (abs(values) < 2**31).all()
    return values.astype(np.int64) if is_whole else values


def _number(name: str, value: Any) -> float | None:
    if value is None:
        return None
    is_single = isinstance(value, pd.Series | bool | np.bool_) and np.size(value) == 1
    return check_number(name, np.asarray(value) + 0 if is_single else value)


def _steps(count: int) -> Floats:
    check_fits(8 * count, f"A sequence of {count} values", "Take a larger step.")
    return np.arange(count, dtype=float)


def _between(first: float, last: float, step: float | None) -> NDArray[Any]:
    span = last - first
    if step is None:
        return first + math.copysign(1, span) * _steps(int(abs(span) + 1 + _COLON_FUZZ))
    if span and (not step or span / step < 0):
        raise BootError(
            f"wrong sign in 'by' argument: steps of {step:g} never lead from {first:g} to {last:g}."
        )
    if abs(span) <= 100 * np.finfo(float).eps * max(abs(first), abs(last)):
        return np.array([first])
    values = first + _steps(int(span / step + _STEP_FUZZ) + 1) * step
    return np.minimum(values, last) if step > 0 else np.maximum(values, last)


def _of_length(
    first: float | None, last: float | None, step: float | None, count: int
) -> NDArray[Any]:
    if first is not None and last is not None:
        if step is not None and count:
            raise BootError("too many arguments: give at most three of from_, to, by, length_out.")
        values = first + _steps(count) * ((last - first) / max(count - 1, 1))
        values[max(count - 1, 1) :] = last
        return values
    if last is None:
        return (1 if first is None else first) + _steps(count) * (1 if step is None else step)
    if step is None:
        return _of_length(last - (count - 1), last, None, count)
    return last - _steps(count)[::-1] * step


def matrix(
    data: Values = np.nan,
    nrow: int | None = None,
    ncol: int | None = None,
    byrow: bool = False,
    dimnames: Sequence[Values] | None = None,
) -> NDArray[Any] | pd.DataFrame:
    """Fill a matrix a column at a time, recycling the values.

    R name: ``matrix``.

    Parameters
    ----------
    data : array_like
        The values. A factor gives its labels.
    nrow, ncol : int, optional
        The shape. What is not given follows from the length of ``data``; with neither, one column.
    byrow : bool
        Whether to fill a row at a time.
    dimnames : pair of array_like or None, optional
        The names of the rows and of the columns.

    Returns
    -------
    ndarray or DataFrame
        A DataFrame if there are names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.matrix(range(1, 7), nrow=2)
    array([[1, 3, 5],
           [2, 4, 6]])
    """
    if data is None:
        raise BootError("data must be a vector; got None. For a matrix of NA, leave it out.")
    vector = without_class(read_atomic("data", data, names=False))
    rows, columns = _extents(vector.size, nrow, ncol)
    if vector.size > 1 and (rows * columns) % vector.size:
        warn(f"data length [{vector.size}] does not fit a matrix of {rows} x {columns}.")
    check_fits(8 * rows * columns, f"A matrix of {rows} x {columns}", "Make it smaller.")
    order: Any = "C" if check_flag("byrow", byrow) else "F"
    cells = vector.recycled(rows * columns).bare().reshape((rows, columns), order=order).copy()
    if dimnames is None:
        return cells
    if len(dimnames) != 2:
        raise BootError(f"dimnames must be a pair, for rows and columns; got {shown(dimnames)}.")
    return labelled(cells, _side_names(dimnames[0], rows), _side_names(dimnames[1], columns))


def _extents(size: int, nrow: int | None, ncol: int | None) -> tuple[int, int]:
    rows, columns = (
        None if given is None else check_count(name, int(_number(name, given) or 0))
        for name, given in (("nrow", nrow), ("ncol", ncol))
    )
    if size and 0 in (rows, columns) and None in (rows, columns):
        raise BootError(f"data is too long: {size} values cannot fill a matrix with no cells.")
    if rows is None:
        columns = 1 if columns is None else columns
        return -(-size // max(columns, 1)), columns
    return rows, -(-size // max(rows, 1)) if columns is None else columns


def _side_names(given: Values, extent: int) -> Names | None:
    names = texts(read_atomic("dimnames", given, names=False))
    if len(names) not in (0, extent):
        raise BootError(f"dimnames must give {extent} names on this side; got {shown(given)}.")
    return names if len(names) else None


def recycle(*vectors: Values) -> tuple[Result, ...]:
    """Repeat the operands of some arithmetic to the length of the longest.

    R name: none; R's operators do this themselves.

    Parameters
    ----------
    *vectors : array_like
        Scalars, vectors, or matrices of one shape. If one is empty, so are all the results.

    Returns
    -------
    tuple
        The operands. Beside a matrix, a vector is laid out by columns in its shape. Only the first
        that would name R's result keeps its labels, so pandas has nothing to align.

    Examples
    --------
    >>> from pyboot import rstats
    >>> x, signs = rstats.recycle([1, 2, 3, 4], [1, -1])
    >>> x * signs
    array([ 1, -2,  3, -4])
    """
    operands = [read_atomic("an operand", x, names=False) for x in vectors]
    size = common_size([operand.size for operand in operands])
    model = shape_giver(vectors, size)
    plain = np.empty(model.shape if np.ndim(model) > 1 else size, bool)
    labeller = next((k for k, x in enumerate(vectors) if x is model), None)
    return tuple(
        x if is_scalar(x) else like(model if k == labeller else plain, operand.recycled(size))
        for k, (x, operand) in enumerate(zip(vectors, operands, strict=True))
    )


def common_size(sizes: Sequence[int]) -> int:
    """Return the length of the result of arithmetic."""
    longest = max(sizes, default=0) if all(sizes) else 0
    if longest and any(longest % size for size in sizes):
        warn("longer object length is not a multiple of shorter object length")
    return longest


def shape_giver(operands: Sequence[Any], size: int) -> Any:
    """Return the operand whose shape and names the result of arithmetic has."""
    if matrices := [x for x in operands if getattr(x, "ndim", 1) > 1]:
        if any(x.shape != matrices[0].shape or 0 < size != x.size for x in matrices):
            shapes = " and ".join(str(np.shape(x)) for x in operands)
            raise BootError(f"non-conformable arrays: the shapes {shapes} do not fit each other.")
        if matrices[0].size == size:
            return next((x for x in matrices if isinstance(x, pd.DataFrame)), matrices[0])
    for x in operands:
        if isinstance(x, pd.Series) and len(x) == size and x.index.dtype.kind not in "iu":
            return x
    return operands[0] if operands and all(map(is_scalar, operands)) else None
