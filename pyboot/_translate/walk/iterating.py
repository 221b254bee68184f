"""Applying a function to each element, or repeating code, in a comprehension."""

import ast
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Function, Node, call as r_call
from ..model.kinds import UNKNOWN, Kind, Untranslatable
from ..model.python import Code, call, draws_in, is_shifted, lift, plus
from ..model.survey import survey
from ..model.values import Value, held
from . import calling, closures
from .copying import stored
from .scopes import Binding

if TYPE_CHECKING:
    from .translator import Translator


def mapped(
    t: "Translator",
    function: Value,
    sequences: Sequence[tuple[Code, Kind]],
    extra: Sequence[Value] = (),
    hint: str = "x",
) -> tuple[ast.ListComp, Value]:
    """Call a function on each item of some sequences. Also return the value of one call."""
    if any(any(draws_in(value.code)) for value in extra):
        raise Untranslatable("an extra argument for each call draws random numbers")
    closure = function.kind.detail
    formals = closure.node.parameters if isinstance(closure, closures.Closure) else ()
    is_inline = (
        bool(formals)
        and closure.name is None
        and not extra
        and len(formals) == len(sequences)
        and _is_one_expression(closure.node)
    )
    names = (
        [str(name) for name, _ in formals]
        if is_inline
        else [f"{hint} {k}" for k in range(len(sequences))]
    )
    found = survey([closure.node.body]) if is_inline else survey([])
    targets, sources = [], []
    scope, outer = t.scope.inner(found, t.scope.masks), t.scope
    for k, (name, (items, kind)) in enumerate(zip(names, sequences, strict=True)):
        from_zero = (
            kind.counts_from_one
            and is_shifted(items)
            and found.counts_from_zero(name)
            and name not in found.in_formulas
        )
        target = t.names.of(name) if is_inline else t.names.invented(hint, k + 1)
        scope.bindings[name] = Binding(target, kind, from_zero)
        targets.append(ast.Name(target))
        sources.append(plus(items, -from_zero))
    before, draws = len(t.before), len(t.draws)
    t.scope = scope
    try:
        arguments = [(None, t.variable(name)) for name in names] + [
            (value.label, value) for value in extra
        ]
        each = (
            t.value(closure.node.body)
            if is_inline
            else calling.apply(t, function, arguments, "each")
        )
        each = stored(t, each)
    finally:
        t.scope = outer
    if any(not line.text.startswith("def ") or is_inline for line in t.before[before:]):
        if not is_inline and not isinstance(closure, closures.Closure):
            del t.before[before:], t.draws[draws:]
            return mapped(
                t, _as_closure(t, function, len(sequences), extra), sequences, extra, hint
            )
        if not is_inline:
            raise Untranslatable("a function is applied in a way that needs several steps")
        del t.before[before:], t.draws[draws:]
        closure.node = Function(formals, _in_braces(closure.node.body), closure.node.span)
        return mapped(t, function, sequences, extra, hint)
    source = sources[0] if len(sources) == 1 else call("zip", *sources, strict=True)
    loop = ast.comprehension(
        targets[0] if len(targets) == 1 else lift(tuple(targets)), source, [], 0
    )
    return ast.ListComp(each.code, [loop]), each


def _is_one_expression(node: Function) -> bool:
    return (
        not {"{", "<-", "=", "<<-", "return", "for", "while", "switch"} & survey([node.body]).called
    )


def _in_braces(node: Node) -> Node:
    return node if isinstance(node, Call) and node.name == "{" else r_call("{", node)


def _as_closure(t: "Translator", function: Value, count: int, extra: Sequence[Value]) -> Value:
    samples = [*[Value(lift(None), UNKNOWN)] * count, *extra]
    closure = calling.wrapped(t, function, samples)
    closure.node = Function(closure.node.parameters, _in_braces(closure.node.body))
    return function.but(kind=Kind("function", detail=closure))


def repeated(t: "Translator", times: Value, node: Node) -> tuple[ast.ListComp, Value]:
    """Evaluate code so many times."""
    if _is_one_expression(Function((), node)):
        before, draws = len(t.before), len(t.draws)
        each = held(t.value(node))
        if len(t.before) == before:
            return ast.ListComp(
                each.code, [ast.comprehension(ast.Name("_"), call("range", times), [], 0)]
            ), each
        del t.before[before:], t.draws[draws:]
    function = closures.anonymous(t, Function((), _in_braces(node), node.span))
    each = calling.apply(t, function, [], hint="once")
    return ast.ListComp(
        each.code, [ast.comprehension(ast.Name("_"), call("range", times), [], 0)]
    ), each
