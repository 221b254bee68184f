"""K-means clustering. SciPy's moves all cases at once, and so ends in other local minima.

References
----------
Hartigan and Wong (1979), Algorithm AS 136, Applied Statistics 28, 100-108.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_count
from ..._base.errors import BootError, warn, warns_once
from ..._base.extended import extended_sum
from ..._base.public import Public
from ..._base.types import Numbers, Seed
from ..._random.stream import seeded_by, using_stream
from ..._rlang.layout import format_named_vector, format_vector
from ..._rlang.numbers import format_numbers
from ..._rlang.printing import print_matrix, print_vector
from ..._tables.columns import column_labels
from .._decompositions import check_matrix
from .._sampling import sample

_OUT_OF_PASSES = 2
_MOST_QUICK_PASSES = 50


@dataclass(frozen=True, eq=False, repr=False)
class KMeans(metaclass=Public):
    """The result of `kmeans`. It prints as in R.

    R name: an object of class ``kmeans``.

    Attributes
    ----------
    cluster : ndarray
        The cluster of each case, from 1.
    centers : DataFrame
        A row of means for each cluster.
    totss, tot_withinss, betweenss : float
        The sum of squares round the overall mean, and its parts within and between clusters.
    withinss, size : ndarray
        The sum of squares of each cluster, and its number of cases.
    iter, ifault : int
        The passes over the cases; and 0, or 2 if there were too few of those.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.kmeans([1, 2, 6, 7, 9], [0, 5]).size
    array([2, 3])
    """

    cluster: Ints
    centers: pd.DataFrame
    totss: float
    withinss: Floats
    tot_withinss: float
    betweenss: float
    size: Ints
    iter: int
    ifault: int
    _cases: list[str] | None

    def __repr__(self) -> str:
        sizes, centres = ", ".join(map(str, self.size)), self.centers
        titles = None if isinstance(centres.columns, pd.RangeIndex) else list(map(str, centres))
        cells, share = format_numbers(self.cluster), 100 * self.betweenss / (self.totss or np.nan)
        names = [f'"{field.name.replace("_", ".")}"'.ljust(14) for field in fields(self)[:-1]]
        return "\n".join(
            [
                f"K-means clustering with {len(centres)} clusters of sizes {sizes}\n",
                "Cluster means:",
                print_matrix(centres.to_numpy(), list(centres.index), titles),
                "\nClustering vector:",
                format_named_vector(self._cases, cells) if self._cases else format_vector(cells),
                "\nWithin cluster sum of squares by cluster:",
                print_vector(self.withinss),
                f" (between_SS / total_SS = {share:5.1f} %)",
                f"\nAvailable components:\n\n{format_vector(names)}",
            ]
            + ["Warning: did *not* converge in specified number of iterations"] * bool(self.ifault)
        )


@warns_once
def kmeans(
    x: Numbers, centers: Numbers, iter_max: int = 10, nstart: int = 1, *, seed: Seed | None = None
) -> KMeans:
    """Divide cases into clusters with a small sum of squares, by Hartigan and Wong's method.

    R name: ``kmeans``.

    Parameters
    ----------
    x : array_like
        A row for each case.
    centers : int or array_like
        The number of clusters, which then start at cases drawn at random; or a row for each start.
    iter_max : int
        The most passes over the cases.
    nstart : int
        How many random starts to try. The best is kept.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    KMeans

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.kmeans([1, 2, 6, 7, 9], 2, nstart=5, seed=1).withinss.round(2)
    array([0.5 , 4.67])
    """
    cases, passes = check_matrix(x), check_count("iter_max", iter_max, minimum=1)
    if np.asarray(centers).size == 1:
        k = check_count("centers", np.asarray(centers).item(), minimum=1)
        with seeded_by(seed) as stream, using_stream(lambda: stream):
            starts = _random_starts(cases, k, check_count("nstart", nstart, minimum=1))
    else:
        starts = [check_matrix(centers, "centers")]
    if starts[0].shape[1] != cases.shape[1] or len(starts[0]) >= len(cases):
        raise BootError(
            f"centers must have the columns of x, and fewer rows; got shapes {starts[0].shape} and "
            f"{cases.shape}."
        )
    tries = (_Partition(cases, start).improved(passes) for start in starts)
    best = min(tries, key=lambda found: extended_sum(found.squares()))
    centres, within = best.means(), best.squares()
    total, inside = float(np.sum((cases - cases.mean(axis=0)) ** 2)), float(within.sum())
    has_names = isinstance(x, pd.DataFrame | pd.Series) and not isinstance(x.index, pd.RangeIndex)
    return KMeans(
        cluster=best.first + 1,
        centers=pd.DataFrame(centres, [str(j + 1) for j in range(len(centres))], column_labels(x)),
        totss=total,
        withinss=within,
        tot_withinss=inside,
        betweenss=total - inside,
        size=best.sizes,
        iter=best.passes,
        ifault=_OUT_OF_PASSES * (best.passes > passes),
        _cases=list(map(str, pd.DataFrame(x).index)) if has_names else None,
    )


def _random_starts(cases: Floats, k: int, count: int) -> list[Floats]:
    """A single start is first drawn among all the cases, and again if it has a repeat."""
    distinct = pd.DataFrame(cases).drop_duplicates().to_numpy()
    if len(distinct) < k:
        raise BootError(f"more cluster centers than distinct data points: x has {len(distinct)}.")
    if count == 1 and len(np.unique(start := cases[sample(range(len(cases)), k)], axis=0)) == k:
        return [start]
    return [distinct[sample(range(len(distinct)), k)] for _ in range(count)]


class _Partition:
    """Each case has its cluster, and a second to which it is likeliest to move."""

    def __init__(self, cases: Floats, start: Floats) -> None:
        ranks = ((cases[:, None] - start) ** 2).sum(axis=2).argsort(axis=1, kind="stable")
        self.cases, self.first, self.second = cases, ranks[:, 0], ranks[:, 1 % len(start)].copy()
        self.sizes = np.bincount(self.first, minlength=len(start))
        if not self.sizes.all():
            raise BootError("empty cluster: try a better set of initial centers, all different.")
        self.centres, self.passes = self.means(), 0
        self.calm = 0  # the cases in a row that a full comparison has left alone
        # A cluster that has not changed since a case was last compared with it is not live.
        self.live_until = np.full(len(start), len(cases))

    def means(self) -> Floats:
        return np.array([self.cases[self.first == j].mean(axis=0) for j in range(len(self.sizes))])

    def squares(self) -> Floats:
        gaps = self.cases - self.means()[self.first]
        return np.asarray(np.bincount(self.first, (gaps**2).sum(axis=1)), dtype=float)

    def improved(self, most_passes: int) -> _Partition:
        while self.passes < most_passes:
            self.passes += 1
            if len(self.sizes) == 1 or self._compare_with_all():
                return self
            self._compare_with_seconds()
            if len(self.sizes) == 2:
                return self
        warn(
            f"did not converge in {most_passes} iteration{'s' * (most_passes > 1)}. Raise iter_max."
        )
        self.passes += 1
        return self

    def _costs(self, i: int) -> tuple[float, Floats]:
        """Return what a case adds to its cluster's sum of squares, and would add to each one's."""
        own, distances = self.first[i], ((self.centres - self.cases[i]) ** 2).sum(axis=1)
        saving = distances[own] * (self.sizes[own] / (self.sizes[own] - 1))
        return saving, distances * (self.sizes / (self.sizes + 1))

    def _move(self, i: int, target: int, live_until: int) -> None:
        own = self.first[i]
        for j, change in (own, -1), (target, 1):
            total = self.centres[j] * self.sizes[j] + change * self.cases[i]
            self.sizes[j] += change
            self.centres[j], self.live_until[j] = total / self.sizes[j], live_until
        self.first[i], self.second[i], self.calm = target, own, 0

    def _compare_with_all(self) -> bool:
        """Move each case to its best cluster. Tell whether a whole round has changed nothing."""
        n = len(self.cases)
        for i, own in enumerate(self.first):
            self.calm += 1
            if self.sizes[own] > 1:
                (saving, costs), target = self._costs(i), self.second[i]
                is_rival = (i < self.live_until) | (i < self.live_until[own])
                is_rival[own] = False
                rivals = np.where(is_rival, costs, np.inf)
                self.second[i] = target = (
                    rivals.argmin() if rivals.min() < costs[target] else target
                )
                if costs[target] < saving:
                    self._move(i, int(target), n + i)
            if self.calm == n:
                return True
        self.live_until -= n
        return False

    def _compare_with_seconds(self) -> None:
        n, unmoved = len(self.cases), 0
        for i in itertools.islice(itertools.cycle(range(n)), _MOST_QUICK_PASSES * n):
            unmoved += 1
            if self.sizes[self.first[i]] > 1:
                saving, costs = self._costs(i)
                if costs[self.second[i]] < saving:
                    self._move(i, self.second[i], n)
                    unmoved = 0
            if unmoved == n:
                return
