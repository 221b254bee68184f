"""Finding each call's counterpart, once the two scripts have stopped keeping step."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .recording.logs import Entry, Log

Pair = tuple[Entry | None, Entry | None]


class _Sketch(NamedTuple):
    entry: Entry
    # From the surest sign of being the same call to the weakest: the same results; the same
    # estimate, which does not depend on the stream; the same function.
    keys: tuple[str | None, ...]


def pair_calls(
    ours: Log, our_calls: Iterable[Entry], theirs: Log, their_calls: Iterable[Entry]
) -> Iterator[Pair]:
    """Yield ours and theirs in the order of R's script, with None for a call that one lacks."""
    our_rest = [_sketch(ours, entry) for entry in our_calls]
    their_sketches = [_sketch(theirs, entry) for entry in their_calls]
    partners: dict[Entry, Entry] = {}
    for level in range(3):
        waiting: dict[str | None, deque[Entry]] = defaultdict(deque)
        for entry, keys in our_rest:
            waiting[keys[level]].append(entry)
        for entry, keys in their_sketches:
            if entry not in partners and keys[level] and waiting[keys[level]]:
                partners[entry] = waiting[keys[level]].popleft()
        taken = set(partners.values())
        our_rest = [sketch for sketch in our_rest if sketch.entry not in taken]

    alone = deque(sketch.entry for sketch in our_rest)
    for entry, _ in their_sketches:
        partner = partners.get(entry)
        while alone and partner and alone[0].offset < partner.offset:
            yield alone.popleft(), None
        yield partner, entry
    yield from ((entry, None) for entry in alone)


def _sketch(log: Log, entry: Entry) -> _Sketch:
    call = log.call(entry)
    facts, run = call.facts, call.facts.replicates
    results = [run.table] if run and facts.results is None else (facts.results or {}).values()
    estimate = [] if run is None or run.t0 is None else [run.t0]
    keys = f"{facts.function} {_digest(results)}", f"{facts.function} {_digest(estimate)}"
    return _Sketch(entry, (*keys, None if call.is_implied else facts.function))


def _digest(arrays: Iterable[Floats]) -> str:
    total = sum(np.abs(array[np.isfinite(array)]).sum() for array in arrays)
    # Sums of short decimals would often lie exactly where rounding goes either way.
    return f"{total * np.pi:.5e}"
