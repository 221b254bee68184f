"""Linear programs in the simplex method's terms, solved by SciPy."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import as_floats, check_vector, shown
from .._base.errors import BootError
from .._base.extended import extend, narrow, total

SOLVED, UNFINISHED, INFEASIBLE = 1, 0, -1
_OPTIMAL, _OUT_OF_ITERATIONS, _NO_FEASIBLE_POINT, _UNBOUNDED = range(4)  # linprog's statuses


@dataclass(frozen=True, eq=False)
class Constraints:
    """Rows of coefficients, and their right-hand sides."""

    A: Floats
    b: Floats


@dataclass(eq=False)
class LinearSolution:
    """The fields of R's result. `pyboot.SimplexResult` describes them."""

    soln: Floats
    solved: int
    value: float
    A: Floats
    a: Floats
    basic: Ints
    maxi: bool
    obj: Floats
    slack: Floats | None
    surplus: Floats | None
    val_aux: float | None
    a_aux: Floats | None
    artificial: Floats | None


def check_constraints(number: int, A: Any, b: Any, n: int) -> Constraints:
    """Check one of the pairs (A1, b1), (A2, b2) and (A3, b3), for ``n`` variables."""
    if A is None and b is None:
        return Constraints(np.empty((0, n)), np.empty(0))
    if A is None or b is None:
        raise BootError(f"A{number} and b{number} must be given together; got only one of them.")
    matrix = np.atleast_2d(as_floats(f"A{number}", A))
    if matrix.ndim != 2 or matrix.shape[1] != n:
        raise BootError(
            f"A{number} must have a row per constraint and a column per element of a ({n}); "
            f"got shape {matrix.shape}."
        )
    check_vector(f"A{number}", matrix.ravel())
    sides = check_vector(f"b{number}", b, length=len(matrix), per=f"row of A{number}")
    if (sides < 0).any():
        move = {1: " and move it to A2 and b2", 2: " and move it to A1 and b1", 3: ""}[number]
        raise BootError(
            f"b{number} must not be negative; got {shown(sides.min())}. "
            f"Multiply that constraint by -1{move}."
        )
    return Constraints(matrix, sides)


def solve_linear_program(
    objective: Floats,
    at_most: Constraints,
    at_least: Constraints,
    exactly: Constraints,
    maximise: bool,
    max_iterations: int | None,
    tolerance: float,
) -> LinearSolution:
    """Optimise ``objective @ x`` over ``x >= 0``, subject to the constraints."""
    n, m1, m2 = len(objective), len(at_most.b), len(at_least.b)
    sides = np.concatenate([at_most.b, at_least.b, exactly.b])
    identity = np.eye(len(sides))
    # A slack or surplus variable turns each inequality into an equation.
    rows = np.vstack([at_most.A, at_least.A, exactly.A])
    matrix = np.hstack([rows, identity[:, :m1], -identity[:, m1 : m1 + m2]])
    width = matrix.shape[1]
    costs = np.pad(-objective if maximise else objective, (0, m1 + m2))

    status, x, reduced = _minimise(costs, matrix, sides, n, max_iterations, tolerance)
    shortfall_costs = None
    if status != _OPTIMAL:
        # The first phase of the simplex method: come as near to feasible as possible.
        widened = np.hstack([matrix, identity[:, m1:]])
        shortfall = np.pad(np.ones(len(sides) - m1), (width, 0))
        _, x, reduced = _minimise(shortfall, widened, sides, n, None, tolerance)
        if status == _NO_FEASIBLE_POINT or x[width:].sum() > tolerance * (1 + sides.sum()):
            matrix, costs = widened, np.pad(costs, (0, len(x) - width))
            shortfall_costs = shortfall
        else:
            x, reduced = x[:width], reduced[:width]

    basic, tableau = _tableau(matrix, x, reduced)
    x, value = _refine(matrix, sides, x, objective)
    is_feasible = shortfall_costs is None
    if status == _UNBOUNDED and is_feasible:
        value = math.inf if maximise else -math.inf
    # R's tableau shows how the basic variables change as each of the others grows.
    shown_tableau = 0.0 - tableau if is_feasible else tableau.copy()
    shown_tableau[:, basic] = np.eye(len(basic))
    return LinearSolution(
        soln=x[:n],
        solved=SOLVED if status == _OPTIMAL else UNFINISHED if is_feasible else INFEASIBLE,
        value=value,
        A=shown_tableau,
        a=costs - costs[basic] @ tableau,
        basic=basic,
        maxi=maximise,
        obj=objective.copy(),
        slack=x[n : n + m1] if m1 else None,
        surplus=x[n + m1 : width] if m2 else None,
        val_aux=None if is_feasible else float(x[width:].sum()),
        a_aux=None if is_feasible else shortfall - shortfall[basic] @ tableau,
        artificial=None if is_feasible else x[width:],
    )


def _minimise(
    costs: Floats, matrix: Floats, sides: Floats, n: int, max_iterations: int | None, eps: float
) -> tuple[int, Floats, Floats]:
    """Return linprog's status and, at an optimum, the solution and its reduced costs."""
    from scipy.optimize import linprog

    # HiGHS takes tiny numbers for 0 and huge ones for infinity, so bring them all near 1.
    row_units = np.array([_unit(row[:n]) for row in matrix]).reshape(-1)
    matrix, sides = matrix / row_units[:, None], sides / row_units
    column_units = np.array([_unit(column) for column in matrix.T])
    costs, side_unit = costs / column_units, _unit(sides)
    tolerance = max(eps, 1e-10)  # the least that HiGHS accepts
    found = linprog(
        costs / _unit(costs),
        A_eq=matrix / column_units,
        b_eq=sides / side_unit,
        method="highs-ds",
        options={
            "maxiter": max_iterations,
            "presolve": False,  # it cannot tell an unbounded problem from an infeasible one
            "primal_feasibility_tolerance": tolerance,
            "dual_feasibility_tolerance": tolerance,
        },
    )
    if found.status not in (_OPTIMAL, _OUT_OF_ITERATIONS, _NO_FEASIBLE_POINT, _UNBOUNDED):
        raise BootError(
            f"the linear program is too ill-conditioned to solve ({found.message}). "
            "Rescale the variables, or raise eps."
        )
    if found.status != _OPTIMAL:
        return found.status, np.empty(0), np.empty(0)
    x = np.where(found.x > 1e-14, found.x, 0) * side_unit / column_units
    return _OPTIMAL, x, found.lower.marginals


def _unit(values: Floats) -> float:
    """Return a power of two, by which division is exact, midway among the magnitudes."""
    sizes = np.log2(np.abs(values[values != 0]))
    return 2.0 ** round((sizes.min() + sizes.max()) / 2) if sizes.size else 1.0


def _refine(matrix: Floats, sides: Floats, x: Floats, objective: Floats) -> tuple[Floats, float]:
    """Correct a vertex, and find its value, in extended precision: 15 digits are printed."""
    residual = narrow(extend(sides) - total(extend(matrix) * x))
    correction, used = np.zeros(len(x)), x > 0
    correction[used] = np.linalg.lstsq(matrix[:, used], residual)[0]
    refined = extend(x) + np.maximum(correction, -x)
    return narrow(refined), float(narrow(total(refined[: len(objective)] * objective))) + 0.0


def _tableau(matrix: Floats, x: Floats, reduced_costs: Floats) -> tuple[Ints, Floats]:
    """Find a basis for the vertex ``x``, and express every column in terms of it.

    A redundant equation adds nothing to the basis, and so gets no row.
    """
    sizes = np.abs(matrix).max(axis=1, initial=0, keepdims=True)
    matrix = matrix / np.where(sizes > 0, sizes, 1)
    remainder, chosen = matrix.copy(), []
    # Variables in use come first. At a degenerate vertex, those that cost nothing fill the gaps.
    for column in np.lexsort((np.abs(reduced_costs), x == 0)):
        length = np.linalg.norm(remainder[:, column])
        if length > 1e-10 * np.linalg.norm(matrix[:, column]):
            direction = remainder[:, column] / length
            remainder -= np.outer(direction, direction @ remainder)
            chosen.append(column)
    basic = np.sort(np.array(chosen, dtype=np.intp))
    orthonormal, triangle = np.linalg.qr(matrix[:, basic])
    tableau = np.linalg.solve(triangle, orthonormal.T @ matrix)
    tableau[:, basic] = np.eye(len(basic))
    return basic, tableau
