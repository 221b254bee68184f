"""The ready-made regressions."""

import copy
from typing import Any

from ._formulas import ModelEstimator
from ._generalized import GeneralizedLinearModel, check_family
from ._regression import LinearModel


def lm(formula: str, *, variance: bool = False) -> ModelEstimator:
    """Make a statistic that gives the coefficients of a linear model.

    The design matrix is built once, from all the data, so transformations such as ``poly`` and the
    levels of factors are the same in every resample. Rows with a missing value are left out of
    each fit.

    R name: ``coef(lm(formula, data, subset = i))``.

    Parameters
    ----------
    formula : str
        As for `rstats.lm`. A name that is no column of the data is sought where this is called.
    variance : bool
        Whether the coefficients are followed by their variances, R's ``diag(vcov(fit))``.

    Returns
    -------
    callable
        A statistic with R's names for its outputs. A coefficient is NaN in a resample that cannot
        estimate it, such as one that lacks a level of a factor, or its baseline.

    Examples
    --------
    >>> from pyboot import boot, datasets, estimators
    >>> b = boot(datasets.load("survival"), estimators.lm("log(surv) ~ dose"), R=999, seed=1)
    >>> b.names
    ('(Intercept)', 'dose')
    >>> print(f"{b.t0[1]:.6f} {b.std_error[1]:.6f}")
    -0.005915 0.001626
    """
    return ModelEstimator(lm, (formula,), lambda design: LinearModel(design, variance), variance)


def glm(formula: str, family: Any = "gaussian", *, variance: bool = False) -> ModelEstimator:
    """Make a statistic that gives the coefficients of a generalized linear model.

    R name: ``coef(glm(formula, family, data, subset = i))``.

    Parameters
    ----------
    formula : str
        As for `lm`. A binomial response is 0 or 1, a factor whose first level is failure, or
        ``cbind(successes, failures)``.
    family : str, Family or statsmodels family
        As for `rstats.glm`.
    variance : bool
        Whether the coefficients are followed by their variances, R's ``diag(vcov(fit))``.

    Returns
    -------
    callable
        A statistic with R's names for its outputs. An aliased coefficient is NaN.

    Examples
    --------
    >>> from pyboot import datasets, estimators
    >>> fit = estimators.glm("r ~ xray + acid", "binomial")
    >>> fit(datasets.load("nodal")).round(2).to_dict()
    {'(Intercept)': -2.18, 'xray': 1.91, 'acid': 1.67}
    """
    model, arguments = check_family(family), (formula, copy.copy(family))
    return ModelEstimator(
        glm, arguments, lambda d: GeneralizedLinearModel(d, variance, model), variance
    )
