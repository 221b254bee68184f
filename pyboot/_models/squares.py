"""Sums of squares with R's rounding errors.

A designed experiment has sums such as 205.35, whose last printed digit those errors decide. LAPACK
scales its reflections otherwise than LINPACK, which R uses, so here they are made in LINPACK's way.

References
----------
Dongarra, Bunch, Moler and Stewart (1979), LINPACK Users' Guide, chapter 9.
"""

import math

import numpy as np

from .._base.arrays import Floats
from .._base.extended import extended_sum
from .least_squares import Solution

# Without blocks this is slow for large designs, whose sums are seldom round numbers.
_MOST_COLUMNS, _MOST_CASES = 64, 2000


def effects_and_deviance(
    solution: Solution, target: Floats, weights: Floats | None
) -> tuple[Floats, float]:
    """Return the target's part along what is new in each kept column, and the squares left."""
    from scipy.linalg.blas import daxpy, ddot, dnrm2

    rank, n = solution.rank, len(target)
    if weights is not None or rank > _MOST_COLUMNS or not rank < n <= _MOST_CASES:
        return solution.effects, float(np.sum(solution.weighted_residuals**2))
    rows = np.array([*solution.design.T[solution.kept], target], dtype=float)
    mirrors = [row[k:] for k, row in enumerate(rows[:-1])]

    def reflect(mirror: Floats, vector: Floats) -> None:
        tail = vector[n - len(mirror) :]
        tail[:] = daxpy(mirror, tail, a=-ddot(mirror, tail) / mirror[0])

    for k, mirror in enumerate(mirrors):
        mirror *= 1 / math.copysign(dnrm2(mirror), mirror[0] or 1)
        mirror[0] += 1
        for later in rows[k + 1 :]:
            reflect(mirror, later)
    effects, residuals = rows[-1, :rank], np.append(np.zeros(rank), rows[-1, rank:])
    for mirror in reversed(mirrors):
        reflect(mirror, residuals)
    return effects, float(extended_sum(residuals**2))
