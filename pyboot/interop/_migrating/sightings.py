"""Running the script in R with probes, and reading what those saw."""

from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import Any

from ..._compare.recording.r_run import Probing, record_script
from ..._compare.recording.reference import Recording
from ..._compare.recording.scripts import Script
from ..._rlang.syntax import Span
from ..._robjects.kinds import ValueKind
from ..._translate.model.guide import Guide, Ran, Sample, Seen
from ..._translate.probes import Places

_SECTION = "kinds"


def record_with_probes(
    script: Script, places: Places, target: Path, cwd: Path, timeout: float | None
) -> None:
    """Record a script, with the kinds of its values in a section of their own."""
    is_data = resources.files("pyboot.interop._calling") / "is_data.R"
    probes = [
        "\t".join([str(p.statement), " ".join(map(str, p.path)), *filter(None, [p.variable])])
        for p in places.probes
    ]
    probing = Probing(_SECTION, is_data.read_text(encoding="utf-8"), probes, places.called)
    record_script(script, target, cwd, timeout, probing=probing)


def guide_from(recording: Recording, places: Places) -> Guide:
    """Join what the probes saw to the places at which they stood."""
    found = recording.contents.sections[_SECTION]
    seen = {
        probe.node.span: Seen(_samples(samples), is_visible or not samples, draws, has_run)
        for probe, (samples, is_visible, draws, has_run) in zip(
            places.probes, found["probes"], strict=True
        )
    }
    assigned = {
        ordinal: dict(zip(names, _samples(samples), strict=True))
        for ordinal, names, samples in found["assigned"]
    }
    ran: dict[Span, Ran | None] = dict.fromkeys(node.span for node in places.top)
    for statement in recording.statements:
        # R's own hidden variables are no results.
        variables = assigned.get(statement.ordinal, {}).items()
        results = {name: sample for name, sample in variables if not name.startswith(".")}
        has_output = statement.printed.end > statement.printed.start or statement.plots > 0
        is_shown = bool(statement.shown) and has_output
        span = places.top[statement.ordinal].span
        ran[span] = Ran(results, is_shown, statement.attached)
    nodes = [*places.statements, *(probe.node for probe in places.probes)]
    return Guide({node.span: node for node in nodes}, seen, ran)


def packages_of(recording: Recording) -> dict[str, str]:
    """Return the package in which R found each function that the script calls."""
    found = recording.contents.sections[_SECTION]
    return dict(zip(found["called"], found["homes"], strict=True))


def _samples(found: Sequence[dict[str, Any]]) -> tuple[Sample, ...]:
    return tuple(Sample(s["form"], _kind(s["kind"]), tuple(s["reads"])) for s in found)


def _kind(found: dict[str, Any]) -> ValueKind:
    return ValueKind(
        found["type"],
        tuple(found["classes"]),
        found["length"],
        tuple(found["dims"]),
        tuple(found["names"]),
        dimnames=(("name",),) * found["has_sides"],
        has_na=found["has_na"],
        items=tuple(map(_kind, found["items"])),
    )
