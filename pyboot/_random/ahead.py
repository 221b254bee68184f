"""Serving many small requests of one kind from a block that was drawn ahead.

A simulation asks for a few dozen numbers at a time, and a call to NumPy costs more than they do.
So once the same request has come many times running, a block is drawn from a copy of the stream,
and handed out in slices. The stream itself stays behind. It catches up before anything else uses
it, by drawing again just what was handed out, so no caller can tell that this has happened.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Ints
from .stream import Stream

# sampler(stream, count, *parameters). Two requests must draw what one for both counts would.
Sampler: TypeAlias = Callable[..., NDArray[Any]]
# transform(draws, *arguments) works element by element.
Transform: TypeAlias = Callable[..., NDArray[Any]]

_LARGEST_REQUEST = 2**10
# No block is larger than what the streak has used, which bounds the waste when it ends.
_SHORTEST_STREAK = 32
_LARGEST_BLOCK = 2**14


@dataclass(slots=True)
class _Block:
    """Draws that were made ahead of a stream, which really stands after the first ``used``."""

    draws: NDArray[Any]
    # The draws as transformed for the request that made the block, which most others repeat.
    finished: NDArray[Any]
    finish: tuple[Transform, tuple[float, ...]]
    start: Ints
    end: Ints
    scout: Stream
    used: int


@dataclass(slots=True)
class _Streak:
    """Requests for one sampler, with no other use of the stream in between."""

    sampler: Sampler
    parameters: tuple[float, ...]
    requests: int = 0
    block: _Block | None = None

    def position(self) -> Ints | None:
        if (block := self.block) is None:
            return None
        block.scout.restore(block.start)
        self.sampler(block.scout, block.used, *self.parameters)
        return block.scout.state()


def draw_ahead(
    stream: Stream,
    count: int,
    sampler: Sampler,
    parameters: tuple[float, ...] = (),
    transform: Transform = np.copy,
    arguments: tuple[float, ...] = (),
) -> NDArray[Any]:
    """Return ``transform(sampler(stream, count, *parameters), *arguments)``, as a new array.

    A block is entered by one assignment, so an interruption never leaves the stream at its end.
    """
    with stream.lock:
        streak = stream.lead
        if not (
            type(streak) is _Streak
            and streak.sampler is sampler
            and streak.parameters == parameters
        ):
            streak = _Streak(sampler, parameters)
        streak.requests += 1
        block = streak.block
        if block is None or (stop := block.used + count) > len(block.draws):
            draws = _draw_more(stream, streak, count, (transform, arguments))
        else:
            start, block.used = block.used, stop
            if block.finish == (transform, arguments):
                return block.finished[start:stop].copy()
            draws = block.draws[start:stop]
    return _transformed(draws, transform, arguments)


def _draw_more(
    stream: Stream, streak: _Streak, count: int, finish: tuple[Transform, tuple[float, ...]]
) -> NDArray[Any]:
    """Serve a request that the block at hand, if there is one, is too short for."""
    # L'Ecuyer's generator runs in Python, where a block would save nothing.
    is_small = 0 < count <= _LARGEST_REQUEST and stream.is_twister
    if not is_small or streak.requests <= _SHORTEST_STREAK:
        stream.catch_up()
        draws = streak.sampler(stream, count, *streak.parameters)
        stream.lead = streak if is_small else None
        return draws
    old = streak.block
    start, scout = (old.end, old.scout) if old else (state := stream.state(), Stream(state))
    scout.restore(start)
    size = count * min(streak.requests, -(-_LARGEST_BLOCK // count))
    draws = streak.sampler(scout, size, *streak.parameters)
    rest = old.draws[old.used :] if old else draws[:0]
    used = count - len(rest)
    block = _Block(draws, _transformed(draws, *finish), finish, start, scout.state(), scout, used)
    stream.lead = _Streak(streak.sampler, streak.parameters, streak.requests, block)
    return np.concatenate([rest, draws[:used]])


@np.errstate(all="ignore")
def _transformed(
    draws: NDArray[Any], transform: Transform, arguments: tuple[float, ...]
) -> NDArray[Any]:
    return transform(draws, *arguments)
