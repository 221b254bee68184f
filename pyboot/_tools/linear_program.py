"""``simplex``: linear programming with R's interface."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .._analysis.linear_programming import (
    INFEASIBLE,
    UNFINISHED,
    LinearSolution,
    check_constraints,
    solve_linear_program,
)
from .._base.call import describe_call
from .._base.checks import check_count, check_flag, check_number, check_vector
from .._base.errors import BootError, DiffersFromR, warn
from .._base.public import Public
from .._base.types import Numbers
from .._display.linear_program_text import format_linear_solution


@dataclass(eq=False, repr=False)
class SimplexResult(LinearSolution, metaclass=Public):
    """The solution of a linear program, which prints as in R.

    R name: ``simplex.object``.

    Attributes
    ----------
    solved : int
        1 at an optimum; -1 if no point is feasible; 0 if the iterations ran out or the objective is
        unbounded, and then ``soln`` is merely feasible.
    soln : ndarray
        The solution.
    value : float
        The objective there; infinite if it is unbounded.
    slack, surplus : ndarray or None
        ``b1 - A1 @ x`` and ``A2 @ x - b2``, where there are such constraints.
    basic, A, a : ndarray
        The basic variables in increasing order, counted from 0 through ``x``, the slacks and the
        surpluses; the final tableau, with a row for each; and the reduced costs.
    artificial, val_aux, a_aux
        If no point is feasible, the shortfalls in the ``A2`` and ``A3`` constraints that have the
        least sum, that sum, and its reduced costs. Otherwise None.
    obj, maxi, call
        The problem as it was posed.

    Examples
    --------
    >>> from pyboot import simplex
    >>> best = simplex([3, 5], A1=[[1, 0], [0, 2], [3, 2]], b1=[4, 12, 18], maxi=True)
    >>> best.solved, best.slack.round(6).tolist()
    (1, [2.0, 0.0, 0.0])
    """

    call: str

    def __repr__(self) -> str:
        return format_linear_solution(self, self.call)


def simplex(
    a: Numbers,
    A1: Numbers | None = None,
    b1: Numbers | None = None,
    A2: Numbers | None = None,
    b2: Numbers | None = None,
    A3: Numbers | None = None,
    b3: Numbers | None = None,
    maxi: bool = False,
    n_iter: int | None = None,
    eps: float = 1e-10,
) -> SimplexResult:
    """Minimise or maximise ``a @ x`` over ``x >= 0``, subject to linear constraints.

    R name: ``simplex``.

    `scipy.optimize.linprog` does the work. Where several vertices are optimal it may choose
    another than R does; the value is the same.

    Parameters
    ----------
    a : array_like
        The coefficients of the objective.
    A1, b1 : array_like, optional
        The constraints ``A1 @ x <= b1``. A vector is a single constraint. No right-hand side may
        be negative.
    A2, b2 : array_like, optional
        The constraints ``A2 @ x >= b2``.
    A3, b3 : array_like, optional
        The constraints ``A3 @ x == b3``.
    maxi : bool
        Maximise instead of minimising.
    n_iter : int, optional
        The most iterations allowed. By default the solver runs until it has an answer.
    eps : float
        The tolerance for feasibility and optimality. Values below 1e-10 count as 1e-10.

    Returns
    -------
    SimplexResult
        It prints as in R. ``solved`` is 1 if ``soln`` is an optimum, with the objective ``value``.

    Warns
    -----
    DiffersFromR
        With `A2` but no `A1`, and when `n_iter` stops a problem that has only `A1`.

    Examples
    --------
    >>> from pyboot import simplex
    >>> best = simplex([3, 5], A1=[[1, 0], [0, 2], [3, 2]], b1=[4, 12, 18], maxi=True)
    >>> best.soln.round(6).tolist(), round(best.value, 6)
    ([2.0, 6.0], 36.0)
    """
    call = describe_call(simplex, locals())
    objective = check_vector("a", a)
    if not objective.size:
        raise BootError("a must hold a coefficient for each variable; got none.")
    at_most = check_constraints(1, A1, b1, len(objective))
    at_least = check_constraints(2, A2, b2, len(objective))
    exactly = check_constraints(3, A3, b3, len(objective))
    if not 0 <= check_number("eps", eps) < 1:
        raise BootError(f"eps must be at least 0 and less than 1; got {eps:g}. Try 1e-10.")
    limit = None if n_iter is None else check_count("n_iter", n_iter)
    found = solve_linear_program(
        objective, at_most, at_least, exactly, check_flag("maxi", maxi), limit, eps
    )
    if at_least.b.size and not at_most.b.size and found.solved != INFEASIBLE:
        warn(
            "with A2 but no A1, R fails or calls a feasible problem infeasible; pyboot solves it. "
            "To compare with R, add an A1 constraint that does not bind.",
            DiffersFromR,
        )
    ran_out = found.solved == UNFINISHED and math.isfinite(found.value)
    if ran_out and not (at_least.b.size or exactly.b.size):
        warn(
            "R ignores n_iter when A1 holds the only constraints; pyboot stopped at that limit. "
            "Leave n_iter out to reach the optimum.",
            DiffersFromR,
        )
    return SimplexResult(**vars(found), call=call)
