"""Writing a call of a function that stands in an argument, as ``across`` needs it."""

from collections.abc import Callable, Mapping, Sequence

from ..._rlang.syntax import Argument, Call, Constant, Function, Name, Node, is_call, walk
from ..model.survey import ASSIGNMENTS, statements_of, survey
from .endings import without_last_returns


def applied(function: Node, operand: Node, extra: Sequence[Argument] = ()) -> Node:
    """Return the body of a short function with its argument put in, or else a call of it."""
    if isinstance(function, Call) and function.name == "~" and len(function.operands) == 1:
        return substituted(function.operands[0], dict.fromkeys((".", ".x", "..1"), operand))
    if isinstance(function, Function) and len(function.parameters) == 1 and not extra:
        body = function.body
        body = body.operands[0] if isinstance(body, Call) and _is_one_statement(body) else body
        has_scopes = any(isinstance(part, Function) for part in walk(body))
        if not has_scopes and not survey([body]).called & {"{", "return", *ASSIGNMENTS}:
            return substituted(body, {str(function.parameters[0].name): operand})
    if isinstance(function, Constant) and isinstance(function.value, str):
        function = Name(function.value)
    return Call(function, (Argument(None, operand), *extra))


def _is_one_statement(node: Call) -> bool:
    return node.name == "{" and len(node.operands) == 1


def substituted(node: Node, values: Mapping[str, Node]) -> Node:
    """Put code in the place of some variables."""
    if isinstance(node, Name):
        return values.get(node.name, node)
    if isinstance(node, Function):
        free = {k: v for k, v in values.items() if k not in dict(node.parameters)}
        return Function(node.parameters, substituted(node.body, free), node.span)
    if not isinstance(node, Call) or (node.name == "~" and len(node.operands) == 1):
        return node
    count = 1 if is_call(node, "$", "@") else len(node.arguments)
    filled = (Argument(label, n and substituted(n, values)) for label, n in node.arguments[:count])
    return Call(node.function, (*filled, *node.arguments[count:]), node.span)


def replaced(node: Node, replace: Callable[[Call], Node | None]) -> Node:
    """Put other code in the place of each call for which a function gives some.

    What holds no such call stays the same object.
    """
    if isinstance(node, Function):
        body = replaced(node.body, replace)
        return node if body is node.body else Function(node.parameters, body, node.span)
    if not isinstance(node, Call):
        return node
    if (new := replace(node)) is not None:
        return new
    arguments = tuple(Argument(k, part and replaced(part, replace)) for k, part in node.arguments)
    return node if arguments == node.arguments else type(node)(node.function, arguments, node.span)


def as_one_expression(function: Function) -> Function | None:
    """Rewrite a function of one argument that works on it in steps, and reads nothing else."""
    if len(function.parameters) != 1:
        return None
    steps = statements_of(function.body)
    name = str(function.parameters[0].name)
    values: dict[str, Node] = {name: Name(name)}
    for step in steps[:-1]:
        match step:
            case Call(name="<-" | "=", operands=[Name(target), value]):
                values[target] = substituted(value, values)
            case _:
                return None
    body = substituted(without_last_returns(steps[-1]), values)
    return Function(function.parameters, body) if survey([body]).unbound <= {name} else None
