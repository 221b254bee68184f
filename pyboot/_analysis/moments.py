"""Moments of a sample: the weighted correlation, and third cumulants."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import as_floats, check_flag, check_vector, shown
from .._base.errors import BootError
from .._base.types import Numbers
from .._tables.cases import is_polars


def corr(d: Numbers, w: Numbers | None = None) -> float:
    """Return the weighted correlation of two columns.

    R name: ``corr``. The columns are centred first, so a large offset costs no accuracy.

    Parameters
    ----------
    d : 2-D array, record array or data frame
        The first two columns are used.
    w : array_like, optional
        A weight for each row, on any scale. With ``stype="w"`` or ``"f"``, ``corr`` is a
        statistic for `boot`.

    Returns
    -------
    float
        NaN if a column has no spread under these weights.

    Examples
    --------
    >>> from pyboot import corr, datasets
    >>> round(corr(datasets.load("city")), 6)
    0.904345
    """
    pairs = paired_columns("d", d)
    n = pairs.shape[1]
    weights = np.ones(n) if w is None else check_vector("w", w, length=n, finite=False)
    with np.errstate(all="ignore"):
        shares = weights / weights.sum()
        # Measuring from a case that is present leaves exact zeros in a column without spread.
        shifted = pairs - pairs[:, shares.argmax(), np.newaxis]
        centred = shifted - (shifted @ shares)[:, np.newaxis]
        (xx, xy), (_, yy) = (centred * shares) @ centred.T
        # The negative weights of abc_ci can make both variances negative.
        return float(xy / (np.sqrt(abs(xx)) * np.sqrt(yy * np.sign(xx))))


def paired_columns(name: str, data: Any) -> Floats:
    """Return the first two columns of a data set, as the rows of an array."""
    if isinstance(data, np.ndarray) and data.dtype.names:
        columns = [data[field] for field in data.dtype.names[:2]]
    elif isinstance(data, pd.DataFrame):
        table = data.to_numpy()  # much faster than taking columns, if they are all plain numbers
        columns = list(table.T[:2]) if table.dtype != object else [c for _, c in data.items()][:2]
    elif is_polars(data) and hasattr(data, "columns"):
        columns = [data[field].to_numpy() for field in data.columns[:2]]
    else:
        matrix = as_floats(name, data)
        columns = list(matrix.T[:2]) if matrix.ndim == 2 else []
    if len(columns) < 2 or not len(columns[0]):
        raise BootError(
            f"{name} must have two columns, with a row for each case; got {shown(data)}. "
            "Join two samples with np.column_stack([x, y])."
        )
    return np.array([as_floats(name, column) for column in columns])


def cum3(
    a: Numbers, b: Numbers | None = None, c: Numbers | None = None, unbiased: bool = True
) -> float:
    """Estimate a third cumulant, or a joint one.

    R name: ``cum3``.

    Parameters
    ----------
    a : array_like
        A sample.
    b, c : array_like, optional
        Samples paired with it. Each defaults to ``a``.
    unbiased : bool
        Whether to multiply the sum of products by ``n / ((n - 1) * (n - 2))`` and not ``1 / n``.

    Returns
    -------
    float

    Examples
    --------
    >>> from pyboot import cum3
    >>> cum3([1, 2, 6])
    27.0
    """
    first = check_vector("a", a, finite=False)
    n, least = len(first), 3 if check_flag("unbiased", unbiased) else 1
    second, third = (
        first if value is None else check_vector(name, value, length=n, finite=False)
        for name, value in (("b", b), ("c", c))
    )
    if n < least:
        raise BootError(
            f"a must have at least {least} values with unbiased={unbiased}; got {n}. "
            "Use a larger sample."
        )
    with np.errstate(all="ignore"):
        total = np.sum((first - first.mean()) * (second - second.mean()) * (third - third.mean()))
    return float(total * n / ((n - 1) * (n - 2)) if unbiased else total / n)
