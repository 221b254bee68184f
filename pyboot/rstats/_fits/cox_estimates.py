"""Fitting Cox's model, and the fields of the result."""

from __future__ import annotations

import dataclasses
import functools
import math

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_flag, check_option
from ..._base.errors import BootError, DiffersFromR, warn
from ..._models import cox
from ..._models.concordance import concordance
from ..._models.expressions import function_name
from ..._models.grouping import strata as joined_strata
from ..._models.terms import Terms, read_terms
from ..._models.values import Matrix, Value
from .._survival import with_near_ties_joined
from .iteration_settings import read_control
from .regression import FitOfTerms, tied_product

_RESPONSES = ("time", "status"), ("start", "stop", "status")


@functools.lru_cache(maxsize=64)
def _without_groups(terms: Terms) -> tuple[Terms, list[int], list[int]]:
    """Return the terms that have coefficients, coded as with an intercept; strata; and clusters."""
    roles = [function_name(variable.node) for variable in terms.variables]
    named = {k for k, role in enumerate(roles) if role in ("strata", "cluster")}
    if any(len(term) > 1 and named.intersection(term) for term in terms.terms):
        raise BootError("strata() cannot be part of an interaction. Write x:g + strata(g) instead.")
    others = tuple(term for term in terms.terms if term[0] not in named)
    strata, clusters = (
        [term[0] for term in terms.terms if roles[term[0]] == role]
        for role in ("strata", "cluster")
    )
    return dataclasses.replace(terms, terms=others, has_intercept=True), strata, clusters


class CoxEstimates(FitOfTerms):
    """The maximum of a partial likelihood. `CoxFit` documents its fields."""

    @np.errstate(all="ignore")
    def _fit(self) -> None:
        recipe = self._recipe
        self.method = check_option(
            "ties", recipe.arguments.get("ties", "efron"), ("efron", "breslow", "exact")
        )
        self._control = cox.Control(
            **read_control(recipe.arguments.get("control"), cox.Control._field_defaults)
        )
        terms, self._strata_variables, clusters = _without_groups(
            read_terms(recipe.formula, recipe.source.labels)
        )
        design = self._build(terms, keeps_levels=True)
        frame, self._names = design.frame, self._names[1:]
        self._read_response(terms.response.name, frame.values[0])
        parts = [frame.values[k] for k in self._strata_variables]
        self._strata = joined_strata(*parts) if parts else None
        self._clusters = (
            joined_strata(*(frame.values[k] for k in clusters)).codes if clusters else None
        )
        weights = np.ones(self.n) if self.weights is None else self.weights
        if not weights.all():
            raise BootError(
                "weights must be positive in coxph(); got 0. Leave those cases out with subset=."
            )
        if self.method == "exact" and (self._is_robust or (weights != 1).any()):
            raise BootError('ties="exact" takes no weights and no robust variance. Use "efron".')
        self._sets = cox.RiskSets(
            self._time, self._event, self._stratum_codes(), weights, self.method, self._entry
        )
        self._standardize(design.matrix[:, 1:], weights)
        self._offset = 0.0 if frame.offset is None else frame.offset - frame.offset.mean()
        self._null, self._best, self.iter = cox.maximize(
            self._sets, self._x, self._offset, self._control
        )
        self._inverse = cox.generalized_inverse(self._best.information)
        self._estimates = np.where(
            self._inverse.diagonal() > 0, self._best.coefficients * self._scales, np.nan
        )
        self._warn_if_infinite()

    def _read_response(self, name: str, response: Value) -> None:
        if not isinstance(response, Matrix) or response.labels not in _RESPONSES:
            raise BootError(
                "The response of coxph() must be Surv(time, status) or Surv(start, stop, status); "
                f"got {name}."
            )
        times = with_near_ties_joined(response.values[:, :-1].T.ravel()).reshape(-1, len(response))
        self._time, self._entry = times[-1], times[0] if len(times) > 1 else None
        self._event = response.values[:, -1] == 1
        self.n, self.nevent = len(response), int(self._event.sum())

    def _stratum_codes(self) -> Ints:
        return np.zeros(self.n, np.intp) if self._strata is None else self._strata.codes

    def _standardize(self, x: Floats, weights: Floats) -> None:
        is_indicator = ((x == 0) | (np.abs(x) == 1)).all(axis=0)
        self._means = np.where(is_indicator, 0, weights @ x / weights.sum())
        spreads = weights @ np.abs(x - self._means) / weights.sum()
        self._scales = 1 / np.where(is_indicator | (spreads == 0), 1, spreads)
        self._x = (x - self._means) * self._scales

    def _warn_if_infinite(self) -> None:
        remaining = np.abs(self._inverse @ self._best.score) * self._scales
        limit = np.maximum(
            self._control.eps, math.sqrt(self._control.eps) * np.abs(self._estimates)
        )
        if (
            self.iter <= self._control.iter_max
            and (doubtful := np.flatnonzero(remaining > limit)).size
        ):
            warn(
                f"Loglik converged before variable {','.join(self._names[k] for k in doubtful)}; "
                "coefficient may be infinite. Look for a level with no events."
            )

    @property
    def means(self) -> pd.Series:
        """The covariates of the baseline."""
        return pd.Series(self._means, list(self._names), copy=True)

    @property
    def linear_predictors(self) -> Floats:
        """Each case's log hazard, relative to the baseline."""
        sums = tied_product(self._x, self._best.coefficients)
        result: Floats = sums + (0 if self._frame.offset is None else self._frame.offset)
        return result

    @property
    def residuals(self) -> Floats:
        """The martingale residuals."""
        result: Floats = self._event - self._best.expected
        return result

    @property
    def loglik(self) -> Floats:
        """The log partial likelihood without the covariates, and with them."""
        return np.array([self._null.value, self._best.value])

    @property
    def score(self) -> float:
        """The score test of all the covariates."""
        return float(
            self._null.score @ cox.generalized_inverse(self._null.information) @ self._null.score
        )

    @property
    def wald_test(self) -> float:
        """The Wald test of all the covariates."""
        estimates = self._best.coefficients
        if np.count_nonzero(cox.generalized_inverse(self._covariance()).diagonal()) < self._rank:
            warn(
                "R's Wald test passes over covariates whose scale is far from the others'; all "
                "were tested. To get the same from both, rescale them.",
                DiffersFromR,
            )
        return float(estimates @ cox.generalized_inverse(self._scaled_covariance()) @ estimates)

    @functools.cached_property
    def concordance(self) -> pd.Series:
        """The pairs of each kind, Harrell's concordance, and its standard error."""
        return pd.Series(self._pairs()[0])

    def _pairs(self) -> tuple[dict[str, float], Floats]:
        cases = self._time, self._event, self.linear_predictors, self._stratum_codes()
        return concordance(*cases, self._sets.weights, self._entry, self._clusters)

    @property
    def _is_robust(self) -> bool:
        """As in R, clusters and weights that are not whole numbers get the sandwich variance."""
        is_fractional = self.weights is not None and bool((self.weights % 1).any())
        asked = self._recipe.arguments.get("robust", is_fractional)
        return check_flag("robust", asked) or self._clusters is not None

    def _weighted_scores(self, at: cox.Likelihood) -> Floats:
        return self._sets.weights[:, np.newaxis] * cox.score_residuals(self._sets, self._x, at)

    def _independent_scores(self, at: cox.Likelihood) -> Floats:
        """Return a row for each cluster, or else for each case."""
        scores = self._weighted_scores(at)
        if self._clusters is None:
            return scores
        return np.asarray(pd.DataFrame(scores).groupby(self._clusters).sum())

    def _scaled_covariance(self) -> Floats:
        if not self._is_robust:
            return self._inverse
        influence = self._independent_scores(self._best) @ self._inverse
        return influence.T @ influence

    def _covariance(self) -> Floats:
        return self._scaled_covariance() * np.outer(self._scales, self._scales)

    @property
    def _rank(self) -> int:
        return int(np.count_nonzero(~np.isnan(self._estimates)))

    def _log_likelihood(self) -> tuple[float, int]:
        return self._best.value, self._rank
