"""The lines above the Call in the printout of a run."""

import numpy as np

from .._analysis.run_moments import is_weighted
from .._base.rounding import signif
from .._record.run import Run
from .._rlang.numbers import format_number


def heading(run: Run) -> tuple[str, list[str]]:
    """Return the title, and any lines of detail."""
    function = run._provenance.function
    if function == "tsboot":
        return _series(run)
    if function == "tilt_boot":
        return _tilted(run)
    stratified = "STRATIFIED " if "strata" in run._provenance.supplied else ""
    if run._provenance.title:
        return stratified + run._provenance.title, []
    if function == "censboot":
        return stratified + _censored(run), []
    return _cases(run, stratified), []


def _cases(run: Run, stratified: str) -> str:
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
    blackened = "POST-BLACKENED " if "ran_gen" in run._provenance.supplied else ""
    scheme, length = ("STATIONARY", "Average") if run.sim == "geom" else ("BLOCK", "Fixed")
    detail = f"{length} Block Length of {format_number(run.l or np.nan)} "
    return f"{blackened}{scheme} {ending}", [detail]


def _censored(run: Run) -> str:
    # R heads model-based resampling from a Cox fit as case resampling too.
    scheme = {"weird": "WEIRD", "cond": "CONDITIONAL"}.get(run.sim, "CASE RESAMPLING")
    return f"{scheme} BOOTSTRAP FOR CENSORED DATA"


def _tilted(run: Run) -> tuple[str, list[str]]:
    untilted, *counts = np.asarray(run.R).tolist()
    smoothed = "smoothing" in run._provenance.supplied
    stages = [f"{untilted} replicates untilted"] if untilted else []
    for count, theta in zip(counts, np.asarray(run.theta).ravel().tolist(), strict=True):
        stages.append(f"{count} replicates tilted to {format_number(signif(theta, 4))}")
    details = ["Frequency Smoothing used" if smoothed else "Exponential tilting used"]
    details.append(f"First {stages[0]},")
    details += [f"Next {stage}," for stage in stages[1:-1]]
    details += [f"Next {stage}." for stage in stages[1:][-1:]]
    return f"{'BALANCED ' if run.sim == 'balanced' else ''}TILTED BOOTSTRAP", details
