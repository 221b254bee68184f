"""Residuals and influence in a generalized linear model."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import shown
from ..._base.errors import warn, warns_once
from ..._base.public import Public
from .fit import FittedGLM, read_glm
from .refit import Refit, refit_whole

# A leverage this close to 1 is 1 but for rounding.
_FULL_LEVERAGE = 1 - 1e-12


@dataclass(eq=False)
class GLMDiagnostics(metaclass=Public):
    """The residuals and the influence of the cases in a model, from `glm_diag`.

    R name: the list that ``glm.diag`` returns. Each array has one value per case in the fit, and
    none for the rows that it dropped as missing.

    Attributes
    ----------
    res : ndarray
        Jackknife deviance residuals.
    rd, rp : ndarray
        Deviance and Pearson residuals, divided by ``sd * sqrt(1 - h)``.
    cook : ndarray
        Cook's distances, in the one-step approximation.
    h : ndarray
        Leverages.
    sd : float
        The square root of the dispersion.

    Examples
    --------
    >>> import statsmodels.api as sm
    >>> from pyboot import glm_diag
    >>> diagnostics = glm_diag(sm.OLS([1, 3, 2, 6], [[1, 0], [1, 1], [1, 2], [1, 3]]).fit())
    >>> diagnostics.h.round(3)
    array([0.7, 0.3, 0.3, 0.7])
    """

    res: Floats
    rd: Floats
    rp: Floats
    cook: Floats
    h: Floats
    sd: float


@warns_once
def glm_diag(glmfit: Any) -> GLMDiagnostics:
    """Compute the residuals, leverages and Cook's distances of a generalized linear model.

    R name: ``glm.diag``.

    Parameters
    ----------
    glmfit : statsmodels result
        A fit of GLM, OLS, WLS, Logit, Probit or Poisson, from a formula or from arrays.
        ``var_weights`` and ``freq_weights`` both stand for R's ``weights``.

    Returns
    -------
    GLMDiagnostics

    Notes
    -----
    As in R, the dispersion is estimated for the Gaussian and gamma families and is 1 for all
    others, leverages come from the expected information, and the residuals of a yes/no response
    are positive for its second level.

    Examples
    --------
    >>> import numpy as np
    >>> import statsmodels.formula.api as smf
    >>> from pyboot import datasets, glm_diag
    >>> rats = datasets.load("survival")
    >>> cook = glm_diag(smf.ols("np.log(surv) ~ dose", rats).fit()).cook
    >>> print("case", cook.argmax() + 1)
    case 13
    """
    fit = read_glm(glmfit)
    return diagnose(fit, refit_whole(fit), float(glmfit.scale))


def diagnose(fit: FittedGLM, whole: Refit, fitted_scale: float) -> GLMDiagnostics:
    """Do the work of `glm_diag` for a fit that has been read and refitted."""
    mean, rank, h = whole.mean, whole.rank, _leverages(fit, whole.working_weights)
    sign = -1 if fit.reversed_levels else 1
    with np.errstate(all="ignore"):
        deviance = sign * fit.family.resid_dev(fit.response, mean, fit.weights)
        pearson = sign * (fit.response - mean) * np.sqrt(fit.weights / fit.family.variance(mean))
        sd = _root_dispersion(fit, pearson, rank, fitted_scale)
        remainder = np.where(h < 1, 1 - h, np.nan)
        rd, rp = deviance / (sd * np.sqrt(remainder)), pearson / (sd * np.sqrt(remainder))
        res = np.sign(deviance) * np.sqrt((deviance / sd) ** 2 + h * rp**2)
        cook = h * rp**2 / (remainder * rank)
    if (h == 1).any():
        warn(
            f"The cases {shown(np.flatnonzero(h == 1) + 1)}, counted from 1, have leverage 1: the "
            "model fits them whatever their responses, so their residuals and Cook statistics are "
            "NaN. Remove the terms that rest on one case."
        )
    return GLMDiagnostics(res, rd, rp, cook, h, sd)


def _leverages(fit: FittedGLM, working_weights: Floats) -> Floats:
    basis = np.linalg.qr(fit.design[:, fit.estimable] * np.sqrt(working_weights)[:, None]).Q
    leverages = np.einsum("ij,ij->i", basis, basis)
    return np.where(leverages > _FULL_LEVERAGE, 1.0, leverages * (working_weights > 0))


def _root_dispersion(fit: FittedGLM, pearson: Floats, rank: int, fitted_scale: float) -> float:
    freedom = np.count_nonzero(fit.weights) - rank
    dispersion = float(pearson @ pearson / freedom) if freedom else np.nan
    if fit.has_family("Gaussian", "Gamma"):
        return float(np.sqrt(dispersion))
    # The fit's own scale only shows that one was wanted: it leaves out binomial numbers of trials.
    if fitted_scale != 1:
        warn(
            f"glmfit has a dispersion of {dispersion:.4g}, but for this family it is taken as 1, "
            "as in R. To allow for it, divide cook by that, and res, rd and rp by its square root."
        )
    return 1.0
