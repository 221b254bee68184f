"""Importance weights, from the distributions that a run drew from."""

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.errors import DiffersFromR, warn
from ..._record.run import Run
from ..._resampling.plans import Plan
from ..._resampling.weighted import normalise
from ...rstats._summaries import mean, var
from ..replay import matching_plan, plan_of, resample_totals


@dataclass(frozen=True)
class Mixture:
    """The distinct distributions from which a run drew."""

    # One row of probabilities for each, which sum to 1 in every stratum.
    rows: Floats
    # For each resample, the row that it was drawn from.
    source: Ints


def mixture_of(plan: Plan) -> Mixture:
    """Gather the stages of a plan by the weights with which they drew."""
    uniform = 1 / plan.strata.case_sizes
    stages = [stage for stage in plan.stages if stage.count] or plan.stages[:1]
    distinct: dict[bytes, int] = {}
    row_of_stage = [
        distinct.setdefault(stage.settings.get("weights", uniform).tobytes(), len(distinct))
        for stage in stages
    ]
    rows = np.array([np.frombuffer(row) for row in distinct])
    return Mixture(rows, np.repeat(row_of_stage, [stage.count for stage in stages]))


def importance_weights(run: Run, *, defensive: bool = True, target: Floats | None = None) -> Floats:
    """Return each resample's probability under ``target`` over that with which it was drawn.

    With ``defensive``, the latter is taken under the mixture of all the run's rows of weights.
    """
    plan = plan_of(run)
    mixture = mixture_of(plan)
    wanted = normalise(np.ones(plan.strata.n) if target is None else target, plan.strata)
    if np.allclose(mixture.rows, wanted, rtol=1e-10, atol=0):
        return np.ones(len(run.t))
    with np.errstate(divide="ignore"):
        log_ratios = resample_totals(matching_plan(run), np.log(mixture.rows / wanted))
    with np.errstate(divide="ignore", over="ignore"):
        if not defensive:
            return np.exp(-log_ratios[np.arange(plan.count), mixture.source])
        if np.isneginf(log_ratios).any():
            warn(
                "One row of weights has a zero. R treats resamples that are impossible under that "
                "row as likely; pyboot gives them probability zero.",
                DiffersFromR,
            )
        shares = np.bincount(mixture.source, minlength=len(mixture.rows)) / max(plan.count, 1)
        return np.asarray(1 / (np.exp(log_ratios) @ shares))


def all_one(weights: Floats) -> bool:
    """Tell whether importance weights are those of plain resampling."""
    return bool((np.abs(weights - 1) < 1e-8).all())


def all_equal(weights: Floats) -> bool:
    """Tell whether importance weights hardly vary, for their size."""
    return bool(weights.size and (np.abs(weights - weights.mean()) < 1e-8 * weights.mean()).all())


def plain_if_equal(weights: Floats) -> Floats:
    """Replace a run's own weights by ones if they are all the same.

    That happens when a run leaves some cases out and weights the others equally. It is then a plain
    bootstrap of those others, and R gives its moments as such.
    """
    return np.ones(len(weights)) if all_equal(weights) else weights


def ratio_moments(t: Floats, weights: Floats) -> tuple[float, float]:
    """Return the mean and the variance of finite replicates under normalised weights."""
    if all_one(weights):
        return float(mean(t)), float(var(t))
    with np.errstate(all="ignore"):
        shares = weights / weights.sum()
        centre = float(shares @ t)
        return centre, float(shares @ (t - centre) ** 2)
