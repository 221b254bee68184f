"""The bias of a statistic, measured from its value on all the resamples pooled.

References
----------
Efron (1990), Journal of the American Statistical Association 85, 79-89.
"""

import dataclasses
import math
from typing import Any

import numpy as np

from .._base.errors import DiffersFromR, StatisticError, warn
from .._base.memory import check_fits
from .._engine.loop import evaluate_original
from .._engine.statistic import ReadyMade
from .._record.run import Run, replicates_of
from .._resampling.plans import Plan
from .._resampling.storage import Resamples
from ..rstats._summaries import mean
from .influence.changed_samples import Subject
from .replay import matching_plan


def pooled_bias(run: Run, subject: Subject, column: int) -> float:
    """Compare the mean replicate with the statistic on all the resamples pooled."""
    plan, t = matching_plan(run), replicates_of(run)[:, column]
    if not len(t) or not np.isfinite(t).all():
        warn(
            "The bias is not finite, because it needs every replicate to be. Leave out bias_adj to "
            "use the finite ones."
        )
        return float(mean(t))
    if isinstance(subject.bound.statistic, ReadyMade):  # spares it n * R indices
        subject = dataclasses.replace(subject, stype="f")
    counts = _pooled_counts(plan)

    def evaluate(row: Any) -> float:
        batch = subject.batch(row[np.newaxis])
        return float(evaluate_original(subject.task, batch, "all the resamples pooled")[0][column])

    if subject.stype == "i":
        check_fits(16 * int(counts.sum()), "The pooled resample", 'Use stype="f" or a smaller R.')
        return float(mean(t)) - evaluate(np.repeat(np.arange(len(counts)), counts))
    if subject.stype == "f":
        return float(mean(t)) - evaluate(counts)
    pooled = evaluate(counts / (plan.count * plan.strata.case_sizes))
    try:
        in_r = evaluate(counts / plan.count)
    except StatisticError:  # R stops, and has no number to differ from
        in_r = pooled
    if not math.isclose(in_r, pooled, rel_tol=1e-9, abs_tol=1e-9 * np.ptp(t)):
        warn(
            'With stype="w", R gives the statistic pooled weights that sum to the sample size. '
            "Here they sum to 1, as in the replicates.",
            DiffersFromR,
        )
    return float(mean(t)) - pooled


def _pooled_counts(plan: Plan) -> Any:
    batches = Resamples(plan).batches()
    return sum(np.bincount(indices.ravel(), minlength=plan.strata.n) for _, indices in batches)
