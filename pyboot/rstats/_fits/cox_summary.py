"""The summary and the printouts of a Cox model."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.errors import DiffersFromR, warn
from ..._base.rounding import r_round
from ..._models.cox import generalized_inverse
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._rlang.tables import format_p_values, format_table
from .anova import f_probability
from .student import two_sided_p
from .summary_base import Summary
from .text import DIGITS, missing_note, plain

if TYPE_CHECKING:
    from .cox import CoxFit


class CoxSummary(Summary):
    """The hazard ratios and the tests of a Cox model. It prints as R's does.

    R name: an object of class ``summary.coxph``.

    Attributes
    ----------
    coefficients : DataFrame
        The estimates, the hazard ratios, the standard errors, z values and p-values.
    conf_int : DataFrame
        The hazard ratios, their reciprocals, and their limits.
    logtest, waldtest, sctest, robscore : Series
        The likelihood ratio, Wald, score and robust score tests: test, df and pvalue.
    n, nevent, loglik
        As in the fit.
    rsq : Series
        Cox and Snell's rsq, and maxrsq.
    concordance : Series
        C and se(C).

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> summary = rstats.coxph("Surv(time, cens) ~ group", datasets.load("aml")).summary()
    >>> print(summary.logtest["pvalue"].round(4))
    0.0658
    """

    _model: "CoxFit"

    def __init__(self, fit: "CoxFit", level: float = 0.95) -> None:
        self._model, self._level = fit, level

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model, self._level)

    @property
    def n(self) -> int:
        """The number of cases."""
        return self._model.n

    @property
    def nevent(self) -> int:
        """The number of events."""
        return self._model.nevent

    @property
    def loglik(self) -> Floats:
        """The log partial likelihood without the covariates, and with them."""
        return self._model.loglik

    @property
    def rsq(self) -> pd.Series:
        """Cox and Snell's R-squared, and the most that it could be."""
        null, best = self.loglik
        return pd.Series(-np.expm1(2 * (null - np.array([best, 0])) / self.n), ["rsq", "maxrsq"])

    @property
    def robscore(self) -> pd.Series:
        """The robust score test, or NaN if the variance is not robust."""
        fit = self._model
        if not fit._is_robust:
            return self._test(math.nan)
        if fit._frame.offset is not None:
            warn("R leaves the offset out of the robust score test; it was kept.", DiffersFromR)
        scores, total = fit._independent_scores(fit._null), fit._null.score
        return self._test(float(total @ generalized_inverse(scores.T @ scores) @ total))

    @property
    @np.errstate(all="ignore")
    def coefficients(self) -> pd.DataFrame:
        """The estimates, the hazard ratios, the standard errors and the tests."""
        fit = self._model
        estimates, errors = fit.coefficients.to_numpy(), np.sqrt(fit._covariance().diagonal())
        columns = {"coef": estimates, "exp(coef)": np.exp(estimates), "se(coef)": errors}
        if fit._is_robust:
            columns |= {
                "se(coef)": np.sqrt(fit._inverse.diagonal()) * fit._scales,
                "robust se": errors,
            }
        tests = {"z": estimates / errors, "Pr(>|z|)": two_sided_p(estimates / errors, math.inf)}
        return pd.DataFrame(columns | tests, list(fit._names))

    @property
    def conf_int(self) -> pd.DataFrame:
        """The hazard ratios, their reciprocals, and their limits."""
        estimates = self._model._estimates
        logs = np.column_stack([estimates, -estimates, self._model.confint(level=self._level)])
        level = plain(r_round(100 * self._level, 2))
        with np.errstate(over="ignore"):
            return pd.DataFrame(
                np.exp(logs),
                list(self._model._names),
                ["exp(coef)", "exp(-coef)", f"lower .{level}", f"upper .{level}"],
            )

    @property
    def logtest(self) -> pd.Series:
        """The likelihood ratio test."""
        return self._test(2 * np.diff(self._model.loglik)[0])

    @property
    def waldtest(self) -> pd.Series:
        """The Wald test. As in R, its statistic is rounded; the fit's ``wald_test`` is not."""
        test = self._test(self._model.wald_test)
        test["test"] = r_round(test["test"], 2)
        return test

    @property
    def sctest(self) -> pd.Series:
        """The score test."""
        return self._test(self._model.score)

    @property
    def concordance(self) -> pd.Series:
        """Harrell's concordance and its standard error."""
        return self._model.concordance.iloc[-2:].set_axis(["C", "se(C)"])

    def _test(self, statistic: float) -> pd.Series:
        df = self._model._rank
        p = f_probability(statistic / df, df, math.inf) if df else math.nan
        return pd.Series([statistic, df, p], ["test", "df", "pvalue"])

    def __str__(self) -> str:
        fit, limits = self._model, self.conf_int
        if not fit._names:
            return fit_text(fit)
        columns = [format_numbers(limits[heading], DIGITS) for heading in limits]
        value, error = (plain(r_round(x, 3)) for x in self.concordance)
        lines = [
            f"Call:\n{self.call}\n\n  n= {fit.n}, number of events= {fit.nevent} ",
            *missing_note(fit._frame, "   "),
            f"\n{_table_text(self.coefficients, stars=True)}",
            f"\n{format_matrix(list(limits.index), list(limits), columns)}",
            f"\nConcordance= {value}  (se = {error} )",
            f"Likelihood ratio test= {_test_text(self.logtest)}",
            f"Wald test            = {_test_text(self.waldtest)}",
            f"Score (logrank) test = {_test_text(self.sctest)}{self._robust_text()}\n",
        ]
        return "\n".join(lines).removesuffix("\n" * fit._is_robust)

    def _robust_text(self) -> str:
        fit = self._model
        if not fit._is_robust:
            return ""
        statistic, _, p = self.robscore
        return (
            f",   Robust = {plain(r_round(statistic, 2), DIGITS)}  "
            f"p={format_p_values([p], 1)[0]}\n\n"
            "  (Note: the likelihood ratio and score tests assume independence of\n"
            "     observations within a cluster, the Wald and robust score tests do not)."
        )


def _test_text(test: pd.Series) -> str:
    statistic, df, p = test
    return (
        f"{plain(r_round(statistic, 2), DIGITS)}  on {df:.0f} df,   p={format_p_values([p], 1)[0]}"
    )


def _table_text(table: pd.DataFrame, stars: bool) -> str:
    roles = "e" * (table.shape[1] - 2) + "tp"
    return format_table(
        list(table.index), list(table), table.to_numpy(), roles, DIGITS, stars=stars
    )


def fit_text(fit: "CoxFit") -> str:
    """Print the model itself."""
    if not fit._names:
        count = (
            f"  n={fit.n} ({missing_note(fit._frame)[0][3:]}"
            if fit._frame.missing_count
            else f"  n= {fit.n} "
        )
        return (
            f"Call:  {fit.call}\n\nNull model\n  log likelihood= {plain(fit.loglik[0])} \n{count}"
        )
    summary = CoxSummary(fit)
    statistic, df, p = summary.logtest
    lines = [
        f"Call:\n{fit.call}\n",
        _table_text(summary.coefficients.rename(columns={"Pr(>|z|)": "p"}), stars=False),
        f"\nLikelihood ratio test={plain(r_round(statistic, 2), DIGITS)}  on {df:.0f} df, "
        f"p={format_p_values([p], DIGITS)[0]}",
        f"n= {fit.n}, number of events= {fit.nevent} ",
        *missing_note(fit._frame, "   "),
    ]
    return "\n".join(lines)
