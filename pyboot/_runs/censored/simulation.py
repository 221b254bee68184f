"""The censored bootstraps that simulate new times: from checked curves to data sets."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.errors import BootError, DiffersFromR, warn
from ..._engine.built_samples import built_draws
from ..._engine.draws import Draws, simulated_draws
from ..._engine.indexed import draw_resamples
from ..._random.stream import Stream
from ..._resampling.censored import Law, Lifetable, draw_event_counts
from ..._resampling.plans import Plan, Stage
from ..._tables.strata import check_strata
from ...rstats._survival_curve import SurvivalCurve
from .arguments import CensoredData, Grouping
from .tables import with_outcomes

# Makes so many draws. Everything has been checked by the time that it exists.
Simulation = Callable[[Stream, int], Draws]

# The weird bootstrap is refused if fewer of its draws than this would be kept.
_RAREST_SUCCESS = 1e-4


def lifetime_simulation(
    data: CensoredData,
    groupings: tuple[Grouping, Grouping],
    curves: tuple[list[SurvivalCurve], list[SurvivalCurve]],
    hazard_ratios: Floats | None,
    conditional: bool,
) -> Simulation:
    """Give each case a failure time and a censoring time, and observe the earlier of the two."""
    observed = data.times()
    n, times = len(observed), [observed]
    failure = _laws(curves[0], groupings[0], 0, times)
    censoring = _laws(curves[1], groupings[1], n, times)
    events = data.events() if conditional else None
    table = Lifetable(np.concatenate(times), failure, censoring, hazard_ratios, events)
    if conditional:
        _check_reach(observed, groupings[1], curves[1])
    observe = _observer(data, groupings[0])

    def build(entries: Ints) -> list[Any]:
        drawn = table.times[entries]
        return observe(drawn[:, :n], drawn[:, n:])

    def simulate(stream: Stream, count: int) -> Draws:
        stage = Stage("failure and censoring", count, {"table": table})
        plan = Plan(check_strata(None, len(table.times)), 2 * n, (stage,))
        draws = built_draws(draw_resamples(plan, stream), build, data.table)
        return Draws(count, draws.batch, draws.bytes_each)  # the entries are not cases

    return simulate


def _laws(
    curves: list[SurvivalCurve], grouping: Grouping, first_column: int, times: list[Floats]
) -> list[Law]:
    """Turn curves into distributions, appending their times to the table."""
    laws, size = [], sum(map(len, times))
    for curve, group in zip(curves, grouping.strata.groups, strict=True):
        time, surv = curve.time, curve.surv
        if surv[-1] > 0:  # what outlives the curve never happens
            time, surv = np.append(time, np.inf), np.append(surv, 0.0)
        laws.append(Law(first_column + group, np.arange(size, size + len(time)), surv))
        times.append(time)
        size += len(time)
    return laws


def _check_reach(observed: Floats, grouping: Grouping, curves: list[SurvivalCurve]) -> None:
    for curve, group in zip(curves, grouping.strata.groups, strict=True):
        end, latest = curve.time[curve.surv == 0].min(initial=np.inf), observed[group].max()
        if end < latest and not np.isclose(end, latest, rtol=1e-7):
            raise BootError(
                f"G_surv must allow censoring after every failure; it reaches 0 at {end:g}, and "
                f"a case was seen until {latest:g}. Fit it to this data with the indicators "
                "reversed: rstats.survfit(time - 0.001 * event, 1 - event)."
            )


def _observer(data: CensoredData, grouping: Grouping) -> Callable[[Floats, Floats], list[Any]]:
    """Return a function from matrices of failure and censoring times to data sets.

    A case whose two times are both infinite fails at the last failure of its stratum or, if the
    stratum has none, is censored at its last time.
    """
    observed, codes, groups = data.times(), grouping.strata.codes, grouping.strata.groups
    failed = np.where(data.status() == 1, observed, -np.inf)
    last_failure = np.array([failed[group].max() for group in groups])
    has_none = np.isinf(last_failure)
    last = np.where(has_none, [observed[group].max() for group in groups], last_failure)[codes]
    # R's list of last failures skips a stratum that has none, which shifts all the later ones.
    misplaced_in_r = np.logical_or.accumulate(has_none)[codes]

    def observe(failure: Floats, censoring: Floats) -> list[Any]:
        earlier = np.minimum(failure, censoring)
        endless = np.isinf(earlier)
        if (endless & misplaced_in_r).any():
            warn(
                "A stratum has no failures, so where neither simulated time is finite R takes a "
                "time from the wrong stratum, or NA. pyboot takes it from the case's own.",
                DiffersFromR,
            )
        times = np.where(endless, last, earlier)
        events = (failure <= censoring) & ~(endless & has_none[codes])
        return [
            with_outcomes(data.table, order, data.columns, time[order], event[order])
            for time, event, order in zip(times, events, np.lexsort((~events, times)), strict=True)
        ]

    return observe


def weird_simulation(
    data: CensoredData, grouping: Grouping, curves: list[SurvivalCurve], with_labels: bool
) -> Simulation:
    """Keep the censored cases, and draw how many of those at risk fail at each failure time."""
    _check_weird(curves)
    censored = np.flatnonzero(~data.events())
    stratum = np.concatenate([np.full(len(curve.time), k) for k, curve in enumerate(curves)])
    time, at_risk, events = (
        np.concatenate([getattr(curve, name) for curve in curves])
        for name in ("time", "n_risk", "n_event")
    )
    stratum, time, at_risk, events = (x[events > 0] for x in (stratum, time, at_risk, events))
    # Every row that a replicate can hold, in order; a draw says how many copies it has of each.
    strata = np.append(stratum, grouping.strata.codes[censored])
    times = np.append(time, data.times()[censored])
    order = np.lexsort((times, strata))
    members = grouping.strata.first_cases[strata]

    def draw(stream: Stream) -> tuple[Any, ...]:
        copies = np.ones(len(times), dtype=np.intp)
        copies[: len(time)] = draw_event_counts(stream, at_risk, events, stratum)
        rows = np.repeat(order, copies[order])
        table = with_outcomes(data.table, members[rows], (0, 1), times[rows], rows < len(time))
        return (table, grouping.labels[members[rows]]) if with_labels else (table,)

    return lambda stream, count: simulated_draws(count, lambda row: draw(stream))


def _check_weird(curves: list[SurvivalCurve]) -> None:
    """Refuse curves for which drawing until every stratum has an event would never end."""
    chances = [1 - np.prod((1 - c.n_event / c.n_risk) ** c.n_risk) for c in curves]
    if min(chances) == 0:
        raise BootError(
            f'sim="weird" needs at least one failure in every stratum; curve '
            f"{chances.index(0) + 1} of F_surv has none. Merge that stratum with another, or use "
            'sim="cond".'
        )
    if np.prod(chances) < _RAREST_SUCCESS:
        raise BootError(
            f'sim="weird" draws until all {len(curves)} strata have a failure, which here has a '
            f'chance of {np.prod(chances):.1g}. Merge the strata with few, or use sim="cond".'
        )
