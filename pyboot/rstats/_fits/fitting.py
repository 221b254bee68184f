"""The functions that fit models. An argument of None is one that was not given."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, cast

from ..._base.checks import shown
from ..._base.errors import BootError, warns_once
from ..._base.types import Frame, Numbers
from ..._models.families import Family
from ..._models.terms import has_error_term
from .generalized import GeneralizedFit
from .linear import LinearFit
from .multivariate import MultivariateFit, fit_linear
from .multivariate_variance import ManovaFit
from .negative_binomial import NegativeBinomialFit
from .nonlinear import NonlinearFit
from .ordinal import OrdinalFit
from .recipe import Recipe
from .robust import RobustFit
from .strata import AovStrata
from .variance_analysis import AovFit

# One value for each row of the data, or R code that gives them.
PerCase = Numbers | str | None
Contrasts = Mapping[str, Any] | Sequence[str] | None


@warns_once
def lm(
    formula: str,
    data: Frame | None = None,
    subset: PerCase = None,
    weights: PerCase = None,
    na_action: str | None = None,
    *,
    contrasts: Contrasts = None,
    offset: PerCase = None,
) -> LinearFit:
    """Fit a linear model by least squares.

    R name: ``lm``.

    Parameters
    ----------
    formula : str
        The model, written as in R. A name is sought in ``data``, and then where `lm` is called.
    data : data frame, record array or dict, optional
        The variables. Text and categorical columns are factors.
    subset : array_like or str, optional
        The cases to fit: positions from 0, a mask, or R code such as ``"cyl > 4"``. As in R, terms
        such as ``poly`` are computed on all the data first.
    weights : array_like or str, optional
        The weight of each row, a column's name, or R code such as ``"1 / sd^2"``.
    na_action : {"omit", "exclude", "fail"}, optional
        Cases that lack a value are left out. With "exclude", the methods that give a value for
        each case give NaN for them; with "fail", they are an error.
    contrasts : dict or a pair of str, optional
        For a factor's name, a coding such as "contr.sum", or a matrix. A pair is R's option of
        this name: the codings of all the unordered and ordered factors that have none.
    offset : array_like or str, optional
        A known part of each case's prediction.

    Returns
    -------
    LinearFit
        Or, for a response of several columns, a `MultivariateFit`.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> cars = datasets.load("mtcars")
    >>> rstats.lm("mpg ~ wt + factor(cyl)", cars)
    <BLANKLINE>
    Call:
    lm(formula = mpg ~ wt + factor(cyl), data = cars)
    <BLANKLINE>
    Coefficients:
     (Intercept)            wt  factor(cyl)6  factor(cyl)8
          33.991        -3.206        -4.256        -6.071
    <BLANKLINE>
    """
    result: LinearFit = fit_linear(Recipe.of_call(lm, locals()))
    return result


@warns_once
def aov(
    formula: str | LinearFit,
    data: Frame | None = None,
    *,
    contrasts: Contrasts = None,
    subset: PerCase = None,
    weights: PerCase = None,
    na_action: str | None = None,
) -> AovFit:
    """Fit a linear model, for its analysis of variance.

    R name: ``aov``.

    Parameters
    ----------
    formula : str or LinearFit
        As for `lm`, with one response. A term such as ``Error(subject / time)`` gives strata. Or a
        model that `lm` has fitted.
    data, contrasts, subset, weights, na_action
        As for `lm`.

    Returns
    -------
    AovFit
        Or, with strata, an `AovStrata`.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.aov("mpg ~ factor(cyl) + wt", datasets.load("mtcars"))
    >>> print(fit.summary()[0].loc["wt", "Pr(>F)"].round(6))
    0.000213
    """
    recipe = Recipe.of_call(aov, locals())
    if isinstance(formula, LinearFit):
        if data is not None or recipe.arguments:
            raise BootError("A fitted model brings its own data and settings. Call aov(fit).")
        recipe = dataclasses.replace(formula._recipe.repeated(), function="aov")
    result: Any = AovStrata(recipe) if has_error_term(recipe.formula) else AovFit(recipe)
    return cast(AovFit, result)


@warns_once
def manova(
    formula: str,
    data: Frame | None = None,
    *,
    contrasts: Contrasts = None,
    subset: PerCase = None,
    weights: PerCase = None,
    na_action: str | None = None,
) -> ManovaFit:
    """Fit a linear model of several responses, for its multivariate analysis of variance.

    R name: ``manova``.

    Parameters
    ----------
    formula : str
        As for `lm`, with ``cbind`` or a matrix on the left.
    data, contrasts, subset, weights, na_action
        As for `lm`.

    Returns
    -------
    ManovaFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.manova("cbind(mpg, hp) ~ factor(cyl)", datasets.load("mtcars"))
    >>> fit.summary().stats["Df"].tolist()
    [2, 29]
    """
    fit = fit_linear(Recipe.of_call(manova, locals()))
    if not isinstance(fit, MultivariateFit):
        raise BootError(f"need multiple responses, as in cbind(a, b) ~ x; got {shown(formula)}.")
    return ManovaFit(fit.call, fit._headings, fit.fits)


@warns_once
def glm(
    formula: str,
    family: Family | str | Any = None,
    data: Frame | None = None,
    weights: PerCase = None,
    subset: PerCase = None,
    na_action: str | None = None,
    start: Numbers | None = None,
    *,
    offset: PerCase = None,
    control: Mapping[str, float] | None = None,
    contrasts: Contrasts = None,
    epsilon: float | None = None,
    maxit: int | None = None,
) -> GeneralizedFit:
    """Fit a generalized linear model, from R's starting values and by R's stopping rule.

    R name: ``glm``.

    Parameters
    ----------
    formula : str
        As for `lm`. A binomial response is 0 or 1, a proportion with the numbers of trials as
        weights, labels of which the first level is failure, or ``cbind(successes, failures)``.
    family : str or Family, optional
        A name such as "binomial", R's call such as ``"binomial(link = probit)"``, or the result of
        `binomial` and its like. By default "gaussian".
    data, weights, subset, na_action, offset, contrasts
        As for `lm`.
    start : array_like, optional
        Starting values for the coefficients.
    control : dict, optional
        ``epsilon`` and ``maxit``; by default 1e-8 and 25.
    epsilon, maxit : optional
        The same settings, in place of ``control``.

    Returns
    -------
    GeneralizedFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> fit = rstats.glm("r ~ xray + acid", "binomial", datasets.load("nodal"))
    >>> fit.coefficients.round(2).to_dict()
    {'(Intercept)': -2.18, 'xray': 1.91, 'acid': 1.67}
    """
    return GeneralizedFit(Recipe.of_call(glm, locals()))


@warns_once
def glm_nb(
    formula: str,
    data: Frame | None = None,
    weights: PerCase = None,
    subset: PerCase = None,
    na_action: str | None = None,
    start: Numbers | None = None,
    *,
    control: Mapping[str, float] | None = None,
    contrasts: Contrasts = None,
    init_theta: float | None = None,
    link: str | None = None,
) -> NegativeBinomialFit:
    """Fit a generalized linear model to counts that vary more than Poisson's.

    R name: ``glm.nb``, of the package MASS.

    Parameters
    ----------
    formula, data, weights, subset, na_action, start, control, contrasts
        As for `glm`. Write an offset in the formula.
    init_theta : float, optional
        A starting value for the shape. By default, the first fit is Poisson's.
    link : {"log", "sqrt", "identity"}, optional
        By default "log".

    Returns
    -------
    NegativeBinomialFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.glm_nb("hp ~ wt", datasets.load("mtcars")).coefficients.round(2).to_dict()
    {'(Intercept)': 3.83, 'wt': 0.34}
    """
    return NegativeBinomialFit(Recipe.of_call(glm_nb, locals()))


@warns_once
def polr(
    formula: str,
    data: Frame | None = None,
    weights: PerCase = None,
    *,
    subset: PerCase = None,
    na_action: str | None = None,
    contrasts: Contrasts = None,
    method: str | None = None,
) -> OrdinalFit:
    """Fit a model of an ordered response, in which each term shifts all the thresholds alike.

    R name: ``polr``, of the package MASS.

    Parameters
    ----------
    formula, data, subset, na_action, contrasts
        As for `lm`. The response is a factor, whose levels are in their order.
    weights : array_like or str, optional
        As for `lm`. They are numbers of cases.
    method : {"logistic", "probit"}, optional
        The link; by default "logistic", which gives proportional odds.

    Returns
    -------
    OrdinalFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.polr("factor(gear) ~ wt", datasets.load("mtcars")).coefficients.round(1).to_dict()
    {'wt': -1.8}
    """
    return OrdinalFit(Recipe.of_call(polr, locals()))


@warns_once
def rlm(
    formula: str,
    data: Frame | None = None,
    weights: PerCase = None,
    *,
    psi: str | None = None,
    scale_est: str | None = None,
    k2: float | None = None,
    maxit: int | None = None,
    acc: float | None = None,
    k: float | None = None,
    a: float | None = None,
    b: float | None = None,
    c: float | None = None,
    subset: PerCase = None,
    na_action: str | None = None,
    method: str | None = None,
    contrasts: Contrasts = None,
) -> RobustFit:
    """Fit a linear model by an M-estimate, which gives less weight to outlying responses.

    R name: ``rlm``, of the package MASS.

    Parameters
    ----------
    formula, data, subset, na_action, contrasts
        As for `lm`.
    weights : array_like or str, optional
        As for `lm`. They are inverse variances.
    psi : {"huber", "bisquare", "hampel"}, optional
        The influence function; by default Huber's.
    scale_est : {"MAD", "Huber"}, optional
        How the scale is estimated at each step; by default from the median absolute residual.
    k2 : float, optional
        The constant of Huber's estimate of scale; by default 1.345.
    maxit, acc : optional
        The most steps, and the relative change in the residuals that ends them; 20 and 1e-4.
    k, a, b, c : float, optional
        The constants of psi: k = 1.345 for Huber's, c = 4.685 for the bisquare, and 2, 4 and 8
        for Hampel's.
    method : {"M"}, optional
        MM-estimates are not available.

    Returns
    -------
    RobustFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> rstats.rlm("mpg ~ wt + hp", datasets.load("mtcars")).coefficients.round(3).tolist()
    [36.584, -3.88, -0.029]
    """
    return RobustFit(Recipe.of_call(rlm, locals()))


@warns_once
def nls(
    formula: str,
    data: Frame | None = None,
    start: Mapping[str, Numbers] | None = None,
    control: Mapping[str, Any] | None = None,
    *,
    subset: PerCase = None,
    weights: PerCase = None,
    na_action: str | None = None,
) -> NonlinearFit:
    """Fit a nonlinear regression by the Gauss-Newton method, in R's steps.

    R name: ``nls``, with its default algorithm.

    Parameters
    ----------
    formula : str
        The response, and its mean as arithmetic on variables and parameters.
    data, subset, weights, na_action
        As for `lm`.
    start : dict or Series
        A starting value, or a vector of them, for each parameter. The curves SSlogis, SSfpl,
        SSmicmen, SSasymp and SSgompertz find their own.
    control : dict, optional
        ``maxiter``, ``tol``, ``minFactor``, ``warnOnly`` and ``scaleOffset``; by default 50,
        1e-5, 1/1024, False and 0.

    Returns
    -------
    NonlinearFit

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> start = {"a": 10, "b": 40, "c": 0.5}
    >>> fit = rstats.nls("mpg ~ a + b * exp(-c * wt)", datasets.load("mtcars"), start)
    >>> fit.coefficients.round(4).to_dict()
    {'a': 6.7804, 'b': 50.5559, 'c': 0.4412}
    """
    return NonlinearFit(Recipe.of_call(nls, locals()))
