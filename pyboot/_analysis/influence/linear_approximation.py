"""The linear approximation to a statistic's replicates."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.types import Index, Numbers
from ..._record.run import Run, check_run, estimates_of, kind_of
from ..replay import matching_plan, plan_of, resample_totals
from ..replicates import check_per_replicate, check_scalar, output_column
from .empirical import RunInfluence, check_method
from .linear_cumulants import check_influence


@warns_once
def linear_approx(
    boot_out: Run,
    L: Numbers | None = None,
    index: Index = 1,
    type: str | None = None,
    t0: Numbers | None = None,
    t: Numbers | None = None,
    **kwargs: Any,
) -> Floats:
    """Return the linear approximation to each replicate of a run.

    R name: ``linear.approx``. It is ``t0`` plus, for each stratum, the mean influence value of the
    resampled cases.

    Parameters
    ----------
    boot_out : BootResult
        A run that resampled cases.
    L : array_like, optional
        Influence values; by default from `empinf`.
    index : int or str
        The output, counted from 1 or named.
    type : {"inf", "jack", "pos", "reg"}, optional
        How to find the influence values, as for `empinf`.
    t0 : float, optional
        The estimate to use in place of that output. It needs ``t`` or ``L``.
    t : array_like, optional
        The replicates that go with ``t0``.
    **kwargs
        Passed to the statistic, besides those that the run remembers.

    Returns
    -------
    ndarray
        One value per replicate.

    Examples
    --------
    >>> from pyboot import boot, linear_approx
    >>> b = boot([3, 5, 7, 17], lambda x, i: x[i].mean() ** 2, R=3, seed=1)
    >>> b.t.ravel().tolist(), linear_approx(b, L=[-80, -48, -16, 144]).tolist()
    ([20.25, 81.0, 30.25], [8.0, 80.0, 24.0])
    """
    run = check_case_run(boot_out)
    method = check_method(type)
    source = RunInfluence(run, kwargs, linear_approx)
    if t0 is not None and t is None and L is None:
        _warn_t0_ignored(run, index, t0)
        t0 = None
    if t is not None and t0 is None:
        warn("input 't' ignored: 't0' not supplied. Pass both, or choose an output with index=.")
        t = None
    if t is not None and L is None and method not in (None, "reg"):
        warn(f'input \'t\' ignored; type="{method}". Only type="reg" uses replicates.')
        t = None
    centre = estimates_of(run)[output_column(run, index)] if t0 is None else check_scalar("t0", t0)
    return linear_replicates(run, centre, find_influence(run, source, L, index, t, method))


def check_case_run(boot_out: Any) -> Run:
    """Require a run that resampled independent cases."""
    run = check_run(boot_out)
    if not kind_of(run).has_independent_cases:
        raise BootError(
            "boot_out must have resampled independent cases; got a time series bootstrap, which "
            "has no influence values. Use a result of boot()."
        )
    plan_of(run)
    return run


def _warn_t0_ignored(run: Run, index: Any, t0: Any) -> None:
    message = "input 't0' ignored: neither 't' nor 'L' supplied."
    column = output_column(run, index)
    if np.array_equal(np.ravel(t0)[column : column + 1], estimates_of(run)[[column]]):
        warn(f"{message} Leave it out.")
    else:
        warn(f"{message} R says so too, but then uses it. Pass t= or L= with it.", DiffersFromR)


def find_influence(
    run: Run, source: RunInfluence, L: Any, index: Any, t: Any, method: str | None = None
) -> Floats:
    """Return ``L`` if it is given; else the influence values of ``t``, or else of an output."""
    if L is not None:
        return check_influence(L, plan_of(run).strata.n).copy()
    if t is None:
        values = source.of_outputs([output_column(run, index)], method)[:, 0]
    else:
        t = check_per_replicate("t", t, run)
        values = source.of_replicates(t, method)
    if not np.isfinite(values).all():
        raise BootError(
            "The influence values are not all finite: the statistic gave NaN or infinity on a "
            "sample with one case changed. Check the statistic, or pass L=."
        )
    return values


def linear_replicates(run: Run, t0: float, influence: Floats) -> Floats:
    """Return the linear approximation to each replicate."""
    plan = matching_plan(run)
    return t0 + resample_totals(plan, (influence / plan.strata.case_sizes)[np.newaxis])[:, 0]
