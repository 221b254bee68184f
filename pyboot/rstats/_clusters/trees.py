"""Hierarchical clustering. SciPy's joins tied pairs in another order, and numbers them otherwise.

References
----------
Lance and Williams (1967), The Computer Journal 9, 373-380.
Murtagh and Legendre (2014), Journal of Classification 31, 274-295.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_count, check_number, check_option, check_vector
from ..._base.errors import BootError
from ..._base.public import Public
from ..._base.types import Axes, MaybeNone, Numbers
from .._graphics.pages import find_axes


def _ward(a: Floats, b: Floats, gap: float, m: float, n: float, sizes: Floats) -> Floats:
    return ((m + sizes) * a + (n + sizes) * b - sizes * gap) / (m + n + sizes)


# How far each cluster is from the union of two, which are at a and b from it, are gap apart, and
# hold m and n cases.
LINKAGES: dict[str, Callable[[Floats, Floats, float, float, float, Floats], Floats]] = {
    "complete": lambda a, b, *_: np.maximum(a, b),
    "single": lambda a, b, *_: np.minimum(a, b),
    "average": lambda a, b, gap, m, n, _: (m * a + n * b) / (m + n),
    "mcquitty": lambda a, b, *_: (a + b) / 2,
    "ward.D": _ward,
    "ward.D2": _ward,
    "median": lambda a, b, gap, *_: (a + b - gap / 2) / 2,
    "centroid": lambda a, b, gap, m, n, _: (m * a + n * b - m * n * gap / (m + n)) / (m + n),
}


@dataclass(frozen=True, eq=False, repr=False)
class ClusterTree(metaclass=Public):
    """The result of `hclust`. It prints as in R, but for the call.

    R name: an object of class ``hclust``.

    Attributes
    ----------
    merge : ndarray
        A row for each step, with what it joins: -1 is the first case, and 1 the first step's union.
    height : ndarray
        How far apart those are.
    order : ndarray
        The cases from left to right in a drawing. They count from 1, as in ``merge``.
    method, dist_method : str
        The linkage and, if it is known, the kind of distance.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.hclust([1, 5, 4]).merge
    array([[-1, -2],
           [-3,  1]])
    """

    merge: Ints
    height: Floats
    order: Ints
    method: str
    dist_method: str | None
    _names: NDArray[Any] | None

    @property
    def labels(self) -> NDArray[Any] | MaybeNone:
        """The names of the cases; None if they have only their numbers."""
        numbers = [str(case + 1) for case in range(len(self.order))]
        return None if self._names is None or list(self._names) == numbers else self._names

    def __repr__(self) -> str:
        lines = [f"Cluster method   : {self.method} "]
        lines += [f"Distance         : {self.dist_method} "] * bool(self.dist_method)
        return "\n".join([*lines, f"Number of objects: {len(self.order)} ", ""])

    def cutree(self, k: int | None = None, h: float | None = None) -> Ints | pd.Series:
        """Return the cluster of each case. They are numbered from 1, as they first occur.

        R name: ``cutree``.

        Parameters
        ----------
        k : int, optional
            The number of clusters.
        h : float, optional
            Without that, the height at which to cut.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.hclust([1, 5, 4]).cutree(2)
        array([1, 1, 2])
        """
        n = len(self.order)
        if k is None and (h is None or (np.diff(self.height) < 0).any()):
            raise BootError("either 'k' or 'h' must be specified, and h needs heights that rise.")
        if k is None:
            k = n - int(np.sum(self.height <= check_number("h", h, finite=False)))
        if check_count("k", k, minimum=1) > n:
            raise BootError(f"elements of 'k' must be between 1 and {n}; got {k}.")
        owners = -np.arange(1, n + 1)
        for step, pair in enumerate(self.merge[: n - int(k)], 1):
            owners[np.isin(owners, pair)] = step
        clusters: Ints = pd.factorize(owners)[0] + 1
        return clusters if self._names is None else pd.Series(clusters, self._names)

    def cophenetic(self) -> Floats | pd.Series:
        """Return the height at which each pair of cases joins, in the order of the distances.

        R name: ``cophenetic``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> rstats.hclust([1, 4, 3]).cophenetic().tolist()
        [1.0, 4.0, 4.0]
        """
        n = len(self.order)
        square, leaves = np.zeros((n, n)), {-case - 1: [case] for case in range(n)}
        for step, (pair, height) in enumerate(zip(self.merge, self.height, strict=True), 1):
            left, right = map(leaves.pop, pair)
            square[np.ix_(left, right)] = square[np.ix_(right, left)] = height
            leaves[step] = left + right
        pairs = np.triu_indices(n, 1)
        if self._names is None:
            return square[pairs]
        return pd.Series(square[pairs], pd.MultiIndex([self._names] * 2, pairs))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the dendrogram, with every leaf at 0.

        R name: ``plot``, with ``hang = -1``.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw; by default, in a new figure.

        Examples
        --------
        >>> from pyboot import rstats
        >>> len(rstats.hclust([1, 5, 4]).plot().lines)
        2
        """
        ax, _ = find_axes(ax, "plot()")
        tops = {-case: (float(place), 0.0) for place, case in enumerate(self.order, 1)}
        for step, (pair, height) in enumerate(zip(self.merge, self.height, strict=True), 1):
            (left, low), (right, high) = (tops[part] for part in pair)
            ax.plot([left, left, right, right], [low, height, height, high], "k", linewidth=1)
            tops[step] = (left + right) / 2, height
        names = self.order if self.labels is None else self.labels[self.order - 1]
        ax.set_xticks(range(1, len(names) + 1), list(map(str, names)), rotation=90)
        ax.set(title="Cluster Dendrogram", ylabel="Height")
        return ax


def hclust(d: Numbers, method: str = "complete", *, dist_method: str | None = None) -> ClusterTree:
    """Join the nearest two clusters, again and again.

    R name: ``hclust``.

    Parameters
    ----------
    d : array_like
        The distance of each pair of cases, in the order of SciPy's ``pdist``. A Series whose index
        holds the pairs gives the cases their names.
    method : str
        The linkage: "complete", "single", "average", "mcquitty", "ward.D", "ward.D2", "median" or
        "centroid". Only "ward.D2" squares the distances.
    dist_method : str, optional
        The kind of distance, for the printout.

    Returns
    -------
    ClusterTree

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.hclust([1, 5, 4], "average").height
    array([1. , 4.5])
    """
    method = "ward.D" if method == "ward" else check_option("method", method, tuple(LINKAGES))
    index = getattr(d, "index", None)
    pairs = index if isinstance(index, pd.MultiIndex) else None
    distances = check_vector("d", d if pairs is None else np.asarray(d))
    n = math.isqrt(2 * len(distances)) + 1
    if n < 2 or n * (n - 1) != 2 * len(distances):
        raise BootError(
            f"d must hold a distance for each pair of 2 cases or more; got {len(distances)} "
            "values. Use scipy.spatial.distance.pdist."
        )
    square = np.full((n, n), np.inf)
    above = np.triu_indices(n, 1)
    square[above] = square.T[above] = distances**2 if method == "ward.D2" else distances
    owners, leaves = list(range(-1, -n - 1, -1)), {-case: [case] for case in range(1, n + 1)}
    merge, heights = [], []
    for step, (i, j, height) in enumerate(_unions(square, method), 1):
        left, right = sorted((owners[i], owners[j]), key=lambda part: (part > 0, abs(part)))
        owners[i], leaves[step] = step, leaves.pop(left) + leaves.pop(right)
        merge.append((left, right))
        heights.append(math.sqrt(height) if method == "ward.D2" else height)
    labels = None if pairs is None else np.array([pairs[0][0], *pairs.get_level_values(1)[: n - 1]])
    order = np.array(leaves[n - 1])
    return ClusterTree(np.array(merge), np.array(heights), order, method, dist_method, labels)


def _unions(square: Floats, method: str) -> Iterator[tuple[int, int, float]]:
    """A cluster has the place of its first case. Each keeps its nearest among the later ones."""
    n = len(square)
    sizes, nearest, gaps = np.ones(n), np.full(n, -1), np.full(n, np.inf)
    outdated = np.arange(n - 1)
    for _ in range(n - 1):
        for k in outdated:
            nearest[k] = k + 1 + square[k, k + 1 :].argmin()
            gaps[k] = square[k, nearest[k]]
        i = int(gaps.argmin())
        j, gap = int(nearest[i]), float(gaps[i])
        yield i, j, gap
        union = LINKAGES[method](square[i], square[j], gap, sizes[i], sizes[j], sizes)
        union[[i, j]] = np.inf
        square[i] = square[:, i] = union
        square[j] = square[:, j] = gaps[j] = np.inf
        sizes[i], nearest[j] = sizes[i] + sizes[j], -1
        nearest[:i][union[:i] < gaps[:i]] = i
        outdated = np.flatnonzero((nearest == i) | (nearest == j))
