"""The base-R functions that statistics and scripts need, with R's numbers."""

from .._base.public import publish
from .._models.families import Family
from ._arima import arima_sim
from ._autoregression import Autoregression, ar
from ._continuous import rbeta, rchisq, rexp, rgamma, rt
from ._discrete import rbinom, rgeom, rmultinom, rnbinom, rpois
from ._fits.anova import Anova
from ._fits.cox import CoxFit
from ._fits.cox_summary import CoxSummary
from ._fits.families import (
    Gamma,
    binomial,
    gaussian,
    inverse_gaussian,
    poisson,
    quasi,
    quasibinomial,
    quasipoisson,
)
from ._fits.fitting import coxph, glm, lm, nls, rlm
from ._fits.generalized import GeneralizedFit
from ._fits.generalized_summary import GeneralizedSummary
from ._fits.linear import LinearFit
from ._fits.linear_summary import LinearSummary
from ._fits.multivariate import MultivariateFit
from ._fits.nonlinear import NonlinearFit, NonlinearSummary
from ._fits.regression import Prediction
from ._fits.robust import RobustFit, RobustSummary
from ._inversion import rcauchy, rlnorm, rlogis, rnorm, runif, rweibull
from ._multivariate import mvrnorm
from ._quantiles import mad, median, quantile
from ._sampling import sample
from ._summaries import cor, mean, sd, var
from ._survival import SurvivalCurve, survfit

__all__ = [
    "Anova",
    "Autoregression",
    "CoxFit",
    "CoxSummary",
    "Family",
    "Gamma",
    "GeneralizedFit",
    "GeneralizedSummary",
    "LinearFit",
    "LinearSummary",
    "MultivariateFit",
    "NonlinearFit",
    "NonlinearSummary",
    "Prediction",
    "RobustFit",
    "RobustSummary",
    "SurvivalCurve",
    "ar",
    "arima_sim",
    "binomial",
    "cor",
    "coxph",
    "gaussian",
    "glm",
    "inverse_gaussian",
    "lm",
    "mad",
    "mean",
    "median",
    "mvrnorm",
    "nls",
    "poisson",
    "quantile",
    "quasi",
    "quasibinomial",
    "quasipoisson",
    "rbeta",
    "rbinom",
    "rcauchy",
    "rchisq",
    "rexp",
    "rgamma",
    "rgeom",
    "rlm",
    "rlnorm",
    "rlogis",
    "rmultinom",
    "rnbinom",
    "rnorm",
    "rpois",
    "rt",
    "runif",
    "rweibull",
    "sample",
    "sd",
    "survfit",
    "var",
]

publish(globals())
