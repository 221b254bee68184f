"""``crosscheck`` and ``assert_matches_r``: checking a port against R."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._analysis.intervals.levels import doubt_low_levels
from .._analysis.intervals.rules import check_types
from .._base.arrays import Floats
from .._base.checks import check_levels
from .._base.errors import BootError, BootWarning, DiffersFromR
from .._base.labels import resolve_indices
from .._base.types import Index, Numbers
from .._compare.facts import Facts, Replicates, facts_of_run
from .._compare.quantities import INTERVALS, Comparison, our_version, their_version
from .._compare.report import CrosscheckReport
from .._compare.tolerance import check_tolerance
from .._random.stream import seeded_by
from .._record.intervals import INTERVAL_FIELDS
from .._record.run import check_run, origin_of, replicates_of
from .._resampling.storage import Resamples
from .._results.confidence import boot_ci
from .._results.run import BootResult
from .._robjects.encoding import doubles
from .._robjects.values import character, integers
from ._repeating import check_repeatable, repeat_in_r
from ._session import session


def crosscheck(
    result: BootResult,
    r_statistic: str,
    *,
    ran_gen: str | None = None,
    setup: str | None = None,
    args: Mapping[str, Any] | None = None,
    conf: Numbers = 0.95,
    type: str | Sequence[str] = "all",
    index: Index | None = None,
    rtol: float = 1e-8,
    atol: float = 0.0,
) -> CrosscheckReport:
    """Repeat a run in R from the same state, and compare resamples, t0, t and intervals.

    R name: none. It needs R and rpy2, and leaves the random streams of both as they were.

    Parameters
    ----------
    result : BootResult
        A run of `boot`, `tsboot` or `censboot`. Its data and settings are sent to R.
    r_statistic : str
        R source whose last value is the statistic. Like all source here, it can use ``data``.
    ran_gen : str, optional
        R source for the generator, if the run has one.
    setup : str, optional
        R source to run first, such as ``library(survival)`` or helper functions.
    args : dict, optional
        Arguments that replace the run's own, such as ``F.surv``, ``cox``, ``mle``, ``ran.args`` or
        the statistic's. A string is R source, which fitted models and functions need. Any other
        value is sent as data.
    conf, type, index : optional
        Which intervals to compare, as for `boot_ci`.
    rtol, atol : float
        Numbers agree within ``atol`` plus ``rtol`` times their size or, if that is more, the upper
        quartile of the sizes of their output.

    Returns
    -------
    CrosscheckReport

    Examples
    --------
    >>> from pyboot import boot
    >>> from pyboot.interop import crosscheck
    >>> b = boot([3, 5, 7, 18, 43], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> crosscheck(b, "function(x, i) mean(x[i])").ok  # doctest: +SKIP
    True
    """
    check_run(result, "result")
    args = {} if args is None else args
    check_repeatable(result, ran_gen, args)
    levels, asked = check_levels("conf", conf), check_types(type)
    doubt_low_levels(levels)
    width = replicates_of(result).shape[1]
    columns = resolve_indices((1, 2)[:width] if index is None else index, width, result.names)
    if len(columns) > 2:
        raise BootError(
            f"index takes an output and, optionally, its variance; got {len(columns)} outputs. "
            "All outputs are compared in t0 and t; for their intervals, call once for each."
        )
    if "bc" in asked:
        raise BootError('type must be one that R has; got "bc". Compare "bca" instead.')
    tolerance = check_tolerance(rtol, atol)

    repeat = repeat_in_r(result, r_statistic, ran_gen, setup, args)
    source = "\n".join(s for s in (r_statistic, setup, *args.values()) if isinstance(s, str))
    ours = facts_of_run(result)
    theirs = Facts(ours.function, _replicates(result, repeat), source=source)
    comparison = Comparison(ours, theirs, tolerance)
    _compare_resamples(comparison, result, repeat)
    if comparison.outputs() and result.t0 is not None and np.size(result.R) == 1:
        for kind in INTERVALS:
            if kind in asked or "all" in asked:
                limits, faults = _our_limits(result, kind, levels, columns)
                in_r = _their_limits(repeat, kind, levels, columns)
                comparison.interval(kind, limits, in_r, columns[0], faults)
    r_version, boot_version = session().versions()
    return comparison.report((our_version(), their_version(r_version, boot_version)), boot_version)


def _replicates(run: BootResult, repeat: Any) -> Replicates:
    def field(name: str) -> Floats:
        return session().receive(session().call("element", repeat, character(name))).floats()

    return Replicates(None if run.t0 is None else field("t0").ravel(order="F"), field("t"))


def _compare_resamples(comparison: Comparison, run: BootResult, repeat: Any) -> None:
    plan = origin_of(run).plan
    if plan is None:
        return
    if origin_of(run).r_misreplays:
        comparison.resamples(None, plan.count)
        return
    answer = session().attempt("R's boot.array stopped", "resamples", repeat)
    theirs = session().receive(answer).floats().reshape(plan.count, -1) - 1
    batches = Resamples(plan).batches()
    wrong = sum(int((ours != theirs[rows]).any(axis=1).sum()) for rows, ours in batches)
    comparison.resamples(wrong, plan.count)


def _our_limits(
    run: BootResult, kind: str, levels: Floats, columns: list[int]
) -> tuple[Floats, list[str]]:
    """Return the limits, NaN if there are none, and the warnings that R's would be wrong."""
    index = [column + 1 for column in columns]
    with warnings.catch_warnings(record=True) as caught, seeded_by(run.seed):
        warnings.simplefilter("always", BootWarning)
        try:
            ci = boot_ci(run, levels, kind, index, **run.kwargs)
            matrix = getattr(ci, INTERVAL_FIELDS[kind])
        except BootError:
            matrix = None
    faults = [str(warning.message) for warning in caught if warning.category is DiffersFromR]
    return np.full((len(levels), 2), np.nan) if matrix is None else matrix[:, -2:], faults


def _their_limits(repeat: Any, kind: str, levels: Floats, columns: list[int]) -> Floats:
    names = character(kind), character(INTERVAL_FIELDS[kind])
    arguments = repeat, doubles(levels), *names, integers(np.add(columns, 1))
    try:
        limits = session().attempt("", "limits", *arguments)
    except BootError:
        return np.full((len(levels), 2), np.nan)
    return session().receive(limits).floats().reshape(-1, 2)


def assert_matches_r(result: BootResult, r_statistic: str, **options: Any) -> None:
    """Fail with the report of `crosscheck` unless the run matches R. For use in tests.

    R name: none.

    Parameters
    ----------
    result : BootResult
        The run.
    r_statistic : str
        R source for the statistic.
    **options
        The other arguments of `crosscheck`.

    Examples
    --------
    >>> from pyboot import boot
    >>> from pyboot.interop import assert_matches_r
    >>> b = boot([3, 5, 7, 18, 43], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> assert_matches_r(b, "function(x, i) mean(x[i])")  # doctest: +SKIP
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = crosscheck(result, r_statistic, **options)
    if not report.ok:
        raise AssertionError(str(report))
