"""A generalized linear model as cross-validation and the diagnostics need it, whoever fitted it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats, Ints
from .._base.errors import BootError, warn
from .._models.families import Distribution, Response
from .._models.scoring import Scored, doubts, fit_glm


@dataclass(frozen=True, eq=False)
class FittedGLM:
    """A model and the cases to which it was fitted."""

    design: Floats
    response: Response
    offset: Floats
    model: Distribution
    linear_predictor: Floats  # offset included
    dispersion: float  # as the fit has it
    # For each row that the fit was given, whether it escaped being dropped as missing.
    used: Bools
    row_labels: Any
    # Of a yes/no response, statsmodels models the first level and R the second.
    reversed_levels: bool = False
    # How R would fit it: `fit_glm`'s control and start. None for a fit that R never made.
    settings: dict[str, Any] | None = field(default=None)

    def in_r_coding(self, values: Floats) -> Floats:
        """Convert responses or predictions to those of R's model."""
        return 1 - values if self.reversed_levels else values

    def deviances(self, mean: Floats) -> Floats:
        """Return each case's part of the deviance."""
        y, weights, _ = self.response
        return np.where(weights > 0, weights * self.model.variance.deviance(y, mean), 0)


@dataclass(frozen=True, eq=False)
class Refit:
    """A maximum-likelihood fit. The predictions are for all cases, held out or not."""

    linear_predictor: Floats
    mean: Floats
    scored: Scored  # of the training cases that have weight
    doubts: list[str]  # R's warnings

    @property
    def rank(self) -> int:
        """The number of coefficients that are not aliased."""
        return int(self.scored.solution.rank)


@np.errstate(all="ignore")
def refit(fit: FittedGLM, design: Floats, counts: Ints) -> Refit:
    """Fit the columns of ``design`` to the cases, each counted so many times, with R's numbers.

    statsmodels starts and stops elsewhere, and spreads a coefficient over redundant columns.
    """
    counted = fit.response._replace(weights=fit.response.weights * counts)
    rows = np.flatnonzero(counted.weights > 0)
    if not rows.size:
        raise BootError("no case with a positive weight is left to fit.")
    response = Response(*(values[rows] for values in counted))
    settings = {"rescue": fit.linear_predictor[rows]} if fit.settings is None else fit.settings
    scored = fit_glm(design[rows], response, fit.offset[rows], fit.model, **settings)
    predictor = design @ scored.point.coefficients + fit.offset
    found = [doubt for doubt in doubts(scored, fit.model) if "boundary" not in doubt]
    return Refit(predictor, fit.model.link.inverse(predictor), scored, found)


@np.errstate(all="ignore")
def refit_whole(fit: FittedGLM) -> Refit:
    """Fit all the cases as R would, and warn if that is not the fit that the user passed."""
    whole, (y, weights, _) = (
        refit(fit, fit.design, np.ones(len(fit.design), dtype=int)),
        fit.response,
    )
    means = (
        fit.model.link.inverse(fit.linear_predictor),
        whole.mean,
        np.full(len(y), np.average(y, weights=weights)),
    )
    theirs, ours, null = (fit.deviances(mean).sum() for mean in means)
    if (
        abs(theirs - ours) > 1e-4 * ours + 1e-6 * null + 1e-20 * (weights @ y**2)
        and not whole.doubts
    ):
        warn(
            f"glmfit has a deviance of {theirs:.6g}, but the maximum-likelihood fit has "
            f"{ours:.6g} and was used instead. Check that glmfit converged and has no penalty."
        )
    return whole
