"""The summary of a generalized linear model."""

import math
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._base.arrays import Floats
from ..._rlang.numbers import format_numbers
from .summary_base import Summary
from .text import DIGITS, coefficient_lines, coefficient_table, missing_note, plain

if TYPE_CHECKING:
    from .generalized import GeneralizedFit

_FROM_THE_FIT = ("aic", "deviance", "df_null", "df_residual", "family", "iter", "null_deviance")


class GeneralizedSummary(Summary):
    """The tests and the measures of fit of a generalized linear model. It prints as R's does.

    R name: an object of class ``summary.glm``.

    Attributes
    ----------
    coefficients : DataFrame
        The estimates that are not aliased, their standard errors, z or t values, and p-values.
    dispersion : float
        1 for the binomial and Poisson families; else Pearson's estimate.
    cov_scaled, cov_unscaled : DataFrame
        The covariance of the estimates, with and without the dispersion.
    deviance_resid : ndarray
        The deviance residuals.
    aic, deviance, null_deviance, df_residual, df_null, iter, family
        As in the fit.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> summary = rstats.glm("am ~ wt", "binomial", datasets.load("mtcars")).summary()
    >>> print(summary.coefficients.loc["wt", "Std. Error"].round(3))
    1.436
    """

    _model: "GeneralizedFit"

    def __init__(self, fit: "GeneralizedFit", dispersion: float | None = None) -> None:
        super().__init__(fit)
        self._known = dispersion
        vars(self).update({name: getattr(fit, name) for name in _FROM_THE_FIT})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model,) if self._known is None else (self._model, self._known)

    @property
    def dispersion(self) -> float:
        """The dispersion."""
        return self._model._dispersion() if self._known is None else self._known

    @property
    def coefficients(self) -> pd.DataFrame:
        """The estimates that are not aliased, their standard errors and their tests."""
        if self._known is None:
            return super().coefficients
        fit = self._model
        covariance = fit._solution.with_nan(self._known * fit._solution.unscaled_covariance)
        return coefficient_table(fit._names, fit._estimates, covariance, math.inf)

    @property
    def cov_unscaled(self) -> pd.DataFrame:
        """The inverse of X'WX."""
        return self._unscaled_covariance()

    @property
    def cov_scaled(self) -> pd.DataFrame:
        """The covariance of the estimates."""
        return self.dispersion * self.cov_unscaled

    @property
    def deviance_resid(self) -> Floats:
        """The deviance residuals."""
        result: Floats = self._model.resid()
        return result

    def __str__(self) -> str:
        fit = self._model
        deviances = format_numbers([fit.null_deviance, fit.deviance], DIGITS + 1, "NaN")
        freedoms = format_numbers([fit.df_null, fit.df_residual], 15)
        lines = [
            f"\nCall:\n{self.call}",
            *coefficient_lines(fit._names, fit._estimates, self.coefficients),
            f"\n(Dispersion parameter for {fit.family.family} family taken to be "
            f"{plain(self.dispersion)})\n",
            f"    Null deviance: {deviances[0]}  on {freedoms[0]}  degrees of freedom",
            f"Residual deviance: {deviances[1]}  on {freedoms[1]}  degrees of freedom",
            *missing_note(fit._frame),
            f"AIC: {format_numbers([fit.aic], DIGITS + 1)[0]}",
            f"\nNumber of Fisher Scoring iterations: {fit.iter}\n",
        ]
        return "\n".join(lines)
