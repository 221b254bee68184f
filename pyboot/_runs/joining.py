"""Joining the replicates of runs."""

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from .._analysis.same_statistic import recorded
from .._base.errors import BootError, warn, warns_once
from .._engine.statistic import ReadyMade
from .._engine.witness import WITNESS, Verdict
from .._record.kinds import CASES
from .._record.run import amend_origin, check_run, kind_of, origin_of, replicates_of
from .._resampling.plans import joined_plan
from .._results.run import BootResult
from .._tables.cases import same_data
from ..estimators._studentized import Studentized
from ..rstats._survival_curve import SurvivalCurve
from .clusters import ByCluster
from .same_statistic import judge_functions

_MUST_AGREE = ("sim", "stype", "data", "kwargs", "mle", "ran_args", "l", "endcorr", "n_sim", "norm")


@warns_once
def combine(*runs: BootResult) -> BootResult:
    """Join runs of the same analysis into one.

    R name: ``c``, applied to ``boot`` objects. Unlike R's, the result remembers the resamples of
    every part, so BCa intervals and `boot_array` are right.

    Parameters
    ----------
    *runs : BootResult
        Runs with the same data, statistic and scheme, made from different points of the stream.
        Where their ``t0`` or their functions differ, or they have a ``ran_gen``, the functions are
        called again to see that the runs belong together.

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
    for run in runs:
        _check_alike(check_run(runs[0], "Each run"), check_run(run, "Each run"))
    _check_functions(runs)
    return _joined(runs, "of combined runs, all from the first run's seed")


def join_runs(runs: Sequence[BootResult], r_misreplays: str | None) -> BootResult:
    """Stack runs that were made with the same functions, after checking their settings."""
    for run in runs:
        _check_alike(runs[0], run)
    return _joined(runs, r_misreplays)


def _joined(runs: Sequence[BootResult], r_misreplays: str | None) -> BootResult:
    first = runs[0]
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
        raise _unlike(name)


def _unlike(name: str) -> BootError:
    return BootError(
        f"Only runs of the same analysis can be joined; these differ in {name}. Make them with "
        "the same data, statistic and settings, and with the same values of the variables that "
        "the functions read."
    )


def _check_functions(runs: Sequence[BootResult]) -> None:
    """Require that the same statistic and ``ran_gen`` could have made all of the runs."""

    judge = functools.cache(judge_functions)
    first = runs[0]
    for other in runs[1:]:
        pair = first, other
        if not _close(first.t0, other.t0):
            was_edited = _close(recorded(first).t0, recorded(other).t0)
            on_t0 = {each.verdict for run in pair if (each := judge(run, first)).of_t0}
            if was_edited or Verdict.CHANGED in on_t0:
                raise _unlike("t0")
        simulates = first.ran_gen is not None and other.ran_gen is not None
        if not simulates and _same_statistic(first.statistic, other.statistic):
            continue
        # Functions that now fit neither run have changed since, and say nothing of the two.
        findings = ({judge(run, source).verdict for run in pair} for source in pair)
        found = next((each for each in findings if each != {Verdict.CHANGED}), {Verdict.UNKNOWN})
        if found == {Verdict.SAME, Verdict.CHANGED}:
            raise _unlike("ran_gen or the statistic" if simulates else "the statistic")
        if Verdict.UNKNOWN in found and _written_otherwise(first.ran_gen, other.ran_gen):
            warn(
                "These runs have different functions as ran_gen, whose draws cannot be made again "
                "to compare them. Join only runs that simulate from the same model."
            )


def _written_otherwise(first: Any, second: Any) -> bool:
    """Tell two functions apart by their code, for when their results cannot be repeated."""
    if not (isinstance(first, FunctionType) and isinstance(second, FunctionType)):
        return False
    return _steps(first.__code__) != _steps(second.__code__)


def _steps(code: CodeType) -> tuple[Any, ...]:
    constants = [_steps(c) if isinstance(c, CodeType) else c for c in code.co_consts]
    return code.co_code, code.co_names, constants


def _other_arguments(run: BootResult) -> dict[str, Any]:
    """Return the arguments that are not among a run's fields."""
    statistic = run.statistic.statistic if isinstance(run.statistic, Studentized) else run.statistic
    if isinstance(statistic, ByCluster):  # the run's own data are just the labels
        return {"data": statistic.data, "cluster": statistic.codes, "kwargs": statistic.kwargs}
    return {name: value for name, value in origin_of(run).arguments.items() if name != WITNESS}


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
        return _equal(*(vars(curve) | {"_how": None} for curve in (first, second)))
    if first is None or second is None:
        return first is second
    if np.isscalar(first) and np.isscalar(second):
        return bool(first == second or (first != first and second != second))
    return same_data(first, second)
