"""Fitting a GLM again, to some or all of its cases, by iteratively reweighted least squares.

statsmodels could do this, but not with R's numbers: it starts and stops elsewhere, which shows in
the fourth digit under a non-canonical link, and it spreads a coefficient over redundant columns
where R drops the later ones. Its families and links are used as they are.
"""

import dataclasses
from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Bools, Floats
from ..._base.errors import BootError, warn
from .fit import FittedGLM, independent_columns, qr_triangle

_EPSILON = float(np.finfo(float).eps)
# R's glm.control: the relative change in deviance that ends the iteration, and the most steps.
TOLERANCE = 1e-8
R_STEPS = 25
# A fit that is only slow, rather than heading for infinity, may go on for longer.
_MOST_STEPS = 200
_MOST_HALVINGS = 50
# R takes log odds beyond this as certainty.
_LARGEST_LOGIT = 30
_LINKS_TO_UNIT_INTERVAL = ("Logit", "Probit", "Cauchy", "CLogLog", "LogLog")


@dataclass(frozen=True, eq=False)
class Refit:
    """A maximum-likelihood fit. The predictions are for all cases, held out or not."""

    linear_predictor: Floats
    mean: Floats
    rank: int
    working_weights: Floats  # of the last step; 0 for a case that was not fitted
    doubts: list[str]  # R's warnings


def is_linear(fit: FittedGLM) -> bool:
    """Tell whether the fit is one of least squares."""
    return fit.has_family("Gaussian") and fit.has_link("Identity")


def refit(fit: FittedGLM, design: Floats, training: Bools) -> Refit:
    """Fit the columns of ``design`` to the training cases."""
    rows = np.flatnonzero(training & (fit.weights > 0))
    if not rows.size:
        raise BootError("no case with a positive weight is left to fit.")
    design = design[:, independent_columns(design[rows], fit.weights[rows])]
    part = dataclasses.replace(
        fit,
        design=design[rows],
        response=fit.response[rows],
        weights=fit.weights[rows],
        trials=fit.trials[rows],
        offset=fit.offset[rows],
        linear_predictor=fit.linear_predictor[rows],
    )
    weights = np.zeros(len(design))
    with np.errstate(all="ignore"):
        coefficients, weights[rows], converged = _maximize(part)
        linear_predictor = design @ coefficients + fit.offset
        mean = inverse_link(fit, linear_predictor)
    doubts = [] if converged else ["glm.fit: algorithm did not converge"]
    if extreme := extreme_means(fit, mean[rows]):
        doubts.append(f"glm.fit: fitted {extreme} occurred")
    return Refit(linear_predictor, mean, design.shape[1], weights, doubts)


def refit_whole(fit: FittedGLM) -> Refit:
    """Fit all the cases as R would, and warn if that is not the fit that the user passed."""
    whole = refit(fit, fit.design, np.ones(len(fit.design), dtype=bool))
    constant = np.full_like(whole.mean, np.average(fit.response, weights=fit.weights))
    with np.errstate(all="ignore"):
        theirs, ours, null = (
            fit.family.deviance(fit.response, mean, fit.weights)
            for mean in (inverse_link(fit, fit.linear_predictor), whole.mean, constant)
        )
    rounding = 1e-20 * (fit.weights @ fit.response**2)
    if abs(theirs - ours) > 1e-4 * ours + 1e-6 * null + rounding and not whole.doubts:
        warn(
            f"glmfit has a deviance of {theirs:.6g}, but the maximum-likelihood fit has "
            f"{ours:.6g} and was used instead. Check that glmfit converged and has no penalty."
        )
    return whole


def _maximize(fit: FittedGLM) -> tuple[Floats, Floats, bool]:
    """Return the coefficients, the last working weights, and whether the iteration converged."""
    if is_linear(fit):
        return _least_squares(fit.design, fit.response - fit.offset, fit.weights), fit.weights, True
    solution = _score(fit, fit.family.link(starting_mean(fit)), None)
    if solution is None:  # R would ask for starting values; the user's own fit provides them
        start = _least_squares(fit.design, fit.linear_predictor - fit.offset, fit.weights)
        solution = _score(fit, fit.design @ start + fit.offset, start)
    if solution is None:
        raise BootError("no valid set of coefficients has been found. Try another link.")
    return solution


def starting_mean(fit: FittedGLM) -> Floats:
    if fit.has_family("Binomial"):
        return (fit.trials * fit.response + 0.5) / (fit.trials + 1)
    if fit.has_family("Poisson"):
        return fit.response + 0.1
    if fit.has_family("NegativeBinomial"):
        return np.where(fit.response == 0, 1 / 6, fit.response)
    return fit.response


def _score(
    fit: FittedGLM, linear_predictor: Floats, coefficients: Floats | None
) -> tuple[Floats, Floats, bool] | None:
    """Run Fisher scoring. Return None if it cannot stay among the means that are possible."""
    mean, deviance = _mean_and_deviance(fit, linear_predictor)
    if not np.isfinite(deviance + linear_predictor).all():
        return None
    for step in range(1, _MOST_STEPS + 1):
        slope = fit.family.link.deriv(mean)
        weights = fit.weights / (slope**2 * fit.family.variance(mean))
        target = linear_predictor - fit.offset + (fit.response - mean) * slope
        proposal = _least_squares(fit.design, target, weights)
        for _ in range(_MOST_HALVINGS):
            linear_predictor = fit.design @ proposal + fit.offset
            mean, new_deviance = _mean_and_deviance(fit, linear_predictor)
            if np.isfinite(new_deviance) or coefficients is None:
                break
            proposal = (proposal + coefficients) / 2
        if not np.isfinite(new_deviance):
            return None
        converged = abs(new_deviance - deviance) < TOLERANCE * (abs(new_deviance) + 0.1)
        coefficients, deviance = proposal, new_deviance
        if converged or (step >= R_STEPS and extreme_means(fit, mean)):
            break
    return proposal, weights, converged


def _least_squares(design: Floats, response: Floats, weights: Floats) -> Floats:
    # With the response as a last column, one factorization gives both R and Q'y.
    p = design.shape[1]
    augmented = np.column_stack([design, response]) * np.sqrt(weights)[:, None]
    triangle = qr_triangle(augmented)
    return np.asarray(np.linalg.solve(triangle[:p, :p], triangle[:p, p]))


def inverse_link(fit: FittedGLM, linear_predictor: Floats) -> Floats:
    """As in R, the result stays just inside the range of the inverse."""
    mean = np.asarray(fit.family.link.inverse(linear_predictor))
    if fit.has_link("Logit"):
        mean = np.where(np.abs(linear_predictor) > _LARGEST_LOGIT, mean.round(), mean)
    if fit.has_link(*_LINKS_TO_UNIT_INTERVAL):
        return mean.clip(_EPSILON, 1 - _EPSILON)
    return np.maximum(mean, _EPSILON) if fit.has_link("Log") else mean


def _mean_and_deviance(fit: FittedGLM, linear_predictor: Floats) -> tuple[Floats, float]:
    """The deviance is NaN for means that the family cannot have."""
    mean = inverse_link(fit, linear_predictor)
    too_low = not fit.has_family("Gaussian") and mean.min() <= 0
    too_high = fit.has_family("Binomial") and mean.max() >= 1
    if too_low or too_high or (fit.has_link("Sqrt") and linear_predictor.min() <= 0):
        return mean, np.nan
    return mean, float(fit.family.deviance(fit.response, mean, fit.weights))


def extreme_means(fit: FittedGLM, mean: Floats) -> str:
    """Say in R's words which fitted values have reached the edge of their range, if any."""
    if fit.has_family("Binomial") and (np.minimum(mean, 1 - mean) < 10 * _EPSILON).any():
        return "probabilities numerically 0 or 1"
    if fit.has_family("Poisson") and (mean < 10 * _EPSILON).any():
        return "rates numerically 0"
    return ""
