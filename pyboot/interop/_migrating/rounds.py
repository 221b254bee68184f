"""Translating and checking in turn, until the port matches."""

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..._compare.findings import Finding, Outcome
from ..._compare.recording.reference import Recording
from ..._compare.report import CrosscheckReport
from ..._rlang.syntax import Node, Span
from ..._translate.api import Translation, written
from ..._translate.drafting import Draft, Script, draft
from ..._translate.model.guide import Guide
from ..._translate.model.naming import Names
from ..._translate.model.packages import catalogue
from .plots import keep_plots_together
from .repairing import Fault, Repairs, faults_in

# The last of them is that of the whole script in R.
MOST_RUNS = 7
_ERROR = re.compile(r"^(?:\w+\.)*(\w+(?:Error|Exception|Iteration)\b.*)", re.MULTILINE)
_FRAME = re.compile(r'^  File "(.*)", line \d+, in (\w+)$', re.MULTILINE)


@dataclass(frozen=True)
class Round:
    """One translation, and its check."""

    draft: Draft
    translation: Translation
    report: CrosscheckReport
    put_back: dict[Span, str]

    @property
    def shortfall(self) -> tuple[bool, int]:
        """Something that is less for a better one."""
        found = self.report._scripts.findings if self.report._scripts else ()
        return not self.report.ok, sum(f.outcome != Outcome.ALLOWED for f in found)


def run_rounds(
    script: Script,
    guide: Guide,
    recording: Recording,
    check: Callable[[str], CrosscheckReport],
    name: str,
    say: Callable[[str], None],
) -> list[Round]:
    """Return each round. ``check`` runs code as the file ``name``."""
    assert script.places is not None
    repairs, rounds = Repairs(script.places.top, guide), list[Round]()
    while True:
        found = _settled_draft(script, guide, recording)
        translation = written(script, found)
        report = check(translation.code)
        rounds.append(Round(found, translation, report, dict(repairs.put_back)))
        if report.complete or len(rounds) == MOST_RUNS or report._scripts is None:
            return rounds
        findings = report._scripts.findings
        origin = _origin_finder(found, translation.code, script.places.top)
        crash = _crash(report, found.names, origin, name)
        faults = [*faults_in(findings), *_partings(findings, origin), *crash]
        has_parted = any(f.topic == "stream" or "stream" in f.text for f in findings)
        if len(rounds) == MOST_RUNS - 1 and not report.ok:
            repairs.give_up()
        elif not repairs.mend(faults, found.kept, has_parted):
            return rounds
        say("That does not match yet. Putting more back into R, and trying again.")


def _settled_draft(script: Script, guide: Guide, recording: Recording) -> Draft:
    """Translate until a walk asks for nothing more in R than the plan has."""
    assert script.places is not None
    graphics = {*catalogue()["graphics"].names}
    while True:
        size = guide.plan.size()
        found = draft(script, guide)
        keep_plots_together(
            script.places.top, recording.statements, found.kept, graphics, guide.plan
        )
        if guide.plan.size() == size:
            return found


def _origin_finder(found: Draft, code: str, top: Sequence[Node]) -> Callable[[int], int]:
    """Return a function from a line of the port to the number of R's statement."""
    # The lines that come before the script's own are imports, and the loading of data sets.
    body = ast.parse(code.removesuffix("plt.show()\n")).body
    pairs = list(zip(body[::-1], found.origins[::-1], strict=False))
    ordinals: dict[Span | None, int] = {node.span: k for k, node in enumerate(top)}
    return lambda line: next((ordinals.get(at, 0) for step, at in pairs if step.lineno <= line), 0)


def _partings(findings: Sequence[Finding], origin: Callable[[int], int]) -> list[Fault]:
    """The port may have drawn at a statement where R drew nothing."""
    return [
        Fault(origin(found.port_place.line), f"{found.subject}: {found.text}")
        for found in findings
        if found.topic == "stream" and found.outcome != Outcome.ALLOWED and found.port_place
    ]


def _crash(
    report: CrosscheckReport, names: Names, origin: Callable[[int], int], name: str
) -> list[Fault]:
    """Find the statement of R's at whose translation the port stopped."""
    assert report._scripts is not None
    if (place := report._scripts.crash) is None:
        return []
    text = report._scripts.obstacles[0]
    functions = [function for file, function in _FRAME.findall(text) if Path(file).name == name]
    function = names.in_r(functions[-1]) if functions else ""
    error = f"the port stopped with {[text, *_ERROR.findall(text)][-1]}"
    return [Fault(origin(place.line), error, function=function)]
