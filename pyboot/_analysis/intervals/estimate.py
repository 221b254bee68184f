"""One quantity with its replicates: choosing it from a run, and screening it for intervals."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import BootError, warn
from ..._base.labels import resolve_indices, variance_label
from ..._engine.failures import ALIGNMENT_HINT, involves_pandas
from ..._record.run import Run, estimates_of, replicates_of
from ..replicates import check_per_replicate, check_scalar, is_constant, ordered
from ..run_moments import is_weighted

_ASSUMED = (
    "Output 2 was taken as the variance of output 1, as in R, but it has negative or missing values"
)


@dataclass(frozen=True)
class Estimate:
    """An estimate and its replicates, with their variances where those are known."""

    t0: float
    t: Floats
    var_t0: float | None = None
    var_t: Floats | None = None
    # The column of the run's t, or None for replicates that the user supplied.
    column: int | None = None
    # Whether var_t0 is the user's own, which the normal interval then uses too.
    own_variance: bool = False
    # Whether the variances are output 2 only because that is R's default.
    assumed_variance: bool = False
    run: Run | None = None

    @property
    def hint(self) -> str:
        """What may have kept the statistic from seeing its resamples, as a sentence or nothing."""
        run = self.run
        is_labelled = run is not None and involves_pandas(run.data, run.statistic, run.kwargs)
        return f" {ALIGNMENT_HINT}" if is_labelled else ""

    @functools.cached_property
    def ordered_t(self) -> Floats:
        """The finite replicates, in order."""
        return ordered(self.t)

    @functools.cached_property
    def usable(self) -> Any:
        """Selects the replicates that are finite, along with any variance."""
        finite = np.isfinite(self.t)
        return finite if self.var_t is None else finite & np.isfinite(self.var_t)

    @property
    def has_false_variance(self) -> bool:
        """Whether output 2 was assumed to be the variance, and shows that it is not."""
        if not self.assumed_variance or self.var_t is None:
            return False
        return bool(self.lacking_variance or (self.var_t[self.usable] < 0).any())

    @property
    def lacking_variance(self) -> int:
        """The number of finite replicates that are not usable."""
        return len(self.ordered_t) - int(np.count_nonzero(self.usable))

    @property
    def is_constant(self) -> bool:
        """Whether the finite replicates are all the same."""
        return is_constant(self.ordered_t)

    @property
    def spread(self) -> float:
        """A rough size for the differences between replicates."""
        return float(self.ordered_t[-1] - self.ordered_t[0]) / 6


def select_estimate(
    run: Run,
    index: Any,
    var_t0: Any = None,
    var_t: Any = None,
    t0: Any = None,
    t: Any = None,
    *,
    studentized: bool = False,
) -> Estimate:
    """Apply the arguments with which `boot_ci` chooses a quantity.

    ``studentized`` says that a variance is needed, even if ``index`` names none.
    """
    table = _check_replicates(run)
    own_variance = var_t0 is not None
    if own_variance:
        var_t0 = check_variance("var_t0", var_t0)
    if var_t is not None:
        var_t = check_per_replicate("var_t", var_t, run)
    if (t is None) != (t0 is None):
        raise BootError("'t' and 't0' must be supplied together. Pass both, or choose with index=.")
    if t is not None:
        t = check_per_replicate("t", t, run)
        return Estimate(check_scalar("t0", t0), t, var_t0, var_t, None, own_variance)

    width = table.shape[1]
    first, *others = resolve_indices((1, 2)[:width] if index is None else index, width, run.names)
    if len(others) > 1:
        raise BootError(
            f"index takes an output and, optionally, its variance; got {len(others) + 1} outputs. "
            "For intervals of every output, use b.summary()."
        )
    named = _named_variance(run, first) if index is None or (studentized and not others) else []
    assumed = index is None and not named and var_t is None
    others = named or others
    if others and var_t is None:
        var_t = table[:, others[0]]
    if others and var_t0 is None:
        var_t0 = float(estimates_of(run)[others[0]])
    t0 = float(estimates_of(run)[first])
    return Estimate(t0, table[:, first], var_t0, var_t, first, own_variance, assumed, run)


def _named_variance(run: Run, column: int) -> list[int]:
    names = run.names or ()
    return [k for k, name in enumerate(names) if name == variance_label(names[column])][:1]


def check_variance(name: str, value: Any) -> float:
    """Require one number that is not negative."""
    variance = check_scalar(name, value)
    if variance < 0:
        raise BootError(f"{name} is a variance and must not be negative; got {variance:g}.")
    return variance


def _check_replicates(run: Run) -> Floats:
    if np.size(run.R) > 1:
        raise BootError(
            f"Intervals need replicates from one distribution; this run has R = "
            f"{np.asarray(run.R).tolist()}, from several. Use imp_quantile, which reweights them."
        )
    table = replicates_of(run)
    if not len(table):
        raise BootError("The run has no replicates (R = 0). Run it with, for example, R=999.")
    return table


def screen_run(run: Run) -> None:
    """Warn if a run's replicates do not estimate the sampling distribution."""
    if run.sim == "permutation":
        warn(
            "A permutation run gives the null distribution, so these are not the usual confidence "
            'intervals. Use boot_pvalue, or run with sim="ordinary".'
        )
    elif is_weighted(run) and run.weights is not None:
        warn(
            "The run is weighted and, as in R, the weights are ignored here, so these are not the "
            "usual confidence intervals. Use imp_quantile, which reweights the replicates."
        )


def screen_estimate(estimate: Estimate) -> None:
    """Refuse replicates from which nothing can be learnt, and report those that are left out."""
    total, used = len(estimate.t), int(np.count_nonzero(estimate.usable))
    if not used:
        what = "variances of the replicates" if len(estimate.ordered_t) else "replicates"
        cure = "If output 2 is not a variance, pass index=1." if len(estimate.ordered_t) else ""
        raise BootError(
            f"All {total} {what} are NaN or infinite, so there is no interval. "
            + (cure or f"Check the statistic on one resample.{estimate.hint}")
        )
    if estimate.is_constant and len(estimate.ordered_t) < total:
        raise BootError(
            f"All finite replicates equal {estimate.ordered_t[0]:g} and the other "
            f"{total - len(estimate.ordered_t)} are NaN or infinite, so there is no interval. "
            f"Check the data for missing values, and the statistic.{estimate.hint}"
        )
    if estimate.assumed_variance and estimate.lacking_variance:
        warn(
            f"{_ASSUMED}: {total - used} of {total} replicates were left out of every "
            "interval. If it is not a variance, pass index=1."
        )
    elif used < total:
        warn(
            f"{total - used} of {total} replicates are NaN or infinite"
            f"{'' if estimate.var_t is None else ', or have such a variance,'} and were left out, "
            "as in R. That can bias the intervals: see why the statistic fails on those resamples."
        )
    if not math.isfinite(estimate.t0):
        warn(
            f"t0 is {estimate.t0}, so only the percentile interval can be computed. Check the data "
            "for missing values."
        )


def report_bad_variances(estimate: Estimate, variance: float) -> None:
    """Warn of variances that cannot studentize. ``variance`` is that of the estimate."""
    assert estimate.var_t is not None
    var_t = estimate.var_t[estimate.usable]
    if estimate.has_false_variance:
        if not estimate.lacking_variance:  # or screen_estimate has said so
            warn(
                f"{_ASSUMED}, so the studentized interval means nothing. If it is not a "
                "variance, ask for other intervals with type=, or pass index=1."
            )
        return
    if dropped := np.count_nonzero(var_t <= 0):
        warn(
            f"{dropped} of {len(var_t)} replicates have a zero or negative variance and were left "
            "out of the studentized interval, as in R. Prefer another type of interval."
        )
    if not variance > 0:
        warn(f"The variance of t0 is {variance:g}, so the studentized interval is not usable.")


def require_variances(estimate: Estimate) -> None:
    """Refuse to studentize replicates that come without variances."""
    if estimate.var_t is None:
        raise BootError(
            'type="stud" needs a variance for each replicate. Wrap the statistic in studentize(), '
            "or name the variance, as in index=(1, 2)."
        )
