"""Where R uses the value of a block or a branch, Python needs a statement at each of its ends."""

from collections.abc import Callable

from ..._rlang.syntax import Argument, Call, Function, Name, Node, Span, call
from ..model.survey import ASSIGNMENTS
from .forms import from_base


def at_the_end(node: Node, finish: Callable[[Node], Node]) -> Node:
    """Rewrite code so that the value with which each of its paths ends is passed to ``finish``."""
    if not isinstance(node, Call):
        return finish(node)
    parts = node.operands
    if node.name == "{" and parts:
        parts = [*parts[:-1], at_the_end(parts[-1], finish)]
    elif node.name == "if" and parts:
        parts = [parts[0], *(at_the_end(branch, finish) for branch in parts[1:])]
    elif node.name in ASSIGNMENTS and len(parts) == 2 and isinstance(parts[0], Name):
        if isinstance(parts[1], Function):
            return node
        whole = call("{", node, finish(from_base("invisible", type(parts[0])(parts[0].name))))
        whole.span = node.span
        return whole
    elif node.name in ("for", "while", "repeat", "return", "stop", *ASSIGNMENTS):
        return node
    else:
        return finish(node)
    return Call(node.function, tuple(Argument(None, part) for part in parts), node.span)


def with_last(whole: Call, last: Node, span: Span) -> Call:
    """Return a call such as ``x <- ...`` or ``return(...)`` with another last operand."""
    return Call(whole.function, (*whole.arguments[:-1], Argument(None, last)), span)


def returning(body: Node) -> Node:
    """Rewrite a function's body so that it returns its last value."""
    return at_the_end(body, lambda last: Call(Name("return"), (Argument(None, last),), last.span))
