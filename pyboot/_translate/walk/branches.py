"""``if``, as a statement and as an expression."""

import ast
import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name, Node, call as r_call
from ..model.bindings import Binding, Lost
from ..model.context import Attempt, Context, NeedsSteps, kind_of, without_steps
from ..model.python import call, code, stop_if
from ..model.statements import is_code
from ..model.table import Lazy, translates
from ..model.values import (
    NOTHING,
    Value,
    as_node,
    conformed,
    definitely,
    held,
    literal,
    single,
    truth,
)
from ..model.widening import joined
from .blocks import body, check_draws, statement_form
from .narrowing import shown_by
from .paths import conversions, extend, meet

if TYPE_CHECKING:
    from .translator import Translator


def condition(t: Context, value: Value) -> Value:
    """Convert a test. R stops at NA, which need be kept apart only if that error is caught."""
    if "error" in t.session.catches and value.kind.shape == "vector" and not value.kind.fewest:
        value = t.once(value, "test")
        t.emit(stop_if(code("len(_0) == 0", value), "argument is of length zero"))
    if "error" in t.session.catches and truth(value).kind.missing:
        value = t.once(single(truth(value)), "test")
        t.emit(stop_if(call("pd.isna", value), "missing value where TRUE/FALSE needed"))
    return single(definitely(value))


@statement_form("if", operands=range(2, 4))
def _if_statement(t: "Translator", node: Call, prints: bool) -> None:
    test, *branches = node.operands
    value = _about_dots(t, test) or condition(t, t.value(test))
    check_draws(t, value.code)
    if isinstance(value.code, ast.Constant):
        for branch in branches[:1] if value.code.value else branches[1:]:
            t.work.steps += body(t, branch, prints)
        return

    def translate(k: int) -> list[ast.stmt]:
        t.scope.bindings.update(shown_by(t, test, k == 0))
        return body(t, branches[k], prints) if k < len(branches) else []

    paths = [path_of(t, functools.partial(translate, k)) for k in range(2)]
    join_paths(t, node, paths)
    t.emit(ast.If(value.code, paths[0].steps, paths[1].steps))


def _about_dots(t: "Translator", test: Node) -> Value | None:
    """A function is translated for the extra arguments that it gets, and so for their number."""
    match test:
        case Call(name="!", operands=[inner]) | Call(name="==", operands=[inner, Constant(0)]):
            found = _about_dots(t, inner)
            return found and literal(not found.kind.constant)
        case Call(name=">", operands=[inner, Constant(0)]):
            return _about_dots(t, inner)
        case Call(name="length", operands=[Name() as items]) if t.scope.dots is not None:
            kind = kind_of(t, items)
            is_theirs = kind.shape in ("list", "record") and kind.size == len(t.scope.dots)
            return literal(bool(kind.size)) if is_theirs and not t.scope.loops else None
    return None


def _leaves(steps: list[ast.stmt]) -> bool:
    return isinstance(
        next(filter(is_code, reversed(steps)), None),
        ast.Return | ast.Raise | ast.Break | ast.Continue,
    )


@translates("if")
def _if_expression(t: Context, test: Value, yes: Lazy, no: Lazy | None = None) -> Value:
    chosen = condition(t, test)
    if isinstance(chosen.code, ast.Constant):
        branch = yes if chosen.code.value else no
        return NOTHING if branch is None else t.value(branch)

    def evaluated(branch: Lazy | None, outcome: bool) -> Value:
        with t.assuming(t.invocation.arguments[0].node, outcome):
            return NOTHING if branch is None else held(without_steps(t, branch))

    try:
        with t.attempt():
            first, second = evaluated(yes, True), evaluated(no, False)
    except NeedsSteps:
        return t.in_steps(r_call("if", *map(as_node, filter(None, (chosen, yes, no)))))
    if first.kind.shape == second.kind.shape == "function":
        first, second = t.held_function(first), t.held_function(second)
    kind = joined(first.kind, second.kind)
    either = code("_1 if _0 else _2", chosen, conformed(first, kind), conformed(second, kind))
    return Value(either, kind, shared=True)


def path_of(t: "Translator", translate: Callable[[], list[ast.stmt]]) -> Attempt:
    """Translate statements that may not run."""
    t.scope.branches += 1
    try:
        with t.attempt() as path:
            path.undo()
            path.steps = translate()
    finally:
        t.scope.branches -= 1
    t.work.draws += path.draws
    t.work.caveats += path.caveats
    return path


def join_paths(t: "Translator", node: Call, paths: Sequence[Attempt]) -> None:
    """Go on from whichever of some paths was taken."""
    onward, before = [path for path in paths if not _leaves(path.steps)], t.scope.bindings
    met: dict[str, Binding | Lost] = {}
    for name in dict.fromkeys(name for path in onward for name in path.changes):
        found = [b for path in onward if (b := path.changes.get(name, before.get(name)))]
        if len(found) < len(onward):
            t.scope.find(name)  # on the other path it is the outer variable
        met[name] = functools.reduce(functools.partial(meet, node), found[1:] or found, found[0])
    for path in onward:
        extend(path.steps, conversions(before.new_child(path.changes), met))
    before.update(met)
    sessions = [path.session for path in onward or paths]
    t.session = functools.reduce(lambda a, b: a.joined(b, node.span.line), sessions)
