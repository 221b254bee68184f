"""The summary of a nonlinear regression."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._base.arrays import Ints
from ..._rlang.deparser import deparse
from .recipe import LINE_WIDTH
from .summary_base import Summary
from .text import coefficient_lines, missing_note, rounded

if TYPE_CHECKING:
    from .nonlinear import NonlinearFit


class NonlinearSummary(Summary):
    """The tests of a nonlinear regression. It prints as R's does.

    R name: an object of class ``summary.nls``.

    Attributes
    ----------
    coefficients : DataFrame
        The estimates, their standard errors, t values and p-values.
    sigma : float
        The residual standard error.
    df : ndarray
        The number of parameters, and the residual degrees of freedom.
    cov_unscaled : DataFrame
        The covariance of the estimates, divided by the square of sigma.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.nls("mpg ~ a + b / wt", datasets.load("mtcars"), {"a": 1, "b": 10})
    >>> print(fit.summary().coefficients.loc["b", "Std. Error"].round(3))
    4.249
    """

    _model: NonlinearFit

    @property
    def sigma(self) -> float:
        """The residual standard error."""
        return math.sqrt(self._model._variance())

    @property
    def df(self) -> Ints:
        """The number of parameters, and the residual degrees of freedom."""
        return np.array([len(self._model._names), self._model.df_residual])

    @property
    def cov_unscaled(self) -> pd.DataFrame:
        """The covariance of the estimates, divided by the square of sigma."""
        return self._unscaled_covariance()

    def __str__(self) -> str:
        fit = self._model
        lines = [
            f"\nFormula: {deparse(fit._whole_formula(), LINE_WIDTH)}",
            *coefficient_lines(fit._names, fit._estimates, self.coefficients, "Parameters"),
            f"\nResidual standard error: {rounded(self.sigma)} on {fit.df_residual} degrees of "
            "freedom",
            *fit._convergence_lines(),
            *missing_note(fit._frame),
        ]
        return "\n".join([*lines, ""])
