"""The summary of a linear model."""

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.errors import warn
from ..._rlang.tables import format_p_values
from .anova import f_probability
from .summary_base import Summary
from .text import (
    DIGITS,
    c_format,
    coefficient_lines,
    five_numbers,
    missing_note,
    named_numbers,
    rounded,
)

if TYPE_CHECKING:
    from .linear import LinearFit


class LinearSummary(Summary):
    """The tests and the measures of fit of a linear model. It prints as R's does.

    R name: an object of class ``summary.lm``.

    Attributes
    ----------
    coefficients : DataFrame
        The estimates that are not aliased, their standard errors, t values and p-values.
    r_squared, adj_r_squared : float
        The share of the variance that is explained, and the same adjusted for the terms.
    sigma : float
        The residual standard error.
    fstatistic : Series or None
        The test of all terms: value, numdf and dendf. None if there is no term.
    df : tuple of int
        The rank, the residual degrees of freedom, and the number of coefficients.
    residuals : ndarray
        The residuals, multiplied by the roots of the weights.
    cov_unscaled : DataFrame
        The covariance of the estimates, divided by the square of sigma.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> summary = rstats.lm("mpg ~ wt", datasets.load("mtcars")).summary()
    >>> round(summary.sigma, 3), float(summary.coefficients.loc["wt", "t value"].round(3))
    (3.046, -9.559)
    """

    _model: "LinearFit"

    @property
    def coefficients(self) -> pd.DataFrame:
        """The estimates that are not aliased, their standard errors and their tests."""
        if self._model._variance() < 1e-30 * np.mean(self._model.fitted_values**2):
            warn(
                "essentially perfect fit: summary may be unreliable. Look for a term that holds "
                "the response."
            )
        return super().coefficients

    @property
    def sigma(self) -> float:
        """The residual standard error."""
        return math.sqrt(self._model._variance())

    @property
    def df(self) -> tuple[int, int, int]:
        """The rank, the residual degrees of freedom, and the number of coefficients."""
        return self._model.rank, self._model.df_residual, len(self._model._names)

    @property
    def residuals(self) -> Floats:
        """The residuals, multiplied by the roots of the weights."""
        return self._model._weighted(self._model.residuals)

    @property
    def cov_unscaled(self) -> pd.DataFrame:
        """The inverse of X'WX."""
        return self._unscaled_covariance()

    def _explained(self) -> tuple[float, int]:
        """Return the sum of squares of the terms, and their degrees of freedom."""
        effects = self._model._solution.effects[
            int(self._model._design.layout.terms.has_intercept) :
        ]
        return float(effects @ effects), len(effects)

    @property
    def r_squared(self) -> float:
        """The share of the variance that is explained."""
        explained, count = self._explained()
        total = explained + self._model.deviance
        return (explained / total if total else math.nan) if count else 0.0

    @property
    def adj_r_squared(self) -> float:
        """The same, adjusted for the number of terms."""
        count, freedom = self._explained()[1], self._model.df_residual
        if not count or not freedom:
            return math.nan if count else 0.0
        return 1 - (1 - self.r_squared) * (count + freedom) / freedom

    @property
    def fstatistic(self) -> pd.Series | None:
        """The test of all the terms."""
        explained, count = self._explained()
        if not count:
            return None
        with np.errstate(all="ignore"):
            value = np.float64(explained) / count / self._model._variance()
        return pd.Series([value, count, self._model.df_residual], ["value", "numdf", "dendf"])

    def __str__(self) -> str:
        fit = self._model
        is_weighted = fit.weights is not None and np.ptp(fit.weights) > 0
        lines = [
            f"\nCall:\n{self.call}\n",
            "Weighted Residuals:" if is_weighted else "Residuals:",
            self._residual_text(),
            *coefficient_lines(fit._names, fit._estimates, self.coefficients),
            f"\nResidual standard error: {rounded(self.sigma)} on {fit.df_residual} degrees of "
            "freedom",
            *missing_note(fit._frame),
        ]
        if (test := self.fstatistic) is not None:
            value, numerator, denominator = test
            p = format_p_values([f_probability(value, numerator, denominator)], DIGITS)[0]
            lines += [
                f"Multiple R-squared:  {c_format(self.r_squared)},\tAdjusted R-squared:  "
                f"{c_format(self.adj_r_squared)} ",
                f"F-statistic: {c_format(value)} on {numerator:.0f} and {denominator:.0f} DF,  "
                f"p-value: {p}",
            ]
        return "\n".join([*lines, ""])

    def _residual_text(self) -> str:
        fit = self._model
        if fit.df_residual > 5:
            return five_numbers(self.residuals)
        if fit.df_residual:
            return named_numbers(fit._recipe.row_names(fit._frame), self.residuals)
        return f"ALL {fit.rank} residuals are 0: no residual degrees of freedom!"
