"""The mean and the standard error that a run prints for each output."""

import numpy as np

from .._base.arrays import Floats
from .._record.run import Run, origin_of, replicates_of
from ..rstats._summaries import mean, var
from .importance.weights import importance_weights, plain_if_equal, ratio_moments
from .replay import lines_up


def is_weighted(run: Run) -> bool:
    """Tell whether a run's summaries are reweighted."""
    return "weights" in origin_of(run).supplied


def column_moments(run: Run) -> tuple[Floats, Floats]:
    """Return the mean and the standard error of each output. As in R, NaN is left out."""
    t = replicates_of(run)
    moments: list[tuple[float, float]]
    if not is_weighted(run):
        present = [column[~np.isnan(column)] for column in t.T]
        moments = [(mean(column), var(column)) for column in present]
    elif lines_up(run) or run.sim == "parametric":
        weights = np.ones(len(t)) if run.weights is None else importance_weights(run)
        weights = plain_if_equal(weights)
        finite = np.isfinite(t)
        moments = [ratio_moments(t[ok, k], weights[ok]) for k, ok in enumerate(finite.T)]
    else:  # rows were removed, so the weights of the rest are not known
        moments = [(np.nan, np.nan)] * t.shape[1]
    means, variances = np.array(moments, dtype=float).reshape(-1, 2).T
    return means, np.sqrt(variances)
