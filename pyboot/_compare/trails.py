"""Finding the statement after which two scripts' random streams part."""

import bisect
from collections import defaultdict, deque
from typing import NamedTuple

from .facts import Position
from .recording.logs import Entry, Kind
from .recording.processes import Recording

# How far back to look.
_MOST_STEPS = 20_000


class _Step(NamedTuple):
    line: int
    position: Position | None
    sets_seed: bool


def where_streams_part(
    ours: Recording, theirs: Recording, our_call: Entry | None, their_call: Entry | None
) -> str:
    """Explain the draws before two calls, or in the whole scripts. Empty if they end alike."""
    our_steps, their_steps = _steps(ours, our_call), _steps(theirs, their_call)
    if not our_steps or not their_steps or our_steps[-1].position == their_steps[-1].position:
        return ""
    sides = (theirs, their_steps), (ours, our_steps)
    seeds = [[step.line for step in steps if step.sets_seed] for _, steps in sides]
    if bool(seeds[0]) != bool(seeds[1]) and max(len(our_steps), len(their_steps)) < _MOST_STEPS:
        seeded, other = (theirs, ours) if seeds[0] else (ours, theirs)
        where = seeded.script.quote(max(seeds)[0])
        return f"A seed is set at {where}, but {other.script.path.name} has set none by then."
    shared = _last_shared(their_steps, our_steps)
    if shared is None:
        return ""
    last = [side.script.at(steps[k].line) for (side, steps), k in zip(sides, shared, strict=True)]
    agreed = f"They last agree after {' and '.join(last)}. " if their_steps[shared[0]].line else ""
    following = [
        side.script.quote(steps[k + 1].line)
        for (side, steps), k in zip(sides, shared, strict=True)
        if k + 1 < len(steps)
    ]
    if len(following) == 2:
        return f"{agreed}They part at {' and '.join(following)}."
    return f"{agreed}They part at {following[0]}, which has no counterpart in the other script."


def _steps(recording: Recording, call: Entry | None) -> list[_Step]:
    entries: deque[Entry] = deque(maxlen=_MOST_STEPS)
    for entry in recording.log.entries(Kind.DRAWN, Kind.SEEDED):
        if call is not None and entry.offset > call.offset:
            break
        entries.append(entry)
    return [_Step(e.line, recording.log.position(e), e.kind == Kind.SEEDED) for e in entries]


def _last_shared(theirs: list[_Step], ours: list[_Step]) -> tuple[int, int] | None:
    """Follow both trails forwards, since a seed that is set again leads to the same positions."""
    visits = defaultdict(list)
    for k, step in enumerate(ours):
        visits[step.position].append(k)
    shared = None
    for k, step in enumerate(theirs):
        later = bisect.bisect_right(visits[step.position], shared[1] if shared else -1)
        if later < len(visits[step.position]):
            shared = k, visits[step.position][later]
    return shared
