"""Binding a function's parameters, and working out their defaults."""

import ast
import itertools
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name, Node, call as r_call
from ..model import python
from ..model.bindings import Binding
from ..model.kinds import Held, Kind, Untranslatable
from ..model.python import Code, code, lift, text
from ..model.statements import (
    assignment,
)
from ..model.survey import statements_of, survey
from ..model.table import DOTS, word
from ..model.traits import Trait
from ..model.values import Value, conformed, held
from ..model.widening import editable, general, joined, not_null
from ..rewrite.forms import null
from .assigning import bind
from .blocks import statement_form
from .closures import Closure, Passed, Supplied
from .copying import owned

if TYPE_CHECKING:
    from .translator import Translator

_DEFAULT = "default of a parameter"


def bind_parameters(
    t: "Translator", closure: Closure, parameters: tuple[Supplied, ...]
) -> tuple[ast.arguments, dict[str, Passed]]:
    """Bind the parameters. Return them as Python has them, and those that are functions."""
    scope, passed = t.scope, {}
    for parameter in parameters:
        name, kind = t.names.of(parameter.name), parameter.kind
        if kind.shape == "function" and not isinstance(kind.function, Held):
            passed[parameter.name] = Passed(closure.node, name, Value(lift(None), kind))
            kind = Kind("function", function=passed[parameter.name])
        if kind.has(Trait.MAY_BE_UNSET) and "missing" in scope.survey.called:
            scope.optional.add(parameter.name)
            kind = kind.lacking(Trait.MAY_BE_UNSET)
        scope.bindings[parameter.name] = Binding(name, kind, parameter.from_zero)
    dots = [p for p in parameters if p.is_dot]
    if any(name == DOTS for name, _ in closure.node.parameters):
        scope.dots = [t.value(Name(p.name)).but(label=p.label) for p in dots]
    formals: dict[str, Code | None] = {}
    for label, default in closure.node.parameters:
        if label == DOTS:
            formals |= {t.names.of(p.name): None for p in dots}
        elif label is not None:
            formals[t.names.of(label)] = _formal(t, label, default)
    for parameter in parameters:
        _copy_if_changed(t, parameter.name)
    for label in (label for label in scope.bindings if label in scope.survey.outer):
        bind(t, label, t.value(Name(label)))  # for all that <<- may put there
    optional = itertools.dropwhile(lambda default: default is None, formals.values())
    defaults = [default or lift(None) for default in optional]
    return python.parameters(*formals, defaults=defaults), passed


def _formal(t: "Translator", label: str, default: Node | None) -> Code | None:
    """Bind a parameter that got no argument. Return its default in Python, if it has one."""
    name, given = t.names.of(label), t.scope.bindings.get(label)
    t.scope.defaults[label] = default
    if given is None:
        t.scope.unsupplied.add(label)
    if label in t.scope.optional and default is not None:
        raise Untranslatable(f"{label} has a default, and the function asks whether it is missing")
    is_unsure = isinstance(given, Binding) and given.kind.has(Trait.MAY_BE_UNSET)
    if isinstance(given, Binding) and is_unsure and default and not is_literal(default):
        _default(t, label, default, not_null(given.kind))
        return lift(None)
    # boot takes a parameter with a default for an option, so the indices must have none.
    if default is None or (
        given and (not is_literal(default) or getattr(given, "from_zero", False))
    ):
        return None if given and label not in t.scope.optional else lift(None)
    if is_literal(default):
        value = t.value(default)
        kind = (
            editable(value.kind)
            if value.kind.element in ("logical", "text")
            else general(value.kind)
        )
        t.scope.bindings.setdefault(label, Binding(name, kind))
        return value.code
    if not _is_late(t, default):
        _default(t, label, default)
    return lift(None)


def _is_late(t: "Translator", default: Node) -> bool:
    return not survey([default]).mentions.keys().isdisjoint(t.scope.survey.assigned)


def with_late_defaults(t: "Translator", code: Node) -> Node:
    """Work out a default that reads the function's own variables just before its first use."""
    for label, default in t.scope.defaults.items():
        is_used = label in t.scope.survey.mentions and label in t.scope.unsupplied
        if default is None or not is_used or label in t.scope.bindings:
            continue
        parts = statements_of(code)
        at = next(k for k, part in enumerate(parts) if label in survey([part]).mentions)
        is_plain = not {"if", "for", "while", "repeat", "&&", "||"} & survey([parts[at]]).called
        later = survey([] if is_plain else parts[at:])
        if survey([default]).mentions.keys() & later.assigned.keys():
            raise Untranslatable(f"the default of {label} depends on the function's own variables")
        parts.insert(at, r_call(_DEFAULT, Name(label)))
        code = Call(Name("{"), r_call("", *parts).arguments, code.span)
    return code


@statement_form(_DEFAULT, operands=range(1, 2))
def _late_default(t: "Translator", node: Call, prints: bool) -> None:
    label = word(node.operands[0])
    _default(t, label, t.scope.defaults[label] or null())


def is_literal(node: Node) -> bool:
    """Tell whether a default can stand in a signature of Python's."""
    if isinstance(node, Call) and node.name == "-":
        return all(isinstance(operand, Constant) for operand in node.operands)
    return isinstance(node, Constant) or (isinstance(node, Name) and node.name in ("T", "F"))


def _default(t: "Translator", label: str, default: Node, given: Kind | None = None) -> None:
    """R works a default out when it is first used; here that is done beforehand."""
    uses, name = t.scope.survey, t.names.of(label)
    if label not in uses.mentions and label not in uses.called:
        return
    if label in uses.called and not t.scope.is_open:
        t.scope.bindings[label] = Binding(name, t.function(default).kind)
        return
    with t.attempt() as attempt:
        value = (
            t.held_function(t.function(default)) if label in uses.called else held(t.value(default))
        )
        if attempt.draws:
            raise Untranslatable(f"the default of {label} draws random numbers")
        kind = joined(value.kind, given) if given else value.kind
        steps = [*attempt.steps, assignment(name, conformed(value, kind).code)]
        attempt.steps = [ast.If(code("_0 is None", ast.Name(name)), steps, [])]
    if given and given.shape != kind.shape:
        raise Untranslatable(f"the default of {label} is of another kind than its argument")
    t.scope.bindings[label] = Binding(name, kind)


def _copy_if_changed(t: "Translator", name: str) -> None:
    binding = t.scope.bindings[name]
    if name in t.scope.survey.changed and isinstance(binding, Binding):
        value = owned(t, name, binding.value(name))
        if text(value) != binding.name:
            t.emit(assignment(binding.name, value.code))
        t.scope.bindings[name] = Binding(binding.name, value.kind)
