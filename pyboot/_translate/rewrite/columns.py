"""A function that takes a column by its bare name, as one that takes the name as text.

``function(d, v) ggplot(d, aes({{ v }}))``, called as ``f(cars, speed)``, becomes
``function(d, v) ggplot(d, aes(.data[[v]]))``, called as ``f(cars, "speed")``.
"""

from collections.abc import Sequence

from ..._rlang.arguments import ArgumentMismatch, match_arguments
from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, call, is_call, walk
from ..model.survey import survey
from .forms import become

_QUOTERS = ("enquo", "ensym")


def with_columns_as_text(statements: Sequence[Node], in_plots: bool) -> None:
    """Rewrite each such function and its calls in place, if all of them name a column.

    R would draw another plot from the text, which no check sees. So a function that makes a ggplot
    is rewritten only ``in_plots``, when no part of it will be left to R.
    """
    found = survey(statements)
    calls = [node for top in statements for node in walk(top) if isinstance(node, Call)]
    for statement in calls:
        match statement:
            case Call(name="<-" | "=", operands=[Name(name), Function() as function]):
                is_one = (
                    found.assigned[name] == found.mentions[name] == 1 and name not in found.inner
                )
                if is_one and (in_plots or survey([function]).called.isdisjoint(("aes", "qplot"))):
                    for parameter, _ in function.parameters:
                        _rewrite(function, str(parameter), [c for c in calls if c.name == name])


def _rewrite(function: Function, parameter: str, calls: list[Call]) -> None:
    inner = [node for node in walk(function.body) if isinstance(node, Call)]
    quotings = [node for node in inner if _quotes(node, parameter)]
    uses = [node for node in inner if _injects(node, parameter, is_quoted=bool(quotings))]
    mentions = sum(_is(node, parameter) for node in walk(function.body))
    places = [_place_in(each, function, parameter) for each in calls]
    if not uses or mentions != len(uses) + 2 * len(quotings) or None in places:
        return
    for node in uses:
        become(node, call("[[", Name(".data"), Name(parameter)))
    for node in quotings:
        become(node, call("invisible", Constant(None, "NULL")))
    for each, place in zip(calls, places, strict=True):
        each.arguments = tuple(
            Argument(label, Constant(node.name, "character", node.span))
            if k == place and isinstance(node, Name)
            else Argument(label, node)
            for k, (label, node) in enumerate(each.arguments)
        )


def _is(node: Node, name: str) -> bool:
    return isinstance(node, Name) and node.name == name


def _quotes(node: Call, name: str) -> bool:
    match node:
        case Call(name="<-" | "=", operands=[target, Call(operands=[source]) as quoting]):
            return is_call(quoting, *_QUOTERS) and _is(target, name) and _is(source, name)
    return False


def _injects(node: Call, name: str, is_quoted: bool) -> bool:
    match node:
        case Call(operands=[Call(operands=[innermost]) as inner]) if node.name == inner.name:
            return node.name == ("!" if is_quoted else "{") and _is(innermost, name)
    return False


def _place_in(each: Call, function: Function, parameter: str) -> int | None:
    """Find the argument for a parameter, if it is a bare name."""
    formals = [str(name) for name, _ in function.parameters]
    try:
        places, _ = match_arguments(formals, [(a.name, k) for k, a in enumerate(each.arguments)])
    except ArgumentMismatch:
        return None
    place = places.get(parameter)
    return place if place is not None and isinstance(each.arguments[place].value, Name) else None
