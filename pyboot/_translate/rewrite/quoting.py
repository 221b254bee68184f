"""``deparse(substitute(x))`` as a further parameter, to which each call passes its code."""

from collections.abc import Sequence

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, call, is_call, walk
from ..model.survey import ASSIGNMENTS, survey, target_name
from .forms import NewNames, become
from .pipes import PIPES

# R breaks longer code into several texts.
_LONGEST = 60


def without_quoting(statements: Sequence[Node], names: NewNames) -> None:
    """Rewrite each such function and its calls in place, if it is only called by its name."""
    found = survey(statements)
    calls = [node for top in statements for node in walk(top) if isinstance(node, Call)]
    piped = [node.operands[-1] for node in calls if node.name in PIPES]
    for statement in calls:
        match statement:
            case Call(name="<-" | "=", operands=[Name(name), Function() as function]):
                uses = [node for node in calls if node.name == name]
                is_one = found.assigned[name] == found.mentions[name] == 1
                if is_one and not any(use in piped for use in uses):
                    for parameter, _ in function.parameters:
                        _rewrite(function, str(parameter), uses, names)


def _rewrite(function: Function, parameter: str, uses: list[Call], names: NewNames) -> None:
    quotings = [n for n in walk(function) if isinstance(n, Call) and _quotes(n, parameter)]
    texts = [_written(use, function, parameter) for use in uses] if quotings else []
    if not quotings or None in texts or _is_changed_first(function.body, parameter, quotings):
        return
    label = names.make(f"{parameter}_name")
    function.parameters = (*function.parameters, Argument(label.name, None))
    for node in quotings:
        become(node, call("(", Name(label.name)))
    for use, words in zip(uses, texts, strict=True):
        use.arguments = (*use.arguments, Argument(label.name, Constant(words, "character")))


def _quotes(node: Call, parameter: str) -> bool:
    match node:
        case Call(name="deparse" | "deparse1", operands=[Call(name="substitute") as inner]):
            return [getattr(part, "name", "") for part in inner.operands] == [parameter]
    return False


def _is_changed_first(body: Node, parameter: str, quotings: list[Call]) -> bool:
    """R then gives the value, and not the code."""
    last = max(node.span.start for node in quotings)
    changes = (node for node in walk(body) if is_call(node, *ASSIGNMENTS, "for"))
    return any(target_name(node) == parameter and node.span.start < last for node in changes)


def _written(use: Call, function: Function, parameter: str) -> str | None:
    try:
        given, _ = match_arguments([str(name) for name, _ in function.parameters], use.arguments)
    except ArgumentMismatch:
        return None
    node = given.get(parameter)
    if node is None or "..." in survey([use]).mentions:
        return None
    return words if len(words := deparse(node)) <= _LONGEST and "\n" not in words else None
