"""R's sum. It has a module to itself because it hides Python's."""

from __future__ import annotations

from typing import Any, overload

import numpy as np

from .._base.arrays import Floats
from .._base.extended import extended_sum
from .._base.types import Numbers
from ._reduction import reduce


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
