"""Noticing a statistic that takes its weights for indices, which pandas lets it do."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import StatisticError
from ..._engine.failures import stype_hint
from ..._engine.tasks import Batch, Task
from ..._engine.witness import Trial, result_of
from ..._tables.strata import Strata


def refuse_truncated_weights(task: Task, strata: Strata, batch: Callable[[Any], Batch]) -> None:
    """Raise if only the whole parts of the weights count, as under ``d.iloc[w]``.

    ``task`` takes rows of weights, which ``batch`` completes.
    """
    trial = Trial(functools.partial(result_of, task))

    def at(row: Any) -> Floats | None:
        return trial(batch(row[np.newaxis]))

    def same(first: Floats | None, second: Floats | None) -> bool:
        return first is not None and second is not None and np.array_equal(first, second, True)

    # The first two are sound weights, so a statistic of weights sees nothing else.
    cases, even = np.arange(strata.n), 1 / strata.case_sizes
    uneven = 1.01 + np.sin(cases)
    uneven /= np.bincount(strata.codes, uneven)[strata.codes]
    original = at(even)
    if original is None or not same(at(uneven), original):
        return
    if not all(same(at(row), original) for row in (even.astype(np.intp), even // 1 + 0.99)):
        return
    on_cases = at(cases)
    if not same(on_cases, original) and same(at(cases + uneven % 1), on_cases):
        error = StatisticError(
            "On the original data, the statistic cut its weights to whole numbers, as d.iloc[w] "
            f"does. {stype_hint('w')}"
        )
        error.partial = np.empty((0, 0))
        raise error
