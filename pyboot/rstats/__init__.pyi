# Everything that pyboot.rstats exports. __init__.py reads this list too.

from .._models.families import Family as Family
from . import readr as readr
from ._applying import replicate as replicate, tapply as tapply
from ._arima import arima_sim as arima_sim
from ._autoregression import Autoregression as Autoregression, acf as acf, ar as ar
from ._bandwidths import bw_nrd0 as bw_nrd0, bw_SJ as bw_SJ
from ._clusters.means import KMeans as KMeans, kmeans as kmeans
from ._clusters.trees import ClusterTree as ClusterTree, hclust as hclust
from ._conditions import (
    catch_warnings as catch_warnings,
    conditionMessage as conditionMessage,
    reraise_checks as reraise_checks,
)
from ._decompositions import (
    ComponentsSummary as ComponentsSummary,
    Eigen as Eigen,
    PrincipalComponents as PrincipalComponents,
    eigen as eigen,
    prcomp as prcomp,
    solve as solve,
)
from ._density import Density as Density, density as density
from ._distributions.beta import dbeta as dbeta, pbeta as pbeta, qbeta as qbeta, rbeta as rbeta
from ._distributions.binom import (
    dbinom as dbinom,
    pbinom as pbinom,
    qbinom as qbinom,
    rbinom as rbinom,
)
from ._distributions.cauchy import (
    dcauchy as dcauchy,
    pcauchy as pcauchy,
    qcauchy as qcauchy,
    rcauchy as rcauchy,
)
from ._distributions.chisq import (
    dchisq as dchisq,
    pchisq as pchisq,
    qchisq as qchisq,
    rchisq as rchisq,
)
from ._distributions.exp import dexp as dexp, pexp as pexp, qexp as qexp, rexp as rexp
from ._distributions.f import df as df, pf as pf, qf as qf, rf as rf
from ._distributions.gamma import (
    dgamma as dgamma,
    pgamma as pgamma,
    qgamma as qgamma,
    rgamma as rgamma,
)
from ._distributions.geom import dgeom as dgeom, pgeom as pgeom, qgeom as qgeom, rgeom as rgeom
from ._distributions.hyper import (
    dhyper as dhyper,
    phyper as phyper,
    qhyper as qhyper,
    rhyper as rhyper,
)
from ._distributions.lnorm import (
    dlnorm as dlnorm,
    plnorm as plnorm,
    qlnorm as qlnorm,
    rlnorm as rlnorm,
)
from ._distributions.logis import (
    dlogis as dlogis,
    plogis as plogis,
    qlogis as qlogis,
    rlogis as rlogis,
)
from ._distributions.multinom import rmultinom as rmultinom
from ._distributions.mvnorm import mvrnorm as mvrnorm
from ._distributions.nbinom import (
    dnbinom as dnbinom,
    pnbinom as pnbinom,
    qnbinom as qnbinom,
    rnbinom as rnbinom,
)
from ._distributions.norm import dnorm as dnorm, pnorm as pnorm, qnorm as qnorm, rnorm as rnorm
from ._distributions.pois import dpois as dpois, ppois as ppois, qpois as qpois, rpois as rpois
from ._distributions.studentized_range import ptukey as ptukey, qtukey as qtukey
from ._distributions.t import dt as dt, pt as pt, qt as qt, rt as rt
from ._distributions.tables import r2dtable as r2dtable
from ._distributions.unif import dunif as dunif, punif as punif, qunif as qunif, runif as runif
from ._distributions.weibull import (
    dweibull as dweibull,
    pweibull as pweibull,
    qweibull as qweibull,
    rweibull as rweibull,
)
from ._ecdf import ecdf as ecdf
from ._factors import C as C, as_factor as as_factor, cut as cut, factor as factor, scale as scale
from ._fits.anova import Anova as Anova
from ._fits.cox import CoxFit as CoxFit
from ._fits.cox_checks import (
    Concordance as Concordance,
    ProportionalityTest as ProportionalityTest,
    concordance as concordance,
    cox_zph as cox_zph,
)
from ._fits.cox_summary import CoxSummary as CoxSummary
from ._fits.discriminant import DiscriminantFit as DiscriminantFit, lda as lda
from ._fits.distributions import DistributionFit as DistributionFit, fitdistr as fitdistr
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
from ._fits.fitting import (
    aov as aov,
    glm as glm,
    glm_nb as glm_nb,
    lm as lm,
    manova as manova,
    nls as nls,
    polr as polr,
    rlm as rlm,
)
from ._fits.generalized import GeneralizedFit as GeneralizedFit
from ._fits.generalized_summary import GeneralizedSummary as GeneralizedSummary
from ._fits.linear import LinearFit as LinearFit
from ._fits.linear_summary import LinearSummary as LinearSummary
from ._fits.multivariate import MultivariateFit as MultivariateFit
from ._fits.multivariate_variance import ManovaFit as ManovaFit
from ._fits.negative_binomial import NegativeBinomialFit as NegativeBinomialFit
from ._fits.nonlinear import NonlinearFit as NonlinearFit
from ._fits.nonlinear_summary import NonlinearSummary as NonlinearSummary
from ._fits.ordinal import OrdinalFit as OrdinalFit
from ._fits.parametric import SurvregFit as SurvregFit
from ._fits.parametric_summary import SurvregSummary as SurvregSummary
from ._fits.regression import Prediction as Prediction
from ._fits.robust import RobustFit as RobustFit, RobustSummary as RobustSummary
from ._fits.strata import AovStrata as AovStrata
from ._fits.survival_fitting import coxph as coxph, survreg as survreg
from ._fits.tukey import TukeyComparisons as TukeyComparisons
from ._fits.variance_analysis import AovFit as AovFit, AovSummary as AovSummary
from ._formula_text import all_vars as all_vars, deparse as deparse
from ._ggplot.api import ggplot as ggplot
from ._graphics.colours import adjustcolor as adjustcolor
from ._graphics.groups import barplot as barplot, boxplot as boxplot
from ._graphics.histograms import Histogram as Histogram, hist as hist
from ._graphics.pages import layout as layout
from ._hypotheses.adjusting import format_pval as format_pval, p_adjust as p_adjust
from ._hypotheses.chi_squared import chisq_test as chisq_test
from ._hypotheses.correlation import cor_test as cor_test
from ._hypotheses.fisher import fisher_test as fisher_test
from ._hypotheses.kolmogorov import ks_test as ks_test
from ._hypotheses.log_rank import LogRankTest as LogRankTest, survdiff as survdiff
from ._hypotheses.normality import shapiro_test as shapiro_test
from ._hypotheses.pairwise import (
    PairwiseTests as PairwiseTests,
    pairwise_prop_test as pairwise_prop_test,
    pairwise_t_test as pairwise_t_test,
    pairwise_wilcox_test as pairwise_wilcox_test,
)
from ._hypotheses.power import (
    PowerCalculation as PowerCalculation,
    power_anova_test as power_anova_test,
    power_prop_test as power_prop_test,
    power_t_test as power_t_test,
)
from ._hypotheses.proportions import binom_test as binom_test, prop_test as prop_test
from ._hypotheses.ranks import kruskal_test as kruskal_test, wilcox_test as wilcox_test
from ._hypotheses.rates import poisson_test as poisson_test
from ._hypotheses.result import HypothesisTest as HypothesisTest
from ._hypotheses.several_groups import bartlett_test as bartlett_test, oneway_test as oneway_test
from ._hypotheses.several_ranks import fligner_test as fligner_test, friedman_test as friedman_test
from ._hypotheses.strata import mantelhaen_test as mantelhaen_test
from ._hypotheses.student import t_test as t_test
from ._hypotheses.symmetry import mcnemar_test as mcnemar_test
from ._hypotheses.trend import prop_trend_test as prop_trend_test
from ._hypotheses.variances import var_test as var_test
from ._integration import Integral as Integral, integrate as integrate
from ._interpolation import approxfun as approxfun, splinefun as splinefun
from ._jitter import jitter as jitter
from ._optimizers.general import optim as optim, optimHess as optimHess
from ._optimizers.intervals import optimize as optimize, uniroot as uniroot
from ._optimizers.results import (
    Extremum as Extremum,
    Minimum as Minimum,
    Optimum as Optimum,
    Root as Root,
)
from ._optimizers.secant import nlm as nlm
from ._quantiles import mad as mad, median as median, quantile as quantile
from ._readers.excel import read_excel as read_excel
from ._readers.fixed import read_fwf as read_fwf, type_convert as type_convert
from ._readers.haven import read_dta as read_dta, read_sas as read_sas, read_sav as read_sav
from ._readers.project import here as here
from ._readers.reading import read_csv as read_csv, read_csv2 as read_csv2, read_table as read_table
from ._rounding import round as round
from ._sampling import sample as sample
from ._series.arima_fitting import ArimaFit as ArimaFit, arima as arima
from ._series.holt_winters import HoltWinters as HoltWinters, HoltWintersFit as HoltWintersFit
from ._series.portmanteau import Box_test as Box_test
from ._series.smoothing import decompose as decompose, filter as filter, stl as stl
from ._series.times import cycle as cycle, frequency as frequency, ts as ts, window as window
from ._smoothing import lowess as lowess
from ._sum import cumsum as cumsum, sum as sum
from ._summaries import cor as cor, cov as cov, mean as mean, sd as sd, var as var
from ._survival import survfit as survfit
from ._survival_curve import SurvivalCurve as SurvivalCurve
from ._survival_formulas import Surv as Surv
from ._survival_states import StateCurves as StateCurves
from ._survival_summary import SurvivalSummary as SurvivalSummary
from ._values.arrays import aperm as aperm, array as array
from ._values.binding import cbind as cbind, rbind as rbind
from ._values.checking import check_columns as check_columns
from ._values.converting import (
    as_character as as_character,
    as_numeric as as_numeric,
    make_names as make_names,
    paste as paste,
)
from ._values.dates import as_Date as as_Date
from ._values.describing import favstats as favstats
from ._values.equality import all_equal as all_equal
from ._values.extracting import extract as extract
from ._values.formatting import format as format, formatC as formatC, signif as signif
from ._values.frames import rownames as rownames
from ._values.groups import ave as ave, split as split, table as table
from ._values.joins import (
    full_join as full_join,
    inner_join as inner_join,
    left_join as left_join,
    right_join as right_join,
)
from ._values.lists import simplify2array as simplify2array, unlist as unlist
from ._values.logic import (
    and_ as and_,
    compare as compare,
    ifelse as ifelse,
    or_ as or_,
    with_na as with_na,
)
from ._values.margins import addmargins as addmargins, apply as apply, ftable as ftable
from ._values.markdown import Markdown as Markdown, asis_output as asis_output, kable as kable
from ._values.merging import merge as merge
from ._values.new_frames import as_data_frame as as_data_frame, data_frame as data_frame
from ._values.patterns import (
    grepl as grepl,
    gsub as gsub,
    strsplit as strsplit,
    sub as sub,
    substr as substr,
)
from ._values.replacing import replace as replace
from ._values.saving import save as save, saveRDS as saveRDS, tempdir as tempdir
from ._values.scales import number as number
from ._values.shapes import matrix as matrix, recycle as recycle, seq as seq
from ._values.sorting import (
    duplicated as duplicated,
    match as match,
    max_col as max_col,
    order as order,
    rank as rank,
    sort as sort,
)
from ._values.stacked_frames import bind_rows as bind_rows
from ._values.stringr import (
    str_detect as str_detect,
    str_extract as str_extract,
    str_extract_all as str_extract_all,
    str_locate_all as str_locate_all,
    str_match as str_match,
    str_replace as str_replace,
    str_replace_all as str_replace_all,
    str_split as str_split,
)
from ._values.summarising import summary as summary
from ._values.templates import sprintf as sprintf
from ._values.times import (
    add_months as add_months,
    as_POSIXct as as_POSIXct,
    time_length as time_length,
)
from ._values.verbs import (
    aggregate as aggregate,
    group_split as group_split,
    renumber as renumber,
    summarise as summarise,
)
from ._values.widening import pivot_wider as pivot_wider
from ._values.words import (
    abbreviate as abbreviate,
    adist as adist,
    strwrap as strwrap,
    toTitleCase as toTitleCase,
)
from ._values.writing import write_csv as write_csv, write_table as write_table
