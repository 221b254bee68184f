"""Negative binomial regression, whose shape is estimated with the coefficients."""

from __future__ import annotations

import dataclasses
import math
import operator
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_number, check_option
from ..._base.errors import BootError, warn, warns_once
from ..._base.rounding import r_round
from ..._models.families import Distribution, Family, distribution_of, make_family
from ..._models.negative_binomial import estimate_shape, log_likelihood, negative_binomial
from ..._models.scoring import fit_glm
from ..._rlang.deparser import deparse
from ..._rlang.numbers import format_number
from ..._rlang.syntax import Argument, Name, Verbatim
from .anova import Anova, likelihood_ratios
from .generalized import GeneralizedFit
from .generalized_summary import GeneralizedSummary
from .recipe import LINE_WIDTH
from .text import plain


@dataclasses.dataclass(frozen=True, repr=False)
class _Family(Family):
    theta: float

    @property
    def variance(self) -> Any:
        return negative_binomial(self.theta, self.link).variance.function


class NegativeBinomialFit(GeneralizedFit):
    """A `GeneralizedFit` from `glm_nb`. Its methods treat the shape as known, as R's do.

    R name: an object of class ``negbin``.

    Attributes
    ----------
    theta, SE_theta : float
        The shape, and its standard error. The variance is mu + mu**2 / theta.
    twologlik : float
        Twice the log-likelihood.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.glm_nb("hp ~ wt", datasets.load("mtcars"))
    >>> round(fit.theta, 2), round(fit.SE_theta, 2)
    (9.56, 2.51)
    """

    theta: float
    SE_theta: float
    twologlik: float

    def _first_model(self) -> tuple[Family, Distribution]:
        arguments = self._recipe.arguments
        link = check_option("link", arguments.get("link", "log"), ("log", "sqrt", "identity"))
        if "init_theta" not in arguments:
            return (family := make_family("poisson", link)), distribution_of(family)
        if (theta := check_number("init_theta", arguments["init_theta"])) <= 0:
            raise BootError(f"init_theta must be positive; got {theta:g}.")
        return _model_of(theta, link)

    @np.errstate(all="ignore")
    def _fit(self) -> None:
        """Each round fits the means at the last shape, and the shape at the last means."""
        super()._fit()
        (y, weights, _), (epsilon, most) = self._response, self._control
        shape, height = estimate_shape(y, self.fitted_values, weights, most), math.inf
        noise = math.sqrt(2 * max(self.df_residual, 1))  # of the log-likelihood
        for _ in range(most):
            means, earlier, lower = self.fitted_values, shape.theta, height
            self.family, self._model = _model_of(earlier, self.family.link)
            problem = (self._design.matrix, self._response, self._frame.offset, self._model)
            self._finish(fit_glm(*problem, self._control, predictor=self.linear_predictors))
            shape = estimate_shape(y, means, weights, most)
            height = log_likelihood(y, self.fitted_values, weights, shape.theta)
            if abs(height - lower) / noise + abs(shape.theta - earlier) <= epsilon:
                self._doubt = "" if shape.converged else "iteration limit reached"
                break
        else:
            self._doubt = "alternation limit reached"
        self.theta, self.SE_theta, self.twologlik = shape.theta, shape.error, 2 * height
        if self._doubt:
            warn(f"{self._doubt} while fitting theta. If it is large, fit a Poisson model.")

    @property
    def call(self) -> str:
        """The call, which R completes with the shape and the link."""
        node = self._recipe.call_node()
        given = dict(node.arguments)
        given = {"init.theta" if k == "init_theta" else k: value for k, value in given.items()}
        given |= {"init.theta": Verbatim(plain(self.theta, 10)), "link": Name(self.family.link)}
        arguments = tuple(Argument(*item) for item in given.items())
        return deparse(type(node)(Name("glm.nb"), arguments), LINE_WIDTH)

    @property
    def aic(self) -> float:
        """Akaike's information criterion, which counts the shape."""
        return 2 * (self.rank + 1) - self.twologlik

    @property
    def _has_shape(self) -> bool:
        return True

    def _draw(self, times: int) -> Floats:
        """The counts are Poisson's, about means that vary as a gamma distribution does."""
        from .._distributions.gamma import rgamma
        from .._distributions.pois import rpois

        means = np.tile(self.fitted_values, times)
        return np.asarray(rpois(len(means), means * rgamma(len(means), self.theta) / self.theta))

    def _misfit(self) -> float:
        return -self.twologlik

    def _log_likelihood(self) -> tuple[float, int]:
        return self.twologlik / 2, self.rank + 1

    def _size_for_bic(self) -> int:
        return round(float(self._response.weights.sum()))

    def summary(self) -> GeneralizedSummary:  # type: ignore[override]
        """Return the tests of the coefficients, the measures of fit and the shape.

        R name: ``summary``.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> rstats.glm_nb("hp ~ wt", datasets.load("mtcars")).summary().dispersion
        1.0
        """
        return _Summary(self)

    @warns_once
    def anova(self, *others: GeneralizedFit, test: str | bool | None = None) -> Anova:
        """Test each term at this shape or, given other fits, each fit against the next smaller.

        R name: ``anova``.

        Parameters
        ----------
        *others : NegativeBinomialFit
            Fits of nested models to the same cases.
        test : {"Chisq"} or False, optional
            The test of the terms of one fit.

        Examples
        --------
        >>> from pyboot import datasets, rstats
        >>> fit = rstats.glm_nb("hp ~ wt", datasets.load("mtcars"))
        >>> print(fit.anova(fit.update(". ~ . + qsec")).loc[2, "LR stat."].round(1))
        38.6
        """
        if not others:
            warn("tests made without re-estimating 'theta'. To do that, compare two fits.")
            return super().anova(test=test)
        return likelihood_ratios(
            "Negative Binomial Models",
            [self, *others],
            lambda fit: {
                "theta": fit.theta,
                "Resid. df": fit.df_residual,
                "   2 x log-lik.": fit.twologlik,
            },
            "   df",
        )


def _model_of(theta: float, link: str) -> tuple[Family, Distribution]:
    family = _Family(f"Negative Binomial({plain(round(theta, 4))})", link, "mu+mu^2/theta", theta)
    return family, negative_binomial(theta, link)


class _Summary(GeneralizedSummary):
    _model: NegativeBinomialFit

    def __init__(self, fit: NegativeBinomialFit) -> None:
        super().__init__(fit)
        self.theta, self.SE_theta, self.twologlik = fit.theta, fit.SE_theta, fit.twologlik

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("summary"), (self._model,)

    def __str__(self) -> str:
        decimals = max(2 - math.floor(math.log10(self.SE_theta)), 0) if self.SE_theta > 0 else 0
        doubt, likelihood = self._model._doubt, r_round(self.twologlik, 3)
        shown = len(format_number(likelihood, 7).partition(".")[2])
        lines = [
            f"{super().__str__()}\n",
            f"              Theta:  {self.theta:.{decimals}f} ",
            f"          Std. Err.:  {self.SE_theta:.{decimals}f} ",
            *[f"Warning while fitting theta: {doubt} "] * bool(doubt),
            f"\n 2 x log-likelihood:  {likelihood:.{max(decimals, shown)}f} ",
        ]
        return "\n".join(lines)
