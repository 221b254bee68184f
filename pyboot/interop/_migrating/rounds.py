"""Translating and checking in turn, until the port matches."""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..._compare.findings import Outcome
from ..._compare.recording.reference import Recording
from ..._compare.report import CrosscheckReport
from ..._rlang.syntax import Span
from ..._translate.api import Translation, written
from ..._translate.drafting import Draft, Script, draft
from ..._translate.model.guide import Guide
from ..._translate.model.packages import catalogue
from .plots import keep_plots_together
from .repairing import Fault, Repairs, faults_in

# The last of them is that of the whole script in R.
MOST_RUNS = 7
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
    repairs, rounds = Repairs(script.places.top, guide.plan), list[Round]()
    while True:
        found = _settled_draft(script, guide, recording)
        translation = written(script, found)
        report = check(translation.code)
        rounds.append(Round(found, translation, report, dict(repairs.put_back)))
        if report.complete or len(rounds) == MOST_RUNS or report._scripts is None:
            return rounds
        findings = report._scripts.findings
        faults = [*faults_in(findings), *_crash(report, found, translation.code, name, script)]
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


def _crash(
    report: CrosscheckReport, found: Draft, code: str, name: str, script: Script
) -> list[Fault]:
    """Find the statement of R's at whose translation the port stopped."""
    assert script.places is not None
    assert report._scripts is not None
    if (place := report._scripts.crash) is None:
        return []
    # The lines that come before the script's own are imports, and the loading of data sets.
    body = ast.parse(code.removesuffix("plt.show()\n")).body
    pairs = zip(body[::-1], found.origins[::-1], strict=False)
    span = next((span for step, span in pairs if step.lineno <= place.line), None)
    ordinals = {node.span: k for k, node in enumerate(script.places.top)}
    text = report._scripts.obstacles[0]
    functions = [function for file, function in _FRAME.findall(text) if Path(file).name == name]
    function = found.names.in_r(functions[-1]) if functions else ""
    error = f"the port stopped with {text.strip().splitlines()[-1]}"
    return [Fault(ordinals[span] if span else 0, error, function=function)]
