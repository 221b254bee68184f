"""Naming the likely cause of a difference between pyboot's numbers and R's."""

import math

import numpy as np

from .._analysis.intervals.limits import tie_margin
from .._analysis.replicates import ordered
from .._base.arrays import Bools, Floats, Ints
from .._record.run import Run, origin_of
from ._report import Cause

REFERENCE_BOOT = "1.3-32"
# Differences below this are what two solvers leave, not a different formula.
_SOLVER_PRECISION = 1e-4

UNSTABLE_INTERVAL = Cause(
    "precision",
    "The replicates agree, so the interval magnifies their last digits, or rests on influence "
    "values that differ. Compare empinf in both, or allow for it with rtol=.",
)


def typical_size(values: Floats) -> float:
    """Return the size by which to judge those of the values that are near zero.

    It is not the largest, because one wild replicate would then hide every other difference.
    """
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.quantile(sizes, 0.75, method="lower")) if sizes.size else 0.0


def differing(ours: Floats, theirs: Floats, rtol: float, atol: float = 0.0) -> Bools:
    """Mark the entries that differ, relative to themselves or to their column, if that is more."""
    own = np.where(np.isfinite(theirs), np.abs(theirs), 0)
    scale = np.maximum(own, np.apply_along_axis(typical_size, 0, theirs))
    with np.errstate(invalid="ignore", over="ignore"):
        near = np.abs(ours - theirs) <= rtol * scale + atol
    return np.asarray(~(near | (ours == theirs) | (np.isnan(ours) & np.isnan(theirs))))


def explain_outputs(
    run: Run, ours: Floats, theirs: Floats, rtol: float, atol: float = 0.0
) -> list[Cause]:
    """Explain the outputs that differ in a simple way. Each table has one column per output."""
    if ours.shape[1] != theirs.shape[1]:
        text = f"The statistic returns {ours.shape[1]} values in Python and {theirs.shape[1]} in R."
        return [Cause("length", text)]
    wrong = np.flatnonzero(differing(ours, theirs, rtol, atol).any(axis=0))
    causes = (_explain_output(run, k, ours[:, k], theirs, wrong, rtol) for k in wrong.tolist())
    return [cause for cause in causes if cause]


def _explain_output(
    run: Run, column: int, ours: Floats, table: Floats, wrong: Ints, rtol: float
) -> Cause | None:
    theirs, label = table[:, column], f"Output {column + 1}"
    for other in wrong.tolist():
        if other != column and not differing(ours, table[:, other], rtol).any():
            return Cause("order", f"{label} is R's output {other + 1}. Return them in R's order.")
    both = np.isfinite(ours) & np.isfinite(theirs)
    gaps = [int(np.count_nonzero(np.isnan(values))) for values in (ours, theirs)]
    if (np.isnan(ours) != np.isnan(theirs)).any():
        return Cause(
            "missing",
            f"{label} has {gaps[0]} missing values in Python and {gaps[1]} in R. pandas skips "
            "missing data by default; NumPy and R do not, unless told to with np.nanmean or "
            "na.rm = TRUE.",
        )
    factor = _constant_factor(ours[both], theirs[both], rtol)
    cause = None if factor is None else _explain_factor(run, label, factor, rtol)
    if cause is None and not differing(ours, theirs, _SOLVER_PRECISION).any():
        return Cause(
            "precision",
            f"{label} agrees to 4 digits or more, as iterative fits do when they stop by different "
            "rules. Tighten both fits, or allow for it with rtol=.",
        )
    return cause


def _constant_factor(ours: Floats, theirs: Floats, rtol: float) -> float | None:
    if not (theirs.any() and ours.any()):
        return None
    largest = np.abs(theirs).argmax()
    factor = float(ours[largest]) / float(theirs[largest])
    return None if differing(ours, factor * theirs, rtol).any() else factor


def _explain_factor(run: Run, label: str, factor: float, rtol: float) -> Cause | None:
    if math.isclose(factor, -1, rel_tol=rtol):
        return Cause("sign", f"{label} has the opposite sign to R's. Check which term comes first.")
    smaller = min(abs(factor), 1 / abs(factor))
    for power, root in ((1, ""), (2, "the square root of ")):
        n = _sample_size(run, smaller**power) if factor > 0 else None
        if n and factor < 1:
            return Cause(
                "divisor",
                f"{label} is R's times {root}{n - 1}/{n}: Python's divisor is n = {n} and R's is "
                "n - 1. R's var and sd divide by n - 1; np.var and np.std need ddof=1.",
            )
        if n:
            return Cause(
                "divisor",
                f"{label} is R's times {root}{n}/{n - 1}: Python's divisor is n - 1 and R's is "
                f"n = {n}. To divide by n, pandas' var and std, and np.cov, need ddof=0.",
            )
    if abs(factor - 1) <= _SOLVER_PRECISION:
        return None
    return Cause("factor", f"{label} is R's times {factor:.7g}. Check its units and constants.")


def _sample_size(run: Run, ratio: float) -> int | None:
    """Return n if the ratio is (n - 1) / n for a number of cases that the statistic can have."""
    if not 0 < ratio < 1:
        return None
    n, cases = 1 / (1 - ratio), run.n_sim or np.ravel(getattr(run.data, "shape", np.inf))[0]
    # A half, or two thirds, is more often a constant than the divisor of a tiny group.
    is_plausible = min(4, cases) <= round(n) <= cases
    return round(n) if is_plausible and math.isclose(n, round(n), rel_tol=1e-6) else None


def explain_replicates(run: Run, t0_agrees: bool) -> Cause:
    """Explain replicates that differ in no simple way, although the resamples may be the same."""
    plan = origin_of(run).plan
    if not t0_agrees:
        return Cause(
            "statistic",
            "The two statistics differ on the original data, so they are not the same formula. "
            "Check defaults, such as the type of quantile, and any extra arguments.",
        )
    if run.stype == "w" and plan is not None and plan.strata.unequal:
        return Cause(
            "fault",
            'A known fault of R\'s: with stype="w" and strata of unequal size it divides '
            'frequencies by the wrong sizes. Compare a version that takes stype="f" or "i".',
        )
    if plan is None or run.ran_gen is not None:
        return Cause(
            "draws",
            "The statistics agree on the original data, so the simulated data differ. Draw with "
            "pyboot.rstats, as many numbers as R does and in the same order.",
        )
    return Cause(
        "indices",
        "The statistics agree on the original data but not on the same resamples. Check that both "
        "apply the resample to every column, by position. If they draw random numbers, draw with "
        "pyboot.rstats in R's order, and without workers.",
    )


def explain_resamples(run: Run) -> Cause:
    """Explain why R drew other resamples from the same seed."""
    plan = origin_of(run).plan
    if run.sim == "antithetic" and plan is not None and len(plan.strata.sizes) > 1:
        return Cause(
            "fault",
            "A known fault of R's: with strata, its antithetic resamples mirror cases into the "
            "wrong stratum.",
        )
    if run.sim == "antithetic":
        return Cause(
            "resamples",
            "Antithetic resamples follow the order of the influence values, which differs, perhaps "
            "only in how ties are rounded. Pass L= to the run, and R is given the same values.",
        )
    return Cause(
        "resamples", "R drew other resamples. Check that args= does not change the design."
    )


def explain_ties(ours: Floats, theirs: Floats, *, strict: bool) -> Cause | None:
    """Explain a BCa interval by the count of replicates below t0. Each array starts with t0."""
    finite = ordered(ours[1:])
    margin = 0.0 if strict or not finite.size else tie_margin(float(ours[0]), finite)
    counts = np.sum(finite < ours[0] - margin), np.sum(ordered(theirs[1:]) < theirs[0])
    if counts[0] == counts[1]:
        return None
    return Cause(
        "ties",
        f"Rounding ties in BCa: pyboot counts {counts[0]} replicates below t0 and R counts "
        f"{counts[1]}, because the last bit decides for those that equal t0. The port is sound. "
        'For R\'s count, use rstats.mean under options(ties="strict"); or drop "bca" from type=.',
    )


def explain_version(boot_version: str) -> list[Cause]:
    """Mention the version of boot, if it is not the one that pyboot follows."""
    if boot_version == REFERENCE_BOOT:
        return []
    text = (
        f"R has boot {boot_version}, and pyboot follows {REFERENCE_BOOT}. Older versions differ in "
        "empinf, and so in BCa when there are fewer replicates than cases."
    )
    return [Cause("version", text)]
