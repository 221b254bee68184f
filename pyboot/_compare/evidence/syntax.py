"""Small questions about R's syntax trees."""

from collections.abc import Iterator
from typing import NamedTuple

from ..._rlang.parser import parse
from ..._rlang.syntax import Call, Constant, Function, Name, Node, RSyntaxError, children, is_call
from .words import BRANCHING, KEEPING

ASSIGNING = ("<-", "=", "<<-")


class Assignment(NamedTuple):
    name: str
    value: Node
    # False for x[i] <- value and names(x) <- value.
    is_whole: bool


class Mentions(NamedTuple):
    # Functions that are called; also "$field" and "argument=".
    words: frozenset[str]
    # Every name that may be one of the script's variables or functions.
    names: frozenset[str]
    # Its strings, but for those that an `if` chooses between.
    texts: frozenset[str] = frozenset()


def tree_of(code: str) -> Node | None:
    """Parse a statement. If that fails there is no evidence, and so no allowance."""
    try:
        return next(iter(parse(code).statements), None)
    except RSyntaxError:
        return None


def outside_functions(node: Node) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting.extend(() if isinstance(node, Function) else reversed(children(node)))


def assignments(node: Node) -> Iterator[Assignment]:
    for part in outside_functions(node):
        if isinstance(part, Call) and part.name in ASSIGNING and len(part.operands) == 2:
            target, value = root, _ = part.operands
            while isinstance(root, Call) and root.operands:
                root = root.operands[0]
            if isinstance(root, Name):
                yield Assignment(root.name, value, root is target)


def counters(node: Node) -> set[str]:
    """Return the variables of the ``for`` loops."""
    loops = (p for p in outside_functions(node) if isinstance(p, Call) and p.name == "for")
    return {loop.operands[0].name for loop in loops if isinstance(loop.operands[0], Name)}


def while_counters(node: Node) -> set[str]:
    """Return the variables that a ``while`` loop tests, and steps by one."""
    return {
        name
        for loop in outside_functions(node)
        if isinstance(loop, Call) and loop.name == "while"
        for name, value, _ in assignments(loop)
        if isinstance(value, Call)
        and value.name == "+"
        and name in mentions(value).names & mentions(loop.operands[0]).names
        and any(isinstance(step, Constant) and step.value == 1 for step in value.operands)
    }


def function_name(call: Call) -> str:
    function = call.function
    if isinstance(function, Call) and function.name in ("::", ":::"):
        function = function.operands[-1]
    return function.name if isinstance(function, Name) else ""


def producer(node: Node) -> str:
    """Name the function that a value comes from."""
    while isinstance(node, Call) and node.name in KEEPING and node.operands:
        node = node.operands[0]
    if isinstance(node, Call) and node.name == "%>%":
        node = node.operands[-1]
    return function_name(node) if isinstance(node, Call) else ""


def mentions(node: Node) -> Mentions:
    """Collect what code refers to, but for a function's own variables and what is assigned to."""
    words, names, texts = set(), set(), set()
    waiting: list[tuple[Node, frozenset[str]]] = [(node, frozenset())]
    while waiting:
        node, local = waiting.pop()
        parts = children(node)
        if isinstance(node, Name) and node.name not in local:
            names.add(node.name)
        elif isinstance(node, Function):
            local |= {name for name, _ in node.parameters if name} | counters(node.body)
            local |= {found.name for found in assignments(node.body) if found.is_whole}
        elif isinstance(node, Call):
            is_sign = node.name == "-" and len(node.operands) == 1
            words |= {"*" if is_sign else function_name(node)}
            words |= {f"{name}=" for name, _ in node.arguments if name}
            texts |= set() if node.name in BRANCHING else _strings(node)
            if node.name in ("$", "@") and isinstance(parts[-1], Name):
                words.add(f"${parts.pop().name}")  # type: ignore[union-attr]
            elif node.name in ASSIGNING and len(parts) == 3 and isinstance(parts[1], Name):
                del parts[1]
        waiting += [(part, local) for part in parts]
    return Mentions(frozenset(words), frozenset(names), frozenset(texts))


def _strings(call: Call) -> set[str]:
    return {x.value for x in call.operands if isinstance(x, Constant) and isinstance(x.value, str)}


def subscripts(node: Node) -> set[str]:
    """Return the variables that stand as subscripts, whole or in part, as in ``x[k[, b]]``."""
    found, waiting = set(), [node]
    while waiting:
        waiting += children(node := waiting.pop())
        if isinstance(node, Call) and node.name in ("[", "[[", "slice"):
            found |= {name for index in node.operands[1:] if (name := passed_on(index))}
    return found


def passed_on(node: Node) -> str | None:
    """Name the variable whose elements an expression gives."""
    while isinstance(node, Call) and node.name in KEEPING | {"-"} and node.operands:
        node = node.operands[0]
    return node.name if isinstance(node, Name) else None


def replaces(node: Node, name: str) -> bool:
    """Tell whether a statement gives a variable a new value before it looks at the old one."""
    for part in outside_functions(node):
        if is_call(part, *ASSIGNING, "for") and isinstance(part, Call):
            target, value, *_ = *part.operands, part
            if isinstance(target, Name) and target.name == name:
                return name not in mentions(value).names
        elif isinstance(part, Name) and part.name == name:
            return False
    return False
