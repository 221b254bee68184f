"""Regression of censored times on a location and a scale, by Newton's method.

The starting values, the shortening of steps and the stopping rule are R's, since its summary
counts the steps.

References
----------
Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data, section 3.6.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.errors import warn
from .cox import generalized_inverse

_TOLERANCE = 1e-9
_MOST_STEPS = 30
# After a step that fails, the logarithm of the scale may fall by no more than this.
_STEEPEST = 1.1

# For each standardized time: its log-likelihood, and the first two derivatives of that.
Terms = tuple[Floats, Floats, Floats]


def _extreme(z: Floats, event: Bools) -> Terms:
    hazard = np.exp(z)
    return event * z - hazard, event - hazard, -hazard


def _logistic(z: Floats, event: Bools) -> Terms:
    below, power = np.exp(-np.logaddexp(0, -z)), 1 + event
    return (
        event * z - power * np.logaddexp(0, z),
        event - power * below,
        power * below * (below - 1),
    )


def _normal(z: Floats, event: Bools) -> Terms:
    from scipy.special import log_ndtr

    density, tail = -(z**2 + math.log(2 * math.pi)) / 2, log_ndtr(-z)
    hazard = np.exp(density - tail)
    censored = tail, -hazard, hazard * (z - hazard)
    value, slope, curvature = np.where(event, (density, -z, -np.ones_like(z)), censored)
    return value, slope, curvature


class Errors(NamedTuple):
    """A standard distribution of the errors. ``variance`` is rounded: it starts the search."""

    terms: Callable[[Floats, Bools], Terms]
    quantile: Callable[[Floats], Any]
    variance: float


EXTREME = Errors(_extreme, lambda p: np.log(-np.log1p(-p)), 1.64)
LOGISTIC = Errors(_logistic, lambda p: np.log(p / (1 - p)), 3.2)
NORMAL = Errors(_normal, np.vectorize(NormalDist().inv_cdf), 1)


class Point(NamedTuple):
    """The likelihood at the coefficients and then, unless it is fixed, the log of the scale."""

    parameters: Floats
    value: float
    scores: Floats  # a row for each case
    information: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """Times on the scale of the model, less any offset. ``scale`` is 0 if it is to be estimated."""

    y: Floats
    event: Bools
    weights: Floats
    errors: Errors
    scale: float

    def at(self, x: Floats, parameters: Floats) -> Point:
        """Evaluate the model."""
        p, scale = x.shape[1], self.scale or np.exp(parameters[-1])
        z = (self.y - x @ parameters[:p]) / scale
        value, slope, curvature = self.errors.terms(z, self.event)
        falls = np.column_stack([x / scale, z])  # how z falls as each parameter rises
        scores = -slope[:, np.newaxis] * falls
        scores[:, p] -= self.event
        information = -(falls.T * (self.weights * curvature)) @ falls
        information[p] -= (self.weights * slope) @ falls
        information[:, p] = information[p]
        free, total = len(parameters), self.weights @ (value - self.event * np.log(scale))
        return Point(parameters, float(total), scores[:, :free], information[:free, :free])

    def start(self, x: Floats, scale: float | None = None) -> Floats:
        """Take one step from a perfect fit. Too wide a scale does less harm, so double it."""
        if scale is None:
            variance = np.cov(self.y, aweights=self.weights, ddof=0)
            scale = 2 * math.sqrt(variance / self.errors.variance)
        scale = self.scale or scale
        _, slope, curvature = self.errors.terms(np.zeros(len(self.y)), self.event)
        weighted = x.T * self.weights
        target = weighted @ (scale * slope + curvature * self.y)
        coefficients = -generalized_inverse(-(weighted * curvature) @ x) @ target
        return coefficients if self.scale else np.append(coefficients, np.log(scale))

    def _step(self, point: Point) -> Floats:
        """Where the surface is not concave, the scores' own variance stands for the information."""
        information = point.information
        if np.linalg.eigvalsh(information)[0] < -1e-10 * np.abs(information.diagonal()).max():
            information = (point.scores.T * self.weights) @ point.scores
        return generalized_inverse(information) @ (self.weights @ point.scores)

    def maximize(self, x: Floats, start: Floats) -> tuple[Point, int]:
        """Return the maximum, and the number of steps."""
        best, has_failed = self.at(x, start), False
        step = self._step(best)
        for count in range(1, _MOST_STEPS + 1):
            trial = self.at(x, best.parameters + step)
            gain = trial.value - best.value if np.isfinite(trial.information).all() else np.nan
            if not has_failed and abs(gain) <= _TOLERANCE * max(abs(trial.value), 1):
                return trial, count
            if gain >= 0:
                best, step, has_failed = trial, self._step(trial), False
                continue
            step = step / 3
            if not has_failed and not self.scale:
                step[-1] = max(step[-1], -_STEEPEST)
            has_failed = True
        warn("Ran out of iterations and did not converge. Look for a level with no events.")
        return best, _MOST_STEPS
