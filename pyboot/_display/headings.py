"""The lines above the Call in the printout of a run."""

from collections.abc import Callable

import numpy as np

from .._analysis.run_moments import is_weighted
from .._base.rounding import signif
from .._record.kinds import CASES, CENSORED, SERIES, TILTED, RunKind
from .._record.run import Run, kind_of, origin_of
from .._rlang.numbers import format_number


def heading(run: Run) -> tuple[str, list[str]]:
    """Return the title, and any lines of detail."""
    title = origin_of(run).title
    return (_stratified(run) + title, []) if title else _HEADINGS[kind_of(run)](run)


def _stratified(run: Run) -> str:
    return "STRATIFIED " if "strata" in origin_of(run).supplied else ""


def _cases(run: Run) -> str:
    stratified = _stratified(run)
    weighted = "WEIGHTED " if is_weighted(run) else ""
    if run.sim == "parametric":
        return "PARAMETRIC BOOTSTRAP"
    if run.sim == "permutation":
        return f"{stratified}DATA PERMUTATION"
    if run.sim == "antithetic":
        return f"{stratified}ANTITHETIC BOOTSTRAP"
    if run.sim == "balanced":
        words = f"{stratified}{weighted}BALANCED " if stratified else f"BALANCED {weighted}"
        return f"{words}BOOTSTRAP"
    return f"{stratified + weighted or 'ORDINARY NONPARAMETRIC '}BOOTSTRAP"


def _series(run: Run) -> tuple[str, list[str]]:
    ending = "BOOTSTRAP FOR TIME SERIES"
    if run.sim == "model":
        return f"MODEL BASED {ending}", []
    if run.sim == "scramble":
        return f"PHASE SCRAMBLED {ending}", [
            f"{'Normal' if run.norm else 'Observed'} margins used."
        ]
    blackened = "POST-BLACKENED " if "ran_gen" in origin_of(run).supplied else ""
    scheme, length = ("STATIONARY", "Average") if run.sim == "geom" else ("BLOCK", "Fixed")
    detail = f"{length} Block Length of {format_number(run.l or np.nan)} "
    return f"{blackened}{scheme} {ending}", [detail]


def _censored(run: Run) -> str:
    # R heads model-based resampling from a Cox fit as case resampling too.
    scheme = {"weird": "WEIRD", "cond": "CONDITIONAL"}.get(run.sim, "CASE RESAMPLING")
    return f"{_stratified(run)}{scheme} BOOTSTRAP FOR CENSORED DATA"


def _tilted(run: Run) -> tuple[str, list[str]]:
    untilted, *counts = np.asarray(run.R).tolist()
    smoothed = "smoothing" in origin_of(run).supplied
    stages = [f"{untilted} replicates untilted"] if untilted else []
    for count, theta in zip(counts, np.asarray(run.theta).ravel().tolist(), strict=True):
        stages.append(f"{count} replicates tilted to {format_number(signif(theta, 4))}")
    details = ["Frequency Smoothing used" if smoothed else "Exponential tilting used"]
    details.append(f"First {stages[0]},")
    details += [f"Next {stage}," for stage in stages[1:-1]]
    details += [f"Next {stage}." for stage in stages[1:][-1:]]
    return f"{'BALANCED ' if run.sim == 'balanced' else ''}TILTED BOOTSTRAP", details


_HEADINGS: dict[RunKind, Callable[[Run], tuple[str, list[str]]]] = {
    CASES: lambda run: (_cases(run), []),
    CENSORED: lambda run: (_censored(run), []),
    SERIES: _series,
    TILTED: _tilted,
}
