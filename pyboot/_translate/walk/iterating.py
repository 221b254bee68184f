"""Applying a function to each element, or repeating code, in a comprehension."""

import ast
import contextlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Function, Node
from ..model.bindings import Binding
from ..model.kinds import Held, Kind, Untranslatable
from ..model.python import Code, call, comprehension, draws_in, is_shifted, lift, plus
from ..model.session import Session
from ..model.statements import Vacancy
from ..model.survey import ASSIGNMENTS, survey
from ..model.table import DOTS, Lazy, labelled
from ..model.values import Value, held
from .calling import wrapped
from .closures import Closure, anonymous, as_value

if TYPE_CHECKING:
    from .translator import Translator


def mapped(
    t: "Translator",
    function: Lazy,
    sequences: Sequence[tuple[Code, Kind]],
    extra: Sequence[Value] = (),
    hint: str = "x",
) -> tuple[ast.ListComp, Value]:
    """Call a function on each item of some sequences. Also return the value of one call."""
    if any(any(draws_in(value.code)) for value in extra):
        raise Untranslatable("an extra argument for each call draws random numbers")
    chosen = t.function(function)
    closure = chosen.kind.function
    chosen = t.once(chosen, "function") if isinstance(closure, Held) else chosen
    if isinstance(closure, Closure):
        is_inline = closure.name is None and not extra and _is_one_expression(closure.node.body)
        labels = [label for label, _ in closure.node.parameters]
        is_inline &= len(labels) == len(sequences) and DOTS not in labels
        if is_inline and (found := _in_place(t, closure.node, sequences)):
            return found
    elif found := _by_calls(t, chosen, sequences, extra, hint):
        return found
    else:  # its steps need a function to stand in
        closure = wrapped(t, chosen, [*[None] * len(sequences), *(v.label for v in extra)])
    if found := _by_calls(t, as_value(closure), sequences, extra, hint):
        return found
    raise Untranslatable("a function is applied in a way that needs several steps")


def _is_one_expression(node: Node) -> bool:
    return not {"{", *ASSIGNMENTS, "return", "for", "while", "repeat"} & survey([node]).called


def repeated(t: "Translator", times: Value, node: Node) -> tuple[ast.ListComp, Value]:
    """Evaluate code so many times."""
    with t.attempt() as attempt:
        each = held(t.value(node)) if _is_one_expression(node) else None
        if attempt.steps:
            attempt.undo()
    if each is None or not attempt.is_kept:
        each = t.apply(anonymous(t, Function((), node, node.span)), [], hint="once")
    return comprehension(each, ast.Name("_"), call("range", times)), each


def _in_place(
    t: "Translator", node: Function, sequences: Sequence[tuple[Code, Kind]]
) -> tuple[ast.ListComp, Value] | None:
    """Write a function's body in the comprehension itself, if it needs no steps."""
    found, loops = survey([node.body]), []
    before = t.session
    with t.attempt(t.scope.inner(found, t.scope.masks)) as attempt:
        for (label, _), (items, kind) in zip(node.parameters, sequences, strict=True):
            name = str(label)
            from_zero = kind.counts_from_one and is_shifted(items) and found.counts_from_zero(name)
            from_zero &= name not in found.in_formulas
            t.scope.bindings[name] = Binding(t.names.of(name), kind, from_zero)
            loops.append((ast.Name(t.names.of(name)), plus(items, -from_zero)))
        each = t.stored(t.value(node.body))
        if attempt.steps:
            attempt.undo()
    t.session = _after_each(t, before, sequences)
    return (_over(each, loops), each) if attempt.is_kept else None


def _by_calls(
    t: "Translator",
    function: Value,
    sequences: Sequence[tuple[Code, Kind]],
    extra: Sequence[Value],
    hint: str,
) -> tuple[ast.ListComp, Value] | None:
    """Call a function in the comprehension, if that needs no step but its definition."""
    before = t.session
    with t.attempt() as attempt, contextlib.ExitStack() as stack:
        loops = [(stack.enter_context(t.bound(hint)), items) for items, _ in sequences]
        pairs = zip(loops, sequences, strict=True)
        values = [Binding(name.id, kind).value() for (name, _), (_, kind) in pairs]
        each = t.stored(t.apply(function, labelled([*values, *extra]), "each"))
        if not all(isinstance(step, ast.FunctionDef | Vacancy) for step in attempt.steps):
            attempt.undo()
    t.session = _after_each(t, before, sequences)
    return (_over(each, loops), each) if attempt.is_kept else None


def _after_each(
    t: "Translator", before: Session, sequences: Sequence[tuple[Code, Kind]]
) -> Session:
    """There may be no item. But the packages that are named in a vector are surely attached."""
    session = before.joined(t.session, t.line)
    return session.but(search=t.session.search) if sequences[0][1].among else session


def _over(each: Value, loops: Sequence[tuple[ast.Name, Code]]) -> ast.ListComp:
    if len(loops) == 1:
        return comprehension(each, *loops[0])
    names, sources = zip(*loops, strict=True)
    return comprehension(each, lift(names), call("zip", *sources, strict=True))
