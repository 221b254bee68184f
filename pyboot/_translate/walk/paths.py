"""Where paths meet, each variable gets a kind that holds all that it may be."""

import ast
import dataclasses
import itertools
from collections.abc import Mapping
from typing import TypeGuard

from ..._rlang.syntax import Call
from ..model.bindings import Binding, Lost
from ..model.kinds import Untranslatable
from ..model.python import call, names_in, plus, text
from ..model.statements import Mark, assignment, is_code
from ..model.values import conformed
from ..model.widening import joined

_EMPTY = ("None", "[]", "{}", "np.empty(0)", "np.empty(0).astype(object)", "pd.Series(dtype=float)")
State = Mapping[str, Binding | Lost]


def meet(
    node: Call, first: Binding | Lost, second: Binding | Lost, widen: bool = False
) -> Binding | Lost:
    """Join what a variable is on two paths through a statement."""
    origins = first.origins | second.origins
    if isinstance(first, Lost) or isinstance(second, Lost):
        lost = [found for found in (second, first) if isinstance(found, Lost)]
        return dataclasses.replace(min(lost, key=lambda found: found.is_ambiguous), origins=origins)
    try:
        kind = joined(first.kind, second.kind, widen)
    except Untranslatable as reason:  # which matters only if the variable is read
        is_function = "function" in (first.kind.shape, second.kind.shape)
        return Lost(
            node.span.line, Mark(node.span, str(reason), None, is_function, is_function), origins
        )
    return Binding(
        first.name,
        kind,
        first.from_zero and second.from_zero,
        origins=origins,
        doubt=first.doubt or second.doubt,
    )


def conversions(actual: State, wanted: State) -> list[ast.stmt]:
    """Return the assignments that leave variables held as is wanted."""
    steps = []
    for name, goal in wanted.items():
        if isinstance(goal, Binding) and isinstance(binding := actual.get(name), Binding):
            converted = plus(conformed(binding.value(), goal.kind), -goal.from_zero)
            if text(converted) == f"{goal.name}.to_numpy()":  # which could not be changed
                converted = call("np.array", binding.value())
            if text(converted) != goal.name:
                steps.append(assignment(goal.name, converted))
    return steps


def extend(steps: list[ast.stmt], more: list[ast.stmt]) -> None:
    """Add statements. A variable that has just begun empty can begin as they need it."""
    recent = itertools.takewhile(
        lambda step: not is_code(step) or isinstance(step, ast.Assign), reversed(steps[-5:])
    )
    empty = {text(step.targets[0]): step for step in recent if _begins_empty(step)}
    while more and _begins_empty(first := more[0]) and (name := text(first.targets[0])) in empty:
        if sum(name in names_in(step) for step in steps[steps.index(empty[name]) :]) > 1:
            break
        empty[name].value, more = first.value, more[1:]
    steps += more


def _begins_empty(step: ast.stmt) -> TypeGuard[ast.Assign]:
    return isinstance(step, ast.Assign) and text(step.value) in _EMPTY
