"""Finding out whether a statistic merges the copies of a cluster that is drawn more than once.

A statistic that groups its rows by a label makes one group of all the copies. That cannot be seen
in the replicates, so the statistic is tried on a few samples made for the purpose.
"""

import functools
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Bools, Floats, Ints
from .._base.errors import warn
from .._engine.outputs import flatten
from .._random.stream import seeded_by
from .._tables.cases import is_polars, take_rows
from .._tables.columns import column_at, labels_by_position
from .._tables.strata import Strata

# How many columns of labels, renamings of them, and single clusters are tried at most.
_COLUMNS, _RENAMINGS, _CLUSTERS = 4, 6, 6
# Fewer clusters than this cannot tell merging from the ways of an extreme or a median.
_FEWEST = 4


@dataclass(frozen=True)
class Trial:
    """A statistic of (data, rows), with the data and the clusters to try it on."""

    statistic: Callable[[Any, Ints], Any]
    data: Any
    clusters: Strata

    @functools.cached_property
    def original(self) -> Floats:
        """The outputs for one copy of each cluster."""
        return self._attempt(self.rows(np.ones_like(self.clusters.sizes)), self.data)

    def value(self, rows: Ints, data: Any = None) -> Floats:
        """Return the outputs, or NaN if it fails: these samples are no part of the run."""
        outputs = self._attempt(rows, self.data if data is None else data)
        return outputs if len(outputs) == len(self.original) else self.original * np.nan

    def _attempt(self, rows: Ints, data: Any) -> Floats:
        try:
            with seeded_by(1), warnings.catch_warnings(), np.errstate(all="ignore"):
                warnings.simplefilter("ignore")
                return flatten(self.statistic(data, rows))
        except Exception:
            return np.empty(0)

    def rows(self, copies: Ints) -> Ints:
        """Return the rows of a sample that has so many copies of each cluster."""
        drawn = np.repeat(np.arange(len(copies)), copies)
        return np.concatenate([self.clusters.groups[cluster] for cluster in drawn])


def warn_if_copies_merge(trial: Trial) -> None:
    """Warn, with the cure, if the statistic is seen to treat several copies as one cluster."""
    if len(trial.clusters.sizes) < _FEWEST:
        return
    for position, codes in _label_columns(trial):
        if _groups_by(trial, position, codes):
            name = labels_by_position(trial.data)[position]
            _warn(f"column {position if name is None else name!r}", name)
            return
    if _ignores_copies(trial):
        _warn("their labels", None)


def _warn(grouping: str, column: Any) -> None:
    warn(
        f"The statistic groups rows by {grouping}, so the copies of a cluster that is drawn twice "
        "merge into one, and the standard errors and intervals are wrong. Label the copies apart: "
        "copy = pd.Series(i).groupby(i).cumcount().to_numpy(), and group by both, as in "
        f"d.iloc[i].groupby([{'id' if column is None else column!r}, copy])."
    )


def _label_columns(trial: Trial) -> list[tuple[int, Ints]]:
    """Find the columns that label the clusters, or units within them; the coarsest first."""
    found = []
    for position, codes, is_float in _coded_columns(trial.data):
        owners = np.empty(codes.max() + 1, dtype=np.intp)
        owners[codes] = trial.clusters.codes
        is_measured = is_float and len(owners) == len(codes)
        if not is_measured and np.array_equal(owners[codes], trial.clusters.codes):
            found.append((len(owners), is_float, position, codes))
    return [entry[2:] for entry in sorted(found, key=lambda entry: entry[:3])[:_COLUMNS]]


def _coded_columns(data: Any) -> Iterator[tuple[int, Ints, bool]]:
    """Yield each column's position, a code for each of its values, and whether those are floats."""
    if not (isinstance(data, np.ndarray | pd.DataFrame) or is_polars(data)):
        return
    for position in range(len(labels_by_position(data))):
        values = np.asarray(column_at(data, position))
        try:
            codes = pd.factorize(values, use_na_sentinel=False)[0]
        except (TypeError, ValueError):  # lists or arrays, which label nothing
            continue
        yield position, codes, values.dtype.kind == "f"


def _groups_by(trial: Trial, position: int, codes: Ints) -> bool:
    """Tell whether it matters that copies share their labels, though not what the labels are."""
    # The clusters with the fewest labels come twice. Those with the most stay out, and lend theirs.
    holders = np.unique(codes, return_index=True)[1]
    owners = trial.clusters.codes[holders]
    by_labels = np.argsort(np.bincount(owners), kind="stable")
    count = len(by_labels) // 3
    copies = np.ones(len(by_labels), dtype=np.intp)
    copies[by_labels[:count]], copies[by_labels[-count:]] = 2, 0
    doubled, spare = (np.flatnonzero(copies[owners] == k) for k in (2, 0))
    lent = np.arange(len(holders))
    lent[doubled] = spare[: len(doubled)]

    rows = trial.rows(copies)
    own = codes[rows]

    def relabelled(labels: Ints) -> Floats:
        sample = _with_labels(trial.data, rows, position, holders[labels])
        return trial.value(np.arange(len(rows)), sample)

    plain = trial.value(rows)
    apart = relabelled(np.where(pd.Index(rows).duplicated(), lent[own], own))
    merges = _differs(apart, plain)
    # Renaming must change nothing, but for the noise of an iterative fit, or the column is data.
    shuffle = np.random.default_rng(0).permutation
    for renaming in (lent, *(shuffle(len(holders)) for _ in range(_RENAMINGS))):
        if merges.any():
            merges &= np.abs(relabelled(renaming[own]) - plain) <= 1e-3 * np.abs(apart - plain)
    return bool(merges.any())


def _with_labels(data: Any, rows: Ints, position: int, sources: Ints) -> Any:
    """Take some rows, with the values of one column from other rows."""
    sample, labels = take_rows(data, rows), take_rows(column_at(data, position), sources)
    if is_polars(sample):
        return sample.with_columns(labels)
    if isinstance(sample, pd.DataFrame):
        sample.isetitem(position, labels)
    else:
        column_at(sample, position)[:] = labels
    return sample


def _ignores_copies(trial: Trial) -> bool:
    """Tell whether most clusters count when they are present, however many times that is.

    This needs no labels. It spares a maximum or a range, which only one or two clusters affect.
    """
    sizes = trial.clusters.sizes
    tried = np.unique(np.linspace(0, len(sizes) - 1, _CLUSTERS).astype(np.intp))

    def with_copies(cluster: int, count: int) -> Floats:
        return trial.value(trial.rows(np.where(np.arange(len(sizes)) == cluster, count, 1)))

    plain = trial.original
    ignores = np.isfinite(plain)
    for cluster in tried:
        # So many copies that even a median must move.
        swamped = with_copies(cluster, 1 + trial.clusters.n // sizes[cluster])
        ignores &= np.isfinite(swamped) & ~_differs(swamped, plain)
        if not ignores.any():
            return False
    counting = np.sum([_differs(with_copies(cluster, 0), plain) for cluster in tried], axis=0)
    return bool((ignores & (counting >= _FEWEST)).any())


def _differs(first: Floats, second: Floats) -> Bools:
    is_close = np.isclose(first, second, rtol=1e-11, atol=0)
    return np.isfinite(first) & np.isfinite(second) & ~is_close
