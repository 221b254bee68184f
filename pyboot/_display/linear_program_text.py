"""The printout of a linear program."""

import math

from .._analysis.linear_programming import INFEASIBLE, SOLVED, LinearSolution
from .._base.arrays import Floats
from .._rlang.layout import format_named_vector
from .._rlang.numbers import format_number, format_numbers


def format_linear_solution(found: LinearSolution, call: str) -> str:
    """Write a problem's objective and outcome as R prints them."""
    goal = "Maximization" if found.maxi else "Minimization"
    return (
        f"\nLinear Programming Results\n\nCall : {call}\n\n"
        f"{goal} Problem with Objective Function Coefficients\n{_variables(found.obj)}\n\n"
        f"{_outcome(found)}"
    )


def _outcome(found: LinearSolution) -> str:
    if found.solved == INFEASIBLE:
        return "No feasible solution could be found"
    if math.isinf(found.value):
        return "The objective function is unbounded"
    solution, value = _variables(found.soln), format_number(found.value)
    if found.solved == SOLVED:
        return (
            f"\nOptimal solution has the following values\n{solution}\n"
            f"The optimal value of the objective  function is {value}."
        )
    return (
        "\nIteration limit exceeded without finding solution\n"
        f"The coefficient values at termination were\n{solution}\n"
        f"The objective function value was {value}."
    )


def _variables(values: Floats) -> str:
    return format_named_vector([f"x{k + 1}" for k in range(len(values))], format_numbers(values))
