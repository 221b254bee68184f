"""Comparing two scripts' calls of boot's functions."""

import dataclasses
import itertools
from collections import Counter
from collections.abc import Iterator, Mapping

from ..._engine.progress import Progress
from ..evidence.leeway import Leeway
from ..evidence.reading import Evidence
from ..findings import Finding, Outcome, Place
from ..port.running import PortRun
from ..quantities import Comparison
from ..recording.calls import ANALYSES, Analysis, Call
from ..recording.logs import Entry, Kind
from ..recording.reference import Recording
from ..report import CrosscheckReport
from ..rows import CallRow, Cause
from ..tolerance import Tolerance
from .pairing import Pair, pair_calls, regrouped_intervals
from .trails import where_streams_part

_EARLY_SEED = (
    "The run's data were drawn inside its call, after R had noted the seed, so R rebuilds other "
    "resamples than it used. In R, assign the data to a variable first."
)


class CallComparison:
    """Goes through two logs. It keeps one row for each place, and the first difference in full."""

    def __init__(
        self,
        theirs: Recording,
        ours: PortRun,
        evidence: Mapping[int, Evidence],
        tolerance: Tolerance,
    ) -> None:
        self._ours, self._theirs, self._tolerance = ours, theirs, tolerance
        self._evidence = evidence
        self._rows: Counter[CallRow] = Counter()
        self._findings: dict[Finding, None] = {}
        self._later: list[Pair] = []
        self._seed_was_early = False
        # Whether any call of the port's has seed=.
        self.has_seed = False
        # The first call to differ: where it is, and its details.
        self.first = ""
        self.details = CrosscheckReport(None, (), (), ("", ""))

    @property
    def rows(self) -> tuple[CallRow, ...]:
        return tuple(row._replace(times=times) for row, times in self._rows.items())

    @property
    def findings(self) -> list[Finding]:
        return list(self._findings)

    def run(self) -> None:
        ours, theirs = self._ours.log, self._theirs.log
        our_calls, their_calls = ours.entries(Kind.CALL), theirs.entries(Kind.CALL)
        with Progress(sum(1 for _ in theirs.entries(Kind.CALL)), "comparing") as progress:
            for our, their in itertools.zip_longest(our_calls, their_calls):
                if not (our and their and self._add_pair(our, their, only_if_same=True)):
                    our_calls = itertools.chain([our] if our else [], our_calls)
                    their_calls = itertools.chain([their] if their else [], their_calls)
                    break
                progress.advance(1)
            self._later = list(pair_calls(ours, our_calls, theirs, their_calls))
            regrouped = regrouped_intervals(ours, theirs, self._later, self._tolerance)
            for our, their in self._later:
                if (our, their) in regrouped:
                    self._add_regrouped(their, regrouped[our, their])
                elif our and their:
                    self._add_pair(our, their)
                else:
                    self._add_alone(our, their)
                progress.advance(their is not None)

    def _add_regrouped(self, their: Entry | None, holder: Entry | None) -> None:
        if their:
            self._rows[self._row("boot.ci", holder, their, True)] += 1
            text = "the same intervals, from more calls or fewer"
            self._note(Outcome.ALLOWED, "boot.ci", text, holder, their)

    def _add_pair(self, our: Entry, their: Entry, *, only_if_same: bool = False) -> bool:
        ours, theirs = self._ours.log.call(our), self._theirs.log.call(their)
        if ours.facts.function != theirs.facts.function:
            return False
        comparison = self._compare(ours, theirs, self._tolerance)
        leeway = self._leeway(theirs, their)
        allowance = None
        if comparison.differs and leeway.iteration_rtol > self._tolerance.rtol:
            looser = self._tolerance._replace(rtol=leeway.iteration_rtol)
            comparison, allowance = self._compare(ours, theirs, looser), leeway.looser
        if comparison.differs and only_if_same:
            return False
        label = " / ".join(dict.fromkeys((theirs.label, ours.label)))
        details = comparison.report(("", ""))
        if comparison.differs and not self.first:
            places = self._theirs.script.at(their.line), self._ours.script.at(our.line)
            self.first = f"The first call to differ is {theirs.label}, at {' and '.join(places)}."
            causes = [self._located(cause, our, their) for cause in details._causes]
            self.details = details = dataclasses.replace(details, _causes=tuple(causes))
        verdicts = {row.agrees for row in comparison.rows} - {None}
        agrees = all(verdicts) if verdicts else None
        self._rows[self._row(label, our, their, agrees)._replace(causes=details.causes)] += 1
        if comparison.differs:
            text = f"the results differ ({', '.join(details.causes)})"
            self._note(Outcome.DIFFERS, label, text, our, their)
        elif agrees is None:
            self._note(Outcome.NOT_COMPARED, label, "it has no result to compare", our, their)
        elif allowance:
            self._note(Outcome.ALLOWED, label, allowance, our, their)
        return True

    def _leeway(self, call: Call, entry: Entry) -> Leeway:
        """Allow for the function itself, or for one that its statement depends on."""
        function, statement = call.facts.function, self._theirs.statement_of(entry)
        own = Leeway(function, ANALYSES.get(function, Analysis()).rtol)
        inherited = self._evidence[statement.ordinal].leeway if statement else own
        return max(own, inherited, key=lambda leeway: leeway.iteration_rtol)

    def _compare(self, ours: Call, theirs: Call, tolerance: Tolerance) -> Comparison:
        facts = ours.facts
        self.has_seed |= ours.has_seed
        if facts.results is None:
            self._seed_was_early = theirs.is_seed_early
        elif self._seed_was_early:
            facts = dataclasses.replace(facts, faults=(*facts.faults, _EARLY_SEED))
        comparison = Comparison(facts, theirs.facts, tolerance)
        comparison.everything()
        return comparison

    def _located(self, cause: Cause, our: Entry, their: Entry) -> Cause:
        if cause.name != "stream":
            return cause
        if self._ours.log.call(our).has_seed:
            where = "Python's call has seed=, which starts a stream of its own."
        elif other := next(self._in_place_of(our, their), None):
            places = self._ours.script.at(other[0].line), self._theirs.script.at(other[1].line)
            return Cause(
                "order",
                "The scripts make the same calls in another order, so each gets other random "
                f"numbers. In this one's turn, {places[0]} makes the call that R makes later, at "
                f"{places[1]}. Take groups in R's order, such as that of a factor's levels.",
            )
        else:
            where = where_streams_part(self._theirs, self._ours, their, our)
        return cause._replace(text=f"{cause.text} {where}".strip())

    def _in_place_of(self, our: Entry, their: Entry) -> Iterator[tuple[Entry, Entry]]:
        """Find the port's call that starts where R's does, if R makes that one too."""
        start = self._theirs.log.call(their).facts.start
        for other, partner in self._later:
            if not (other and partner) or other.offset >= our.offset:
                continue
            if partner.offset > their.offset and self._ours.log.call(other).facts.start == start:
                yield other, partner

    def _add_alone(self, our: Entry | None, their: Entry | None) -> None:
        side, entry = (self._ours, our) if our else (self._theirs, their)
        assert entry is not None
        call, language = side.log.call(entry), "Python" if our else "R"
        has_stopped = self._theirs.contents.failure if our else self._ours.failure
        if call.is_implied or has_stopped:
            other = (self._theirs if our else self._ours).script.path.name
            remark = "made by a package" if call.is_implied else f"{other} stopped"
            self._rows[self._row(call.label, our, their, None)._replace(remark=remark)] += 1
            if call.is_implied:
                text = "made by a package of R's, and compared only by what the script does with it"
                self._note(Outcome.ALLOWED, call.label, text, our, their)
            return
        row = self._row(call.label, our, their, False)
        self._rows[row._replace(causes=("unpaired",), remark=f"only in {language}")] += 1
        self._note(Outcome.DIFFERS, call.label, f"only {language} makes this call", our, their)
        if not self.first:
            self.first = (
                f"The first call to differ is {call.label}, at {side.script.at(entry.line)}."
            )
            text = (
                f"Only {language} makes this call, at {side.script.quote(entry.line)}. Make it in "
                "both scripts, and equally often, or in neither."
            )
            self.details = dataclasses.replace(self.details, _causes=(Cause("unpaired", text),))

    def _note(
        self, outcome: Outcome, label: str, text: str, our: Entry | None, their: Entry | None
    ) -> None:
        statement = self._theirs.statement_of(their) if their else None
        places = self._places(our, their)
        ordinal = statement.ordinal if statement else None
        self._findings[Finding("call", outcome, label, text, ordinal, *places)] = None

    def _places(self, our: Entry | None, their: Entry | None) -> tuple[Place | None, Place | None]:
        return (
            self._theirs.script.place(their.line if their else 0),
            self._ours.script.place(our.line if our else 0),
        )

    def _row(
        self, label: str, our: Entry | None, their: Entry | None, agrees: bool | None
    ) -> CallRow:
        r_line, python_line = (place.short if place else None for place in self._places(our, their))
        return CallRow(label, r_line, python_line, agrees)
