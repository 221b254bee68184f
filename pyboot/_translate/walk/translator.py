"""The state of a translation, and expressions. It is the `Context` that builders get."""

import ast
import contextlib
import itertools
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ..._rlang.syntax import (
    Argument,
    Call,
    Comment,
    Constant,
    Function,
    Name,
    Node,
    Span,
    Verbatim,
)
from ..model.bindings import Binding, Mask
from ..model.context import Attempt
from ..model.files import Files
from ..model.guide import Guide
from ..model.kinds import NULL, Kind, Untranslatable
from ..model.naming import Names
from ..model.python import Code, N, annotated, is_simple, lift, names_in, text
from ..model.session import Session
from ..model.statements import Mark, assignment
from ..model.survey import Temporary, qualified_name, survey
from ..model.table import DOTS, Invocation, Lazy, Unevaluated, entry_named, spelled_in_r
from ..model.values import Given, Value, literal
from . import (
    assigning,
    blocks,
    building,
    calling,
    closures,
    copying,
    holding,
    iterating,
    keeping,
    narrowing,
    resolving,
)
from .closures import with_code_written_in
from .hindsight import Hindsight
from .scopes import Scope


class Source(NamedTuple):
    """The script or the chunk that the code at hand stands in."""

    text: str = ""
    comments: Sequence[Comment] = ()


class Translator:
    """`Context` says what its methods do. The rest is for the walk alone."""

    def __init__(
        self,
        statements: Sequence[Node],
        files: Files,
        guide: Guide | None = None,
        hindsight: Hindsight | None = None,
    ) -> None:
        self.files, self.guide, self.hindsight = (
            files,
            guide,
            hindsight or Hindsight(may_grow=False),
        )
        self.script = statements
        self.top = self.scope = Scope(survey(statements))
        self.names = Names({*self.top.survey.mentions, *self.top.survey.called})
        self.session = Session()
        self.source = Source()
        self.work = Attempt()
        self.invocations: list[Invocation] = []
        # Those that are used without being loaded, by name and package; and their loading.
        self.data_sets: dict[str, dict[str, tuple[Binding, ast.stmt]]] = {}
        self.line = 0  # of the last statement that was begun
        self.statements: list[Node] = []  # those that are open
        self.drawing_apart: set[Node] = set()  # those whose every draw is given a name
        self.sourcing: list[Path] = []  # the files that are being sourced
        self.definitions: dict[Function, closures.Closure] = {}  # theirs, for all who source them
        self.conditions: dict[str, Kind] = {}
        self.causes: dict[Span, Mark] = {}  # the first mark of a statement in a loop
        self.depth = 0  # of the calls of the script's own functions
        self.serials = itertools.count(1)

    look_up = resolving.look_up
    function = resolving.function_of
    apply = calling.apply
    callback = calling.callback
    mapped = iterating.mapped
    repeated = iterating.repeated
    assign = assigning.bind
    stored = copying.stored
    in_steps = blocks.in_steps
    run = blocks.run
    held_function = holding.held_function
    assuming = narrowing.assuming

    @property
    def statement(self) -> Node:
        return self.statements[-1]

    @property
    def invocation(self) -> Invocation:
        return self.invocations[-1]

    @property
    def keeps_names(self) -> bool:
        return self.hindsight.keeps_names

    def ask_for_names(self, only_to_print: bool = False) -> None:
        self.hindsight.ask_for_names(only_to_print)

    def takes_literally(self) -> bool:
        self.hindsight.could_be_literal = True
        return self.hindsight.is_literal

    def value(self, node: Lazy) -> Value:
        if isinstance(node, Value):
            return node
        if isinstance(node, Given):
            return node.value
        if isinstance(node, Constant):
            return _constant(node)
        if isinstance(node, Temporary) and isinstance(found := self.scope.find(node.name), Binding):
            return found.value()
        if isinstance(node, Name):
            return resolving.variable(self, node.name)
        if isinstance(node, Function):
            return closures.anonymous(self, node)
        if isinstance(node, Verbatim):
            raise Untranslatable("it is not R's code")
        if self.guide is None:
            return self._call(node)
        try:
            with self.attempt():
                return self._call(node)
        except Untranslatable as reason:
            return keeping.kept_call(self, self.guide, node, reason)

    def _call(self, node: Call) -> Value:
        is_named = qualified_name(node.function)[1]
        function = (
            resolving.function_of(self, node.function, is_called=True)
            if is_named
            else self.value(node.function)
        )
        own, node = with_code_written_in(self, function, node)
        hint = "helper" if own is function else f"{self.names.of(node.name or 'helper')}_here"
        return self.apply(own, self._expanded(node.arguments), hint)

    def r(self, name: str, /, *given: Lazy | Unevaluated | None, **named: Lazy | None) -> Value:
        entry = entry_named(name)
        whose = f"{entry.package}::{entry.name}"
        arguments = [a if isinstance(a, Unevaluated) else Unevaluated(None, a) for a in given]
        arguments += [Unevaluated(spelled_in_r(k, whose), v) for k, v in named.items() if v]
        return building.build(self, entry, arguments)

    def _expanded(self, arguments: Sequence[Argument]) -> list[Unevaluated]:
        """Put the running function's extra arguments in the place of ``...``."""
        found: list[Unevaluated] = []
        for label, node in arguments:
            if isinstance(node, Name) and node.name == DOTS:
                scope = self.scope
                while scope.dots is None and scope.parent:
                    scope = scope.parent
                found += [Unevaluated(value.label, value) for value in scope.dots or ()]
            else:
                found.append(Unevaluated(label, node))
        return found

    @contextlib.contextmanager
    def attempt(self, scope: Scope | None = None) -> Iterator[Attempt]:
        """With a ``scope``, the attempt is made there."""
        outer, session, outer_scope = self.work, self.session, self.scope
        self.work = attempt = Attempt(temporaries=list(outer.temporaries))
        self.scope = scope = scope or outer_scope
        layers, scope.bindings = scope.bindings, scope.bindings.new_child()
        try:
            yield attempt
        except BaseException:
            attempt.undo()
            raise
        finally:
            attempt.changes, attempt.session = dict(scope.bindings.maps[0]), self.session
            self.work, self.scope, scope.bindings = outer, outer_scope, layers
            if attempt.is_kept:
                layers.update(attempt.changes)
                outer.steps += attempt.steps
                outer.draws += attempt.draws
                outer.guards += attempt.guards
                outer.caveats += attempt.caveats
                outer.temporaries = attempt.temporaries
            else:
                self.session = session

    @contextlib.contextmanager
    def masked(self, mask: Mask) -> Iterator[None]:
        masks = self.scope.masks
        masks.append(mask)
        try:
            yield
        finally:
            masks.pop()

    def emit(self, step: ast.stmt | Code) -> None:
        match step, self.work.steps:
            case ast.Assert(), [*_, ast.Assert() as last] if ast.dump(step) == ast.dump(last):
                return  # as for each X[k, ] of one statement
        self.work.steps.append(step if isinstance(step, ast.stmt) else ast.Expr(step))

    def drawing(self, node: N) -> N:
        self.work.draws.append(serial := next(self.serials))
        return annotated(node, draw=serial)

    def rely_on(self, test: Code, reason: str) -> None:
        if any(name in self.work.temporaries for name in names_in(test)):
            raise Untranslatable(f"the option {text(test)} must be written as a constant")
        if names_in(test) - {"np", "list"}:  # what reads no variable cannot change
            self.work.guards.append(ast.Assert(test, lift(reason)))

    def caveat(self, reason: str, guided: Literal["mark", "pass", "refuse"] = "mark") -> None:
        if self.guide and guided == "refuse":
            raise Untranslatable(reason)
        if not self.guide or guided == "mark":
            self.work.caveats.append(reason)

    def once(self, value: Value, hint: str = "values") -> Value:
        return value if is_simple(value.code) else self.named(value, hint)

    def named(self, value: Value, hint: str) -> Value:
        name = self.temporary(hint)
        self.emit(assignment(name, value.code))
        return value.but(code=ast.Name(name), shared=True, definite=None, is_target=False)

    def temporary(self, hint: str) -> str:
        """Return a name that neither the script nor the statements that are open use."""
        names = (self.names.invented(hint, k) for k in itertools.count(1))
        name = next(name for name in names if name not in self.work.temporaries)
        self.work.temporaries.append(name)
        return name

    @contextlib.contextmanager
    def bound(self, hint: str) -> Iterator[ast.Name]:
        name = self.temporary(hint)
        yield ast.Name(name)
        self.work.temporaries.remove(name)

    @contextlib.contextmanager
    def variable(self, hint: str) -> Iterator[Temporary]:
        name = self.temporary(hint)
        yield Temporary(name)
        self.scope.bindings.pop(name, None)


def _constant(node: Constant) -> Value:
    if node.kind == "NULL":
        return Value(lift(None), NULL)
    if isinstance(node.value, complex) or node.kind == "complex":
        raise Untranslatable("complex numbers")
    return literal(math.nan if node.value is None else node.value)
