"""Regression of an ordered response, by proportional odds or another link.

References
----------
McCullagh (1980), Journal of the Royal Statistical Society B 42, 109-142.
"""

from __future__ import annotations

import dataclasses
import functools
import itertools
import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_option
from ..._base.errors import BootError, warn
from ..._base.types import Frame
from ..._models.families import Response, distribution_of, make_family
from ..._models.least_squares import solve
from ..._models.links import LINKS
from ..._models.profiles import Knot, limits
from ..._models.rank import LM_TOLERANCE
from ..._models.scoring import fit_glm
from ..._rlang.layout import format_matrix
from ..._rlang.numbers import format_numbers
from ..._tables.factors import Factor
from .._optimizers.general import optim
from .anova import Anova, likelihood_ratios
from .selection import Searchable
from .student import quantile_of_t
from .summary_base import Summary
from .text import DIGITS, missing_note, named_numbers, plain

_LINKS = {"logistic": "logit", "probit": "probit"}


@dataclass(frozen=True, eq=False)
class _Likelihood:
    """Its parameters are the coefficients, the first threshold, and the logs of the gaps after."""

    x: Floats
    y: Ints
    weights: Floats
    offset: Floats
    link: str

    def thresholds(self, parameters: Floats) -> Floats:
        first, *gaps = parameters[self.x.shape[1] :]
        return np.cumsum([first, *np.exp(gaps)])

    def _ends(self, parameters: Floats) -> Floats:
        """Return the ends of the interval in which each case's latent error lies."""
        cuts = np.concatenate([[-np.inf], self.thresholds(parameters), [np.inf]])
        predictor = self.x @ parameters[: self.x.shape[1]] + self.offset
        result: Floats = np.array([cuts[self.y], cuts[self.y + 1]]) - predictor
        return result

    def misfit(self, parameters: Floats) -> float:
        below, above = _law(self.link).cdf(self._ends(parameters))
        return float(-self.weights @ np.log(above - below))

    def gradient(self, parameters: Floats) -> Floats:
        ends, law, count = (
            self._ends(parameters),
            _law(self.link),
            len(parameters) - self.x.shape[1],
        )
        below, above = law.pdf(ends) * self.weights / np.diff(law.cdf(ends), axis=0)
        by_cut = (
            np.bincount(self.y, below, count + 1)[1:] - np.bincount(self.y, above, count)[:count]
        )
        return np.append((above - below) @ self.x, by_cut @ self.stretches(parameters))

    def stretches(self, parameters: Floats) -> Floats:
        """Return the derivatives of the thresholds by their parameters."""
        gaps = np.exp(parameters[self.x.shape[1] + 1 :])
        result: Floats = np.tri(len(gaps) + 1) * np.append(1, gaps)
        return result

    def climb(self, coefficients: Floats, thresholds: Floats) -> Any:
        """As in MASS, the search is `optim`'s, whose stopping rule decides the fifth digit."""
        start = np.concatenate([coefficients, thresholds[:1], np.log(np.diff(thresholds))])
        with np.errstate(all="ignore"):
            return optim(start, self.misfit, self.gradient, method="BFGS", hessian=True)


def _law(link: str) -> Any:
    from scipy.stats import logistic, norm

    return logistic if link == "logit" else norm


class OrdinalFit(Searchable):
    """A model of an ordered response, from `polr`. It prints as R's does.

    R name: an object of class ``polr``.

    Attributes
    ----------
    coefficients, zeta : Series
        The estimates, which have no intercept, and the thresholds between the levels.
    fitted_values : DataFrame
        Each case's probability of each level.
    deviance : float
        Minus twice the log-likelihood.
    edf, df_residual : float
        The number of parameters, and the total weight less that.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> list(rstats.polr("factor(gear) ~ wt", datasets.load("mtcars")).zeta.index)
    ['3|4', '4|5']
    """

    def _fit(self) -> None:
        design, method = self._build(), self._recipe.arguments.get("method", "logistic")
        link = _LINKS[
            check_option("method", method, tuple(_LINKS), ("loglog", "cloglog", "cauchit"))
        ]
        y, weights = self._frame.values[0], self._frame.weights
        if not isinstance(y, Factor) or len(y.levels) < 3 or not self._terms.has_intercept:
            raise BootError(
                "polr() needs an intercept, and a response that is a factor with 3 or more levels. "
                'For two levels, use glm(family="binomial").'
            )
        self._kept = solve(design.matrix, np.zeros(len(y)), None, LM_TOLERANCE).kept[1:]
        if len(self._kept) + 1 < len(self._names):
            warn("design appears to be rank-deficient, so dropping some coefs. Use fewer terms.")
        self._levels, self._names = y.levels, tuple(self._names[k] for k in self._kept)
        weights = np.ones(len(y)) if weights is None else weights
        x = design.matrix[:, self._kept]
        self._likelihood = _Likelihood(x, y.codes, weights, design.offset, link)
        self._best = self._likelihood.climb(*self._rough_estimates())
        self._estimates, self.edf = self._best.par[: len(self._names)], len(self._best.par)
        self.deviance, self.df_residual = 2 * self._best.value, weights.sum() - self.edf
        names = [f"{a}|{b}" for a, b in itertools.pairwise(y.levels)]
        self.zeta = pd.Series(self._likelihood.thresholds(self._best.par), names)

    def _rough_estimates(self) -> tuple[Floats, Floats]:
        """Split the levels in two at the middle; space the other thresholds as for equal shares."""
        data, count = self._likelihood, len(self._levels)
        response = Response((data.y >= count // 2).astype(float), data.weights, data.weights)
        columns = np.column_stack([np.ones(len(data.y)), data.x])
        family = distribution_of(make_family("binomial", data.link))
        with np.errstate(all="ignore"):
            intercept, *slopes = fit_glm(columns, response, data.offset, family).point.coefficients
        spacing = LINKS["logit"].function(np.arange(1, count) / count)
        spacing = spacing / (1 if data.link == "logit" else 1.7)
        return np.array(slopes), spacing - spacing[count // 2 - 1] - intercept

    @functools.cached_property
    def _whole_covariance(self) -> Floats:
        from scipy.linalg import block_diag

        change = block_diag(np.eye(len(self._names)), self._likelihood.stretches(self._best.par))
        result: Floats = change @ np.linalg.pinv(self._best.hessian, 2**-26) @ change.T
        return result

    def _covariance(self) -> Floats:
        return self._whole_covariance[: len(self._names), : len(self._names)]

    def _read_estimates(self) -> Floats:
        return self._estimates

    def _log_likelihood(self) -> tuple[float, int]:
        return -self.deviance / 2, self.edf

    def nobs(self) -> int:
        """Return the total weight, which counts the cases.

        R name: ``nobs``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.polr("factor(gear) ~ wt", datasets.load("mtcars")).nobs()
        32
        """
        return round(float(self._likelihood.weights.sum()))

    def vcov(self) -> pd.DataFrame:
        """Return the estimated covariance matrix of the coefficients and the thresholds.

        R name: ``vcov``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.polr("factor(gear) ~ wt", datasets.load("mtcars")).vcov())
        ['wt', '3|4', '4|5']
        """
        names = [*self._names, *self.zeta.index]
        return pd.DataFrame(self._whole_covariance, names, names, copy=True)

    def _limits(self, chosen: list[int], tail: float) -> Floats:
        height = -quantile_of_t(tail, np.inf)
        return np.reshape(
            [limits(_Profile(self, k), tail, np.inf, height) for k in chosen], (-1, 2)
        )

    @property
    def fitted_values(self) -> pd.DataFrame:
        """Each case's probability of each level."""
        return pd.DataFrame(self.predict(type="probs"))

    def predict(self, newdata: Frame | None = None, type: str = "class") -> Any:
        """Predict the likeliest level, or the probability of each.

        R name: ``predict``.

        Parameters
        ----------
        newdata : data frame or dict, optional
            The cases; by default those that were fitted.
        type : {"class", "probs"}
            A Categorical; or a data frame, with a column for each level.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.polr("factor(gear) ~ wt", datasets.load("mtcars"))
        >>> fit.predict({"wt": [2.5, 4]}).tolist()
        ['4', '3']
        """
        matrix, offset = self._cases(newdata)
        predictor = matrix[:, self._kept] @ self._estimates + (0 if offset is None else offset)
        cuts = np.concatenate([[-np.inf], self.zeta, [np.inf]])
        chances = np.diff(_law(self._likelihood.link).cdf(cuts - predictor[:, np.newaxis]))
        if check_option("type", type, ("class", "probs")) == "probs":
            return pd.DataFrame(chances, columns=list(self._levels))
        codes = np.where(np.isnan(predictor), -1, chances.argmax(axis=1))
        return pd.Categorical.from_codes(codes, list(self._levels))

    def anova(self, *others: OrdinalFit) -> Anova:
        """Test each fit against the next smaller, by the ratio of their likelihoods.

        R name: ``anova``.

        Parameters
        ----------
        *others : OrdinalFit
            One or more fits of nested models to the same cases.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.polr("factor(gear) ~ wt", datasets.load("mtcars"))
        >>> fit.anova(fit.update(". ~ . + hp"))["Resid. df"].tolist()
        [29.0, 28.0]
        """
        if not others:
            raise BootError("anova is not implemented for a single polr fit. Pass a second fit.")
        return likelihood_ratios(
            "ordinal regression models",
            [self, *others],
            lambda fit: {"Resid. df": fit.df_residual, "Resid. Dev": fit.deviance},
            "   Df",
        )

    def summary(self) -> Summary:
        """Return the coefficients and the thresholds, with their standard errors.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> list(rstats.polr("factor(gear) ~ wt", datasets.load("mtcars")).summary().coefficients)
        ['Value', 'Std. Error', 't value']
        """
        return _Summary(self)

    def _report(self, coefficients: str, thresholds: str) -> str:
        lines = [
            f"Call:\n{self.call}\n",
            f"Coefficients:\n{coefficients}" if self._names else "No coefficients",
            f"\nIntercepts:\n{thresholds}\n",
            f"Residual Deviance: {_with_decimals(self.deviance)} ",
            f"AIC: {_with_decimals(self.AIC())} ",
            *missing_note(self._frame, before=""),
        ]
        return "\n".join(lines)

    def __str__(self) -> str:
        coefficients = named_numbers(self._names, self._estimates, 7) if self._names else ""
        return self._report(coefficients, named_numbers(list(self.zeta.index), self.zeta, 7))


def _with_decimals(value: float) -> str:
    text = plain(value)
    return text if len(text.partition(".")[2]) >= 2 else f"{value:.2f}"


@dataclass(frozen=True, eq=False)
class _Profile:
    """A coefficient, which is held by making its term an offset. The knots are as a GLM's."""

    fit: OrdinalFit
    column: int

    @property
    def estimate(self) -> float:
        return float(self.fit._estimates[self.column])

    def knots(self, direction: int, reach: float) -> Iterator[Knot]:
        fit, data, k = self.fit, self.fit._likelihood, self.column
        step = direction * reach / 5 * np.sqrt(fit._covariance()[k, k])
        for value in self.estimate + step * np.arange(1, 10):
            offset = data.offset + value * data.x[:, k]
            held = dataclasses.replace(data, x=np.delete(data.x, k, axis=1), offset=offset)
            found = held.climb(np.delete(fit._estimates, k), fit.zeta.to_numpy())
            yield Knot(value, direction * np.sqrt(max(2 * found.value - fit.deviance, 0)))


class _Summary(Summary):
    _model: OrdinalFit

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("summary"), (self._model,)

    @property
    def coefficients(self) -> pd.DataFrame:
        fit = self._model
        values, errors = pd.concat([fit.coefficients, fit.zeta]), np.sqrt(np.diag(fit.vcov()))
        return pd.DataFrame({"Value": values, "Std. Error": errors, "t value": values / errors})

    def __str__(self) -> str:
        table, count = self.coefficients, len(self._model._names)
        above, below = table.iloc[:count], table.iloc[count:]
        slopes = [format_numbers(column, DIGITS) for _, column in above.items()]
        cells = np.reshape(format_numbers(table.round(DIGITS).to_numpy().ravel()), table.shape)
        return self._model._report(
            format_matrix(list(above.index), list(table), slopes),
            format_matrix(list(below.index), list(table), cells[count:].T.tolist(), right=False),
        )
