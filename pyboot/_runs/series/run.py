"""``tsboot``: resampling a time series by blocks, from a model, or by scrambling its phases."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._analysis.replay import why_r_misreplays
from ..._base.arrays import Floats, Ints
from ..._base.call import describe_call
from ..._base.checks import check_count, check_flag, explains_slips
from ..._base.errors import warns_once
from ..._base.types import Data, Pool, Seed, Statistic
from ..._engine.binding import Bound, bind
from ..._engine.built_samples import built_draws, evaluate_first, replicate_alone
from ..._engine.draws import Draws, call_generator, index_draws, simulated_draws
from ..._engine.indexed import accumulate, draw_resamples
from ..._engine.loop import check_room, replicate
from ..._engine.outputs import Outputs
from ..._engine.parallel.pools import check_workers
from ..._engine.tasks import Batch, DatasetTask, ReadyMadeTask, Task, case_task
from ..._engine.witness import result_of, testimony
from ..._random.stream import Stream, current_stream, seeded_by
from ..._record.kinds import SERIES
from ..._record.run import Provenance, Run, origin_of
from ..._resampling.plans import Plan
from ..._resampling.series import phase_scrambler
from ..._results.run import BootResult
from ..._tables.cases import check_data
from .arguments import SeriesDesign, check_series_design
from .forms import SeriesForm, series_form


@warns_once
@explains_slips
def tsboot(
    tseries: Data,
    statistic: Statistic,
    R: int,
    l: float | str | None = None,
    sim: str = "model",
    endcorr: bool = True,
    n_sim: int | None = None,
    orig_t: bool = True,
    ran_gen: Callable[..., Any] | None = None,
    ran_args: Any = None,
    norm: bool = True,
    *,
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Compute a statistic on many replicates of a time series.

    R name: ``tsboot``.

    Parameters
    ----------
    tseries : list, array, Series or data frame
        One row per time, and one column per series if there are several. Replicates are of the
        same kind; a list becomes an array. An index of dates or periods stays in place while the
        values move, and any other index becomes the positions.
    statistic : callable
        ``statistic(series)`` returns a number or a collection of numbers, always as many. A
        `vectorized` statistic or a ready-made estimator takes ``(tseries, indices)`` instead.
    R : int
        The number of replicates.
    l : number or "auto", optional
        The length of the blocks: a whole number for "fixed", and their mean for "geom". "auto"
        takes it from `block_length`, and the longest if there are several series.
    sim : {"model", "fixed", "geom", "scramble"}
        Simulate with ``ran_gen``; join blocks of fixed length; join blocks of geometric length,
        which is the stationary bootstrap; or give the Fourier transform random phases.
    endcorr : bool
        Whether fixed blocks may wrap round from the end to the start. Geometric ones always do.
    n_sim : int, optional
        The length of each replicate; by default that of ``tseries``.
    orig_t : bool
        Whether to compute ``t0``. Pass False if ``tseries`` holds residuals.
    ran_gen : callable, optional
        ``ran_gen(series, n_sim, ran_args)`` returns the series for the statistic, and should draw
        with `rstats`. For "model" it is given ``tseries``. For blocks it is given each resampled
        series, to put back the dependence that a model took out ("post-blackening").
    ran_args : object, optional
        The third argument of ``ran_gen``.
    norm : bool
        For "scramble": whether replicates have normal margins, or reorder the observed values.
    parallel, ncpus, cl, seed
        As for `boot`.
    **kwargs
        Passed to the statistic.

    Returns
    -------
    BootResult

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import datasets, tsboot
    >>> lynx = np.log(datasets.load("lynx"))
    >>> tsboot(lynx, np.mean, R=999, l=20, sim="geom", seed=1)  # doctest: +NORMALIZE_WHITESPACE
    <BLANKLINE>
    STATIONARY BOOTSTRAP FOR TIME SERIES
    <BLANKLINE>
    Average Block Length of 20
    <BLANKLINE>
    Call:
    tsboot(tseries = lynx, statistic = np.mean, R = 999, l = 20, sim = "geom",
        seed = 1)
    <BLANKLINE>
    <BLANKLINE>
    Bootstrap Statistics :
        original      bias    std. error
    t1* 6.685933 -0.01184668   0.1184854
    """
    call = describe_call(tsboot, locals())
    workers = check_workers(parallel, ncpus, cl)
    data = check_data(tseries, "tseries")
    count, orig_t = check_count("R", R, minimum=1), check_flag("orig_t", orig_t)
    check_room(count)
    bound = bind(statistic, ("tseries",), kwargs, tsboot)
    design = check_series_design(data, l, sim, endcorr, n_sim, ran_gen, ran_args, norm)
    form = series_form(data, len(data) if sim == "scramble" else design.n_sim)
    plan = design.plan(len(data), count)
    task, original = _task(bound, design, form, plan)

    with seeded_by(seed) as stream:
        start = stream.state()
        t0, outputs = evaluate_first(task, original, count, stream) if orig_t else (None, None)
        streamed = None if plan is None else accumulate(task, plan, stream)
        if streamed is not None and isinstance(task, ReadyMadeTask):
            t, plan = streamed
            outputs = Outputs(t.shape[1], task.prepared.names)
        else:
            draws, plan = _draw(task, design, form, plan, count, stream)
            if outputs is None:
                t, outputs = replicate_alone(task, draws, stream, workers)
            else:
                t = replicate(task, draws, outputs, workers)
    supplied = frozenset(() if design.ran_gen is None else {"ran_gen"})
    misreplays = None if plan is None else why_r_misreplays(plan, start)
    arguments = testimony(outputs, t, in_turn=workers is None and not task.batched)
    return BootResult(
        t0,
        t,
        data=data,
        seed=start,
        statistic=statistic,
        call=call,
        names=outputs.names,
        kwargs=kwargs,
        _provenance=Provenance(SERIES, supplied, plan, misreplays, arguments=arguments),
        **vars(design),
    )


def evaluate_again(run: Run, first_replicate: bool) -> Floats:
    """Compute a run's ``t0`` or its first replicate from the current stream, as the run did."""
    design = SeriesDesign(
        **{f.name: getattr(run, f.name) for f in dataclasses.fields(SeriesDesign)}
    )
    data, drawn = run.data, origin_of(run).plan
    form = series_form(data, len(data) if design.sim == "scramble" else design.n_sim)
    count = 1 if drawn is None else drawn.stages[0].count
    plan = design.plan(len(data), count)
    task, original = _task(
        bind(run.statistic, ("tseries",), run.kwargs, tsboot), design, form, plan
    )
    t0 = np.empty(0) if run.t0 is None else result_of(task, original)
    if not first_replicate:
        return t0
    draws = _draw(task, design, form, plan, count, current_stream())[0]
    return result_of(task, draws.batch(slice(0, 1)))


def _task(
    bound: Bound, design: SeriesDesign, form: SeriesForm, plan: Plan | None
) -> tuple[Task, Batch]:
    """Return the task that suits the statistic, and the original series as it takes it."""
    if plan is None or design.ran_gen is not None or not bound.takes_batches:
        return DatasetTask(bound), ([form.original()],)
    return case_task(bound, form.data, "i", plan.strata), (np.arange(len(form.data))[np.newaxis],)


def _draw(
    task: Task,
    design: SeriesDesign,
    form: SeriesForm,
    plan: Plan | None,
    count: int,
    stream: Stream,
) -> tuple[Draws, Plan | None]:
    """Draw the blocks, if there are any, and return the draws in the form that the task takes."""
    if plan is None:
        simulate = _simulator(design, form, stream)
        return simulated_draws(count, lambda row: (simulate(),)), None
    resamples = draw_resamples(plan, stream)
    if task.batched:
        return index_draws(resamples), resamples.plan
    if design.ran_gen is None:
        return built_draws(resamples, form.select, form.data), resamples.plan

    def blacken(indices: Ints) -> list[Any]:
        return [_generate(design, form, series) for series in form.select(indices)]

    draws = built_draws(resamples, blacken, form.data)
    return dataclasses.replace(draws, uses_stream=True), resamples.plan


def _simulator(design: SeriesDesign, form: SeriesForm, stream: Stream) -> Callable[[], Any]:
    if design.sim == "model":
        return lambda: _generate(design, form, form.data)
    values: Floats = np.asarray(form.data, dtype=float).ravel()
    scramble = phase_scrambler(stream, values, bool(design.norm))
    return lambda: form.holding(scramble())


def _generate(design: SeriesDesign, form: SeriesForm, series: Any) -> Any:
    ran_gen = design.ran_gen
    if ran_gen is None:
        return form.original()
    generated = call_generator(
        lambda copy: ran_gen(form.labelled(copy), design.n_sim, design.ran_args), series
    )
    return form.labelled(generated)
