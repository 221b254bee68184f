"""Generalized linear models, fitted to many resamples at once by Fisher scoring.

Each resample starts and stops where R's ``glm`` would, which shows in the fourth digit under a
link that is not canonical.
"""

import copy
import re
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_choice, shown
from .._base.errors import BootError, warn
from .._base.optional import require
from .._models.design import Design
from .._models.formula import spell
from .._models.least_squares import Solution
from .._tables.factors import Factor
from .._tools.models.fit import ALIAS_TOLERANCE, FittedGLM
from .._tools.models.refit import R_STEPS, TOLERANCE, extreme_means, inverse_link, starting_mean
from ._regression import Regression, mean_square, single_response

# R's names, and those of statsmodels.
_FAMILIES = {
    "binomial": "Binomial",
    "gaussian": "Gaussian",
    "Gamma": "Gamma",
    "gamma": "Gamma",
    "inverse.gaussian": "InverseGaussian",
    "poisson": "Poisson",
    "quasibinomial": "Binomial",
    "quasipoisson": "Poisson",
}
_LINKS = {
    "logit": "Logit",
    "probit": "Probit",
    "cauchit": "Cauchy",
    "cloglog": "CLogLog",
    "identity": "Identity",
    "log": "Log",
    "sqrt": "Sqrt",
    "inverse": "InversePower",
    "1/mu^2": "InverseSquared",
}
_FAMILY_CALL = re.compile(r"([\w.]+)(?:\((?:link=)?[\"']?([^\"']*)[\"']?\))?")


def check_family(family: Any) -> tuple[Any, bool]:
    """Return a statsmodels family, and whether its dispersion has to be estimated."""
    families = require("statsmodels.genmod.families", extra="models", purpose="glm()")
    if isinstance(family, families.Family):
        family = copy.copy(family)
        if isinstance(family, families.Binomial):
            family.n = 1  # a fit leaves its numbers of trials here
        fixed = families.Binomial, families.Poisson, families.NegativeBinomial
        return family, not isinstance(family, fixed)
    found = _FAMILY_CALL.fullmatch(family.replace(" ", "")) if isinstance(family, str) else None
    if found is None:
        raise BootError(
            'family must be a name such as "binomial", or a statsmodels family such as '
            f"sm.families.Binomial(); got {shown(family)}."
        )
    name = check_choice("family", found[1], tuple(_FAMILIES))
    made = getattr(families, _FAMILIES[name])()
    if found[2]:
        # Through the constructor, statsmodels would refuse or warn of links that R allows.
        made._link = getattr(families.links, _LINKS[check_choice("link", found[2], [*_LINKS])])()
    return made, name not in ("binomial", "poisson")


class GeneralizedLinearModel(Regression):
    """R's ``glm``."""

    def __init__(self, design: Design, variance: bool, family: Any, dispersed: bool) -> None:
        super().__init__(design, variance, ALIAS_TOLERANCE)
        y, trials = _read_response(design, type(family).__name__, dispersed)
        self._dispersed = dispersed
        self._model = FittedGLM(design.matrix, y, trials, trials, design.offset, family, y, False)
        with np.errstate(all="ignore"):
            start = starting_mean(self._model)
            self._start = family.link(start)
            deviance = self._means_and_deviances(self._start[np.newaxis], trials)[1]
        needs_positive = self._model.has_link("Log") and start.min() <= 0
        if needs_positive or not np.isfinite(self._start + deviance).all():
            raise BootError(
                "cannot find valid starting values: the link is undefined at some values of "
                f"{spell(design.formula.response)}. Choose another link."
            )

    def fit(self, frequencies: Floats) -> tuple[Solution, Floats]:
        model, count, p = self._model, len(frequencies), len(self.design.names)
        prior = frequencies * model.weights
        fits = Solution(
            np.full((count, p), np.nan),
            np.zeros((count, p), bool),
            np.full((count, p), np.nan),
            np.tile(self._start, (count, 1)),
        )
        means, deviances = self._means_and_deviances(fits.fitted, prior)
        weights, active = np.zeros_like(prior), np.arange(count)
        for _ in range(R_STEPS):
            weights[active], proposal = self._step(
                fits.fitted[active], means[active], prior[active]
            )
            means[active], new = self._retreat(proposal, fits, active, prior[active])
            for name, values in vars(proposal).items():
                getattr(fits, name)[active] = values
            moving = np.abs(new - deviances[active]) >= TOLERANCE * (np.abs(new) + 0.1)
            deviances[active], active = new, active[moving]
            if not active.size:
                break
        failed = ~np.isfinite(deviances)
        fits.aliased[failed] = True
        self._warn(bool(failed.any()), bool(active.size), means[(prior > 0) & ~failed[:, None]])
        if not self._dispersed:
            return fits, np.ones(count)
        residuals = np.where(
            prior > 0, (model.response - means) * model.family.link.deriv(means), 0
        )
        size = (frequencies * (model.weights > 0)).sum(axis=1)
        return fits, mean_square((weights * residuals**2).sum(axis=1), size, fits)

    def _step(self, predictors: Floats, means: Floats, prior: Floats) -> tuple[Floats, Solution]:
        """Return the working weights, and a fit whose fitted values are linear predictors."""
        model = self._model
        slopes = model.family.link.deriv(means)
        weights = prior / (slopes**2 * model.family.variance(means))
        target = predictors - model.offset + (model.response - means) * slopes
        # Cases outside the resample may have impossible means.
        usable = (weights > 0) & np.isfinite(weights) & np.isfinite(target)
        weights = np.where(usable, weights, 0)
        proposal = self.solver.solve(weights, np.where(usable, target, 0))
        proposal.fitted[:] += model.offset
        return weights, proposal

    def _retreat(
        self, proposal: Solution, fits: Solution, active: Any, prior: Floats
    ) -> tuple[Floats, Floats]:
        """Halve the steps that lead to impossible means. Return the means and the deviances."""
        means, deviances = self._means_and_deviances(proposal.fitted, prior)
        for _ in range(R_STEPS):
            # A first step has no coefficients to go back to.
            bad = ~np.isfinite(deviances) & np.isfinite(fits.coefficients[active, 0])
            if not bad.any():
                break
            for new, old in (
                (proposal.coefficients, fits.coefficients),
                (proposal.fitted, fits.fitted),
            ):
                new[bad] = (new[bad] + old[active[bad]]) / 2
            means[bad], deviances[bad] = self._means_and_deviances(proposal.fitted[bad], prior[bad])
        return means, deviances

    def _means_and_deviances(self, predictors: Floats, prior: Floats) -> tuple[Floats, Floats]:
        """The deviance is NaN for means that the family cannot have."""
        model = self._model
        means = np.array(inverse_link(model, predictors))
        squares = model.family.resid_dev(np.broadcast_to(model.response, means.shape), means) ** 2
        if not model.has_family("Gaussian"):
            squares[means <= 0] = np.nan
        if model.has_family("Binomial"):
            squares[means >= 1] = np.nan
        if model.has_link("Sqrt"):
            squares[predictors <= 0] = np.nan
        return means, np.where(prior > 0, prior * squares, 0).sum(axis=1)

    def _warn(self, failed: bool, unfinished: bool, means: Floats) -> None:
        if failed:
            warn(
                "no valid set of coefficients has been found for some fits, which are NaN. Try "
                "the family's default link."
            )
        advice = "in some fits. Look for extreme replicates, and simplify the model if need be."
        if unfinished:
            warn(f"glm.fit: algorithm did not converge {advice}")
        if extreme := extreme_means(self._model, means):
            warn(f"glm.fit: fitted {extreme} occurred {advice}")


def _read_response(design: Design, family: str, dispersed: bool) -> tuple[Floats, Floats]:
    """Return the response, as a proportion if it is binomial, and the numbers of trials."""
    response, name = design.response, spell(design.formula.response)
    if family != "Binomial":
        y = single_response(design)
        is_positive = family in ("Gamma", "InverseGaussian")
        if family != "Gaussian" and (y.min() < 0 or (is_positive and y.min() == 0)):
            raise BootError(
                f"{'non-positive' if is_positive else 'negative'} values not allowed for the "
                f"{family} family; {name} has {y.min():g}. Choose another family."
            )
        return y, np.ones(len(y))
    if isinstance(response, Factor):  # every level but the first is a success
        return (response.codes > 0).astype(float), np.ones(len(response.codes))
    if response.shape[1:] == (2,):
        counts = response
    else:
        counts = np.column_stack([single_response(design), 1 - single_response(design)])
    if counts.min() < 0:
        raise BootError(
            f"y values must be 0 <= y <= 1, or counts that are not negative; {name} has others. "
            "Write counts as cbind(successes, failures)."
        )
    if not dispersed and (np.abs(counts - counts.round()) > 1e-3).any():
        warn(
            "non-integer #successes in a binomial glm! Write counts as cbind(successes, "
            'failures), or use family="quasibinomial".'
        )
    trials = counts.sum(axis=1)
    return counts[:, 0] / np.where(trials > 0, trials, 1), trials
