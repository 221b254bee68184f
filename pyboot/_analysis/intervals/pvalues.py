"""P-values: by inverting a confidence interval, or by counting a tail."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._base.checks import check_choice, check_number
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Index
from ..._engine.statistic import ReadyMade
from ..._random.normal import pnorm
from ..._record.intervals import INTERVAL_FIELDS
from ..._record.null_hypothesis import null_hypothesis_of
from ..._record.run import Run, check_run, origin_of
from ..influence.empirical import RunInfluence
from .bca_influence import influence_values
from .estimate import Estimate, require_variances, screen_estimate, screen_run, select_estimate
from .limits import Limit, Rule
from .rules import ALTERNATIVES, Rules, available_types
from .scales import Scale
from .tails import tail_pvalue
from .ties import with_exact_ties

# Beyond this normal score, a level cannot be told from 1.
_FARTHEST = 8.0


@warns_once
def boot_pvalue(
    b: Run,
    null: float | None = None,
    type: str = "perc",
    alternative: str = "two-sided",
    index: Index | None = None,
) -> float:
    """Test a value of the parameter, or the model under which a run was simulated.

    R name: none in boot.

    The p-value is the smallest alpha for which the interval of level ``1 - alpha`` leaves out
    ``null``, so test and interval agree at every level that the replicates can reach. It is never
    zero: beyond all replicates it stays at ``1 / (R + 1)`` a side, or at less, with a warning, for
    "bca" and "bc" if their adjustment reaches further, while "norm" follows the normal tail down
    to about 1e-15.

    For a run made under the null hypothesis, ``type="tail"`` gives ``(1 + count) / (R + 1)``,
    counting the replicates at least as extreme as ``t0``; two sides double the smaller tail. A
    permutation run counts under every ``type``, but with the others two sides count the replicates
    at least as far from ``null``. A test from `wild_cluster_boot` always counts its tail.

    Parameters
    ----------
    b : BootResult
        The run.
    null : float, optional
        The value under the null hypothesis; by default 0. "tail" does not use it.
    type : {"perc", "norm", "basic", "stud", "bca", "bc", "tail"}
        The interval to invert, or "tail".
    alternative : {"two-sided", "less", "greater"}
        "less" is the hypothesis that the parameter is less than ``null``; in a count, that ``t0``
        is small.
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
    >>> boot_pvalue(BootResult(t0=97, t=range(1, 100)), type="tail", alternative="greater")
    0.04
    """
    run, value = check_run(b, "b"), 0.0 if null is None else check_number("null", null)
    kind = check_choice("type", type, (*INTERVAL_FIELDS, "tail"))
    check_choice("alternative", alternative, ALTERNATIVES)
    if hypothesis := null_hypothesis_of(run):
        if null not in (None, hypothesis["value"]):
            raise BootError(
                f"null must be the value that this run imposed, {hypothesis['value']:g}; got "
                f"{value:g}. Make another run for it."
            )
        kind = "tail"
    _check_hypothesis(run, null, kind)
    if kind == "tail" or run.sim == "permutation":
        estimate = select_estimate(run, 1 if index is None else index)
        return tail_pvalue(run, estimate, alternative, None if kind == "tail" else value)

    estimate = select_estimate(run, index, studentized=kind == "stud")
    screen_estimate(estimate)
    screen_run(run)
    if kind == "stud":
        require_variances(estimate)
    used = available_types([kind], run, estimate)[-1]
    less, greater = _sides(run, estimate, used, value)
    is_less = less.p < greater.p if alternative == "two-sided" else alternative == "less"
    side = less if is_less else greater
    if used in ("bca", "bc"):
        _check_reach(side, used, int(np.count_nonzero(estimate.usable)))
    p = min(1.0, 2 * side.p) if alternative == "two-sided" else side.p
    # The search is not exact, and 0.04999999999999995 would reject where 0.05 does not.
    return float(f"{p:.10g}")


def _check_hypothesis(run: Run, null: float | None, kind: str) -> None:
    """Warn where the kind of run suggests that the other kind of test was meant."""
    origin = origin_of(run)
    # residual_boot and its like simulate from the very model whose coefficients they estimate.
    fits_own_model = origin.title is not None and isinstance(run.statistic, ReadyMade)
    is_simulated = run.sim in ("parametric", "model", "scramble") and not fits_own_model
    if kind != "tail" and null is None and is_simulated:
        warn(
            "This p-value inverts an interval to test that the parameter is 0. If the run was "
            'simulated under the null hypothesis, count its tail with type="tail"; if not, pass '
            "null=0."
        )
    if kind == "tail" and null is not None and origin.plan and run.sim != "permutation":
        warn(
            f'null={null:g} is not used: type="tail" compares t0 with the replicates, which must '
            "have been made under the null hypothesis. To test a value from an ordinary run, "
            'invert an interval, as with type="perc".'
        )


class _Side(NamedTuple):
    """A one-sided p-value."""

    p: float
    # Where null lies beyond all the replicates: the tail area that the last of them stands for.
    last: float | None = None


def _sides(run: Run, estimate: Estimate, kind: str, null: float) -> tuple[_Side, _Side]:
    """Return the p-values for "less" and for "greater"."""
    if kind == "basic" and np.isfinite(estimate.t0):  # the percentile interval, reflected in t0
        greater, less = _sides(run, estimate, "perc", 2 * estimate.t0 - null)
        return less, greater
    influence = None
    if kind == "bca":
        influence = influence_values(run, estimate, RunInfluence(run, {}, boot_pvalue))
    if kind != "norm":
        estimate = dataclasses.replace(estimate, t=with_exact_ties(run, null, estimate.t))
    rule = Rules(run, estimate, Scale(), influence).rule(kind)
    if np.isnan(rule(0.0).value):
        raise BootError(f'The "{kind}" interval is NaN, so there is no p-value. Try type="perc".')
    smallest = 1 / (np.count_nonzero(estimate.usable) + 1)
    return _invert(rule, null, 1, smallest), _invert(rule, null, -1, smallest)


def _check_reach(side: _Side, kind: str, count: int) -> None:
    """Warn of a p-value that comes from the adjustment, and not from the replicates."""
    smallest = 1 / (count + 1)
    if side.p < 0.999 * smallest or (side.last or 0) > 2 * smallest:
        warn(
            f'This "{kind}" p-value lies beyond what {count} replicates can show. Read it as at '
            f"most {max(smallest, side.last or 0):.2g} a side, and raise R to learn more."
        )


def _invert(rule: Rule, null: float, side: int, smallest: float) -> _Side:
    """Return the tail area at which the upper (1) or lower (-1) limit reaches ``null``."""

    def limit(z: float) -> Limit:
        return rule(side * (2 * pnorm(z) - 1))

    def excludes(z: float) -> bool:
        return side * (null - limit(z).value) > 0

    z = _last_score_where(excludes)
    if limit(z).extreme and z > 0:  # the replicates have run out
        last = float(pnorm(-_last_score_where(lambda z: z < 0 or not limit(z).extreme)))
        return _Side(min(smallest, last), last)
    return _Side(float(pnorm(-z)))


def _last_score_where(holds: Callable[[float], bool]) -> float:
    # Bisection, because a limit is a step function where replicates are tied.
    low, high = -_FARTHEST, _FARTHEST
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
