"""The multivariate normal distribution, drawn as MASS draws it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats, check_count, check_flag, check_number, check_vector
from ..._base.errors import BootError
from ..._base.memory import check_fits
from ..._base.types import Numbers, Seed
from ..._random.normal import draw_normals
from ..._random.stream import seeded_by
from .._decompositions import symmetric_eigen


def mvrnorm(
    n: int = 1,
    mu: Numbers | None = None,
    Sigma: Numbers | None = None,
    tol: float = 1e-6,
    empirical: bool = False,
    *,
    seed: Seed | None = None,
) -> Floats:
    """Draw from the multivariate normal distribution.

    R name: ``MASS::mvrnorm``.

    Parameters
    ----------
    n : int
        How many vectors to draw.
    mu : array_like
        The means. Required.
    Sigma : array_like
        The covariance matrix. Required. As in R, only its lower triangle is read.
    tol : float
        How far below zero an eigenvalue may be, relative to the largest.
    empirical : bool
        Whether the sample itself is to have exactly this mean and covariance.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        One row per draw; a plain vector if ``n`` is 1.

    Notes
    -----
    The draws depend on the eigenvectors of ``Sigma``, whose signs are arbitrary, as are their
    directions where eigenvalues are equal. R's LAPACK routine is used, but two builds of LAPACK
    can choose differently, as can two builds of R. The distribution and the position of the
    stream do not depend on the choice.

    Examples
    --------
    >>> from pyboot import rstats
    >>> x = rstats.mvrnorm(10, [0, 0], [[10, 3], [3, 2]], empirical=True, seed=1)
    >>> rstats.var(x).round(8)
    array([[10.,  3.],
           [ 3.,  2.]])
    """
    count, means = check_count("n", n), check_vector("mu", mu)
    p = len(means)
    factor = _square_root(_check_sigma(Sigma, p), check_number("tol", tol))
    if check_flag("empirical", empirical) and count <= p:
        raise BootError(
            f"with empirical=True, n must exceed the number of variables ({p}); got {count}."
        )
    check_fits(8 * count * p, f"n={count} draws", "Draw them in parts.")
    with seeded_by(seed) as stream:
        normals = draw_normals(stream, count * p).reshape(p, count).T
    draws: Floats = means + (_whitened(normals) if empirical else normals) @ factor.T
    return draws[0] if count == 1 else draws


def _check_sigma(Sigma: Any, p: int) -> Floats:
    matrix = np.atleast_2d(as_floats("Sigma", Sigma))
    if matrix.shape != (p, p) or not p:
        raise BootError(
            f"incompatible arguments: Sigma must have one row and column per element of mu ({p}); "
            f"got shape {matrix.shape}."
        )
    if not np.isfinite(matrix).all():
        raise BootError("Sigma must be finite; got missing or infinite values. Replace them.")
    return matrix


def _square_root(matrix: Floats, tol: float) -> Floats:
    parts = symmetric_eigen(matrix)
    if parts.values[-1] < -tol * abs(parts.values[0]):
        raise BootError(
            f"'Sigma' is not positive definite: it has the eigenvalue {parts.values[-1]:g}. "
            "Check that it is a covariance matrix."
        )
    factor: Floats = np.sqrt(np.maximum(parts.values, 0)) * parts.vectors
    return factor


def _whitened(sample: Floats) -> Floats:
    """Return the principal components, scaled to variance 1."""
    centred = sample - sample.mean(axis=0)
    components = centred @ np.linalg.svd(centred, full_matrices=False).Vh.T
    scaled: Floats = components / components.std(axis=0, ddof=1)
    return scaled
