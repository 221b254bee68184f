"""What is reported of survival curves: their errors and limits, medians and means.

References
----------
Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data, section 1.4.
Brookmeyer and Crowley (1982), Biometrics 38, 29-41.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.public import Public
from .._base.types import MaybeNone
from .._rlang.layout import format_matrix, format_named_vector
from .._rlang.numbers import format_number, format_numbers

SCALES = ("log", "log-log", "plain")
_DIGITS = 3
_NEARLY = 2.0**-26


@dataclass(frozen=True)
class Reporting:
    """How curves were asked for. It has no bearing on the estimates."""

    call: str = "survfit()"
    labels: Sequence[str] = ()  # of the strata, if they are not just their levels
    missing: int = 0
    level: float = 0.95
    scale: str = "log"
    columns: Sequence[str] = ()  # the new cases of a Cox model, if each has a column

    def heading(self, indent: str) -> str:
        """Return the lines above a table."""
        note = f"{self.missing} observation{'s' * (self.missing > 1)} deleted due to missingness"
        return f"Call: {self.call}\n\n" + f"{indent}{note} \n" * bool(self.missing)


USUAL = Reporting()


class Reported(metaclass=Public):
    """A result whose `Reporting` is stored as plain data. Older ones were stored with none."""

    _how: Reporting

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_how": vars(self._how)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _how=Reporting(**state.get("_how", {})))


class Steps(NamedTuple):
    """One stratum's curve. ``std_err`` is that of the logarithm, or in a summary of the curve."""

    time: Floats
    n_risk: Ints
    n_event: Ints
    n_censor: Ints
    surv: Floats
    std_err: Floats
    lower: Floats
    upper: Floats
    cumhaz: Floats


@np.errstate(all="ignore")
def with_limits(
    how: Reporting,
    time: Floats,
    n_risk: Ints,
    n_event: Ints,
    n_censor: Ints,
    surv: Floats,
    error: Floats | None = None,
    cumhaz: Floats | None = None,
) -> Steps:
    """Add limits that are symmetric on the chosen scale. Only a Cox model brings its own errors."""
    from scipy.special import ndtri

    if error is None or cumhaz is None:
        cumhaz = np.cumsum(n_event / n_risk)
        error = np.sqrt(np.cumsum(n_event / n_risk / (n_risk - n_event)))
    reach = ndtri((1 + how.level) / 2) * np.outer([-1, 1], error)
    if how.scale == "log-log":
        ends = surv ** np.exp(reach / np.log(surv))
    else:
        ends = surv * (np.exp(reach) if how.scale == "log" else 1 + reach)
    ends[:, surv == 0] = np.nan
    lower, upper = np.clip(ends, 0, 1)
    return Steps(time, n_risk, n_event, n_censor, surv, error, lower, upper, cumhaz)


def quantile_of(time: Floats, curve: Floats, share: float) -> float:
    """Find where a curve has fallen by a share. If it stays there a while, take the middle.

    A confidence limit may rise again. As in R, its highest value that is low enough then counts.
    """
    ends = []
    for level in 1 - share + _NEARLY, 1 - share - _NEARLY:
        low = np.where(curve <= level, curve, -np.inf)
        ends.append(time[low.argmax()] if low.max() >= 0 else np.nan)
    stays = abs(pd.unique(curve)[-1] - (1 - share)) < _NEARLY
    return float(ends[0] + (time[-1] if stays else ends[1])) / 2


def _median(time: Floats, curve: Floats) -> float:
    """Find where a curve falls to a half. If it stays there a while, take the middle."""
    (reached,) = np.nonzero(curve < 0.5 + _NEARLY)
    if not len(reached):
        return np.nan
    first, lower = reached[0], reached[curve[reached] < curve[reached[0]]]
    last = lower[0] if curve[first] > 0.5 - _NEARLY and len(lower) else first
    return float(time[first] + time[last]) / 2


def _restricted_mean(steps: Steps, end: float) -> tuple[float, float]:
    """Return the area under a curve up to ``end``, and its standard error."""
    start = min(steps.time[0], 0)
    areas = np.diff(np.minimum([start, *steps.time, end], end)) * np.append(1, steps.surv)
    survivors = steps.n_risk - steps.n_event
    weights = steps.n_event / steps.n_risk / np.where(survivors > 0, survivors, np.inf)
    return start + areas.sum(), np.sqrt(weights @ areas[::-1].cumsum()[-2::-1] ** 2)


def overview(
    parts: Sequence[Steps], labels: Sequence[str], level: float, end: float, unit: float
) -> pd.DataFrame:
    """Tabulate the counts, the restricted mean and the median of each stratum."""
    rows = [
        [
            *[part.n_risk[0]] * 3,
            part.n_event.sum(),
            *np.divide(_restricted_mean(part, end), unit),
            *(_median(part.time, curve) / unit for curve in (part.surv, part.lower, part.upper)),
        ]
        for part in parts
    ]
    names = ["records", "n.max", "n.start", "events", "rmean", "se(rmean)", "median"]
    names += [f"{format_number(level)}{side}CL" for side in "LU"]
    return pd.DataFrame(rows, list(labels) or None, names, dtype=float)


def overview_text(
    table: pd.DataFrame, labels: Sequence[str], how: Reporting, end: float | None = None
) -> str:
    """Print the counts and the medians; and the means, if there is an ``end`` to them."""
    left_out = ["n.max", "n.start", *["rmean", "se(rmean)"] * (end is None)]
    shown = table.drop(columns=left_out).rename(columns={"records": "n", "rmean": "rmean*"})
    columns = [format_numbers(column, _DIGITS) for _, column in shown.items()]
    text = how.heading("   ") + format_matrix(labels or ["[1,]"], list(shown), columns)
    if end is None:
        return text
    return f"{text}\n    * restricted mean with upper limit =  {format_number(end, _DIGITS)} "


@np.errstate(invalid="ignore")
def read_off(steps: Steps, times: Floats | None, extend: bool) -> Steps:
    """Read a curve at some times, or at those of its events. Counts are since the time before."""
    if times is None:
        times = steps.time[steps.n_event > 0]
    times = times if extend else times[times <= steps.time[-1]]
    passed = np.searchsorted(steps.time, times, side="right")
    n_event, n_censor = (
        np.diff(np.append(0, counts.cumsum())[passed], prepend=0)
        for counts in (steps.n_event, steps.n_censor)
    )
    n_risk = np.append(steps.n_risk, 0)[np.searchsorted(steps.time, times)]
    curves = steps.surv, steps.std_err * steps.surv, steps.lower, steps.upper, steps.cumhaz
    values = (np.append(start, x)[passed] for start, x in zip((1, 0, 1, 1, 0), curves, strict=True))
    return Steps(times, n_risk, n_event, n_censor, *values)


@dataclass(frozen=True, eq=False, repr=False)
class SurvivalSummary(Reported):
    """Survival curves at chosen times, from `SurvivalCurve.summary`. It prints as in R.

    R name: an object of class ``summary.survfit``.

    Attributes
    ----------
    time, n_risk : ndarray
        The times, for one stratum after another, and how many cases were then at risk.
    n_event, n_censor : ndarray
        How many failed and were censored since the time before.
    surv, std_err, lower, upper : ndarray
        The chance of outliving each time, its standard error and its confidence limits.
    cumhaz : ndarray
        The cumulative hazard.
    strata : Categorical or None
        The stratum of each row.
    table : Series or DataFrame
        The counts, the restricted mean and the median with its limits; a row for each stratum.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> curve = rstats.survfit("Surv(time, cens) ~ 1", datasets.load("aml"))
    >>> print(curve.summary().table["median"])
    27.0
    """

    time: Floats
    n_risk: Ints
    n_event: Ints
    n_censor: Ints
    surv: Floats
    std_err: Floats
    lower: Floats
    upper: Floats
    strata: pd.Categorical | MaybeNone
    table: pd.Series | pd.DataFrame
    _how: Reporting
    cumhaz: Floats | MaybeNone = None  # older ones were stored without it

    def __repr__(self) -> str:
        headings, columns = ["time", "n.risk", "n.event"], [self.time, self.n_risk, self.n_event]
        if self.surv.ndim > 1:
            headings += [f"survival{k + 1}" for k in range(self.surv.shape[1])]
            columns += [self.surv]
        else:
            level = format_number(100 * self._how.level)
            headings += ["survival", "std.err", f"lower {level}% CI", f"upper {level}% CI"]
            columns += [self.surv, self.std_err, self.lower, self.upper]
        rows, is_plain = np.column_stack(columns), self._how.scale == "plain"
        words = ["NaN" if name == "std.err" or is_plain else "NA" for name in headings]
        return self._how.heading("") + blocks_text(rows, headings, words, self.strata)


def blocks_text(
    rows: Floats, headings: Sequence[str], words: Sequence[str], strata: pd.Categorical | None
) -> str:
    """Print a table for each stratum. ``words`` are what each column shows for NaN."""
    if strata is None:
        return _rows_text(rows, headings, words)
    blocks = []
    for label in strata.categories:
        own = rows[strata == label]
        text = (  # R drops a matrix of one row to a vector
            format_named_vector(headings, format_numbers(own[0], _DIGITS, words))
            if len(own) == 1
            else _rows_text(own, headings, words)
        )
        blocks.append(f"{'':16}{label} \n{text}\n")
    return "\n".join(blocks)


def _rows_text(rows: Floats, headings: Sequence[str], words: Sequence[str]) -> str:
    if not len(rows):
        return " ".join(["    ", *headings])
    columns = [format_numbers(x, _DIGITS, word) for x, word in zip(rows.T, words, strict=True)]
    return format_matrix([""] * len(rows), headings, columns)
