"""``norm_ci``: the normal interval by itself, with or without a run."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_levels, check_vector
from ..._base.errors import BootError, warns_once
from ..._base.types import Function, Index, Numbers
from ..._record.run import Run, check_run, estimates_of, replicates_of
from ..influence.linear_cumulants import check_influence, var_linear
from ..replicates import check_scalar, finite_replicates, output_column
from .estimate import check_variance, screen_run
from .levels import doubt_low_levels, names_its_level
from .rules import normal_rule_on_scale, report_lost_limits
from .scales import Scale


@warns_once
@names_its_level("conf")
def norm_ci(
    boot_out: Run | None = None,
    conf: Numbers = 0.95,
    index: Index = 1,
    var_t0: float | None = None,
    t0: float | None = None,
    t: Numbers | None = None,
    L: Numbers | None = None,
    h: Function | None = None,
    hdot: Function | None = None,
    hinv: Function | None = None,
) -> Floats:
    """Compute an interval from the normal approximation, with or without a bootstrap run.

    R name: ``norm.ci``. The estimate is corrected for bias only if there are replicates.

    Parameters
    ----------
    boot_out : BootResult, optional
        Supplies ``t0`` and ``t`` where they are not given.
    conf : float or sequence of float
        The confidence levels.
    index : int or str
        The output of the run, counted from 1 or named.
    var_t0 : float, optional
        The variance of the estimate. By default that of the replicates or, without them, the delta
        method's from ``L``.
    t0 : float, optional
        The estimate.
    t : array_like, optional
        Its replicates.
    L : array_like, optional
        Its influence values.
    h, hdot, hinv : callable, optional
        As for `boot_ci`.

    Returns
    -------
    ndarray
        One row per level: the level, the lower limit and the upper limit.

    Examples
    --------
    >>> from pyboot import norm_ci
    >>> norm_ci(t0=10, var_t0=4).round(3)
    array([[ 0.95,  6.08, 13.92]])
    """
    levels, scale = check_levels("conf", conf), Scale(h, hdot, hinv)
    doubt_low_levels(levels)
    if boot_out is not None and (t0 is None or t is None):
        run = check_run(boot_out)
        column = output_column(run, index)
        t0 = estimates_of(run)[column] if t0 is None else t0
        t = replicates_of(run)[:, column] if t is None else t
        screen_run(run)
    if t0 is None:
        raise BootError("bootstrap output object or 't0' required. Pass a run, or t0=.")
    if var_t0 is not None:
        var_t0 = check_variance("var_t0", var_t0)
    elif t is None:
        if L is None:
            raise BootError("unable to calculate 'var.t0'. Pass a run, or one of var_t0=, t=, L=.")
        var_t0 = var_linear(check_influence(L))
    if t is not None:
        t = check_vector("t", t, finite=False)
        t = np.sort(t[finite_replicates(t)])
    rule = normal_rule_on_scale(check_scalar("t0", t0), t, var_t0, scale)
    ends = np.array([[rule(-level).value, rule(level).value] for level in levels.tolist()])
    return np.column_stack([levels, report_lost_limits(ends, scale.back(ends))])
