"""Finding each call's counterpart, once the two scripts have stopped keeping step."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..recording.logs import Entry, Log
from ..tolerance import Tolerance, differing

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


def regrouped_intervals(
    ours: Log, theirs: Log, pairs: list[Pair], tolerance: Tolerance
) -> dict[Pair, Entry | None]:
    """Find the calls of boot.ci that give the other side's intervals, only shared out otherwise.

    Each pair comes with a call of the port's that holds an interval of R's call.
    """
    our_calls = {our: _intervals(ours, our) for our, _ in pairs if our}
    their_calls = {their: _intervals(theirs, their) for _, their in pairs if their}
    our_index, their_index = (
        {key: (entry, limits) for entry, found in calls.items() for key, limits in found.items()}
        for calls in (our_calls, their_calls)
    )

    def is_covered(found: dict[str, Floats], index: dict[str, tuple[Entry, Floats]]) -> bool:
        return bool(found) and all(
            key in index and not differing(limits, index[key][1], *tolerance).any()
            for key, limits in found.items()
        )

    regrouped: dict[Pair, Entry | None] = {}
    for our, their in pairs:
        our_own, their_own = our_calls[our] if our else {}, their_calls[their] if their else {}
        if our_own.keys() == their_own.keys():
            continue
        if not (our and not is_covered(our_own, their_index)) and not (
            their and not is_covered(their_own, our_index)
        ):
            regrouped[our, their] = next((our_index[key][0] for key in their_own), None)
    return regrouped


def _intervals(log: Log, entry: Entry) -> dict[str, Floats]:
    """Return each level and pair of limits that a call gave, under a key for its type and size."""
    facts = log.call(entry).facts
    results = facts.results if facts.function == "boot.ci" else None
    return {
        f"{field} {row[0]:.6f} {_digest([row[-2:]])}": row[-2:]
        for field, rows in (results or {}).items()
        for row in rows
    }
