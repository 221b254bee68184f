"""What became of each number that R printed."""

import bisect
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..evidence.leeway import CLOCK, FROM_ZERO, NEAR_ZERO, ROUNDING_ERROR, Clock, Positions
from ..evidence.reading import Printing
from ..findings import Outcome
from ..tolerance import Tolerance
from .aligning import Offered, Stretch, Wanted, stretches
from .numbers import Number, offered_numbers, reported_numbers

# Beyond these, a number that is not in its place is not looked for elsewhere.
_MOST_EXPLAINED, _MOST_NEARBY = 1000, 400
_SMALL = 100
_MISSING = "the port does not print {theirs}"
_REORDERED = "the port prints {theirs} in another place, and no label shows that it is the same"


class Verdict(NamedTuple):
    """The first number of a statement's to have met some fate, and how many have."""

    outcome: Outcome
    text: str
    ordinal: int
    port_line: int
    times: int = 1


class Tally(NamedTuple):
    verdicts: list[Verdict]
    total: int
    agreeing: int


def compare_printed(
    theirs: Iterable[tuple[int, Iterable[str]]],
    ours: Iterable[tuple[int, Iterable[str]]],
    printing: Mapping[int, Printing],
    tolerance: Tolerance,
) -> Tally:
    """Compare the lines of R's statements, by ordinal, with those of the port's, by line."""
    wanted = (
        _wanted(number, ordinal, printing[ordinal], tolerance)
        for ordinal, lines in theirs
        for number in reported_numbers(lines, printing[ordinal].is_tabular)
    )
    offered = (Offered(number, line) for line, lines in ours for number in offered_numbers(lines))
    found: dict[tuple[int, str], Verdict] = {}
    total = failed = 0
    for stretch in stretches(wanted, offered):
        total += len(stretch.wanted)
        for i, j, outcome, text in _Judge(stretch, printing, tolerance, failed).fates():
            theirs_, ours_ = stretch.wanted[i], None if j is None else stretch.offered[j]
            failed += outcome != Outcome.ALLOWED
            if (key := (theirs_.ordinal, text)) in found:
                found[key] = found[key]._replace(times=found[key].times + 1)
            else:
                text = text.format(theirs=_quoted(theirs_.number), ours=ours_ and ours_.number.text)
                found[key] = Verdict(outcome, text, theirs_.ordinal, ours_.line if ours_ else 0)
    return Tally(list(found.values()), total, total - failed)


def _quoted(number: Number) -> str:
    labels = ", ".join(sorted(label for label in number.labels if len(label) < 30))
    return f"{number.text} ({labels})" if labels else number.text


def _unit(number: Number, printing: Printing) -> float:
    """Return how far a value may lie from one that R prints like this."""
    if not number.unit or number.text.startswith("<"):
        return number.unit
    if printing.digits is None:
        return 0.0 if number.is_whole and abs(number.value) < _SMALL else number.unit
    # R leaves out zeros at the end, so its 0.5 may stand for 0.5000000.
    size = abs(number.value)
    unit = 0.5 * 10.0 ** (math.floor(math.log10(size)) + 1 - printing.digits) if size else 0.0
    if printing.decimals is not None:
        unit = max(unit, 0.5 * 10.0**-printing.decimals)
    return min(unit, number.unit)


def _wanted(number: Number, ordinal: int, printing: Printing, tolerance: Tolerance) -> Wanted:
    if not math.isfinite(number.value):
        return Wanted(number, number.value, number.value, ordinal)
    margin = _unit(number, printing) + (tolerance.rtol + 1e-15) * abs(number.value) + tolerance.atol
    return Wanted(number, number.value - margin, number.value + margin, ordinal)


# A position among R's numbers, perhaps one among the port's, and what is to be said.
_Fate = tuple[int, int | None, Outcome, str]


class _Judge:
    def __init__(
        self, stretch: Stretch, printing: Mapping[int, Printing], tolerance: Tolerance, failed: int
    ) -> None:
        self._wanted, self._offered, self._pairs = stretch
        self._printing, self._tolerance = printing, tolerance
        self._room = _MOST_EXPLAINED - failed
        self._anchors = list(self._pairs)
        self._free = set(range(len(self._offered))) - set(self._pairs.values())

    def fates(self) -> Iterator[_Fate]:
        """Yield each number that does not simply agree."""
        positions = range(len(self._wanted))
        for ordinal, group in itertools.groupby(positions, lambda i: self._wanted[i].ordinal):
            yield from self._statement(list(group), self._printing[ordinal])

    def _statement(self, positions: list[int], printing: Printing) -> Iterator[_Fate]:
        lost = [i for i in positions if i not in self._pairs]
        if printing.leeway.clock == Clock.ONLY:
            yield from ((i, None, Outcome.ALLOWED, CLOCK) for i in lost)
            return
        if len(positions) <= _MOST_NEARBY:
            yield from self._mislabelled(positions)
        if lost:
            self._room -= len(lost)
            nearby = self._between(positions[0], positions[-1])
            if self._room > 0 and len(lost) <= _MOST_NEARBY and len(nearby) <= 4 * _MOST_NEARBY:
                yield from self._explained(lost, positions, nearby, printing)
            else:
                yield from self._placed(lost, printing)

    def _between(self, first: int, last: int) -> range:
        """Return the port's positions between the pairs that come before and after R's."""
        before = bisect.bisect_left(self._anchors, first)
        after = bisect.bisect_right(self._anchors, last)
        start = self._pairs[self._anchors[before - 1]] + 1 if before else 0
        is_last = after == len(self._anchors)
        return range(start, len(self._offered) if is_last else self._pairs[self._anchors[after]])

    def _mislabelled(self, positions: list[int]) -> Iterator[_Fate]:
        """Find numbers that come in R's order, but under each other's labels."""
        paired = [(i, self._pairs[i]) for i in positions if i in self._pairs]
        if all(self._wanted[i].number.line == self._offered[j].number.line for i, j in paired):
            return
        labels = [
            (self._wanted[i].number.labels, self._offered[j].number.labels) for i, j in paired
        ]
        theirs, ours = ({side[k] for side in labels} - {frozenset()} for k in (0, 1))
        for (i, j), (their, our) in zip(paired, labels, strict=True):
            if their != our and their in ours and our in theirs:
                text = "the port prints {theirs} under the label of another number"
                yield i, j, Outcome.NOT_COMPARED, text

    def _explained(
        self, lost: list[int], positions: list[int], nearby: range, printing: Printing
    ) -> Iterator[_Fate]:
        uses = Counter(self._wanted[i].number.labels for i in positions)
        free = sorted(self._free, key=lambda j: j not in nearby)[: 4 * _MOST_NEARBY]
        labels = {j: self._offered[j].number.labels for j in free}
        rest = []
        for i in lost:
            wanted, own = self._wanted[i], self._wanted[i].number.labels
            free = [j for j in free if j in self._free]
            named = [j for j in free if own and uses[own] == 1 and own <= labels[j]]
            equal = [j for j in named if wanted.accepts(self._offered[j].number.value)]
            twins = [j for j in named if j in nearby and labels[j] == own]
            if equal:
                self._free.remove(equal[0])
                yield i, equal[0], Outcome.ALLOWED, "in another order, and paired by their labels"
            elif len(twins) == 1:
                self._free.remove(twins[0])
                yield i, twins[0], *self._counterparts(i, twins[0], printing)
            else:
                rest.append(i)
        for fate in self._placed(rest, printing):
            is_open = fate[2] == Outcome.DIFFERS or fate[1] is None
            yield (self._elsewhere(fate[0], nearby, printing) if is_open else None) or fate

    def _placed(self, lost: list[int], printing: Printing) -> list[_Fate]:
        """Where the port leaves numbers out, the places of the others prove nothing."""
        fates = [self._by_place(i, printing) for i in lost]
        if 2 * sum(j is None for _, j, *_ in fates) >= len(fates):
            return [(i, None, Outcome.NOT_COMPARED, _MISSING) for i in lost]
        return fates

    def _elsewhere(self, i: int, nearby: range, printing: Printing) -> _Fate | None:
        wanted = self._wanted[i]
        for j in nearby if wanted.number.digits < 4 else range(len(self._offered)):
            if j in self._free and wanted.accepts(self._offered[j].number.value):
                return i, j, Outcome.NOT_COMPARED, _REORDERED
        for j in nearby:
            number = self._offered[j].number
            if j in self._free and not number.is_whole and _is_coarser(number, wanted):
                return i, j, *self._counterparts(i, j, printing)
        return None

    def _by_place(self, i: int, printing: Printing) -> _Fate:
        """Pair a number by its place, if both sides have as many between two that agree."""
        at = bisect.bisect_left(self._anchors, i)
        first = self._anchors[at - 1] + 1 if at else 0
        end = self._anchors[at] if at < len(self._anchors) else len(self._wanted)
        ours, their = self._between(i, i), self._wanted[i].number
        if len(ours) == end - first:
            fitting = [j for j in (ours[i - first],) if self._is_like(their, j, by_labels=True)]
        elif max(len(ours), end - first) <= _MOST_NEARBY:  # or as many from one statement
            own = [
                k for k in range(first, end) if self._wanted[k].ordinal == self._wanted[i].ordinal
            ]
            groups = (list(g) for _, g in itertools.groupby(ours, lambda j: self._offered[j].line))
            tried = (group[i - own[0]] for group in groups if len(group) == len(own))
            fitting = [j for j in tried if self._is_like(their, j, by_labels=False)]
        else:
            fitting = []
        if len(fitting) == 1:
            return i, fitting[0], *self._counterparts(i, fitting[0], printing)
        return i, None, Outcome.NOT_COMPARED, _MISSING

    def _is_like(self, theirs: Number, j: int, by_labels: bool) -> bool:
        ours = self._offered[j].number
        gap = theirs.value - ours.value
        is_near = abs(gap) <= 0.2 * abs(theirs.value) or gap == 1
        return j in self._free and (is_near or (by_labels and theirs.labels == ours.labels))

    def _counterparts(self, i: int, j: int, printing: Printing) -> tuple[Outcome, str]:
        """Judge two numbers that stand for the same thing, and are not equal."""
        wanted, ours, leeway = self._wanted[i], self._offered[j].number, printing.leeway
        theirs = wanted.number
        gap, unit = abs(ours.value - theirs.value), wanted.high - theirs.value
        both = "the port prints {ours} where R prints {theirs}"
        is_result = leeway.has_probabilities and theirs.value > 0
        if printing.digits is None and gap <= theirs.unit:
            return Outcome.ALLOWED, "to the digits that R shows"
        if gap <= ROUNDING_ERROR and leeway.may_cancel and not is_result:
            return Outcome.ALLOWED, NEAR_ZERO
        if theirs.is_whole and theirs.value - ours.value == 1:
            if leeway.positions in (Positions.YES, Positions.COUNTER):
                return Outcome.ALLOWED, FROM_ZERO
            if leeway.positions == Positions.MAYBE or printing.has_loop:
                return Outcome.NOT_COMPARED, f"{both}, which may count from 0"
        # The last of many digits may be rounded the other way, too.
        reach = leeway.iteration_rtol * abs(theirs.value) + unit * (1 + (theirs.digits > 3))
        if leeway.iteration and gap <= reach and ours.unit <= theirs.unit:
            return Outcome.ALLOWED, leeway.looser
        if _is_coarser(ours, wanted):
            return Outcome.NOT_COMPARED, f"agrees to fewer digits: {both}"
        if theirs.digits > 3 and not theirs.is_whole and gap <= 2.01 * unit:
            return Outcome.NOT_COMPARED, f"the last digit is rounded the other way: {both}"
        if leeway.clock == Clock.PARTLY:
            return Outcome.NOT_COMPARED, f"{both}, which may depend on the clock"
        return Outcome.DIFFERS, both


def _is_coarser(ours: Number, wanted: Wanted) -> bool:
    """Tell whether the port's number is R's, rounded further."""
    is_inside = wanted.low - ours.unit <= ours.value <= wanted.high + ours.unit
    return is_inside and ours.unit > wanted.number.unit
