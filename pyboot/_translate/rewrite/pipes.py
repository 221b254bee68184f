"""magrittr's pipes as plain calls. The parser has done the same for R's own, ``|>``."""

from collections.abc import Collection

from ..._rlang.syntax import Argument, Call, Function, Name, Node, call, is_binary, is_call, walk
from ..model.survey import ASSIGNMENTS, Piped, function_name, survey
from .forms import NewNames, from_base

PIPES = ("%>%", "%<>%", "%$%", "%T>%")
_DOT = "."
_SHOWING = ("print", "glimpse", "walk", "iwalk", "walk2", "pwalk", "group_walk")
# These drop the value of their first argument, or only pass it on.
_DISCARDING = {"invisible", "try", "tryCatch", "capture.output", "system.time", "repeat", "on.exit"}
_DISCARDING |= {"return", "local", "suppressWarnings", "suppressMessages", "withCallingHandlers"}
_BACK = Name("<-")


def without_pipe(node: Call, names: NewNames) -> Call | None:
    """Return the call that a pipe stands for; None if it is no pipe, or one of a rare form."""
    if node.name not in PIPES or not is_binary(node):
        return None
    left, right = node.operands
    if node.name == "%$%":
        return from_base("with", left, right)
    target = Call(right, ()) if isinstance(right, Name) or is_call(right, "::") else right
    if not isinstance(target, Call) or target.name == "(":
        return None
    if node.name == "%T>%":
        return names.evaluated_once(
            left, "piped", lambda value: call("{", _piped(value, target, names), value)
        )
    if node.name == "%<>%":
        # x %<>% f() %>% g() assigns at the end of the chain, so the later pipes look for this form.
        return Call(_BACK, (Argument(None, left), Argument(None, _piped(left, target, names))))
    if isinstance(left, Call) and left.function is _BACK:
        variable, value = left.operands
        return Call(_BACK, (Argument(None, variable), Argument(None, _piped(value, target, names))))
    return _piped(left, target, names)


def _piped(value: Node, target: Call, names: NewNames) -> Call:
    if function_name(target) == "do":  # in which a dot is a group's rows
        return Call(target.function, (Argument(None, value), *target.arguments), target.span)
    is_placed = target.name == "{" or any(map(_is_dot, target.operands))
    if not is_placed:
        target = Call(target.function, (Argument(None, Name(_DOT)), *target.arguments))
    if _count_dots(target) == 1 and target.name != "{":
        # These would run the code of an argument twice, but a pipe gives them its value.
        if isinstance(value, Call) and (
            function_name(target) == "mean" or "~" in survey([target]).called
        ):
            value = Piped(value.function, value.arguments, value.span)
        return _filled(target, value)
    return names.evaluated_once(value, "piped", lambda name: _filled(target, name))


def with_shown_kept(node: Call, names: NewNames, own: Collection[str]) -> Call | None:
    """Do as `_shown_and_kept` for what is assigned, or is the first argument of a function."""
    place, name = int(node.name in ASSIGNMENTS), function_name(node)
    if len(node.arguments) <= place or not (place or name[:1].isalpha()) or name in _DISCARDING:
        return None
    label, value = node.arguments[place]
    if not isinstance(value, Call) or value.name in own:
        return None
    if (kept := _shown_and_kept(value, names)) is value:
        return None
    arguments = (*node.arguments[:place], Argument(label, kept), *node.arguments[place + 1 :])
    return Call(node.function, arguments)


def _shown_and_kept(node: Node, names: NewNames) -> Node:
    """In the middle of a chain, ``print`` hands on what it gets."""
    if not (isinstance(node, Call) and function_name(node) in _SHOWING and node.operands):
        return node
    if node.arguments[0].name:  # it may be an option, and not what is shown
        return node

    def block(value: Node) -> Call:
        arguments = (Argument(None, value), *node.arguments[1:])
        return call("{", Call(node.function, arguments, node.span), from_base("invisible", value))

    return names.evaluated_once(node.operands[0], "piped", block)


def _is_dot(node: Node | None) -> bool:
    return isinstance(node, Name) and node.name == _DOT


def _count_dots(node: Node) -> int:
    """A dot in a formula, or in one of dplyr's tests of each column, is its own."""
    if isinstance(node, Function):
        return 0 if _DOT in dict(node.parameters) else 2 * _count_dots(node.body)
    if isinstance(node, Call) and node.name not in ("~", "all_vars", "any_vars"):
        return sum(map(_count_dots, node.operands))
    return _is_dot(node)


def _filled(target: Call, value: Node) -> Call:
    def filled(node: Node) -> Node:
        if not _count_dots(node):
            return node
        if isinstance(node, Function):
            return Function(node.parameters, filled(node.body), node.span)
        return _filled(node, value) if isinstance(node, Call) else value

    arguments = (Argument(label, node and filled(node)) for label, node in target.arguments)
    return Call(target.function, tuple(arguments), target.span)


def with_chains_as_functions(statement: Node, names: NewNames) -> None:
    """Rewrite ``f <- . %>% g()`` in place, as a function of the dot."""
    for node in walk(statement):
        if isinstance(node, Call) and node.name in ASSIGNMENTS and is_binary(node):
            start = chain = node.operands[1]
            while isinstance(start, Call) and start.name == "%>%":
                first, start = start, start.operands[0]
            if start is not chain and _is_dot(start):
                name = names.make("piped").name
                first.arguments = (Argument(None, Name(name)), *first.arguments[1:])
                function = Function((Argument(name, None),), chain, chain.span)
                node.arguments = (node.arguments[0], Argument(None, function))
