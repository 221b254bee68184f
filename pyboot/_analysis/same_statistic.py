"""Checking, before a finished run's statistic is called again, that it has not changed."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import shown
from .._base.errors import BootError, warn
from .._engine.statistic import ReadyMade
from .._engine.tasks import Batch, Task, case_task
from .._engine.witness import WITNESS, Verdict, agree, judge, result_of
from .._record.run import Run, origin_of, replicates_of
from .._resampling.storage import first_resample
from .influence.changed_samples import Subject

# Iterative fits agree only so far. As a share of the replicates' spread and, for R's results, of
# the value.
NEGLIGIBLE, BETWEEN_PROGRAMS = 1e-3, 1e-7

CURE = (
    "Restore the statistic, the data and the variables that it reads, or make a new run. In a "
    "loop, pass what changes as a keyword argument, as in boot(d, statistic, R, column=c)."
)


@dataclass(frozen=True)
class Finding:
    """A verdict on a run's functions and, if they have changed, a clause that says how."""

    verdict: Verdict
    evidence: str = ""
    # Whether that is about t0, and not the first replicate.
    of_t0: bool = False


@dataclass(frozen=True)
class Recorded:
    """What a run's statistic gave when the run was made."""

    run: Run
    t0: Floats | None
    # Where the stream stood at t0, if the draws from there can be made again.
    state: Ints | None = None
    # The first replicate.
    first: Floats | None = None

    @functools.cached_property
    def slack(self) -> Floats:
        """How far each output may be from what it was."""
        slack = np.zeros(replicates_of(self.run).shape[1])
        for column, values in enumerate(replicates_of(self.run).T):
            if len(finite := values[np.isfinite(values)]):
                low, high = np.quantile(finite, [0.25, 0.75], method="nearest")
                slack[column] = NEGLIGIBLE * high - NEGLIGIBLE * low
        if origin_of(self.run).from_r and self.t0 is not None:
            slack += BETWEEN_PROGRAMS * np.abs(np.where(np.isfinite(self.t0), self.t0, 0))
        return slack

    def compare(
        self, call: Callable[[], Floats], state: Ints | None, expected: Floats, what: str
    ) -> Finding:
        """Find whether a call still gives what the run got from it."""
        slack = self.slack if self.slack.shape == expected.shape else 0.0
        verdict, value = judge(call, state, expected, slack)
        return Finding(
            verdict, f"now gives {what} {shown(value)}, where the run got {shown(expected)}"
        )

    def compare_t0(self, call: Callable[[], Floats], state: Ints | None) -> Finding:
        """The same for ``t0``. A user who has replaced it may have replaced the statistic too."""
        if self.t0 is None:
            return Finding(Verdict.UNKNOWN)
        finding = replace(self.compare(call, state, self.t0, "t0 ="), of_t0=True)
        edited = _floats(self.run.t0)
        if finding.verdict is not Verdict.CHANGED or edited is None or agree(edited, self.t0).all():
            return finding
        fits_edit = self.compare(call, state, edited, "").verdict is Verdict.SAME
        return Finding(Verdict.UNKNOWN) if fits_edit else finding


def recorded(run: Run) -> Recorded:
    """Return a run's record. Those from R or an early release have only their ``t0``."""
    kept = origin_of(run).arguments.get(WITNESS)
    if not isinstance(kept, dict):
        return Recorded(run, _floats(run.t0))
    return Recorded(run, None if run.t0 is None else kept["t0"], kept["state"], kept["first"])


def _floats(t0: Any) -> Floats | None:
    return None if t0 is None else np.ravel(np.asarray(t0, float))


def judge_statistic(run: Run, subject: Subject, t0: Floats | None = None) -> Finding:
    """Judge the statistic of a run of cases. ``t0`` is its value now, if that is known already."""
    record, plan = recorded(run), origin_of(run).plan
    if t0 is None or record.t0 is None or not agree(t0, record.t0).all():
        call = functools.partial(result_of, subject.task, subject.unchanged())
        finding = record.compare_t0(call, record.state)
        if finding.verdict is not Verdict.SAME:
            return finding
    if record.first is None or plan is None or isinstance(subject.bound.statistic, ReadyMade):
        return Finding(Verdict.SAME)
    # Different statistics may share their t0, as the means of centred columns do.
    call = functools.partial(result_of, *resample_call(run, subject, first_resample(plan)[0], 0))
    return compare_first(record, call, None)


def resample_call(run: Run, subject: Subject, indices: Ints, row: int) -> tuple[Task, Batch]:
    """Return the call that gave a row of ``t``, in a run of cases."""
    predictions = () if run.pred_i is None else (run.pred_i[[row]],)
    task = case_task(subject.bound, subject.data, subject.stype, subject.strata)
    return task, (indices[np.newaxis], *predictions)


def compare_first(record: Recorded, call: Callable[[], Floats], state: Ints | None) -> Finding:
    """Find whether a call still gives the run's first replicate."""
    if record.first is None or np.isnan(record.first).all():  # which may stand for a failure
        return Finding(Verdict.UNKNOWN)
    return record.compare(call, state, record.first, "a first replicate of")


def require_same_statistic(run: Run, subject: Subject) -> None:
    """Refuse to analyse a run with a statistic that is no longer the one that made it."""
    finding = judge_statistic(run, subject, subject.original[0])
    if finding.verdict is not Verdict.CHANGED:
        return
    if WITNESS in origin_of(run).arguments:
        raise BootError(
            f"The run's statistic must be as it was, to be called again; it {finding.evidence}. "
            f"{CURE}"
        )
    # Without a record, it may be t0 that was edited.
    warn(f"The statistic {finding.evidence}, so this result may belong to another one. {CURE}")
