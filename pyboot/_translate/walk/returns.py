"""``return``."""

import ast
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Node, is_call
from ..model.context import NeedsSteps
from ..model.kinds import NULL, Untranslatable, holds_function
from ..model.python import lift, names_in
from ..model.table import Unevaluated, translates
from ..model.values import Value, conformed, held
from ..rewrite.endings import at_the_end, with_last
from .blocks import body, check_draws, statement_form
from .catching import catch, is_catching

if TYPE_CHECKING:
    from .translator import Translator


@statement_form("return", operands=range(2))
def _return(t: "Translator", node: Call, prints: bool) -> None:
    scope, given = t.scope, next(iter(node.operands), None)
    if scope.is_top:
        raise Untranslatable("return() is outside a function")
    if isinstance(given, Call) and is_call(given, "if", "{") and given.operands:
        t.work.steps += body(t, at_the_end(given, lambda last: with_last(node, last, last.span)))
        return
    if isinstance(given, Call) and is_catching(t, given):
        catch(t, given, lambda last: with_last(node, last, last.span), always=False)
        return
    value = _returned(t, given) if given else Value(lift(None), NULL)
    if value.kind.shape == "function":
        value = t.held_function(value, "inner")
    if holds_function(value.kind):  # which goes on reading this call's variables
        scope.lasting.update(scope.bindings)
    scope.is_visible |= value.visible
    scope.returns.append(value.kind)
    scope.exits.append(t.session)
    if value.kind.shape == "null" and not isinstance(value.code, ast.Constant | ast.Name):
        t.emit(value.code)  # for what it does
        value = value.but(code=lift(None))
    if value.kind.shape == "null" and not value.visible and not scope.result:
        if node.function.span.line:  # the author wrote it
            t.emit(ast.Return(None))
    else:
        t.emit(ast.Return((conformed(value, scope.result) if scope.result else value).code))
    check_draws(t)


@translates("return", "break", "next")
def _jump_within(t: "Translator", *arguments: Unevaluated) -> Value:
    """A branch of an expression may leave, once the branches have become statements."""
    del arguments
    raise NeedsSteps(f"{t.invocation.entry.name}() stands inside an expression")


def _returned(t: "Translator", node: Node) -> Value:
    if not (isinstance(node, Call) and node.name == "print" and len(node.arguments) == 1):
        value = held(t.value(node))
        names = map(t.names.in_r, names_in(value.code))
        is_outer = any(t.scope.is_changed(n) and n not in t.scope.bindings for n in names)
        return t.stored(value) if is_outer and value.kind.shape != "function" else value
    shown = t.once(t.value(node.arguments[0].value or node), "shown")
    t.emit(t.r("print", shown).code)
    return held(shown).but(visible=False)
