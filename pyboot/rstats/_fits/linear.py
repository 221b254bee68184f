"""Linear models."""

from __future__ import annotations

import abc
import functools
import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_level, check_option, check_vector
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Frame, Numbers
from ..._models.design import Design
from ..._models.frame import single_column
from ..._models.least_squares import solve
from ..._models.rank import LM_TOLERANCE
from ..._models.squares import effects_and_deviance
from .anova import (
    Anova,
    anova_table,
    check_test,
    model_lines,
    sequential_table,
    steps,
    test_columns,
)
from .base import quantile_of_t
from .influence import Influenced
from .linear_summary import LinearSummary
from .neighbours import Selectable
from .plots import Cases
from .regression import Prediction, Regression
from .simulation import Simulated, normal_responses
from .single_terms import Neighbours
from .text import named_numbers
from .transformations import POINTS, plot_profile, power_profile


class LeastSquaresFit(Regression):
    """What `lm` and `rlm` share: a response that is its mean plus an error."""

    _y: Floats

    def _target(self, design: Design) -> Floats:
        self._y = single_column(design.layout.terms.response.name, design.frame.values[0])
        return self._y if design.frame.offset is None else self._y - design.frame.offset

    def _weighted(self, values: Floats) -> Floats:
        return values if self.weights is None else values * np.sqrt(self.weights)

    @property
    def residuals(self) -> Floats:
        """The responses less the fitted values."""
        return self._y - self._linear_predictor(None)[0]

    @property
    def fitted_values(self) -> Floats:
        """The fitted mean of each case."""
        return self._y - self.residuals

    @abc.abstractmethod
    def _scale_and_errors(self, columns: Floats) -> tuple[float, Floats]:
        """Return the residual scale, and the standard errors of predictions at some columns."""

    def _log_likelihood(self) -> tuple[float, int]:
        squares = np.sum(self._weighted(self.residuals) ** 2)
        return self._normal_log_likelihood(squares), self.rank + 1

    def resid(self, type: str = "working") -> Any:
        """Return the residuals; under ``na_action="exclude"``, with NaN for dropped cases.

        R name: ``residuals``.

        Parameters
        ----------
        type : {"working", "response", "deviance", "pearson", "partial"}
            "deviance" and "pearson" are multiplied by the roots of the weights. "partial" gives a
            data frame with a column for each term.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).resid()[:2].round(2)
        array([-2.28, -0.92])
        """
        type = check_option("type", type, ("working", "response", "deviance", "pearson", "partial"))
        is_weighted = type in ("deviance", "pearson")
        values = self._with_gaps(self._weighted(self.residuals) if is_weighted else self.residuals)
        return self._term_values(None).add(values, axis=0) if type == "partial" else values

    @warns_once
    def predict(
        self,
        newdata: Frame | None = None,
        se_fit: bool = False,
        *,
        interval: str = "none",
        level: float = 0.95,
        type: str = "response",
        weights: Numbers | None = None,
    ) -> Any:
        """Predict the response.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted. They are coded with the fit's own levels
            and constants, and one that lacks a value gets NaN.
        se_fit : bool
            Whether to return a `Prediction`, which has the standard errors too.
        interval : {"none", "confidence", "prediction"}
            Whether to give limits for the mean, or for a new response.
        level : float
            The confidence level of those.
        type : {"response", "terms"}
            "terms" gives a data frame with each term's part of the prediction.
        weights : array_like, optional
            For a prediction interval, the weights of the new cases.

        Returns
        -------
        ndarray, DataFrame or Prediction
            With an interval, a data frame with the columns fit, lwr and upr.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
        >>> fit.predict({"wt": [3]}, interval="prediction").round(2)
             fit    lwr    upr
        0  21.25  14.93  27.57
        """
        interval = check_option("interval", interval, ("none", "confidence", "prediction"))
        is_plain = not check_flag("se_fit", se_fit) and interval == "none"
        if check_option("type", type, ("response", "terms")) == "terms":
            if not is_plain:
                raise BootError(
                    'type="terms" gives no standard errors. Leave out se_fit and interval.'
                )
            return self._term_values(newdata)
        padded = self._with_gaps if newdata is None else np.asarray
        predictions, columns = self._linear_predictor(newdata)
        if is_plain:
            return padded(predictions)
        scale, errors = self._scale_and_errors(columns)
        fit = padded(predictions)
        if interval != "none":
            noise = (
                scale**2 / self._new_weights(newdata, weights, len(errors))
                if interval == "prediction"
                else 0
            )
            margins = quantile_of_t(
                (1 - check_level("level", level)) / 2, self._freedom()
            ) * np.sqrt(errors**2 + noise)
            fit = pd.DataFrame(
                padded(predictions[:, None] + margins[:, None] * [0, 1, -1]),
                columns=["fit", "lwr", "upr"],
            )
        return Prediction(fit, padded(errors), self._freedom(), scale) if se_fit else fit

    def _new_weights(self, newdata: Any, weights: Numbers | None, n: int) -> Floats | float:
        if weights is not None:
            return check_vector("weights", weights, length=n if np.asarray(weights).ndim else 1)
        if self.weights is not None and newdata is not None:
            warn(
                "Assuming constant prediction variance even though model fit is weighted. Pass "
                "the new cases' weights as weights=."
            )
        return 1.0 if self.weights is None or newdata is not None else self.weights


class LinearFit(LeastSquaresFit, Selectable, Influenced, Simulated):
    """A linear model, from `lm`. It prints as R's does.

    R name: an object of class ``lm``.

    Attributes
    ----------
    coefficients : Series
        The estimates under R's names, with NaN for those that are aliased.
    fitted_values, residuals : ndarray
        One value for each case that was fitted.
    weights : ndarray or None
        The weights of those cases.
    rank, df_residual : int
        The number of coefficients that are not aliased, and the degrees of freedom that are left.
    deviance : float
        The residual sum of squares.
    call, formula : str
        The call, and the formula with any dot spelled out.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
    >>> fit.df_residual, round(fit.deviance, 2)
    (30, 278.32)
    """

    def _fit(self) -> None:
        self._solve(self._build())

    def _solve(self, design: Design) -> None:
        self._keep(solve(design.matrix, self._target(design), self.weights, LM_TOLERANCE))

    @functools.cached_property
    def _residuals(self) -> Floats:
        residuals, weights = self._solution.weighted_residuals, self.weights
        if weights is None:
            return residuals
        return np.where(
            weights > 0, residuals / np.sqrt(weights + (weights == 0)), super().residuals
        )

    @property
    def residuals(self) -> Floats:
        """The responses less the fitted values."""
        return self._residuals.copy()

    @property
    def deviance(self) -> float:
        """The residual sum of squares."""
        return float(self._solution.packed[self.rank, self.rank] ** 2) if self.df_residual else 0.0

    def _variance(self) -> float:
        return self.deviance / self.df_residual if self.df_residual else math.nan

    def _freedom(self) -> float:
        return self.df_residual

    def _covariance(self) -> Floats:
        return self._solution.with_nan(self._variance() * self._solution.unscaled_covariance)

    def _scale_and_errors(self, columns: Floats) -> tuple[float, Floats]:
        scale = math.sqrt(self._variance())
        return scale, scale * self._unscaled_errors(columns)

    def __str__(self) -> str:
        table = f"Coefficients:\n{named_numbers(self._names, self._estimates, gap=2)}"
        return f"\nCall:\n{self.call}\n\n{table if self._names else 'No coefficients'}\n"

    def summary(self) -> LinearSummary:
        """Return the tests of the coefficients and the measures of fit.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> round(rstats.lm("mpg ~ wt", datasets.load("mtcars")).summary().r_squared, 4)
        0.7528
        """
        return LinearSummary(self)

    @np.errstate(all="ignore")
    def rstandard(self) -> Floats:
        """Return the residuals divided by their standard errors.

        R name: ``rstandard``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).rstandard()[:2].round(3)
        array([-0.766, -0.307])
        """
        return self._for_weighted_cases(self._standardized() / np.sqrt(self._variance()))

    @np.errstate(all="ignore")
    def rstudent(self) -> Floats:
        """Return the residuals, each standardized by the fit that leaves its case out.

        R name: ``rstudent``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.lm("mpg ~ wt", datasets.load("mtcars")).rstudent()[:2].round(3)
        array([-0.761, -0.303])
        """
        scales = self._deleted_scales(self._solution.weighted_residuals)
        return self._for_weighted_cases(self._standardized() / scales)

    @np.errstate(all="ignore")
    def cooks_distance(self) -> Floats:
        """Return how far the coefficients move when each case is left out.

        R name: ``cooks.distance``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> print(rstats.lm("mpg ~ wt", datasets.load("mtcars")).cooks_distance().max().round(3))
        0.532
        """
        odds = self._solution.leverages / (1 - self._solution.leverages)
        return self._for_weighted_cases(
            self._standardized() ** 2 * odds / (self.rank * self._variance())
        )

    def _diagnostics(self, names: pd.Index) -> Cases:
        standardized, h = self._standardized() / np.sqrt(self._variance()), self._solution.leverages
        standardized[h >= 1] = np.nan
        return Cases(names, self.fitted_values, self.residuals, standardized, h, self.rank)

    def _standardized(self) -> Floats:
        return self._solution.weighted_residuals / np.sqrt(1 - self._solution.leverages)

    def anova(self, *others: LinearFit, test: str | bool | None = None) -> Anova:
        """Test each term after those before it or, given other fits, each fit against the last.

        R name: ``anova``.

        Parameters
        ----------
        *others : LinearFit
            Fits of nested models to the same cases.
        test : {"F", "Chisq"} or False, optional
            The test that compares fits; by default "F".

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.lm("mpg ~ wt", datasets.load("mtcars"))
        >>> fit.anova(fit.update(". ~ . + hp"))
        Analysis of Variance Table
        <BLANKLINE>
        Model 1: mpg ~ wt
        Model 2: mpg ~ wt + hp
          Res.Df    RSS Df Sum of Sq      F   Pr(>F)
        1     30 278.32
        2     29 195.05  1    83.274 12.381 0.001451 **
        ---
        ...
        """
        chosen = check_test(test, "F")
        if not others:
            return self._sequential_anova()
        fits = (self, *others)
        heading = f"Analysis of Variance Table\n\n{model_lines(fits)}"
        freedoms, sums = [fit.df_residual for fit in fits], [fit.deviance for fit in fits]
        largest, df, gains = fits[int(np.argmin(freedoms))], steps(freedoms), steps(sums)
        tests = test_columns(chosen, df, gains, largest._variance(), largest.df_residual)
        return anova_table(
            heading, {"Res.Df": freedoms, "RSS": sums, "Df": df, "Sum of Sq": gains, **tests}
        )

    def _rank_and_deviance(self, columns: Floats) -> tuple[int, float]:
        solution = solve(columns, self._target(self._design), self.weights, LM_TOLERANCE)
        return solution.rank, float(np.sum(solution.weighted_residuals**2))

    @np.errstate(divide="ignore")
    def _misfit(self) -> float:
        return float(len(self._y) * np.log(self.deviance / len(self._y)))

    def _compared(self, found: Neighbours, test: str, k: float) -> Anova:
        test, n = check_option("test", test, ("none", "Chisq", "F")), found.size
        sums, misfits = found.deviances, n * np.log(found.deviances / n)
        columns = {"Sum of Sq": found.gains(sums), "RSS": sums, "AIC": misfits + k * found.ranks}
        if test == "F":
            columns |= found.f_test(self.df_residual)
        elif test == "Chisq":
            columns |= found.chi_squared_test(found.gains(misfits))
        return found.table(columns)

    def _sequential_anova(self) -> Anova:
        terms, solution = self._terms, self._solution
        assign = self._design.layout.assign[solution.kept]
        squares = effects_and_deviance(solution, self._target(self._design), self.weights)
        table = sequential_table(terms.labels, assign, *squares, self.df_residual)
        table.heading = f"Analysis of Variance Table\n\nResponse: {terms.response.name}"
        return table

    def boxcox(
        self,
        lambda_: Numbers | None = None,
        plotit: bool = True,
        interp: bool | None = None,
        *,
        ax: Any = None,
    ) -> dict[str, Floats]:
        """Return powers of the response, as "x", and the log-likelihood of each, as "y".

        R name: ``boxcox``, of the package MASS.

        Parameters
        ----------
        lambda_ : array_like, optional
            The powers; by default from -2 to 2 in steps of 0.1.
        plotit : bool
            Whether to plot them, with the 95% interval.
        interp : bool, optional
            Whether to give 100 points of a spline through them; by default, for a plot of fewer.
        ax : Axes, optional
            Where to plot; by default, in a new figure.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> found = rstats.lm("mpg ~ wt", datasets.load("mtcars")).boxcox(plotit=False)
        >>> print(found["x"][found["y"].argmax()].round(1))
        -0.2
        """
        powers = -2 + np.arange(41) * 0.1 if lambda_ is None else check_vector("lambda_", lambda_)
        is_coarse = check_flag("plotit", plotit) and len(powers) < POINTS
        found = power_profile(self, powers, is_coarse if interp is None else interp)
        if plotit:
            plot_profile(found["x"], found["y"], ax)
        return found

    def _deviance_residuals(self) -> Floats:
        return self._solution.weighted_residuals

    def _draw(self, times: int) -> Floats:
        return normal_responses(self.fitted_values, self._variance(), self.weights, times)
