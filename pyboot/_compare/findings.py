"""One thing that `check` found, and where it stands in each script."""

import enum
from dataclasses import dataclass
from typing import Literal, NamedTuple

Topic = Literal["call", "variable", "printed", "file", "stream", "script"]


class Outcome(enum.Enum):
    DIFFERS = "differs"
    NOT_COMPARED = "not compared"
    # It agrees, or reports nothing, by a rule that the report shows.
    ALLOWED = "allowed"


class Place(NamedTuple):
    """A line, from 1, of a file that is named from the script's folder, or of a notebook's cell."""

    file: str
    line: int
    cell: int | None = None

    @property
    def short(self) -> int | str:
        return self.line if self.cell is None else f"{self.line} of cell {self.cell}"

    def __str__(self) -> str:
        return f"line {self.short} of {self.file}"


class Note(NamedTuple):
    """A finding that has not been given its places yet."""

    outcome: Outcome
    subject: str
    # What follows the subject and a colon. An allowance's is the same wherever it is used.
    text: str


@dataclass(frozen=True)
class Finding:
    topic: Topic
    outcome: Outcome
    subject: str
    text: str
    # The ordinal of R's top-level statement, from 0.
    statement: int | None = None
    r_place: Place | None = None
    port_place: Place | None = None


def in_order(findings: list[Finding]) -> list[Finding]:
    """Sort by R's statements. What concerns none of them comes last."""
    return sorted(findings, key=lambda found: (found.statement is None, found.statement or 0))
