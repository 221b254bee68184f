"""Fitting a generalized linear model, and the fields of the result."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import (
    check_vector,
)
from ..._base.errors import BootError, warn
from ..._models.families import (
    Distribution,
    Family,
    Response,
    distribution_of,
    minus_twice_log_likelihood,
    not_a_family,
    read_family,
    read_response,
)
from ..._models.profiles import CoefficientProfile, limits
from ..._models.scoring import Control, Scored, doubts, fit_glm
from .iteration_settings import read_control
from .regression import Regression


class ScoredFit(Regression):
    """A model that is fitted by Fisher's scoring. `GeneralizedFit` documents its fields."""

    family: Family
    _model: Distribution
    _response: Response
    _control: Control
    _scored: Scored

    def _fit(self) -> None:
        self._read()
        self._finish(None)

    def _first_model(self) -> tuple[Family, Distribution]:
        family = read_family(given := self._recipe.arguments.get("family", "gaussian"))
        if family is None:
            raise not_a_family(
                given, "a family such as rstats.binomial(). The data come third, or as data="
            )
        return family, distribution_of(family)

    def _read(self) -> None:
        arguments = self._recipe.arguments
        self.family, self._model = self._first_model()
        self._control = Control(**read_control(_given_control(arguments), Control._field_defaults))
        design = self._build()
        name, frame, start = design.layout.terms.response.name, design.frame, arguments.get("start")
        self._response = read_response(name, frame.values[0], frame.weights, self._model)
        y = self._response.y
        if self.family.family == "poisson" and len(odd := y[abs(y - y.round()) > 1e-7]):
            warn(f"non-integer x = {odd[0]:f}, which has probability 0. Use quasipoisson.")
        if start is not None:
            start = check_vector("start", start, length=len(self._names), per="coefficient")
        self._start = start

    def _finish(self, scored: Scored | None) -> None:
        """Keep the result of scoring, which is done here unless it was done with other fits."""
        if scored is None:
            self._scored = self._refit(self._design.matrix, self._frame.offset, start=self._start)
        else:
            self._scored = self._warned_of(scored)
        self._keep(self._scored.solution)

    @np.errstate(all="ignore")
    def _refit(self, columns: Floats, offset: Floats | None, **start: Any) -> Scored:
        return self._warned_of(
            fit_glm(columns, self._response, offset, self._model, self._control, **start)
        )

    def _warned_of(self, scored: Scored) -> Scored:
        for doubt in doubts(scored, self._model):
            warn(f"{doubt}. Look for terms that separate the responses, and simplify the model.")
        return scored

    @property
    def y(self) -> Floats:
        """The response, as a proportion if it is binomial."""
        return self._response.y.copy()

    @property
    def fitted_values(self) -> Floats:
        """The fitted mean of each case."""
        return self._scored.point.mean.copy()

    @property
    def linear_predictors(self) -> Floats:
        """The link of each fitted mean."""
        return self._scored.point.predictor.copy()

    @property
    def residuals(self) -> Floats:
        """The working residuals."""
        result: Floats = (self.y - self.fitted_values) / self._model.link.slope(
            self.linear_predictors
        )
        return result

    @property
    def weights(self) -> Floats:
        """The working weights of the last step."""
        return self._scored.weights.copy()

    @property
    def prior_weights(self) -> Floats:
        """The weights that were given, times any numbers of trials."""
        return self._response.weights.copy()

    def _prior_weights(self) -> Floats:
        return self._response.weights

    @property
    def deviance(self) -> float:
        """The residual deviance."""
        return float(self._scored.point.deviance)

    @functools.cached_property
    @np.errstate(all="ignore")
    def null_deviance(self) -> float:
        """The deviance with only the intercept and the offset."""
        (y, weights, _), offset = self._response, self._frame.offset
        if not self._design.layout.terms.has_intercept:
            mean = self._model.link.inverse(np.zeros(len(y)) if offset is None else offset)
        elif offset is None:
            mean = np.full(len(y), weights @ y / weights.sum())
        else:
            ones = np.ones((len(y), 1))
            return float(self._refit(ones, offset, predictor=self.linear_predictors).point.deviance)
        return float(weights @ self._model.variance.deviance(y, mean))

    @property
    def df_residual(self) -> int:
        """The residual degrees of freedom."""
        return int(np.count_nonzero(self._response.weights)) - self.rank

    @property
    def df_null(self) -> int:
        """The degrees of freedom of the null deviance."""
        return self.df_residual + self.rank - self._design.layout.terms.has_intercept

    @property
    def aic(self) -> float:
        """Akaike's information criterion; NaN for a quasi family."""
        with np.errstate(all="ignore"):
            value = minus_twice_log_likelihood(
                self._model, self._response, self.fitted_values, self.deviance
            )
        return value + 2 * self.rank

    @property
    def iter(self) -> int:
        """The number of steps."""
        return int(self._scored.steps) if self._names else 0

    @property
    def converged(self) -> bool:
        """Whether the iteration ended by itself."""
        return bool(self._scored.converged)

    @property
    def boundary(self) -> bool:
        """Whether a step had to be shortened."""
        return bool(self._scored.was_halved)

    def _dispersion(self) -> float:
        if not self._model.is_dispersed:
            return 1.0
        return (
            float(self.weights @ self.residuals**2) / self.df_residual
            if self.df_residual
            else math.nan
        )

    def _is_scaled(self) -> bool:
        """In profiles and deletions, R takes even the negative binomial to have a dispersion."""
        return self.family.family not in ("binomial", "poisson")

    def _freedom(self) -> float:
        return self.df_residual if self._model.is_dispersed else math.inf

    def _covariance(self) -> Floats:
        return self._solution.with_nan(self._dispersion() * self._solution.unscaled_covariance)

    def _log_likelihood(self) -> tuple[float, int]:
        parameters = self.rank + self._model.is_dispersed
        return parameters - self.aic / 2, parameters

    def _size_for_bic(self) -> int:
        return len(self._frame.cases)

    def _limits(self, chosen: list[int], tail: float) -> Floats:
        from scipy.special import ndtri

        errors, height = np.sqrt(self._covariance().diagonal()), -float(ndtri(tail))
        # R's grid counts cases of weight 0, and aliased coefficients.
        freedom = max(len(self.y) - len(self._names), 1) if self._is_scaled() else math.inf
        shared = (self._scored, self._refit, self._design.offset, self._dispersion())
        profiles = [CoefficientProfile(*shared, k, errors[k]) for k in chosen]
        return np.reshape([limits(p, tail, freedom, height) for p in profiles], (-1, 2))


def _given_control(arguments: dict[str, Any]) -> Any:
    """R takes the settings in ``control``, or else as arguments of their own."""
    loose = {name: arguments[name] for name in Control._fields if name in arguments}
    if loose and "control" in arguments:
        raise BootError(
            f"{' and '.join(loose)} cannot be given beside control, where R would ignore that. "
            "Put all the settings in control."
        )
    return arguments.get("control", loose or None)
