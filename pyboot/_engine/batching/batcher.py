"""Playing a statistic's tape on the batches of one run, for as long as it is right and pays."""

import time

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.memory import blocks
from ..._tables.strata import Strata
from ..outputs import Outputs
from ..tasks import Batch, CaseTask
from .blocks import Block, listening, packed
from .tape import FEWEST_ROWS, Declined, Tape, Unlucky, check_room
from .tracing import trace

# How many resamples to try for one on which the tape can be recorded.
_TRIES = 5
# How many replicates of a run the plain statistic must give too.
_CHECKS = 2
# How much time batching may lose before it is given up.
_SECONDS_TO_LOSE = 0.05


class Batcher:
    """Finds what replicates it can. The loop does the others."""

    def __init__(self, task: CaseTask, outputs: Outputs | None) -> None:
        self._task, self._outputs = task, outputs
        self._tape: Tape | None = None
        self.refusal: Declined | None = None
        # The best size of a batch, while there is a tape to play.
        self.rows_at_once = 0
        self._tries = self._checks = 0
        self._seconds_each, self._seconds_saved = 0.0, 0.0
        self._inner, self._clusters = task.innermost()

    def __reduce__(self) -> tuple[object, ...]:
        return Batcher, (self._task, self._outputs)

    def evaluate(self, batch: Batch) -> tuple[Ints, Floats] | None:
        """Return some rows of a batch, in order, with their replicates."""
        count = len(batch[0])
        for row in range(min(count, _TRIES - self._tries)):
            if self._tape is None and self.refusal is None:
                self._record(_part(batch, slice(row, row + 1)))
                if self._tape is not None and count == 1:  # which real operations have just done
                    return np.arange(1), self._tape.steps[-1][0].sample
        if self._tape is None or count < FEWEST_ROWS:
            return None
        began = time.thread_time()  # so that a busy machine does not count against batching
        rows, values = self._play(self._tape, batch)
        seconds = time.thread_time() - began
        if not self._is_confirmed(batch, rows, values):
            self._give_up(Declined("gave other replicates in a batch than by itself"))
            return None
        self._seconds_saved += len(rows) * self._seconds_each - seconds
        if self._seconds_saved < -_SECONDS_TO_LOSE:
            self._stop()
        return rows, values

    def _record(self, batch: Batch) -> None:
        inner, self._tries = self._inner, self._tries + 1
        try:
            if not isinstance(inner, CaseTask) or inner.batched:
                raise Declined("takes batches itself")
            resample = [block.values[0] for block in self._inputs(batch)]
            ragged = self._clusters is not None and len(set(self._clusters.sizes)) > 1
            tape, outputs = trace(inner.bound.call, inner.unlent(), resample, ragged=ragged)
            self._outputs = expected = self._outputs or outputs
            if (outputs.width, outputs.names) != (expected.width, expected.names):
                raise Unlucky("returns other outputs for a resample than for the data")
            check_room(rows := tape.rows_at_once())
            self._tape, self.rows_at_once = tape, rows
        except Declined as refusal:
            if not isinstance(refusal, Unlucky) or self._tries >= _TRIES:
                self._give_up(refusal)

    def _give_up(self, refusal: Declined) -> None:
        self.refusal = refusal.with_traceback(None)
        self._stop()

    def _stop(self) -> None:
        self._tape, self.rows_at_once, self._tries = None, 0, _TRIES

    def _inputs(self, batch: Batch) -> list[Block]:
        if self._clusters is None:
            return [Block(np.ascontiguousarray(part)) for part in self._task.arguments(batch)]
        return [_rows_of(self._clusters, batch[0])]

    def _play(self, tape: Tape, batch: Batch) -> tuple[Ints, Floats]:
        rows, values = [], []
        with listening():
            for part in blocks(len(batch[0]), self.rows_at_once):
                found = tape.play(self._inputs(_part(batch, part)))
                rows.append(part.start + found[0])
                values.append(found[1])
        return np.concatenate(rows), np.concatenate(values)

    def _is_confirmed(self, batch: Batch, rows: Ints, values: Floats) -> bool:
        """Compare with the plain statistic, which is known by now to have no effect."""
        assert self._outputs is not None
        task = self._task
        for k in (len(rows) // 2, -1):
            if self._checks >= _CHECKS or not len(rows):
                break
            began, plain = time.perf_counter(), np.empty(self._outputs.width)
            try:
                resample = [part[0] for part in task.arguments(_part(batch, rows[[k]]))]
                plain[:] = self._outputs.row(task.bound.call(task.unlent(), *resample))
            except Exception:
                return False
            self._seconds_each += (time.perf_counter() - began) / _CHECKS
            self._checks += 1
            if plain.tobytes() != values[k].tobytes():
                return False
        return True


def _part(batch: Batch, rows: slice | Ints) -> Batch:
    return tuple(part[rows] for part in batch)


def _rows_of(clusters: Strata, drawn: Ints) -> Block:
    """Return the rows of the drawn clusters, one cluster after another."""
    sizes = clusters.sizes
    counts = sizes[drawn].ravel()
    # How far each drawn cluster's place in the result is from its place among the sorted rows.
    shifts = (sizes.cumsum() - sizes)[drawn].ravel() - (counts.cumsum() - counts)
    rows = np.argsort(clusters.codes, kind="stable")[
        np.arange(counts.sum()) + shifts.repeat(counts)
    ]
    block = packed(rows, counts.reshape(drawn.shape).sum(axis=1))
    # The original sample keeps the order of its rows.
    if drawn.shape[1] == len(sizes):
        for row in np.flatnonzero((drawn == np.arange(len(sizes))).all(axis=1)):
            block.values[row, : clusters.n].sort()
    return block
