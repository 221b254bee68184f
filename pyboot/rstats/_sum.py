"""R's sum. It has a module to itself because it hides Python's."""

from typing import Any

from .._base.extended import extended_sum
from ._reduction import reduce


def sum(x: Any, na_rm: bool = False, *, axis: int | None = None) -> Any:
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
