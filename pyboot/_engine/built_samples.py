"""Runs whose statistic takes a whole data set, built from a row of an index matrix."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.errors import StatisticError
from .._base.settings import settings
from .._random.stream import Stream
from .._resampling.storage import Resamples
from .draws import Draws, index_draws
from .failures import statistic_error
from .loop import check_room, evaluate_original, replicate
from .outputs import Outputs, ReplicateFault
from .parallel.pools import Workers
from .tasks import Batch, Task
from .witness import witnessed

# What a data frame costs before it holds anything, roughly.
_OVERHEAD_BYTES = 2000


def built_draws(resamples: Resamples, build: Callable[[Ints], Any], data: Any) -> Draws:
    """Draws that ``build`` makes from rows of indices: a data set like ``data`` from each."""
    columns = len(data.dtype.names) if _has_fields(data) else int(np.prod(data.shape[1:]))
    overhead = 0 if isinstance(data, np.ndarray) else _OVERHEAD_BYTES
    return dataclasses.replace(
        index_draws(resamples),
        batch=lambda rows: (build(resamples.rows(rows)),),
        bytes_each=8 * resamples.plan.width * max(columns, 1) + overhead,
    )


def _has_fields(data: Any) -> bool:
    return isinstance(data, np.ndarray) and data.dtype.names is not None


def evaluate_first(task: Task, batch: Batch, count: int, stream: Stream) -> tuple[Floats, Outputs]:
    """Evaluate the original data ahead of ``count`` draws. A failure leaves the stream alone."""
    with stream.rewinding_to(stream.state()):
        t0, outputs = witnessed(functools.partial(evaluate_original, task), batch)
        check_room(count, outputs.width)
    return t0, outputs


def replicate_alone(
    task: Task, draws: Draws, stream: Stream, workers: Workers | None
) -> tuple[Floats, Outputs]:
    """Replicate with no original result: the first draw that succeeds fixes the outputs."""
    start = stream.state()
    try:
        first_row, outputs = _evaluate_draw(task, draws, 0)
    except StatisticError:
        later = _first_outputs(task, draws) if settings().on_error == "nan" else None
        if later is None:
            raise
        stream.restore(start)
        return replicate(task, draws, later, workers), later
    return replicate(task, draws, outputs, workers, first_row=first_row), outputs


def _first_outputs(task: Task, draws: Draws) -> Outputs | None:
    for row in range(1, draws.count):
        try:
            return _evaluate_draw(task, draws, row)[1]
        except StatisticError:
            continue
    return None


def _evaluate_draw(task: Task, draws: Draws, row: int) -> tuple[Floats, Outputs]:
    where = draws.describe(row)
    try:
        evaluate = functools.partial(evaluate_original, task, where=where)
        return witnessed(evaluate, draws.batch(slice(row, row + 1)))
    except ReplicateFault as fault:
        error = statistic_error(fault, task, where, partial=np.empty((0, 0)))
    except StatisticError as failure:
        error = failure
    error.replicate, error.indices = row, draws.indices(row)
    raise error from error.__cause__
