"""Which influence values a BCa interval uses, and whether strata make them misleading."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.errors import DiffersFromR, warn
from ..._record.run import Run
from ..influence.empirical import RunInfluence, empinf, why_no_influence
from ..influence.linear_cumulants import check_influence
from . import limits
from .estimate import Estimate


def influence_source(
    run: Run, estimate: Estimate, L: Any, computed: RunInfluence
) -> Callable[[], Floats] | None:
    """Return a function that finds the estimate's influence values, or None if it has none."""
    if L is not None:
        given = check_influence(L, _number_of_cases(run))
        return None if run._provenance.function == "tsboot" else lambda: given
    return _source(run, estimate, lambda e: computed.of_one(e.column, e.t))


def _number_of_cases(run: Run) -> int | None:
    """None where the data are unknown or, as a parametric run allows, are not rows of cases."""
    shape = getattr(run.data, "shape", ())
    if shape:
        return int(shape[0])
    is_flat_list = isinstance(run.data, list | tuple) and all(map(np.isscalar, run.data))
    return len(run.data) if is_flat_list else None


def influence_sources(run: Run, estimates: list[Estimate]) -> list[Callable[[], Floats] | None]:
    """Do as `influence_source` for several outputs, with one regression or jackknife for all."""
    # An output with no finite replicates would rule out the regression for the others.
    columns = [e.column for e in estimates if e.column is not None and len(e.ordered_t)]
    find_all = functools.cache(lambda: RunInfluence(run, {}, empinf).of_outputs(columns))
    return [
        _source(run, estimate, lambda e: find_all()[:, columns.index(e.column or 0)])
        for estimate in estimates
    ]


def _source(
    run: Run, estimate: Estimate, compute: Callable[[Estimate], Floats]
) -> Callable[[], Floats] | None:
    if run.L is None and why_no_influence(run):
        return None

    def find() -> Floats:
        if run.L is not None and (estimate.column == 0 or why_no_influence(run)):
            influence = run.L
        else:
            influence = _stored_or(run, estimate, compute(estimate))
        _check_stratum_scaling(run, estimate, influence)
        return influence

    return find


def _stored_or(run: Run, estimate: Estimate, own: Floats) -> Floats:
    """Choose between the values that an antithetic run stored and the estimate's own."""
    if run.L is None:
        return own
    may_fit = estimate.column is None or "L" in run._provenance.supplied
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
    plan = run._provenance.plan
    if plan is None or not plan.strata.unequal:
        return
    bias = limits.median_bias(estimate.t0, estimate.ordered_t, strict=True)
    pooled, scaled = (
        limits.bca_rule(estimate.ordered_t, bias, limits.acceleration(values))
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
