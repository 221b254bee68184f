"""From two recordings to a report."""

import dataclasses
import itertools
from collections import Counter
from collections.abc import Collection

from .._engine.progress import Progress
from .causes import explain_version
from .pairing import pair_calls
from .quantities import Comparison, our_version, their_version
from .recording.calls import ANALYSES, Analysis, Call
from .recording.logs import Entry, Kind
from .recording.processes import SEED, Recording
from .report import CallRow, Cause, CrosscheckReport, Row, ScriptFindings
from .tolerance import Tolerance
from .trails import where_streams_part
from .variables import compare_variables

_NOTHING = (
    "Nothing was compared: the scripts have no call of boot's functions in common, and no numeric "
    "variable of the same name."
)
_EARLY_SEED = (
    "The run's data were drawn inside its call, after R had noted the seed, so R rebuilds other "
    "resamples than it used. In R, assign the data to a variable first."
)


class Findings:
    """Goes through two logs. It keeps one row for each place, and the first difference in full."""

    def __init__(self, ours: Recording, theirs: Recording, tolerance: Tolerance) -> None:
        self._ours, self._theirs, self._tolerance = ours, theirs, tolerance
        self._calls: Counter[CallRow] = Counter()
        self._variables: list[Row] = []
        # The first difference: where it is, and its details.
        self._first = ""
        self._details = CrosscheckReport(None, (), (), ("", ""))
        # Variables may hold the result of the least precise call.
        self._loosest = tolerance
        self._has_seed = self._seed_was_early = False

    def compare_calls(self) -> None:
        ours, theirs = self._ours.log, self._theirs.log
        our_calls, their_calls = ours.entries(Kind.CALL), theirs.entries(Kind.CALL)
        with Progress(sum(1 for _ in theirs.entries(Kind.CALL)), "comparing") as progress:
            for our, their in itertools.zip_longest(our_calls, their_calls):
                if not (our and their and self._add_pair(our, their, only_if_same=True)):
                    our_calls = itertools.chain([our] if our else [], our_calls)
                    their_calls = itertools.chain([their] if their else [], their_calls)
                    break
                progress.advance(1)
            for our, their in pair_calls(ours, our_calls, theirs, their_calls):
                if our and their:
                    self._add_pair(our, their)
                else:
                    self._add_alone(our, their)
                progress.advance(their is not None)

    def _add_pair(self, our: Entry, their: Entry, *, only_if_same: bool = False) -> bool:
        ours, theirs = self._ours.log.call(our), self._theirs.log.call(their)
        if ours.facts.function != theirs.facts.function:
            return False
        comparison = self._compare(ours, theirs)
        if comparison.differs and only_if_same:
            return False
        verdicts = {row.agrees for row in comparison.rows} - {None}
        details = comparison.report(("", ""))
        label = " / ".join(dict.fromkeys((theirs.label, ours.label)))
        agrees = all(verdicts) if verdicts else None
        self._calls[self._row(label, our, their, agrees)._replace(causes=details.causes)] += 1
        if comparison.differs and not self._first:
            places = self._theirs.script.at(their.line), self._ours.script.at(our.line)
            self._first = f"The first call to differ is {theirs.label}, at {' and '.join(places)}."
            causes = [self._located(cause, ours, our, their) for cause in details._causes]
            self._details = dataclasses.replace(details, _causes=tuple(causes))
        return True

    def _compare(self, ours: Call, theirs: Call) -> Comparison:
        facts = ours.facts
        rtol = max(self._tolerance.rtol, ANALYSES.get(facts.function, Analysis()).rtol)
        self._loosest = max(self._loosest, self._tolerance._replace(rtol=rtol))
        self._has_seed |= ours.has_seed
        if facts.results is None:
            self._seed_was_early = theirs.is_seed_early
        elif self._seed_was_early:
            facts = dataclasses.replace(facts, faults=(*facts.faults, _EARLY_SEED))
        comparison = Comparison(facts, theirs.facts, self._tolerance._replace(rtol=rtol))
        comparison.everything()
        return comparison

    def _located(self, cause: Cause, ours: Call, our: Entry, their: Entry) -> Cause:
        if cause.name != "stream":
            return cause
        if ours.has_seed:
            where = "Python's call has seed=, which starts a stream of its own."
        else:
            where = where_streams_part(self._ours, self._theirs, our, their)
        return cause._replace(text=f"{cause.text} {where}".strip())

    def _add_alone(self, our: Entry | None, their: Entry | None) -> None:
        side, other = (self._ours, self._theirs) if our else (self._theirs, self._ours)
        entry, language = our or their, "Python" if our else "R"
        assert entry is not None
        call = side.log.call(entry)
        if call.is_implied or other.failure:
            remark = "made by a package" if call.is_implied else f"{other.script.path.name} stopped"
            self._calls[self._row(call.label, our, their, None)._replace(remark=remark)] += 1
            return
        row = self._row(call.label, our, their, False)
        self._calls[row._replace(causes=("unpaired",), remark=f"only in {language}")] += 1
        if not self._first:
            self._first = (
                f"The first call to differ is {call.label}, at {side.script.at(entry.line)}."
            )
            text = (
                f"Only {language} makes this call, at {side.script.quote(entry.line)}. Make it in "
                "both scripts, and equally often, or in neither."
            )
            self._details = dataclasses.replace(self._details, _causes=(Cause("unpaired", text),))

    def _row(
        self, label: str, our: Entry | None, their: Entry | None, agrees: bool | None
    ) -> CallRow:
        r_line = their and self._theirs.script.place(their.line)
        return CallRow(label, r_line, our and self._ours.script.place(our.line), agrees)

    def compare_variables(self, ignored: Collection[str]) -> None:
        if self._ours.failure or self._theirs.failure:
            return
        found = list(compare_variables(self._ours, self._theirs, self._loosest, ignored))
        self._variables = [row for row, _ in found]
        causes = [cause for _, cause in found if cause]
        if causes and not self._first:
            if where := where_streams_part(self._ours, self._theirs, None, None):
                text = f"The random streams end at different positions. {where}"
                causes.insert(0, Cause("stream", text))
            self._first = (
                "Variables differ. If a name means different things in the two scripts, rename it, "
                "or leave it out with --ignore or ignore=."
            )
            self._details = dataclasses.replace(self._details, _causes=tuple(causes))

    def report(self) -> CrosscheckReport:
        sides, log = (self._theirs, self._ours), self._theirs.log
        calls = tuple(row._replace(times=times) for row, times in self._calls.items())
        obstacles = [side.failure for side in sides if side.failure]
        if not obstacles and not self._variables and all(row.agrees is None for row in calls):
            obstacles.append(_NOTHING)
        remarks = []
        if not calls and not obstacles:
            remarks.append(
                "Neither script calls boot's functions, so only variables were compared."
            )
        is_seeded = self._has_seed or any(any(side.log.entries(Kind.SEEDED)) for side in sides)
        if not is_seeded and not obstacles:
            remarks.append(f"Neither script sets a seed, so both were given {SEED}.")
        theirs, causes = "R", self._details._causes
        for entry in log.entries(Kind.VERSIONS):
            r_version, boot_version = log.text(entry).split("\n")
            theirs = their_version(r_version, boot_version)
            causes += tuple(explain_version(boot_version) if causes else ())
        found = ScriptFindings(
            calls, tuple(self._variables), self._first, tuple(obstacles), tuple(remarks)
        )
        return dataclasses.replace(
            self._details, _causes=causes, _versions=(our_version(), theirs), _scripts=found
        )
