"""What a proportional hazards model can be asked: residuals, predictions and tests."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_flag, check_level, check_option
from ..._base.errors import BootError, warns_once
from ..._base.types import Frame
from ..._models import cox
from ..._models.grouping import strata as joined_strata
from ..._models.new_cases import like_fitted, new_source, new_values
from ..._models.values import factor_of
from ..._tables.factors import Factor
from .._survival_curve import SurvivalCurve
from .._survival_fits import Lifetimes
from .anova import Anova
from .cox_curves import curves_of_cases, hazards_of_cases
from .cox_estimates import CoxEstimates
from .cox_summary import CoxSummary, fit_text
from .cox_tables import deletion_table, deviance_table
from .regression import tied_product
from .selection import Searchable
from .single_terms import Scope

_RESIDUALS = "martingale", "deviance", "score", "dfbeta", "dfbetas", "schoenfeld", "scaledsch"


class CoxFit(CoxEstimates, Searchable):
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
        predictor = tied_product(matrix[:, 1:] - self._means, estimates)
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
