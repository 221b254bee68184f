"""A least-squares fit with each case in turn left out or doubled, without fitting again.

References
----------
Belsley, Kuh and Welsch (1980), Regression Diagnostics, section 2.1.
"""

from collections.abc import Callable

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.memory import blocks, rows_per_block
from .._models.batched_least_squares import LeastSquares, Solution
from .._models.design import Design
from .._models.rank import LM_TOLERANCE

# Leaving out a case of higher leverage may make a coefficient undefined. Leverages add up to the
# rank, so such cases are few.
_HIGH_LEVERAGE = 0.9
# Any other case changes the share of a column that is new by less than this factor.
_ALIASING_MARGIN = 4
# If less of the sum of squares is left than this, the subtraction has lost too many digits.
_LEAST_SHARE_LEFT = 1e-3


def outputs_with_copies(
    design: Design,
    solver: LeastSquares,
    target: Floats,
    refit: Callable[[Floats], Floats],
    copies: int,
) -> Floats | None:
    """Return a row of outputs for each case counted ``copies`` times, or None if in doubt.

    ``refit`` turns rows of frequencies into coefficients, which their variances may follow.
    """
    n, cases = design.frame.n, design.frame.cases
    fit = solver.solve(np.ones((1, len(cases))), target)
    if _is_nearly_aliased(design, fit):
        return None
    # An incomplete case is in no fit, so its row stays as it is.
    outputs = refit(np.ones((1, n))).repeat(n, axis=0)
    shifts, variances, doubtful = _updates(solver, fit, target - fit.fitted[0], copies - 1)
    p = shifts.shape[1]
    outputs[cases, :p] += shifts
    if outputs.shape[1] > p:
        outputs[cases, p:] = np.where(fit.aliased, np.nan, variances)
    refitted = cases[doubtful]
    for part in blocks(len(refitted), rows_per_block(8 * n)):
        is_changed = np.arange(n) == refitted[part, np.newaxis]
        outputs[refitted[part]] = refit(np.where(is_changed, copies, 1.0))
    return outputs


def _is_nearly_aliased(design: Design, fit: Solution) -> bool:
    """Tell whether an ordinary case could decide which columns are redundant."""
    ones = np.ones((1, len(design.matrix)))
    solvers = (
        LeastSquares(design.matrix, design.constant_columns, LM_TOLERANCE * factor)
        for factor in (1 / _ALIASING_MARGIN, _ALIASING_MARGIN)
    )
    return any((solver.solve(ones, ones).aliased != fit.aliased).any() for solver in solvers)


def _updates(
    solver: LeastSquares, fit: Solution, residuals: Floats, added: int
) -> tuple[Floats, Floats, Bools]:
    """Return the coefficients' shifts and new variances, and the cases to fit again instead."""
    basis = solver.basis
    n, rank = basis.shape
    to_coefficients = [solver.solve(np.ones((1, n)), column).coefficients for column in basis.T]
    # Row i is (X'X)^-1 x_i.
    pulls = basis @ np.reshape(to_coefficients, (rank, fit.aliased.size))
    leverages = np.square(basis).sum(axis=1)
    gains = added / (1 + added * leverages)  # Sherman and Morrison's factor
    squares = residuals @ residuals
    new_squares = squares + gains * residuals**2
    freedom = n + added - rank
    dispersions = new_squares / freedom if freedom > 0 else np.full(n, np.nan)
    unscaled = fit.unscaled_variances - gains[:, np.newaxis] * pulls**2
    doubtful = (-added * leverages > _HIGH_LEVERAGE) | (new_squares < _LEAST_SHARE_LEFT * squares)
    shifts = (gains * residuals)[:, np.newaxis] * pulls
    return shifts, unscaled * dispersions[:, np.newaxis], doubtful
