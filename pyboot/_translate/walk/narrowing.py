"""What the outcome of a test shows of a variable: that it is not NULL, or not a caught error."""

import contextlib
import dataclasses
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..._rlang.syntax import Call, Constant, Name
from ..model.bindings import Binding
from ..model.conditions import traits_of_class
from ..model.kinds import Kind, scalar
from ..model.table import Lazy
from ..model.traits import MAY_BE_CAUGHT, Class, Trait
from ..model.widening import not_null

if TYPE_CHECKING:
    from .translator import Translator


def shown_by(t: "Translator", test: Lazy | None, outcome: bool) -> dict[str, Binding]:
    """Return the variables of which more is known, where a test has come out so."""
    match test:
        case Call(name="(" | "isTRUE", operands=[inner]) if outcome or test.name == "(":
            return shown_by(t, inner, outcome)
        case Call(name="!", operands=[inner]):
            return shown_by(t, inner, not outcome)
        case Call(name="&&" | "||" as sign, operands=[a, b]) if outcome == (sign == "&&"):
            return shown_by(t, a, outcome) | shown_by(t, b, outcome)
        case Call(name="is.null", operands=[Name(name)]) if not outcome:
            return _narrowed(t, name, not_null)
        case Call(
            name="is.null",
            operands=[
                Call(name="$", operands=[Name(name), Name(part)])
                | Call(name="[[", operands=[Name(name), Constant(str(part))])
            ],
        ) if not outcome:
            return _narrowed(t, name, lambda kind: _with_part(kind, part))
        case Call(name="is.character" | "is.list" | "is.data.frame", operands=[Name(name)]):
            is_text = outcome == (test.name == "is.character")
            return _narrowed(t, name, lambda kind: _message_or_result(kind, is_text))
        case Call(name="is.numeric", operands=[Name(name)]) if outcome:
            return _narrowed(t, name, lambda kind: _not_caught(not_null(kind), MAY_BE_CAUGHT))
    if isinstance(test, Call) and (asked := _asked_class(test)) and outcome == (test.name == "!="):
        name, traits = asked[0], traits_of_class(asked[1])
        return _narrowed(t, name, lambda kind: _not_caught(kind, traits))
    return {}


@contextlib.contextmanager
def assuming(t: "Translator", test: Lazy | None, outcome: bool) -> Iterator[None]:
    """Translate an expression that is evaluated only if a test has come out so."""
    scope, bindings = t.scope, t.scope.bindings
    scope.bindings = bindings.new_child({**shown_by(t, test, outcome)})
    try:
        yield
    finally:
        scope.bindings = bindings


def _asked_class(test: Lazy | None) -> tuple[str, str] | None:
    """Read a test of a variable's class."""
    match test:
        case (
            Call(name="inherits" | "is", operands=[Name(name), Constant(str(wanted))])
            | Call(
                name="%in%",
                operands=[Constant(str(wanted)), Call(name="class", operands=[Name(name)])],
            )
            | Call(
                name="==" | "!=",
                operands=[
                    Call(name="class", operands=[Name(name)])
                    | Call(name="[", operands=[Call(name="class", operands=[Name(name)]), _]),
                    Constant(str(wanted)),
                ],
            )
        ):
            return name, wanted
    return None


def _narrowed(t: "Translator", name: str, narrow: Callable[[Kind], Kind]) -> dict[str, Binding]:
    found = t.scope.bindings.get(name)
    if not isinstance(found, Binding) or (kind := narrow(found.kind)) == found.kind:
        return {}
    return {name: dataclasses.replace(found, kind=kind)}


def _with_part(kind: Kind, name: str) -> Kind:
    part = kind.field(name) if kind.shape == "record" else None
    return kind.with_field(name, not_null(part)) if part else kind


def _not_caught(kind: Kind, traits: Trait) -> Kind:
    return kind if kind.cls is Class.CONDITION else kind.but(traits=kind.traits & ~traits)


def _message_or_result(kind: Kind, is_text: bool) -> Kind:
    if not kind.has(Trait.MAY_BE_MESSAGE):
        return kind
    return scalar("text") if is_text else kind.lacking(Trait.MAY_BE_MESSAGE)
