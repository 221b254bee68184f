"""Nonlinear least squares, by the Gauss-Newton method with step halving.

References
----------
Bates and Watts (1988), Nonlinear Regression Analysis and Its Applications, section 2.2.
"""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .least_squares import Solution, solve
from .rank import LM_TOLERANCE

RELATIVE_STEP = math.sqrt(np.finfo(float).eps)
_TRY_OTHER_VALUES = "Try other starting values, or a model with fewer parameters."


class Control(NamedTuple):
    """R's ``nls.control``."""

    maxiter: int = 50
    tol: float = 1e-5
    minFactor: float = 1 / 1024
    warnOnly: bool = False
    scaleOffset: float = 0.0


@dataclass(frozen=True, eq=False)
class Curve:
    """A model's means as a function of its parameters, and the data to be fitted."""

    means: Callable[[Floats], Floats]
    y: Floats
    weights: Floats | None
    # For the differences of the gradient, no parameter counts as smaller than its own here.
    least_sizes: Floats | float = 0.0

    def at(self, parameters: Floats) -> tuple[Floats, float]:
        """Return the means and the weighted sum of squares."""
        means = self.means(parameters)
        if not np.isfinite(means).all():
            raise BootError(
                "Missing value or an infinity produced when evaluating the model. "
                f"{_TRY_OTHER_VALUES}"
            )
        squares = (self.y - means) ** 2
        return means, float(squares.sum() if self.weights is None else self.weights @ squares)

    def gradient(self, parameters: Floats, means: Floats) -> Floats:
        """Take forward differences, with steps in proportion to the parameters."""
        sizes = np.maximum(np.abs(parameters), self.least_sizes)
        steps = RELATIVE_STEP * np.where(sizes == 0, 1, sizes)
        columns = [
            (self.at(moved)[0] - means) / step
            for moved, step in zip(parameters + np.diag(steps), steps, strict=True)
        ]
        return np.array(columns).reshape(len(parameters), len(means)).T

    def linearized(self, parameters: Floats, means: Floats, is_start: bool = False) -> Solution:
        """Regress the residuals on the gradient."""
        solution = solve(
            self.gradient(parameters, means), self.y - means, self.weights, LM_TOLERANCE
        )
        if solution.rank < len(parameters):
            where = " matrix at initial parameter estimates" * is_start
            raise BootError(
                f"singular gradient{where}: the data cannot tell the parameters apart here. "
                f"{_TRY_OTHER_VALUES}"
            )
        return solution


@dataclass(eq=False)
class Descent:
    """Where the iteration ended. ``failure`` says why, unless it converged."""

    parameters: Floats
    means: Floats
    deviance: float
    solution: Solution
    steps: int
    offset: float  # Bates and Watts's relative offset
    failure: str = ""

    @property
    def is_within_noise(self) -> bool:
        """Whether it is so near the minimum that a failure comes from noise in the gradient."""
        return not self.offset > 1e-3


def descend(curve: Curve, parameters: Floats, control: Control) -> Descent:
    """Step until the residuals are nearly orthogonal to the gradient.

    A parameter near 0 gets so small a difference that its gradient is noisy, and the last bits
    decide whether the test is ever met, in R too. Such a descent is finished with wider ones.
    """
    found = _descend(curve, parameters, control)
    if not found.failure.startswith("step factor") or not found.is_within_noise:
        return found
    slopes = np.linalg.norm(curve.gradient(found.parameters, found.means), axis=0)
    steadier = dataclasses.replace(curve, least_sizes=np.linalg.norm(found.means) / slopes)
    finished = _descend(steadier, found.parameters, control)
    finished.steps += found.steps
    return found if finished.failure else finished


def _descend(curve: Curve, parameters: Floats, control: Control) -> Descent:
    means, deviance = curve.at(parameters)
    factor, floor = 1.0, (len(means) - len(parameters)) * control.scaleOffset**2
    for step in range(control.maxiter + 1):
        solution = curve.linearized(parameters, means, is_start=not step)
        along, across = solution.effects, solution.weighted_residuals
        offset = float(np.sqrt((along @ along) / (floor + across @ across)))
        here = Descent(parameters, means, deviance, solution, step, offset)
        if step == control.maxiter or offset <= control.tol or not len(parameters):
            break
        while True:
            moved = parameters + factor * solution.coefficients
            trial = curve.at(moved)
            if trial[1] <= deviance:
                break
            factor /= 2
            if factor < control.minFactor:
                here.failure = (
                    f"step factor {factor:g} reduced below 'minFactor' of {control.minFactor:g}"
                )
                return here
        parameters, (means, deviance), factor = moved, trial, min(2 * factor, 1)
    if step == control.maxiter:
        here.failure = f"number of iterations exceeded maximum of {control.maxiter}"
    return here
