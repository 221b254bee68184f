"""Weighted least squares on one design matrix, for many rows of weights at once.

In a basis that is orthonormal on the whole sample, the normal equations of most resamples are well
conditioned, and they are solved directly. The others are solved by orthogonalization, which also
finds the columns that R would drop. No step mixes rows, so results do not depend on the batches.

References
----------
Goodnight (1979), The American Statistician 33, 149-158 (the sweep operator).
"""

from dataclasses import dataclass

import numpy as np

from .._base.arrays import Bools, Floats
from .._summaries.quantiles import middle_value
from .rank import is_redundant

# The normal equations are trusted up to about this condition number.
_WORST_CONDITION = 1e3
# A column is redundant if what is new in it could be the rounding error of its offset.
_ROUNDING = 16 * float(np.finfo(float).eps)
# A smaller share of a dependency among columns is rounding error.
_NEGLIGIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Solution:
    """One row per resample. An aliased coefficient is 0 here."""

    coefficients: Floats
    aliased: Bools
    # Those that the whole sample can estimate, but that here stand in for an aliased one.
    redefined: Bools
    # The diagonal of the inverse of X'WX.
    unscaled_variances: Floats
    # The fitted values, less the shift that was taken off the target.
    fitted: Floats


class LeastSquares:
    """Solves for a design, whose first ``constant_columns`` add up to a column of ones.

    A column is aliased if less than ``tolerance`` of its length is new, as in R, except that the
    length leaves out a large common offset.
    """

    def __init__(self, design: Floats, constant_columns: int, tolerance: float) -> None:
        self._constant, self._tolerance = constant_columns, tolerance
        shifts = np.array([self.shift_of(column) for column in design.T])
        shifts[:constant_columns] = 0
        shifted = design - shifts
        scales = np.ldexp(1.0, -np.frexp(np.abs(shifted).max(axis=0))[1])
        self._columns, self._noise = (shifted * scales).T.copy(), _ROUNDING * abs(shifts) * scales
        # Turns the coefficients of the shifted and scaled columns into those of the design.
        self._to_design = np.diag(scales)
        self._to_design[:constant_columns] -= shifts * scales

        triangles, aliased, _ = self._orthogonalize(np.ones((1, len(design))), design[:, 0])
        self._estimable = kept = ~aliased[0]
        triangle = triangles[0][np.ix_(kept, kept)]
        lengths = np.linalg.norm(self._columns[kept], axis=1)
        noise = self._noise[kept] * np.sqrt(len(design))
        new = triangle.diagonal()
        # R tests the columns with their offsets.
        self.dropped_by_r = np.flatnonzero(kept)[
            is_redundant(new, np.linalg.norm(design[:, kept] * scales[kept], axis=0), tolerance)
        ]
        # A column that is nearly aliased could be aliased in a resample that looks harmless.
        self._is_clear = kept.any() and not is_redundant(new / 100, lengths, tolerance, noise).any()
        inverse = np.linalg.inv(triangle)
        self._basis = inverse.T @ self._columns[kept]
        self._basis_to_design = self._to_design[:, kept] @ inverse

    @property
    def basis(self) -> Floats:
        """Orthonormal columns that span the model that is fitted to the whole sample."""
        return np.linalg.qr(self._columns[self._estimable].T).Q

    def shift_of(self, values: Floats) -> float:
        """Return an offset that can be taken off some values exactly, and without harm; or 0."""
        middle = middle_value(values) if self._constant else 0.0
        return middle if (np.abs(values - middle) <= abs(middle) / 2).all() else 0.0

    def solve(self, weights: Floats, target: Floats, shift: float = 0) -> Solution:
        """Fit ``target + shift``, where the target has one row in all or one per row of weights."""
        target = np.broadcast_to(target, weights.shape)
        if self._is_clear:
            solution, doubtful = self._by_normal_equations(weights, target)
            if doubtful.any():
                careful = self._by_orthogonalization(weights[doubtful], target[doubtful])
                for name, values in vars(careful).items():
                    getattr(solution, name)[doubtful] = values
        else:
            solution = self._by_orthogonalization(weights, target)
        solution.coefficients[:, : self._constant] += shift
        return solution

    def _by_normal_equations(self, weights: Floats, target: Floats) -> tuple[Solution, Bools]:
        basis, rank = self._basis, len(self._basis)
        weighted = weights[:, np.newaxis] * basis
        gram = weighted @ basis.T
        inverse, pivots = _invert(gram)
        coordinates = inverse @ (weighted @ target[..., np.newaxis])
        condition = np.einsum("rii->r", gram) * np.einsum("rii->r", inverse)
        trusted = (pivots > 0).all(axis=0) & (condition < _WORST_CONDITION * rank**2)
        to_design = self._basis_to_design
        solution = Solution(
            (to_design @ coordinates)[..., 0],
            np.tile(~self._estimable, (len(weights), 1)),
            np.zeros((len(weights), len(self._columns)), dtype=bool),
            np.einsum("rij,ij->ri", to_design @ inverse, to_design),
            (coordinates.mT @ basis)[:, 0],
        )
        return solution, ~trusted

    def _by_orthogonalization(self, weights: Floats, target: Floats) -> Solution:
        triangles, aliased, projections = self._orthogonalize(weights, target)
        inverse = np.linalg.inv(triangles)
        redefined = self._redefined(inverse * (aliased & self._estimable)[:, np.newaxis]) & ~aliased
        inverse *= ~aliased[:, np.newaxis]
        coordinates = inverse @ projections[..., np.newaxis]
        return Solution(
            (self._to_design @ coordinates)[..., 0],
            aliased,
            redefined,
            ((self._to_design @ inverse) ** 2).sum(axis=-1),
            (coordinates.mT @ self._columns)[:, 0],
        )

    def _redefined(self, dependencies: Floats) -> Bools:
        """Find the coefficients that enter any combination of columns that is 0 in a resample."""
        sizes = np.abs(dependencies)
        clear = np.where(sizes > _NEGLIGIBLE * sizes.max(axis=1, keepdims=True), dependencies, 0)
        bounds = np.abs(self._to_design) @ np.abs(clear)
        result: Bools = (np.abs(self._to_design @ clear) > _NEGLIGIBLE * bounds).any(axis=-1)
        return result

    def _orthogonalize(self, weights: Floats, target: Floats) -> tuple[Floats, Bools, Floats]:
        """Run modified Gram-Schmidt, with the target as a last column. Return R, aliases, Q'y.

        An aliased column gets the row of an identity matrix.
        """
        count, p = len(weights), len(self._columns)
        work = np.empty((count, p + 1, weights.shape[1]))
        work[:, :p], work[:, p] = self._columns, target
        work *= np.sqrt(weights)[:, np.newaxis]
        lengths = np.linalg.norm(work[:, :p], axis=-1)
        noise = self._noise * np.sqrt(weights.sum(axis=1, keepdims=True))
        triangles, aliased = np.zeros((count, p, p + 1)), np.zeros((count, p), bool)
        for k in range(p):
            length = np.linalg.norm(work[:, k], axis=-1)
            aliased[:, k] = is_redundant(length, lengths[:, k], self._tolerance, noise[:, k])
            unit = work[:, k] / np.where(aliased[:, k], np.inf, length)[:, np.newaxis]
            along = work[:, k + 1 :] @ unit[..., np.newaxis]
            work[:, k + 1 :] -= along * unit[:, np.newaxis]
            triangles[:, k, k] = np.where(aliased[:, k], 1, length)
            triangles[:, k, k + 1 :] = along[..., 0]
        return triangles[..., :p], aliased, triangles[..., p]


def _invert(gram: Floats) -> tuple[Floats, Floats]:
    """Invert symmetric matrices by sweeping. Unlike LAPACK, this carries on past a singular one."""
    work = np.moveaxis(gram, 0, -1).copy()
    pivots = np.empty(work.shape[1:])
    for k in range(len(work)):
        pivots[k] = work[k, k]
        row = work[k] / pivots[k]
        work -= work[:, k, np.newaxis] * row
        work[k] = work[:, k] = row
        work[k, k] = -1 / pivots[k]
    return np.negative(np.moveaxis(work, -1, 0), order="C"), pivots
