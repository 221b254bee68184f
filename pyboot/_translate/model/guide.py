"""What a run in R has shown, and which parts of the script are to stay there."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..._rlang.syntax import Node, Span
from ..._robjects.kinds import ValueKind

# The entries of the table that convert a value for `in_r`, and a result that it gives.
FOR_R = "value for R"
FROM_R = "value from R"


class Sample(NamedTuple):
    """A value that R was seen to hold."""

    # How in_r gives it: as data; as data once it is rid of some attributes; or as a handle.
    form: Literal["data", "frame", "vector", "matrix", "handle"]
    kind: ValueKind
    reads: tuple[str, ...] = ()  # for a function, the names in its body


class Seen(NamedTuple):
    """What a call gave, or what an assignment to a part left in its variable."""

    samples: tuple[Sample, ...] = ()  # none if it never ran
    is_visible: bool = True
    draws: bool = False
    has_run: bool = False


class Ran(NamedTuple):
    """What a statement of the top level did."""

    assigned: dict[str, Sample]
    is_visible: bool
    attached: tuple[str, ...]


class Kept(NamedTuple):
    """A piece of the script that the translation leaves to R."""

    span: Span
    reason: str
    functions: tuple[str, ...] = ()  # those in it that have no translation
    is_twin: bool = False  # whether Python computes the same


@dataclass
class Plan:
    """What stays in R besides all that has no translation. It only ever grows."""

    statements: dict[Span, str] = field(default_factory=dict)  # and why
    functions: dict[Span, str] = field(default_factory=dict)
    # Assignments whose value stays R's own; and those that are made in both languages.
    handles: set[Span] = field(default_factory=set)
    twins: set[Span] = field(default_factory=set)
    awaited: set[Span] = field(default_factory=set)  # handles that no walk has made yet
    # Statements that run on R's own variables, as all before them do.
    opening: set[Span] = field(default_factory=set)
    # The script's functions that R needs too, and the variables that R's functions read.
    defined: set[Span] = field(default_factory=set)
    shared: set[str] = field(default_factory=set)
    set_in_r: set[str] = field(default_factory=set)  # by those functions, with <<-
    uses_r: bool = False

    def size(self) -> int:
        """Return a number that grows with the plan."""
        parts = (self.statements, self.functions, self.handles, self.twins, self.opening)
        return sum(map(len, (*parts, self.defined, self.shared))) + self.uses_r


@dataclass
class Guide:
    """With one of these, the walk leaves to R what it would otherwise mark."""

    # The statements, and the calls that were watched. A rewritten node is not among them.
    originals: dict[Span, Node]
    seen: dict[Span, Seen]
    # By the statements of the top level; None for one that did not run.
    ran: dict[Span, Ran | None]
    plan: Plan = field(default_factory=Plan)

    def is_original(self, node: Node) -> bool:
        """Tell whether the text at a node's place is the node's own code."""
        return self.originals.get(node.span) is node

    def open_to(self, last: Span, reason: str) -> None:
        """Leave to R a statement of the top level, and all before it."""
        spans = list(self.ran)
        spans = spans[: spans.index(last) + 1]
        self.plan.opening |= {*spans}
        self.plan.statements = dict.fromkeys(spans, reason) | self.plan.statements
