"""Robust linear models."""

import math
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_choice, check_count, check_number, check_option
from ..._base.errors import BootError, warn
from ..._base.rounding import r_round
from ..._models.least_squares import Solution, solve
from ..._models.rank import LM_TOLERANCE
from ..._models.robust import PSI, MEstimate, Psi, error_scale, fit_robustly
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from .least_squares import LeastSquaresFit
from .summary_base import Summary
from .text import DIGITS, five_numbers, missing_note, named_numbers, rounded


class RobustFit(LeastSquaresFit):
    """An M-estimate of a linear model, from `rlm`. It prints as R's does.

    R name: an object of class ``rlm``, of the package MASS.

    Attributes
    ----------
    coefficients : Series
        The estimates under R's names.
    fitted_values, residuals : ndarray
        One value for each case that was fitted.
    w : ndarray
        The weight that each case got in the last step.
    s : float
        The robust estimate of the scale.
    converged : bool
        Whether the iteration ended by itself.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.rlm("mpg ~ wt + hp", datasets.load("mtcars"))
    >>> round(fit.s, 3), fit.converged
    (2.006, True)
    """

    _estimate: MEstimate
    _psi: Psi

    def _fit(self) -> None:
        given = self._recipe.arguments
        if given.get("method", "M") != "M":
            raise BootError(
                'rlm() has only method="M". For a high breakdown point, try psi="bisquare".'
            )
        self._psi = _read_psi(given)
        scale_rule = check_option(
            "scale_est", given.get("scale_est", "MAD"), ("MAD", "Huber", "proposal 2")
        )
        clip = None if scale_rule == "MAD" else check_number("k2", given.get("k2", 1.345))
        most = check_count("maxit", given.get("maxit", 20), minimum=1)
        accuracy = check_number("acc", given.get("acc", 1e-4))
        design = self._build()
        columns, target = self._weighted(design.matrix.T).T, self._weighted(self._target(design))
        self._estimate = fit_robustly(columns, target, self._psi, clip, most, accuracy)
        self._keep(self._estimate.solution)
        if not self.converged:
            warn(f"'rlm' failed to converge in {most} steps. Pass a larger maxit.")

    @property
    def s(self) -> float:
        """The robust estimate of the scale."""
        return self._estimate.scale

    @property
    def w(self) -> Floats:
        """The weight that each case got in the last step."""
        return self._estimate.weights.copy()

    @property
    def converged(self) -> bool:
        """Whether the iteration ended by itself."""
        return self._estimate.converged

    def _least_squares(self) -> Solution:
        return solve(self._solution.design, self._y, None, LM_TOLERANCE)

    @np.errstate(all="ignore")
    def _covariance(self) -> Floats:
        return (
            error_scale(self._estimate, self._psi) ** 2 * self._least_squares().unscaled_covariance
        )

    def _scale_and_errors(self, columns: Floats) -> tuple[float, Floats]:
        return self.s, self.s * np.linalg.norm(
            columns @ self._least_squares().inverse_triangle, axis=1
        )

    def __str__(self) -> str:
        steps, n = self._estimate.steps, len(self._y)
        lines = [
            f"Call:\n{self.call}",
            f"Converged in {steps} iterations"
            if self.converged
            else f"Ran {steps} iterations without convergence",
            f"\nCoefficients:\n{named_numbers(self._names, self._estimates, 7)}",
            f"\nDegrees of freedom: {n} total; {n - self.rank} residual",
            *missing_note(self._frame),
            f"Scale estimate: {rounded(self.s, 3)} ",
        ]
        return "\n".join(lines)

    def summary(self) -> "RobustSummary":
        """Return the standard errors of the coefficients.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> round(rstats.rlm("mpg ~ wt + hp", datasets.load("mtcars")).summary().sigma, 3)
        2.006
        """
        return RobustSummary(self)


def _read_psi(given: dict[str, Any]) -> Psi:
    name = given.get("psi", "huber")
    name = name.removeprefix("psi.").removeprefix("psi_") if isinstance(name, str) else name
    psi = PSI[check_choice("psi", name, tuple(PSI))]
    constants = {key: check_number(key, given[key]) for key in "kabc" if key in given}
    for key, value in constants.items():
        if key not in psi.constants or value <= 0:
            raise BootError(
                f'psi="{name}" takes positive values for {", ".join(psi.constants)}; got '
                f"{key}={value:g}."
            )
    constants = psi.constants | constants
    if name == "hampel" and not constants["a"] <= constants["b"] < constants["c"]:
        got = ", ".join(f"{key}={value:g}" for key, value in constants.items())
        raise BootError(f'psi="hampel" needs a <= b < c; got {got}. Give all three.')
    return psi._replace(constants=constants)


class RobustSummary(Summary):
    """The standard errors of an M-estimate. It prints as R's does.

    R name: an object of class ``summary.rlm``.

    Attributes
    ----------
    coefficients : DataFrame
        The columns Value, Std. Error and t value.
    sigma : float
        The robust estimate of the scale.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> summary = rstats.rlm("mpg ~ wt + hp", datasets.load("mtcars")).summary()
    >>> print(summary.coefficients.loc["wt", "Std. Error"].round(4))
    0.5691
    """

    _model: RobustFit

    @property
    def coefficients(self) -> pd.DataFrame:
        """The estimates, their standard errors, and the ratios."""
        return super().coefficients.iloc[:, :3].set_axis(["Value", "Std. Error", "t value"], axis=1)

    @property
    def sigma(self) -> float:
        """The robust estimate of the scale."""
        return self._model.s

    def __str__(self) -> str:
        fit, table = self._model, self.coefficients
        freedom, residuals = len(fit._y) - fit.rank, fit._weighted(fit.residuals)
        values = [
            r_round(x, DIGITS) if math.isfinite(x) else x for x in table.to_numpy().ravel().tolist()
        ]
        cells = np.reshape(format_numbers(values, nan="NaN"), table.shape).T.tolist()
        lines = [
            f"\nCall: {self.call}",
            "Residuals:",
            five_numbers(residuals, zap=False)
            if freedom > 5
            else named_numbers(fit._recipe.row_names(fit._frame), residuals),
            f"\nCoefficients:\n{format_matrix(list(table.index), list(table), cells, right=False)}",
            f"\nResidual standard error: {rounded(fit.s)} on {freedom} degrees of freedom",
            *missing_note(fit._frame),
        ]
        return "\n".join(lines)
