"""``extend``: more replicates for a finished run."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from .._analysis.run_moments import is_weighted
from .._analysis.same_statistic import CURE
from .._base.arrays import Ints
from .._base.checks import check_count
from .._base.errors import BootError, warn, warns_once
from .._base.types import Pool, Seed
from .._engine.binding import bind
from .._engine.parallel.pools import check_workers
from .._engine.witness import Verdict
from .._random.stream import seeded_by
from .._record.kinds import BAYESIAN, CASES, CENSORED, SERIES
from .._record.null_hypothesis import null_hypothesis_of
from .._record.run import check_run, kind_of, origin_of
from .._record.stored import Unavailable
from .._results.run import BootResult
from .arguments import check_replicate_counts
from .bayesian import bayes_boot
from .case_arguments import check_design
from .cases import boot, run_cases
from .censored.arguments import check_censored_data, check_groupings
from .censored.run import run_censored
from .joining import join_runs
from .same_statistic import judge_functions
from .series.run import tsboot

_COMBINE = "Make a second run and join the two with combine()."


@warns_once
def extend(
    b: BootResult,
    R: int,
    *,
    parallel: str | None = None,
    ncpus: int | None = None,
    cl: Pool | None = None,
    seed: Seed | None = None,
) -> BootResult:
    """Add replicates to a run.

    R name: none; it is like ``c(b, boot(...))`` with the same arguments.

    Parameters
    ----------
    b : BootResult
        The run, which is left as it is. Any kind will do but one with several rows of weights,
        such as `tilt_boot`'s.
    R : int
        How many replicates to add.
    parallel, ncpus, cl, seed
        As for `boot`. A seed that the run has used already would repeat its resamples, so a new
        one is drawn from it.

    Returns
    -------
    BootResult
        The earlier replicates followed by the new ones. BCa intervals use the resamples of both.

    Notes
    -----
    Each part of a balanced or antithetic run is balanced or paired within itself. A run from R
    needs its ``statistic``, and its ``ran_gen`` if it had one. R does not keep the curves from
    which `censboot` simulated, so those runs cannot be extended.

    Examples
    --------
    >>> from pyboot import boot, extend
    >>> b = boot([3, 5, 7, 18, 43], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> extend(b, 1000, seed=2).R
    1999
    """
    _check_repeatable(b)
    (count,) = check_replicate_counts(check_count("R", R, minimum=1))
    workers: dict[str, Any] = {"parallel": parallel, "ncpus": ncpus, "cl": cl}
    check_workers(**workers)
    if (finding := judge_functions(b)).verdict is Verdict.CHANGED:
        functions = "statistic" if b.ran_gen is None else "statistic, with ran_gen,"
        warn(
            f"The {functions} {finding.evidence}, so the new replicates do not belong with the "
            f"old. {CURE}"
        )
    more = _repeat(b, count, _unused_seed(seed, _seeds_of(b)), workers)
    return join_runs([b, more], r_misreplays=None)


def _check_repeatable(b: BootResult) -> None:
    origin = origin_of(check_run(b, "b"))
    if (hypothesis := null_hypothesis_of(b)) and hypothesis["is_complete"]:
        raise BootError(
            "This test holds every pattern of signs, so its p-value is exact and there is nothing "
            'to add. For more outcomes, use multiplier="webb".'
        )
    if np.size(b.R) > 1 or origin.kind.is_tilted:
        raise BootError(
            "A run with several rows of weights cannot be extended: it is not clear from which to "
            f"draw. {_COMBINE}"
        )
    if (
        origin.kind.simulates_from_curves
        and b.sim != "ordinary"
        and "F_surv" not in origin.arguments
    ):
        raise BootError(
            f'A run of R\'s with sim="{b.sim}" cannot be extended, because R does not keep the '
            f"curves that it drew from. {_COMBINE}"
        )
    if b.pred_i is not None and "strata" in origin.supplied and "m" not in origin.arguments:
        raise BootError(
            f"This run cannot be extended: it does not tell whether m was per stratum. {_COMBINE}"
        )
    needed = ["data", "statistic"]
    if not origin.kind.simulates_from_curves and b.sim in ("parametric", "model"):
        needed.append("ran_gen")
    for name in (*needed, *origin.supplied & {"ran_gen"}):
        if getattr(b, name) is None:
            raise BootError(
                f"Only a run that has its {name} can be extended; this one has none. Set the "
                f"result's .{name}, or make a second run and join the two with combine()."
            )
    for part in (*vars(b).values(), *b.kwargs.values(), *origin.arguments.values()):
        if isinstance(part, Unavailable):
            part()  # says what was lost in pickling


def _seeds_of(b: BootResult) -> list[Ints]:
    """Return the states at which the parts of a run are known to have begun."""
    origin = origin_of(b)
    stages = () if origin.plan is None else origin.plan.stages
    states = [b.seed, *(stage.state for stage in stages), *origin.later_seeds]
    return [state for state in states if state is not None]


def _unused_seed(seed: Any, used: list[Ints]) -> Any:
    """Return ``seed`` or, if its stream stands at a used state, a seed drawn from there."""
    while True:
        with seeded_by(seed) as stream:
            # The first number only names the kinds, and other kinds read the same words.
            if not any(np.array_equal(stream.state()[1:], state[1:]) for state in used):
                return seed
            seed = int(stream.uniforms(1)[0] * 2**31)


def _repeat(b: BootResult, count: int, seed: Any, workers: dict[str, Any]) -> BootResult:
    """Make a run like ``b``."""
    assert b.statistic is not None
    repeat = {
        CASES: _repeat_cases,
        SERIES: _repeat_series,
        CENSORED: _repeat_censored,
        BAYESIAN: _repeat_bayesian,
    }[kind_of(b)]
    return repeat(b, b.statistic, count, seed, workers)


def _given_strata(b: BootResult) -> Any:
    return b.strata if "strata" in origin_of(b).supplied else None


def _repeat_bayesian(
    b: BootResult, statistic: Callable[..., Any], count: int, seed: Any, workers: dict[str, Any]
) -> BootResult:
    return bayes_boot(b.data, statistic, count, strata=b.strata, seed=seed, **workers, **b.kwargs)


def _repeat_censored(
    b: BootResult, statistic: Callable[..., Any], count: int, seed: Any, workers: dict[str, Any]
) -> BootResult:
    fits = origin_of(b).arguments
    cases = check_censored_data(b.data, fits.get("index", (1, 2)))
    scheme = b.sim, check_groupings(_given_strata(b), len(b.data)), fits
    return run_censored(cases, statistic, b.kwargs, count, *scheme, check_workers(**workers), seed)


def _repeat_series(
    b: BootResult, statistic: Callable[..., Any], count: int, seed: Any, workers: dict[str, Any]
) -> BootResult:
    fields = ("sim", "l", "endcorr", "n_sim", "ran_gen", "ran_args", "norm")
    given = {name: getattr(b, name) for name in fields if getattr(b, name) is not None}
    given |= {"orig_t": b.t0 is not None, "seed": seed, **workers}
    return tsboot(b.data, statistic, count, **given, **b.kwargs)


def _repeat_cases(
    b: BootResult, statistic: Callable[..., Any], count: int, seed: Any, workers: dict[str, Any]
) -> BootResult:
    if b.sim == "parametric":
        model = {"ran_gen": b.ran_gen, "mle": b.mle, "seed": seed, **workers}
        return boot(b.data, statistic, count, b.sim, **model, **b.kwargs)
    origin, strata = origin_of(b), _given_strata(b)
    weights = b.weights if is_weighted(b) else None
    design = check_design(
        len(b.data),
        count,
        b.sim,
        b.stype or "i",
        strata,
        L=b.L,
        m=0 if b.pred_i is None else origin.arguments.get("m", b.pred_i.shape[1]),
        weights=weights,
        simple=origin.plan is not None and origin.plan.stages[0].one_by_one,
    )
    if weights is not None:  # normalised again, they could change in the last bit, and so the draws
        design = dataclasses.replace(design, weights=np.atleast_2d(weights))
    bound = bind(statistic, design.supplies, b.kwargs, boot)
    with seeded_by(seed) as stream:
        more = run_cases(b.data, bound, design, stream, check_workers(**workers))
    more.kwargs = b.kwargs
    return more
