"""Calling the script's own functions, and passing them to pyboot."""

import ast
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._rlang.syntax import Argument, Call, Function, Name, Node, call, walk
from ..model.kinds import Kind, Untranslatable, general
from ..model.lines import Line
from ..model.python import Code, code, draws_in, is_shifted, lift, plus, text
from ..model.survey import survey
from ..model.table import TABLE, match
from ..model.values import Value, bare, held
from .closures import Closure, Outcome, Parameter, Passed
from .effects import may_draw
from .specializing import outcome_of

if TYPE_CHECKING:
    from .translator import Given, Translator


def apply(
    t: "Translator", function: Value, arguments: Sequence["Given"], hint: str = "helper"
) -> Value:
    """Translate a call of a function that is a value."""
    detail = function.kind.detail
    if function.kind.tag == "distribution function" and len(arguments) == 1 and arguments[0][1]:
        points = bare(t.value(arguments[0][1]))
        heights = code(
            "_0.evaluate(_1)[()]" if points.kind.shape == "scalar" else "_0.evaluate(_1)",
            function,
            points,
        )
        return Value(
            heights, Kind(points.kind.shape, "real", size=points.kind.size, width=points.kind.width)
        )
    if function.kind.shape != "function":
        raise Untranslatable(f"{function.kind.describe()} is called as a function")
    if isinstance(detail, str):
        return t.call(detail, arguments, qualified=True)
    values = [held(t.value(node)).but(label=label) for label, node in arguments if node is not None]
    if isinstance(detail, Passed):
        return _apply_passed(t, detail, values)
    pairs = _pair(detail, values, forced=())
    outcome = outcome_of(t, detail, pairs)
    _check_lazy_draws(detail, pairs)
    codes = [_argument(t, outcome, parameter, value) for parameter, value in pairs]
    formals = [name for name, _ in detail.node.parameters]
    positional: list[Code] = []
    keywords: list[ast.keyword] = []
    for k, ((parameter, value), argument) in enumerate(zip(pairs, codes, strict=True)):
        if not keywords and formals[k : k + 1] == [parameter.name] and value.label is None:
            positional.append(argument)
        else:
            keywords.append(ast.keyword(t.names.of(parameter.name), argument))
    node = ast.Call(reference(t, outcome, hint, may_be_lambda=False), positional, keywords)
    return Value(
        t.drawing(node) if outcome.draws else node,
        outcome.result,
        shared=True,
        visible=outcome.visible,
    )


def _check_lazy_draws(closure: Closure, pairs: list[tuple[Parameter, Value]]) -> None:
    """R evaluates an argument when it is first used. Those that draw must be used first."""
    waiting = [parameter.name for parameter, value in pairs if any(draws_in(value.code))]
    body = closure.node.body
    for node in body.operands if isinstance(body, Call) and body.name == "{" else [body]:
        found = survey([node])
        if not waiting or found.called & {"if", "switch", "&&", "||", "while"}:
            break
        names = (part.name for part in walk(node) if isinstance(part, Name))
        used = list(dict.fromkeys(name for name in names if name in waiting))
        is_in_turn = used == waiting[: len(used)] and not found.assigned.keys() & {*waiting} - {
            *used
        }
        is_in_turn &= len(used) < 2 or not found.called & {"cor", "cov", "tapply"}
        waiting = waiting[len(used) :] if is_in_turn else waiting
        if not is_in_turn or (
            may_draw(closure.scope, found) and (waiting or not _feeds_draws(node, used))
        ):
            waiting = waiting or used
            break
    if waiting:
        raise Untranslatable("an argument draws random numbers, which R does only when it is used")


def _feeds_draws(node: Node, names: list[str]) -> bool:
    """Tell whether a statement draws only by functions of R's that take these variables."""
    calls = [part for part in walk(node) if isinstance(part, Call)]
    drawing = [part for part in calls if part.name in TABLE and TABLE[part.name].draws]
    is_plain = all(part.name in TABLE or part.name in ("for", "return") for part in calls)
    return is_plain and all(survey([part]).mentions.keys() >= set(names) for part in drawing)


def _argument(t: "Translator", outcome: Outcome, parameter: Parameter, value: Value) -> Code:
    if value.kind.shape != "function":
        return plus(value, -parameter.from_zero)
    passed = outcome.passed[parameter.name]
    if passed.parameters is None:
        return lift(None)
    return callback(t, value, passed.parameters, hint=passed.name)[0]


def _apply_passed(t: "Translator", passed: Passed, values: list[Value]) -> Value:
    samples = [
        value.but(code=ast.Name(f"x{k + 1}"), kind=general(value.kind), source=None)
        for k, value in enumerate(values)
    ]
    if passed.parameters is not None and [(v.kind.shape, v.label) for v in passed.parameters] != [
        (v.kind.shape, v.label) for v in samples
    ]:
        raise Untranslatable(
            f"the function {passed.name} is called with arguments of several kinds"
        )
    passed.parameters = samples
    before, t.before = t.before, []
    outcome = callback(t, passed.function, samples)[1]
    t.before = before
    labelled = {t.names.of(value.label): value for value in values if value.label}
    node = ast.Call(
        ast.Name(passed.name),
        [v.code for v in values if not v.label],
        [ast.keyword(k, v.code) for k, v in labelled.items()],
    )
    return Value(t.drawing(node) if outcome.draws else node, outcome.result, shared=True)


def callback(
    t: "Translator",
    function: Value,
    values: Sequence[Value],
    from_zero: Sequence[int] = (),
    hint: str = "statistic",
) -> tuple[Code, Outcome, dict[str, Code]]:
    """Translate a function that pyboot or NumPy will call with such values.

    Also return the arguments that have names, under Python's. Those at ``from_zero`` count from 0.
    """
    closure = function.kind.detail
    if not isinstance(closure, Closure):
        closure = wrapped(t, function, values)
    pairs = _pair(closure, values, [values[k] for k in from_zero])
    outcome = outcome_of(t, closure, pairs)
    named = {
        t.names.of(p.name): _argument(t, outcome, p, value) for p, value in pairs if value.label
    }
    return reference(t, outcome, hint), outcome, named


def wrapped(t: "Translator", function: Value, values: Sequence[Value]) -> Closure:
    """Write ``function(x) mean(x)`` for ``mean``."""
    detail = function.kind.detail
    head = Name(detail) if isinstance(detail, str) else Name(function.source or detail.name)
    names = [value.label or "xyzuvw"[k % 6] * (1 + k // 6) for k, value in enumerate(values)]
    body = Call(
        call("::", Name("base"), head) if isinstance(detail, str) else head,
        tuple(Argument(v.label, Name(n)) for v, n in zip(values, names, strict=True)),
    )
    return Closure(Function(tuple(Argument(name, None) for name in names), body), t.scope)


def reference(t: "Translator", outcome: Outcome, hint: str, may_be_lambda: bool = True) -> Code:
    """Return code for a translated function, defining it first if it has no name."""
    variant = outcome.variant
    t.doubt = t.doubt or outcome.doubt
    if variant.closure.name is not None:
        t.uses.append(variant)
        return variant.placeholder
    if may_be_lambda and (expression := variant.expression) is not None:
        t.uses += [used for line in variant.body for used in line.uses]
        arguments = (
            [ast.unparse(part) for part in (*expression.args, *expression.keywords)]
            if isinstance(expression, ast.Call)
            else None
        )
        if (
            isinstance(expression, ast.Call)
            and arguments == variant.parameters
            and text(expression.func).startswith(("np.", "rstats."))
        ):
            return expression.func
        # Parsed anew, so that its draws are not taken for those of the statement at hand.
        return ast.parse(
            f"lambda {', '.join(variant.parameters)}: {text(expression)}", mode="eval"
        ).body
    name = t.temporary(hint)
    t.before.append(Line(f"def {name}({', '.join(variant.parameters)}):", variant.body))
    return ast.Name(name)


def _pair(
    closure: Closure, values: Sequence[Value], forced: Sequence[Value]
) -> list[tuple[Parameter, Value]]:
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
        pairs.append((Parameter(name, general(value.kind), from_zero), value))
    for k, (label, value) in enumerate(rest):
        from_zero = any(value is other for other in forced)
        pairs.append(
            (
                Parameter(label or f"extra{k + 1}", general(value.kind), from_zero, label, True),
                value,
            )
        )
    return pairs
