"""Scoring fits that each have their own data in step, with the bits that each would get alone.

On a small sample, a call to NumPy costs more than its arithmetic. Here the fits share the calls
that work case by case, and only the least squares are solved one by one.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Bools, Floats
from .families import Distribution, Response
from .least_squares import solve
from .scoring import Control, Point, Problem, Scored, score


@dataclass(eq=False)
class _Solutions:
    each: NDArray[Any]
    coefficients: Floats
    fitted: Floats


@dataclass(frozen=True, eq=False)
class _Stack(Problem):
    """``y`` and ``offset`` have a row for each design."""

    designs: NDArray[Any]

    def part(self, rows: Bools) -> "_Stack":
        y, offset = self.y[rows], np.asarray(self.offset)[rows]
        return _stack(self.designs[rows], y, offset, self.model, self.control)


def _stack(
    designs: NDArray[Any], y: Floats, offset: Floats, model: Distribution, control: Control
) -> _Stack:
    solver = functools.partial(_solve_each, designs, control.tolerance)
    return _Stack(model, y, offset, solver, control, designs)


def _solve_each(
    designs: NDArray[Any], tolerance: float, weights: Floats, targets: Floats
) -> _Solutions:
    each = [solve(*row, tolerance) for row in zip(designs, targets, weights, strict=True)]
    return _Solutions(
        np.fromiter(each, object, len(each)),
        np.array([solution.coefficients for solution in each]),
        np.array([solution.fitted for solution in each]),
    )


@np.errstate(all="ignore")
def fit_glms(
    designs: Sequence[Floats],
    responses: Sequence[Response],
    offsets: Sequence[Floats],
    model: Distribution,
    control: Control,
) -> list[Scored | None]:
    """Do as `fit_glm` for designs of one shape. None stands for a fit that must be made alone."""
    y, prior, trials = map(np.array, zip(*responses, strict=True))
    matrices = np.fromiter(designs, object, len(designs))
    stack = _stack(matrices, y, np.array(offsets), model, control)
    predictor = model.link.function(model.starting_means(y, trials))
    start = stack.at(np.full((len(y), designs[0].shape[1]), np.nan), predictor, prior)
    scored = score(stack, prior, start)
    is_finite = np.isfinite(start.deviance + predictor.sum(axis=1) + scored.point.deviance)
    # A batch passes over a case of weight 0, whose mean must be possible in a single fit.
    is_sound = is_finite & prior.all(axis=1)
    return [_row(scored, k) if is_sound[k] else None for k in range(len(y))]


def _row(scored: Scored, k: int) -> Scored:
    # Copies are aligned in memory as a single fit's arrays are, which can matter to the BLAS.
    point = Point(*(values[k].copy() for values in vars(scored.point).values()))
    flags = scored.steps[k], scored.converged[k], scored.was_halved[k]
    return Scored(point, scored.weights[k].copy(), scored.solution.each[k], *flags)
