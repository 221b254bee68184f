"""Recovering the resamples of a finished run."""

from __future__ import annotations

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import as_floats, check_flag, shown
from .._base.errors import BootError, DiffersFromR, warn
from .._base.memory import check_fits
from .._base.types import Numbers
from .._record.run import Run, check_run, kind_of, origin_of
from .._resampling.frequencies import count_frequencies
from .._resampling.plans import Plan
from .._resampling.storage import Resamples


def boot_array(boot_out: Run, indices: bool | None = None) -> Ints:
    """Return the resamples of a run, as frequencies or as indices.

    R name: ``boot.array``. The resamples are drawn again; the random stream is left alone.

    Parameters
    ----------
    boot_out : BootResult
        A run that resampled cases or blocks.
    indices : bool, optional
        Whether to return indices, counted from 0. The default is frequencies, except for
        `tsboot`.

    Returns
    -------
    ndarray of int
        One row per replicate.

    Examples
    --------
    >>> from pyboot import boot, boot_array
    >>> b = boot([3, 5, 7, 18], lambda x, i: x[i].mean(), R=2, seed=1)
    >>> boot_array(b, indices=True)
    array([[0, 2, 1, 2],
           [3, 0, 0, 2]])
    >>> boot_array(b)
    array([[1, 1, 2, 0],
           [2, 0, 1, 1]])
    """
    run = check_run(boot_out)
    plan = plan_of(run)
    n = plan.strata.n
    if indices is None:
        indices = not kind_of(run).has_independent_cases
    width = plan.width if check_flag("indices", indices) else n
    check_fits(8 * plan.count * width, "The array of resamples", "Use a run with a smaller R.")
    warn_if_r_misreplays(run)
    if not lines_up(run):
        warn(
            f"t has {len(run.t)} rows but the run drew {plan.count} resamples, which are all "
            "returned. Filter them as you filtered t."
        )
    if not indices and plan.width < n:
        warn(
            f"R counts only the first n.sim = {plan.width} cases; these are all {n}.", DiffersFromR
        )
    out = np.empty((plan.count, width), dtype=np.intp)
    for rows, batch in Resamples(plan).batches():
        out[rows] = batch if indices else count_frequencies(batch, n)
    return out


def freq_array(i_array: Numbers) -> Ints:
    """Turn resamples given as indices into frequencies.

    R name: ``freq.array``.

    Parameters
    ----------
    i_array : array_like of int
        One resample per row, with n columns of indices counted from 0.

    Returns
    -------
    ndarray of int
        How often each case appears in each resample.

    Examples
    --------
    >>> from pyboot import freq_array
    >>> freq_array([[0, 0, 2], [1, 2, 2]])
    array([[2, 0, 1],
           [0, 1, 2]])
    """
    indices = as_floats("i_array", i_array)
    if indices.ndim != 2 or not indices.shape[1]:
        raise BootError(
            f"i_array must be a matrix with one resample per row; got {shown(i_array)}. "
            "For a single resample, pass [i]."
        )
    n = indices.shape[1]
    wrong = indices[~np.isin(indices, np.arange(n))]
    if wrong.size:
        raise BootError(
            f"i_array must hold indices from 0 to {n - 1}; got {wrong[0]:g}. "
            "If they come from R, subtract 1."
        )
    frequencies: Ints = count_frequencies(indices.astype(np.intp), n)
    return frequencies


def plan_of(run: Run) -> Plan:
    """Return the plan of a run's resamples, or explain why it has none."""
    if (plan := origin_of(run).plan) is not None:
        return plan
    if run.seed is None:
        raise BootError(
            "The resamples of this run are not known, because its replicates were made "
            "elsewhere. Use a result of boot()."
        )
    raise BootError(
        f'The array of resamples cannot be found for a run with sim="{run.sim}", which simulates '
        "new data and does not resample cases. Have the statistic return what you need to know."
    )


def lines_up(run: Run) -> bool:
    """Tell whether the rows of ``t`` still correspond to known resamples."""
    plan = origin_of(run).plan
    return plan is not None and plan.count == len(run.t)


def matching_plan(run: Run) -> Plan:
    """Return the plan for an analysis that pairs each resample with its row of ``t``."""
    plan = plan_of(run)
    if not lines_up(run):
        raise BootError(
            f"t has {len(run.t)} rows but the run drew {plan.count} resamples, so they cannot be "
            "paired. To leave replicates out, set them to NaN and keep their rows."
        )
    warn_if_r_misreplays(run)
    return plan


def warn_if_r_misreplays(run: Run) -> None:
    """Warn that R would base this analysis on resamples that the run never used."""
    reason = origin_of(run).r_misreplays
    if reason:
        warn(
            f"R rebuilds the wrong resamples {reason}. pyboot uses the ones really drawn, so "
            "this result differs from R's.",
            DiffersFromR,
        )


def why_r_misreplays(plan: Plan, start: Ints) -> str | None:
    """Say why R, starting again from a run's seed, would not arrive at these resamples."""
    first = plan.stages[0]
    if first.one_by_one and plan.count > 1:
        return "after simple=True"
    if first.state is not None and not np.array_equal(first.state, start):
        return "when the statistic draws random numbers before they are drawn"
    return None


def resample_totals(plan: Plan, scores: Floats) -> Floats:
    """Add up each row of ``scores`` over the cases of each resample. Returns a column for each."""
    totals = np.empty((plan.count, len(scores)))
    for rows, indices in Resamples(plan).batches():
        totals[rows] = np.column_stack([row.take(indices).sum(axis=1) for row in scores])
    return totals
