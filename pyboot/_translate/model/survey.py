"""What a body of code does with its names, found before it is translated."""

import functools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..._rlang.syntax import (
    Call,
    Constant,
    Function,
    Name,
    Node,
    children,
    is_binary,
    is_call,
    walk,
)

ASSIGNMENTS = ("<-", "=", "<<-")
# Tests a key against a case of a rewritten switch(): its place, and then its names.
CASE = "case of switch"
# Calls the function that ecdf() has returned.
EVALUATE = "value of ecdf"
# Sources each of some files.
EACH_SOURCED = "source each"


# These look at the function or the loop that they stand in, or leave it.
_IN_A_FRAME = """
return break next UseMethod NextMethod Recall missing nargs match.arg match.call sys.call
sys.function parent.frame environment on.exit substitute exists get get0 mget assign eval ls rm
"""


class Temporary(Name):
    """A variable that a rewriting pass has made. No frame's column can hide it."""


class Piped(Call):
    """A call on the left of magrittr's pipe. The function gets its value, and not its code."""


@dataclass
class Survey:
    """Names by their uses. ``assigned`` and ``changed`` leave out the functions inside the code."""

    assigned: Counter[str] = field(default_factory=Counter)
    changed: set[str] = field(default_factory=set)  # in part, as by x[1] <- 0
    outer: set[str] = field(default_factory=set)  # assigned by <<-
    inner: set[str] = field(default_factory=set)  # the parameters and variables of its functions
    indices: Counter[str] = field(default_factory=Counter)
    mentions: Counter[str] = field(default_factory=Counter)
    # Mentioned other than as the variable of a loop or the parameter of a function round them.
    unbound: set[str] = field(default_factory=set)
    in_formulas: set[str] = field(default_factory=set)
    called: set[str] = field(default_factory=set)
    members: set[str] = field(default_factory=set)  # the names after $

    @functools.cached_property
    def methods(self) -> dict[str, list[str]]:
        """The names that are assigned, under each generic that they could be a method of."""
        found: dict[str, list[str]] = {}
        for name in self.assigned:
            for dot in re.finditer(r"\.", name):
                found.setdefault(name[: dot.start()], []).append(name)
        return found

    def counts_from_zero(self, name: str) -> bool:
        """Tell whether a name serves mainly as an index, and so reads better from 0."""
        others = self.mentions[name] - self.indices[name] - self.assigned[name]
        is_changed = name in self.changed or name in self.outer
        return self.indices[name] >= max(others, 1) and not is_changed


def survey(nodes: Iterable[Node]) -> Survey:
    """Look through statements."""
    found = Survey()
    waiting = [(node, True, False, frozenset[str]()) for node in nodes]
    while waiting:
        node, is_own, in_formula, bound = waiting.pop()
        if isinstance(node, Name):
            found.mentions[node.name] += 1
            found.in_formulas.update([node.name] * in_formula)
            found.unbound.update({node.name} - bound)
        elif isinstance(node, Call):
            _note(found, node, is_own)
        elif isinstance(node, Function):
            found.inner.update(str(name) for name, _ in node.parameters)
        state = is_own and not isinstance(node, Function), in_formula or is_call(node, "~")
        waiting += [(child, *state, bound | _binds(node, child)) for child in _parts(node)]
    return found


def _binds(node: Node, child: Node) -> set[str]:
    if isinstance(node, Function):
        return {str(name) for name, _ in node.parameters}
    if isinstance(node, Call) and node.name == "for" and child is not node.operands[1]:
        return {target_name(node.operands[0]) or ""}
    return set()


def _parts(node: Node) -> list[Node]:
    if isinstance(node, Call) and node.name:
        return node.operands[:1] if node.name in ("$", "@") else node.operands
    return children(node)


def _note(found: Survey, node: Call, is_own: bool) -> None:
    found.called.add(function_name(node))
    found.members.update(n.name for n in node.operands[1:] if node.name == "$" and type(n) is Name)
    if (
        node.name in (*ASSIGNMENTS, "for")
        and node.operands
        and (name := target_name(node.operands[0]))
    ):
        if node.name == "<<-":
            found.outer.add(name)
        elif is_own:
            found.assigned[name] += 1
        else:
            found.inner.add(name)
        if isinstance(node.operands[0], Call) and (is_own or node.name == "<<-"):
            found.changed.add(name)
    elif node.name in ("[", "[["):
        found.indices.update(_indices(node.operands[1:]))
    found.indices.update(_indices(v for label, v in node.arguments if label == "subset" and v))


def _indices(nodes: Iterable[Node]) -> Iterator[str]:
    for node in nodes:
        inner = (
            node.operands[0]
            if isinstance(node, Call) and node.name == "-" and len(node.operands) == 1
            else node
        )
        if isinstance(inner, Name):
            yield inner.name


def target_name(node: Node) -> str | None:
    """Return the variable that an assignment to ``names(x)[2]`` or the like changes."""
    while isinstance(node, Call) and node.operands:
        node = node.operands[0]
    if isinstance(node, Constant):
        return node.value if isinstance(node.value, str) else None
    return node.name if isinstance(node, Name) else None


def function_name(node: Call) -> str:
    """Return the name of the function that is called, without any package."""
    return qualified_name(node.function)[1]


def qualified_name(head: Node) -> tuple[str, str]:
    """Split ``MASS::rlm`` into its package and its name. What is not there is empty."""
    if isinstance(head, Call) and is_binary(head):
        owner, part = head.operands
        if head.name in ("::", ":::") and not isinstance(owner, Call):
            return target_name(owner) or "", target_name(part) or ""
        if head.name == "$" and (label := qualified_name(owner)[1]) in ("opts_chunk", "opts_knit"):
            return "knitr", f"{label}${target_name(part)}"
    return "", head.name if isinstance(head, Name) else ""


def headings_of(nodes: Iterable[Node]) -> set[str]:
    """Return the names that a script gives to results, which may end as the columns of a frame."""
    found: set[str] = set()
    for part in (part for node in nodes for part in walk(node) if isinstance(part, Call)):
        if part.name in ("c", "cbind"):
            found.update(label for label, _ in part.arguments if label)
        elif part.name in ASSIGNMENTS and is_call(part.operands[0], "names", "colnames"):
            words = (word for word in walk(part.operands[-1]) if isinstance(word, Constant))
            found.update(str(word.value) for word in words)
    return found


def words_of(nodes: Iterable[Node]) -> set[str]:
    """Return all that may name a column or an object: names, labels, and the words of text."""
    words = set()
    for part in (part for node in nodes for part in walk(node)):
        if isinstance(part, Name):
            words.add(part.name)
        elif isinstance(part, Call):
            words.update(label for label, _ in part.arguments if label)
        elif isinstance(part, Constant) and isinstance(part.value, str):
            words.update([part.value, *re.findall(r"[\w.]+", part.value)])
    return words


def own_calls(node: Node) -> set[str]:
    """Name what code calls, leaving out its functions, and the jumps within its own loops."""
    found, waiting = set(), [(node, False)]
    while waiting:
        part, in_loop = waiting.pop()
        if isinstance(part, Call):
            found |= set() if in_loop and part.name in ("break", "next") else {part.name}
            waiting += [
                (child, in_loop or part.name in ("for", "while", "repeat"))
                for child in part.operands
            ]
    return found


def reads_its_frame(node: Node) -> bool:
    """Tell whether code means what it does only where it stands."""
    return not own_calls(node).isdisjoint(_IN_A_FRAME.split())


def sourced_in_turn(node: Node) -> Node | None:
    """Return the vector of files, if a statement only sources each of them."""
    match node:
        case Call(name="invisible", operands=[inner]):
            return sourced_in_turn(inner)
        case Call(name="for", operands=[Name(name), files, inside]):
            parts = inside.operands if isinstance(inside, Call) and inside.name == "{" else [inside]
            match parts:
                case [Call(name="source", operands=[Name(same), *_])] if same == name:
                    return files
        case Call(operands=[files, Name("source"), *_]) if function_name(node) in _APPLYING:
            return files
    return None


_APPLYING = ("lapply", "sapply", "walk", "map")


def statements_of(node: Node) -> list[Node]:
    """Return those of a block, or else the one that some code is."""
    return (
        node.operands if isinstance(node, Call) and node.name == "{" and node.operands else [node]
    )
