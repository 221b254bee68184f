"""Translating statements, and keeping as comments those that cannot be translated."""

import ast
import bisect
import contextlib
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..._rlang import syntax
from ..._rlang.syntax import Argument, Call, Name, Node, Span, call as r_call, is_call
from ..model.guide import Guide
from ..model.kinds import DrawsOutOfOrder, Untranslatable
from ..model.python import annotated, annotation, call, draws_in
from ..model.statements import Blank, Comment, Mark, Marked, all_nodes, is_code
from ..model.survey import EACH_SOURCED, function_name, sourced_in_turn, survey
from ..model.table import Unevaluated
from ..model.values import NOTHING, Value, effect
from ..rewrite.endings import at_the_end
from ..rewrite.forms import from_base_name
from .gaps import doubted, explained, marked
from .kept_statements import after_statement, before_statement, keep_statement, planned_reason
from .paths import extend

if TYPE_CHECKING:
    from .translator import Translator

Form = Callable[["Translator", Call, bool], None]
# The calls that become Python's statements, and how many operands each may have.
_FORMS: dict[str, tuple[Form, range]] = {}


def statement_form(*names: str, operands: range) -> Callable[[Form], Form]:
    """Enter the translation of a control structure. It is told whether R would print its value."""

    def enter(form: Form) -> Form:
        _FORMS.update(dict.fromkeys(names, (form, operands)))
        return form

    return enter


def block(
    t: "Translator", nodes: Sequence[Node], within: Span, prints: bool = False
) -> list[ast.stmt]:
    """Translate statements, with the comments and the blank lines among them."""
    steps: list[ast.stmt] = []
    position, line = within.start, 0
    for node in (*nodes, None):
        is_written = node is None or node.span.line > 0
        notes = _comments(t, position, node.span.start if node else within.end) * is_written
        for item in filter(None, (*notes, node)):
            steps += [Blank()] * (0 < line < item.span.line - 1)
            if isinstance(item, syntax.Comment):
                steps.append(Comment(item.text, is_trailing=item.span.line == line))
            else:
                extend(steps, translated(t, item, prints))
            line = item.span.last_line or line
        position = max(position, node.span.end if node else 0)
        last = next(filter(is_code, reversed(steps)), None)
        if (
            node
            and node is not nodes[-1]
            and not t.scope.is_top
            and isinstance(last, ast.Raise | ast.Return)
        ):
            break  # the rest need not make sense for these arguments
    return steps


def _comments(t: "Translator", start: int, end: int) -> list[syntax.Comment]:
    comments = t.source.comments
    first, last = (
        bisect.bisect_left(comments, k, key=lambda c: c.span.start) for k in (start, end)
    )
    return list(comments[first:last])


def body(t: "Translator", node: Node, prints: bool = False) -> list[ast.stmt]:
    """Translate the body of a function, a branch or a loop."""
    if isinstance(node, Call) and node.name == "{":
        return block(t, node.operands, node.span, prints)
    return translated(t, node, prints)


def translated(t: "Translator", node: Node, prints: bool) -> list[ast.stmt]:
    """Translate one statement. If that fails, mark it or, under a guide, leave it to R."""
    if is_call(node, "{") and not (t.guide and node.span in t.guide.ran):
        return body(t, node, prints)
    t.line = node.span.line or t.line
    t.statements.append(node)
    try:
        if t.guide and (planned := planned_reason(t.guide, node)):
            raise Untranslatable(planned)
        with contextlib.suppress(DrawsOutOfOrder):
            return _attempted(t, node, prints, None)
        t.drawing_apart.add(node)
        return _attempted(t, node, prints, None)
    except Exception as reason:
        return _left_to_r(t, t.guide, node, reason) if t.guide else [marked(t, node, reason)]
    finally:
        t.statements.pop()


def in_steps(t: "Translator", node: Node, hint: str = "value") -> Value:
    """Translate a block, a branch or a catch as statements, and return its value."""
    inside, around = survey([node]), survey(t.statements[-1:])
    for name in inside.assigned.keys() & t.scope.bindings.keys():
        reads = [found.mentions[name] - found.assigned[name] for found in (around, inside)]
        if reads[0] > reads[1] and not is_call(t.statements[-1], "if", "while", "for"):
            raise Untranslatable(f"a block changes {name}, which the expression round it reads")
    with t.variable(hint) as own:
        run(t, at_the_end(node, lambda last: r_call("<-", own, last), always=True))
        return t.value(own) if t.scope.find(own.name) else NOTHING


def run(t: "Translator", node: Node) -> None:
    """Translate statements that come before the value at hand. None of them can be left out."""
    draws, steps = len(t.work.draws), body(t, node)
    for step in all_nodes(steps):
        if isinstance(step, Marked) and step.mark.source is not None:
            raise Untranslatable(step.mark.reason)
    t.work.steps += steps
    if len(t.work.draws) > draws:  # so that its place among the statement's draws is checked
        t.drawing(steps[-1])


def _left_to_r(t: "Translator", guide: Guide, node: Node, reason: Exception) -> list[ast.stmt]:
    try:
        return _attempted(t, node, False, reason)
    except Exception as refusal:
        if node.span not in guide.ran or node.span in guide.plan.opening:
            raise
        guide.open_to(node.span, f"{explained(refusal)}, at line {node.span.line}")
        return []  # there will be another walk


def _warnings(t: "Translator", node: Node) -> list[ast.stmt]:
    """Mark a statement that runs, but may not give R's results."""
    session, draws = t.session, bool(t.work.draws)
    marks = [Mark(node.span, reason, None) for reason in dict.fromkeys(t.work.caveats)]
    if marks and draws:
        t.session = session.but(doubt=session.doubt or node.span.line)
    is_in_doubt = session.awaits_seed or session.doubt or session.lasting_doubt
    is_seed = isinstance(node, Call) and function_name(node) == "set.seed"
    if draws and is_in_doubt and t.scope.is_top and not t.scope.loops and not is_seed:
        marks.append(doubted(session, node))
    return list(map(Marked, marks))


def _statement(t: "Translator", node: Node, prints: bool) -> list[ast.stmt]:
    if files := sourced_in_turn(node):
        counter = node.arguments[:1] if isinstance(node, Call) and node.name == "for" else ()
        node = Call(Name(EACH_SOURCED), (Argument(None, files), *counter), node.span)
    if isinstance(node, Call) and node.name in _FORMS:
        form, counts = _FORMS[node.name]
        if len(node.operands) not in counts or len(node.operands) < len(node.arguments):
            raise Untranslatable(f"{node.name} with such arguments is an error in R")
        form(t, node, prints)
    elif (quiet := _quieted_block(node)) and "warning" not in t.session.catches:
        t.work.steps += body(t, quiet, prints)
    else:
        _expression_statement(t, t.value(node), prints)
        check_draws(t)
    steps = t.work.steps
    for step in filter(_is_simple, steps):
        _check_nesting(step)
    # A piece that stays in R keeps its own comments.
    is_whole = all(_is_simple(step) for step in steps) and not any(
        annotation(n).kept for n in all_nodes(steps)
    )
    inner = _comments(t, node.span.start, node.span.end) * is_whole
    return [*(Comment(note.text) for note in inner), *steps]


def _quieted_block(node: Node) -> Node | None:
    match node:
        case Call(
            name="suppressWarnings" | "suppressMessages" | "suppressPackageStartupMessages",
            operands=[Call(name="{" | "source") as inner],
        ):
            return inner
    return None


def _is_simple(step: ast.stmt) -> bool:
    return is_code(step) and "body" not in step._fields


def _check_nesting(step: ast.stmt) -> None:
    """One statement that Python refuses would spoil the rest."""
    try:
        ast.parse(ast.unparse(step))
    except (SyntaxError, MemoryError) as error:
        if isinstance(error, MemoryError) or "too many nested" in str(error):
            raise RecursionError from None
        raise


def _expression_statement(t: "Translator", value: Value, prints: bool) -> None:
    if prints and value.visible and value.kind.shape != "function":
        printing = t.function(from_base_name("print"))
        is_foreign = value.kind.shape == "foreign"
        value = (
            effect(call("print", value))
            if is_foreign
            else t.apply(printing, [Unevaluated(None, value)])
        )
    if any(isinstance(part, ast.Call) for part in ast.walk(value.code)):
        t.emit(value.code)


def check_draws(t: "Translator", *others: ast.AST) -> None:
    """Require that Python will draw just as often as R, and in the same order."""
    made = [serial for tree in (*t.work.steps, *others) for serial in draws_in(tree)]
    if made != sorted(set(made)) or not set(made) >= set(t.work.draws) - {0}:
        raise DrawsOutOfOrder("it draws random numbers in an order that needs separate statements")


def _attempted(
    t: "Translator", node: Node, prints: bool, failure: Exception | None
) -> list[ast.stmt]:
    temporaries = t.work.temporaries
    with t.attempt() as attempt:
        steps = (
            _guided(t, t.guide, node, prints, failure) if t.guide else _statement(t, node, prints)
        )
        guards = {ast.unparse(guard): guard for guard in attempt.guards}
        steps[:0] = [*_warnings(t, node), *guards.values()]
        # The caller places the steps, and their order of drawing has been checked.
        attempt.steps, attempt.draws, attempt.caveats = [], [0] * bool(attempt.draws), []
        attempt.guards, attempt.temporaries = [], temporaries
    if t.guide and node.span in t.guide.ran:
        for step in steps:
            annotated(step, origin=node.span)
    return steps


def _guided(
    t: "Translator", guide: Guide, node: Node, prints: bool, failure: Exception | None
) -> list[ast.stmt]:
    if failure is None:
        before_statement(t, guide, node)
        opening, t.work.steps = t.work.steps, []
        t.work.steps = [*opening, *_statement(t, node, prints)]
    else:
        keep_statement(t, guide, node, failure)
    after_statement(t, guide, node, was_kept=failure is not None)
    return t.work.steps


@statement_form("{", operands=range(sys.maxsize))
def _braces(t: "Translator", node: Call, prints: bool) -> None:
    t.work.steps += body(t, node, prints)
