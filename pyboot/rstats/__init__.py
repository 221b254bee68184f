"""The base-R functions that statistics and scripts need, with R's numbers."""

from .._base.public import publish
from ._arima import arima_sim
from ._autoregression import Autoregression, ar
from ._continuous import rbeta, rchisq, rexp, rgamma, rt
from ._discrete import rbinom, rgeom, rmultinom, rnbinom, rpois
from ._inversion import rcauchy, rlnorm, rlogis, rnorm, runif, rweibull
from ._multivariate import mvrnorm
from ._quantiles import mad, median, quantile
from ._sampling import sample
from ._summaries import cor, mean, sd, var
from ._survival import SurvivalCurve, survfit

__all__ = [
    "Autoregression",
    "SurvivalCurve",
    "ar",
    "arima_sim",
    "cor",
    "mad",
    "mean",
    "median",
    "mvrnorm",
    "quantile",
    "rbeta",
    "rbinom",
    "rcauchy",
    "rchisq",
    "rexp",
    "rgamma",
    "rgeom",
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
