"""P-values: by inverting a confidence interval, or by counting permutations."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.checks import check_choice, check_number
from ..._base.errors import BootError, warn, warns_once
from ..._random.normal import pnorm
from ..._record.intervals import INTERVAL_FIELDS
from ..._record.run import Run, check_run, replicates_of
from ..influence.empirical import RunInfluence
from .estimate import Estimate, require_variances, screen_estimate, screen_run, select_estimate
from .limits import Limit, Rule, tie_margin
from .rules import ALTERNATIVES, available_types, plain_rules

# Beyond this normal score, a level cannot be told from 1.
_FARTHEST = 8.0


@warns_once
def boot_pvalue(
    b: Run, null: float = 0, type: str = "perc", alternative: str = "two-sided", index: Any = None
) -> float:
    """Test a value of the parameter.

    R name: none in boot.

    The p-value is the smallest alpha for which the interval of level ``1 - alpha`` leaves out
    ``null``, so test and interval agree at every level that the replicates can reach. It is never
    zero: beyond all replicates it stays at ``1 / (R + 1)`` a side, or at less for "bca" and "bc" if
    their adjustment reaches further, while "norm" follows the normal tail down to about 1e-15.

    For a permutation run it is ``(1 + count) / (R + 1)``, counting the replicates at least as
    extreme as ``t0``; for a two-sided test, those at least as far from ``null``.

    Parameters
    ----------
    b : BootResult
        The run.
    null : float
        The value under the null hypothesis.
    type : {"perc", "norm", "basic", "stud", "bca", "bc"}
        The interval to invert. A permutation run does not use it.
    alternative : {"two-sided", "less", "greater"}
        "less" is the hypothesis that the parameter is less than ``null``.
    index : int, str or a pair of them, optional
        As for `boot_ci`.

    Returns
    -------
    float

    Examples
    --------
    >>> from pyboot import BootResult, boot_pvalue
    >>> b = BootResult(t0=50, t=range(1, 100))
    >>> round(boot_pvalue(b, null=5), 6)
    0.1
    """
    run, null = check_run(b, "b"), check_number("null", null)
    kind = check_choice("type", type, tuple(INTERVAL_FIELDS))
    check_choice("alternative", alternative, ALTERNATIVES)
    if run.sim == "permutation":
        estimate = select_estimate(run, 1 if index is None else index)
        return _permutation_pvalue(estimate, null, alternative)

    if index is None and kind != "stud" and np.isfinite(replicates_of(run)[:, :2]).all():
        index = 1  # output 2 then has no effect, whatever it is
    estimate = select_estimate(run, index, studentized=kind == "stud")
    screen_estimate(estimate)
    screen_run(run)
    if kind == "stud":
        require_variances(estimate)
    used = available_types([kind], run, estimate)[-1]
    rule = plain_rules(used, run, estimate, RunInfluence(run, {}, boot_pvalue)).rule(used)
    if np.isnan(rule(0.0).value):
        raise BootError(f'The "{kind}" interval is NaN, so there is no p-value. Try type="perc".')
    smallest = 1 / (np.count_nonzero(estimate.usable) + 1)
    less, greater = (_invert(rule, null, side, smallest) for side in (1, -1))
    p = {"less": less, "greater": greater}.get(alternative, min(1.0, 2 * min(less, greater)))
    # The search is not exact, and 0.04999999999999995 would reject where 0.05 does not.
    return float(f"{p:.10g}")


def _invert(rule: Rule, null: float, side: int, smallest: float) -> float:
    """Return the tail area at which the upper (1) or lower (-1) limit reaches ``null``."""

    def limit(z: float) -> Limit:
        return rule(side * (2 * pnorm(z) - 1))

    def excludes(z: float) -> bool:
        return side * (null - limit(z).value) > 0

    z = _last_score_where(excludes)
    if limit(z).extreme and z > 0:  # the replicates have run out
        last = _last_score_where(lambda z: z < 0 or not limit(z).extreme)
        return min(smallest, float(pnorm(-last)))
    return float(pnorm(-z))


def _last_score_where(holds: Callable[[float], bool]) -> float:
    # Bisection, because a limit is a step function where replicates are tied.
    low, high = -_FARTHEST, _FARTHEST
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _permutation_pvalue(estimate: Estimate, null: float, alternative: str) -> float:
    t0, t = estimate.t0, estimate.t[~np.isnan(estimate.t)]
    if np.isnan(t0) or not len(estimate.ordered_t):
        raise BootError(
            "t0 or every replicate is NaN, so there is no p-value. Check the statistic."
        )
    if len(t) < len(estimate.t):
        warn(f"{len(estimate.t) - len(t)} of {len(estimate.t)} replicates are NaN; left out.")
    if estimate.is_constant:
        warn(
            "The statistic is the same for every permutation. Permute one variable against the "
            "others, as in d.x.to_numpy()[i] beside d.y, and not whole rows."
        )
        return 1.0
    margin = tie_margin(t0, estimate.ordered_t) if np.isfinite(t0) else 0.0
    if alternative == "two-sided":
        if min(np.mean(t <= null), np.mean(t >= null)) < 0.1:
            warn(
                f"The permutation distribution is not centred on null={null:g}, so in effect this "
                "test has one side. Pass its centre as null=, or choose alternative=."
            )
        extreme = np.abs(t - null) >= abs(t0 - null) - margin
    else:
        extreme = t >= t0 - margin if alternative == "greater" else t <= t0 + margin
    return float((1 + np.count_nonzero(extreme)) / (len(t) + 1))
