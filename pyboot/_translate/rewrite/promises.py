"""R passes code to a function, where Python passes a value. That shows in two ways.

A function may ask for the code, by ``deparse(substitute(x))``: each call then also passes
that. Or it may prepare for the code, as ``function(expr) try(expr)`` does: each call then
passes a function, which is called where the argument was used. So does one that passes ``stop()``.
"""

import collections
import copy
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.deparser import deparse
from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, call, is_call, walk
from ..model.kinds import Untranslatable
from ..model.survey import ASSIGNMENTS, function_name, survey, target_name
from .forms import NewNames, become, from_base, is_name, null
from .pipes import PIPES

# R breaks longer code into several texts.
_LONGEST = 60
# These watch over the code within them, or change what the code after them does.
_WATCHING = ("try", "tryCatch", "withCallingHandlers", "system.time", "capture.output")
_PREPARING = {"on.exit", "set.seed", "setwd", "sink", "Sys.time", "proc.time"}
_INERT = {"c", "list", "$", "[", "[[", ":", "-", "~", "+", "data.frame"}  # these give data
_LABELLING = ("as_label", "as_name", "as_string", "quo_name")
_REPEATING = ("for", "while", "repeat", "replicate", "~")


@dataclass(eq=False)
class _CodeOf(Name):
    """A parameter of our own, which takes the text of another's argument."""

    parameter: str = field(kw_only=True)


def without_promises(statements: Sequence[Node], names: NewNames) -> None:
    """Rewrite each such function and its calls in place, if it is only called by its name."""
    found = survey(statements)
    calls = [node for top in statements for node in walk(top) if isinstance(node, Call)]
    piped = {node.operands[-1] for node in calls if node.name in PIPES and node.operands}
    by_name = collections.defaultdict[str, list[Call]](list)
    for node in calls:
        by_name[node.name].append(node)
    for statement in calls:
        match statement:
            case Call(name="<-" | "=", operands=[Name(name), Function() as function]):
                uses = by_name[name]
                for node in _own_calls(function.body) if found.assigned[name] == 1 else ():
                    if node.name == "Recall":
                        node.function = Name(name)
                        uses.append(node)
                is_one = found.assigned[name] == found.mentions[name] == 1
                if is_one and piped.isdisjoint(uses):
                    for parameter, _ in function.parameters:
                        _as_text(function, str(parameter), uses, names)
                        _as_code(function, str(parameter), uses)
                        _as_function(function, str(parameter), uses)


def promised(function: Function, use: Call) -> tuple[Function, Call]:
    """Do the same for one call that the pass has not seen, as of a function from another file."""
    use = Call(use.function, use.arguments, use.span)
    wanted = {n.name: n.parameter for n in walk(function.body) if isinstance(n, _CodeOf)}
    for label in wanted.keys() - dict(use.arguments).keys():
        if (words := _written(use, function, wanted[label])) is None:
            raise Untranslatable(
                "a function asks for the code of an argument that is long or absent"
            )
        use.arguments += (Argument(label, Constant(words, "character")),)
    # A copy stands far from its file, so one is made only for what is plainly meant to be code.
    watchers = (n for n in _own_calls(function.body) if n.name in _WATCHING and n.operands)
    watched = {getattr(node.operands[0], "name", "") for node in watchers} | {"expr", "code"}
    if not (parameters := [name for name, _ in function.parameters if name in watched]):
        return function, use
    own, changed = copy.deepcopy(function), copy.deepcopy(use)
    before = changed.arguments
    for parameter in parameters:
        _as_function(own, str(parameter), [changed])
    return (function, use) if changed.arguments is before else (own, changed)


def _as_text(function: Function, parameter: str, uses: list[Call], names: NewNames) -> None:
    quotings = [n for n in walk(function) if isinstance(n, Call) and _quotes(n, parameter)]
    texts = [_written(use, function, parameter) for use in uses] if quotings else []
    if not quotings or None in texts or _is_changed_first(function.body, parameter, quotings):
        return
    label = names.make(f"{parameter}_name")
    function.parameters = (*function.parameters, Argument(label.name, None))
    for node in quotings:
        become(node, call("(", _CodeOf(label.name, parameter=parameter)))
    for use, words in zip(uses, texts, strict=True):
        use.arguments = (*use.arguments, Argument(label.name, Constant(words, "character")))


def _quotes(node: Call, parameter: str) -> bool:
    match node:
        case Call(name="deparse" | "deparse1", operands=[Call(name="substitute") as inner]):
            return [getattr(part, "name", "") for part in inner.operands] == [parameter]
        case Call(operands=[Call(operands=[name]) as inner]) if function_name(node) in _LABELLING:
            return function_name(inner) in ("enquo", "ensym") and is_name(name, parameter)
    return False


def _is_changed_first(body: Node, parameter: str, quotings: list[Call]) -> bool:
    """R then gives the value, and not the code."""
    last = max(node.span.start for node in quotings)
    changes = (node for node in walk(body) if is_call(node, *ASSIGNMENTS, "for"))
    return any(target_name(node) == parameter and node.span.start < last for node in changes)


def _place_in(use: Call, function: Function, parameter: str) -> int | None:
    formals = [str(name) for name, _ in function.parameters]
    try:
        places, _ = match_arguments(formals, [(a.name, k) for k, a in enumerate(use.arguments)])
    except ArgumentMismatch:
        return None
    return None if "..." in survey([use]).mentions else places.get(parameter)


def _written(use: Call, function: Function, parameter: str) -> str | None:
    place = _place_in(use, function, parameter)
    if place is None or (node := use.arguments[place].value) is None:
        return None
    return words if len(words := deparse(node)) <= _LONGEST and "\n" not in words else None


def _as_code(function: Function, parameter: str, uses: list[Call]) -> None:
    """Have each call quote an argument that the function only takes the code of."""
    calls = (node for node in _own_calls(function.body) if node.name == "substitute")
    takings = [
        node for node in calls if len(node.operands) == 1 and is_name(node.operands[0], parameter)
    ]
    places = [k for use in uses if (k := _place_in(use, function, parameter)) is not None]
    if (
        not takings
        or len(takings) != survey([function]).mentions[parameter]
        or len(places) < len(uses)
    ):
        return
    for node in takings:
        become(node, call("(", Name(parameter)))
    for use, place in zip(uses, places, strict=True):
        _replace(use, place, from_base("quote", use.arguments[place].value or null()))


def _replace(use: Call, place: int, node: Node) -> None:
    new = Argument(use.arguments[place].name, node)
    use.arguments = (*use.arguments[:place], new, *use.arguments[place + 1 :])


def _as_function(function: Function, parameter: str, uses: list[Call]) -> None:
    found = survey([function.body])
    if found.mentions[parameter] != 1:
        return
    way = _way_to(function.body, parameter)
    places = [k for use in uses if (k := _place_in(use, function, parameter)) is not None]
    if not way or len(places) < len(uses) or any(is_call(n, *_REPEATING) for n in way[:-1]):
        return
    user = way[-1]
    codes = [use.arguments[k].value or null() for use, k in zip(uses, places, strict=True)]
    is_watched = any(is_call(node, *_WATCHING) for node in way)
    is_code = is_watched or parameter in ("expr", "code") or is_call(user, "force", "{")
    is_prepared_for = is_code and found.called & {*_WATCHING, *_PREPARING}
    is_put_off = is_prepared_for or any(is_call(code, "stop") for code in codes)
    if not is_put_off or all(survey([code]).called <= _INERT for code in codes):
        return
    user.arguments = tuple(
        Argument(label, call(parameter) if is_name(node, parameter) else node)
        for label, node in user.arguments
    )
    if user.name == "force":
        become(user, call(parameter))
    for use, place, code in zip(uses, places, codes, strict=True):
        for node in _own_calls(code):  # what it assigns belongs to the caller
            node.function = Name("<<-") if node.name in ASSIGNMENTS else node.function
        _replace(use, place, Function((), code, code.span))


def _way_to(node: Node, name: str) -> list[Call]:
    """List the calls that lead down to a name, unless it stands in a function of its own."""
    if not isinstance(node, Call) or name not in survey([node]).mentions:
        return []
    if any(is_name(part, name) for part in node.operands):
        return [node]
    inner = next(filter(None, (_way_to(part, name) for part in node.operands)), [])
    return inner and [node, *inner]


def _own_calls(node: Node) -> list[Call]:
    if not isinstance(node, Call):
        return []
    return [node, *(inner for part in node.operands for inner in _own_calls(part))]
