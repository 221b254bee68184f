"""Running a statistic over a planned matrix of indices, by the cheapest route."""

from .._base.arrays import Floats
from .._base.jit import expect_tuned_run
from .._random.stream import Stream
from .._resampling.plans import Plan
from .._resampling.storage import KEEP_BYTES, Resamples
from .._resampling.tiles import watched
from .failures import keep_partial
from .progress import Progress
from .tasks import ReadyMadeTask, Task

_SECONDS_SAVED_PER_DRAW = 5e-9


def draw_resamples(plan: Plan, stream: Stream) -> Resamples:
    """Draw all of a plan's resamples."""
    try:
        with Progress(plan.count * plan.width, "Drawing") as progress:
            return Resamples(plan, stream, progress.advance)
    except KeyboardInterrupt as interrupt:
        keep_partial(interrupt)
        raise


def accumulate(task: Task, plan: Plan, stream: Stream) -> tuple[Floats, Plan] | None:
    """Compute the replicates while drawing, if the statistic can; else return None."""
    if task.batched:
        expect_tuned_run(plan.count * plan.width * _SECONDS_SAVED_PER_DRAW)
    if not isinstance(task, ReadyMadeTask) or plan.count * plan.width <= KEEP_BYTES:
        return None
    accumulator = task.prepared.accumulator(plan.count, plan.width)
    if accumulator is None:
        return None
    try:
        with stream.lock, Progress(plan.count * plan.width, "Drawing") as progress:
            start = stream.state()
            drawn = plan.draw(stream, watched(accumulator.put, progress.advance))
            t = accumulator.finish()
            if t is None:
                stream.restore(start)
    except KeyboardInterrupt as interrupt:
        keep_partial(interrupt)
        raise
    return None if t is None else (t, drawn)
