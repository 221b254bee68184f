"""The ready-made summaries of one or two columns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.checks import check_vector, shown
from .._base.errors import BootError
from .._base.types import Numbers
from .._engine.statistic import Prepared
from .._tables.columns import Column, check_column, find_column, numeric_column
from .._tables.factors import as_factor
from .._tables.strata import Strata
from ._estimator import Estimator, output_names
from ._moments import (
    Correlation,
    Mean,
    MeanDifference,
    Ratio,
    Smooth,
    StandardDeviation,
    Variance,
    WithDeltaVariance,
)
from ._order_statistics import Quantiles


def mean(column: Column | None = None, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the mean.

    R name: ``mean``.

    Parameters
    ----------
    column : str or int, optional
        The name of a column or, in a 2-D array, its position from 0. Data with one column need
        none.
    variance : bool
        Whether a second output gives the variance of the mean, ``var(x) / n``.

    Returns
    -------
    callable
        A statistic with the output "mean". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import boot, datasets, estimators
    >>> b = boot([3, 5, 7, 18, 43], estimators.mean(variance=True), R=3, seed=1)
    >>> b.names
    ('mean', 'var(mean)')
    >>> b.t[:, 0]
    array([ 4.2, 23.2, 12.6])
    """
    column = _optional(column)

    def read(data: Any, strata: Strata) -> Prepared:
        return Mean(output_names(["mean"], variance), (numeric_column(data, column),), strata)

    return Estimator(mean, (column,), read, variance)


def median(column: Column | None = None) -> Estimator:
    """Make a statistic that gives the median.

    R name: ``median``.

    Parameters
    ----------
    column : str or int, optional
        The name of a column or, in a 2-D array, its position from 0. Data with one column need
        none.

    Returns
    -------
    callable
        A statistic with the output "median". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import estimators
    >>> estimators.median()([3, 5, 7, 18, 43], [0, 0, 3, 4]).to_dict()
    {'median': 10.5}
    """
    column = _optional(column)

    def read(data: Any, strata: Strata) -> Prepared:
        return Quantiles(("median",), numeric_column(data, column), np.array([0.5]))

    return Estimator(median, (column,), read)


def quantile(p: Numbers, column: Column | None = None) -> Estimator:
    """Make a statistic that gives quantiles, by R's default rule (type 7).

    R name: ``quantile``.

    Parameters
    ----------
    p : float or array_like
        One or more probabilities from 0 to 1.
    column : str or int, optional
        The name of a column or, in a 2-D array, its position from 0. Data with one column need
        none.

    Returns
    -------
    callable
        A statistic with outputs named like "25%". As in R, a missing value is an error.

    Examples
    --------
    >>> from pyboot import estimators
    >>> estimators.quantile([0.25, 0.5])([1, 2, 4, 8]).to_dict()
    {'25%': 1.75, '50%': 3.0}
    """
    column, levels = _optional(column), check_vector("p", p).copy()
    if not levels.size or levels.min() < 0 or levels.max() > 1:
        raise BootError(
            f"p must be one or more probabilities from 0 to 1; got {shown(p)}. Divide percentages "
            "by 100."
        )
    names = tuple(f"{100 * level:.7g}%" for level in levels)

    def read(data: Any, strata: Strata) -> Prepared:
        x = numeric_column(data, column)
        if np.isnan(x).any():
            raise BootError(
                "missing values and NaN's not allowed: quantiles need complete data; got "
                f"{np.isnan(x).sum()} missing. Drop those cases first."
            )
        return Quantiles(names, x, levels)

    return Estimator(
        quantile, (levels.tolist() if len(levels) > 1 else levels.item(), column), read
    )


def var(column: Column | None = None, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the variance, with divisor n - 1.

    R name: ``var``.

    Parameters
    ----------
    column : str or int, optional
        The name of a column or, in a 2-D array, its position from 0. Data with one column need
        none.
    variance : bool
        Whether a second output gives its variance by the nonparametric delta method:
        ``(m4 - m2**2) / n``, where ``m2`` and ``m4`` are central moments.

    Returns
    -------
    callable
        A statistic with the output "var". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import estimators
    >>> estimators.var()([1, 2, 6]).to_dict()
    {'var': 7.0}
    """
    return _smooth(var, Variance, (_optional(column),), variance)


def sd(column: Column | None = None, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the standard deviation, with divisor n - 1.

    R name: ``sd``.

    Parameters
    ----------
    column : str or int, optional
        The name of a column or, in a 2-D array, its position from 0. Data with one column need
        none.
    variance : bool
        Whether a second output gives its variance by the nonparametric delta method:
        ``(m4 - m2**2) / (4 * m2 * n)``, where ``m2`` and ``m4`` are central moments.

    Returns
    -------
    callable
        A statistic with the output "sd". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import estimators
    >>> estimators.sd()([1, 3, 5]).to_dict()
    {'sd': 2.0}
    """
    return _smooth(sd, StandardDeviation, (_optional(column),), variance)


def cor(x: Column, y: Column, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives Pearson's correlation.

    R name: ``cor``.

    Parameters
    ----------
    x, y : str or int
        The names of two columns or, in a 2-D array, their positions from 0.
    variance : bool
        Whether a second output gives its variance by the nonparametric delta method:
        the sum of the squared influence values, over ``n**2``.

    Returns
    -------
    callable
        A statistic with the output "cor". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import boot, datasets, estimators
    >>> boot(datasets.load("city"), estimators.cor("u", "x"), R=99).t0.round(4)
    array([0.9043])
    """
    return _smooth(cor, Correlation, (check_column("x", x), check_column("y", y)), variance)


def ratio(numerator: Column, denominator: Column, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the ratio of two means.

    R name: none; ``mean(x) / mean(u)``.

    Parameters
    ----------
    numerator, denominator : str or int
        The names of two columns or, in a 2-D array, their positions from 0.
    variance : bool
        Whether a second output gives its variance by the nonparametric delta method:
        ``sum((x - ratio * u)**2) / sum(u)**2``.

    Returns
    -------
    callable
        A statistic with the output "ratio". A resample that has a missing value gives NaN.

    Examples
    --------
    >>> from pyboot import boot, datasets, estimators
    >>> b = boot(datasets.load("city"), estimators.ratio("x", "u"), R=1999, seed=1)
    >>> b.std_error.round(7)
    array([0.2190581])
    """
    columns = check_column("numerator", numerator), check_column("denominator", denominator)
    return _smooth(ratio, Ratio, columns, variance)


def mean_difference(value: Column, group: Column, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the mean of the first of two groups less that of the second.

    Pass the group as ``strata=`` too, unless the sizes of the groups are themselves random.

    R name: none; the difference that ``t.test(value ~ group)`` estimates.

    Parameters
    ----------
    value : str or int
        The name of a column or, in a 2-D array, its position from 0.
    group : str or int
        A column with two different labels. They are taken in sorted order, or in the order of
        their categories.
    variance : bool
        Whether a second output gives its variance, ``var(a) / len(a) + var(b) / len(b)``.

    Returns
    -------
    callable
        A statistic with an output named like "mean(a) - mean(b)". A resample that has a missing
        value or label, or that lacks a group, gives NaN.

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import boot, estimators
    >>> d = pd.DataFrame({"y": [1, 2, 6, 4, 6], "arm": ["a", "a", "a", "b", "b"]})
    >>> b = boot(d, estimators.mean_difference("y", "arm"), R=99, strata=d.arm)
    >>> b.names, b.t0
    (('mean(a) - mean(b)',), array([-2.]))
    """
    value, group = check_column("value", value), check_column("group", group)

    def read(data: Any, strata: Strata) -> Prepared:
        x, labels = numeric_column(data, value), as_factor(find_column(data, group))
        if len(labels.levels) != 2:
            raise BootError(
                f"grouping factor must have exactly 2 levels; column {group!r} has "
                f"{shown(list(labels.levels))}. Keep the cases of the two groups to compare."
            )
        names = output_names(["mean({}) - mean({})".format(*labels.levels)], variance)
        return MeanDifference(names, (x, np.where(labels.codes < 0, np.nan, labels.codes)), strata)

    return Estimator(mean_difference, (value, group), read, variance)


def _optional(column: Any) -> Column | None:
    return None if column is None else check_column("column", column)


def _smooth(
    constructor: Callable[..., Estimator],
    kind: type[Smooth],
    columns: tuple[Column | None, ...],
    variance: bool,
) -> Estimator:
    def read(data: Any, strata: Strata) -> Prepared:
        values = tuple(numeric_column(data, column) for column in columns)
        statistic = kind((constructor.__name__,), values, strata)
        return WithDeltaVariance(statistic) if variance else statistic

    return Estimator(constructor, columns, read, variance)
