"""Checking that the functions of a finished run, of any kind, still give what they gave."""

import dataclasses
import functools
from typing import Any

from .._analysis.influence.empirical import RunInfluence
from .._analysis.same_statistic import Finding, compare_first, judge_statistic, recorded
from .._base.arrays import Floats
from .._base.errors import BootError
from .._engine.binding import bind
from .._engine.draws import call_generator
from .._engine.tasks import Batch, DatasetTask, Task
from .._engine.witness import Verdict, result_of
from .._record.kinds import SERIES
from .._record.run import Run, kind_of, origin_of
from .._tables.cases import working_copy
from .cases import boot
from .series.run import evaluate_again


def judge_functions(run: Run, functions_from: Run | None = None) -> Finding:
    """Judge a run's statistic and ``ran_gen``, or those of another run in their place."""
    source = functions_from or run
    fields = {field.name: getattr(run, field.name) for field in dataclasses.fields(Run)}
    # Unlike a result, a bare run can be copied together with its functions.
    run = Run(**fields)
    run.statistic, run.ran_gen = source.statistic, source.ran_gen
    if run.statistic is None or run.data is None:
        return Finding(Verdict.UNKNOWN)
    if run.stype is not None and run.sim != "parametric":
        try:
            return judge_statistic(run, RunInfluence(run, {}, boot).subject())
        except BootError:
            return Finding(Verdict.UNKNOWN)
    record = recorded(run)
    evaluate = evaluate_again if kind_of(run) == SERIES else _on_data_set
    start = None if record.state is None else run.seed
    finding = record.compare_t0(functools.partial(evaluate, run, False), start)
    if kind_of(run).simulates_from_curves or (
        run.t0 is not None and finding.verdict is not Verdict.SAME
    ):
        return finding
    return compare_first(record, functools.partial(evaluate, run, True), start)


def _on_data_set(run: Run, first_replicate: bool) -> Floats:
    """Compute ``t0`` and, if it is wanted, go on to the first replicate, as the run did."""
    task, original = data_set_call(run, working_copy(run.data))
    value = result_of(task, original)
    if first_replicate and run.ran_gen is not None:
        return result_of(task, ([call_generator(run.ran_gen, run.data, run.mle)],))
    return value


def data_set_call(run: Run, data: Any) -> tuple[Task, Batch]:
    """Return the call of a run's statistic on a whole data set."""
    given = {"data": data}
    if run.sim == "weird" and "strata" in origin_of(run).supplied:
        given["strata"] = run.strata
    task = DatasetTask(bind(run.statistic, tuple(given), run.kwargs, boot))
    return task, tuple([value] for value in given.values())
