"""The parametric bootstrap: simulating each data set from a model."""

import copy
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._base.errors import warn
from .._engine.binding import Bound
from .._engine.built_samples import evaluate_first
from .._engine.draws import call_generator, simulated_draws
from .._engine.loop import replicate
from .._engine.parallel.pools import Workers
from .._engine.tasks import DatasetTask
from .._engine.witness import testimony
from .._random.stream import seeded_by
from .._record.kinds import CASES
from .._record.run import Provenance
from .._results.run import BootResult
from .._tables.cases import check_data, working_copy
from .arguments import check_generator, warn_ignored


def check_model_data(data: Any) -> Any:
    """Return a copy of the data. Nothing is resampled, so they need not be rows of cases."""
    has_parts = isinstance(data, Mapping) or (
        isinstance(data, list | tuple) and any(np.ndim(part) for part in data)
    )
    return copy.deepcopy(data) if has_parts or np.isscalar(data) else check_data(data)


def run_parametric(
    data: Any,
    bound: Bound,
    count: int,
    ran_gen: Callable[..., Any] | None,
    mle: Any,
    idle: Mapping[str, bool],
    workers: Workers | None,
    seed: Any,
) -> BootResult:
    """Make a run, warning of the ``idle`` arguments. The caller sets ``call`` and ``kwargs``."""
    task = DatasetTask(bound)
    generate = _unchanged if ran_gen is None else check_generator(ran_gen, ("data", "mle"))
    if ran_gen is None:
        warn(
            'With sim="parametric" and no ran_gen, every replicate equals t0. Pass ran_gen=, a '
            "function of (data, mle) that simulates a data set."
        )
    for name in filter(idle.get, idle):
        warn_ignored(name, "parametric")
    with seeded_by(seed) as stream:
        start = stream.state()
        t0, outputs = evaluate_first(task, ([working_copy(data)],), count, stream)
        draws = simulated_draws(count, lambda row: (call_generator(generate, data, mle),))
        t = replicate(task, draws, outputs, workers)
    return BootResult(
        t0,
        t,
        data=data,
        seed=start,
        statistic=bound.statistic,
        sim="parametric",
        names=outputs.names,
        ran_gen=ran_gen,
        mle=mle,
        _provenance=Provenance(
            CASES,
            frozenset({"weights"} if idle["weights"] else ()),
            arguments=testimony(outputs, t, in_turn=workers is None),
        ),
    )


def _unchanged(data: Any, mle: Any) -> Any:
    return data
