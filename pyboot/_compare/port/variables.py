"""Following the port's variables beside R's, as the port runs.

A variable's last value decides. So does any earlier one that R discarded, by removing the variable
or by starting it afresh. The steps in between only show where a difference began.
"""

import types
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._robjects.values import NUMERIC_KINDS, RValue
from ..._robjects.wire import DamagedValue
from ..evidence.leeway import Leeway, Positions
from ..evidence.reading import Evidence
from ..findings import Finding, Note, Outcome
from ..recording.reference import Recording
from ..recording.scripts import Script
from ..recording.statements import Statement
from ..rows import Row
from ..tolerance import Tolerance
from ..values.judge import Judgement
from ..values.objects import Held, as_data, is_code
from ..values.structures import compare_values, reason_to_leave_out

# How many of R's values are tried for each of the port's: the next few, and the next that decide.
_NEXT_STEPS, _NEXT_SETTLED = 3, 10


class VariableResults(NamedTuple):
    rows: list[Row]
    findings: list[Finding]


@dataclass
class _Version:
    """A value that a variable had in R."""

    statement: Statement
    leeway: Leeway
    is_settled: bool = False
    # The port's line that gave the same value, and how it was the same.
    met: tuple[int, Judgement] | None = None
    # The port's lines that gave other values while this one was awaited.
    misses: list[int] = field(default_factory=list)


@dataclass
class _History:
    name: str
    versions: list[_Version] = field(default_factory=list)
    is_removed: bool = False
    # The first version that the port has not got past, and the line of its latest change.
    awaited: int = 0
    line: int = 0


def common_name(name: str) -> str:
    """Spell a name so that R's and its port's are equal: ``var.t0`` and ``var_t0``, ``lambda_``."""
    return "".join(c if c.isalnum() else "_" for c in name).rstrip("_")


class VariableWatch:
    def __init__(
        self,
        recording: Recording,
        evidence: Mapping[int, Evidence],
        port: Script,
        tolerance: Tolerance,
        ignored: Collection[str],
    ) -> None:
        self._recording, self._port, self._tolerance = recording, port, tolerance
        self._ignored = set(map(common_name, ignored))
        self._histories = _histories(recording, evidence)
        self._by_spelling: dict[str, list[_History]] = defaultdict(list)
        for history in self._histories:
            if common_name(history.name) not in self._ignored:
                self._by_spelling[common_name(history.name)].append(history)
        self._loop_variables: set[str] = set()

    def note(
        self, namespace: Mapping[str, object], changed: set[str], counters: set[str], line: int
    ) -> None:
        """Look at the variables that the statement at ``line`` may have changed."""
        self._loop_variables = (self._loop_variables - changed) | counters
        for name in changed:
            if name in namespace and not _is_code(namespace[name]):
                for history in self._by_spelling.get(common_name(name), ()):
                    self._follow(history, namespace[name], line)

    def _follow(self, history: _History, value: object, line: int) -> None:
        versions, at = history.versions, history.awaited
        settled = [k for k in range(at + _NEXT_STEPS, len(versions)) if versions[k].is_settled]
        near = range(at, min(at + _NEXT_STEPS, len(versions)))
        best: tuple[int, Judgement] | None = None
        for k in (*near, *settled[:_NEXT_SETTLED]):
            found = self._judge(history.name, versions[k], value)
            if found.agrees or (found.agrees is None and k == at):
                best = k, found
            if found.agrees:
                break
        history.line = line
        if best is not None:
            versions[best[0]].met = line, best[1]
        if best is not None and best[1].agrees:
            # A value that is given twice running is recorded once, and may come again later.
            is_repeat = (
                best[0] > at > 0 and self._judge(history.name, versions[at - 1], value).agrees
            )
            history.awaited = at if is_repeat else best[0] + 1
        elif at < len(versions):
            versions[at].misses.append(line)

    def _judge(self, name: str, version: _Version, value: object) -> Judgement:
        theirs = self._recording.value(version.statement, name)
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                return compare_values(name, theirs, value, self._tolerance, version.leeway)
        except DamagedValue:
            raise
        except Exception as error:  # the port's objects may raise anything when they are looked at
            text = f"pyboot could not compare it ({type(error).__name__}: {error})"
            return Judgement([Note(Outcome.NOT_COMPARED, name, text)])

    def results(self, namespace: Mapping[str, object], has_finished: bool) -> VariableResults:
        """Judge every variable. Of a port that stopped early, say only what is already wrong."""
        held: dict[str, list[str]] = defaultdict(list)
        for name, value in namespace.items():
            held[common_name(name)] += [] if _is_code(value) else [name]
        results = VariableResults([], [])
        for history in self._histories:
            values = {name: namespace[name] for name in held[common_name(history.name)]}
            if has_finished:
                self._conclude(history, values, results)
            elif history.awaited < len(history.versions) and values:
                self._conclude_early(history, values, results)
        return results

    def _conclude_early(
        self, history: _History, values: dict[str, object], results: VariableResults
    ) -> None:
        version = history.versions[history.awaited]
        if version.is_settled and version.misses:
            found = self._best(history.name, version, values)
            wrong = [note for note in found.notes if note.outcome == Outcome.DIFFERS]
            results.findings.extend(self._placed(wrong, version, version.misses[-1]))

    def _conclude(
        self, history: _History, values: dict[str, object], results: VariableResults
    ) -> None:
        name, verdicts = history.name, []
        for position, version in enumerate(history.versions):
            is_last = version is history.versions[-1] and not history.is_removed
            if not version.is_settled:
                continue
            theirs = self._recording.value(version.statement, name)
            if is_code(theirs) and not (is_last and _can_be_judged(theirs, values)):
                continue
            found, line = self._verdict(history, version, values if is_last else {})
            if found.agrees is False or (version.met is None and history.line):
                version, line = self._departure(history, position, line)
            results.findings.extend(self._placed(found.notes, version, line))
            verdicts.append(found)
        if verdicts:
            worst = min(reversed(verdicts), key=lambda v: (False, None, True).index(v.agrees))
            row = worst.row or Row(name, None)
            results.rows.append(row._replace(quantity=name, agrees=worst.agrees))

    def _verdict(
        self, history: _History, version: _Version, values: dict[str, object]
    ) -> tuple[Judgement, int]:
        name, leeway = history.name, version.leeway

        def only(outcome: Outcome, text: str) -> tuple[Judgement, int]:
            return Judgement([Note(outcome, name, text)]), history.line

        if common_name(name) in self._ignored:
            return only(Outcome.NOT_COMPARED, "you asked to ignore it")
        if leeway.positions == Positions.COUNTER and not values.keys() - self._loop_variables:
            return only(Outcome.ALLOWED, "counters of while loops, left out")
        if values:
            found = self._best(name, version, values)
            if found.agrees is False and values.keys() <= self._loop_variables:
                return only(Outcome.NOT_COMPARED, "the port has used the name for a loop's counter")
            return found, version.met[0] if found.agrees and version.met else history.line
        if version.met:
            return version.met[1], version.met[0]
        theirs = self._recording.value(version.statement, name)
        if reason_to_leave_out(theirs, leeway) or leeway.is_plot or theirs.is_null:
            return self._judge(name, version, None), 0
        if history.line:
            return only(Outcome.NOT_COMPARED, "the port never gives it the value that it has here")
        return only(Outcome.NOT_COMPARED, "the port has no variable of this name")

    def _best(self, name: str, version: _Version, values: dict[str, object]) -> Judgement:
        """Judge by the name that is spelled as R's, or else by the one that fits."""
        exact = [values[key] for key in (name,) if key in values]
        tried = [self._judge(name, version, value) for value in exact or values.values()]
        return max(tried, key=lambda found: (False, None, True).index(found.agrees))

    def _departure(self, history: _History, position: int, line: int) -> tuple[_Version, int]:
        """Go back from a value that differs to the step at which the two sides parted."""
        versions, first = history.versions, position
        while first and not versions[first - 1].is_settled and not _is_met(versions[first - 1]):
            first -= 1
        steps = versions[first : position + 1]
        misses = [miss for version in steps for miss in version.misses]
        for count, version in enumerate(steps):
            theirs = self._recording.value(version.statement, history.name)
            if version is steps[-1] or not _is_blank(theirs):
                is_in_step = len(misses) == len(steps)
                return version, misses[count] if is_in_step else misses[-1] if misses else line
        raise AssertionError

    def _placed(self, notes: list[Note], version: _Version, line: int) -> Iterator[Finding]:
        statement = version.statement
        for note in notes:
            yield Finding(
                "variable", *note, statement.ordinal, statement.place, self._port.place(line)
            )


def _histories(recording: Recording, evidence: Mapping[int, Evidence]) -> list[_History]:
    found: dict[str, _History] = {}
    for statement in recording.statements:
        shown = evidence[statement.ordinal]
        for name, offset in statement.assigned.items():
            history = found.setdefault(name, _History(name))
            history.is_removed = False
            if history.versions and history.versions[-1].statement.assigned[name] == offset:
                continue
            if history.versions and name in shown.replaced:
                before = history.versions[-1]
                before.is_settled |= not _is_blank(recording.value(before.statement, name))
            history.versions.append(_Version(statement, shown.variables[name]))
        for name in found.keys() & statement.removed:
            found[name].is_removed = found[name].versions[-1].is_settled = True
    for history in found.values():
        history.versions[-1].is_settled = True
    return list(found.values())


def _can_be_judged(code: RValue, values: dict[str, object]) -> bool:
    """Code is no result, but a handle of a formula or of ``ecdf(x)`` must be the right one."""
    is_recorded = bool(len(code.attribute("contents").values))
    return is_recorded and any(isinstance(as_data(value), Held) for value in values.values())


def _is_met(version: _Version) -> bool:
    return version.met is not None and bool(version.met[1].agrees)


def _is_blank(value: RValue) -> bool:
    """Tell a value that only makes room for results, as ``numeric(B)`` does."""
    if value.kind in NUMERIC_KINDS:
        return not np.nan_to_num(value.floats()).any()
    if value.kind == "list":
        return all(map(_is_blank, value.values))
    return value.kind != "opaque" and not any(value.strings)


def _is_code(value: object) -> bool:
    return isinstance(value, types.ModuleType | type | types.FunctionType | np.ufunc)
