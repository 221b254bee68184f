"""P-values that count the replicates of a run made under the null hypothesis."""

import math

import numpy as np

from ..._base.arrays import Bools, Floats
from ..._base.errors import BootError, warn
from ..._record.run import Run
from .estimate import Estimate
from .ties import all_tie, with_exact_ties


def tail_pvalue(run: Run, estimate: Estimate, alternative: str, centre: float | None) -> float:
    """Return the share of replicates, with ``t0`` among them, at least as extreme as ``t0``.

    Two sides count those as far from ``centre`` or, without one, double the smaller tail.
    """
    t0, t = estimate.t0, _defined_replicates(estimate)
    if run.sim == "permutation" and np.isfinite(t).all() and all_tie(run, estimate.ordered_t):
        warn(
            "The statistic is the same for every permutation. Permute one variable against the "
            "others, as in d.x.to_numpy()[i] beside d.y, and not whole rows."
        )
        return 1.0
    t = with_exact_ties(run, t0, t)

    def share(extreme: Bools) -> float:
        return float((1 + np.count_nonzero(extreme)) / (len(t) + 1))

    if alternative != "two-sided":
        return share(t >= t0 if alternative == "greater" else t <= t0)
    if centre is None:
        return min(1.0, 2 * share(t >= t0), 2 * share(t <= t0))
    _check_symmetry(t, centre)
    mirrored = 2 * centre - t0
    t = with_exact_ties(run, mirrored, t)
    return share((t <= min(t0, mirrored)) | (t >= max(t0, mirrored)))


def _defined_replicates(estimate: Estimate) -> Floats:
    """Leave out NaN. An infinite replicate is as extreme as can be, so it stays."""
    t: Floats = estimate.t[~np.isnan(estimate.t)]
    if np.isnan(estimate.t0) or not len(t):
        raise BootError(
            "t0 or every replicate is NaN, so there is no p-value. Check the statistic."
        )
    if len(t) < len(estimate.t):
        warn(f"{len(estimate.t) - len(t)} of {len(estimate.t)} replicates are NaN; left out.")
    return t


def _check_symmetry(t: Floats, centre: float) -> None:
    """Warn where the distance from ``centre`` does not treat the two sides alike."""
    if min(np.mean(t <= centre), np.mean(t >= centre)) < 0.1:
        warn(
            f"The permutation distribution is not centred on null={centre:g}, so in effect this "
            'test has one side. Pass its centre as null=, choose alternative=, or use type="tail".'
        )
    elif _is_lopsided(t[np.isfinite(t)] - centre):
        warn(
            f"The permutation distribution is lopsided about null={centre:g}, so counting the "
            "replicates as far from it as t0 favours one side; for a ratio, the p-value depends on "
            'which way up it is. Use type="tail", which doubles the smaller tail.'
        )


def _is_lopsided(deviations: Floats) -> bool:
    """Tell whether one 2.5% point is further out than the other, beyond simulation error."""
    count, tail = len(deviations), 0.025
    if count < 2:
        return False
    # Mid-quantiles (Parzen, 2004), so that the steps of a discrete statistic do not count.
    values, repeats = np.unique(deviations, return_counts=True)
    middles = (np.cumsum(repeats) - repeats / 2) / count
    tails = tail + np.array([2, -2]) * math.sqrt(tail * (1 - tail) / count)
    least_below, most_below = -np.interp(tails, middles, values)
    least_above, most_above = np.interp(1 - tails, middles, values)
    # A difference of means may be somewhat skewed, but unlike a ratio it averages the null value.
    is_displaced = abs(deviations.mean()) > 3 * deviations.std() / math.sqrt(count)
    factor = 1.15 if is_displaced else 1.5
    return bool(least_above > factor * most_below or least_below > factor * most_above)
