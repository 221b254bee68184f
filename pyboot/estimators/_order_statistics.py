"""Quantiles, which depend on a resample only through the ranks of its cases."""

from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints, index_dtype
from .._base.jit import Kernel
from .._base.memory import blocks
from .._base.settings import settings
from .._engine.statistic import Accumulator, Prepared

# Ranks are counted one by one within this many standard deviations of where a quantile should be.
_REACH = 6
_CHUNK = 2**15
_SECONDS_PER_DRAW = 3e-9


class Quantiles(Prepared):
    """Quantiles of R's default type 7. A resample that has a missing value gives NaN."""

    def __init__(self, names: tuple[str, ...], x: Floats, levels: Floats) -> None:
        self.names, self.levels = names, levels
        self.order = np.argsort(x)
        self.ordered = x[self.order]
        # NumPy has its fastest sort for this type on the most processors.
        self.ranks = np.empty(len(x), np.promote_types(index_dtype(len(x)), np.uint32))
        self.ranks[self.order] = np.arange(len(x))

    def on_indices(self, indices: Ints) -> Floats:
        ranks = self.ranks.take(indices)
        ranks.sort(axis=1)
        places, share = self.places(indices.shape[1])
        return self.interpolate(ranks[:, places], share)

    @np.errstate(all="ignore")
    def on_frequencies(self, frequencies: Floats) -> Floats:
        """Lay the cases end to end in order, and average over one unit from (size - 1) * p.

        For whole counts that is type 7, and it changes smoothly with the counts.
        """
        counts = frequencies[:, self.order]
        whole = counts.round()
        counts = np.where(np.abs(counts - whole) < 1e-14 * whole, whole, counts)
        ends = counts.cumsum(axis=1)
        outputs = np.empty((len(counts), len(self.levels)))
        for k, level in enumerate(self.levels):
            start = 1 + (ends[:, -1:] - 1) * level - 1
            shares = np.diff((ends - start).clip(0, 1), axis=1, prepend=0)
            values = np.where(shares > 0, self.ordered, np.nan)
            low, high = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
            average = np.where(shares > 0, shares * values, 0).sum(axis=1)
            outputs[:, k] = np.where(low == high, low, average)
        outputs[counts[:, np.isnan(self.ordered)].any(axis=1)] = np.nan
        return outputs

    def with_copies(self, copies: int) -> Floats | None:
        width = len(self.ranks) + copies - 1
        if not width:
            return None
        # The cases above the changed one move down a place, or up.
        places, share = self.places(width)
        changed = self.ranks[:, np.newaxis]
        ranks = places - (places > changed) if copies else places + (places >= changed)
        return self.interpolate(ranks, share)

    def accumulator(self, count: int, width: int) -> Accumulator | None:
        opens_bin, dtype = self._bin_openings(width), index_dtype(width + 1)
        if count * int(opens_bin.sum()) * dtype.itemsize > settings().memory // 2:
            return None
        return _RankCounts(self, opens_bin, count, width, dtype)

    def places(self, width: int) -> tuple[Ints, Floats]:
        """Return the places in a sorted resample that matter, and the weights on the upper ones.

        The places are those below each quantile, then those above, then the last.
        """
        position = 1 + (width - 1) * self.levels
        below, above = np.floor(position), np.ceil(position)
        return np.concatenate([below, above, [width]]).astype(np.intp) - 1, position - below

    @np.errstate(all="ignore")
    def interpolate(self, ranks: Ints, share: Floats) -> Floats:
        """Return the quantiles, given the rank in the data of what stands at the `places`."""
        values = self.ordered[ranks]
        below, above = values[:, : len(share)], values[:, len(share) : -1]
        outputs = np.where(below == above, below, (1 - share) * below + share * above)
        outputs[np.isnan(values[:, -1])] = np.nan
        return outputs

    def _bin_openings(self, width: int) -> Bools:
        """Mark the ranks that start a bin: each new value near a quantile, and the first NaN."""
        n, ordered = len(self.ordered), self.ordered
        starts = np.flatnonzero(np.append(True, ordered[1:] > ordered[:-1]))
        opens = np.zeros(n, bool)
        for level in self.levels:
            reach = _REACH * n / width * (np.sqrt(width * level * (1 - level)) + _REACH)
            first, last = np.searchsorted(starts, [n * level - reach, n * level + reach])
            opens[starts[max(first - 1, 0) : last + 1]] = True
        opens[0] = opens[np.isnan(ordered).argmax()] = True
        return opens


class _RankCounts:
    """Counts each resample's cases by rank, pooling the ranks that are far from every quantile."""

    def __init__(
        self, statistic: Quantiles, opens_bin: Bools, count: int, width: int, dtype: np.dtype[Any]
    ) -> None:
        self._statistic, self._width = statistic, width
        self._first_ranks = np.flatnonzero(opens_bin)
        bins = (opens_bin.cumsum() - 1).astype(index_dtype(len(self._first_ranks)))
        self._bins = bins[statistic.ranks]
        self._counts = np.zeros((len(self._first_ranks), count), dtype)
        self._compiled = _count_bins.compiled(count * width * _SECONDS_PER_DRAW)

    def put(self, rows: slice, columns: Ints, tile: Ints) -> None:
        lines = np.ascontiguousarray(tile.T)
        if self._compiled is not None:
            self._compiled(self._bins, lines, self._counts, np.uint64(rows.start))
            return
        offsets, one = np.arange(rows.start, rows.stop), self._counts.dtype.type(1)
        for part in blocks(len(lines), max(1, _CHUNK // len(tile))):
            cells = self._bins.take(lines[part]) * np.intp(self._counts.shape[1])
            cells += offsets
            np.add.at(self._counts.ravel(), cells.ravel(), one)

    def finish(self) -> Floats | None:
        statistic, counts, first_ranks = self._statistic, self._counts, self._first_ranks
        places, share = statistic.places(self._width)
        wanted = places.astype(counts.dtype)[:, np.newaxis]
        reached, bins = np.zeros_like(counts[0]), np.zeros((len(places), counts.shape[1]), np.int32)
        for in_bin in counts:
            reached += in_bin
            bins += reached <= wanted
        last_ranks = np.append(first_ranks[1:], len(self._bins)) - 1
        is_pooled = statistic.ordered[first_ranks] < statistic.ordered[last_ranks]
        # Of the last place, all that matters is whether it holds a NaN.
        if is_pooled[bins[:-1]].any():
            return None
        return np.ascontiguousarray(statistic.interpolate(first_ranks[bins.T], share))


@Kernel
def _count_bins(bins: Any, columns: Any, counts: Any, first_row: Any) -> None:
    for column in columns:
        for row in range(len(column)):
            counts[bins[column[row]], first_row + np.uint64(row)] += 1
