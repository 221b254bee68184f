"""Calling the script's own functions, and passing them to pyboot."""

import ast
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Argument, Call, Function, Name, Node, call as r_call, is_call, walk
from ..model.context import Callback, Returned
from ..model.kinds import Builtin, Held, Untranslatable, holds_function
from ..model.python import Code, annotated, call, draws_in, is_shifted, lift, plus, text
from ..model.session import Session
from ..model.statements import definition
from ..model.survey import EVALUATE, survey
from ..model.table import DOTS, TABLE, Lazy, Unevaluated, match
from ..model.traits import CALLABLE
from ..model.values import Value, as_node, held
from ..model.widening import general
from .building import build
from .closures import Closure, Outcome, Passed, Supplied
from .effects import why_unknown
from .holding import as_served, held_callback
from .keeping import giving_numbers, kept_callback
from .laziness import check_lazy_draws, drawn_as_used
from .methods import method_for
from .specializing import foreseen_path, outcome_of

if TYPE_CHECKING:
    from .translator import Translator


def apply(
    t: "Translator", function: Value, arguments: Sequence[Unevaluated], hint: str = "helper"
) -> Value:
    """Translate a call of a function that is a value."""
    function = method_for(t, function, arguments)
    callee = function.kind.function
    if function.kind.cls in CALLABLE:
        return t.r(EVALUATE, function, *arguments)
    if isinstance(callee, Builtin):
        if callee.package not in TABLE.get(callee.name, ()):
            raise Untranslatable(why_unknown(callee, t.session))
        return build(t, TABLE[callee.name][callee.package], arguments, is_written=True)
    arguments = drawn_as_used(t, callee, arguments) if isinstance(callee, Closure) else arguments
    values = [held(t.value(node)).but(label=label) for label, node in arguments if node is not None]
    if isinstance(callee, Passed):
        return _apply_passed(t, callee, values)
    if isinstance(callee, Held):
        return _apply_held(t, function, values)
    if not isinstance(callee, Closure):
        raise Untranslatable(f"{function.kind.describe()} is called as a function")
    if any(v.kind.shape == "function" for v in values) and _lists_its_dots(callee):
        values = _with_held_functions(t, values)
    pairs = _pair(callee, values, forced=())
    outcome = outcome_of(t, callee, pairs)
    if outcome.passed and holds_function(outcome.result):  # which may call them later
        values = _with_held_functions(t, values)
        outcome = outcome_of(t, callee, pairs := _pair(callee, values, forced=()))
    drawn = [p.name for p, value in pairs if any(draws_in(value.code))]
    check_lazy_draws(callee, drawn, outcome.draws)
    codes = [_argument(t, outcome, parameter, value) for parameter, value in pairs]
    formals = [name for name, _ in callee.node.parameters]
    positional: list[Code] = []
    keywords: list[ast.keyword] = []
    for k, ((parameter, value), argument) in enumerate(zip(pairs, codes, strict=True)):
        if not keywords and formals[k : k + 1] == [parameter.name] and value.label is None:
            positional.append(argument)
        else:
            keywords.append(ast.keyword(t.names.of(parameter.name), argument))
    node = ast.Call(_reference(t, outcome, hint, may_be_lambda=False), positional, keywords)
    t.session = _session_after(t, outcome)
    found = _called(t, node, outcome)
    return found.but(kind=found.kind.but(**foreseen_path(t, callee, pairs, found.kind)))


def _called(t: "Translator", node: Code, outcome: Returned) -> Value:
    node = t.drawing(node) if outcome.draws else node
    return Value(node, outcome.result, shared=True, visible=outcome.visible)


def _lists_its_dots(closure: Closure) -> bool:
    lists = (node for node in walk(closure.node.body) if is_call(node, "list"))
    return any(DOTS in survey([node]).mentions for node in lists)


def _with_held_functions(t: "Translator", values: list[Value]) -> list[Value]:
    return [
        t.held_function(value).but(label=value.label) if value.kind.shape == "function" else value
        for value in values
    ]


def _apply_held(t: "Translator", function: Value, values: list[Value]) -> Value:
    values = as_served(t, function, _with_held_functions(t, values))
    head, outcome, named = held_callback(t, function, values)
    node = call(head, *(value for value in values if not value.label), **named)
    return _called(t, node, outcome)


def _argument(t: "Translator", outcome: Outcome, parameter: Supplied, value: Value) -> Code:
    if value.kind.shape != "function" or isinstance(value.kind.function, Held):
        return plus(value, -parameter.from_zero)
    passed = outcome.passed.get(parameter.name)
    if passed is None:  # the callee calls itself, and is being translated
        own = value.kind.function
        if isinstance(own, Passed) and own.node is outcome.variant.function.node:
            return value.code
        raise Untranslatable("a function that calls itself is passed another function")
    if passed.parameters is None:
        return lift(None)
    outer = t.session.catches
    t.session = t.session.but(catches=outer | passed.catches)
    function = callback(t, value, passed.parameters, hint=str(passed.name)).code
    t.session = t.session.but(catches=outer)
    return function


def _apply_passed(t: "Translator", passed: Passed, values: list[Value]) -> Value:
    samples = [
        value.but(code=ast.Name(f"x{k + 1}"), kind=general(value.kind), source=None)
        for k, value in enumerate(values)
    ]
    forms = [
        [(v.kind.shape, v.label) for v in call] for call in (passed.parameters or samples, samples)
    ]
    was_null = t.scope.loops and any(shape == "null" for shape, _ in forms[0])  # in an earlier pass
    if forms[0] != forms[1] and not was_null:
        if any(shape == "named" for form in forms for shape, _ in form):
            t.hindsight.ask_for_names()
        raise Untranslatable(
            f"the function {passed.name} is called with arguments of several kinds"
        )
    passed.parameters, passed.catches = samples, passed.catches | t.session.catches
    with t.attempt() as attempt:  # it is written where it is passed
        outcome = callback(t, passed.function, samples).outcome
        attempt.steps.clear()
    named = [ast.keyword(t.names.of(value.label), value.code) for value in values if value.label]
    node = ast.Call(ast.Name(str(passed.name)), [v.code for v in values if not v.label], named)
    return _called(t, node, outcome)


def callback(
    t: "Translator",
    function: Lazy,
    values: Sequence[Value],
    from_zero: Sequence[int] = (),
    hint: str = "statistic",
) -> Callback:
    """Translate a function that pyboot or NumPy will call with such values.

    Also return the arguments that have names, under Python's. Those at ``from_zero`` count from 0.
    """
    if t.guide is None or hint not in ("statistic", "simulate"):
        return _translated_callback(t, function, values, from_zero, hint)
    try:
        with t.attempt():
            found = _translated_callback(t, function, values, from_zero, hint)
    except Untranslatable as reason:
        return kept_callback(t, t.guide, function, values, from_zero, reason)
    if (
        found.outcome.result.shape == "foreign"
        and hint == "statistic"
        and not isinstance(function, Value)
    ):
        return giving_numbers(t, t.guide, found, sum(not value.label for value in values))
    return found


def _translated_callback(
    t: "Translator", function: Lazy, values: Sequence[Value], from_zero: Sequence[int], hint: str
) -> Callback:
    chosen = t.function(function)
    own = chosen.kind.function
    if isinstance(own, Held) and not any(m.node in t.hindsight.served for m in own.members):
        return held_callback(t, chosen, values, from_zero)
    labels = [value.label for value in values]
    if isinstance(own, Closure) and not _named_come_first(own, labels):
        closure = own
    else:
        closure = wrapped(t, chosen, labels)
    pairs = _pair(closure, values, [values[k] for k in from_zero])
    outcome = outcome_of(t, closure, pairs)
    named = {
        t.names.of(p.name): _argument(t, outcome, p, value) for p, value in pairs if value.label
    }
    # It may never be called.
    t.session = t.session.joined(_session_after(t, outcome), t.line)
    return Callback(_reference(t, outcome, hint), outcome, named)


def _named_come_first(closure: Closure, labels: Sequence[str | None]) -> bool:
    """R gives an unnamed argument the first parameter that is free, and Python the very first."""
    leading = closure.node.parameters[: labels.count(None)]
    return any(name in labels for name, _ in leading)


def wrapped(t: "Translator", function: Value, labels: Sequence[str | None]) -> Closure:
    """Write ``function(x) mean(x)`` for ``mean``."""
    callee = function.kind.function
    if isinstance(callee, Builtin) and callee.package:
        head: Node = r_call("::", Name(callee.package), Name(callee.name))
    elif isinstance(callee, Held):
        head = as_node(t.once(function, "function"))
    elif name := function.source or (callee and callee.name):
        head = Name(name)
    else:
        raise Untranslatable(f"{function.kind.describe()} is used as a function")
    names = [label or "xyzuvw"[k % 6] * (1 + k // 6) for k, label in enumerate(labels)]
    body = Call(
        head, tuple(Argument(label, Name(n)) for label, n in zip(labels, names, strict=True))
    )
    node = Function(tuple(Argument(name, None) for name in names), body)
    return Closure(node, None, t.scope, t.source)


def _pair(
    closure: Closure, values: Sequence[Value], forced: Sequence[Value]
) -> list[tuple[Supplied, Value]]:
    formals = [str(name) for name, _ in closure.node.parameters]
    matched, rest = match(closure.name or "function", formals, [(v.label, v) for v in values])
    body = survey([closure.node.body])
    pairs = []
    for name, value in matched.items():
        is_index = not forced and value.kind.counts_from_one and body.indices[name] > 0
        from_zero = any(value is other for other in forced) or (
            is_index
            and name not in body.changed
            and value.kind.shape == "vector"
            and is_shifted(value.code)
        )
        own = value.kind.function
        is_passed_on = isinstance(own, Passed) and own.node is closure.node
        kind = own.function.kind if isinstance(own, Passed) and is_passed_on else value.kind
        pairs.append((Supplied(name, general(kind), from_zero), value))
    for k, (label, value) in enumerate(rest):
        from_zero = any(value is other for other in forced)
        pairs.append(
            (
                Supplied(label or f"extra{k + 1}", general(value.kind), from_zero, label, True),
                value,
            )
        )
    return pairs


def _session_after(t: "Translator", outcome: Outcome) -> Session:
    # Panels that a function has made are its own variable.
    panels = outcome.after.panels if outcome.after.panels is t.session.panels else None
    return outcome.after.but(doubt=t.session.doubt or outcome.after.doubt, panels=panels)


def _reference(t: "Translator", outcome: Outcome, hint: str, may_be_lambda: bool = True) -> Code:
    """Return code for a translated function, defining it first if it has no name."""
    variant = outcome.variant
    if variant.function.name is not None:
        return variant.name
    if may_be_lambda and (expression := variant.expression) is not None:
        if isinstance(expression, ast.Call) and text(expression.func).startswith(
            ("np.", "rstats.")
        ):
            passed_on = ", ".join(map(ast.unparse, (*expression.args, *expression.keywords)))
            if passed_on == ast.unparse(variant.parameters):
                return expression.func
        return annotated(ast.Lambda(variant.parameters, expression), is_checked=True)
    for step in t.work.steps:
        if isinstance(step, ast.FunctionDef) and step.body is variant.body:
            return ast.Name(step.name)
    name = t.temporary(hint)
    t.emit(definition(name, variant.parameters, variant.body))
    return ast.Name(name)
