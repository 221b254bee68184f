"""Testing a statistic against the numbers that R saved."""

from typing import Any

import numpy as np
import pandas as pd

from .._analysis.influence.empirical import RunInfluence
from .._analysis.same_statistic import BETWEEN_PROGRAMS, NEGLIGIBLE, resample_call
from .._base.arrays import Floats, Ints
from .._base.errors import BootError
from .._compare.causes import explain_length, explain_simply
from .._compare.facts import facts_of_run
from .._compare.rows import Cause
from .._engine.loop import evaluate_original
from .._random.stream import Stream, using_stream
from .._record.run import Run, kind_of
from .._resampling.plans import Plan
from .._resampling.storage import Resamples
from .._runs.cases import boot
from .._runs.same_statistic import data_set_call
from .._runs.series.forms import series_form
from .._tables.cases import take_rows, working_copy


def check_original(run: Run) -> bool:
    """Require the run's statistic to give ``t0``. Return whether it is free of random draws."""
    if run.data is None:
        raise BootError("statistic cannot be used, because the run was saved without its data.")
    value, draws = _evaluate(run, None, 0)
    if draws or run.t0 is None:
        return not draws
    if len(value) != len(run.t0) or not _agrees(run, value, run.t0):
        causes = _explain(run, value, run.t0)
        raise BootError(
            f"statistic must give the saved t0, {_figures(run.t0)}; got {_figures(value)}. "
            f"{''.join(f'{cause.text} ' for cause in causes)}Correct it; if R's had extra "
            "arguments, bind them with functools.partial."
        )
    return True


def _explain(run: Run, value: Floats, t0: Floats) -> list[Cause]:
    if len(value) != len(t0):
        return [explain_length(len(value), len(t0))]
    causes = explain_simply(facts_of_run(run), value[np.newaxis], t0[np.newaxis], BETWEEN_PROGRAMS)
    return list(causes.values())


def wrong_replicate(run: Run, plan: Plan) -> str | None:
    """Recompute the ends of the stages, and describe the first replicate that is not R's."""
    if plan.count != len(run.t):
        return "t has other rows"
    ends = {
        row for first, s in plan.placed_stages() if s.count for row in (first, first + s.count - 1)
    }
    resamples = Resamples(plan)
    # A statistic with few values can agree by chance, so a handful of rows are added.
    for row in sorted(ends | set(range(max(plan.count - 5, 0), plan.count))):
        saved = run.t[row]
        if not np.isfinite(saved).all():
            continue
        value, draws = _evaluate(run, resamples.rows(slice(row, row + 1))[0].astype(np.intp), row)
        if not draws and (len(value) != len(saved) or not _agrees(run, value, saved)):
            return f"for replicate {row + 1} it gives {_figures(value)}, not {_figures(saved)}"
    return None


def _evaluate(run: Run, indices: Ints | None, row: int) -> tuple[Floats, bool]:
    """Apply the statistic to a resample or to the data, and tell whether it drew numbers."""
    stream = Stream.seeded(0)
    start = stream.state()
    with using_stream(lambda: stream):
        value = _result(run, indices, row)
    return value, not np.array_equal(stream.state(), start)


def _result(run: Run, indices: Ints | None, row: int) -> Floats:
    where = "the original data" if indices is None else f"replicate {row + 1}"
    if run.stype is None:
        return evaluate_original(*data_set_call(run, _data_set(run, indices)), where)[0]
    subject = RunInfluence(run, {}, boot).subject()
    if indices is None:
        return subject.original[0]
    return evaluate_original(*resample_call(run, subject, indices, row), where)[0]


def _data_set(run: Run, indices: Ints | None) -> Any:
    if kind_of(run).has_independent_cases:
        return working_copy(run.data) if indices is None else take_rows(run.data, np.sort(indices))
    form = series_form(run.data, run.n_sim or 0)
    return form.original() if indices is None else form.select(indices[np.newaxis])[0]


def _agrees(run: Run, value: Floats, saved: Floats) -> bool:
    spread = pd.DataFrame(np.where(np.isfinite(run.t), run.t, np.nan)).std().fillna(0).to_numpy()
    return bool(
        np.isclose(value, saved, BETWEEN_PROGRAMS, NEGLIGIBLE * spread, equal_nan=True).all()
    )


def _figures(values: Floats) -> str:
    return f"[{', '.join(f'{x:.7g}' for x in values[:6])}{', ...' * (len(values) > 6)}]"
