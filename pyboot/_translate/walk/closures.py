"""The script's own functions, and their translations."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..._rlang.syntax import NOWHERE, Call, Function, Span
from ..model.bindings import Binding, Lost, Mask
from ..model.context import Returned
from ..model.kinds import UNKNOWN, Kind, OwnFunction, Untranslatable
from ..model.python import lift
from ..model.session import Session
from ..model.statements import Variant
from ..model.survey import survey
from ..model.values import Value
from ..rewrite.columns import for_one_call
from ..rewrite.promises import promised
from .scopes import Scope

if TYPE_CHECKING:
    from .translator import Source, Translator


@dataclass(frozen=True)
class Supplied:
    """How a function gets one argument."""

    name: str  # in R; for one of the dots, a name of our own
    kind: Kind
    from_zero: bool = False
    label: str | None = None  # among the dots
    is_dot: bool = False


@dataclass
class Outcome(Returned):
    """What a call with certain kinds of argument leads to."""

    variant: Variant
    # The session that it was translated in, and the one that it leaves.
    before: Session
    after: Session
    borrowed: dict[tuple[str, bool], Binding | Lost | None] = field(default_factory=dict)
    passed: dict[str, "Passed"] = field(default_factory=dict)


@dataclass(eq=False)
class Closure(OwnFunction):
    """A function's definition, and the scope in which that ran."""

    scope: Scope
    source: "Source"
    masks: tuple[Mask, ...] = ()  # the frames that were searched where it was written
    outcomes: dict[tuple[Supplied, ...], list[Outcome]] = field(default_factory=dict)
    variants: dict[tuple[object, ...], Variant] = field(default_factory=dict)
    failure: Untranslatable | None = None
    blamed_at: Span | None = None  # the first statement that was marked for needing it
    refused: set[tuple[Supplied, ...]] = field(default_factory=set)
    statement: Span = NOWHERE  # that which defines it
    is_open: bool = False  # whether its callers are not known, so that any default may be replaced
    is_copied: bool = False  # whether a call has had its code written into a copy
    sourced_by: Span = NOWHERE  # the statement that runs its file
    recursion: Kind = UNKNOWN  # what its call of itself is taken to give
    returns: list[Kind] = field(default_factory=list)  # in its last translation
    running: dict[tuple[Supplied, ...], Variant] = field(default_factory=dict)


@dataclass(eq=False)
class Passed(OwnFunction):
    """A function that is an argument. How its receiver calls it decides its translation."""

    function: Value
    parameters: list[Value] | None = None
    catches: frozenset[str] = frozenset()  # what handlers wait for, where it is called


def closure_of(t: "Translator", node: Function, name: str | None = None) -> Closure:
    """Define a function here, to be translated when it is called."""
    return Closure(node, name, t.scope, t.source, tuple(t.scope.masks))


def as_value(closure: Closure) -> Value:
    """Return a function as a value."""
    return Value(lift(None), Kind("function", function=closure))


def anonymous(t: "Translator", node: Function) -> Value:
    """Return a function that has no name."""
    return as_value(closure_of(t, node))


def with_code_written_in(t: "Translator", function: Value, call: Call) -> tuple[Value, Call]:
    """Allow for a function that takes the code of some arguments, and not their values."""
    closure = function.kind.function
    if not isinstance(closure, Closure):
        return function, call
    is_sourced = closure.source is not t.source
    node, call = promised(closure.node, call) if is_sourced else (closure.node, call)
    node, rest = for_one_call(node, call)
    if node is closure.node:
        return function, rest
    # The copy stands at the call, where all its names must mean what they did.
    own, written = survey([closure.node]), survey(set(call.operands) - set(rest.operands))
    free = (own.mentions.keys() | own.called) - own.inner
    is_hidden = any(t.scope.find(name) != closure.scope.find(name) for name in free)
    if is_hidden or any(t.scope.find(name) for name in written.unbound & survey([node]).inner):
        raise Untranslatable("code is passed to a function that has other variables of its names")
    closure.is_copied = True
    return as_value(Closure(node, None, t.scope, closure.source)), rest
