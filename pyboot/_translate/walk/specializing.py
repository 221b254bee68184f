"""Translating a function's body for the kinds of the arguments that it gets.

Calls that lead to the same Python share one definition. Others get a numbered one each.
"""

import dataclasses
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name, Node
from ..model.kinds import NULL, UNKNOWN, Kind, Untranslatable, general, joined, scalar
from ..model.lines import Line, all_lines, assignment
from ..model.python import lift, text
from ..model.survey import survey
from ..model.table import DOTS
from ..model.values import Value, held
from .closures import Closure, Outcome, Parameter, Passed, Variant, function_of
from .copying import owned
from .scopes import Binding, DependsOnGap

if TYPE_CHECKING:
    from .translator import Translator

_DEEPEST_CALLS = 12


def outcome_of(t: "Translator", closure: Closure, pairs: list[tuple[Parameter, Value]]) -> Outcome:
    """Translate for any flags and words or, if that fails, for the ones that this call gives."""
    loose = tuple(parameter for parameter, _ in pairs)
    exact = tuple(
        dataclasses.replace(p, kind=value.kind)
        if isinstance(value.kind.constant, bool | str)
        else p
        for p, value in pairs
    )
    if exact != loose and loose not in closure.refused:
        try:
            return specialize(t, closure, loose)
        except Untranslatable:
            closure.refused.add(loose)
    return specialize(t, closure, exact)


def specialize(t: "Translator", closure: Closure, parameters: tuple[Parameter, ...]) -> Outcome:
    """Translate a function for some arguments, unless that has been done."""
    for outcome in closure.outcomes.get(parameters, ()):
        if all(closure.scope.find(*key) == found for key, found in outcome.borrowed.items()):
            return outcome
    if parameters in closure.running:
        return Outcome(closure.running[parameters], scalar("number"), False, True, {}, None, {})
    if t.depth > _DEEPEST_CALLS:
        raise Untranslatable("functions call one another too deeply")
    state = t.scope, t.before, t.draws, t.uses, t.doubt, t.source, t.comments, t.depth
    t.source, t.comments, t.depth = closure.text, closure.comments, t.depth + 1
    variant = closure.running[parameters] = Variant(closure, len(t.variants), [], [])
    t.variants.append(variant)
    try:
        outcome = _translate(t, closure, parameters, variant)
    except Untranslatable as reason:
        closure.failure = _first_cause(closure, reason)
        if closure.name is None or isinstance(closure.failure, DependsOnGap):
            raise closure.failure from None
        raise Untranslatable(
            f"it needs {closure.name}(), from line {closure.node.span.line}"
        ) from None
    finally:
        del closure.running[parameters]
        t.scope, t.before, t.draws, t.uses, t.doubt, t.source, t.comments, t.depth = state
    written = repr(
        [variant.parameters, *((line.text, line.comment) for line in all_lines(variant.body))]
    )
    if not any(variant in line.uses for line in all_lines(variant.body)) and not any(
        line.defines for line in all_lines(variant.body)
    ):
        outcome.variant = closure.variants.setdefault(written, variant)
    closure.outcomes.setdefault(parameters, []).append(outcome)
    return outcome


def _first_cause(closure: Closure, reason: Untranslatable) -> Untranslatable:
    """The marks inside a function go with it, so its own must say what began them."""
    mark, span = reason.lost.mark if isinstance(reason, DependsOnGap) else None, closure.node.span
    if mark is None or not span.line <= mark.span.line <= span.last_line:
        return reason
    while mark.cause and span.line <= mark.cause.span.line <= span.last_line:
        mark = mark.cause
    return Untranslatable(f"at line {mark.span.line}, {mark.reason}")


def _translate(
    t: "Translator", closure: Closure, parameters: tuple[Parameter, ...], variant: Variant
) -> Outcome:
    """The first pass finds what the function returns and borrows; another may be needed."""
    from .statements import function_body

    found, shadowed, result = survey([closure.node.body]), set[str](), None
    for _ in range(3):
        t.scope = scope = closure.scope.inner(found, closure.masks)
        scope.result = result
        t.before, t.draws, t.uses, t.doubt = [], [], [], None
        variant.parameters, passed = _bind(t, closure, parameters)
        for name in sorted(shadowed):
            _own_copy(t, name)
        opening, t.before = t.before, []
        body = function_body(t, closure.node.body)
        kinds = scope.returns or [NULL]
        joint = _joint_result(kinds)
        needs_converting = result is None and any(kind.shape != joint.shape for kind in kinds)
        if scope.shadowed <= shadowed and not needs_converting:
            break
        shadowed, result = shadowed | scope.shadowed, joint if needs_converting else result
    if joint.is_flat and _may_end_without_value(closure.node.body):
        joint = joint.but(tag="may be NULL")
    declarations = [Line(f"{word} {name}") for name, word in scope.declared.items()]
    variant.body = declarations + opening + body
    is_recursive = any(variant in line.uses for line in all_lines(variant.body))
    if is_recursive and (joint.shape != "scalar" or joint.element == "text" or t.draws):
        raise Untranslatable("it calls itself, and draws or gives more than one number")
    return Outcome(
        variant,
        joint,
        bool(t.draws),
        joint.shape != "null" and scope.is_visible,
        scope.borrowed,
        t.doubt,
        passed,
    )


def _may_end_without_value(node: Node) -> bool:
    if not isinstance(node, Call) or node.name not in ("{", "if"):
        return False
    ends = node.operands[-1:] if node.name == "{" else node.operands[1:]
    return (node.name == "if" and len(ends) == 1) or any(map(_may_end_without_value, ends))


def _joint_result(kinds: list[Kind]) -> Kind:
    joint = kinds[0]
    for kind in kinds[1:]:
        try:
            joint = joined(joint, kind)
        except Untranslatable:
            return UNKNOWN
    return joint


def _own_copy(t: "Translator", name: str) -> None:
    """Start a variable of the function's own from the outer one of the same name."""
    if (outer := t.look_up(name)) is not None and outer.kind.shape != "function":
        value = owned(t, name, held(outer))
        t.scope.bindings[name] = local = Binding(t.names.own(name), value.kind)
        t.before.append(assignment(local.name, value.code))


def _bind(
    t: "Translator", closure: Closure, parameters: tuple[Parameter, ...]
) -> tuple[list[str], dict[str, Passed]]:
    """Bind the parameters. Return them as Python writes them, and those that are functions."""
    scope, passed = t.scope, {}
    for parameter in parameters:
        name, kind = t.names.of(parameter.name), parameter.kind
        if kind.shape == "function":
            passed[parameter.name] = Passed(Value(lift(None), kind), name)
            kind = Kind("function", detail=passed[parameter.name])
        scope.bindings[parameter.name] = Binding(name, kind, parameter.from_zero)
    dots = [p for p in parameters if p.is_dot]
    if any(name == DOTS for name, _ in closure.node.parameters):
        scope.dots = [t.variable(p.name).but(label=p.label) for p in dots]
    written: list[str] = []
    for label, default in closure.node.parameters:
        is_optional = any("=" in earlier for earlier in written)
        if label == DOTS:
            written += [t.names.of(p.name) + "=None" * is_optional for p in dots]
        elif label is not None:
            written.append(_formal(t, label, default, is_optional))
    for parameter in parameters:
        _copy_if_changed(t, parameter.name)
    return written, passed


def _formal(t: "Translator", label: str, default: Node | None, is_optional: bool) -> str:
    name, given = t.names.of(label), t.scope.bindings.maps[0].get(label)
    t.scope.defaults[label] = default
    if given is None:
        t.scope.unsupplied.add(label)
    # boot takes a parameter with a default for an option, so the indices must have none.
    if default is None or (
        given and (not _is_literal(default) or getattr(given, "from_zero", False))
    ):
        return name + "=None" * (is_optional or given is None)
    if _is_literal(default):
        value = t.value(default)
        kind = value.kind if value.kind.element == "logical" else general(value.kind)
        t.scope.bindings.setdefault(label, Binding(name, kind))
        return f"{name}={text(value)}"
    _default(t, label, default)
    return f"{name}=None"


def _is_literal(node: Node) -> bool:
    if isinstance(node, Call) and node.name == "-":
        return all(isinstance(operand, Constant) for operand in node.operands)
    return isinstance(node, Constant) or (isinstance(node, Name) and node.name in ("T", "F"))


def _default(t: "Translator", label: str, default: Node) -> None:
    """R works a default out when it is first used; here that is done at once."""
    inputs, body, name = survey([default]), t.scope.survey, t.names.of(label)
    if label not in body.mentions and label not in body.called:
        return
    if label in body.called:
        t.scope.bindings[label] = Binding(name, function_of(t, default).kind)
        return
    if inputs.mentions.keys() & body.assigned.keys():
        raise Untranslatable(f"the default of {label} depends on the function's own variables")
    draws = len(t.draws)
    value = held(t.value(default))
    if len(t.draws) > draws:
        raise Untranslatable(f"the default of {label} draws random numbers")
    t.before.append(Line(f"if {name} is None:", [assignment(name, value.code)], uses=list(t.uses)))
    t.scope.bindings[label] = Binding(name, value.kind)


def _copy_if_changed(t: "Translator", name: str) -> None:
    binding = t.scope.bindings[name]
    if name in t.scope.survey.changed and isinstance(binding, Binding):
        value = owned(t, name, binding.value(name))
        if text(value) != binding.name:
            t.before.append(assignment(binding.name, value.code))
        t.scope.bindings[name] = Binding(binding.name, value.kind)
