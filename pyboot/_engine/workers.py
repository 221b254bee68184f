"""The parent's side of a parallel run.

The parent makes every draw, in R's order, and workers only evaluate the statistic. So the
replicates do not depend on the number of workers, or on which of them does what.
"""

import dataclasses
import math
import pickle
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from dataclasses import dataclass, field
from typing import Any

from .._base.arrays import Floats
from .._base.errors import BootWarning, warn
from .._base.memory import CACHE_BYTES, rows_per_block
from .._base.settings import settings
from .._random.stream import current_stream
from .batches import Tally
from .draws import Draws
from .foreign_generators import dump_with_generators
from .jobs import Assignment, Report, evaluate_job, run_job
from .outputs import Outputs, ReplicateFault
from .pools import Workers, broadcast, close_executor, open_executor
from .progress import Progress
from .tasks import Batch, Task
from .worker_warnings import this_process

# Long enough to hide the cost of sending a job, and short enough to share the work evenly.
_JOB_SECONDS = 0.2
_JOBS_PER_WORKER = 2
# The most that the jobs under way may hold together, if the budget allows.
_PENDING_BYTES = 2**25
# On Windows, Ctrl-C cannot interrupt a wait.
_LONGEST_WAIT = 0.5


@dataclass
class _Job:
    first_row: int
    count: int = 0
    batches: list[bytes] = field(default_factory=list)
    # The failure of ran_gen on the row after these.
    fault: ReplicateFault | None = None
    future: "Future[Any]" = field(default_factory=Future)
    resent: bool = False


class _Courier:
    """Sends jobs to workers. The assignment goes only to those that have not seen it."""

    def __init__(self, workers: Workers, assignment: Assignment) -> None:
        self._workers, self._assignment, self._key = workers, assignment, uuid.uuid4().hex
        self._unsupplied = workers.count
        # Without an executor the jobs are done here, with the same results.
        self._executor: Executor | None = None
        self._handle = None

    def open(self) -> None:
        try:
            self._payload = dump_with_generators(self._assignment)
        except Exception as error:
            warn(f"The statistic cannot be sent to workers ({error}), so this run is serial.")
            return
        self._executor = open_executor(self._workers)
        self._handle = broadcast(self._workers, self._payload)

    def close(self, pending: Iterable[_Job]) -> None:
        if self._executor is not None:
            close_executor(self._workers, self._executor, (job.future for job in pending))

    def send(self, job: _Job) -> None:
        if self._executor is None:
            batches = [pickle.loads(batch) for batch in job.batches]
            job.future.set_result(evaluate_job(self._assignment, job.first_row, batches))
            return
        payload = self._payload if job.resent or self._unsupplied > 0 else None
        self._unsupplied -= 1
        if self._handle is not None and not job.resent:
            payload = self._handle
        job.future = self._executor.submit(run_job, self._key, payload, job.first_row, job.batches)

    def resend_if_needed(self, job: _Job) -> None:
        """Try again a job whose worker lacked the assignment, or was lost with it."""
        if job.resent or not job.future.done():
            return
        failed = job.future.cancelled() or job.future.exception() is not None
        if (failed and self._handle is not None) or (not failed and job.future.result() is None):
            job.resent = True
            self.send(job)


def evaluate_in_workers(
    workers: Workers,
    task: Task,
    draws: Draws,
    outputs: Outputs,
    t: Floats,
    tally: Tally,
    progress: Progress,
) -> None:
    """Fill the rest of ``t``. Rows are taken in order, so ``tally.done`` rows are always whole."""
    in_worker = dataclasses.replace(settings(), parallel="no", progress=False)
    assignment = Assignment(task, outputs, in_worker, current_stream().state(), this_process())
    courier = _Courier(workers, assignment)
    pending: deque[_Job] = deque()
    try:
        courier.open()
        _dispatch(courier, workers.count, draws, t, tally, progress, pending)
    finally:
        courier.close(pending)


def _dispatch(
    courier: _Courier,
    workers: int,
    draws: Draws,
    t: Floats,
    tally: Tally,
    progress: Progress,
    pending: deque[_Job],
) -> None:
    slots = _JOBS_PER_WORKER * workers
    next_row, size, seen = tally.done, 1, set[Any]()
    while tally.done < draws.count and not tally.fatal:
        while next_row < draws.count and len(pending) < slots:
            share = math.ceil((draws.count - next_row) / slots)
            job = _draw_job(draws, next_row, min(size, share), slots)
            next_row += job.count + bool(job.fault)
            pending.append(job)
            _guarded(courier.send, job)
            if job.fault and not tally.keep_going:
                next_row = draws.count
        if not pending[0].future.done():
            running = [job.future for job in pending if not job.future.done()]
            wait(running, _LONGEST_WAIT, FIRST_COMPLETED)
        head_is_done = pending[0].future.done()
        for job in pending:
            _guarded(courier.resend_if_needed, job)
        if head_is_done and pending[0].future.done():
            job, before = pending.popleft(), tally.done
            seconds = _merge(job, t, tally, seen)
            progress.advance(tally.done - before)
            size = max(1, min(8 * size, int(job.count * _JOB_SECONDS / max(seconds, 1e-6))))


def _guarded(action: Callable[[_Job], None], job: _Job) -> None:
    """Keep an executor's refusal for the job's turn, so that the rows before it are not lost."""
    try:
        action(job)
    except (RuntimeError, OSError) as error:
        job.future, job.resent = Future(), True
        job.future.set_exception(error)


def _draw_job(draws: Draws, first_row: int, size: int, slots: int) -> _Job:
    job = _Job(first_row)
    room = max(1, min(_PENDING_BYTES, settings().memory // 32) // slots)
    step = (
        1
        if draws.uses_stream
        else rows_per_block(draws.bytes_each, preferred=min(room, CACHE_BYTES))
    )
    while job.count < size and room > 0:
        rows = slice(first_row + job.count, first_row + min(job.count + step, size))
        try:
            job.batches.append(_packed(draws.batch(rows)))
        except ReplicateFault as fault:
            job.fault = fault
            break
        job.count, room = rows.stop - first_row, room - len(job.batches[-1])
    return job


def _packed(batch: Batch) -> bytes:
    """Pickle a batch at once, because its arrays may be reused."""
    import cloudpickle

    try:
        packed: bytes = cloudpickle.dumps(batch)
    except Exception as error:
        raise ReplicateFault(
            f"the simulated data cannot be sent to workers ({error}). Return data that can be "
            'pickled, or use parallel="no"'
        ) from error
    return packed


def _merge(job: _Job, t: Floats, tally: Tally, seen: set[Any]) -> float:
    """Add a finished job to the run, and return the seconds it took."""
    try:
        result = job.future.result()
        report: Report = pickle.loads(result) if isinstance(result, bytes) else result
    except (Exception, CancelledError) as error:
        tally.fatal = ReplicateFault(f"a worker failed with {type(error).__name__}: {error}")
        tally.fatal.__cause__ = error
        return 0.0
    t[tally.done : tally.done + len(report.t)] = report.t
    tally.add(report.tally)
    if job.fault and not tally.fatal:
        tally.fail(t, job.fault)
    _pass_on_warnings(report, seen)
    return report.seconds


def _pass_on_warnings(report: Report, seen: set[Any]) -> None:
    if report.statistic_drew and "drew" not in seen:
        seen.add("drew")
        warn(
            "The statistic draws random numbers, so each replicate got a stream of its own. The "
            "result is the same for any number of workers, but it is not R's serial result; for "
            'that, use parallel="no".'
        )
    if report.used_foreign_generator and "foreign" not in seen:
        seen.add("foreign")
        warn(
            "The statistic draws from a generator of NumPy's or Python's, and workers may hold "
            "copies of it that repeat each other's numbers. Draw with pyboot.rstats, seed a new "
            'generator from rstats.runif in each call, or use parallel="no".'
        )
    for message, category, filename, line in (w for w in report.warned if w not in seen):
        if issubclass(category, BootWarning):
            warn(message, category)
        else:
            warnings.warn_explicit(message, category, filename, line)
    seen.update(report.warned)
