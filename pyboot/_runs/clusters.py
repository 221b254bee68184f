"""``cluster_boot``: resampling whole groups of rows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Ints
from .._base.call import describe_call
from .._base.checks import check_choice, explains_slips, shown
from .._base.errors import BootError, warns_once
from .._base.public import pickle_under
from .._base.types import Data, Labels, Pool, Seed, Statistic
from .._engine.binding import Bound, bind
from .._engine.failures import describe_failure
from .._engine.outputs import ReplicateFault
from .._engine.parallel.pools import check_workers
from .._engine.statistic import ReadyMade
from .._engine.tasks import OfClusters, Task, case_task
from .._random.stream import seeded_by
from .._record.run import amend_origin
from .._results.run import BootResult
from .._tables.cases import check_data, is_pandas
from .._tables.columns import column_or_values
from .._tables.label_order import cluster_codes
from .._tables.strata import Strata, check_strata, stratum_labels
from ..estimators._studentized import Studentized, studentize
from .case_arguments import check_design
from .cases import run_cases
from .cluster_copies import Trial, warn_if_copies_merge


@warns_once
@explains_slips
def cluster_boot(
    data: Data,
    statistic: Statistic,
    R: int,
    cluster: str | Labels,
    *,
    sim: str = "ordinary",
    strata: str | Labels | None = None,
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Resample clusters of rows, such as the pupils of a school, each as a whole.

    R name: none. It draws what ``boot`` draws on the sorted labels of the clusters.

    Parameters
    ----------
    data
        As for `boot`.
    statistic : callable
        ``statistic(data, indices)``, where the indices are the rows of the drawn clusters, one
        cluster after another. Their number varies unless the clusters are equally large. One
        from `studentize` gets its variance by resampling or leaving out clusters, whereas an
        estimator's ``variance=True`` takes the rows as independent.
    R : int
        The number of replicates.
    cluster : str or array_like
        The name of a column, or a label for each row. Where several columns make a cluster, pass
        ``data.groupby(columns).ngroup()``.
    sim : {"ordinary", "balanced"}
        The scheme.
    strata : str or array_like, optional
        The same for strata, within which clusters are resampled.
    parallel, ncpus, cl, seed, **kwargs
        As for `boot`.

    Returns
    -------
    BootResult
        Its cases are the clusters: ``data`` holds their labels, and `boot_array`, `empinf` and BCa
        intervals count clusters.

    Notes
    -----
    The copies of a cluster share its label, so a statistic that groups by the label must number
    them, as below. To warn of one that does not, the statistic is called a few more times after
    the run.

    Examples
    --------
    >>> from pyboot import cluster_boot, datasets
    >>> gravity = datasets.load("gravity")
    >>> b = cluster_boot(gravity, lambda d, i: d.g.iloc[i].mean(), 999, cluster="series", seed=1)
    >>> len(b.data)
    8
    >>> import pandas as pd
    >>> def mean_of_means(d, i):
    ...     copy = pd.Series(i).groupby(i).cumcount().to_numpy()
    ...     return d.iloc[i].groupby(["series", copy]).g.mean().mean()
    >>> cluster_boot(gravity, mean_of_means, 99, cluster="series", seed=1).R
    99
    """
    call = describe_call(cluster_boot, locals())
    data = check_data(data)
    labels = column_or_values(data, cluster, "cluster")
    clusters = check_strata(labels, len(data), "cluster", codes=cluster_codes)
    if len(clusters.sizes) < 2:
        raise BootError(
            f"cluster must hold at least two different labels; got {shown(cluster)}. Pass the name "
            "of the column that tells the clusters apart."
        )
    first_rows = clusters.first_cases
    if strata is not None:
        strata = column_or_values(data, strata, "strata")
        _check_nested(clusters, check_strata(strata, len(data)), first_rows)
        strata = stratum_labels(strata)[first_rows]
    check_choice("sim", sim, ("ordinary", "balanced"))
    design = check_design(len(first_rows), R, sim, "i", strata)
    plain = statistic.statistic if isinstance(statistic, Studentized) else statistic
    inner = ByCluster(data, plain, kwargs, clusters.codes)
    by_cluster: Callable[..., Any] = inner
    if isinstance(statistic, Studentized):
        by_cluster = studentize(inner, statistic.method, statistic.count, strata)
    workers = check_workers(parallel, ncpus, cl)
    with seeded_by(seed) as stream:
        names = np.asarray(stratum_labels(labels)[first_rows])
        result = run_cases(names, Bound(by_cluster, by_cluster), design, stream, workers)
    if not isinstance(plain, ReadyMade):
        warn_if_copies_merge(Trial(inner.on_rows, data, clusters))
    result.call = call
    amend_origin(result, title="CLUSTER BOOTSTRAP")
    return result


class ByCluster(OfClusters):
    """Turns a statistic of rows into one of clusters. Stored results hold its arguments."""

    def __init__(
        self, data: Any, statistic: Callable[..., Any], kwargs: dict[str, Any], codes: Ints
    ) -> None:
        self.data, self.statistic, self.kwargs, self.codes = data, statistic, kwargs, codes
        self._rows = Strata(codes).groups
        self._bound = bind(statistic, ("data", "indices"), kwargs, cluster_boot)
        self._task = self._task_on(data)

    def _task_on(self, data: Any) -> Task:
        return case_task(self._bound, data, "i", check_strata(None, len(data)))

    def by_rows(self) -> tuple[Task, Strata]:
        return self._task, Strata(self.codes)

    def on_rows(self, data: Any, rows: Ints) -> Any:
        """Apply the statistic to rows of any data."""
        return self._task_on(data).on_one(rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return ByCluster, (self.data, self.statistic, self.kwargs, self.codes)

    def __call__(self, labels: Any, indices: Ints) -> Any:
        drawn = np.asarray(indices).tolist()
        # The original sample keeps the order of its rows, in case the statistic depends on it.
        is_original = drawn == list(range(len(self._rows)))
        rows = np.concatenate([self._rows[cluster] for cluster in drawn])
        try:
            return self._task.on_one(np.sort(rows) if is_original else rows)
        except KeyError as error:  # the run sees only the labels, so it could give no hint
            if is_pandas(self._task.data):
                cure = "To pick rows by position, as R's d[i, ] does, use d.iloc[i]"
                raise ReplicateFault(f"{describe_failure(error)}. {cure}") from error
            raise


pickle_under(cluster_boot, "Statistic", ByCluster)


def _check_nested(clusters: Strata, strata: Strata, first_rows: Ints) -> None:
    stray = np.flatnonzero(strata.codes != strata.codes[first_rows][clusters.codes])
    if stray.size:
        raise BootError(
            "Each cluster must lie within one stratum; the cluster of the row at position "
            f"{stray[0]} does not. Give clusters in different strata different labels."
        )
