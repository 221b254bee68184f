"""The base-R functions that statistics and scripts need, with R's numbers."""

from .._base.public import publish
from .._models.families import Family
from ._applying import replicate, tapply
from ._arima import arima_sim
from ._autoregression import Autoregression, ar
from ._bandwidths import bw_nrd0, bw_SJ
from ._continuous import rbeta, rchisq, rexp, rgamma, rt
from ._cor_test import cor_test
from ._count_laws import (
    dbinom,
    dgeom,
    dhyper,
    dnbinom,
    dpois,
    pbinom,
    pgeom,
    phyper,
    pnbinom,
    ppois,
    qbinom,
    qgeom,
    qhyper,
    qnbinom,
    qpois,
)
from ._decompositions import ComponentsSummary, Eigen, PrincipalComponents, eigen, prcomp
from ._density import Density, density
from ._discrete import rbinom, rgeom, rmultinom, rnbinom, rpois
from ._elementary_laws import (
    dcauchy,
    dexp,
    dlnorm,
    dlogis,
    dnorm,
    dunif,
    dweibull,
    pcauchy,
    pexp,
    plnorm,
    plogis,
    pnorm,
    punif,
    pweibull,
    qcauchy,
    qexp,
    qlnorm,
    qlogis,
    qnorm,
    qunif,
    qweibull,
)
from ._factors import cut, factor, scale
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
from ._hypothesis_test import HypothesisTest
from ._inversion import rcauchy, rlnorm, rlogis, rnorm, runif, rweibull
from ._multivariate import mvrnorm
from ._quantiles import mad, median, quantile
from ._reading import read_csv, read_csv2, read_table
from ._rounding import round
from ._sampling import sample
from ._sampling_laws import (
    dbeta,
    dchisq,
    df,
    dgamma,
    dt,
    pbeta,
    pchisq,
    pf,
    pgamma,
    pt,
    qbeta,
    qchisq,
    qf,
    qgamma,
    qt,
)
from ._sum import sum
from ._summaries import cor, cov, mean, sd, var
from ._survival import SurvivalCurve, survfit
from ._t_test import t_test

__all__ = [
    "Anova",
    "Autoregression",
    "ComponentsSummary",
    "CoxFit",
    "CoxSummary",
    "Density",
    "Eigen",
    "Family",
    "Gamma",
    "GeneralizedFit",
    "GeneralizedSummary",
    "HypothesisTest",
    "LinearFit",
    "LinearSummary",
    "MultivariateFit",
    "NonlinearFit",
    "NonlinearSummary",
    "Prediction",
    "PrincipalComponents",
    "RobustFit",
    "RobustSummary",
    "SurvivalCurve",
    "ar",
    "arima_sim",
    "binomial",
    "bw_SJ",
    "bw_nrd0",
    "cor",
    "cor_test",
    "cov",
    "coxph",
    "cut",
    "dbeta",
    "dbinom",
    "dcauchy",
    "dchisq",
    "density",
    "dexp",
    "df",
    "dgamma",
    "dgeom",
    "dhyper",
    "dlnorm",
    "dlogis",
    "dnbinom",
    "dnorm",
    "dpois",
    "dt",
    "dunif",
    "dweibull",
    "eigen",
    "factor",
    "gaussian",
    "glm",
    "inverse_gaussian",
    "lm",
    "mad",
    "mean",
    "median",
    "mvrnorm",
    "nls",
    "pbeta",
    "pbinom",
    "pcauchy",
    "pchisq",
    "pexp",
    "pf",
    "pgamma",
    "pgeom",
    "phyper",
    "plnorm",
    "plogis",
    "pnbinom",
    "pnorm",
    "poisson",
    "ppois",
    "prcomp",
    "pt",
    "punif",
    "pweibull",
    "qbeta",
    "qbinom",
    "qcauchy",
    "qchisq",
    "qexp",
    "qf",
    "qgamma",
    "qgeom",
    "qhyper",
    "qlnorm",
    "qlogis",
    "qnbinom",
    "qnorm",
    "qpois",
    "qt",
    "quantile",
    "quasi",
    "quasibinomial",
    "quasipoisson",
    "qunif",
    "qweibull",
    "rbeta",
    "rbinom",
    "rcauchy",
    "rchisq",
    "read_csv",
    "read_csv2",
    "read_table",
    "replicate",
    "rexp",
    "rgamma",
    "rgeom",
    "rlm",
    "rlnorm",
    "rlogis",
    "rmultinom",
    "rnbinom",
    "rnorm",
    "round",
    "rpois",
    "rt",
    "runif",
    "rweibull",
    "sample",
    "scale",
    "sd",
    "sum",
    "survfit",
    "t_test",
    "tapply",
    "var",
]

publish(globals())
