"""The variance and the third cumulant of a linear approximation, from its influence values."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_vector
from ..._base.errors import BootError
from ..._base.types import Labels, Numbers
from ..._tables.strata import Strata, check_strata


def var_linear(L: Numbers, strata: Labels | None = None) -> float:
    """Return the variance of a statistic's linear approximation: the delta method.

    R name: ``var.linear``.

    Parameters
    ----------
    L : array_like
        Influence values, as from `empinf`.
    strata : array_like, optional
        A label for each case.

    Returns
    -------
    float

    Examples
    --------
    >>> from pyboot import var_linear
    >>> var_linear([-5, -3, -1, 9])
    7.25
    """
    influence = check_influence(L, finite=False)
    return linear_cumulant(influence, check_strata(strata, len(influence)), 2)


def k3_linear(L: Numbers, strata: Labels | None = None) -> float:
    """Return the third cumulant of a statistic's linear approximation.

    R name: ``k3.linear``.

    Parameters
    ----------
    L : array_like
        Influence values, as from `empinf`.
    strata : array_like, optional
        A label for each case.

    Returns
    -------
    float

    Examples
    --------
    >>> from pyboot import k3_linear
    >>> k3_linear([-5, -3, -1, 9])
    9.0
    """
    influence = check_influence(L, finite=False)
    return linear_cumulant(influence, check_strata(strata, len(influence)), 3)


@np.errstate(all="ignore")
def linear_cumulant(influence: Floats, strata: Strata, order: int) -> float:
    """Return the second or third cumulant of the linear approximation."""
    return float(np.sum((influence / strata.case_sizes) ** order))


def check_influence(L: Any, n: int | None = None, *, finite: bool = True) -> Floats:
    """Require an influence value for each case."""
    influence = check_vector("L", L, length=n, finite=finite)
    if not influence.size:
        raise BootError("L must have one value per case; got none. Find them with empinf.")
    return influence
