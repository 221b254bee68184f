"""Joining the replicates of runs."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.errors import BootError, warn
from .._engine.statistic import ReadyMade
from .._record.kinds import CASES
from .._record.run import amend_origin, check_run, kind_of, origin_of, replicates_of
from .._resampling.plans import joined_plan
from .._results.run import BootResult
from .._tables.cases import same_data
from ..estimators._studentized import Studentized
from ..rstats._survival import SurvivalCurve
from .clusters import ByCluster

_MUST_AGREE = ("sim", "stype", "data", "kwargs", "mle", "ran_args", "l", "endcorr", "n_sim", "norm")


def combine(*runs: BootResult) -> BootResult:
    """Join runs of the same analysis into one.

    R name: ``c``, applied to ``boot`` objects. Unlike R's, the result remembers the resamples of
    every part, so BCa intervals and `boot_array` are right.

    Parameters
    ----------
    *runs : BootResult
        Runs with the same data, statistic and scheme, made from different points of the stream.

    Returns
    -------
    BootResult

    Examples
    --------
    >>> from pyboot import boot, combine
    >>> def mean(x, i):
    ...     return x[i].mean()
    >>> x = [3, 5, 7, 18, 43]
    >>> combine(boot(x, mean, R=500, seed=1), boot(x, mean, R=499, seed=2)).R
    999
    """
    if not runs or isinstance(runs[0], list | tuple):
        raise BootError("combine takes one or more runs, as in combine(b1, b2) or combine(*runs).")
    return join_runs(runs, "of combined runs, all from the first run's seed")


def join_runs(runs: Sequence[BootResult], r_misreplays: str | None) -> BootResult:
    """Stack runs after checking that they belong together."""
    first = runs[0]
    for run in runs:
        _check_alike(first, check_run(run, "Each run"))
    starts = [seed for run in runs for seed in (run.seed, *origin_of(run).later_seeds)]
    seeds = [seed.tobytes() for seed in starts if seed is not None]
    if len(set(seeds)) < len(seeds):
        warn(
            "Some of these runs start from the same seed, so their replicates are not independent. "
            "Give each run its own seed."
        )
    plans = [plan for run in runs if (plan := origin_of(run).plan) is not None]
    provenance = dataclasses.replace(
        origin_of(first),
        plan=joined_plan(plans) if len(plans) == len(runs) else None,
        r_misreplays=r_misreplays if len(runs) > 1 else origin_of(first).r_misreplays,
        later_seeds=tuple(seed for seed in starts[1:] if seed is not None),
        from_r=all(origin_of(run).from_r for run in runs),
    )
    t = np.vstack([replicates_of(run) for run in runs])
    joined = dataclasses.replace(
        first, t=t, R=len(t), kwargs=dict(first.kwargs), _provenance=provenance
    )
    if first.pred_i is not None:
        joined.pred_i = np.vstack([np.asarray(run.pred_i) for run in runs])
    if any(np.size(run.R) > 1 or not _equal(run.weights, first.weights) for run in runs):
        _stack_weights(joined, runs)
    return joined


def _stack_weights(joined: BootResult, runs: Sequence[BootResult]) -> None:
    """Keep each run's rows of weights with the number of replicates drawn from each."""
    rows = [np.atleast_2d(np.asarray(run.weights)) for run in runs]
    # tilt_boot has no row for a plain stage of 0 replicates.
    counts = [np.ravel(run.R)[-len(own) :] for run, own in zip(runs, rows, strict=True)]
    joined.R, joined.weights = np.hstack(counts), np.vstack(rows)
    joined.theta = None
    supplied = origin_of(joined).supplied | {"weights"}
    amend_origin(joined, kind=CASES, supplied=supplied)


def _check_alike(first: Any, other: Any) -> None:
    differences = {
        name: not _equal(getattr(first, name), getattr(other, name)) for name in _MUST_AGREE
    }
    differences["function"] = kind_of(first) != kind_of(other)
    differences["m"] = np.shape(first.pred_i)[1:] != np.shape(other.pred_i)[1:]
    ours, theirs = _other_arguments(first), _other_arguments(other)
    for name in ours.keys() & theirs:
        differences[name] = differences.get(name) or not _equal(ours[name], theirs[name])
    codes = [plan.strata.codes for run in (first, other) if (plan := origin_of(run).plan)]
    differences["strata"] = len(codes) == 2 and not _equal(*codes)
    # A statistic that draws may give another t0 each time.
    same_statistic = _same_statistic(first.statistic, other.statistic)
    differences["t0"] = replicates_of(first).shape[1] != replicates_of(other).shape[1] or not (
        same_statistic or _close(first.t0, other.t0)
    )
    for name in filter(differences.get, differences):
        raise BootError(
            f"Only runs of the same analysis can be joined; these differ in {name}. Make them with "
            "the same data, statistic and settings."
        )


def _other_arguments(run: BootResult) -> dict[str, Any]:
    """Return the arguments that are not among a run's fields."""
    statistic = run.statistic.statistic if isinstance(run.statistic, Studentized) else run.statistic
    if isinstance(statistic, ByCluster):  # the run's own data are just the labels
        return {"data": statistic.data, "cluster": statistic.codes, "kwargs": statistic.kwargs}
    return origin_of(run).arguments


def _same_statistic(first: Any, second: Any) -> bool:
    """Look through the wrappers, which are made anew for each call."""
    if isinstance(first, Studentized) and isinstance(second, Studentized):
        alike = (first.method, first.count) == (second.method, second.count)
        return alike and _same_statistic(first.statistic, second.statistic)
    if isinstance(first, ByCluster) and isinstance(second, ByCluster):
        return _same_statistic(first.statistic, second.statistic)
    return (
        first == second if isinstance(first, ReadyMade) else first is not None and first is second
    )


def _close(first: Any, second: Any) -> bool:
    if first is None or second is None:
        return first is second
    return bool(np.allclose(first, second, rtol=1e-10, atol=0, equal_nan=True))


def _equal(first: Any, second: Any) -> bool:
    """Compare plain values. Objects that cannot be compared, such as fitted models, pass."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(_equal(first[k], second[k]) for k in first)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_equal, first, second))
    if isinstance(first, SurvivalCurve) and isinstance(second, SurvivalCurve):
        return _equal(vars(first), vars(second))
    if first is None or second is None:
        return first is second
    if np.isscalar(first) and np.isscalar(second):
        return bool(first == second or (first != first and second != second))
    return same_data(first, second)
