"""The syntax tree of R code.

As in R, every operator, bracket and control structure is a `Call`: ``a + b`` calls ``+``, and
``if (a) b`` calls ``if``. Nodes compare by identity; to compare meanings, deparse them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from .._base.errors import BootError


class Span(NamedTuple):
    """Where a piece of code stands: offsets into the text, and lines counted from 1."""

    start: int
    end: int
    line: int
    last_line: int

    def holds(self, inner: "Span") -> bool:
        """Tell whether other code lies within this. Each chunk has its own offsets."""
        is_among_lines = self.line <= inner.line and inner.last_line <= self.last_line
        return is_among_lines and self.start <= inner.start and inner.end <= self.end


NOWHERE = Span(0, 0, 0, 0)


@dataclass(eq=False, slots=True)
class Name:
    """A variable or a function, without its backticks."""

    name: str
    span: Span = field(default=NOWHERE, repr=False)


Kind: TypeAlias = Literal["double", "integer", "complex", "character", "logical", "NULL"]


@dataclass(eq=False, slots=True)
class Constant:
    """A literal. The value None is NULL, or the NA of its kind."""

    value: float | complex | str | None
    kind: Kind
    span: Span = field(default=NOWHERE, repr=False)


class Argument(NamedTuple):
    """An argument or a parameter. The value is None where it is left out, as in ``x[, 1]``."""

    name: str | None
    value: "Node | None"


@dataclass(eq=False, slots=True)
class Call:
    """A function applied to arguments."""

    function: "Node"
    arguments: tuple[Argument, ...]
    span: Span = field(default=NOWHERE, repr=False)

    @property
    def name(self) -> str:
        """The name of the function, or "" if that is itself computed."""
        return self.function.name if isinstance(self.function, Name) else ""

    @property
    def operands(self) -> list["Node"]:
        """The values of the arguments that have one."""
        return [value for _, value in self.arguments if value is not None]


@dataclass(eq=False, slots=True)
class Function:
    """The definition of a function."""

    parameters: tuple[Argument, ...]
    body: "Node"
    span: Span = field(default=NOWHERE, repr=False)


@dataclass(eq=False, slots=True)
class Verbatim:
    """A description of an object that has no source text, such as data inside a stored call."""

    text: str
    span: Span = field(default=NOWHERE, repr=False)


Node: TypeAlias = Name | Constant | Call | Function | Verbatim


class Comment(NamedTuple):
    """A comment, with its ``#``."""

    text: str
    span: Span


class Program(NamedTuple):
    """A script."""

    statements: list[Node]
    comments: list[Comment]


class RSyntaxError(BootError):
    """Text that is not R, or that is beyond the parser's limits."""

    reason, line, column = "", 0, 0

    @classmethod
    def at(cls, text: str, offset: int, reason: str) -> "RSyntaxError":
        """Make one that points at a place in the text."""
        line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
        error = cls(f"line {line}, column {column}: {reason}.")
        error.reason, error.line, error.column = reason, line, column
        return error


def call(name: str, *operands: Node) -> Call:
    """Build a call with unnamed arguments."""
    return Call(Name(name), tuple(Argument(None, operand) for operand in operands))


def is_call(node: Node | None, *names: str) -> bool:
    """Tell whether a node calls one of the functions named."""
    return isinstance(node, Call) and node.name in names


def children(node: Node) -> list[Node]:
    """List what a node directly holds, in the order of a call: the function comes first."""
    if isinstance(node, Call):
        return [node.function, *node.operands]
    if isinstance(node, Function):
        return [*(value for _, value in node.parameters if value is not None), node.body]
    return []


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and all that it holds, parents first, without recursion."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting.extend(reversed(children(node)))


def left_chain(node: Node, operators: tuple[str, ...]) -> tuple[Node, list[Call]]:
    """Unroll ``a + b - c`` into ``a`` and the calls that extend it, innermost first.

    Such chains may be far deeper than Python lets a function recurse.
    """
    calls = []
    while isinstance(node, Call) and node.name in operators and is_binary(node):
        calls.append(node)
        node = node.operands[0]
    return node, calls[::-1]


def is_binary(node: Call) -> bool:
    """Tell whether a call has just two arguments, both given and neither named."""
    return len(node.arguments) == 2 and all(n is None and v is not None for n, v in node.arguments)
