"""R's sums. They have a module to themselves because one hides Python's."""

from __future__ import annotations

from typing import Any, overload

import numpy as np

from .._base.arrays import Floats
from .._base.extended import extend, extended_sum, narrow, running_totals
from .._base.types import Numbers
from ._reduction import as_numbers, reduce


@overload
def sum(x: Numbers, na_rm: bool = False, *, axis: None = None) -> np.float64: ...
@overload
def sum(x: Numbers, na_rm: bool = False, *, axis: int | None) -> Floats | Any: ...
def sum(x: Numbers, na_rm: bool = False, *, axis: int | None = None) -> Any:
    """Return the sum, rounded as R rounds it on x86-64.

    R name: ``sum``. R adds in extended precision, so the order of the values seldom matters.

    Parameters
    ----------
    x : array_like
        The data.
    na_rm : bool
        Whether to leave out missing values. Otherwise any NaN gives NaN, also in pandas objects.
    axis : int, optional
        The axis to add along. By default, all the values.

    Returns
    -------
    float or ndarray
        The sum.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.sum([0.1, 0.2, 0.3]), 0.1 + 0.2 + 0.3)
    0.6 0.6000000000000001
    """
    return reduce(extended_sum, x, na_rm, axis)


@np.errstate(all="ignore")
def cumsum(x: Numbers) -> Floats:
    """Return the running sums, rounded as R rounds them on x86-64.

    R name: ``cumsum``. The last bit decides where shares first reach a level, as in a weighted
    median.

    Parameters
    ----------
    x : array_like
        The data. A matrix is taken column by column.

    Returns
    -------
    ndarray
        The sums, which are NaN from the first missing value on.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> print(rstats.cumsum([0.1] * 10)[-1], np.cumsum([0.1] * 10)[-1])
    1.0 0.9999999999999999
    """
    sums: Floats = narrow(running_totals(extend(as_numbers("x", x).ravel(order="F"))))
    return sums
