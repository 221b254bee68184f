"""The script's own functions, and their translations."""

import ast
import secrets
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..._rlang.syntax import NOWHERE, Argument, Call, Function, Name, Node, Span
from ..model.kinds import Kind, Untranslatable
from ..model.lines import Line, Mark
from ..model.python import Code, lift
from ..model.survey import survey
from ..model.table import TABLE
from ..model.values import Value
from .scopes import Binding, DependsOnGap, Lost, Mask, Scope

if TYPE_CHECKING:
    from .translator import Translator


# A variant's name is chosen last. Until then it is this, which no script holds, and its number.
PLACEHOLDER = f"f{secrets.token_hex(8)}_"


@dataclass(frozen=True)
class Parameter:
    """How a function gets one argument."""

    name: str  # in R; for one of the dots, a name of our own
    kind: Kind
    from_zero: bool = False
    label: str | None = None  # among the dots
    is_dot: bool = False


@dataclass(eq=False)
class Variant:
    """One translation of a function."""

    closure: "Closure"
    number: int
    parameters: list[str]  # as Python writes them, with any defaults
    body: list[Line]

    @property
    def placeholder(self) -> Code:
        """Its name, for now."""
        return ast.Name(f"{PLACEHOLDER}{self.number}")

    @property
    def expression(self) -> Code | None:
        """The value, if the body does nothing but return it."""
        trees = [line.tree for line in self.body if line.text or line.mark or line.defines]
        only = trees[0] if len(trees) == 1 and not self.body[0].comment else None
        return only.value if isinstance(only, ast.Return) else None


@dataclass
class Outcome:
    """What a call with certain kinds of argument leads to."""

    variant: Variant
    result: Kind
    draws: bool
    visible: bool
    borrowed: dict[tuple[str, bool], Binding | Lost | None]
    doubt: Mark | None
    passed: dict[str, "Passed"]


@dataclass(eq=False)
class Closure:
    """A function's definition, and the scope in which that ran. ``name`` is Python's."""

    node: Function
    scope: Scope
    name: str | None = None
    text: str = ""  # of the script or the chunk
    comments: list[Any] = field(default_factory=list)
    masks: tuple[Mask, ...] = ()  # the frames that were searched where it was written
    outcomes: dict[tuple[Parameter, ...], list[Outcome]] = field(default_factory=dict)
    variants: dict[str, Variant] = field(default_factory=dict)
    failure: Untranslatable | None = None
    refused: set[tuple[Parameter, ...]] = field(default_factory=set)
    statement: Span = NOWHERE  # that which defines it
    running: dict[tuple[Parameter, ...], Variant] = field(default_factory=dict)


@dataclass(eq=False)
class Passed:
    """A function that is an argument. How its receiver calls it decides its translation."""

    function: Value
    name: str
    parameters: list[Value] | None = None


def anonymous(t: "Translator", node: Function, name: str | None = None) -> Value:
    """Return a function as a value, to be translated when it is called."""
    closure = Closure(node, t.scope, name, t.source, t.comments, tuple(t.scope.masks))
    return Value(lift(None), Kind("function", detail=closure))


def builtin(name: str) -> Value:
    """Return one of R's functions as a value."""
    return Value(lift(None), Kind("function", detail=name))


def function_of(t: "Translator", node: "Node | Value") -> Value:
    """Read an argument that is a function, or its name."""
    name = node.kind.constant if isinstance(node, Value) else getattr(node, "value", None)
    name = node.name if isinstance(node, Name) else name
    if isinstance(node, Call) and node.name == "::":
        return builtin(str(getattr(node.operands[1], "name", "")))
    if isinstance(node, Call) and node.name == "~" and len(node.operands) == 1:  # purrr's lambda
        label = "." if "." in survey([node]).mentions else ".x"
        return anonymous(t, Function((Argument(label, None),), node.operands[0], node.span))
    if not isinstance(name, str):
        if (value := t.value(node)).kind.shape != "function":
            raise Untranslatable(f"{value.kind.describe()} is used as a function")
        return value
    found = t.scope.find(name, function=True)
    if isinstance(found, Lost) and (name not in TABLE or found.mark.defines_function):
        raise DependsOnGap(name, found)
    return found.value(name) if isinstance(found, Binding) else builtin(name)
