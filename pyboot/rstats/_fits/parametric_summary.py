"""The summary and the printouts of a parametric model of lifetimes."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.rounding import r_round
from ..._rlang.tables import format_p_values, format_table
from .anova import f_probability
from .student import two_sided_p
from .summary_base import Summary
from .text import missing_note, named_numbers, plain, rounded

if TYPE_CHECKING:
    from .parametric import SurvregFit


class SurvregSummary(Summary):
    """The estimates and the tests of a model from `survreg`. It prints as R's does.

    R name: an object of class ``summary.survreg``.

    Attributes
    ----------
    table : DataFrame
        The estimates, with the log of the scale; their standard errors, z values and p-values.
    coefficients, scale, loglik
        As in the fit.
    chi : float
        The likelihood ratio statistic of all the covariates.
    n : int
        The number of cases.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> summary = rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml")).summary()
    >>> round(summary.chi, 2)
    5.31
    """

    _model: "SurvregFit"

    @property
    @np.errstate(all="ignore")
    def table(self) -> pd.DataFrame:
        """The estimates, their standard errors and their tests."""
        fit = self._model
        values = np.append(fit.coefficients, np.log(fit.scale))[: fit.df]
        errors = np.sqrt(fit.var.diagonal())
        z = values / errors
        columns = {"Value": values, "Std. Error": errors, "z": z, "p": two_sided_p(z, math.inf)}
        return pd.DataFrame(columns, fit._parameter_names)

    @property
    def coefficients(self) -> pd.Series:
        """The estimates."""
        return self._model.coefficients

    @property
    def scale(self) -> float:
        """The scale."""
        return self._model.scale

    @property
    def loglik(self) -> Floats:
        """The log-likelihood with only an intercept, and with the covariates."""
        return np.array(self._model.loglik)

    @property
    def chi(self) -> float:
        """The likelihood ratio statistic of all the covariates."""
        return float(2 * (self.loglik[1] - self.loglik[0]))

    @property
    def n(self) -> int:
        """The number of cases."""
        return self._model.nobs()

    def __str__(self) -> str:
        fit, table = self._model, self.table
        lines = [
            f"\nCall:\n{self.call}",
            format_table(list(table.index), list(table), table.to_numpy(), "eetp", 3, stars=False),
            _scale_text(fit, 3),
            f"{fit._law.title} distribution",
            _likelihood_text(fit, lambda p: rounded(p, 2)),
            f"Number of Newton-Raphson Iterations: {fit.iter} ",
            f"{_count_text(fit)}\n",
        ]
        return "\n".join(lines)


def fit_text(fit: "SurvregFit") -> str:
    """Print the model itself."""
    aliased = np.isnan(fit._estimates).sum()
    note = f" ({aliased} not defined because of singularities)" if aliased else ""
    lines = [
        f"Call:\n{fit.call}\n\nCoefficients:{note}",
        named_numbers(fit._names, fit.coefficients, 7),
        _scale_text(fit, 7),
        _likelihood_text(fit, lambda p: format_p_values([p], 3)[0]),
        _count_text(fit),
    ]
    return "\n".join(lines)


def _scale_text(fit: "SurvregFit", digits: int) -> str:
    return f"\nScale{' fixed at' if fit._problem.scale else '='} {plain(fit.scale, digits)} \n"


def _likelihood_text(fit: "SurvregFit", shown: Callable[[float], str]) -> str:
    null, best = (plain(r_round(value, 1)) for value in fit.loglik)
    text, df = f"Loglik(model)= {best}   Loglik(intercept only)= {null}", len(fit._names) - 1
    if df < 1:
        return text
    chi = SurvregSummary(fit).chi
    p = f_probability(max(chi, 0) / df, df, math.inf)
    return f"{text}\n\tChisq= {plain(r_round(chi, 2))} on {df} degrees of freedom, p= {shown(p)} "


def _count_text(fit: "SurvregFit") -> str:
    notes = missing_note(fit._frame, " ")
    return f"n={fit.nobs()}{notes[0]}" if notes else f"n= {fit.nobs()} "
