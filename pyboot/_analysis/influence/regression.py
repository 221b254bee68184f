"""Influence values found by regressing the replicates on the frequencies of the cases.

The frequencies of a stratum add up to its size, so the slopes are fixed only up to a constant per
stratum. The solution wanted is the one that sums to zero in each, which is also the shortest.
"""

import functools
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from ..._base.arrays import Bools, Floats
from ..._base.memory import blocks, rows_per_block
from ..._base.settings import memory_share, settings
from ..._resampling.frequencies import count_frequencies
from ..._resampling.plans import Plan
from ..._resampling.storage import Resamples
from ..._tables.strata import Strata

# Normal equations lose digits in proportion to their condition number; refinement restores them.
_REFINE_ABOVE = 1e4
_SINGULAR_ABOVE = 1e12
# A single probe can miss the weakest direction.
_PROBES = 4
# Products of frequencies are exact in single precision while their sums stay below this.
_EXACT_IN_SINGLE = 2**24

_Solver: TypeAlias = Callable[[Floats], Any]


def regression_influence(plan: Plan, t: Floats) -> Floats | None:
    """Return one column of influence values per column of ``t``; None if they are not determined.

    Replicates that are not finite are left out. Columns that lack the same ones share one solve.
    """
    with memory_share(1 / 2):  # the rest is for the normal equations
        resamples = Resamples(plan)
    finite = np.isfinite(t)
    sharing: dict[bytes, list[int]] = {}
    for column in range(t.shape[1]):
        sharing.setdefault(finite[:, column].tobytes(), []).append(column)
    influence = np.empty((plan.strata.n, t.shape[1]))
    for columns in sharing.values():
        slopes = _slopes(_Design(resamples, finite[:, columns[0]]), t[:, columns])
        if slopes is None:
            return None
        influence[:, columns] = slopes * plan.strata.case_sizes[:, np.newaxis]
    return influence


class _Design:
    """The frequencies of the used resamples, less 1, visited in batches and never held whole."""

    def __init__(self, resamples: Resamples, used: Bools) -> None:
        self.strata: Strata = resamples.plan.strata
        self.used, self.count = used, int(np.count_nonzero(used))
        self._resamples = resamples

    def batches(self) -> Iterator[tuple[slice, Floats]]:
        # Large matrices need tall batches for the matrix product to be efficient.
        for rows, indices in self._resamples.batches(2**23 if self.strata.n > 64 else 2**20):
            excess = count_frequencies(indices, self.strata.n, float, "K")
            excess -= 1
            if self.count < len(self.used):
                excess[~self.used[rows]] = 0
            yield rows, excess

    def centre(self, values: Floats) -> Floats:
        """Take out the intercept, and zero the rows that are not used."""
        if self.count == len(self.used):
            return np.asarray(values - values.sum(axis=0) / self.count)
        centred = np.zeros_like(values)
        centred[self.used] = values[self.used] - values[self.used].mean(axis=0)
        return centred

    def times(self, slopes: Floats) -> Floats:
        return self.centre(np.concatenate([excess @ slopes for _, excess in self.batches()]))

    def transpose_times(self, values: Floats) -> Any:
        centred = self.centre(values)
        return sum(excess.T @ centred[rows] for rows, excess in self.batches())


def _slopes(design: _Design, t: Floats) -> Floats | None:
    n = design.strata.n
    if design.count <= n - len(design.strata.sizes):
        return None
    response = design.centre(t)
    # NumPy's solver needs three n x n matrices, but spares the import of SciPy's.
    if 24 * n * n <= max(settings().memory // 4, 2**19):
        return _direct_slopes(design, response, *_normal_equations(design, response))
    if 4 * n * n <= settings().memory // 2:
        return _direct_slopes(design, response, *_packed_normal_equations(design, response))
    return _iterative_slopes(design, response)


def _direct_slopes(
    design: _Design, response: Floats, solve: _Solver, moments: Floats, largest: float
) -> Floats | None:
    """Solve the normal equations, whose matrix has no entry above ``largest``."""
    # More right-hand sides, unrelated to the data, show how ill-conditioned the system is.
    probes = np.sin(np.outer(np.arange(1.0, design.strata.n + 1) ** 2, np.arange(1, _PROBES + 1)))
    try:
        solved = solve(np.column_stack([moments, probes]))
    except np.linalg.LinAlgError:
        return None
    condition = np.abs(solved[:, -_PROBES:]).max() * largest
    if not condition < _SINGULAR_ABOVE:
        return None
    slopes: Floats = solved[:, :-_PROBES]
    for _ in range(2 if condition > _REFINE_ABOVE else 0):
        slopes += solve(design.transpose_times(response - design.times(slopes)))
    return slopes


def _normal_equations(design: _Design, response: Floats) -> tuple[_Solver, Floats, float]:
    n = design.strata.n
    gram, moments, sums = np.zeros((n, n)), np.zeros((n, response.shape[1])), np.zeros(n)
    for rows, excess in design.batches():
        gram += _cross_products(excess)
        moments += excess.T @ response[rows]
        sums += np.ones(len(excess)) @ excess
    gram -= np.outer(sums, sums / design.count)
    # Penalising each stratum's sum of slopes picks the solution in which that sum is zero.
    codes = design.strata.codes
    gram += (codes == codes[:, np.newaxis]) * (design.count / design.strata.case_sizes)
    return functools.partial(np.linalg.solve, gram), moments, gram.diagonal().max()


def _packed_normal_equations(design: _Design, response: Floats) -> tuple[_Solver, Floats, float]:
    """Form and factor the same equations within one triangle, in LAPACK's packed format."""
    from scipy.linalg import lapack

    n, strata = design.strata.n, design.strata
    triangle, moments = np.zeros(n * (n + 1) // 2), np.zeros((n, response.shape[1]))
    sums, squares = np.zeros(n), np.zeros(n)

    def add_cross_products(rows: Floats, weight: float) -> None:
        lapack.dsfrk(n, len(rows), weight, rows.T, 1.0, triangle, overwrite_c=True)

    for rows, excess in design.batches():
        add_cross_products(excess, 1)
        moments += excess.T @ response[rows]
        sums += excess.sum(axis=0)
        squares += np.einsum("ij,ij->j", excess, excess)
    add_cross_products(sums[np.newaxis], -1 / design.count)
    for part in blocks(len(strata.sizes), rows_per_block(8 * n)):
        members = strata.codes == np.arange(part.start, part.stop)[:, np.newaxis]
        add_cross_products(members / np.sqrt(strata.case_sizes), design.count)
    factor, failed = lapack.dpftrf(n, triangle, overwrite_a=True)

    def solve(sides: Floats) -> Any:
        if failed:
            raise np.linalg.LinAlgError("the matrix is singular")
        return lapack.dpftrs(n, factor, sides)[0]

    return solve, moments, (squares + design.count / strata.case_sizes).max()


def _cross_products(excess: Floats) -> Any:
    if excess.shape[1] > 64:
        single = excess.astype(np.float32)
        products = single.T @ single
        if products.diagonal().max() < _EXACT_IN_SINGLE:
            return products
    return excess.T @ excess


def _iterative_slopes(design: _Design, response: Floats) -> Floats | None:
    """Solve by LSQR, which needs no n x n matrix."""
    from scipy.sparse.linalg import LinearOperator, lsqr

    n = design.strata.n
    operator = LinearOperator(
        (len(response), n), matvec=design.times, rmatvec=design.transpose_times, dtype=float
    )

    def solve(values: Floats) -> Floats:
        scale = np.abs(values).max() or 1.0
        solution, *_ = lsqr(operator, values / scale, atol=1e-15, btol=1e-15, iter_lim=50 * n)
        return np.asarray(solution * scale)

    # LSQR would return some solution of a singular system, so first try it on a known answer.
    probe = design.strata.centre(np.sin(np.arange(1.0, n + 1) ** 2))
    if not np.allclose(solve(design.times(probe)), probe, atol=1e-6):
        return None
    return np.column_stack([solve(column) for column in response.T])
