"""Eigenvalues and principal components, in R's order and with R's signs.

The signs are arbitrary. The same LAPACK routines are given the same numbers as in R, so they agree
unless the two builds round differently, as they can on a processor with AVX-512.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._base.arrays import Floats
from .._base.checks import as_floats, check_count, check_flag, check_number, check_vector, shown
from .._base.errors import BootError
from .._base.extended import extend, extended_sum, narrow, total
from .._base.public import Public
from .._base.rounding import r_round
from .._base.types import Frame, Numbers
from .._rlang.layout import format_matrix
from .._rlang.numbers import format_numbers
from .._rlang.printing import print_matrix, print_vector
from .._tables.columns import column_labels, find_column, is_numeric

_EPSILON = float(np.finfo(float).eps)
_SYMMETRY_TOLERANCE = 100 * _EPSILON


@dataclass(frozen=True, eq=False, repr=False)
class Eigen(metaclass=Public):
    """The result of `eigen`.

    R name: an object of class ``eigen``.

    Attributes
    ----------
    values : ndarray
        From the largest to the smallest; by modulus, unless the matrix is symmetric.
    vectors : ndarray or None
        A column of length 1 for each value.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.eigen([[2, 1], [1, 2]])
    eigen() decomposition
    $values
    [1] 3 1
    <BLANKLINE>
    $vectors
              [,1]       [,2]
    [1,] 0.7071068 -0.7071068
    [2,] 0.7071068  0.7071068
    <BLANKLINE>
    """

    values: NDArray[Any]
    vectors: NDArray[Any] | None

    def __repr__(self) -> str:
        if np.iscomplexobj(self.values):
            return f"Eigen(values={self.values!r}, vectors={self.vectors!r})"
        values = f"$values\n{print_vector(self.values)}\n\n$vectors\n"
        if self.vectors is None:
            return f"{values}NULL\n"
        return f"eigen() decomposition\n{values}{print_matrix(self.vectors)}\n"


def eigen(x: Numbers, symmetric: bool | None = None, only_values: bool = False) -> Eigen:
    """Return the eigenvalues of a matrix, the largest first, and their vectors.

    R name: ``eigen``.

    Parameters
    ----------
    x : array_like
        A square matrix of real numbers.
    symmetric : bool, optional
        Whether to read only the lower triangle. By default, if ``x`` is symmetric to rounding.
    only_values : bool
        Whether to leave out the vectors.

    Returns
    -------
    Eigen
        With the fields ``values`` and ``vectors``.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.eigen([[2, 0], [0, 5]]).values
    array([5., 2.])
    """
    matrix = check_matrix(x)
    if matrix.shape[0] != matrix.shape[1]:
        raise BootError(f"non-square matrix in 'eigen': x has shape {matrix.shape}.")
    only_values = check_flag("only_values", only_values)
    if _is_symmetric(matrix) if symmetric is None else check_flag("symmetric", symmetric):
        return symmetric_eigen(matrix, only_values)
    values, vectors = (np.linalg.eigvals(matrix), None) if only_values else np.linalg.eig(matrix)
    if not values.imag.any():  # from version 2.5, NumPy makes even these complex
        values, vectors = values.real, None if vectors is None else vectors.real
    order = np.argsort(-abs(values), kind="stable")
    return Eigen(values[order], None if vectors is None else vectors[:, order])


def symmetric_eigen(matrix: Floats, only_values: bool = False) -> Eigen:
    """Decompose a finite matrix of which only the lower triangle counts."""
    from scipy.linalg import eigh

    rising = eigh(matrix, lower=True, eigvals_only=only_values, driver="evr", check_finite=False)
    values, vectors = (rising, None) if only_values else rising
    return Eigen(values[::-1].copy(), None if vectors is None else vectors[:, ::-1])


def _is_symmetric(matrix: Floats) -> bool:
    """Compare the elements that differ from their mirror images, as ``all.equal`` does."""
    differs = matrix != matrix.T
    if not differs.any():
        return True
    gap, size = abs(matrix - matrix.T)[differs].mean(), abs(matrix[differs]).mean()
    return bool(gap <= _SYMMETRY_TOLERANCE * (size if size > _SYMMETRY_TOLERANCE else 1))


def check_matrix(x: Any, name: str = "x") -> Floats:
    """Require finite numbers. A vector is one column."""
    try:
        matrix = as_floats(name, x)
    except BootError:
        for label in column_labels(x) or ():
            if not is_numeric(find_column(x, label)):
                raise BootError(
                    f"{name} must be numeric; column {label!r} is not. Drop it."
                ) from None
        raise
    if matrix.ndim > 2 or not matrix.size:
        raise BootError(f"{name} must be a matrix that is not empty; got shape {matrix.shape}.")
    if not np.isfinite(matrix).all():
        raise BootError(f"infinite or missing values in '{name}'. Remove or replace them first.")
    return matrix if matrix.ndim == 2 else matrix.reshape(-1, 1)


@dataclass(frozen=True, eq=False, repr=False)
class ComponentsSummary(metaclass=Public):
    """How much of the variance each principal component holds.

    R name: an object of class ``summary.prcomp``.

    Attributes
    ----------
    importance : DataFrame
        The standard deviation, the proportion of variance and the cumulative proportion, with a
        column for each component.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.prcomp(datasets.load("city")).summary()
    Importance of components:
                               PC1      PC2
    Standard deviation     83.9971 18.60260
    Proportion of Variance  0.9533  0.04675
    Cumulative Proportion   0.9533  1.00000
    """

    importance: pd.DataFrame
    _kept: int

    @property
    def sdev(self) -> Floats:
        """The standard deviation of each component."""
        return np.asarray(self.importance.iloc[0])

    def __repr__(self) -> str:
        kept, count = self.importance.iloc[:, : self._kept], self.importance.shape[1]
        which = f"first k={self._kept} (out of {count}) " if self._kept < count else ""
        columns = [format_numbers(column, 4, "NaN") for _, column in kept.items()]
        table = format_matrix(list(kept.index), list(kept.columns), columns)
        return f"Importance of {which}components:\n{table}"


@dataclass(frozen=True, eq=False, repr=False)
class PrincipalComponents(metaclass=Public):
    """The result of `prcomp`.

    R name: an object of class ``prcomp``.

    Attributes
    ----------
    sdev : ndarray
        The standard deviation of each component, the largest first.
    rotation : DataFrame
        The loadings: a row for each variable, and columns PC1, PC2 and so on.
    center, scale : ndarray or False
        What was taken from each variable, and what it was then divided by.
    x : ndarray or None
        The scores, a row for each case.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.prcomp(datasets.load("city")).sdev.round(2)
    array([84. , 18.6])
    """

    sdev: Floats
    rotation: pd.DataFrame
    center: Floats | bool
    scale: Floats | bool
    x: Floats | None

    def __repr__(self) -> str:
        labels = [str(label) for label in self.rotation.index] if self._has_names else None
        table = print_matrix(self.rotation.to_numpy(), labels, list(self.rotation.columns))
        return (
            f"Standard deviations (1, .., p={len(self.sdev)}):\n{print_vector(self.sdev)}\n\n"
            f"Rotation (n x k) = ({len(self.rotation)} x {self.rotation.shape[1]}):\n{table}"
        )

    @property
    def _has_names(self) -> bool:
        return not isinstance(self.rotation.index, pd.RangeIndex)

    @np.errstate(invalid="ignore")
    def summary(self) -> ComponentsSummary:
        """Tabulate the share of the variance in each component.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> print(rstats.prcomp(datasets.load("city")).summary().importance.iloc[1, 0])
        0.95325
        """
        shares = self.sdev**2 / extended_sum(self.sdev**2)
        rows = {
            "Standard deviation": self.sdev,
            "Proportion of Variance": [r_round(share, 5) for share in shares],
            "Cumulative Proportion": [r_round(share, 5) for share in np.cumsum(shares)],
        }
        table = pd.DataFrame(list(rows.values()), list(rows), _component_names(len(shares)))
        return ComponentsSummary(table, self.rotation.shape[1])

    def predict(self, newdata: Numbers | Frame) -> Floats:
        """Return the scores of other cases.

        R name: ``predict``.

        Parameters
        ----------
        newdata : array_like
            A row for each case. Columns are found by name if they have names.

        Examples
        --------
        >>> from pyboot import rstats
        >>> abs(rstats.prcomp([[0, 0], [6, 8]], rank_=1).predict([[9, 12]])).round(8)
        array([[10.]])
        """
        if self._has_names and column_labels(newdata):
            newdata = np.column_stack([find_column(newdata, name) for name in self.rotation.index])
        matrix = np.atleast_2d(as_floats("newdata", newdata))
        if matrix.shape[1:] != (len(self.rotation),):
            raise BootError(
                f"newdata must have {len(self.rotation)} columns; got shape {matrix.shape}."
            )
        scores: Floats = _standardised(matrix, self.center, self.scale) @ self.rotation.to_numpy()
        return scores


def prcomp(
    x: Numbers,
    retx: bool = True,
    center: bool | Numbers = True,
    scale_: bool | Numbers = False,
    tol: float | None = None,
    rank_: int | None = None,
    *,
    scale: bool | Numbers | None = None,
    rank: int | None = None,
) -> PrincipalComponents:
    """Find principal components, by the singular value decomposition.

    R name: ``prcomp``.

    Parameters
    ----------
    x : array_like
        A matrix or data frame of numbers, with one variable per column.
    retx : bool
        Whether to compute the scores.
    center : bool or array_like
        Whether to subtract the means; or what to subtract.
    scale_, scale : bool or array_like
        Whether to give each variable variance 1; or what to divide by. R takes both spellings.
    tol : float, optional
        Drop components whose standard deviation is at most this share of the first one's.
    rank_, rank : int, optional
        The most components to keep.

    Returns
    -------
    PrincipalComponents
        It prints as in R, and has the methods ``summary`` and ``predict``.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.prcomp(datasets.load("city"), scale=True).sdev.round(4)
    array([1.38  , 0.3093])
    """
    matrix = check_matrix(x)
    n, p = matrix.shape
    shift = _per_column("center", center, p)
    if shift is True:
        shift = narrow(total(extend(matrix.T)) / n)
    divisor = _per_column("scale_", scale_ if scale is None else scale, p)
    if divisor is True:
        divisor = np.sqrt(extended_sum((matrix - shift) ** 2, axis=0) / max(n - 1, 1))
    labels = column_labels(x)
    if divisor is not False and not np.all(divisor):
        culprit = (labels or range(p))[np.argmin(divisor != 0)]
        raise BootError(
            "cannot rescale a constant/zero column to unit variance: "
            f"drop column {shown(culprit)}, or pass scale_=False."
        )
    standardised = _standardised(matrix, shift, divisor)
    _, singular, loadings = np.linalg.svd(standardised, full_matrices=False)
    sdev = singular / np.sqrt(max(n - 1, 1))
    most = rank_ if rank is None else rank
    kept = len(sdev) if most is None else min(check_count("rank_", most, minimum=1), len(sdev))
    if tol is not None:
        kept = min(kept, int(np.sum(sdev > sdev[0] * check_number("tol", tol))))
    rotation = pd.DataFrame(loadings[:kept].T, labels, _component_names(kept))
    scores = standardised @ loadings[:kept].T if check_flag("retx", retx) else None
    return PrincipalComponents(sdev, rotation, shift, divisor, scores)


def _per_column(name: str, value: Any, p: int) -> Any:
    if np.ndim(value) == 0 and (p > 1 or isinstance(value, bool | np.bool_)):
        return check_flag(name, value)
    return check_vector(name, value, length=p, per="column of x")


def _standardised(matrix: Floats, shift: Floats | bool, divisor: Floats | bool) -> Floats:
    return (matrix - shift) / (1.0 if divisor is False else divisor)


def _component_names(count: int) -> list[str]:
    return [f"PC{k + 1}" for k in range(count)]


def solve(a: Numbers, b: Numbers | None = None, tol: float = _EPSILON) -> Floats:
    """Solve linear equations or invert a matrix, and refuse one that is nearly singular.

    R name: ``solve``. NumPy refuses only a matrix that is exactly singular.

    Parameters
    ----------
    a : array_like
        A square matrix.
    b : array_like, optional
        The right-hand side. Without it, the inverse is returned.
    tol : float
        The least reciprocal condition number, in the 1-norm.

    Returns
    -------
    ndarray
        The solution.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.solve([[2, 0], [0, 4]], [1, 1])
    array([0.5 , 0.25])
    """
    square = np.atleast_2d(as_floats("a", a))
    if square.ndim != 2 or square.shape[0] != square.shape[1]:
        sides = " x ".join(map(str, square.shape))
        raise BootError(f"'a' ({sides}) must be square. For least squares, use np.linalg.lstsq.")
    if np.isfinite(square).all():
        _require_inverse(square, check_number("tol", tol))
    found = np.linalg.inv(square) if b is None else np.linalg.solve(square, as_floats("b", b))
    return np.asarray(found, dtype=np.float64)


class _Singular(BootError):
    """Its words are all R's, which `conditionMessage` therefore does not shorten."""


def _require_inverse(square: Floats, tol: float) -> None:
    from scipy.linalg import lapack

    factors, _, zero = lapack.dgetrf(square)
    if zero > 0:
        words = f"Lapack routine dgesv: system is exactly singular: U[{zero},{zero}] = 0"
    elif (reciprocal := lapack.dgecon(factors, np.linalg.norm(square, 1))[0]) < tol:
        words = f"system is computationally singular: reciprocal condition number = {reciprocal:g}"
    else:
        return
    error = _Singular(words)
    error.add_note("Leave out the redundant columns of a.")
    raise error
