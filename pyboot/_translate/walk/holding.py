"""Functions that Python holds as values: those that are returned, kept in lists, or chosen.

Most functions are known where they are called, and are translated for each call. One that is held
has to be a single Python function. So its code is a `slot`, which its first call fills and later
calls may widen.
"""

import ast
import contextlib
import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..._rlang.syntax import Constant, Function
from ..model.context import Callback, Returned
from ..model.kinds import ASSUMED, UNKNOWN, Held, Kind, OwnFunction, Shape, Untranslatable
from ..model.python import Code, annotated
from ..model.statements import Vacancy, slot
from ..model.survey import survey
from ..model.table import DOTS, match
from ..model.traits import Trait
from ..model.values import Value, conformed, is_number
from ..model.widening import general, is_held_alike, joined
from ..rewrite.forms import null
from .closures import Closure, Passed
from .parameters import is_literal

if TYPE_CHECKING:
    from .translator import Translator

_SEVERAL = "a function that is kept as a value is called with arguments of several kinds"


@dataclass(eq=False)
class Member(OwnFunction):
    """One function that a held value may be, and the one translation that serves all its calls."""

    function: Value
    slot: ast.BoolOp = field(default_factory=slot)
    place: Vacancy = field(default_factory=Vacancy)
    arguments: list[Value] | None = None
    from_zero: Sequence[int] = ()
    outcome: Returned | None = None


def held_function(t: "Translator", value: Value, hint: str = "function") -> Value:
    """Return a function as a value that Python can keep, pass on and call."""
    function = value.kind.function
    if isinstance(function, Held):
        return value
    if isinstance(function, Passed):
        raise Untranslatable("a function that is an argument is kept as a value")
    own = function if isinstance(function, Closure) else None
    member = Member(own.node if own else Function((), null()), own.name if own else None, value)
    if member.name is None:  # should it need more than a lambda
        member.name = t.temporary(hint)
    t.emit(member.place)
    return Value(annotated(member.slot, member=member), Kind("function", function=Held((member,))))


def serve(
    t: "Translator", member: Member, values: Sequence[Value], from_zero: Sequence[int] = ()
) -> Callback:
    """Translate a function for one more call, so that it still serves the earlier ones."""
    own = {t.names.of(value.label) for value in values if value.label}
    if not from_zero and _is_plain(member, values) and _optional(member):
        found = _serve_any_of(t, member, _by_names(member, values))
    else:
        found = _serve_alike(
            t, member, values if from_zero else _in_full(t, member, values), from_zero
        )
    return found._replace(named={key: node for key, node in found.named.items() if key in own})


def _optional(member: Member) -> set[str]:
    """Name the parameters for which Python's function must find out whether they are given."""
    asks = "missing" in survey([member.node]).called
    return {
        str(name)
        for name, default in member.node.parameters
        if asks or (default and not is_literal(default))
    }


def _serve_alike(
    t: "Translator", member: Member, values: Sequence[Value], from_zero: Sequence[int]
) -> Callback:
    earlier = member.arguments
    if earlier is None:
        earlier = [value.but(kind=general(value.kind)) for value in values]
    if member.outcome and (_form(earlier), [*member.from_zero]) != (_form(values), [*from_zero]):
        raise _several(t, member, earlier, values)
    pairs = zip(earlier, values, strict=True)
    arguments = [new.but(kind=joined(old.kind, general(new.kind))) for old, new in pairs]
    is_inner = bool(getattr(member.function.kind.function, "running", None))
    found, steps = _translated(t, member, arguments, from_zero)
    if is_inner:  # a call of itself, whose result is only a guess so far
        return found
    if member.outcome and not _can_stand_for(found.outcome.result, member.outcome.result):
        raise _several(t, member, earlier, values)
    member.arguments, member.from_zero, member.outcome = arguments, from_zero, found.outcome
    _fill(member, found.code, steps)
    return found


def _serve_any_of(t: "Translator", member: Member, given: dict[str, Value]) -> Callback:
    """A function that asks what is missing does another job for each set of arguments.

    So Python's takes any of them, and each call has the result that its own would give.
    """
    every = {str(value.label): value for value in member.arguments or ()}
    for name, value in given.items():
        old = every.setdefault(name, value.but(kind=general(value.kind))).kind
        if old.shape != value.kind.shape:
            raise Untranslatable(_SEVERAL)
        every[name] = value.but(kind=joined(old, general(value.kind)))
    member.arguments = list(every.values())
    unsure = (
        v.but(kind=v.kind.having(Trait.MAY_BE_UNSET)) if name in _optional(member) else v
        for name, v in every.items()
    )
    found, steps = _translated(t, member, list(unsure))
    _fill(member, found.code, steps)
    own = _translated(t, member, [every[name] for name in given])[0]
    asks = "missing" in survey([member.node]).called
    if not asks and not _can_stand_for(found.outcome.result, own.outcome.result):
        raise Untranslatable(_SEVERAL)
    return own


def _translated(
    t: "Translator", member: Member, arguments: Sequence[Value], from_zero: Sequence[int] = ()
) -> tuple[Callback, list[ast.stmt]]:
    with t.attempt() as attempt:
        found = t.callback(member.function, arguments, from_zero, hint="function")
        steps, attempt.steps = attempt.steps, []
    return found, steps


def _fill(member: Member, function: Code, steps: list[ast.stmt]) -> None:
    member.slot.values, member.place.body = [function], steps
    for step in steps:
        if isinstance(step, ast.FunctionDef):
            step.name, member.slot.values = str(member.name), [ast.Name(str(member.name))]


def _is_plain(member: Member, values: Sequence[Value]) -> bool:
    formals = dict(member.node.parameters)
    return DOTS not in formals and all(value.label in (None, *formals) for value in values)


def _by_names(member: Member, values: Sequence[Value]) -> dict[str, Value]:
    formals = [str(name) for name, _ in member.node.parameters]
    given, _ = match("function", formals, [(value.label, value) for value in values])
    return {name: value.but(label=name) for name, value in given.items()}


def _in_full(t: "Translator", member: Member, values: Sequence[Value]) -> Sequence[Value]:
    """Give all calls one form, whichever arguments they name or leave to constant defaults."""
    formals = {str(name): default for name, default in member.node.parameters}
    if not _is_plain(member, values) or not any(formals.values()):
        return values
    defaults = {k: t.value(v).but(label=k) for k, v in formals.items() if isinstance(v, Constant)}
    every = defaults | _by_names(member, values)
    return [every[name] for name in formals if name in every]


def _several(
    t: "Translator", member: Member, earlier: Sequence[Value], values: Sequence[Value]
) -> Untranslatable:
    """Refuse for now, and have the next walk pass every call's arguments in a form for them all."""
    hindsight, pairs = t.hindsight, list(zip(earlier, values, strict=False))
    if hindsight.may_grow and len(earlier) == len(values) and member.node.span.line:
        with contextlib.suppress(Untranslatable):
            kinds = [joined(old.kind, general(new.kind)) for old, new in pairs]
            hindsight.has_grown |= hindsight.served.get(member.node) != kinds
            hindsight.served[member.node] = kinds
    return Untranslatable(_SEVERAL)


def as_served(t: "Translator", function: Value, values: Sequence[Value]) -> list[Value]:
    """Convert arguments to the kinds that an earlier walk has found a function to need."""
    for member in getattr(function.kind.function, "members", ()):
        for k, kind in enumerate(t.hindsight.served.get(member.node, ())):
            if k < len(values) and _is_convertible(values[k].kind, kind):
                both = joined(values[k].kind, kind)
                own = conformed(values[k], both).but(kind=both, label=values[k].label)
                values = [*values[:k], own, *values[k + 1 :]]
    return list(values)


def _is_convertible(own: Kind, wider: Kind) -> bool:
    return (own.is_flat or own.shape == "null") and wider.is_flat


def _form(values: Sequence[Value]) -> list[tuple[str | None, Shape]]:
    return [(value.label, value.kind.shape) for value in values]


def held_callback(
    t: "Translator", function: Value, values: Sequence[Value], from_zero: Sequence[int] = ()
) -> Callback:
    """Translate whichever function a held value may be, for such arguments."""
    assert isinstance(function.kind.function, Held)
    members = [member for member in function.kind.function.members if isinstance(member, Member)]
    found = [serve(t, member, values, from_zero) for member in members]
    if not found:  # the parameter of a function that nothing calls
        named = {t.names.of(value.label): value.code for value in values if value.label}
        return Callback(function.code, Returned(ASSUMED, False), named)
    kinds = [callback.outcome.result for callback in found]
    if (
        len({(kind.shape, *callback.named) for kind, callback in zip(kinds, found, strict=True)})
        > 1
    ):
        raise Untranslatable("the functions that it may call give values of several kinds")
    draws = any(callback.outcome.draws for callback in found)
    visible = any(callback.outcome.visible for callback in found)
    outcome = Returned(functools.reduce(joined, kinds), draws, visible=visible)
    return Callback(function.code, outcome, found[0].named)


def _can_stand_for(new: Kind, old: Kind) -> bool:
    """Whole numbers stay whole, whatever else the function now takes."""
    if new.shape == old.shape == "frame":  # it is the frame that it was, with less known of it
        pairs = ((new.field(name) or UNKNOWN, part) for name, part in old.fields)
        return all(_can_stand_for(a.but(shape=b.shape), b) for a, b in pairs)
    is_widened = is_number(new) and old.element == "integer" != new.element
    return is_held_alike(new, old.but(element="number") if is_widened else old)
