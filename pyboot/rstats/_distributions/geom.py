"""The geometric distribution."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.types import Counts, FloatOrArray, Numbers, Seed
from ..._random.counts import geometrics
from ..._random.stream import seeded_by
from .common.counts import as_counts
from .common.docstrings import documented
from .common.law import density, probability, quantile
from .common.special import Values
from .common.variates import check_n, check_parameter, warn_of_nans
from .nbinom import NegativeBinomial


class Geometric(NegativeBinomial):
    rule = "prob must be above 0 and at most 1"

    def __init__(self, prob: Values) -> None:
        super().__init__(np.float64(1), prob)


_geom = documented(
    prob="The chance of success. The variable counts the failures before the first, from 0."
)


@_geom
def dgeom(x: Numbers, prob: Numbers, log: bool = False) -> FloatOrArray:
    """Return the probabilities of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.dgeom(3, 0.2).round(4))
    0.1024
    """
    return density(Geometric, x, log, prob=prob)


@_geom
def pgeom(q: Numbers, prob: Numbers, lower_tail: bool = True, log_p: bool = False) -> FloatOrArray:
    """Return the cumulative probabilities of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pgeom(3, 0.2).round(4))
    0.5904
    """
    return probability(Geometric, q, lower_tail, log_p, prob=prob)


@_geom
def qgeom(p: Numbers, prob: Numbers, lower_tail: bool = True, log_p: bool = False) -> FloatOrArray:
    """Return the quantiles of the geometric distribution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.qgeom(0.975, 0.2).round(4))
    16.0
    """
    return quantile(Geometric, p, lower_tail, log_p, prob=prob)


def rgeom(n: Counts, prob: Numbers, *, seed: Seed | None = None) -> NDArray[Any]:
    """Draw the number of failures before the first success.

    R name: ``rgeom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    prob : float or array_like
        The chance of success, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rgeom(5, 0.3, seed=1)
    array([1, 1, 7, 0, 3])
    """
    count, probs = check_n(n), check_parameter("prob", prob)
    with seeded_by(seed) as stream:
        values = geometrics(stream, count, probs)
    return as_counts(warn_of_nans(values, "prob must be above 0 and at most 1"))
