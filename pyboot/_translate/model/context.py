"""All that a builder sees of the translation in progress."""

import ast
import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from ..._rlang.syntax import Node
from .bindings import Binding, Lost, Mask
from .files import Files
from .kinds import Kind, Literals, Untranslatable
from .python import Code, code, draws_in, lift, text
from .session import Session
from .survey import Survey, Temporary
from .table import Invocation, Lazy, Unevaluated
from .traits import Trait
from .values import Value


@dataclass
class Attempt:
    """What a piece of translation has done so far."""

    steps: list[ast.stmt] = field(default_factory=list)  # which run before its value is taken
    # The serial numbers of its calls that draw, in R's order. 0 stands for a block that draws.
    draws: list[int] = field(default_factory=list)
    guards: list[ast.stmt] = field(default_factory=list)  # which run before its whole statement
    caveats: list[str] = field(default_factory=list)  # why its results may not be R's
    temporaries: list[str] = field(default_factory=list)  # the names of our own that are in use
    # Once it has ended: the variables that it set, and the session that it left.
    changes: dict[str, Binding | Lost] = field(default_factory=dict)
    session: Session = field(default_factory=Session)
    is_kept: bool = True

    def undo(self) -> None:
        """Have it leave no trace when it ends."""
        self.is_kept = False


@dataclass
class Returned:
    """What a call of a function leads to."""

    result: Kind
    draws: bool
    visible: bool = field(default=True, kw_only=True)


class Callback(NamedTuple):
    """A function for a library to call, and the arguments for it that have names."""

    code: Code
    outcome: Returned
    named: dict[str, Code]


class Variables(Protocol):
    """The variables of the top level, or of the function that is running."""

    @property
    def survey(self) -> Survey:
        """What its code does with names."""

    @property
    def is_top(self) -> bool:
        """Whether it is the top level."""

    @property
    def loops(self) -> int:
        """How many of its loops are running."""

    @property
    def is_masked(self) -> bool:
        """Whether a frame's columns come before the variables."""

    def find(self, name: str, function: bool = False) -> Binding | Lost | None:
        """Look a name up. For a call, R passes over what is not a function."""

    def lacks(self, name: str) -> bool:
        """Tell whether a name is that of a parameter that has no value."""


class Context(Protocol):
    """A builder's first argument. Anything here may raise `Untranslatable`."""

    session: Session
    files: Files
    line: int  # of the statement at hand
    conditions: dict[str, Kind]  # the script's own that have been raised, by their classes

    @property
    def scope(self) -> Variables:
        """The variables at this point."""

    @property
    def statement(self) -> Node:
        """The innermost statement that is being translated."""

    @property
    def invocation(self) -> Invocation:
        """The call that is being built, as it was written."""

    @property
    def keeps_names(self) -> bool:
        """Whether the script asks for names that are usually dropped for speed."""

    def ask_for_names(self, only_to_print: bool = False) -> None:
        """Have the script translated again, keeping them."""

    def takes_literally(self) -> bool:
        """Tell whether a variable's value should choose the code. If gaps are left, it will."""

    # Translating R's code.

    def value(self, node: Lazy) -> Value:
        """Translate an expression."""

    def r(self, name: str, /, *given: Lazy | Unevaluated | None, **named: Lazy | None) -> Value:
        """Translate a call of a function in the table, whatever the script has masked."""

    def look_up(self, name: str) -> Value | None:
        """Read a name, or return None."""

    def masked(self, mask: Mask) -> AbstractContextManager[None]:
        """Look for names in a frame first."""

    def assuming(self, test: Lazy | None, outcome: bool) -> AbstractContextManager[None]:
        """Translate an expression that is evaluated only if a test has come out so."""

    def attempt(self) -> AbstractContextManager[Attempt]:
        """Try some translating. It is taken back if it raises, or if it is undone."""

    def in_steps(self, node: Node, hint: str = "value") -> Value:
        """Translate a block, a branch or a catch as statements, and return its value."""

    def run(self, node: Node) -> None:
        """Translate statements that come before the value at hand."""

    def variable(self, hint: str) -> AbstractContextManager[Temporary]:
        """Lend a variable, for R's code that a builder writes."""

    # Functions.

    def held_function(self, function: Value, hint: str = "function") -> Value:
        """Return a function as a value that Python can keep, pass on and call."""

    def function(self, node: Lazy) -> Value:
        """Read an argument that is a function, or its name."""

    def apply(
        self, function: Value, arguments: Sequence[Unevaluated], hint: str = "helper"
    ) -> Value:
        """Translate a call of a function that is a value."""

    def callback(
        self,
        function: Lazy,
        values: Sequence[Value],
        from_zero: Sequence[int] = (),
        hint: str = "statistic",
    ) -> Callback:
        """Translate a function that pyboot or NumPy will call with such values."""

    def mapped(
        self,
        function: Lazy,
        sequences: Sequence[tuple[Code, Kind]],
        extra: Sequence[Value] = (),
        hint: str = "x",
    ) -> tuple[ast.ListComp, Value]:
        """Call a function on each item of some sequences. Also return the value of one call."""

    def repeated(self, times: Value, node: Node) -> tuple[ast.ListComp, Value]:
        """Evaluate code so many times. Also return the value of one time."""

    # Writing Python.

    def emit(self, step: ast.stmt | Code) -> None:
        """Run a statement, or a call, before the value at hand is taken."""

    def named(self, value: Value, hint: str) -> Value:
        """Assign a value to a new variable."""

    def once(self, value: Value, hint: str = "values") -> Value:
        """Give a value a name, if it is to be used twice and is not a simple one."""

    def temporary(self, hint: str) -> str:
        """Return a name that neither the script nor the statements that are open use."""

    def bound(self, hint: str) -> AbstractContextManager[ast.Name]:
        """Lend a name that nothing else uses, for a lambda or a loop round the script's code."""

    def assign(self, name: str, value: Value) -> Value:
        """Assign to one of the script's variables."""

    def rely_on(self, test: Code, reason: str) -> None:
        """Have the script stop before the statement at hand, unless a test holds."""

    def stored(self, value: Value) -> Value:
        """Return a value as a list holds it, safe from later changes to its variable."""

    def drawing(self, node: Code) -> Code:
        """Note that a call draws random numbers, so that the order of such calls is checked."""

    def caveat(self, reason: str, guided: Literal["mark", "pass", "refuse"] = "mark") -> None:
        """Mark the statement at hand: it runs, but its results may not be R's.

        Under a guide, a check may settle the doubt, or R may take the statement over.
        """


class NeedsSteps(Untranslatable):
    """An expression needs statements, in a place that has no room for them."""


def without_steps(t: Context, node: Lazy) -> Value:
    """Translate an expression that is not always evaluated, so nothing may run before it."""
    before = t.session
    with t.attempt() as attempt:
        value = t.value(node)
        if attempt.steps:
            raise NeedsSteps("an expression that is evaluated conditionally needs several steps")
    t.session = before.joined(t.session, t.line)
    return value


def kind_of(t: Context, node: Lazy) -> Kind:
    """Find out what an expression gives, without translating it for good."""
    with t.attempt() as attempt:
        attempt.undo()
        return t.value(node).kind


def constant(t: Context, value: Value | None, default: Any = None) -> Any:
    """Return an option that decides the code. If it is a variable, the script checks its value."""
    if value is None or value.kind.shape == "null":
        return default
    known = value.kind.known
    if known is None or (value.kind.constant is None and not _can_be_tested(value.code)):
        raise Untranslatable(f"the option {text(value)} must be written as a constant")
    if default is not None and not _is_like(known, default):
        raise Untranslatable(f"the option {text(value)} is not of the kind that is needed")
    if value.kind.constant is None:
        t.rely_on(_equality(value, known), "the next statement is written for this value")
    return known


def _can_be_tested(node: Code) -> bool:
    """Tell whether code can be run once more, with no effect."""
    calls = [part.func for part in ast.walk(node) if isinstance(part, ast.Call)]
    are_pure = all(
        isinstance(head, ast.Attribute) or text(head) in ("len", "list", "range") for head in calls
    )
    return are_pure and not any(draws_in(node))


def _is_like(known: Literals, default: object) -> bool:
    if isinstance(default, int | float):
        return isinstance(known, int | float) and math.isfinite(known)
    return isinstance(known, str) or not isinstance(default, str)


def _equality(value: Value, known: Literals) -> Code:
    if isinstance(known, tuple):
        return code("list(_0) == _1", value, list(known))
    if isinstance(known, bool):
        return code("_0" if known else "not _0", value)
    return code("_0 == _1", value, known)


def undropped(t: Context, value: Value) -> Value:
    """Require of a matrix that R would not have made it a vector."""
    if not value.kind.has(Trait.MAY_DROP) or not value.kind.is_grid:
        return value
    if not value.kind.fewest and not value.kind.has(Trait.SELDOM_DROPS):
        t.caveat("should this matrix have only one row, R makes it a vector, and the script stops")
    value = t.once(value, "rows")
    t.emit(ast.Assert(code("len(_0) != 1", value), lift("R makes one row a vector")))
    traits = value.kind.traits & ~(Trait.MAY_DROP | Trait.SELDOM_DROPS)
    return value.but(kind=value.kind.but(traits=traits))
