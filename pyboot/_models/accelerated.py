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


class _Cases(NamedTuple):
    """Each log-likelihood, and its derivatives by the location and the log of the scale."""

    value: Floats
    slopes: Floats  # 2 by n
    curvatures: Floats  # 2 by 2 by n


@dataclass(frozen=True, eq=False)
class Problem:
    """The bounds of each time on the scale of the model, less any offset; equal for an event.

    ``scale`` is 0 if it is to be estimated.
    """

    lower: Floats
    upper: Floats
    weights: Floats
    errors: Errors
    scale: float

    @property
    def event(self) -> Bools:
        """Whether each time is known exactly."""
        return np.equal(self.lower, self.upper)

    def _beyond(self, gaps: Floats, event: Bools, scale: float) -> _Cases:
        """Take the density of an event, and else the chance of lasting longer."""
        z = gaps / scale
        value, slope, curvature = self.errors.terms(z, event)
        mixed = curvature * z + slope
        return _Cases(
            value - event * np.log(scale),
            -np.array([slope / scale, slope * z + event]),
            np.array([[curvature / scale**2, mixed / scale], [mixed / scale, mixed * z]]),
        )

    def _cases(self, location: Floats, scale: float) -> _Cases:
        """The chance of an interval is that of passing its start, less that of passing its end."""
        event = self.event
        found = self._beyond(self.lower - location, event, scale)
        if not (ends := ~event & (self.upper < np.inf)).any():
            return found
        first = _Cases(*(np.where(self.lower > -np.inf, part, 0)[..., ends] for part in found))
        last = self._beyond((self.upper - location)[ends], event[ends], scale)
        odds = 1 / np.expm1(first.value - last.value)
        change = np.where(odds > 0, first.slopes - last.slopes, 0)
        bend = np.where(odds > 0, first.curvatures - last.curvatures, 0)
        bend -= (1 + odds) * change * change[:, np.newaxis]
        found.value[ends] = first.value - np.log1p(odds)
        found.slopes[:, ends] = first.slopes + odds * change
        found.curvatures[..., ends] = first.curvatures + odds * bend
        return found

    def at(self, x: Floats, parameters: Floats) -> Point:
        """Evaluate the model."""
        p, free = x.shape[1], len(parameters)
        cases = self._cases(x @ parameters[:p], self.scale or np.exp(parameters[-1]))
        scores = np.column_stack([x * cases.slopes[0, :, np.newaxis], cases.slopes[1]])
        (by_location, mixed), (_, by_scale) = -self.weights * cases.curvatures
        information = np.empty((p + 1, p + 1))
        information[:p, :p] = (x.T * by_location) @ x
        information[p] = information[:, p] = np.append(mixed @ x, by_scale.sum())
        total = float(self.weights @ cases.value)
        return Point(parameters, total, scores[:, :free], information[:free, :free])

    def start(self, x: Floats, scale: float | None = None) -> Floats:
        """Take one step from a perfect fit. Too wide a scale does less harm, so double it."""
        bounds = np.array([self.lower, self.upper])
        middle = np.mean(bounds, axis=0, where=np.isfinite(bounds))
        if scale is None:
            variance = np.cov(middle, aweights=self.weights, ddof=0)
            scale = 2 * math.sqrt(variance / self.errors.variance)
        scale = self.scale or scale
        cases, weighted = self._cases(middle, scale), x.T * self.weights
        precision = -cases.curvatures[0, 0]
        target = weighted @ (precision * middle + cases.slopes[0])
        coefficients = generalized_inverse((weighted * precision) @ x) @ target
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
