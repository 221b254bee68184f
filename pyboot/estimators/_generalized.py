"""The coefficients of a generalized linear model, refitted with the frequencies as weights."""

from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError, warn
from .._models.batched_least_squares import Solution
from .._models.design import Design
from .._models.families import (
    Distribution,
    distribution_of,
    not_a_family,
    read_family,
    read_response,
)
from .._models.foreign_families import from_statsmodels, is_statsmodels_family
from .._models.scoring import Control, Point, Problem, score
from ._regression import Regression, mean_square


def check_family(family: Any) -> Distribution:
    """Read one of R's families or of statsmodels'."""
    if is_statsmodels_family(family):
        return from_statsmodels(family)
    if (found := read_family(family)) is None:
        raise not_a_family(family, "a statsmodels family such as sm.families.Binomial()")
    return distribution_of(found)


class GeneralizedLinearModel(Regression):
    """R's ``glm``."""

    @np.errstate(all="ignore")
    def __init__(self, design: Design, variance: bool, model: Distribution) -> None:
        super().__init__(design, variance, Control().tolerance)
        name = design.layout.terms.response.name
        y, self._weights, trials = read_response(name, design.frame.values[0], None, model)
        self._problem = Problem(model, y, design.offset, self.solver.solve, Control())
        self._start = model.link.function(model.starting_means(y, trials))
        if not np.isfinite(
            self._start + self._starting_points(self._weights[np.newaxis]).deviance
        ).all():
            raise BootError(
                "cannot find valid starting values: the link is undefined at some values of "
                f"{name}. Choose another link."
            )

    def _starting_points(self, prior: Floats) -> Point:
        unknown = np.full((len(prior), self.design.matrix.shape[1]), np.nan)
        return self._problem.at(unknown, np.tile(self._start, (len(prior), 1)), prior)

    def fit(self, frequencies: Floats) -> tuple[Solution, Floats]:
        model, prior = self._problem.model, frequencies * self._weights
        scored = score(self._problem, prior, self._starting_points(prior))
        point, solution, failed = scored.point, scored.solution, ~np.isfinite(scored.point.deviance)
        solution.coefficients[:], solution.aliased[failed] = point.coefficients, True
        self._warn(
            bool(failed.any()),
            not scored.converged.all(),
            point.mean[(prior > 0) & ~failed[:, None]],
        )
        if not model.is_dispersed:
            return solution, np.ones(len(prior))
        residuals = np.where(prior > 0, (self._problem.y - point.mean) / point.slope, 0)
        size = (frequencies * (self._weights > 0)).sum(axis=1)
        return solution, mean_square((scored.weights * residuals**2).sum(axis=1), size, solution)

    def _warn(self, failed: bool, unfinished: bool, means: Floats) -> None:
        if failed:
            warn(
                "no valid set of coefficients has been found for some fits, which are NaN. Try "
                "the family's default link."
            )
        advice = "in some fits. Look for extreme replicates, and simplify the model if need be."
        if unfinished:
            warn(f"glm.fit: algorithm did not converge {advice}")
        if extreme := self._problem.model.extreme_means(means):
            warn(f"glm.fit: fitted {extreme} occurred {advice}")
