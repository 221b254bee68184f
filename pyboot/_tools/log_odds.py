"""The logit and its inverse."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._base.arrays import Floats
from .._base.checks import as_floats
from .._base.errors import warn
from .._base.types import Numbers
from .._tables.cases import is_pandas


def logit(p: Numbers) -> Any:
    """Return the log odds, ``log(p / (1 - p))``.

    R name: ``logit``.

    Parameters
    ----------
    p : float or array_like
        Probabilities. 0 and 1 give infinities; values beyond them give NaN, with a warning.

    Returns
    -------
    float or array
        Shaped like ``p``, with its labels if it has any.

    Examples
    --------
    >>> from pyboot import logit
    >>> logit([0, 0.5, 0.75]).round(4).tolist()
    [-inf, 0.0, 1.0986]
    """
    from scipy import special

    values = as_floats("p", p)
    if ((values < 0) | (values > 1)).any():
        warn("NaNs produced: the logit needs p from 0 to 1. Divide percentages by 100.")
    return _labelled_like(p, special.logit(values))


def inv_logit(x: Numbers) -> Any:
    """Return the probability that has given log odds, ``1 / (1 + exp(-x))``.

    R name: ``inv.logit``.

    Parameters
    ----------
    x : float or array_like
        Log odds.

    Returns
    -------
    float or array
        Shaped like ``x``, with its labels if it has any.

    Examples
    --------
    >>> from pyboot import inv_logit
    >>> inv_logit(0)
    0.5
    """
    from scipy import special

    return _labelled_like(x, special.expit(as_floats("x", x)))


def _labelled_like(original: Any, values: Floats) -> Any:
    if not is_pandas(original):
        return values if values.ndim else float(values)
    if values.ndim == 1:
        return pd.Series(values, original.index, name=original.name)
    return pd.DataFrame(values, original.index, original.columns)
