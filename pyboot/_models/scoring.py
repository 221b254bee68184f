"""Fitting generalized linear models by Fisher scoring, one at a time or many at once.

A fit starts and stops where R's ``glm`` would, which shows in the fourth digit under a link that is
not canonical. Given a matrix of weights, there is one fit for each row, and every array gains that
axis. Callers silence NumPy's floating-point warnings.

References
----------
Nelder and Wedderburn (1972), Journal of the Royal Statistical Society A 135, 370-384.
"""

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.errors import BootError
from .families import Distribution, Response
from .least_squares import solve, solver
from .rank import GLM_TOLERANCE, LM_TOLERANCE

# With a rescue, a fit that is only slow, rather than heading for infinity, may go on this long.
_MOST_STEPS = 200


class Control(NamedTuple):
    """R's ``glm.control``: the relative change in deviance that ends a fit, and the most steps."""

    epsilon: float = 1e-8
    maxit: int = 25

    @property
    def tolerance(self) -> float:
        """The share of a column that must be new."""
        return GLM_TOLERANCE if self.epsilon == 1e-8 else min(LM_TOLERANCE, self.epsilon / 1000)


@dataclass(eq=False)
class Point:
    """Where the iteration stands. The deviance is NaN at means that the family cannot have."""

    coefficients: Any  # NaN at a start that is given by the means
    predictor: Floats
    mean: Floats
    slope: Floats  # of the mean, against the predictor
    deviance: Any


@dataclass(eq=False)
class Scored:
    """A finished fit. The weights and the solution are those of the last step."""

    point: Point
    weights: Floats
    solution: Any
    steps: Any
    converged: Any
    was_halved: Any


@dataclass(frozen=True, eq=False)
class Problem:
    """What the fits share. ``solve(weights, target)`` gives ``coefficients`` and ``fitted``."""

    model: Distribution
    y: Floats
    offset: Floats | float
    solve: Callable[[Floats, Floats], Any]
    control: Control

    def part(self, rows: Bools) -> "Problem":
        """Return what some of the fits share."""
        return self

    def at(self, coefficients: Any, predictor: Floats, prior: Floats) -> Point:
        """Evaluate the model. In a batch, a case of weight 0 is no part of its resample."""
        link, variance = self.model.link, self.model.variance
        mean, slope = link.mean_and_slope(predictor)
        deviances = variance.deviance(self.y, mean)
        if link.allows is not None:
            deviances[~link.allows(predictor)] = np.nan
        if variance.allows is not None and not link.is_bounded:
            deviances[~variance.allows(mean)] = np.nan
        if prior.ndim > 1:
            deviances[prior == 0] = 0
        # Unlike the BLAS, this sums a row of a batch in the same order as a single fit.
        deviance = np.add.reduce(deviances * prior, axis=-1)
        return Point(coefficients, predictor, mean, slope, deviance)


def score(problem: Problem, prior: Floats, point: Point, steps: int = 0) -> Scored:
    """Iterate from a point. A fit that finds no valid coefficients ends with a NaN deviance."""
    epsilon, most = problem.control
    while True:
        steps += 1
        weights, target = _working_data(problem, prior, point)
        solution = problem.solve(weights, target)
        proposal = problem.at(solution.coefficients, solution.fitted + problem.offset, prior)
        deviance = proposal.deviance
        if not math.isfinite(deviance.sum() if deviance.ndim else deviance):
            proposal = _retreat(problem, prior, proposal, point)
        moving = abs(proposal.deviance - point.deviance) >= epsilon * (abs(proposal.deviance) + 0.1)
        point, count = proposal, moving.sum() if moving.ndim else int(moving)
        if count < moving.size or steps >= most:
            break
    was_halved = ~np.isfinite(deviance)
    scored = Scored(point, weights, solution, np.full(moving.shape, steps), ~moving, was_halved)
    if count and steps < most:  # some of a batch go on
        rest = Point(*(values[moving] for values in vars(point).values()))
        _put(scored, moving, score(problem.part(moving), prior[moving], rest, steps))
    return scored


def _working_data(problem: Problem, prior: Floats, point: Point) -> tuple[Floats, Floats]:
    weights = prior * (point.slope * point.slope) / problem.model.variance.function(point.mean)
    target = point.predictor - problem.offset + (problem.y - point.mean) / point.slope
    if math.isfinite(np.vdot(weights, target)):
        return weights, target
    usable = np.isfinite(weights * target)
    return np.where(usable, weights, 0), np.where(usable, target, 0)


def _retreat(problem: Problem, prior: Floats, proposal: Point, previous: Point) -> Point:
    """Halve the steps that lead to impossible means, where there are coefficients to go back to."""
    can_go_back = np.isfinite(previous.coefficients).all(axis=-1)
    for _ in range(problem.control.maxit):
        bad = (~np.isfinite(proposal.deviance) & can_go_back)[..., np.newaxis]
        if not bad.any():
            break
        coefficients, predictor = (
            np.where(bad, (new + old) / 2, new)
            for new, old in (
                (proposal.coefficients, previous.coefficients),
                (proposal.predictor, previous.predictor),
            )
        )
        proposal = problem.at(coefficients, predictor, prior)
    return proposal


def _put(whole: Any, rows: Any, part: Any) -> None:
    for name, values in vars(part).items():
        if dataclasses.is_dataclass(values):
            _put(getattr(whole, name), rows, values)
        else:
            getattr(whole, name)[rows] = values


def fit_glm(
    design: Floats,
    response: Response,
    offset: Floats | None,
    model: Distribution,
    control: Control = Control(),  # noqa: B008
    *,
    start: Floats | None = None,
    predictor: Floats | None = None,
    rescue: Floats | None = None,
) -> Scored:
    """Fit one model, from R's starting means, or else from coefficients or a linear predictor.

    ``rescue`` is the linear predictor of a fit found elsewhere. With it, a fit that R would give
    up starts again from there, and one that is slow gets more steps.
    """
    shift, prior = 0.0 if offset is None else offset, response.weights
    problem = Problem(model, response.y, shift, solver(design, control.tolerance), control)
    if start is not None:
        predictor = design @ start + shift
    elif predictor is None:
        predictor = model.link.function(model.starting_means(response.y, response.trials))
    point = problem.at(
        np.full(design.shape[1], np.nan) if start is None else start, predictor, prior
    )
    can_start = math.isfinite(point.deviance + predictor.sum())
    scored = score(problem, prior, point) if can_start else None
    failed = scored is None or not math.isfinite(scored.point.deviance)
    if rescue is not None and failed:
        start = solve(design, rescue - shift, prior, control.tolerance).coefficients
        patient = control._replace(maxit=_MOST_STEPS)
        return fit_glm(design, response, offset, model, patient, start=start)
    if scored is None or failed:
        reason = (
            "no valid set of coefficients has been found"
            if can_start
            else "cannot find valid starting values"
        )
        raise BootError(
            f"{reason}: the link leads to impossible means. Pass start=, or try another link."
        )
    if rescue is not None and not scored.converged and not model.extreme_means(scored.point.mean):
        patient_problem = dataclasses.replace(problem, control=control._replace(maxit=_MOST_STEPS))
        return score(patient_problem, prior, scored.point, control.maxit)
    return scored


def doubts(scored: Scored, model: Distribution) -> list[str]:
    """List R's warnings about one fit."""
    found = [] if scored.converged else ["glm.fit: algorithm did not converge"]
    if scored.was_halved:
        found.append("glm.fit: algorithm stopped at boundary value")
    if extreme := model.extreme_means(scored.point.mean):
        found.append(f"glm.fit: fitted {extreme} occurred")
    return found
