# Everything that pyboot.rstats exports. __init__.py reads this list too.

from .._models.families import Family as Family
from ._applying import replicate as replicate, tapply as tapply
from ._arima import arima_sim as arima_sim
from ._autoregression import Autoregression as Autoregression, ar as ar
from ._bandwidths import bw_nrd0 as bw_nrd0, bw_SJ as bw_SJ
from ._continuous import rbeta as rbeta, rchisq as rchisq, rexp as rexp, rgamma as rgamma, rt as rt
from ._cor_test import cor_test as cor_test
from ._count_laws import (
    dbinom as dbinom,
    dgeom as dgeom,
    dhyper as dhyper,
    dnbinom as dnbinom,
    dpois as dpois,
    pbinom as pbinom,
    pgeom as pgeom,
    phyper as phyper,
    pnbinom as pnbinom,
    ppois as ppois,
    qbinom as qbinom,
    qgeom as qgeom,
    qhyper as qhyper,
    qnbinom as qnbinom,
    qpois as qpois,
)
from ._decompositions import (
    ComponentsSummary as ComponentsSummary,
    Eigen as Eigen,
    PrincipalComponents as PrincipalComponents,
    eigen as eigen,
    prcomp as prcomp,
)
from ._density import Density as Density, density as density
from ._discrete import (
    rbinom as rbinom,
    rgeom as rgeom,
    rmultinom as rmultinom,
    rnbinom as rnbinom,
    rpois as rpois,
)
from ._elementary_laws import (
    dcauchy as dcauchy,
    dexp as dexp,
    dlnorm as dlnorm,
    dlogis as dlogis,
    dnorm as dnorm,
    dunif as dunif,
    dweibull as dweibull,
    pcauchy as pcauchy,
    pexp as pexp,
    plnorm as plnorm,
    plogis as plogis,
    pnorm as pnorm,
    punif as punif,
    pweibull as pweibull,
    qcauchy as qcauchy,
    qexp as qexp,
    qlnorm as qlnorm,
    qlogis as qlogis,
    qnorm as qnorm,
    qunif as qunif,
    qweibull as qweibull,
)
from ._factors import cut as cut, factor as factor, scale as scale
from ._fits.anova import Anova as Anova
from ._fits.cox import CoxFit as CoxFit
from ._fits.cox_summary import CoxSummary as CoxSummary
from ._fits.families import (
    Gamma as Gamma,
    binomial as binomial,
    gaussian as gaussian,
    inverse_gaussian as inverse_gaussian,
    poisson as poisson,
    quasi as quasi,
    quasibinomial as quasibinomial,
    quasipoisson as quasipoisson,
)
from ._fits.fitting import coxph as coxph, glm as glm, lm as lm, nls as nls, rlm as rlm
from ._fits.generalized import GeneralizedFit as GeneralizedFit
from ._fits.generalized_summary import GeneralizedSummary as GeneralizedSummary
from ._fits.linear import LinearFit as LinearFit
from ._fits.linear_summary import LinearSummary as LinearSummary
from ._fits.multivariate import MultivariateFit as MultivariateFit
from ._fits.nonlinear import NonlinearFit as NonlinearFit, NonlinearSummary as NonlinearSummary
from ._fits.regression import Prediction as Prediction
from ._fits.robust import RobustFit as RobustFit, RobustSummary as RobustSummary
from ._hypothesis_test import HypothesisTest as HypothesisTest
from ._inversion import (
    rcauchy as rcauchy,
    rlnorm as rlnorm,
    rlogis as rlogis,
    rnorm as rnorm,
    runif as runif,
    rweibull as rweibull,
)
from ._multivariate import mvrnorm as mvrnorm
from ._quantiles import mad as mad, median as median, quantile as quantile
from ._readers.reading import read_csv as read_csv, read_csv2 as read_csv2, read_table as read_table
from ._rounding import round as round
from ._sampling import sample as sample
from ._sampling_laws import (
    dbeta as dbeta,
    dchisq as dchisq,
    df as df,
    dgamma as dgamma,
    dt as dt,
    pbeta as pbeta,
    pchisq as pchisq,
    pf as pf,
    pgamma as pgamma,
    pt as pt,
    qbeta as qbeta,
    qchisq as qchisq,
    qf as qf,
    qgamma as qgamma,
    qt as qt,
)
from ._sum import sum as sum
from ._summaries import cor as cor, cov as cov, mean as mean, sd as sd, var as var
from ._survival import SurvivalCurve as SurvivalCurve, survfit as survfit
from ._t_test import t_test as t_test
