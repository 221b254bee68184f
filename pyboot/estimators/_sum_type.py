"""Statistics that are functions of a few sums over the cases."""

import dataclasses
from abc import abstractmethod
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.settings import settings
from .._engine.statistic import Accumulator, Prepared
from .._resampling.frequencies import count_frequencies
from .._tables.strata import Strata
from ._totals import Table, Totals

# What a resample's pair of running sums costs, with the arrays that turn it into outputs.
_BYTES_PER_PAIR = 128


@dataclass(eq=False)
class SumType(Prepared):
    """A statistic that needs only the totals of its `terms`.

    Sums of squares are taken about the sample's median. They cancel in a resample that lies far
    from there for its spread, so `from_totals` marks such a one as doubtful, and it is computed
    again about its own median.
    """

    names: tuple[str, ...]
    columns: tuple[Floats, ...]
    strata: Strata
    _tables: dict[int, Table] = field(default_factory=dict, init=False)

    @abstractmethod
    def terms(self) -> list[Floats]:
        """Return what is to be summed, each with one value per case."""

    @abstractmethod
    def from_totals(self, totals: Totals) -> tuple[list[Floats], Any]:
        """Return the outputs, and which resamples are doubtful (or None)."""

    def on_indices(self, indices: Ints) -> Floats:
        count, width = indices.shape
        table = self.table(width)
        sums = table.zeros(count)
        table.add(sums, indices)
        outputs, doubtful = self.evaluate(Totals(table, sums, width))
        if len(doubtful):
            outputs[doubtful] = self._afresh(count_frequencies(indices[doubtful], self.n))
        return outputs

    def on_frequencies(self, frequencies: Floats) -> Floats:
        outputs, doubtful = self._weighted(frequencies)
        if len(doubtful):
            outputs[doubtful] = self._afresh(frequencies[doubtful])
        return outputs

    def with_copies(self, copies: int) -> Floats | None:
        table = self.table(self.n)
        sums = table.pairs.sum(axis=1, keepdims=True) + (copies - 1) * table.pairs
        outputs, doubtful = self.evaluate(Totals(table, sums, self.n + copies - 1))
        return None if len(doubtful) else outputs

    def accumulator(self, count: int, width: int) -> Accumulator | None:
        if count * len(self.table(width).pairs) * _BYTES_PER_PAIR > settings().memory:
            return None
        return _RunningTotals(self, count, width)

    @property
    def n(self) -> int:
        """The number of cases."""
        return len(self.columns[0])

    def table(self, width: int) -> Table:
        """Return the terms in a form that suits resamples of ``width`` cases."""
        bits = max(width, self.n).bit_length()
        if bits not in self._tables:
            with np.errstate(all="ignore"):
                self._tables[bits] = Table(self.terms(), bits)
        return self._tables[bits]

    @np.errstate(all="ignore")
    def evaluate(self, totals: Totals) -> tuple[Floats, Any]:
        """Return a row of outputs per resample, and the positions of the doubtful rows."""
        outputs, doubtful = self.from_totals(totals)
        return np.array(outputs).T, () if doubtful is None else np.flatnonzero(doubtful)

    def _weighted(self, frequencies: Floats) -> tuple[Floats, Any]:
        table = self.table(self.n)
        return self.evaluate(Totals(table, table.weighted(frequencies), frequencies.sum(axis=1)))

    def _afresh(self, frequencies: Any) -> Floats:
        # Doubtful resamples are common only in tiny samples, where few of them are different.
        found: dict[bytes, Floats] = {}
        for row in frequencies:
            if row.tobytes() not in found:
                cases = np.flatnonzero(row)
                part = dataclasses.replace(self, columns=tuple(c[cases] for c in self.columns))
                found[row.tobytes()] = part._weighted(row[np.newaxis, cases].astype(float))[0]
        return np.vstack([found[row.tobytes()] for row in frequencies])


class _RunningTotals:
    def __init__(self, statistic: SumType, count: int, width: int) -> None:
        self._statistic, self._draws = statistic, count * width
        table = statistic.table(width)
        self._totals = Totals(table, table.zeros(count), width)

    def put(self, rows: slice, columns: Ints, tile: Ints) -> None:
        self._totals.table.add(self._totals.sums[:, rows], tile, self._draws)
        self._draws = 0

    def finish(self) -> Floats | None:
        outputs, doubtful = self._statistic.evaluate(self._totals)
        return None if len(doubtful) else np.ascontiguousarray(outputs)
