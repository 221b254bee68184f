"""What a generalized linear model can be asked: predictions, diagnostics and tests."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import (
    check_flag,
    check_number,
    check_option,
    check_vector,
    shown,
)
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Frame, Index, Numbers
from .anova import Anova, anova_table, check_test, model_lines, steps, test_columns
from .doses import doses_for
from .generalized_summary import GeneralizedSummary
from .influence import Influenced
from .neighbours import Selectable
from .plots import Cases
from .regression import Prediction
from .scored import ScoredFit
from .simulation import Simulated, family_responses
from .single_terms import Neighbours
from .text import missing_note, named_numbers, rounded


class GeneralizedFit(ScoredFit, Selectable, Influenced, Simulated):
    """A generalized linear model, from `glm`. It prints as R's does.

    R name: an object of class ``glm``.

    Attributes
    ----------
    coefficients : Series
        The estimates under R's names, with NaN for those that are aliased.
    fitted_values, linear_predictors, y : ndarray
        For each case that was fitted: its mean, the link of that, and its response. A binomial
        response is a proportion.
    residuals, weights : ndarray
        As in R, the working residuals and weights of the last step. See `resid`.
    prior_weights : ndarray
        The weights that were given, times any binomial numbers of trials.
    deviance, null_deviance, aic : float
        The measures of fit.
    rank, df_residual, df_null, iter : int
        The coefficients that are not aliased, the degrees of freedom, and the number of steps.
    converged, boundary : bool
        Whether the iteration ended by itself, and whether its last step had to be shortened.
    family : Family
        The family and the link.
    call, formula : str
        The call, and the formula with any dot spelled out.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.glm("am ~ wt", "binomial", datasets.load("mtcars"))
    >>> round(fit.deviance, 3), round(fit.aic, 3), fit.iter
    (19.176, 23.176, 6)
    """

    def __str__(self) -> str:
        table = f"Coefficients:\n{named_numbers(self._names, self._estimates, gap=2)}"
        lines = [
            f"\nCall:  {self.call}\n",
            table if self._names else "No coefficients\n",
            f"\nDegrees of Freedom: {self.df_null} Total (i.e. Null);  {self.df_residual} Residual",
            *missing_note(self._frame),
            f"Null Deviance:\t    {rounded(self.null_deviance)} ",
            f"Residual Deviance: {rounded(self.deviance)} \tAIC: "
            f"{rounded(self.aic).replace('NaN', 'NA')}",
        ]
        return "\n".join(lines)

    def summary(self, dispersion: float | None = None) -> GeneralizedSummary:
        """Return the tests of the coefficients and the measures of fit.

        R name: ``summary``.

        Parameters
        ----------
        dispersion : float, optional
            A dispersion to be taken as known, which gives z tests.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.glm("am ~ wt", "binomial", datasets.load("mtcars")).summary().dispersion
        1.0
        """
        if dispersion is not None and check_number("dispersion", dispersion) <= 0:
            raise BootError(f"dispersion must be positive; got {dispersion:g}.")
        return GeneralizedSummary(self, dispersion)

    @np.errstate(all="ignore")
    def _residuals_of(self, kind: str) -> Floats:
        (y, weights, _), mean = self._response, self.fitted_values
        if kind == "deviance":
            squares = weights * self._model.variance.deviance(y, mean) * (self.df_residual > 0)
            found: Floats = np.sign(y - mean) * np.sqrt(np.maximum(squares, 0))
            return found
        if kind == "pearson":
            result: Floats = (y - mean) * np.sqrt(weights / self._model.variance.function(mean))
            return result
        return y - mean if kind == "response" else self.residuals

    def resid(self, type: str = "deviance") -> Any:
        """Return the residuals; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``residuals``.

        Parameters
        ----------
        type : {"deviance", "pearson", "working", "response", "partial"}
            The kind. "partial" gives a data frame with a column for each term.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.glm("am ~ wt", "binomial", datasets.load("mtcars"))
        >>> print((fit.resid() ** 2).sum().round(3))
        19.176
        """
        type = check_option("type", type, ("deviance", "pearson", "working", "response", "partial"))
        values = self._with_gaps(self._residuals_of(type))
        return self._term_values(None).add(values, axis=0) if type == "partial" else values

    @warns_once
    @np.errstate(all="ignore")
    def predict(
        self, newdata: Frame | None = None, type: str = "link", se_fit: bool = False
    ) -> Any:
        """Predict the linear predictor or the mean.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted. They are coded with the fit's own levels
            and constants, and one that lacks a value gets NaN.
        type : {"link", "response", "terms"}
            The scale. "terms" gives a data frame with each term's part of the linear predictor.
        se_fit : bool
            Whether to return a `Prediction`, which has the standard errors too.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.glm("am ~ wt", "binomial", datasets.load("mtcars"))
        >>> fit.predict({"wt": [2.5, 3.5]}, type="response").round(3)
        array([0.879, 0.115])
        """
        se_fit = check_flag("se_fit", se_fit)
        type = check_option("type", type, ("link", "response", "terms"))
        if type == "terms":
            if se_fit:
                raise BootError('type="terms" gives no standard errors. Leave out se_fit.')
            return self._term_values(newdata)
        padded, link = self._with_gaps if newdata is None else np.asarray, self._model.link
        predictor, columns = self._linear_predictor(newdata)
        predictions = padded(link.inverse(predictor) if type == "response" else predictor)
        if not se_fit:
            return predictions
        scale = math.sqrt(self._dispersion())
        errors = (
            scale
            * self._unscaled_errors(columns)
            * (np.abs(link.slope(predictor)) if type == "response" else 1)
        )
        return Prediction(predictions, padded(errors), self._freedom(), scale)

    @np.errstate(all="ignore")
    def rstandard(self, type: str = "deviance") -> Floats:
        """Return the residuals divided by their standard errors.

        R name: ``rstandard``.

        Parameters
        ----------
        type : {"deviance", "pearson"}
            The kind of residual.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.glm("am ~ wt", "binomial", datasets.load("mtcars")).rstandard()[:2].round(3)
        array([0.68 , 1.043])
        """
        residuals = self._residuals_of(check_option("type", type, ("deviance", "pearson")))
        return self._for_weighted_cases(
            residuals / np.sqrt(self._dispersion() * (1 - self._solution.leverages))
        )

    @np.errstate(all="ignore")
    def rstudent(self) -> Floats:
        """Return the root of the approximate drop in deviance when each case is left out.

        R name: ``rstudent``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.glm("am ~ wt", "binomial", datasets.load("mtcars")).rstudent()[:2].round(3)
        array([0.66 , 1.023])
        """
        deviance, pearson, h = (
            self._residuals_of("deviance"),
            self._residuals_of("pearson"),
            self._solution.leverages,
        )
        values = np.sign(deviance) * np.sqrt(deviance**2 + h * pearson**2 / (1 - h))
        return self._for_weighted_cases(
            values / self._deleted_scales(deviance) if self._is_scaled() else values
        )

    @np.errstate(all="ignore")
    def cooks_distance(self) -> Floats:
        """Return about how far the coefficients move when each case is left out.

        R name: ``cooks.distance``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.glm("am ~ wt", "binomial", datasets.load("mtcars"))
        >>> print(fit.cooks_distance().argmax())
        20
        """
        h = self._solution.leverages
        distances = (self._residuals_of("pearson") / (1 - h)) ** 2 * h
        return self._for_weighted_cases(distances / (self._dispersion() * self.rank))

    def _diagnostics(self, names: pd.Index) -> Cases:
        h, pearson = self._solution.leverages, self._residuals_of("pearson")
        errors = np.sqrt(self._dispersion() * np.where(h < 1, 1 - h, np.nan))
        deviances = self._residuals_of("deviance") / errors
        predictions = self.linear_predictors
        return Cases(names, predictions, pearson, pearson / errors, h, self.rank, deviances)

    @warns_once
    def anova(self, *others: GeneralizedFit, test: str | bool | None = None) -> Anova:
        """Test each term after those before it or, given other fits, each fit against the last.

        R name: ``anova``.

        Parameters
        ----------
        *others : GeneralizedFit
            Fits of nested models to the same cases.
        test : {"Chisq", "LRT", "F"} or False, optional
            By default "F" where the dispersion is estimated, and else "Chisq".

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> table = rstats.glm("am ~ wt + hp", "binomial", datasets.load("mtcars")).anova()
        >>> print(table.loc["hp", "Deviance"].round(3))
        9.117
        """
        chosen = check_test(test, "F" if self._model.is_dispersed else "Chisq")
        if chosen == "F" and not self._model.is_dispersed:
            warn(f"using F test with a '{self.family.family}' family is inappropriate. Use Chisq.")
        if not others:
            return self._sequential_anova(chosen)
        fits = (self, *others)
        heading = f"Analysis of Deviance Table\n\n{model_lines(fits)}"
        freedoms, deviances = [fit.df_residual for fit in fits], [fit.deviance for fit in fits]
        largest, df, gains = fits[int(np.argmin(freedoms))], steps(freedoms), steps(deviances)
        tests = test_columns(chosen, df, gains, largest._dispersion(), largest._freedom())
        columns = {"Resid. Df": freedoms, "Resid. Dev": deviances, "Df": df, "Deviance": gains}
        return anova_table(heading, columns | tests)

    def dose_p(self, cf: Index = (1, 2), p: Numbers = 0.5) -> pd.Series:
        """Return the doses at which the mean is p. The attribute ``SE`` has their standard errors.

        R name: ``dose.p``, of the package MASS.

        Parameters
        ----------
        cf : list of str or int
            The intercept and the slope of the dose, by name or by number from 1.
        p : array_like
            The probabilities.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.glm("am ~ wt", "binomial", datasets.load("mtcars")).dose_p()
                     Dose        SE
        p = 0.5: 2.992162 0.1512225
        """
        if len(positions := self._positions(cf)) != 2:
            raise BootError(f"cf must give an intercept and a slope; got {shown(cf)}.")
        return doses_for(self, positions, check_vector("p", p))

    def _deviance_residuals(self) -> Floats:
        return self._residuals_of("deviance")

    def _draw(self, times: int) -> Floats:
        return family_responses(self, times)

    def _rank_and_deviance(self, columns: Floats) -> tuple[int, float]:
        scored = self._refit(columns, self._frame.offset)
        return scored.solution.rank, float(scored.point.deviance)

    def _misfit(self) -> float:
        return self.aic - 2 * self._charged()

    def _charged(self) -> int:
        """R counts each case of weight 0 as a coefficient."""
        return len(self.y) - self.df_residual

    def _compared(self, found: Neighbours, test: str, k: float) -> Anova:
        test, n = check_option("test", test, ("none", "LRT", "Chisq", "F"), ["Rao"]), found.size
        family, scale, deviances = self.family.family, self._dispersion(), found.deviances
        misfits = n * np.log(deviances / n) if family == "gaussian" else deviances / scale
        columns = {"Deviance": deviances}
        if not math.isnan(self.aic):
            penalized = misfits + k * found.ranks
            columns["AIC"] = penalized + (self.extractAIC(k)[1] - penalized[0])
        if test == "F":
            if not self._model.is_dispersed:
                warn(f"F test assumes 'quasi{family}' family. Use Chisq.")
            columns |= found.f_test(self.df_residual)
        elif test != "none":
            ratios = np.maximum(found.gains(misfits), 0)
            columns["LRT" if scale == 1 else "scaled dev."] = ratios
            columns |= found.chi_squared_test(ratios)
        return found.table(columns)

    def _sequential_anova(self, test: str | None) -> Anova:
        layout, matrix = self._design.layout, self._design.matrix
        count, size = len(layout.terms.terms), self.df_residual + self.rank
        fits = [
            self._refit(matrix[:, layout.assign <= k], self._frame.offset) for k in range(1, count)
        ]
        fits += [self._scored] * (count > 0)
        freedoms = [self.df_null, *(size - fit.solution.rank for fit in fits)]
        deviances = [self.null_deviance, *(float(fit.point.deviance) for fit in fits)]
        df, gains = steps(freedoms), np.maximum(steps(deviances), 0)
        heading = (
            f"Analysis of Deviance Table\n\nModel: {self.family.family}, link: "
            f"{self.family.link}\n\n"
            f"Response: {layout.terms.response.name}\n\nTerms added sequentially (first to "
            "last)\n\n"
        )
        columns = {"Df": df, "Deviance": gains, "Resid. Df": freedoms, "Resid. Dev": deviances}
        tests = test_columns(test, df, gains, self._dispersion(), self._freedom())
        return anova_table(heading, columns | tests, ["NULL", *layout.terms.labels])
