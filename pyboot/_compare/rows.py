"""The parts that a report is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .findings import Finding, Outcome, Place


class Cause(NamedTuple):
    """A likely reason for a difference: a fixed name, and the explanation for this run."""

    name: str
    text: str


class Row(NamedTuple):
    """The comparison of one quantity. ``agrees`` is None where R has nothing to compare."""

    quantity: str
    agrees: bool | None
    difference: str = ""
    ours: str = ""
    theirs: str = ""
    cause: str = ""


class CallRow(NamedTuple):
    """Calls that the same lines of two scripts made, with the same outcome."""

    function: str
    r_line: int | str | None
    python_line: int | str | None
    agrees: bool | None
    causes: tuple[str, ...] = ()
    remark: str = ""
    times: int = 1


class Count(NamedTuple):
    agreeing: int
    total: int


@dataclass(frozen=True)
class ScriptFindings:
    """What a report says of two whole scripts."""

    calls: tuple[CallRow, ...] = ()
    variables: tuple[Row, ...] = ()
    # In the order of R's statements.
    findings: tuple[Finding, ...] = ()
    # Of calls, variables, printed numbers and files.
    counts: Mapping[str, Count] = field(default_factory=dict)
    # Introduces the report's own rows and causes, which are those of the first call to differ.
    first: str = ""
    # Why the check could not be finished.
    obstacles: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    # The port's top-level statement that failed.
    crash: Place | None = None

    def having(self, outcome: Outcome) -> list[Finding]:
        return [finding for finding in self.findings if finding.outcome == outcome]


def listed(items: Sequence[object], most: int = 8) -> str:
    """Write "1, 2 and 3", or the first few of many."""
    words = [str(item) for item in items[:most]]
    words += [f"{len(items) - most} more"] * (len(items) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
