"""Checks of the arguments that ``saddle`` and ``saddle_distn`` share."""

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats, check_count, check_vector, shown
from ..._base.errors import BootError, warn
from ..._tables.strata import check_strata
from .cumulants import check_counts_model
from .equation import LinearSums


def check_coefficients(A: Any) -> Floats:
    """Return ``A`` as a matrix with a row for each case."""
    matrix = as_floats("A", A)
    if matrix.ndim not in (1, 2) or not matrix.size:
        raise BootError(f"A must be a vector, or a matrix with a row per case; got {shown(A)}.")
    check_vector("A", matrix.ravel())
    return matrix.reshape(len(matrix), -1)


def check_sums(A: Any, wdist: str, type: str, d1: Any, mu: Any, strata: Any) -> LinearSums:
    """Check the description of a linear statistic."""
    matrix = check_coefficients(A)
    n, d = matrix.shape
    if wdist == "m":
        if type == "cond" and d > 1:
            raise BootError(
                'type="cond" needs wdist="p" or "b"; got wdist="m". Poisson counts given their '
                'total are multinomial: use wdist="p" and add a column of ones to A.'
            )
        return LinearSums(matrix, check_counts_model(wdist, mu, check_strata(strata, n)), d)
    if type != "cond":
        raise BootError(
            f"this type not implemented for {'Poisson' if wdist == 'p' else 'Binary'}: "
            f'wdist="{wdist}" needs type="cond"; got type="{type}".'
        )
    d1 = check_count("d1", d1, minimum=1)
    if d1 >= d:
        raise BootError(
            f"d1 must be less than the number of columns of A ({d}); got {d1}. Add a column to "
            "condition on, such as ones for the sample size."
        )
    groups = check_strata(strata, n)
    if len(groups.sizes) > 1:
        warn(
            f'strata has no effect with wdist="{wdist}", as in R. To fix the size of each '
            "stratum, condition on a column of A that indicates it."
        )
    return LinearSums(matrix, check_counts_model(wdist, mu, groups), d1)


def check_point(u: Any, d: int) -> Floats:
    """Require a value for each sum."""
    point = check_vector("u", u)
    if len(point) != d:
        raise BootError(
            f"number of columns of 'A' ({d}) not equal to length of 'u' ({len(point)}). "
            "Give A a row for each case, and u a value for each column."
        )
    return point


def check_init(init: Any, d: int) -> Floats:
    """Require a starting value for each dimension."""
    return np.full(d, 0.1) if init is None else check_vector("init", init, length=d, per="sum")
