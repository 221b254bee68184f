"""The statements of a translation: Python's syntax trees, and some kinds that Python's lack."""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..._rlang.syntax import Span
from .kinds import OwnFunction
from .python import Code, annotated, annotation


@dataclass(eq=False)
class Mark:
    """A statement that is kept as a comment, or one whose numbers are in doubt."""

    span: Span
    reason: str
    source: str | None  # None if the statement was translated
    defines_function: bool = False
    may_draw: bool = False
    is_needed: bool = False  # by a later statement
    is_dependent: bool = False  # whether it has no cause but other marks
    cause: "Mark | None" = None  # the one that it needs


@dataclass(eq=False)
class Variant:
    """One translation of a function."""

    function: OwnFunction
    # Every call holds this very node, so that the layout can choose the name last.
    name: ast.Name
    parameters: ast.arguments
    body: list[ast.stmt] = field(default_factory=list)

    def __post_init__(self) -> None:
        annotated(self.name, variant=self)

    @property
    def expression(self) -> Code | None:
        """The value, if the body does nothing but return it."""
        match [step for step in self.body if not isinstance(step, Blank)]:
            case [ast.Return(value)]:
                return value
        return None


@dataclass(eq=False)
class Comment(ast.stmt):
    """One of the author's. A trailing one belongs on the line of the statement before it."""

    text: str
    is_trailing: bool = False


class Blank(ast.stmt):
    """An empty line."""


@dataclass(eq=False)
class Marked(ast.stmt):
    """The place of a mark."""

    mark: Mark


@dataclass(eq=False)
class Definition(ast.stmt):
    """The place of a function, where those of its variants that something calls are written."""

    function: OwnFunction
    # If nothing calls it: the variant to write all the same, or why there is none.
    instead: Variant | Mark | None = None


class Vacancy(ast.stmt):
    """The place of statements that may prove to be needed, as the ``def`` of a `slot` may."""

    _fields = ("body",)

    def __init__(self) -> None:
        self.body: list[ast.stmt] = []


def slot() -> ast.BoolOp:
    """Make a place for a function's name or lambda. An ``or`` of one value is written as that."""
    return ast.BoolOp(ast.Or(), [ast.Constant(None)])


class Sourced(ast.stmt):
    """The statements of another file, where ``source`` runs them."""

    _fields = ("body",)

    def __init__(self, path: Path, line: int, body: list[ast.stmt]) -> None:
        self.path, self.line, self.body = path, line, body


def is_code(step: ast.stmt) -> bool:
    """Tell whether Python runs a statement."""
    return not isinstance(step, Comment | Blank | Marked | Definition | Vacancy)


def assignment(target: str | Code, value: Code) -> ast.stmt:
    """Build an assignment to a name or to a part."""
    return ast.Assign([ast.Name(target) if isinstance(target, str) else target], value, lineno=0)


def definition(name: str, parameters: ast.arguments, body: list[ast.stmt]) -> ast.stmt:
    """Build a ``def``."""
    return ast.FunctionDef(name, parameters, body, [], lineno=0)


def for_loop(target: Code, items: Code, body: list[ast.stmt]) -> ast.For:
    """Build a ``for``."""
    return ast.For(target, items, body, [], lineno=0)


def all_nodes(steps: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Yield statements and all that they hold, in the order of the text."""
    waiting = list(steps)[::-1]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(list(ast.iter_child_nodes(node)))


def variants_in(steps: Iterable[ast.AST]) -> Iterator[Variant]:
    """Yield the translations of the script's own functions that statements need."""
    for node in all_nodes(steps):
        found = node.instead if isinstance(node, Definition) else annotation(node).variant
        if isinstance(found, Variant):
            yield found


def fingerprint(steps: Iterable[ast.AST]) -> tuple[object, ...]:
    """Return something that is equal for statements that would be written alike."""

    def gist(node: ast.AST) -> object:
        if isinstance(node, Marked):
            return node.mark.span, node.mark.reason
        if member := annotation(node).member:
            return member
        if isinstance(node, Comment | Definition):
            return node.text if isinstance(node, Comment) else node.function
        parts = (value for name, value in ast.iter_fields(node) if name != "ctx")
        plain = (len(part) if isinstance(part, list) else part for part in parts)
        return type(node), *(repr(part) for part in plain if not isinstance(part, ast.AST))

    return tuple(gist(node) for node in all_nodes(steps) if not isinstance(node, ast.expr_context))


def needed_variants(steps: Iterable[ast.AST]) -> list[Variant]:
    """List the translations of the script's own functions that statements need, however far off."""
    found: dict[Variant, None] = {}
    waiting = list(variants_in(steps))[::-1]
    while waiting:
        if (variant := waiting.pop()) not in found:
            found[variant] = None
            waiting += reversed(list(variants_in(variant.body)))
    return list(found)
