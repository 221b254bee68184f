"""``crosscheck`` and ``assert_matches_r``: checking a port against R."""

from collections.abc import Mapping
from typing import Any

from .._analysis.intervals.rules import check_types
from .._base.checks import check_levels, check_number
from .._base.errors import BootError
from .._base.labels import resolve_indices
from .._record.run import check_run, replicates_of
from .._results.run import BootResult
from ._comparison import INTERVALS, Comparison
from ._repeating import check_repeatable, repeat_in_r
from ._report import CrosscheckReport


def crosscheck(
    result: BootResult,
    r_statistic: str,
    *,
    ran_gen: str | None = None,
    setup: str | None = None,
    args: Mapping[str, Any] | None = None,
    conf: Any = 0.95,
    type: Any = "all",
    index: Any = None,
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
    width = replicates_of(result).shape[1]
    columns = resolve_indices((1, 2)[:width] if index is None else index, width, result.names)
    if len(columns) > 2:
        raise BootError(
            f"index takes an output and, optionally, its variance; got {len(columns)} outputs. "
            "All outputs are compared in t0 and t; for their intervals, call once for each."
        )
    if "bc" in asked:
        raise BootError('type must be one that R has; got "bc". Compare "bca" instead.')
    for name, tolerance in (("rtol", rtol), ("atol", atol)):
        if check_number(name, tolerance) < 0:
            raise BootError(f"{name} must not be negative; got {tolerance}.")

    repeat = repeat_in_r(result, r_statistic, ran_gen, setup, args)
    comparison = Comparison(result, repeat, rtol, atol)
    if comparison.compare_outputs():
        for kind in INTERVALS:
            if kind in asked or "all" in asked:
                comparison.compare_interval(kind, levels, columns)
    return comparison.report()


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
