"""One row for each output of a run, with the simulation error of its limits."""

import math

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_choice, check_level, check_levels
from ..._base.errors import BootError, undefined_is_skipped, warn
from ..._base.labels import output_labels, resolve_indices, variance_label
from ..._base.types import Index, Numbers
from ..._random.normal import pnorm, qnorm
from ..._record.intervals import INTERVAL_FIELDS
from ..._record.run import Run, estimates_of, replicates_of
from ..influence.empirical import RunInfluence, empinf
from ..run_moments import column_moments
from . import limits
from .bca_influence import has_influence
from .estimate import screen_estimate, screen_run, select_estimate
from .levels import doubt_low_levels
from .rules import Rules, available_types, no_bca_error, plain_rules, tabulate

_INTERVAL_COLUMNS = ["lower", "upper", "replicates", "mcse_lower", "mcse_upper"]


def summary_table(run: Run, conf: float, kind: str) -> pd.DataFrame:
    """Return the table of `BootResult.summary`."""
    level, kind = check_level("conf", conf), check_choice("type", kind, tuple(INTERVAL_FIELDS))
    doubt_low_levels(level)
    labels = output_labels(replicates_of(run).shape[1], run.names)
    indices = _with_variances(labels) if kind == "stud" else {k: k + 1 for k in range(len(labels))}
    estimates = {column: select_estimate(run, index) for column, index in indices.items()}
    # An output with no finite replicates would rule out the regression for the others.
    usable = [column for column, estimate in estimates.items() if len(estimate.ordered_t)]
    source = RunInfluence(run, {}, empinf, together=usable)
    if kind == "bca" and not has_influence(run):
        raise no_bca_error(run)
    screen_run(run)

    rows = np.full((len(labels), len(_INTERVAL_COLUMNS)), np.nan)
    rows[:, 2] = np.isfinite(replicates_of(run)).sum(axis=0)
    for column, estimate in estimates.items():
        with undefined_is_skipped(f"The interval for {labels[column]}"):
            screen_estimate(estimate)
            used = available_types([kind], run, estimate)[-1]
            rows[column] = _interval_row(plain_rules(used, run, estimate, source), used, level)

    means, errors = column_moments(run)
    with np.errstate(invalid="ignore"):
        moments = {
            "estimate": estimates_of(run),
            "bias": means - estimates_of(run),
            "std_error": errors,
        }
    table = pd.DataFrame(moments | dict(zip(_INTERVAL_COLUMNS, rows.T, strict=True)), index=labels)
    table.attrs.update(conf=level, type=kind)
    return table.astype({"replicates": int})


def limits_table(run: Run, parm: Index | None, level: Numbers, kind: str) -> pd.DataFrame:
    """Return the table of `BootResult.confint`."""
    kind = check_choice("type", kind, ("bca", "norm", "basic", "perc"))
    if kind == "bca" and not _has_bca_in_r(run):
        warn("BCa method fails for this problem. Using 'perc' instead.")
        kind = "perc"
    limits_at: dict[float, pd.Series] = {}
    for conf in check_levels("level", level):
        table = summary_table(run, conf, kind)
        limits_at |= {(1 - conf) / 2: table["lower"], (1 + conf) / 2: table["upper"]}
    found = pd.DataFrame({f"{100 * p:.7g} %": limits_at[p] for p in sorted(limits_at)})
    return found if parm is None else found.iloc[resolve_indices(parm, len(found), run.names)]


def _has_bca_in_r(run: Run) -> bool:
    """With fewer replicates than cases R leaves cases out, which fails for a run of ``Boot``."""
    is_of_fit = list(getattr(run.data, "columns", ())) == [".zero"]
    return has_influence(run) and not (is_of_fit and len(replicates_of(run)) < len(run.data))


def _with_variances(labels: list[str]) -> dict[int, tuple[int, int]]:
    """Pair outputs with their variances: by name or, for two outputs, by R's convention."""
    pairs = {
        column: (column + 1, labels.index(variance_label(label)) + 1)
        for column, label in enumerate(labels)
        if variance_label(label) in labels
    }
    if not pairs and len(labels) != 2:
        raise BootError(
            'type="stud" needs the variance of each output, as an output named "var(<name>)" or as '
            "the second of two. Wrap the statistic in studentize()."
        )
    return pairs or {0: (1, 2)}


def _interval_row(rules: Rules, kind: str, conf: float) -> list[float]:
    lower, upper = tabulate(rules, kind, np.array([conf]), "two-sided")[0, -2:]
    used = rules.estimate.usable
    if kind == "stud" and rules.estimate.var_t is not None:
        used = used & (rules.estimate.var_t > 0)
    count = int(used.sum())
    errors = [
        math.nan if math.isnan(limit) else _simulation_error(rules, kind, level, count)
        for limit, level in ((lower, -conf), (upper, conf))
    ]
    return [lower, upper, count, *errors]


def _simulation_error(rules: Rules, kind: str, level: float, count: int) -> float:
    """Estimate by the delta method how much a limit would vary between runs of the same size."""
    t = rules.ordered_t
    if rules.estimate.is_constant:
        return 0.0
    if kind == "norm":
        return _normal_error(t, level)
    rule = rules.rule(kind)
    limit = rule(level)
    if limit.extreme:  # the replicates do not show how far it could move
        return math.nan
    share = limit.rank / (count + 1)
    variance = share * (1 - share)
    if kind in ("bca", "bc"):
        variance += _variance_from_median_bias(rules, kind, level, share)
    # Turn the error in the share of replicates into one of the limit, by the slope of the normal
    # Q-Q plot. That is nearly straight, so a wide window steadies the slope without biasing it.
    z, reach, edge = qnorm(share), 1.5 * count**-0.2, -qnorm(1 / (count + 1))
    low, high = max(z - reach, -edge), min(z + reach, edge)
    quantile = rule if kind == "stud" else limits.basic_rule(0.0, t)
    rise = abs(quantile(1 - 2 * pnorm(high)).value - quantile(1 - 2 * pnorm(low)).value)
    density = math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    return float(rise / (high - low) / density * math.sqrt(variance / count))


def _normal_error(t: Floats, level: float) -> float:
    deviations = t - t.mean()
    z = math.copysign(qnorm((1 + abs(level)) / 2), level)
    effects = z * deviations**2 / (2 * t.std()) - deviations
    return float(effects.std() / math.sqrt(len(t)))


def _variance_from_median_bias(rules: Rules, kind: str, level: float, share: float) -> float:
    """The adjusted level depends on the share of replicates below t0, which is simulated too."""
    bias, acceleration = rules.adjustments(kind)
    below = float(pnorm(bias))
    stretch = 1 - acceleration * (bias + qnorm((1 + level) / 2))
    gain = math.exp((bias**2 - qnorm(share) ** 2) / 2) * (1 + stretch**-2)
    return float(gain**2 * below * (1 - below) - 2 * gain * (min(below, share) - below * share))
