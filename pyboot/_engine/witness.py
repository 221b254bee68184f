"""Whether a statistic, called later or elsewhere, is still the function that made a run.

A closure's variable, a keyword's array or a module may have changed. So a run keeps a witness:
one call, with its result. Another result is evidence of a change only if it comes again and
again, since a statistic may also count its calls, read the clock or draw from any generator.
"""

import contextlib
import dataclasses
import enum
import functools
import random
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.errors import fresh_memory
from .._random.stream import Stream, current_stream, is_shared_with_threads, using_stream
from .._tables.cases import copy_data
from .outputs import Outputs, Witness
from .parallel.packing import pack, positions, unpack
from .parallel.worker_warnings import collecting_warnings, current_filters
from .progress import without_progress
from .tasks import Batch, Task

# The key under which a run's arguments hold its `testimony`.
WITNESS = "witness"
_TRIES = 20
_ROUNDING = 1e-10


class Verdict(enum.Enum):
    """What calling a statistic again has shown."""

    SAME = enum.auto()
    CHANGED = enum.auto()
    UNKNOWN = enum.auto()


def witnessed(
    evaluate: Callable[[Batch], tuple[Floats, Outputs]], batch: Batch
) -> tuple[Floats, Outputs]:
    """Evaluate a batch of one, and keep the call with its outputs."""
    stream = current_stream()
    state, kept = stream.state(), None
    with contextlib.suppress(Exception):  # ran_gen may return what cannot be copied
        kept = _copied(batch)
    value, outputs = evaluate(batch)
    if kept is None:
        return value, outputs
    drew = not np.array_equal(stream.state(), state)
    witness = Witness(kept, value.copy(), None if is_shared_with_threads() else state, drew)
    return value, dataclasses.replace(outputs, witness=witness)


def testimony(outputs: Outputs, t: Floats, *, in_turn: bool) -> dict[str, Any]:
    """Return what a run keeps of its witness, since users edit ``t0`` and ``t``.

    ``in_turn`` says that the replicates were evaluated here, one at a time. Only then can the
    draws of the statistic on the first of them be made again.
    """
    witness = outputs.witness
    if witness is None:
        return {}
    first = t[0].copy() if len(t) and (in_turn or not witness.drew) else None
    return {WITNESS: {"t0": witness.value, "state": witness.state, "first": first}}


def result_of(task: Task, batch: Batch) -> Floats:
    """Evaluate a batch of one, and leave it fit to be used again."""
    return task.first_result(_copied(batch))[0]


def _copied(batch: Batch) -> Batch:
    return tuple(list(map(copy_data, part)) if isinstance(part, list) else part for part in batch)


def unobserved(call: Callable[[], Floats], state: Ints | None) -> Floats | None:
    """Make a call that warns of nothing, and draws from a stream of its own at ``state``.

    Return None if its result is a matter of chance: it drew without a ``state``, or from the
    global generator of NumPy or of Python, which is put back.
    """
    stream = Stream.seeded(0) if state is None else Stream(state)
    start, ours, numpys = stream.state(), random.getstate(), _numpy_state()
    try:
        with (
            fresh_memory(),
            using_stream(lambda: stream),
            collecting_warnings(current_filters()),
            without_progress(),
        ):
            value = call()
    finally:
        drew = random.getstate() != ours or positions([_numpy_state()]) != positions([numpys])
        if drew:
            random.setstate(ours)
            np.random.set_state(numpys)  # noqa: NPY002
    return None if drew or (state is None and (stream.state() != start).any()) else value


def _numpy_state() -> Any:
    return np.random.get_state(legacy=False)  # noqa: NPY002


class Trial:
    """Calls a copy of a function, so that the user's counters and generators stay as they are."""

    def __init__(self, function: Callable[..., Floats], *, copy: bool = True) -> None:
        self._function, self._generators = function, list[Any]()
        buffers: list[Any] = []
        with contextlib.suppress(Exception):  # what cannot be copied is called as it is
            if copy:
                packed = pack(function, own_code=True, buffers=buffers)
                self._function, self._generators = unpack(packed, buffers)

    def __call__(self, *arguments: Any, state: Ints | None = None) -> Floats | None:
        """Return the result, or None if there is none or it is a matter of chance."""
        before = positions(self._generators)
        try:
            value = unobserved(functools.partial(self._function, *arguments), state)
        except Exception:
            return None
        return value if positions(self._generators) == before else None


def agree(value: Floats, expected: Floats, slack: Any = 0.0) -> Bools:
    """Mark the outputs that are as expected, but for rounding and ``slack``."""
    if value.shape != expected.shape:
        return np.zeros(expected.shape, bool)
    with np.errstate(all="ignore"):
        return np.isclose(value, expected, _ROUNDING, slack, equal_nan=True)


def repeatable(trial: Trial, state: Ints | None, among: Bools) -> Bools:
    """Mark, ``among`` some outputs, those that are the same every time."""
    first = trial(state=state)
    for _ in range(_TRIES - 1):
        again = trial(state=state) if first is not None and among.any() else None
        if first is None or again is None:
            return np.zeros_like(among)
        same = agree(again, first)
        among = among & (same if same.shape == among.shape else same.all())
    return among


def judge(
    call: Callable[[], Floats], state: Ints | None, expected: Floats, slack: Any
) -> tuple[Verdict, Floats | None]:
    """Say whether a call still gives what it gave, and what it gives now."""
    trial = Trial(call)
    value = trial(state=state)
    if value is None:
        return Verdict.UNKNOWN, None
    suspect = ~agree(value, expected, slack)
    if not suspect.any():
        return Verdict.SAME, value
    suspect = repeatable(trial, state, suspect)
    # The copy might be at fault, so the function itself has the last word.
    value = Trial(call, copy=False)(state=state) if suspect.any() else None
    if value is None:
        return Verdict.UNKNOWN, None
    is_changed = (suspect & ~agree(value, expected, slack)).any()
    return Verdict.CHANGED if is_changed else Verdict.SAME, value
