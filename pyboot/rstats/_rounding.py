"""R's ``round``."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._base.checks import as_floats, shown
from .._base.errors import BootError
from .._base.rounding import r_round, r_round_all
from .._base.types import Numbers


def round(x: Numbers, digits: Numbers = 0) -> Any:
    """Round to a number of decimals, with R's choice where the next digit is a 5.

    R name: ``round``.

    Parameters
    ----------
    x : array_like
        Numbers. A Series or a data frame keeps its labels.
    digits : int or array_like
        How many decimals; negative for tens, hundreds and so on.

    Returns
    -------
    float, int, ndarray, Series or DataFrame
        Integers stay integers, and floats stay floats.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.round([0.15, 0.25, 0.35, 0.45, 0.65], 1)
    array([0.1, 0.2, 0.3, 0.4, 0.7])
    """
    if isinstance(x, float) and type(digits) is int:
        return r_round(x, digits)
    if isinstance(x, pd.DataFrame):
        return x.apply(round, digits=digits)
    if getattr(getattr(x, "dtype", None), "kind", "") == "c":
        return round(np.asarray(x).real, digits) + 1j * round(np.asarray(x).imag, digits)
    values, decimals = as_floats("x", x), np.floor(as_floats("digits", digits) + 0.5)
    try:
        rounded = r_round_all(values, decimals)
    except ValueError:
        raise BootError(
            f"digits must be one number, or one for each value of x; got {shown(digits)}."
        ) from None
    if np.asarray(x).dtype.kind in "biu" and np.isfinite(rounded).all():
        rounded = np.where(decimals < 0, rounded.astype(np.int64), np.asarray(x, np.int64))
    return pd.Series(rounded, x.index, name=x.name) if isinstance(x, pd.Series) else rounded[()]
