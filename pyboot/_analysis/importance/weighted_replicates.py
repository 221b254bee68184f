"""Replicates with importance weights, and the raw, ratio and regression estimates from them.

References
----------
Hesterberg (1995), Technometrics 37, 185-194.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_vector
from ..._base.errors import BootError, DiffersFromR, warn
from ..._record.run import Run, check_run, kind_of
from ..replay import plan_of
from ..replicates import check_per_replicate, finite_replicates
from .weights import (
    all_equal,
    all_one,
    importance_weights,
    mixture_of,
    plain_if_equal,
    ratio_moments,
)


@dataclass(frozen=True)
class WeightedReplicates:
    """Finite replicates ``t`` and their importance weights ``w``."""

    t: Floats
    w: Floats

    def regression_weights(self) -> Floats:
        """Return weights of mean 1 that use the weights' known mean as a control variate."""
        mean = self.w.mean()
        if all_equal(self.w):  # nothing to regress on
            return np.asarray(self.w / mean)
        relative = self.w / mean - 1
        return np.asarray(self.w + (1 + relative) * relative * (1 - mean) / np.mean(relative**2))

    def moments(self) -> tuple[Floats, Floats, Floats]:
        """Return the mean and the variance by the raw, the ratio and the regression method."""
        ratio = np.array(ratio_moments(self.t, self.w))
        if all_one(self.w):
            return ratio.copy(), ratio, ratio.copy()
        return self._moments_under(self.w), ratio, self._moments_under(self.regression_weights())

    def warn_if_r_ignores_weights(self) -> None:
        """Warn where R's absolute test takes the weights for those of plain resampling."""
        if (np.abs(self.w - self.w.mean()) < 1e-8).all() and not all_one(self.w):
            warn(
                "The importance weights all lie within 1e-8 of their mean, so R takes them for "
                "constants that need no correction. They are not 1, and pyboot uses them.",
                DiffersFromR,
            )

    @np.errstate(over="ignore", invalid="ignore")
    def _moments_under(self, weights: Floats) -> Floats:
        mean = np.mean(weights * self.t)
        return np.array([mean, np.mean(weights * (self.t - mean) ** 2)])


def weigh(boot_out: Run | None, t: Floats, w: Any, def_: Any, q: Any) -> WeightedReplicates:
    """Pair replicates with the weights that were supplied, or else with the run's own."""
    if w is not None:
        weights = check_vector("w", w, length=len(t), per="replicate", finite=False)
    elif boot_out is None:
        raise BootError("either 'boot_out' or 'w' must be specified. Pass the run, or its weights.")
    else:
        check_per_replicate("t", t, check_run(boot_out))
        weights = run_weights(boot_out, def_, q)
    finite = finite_replicates(t)
    weights = weights[finite]
    wrong = weights[~(np.isfinite(weights) & (weights >= 0))]
    if wrong.size or not weights.any():
        raise BootError(
            "The importance weights w must be finite, not negative and not all zero; got "
            f"{wrong[0] if wrong.size else 'only zeros'}. If they are a run's own, tilt it less."
        )
    return WeightedReplicates(t[finite], weights)


def weigh_for_moments(
    boot_out: Run | None, t: Floats, w: Any, def_: Any, q: Any
) -> WeightedReplicates:
    """Pair replicates with weights as `weigh` does, and say where R's moments would differ."""
    sample = weigh(boot_out, t, w, def_, q)
    if w is None:
        sample = WeightedReplicates(sample.t, plain_if_equal(sample.w))
    sample.warn_if_r_ignores_weights()
    return sample


def run_weights(run: Run, def_: Any, q: Any) -> Floats:
    """Return a run's importance weights, from the arguments of `imp_weights`."""
    plan, defensive = plan_of(run), check_flag("def_", def_)
    target = None if q is None else _check_target(run, q)
    has_zero = ~mixture_of(plan).rows.all(axis=1)
    if has_zero.all() if defensive else has_zero.any():
        warn(
            "Some cases had weight zero, so resamples that hold them could not be drawn and the "
            "reweighted estimates are biased. Give every case some weight, or add a row of equal "
            "weights and keep def_=True."
        )
    return importance_weights(run, defensive=defensive, target=target)


def _check_target(run: Run, q: Any) -> Floats:
    target = check_vector("q", q, length=plan_of(run).strata.n)
    if target.min() <= 0:
        raise BootError(
            f"0 elements not allowed in 'q': it must be positive; got {target.min():g}. Give such "
            "cases a tiny weight."
        )
    if run.sim == "permutation" or not kind_of(run).has_independent_cases:
        raise BootError(
            f'q needs a run that drew its cases independently; got sim="{run.sim}". Leave out q.'
        )
    if run.sim == "antithetic" and np.ptp(target):
        warn("R ignores q for an antithetic run; pyboot reweights to it.", DiffersFromR)
    return target
