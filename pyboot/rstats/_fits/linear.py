"""Linear models."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_option, check_vector
from ..._base.errors import warn
from ..._base.types import Numbers
from ..._models.design import Design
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
from .influence import Influenced
from .least_squares import LeastSquaresFit
from .linear_summary import LinearSummary
from .neighbours import Selectable
from .plots import Cases
from .simulation import Simulated, normal_responses
from .single_terms import Neighbours
from .text import named_numbers
from .transformations import POINTS, plot_profile, power_profile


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
            if self.deviance < 1e-10 * np.sum(self._weighted(self.fitted_values) ** 2):
                warn(
                    "ANOVA F-tests on an essentially perfect fit are unreliable. Look for a term "
                    "that holds the response."
                )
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
