"""Which influence values a BCa interval uses, and whether strata make them misleading."""

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import DiffersFromR, warn
from ..._record.run import Run, kind_of, origin_of
from ..influence.empirical import RunInfluence, why_no_influence
from ..influence.linear_cumulants import check_influence
from . import limits
from .estimate import Estimate


def has_influence(run: Run, given: Floats | None = None) -> bool:
    """Tell whether a run can have a BCa interval, perhaps with influence values ``given``."""
    if given is not None:
        return kind_of(run).has_independent_cases
    return run.L is not None or not why_no_influence(run)


def check_given_influence(run: Run, L: Any) -> Floats | None:
    """Check the argument ``L``."""
    return None if L is None else check_influence(L, _number_of_cases(run))


def _number_of_cases(run: Run) -> int | None:
    """None where the data are unknown or, as a parametric run allows, are not rows of cases."""
    shape = getattr(run.data, "shape", ())
    if shape:
        return int(shape[0])
    is_flat_list = isinstance(run.data, list | tuple) and all(map(np.isscalar, run.data))
    return len(run.data) if is_flat_list else None


def influence_values(run: Run, estimate: Estimate, source: RunInfluence) -> Floats:
    """Return an estimate's influence values: those that the run stored, or else new ones."""
    if run.L is not None and (estimate.column == 0 or why_no_influence(run)):
        influence = run.L
    else:
        influence = _stored_or(run, estimate, source.of_one(estimate.column, estimate.t))
    _check_stratum_scaling(run, estimate, influence)
    return influence


def _stored_or(run: Run, estimate: Estimate, own: Floats) -> Floats:
    """Choose between the values that an antithetic run stored and the estimate's own."""
    if run.L is None:
        return own
    may_fit = estimate.column is None or "L" in origin_of(run).supplied
    if may_fit and run.L @ own > 0.99 * np.linalg.norm(run.L) * np.linalg.norm(own):
        return run.L
    warn(
        "The influence values stored with this antithetic run belong to another output. R uses "
        "them all the same; pyboot computed this output's own.",
        DiffersFromR,
    )
    return own


def _check_stratum_scaling(run: Run, estimate: Estimate, influence: Floats) -> None:
    """Warn if R's pooling of unequal strata moves a 95% limit by a tenth of the width."""
    plan = origin_of(run).plan
    if plan is None or not plan.strata.unequal:
        return
    pooled, scaled = (
        limits.bca_rule(estimate.t0, estimate.ordered_t, values)
        for values in (influence, influence / plan.strata.case_sizes)
    )
    width = pooled(0.95).value - pooled(-0.95).value
    if any(abs(scaled(level).value - pooled(level).value) > width / 10 for level in (-0.95, 0.95)):
        warn(
            "As in R, the BCa acceleration pools influence values without allowing for the unequal "
            "sizes of the strata, which here moves a limit by over a tenth of the width. To "
            "correct it, pass L=empinf(b) * n / sizes, with the size of each case's stratum in "
            "sizes."
        )
