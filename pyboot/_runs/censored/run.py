"""``censboot``: bootstraps for right-censored times."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._analysis.replay import why_r_misreplays
from ..._base.arrays import Floats, Ints
from ..._base.call import describe_call
from ..._base.checks import check_choice, explains_slips
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import Index, Labels, Pool, Rows, Seed, Statistic
from ..._engine.binding import Bound, bind
from ..._engine.built_samples import built_draws, evaluate_first
from ..._engine.draws import index_draws
from ..._engine.indexed import accumulate, draw_resamples
from ..._engine.loop import replicate
from ..._engine.outputs import Outputs
from ..._engine.parallel.pools import Workers, check_workers
from ..._engine.tasks import DatasetTask, case_task
from ..._engine.witness import testimony
from ..._random.stream import Stream, seeded_by
from ..._record.kinds import CENSORED
from ..._record.run import Provenance
from ..._resampling.plans import Plan, Stage
from ..._results.run import BootResult
from ..._tables.cases import take_rows, working_copy
from ..._tables.columns import labels_by_position
from ..._tables.strata import Strata
from ..arguments import check_replicate_counts
from .arguments import CensoredData, Grouping, check_censored_data, check_groupings, joined_labels
from .fits import check_curves, check_hazard_ratios
from .simulation import lifetime_simulation, weird_simulation
from .tables import only_columns


@warns_once
@explains_slips
def censboot(
    data: Rows,
    statistic: Statistic,
    R: int,
    F_surv: Any = None,
    G_surv: Any = None,
    strata: Labels | None = None,
    sim: str = "ordinary",
    cox: Any = None,
    index: Index = (1, 2),
    *,
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Compute a statistic on many resamples of right-censored data.

    R name: ``censboot``.

    Parameters
    ----------
    data : data frame, 2-D array or record array
        One case per row, with a column of times and one that is 1 for a failure and 0 for a
        censored time. No value may be missing.
    statistic : callable
        ``statistic(data)``, on a table of the same kind. Under "weird" the table has only those
        two columns and varies in length, and with ``strata`` the call is
        ``statistic(data, labels)``.
    R : int
        The number of replicates.
    F_surv : survival curve, optional
        The distribution of failure times, for all schemes but "ordinary". It comes from
        `rstats.survfit`, or is statsmodels' ``SurvfuncRight`` or lifelines'
        ``KaplanMeierFitter``, or a list or dict of those with one per stratum. With ``cox`` it is
        ``rstats.survfit(cox)``.
    G_surv : survival curve, optional
        The distribution of censoring times, for "cond" and "model". Reverse the indicators, and
        move failures ahead of any ties: ``rstats.survfit(time - 0.001 * event, 1 - event)``.
    strata : array_like, optional
        A label for each case, as given to ``F_surv``. If ``G_surv`` has strata too, a table or
        tuple of two columns: the labels for ``F_surv``, then those for ``G_surv``.
    sim : {"ordinary", "cond", "model", "weird"}
        "ordinary" resamples cases. "cond" draws failure times from ``F_surv`` and keeps the
        censoring times, drawing only those that a failure hid. "model" draws both, and without
        ``cox`` means "ordinary". "weird" keeps the censored cases and draws the number of
        failures at each time.
    cox : fitted Cox model, optional
        statsmodels' ``PHReg`` results or lifelines' ``CoxPHFitter``, fitted to ``data``. Each
        case then fails at its own hazard. For R's results, give ``PHReg`` ``ties="efron"``.
    index : pair of int or str
        The columns of the times and of the indicators, counted from 1 or named.
    parallel, ncpus, cl, seed
        As for `boot`.
    **kwargs
        Passed to the statistic.

    Returns
    -------
    BootResult

    Examples
    --------
    >>> from pyboot import censboot, datasets, rstats
    >>> aml = datasets.load("aml")
    >>> def chance_of_20_weeks(d):
    ...     curve = rstats.survfit(d.time, d.cens)
    ...     return curve.surv[curve.time <= 20].min(initial=1)
    >>> F = rstats.survfit(aml.time, aml.cens)
    >>> G = rstats.survfit(aml.time - 0.001 * aml.cens, 1 - aml.cens)
    >>> b = censboot(aml, chance_of_20_weeks, R=199, F_surv=F, G_surv=G, sim="cond", seed=1)
    >>> b.t0.round(3), b.std_error.round(3)
    (array([0.646]), array([0.099]))
    """
    call = describe_call(censboot, locals())
    if check_choice("sim", sim, CENSORED.sims) == "model" and cox is None:
        sim = "ordinary"
    workers = check_workers(parallel, ncpus, cl)
    cases = check_censored_data(data, index)
    (count,) = check_replicate_counts(R)
    groupings = check_groupings(strata, len(cases.table))
    if sim == "weird":
        cases = _times_alone(cases, cox)
    fits = _check_fits(cases, groupings, sim, F_surv, G_surv, cox)
    result = run_censored(cases, statistic, kwargs, count, sim, groupings, fits, workers, seed)
    result.call = call
    return result


def run_censored(
    cases: CensoredData,
    statistic: Callable[..., Any],
    kwargs: dict[str, Any],
    count: int,
    sim: str,
    groupings: tuple[Grouping, Grouping],
    fits: dict[str, Any],
    workers: Workers | None,
    seed: Any,
) -> BootResult:
    """Make a run from checked arguments. The caller sets ``call``."""
    failure = groupings[0]
    with_labels = sim == "weird" and failure.is_given
    bound = bind(statistic, ("data", "strata") if with_labels else ("data",), kwargs, censboot)
    simulation, labels = None, failure.labels
    if sim == "weird":
        simulation = weird_simulation(cases, failure, fits["F_surv"], with_labels)
    elif sim != "ordinary":
        curves, ratios = (fits["F_surv"], fits["G_surv"]), fits["hazard_ratios"]
        simulation = lifetime_simulation(cases, groupings, curves, ratios, sim == "cond")
        labels = joined_labels(*groupings)

    with seeded_by(seed) as stream:
        start, plan = stream.state(), None
        if simulation is None:
            t0, outputs, t, plan = _resample(
                cases.table, bound, failure.strata, count, stream, workers
            )
        else:
            task, others = DatasetTask(bound), ([labels.copy()],) if with_labels else ()
            original = ([working_copy(cases.table)], *others)
            t0, outputs = evaluate_first(task, original, count, stream)
            t = replicate(task, simulation(stream, count), outputs, workers)
    supplied = frozenset({"strata"} if failure.is_given else ())
    arguments = fits | {"index": tuple(column + 1 for column in cases.columns)}
    arguments |= testimony(outputs, t, in_turn=False)
    misreplays = None if plan is None else why_r_misreplays(plan, start)
    return BootResult(
        t0,
        t,
        data=cases.table,
        seed=start,
        statistic=statistic,
        sim=sim,
        strata=labels,
        names=outputs.names,
        kwargs=kwargs,
        _provenance=Provenance(CENSORED, supplied, plan, misreplays, arguments=arguments),
    )


def _times_alone(cases: CensoredData, cox: Any) -> CensoredData:
    if cox is not None:
        raise BootError(
            'sim = "weird" cannot be used with a "coxph" object, since its replicates have no '
            'covariates. Leave out cox, or use sim="cond" or sim="model".'
        )
    cases.events()
    if len(labels_by_position(cases.table)) > 2:
        time, status = (column + 1 for column in cases.columns)
        warn(f"only columns {time} and {status} of 'data' used. Pass just those two.")
    return CensoredData(only_columns(cases.table, cases.columns), (0, 1))


def _check_fits(
    cases: CensoredData,
    groupings: tuple[Grouping, Grouping],
    sim: str,
    F_surv: Any,
    G_surv: Any,
    cox: Any,
) -> dict[str, Any]:
    """Reduce the fits that a scheme uses to curves and numbers, which stored results hold.

    The fitted objects themselves may be fitted again, or not unpickle under another release.
    """
    if sim == "ordinary":
        return {}
    failure = check_curves("F_surv", F_surv, groupings[0])
    if sim == "weird":
        return {"F_surv": failure}
    censoring = check_curves("G_surv", G_surv, groupings[1])
    ratios = None if cox is None else check_hazard_ratios(cox, cases, failure, groupings[0])
    return {"F_surv": failure, "G_surv": censoring, "hazard_ratios": ratios}


def _resample(
    table: Any, bound: Bound, strata: Strata, count: int, stream: Stream, workers: Workers | None
) -> tuple[Floats, Outputs, Floats, Plan]:
    """Resample cases. As in R, a resample keeps its cases in the order of the data."""
    if bound.takes_batches:
        task = case_task(bound, table, "i", strata)
        t0, outputs = evaluate_first(task, (np.arange(strata.n)[np.newaxis],), count, stream)
    else:
        task = DatasetTask(bound)
        t0, outputs = evaluate_first(task, ([working_copy(table)],), count, stream)
    plan = Plan(strata, strata.n, (Stage("censored cases", count),))
    streamed = accumulate(task, plan, stream)
    if streamed is not None:
        return t0, outputs, *streamed
    resamples = draw_resamples(plan, stream)

    def build(indices: Ints) -> list[Any]:
        return [take_rows(table, rows) for rows in np.sort(indices.astype(np.intp))]

    if task.batched:
        draws = dataclasses.replace(
            index_draws(resamples), batch=lambda rows: (np.sort(resamples.rows(rows)),)
        )
    else:
        draws = built_draws(resamples, build, table)
    return t0, outputs, replicate(task, draws, outputs, workers), resamples.plan
