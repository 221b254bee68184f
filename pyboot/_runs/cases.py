"""``boot``: resample, apply the statistic, collect. This is the whole of its ordinary scheme:

>>> def bootstrap(data, statistic, R):
...     n = len(data)
...     resamples = rstats.sample(range(n), n * R, replace=True).reshape(n, R).T
...     t0 = statistic(data, np.arange(n))
...     t = np.array([statistic(data, i) for i in resamples])
...     return t0, t

The transpose is there because R fills its matrix of resamples column by column. Everything else
gives the same numbers, with other schemes, checked arguments, bounded memory and workers.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._analysis.influence.changed_samples import Subject
from .._analysis.influence.empirical import jackknife_influence
from .._analysis.replay import why_r_misreplays
from .._base.arrays import Floats, Ints
from .._base.call import describe_call
from .._base.checks import check_choice, check_counts, explains_slips
from .._base.errors import BootError, warn, warns_once
from .._base.types import Counts, Data, Labels, Number, Numbers, Pool, Seed, Statistic
from .._engine.binding import Bound, bind
from .._engine.bytecode import ignored_resample
from .._engine.draws import index_draws, on_demand_draws
from .._engine.failures import following
from .._engine.indexed import accumulate, draw_resamples
from .._engine.loop import check_room, evaluate_original, replicate
from .._engine.outputs import Outputs
from .._engine.parallel.pools import Workers, check_workers
from .._engine.tasks import STYPES, ReadyMadeTask, Task, case_task
from .._engine.witness import testimony, witnessed
from .._random.stream import Stream, seeded_by
from .._record.kinds import CASES
from .._record.run import Provenance
from .._resampling.cases import draw_predictions
from .._resampling.plans import Plan, case_plan
from .._resampling.storage import ResamplesOnDemand
from .._results.run import BootResult
from .._tables.cases import check_data, is_pandas, is_polars
from ..estimators._studentized import TAKES_INDICES, Studentized
from .arguments import check_replicate_counts, warn_ignored
from .case_arguments import CaseDesign, check_design
from .parametric import check_model_data, run_parametric


@warns_once
@explains_slips
def boot(
    data: Data | Mapping[Any, object] | Number,
    statistic: Statistic,
    R: Counts,
    sim: str = "ordinary",
    stype: str = "i",
    strata: Labels | None = None,
    L: Numbers | None = None,
    m: Counts = 0,
    weights: Numbers | None = None,
    ran_gen: Callable[..., Any] | None = None,
    mle: Any = None,
    simple: bool = False,
    *,
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
    **kwargs: Any,
) -> BootResult:
    """Compute a statistic on many resamples of the data.

    R name: ``boot``.

    Parameters
    ----------
    data : list, array, record array, Series or data frame
        One case per row. The statistic gets a copy of the same kind, whose row labels are the
        positions; a list becomes an array.
    statistic : callable
        ``statistic(data, indices)``, with indices counted from 0; or ``statistic(data)`` for
        ``sim="parametric"``. It returns a number or a collection of numbers, always as many.
    R : int or sequence of int
        The number of replicates; with a matrix of weights, the number for each row.
    sim : {"ordinary", "parametric", "balanced", "permutation", "antithetic"}
        The scheme. "balanced" uses every case equally often over the whole run; "antithetic" pairs
        each resample with its mirror image.
    stype : {"i", "f", "w"}
        Whether the statistic's second argument holds indices, frequencies, or weights that sum
        to 1 in each stratum.
    strata : array_like, optional
        A label for each case. Cases are resampled within their stratum.
    L : array_like, optional
        Influence values, to pair antithetic resamples; by default from `empinf`.
    m : int or sequence of int
        How many cases to draw for prediction, in all or from each stratum. Their indices are the
        statistic's third argument.
    weights : array_like, optional
        The relative probability of each case, or a matrix with one such row per entry of ``R``.
    ran_gen : callable, optional
        For ``sim="parametric"``: ``ran_gen(data, mle)`` returns one simulated data set. It should
        draw with `rstats`.
    mle : object, optional
        The second argument of ``ran_gen``.
    simple : bool
        Draw each resample just before it is used. The resamples then differ, as in R.
    parallel : {"no", "multicore", "snow"}, optional
        Whether to evaluate the statistic in worker processes; by default as set in `options`.
    ncpus : int, optional
        The number of workers.
    cl : concurrent.futures.Executor or dask.distributed.Client, optional
        Workers of your own.
    seed : int or state, optional
        Give this call its own stream, and leave the shared one alone.
    **kwargs
        Passed to the statistic, now and whenever it is called again.

    Returns
    -------
    BootResult

    Examples
    --------
    >>> from pyboot import boot, datasets, set_seed
    >>> city = datasets.load("city")
    >>> def ratio(d, i):
    ...     return d.x.iloc[i].mean() / d.u.iloc[i].mean()
    >>> set_seed(1)
    >>> boot(city, ratio, R=1999)
    <BLANKLINE>
    ORDINARY NONPARAMETRIC BOOTSTRAP
    <BLANKLINE>
    <BLANKLINE>
    Call:
    boot(data = city, statistic = ratio, R = 1999)
    <BLANKLINE>
    <BLANKLINE>
    Bootstrap Statistics :
        original     bias    std. error
    t1* 1.520312 0.04570066   0.2190581
    """
    call = describe_call(boot, locals())
    check_choice("sim", sim, CASES.sims)
    check_choice("stype", stype, tuple(STYPES))
    workers = check_workers(parallel, ncpus, cl)
    if sim == "parametric":
        idle = {"weights": weights is not None, "m": any(check_counts("m", m)), "simple": simple}
        data, (count,) = check_model_data(data), check_replicate_counts(R)
        bound = bind(statistic, ("data",), kwargs, boot)
        result = run_parametric(data, bound, count, ran_gen, mle, idle, workers, seed)
    else:
        data = check_data(data)
        design = check_design(
            len(data), R, sim, stype, strata, L=L, m=m, weights=weights, simple=simple
        )
        bound = _bind_to_cases(statistic, design, m, kwargs)
        if ran_gen is not None:
            warn_ignored("ran_gen", sim)
        with seeded_by(seed) as stream:
            result = run_cases(data, bound, design, stream, workers)
    result.call, result.kwargs = call, kwargs
    return result


def _bind_to_cases(statistic: Any, design: CaseDesign, m: Any, kwargs: dict[str, Any]) -> Bound:
    try:
        return bind(statistic, design.supplies, kwargs, boot)
    except BootError:
        if design.predictions or not np.any(m):
            raise
    # The scheme ignores m. As in R, a statistic that was written for it gets no cases to predict.
    call = bind(statistic, (*design.supplies, "predictions"), kwargs, boot).call
    return Bound(statistic, lambda data, cases: call(data, cases, np.empty(0, np.intp)))


def run_cases(
    data: Any, bound: Bound, design: CaseDesign, stream: Stream, workers: Workers | None = None
) -> BootResult:
    """Make a nonparametric run from checked arguments. The caller sets ``call`` and ``kwargs``."""
    if design.stype != "i" and isinstance(bound.statistic, Studentized):
        raise BootError(TAKES_INDICES)
    task = case_task(bound, data, design.stype, design.strata)
    subject = Subject(bound, data, design.stype, design.strata, sum(design.predictions))
    subject.check_weights()
    start = stream.state()
    with stream.rewinding_to(start):
        influence = _antithetic_influence(subject, design)
    plan = case_plan(
        design.strata,
        design.sim,
        design.counts,
        weights=design.weights,
        influence=influence,
        simple=design.simple,
    )
    t0, outputs, t, plan, predictions = _evaluate(task, plan, design, stream, start, workers)
    with stream.rewinding_to(start):
        subject.check_weights(t)
    _doubt_ignored_resample(bound, data, t0, t)
    arguments = testimony(outputs, t, in_turn=False)
    if design.predictions:
        arguments["m"] = np.array(design.predictions)
    uniform = 1 / design.strata.case_sizes if design.sim in ("ordinary", "balanced") else None
    return BootResult(
        t0,
        t,
        R=design.counts[0] if len(design.counts) == 1 else np.array(design.counts),
        data=data,
        seed=start,
        statistic=bound.statistic,
        sim=design.sim,
        stype=design.stype,
        strata=design.labels,
        weights=uniform if design.weights is None else design.weights.copy(),
        names=outputs.names,
        L=None if influence is None else influence.copy(),
        pred_i=predictions,
        _provenance=Provenance(
            CASES,
            design.supplied,
            plan,
            why_r_misreplays(plan, start),
            linear=_linear_outputs(task, plan, t),
            arguments=arguments,
        ),
    )


def _doubt_ignored_resample(bound: Bound, data: Any, t0: Floats, t: Floats) -> None:
    is_table = isinstance(data, np.ndarray) or is_pandas(data) or is_polars(data)
    if not (is_table and len(t) and (t[0] == t0).all() and (t == t0).all()):
        return
    if name := ignored_resample(bound.statistic, bound.keywords):
        warn(
            f'Every replicate equals t0, because the statistic never uses "{name}". It is given '
            f"the original data each time, and must apply {name} to them itself, as in d[i] or "
            "d.iloc[i]."
        )


def _linear_outputs(task: Task, plan: Plan, t: Floats) -> dict[int, tuple[float, Floats]]:
    """Find the influence values that spare BCa its regression, which needs R to reach n."""
    if not isinstance(task, ReadyMadeTask) or plan.count < plan.strata.n:
        return {}
    found = {k: task.prepared.linear_influence(k) for k in range(t.shape[1])}
    return {k: (float(t[:, k].sum()), known) for k, known in found.items() if known is not None}


def _antithetic_influence(subject: Subject, design: CaseDesign) -> Floats | None:
    if design.sim != "antithetic":
        return None
    if design.influence is not None:
        return design.influence
    with following(np.empty((0, 0)), adds_rows=False):
        influence = jackknife_influence(subject, [0])[:, 0]
    if not np.isfinite(influence).all():
        raise BootError(
            "Antithetic resampling needs influence values, but the statistic is not finite on "
            "every sample with one case changed. Pass your own as L=."
        )
    return influence


def _evaluate(
    task: Task, plan: Plan, design: CaseDesign, stream: Stream, start: Ints, workers: Workers | None
) -> tuple[Floats, Outputs, Floats, Plan, Ints | None]:
    """Draw, and evaluate the statistic, in R's order: it matters if the statistic draws too."""
    original: list[Ints] = [np.arange(plan.width)[np.newaxis]]

    def evaluate_t0() -> tuple[Floats, Outputs]:
        with stream.rewinding_to(start):
            t0, outputs = witnessed(functools.partial(evaluate_original, task), tuple(original))
            check_room(plan.count, outputs.width)
        return t0, outputs

    if design.simple:
        t0, outputs = evaluate_t0()
        on_demand = ResamplesOnDemand(plan, stream)
        t = replicate(task, on_demand_draws(on_demand, plan.count), outputs, workers)
        return t0, outputs, t, on_demand.plan, None
    streamed = accumulate(task, plan, stream)
    if streamed is not None:
        return *evaluate_t0(), *streamed, None
    resamples = draw_resamples(plan, stream)
    others = []
    if design.predictions:
        others.append(draw_predictions(stream, plan.count, design.strata, design.predictions))
        original.append(np.zeros((1, sum(design.predictions)), np.intp))
    t0, outputs = evaluate_t0()
    t = replicate(task, index_draws(resamples, *others), outputs, workers)
    return t0, outputs, t, resamples.plan, others[0] if others else None
