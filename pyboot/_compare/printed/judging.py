"""What became of each number that R printed."""

import bisect
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..evidence.leeway import CLOCK
from ..evidence.reading import Printing
from ..findings import Outcome
from ..tolerance import Tolerance
from .aligning import Offered, Stretch, stretches
from .digits import is_coarser, judge_counterparts, with_limits
from .numbers import Number, offered_numbers, reported_numbers

# Beyond these, a number that is not in its place is not looked for elsewhere.
_MOST_EXPLAINED, _MOST_NEARBY = 1000, 400
_MISSING = "the port does not print {theirs}"
_BY_LABELS = "in another order, and paired by their labels"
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
    found: dict[tuple[int, str], Verdict] = {}

    def steady_numbers(ordinal: int, lines: Iterable[str]) -> Iterator[Number]:
        timed = printing[ordinal].leeway.timed
        if timed.names or timed.wordings:
            found[ordinal, CLOCK] = Verdict(Outcome.ALLOWED, CLOCK, ordinal, 0)
        numbers = reported_numbers(map(timed.without_readings, lines), printing[ordinal].is_tabular)
        return (n for n in numbers if not (timed.names and any(map(timed.has, n.labels))))

    wanted = (
        with_limits(number, ordinal, printing[ordinal], tolerance)
        for ordinal, lines in theirs
        for number in steady_numbers(ordinal, lines)
    )
    offered = (Offered(number, line) for line, lines in ours for number in offered_numbers(lines))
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


_Labels = dict[int, frozenset[str]]
# A position among R's numbers, perhaps one among the port's, and what is to be said.
_Fate = tuple[int, int | None, Outcome, str]


def _cells(numbers: dict[int, Number], labels: _Labels) -> dict[frozenset[str], list[int]]:
    """Group the results by their labels, where those point to one line only."""
    groups = defaultdict(list)
    for k, number in numbers.items():
        if labels[k] and not number.is_name:
            groups[labels[k]].append(k)
    # By identity, as two rows may read alike.
    return {
        own: group
        for own, group in groups.items()
        if numbers[group[0]].line is numbers[group[-1]].line
    }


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
        paired = {i: self._pairs[i] for i in positions if i in self._pairs}
        nearby, settled = self._between(positions[0], positions[-1]), dict[int, int]()
        is_copy = len(paired) == len(positions) and all(map(self._is_copy, paired.items()))
        if len(positions) <= _MOST_NEARBY and not is_copy:
            settled = self._by_labels(positions, nearby, paired)
            yield from (
                (i, j, Outcome.ALLOWED, _BY_LABELS)
                for i, j in settled.items()
                if i not in self._pairs
            )
            yield from self._mislabelled(paired | settled, settled)
        for i, j in (paired | settled).items():
            ours = self._offered[j].number
            if ours.is_quoted_word and ours.text != self._wanted[i].number.text:
                yield i, j, Outcome.NOT_COMPARED, "the port prints the text '{ours}' for {theirs}"
        if lost := [i for i in positions if i not in paired and i not in settled]:
            self._room -= len(lost)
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

    def _is_copy(self, pair: tuple[int, int]) -> bool:
        theirs, ours = self._wanted[pair[0]].number, self._offered[pair[1]].number
        return (theirs.line, theirs.heading, theirs.start) == (ours.line, ours.heading, ours.start)

    def _by_labels(
        self, positions: list[int], nearby: range, paired: dict[int, int]
    ) -> dict[int, int]:
        """Pair the cells that have the same labels and numbers, and undo pairs made by chance."""
        places = [*nearby[: 4 * _MOST_NEARBY]]
        their_labels, our_labels = self._labels(positions, places)
        ours = _cells({j: self._offered[j].number for j in places}, our_labels)
        theirs = _cells({i: self._wanted[i].number for i in positions}, their_labels)
        settled: dict[int, int] = {}
        shared = [(own, ours[labels]) for labels, own in theirs.items() if labels in ours]
        for own, twins in shared:
            pairs = dict(zip(own, twins, strict=False))
            if len(pairs) == len(own) and all(map(self._is_equal, pairs.items())):
                settled |= pairs
        taken = set(settled.values())
        for i in [i for i, j in paired.items() if i in settled or j in taken]:
            self._free.add(paired.pop(i))
        self._free -= taken
        for (i, *_), (twin, *_) in shared:  # a label cannot stand in for the wrong number beside it
            if i in paired and twin in self._free and self._offered[paired[i]].number.is_name:
                self._free.add(paired.pop(i))
        return dict(sorted(settled.items()))

    def _is_equal(self, pair: tuple[int, int]) -> bool:
        return self._wanted[pair[0]].accepts(self._offered[pair[1]].number.value)

    def _mislabelled(self, pairs: dict[int, int], settled: dict[int, int]) -> Iterator[_Fate]:
        """Find numbers that come in R's order, but under each other's labels."""
        their_labels, our_labels = self._labels([*pairs], [*pairs.values()])
        theirs, ours = ({*side.values()} - {frozenset()} for side in (their_labels, our_labels))
        for i, j in pairs.items():
            their, our = their_labels[i], our_labels[j]
            is_crossed = i not in settled and their != our and their in ours and our in theirs
            if is_crossed and not self._has_twin(i, j, their):
                text = "the port prints {theirs} under the label of another number"
                yield i, j, Outcome.NOT_COMPARED, text

    def _has_twin(self, i: int, place: int, labels: frozenset[str]) -> bool:
        """A short number may have been paired by chance, before the one that has its labels."""
        ahead = range(place, min(place + _MOST_NEARBY, len(self._offered)))
        numbers = ((j, self._offered[j].number) for j in ahead if j in self._free)
        twins = (j for j, n in numbers if self._wanted[i].accepts(n.value) and labels <= n.labels)
        self._free.discard(twin := next(twins, -1))
        return twin >= 0

    def _labels(self, theirs: list[int], ours: list[int]) -> tuple[_Labels, _Labels]:
        """Return both sides'. Whole numbers are no labels unless the port has all of R's."""
        their = {i: self._wanted[i].number.labels for i in theirs}
        our = {j: self._offered[j].number.labels for j in ours}
        their_whole, our_whole = (
            {label for labels in side.values() for label in labels if label.isdigit()}
            for side in (their, our)
        )
        dropped = set() if their_whole and their_whole <= our_whole else their_whole | our_whole
        return (
            {i: labels - dropped for i, labels in their.items()},
            {j: labels - dropped for j, labels in our.items()},
        )

    def _explained(
        self, lost: list[int], positions: list[int], nearby: range, printing: Printing
    ) -> Iterator[_Fate]:
        free = sorted(self._free, key=lambda j: j not in nearby)[: 4 * _MOST_NEARBY]
        their_labels, labels = self._labels(positions, [*nearby])
        labels = {j: self._offered[j].number.labels for j in free if j not in labels} | labels
        uses = Counter(their_labels.values())
        rest = []
        for i in lost:
            wanted, own = self._wanted[i], their_labels[i]
            free = [j for j in free if j in self._free]
            named = [j for j in free if own and uses[own] == 1 and own <= labels[j]]
            equal = [j for j in named if wanted.accepts(self._offered[j].number.value)]
            twins = [j for j in named if j in nearby and labels[j] == own]
            if equal:
                self._free.remove(equal[0])
                yield i, equal[0], Outcome.ALLOWED, _BY_LABELS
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
            if j in self._free and not number.is_whole and is_coarser(number, wanted):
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
        if len(fitting) == 1 and not printing.is_inline:
            return i, fitting[0], *self._counterparts(i, fitting[0], printing)
        return i, None, Outcome.NOT_COMPARED, _MISSING

    def _is_like(self, theirs: Number, j: int, by_labels: bool) -> bool:
        ours = self._offered[j].number
        gap = theirs.value - ours.value
        is_near = abs(gap) <= 0.2 * abs(theirs.value) or gap == 1
        return j in self._free and (is_near or (by_labels and theirs.labels == ours.labels))

    def _counterparts(self, i: int, j: int, printing: Printing) -> tuple[Outcome, str]:
        return judge_counterparts(self._wanted[i], self._offered[j].number, printing)
