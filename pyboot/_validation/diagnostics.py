"""Residuals and influence in a generalized linear model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._base.arrays import Floats
from .._base.checks import shown
from .._base.errors import warn, warns_once
from .._base.public import Public
from .._base.types import Model
from .._rlang.reports import numbered, report, table
from .fit import FittedGLM, Refit, refit_whole
from .reading import read_glm

# A leverage this close to 1 is 1 but for rounding.
_FULL_LEVERAGE = 1 - 1e-12


@dataclass(eq=False, repr=False)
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
    >>> from pyboot import glm_diag, rstats
    >>> diagnostics = glm_diag(rstats.lm("y ~ x", {"y": [1, 3, 2, 6], "x": [0, 1, 2, 3]}))
    >>> diagnostics.h.round(3)
    array([0.7, 0.3, 0.3, 0.7])
    """

    res: Floats
    rd: Floats
    rp: Floats
    cook: Floats
    h: Floats
    sd: float

    def __repr__(self) -> str:
        columns = {name: getattr(self, name) for name in ("res", "rd", "rp", "cook", "h")}
        return report(
            "GLM DIAGNOSTICS", table(columns, numbered(len(self.h))), f"sd = {self.sd:.7g}"
        )


@warns_once
def glm_diag(glmfit: Model) -> GLMDiagnostics:
    """Compute the residuals, leverages and Cook's distances of a generalized linear model.

    R name: ``glm.diag``.

    Parameters
    ----------
    glmfit : fitted model
        A fit of `rstats.glm`, `rstats.lm` or `rstats.nls`. Or one of statsmodels' GLM, OLS, WLS,
        Logit, Probit or Poisson, whose ``var_weights`` and ``freq_weights`` both stand for R's
        ``weights``.

    Returns
    -------
    GLMDiagnostics

    Notes
    -----
    As in R, the dispersion is estimated for the Gaussian and gamma families and is 1 for all
    others, leverages come from the expected information, and the residuals of a yes/no response
    are positive for its second level. A nonlinear regression is taken as linear near its
    estimates, with the gradient as its design matrix.

    Examples
    --------
    >>> from pyboot import datasets, glm_diag, rstats
    >>> rats = datasets.load("survival")
    >>> cook = glm_diag(rstats.glm("log(surv) ~ dose", data=rats)).cook
    >>> print("case", cook.argmax() + 1)
    case 13
    """
    fit = read_glm(glmfit)
    return diagnose(fit, refit_whole(fit))


def diagnose(fit: FittedGLM, whole: Refit) -> GLMDiagnostics:
    """Do the work of `glm_diag` for a fit that has been read and refitted."""
    mean, rank, h = whole.mean, whole.rank, _leverages(fit, whole)
    y, weights, _ = fit.response
    sign = -1 if fit.reversed_levels else 1
    with np.errstate(all="ignore"):
        deviance = sign * np.sign(y - mean) * np.sqrt(np.maximum(fit.deviances(mean), 0))
        pearson = sign * (y - mean) * np.sqrt(weights / fit.model.variance.function(mean))
        sd = _root_dispersion(fit, pearson, rank)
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


def _leverages(fit: FittedGLM, whole: Refit) -> Floats:
    leverages = np.zeros(len(fit.design))
    leverages[fit.response.weights > 0] = whole.scored.solution.leverages
    return np.where(leverages > _FULL_LEVERAGE, 1.0, leverages)


def _root_dispersion(fit: FittedGLM, pearson: Floats, rank: int) -> float:
    freedom = np.count_nonzero(fit.response.weights) - rank
    dispersion = float(pearson @ pearson / freedom) if freedom else np.nan
    if fit.model.name in ("gaussian", "Gamma"):
        return float(np.sqrt(dispersion))
    # The fit's own scale only shows that one was wanted: it leaves out binomial numbers of trials.
    if fit.dispersion != 1:
        warn(
            f"glmfit has a dispersion of {dispersion:.4g}, but for this family it is taken as 1, "
            "as in R. To allow for it, divide cook by that, and res, rd and rp by its square root."
        )
    return 1.0
