"""Translating expressions: names, constants, and calls through the table."""

import ast
import contextlib
import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

from ..._rlang.syntax import Argument, Comment, Constant, Function, Name, Node, Verbatim
from ..model.data_sets import find_data, seek_data
from ..model.kinds import NULL, Kind, Untranslatable, scalar, vector
from ..model.lines import Line, Mark, assignment
from ..model.naming import Names
from ..model.python import Code, call, code, draws_in, is_simple, lift
from ..model.survey import function_name, survey
from ..model.table import DOTS, TABLE, Entry, Invocation, Unevaluated, match
from ..model.values import Value, held, literal, settled, undropped
from . import calling, closures
from .assigning import bind
from .effects import is_known_function, why_unknown
from .scopes import Binding, DependsOnGap, Lost, Mask, Scope

# An argument: R's code, or a value that stands in for some.
Given = tuple[str | None, "Node | Value | None"]

# Functions that treat a vector and a matrix of one row differently, where R accepts both.
_SHAPE_MATTERS = ("var", "diff", "head", "tail", "cbind", "as.data.frame", "dim", "t", "scale")
# R evaluates these before the arguments in front of them, which matters if both draw.
_FORCED_FIRST = {"cor": "y", "cov": "y", "tapply": "INDEX"}
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_PREDEFINED = {
    "T": literal(True),
    "F": literal(False),
    "pi": literal(math.pi).but(code=code("np.pi")),
    ".Machine": Value(
        lift({"double.eps": code("np.finfo(float).eps")}),
        Kind("record", fields=(("double.eps", scalar(least=0)),), tag="partial"),
    ),
    "letters": Value(call("np.array", call("list", _LETTERS)), vector("text", 26)),
    "LETTERS": Value(call("np.array", call("list", _LETTERS.upper())), vector("text", 26)),
}


class Translator:
    """The state of a translation. Entries of the table get it as their first argument."""

    def __init__(self, statements: Sequence[Node]) -> None:
        self.top = self.scope = Scope(survey(statements))
        self.names = Names({*self.top.survey.mentions, *self.top.survey.called})
        self.source, self.comments = "", list[Comment]()
        self.packages = ["datasets"]
        self.attached: list[Mask] = []
        self.attached_names: list[str] = []
        self.frames: list[Value] = []  # those that dplyr's verbs are working on
        # The kinds of generator that the next seed is to set.
        self.generator: str | None = None
        self.sample_kind: str | None = None
        self.awaits_seed = False
        # The data sets that are used without being loaded, to be loaded first.
        self.data_sets: dict[str, tuple[Binding, Code]] = {}
        self.is_parallel = False  # by R's option boot.parallel
        self.counts_ties = False  # whether it asks for a BCa interval
        # For the statement at hand: what must run before it, and what it has done so far.
        self.before: list[Line] = []
        self.draws: list[int] = []
        self.uses: list[closures.Variant] = []
        self.caveat: str | None = None  # why its numbers may not be R's
        # The first statement since the seed that was left out, and may have drawn.
        self.doubt: Mark | None = None
        # One that was left out, and may have changed the generator or an option for good.
        self.lasting_doubt: Mark | None = None
        # How many packages were attached when a statement that was left out may have made names.
        self.overshadowed = 0
        self.variants: list[closures.Variant] = []
        self.has_panels = False
        self.picture: Value | None = None  # the file that plots go to
        self.running = Invocation("", ())  # the call that an entry of the table is translating
        self.homes: dict[Node, Scope] = {}  # the scope in which each formula was written
        self.depth = 0  # of the calls of the script's own functions
        self._serials = itertools.count(1)

    def value(self, node: "Node | Value") -> Value:
        """Translate an expression."""
        if isinstance(node, Value):
            return node
        if isinstance(node, Constant):
            return _constant(node)
        if isinstance(node, Name):
            return self.variable(node.name)
        if isinstance(node, Function):
            return closures.anonymous(self, node)
        if isinstance(node, Verbatim):
            raise Untranslatable("it is not R's code")
        if not (name := function_name(node)):
            return calling.apply(self, self.value(node.function), self.expanded(node.arguments))
        return self.call(name, self.expanded(node.arguments), qualified=not node.name)

    def call(self, name: str, arguments: Sequence[Given], qualified: bool = False) -> Value:
        """Translate a call of the script's own function or, failing that, of R's."""
        own = None if qualified else self.scope.find(name, function=True)
        if isinstance(own, Lost) and (name not in TABLE or own.mark.defines_function):
            raise DependsOnGap(name, own)
        if isinstance(own, Binding):
            return calling.apply(self, own.value(name), arguments)
        if name not in TABLE and isinstance(found := self.scope.find(name), Binding):
            return calling.apply(self, found.value(name), arguments)
        if name == "logit" and _is_attached_last(
            self.packages, ("car", "psych", "faraway"), "boot"
        ):
            raise Untranslatable("logit() is another package's here")
        if name not in TABLE:
            raise Untranslatable(why_unknown(name))
        return self._build(TABLE[name], arguments)

    def r(self, name: str, *values: "Node | Value", **named: "Node | Value") -> Value:
        """Translate a call of one of R's functions, for an entry that builds on another."""
        return self._build(TABLE[name], [*((None, value) for value in values), *named.items()])

    def _build(self, entry: Entry, arguments: Sequence[Given]) -> Value:
        matched, rest = match(entry.name, entry.parameters, arguments)
        values: dict[str, Any] = {}
        dots: list[Any] = []
        if (early := matched.get(_FORCED_FIRST.get(entry.name, ""))) is not None:
            value = self.value(early)
            value = self.named(value, "second") if any(draws_in(value.code)) else value
            matched[_FORCED_FIRST[entry.name]] = value
        for name in entry.parameters:
            if name == DOTS and DOTS in entry.unevaluated:
                dots = [Unevaluated(label, node) for label, node in rest]
            elif name == DOTS:
                dots = [
                    self.value(node).but(label=label) for label, node in rest if node is not None
                ]
            elif (node := matched.get(name)) is not None:
                values[name] = (
                    node if name in entry.unevaluated else self.value(node).but(label=None)
                )
        if lacking := entry.required - values.keys():
            raise Untranslatable(f"{entry.name}() without its argument {min(lacking)}")
        if entry.name in _SHAPE_MATTERS:
            values, dots = {k: undropped(v) for k, v in values.items()}, list(map(undropped, dots))
        leading = entry.parameters[: entry.parameters.index(DOTS)] if dots else ()
        is_open = entry.build.__code__.co_argcount == 1
        ordered = [] if is_open else [values.pop(name, None) for name in leading]
        outer, self.running = self.running, Invocation(entry.name, tuple(arguments))
        try:
            result = entry.build(self, *ordered, *dots, **values)
        finally:
            self.running = outer
        return settled(result.but(source=result.source if entry.name == "(" else None, label=None))

    def expanded(self, arguments: Sequence[Argument]) -> list[Given]:
        """Put the running function's extra arguments in the place of ``...``."""
        found: list[Given] = []
        for label, node in arguments:
            if isinstance(node, Name) and node.name == DOTS:
                scope = self.scope
                while scope.dots is None and scope.parent:
                    scope = scope.parent
                found += [(value.label, value) for value in scope.dots or ()]
            else:
                found.append((label, node))
        return found

    def variable(self, name: str) -> Value:
        """Read a name."""
        if (value := self.look_up(name)) is not None:
            return value
        # It is some package's data set, unless a statement that was left out may have made it.
        is_foreign = not (
            self.top.survey.assigned[name] or self.scope.masks or is_known_function(name)
        )
        packages = self.packages[self.overshadowed :]
        if is_foreign and self.scope is self.top and (found := seek_data(name, packages)):
            return bind(self, name, found).but(visible=True)
        raise Untranslatable(f"{name} is not defined in this script")

    def look_up(self, name: str, depth: int | None = None) -> Value | None:
        """Read a name, or return None. Frames, as in ``with``, come before variables."""
        depth = len(self.scope.masks) if depth is None else depth
        if depth:
            return self.scope.masks[depth - 1](
                name, functools.partial(self.look_up, name, depth - 1)
            )
        found = self.scope.find(name)
        if isinstance(found, Lost):
            raise DependsOnGap(name, found)
        if found is not None:
            return found.value(name)
        return self._attached(name, len(self.attached))

    def _attached(self, name: str, depth: int) -> Value | None:
        if depth:
            return self.attached[depth - 1](
                name, functools.partial(self._attached, name, depth - 1)
            )
        if name in _PREDEFINED:
            return _PREDEFINED[name]
        if name not in self.data_sets and (found := find_data(name, self.packages)):
            value = held(found)
            self.data_sets[name] = Binding(self.names.of(name), value.kind), value.code
        if name in self.data_sets:
            self.top.bindings.maps[-1].setdefault(name, self.data_sets[name][0])
            return self.data_sets[name][0].value(name)
        return closures.builtin(name) if name in TABLE else None

    @contextlib.contextmanager
    def masked(self, mask: Mask) -> Iterator[None]:
        """Look for names in a frame first."""
        self.scope.masks.append(mask)
        try:
            yield
        finally:
            self.scope.masks.pop()

    def drawing(self, node: Code) -> Code:
        """Note that a call draws random numbers, so that the order of such calls is checked."""
        self.draws.append(serial := next(self._serials))
        vars(node)["draw"] = serial
        return node

    def once(self, value: Value, hint: str = "values") -> Value:
        """Give a value a name, if it is to be used twice and is not a simple one."""
        return value if is_simple(value.code) else self.named(value, hint)

    def named(self, value: Value, hint: str) -> Value:
        """Assign a value to a new variable, before the statement at hand."""
        name = self.temporary(hint)
        self.before.append(assignment(name, value.code))
        return value.but(code=ast.Name(name), shared=True, definite=None)

    def temporary(self, hint: str) -> str:
        """Return a name that neither the script nor the statement at hand uses."""
        return self.names.invented(
            hint, 1 + sum(line.text.removeprefix("def ").startswith(hint) for line in self.before)
        )

    def without_steps(self, node: "Node | Value") -> Value:
        """Translate an expression that is not always evaluated, so nothing may run before it."""
        count = len(self.before)
        value = self.value(node)
        if len(self.before) > count:
            raise Untranslatable(
                "an expression that is evaluated conditionally needs several steps"
            )
        return value


def _constant(node: Constant) -> Value:
    if node.kind == "NULL":
        return Value(lift(None), NULL)
    if node.kind == "complex":
        raise Untranslatable("complex numbers")
    return literal(math.nan if node.value is None else node.value)


def _is_attached_last(packages: list[str], others: Sequence[str], own: str) -> bool:
    rivals = [package for package in dict.fromkeys(packages) if package in (*others, own)]
    return bool(rivals) and rivals[-1] != own
