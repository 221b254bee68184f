"""Cox's proportional hazards model."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_flag, check_level, check_option
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.types import Frame
from ..._models import cox
from ..._models.concordance import concordance
from ..._models.expressions import function_name
from ..._models.grouping import strata as joined_strata
from ..._models.new_cases import like_fitted, new_source, new_values
from ..._models.terms import Terms, read_terms
from ..._models.values import Matrix, Value, factor_of
from ..._tables.factors import Factor
from .._survival import with_near_ties_joined
from .._survival_curve import SurvivalCurve
from .._survival_fits import Lifetimes
from .anova import Anova
from .cox_curves import curves_of_cases, hazards_of_cases
from .cox_summary import CoxSummary, fit_text
from .cox_tables import deletion_table, deviance_table
from .iteration_settings import read_control
from .selection import Searchable
from .single_terms import Scope

_RESPONSES = ("time", "status"), ("start", "stop", "status")
_RESIDUALS = "martingale", "deviance", "score", "dfbeta", "dfbetas", "schoenfeld", "scaledsch"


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


class CoxFit(Searchable):
    """A proportional hazards model, from `coxph`. It prints as R's does.

    R name: an object of class ``coxph``, of the package survival. `survfit` and `censboot` take it.

    Attributes
    ----------
    coefficients : Series
        The log hazard ratios under R's names, with NaN for those that are aliased.
    linear_predictors, residuals : ndarray
        For each case that was fitted, its log hazard relative to `means`; and its martingale
        residual.
    means : Series
        The covariates of the baseline: their means, but 0 for indicators.
    loglik : ndarray
        The log partial likelihood without the covariates, and with them.
    score, wald_test : float
        The two other tests of all the covariates.
    concordance : Series
        The numbers of pairs of each kind, Harrell's concordance, and its standard error.
    n, nevent, iter : int
        The numbers of cases, events and steps.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
    >>> fit.nevent, float(fit.concordance["concordance"].round(3))
    (18, 0.619)
    """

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
        # Not a matrix product, whose rounding could part cases that have the same covariates.
        sums = (np.ascontiguousarray(self._x) * self._best.coefficients).sum(axis=1)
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

    def nobs(self) -> int:
        """Return the number of events, which is what R counts for a Cox model.

        R name: ``nobs``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml")).nobs()
        18
        """
        return self.nevent

    def _curves(self, baseline: SurvivalCurve, newdata: Any) -> SurvivalCurve:
        return curves_of_cases(self, baseline, newdata)

    def _lifetimes(self) -> Lifetimes:
        mean_offset = 0.0 if self._frame.offset is None else float(self._frame.offset.mean())
        strata = None if self._strata is None else self._strata.to_pandas()
        predictor = self.linear_predictors - mean_offset
        return Lifetimes(
            self._time,
            self._event,
            strata,
            predictor,
            self.method == "efron",
            bool(self._names),
            mean_offset,
        )

    def __str__(self) -> str:
        return fit_text(self)

    def summary(self, conf_int: float = 0.95) -> CoxSummary:
        """Return the hazard ratios, their limits and their tests.

        R name: ``summary``.

        Parameters
        ----------
        conf_int : float
            The level of the limits.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> summary = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml")).summary()
        >>> print(summary.coefficients.loc["group", "exp(coef)"].round(3))
        2.498
        """
        return CoxSummary(self, check_level("conf_int", conf_int))

    def resid(self, type: str = "martingale") -> Floats:
        """Return the residuals; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``residuals``.

        Parameters
        ----------
        type : {"martingale", "deviance", "score", "dfbeta", "dfbetas", "schoenfeld", "scaledsch"}
            The kind. All but the first two have a column for each coefficient. The last two have a
            row for each event, by stratum and time.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
        >>> print(abs(fit.resid().sum()) < 1e-9)
        True
        """
        type = check_option("type", type, _RESIDUALS, ("partial",))
        if self.method == "exact" and type not in ("martingale", "deviance"):
            raise BootError(f'ties="exact" gives no {type} residuals. Fit with ties="efron".')
        if type in ("schoenfeld", "scaledsch"):
            return self._schoenfeld(is_scaled=type == "scaledsch")
        values = self.residuals
        if type == "deviance":
            logs = np.log(np.where(self._event, self._best.expected, 1))
            values = np.sign(values) * np.sqrt(np.maximum(-2 * (values + logs), 0))
        elif type == "score":
            values = cox.score_residuals(self._sets, self._x, self._best) / self._scales
        elif type != "martingale":
            units = self._scales if type == "dfbeta" else self._inverse.diagonal() ** -0.5
            values = self._weighted_scores(self._best) @ self._inverse * units
        return self._with_gaps(values)

    def _schoenfeld(self, is_scaled: bool) -> Floats:
        order = np.lexsort([self._time, self._stratum_codes()])
        rows = cox.schoenfeld_residuals(self._sets, self._x, self._best)[order[self._event[order]]]
        if not is_scaled:
            return np.asarray(rows / self._scales)
        shifts: Floats = self.nevent * rows @ self._inverse * self._scales
        return shifts + np.nan_to_num(self._estimates)

    @warns_once
    def predict(self, newdata: Frame | None = None, type: str = "lp", se_fit: bool = False) -> Any:
        """Predict hazards, relative to the baseline or, if there are strata, to each one's mean.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted.
        type : {"lp", "risk", "expected", "survival"}
            The log of the ratio, or the ratio; or, over each case's own time, the cumulative
            hazard or the chance of surviving.
        se_fit : bool
            Whether, for "lp" with no strata, to return a dict of "fit" and its errors, "se.fit".

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.coxph("Surv(time, cens) ~ I(group == 2)", datasets.load("aml"))
        >>> fit.predict({"group": [1, 2]}, type="risk").round(3)
        array([1.   , 2.498])
        """
        type = check_option("type", type, ("lp", "risk", "expected", "survival"))
        if check_flag("se_fit", se_fit):
            return self._with_errors(newdata, type)
        if type in ("expected", "survival"):
            own = self._best.expected
            hazards = self._with_gaps(own) if newdata is None else hazards_of_cases(self, newdata)
            return hazards if type == "expected" else np.exp(-hazards)
        (matrix, offset), estimates = self._cases(newdata), np.nan_to_num(self._estimates)
        predictor = (matrix[:, 1:] - self._means) @ estimates
        if self._strata is not None:
            own, codes, weights = (
                self._x @ self._best.coefficients,
                self._strata.codes,
                self._sets.weights,
            )
            centres = np.bincount(codes, weights * own) / np.bincount(codes, weights)
            predictor -= np.append(centres, np.nan)[
                codes if newdata is None else self._new_strata(newdata, self._strata)
            ]
        if offset is not None:
            predictor += offset
        predictor = np.exp(predictor) if type == "risk" else predictor
        return self._with_gaps(predictor) if newdata is None else predictor

    def _with_errors(self, newdata: Any, type: str) -> dict[str, Floats]:
        if type != "lp" or self._strata is not None:
            raise BootError('se_fit needs the type "lp", and no strata. Use survfit().')
        x, fit = self._cases(newdata)[0][:, 1:] - self._means, self.predict(newdata, type)
        errors = np.sqrt((x @ self._covariance() * x).sum(axis=1))
        errors = self._with_gaps(errors) if newdata is None else errors
        return {"fit": fit, "se.fit": errors}

    def _new_strata(self, newdata: Any, fitted: Factor) -> Ints:
        source = new_source(newdata, self._recipe.source.read, self._frame.n)
        values = new_values(self._frame, self._strata_variables, source)[0]
        return factor_of(like_fitted("strata", joined_strata(*values.values()), fitted)).codes

    @np.errstate(all="ignore")
    def anova(self, *others: CoxFit) -> Anova:
        """Test each term after those before it or, given other fits, each against the last.

        R name: ``anova``.

        Parameters
        ----------
        *others : CoxFit
            Fits of nested models to the same cases.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> table = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml")).anova()
        >>> print(table.loc["group", "Chisq"].round(3))
        3.384
        """
        return deviance_table(self, others)

    @np.errstate(all="ignore")
    def drop1(self, scope: Scope = None, *, test: str = "none", k: float = 2) -> Anova:
        """Compare the model with those that lack one term, on the same cases.

        R name: ``drop1``.

        Parameters
        ----------
        scope, k
            As for `LinearFit.drop1`.
        test : {"none", "Chisq"}
            The test of each.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml"))
        >>> print(fit.drop1(test="Chisq").loc["group", "LRT"].round(3))
        3.384
        """
        return deletion_table(self, scope, test, k)
