"""Building Python expressions. Users' text enters only as constants and checked names."""

import ast
import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

Code = ast.expr


def code(template: str, *parts: Any) -> Code:
    """Fill a template of our own, in which _0, _1 and so on stand for the parts."""
    filled: Code = _fill(_parsed(template), [lift(part) for part in parts])
    return filled


@functools.cache
def _parsed(template: str) -> Code:
    return ast.parse(template, mode="eval").body


def _fill(node: Any, parts: list[Code]) -> Any:
    if isinstance(node, list):
        return [_fill(item, parts) for item in node]
    if isinstance(node, ast.Name) and node.id[0] == "_" and node.id[1:].isdigit():
        return parts[int(node.id[1:])]
    if not isinstance(node, ast.AST):
        return node
    return type(node)(**{field: _fill(value, parts) for field, value in ast.iter_fields(node)})


def lift(part: Any) -> Code:
    """Turn a translated value, a constant, or a list, tuple or dict of them into code."""
    part = getattr(part, "code", part)
    if isinstance(part, ast.expr):
        return part
    if isinstance(part, list | tuple):
        return (ast.List if isinstance(part, list) else ast.Tuple)(list(map(lift, part)))
    if isinstance(part, dict):
        return ast.Dict(list(map(lift, part)), list(map(lift, part.values())))
    if isinstance(part, float) and not math.isfinite(part):
        return code("np.nan" if math.isnan(part) else "np.inf" if part > 0 else "-np.inf")
    if isinstance(part, int | float) and part < 0:
        return ast.UnaryOp(ast.USub(), ast.Constant(-part))
    return ast.Constant(part)


def call(function: str | Code, /, *arguments: Any, **keywords: Any) -> ast.Call:
    """Build a call, leaving out the keywords that are None."""
    head = code(function) if isinstance(function, str) else function
    named = [ast.keyword(key, lift(value)) for key, value in keywords.items() if value is not None]
    return ast.Call(head, list(map(lift, arguments)), named)


def method(owner: Any, name: str, /, *arguments: Any, **keywords: Any) -> ast.Call:
    """Build a call of a method."""
    return call(attribute(owner, name), *arguments, **keywords)


def attribute(owner: Any, name: str) -> Code:
    """Build ``owner.name``."""
    return ast.Attribute(lift(owner), name)


def text(node: Any) -> str:
    """Write code."""
    return ast.unparse(lift(node))


def whole_number(node: Code) -> int | None:
    """Return the value of a literal integer."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        inner = whole_number(node.operand)
        return None if inner is None else -inner
    return node.value if isinstance(node, ast.Constant) and type(node.value) is int else None


def plus(part: Any, amount: int) -> Code:
    """Add to whole numbers, folding the sum into the code where that is possible."""
    node = lift(part)
    if not amount:
        return node
    if (number := whole_number(node)) is not None:
        return lift(number + amount)
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        sign = 1 if isinstance(node.op, ast.Add) else -1
        if (number := whole_number(node.right)) is not None:
            return plus(node.left, sign * number + amount)
        if is_shifted(node.left):
            return ast.BinOp(plus(node.left, amount), node.op, node.right)
    return _inside(node, amount) or code("_0 + _1" if amount > 0 else "_0 - _1", node, abs(amount))


def _inside(node: Code, amount: int) -> Code | None:
    """Move the addition into a range, a list of literals, or a sample or a selection of those."""
    if isinstance(node, ast.List) and all(whole_number(item) is not None for item in node.elts):
        return lift([plus(item, amount) for item in node.elts])
    if isinstance(node, ast.Subscript) and is_shifted(node.value):
        return ast.Subscript(plus(node.value, amount), node.slice)
    if (
        isinstance(node, ast.Call)
        and isinstance(node.func, ast.Attribute)
        and node.func.attr == "ravel"
        and is_shifted(node.func.value)
    ):
        return ast.Call(attribute(plus(node.func.value, amount), "ravel"), node.args, node.keywords)
    if not isinstance(node, ast.Call) or not node.args:
        return None
    name, first = text(node.func), node.args[0]
    if name in ("range", "np.arange"):
        start, stop, *step = [lift(0), first] if len(node.args) == 1 else node.args
        return span(name, plus(start, amount), plus(stop, amount), *step)
    if name in ("np.array", "rstats.sample", "np.sort", "np.unique") and is_shifted(first):
        moved = ast.Call(node.func, [plus(first, amount), *node.args[1:]], node.keywords)
        vars(moved).update(draw=vars(node).get("draw"))
        return moved
    return None


def is_shifted(node: Code) -> bool:
    """Tell whether taking 1 off some code leaves it no longer."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        return whole_number(node.right) is not None
    return _inside(node, -1) is not None


def span(function: str, start: Any, stop: Any, *step: Any) -> Code:
    """Build a ``range`` or an ``np.arange``."""
    begins_at_zero = whole_number(lift(start)) == 0 and not step
    return call(function, stop) if begins_at_zero else call(function, start, stop, *step)


def unwrapped(node: Any) -> Code:
    """Turn a literal array into a list, and an ``np.arange`` of integers into a range."""
    node = lift(node)
    name = text(node.func) if isinstance(node, ast.Call) and not node.keywords else ""
    if isinstance(node, ast.Call) and name == "np.array" and isinstance(node.args[0], ast.List):
        return node.args[0]
    return call("range", *node.args) if isinstance(node, ast.Call) and name == "np.arange" else node


def is_simple(node: Code) -> bool:
    """Tell whether code is cheap and short enough to be written twice."""
    parts = list(itertools.islice(ast.walk(node), 16))
    called = [ast.unparse(part.func) for part in parts if isinstance(part, ast.Call)]
    return len(parts) < 16 and all(
        name in ("len", "range", "np.arange") or name.endswith(".to_numpy") for name in called
    )


def draws_in(node: ast.AST) -> Iterator[int]:
    """Yield the serial number of each call that draws, in the order in which Python makes them."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.ListComp | ast.DictComp | ast.Assign):
        children.reverse()
    elif isinstance(node, ast.Dict):
        children = list(node.values)
    for child in children:
        yield from draws_in(child)
    if serial := vars(node).get("draw"):
        yield serial
