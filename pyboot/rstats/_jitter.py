"""Adding a little noise to numbers."""

from __future__ import annotations

import math

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_number, check_vector
from .._base.types import Numbers, Seed
from ._distributions.unif import runif
from ._rounding import round as r_round


def jitter(
    x: Numbers, factor: float = 1, amount: float | None = None, *, seed: Seed | None = None
) -> Floats:
    """Add uniform noise to numbers, so that ties come apart.

    R name: ``jitter``.

    Parameters
    ----------
    x : array_like
        The numbers.
    factor : float
        It multiplies either default of ``amount``.
    amount : float, optional
        The most that a number moves. By default that is a fifth of the least gap between values
        that visibly differ; 0 stands for a fiftieth of their range.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.jitter([1, 1, 2], seed=1).round(3)
    array([0.906, 0.949, 2.029])
    """
    values, factor = check_vector("x", x, finite=False), check_number("factor", factor)
    finite = values[np.isfinite(values)]
    if not len(finite):
        return values + runif(len(values), seed=seed)
    extent = float(np.ptp(finite) or abs(finite[0]) or 1)
    if amount is None:
        distinct = np.unique(r_round(finite, 3 - math.floor(math.log10(extent))))
        gap = np.diff(distinct).min() if len(distinct) > 1 else (distinct[0] or extent) / 10
        reach = factor / 5 * abs(gap)
    else:
        reach = check_number("amount", amount) or factor * (extent / 50)
    return values + runif(len(values), -reach, reach, seed=seed)
