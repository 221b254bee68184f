"""The ready-made regressions."""

from typing import Any

from .._base.checks import shown
from .._base.errors import BootError
from .._engine.statistic import Prepared
from .._models.design import build_design
from .._models.formula import parse
from .._tables.strata import Strata
from ._estimator import Estimator
from ._generalized import GeneralizedLinearModel, check_family
from ._regression import LinearModel


def lm(formula: str, *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the coefficients of a linear model.

    The design matrix is built once, from all the data, so transformations such as ``poly`` and the
    levels of factors are the same in every resample. Rows with a missing value are left out of
    each fit.

    R name: ``coef(lm(formula, data, subset = i))``.

    Parameters
    ----------
    formula : str
        A formula as in R, whose variables are columns of the data. Terms may use ``+ - * / : ^``,
        ``.``, ``0`` and ``1``. Variables may use arithmetic, comparisons, ``I``, ``offset``,
        ``factor``, ``ordered``, ``relevel``, ``poly``, ``bs``, ``scale``, ``ifelse`` and the common
        mathematical functions; also formulaic's ``C`` and ``center``, and NumPy's elementwise
        functions, as in ``np.log(x)``. Anything else is an error.
    variance : bool
        Whether the coefficients are followed by their variances, R's ``diag(vcov(fit))``.

    Returns
    -------
    callable
        A statistic with R's names for its outputs. A coefficient is NaN in a resample where its
        column is a combination of those before it.

    Examples
    --------
    >>> from pyboot import boot, datasets, estimators
    >>> b = boot(datasets.load("survival"), estimators.lm("log(surv) ~ dose"), R=999, seed=1)
    >>> b.names
    ('(Intercept)', 'dose')
    >>> print(f"{b.t0[1]:.6f} {b.std_error[1]:.6f}")
    -0.005915 0.001626
    """
    _check_formula(formula)

    def read(data: Any, strata: Strata) -> Prepared:
        return LinearModel(build_design(formula, data), variance)

    return Estimator(lm, (formula,), read, variance)


def glm(formula: str, family: Any = "gaussian", *, variance: bool = False) -> Estimator:
    """Make a statistic that gives the coefficients of a generalized linear model.

    R name: ``coef(glm(formula, family, data, subset = i))``.

    Parameters
    ----------
    formula : str
        As for `lm`. A binomial response is 0 or 1, a factor whose first level is failure, or
        ``cbind(successes, failures)``.
    family : str or statsmodels family
        "gaussian", "binomial", "poisson", "Gamma", "inverse.gaussian", "quasibinomial" or
        "quasipoisson", with R's default link or written like ``"binomial(link=probit)"``.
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
    _check_formula(formula)
    checked, dispersed = check_family(family)

    def read(data: Any, strata: Strata) -> Prepared:
        return GeneralizedLinearModel(build_design(formula, data), variance, checked, dispersed)

    return Estimator(glm, (formula, family if isinstance(family, str) else checked), read, variance)


def _check_formula(formula: Any) -> None:
    if not isinstance(formula, str):
        raise BootError(f'formula must be text such as "y ~ x"; got {shown(formula)}.')
    parse(formula)
