"""Confidence intervals: assembling each type's rule from a run, and tabulating its limits."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_choice, shown
from ..._base.errors import BootError, warn
from ..._base.rounding import r_round
from ..._base.settings import settings
from ..._record.intervals import INTERVAL_FIELDS
from ..._record.run import Run
from ..influence.empirical import RunInfluence, why_no_influence
from ..replicates import has_strict_ties, ordered
from . import limits
from .bca_influence import has_influence, influence_values
from .estimate import Estimate, report_bad_variances
from .limits import Limit, Rule
from .scales import Scale
from .ties import tie_margin

ALTERNATIVES = ("two-sided", "less", "greater")
_ALL = ("norm", "basic", "stud", "perc", "bca")
_WITHOUT_SPREAD = ("norm", "basic", "perc")


def available_types(
    asked: Sequence[str], run: Run, estimate: Estimate, L: Floats | None = None
) -> list[str]:
    """Expand "all", and drop with a warning the types that cannot be had."""
    kinds = [k for k in INTERVAL_FIELDS if k in asked or ("all" in asked and k in _ALL)]
    if estimate.is_constant:
        warn(
            f"All values of t are equal to {estimate.ordered_t[0]:.15g}, so the intervals "
            "have zero width, and the studentized and BCa ones are omitted. If the data vary, "
            f"check that the statistic uses its resample.{estimate.hint}"
        )
        return [kind for kind in kinds if kind in _WITHOUT_SPREAD] or list(_WITHOUT_SPREAD)
    if "bca" in kinds and not has_influence(run, L):
        if "bca" in asked:
            raise no_bca_error(run)
        warn(str(no_bca_error(run)))
        kinds.remove("bca")
    if "stud" in kinds and (estimate.var_t is None or estimate.var_t0 is None):
        warn(
            "bootstrap variances needed for studentized intervals. Have the statistic return a "
            "variance as its second output, or wrap it in studentize(); or ask for other types "
            "with type=."
        )
        kinds.remove("stud")
    return kinds


class Rules:
    """Makes the rule of each type of interval for one estimate. Only BCa needs ``influence``."""

    def __init__(
        self, run: Run, estimate: Estimate, scale: Scale, influence: Floats | None = None
    ) -> None:
        self.estimate, self.scale, self._influence = estimate, scale, influence
        self.t0 = float(scale.forward(estimate.t0))
        self._run = run

    def rule(self, kind: str) -> Rule:
        """Return the rule of one type; `reported` brings its values to the final scale."""
        if kind == "norm":
            return self._normal()
        if kind == "basic":
            return limits.basic_rule(self.t0, self.ordered_t)
        if kind == "stud":
            return self._studentized()
        if kind == "perc":
            return limits.percentile_rule(self.ordered_t)
        influence = self._influence if kind == "bca" else None
        return limits.bca_rule(self.estimate.t0, self.estimate.ordered_t, influence, self._margin)

    def adjustments(self, kind: str) -> tuple[float, float]:
        """Return the median bias and the acceleration of a "bca" or "bc" interval."""
        bias = limits.median_bias(self.estimate.t0, self.estimate.ordered_t, self._margin)
        is_accelerated = kind == "bca" and self._influence is not None
        return bias, limits.acceleration(np.asarray(self._influence)) if is_accelerated else 0.0

    def reported(self, kind: str, values: Any) -> Any:
        """Bring a rule's values to the scale of the report. BCa and BC work on the original one."""
        return self.scale.back(self.scale.forward(values) if kind in ("bca", "bc") else values)

    def reverses(self, kind: str) -> bool:
        """Tell whether a transformation turns a rule's lower limit into the reported upper one."""
        values = self.estimate.ordered_t if kind in ("bca", "bc") else self.ordered_t
        low, high = self.reported(kind, values[[len(values) // 20, -1 - len(values) // 20]])
        return bool(low > high)

    @functools.cached_property
    def ordered_t(self) -> Floats:
        """The usable replicates on the scale of the calculation, in order."""
        estimate = self.estimate
        if self.scale.h is None and estimate.var_t is None:
            ordered_t = estimate.ordered_t
        else:
            usable = estimate.t[estimate.usable]
            ordered_t = ordered(self.scale.forward(usable))
            _report_lost_to_h(len(usable), len(ordered_t))
        return np.full_like(ordered_t, ordered_t[0]) if estimate.is_constant else ordered_t

    def _normal(self) -> Rule:
        estimate = self.estimate
        if estimate.is_constant and not estimate.own_variance:
            return limits.normal_rule(self.t0, float(self.ordered_t[0]) - self.t0, 0.0)
        variance = estimate.var_t0 if estimate.own_variance else None
        return normal_rule_on_scale(estimate.t0, estimate.ordered_t, variance, self.scale)

    def _studentized(self) -> Rule:
        estimate, scale = self.estimate, self.scale
        assert estimate.var_t is not None
        t, var_t = estimate.t[estimate.usable], estimate.var_t[estimate.usable]
        variance = float(scale.variance(estimate.var_t0, estimate.t0, estimate.spread))
        with np.errstate(all="ignore"):
            z = (scale.forward(t) - self.t0) / np.sqrt(scale.variance(var_t, t, estimate.spread))
        report_bad_variances(estimate, variance)
        return limits.studentized_rule(self.t0, variance, ordered(z))

    @functools.cached_property
    def _margin(self) -> float:
        t0, ordered_t = self.estimate.t0, self.estimate.ordered_t
        if not has_strict_ties(self._run):
            return tie_margin(self._run, t0, ordered_t)
        if settings().ties == "warn":
            _report_near_ties(np.abs(ordered_t - t0), tie_margin(self._run, t0, ordered_t))
        return 0.0


def _report_near_ties(distances: Floats, margin: float) -> None:
    if count := np.count_nonzero((distances > 0) & (distances <= margin)):
        warn(
            f"{count} of the replicates differ from t0 only by rounding, which so decides the BCa "
            "limits. They are R's if the statistic rounds as in R: rstats' means and sums do, but "
            'fits and matrix algebra need not. options(ties="tolerant") counts them as ties.'
        )


def no_bca_error(run: Run) -> BootError:
    """Explain why a run has no BCa interval."""
    return BootError(
        f"BCa intervals not defined for {why_no_influence(run)}: they need influence values. Ask "
        'for other types, as in type="perc" or type="bc".'
    )


def check_types(value: Any) -> list[str]:
    """Require one or more types of interval."""
    kinds = [value] if isinstance(value, str) or not np.iterable(value) else list(value)
    if not kinds:
        raise BootError(f'type must name at least one interval; got {shown(value)}. Try "all".')
    return [check_choice("type", kind, (*INTERVAL_FIELDS, "all")) for kind in kinds]


def _signed_levels(conf: float, alternative: str, *, reverses: bool) -> list[float | None]:
    """Return the signed level of each end of an interval, or None for an open end."""
    if alternative == "two-sided":
        return [-conf, conf]
    level = (2 * conf - 1) * (-1 if reverses else 1)
    return [None, level] if alternative == "less" else [-level, None]


def tabulate(rules: Rules, kind: str, levels: Floats, alternative: str) -> Floats:
    """Return R's matrix for one type: the level, two ranks (except for "norm") and two limits."""
    rule = rules.rule(kind)
    reverses = alternative != "two-sided" and rules.reverses(kind)
    wanted = [_signed_levels(conf, alternative, reverses=reverses) for conf in levels.tolist()]
    ends = [[Limit(math.nan) if level is None else rule(level) for level in w] for w in wanted]
    # Where the interval means nothing, that has been said, and a larger R would not help.
    is_void = rules.estimate.is_constant or (kind == "stud" and rules.estimate.has_false_variance)
    if any(end.extreme for pair in ends for end in pair) and not is_void:
        warn("extreme order statistics used as endpoints. Raise R, or lower conf.")
    matrix = np.array(
        [
            [conf, r_round(low.rank, 2), r_round(high.rank, 2), low.value, high.value]
            for conf, (low, high) in zip(levels.tolist(), ends, strict=True)
        ]
    )
    ends_found = matrix[:, 3:]
    matrix[:, 3:] = report_lost_limits(ends_found, rules.reported(kind, ends_found))
    if alternative != "two-sided":
        matrix[:, 3 if alternative == "less" else 4] = -np.inf if alternative == "less" else np.inf
    return matrix[:, [0, 3, 4]] if kind == "norm" else matrix


def _report_lost_to_h(before: int, after: int) -> None:
    if not after:
        raise BootError("h gives NaN or infinity for every replicate. Choose an h defined on t.")
    if after < before:
        warn(
            f"h gives NaN or infinity for {before - after} of {before} replicates. As in R, "
            f"quantiles use the other {after} and the normal interval is NaN. Choose an h that is "
            "defined on all of t."
        )


def report_lost_limits(before: Floats, after: Floats) -> Floats:
    """Pass transformed limits through, with a warning if the transformation made any NaN."""
    if after is not before and (np.isnan(after) & ~np.isnan(before)).any():
        warn(
            "NaNs produced: a limit lies where h or hinv is not defined. Choose another scale, or "
            "another type of interval."
        )
    return after


def normal_rule_on_scale(t0: float, t: Floats | None, variance: float | None, scale: Scale) -> Rule:
    """The normal rule from finite replicates, a variance on the original scale, or both."""
    centre, bias = float(scale.forward(t0)), 0.0
    if variance is not None:
        variance = float(scale.variance(variance, t0, math.sqrt(variance)))
    if t is not None:
        values = scale.forward(t)
        if scale.h is not None:
            _report_lost_to_h(len(values), int(np.isfinite(values).sum()))
        with np.errstate(all="ignore"):
            mean = values.sum() / len(values)
            deviations, bias = values - mean, float(mean) - centre
            if variance is None:
                variance = float(deviations @ deviations / (len(values) - 1))
    assert variance is not None
    return limits.normal_rule(centre, bias, variance)


def plain_rules(kind: str, run: Run, estimate: Estimate, source: RunInfluence) -> Rules:
    """Return the rules for one type of interval, on the original scale."""
    influence = influence_values(run, estimate, source) if kind == "bca" else None
    return Rules(run, estimate, Scale(), influence)
