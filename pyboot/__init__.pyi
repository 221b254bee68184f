# Everything that pyboot exports. __init__.py reads this list too.

from . import datasets as datasets, estimators as estimators, interop as interop, rstats as rstats
from ._analysis.control_variates import ControlEstimates as ControlEstimates, control as control
from ._analysis.importance.estimates import (
    ImportanceMoments as ImportanceMoments,
    ImportanceProbabilities as ImportanceProbabilities,
    ImportanceQuantiles as ImportanceQuantiles,
    imp_moments as imp_moments,
    imp_prob as imp_prob,
    imp_quantile as imp_quantile,
    imp_weights as imp_weights,
)
from ._analysis.importance.frequency_smoothing import smooth_f as smooth_f
from ._analysis.importance.tilting import Tilt as Tilt, exp_tilt as exp_tilt
from ._analysis.influence.empirical import empinf as empinf
from ._analysis.influence.linear_approximation import linear_approx as linear_approx
from ._analysis.influence.linear_cumulants import k3_linear as k3_linear, var_linear as var_linear
from ._analysis.intervals.abc import abc_ci as abc_ci
from ._analysis.intervals.bands import Envelope as Envelope, envelope as envelope
from ._analysis.intervals.normal import norm_ci as norm_ci
from ._analysis.intervals.pvalues import boot_pvalue as boot_pvalue
from ._analysis.moments import corr as corr, cum3 as cum3
from ._analysis.optimal_blocks import BlockLengths as BlockLengths, block_length as block_length
from ._analysis.replay import boot_array as boot_array, freq_array as freq_array
from ._analysis.saddlepoint.point import SaddleResult as SaddleResult, saddle as saddle
from ._base.errors import (
    BootError as BootError,
    BootWarning as BootWarning,
    DiffersFromR as DiffersFromR,
    StatisticError as StatisticError,
)
from ._base.settings import options as options
from ._display.jackknife_plot import (
    JackknifeAfterBoot as JackknifeAfterBoot,
    jack_after_boot as jack_after_boot,
)
from ._engine.statistic import vectorized as vectorized
from ._random.stream import set_seed as set_seed
from ._results.confidence import boot_ci as boot_ci
from ._results.intervals import BootCI as BootCI
from ._results.run import BootResult as BootResult
from ._runs.batchability import BatchingReport as BatchingReport, check_batching as check_batching
from ._runs.bayesian import bayes_boot as bayes_boot
from ._runs.cases import boot as boot
from ._runs.censored.run import censboot as censboot
from ._runs.clusters import cluster_boot as cluster_boot
from ._runs.coverage_study import coverage as coverage
from ._runs.extending import extend as extend
from ._runs.fitted import Boot as Boot
from ._runs.joining import combine as combine
from ._runs.regression import residual_boot as residual_boot, wild_boot as wild_boot
from ._runs.series.run import tsboot as tsboot
from ._runs.tilted import tilt_boot as tilt_boot
from ._runs.wild_clusters import wild_cluster_boot as wild_cluster_boot
from ._tools.bca_points import BcaPoints as BcaPoints, bcanon as bcanon
from ._tools.leave_one_out import Jackknife as Jackknife, jackknife as jackknife
from ._tools.likelihood import (
    EEF_profile as EEF_profile,
    EL_profile as EL_profile,
    lik_CI as lik_CI,
)
from ._tools.linear_program import SimplexResult as SimplexResult, simplex as simplex
from ._tools.log_odds import inv_logit as inv_logit, logit as logit
from ._tools.saddlepoint_distribution import (
    SaddleDistribution as SaddleDistribution,
    saddle_distn as saddle_distn,
)
from ._validation.cross_validation import CrossValidation as CrossValidation, cv_glm as cv_glm
from ._validation.diagnostics import GLMDiagnostics as GLMDiagnostics, glm_diag as glm_diag
from ._validation.optimism import (
    PredictionError as PredictionError,
    prediction_error as prediction_error,
)
from ._validation.plots import glm_diag_plots as glm_diag_plots
from .estimators._nested import nested_corr as nested_corr
from .estimators._studentized import studentize as studentize

__version__: str
