"""Summaries made from order statistics."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import as_floats, check_count, check_flag, check_number
from .._base.errors import BootError, DiffersFromR, warn
from .._base.types import Number, Numbers
from .._summaries.quantiles import EPSILON, middle, quantiles
from ._reduction import reduce


@overload
def median(x: Numbers, na_rm: bool = False, *, axis: None = None) -> np.float64: ...
@overload
def median(x: Numbers, na_rm: bool = False, *, axis: int | None) -> Floats | Any: ...
def median(x: Numbers, na_rm: bool = False, *, axis: int | None = None) -> Any:
    """Return the median.

    R name: ``median``.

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
        The middle value, or the mean of the middle two.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.median([3, 1, 4, 1]))
    2.0
    """
    return reduce(middle, x, na_rm, axis)


@overload
def mad(
    x: Numbers,
    center: Number | None = None,
    constant: float = 1.4826,
    na_rm: bool = False,
    low: bool = False,
    high: bool = False,
    *,
    axis: None = None,
) -> np.float64: ...
@overload
def mad(
    x: Numbers,
    center: Number | None = None,
    constant: float = 1.4826,
    na_rm: bool = False,
    low: bool = False,
    high: bool = False,
    *,
    axis: int | None,
) -> Floats | Any: ...
def mad(
    x: Numbers,
    center: Number | None = None,
    constant: float = 1.4826,
    na_rm: bool = False,
    low: bool = False,
    high: bool = False,
    *,
    axis: int | None = None,
) -> Any:
    """Return the median absolute deviation, scaled to estimate a normal standard deviation.

    R name: ``mad``.

    Parameters
    ----------
    x : array_like
        The data.
    center : float, optional
        What to measure the deviations from; by default the median.
    constant : float
        The scale factor.
    na_rm : bool
        Whether to leave out missing values. Otherwise any NaN gives NaN.
    low, high : bool
        With an even number of values, take the smaller or the larger of the middle two
        deviations rather than their mean.
    axis : int, optional
        The axis to summarise. By default, all the values.

    Returns
    -------
    float or ndarray
        The scaled deviation.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.mad([1, 2, 4, 8, 100], constant=1))
    3.0
    """
    center = None if center is None else check_number("center", center, finite=False)
    constant = check_number("constant", constant)
    low, high = check_flag("low", low), check_flag("high", high)
    if low and high:
        raise BootError("low and high cannot both be True. Choose one.")

    def summary(values: Any) -> Any:
        is_ranked = (low or high) and values.shape[-1] % 2 == 0
        if is_ranked and center is not None and np.isnan(values).any():
            warn(
                "x has missing values, so mad is NaN; R drops them but still counts them in the "
                "rank. Pass na_rm=True to leave them out.",
                DiffersFromR,
            )
        origin = middle(values)[..., np.newaxis] if center is None else center
        return constant * middle(abs(values - origin), "low" if low else "high" if high else "both")

    return reduce(summary, x, na_rm, axis)


def quantile(
    x: Numbers,
    probs: Numbers = (0, 0.25, 0.5, 0.75, 1),
    na_rm: bool = False,
    names: bool = True,
    type: int = 7,
    *,
    axis: int | None = None,
    labelled: bool = False,
) -> Any:
    """Return sample quantiles, by any of Hyndman and Fan's nine rules.

    R name: ``quantile``.

    Parameters
    ----------
    x : array_like
        The data.
    probs : float or array_like
        Probabilities from 0 to 1.
    na_rm : bool
        Whether to leave out missing values. Otherwise a NaN is an error, as in R.
    names : bool
        Holds R's place in the order of arguments. It has no effect: see ``labelled``.
    type : int
        The rule, from 1 to 9. Types 1 to 3 are step functions and the rest interpolate.
    axis : int, optional
        The axis to summarise. By default, all the values.
    labelled : bool
        Whether to return a Series with R's labels, such as "2.5%". Not with ``axis``.

    Returns
    -------
    float, ndarray or Series
        One quantile per probability. With ``axis``, they run along the last axis, so that a
        batch of resamples gives one row each.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.quantile([1, 2, 4, 8], [0.25, 0.5])
    array([1.75, 3.  ])
    >>> rstats.quantile([1, 2, 4, 8], [0.25, 0.5], type=6)
    array([1.25, 3.  ])
    """
    levels = as_floats("probs", probs)
    outside = (levels < -100 * EPSILON) | (levels > 1 + 100 * EPSILON)
    if outside.any():
        raise BootError(
            f"probs must lie from 0 to 1; got {levels[outside][0]:g}. Divide percentages by 100."
        )
    check_flag("names", names)
    rule = check_count("type", type, minimum=1)
    if rule > 9:
        raise BootError(f"type must be from 1 to 9; got {rule}. R's default is 7.")
    found = reduce(lambda values: quantiles(values, levels.clip(0, 1), rule), x, na_rm, axis)
    if not check_flag("labelled", labelled):
        return found
    if axis is not None:
        raise BootError(f"labelled=True is for one sample; got axis={axis}. Leave one of them out.")
    return pd.Series(np.ravel(found), [f"{100 * level:.7g}%" for level in levels.flat])
