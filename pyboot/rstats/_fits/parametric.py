"""Parametric regression of censored times."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_number, check_option, check_vector, shown
from ..._base.errors import BootError, warns_once
from ..._base.types import Frame, Numbers
from ..._models.accelerated import EXTREME, LOGISTIC, NORMAL, Errors, Problem
from ..._models.concordance import concordance
from ..._models.cox import generalized_inverse
from ..._models.expressions import function_name
from ..._models.values import Matrix
from .anova import f_probability, model_lines, steps
from .parametric_summary import SurvregSummary, fit_text
from .regression import FitOfTerms, tied_product


class Distribution(NamedTuple):
    """A distribution of the times."""

    title: str
    errors: Errors
    is_logged: bool = True
    scale: float = 0  # if it is fixed


DISTRIBUTIONS = {
    "weibull": Distribution("Weibull", EXTREME),
    "exponential": Distribution("Exponential", EXTREME, scale=1),
    "rayleigh": Distribution("Rayleigh", EXTREME, scale=0.5),
    "lognormal": Distribution("Log Normal", NORMAL),
    "loggaussian": Distribution("Log Normal", NORMAL),
    "loglogistic": Distribution("Log logistic", LOGISTIC),
    "extreme": Distribution("Extreme value", EXTREME, is_logged=False),
    "gaussian": Distribution("Gaussian", NORMAL, is_logged=False),
    "logistic": Distribution("Logistic", LOGISTIC, is_logged=False),
}
_RESPONSES = ("time", "status"), ("time1", "time2", "status")
PREDICTIONS = "response", "link", "lp", "linear", "quantile", "uquantile"


class SurvregFit(FitOfTerms):
    """An accelerated failure time model, from `survreg`. It prints as R's does.

    R name: an object of class ``survreg``, of the package survival.

    Attributes
    ----------
    coefficients : Series
        The effects on the location under R's names, with NaN for those that are aliased.
    scale : float
        The scale. For Weibull's distribution it is 1 over the shape of `rweibull`.
    linear_predictors : ndarray
        The location of each case that was fitted.
    loglik : ndarray
        The log-likelihood with only an intercept, and with the covariates.
    df, df_residual, iter : int
        The numbers of parameters, of cases less those, and of steps.
    dist : str
        The distribution.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> round(rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml")).scale, 3)
    0.791
    """

    @np.errstate(all="ignore")
    def _fit(self) -> None:
        arguments = self._recipe.arguments
        self.dist = check_option("dist", arguments.get("dist", "weibull"), [*DISTRIBUTIONS], ("t",))
        self._law = DISTRIBUTIONS[self.dist]
        x = self._build(keeps_levels=True).matrix
        self._problem = problem = self._read_problem(arguments.get("scale", 0))
        ones = np.ones((len(x), 1))
        null, self.iter = problem.maximize(ones, problem.start(ones))
        # Columns of one size and with no common part keep their precision in Newton's steps.
        self._basis = self._standardizing(x)
        best, z = null, x @ self._basis
        if self._names != ("(Intercept)",):
            best, self.iter = problem.maximize(z, problem.start(z, np.exp(null.parameters[-1])))
        self._inverse, p = generalized_inverse(best.information), x.shape[1]
        self._coefficients = self._basis @ best.parameters[:p]
        self._estimates = np.where(self._inverse.diagonal()[:p] > 0, self._coefficients, np.nan)
        self.scale = float(problem.scale or np.exp(best.parameters[-1]))
        logs = np.log(self._time[problem.event]) if self._law.is_logged else 0
        self.loglik = np.array([null.value, best.value]) - np.sum(
            problem.weights[problem.event] * logs
        )
        self.df = len(best.parameters)
        self.df_residual = len(x) - self.df

    def _read_problem(self, scale: Any) -> Problem:
        frame, response = self._frame, self._frame.values[0]
        if not isinstance(response, Matrix) or response.labels not in _RESPONSES:
            name = frame.variables[0].name
            raise BootError(f"The response of survreg() must be Surv(time, status); got {name}.")
        if any(function_name(v.node) in ("strata", "cluster") for v in frame.variables):
            raise BootError("survreg() takes no strata() or cluster(). Fit each stratum by itself.")
        self._time, last, status = response.values[:, [0, -2, -1]].T
        if self._law.is_logged and self._time.min() <= 0:
            raise BootError(
                f"Invalid survival times for this distribution: {self.dist} needs them to be "
                f"positive; got {self._time.min():g}. Leave those cases out."
            )
        if not 0 <= check_number("scale", scale) < np.inf:
            raise BootError(f"scale must be positive, or 0 to estimate it; got {shown(scale)}.")
        weights = np.ones(len(status)) if frame.weights is None else frame.weights
        if not weights.all() or not status.any() or not np.ptp([self._time, last]):
            raise BootError(
                "survreg() needs an event, times that differ, and weights that are positive. Check "
                "the status, and leave out cases of weight 0."
            )
        ends = np.log([self._time, last]) if self._law.is_logged else np.array([self._time, last])
        lower, upper = ends if frame.offset is None else ends - frame.offset
        lower, upper = np.where(status == 2, -np.inf, lower), np.where(status, upper, np.inf)
        return Problem(lower, upper, weights, self._law.errors, self._law.scale or scale)

    def _standardizing(self, x: Floats) -> Floats:
        basis = np.eye(x.shape[1])
        if self._design.layout.terms.has_intercept:
            basis[0, 1:] = -x[:, 1:].mean(axis=0)
        sizes = np.sqrt(((x @ basis) ** 2).mean(axis=0))
        return basis / np.where(sizes > 1e-12 * np.abs(x).max(axis=0), sizes, 1)

    @property
    def linear_predictors(self) -> Floats:
        """The location of each case that was fitted."""
        return self._located(*self._cases(None))

    def _located(self, x: Floats, offset: Floats | None) -> Floats:
        sums = tied_product(x, self._coefficients)
        return sums if offset is None else sums + offset

    @property
    def var(self) -> Floats:
        """The covariances of the coefficients and, unless it is fixed, the log of the scale."""
        basis = np.eye(self.df)
        basis[: len(self._basis), : len(self._basis)] = self._basis
        return basis @ self._inverse @ basis.T

    def _covariance(self) -> Floats:
        return self.var[: len(self._names), : len(self._names)]

    @property
    def _parameter_names(self) -> list[str]:
        return [*self._names, "Log(scale)"][: self.df]

    def vcov(self) -> pd.DataFrame:
        """Return the covariances of the coefficients and, unless it is fixed, the log of the scale.

        R name: ``vcov``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml")).vcov())
        ['(Intercept)', 'group', 'Log(scale)']
        """
        return pd.DataFrame(self.var, self._parameter_names, self._parameter_names)

    def _log_likelihood(self) -> tuple[float, int]:
        return float(self.loglik[1]), self.df

    def _pairs(self) -> tuple[dict[str, float], Floats]:
        problem, strata = self._problem, np.zeros(len(self._time), np.intp)
        if (problem.upper[~problem.event] < np.inf).any():
            raise BootError("concordance() needs right-censored times. Compare fits by AIC().")
        return concordance(
            self._time, problem.event, -self.linear_predictors, strata, problem.weights
        )

    def __str__(self) -> str:
        return fit_text(self)

    def summary(self) -> SurvregSummary:
        """Return the estimates, their standard errors and their tests.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> summary = rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml")).summary()
        >>> print(summary.table.loc["group", "z"].round(2))
        -2.43
        """
        return SurvregSummary(self)

    @warns_once
    def predict(
        self,
        newdata: Frame | None = None,
        type: str = "response",
        se_fit: bool = False,
        *,
        p: Numbers = (0.1, 0.9),
    ) -> Any:
        """Predict the location, or quantiles of the time.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted.
        type : {"response", "lp", "quantile", "uquantile"}
            The location as a time, or on the scale of the model; and quantiles likewise. "link"
            and "linear" mean "lp".
        se_fit : bool
            Whether to return a dict of "fit" and "se.fit", its standard errors.
        p : float or array_like
            The levels of the quantiles. For several levels and several cases, each has a column.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml"))
        >>> fit.predict({"group": [1, 2]}, type="quantile", p=0.5).round(1)
        array([45.6, 18. ])
        """
        type, (x, offset) = check_option("type", type, PREDICTIONS), self._cases(newdata)
        shifts = self._shifts(p) if type.endswith("quantile") else np.zeros(1)
        fit = self._located(x, offset)[:, np.newaxis] + shifts
        slopes = [np.column_stack([x, np.full(len(x), shift)])[:, : self.df] for shift in shifts]
        errors = np.sqrt([(slope @ self.var * slope).sum(axis=1) for slope in slopes]).T
        if self._law.is_logged and type in ("response", "quantile"):
            fit, errors = np.exp(fit), errors * np.exp(fit)
        shaped = (a.ravel() if 1 in a.shape else a for a in (fit, errors))
        fit, errors = shaped if newdata is not None else map(self._with_gaps, shaped)
        return {"fit": fit, "se.fit": errors} if check_flag("se_fit", se_fit) else fit

    def _shifts(self, p: Numbers) -> Floats:
        levels = check_vector("p", p)
        if not len(levels) or not ((levels > 0) & (levels < 1)).all():
            raise BootError(f"p must hold probabilities between 0 and 1; got {shown(p)}.")
        return np.asarray(self.scale * self._law.errors.quantile(levels))

    @np.errstate(all="ignore")
    def anova(self, *others: SurvregFit) -> pd.DataFrame:
        """Test each fit against the one before it, by their likelihood ratio.

        R name: ``anova``, of several fits.

        Parameters
        ----------
        *others : SurvregFit
            One or more fits of nested models to the same cases.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.survreg("Surv(time, cens) ~ group", datasets.load("aml"))
        >>> print(fit.update(dist="exponential").anova(fit).loc[2, "Deviance"].round(2))
        1.53
        """
        if not others:
            raise BootError("anova() of a survreg fit needs another, as in small.anova(large).")
        model_lines(fits := (self, *others))
        terms = [fit._design.layout.terms.labels for fit in fits]
        freedoms, misfits = np.array([(fit.df_residual, -2 * fit.logLik()) for fit in fits]).T
        df, gains = steps(freedoms), steps(misfits)
        statistics = np.where(df * gains >= 0, gains / np.where(df, df, np.nan), np.nan)
        columns = {
            "Terms": [" + ".join(labels) or "1" for labels in terms],
            "Resid. Df": freedoms,
            "-2*LL": misfits,
            "Test": ["", *map(_change, range(1, len(fits)), terms, terms[1:])],
            "Df": df,
            "Deviance": gains,
            "Pr(>Chi)": f_probability(statistics, np.abs(df), np.inf),
        }
        return pd.DataFrame(columns, range(1, len(fits) + 1))


def _change(number: int, before: list[str], after: list[str]) -> str:
    """Describe the step from one model's terms to the next's."""
    added = "".join(f"+{term}" for term in after if term not in before)
    dropped = "".join(f"-{term}" for term in before if term not in after)
    return f"{number} vs. {number + 1}" if added and dropped else added or dropped or "="
