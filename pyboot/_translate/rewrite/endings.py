"""Where R uses the value of a block or a branch, Python needs a statement at each of its ends."""

from collections.abc import Callable

from ..._rlang.deparser import deparse
from ..._rlang.syntax import Argument, Call, Constant, Name, Node, Span, call, is_call
from ..model.survey import ASSIGNMENTS, own_calls, survey
from .forms import from_base, null

_LOOPS = ("for", "while", "repeat")
_IN_ORDER = ("cat", "print", "message", "writeLines", "sink", "setwd", "close")


def at_the_end(node: Node, finish: Callable[[Node], Node], always: bool = False) -> Node:
    """Rewrite code so that the value with which each of its paths ends is passed to ``finish``.

    With ``always``, so is the NULL of a loop or a missing ``else``.
    """
    if not isinstance(node, Call):
        return finish(node)
    parts = node.operands
    if node.name == "{" and parts:
        parts = [*parts[:-1], at_the_end(parts[-1], finish, always)]
    elif node.name == "if" and parts:
        branches = [*parts[1:], *[null()] * (always and len(parts) == 2)]
        parts = [parts[0], *(at_the_end(branch, finish, always) for branch in branches)]
    elif node.name in ASSIGNMENTS and len(parts) == 2 and isinstance(parts[0], Name):
        return _followed(node, finish(from_base("invisible", type(parts[0])(parts[0].name))))
    elif node.name in _LOOPS and always:
        return _followed(node, finish(null()))
    elif node.name in ASSIGNMENTS and (always or is_call(parts[0], "[[", "[")):
        return finish(node)
    elif node.name in (*_LOOPS, *ASSIGNMENTS, "return", "stop", "next", "break"):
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


def _followed(node: Node, last: Node) -> Node:
    whole = call("{", node, last)
    whole.span = node.span
    return whole


def without_last_returns(node: Node) -> Node:
    """Rewrite a function's body so that it ends with its value, and not with ``return``."""
    if not isinstance(node, Call) or node.name not in ("{", "if", "return"):
        return node
    if node.name == "return":
        return next(iter(node.operands), null())
    kept = max(len(node.operands) - 1, 0) if node.name == "{" else 1
    parts = [*node.operands[:kept], *map(without_last_returns, node.operands[kept:])]
    return Call(node.function, tuple(Argument(None, part) for part in parts), node.span)


def with_exits(body: Node) -> Node:
    """Rewrite ``on.exit(e)`` among a function's statements as a ``finally`` round the rest."""
    parts = body.operands if isinstance(body, Call) and body.name == "{" else []
    exits = [part for part in parts if isinstance(part, Call) and part.name == "on.exit"]
    if not exits or not all(map(_is_added, exits[1:])) or not all(map(_has_code, exits)):
        return body
    at = parts.index(exits[0])
    together = [node for node, part in zip(exits, parts[at:], strict=False) if node is part]
    # A later one gets a finally of its own, which runs first. Few things can show that.
    telling = [node for node in exits if not survey([node]).called.isdisjoint(_IN_ORDER)]
    if together != exits and len(telling) > 1:
        return body
    last = together[-1]
    span = body.span._replace(start=last.span.end, line=last.span.last_line)
    rest = Call(Name("{"), call("", *parts[at + len(together) :]).arguments, span)
    leaving = call("{", *(part.operands[0] for part in together))
    leaving.span = exits[0].span._replace(end=last.span.end, last_line=last.span.last_line)
    arguments = Argument(None, with_exits(rest)), Argument("finally", leaving)
    guarded = Call(Name("tryCatch"), arguments, span._replace(start=exits[0].span.start))
    return Call(Name("{"), call("", *parts[:at], guarded).arguments, body.span)


def _has_code(leaving: Call) -> bool:
    return bool(leaving.operands) and leaving.arguments[0].name in (None, "expr")


def _is_added(leaving: Call) -> bool:
    return [(label, value and deparse(value)[0]) for label, value in leaving.arguments[1:]] == [
        ("add", "T")
    ]


def with_last_else(body: Node) -> Node:
    """Spell out the NULL of a function that ends with a lone ``if``.

    A chain of tests, by contrast, is usually meant to leave no case out.
    """
    if not isinstance(body, Call) or not body.operands:
        return body
    parts = body.operands
    if body.name == "if" and len(parts) == 2:
        parts = [*parts, from_base("invisible", null())]
    elif body.name == "{" and not any(
        is_call(part, "if") and "return" in own_calls(part) for part in parts[-2:-1]
    ):
        parts = [*parts[:-1], with_last_else(parts[-1])]
    else:
        return body
    return Call(body.function, tuple(Argument(None, part) for part in parts), body.span)


def may_end_without_value(node: Node) -> bool:
    """Tell whether some path through a function's body ends at a loop, or at a lone ``if``."""
    if isinstance(node, Call) and node.name in ("for", "while"):
        return not isinstance(node.operands[0], Constant)
    if not isinstance(node, Call) or node.name not in ("{", "if"):
        return False
    ends = node.operands[-1:] if node.name == "{" else node.operands[1:]
    return (node.name == "if" and len(ends) == 1) or any(map(may_end_without_value, ends))
