"""Compiling the variables of a formula into functions of the data, over a fixed table."""

import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias

import numpy as np

from .._base.checks import did_you_mean
from .._base.errors import BootError
from .._rlang.arguments import DOTS, ArgumentMismatch, dotted, match_arguments
from .._rlang.deparser import deparse
from .._rlang.syntax import Argument, Call, Constant, Name, Node, is_call, left_chain, walk
from .bases import Learner
from .functions import FUNCTIONS, OPERATORS, bind_columns, numpy_function
from .indexing import Index, select
from .scope import UnknownName
from .values import Times, Truth, Value

_CONTRAST_WORDS = ("treatment", "sum", "helmert", "poly", "SAS")
_TAKE_TIMES = frozenset(
    (
        "(",
        "I",
        "is.na",
        "as.numeric",
        "as.double",
        "poly",
        "scale",
        "==",
        "!=",
        "<",
        "<=",
        ">",
        ">=",
    )
)


class Names(Protocol):
    """Whatever gives names their values."""

    def __getitem__(self, name: str, /) -> Value: ...


# What calls such as poly(x, 2) and mean(x) have learned from the data, by their text. A call that
# finds itself here uses what it finds, and any other adds to it.
Learned: TypeAlias = dict[str, Any]
_Step: TypeAlias = Callable[[Names, Learned], Any]


@dataclass(frozen=True, eq=False)
class Variable:
    """A name or a call in a formula, ready to be evaluated."""

    name: str  # as in the names of coefficients
    node: Node
    inputs: tuple[str, ...]
    # The calls in it that learn from the data, and whether R too keeps what they learn.
    learners: dict[str, bool]
    has_constants: bool  # whether they learn more than levels
    run: _Step = field(repr=False)

    def evaluate(self, names: Names, learned: Learned) -> Value:
        """Compute the value."""
        if isinstance(self.node, Name):
            return names[self.node.name]
        try:
            with np.errstate(all="ignore"):
                value: Value | None = self.run(names, learned)
            if value is None:
                raise BootError("it is NULL")
        except UnknownName:
            raise
        except BootError as reason:
            raise _unusable(self.name, reason) from None
        return value


def compile_variable(node: Node, columns: Collection[str] = ()) -> Variable:
    """Check the functions and arguments of an expression, and bind them.

    A selection, or a call of a function that is not known, may be the name of one of the columns.
    """
    name, compiler = deparse(node, integers=False), _Compiler(node, columns)
    try:
        run = compiler.step(node)
    except BootError as reason:
        raise _unusable(name, reason) from None
    return Variable(
        name, node, tuple(compiler.inputs), compiler.learners, compiler.has_constants, run
    )


def function_name(node: Node) -> str:
    """Name the function that a node calls, if any, without its package: splines::bs is bs."""
    head = node.function if isinstance(node, Call) else None
    if isinstance(head, Call) and head.name == "::":
        head = head.operands[1]
    return head.name if isinstance(head, Name) else ""


def is_foreign(node: Node) -> bool:
    """Tell a call that is none of a formula's own functions and operators."""
    name = function_name(node)
    return isinstance(node, Call) and name not in (*FUNCTIONS, *OPERATORS, "cbind")


def has_missing_constant(node: Node) -> bool:
    """Tell whether an expression spells out NA, and so may be missing on purpose."""
    return any(isinstance(part, Constant) and part.value is None for part in walk(node))


def _unusable(name: str, reason: BootError) -> BootError:
    return BootError(
        f"{name} in the formula cannot be used: {str(reason).rstrip('.')}.".replace("?.", "?")
    )


class _Compiler:
    def __init__(self, whole: Node, columns: Collection[str]) -> None:
        self._whole, self._given = whole, columns
        self.inputs: dict[str, None] = {}
        self.learners: dict[str, bool] = {}
        self.has_constants = False

    def step(self, node: Node) -> _Step:
        if self._given and is_foreign(node) and deparse(node) in self._given:
            node = Name(deparse(node))
        if isinstance(node, Name):
            name = node.name
            self.inputs[name] = None
            return lambda names, learned: names[name]
        if isinstance(node, Constant):
            value = _constant(node)
            return lambda names, learned: value
        if not isinstance(node, Call):
            raise BootError("a formula cannot define a function")
        if node.name in ("$", "[", "[["):
            return self._selection(node)
        first, chain = left_chain(node, tuple(OPERATORS))
        return self._operations(first, chain) if chain else self._call(node)

    def _operations(self, first: Node, chain: list[Call]) -> _Step:
        start = self.step(first)
        links = [(link.name, self.step(link.operands[1])) for link in chain]

        def run(names: Names, learned: Learned) -> Any:
            value = start(names, learned)
            for name, operand in links:
                left, right = _given(value), _given(operand(names, learned))
                _check_times(name, left, right)
                value = OPERATORS[name](left, right)
            return value

        return run

    def _selection(self, node: Call) -> _Step:
        target, *positions = (value for name, value in node.arguments if name != "drop")
        if target is None or sum(is_call(part, "$", "[", "[[") for part in walk(node)) > 50:
            raise BootError("its indexing is malformed")
        if node.name == "$":
            positions = [
                Constant(p.name, "character") if isinstance(p, Name) else p for p in positions
            ]
        source = self.step(target)
        steps = [None if part is None else (self.step(part), part) for part in positions]

        def run(names: Names, learned: Learned) -> Any:
            indices = [step and Index(_given(step[0](names, learned)), step[1]) for step in steps]
            return select(_given(source(names, learned)), indices, single=node.name != "[")

        return run

    def _call(self, node: Call) -> _Step:
        name = function_name(node) or "(a computed function)"
        if any(value is None for _, value in node.arguments):
            raise BootError("an argument is empty")
        if name == "cbind":
            return self._columns(node)
        function = FUNCTIONS.get(name.removeprefix("np.")) or numpy_function(name)
        if function is None:
            hint = did_you_mean(name, FUNCTIONS) or " Compute it beforehand, as a column of data"
            raise BootError(f"the function {name}() is not known.{hint}")
        arguments = _with_contrast_words(node.arguments) if name == "C" else node.arguments
        target = function.learn if isinstance(function, Learner) else function
        ordered, named = _match(name, target, [(n, self.step(v)) for n, v in arguments if v])
        key = deparse(node)
        if isinstance(function, Learner):
            self.learners[key] = function.is_kept_by_r and node is self._whole
            self.has_constants |= not function.learns_only_levels

        def run(names: Names, learned: Learned) -> Any:
            values = [_given(step(names, learned)) for step in ordered]
            _check_times(name, *values)
            options = {keyword: step(names, learned) for keyword, step in named.items()}
            options = {keyword: value for keyword, value in options.items() if value is not None}
            if not isinstance(function, Learner):
                return function(*values, **options)
            if key not in learned:
                learned[key] = function.learn(*values, **options)
            return learned[key](*values)

        return run

    def _columns(self, node: Call) -> _Step:
        labels = [n or (v.name if isinstance(v, Name) else "") for n, v in node.arguments]
        steps = [self.step(operand) for operand in node.operands]
        return lambda names, learned: bind_columns(
            labels, [_given(s(names, learned)) for s in steps]
        )


def _constant(node: Constant) -> Value | None:
    if node.kind == "NULL":
        return None
    if node.kind == "complex":
        raise BootError("complex numbers are not supported")
    if node.kind == "character":
        return np.array([node.value], dtype=object)
    number = np.array([node.value], dtype=float)
    return Truth(number) if node.kind == "logical" else number


def _given(value: Value | None) -> Value:
    if value is None:
        raise BootError("NULL was given where a value is needed")
    return value


def _check_times(name: str, *values: Value) -> None:
    """Refuse what R has rules of its own for: a difference of times may be in minutes or days."""
    if Times in map(type, values) and name not in _TAKE_TIMES:
        raise BootError(f"{name} does not take times. For their seconds, use as.numeric() first")


def _with_contrast_words(arguments: tuple[Argument, ...]) -> tuple[Argument, ...]:
    """In ``C(g, sum)``, sum is short for contr.sum."""
    return arguments[:1] + tuple(
        Argument(name, Name(f"contr.{value.name}"))
        if isinstance(value, Name) and value.name in _CONTRAST_WORDS
        else Argument(name, value)
        for name, value in arguments[1:]
    )


def _match(
    name: str, function: Callable[..., Any], arguments: list[tuple[str | None, _Step]]
) -> tuple[list[_Step], dict[str, _Step]]:
    """Return the values of the parameters without a default, in order, and the others by name."""
    parameters = inspect.signature(function).parameters.values()
    ordinary = [p for p in parameters if p.kind is not p.VAR_POSITIONAL]
    refusal = BootError(f"{name}() does not take those arguments here")
    try:
        matched, extra = match_arguments(
            [p.name for p in ordinary] + [DOTS] * (len(ordinary) < len(parameters)),
            arguments,
            spelling=dotted,
            named_only=[p.name for p in ordinary if p.kind is p.KEYWORD_ONLY],
        )
    except ArgumentMismatch:
        raise refusal from None
    required = [p.name for p in ordinary if p.default is p.empty]
    if not matched.keys() >= set(required) or any(label for label, _ in extra):
        raise refusal
    return [*map(matched.pop, required), *(step for _, step in extra)], matched
