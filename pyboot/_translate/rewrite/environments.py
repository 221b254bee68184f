"""An environment that only holds a script's values, as a list that its functions set with ``<<-``.

The two differ only if the environment is passed on or given a second name. Then it is left as it
is, and the walk marks it.
"""

from collections.abc import Iterator, Sequence

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Call, Constant, Function, Name, Node, call, children
from ..model.survey import survey, target_name
from .forms import become, from_base, is_name, null

# The parameters of each function up to the one that takes the environment, and its other names.
_READERS = {
    "assign": ("x", "value", "pos", "envir", "inherits"),
    "get": ("x", "pos", "envir", "mode", "inherits"),
    "exists": ("x", "where", "envir", "frame", "mode", "inherits"),
    "mget": ("x", "envir"),
    "ls": ("name", "pos", "envir"),
    "rm": ("...", "list", "envir"),
}
_PLACES = ("pos", "where", "envir", "name")
_PASSING = ("length", "with", "source", "sys.source")


def without_environments(statements: Sequence[Node]) -> None:
    """Rewrite each such environment and its uses, in place."""
    calls = [pair for top in statements for pair in _calls(top, None)]
    # with() does not see the order of the names, which is R's own affair.
    searched = [node.operands[0] for node, _ in calls if node.name == "with" and node.operands]
    for node, home in calls:
        match node:
            case Call(name="<-" | "=", operands=[Name(name), Call(name="new.env") as making]):
                is_closed = "emptyenv" in survey([making]).called
                uses = [(use, f) for use, f in calls if use is not node and _mentions(use, name)]
                new = [_as_list(use, name, is_closed, use in searched) for use, _ in uses]
                if None in new or any(name in dict(f.parameters) for _, f in calls if f):
                    continue
                for (use, _), other in zip(uses, new, strict=True):
                    become(use, other or use)
                for use, function in (pair for top in statements for pair in _calls(top, None)):
                    if (
                        use.name in ("<-", "=")
                        and function is not home
                        and target_name(use) == name
                    ):
                        use.function = Name("<<-")
                become(making, from_base("list"))


def _calls(node: Node, function: Function | None) -> Iterator[tuple[Call, Function | None]]:
    """Yield each call, and the function that it stands in."""
    waiting = [(node, function)]
    while waiting:
        node, function = waiting.pop()
        if isinstance(node, Call):
            yield node, function
        inner = node if isinstance(node, Function) else function
        waiting += [(child, inner) for child in children(node)]


def _mentions(node: Call, name: str) -> bool:
    parts = node.operands[:1] if node.name == "$" else node.operands
    return any(is_name(part, name) for part in parts)


def _as_list(node: Call, name: str, is_closed: bool, is_searched: bool) -> Call | None:
    match node:
        case Call(name="$", operands=[owner, Name(key)]):  # which completes no name
            return call("[[", owner, Constant(key, "character"))
        case Call(name="[[", operands=[_, key]) if not is_name(key, name):
            return node
    if node.name == "as.list" and is_searched:
        return call("(", Name(name))
    if node.name == "rm" and not any(label for label, _ in node.arguments):
        return node
    if node.name not in _READERS:
        return node if node.name in _PASSING else None
    try:
        given, dots = match_arguments(_READERS[node.name], node.arguments)
    except ArgumentMismatch:
        return None
    places = [given.pop(key) for key in _PLACES if key in given]
    inherits = given.pop("inherits", None)
    is_closed |= inherits is not None and deparse(inherits) in ("F", "FALSE")
    if len(places) != 1 or not is_name(places[0], name) or "mode" in given:
        return None
    words = [Constant(target_name(word or null()), "character") for _, word in dots]
    own, key = Name(name), given.get("x") or given.get("list") or from_base("c", *words)
    return {
        "assign": call("<-", call("[[", own, key), given.get("value") or null()),
        "rm": call("<-", call("[", own, key), null()),
        "get": call("[[", own, key),
        "mget": call("[", own, key),
        "exists": from_base("%in%", key, from_base("names", own)) if is_closed else None,
        "ls": from_base("sort", from_base("names", own)),
    }[node.name]
