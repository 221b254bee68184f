"""Building Python expressions. Users' text enters only as constants and checked names."""

import ast
import functools
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ..._rlang.syntax import Span
from .naming import RESERVED

if TYPE_CHECKING:
    from .guide import Kept
    from .kinds import OwnFunction
    from .statements import Variant
    from .values import Value

Code = ast.expr
N = TypeVar("N", bound=ast.AST)
# These read a Series by position, and their results have no labels.
_BY_POSITION = frozenset(
    """len np.average np.column_stack np.concatenate np.delete np.flatnonzero np.hstack np.isin
    np.sort np.unique np.vstack np.where plt.plot rstats.boxplot rstats.hist rstats.cor rstats.cov
    rstats.density rstats.mean rstats.median rstats.quantile rstats.sd rstats.sum rstats.var
    rstats.ecdf rstats.as_numeric rstats.cumsum rstats.match rstats.order rstats.paste""".split()  # noqa: SIM905
)


class Annotation(NamedTuple):
    """What a node of Python's tree carries besides its syntax."""

    draw: int = 0  # the serial number of a call that draws
    is_checked: bool = False  # a lambda whose draws are its own, not its statement's
    variant: "Variant | None" = None  # the function that a name stands for
    member: "OwnFunction | None" = None  # the function that a slot is for
    kept: "Kept | None" = None  # the piece of the script that a call of in_r evaluates
    origin: Span | None = None  # the statement of R's top level that a statement comes from
    setup: tuple[ast.stmt, ...] = ()  # what must run at the top of a script that holds this node
    series: Code | None = None  # the Series whose values an array is
    keys: Code | None = None  # the names that the items of a list have in R, where some repeat
    shown: "Value | None" = None  # what to write instead, if the value is only printed
    sides: tuple[Code | None, Code | None] | None = None  # the names of its rows and columns in R
    plain: "Value | None" = None  # the same values without their names, if that is shorter
    named: "Value | None" = None  # a single value with the name that it has in R
    is_implied: bool = False  # a ggplot's titles, which R gives it unasked
    panels: tuple[Code, ...] = ()  # the ggplots that it sets side by side


_PLAIN = Annotation()


def annotation(node: ast.AST) -> Annotation:
    """Return what a node carries."""
    return getattr(node, "annotation_", _PLAIN)


def annotated(node: N, **changes: Any) -> N:
    """Add to what a node carries, and return the node."""
    vars(node)["annotation_"] = annotation(node)._replace(**changes)
    return node


def code(template: str, *parts: Any) -> Code:
    """Fill a template of our own, in which _0, _1 and so on stand for the parts.

    A name that the template binds, in a lambda or a comprehension, gives way to those in the parts.
    """
    tree, bound = _parsed(template)
    nodes = [lift(part) for part in parts]
    taken = names_in(*nodes) if bound else set()
    renamed: dict[str, str] = {}
    for name in bound:
        spellings = (name + "_" * k for k in itertools.count())
        taken.add(renamed.setdefault(name, next(n for n in spellings if n not in taken)))
    filled: Code = _fill(tree, nodes, renamed)
    return filled


@functools.cache
def _parsed(template: str) -> tuple[Code, list[str]]:
    tree = ast.parse(template, mode="eval").body
    nodes = list(ast.walk(tree))
    bound = {node.arg for node in nodes if isinstance(node, ast.arg)}
    bound |= names_in(*(node.target for node in nodes if isinstance(node, ast.comprehension)))
    free = {name for name in names_in(tree) - bound - RESERVED if not _is_slot(name)}
    assert not free, f"a variable of the script's could hide {free} in a template"
    return tree, sorted(bound)


def _fill(node: Any, parts: list[Code], renamed: dict[str, str]) -> Any:
    if isinstance(node, list):
        return [_fill(item, parts, renamed) for item in node]
    if isinstance(node, ast.Name):
        name = node.id
        return parts[int(name[1:])] if _is_slot(name) else ast.Name(renamed.get(name, name))
    if isinstance(node, ast.arg):
        return ast.arg(renamed[node.arg])
    if not isinstance(node, ast.AST):
        return node
    fields = {key: _fill(part, parts, renamed) for key, part in ast.iter_fields(node)}
    return _tidied(type(node)(**fields))


def _tidied(node: N) -> N:
    """Leave out of a new node the conversions that it has no need of."""
    match node:
        case ast.Call(ast.Name() | ast.Attribute(ast.Name()) as head) if text(head) in _BY_POSITION:
            node.args = list(map(_unconverted, node.args))
        case ast.Subscript(ast.Call(args=[ast.Attribute(attr="shape") as shape]) as whole, index):
            if text(whole.func) == "np.array" and whole_number(index) is not None:
                node.value = shape
    return node


def _unconverted(node: Code) -> Code:
    if isinstance(node, ast.List):
        return ast.List([annotation(item).series or item for item in node.elts])
    return annotation(node).series or node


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
    return _tidied(ast.Call(head, list(map(lift, arguments)), named))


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
        return annotated(moved, **annotation(node)._asdict())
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
    parts = list(itertools.islice((p for p in ast.walk(node) if isinstance(p, ast.expr)), 13))
    called = [ast.unparse(part.func) for part in parts if isinstance(part, ast.Call)]
    if len(parts) > 12 or any(isinstance(part, ast.ListComp | ast.DictComp) for part in parts):
        return False
    return all(
        name in ("len", "range", "np.arange") or name.endswith((".to_numpy", ".get"))
        for name in called
    )


def draws_in(node: ast.AST) -> Iterator[int]:
    """Yield the serial number of each call that draws, in the order in which Python makes them."""
    if annotation(node).is_checked:
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.ListComp | ast.DictComp | ast.GeneratorExp | ast.Assign):
        children.reverse()
    elif isinstance(node, ast.Dict):
        children = list(node.values)
    for child in children:
        if not isinstance(child, ast.stmt):  # those of a block have been checked by themselves
            yield from draws_in(child)
    if serial := annotation(node).draw:
        yield serial


def _is_slot(name: str) -> bool:
    return name[0] == "_" and name[1:].isdigit()


def names_in(*nodes: ast.AST) -> set[str]:
    """Return the names that code mentions."""
    return {part.id for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name)}


def parameters(*names: str, defaults: Sequence[Code] = ()) -> ast.arguments:
    """Build the parameters of a function. The defaults are those of the last ones."""
    return ast.arguments([], list(map(ast.arg, names)), None, [], [], None, list(defaults))


def lambda_of(name: ast.Name, body: Any) -> Code:
    """Build a function of one variable, which the body may read."""
    return ast.Lambda(parameters(name.id), lift(body))


def comprehension(element: Any, target: Code, items: Any) -> ast.ListComp:
    """Build ``[element for target in items]``."""
    return ast.ListComp(lift(element), [ast.comprehension(target, lift(items), [], 0)])


def code_as_text(words: str) -> Code:
    """Write R's code as a string that keeps its lines, if a raw one holds it exactly."""
    literal = f'r"""{words}"""' if "\\" in words else f'"""{words}"""'
    is_exact = '"""' not in words and not words.endswith(('"', "\\"))
    is_exact &= all(letter.isprintable() or letter in "\n\t" for letter in words)
    return ast.Name(literal) if "\n" in words and is_exact else lift(words)


def is_listing(node: Code) -> bool:
    """Tell whether code gives names, levels or distinct values, in whatever order."""
    while isinstance(node, ast.Call) and text(node.func) in ("np.array", "rstats.sort", "np.sort"):
        node = node.args[0]
    return bool(
        re.match(
            r"list\(\w+\)$|pd\.unique\(|[\w.]+\.(columns|categories)\.to_numpy\(\)$", text(node)
        )
    )


def stop(words: Code | str) -> ast.Raise:
    """Raise one of R's own errors, which a handler of the script's can catch."""
    return ast.Raise(call("RuntimeError", words))


def stop_if(test: Code, words: Code | str) -> ast.If:
    """Raise such an error on a condition."""
    return ast.If(test, [stop(words)], [])
