"""Nonlinear least squares, by the Gauss-Newton method with step halving.

References
----------
Bates and Watts (1988), Nonlinear Regression Analysis and Its Applications, sections 2.2 and 6.1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .least_squares import Solution, solve
from .profiles import crossings, profile_cutoff
from .rank import LM_TOLERANCE

_RELATIVE_STEP = math.sqrt(np.finfo(float).eps)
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

    def linearized(self, parameters: Floats, means: Floats) -> Solution:
        """Regress the residuals on the gradient, which comes from forward differences."""
        steps = _RELATIVE_STEP * np.where(parameters == 0, 1, np.abs(parameters))
        columns = [
            (self.at(moved)[0] - means) / step
            for moved, step in zip(parameters + np.diag(steps), steps, strict=True)
        ]
        gradient = np.array(columns).reshape(len(parameters), len(means)).T
        solution = solve(gradient, self.y - means, self.weights, LM_TOLERANCE)
        if solution.rank < len(parameters):
            raise BootError(
                "singular gradient: the data cannot tell the parameters apart here. "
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


def descend(curve: Curve, parameters: Floats, control: Control) -> Descent:
    """Step until the residuals are nearly orthogonal to the gradient."""
    means, deviance = curve.at(parameters)
    factor, floor = 1.0, (len(means) - len(parameters)) * control.scaleOffset**2
    for step in range(control.maxiter + 1):
        solution = curve.linearized(parameters, means)
        along, across = solution.effects, solution.weighted_residuals
        offset = float(np.sqrt((along @ along) / (floor + across @ across)))
        here = Descent(parameters, means, deviance, solution, step, offset)
        if step == control.maxiter or offset <= control.tol or not len(parameters):
            break
        while (trial := curve.at(moved := parameters + factor * solution.coefficients))[
            1
        ] > deviance:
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


def nls_limits(
    curve: Curve,
    whole: Descent,
    control: Control,
    freedom: int,
    tail: float,
    height: float,
    position: int,
    error: float,
) -> Floats:
    """Follow one parameter's profile both ways, in steps that aim at equal rises of its root."""
    cutoff, estimate = profile_cutoff(tail, freedom), whole.parameters[position]
    rise, variance = cutoff / 5, whole.deviance / freedom

    def profiled(guess: Floats, sign: int) -> tuple[Floats, float]:
        def with_fixed(others: Floats) -> Floats:
            return np.insert(others, position, guess[position])

        held = Curve(lambda others: curve.means(with_fixed(others)), curve.y, curve.weights)
        found = descend(held, np.delete(guess, position), control)
        # So near the minimum, a failure comes from the noise in the gradient.
        if found.failure and found.offset > 1e-3 and not control.warnOnly:
            raise BootError(
                f"{found.failure}, in a profile. Use the summary's standard errors, or bootstrap."
            )
        excess = (found.deviance - whole.deviance) / variance
        return with_fixed(found.parameters), sign * math.sqrt(excess) if excess >= 0 else math.nan

    def ahead(path: list[tuple[Floats, float]]) -> Floats:
        (before, low), (last, high) = path[-2:]
        return last + (last - before) * rise / abs(high - low)

    path = [(whole.parameters, 0.0)]
    for sign in -1, 1:
        path.reverse()
        for _ in range(100):
            first = whole.parameters + sign * rise * error * (
                np.arange(len(whole.parameters)) == position
            )
            guess = ahead(path) if len(path) > 1 else first
            if abs(guess[position] - estimate) > 10 * cutoff * error:
                break
            parameters, root = profiled(guess, sign)
            if not abs(root - path[-1][1]) >= 0.1:
                break
            path.append((parameters, root))
            if abs(root) > cutoff:
                break
    return crossings([(parameters[position], root) for parameters, root in path], height)
