"""``boot_ci``: from a run to its confidence intervals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._analysis.influence.empirical import RunInfluence
from .._analysis.intervals.bca_influence import (
    check_given_influence,
    influence_values,
)
from .._analysis.intervals.estimate import screen_estimate, screen_run, select_estimate
from .._analysis.intervals.levels import check_level_keywords, doubt_low_levels
from .._analysis.intervals.rules import ALTERNATIVES, Rules, available_types, check_types, tabulate
from .._analysis.intervals.scales import Scale
from .._base.call import describe_call
from .._base.checks import check_choice, check_levels
from .._base.errors import BootError, warns_once
from .._base.types import Function, Index, Numbers
from .._record.intervals import INTERVAL_FIELDS
from .._record.null_hypothesis import refuse_test_run
from .._record.run import Run, check_run
from .intervals import BootCI
from .run import BootResult


@warns_once
def boot_ci(
    boot_out: BootResult,
    conf: Numbers = 0.95,
    type: str | Sequence[str] = "all",
    index: Index | None = None,
    var_t0: float | None = None,
    var_t: Numbers | None = None,
    t0: float | None = None,
    t: Numbers | None = None,
    L: Numbers | None = None,
    h: Function | None = None,
    hdot: Function | None = None,
    hinv: Function | None = None,
    *,
    alternative: str = "two-sided",
    **kwargs: Any,
) -> BootCI:
    """Compute confidence intervals from a run.

    R name: ``boot.ci``.

    Parameters
    ----------
    boot_out : BootResult
        The run.
    conf : float or sequence of float
        The confidence levels.
    type : str or sequence of str
        Any of "norm", "basic", "stud", "perc" and "bca"; "all" for those five; and "bc", the
        bias-corrected interval, which is BCa with no acceleration.
    index : int, str or a pair of them, optional
        The output, counted from 1 or named, and optionally the output that holds its variance.
        As in R, the default is ``(1, 2)`` if the statistic has more than one output. An
        output named ``"var(<name>)"`` is taken for the variance in that default, and when "stud"
        is asked for by name.
    var_t0 : float, optional
        The variance of the estimate, for the studentized and the normal interval.
    var_t : array_like, optional
        The variance of each replicate.
    t0, t : optional
        An estimate and its replicates, to use in place of an output of the run.
    L : array_like, optional
        Influence values for BCa; by default from `empinf`.
    h : callable, optional
        Compute the intervals for ``h(t)``.
    hdot : callable, optional
        The derivative of ``h``; found numerically if it is needed and not given.
    hinv : callable, optional
        Applied to the limits at the end; usually the inverse of ``h``.
    alternative : {"two-sided", "less", "greater"}
        As in SciPy, "less" gives ``(-inf, upper)`` and "greater" gives ``(lower, inf)``.
    **kwargs
        Passed to the statistic if BCa calls it, in addition to those that the run remembers.

    Returns
    -------
    BootCI

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import boot, boot_ci, datasets
    >>> def ratio(d, i):
    ...     return d.x.iloc[i].mean() / d.u.iloc[i].mean()
    >>> b = boot(datasets.load("city"), ratio, R=1999, seed=1)
    >>> np.round(boot_ci(b, type="bca").limits(), 3)
    array([1.264, 2.117])
    """
    call = describe_call(boot_ci, locals())
    run = check_run(boot_out)
    refuse_test_run(run)
    if isinstance(conf, str):
        raise BootError(f'conf must be a level such as 0.95; got "{conf}". Pass a type as type=.')
    levels, asked, scale = check_levels("conf", conf), check_types(type), Scale(h, hdot, hinv)
    check_choice("alternative", alternative, ALTERNATIVES)
    check_level_keywords("boot_ci", kwargs, run.statistic, run.kwargs)
    doubt_low_levels(levels)
    estimate = select_estimate(run, index, var_t0, var_t, t0, t, studentized="stud" in asked)
    source, influence = RunInfluence(run, kwargs, boot_ci), check_given_influence(run, L)
    screen_estimate(estimate)
    screen_run(run)

    kinds = available_types(asked, run, estimate, influence)
    if "bca" in kinds and influence is None:
        influence = influence_values(run, estimate, source)
    rules = Rules(run, estimate, scale, influence)
    matrices: dict[str, Any] = {
        INTERVAL_FIELDS[kind]: tabulate(rules, kind, levels, alternative) for kind in kinds
    }
    adjusted = next((kind for kind in ("bca", "bc") if kind in kinds), None)
    z0, acceleration = rules.adjustments(adjusted) if adjusted else (None, None)
    ci = BootCI(
        R=int(np.count_nonzero(estimate.usable)),
        t0=float(scale.back(rules.t0)),
        call=call,
        alternative=alternative,
        z0=z0,
        acceleration=acceleration,
        _transforms=frozenset(name for name, given in vars(scale).items() if given is not None),
        _distribution=scale.back(scale.forward(estimate.ordered_t)),
        **matrices,
    )
    ci._name = _name_of(run, estimate.column, scale)
    return ci


def _name_of(run: Run, column: int | None, scale: Scale) -> str | None:
    """Say what the limits are of, if the output has a name. ``hinv`` is taken to undo ``h``."""
    if column is None or not run.names:
        return None
    if (scale.h is None) == (scale.hinv is None):
        return run.names[column]
    return f"{'hinv' if scale.h is None else 'h'}({run.names[column]})"
