"""Translating statements, and keeping as comments those that cannot be translated."""

import ast
import bisect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Argument, Call, Comment, Function, Name, Node, Span, call, is_call
from ..model.kinds import Untranslatable
from ..model.lines import Line, Mark, printable, statement
from ..model.python import draws_in
from ..model.survey import ASSIGNMENTS
from ..model.values import Value
from .gaps import doubted, marked

if TYPE_CHECKING:
    from .translator import Translator
# Code that R itself would refuse, such as `if`(), can trip a builder. It is marked like the rest.
REFUSALS = (
    Untranslatable,
    RecursionError,
    SyntaxError,
    MemoryError,
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)


def block(t: "Translator", nodes: Sequence[Node], within: Span, prints: bool = False) -> list[Line]:
    """Translate statements, with the comments and the blank lines among them."""
    lines: list[Line] = []
    position, line = within.start, None
    for node in nodes:
        notes = _comments(t, position, node.span.start) if node.span.line else []
        for item in (*notes, node):
            if line is not None and item.span.line > line + 1:
                lines.append(Line())
            if isinstance(item, Comment):
                _add_comment(lines, item, is_trailing=item.span.line == line)
            else:
                _extend(lines, translated(t, item, prints))
            line = item.span.last_line or line
        position = max(position, node.span.end)
    for note in _comments(t, position, within.end):
        lines += [Line()] * (line is not None and note.span.line > line + 1)
        _add_comment(lines, note, is_trailing=note.span.line == line)
        line = note.span.line
    return lines


def _extend(lines: list[Line], more: list[Line]) -> None:
    """A variable that starts as NULL, for a loop to fill, can start as the loop needs it."""
    last = next((line for line in reversed(lines[-3:]) if line.text), None)
    if last and more and last.text.endswith(" = None") and more[0].body is None:
        name = last.text.removesuffix("None")
        if more[0].text in (f"{name}np.empty(0)", f"{name}[]"):
            last.text, more = more[0].text, more[1:]
    lines += more


def _comments(t: "Translator", start: int, end: int) -> list[Comment]:
    first, last = (
        bisect.bisect_left(t.comments, k, key=lambda c: c.span.start) for k in (start, end)
    )
    return t.comments[first:last]


def _add_comment(lines: list[Line], comment: Comment, is_trailing: bool) -> None:
    if is_trailing and lines and lines[-1].is_code and not lines[-1].comment:
        lines[-1].comment = printable(comment.text)
    else:
        lines.append(Line(printable(comment.text)))


def body(t: "Translator", node: Node, prints: bool = False) -> list[Line]:
    """Translate the body of a function, a branch or a loop."""
    if isinstance(node, Call) and node.name == "{":
        return block(t, node.operands, node.span, prints)
    return translated(t, node, prints)


def function_body(t: "Translator", node: Node) -> list[Line]:
    """Translate a body whose last value is returned."""
    return body(
        t, at_the_end(node, lambda last: Call(Name("return"), (Argument(None, last),), last.span))
    )


def at_the_end(node: Node, finish: Callable[[Node], Node]) -> Node:
    """Rewrite code so that the value with which each of its paths ends is passed to ``finish``."""
    if not isinstance(node, Call):
        return finish(node)
    parts = node.operands
    if node.name == "{" and parts:
        parts = [*parts[:-1], at_the_end(parts[-1], finish)]
    elif node.name == "if":
        parts = [parts[0], *(at_the_end(branch, finish) for branch in parts[1:])]
    elif (
        node.name in ASSIGNMENTS
        and isinstance(parts[0], Name)
        and not isinstance(parts[1], Function)
    ):
        return call("{", node, finish(call("invisible", Name(parts[0].name))))
    elif node.name in ("for", "while", "repeat", "return", "stop", *ASSIGNMENTS):
        return node
    else:
        return finish(node)
    return Call(node.function, tuple(Argument(None, part) for part in parts), node.span)


def translated(t: "Translator", node: Node, prints: bool) -> list[Line]:
    """Translate one statement. If that fails, mark it, and the variables that it would set."""
    if is_call(node, "{"):
        return body(t, node, prints)
    outer, doubt, scope = (t.before, t.draws, t.uses, t.caveat), t.doubt, t.scope
    t.before, t.draws, t.uses, t.caveat = [], [], [], None
    layers, scope.bindings = scope.bindings, scope.bindings.new_child()
    try:
        lines = _statement(t, node, prints)
        layers.maps[0].update(scope.bindings.maps[0])
        outer[1].extend([0] * bool(t.draws))  # its order has been checked
        if (
            t.draws
            and scope is t.top
            and not scope.loops
            and (t.awaits_seed or t.doubt or t.lasting_doubt)
            and not is_call(node, "set.seed")
        ):
            lines.insert(0, doubted(t, node))
        if t.caveat:
            lines.insert(0, Line(mark=Mark(node.span, t.caveat, None)))
            t.doubt = t.doubt or (lines[0].mark if t.draws else None)
        return lines
    except REFUSALS as reason:
        t.scope, scope.bindings, t.doubt = scope, layers, doubt
        return [marked(t, node, reason)]
    finally:
        scope.bindings = layers
        t.before, t.draws, t.uses, t.caveat = outer


def _statement(t: "Translator", node: Node, prints: bool) -> list[Line]:
    from .flow import COMPOUND

    if isinstance(node, Call) and node.name in COMPOUND:
        COMPOUND[node.name](t, node, prints)
    else:
        _expression_statement(t, t.value(node), prints)
        check_draws(t)
    lines = t.before
    for (
        line
    ) in lines:  # one that Python would refuse, as it does deep nesting, would spoil the rest
        ast.parse(line.text if line.tree else "")
    if lines and t.uses:
        lines[-1].uses = [*lines[-1].uses, *t.uses]
    inner = (
        []
        if any(line.body is not None or line.defines for line in lines)
        else _comments(t, node.span.start, node.span.end)
    )
    return [*(Line(printable(note.text)) for note in inner), *lines]


def _expression_statement(t: "Translator", value: Value, prints: bool) -> None:
    if prints and value.visible and value.kind.shape != "function":
        value = t.r("print", value)
    is_idle = not any(isinstance(part, ast.Call) for part in ast.walk(value.code))
    if not is_idle:
        t.before.append(statement(ast.Expr(value.code)))


def check_draws(t: "Translator", *others: ast.AST) -> None:
    """Require that Python will draw just as often as R, and in the same order."""
    trees = [*(line.tree for line in t.before if line.tree), *others]
    made = [serial for tree in trees for serial in draws_in(tree)]
    if made != sorted(set(made)) or not set(made) >= set(t.draws) - {0}:
        raise Untranslatable("it draws random numbers in an order that needs separate statements")
