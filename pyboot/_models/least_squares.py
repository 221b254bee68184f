"""Weighted least squares for one fit, by Householder's QR decomposition."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.optional import compiled_part
from .rank import is_redundant


@functools.cache
def _lapack() -> Any:
    """NumPy's and SciPy's own wrappers would cost several times what a small fit does."""
    return compiled_part("scipy.linalg._flapack", or_else="scipy.linalg.lapack")


@dataclass(eq=False)
class Solution:
    """A fit, from the decomposition of the weighted columns with the target as a last one."""

    design: Floats
    kept: Ints  # the columns that are not redundant
    coefficients: Floats  # 0 for the others
    packed: Floats  # R above the diagonal, and the reflections below it
    factors: Floats

    @property
    def rank(self) -> int:
        """The number of coefficients that could be estimated."""
        return len(self.kept)

    @property
    def fitted(self) -> Floats:
        """The fitted values, unweighted."""
        return self.design @ self.coefficients

    @property
    def effects(self) -> Floats:
        """The target's part along what is new in each kept column."""
        return self.packed[: self.rank, self.rank]

    @property
    def weighted_residuals(self) -> Floats:
        """These come from the reflections, so large coefficients cannot cancel in them."""
        rotated = np.zeros((len(self.packed), 1))
        if len(rotated) > self.rank:
            rotated[self.rank] = self.packed[self.rank, self.rank]
        return self._rotate_back(rotated)[:, 0]

    @functools.cached_property
    def inverse_triangle(self) -> Floats:
        """R's inverse, which takes the kept columns to an orthonormal basis."""
        triangle = np.triu(self.packed[: self.rank, : self.rank])
        return _lapack().dtrtri(triangle)[0] if self.rank else triangle

    @property
    def unscaled_covariance(self) -> Floats:
        """The inverse of X'WX, for the kept columns."""
        return self.inverse_triangle @ self.inverse_triangle.T

    @property
    def basis(self) -> Floats:
        """Orthonormal columns that span the weighted design."""
        return self._rotate_back(np.eye(len(self.packed), self.rank))

    @property
    def leverages(self) -> Floats:
        """The diagonal of the hat matrix. What is 1 but for rounding is 1."""
        leverages = (self.basis**2).sum(axis=1)
        return np.where(leverages > 1 - 10 * np.finfo(float).eps, 1.0, leverages)

    def with_nan(self, values: Floats) -> Floats:
        """Spread a vector or a square matrix over all columns, with NaN for the redundant."""
        whole = np.full((len(self.coefficients),) * values.ndim, np.nan)
        whole[np.ix_(*[self.kept] * values.ndim)] = values
        return whole

    def rotated(self, columns: Floats) -> Floats:
        """Return coordinates along `basis`, and then along the rest of the space."""
        return self._reflect(columns, "T")

    def _rotate_back(self, columns: Floats) -> Floats:
        return self._reflect(columns, "N")

    def _reflect(self, columns: Floats, way: str) -> Floats:
        if not columns.size:
            return columns
        reflections = self.packed[:, : len(self.factors)]
        work = 32 * columns.shape[1]
        result: Floats = _lapack().dormqr("L", way, reflections, self.factors, columns, work)[0]
        return result


def solve(design: Floats, target: Floats, weights: Floats | None, tolerance: float) -> Solution:
    """Fit the columns of a design, passing over those that are redundant."""
    n, p = design.shape
    kept, work, columns = np.arange(p), 32 * (p + 1), design
    while True:
        packed, factors = _lapack().dgeqrf(_weighted(columns, target, weights), work, True)[:2]
        first = _first_redundant(packed, tolerance)
        if first is None:
            break
        kept = np.delete(kept, slice(first, None if first == n else first + 1))
        columns = design[:, kept]
    rank = len(kept)
    coefficients = estimates = (
        _lapack().dtrtrs(packed[:rank, :rank], packed[:rank, rank])[0] if rank else np.zeros(0)
    )
    if rank < p:
        coefficients = np.zeros(p)
        coefficients[kept] = estimates
    return Solution(design, kept, coefficients, packed, factors)


def _weighted(columns: Floats, target: Floats, weights: Floats | None) -> Floats:
    """Return the columns and the target in a new matrix, which LAPACK may overwrite."""
    rows = np.empty((columns.shape[1] + 1, len(target)))  # NumPy broadcasts faster along rows
    if weights is None:
        rows[:-1], rows[-1] = columns.T, target
    else:
        roots = np.sqrt(weights)
        np.multiply(columns.T, roots, out=rows[:-1])
        np.multiply(target, roots, out=rows[-1])
    return rows.T


def solver(design: Floats, tolerance: float) -> Callable[[Floats, Floats], Solution]:
    """Return a function of the weights and the target."""
    return lambda weights, target: solve(design, target, weights, tolerance)


def _first_redundant(packed: Floats, tolerance: float) -> int | None:
    """The columns of R are as long as those of the design."""
    n, p = packed.shape[0], packed.shape[1] - 1
    for k, column in enumerate(packed[:p, :p].T.tolist()):
        # Unlike a sum of squares, hypot neither overflows nor underflows.
        if k == n or is_redundant(abs(column[k]), math.hypot(*column[: k + 1]), tolerance):
            return k
    return None
