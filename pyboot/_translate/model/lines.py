"""The statements of a translation, before they are laid out."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..._rlang.syntax import Span

if TYPE_CHECKING:
    from ..walk.closures import Closure, Variant


@dataclass(eq=False)
class Mark:
    """A statement that is kept as a comment, or one whose numbers are in doubt."""

    span: Span
    reason: str
    source: str | None  # None if the statement was translated
    defines_function: bool = False
    may_draw: bool = False
    is_needed: bool = False  # by a later statement
    cause: "Mark | None" = None  # the one that it needs


@dataclass(eq=False)
class Line:
    """A statement, the heading of a block, a comment, or the place of a function's definition."""

    text: str = ""
    body: list["Line"] | None = None
    comment: str = ""  # at the end of the line
    tree: ast.AST | None = None
    mark: Mark | None = None
    defines: "Closure | None" = None
    # The translations of the script's own functions that it calls.
    uses: list["Variant"] = field(default_factory=list)

    @property
    def is_code(self) -> bool:
        """Whether Python runs it."""
        return bool(self.text) and not self.text.startswith("#")


def statement(tree: ast.stmt) -> Line:
    """Write a simple statement."""
    vars(tree).setdefault("lineno", 0)
    return Line(ast.unparse(tree), tree=tree)


def assignment(target: str | ast.expr, value: ast.expr) -> Line:
    """Write an assignment to a name or to a part."""
    return statement(ast.Assign([ast.Name(target) if isinstance(target, str) else target], value))


def all_lines(lines: list[Line]) -> Iterator[Line]:
    """Yield lines, and those in their blocks."""
    for line in lines:
        yield line
        yield from all_lines(line.body or [])


def printable(comment: str) -> str:
    """Let nothing in a user's text end a comment, or pass for something of ours."""
    return "".join(c if c.isprintable() or c == "\t" else " " for c in comment).rstrip()
