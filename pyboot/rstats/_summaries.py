"""Means, variances and correlations that agree with R's to the last bit."""

from __future__ import annotations

import math
from typing import Any, overload

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_flag, check_number, check_option
from .._base.errors import BootError, warns_once
from .._base.types import Numbers
from .._summaries.moments import average, variance
from .._summaries.quantiles import middle
from .._summaries.short import short_average, short_correlation, short_variance
from ._association import CORRELATIONS, COVARIANCES, USES, associate, covary
from ._reduction import VECTORS, as_numbers, quickly, reduce


@overload
def mean(x: Numbers, trim: float = 0, na_rm: bool = False, *, axis: None = None) -> np.float64: ...
@overload
def mean(x: Numbers, trim: float = 0, na_rm: bool = False, *, axis: int | None) -> Floats | Any: ...
def mean(x: Numbers, trim: float = 0, na_rm: bool = False, *, axis: int | None = None) -> Any:
    """Return the mean, rounded as R rounds it on x86-64.

    R name: ``mean``.

    Parameters
    ----------
    x : array_like
        The data.
    trim : float
        The share of the values to drop from each end. 0.5 or more gives the median.
    na_rm : bool
        Whether to leave out missing values. Otherwise any NaN gives NaN, also in pandas objects.
    axis : int, optional
        The axis to summarise. By default, all the values.

    Returns
    -------
    float or ndarray
        The mean.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.mean([0.1, 0.2, 0.3]), rstats.mean([1, 2, 4, 100], trim=0.25))
    0.2 3.0
    """
    if type(trim) is int and trim == 0:
        quick = quickly(short_average, x, na_rm, axis)
        return reduce(average, x, na_rm, axis) if quick is None else quick
    share = check_number("trim", trim)
    return reduce(lambda values: _trimmed_mean(values, share), x, na_rm, axis)


def _trimmed_mean(values: Any, share: float) -> Any:
    n = values.shape[-1]
    if share <= 0 or not n:
        return average(values)
    if share >= 0.5:
        return middle(values)
    ordered, dropped = np.sort(values), math.floor(n * share)
    result = average(ordered[..., dropped : n - dropped])
    return np.where(np.isnan(ordered[..., -1]), np.nan, result)[()]


def var(
    x: Numbers,
    y: Numbers | None = None,
    na_rm: bool = False,
    use: str | None = None,
    *,
    axis: int | None = None,
) -> Any:
    """Return a variance or covariances, with divisor n - 1, rounded as R rounds them on x86-64.

    R name: ``var``.

    Parameters
    ----------
    x, y : array_like
        Vectors, or matrices or data frames with one variable per column. ``y`` is optional.
    na_rm : bool
        Whether to leave out incomplete cases. Otherwise any NaN gives NaN.
    use : str, optional
        A rule for missing values, as in `cor`. It overrides ``na_rm``.
    axis : int, optional
        Treat each slice along this axis as one variable, and return its variance, or its
        covariance with the matching slice of ``y``.

    Returns
    -------
    float or ndarray
        A number for vectors. For matrices and data frames, the covariance matrix.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.var([1, 2, 6]))
    7.0
    >>> rstats.var([[1, 0], [2, 2], [6, 4]])
    array([[7., 5.],
           [5., 4.]])
    """
    if y is None and use is None:
        x = as_numbers("x", x)
        if x.ndim == 1 or axis is not None:
            return _variance(x, na_rm, axis)
    default = "na.or.complete" if check_flag("na_rm", na_rm) else "everything"
    return associate(covary, x, y, default if use is None else use, axis)


@overload
def sd(x: Numbers, na_rm: bool = False, *, axis: None = None) -> np.float64: ...
@overload
def sd(x: Numbers, na_rm: bool = False, *, axis: int | None) -> Floats | Any: ...
def sd(x: Numbers, na_rm: bool = False, *, axis: int | None = None) -> Any:
    """Return the standard deviation, with divisor n - 1, rounded as R rounds it on x86-64.

    R name: ``sd``.

    Parameters
    ----------
    x : array_like
        The data.
    na_rm : bool
        Whether to leave out missing values. Otherwise any NaN gives NaN.
    axis : int, optional
        The axis to summarise. By default, all the values.

    Returns
    -------
    float or ndarray
        The standard deviation; NaN for fewer than two values.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.sd([[1, 2, 3], [0, 2, 4]], axis=1)
    array([1., 2.])
    """
    return np.sqrt(_variance(x, na_rm, axis))


def _variance(x: Any, na_rm: Any, axis: Any) -> Any:
    quick = quickly(short_variance, x, na_rm, axis)
    return reduce(variance, x, na_rm, axis) if quick is None else quick


def cov(
    x: Numbers,
    y: Numbers | None = None,
    use: str = "everything",
    method: str = "pearson",
    *,
    axis: int | None = None,
) -> Any:
    """Return a covariance, or a matrix of them, with one variable per column.

    R name: ``cov``.

    Parameters
    ----------
    x, y, use, axis
        As in `cor`.
    method : {"pearson", "kendall", "spearman"}
        Whose covariance: that of the values, with divisor n - 1; the sum over pairs of cases of
        the products of signs; or that of the ranks.

    Returns
    -------
    float or ndarray
        A number for two vectors, and otherwise an array.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.cov([1, 2, 6], [0, 2, 4]))
    5.0
    """
    measure = COVARIANCES[check_option("method", method, tuple(COVARIANCES))]
    _check_two_variables(x, y, axis)
    return associate(measure, x, y, use, axis)


@warns_once
def cor(
    x: Numbers,
    y: Numbers | None = None,
    use: str = "everything",
    method: str = "pearson",
    *,
    axis: int | None = None,
) -> Any:
    """Return a correlation, or a matrix of them.

    R name: ``cor``.

    Parameters
    ----------
    x, y : array_like
        Vectors, or matrices or data frames with one variable per column. They are matched by
        position, never by label. ``y`` may be left out if ``x`` has columns.
    use : str
        What a missing value does. "everything": it makes its correlations NaN. "all.obs": it is
        an error. "complete.obs": its case is left out, and it is an error if none remains.
        "na.or.complete": the same, but NaN if none remains. "pairwise.complete.obs": its case is
        left out of the pairs that need it.
    method : {"pearson", "kendall", "spearman"}
        The coefficient. Kendall's is tau-b.
    axis : int, optional
        Correlate each slice of ``x`` along this axis with the matching slice of ``y``.

    Returns
    -------
    float or ndarray
        A number for two vectors, and otherwise an array.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.cor([1, 2, 3], [1, 30, 2], method="spearman"))
    0.5
    """
    measure = CORRELATIONS[check_option("method", method, tuple(CORRELATIONS))]
    _check_two_variables(x, y, axis)
    if measure is CORRELATIONS["pearson"] and axis is None and {type(x), type(y)} <= VECTORS:
        check_option("use", use, USES)
        if (quick := short_correlation(as_numbers("x", x), as_numbers("y", y))) is not None:
            return quick
    return associate(measure, x, y, use, axis)


def _check_two_variables(x: Any, y: Any, axis: int | None) -> None:
    if y is None and (axis is not None or as_numbers("x", x).ndim == 1):
        raise BootError(
            "supply both 'x' and 'y' or a matrix-like 'x': y can be left out only when x has "
            "columns and axis is not given."
        )
