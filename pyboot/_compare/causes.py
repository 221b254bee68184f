"""Naming the likely cause of a difference between pyboot's numbers and R's."""

import re
from collections.abc import Sequence

import numpy as np

from .._analysis.intervals.limits import tie_margin
from .._analysis.replicates import ordered
from .._base.arrays import Floats
from .facts import Facts
from .rows import Cause, listed
from .tolerance import differing

REFERENCE_BOOT, REFERENCE_R = "1.3-32", (4, 5)
# Differences below this are what two solvers leave, not a different formula.
_SOLVER_PRECISION = 1e-4
# The share of resamples on which two solvers may part altogether, because neither converges.
_UNCONVERGED = 0.1
# How a variance enters an output: as itself, its root, or in a skewness or a kurtosis.
_POWERS = {1: "", 0.5: "the square root of ", 1.5: "the 1.5th power of ", 2: "the square of "}
_DIVIDES_BY_N_MINUS_1 = re.compile(r"\b(var|sd|cov|scale|t\.test|prcomp|describe)\b|- *1L? *\)")

UNSTABLE_INTERVAL = Cause(
    "precision",
    "The replicates agree, so the interval magnifies their last digits, or rests on influence "
    "values that differ. Compare empinf in both, or allow for it with rtol=.",
)
OTHER_RUN = Cause(
    "run",
    "The two calls were given runs whose replicates differ. If the runs themselves agree, check "
    "which one is passed, and whether its t was edited.",
)
OTHER_MODEL = Cause(
    "statistic",
    "The data and the folds agree, so the model or the cost differs. Check the formula, the "
    "family, the weights and the cost function.",
)
OTHER_ARGUMENTS = Cause(
    "statistic",
    "The arguments that can be compared agree, so look at the others: functions, such as the "
    "statistic or a transformation, and fitted models.",
)
OTHER_FORMULA = Cause(
    "statistic",
    "The two statistics differ on the original data, so they are not the same formula. Check "
    "defaults, such as the type of quantile, and any extra arguments.",
)


def explain_length(ours: int, theirs: int) -> Cause:
    return Cause("length", f"The statistic returns {ours} values in Python and {theirs} in R.")


def explain_count(ours: int, theirs: int) -> Cause:
    text = f"t has {ours} rows in Python and {theirs} in R, although R= agrees. One was filtered."
    return Cause("length", text)


def explain_faults(texts: Sequence[str]) -> list[Cause]:
    return [Cause("fault", f"A known fault of R's. {text}") for text in texts]


def explain_simply(
    run: Facts, ours: Floats, theirs: Floats, rtol: float, atol: float = 0.0
) -> dict[int, Cause]:
    """Explain the outputs that differ in a simple way. Each table has one column per output."""
    wrong = np.flatnonzero(differing(ours, theirs, rtol, atol).any(axis=0)).tolist()
    causes = {
        k: _explain_order(k, ours[:, k], theirs, wrong)
        or _explain_output(run, f"Output {k + 1}", ours[:, k], theirs[:, k], rtol)
        for k in wrong
    }
    return {k: cause for k, cause in causes.items() if cause}


def _explain_order(column: int, ours: Floats, table: Floats, wrong: list[int]) -> Cause | None:
    if _is_near(ours, table[:, column]):
        return None
    # A wide statistic has many pairs of outputs, nearly all of which part in the first row.
    is_likely = np.isclose(table[0, wrong], ours[0], 0.01, equal_nan=True)
    for other in np.compress(is_likely, wrong).tolist():
        if _is_near(ours, table[:, other]):
            text = f"Output {column + 1} is R's output {other + 1}. Return them in R's order."
            return Cause("order", text)
    return None


def _explain_output(
    run: Facts, label: str, ours: Floats, theirs: Floats, rtol: float
) -> Cause | None:
    if (np.isnan(ours) != np.isnan(theirs)).any():
        return Cause(
            "missing",
            f"{label} has {np.isnan(ours).sum()} missing values in Python and "
            f"{np.isnan(theirs).sum()} in R. pandas skips missing data by default; NumPy and R do "
            "not, unless told to with np.nanmean or na.rm = TRUE.",
        )
    return (
        _explain_sign(label, ours, theirs)
        or _explain_factor(run, label, ours, theirs, rtol)
        or explain_precision(label, ours, theirs, rtol)
    )


def _is_near(ours: Floats, theirs: Floats, but_for: float = 0.0) -> bool:
    """Tell whether two solvers could have left such columns, but for a share of their entries."""
    return bool(differing(ours, theirs, _SOLVER_PRECISION).mean() <= but_for)


def _explain_sign(label: str, ours: Floats, theirs: Floats) -> Cause | None:
    apart = differing(ours, theirs, _SOLVER_PRECISION)
    flipped = apart & ~differing(-ours, theirs, _SOLVER_PRECISION)
    if flipped.sum() <= (1 - _UNCONVERGED) * apart.sum():
        return None
    if _is_near(-ours, theirs, _UNCONVERGED):
        return Cause(
            "sign",
            f"{label} has the opposite sign to R's. Check which term comes first, and which level "
            "is the baseline or counts as a success.",
        )
    return Cause(
        "sign",
        f"{label} has R's size, but the opposite sign in {flipped.sum()} of {len(ours)} values. "
        "The sign of an eigenvector or a loading is arbitrary: fix it in both, as by making the "
        "first element positive. Otherwise look for an abs() on one side.",
    )


def _explain_factor(
    run: Facts, label: str, ours: Floats, theirs: Floats, rtol: float
) -> Cause | None:
    usable = np.isfinite(ours) & np.isfinite(theirs) & (theirs != 0) & (ours != 0)
    if not usable.any():
        return None
    factor = float(np.median(ours[usable] / theirs[usable]))
    if not _is_near(ours, factor * theirs):
        return None
    is_exact = not differing(ours, factor * theirs, rtol).any()
    if factor > 0 and (is_exact or abs(factor - 1) > _SOLVER_PRECISION):
        for power, words in _POWERS.items():
            if n := _sample_size(min(factor, 1 / factor) ** (1 / power), run.cases, is_exact):
                ratio = f"{n - 1}/{n}" if factor < 1 else f"{n}/{n - 1}"
                advice = _advise_on_divisor(n, run.source)
                return Cause("divisor", f"{label} is R's times {words}{ratio}: {advice}")
    if abs(factor - 1) <= _SOLVER_PRECISION:
        return None
    return Cause("factor", f"{label} is R's times {factor:.7g}. Check its units and constants.")


def _sample_size(ratio: float, cases: float, is_exact: bool) -> int | None:
    """Return n if the ratio is (n - 1) / n for a number of cases that the statistic can have."""
    if not 0 < ratio < 1:
        return None
    n = 1 / (1 - ratio)
    # A half, or two thirds, is more often a constant than the divisor of a tiny group.
    is_plausible = min(4, cases) <= round(n) <= cases if is_exact else round(n) == cases
    is_whole = abs(n - round(n)) <= (min(1e-6 * n, 0.01) if is_exact else 0.1)
    return round(n) if is_plausible and is_whole else None


def _advise_on_divisor(n: int, r_source: str | None) -> str:
    """Say which side divides by n.

    The factor cannot tell, because it turns over when the variance is in a denominator.
    """
    if r_source is None or _DIVIDES_BY_N_MINUS_1.search(r_source):
        doubt = ", unless R's script divides by n on purpose" if r_source is None else ""
        return (
            f"Python's divisor is n = {n} and R's is n - 1{doubt}. R's var and sd divide by "
            "n - 1; np.var and np.std need ddof=1."
        )
    return (
        f"R's statistic calls neither var nor sd, so its divisor seems to be n = {n}, and "
        "Python's n - 1. To divide by n, pandas' var and std, and np.cov, need ddof=0."
    )


def explain_precision(label: str, ours: Floats, theirs: Floats, rtol: float) -> Cause | None:
    apart = int(differing(ours, theirs, _SOLVER_PRECISION).sum())
    # Where the other replicates agree to the last digits, a few that do not have another cause.
    is_blurred = differing(ours, theirs, rtol).sum() > 2 * apart
    if apart and not (is_blurred and apart <= _UNCONVERGED * len(ours)):
        return None
    return Cause(
        "precision",
        f"{label} agrees to 4 digits or more{f' in all but {apart} values' if apart else ''}, as "
        "iterative fits do when they stop by different rules. Tighten both fits, or allow for it "
        "with rtol=.",
    )


def explain_otherwise(
    run: Facts, ours: Floats, theirs: Floats, columns: Sequence[int], has_t0: bool
) -> dict[int, Cause]:
    """Explain outputs that differ in no simple way. Those with the same cause share it."""
    at_t0 = differing(ours, theirs, _SOLVER_PRECISION)[0] & has_t0
    causes: dict[int, Cause] = {}
    for cause, group in (
        (OTHER_FORMULA, [k for k in columns if at_t0[k]]),
        (_explain_replicates(run), [k for k in columns if not at_t0[k]]),
    ):
        label = f"Output{'s' * (len(group) > 1)} {listed([k + 1 for k in group])}: "
        causes |= dict.fromkeys(group, cause._replace(text=label + cause.text))
    return causes


def _explain_replicates(run: Facts) -> Cause:
    strata = run.settings.get("strata")
    if run.settings.get("stype") == ("w",) and strata is not None and strata.unequal:
        return Cause(
            "fault",
            'A known fault of R\'s: with stype="w" and strata of unequal size it divides '
            'frequencies by the wrong sizes. Compare a version that takes stype="f" or "i".',
        )
    if run.simulates:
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


def explain_resamples(run: Facts) -> Cause:
    """Explain why R drew other resamples from the same seed."""
    strata, is_antithetic = run.settings.get("strata"), run.settings.get("sim") == ("antithetic",)
    if is_antithetic and strata is not None and len(strata.sizes) > 1:
        return Cause(
            "fault",
            "A known fault of R's: with strata, its antithetic resamples mirror cases into the "
            "wrong stratum.",
        )
    if is_antithetic:
        return Cause(
            "resamples",
            "Antithetic resamples follow the order of the influence values, which differs, perhaps "
            "only in how ties are rounded. Give both runs the same L=.",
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
        'For R\'s count, use rstats.mean and rstats.sum under options(ties="strict"); '
        'or drop "bca" from type=.',
    )


def explain_version(boot_version: str | None) -> list[Cause]:
    """Mention the version of boot, if it is not the one that pyboot follows."""
    if boot_version in (REFERENCE_BOOT, None):
        return []
    text = (
        f"R has boot {boot_version}, and pyboot follows {REFERENCE_BOOT}. Older versions differ in "
        "empinf, and so in BCa when there are fewer replicates than cases."
    )
    return [Cause("version", text)]


def explain_r_version(r_version: str | None) -> list[Cause]:
    """Mention the version of R, if it is not the one that pyboot follows."""
    version = tuple(map(int, re.findall(r"\d+", r_version or "")[:2]))
    if version in (REFERENCE_R, ()):
        return []
    changes = {
        version < (3, 6): 'sample() draws otherwise before 3.6: pass sample_kind="Rounding"',
        (3, 6) <= version < (4, 0): "before 4.0, text is read as factors and round() differs",
        version > REFERENCE_R: "from 4.6, rstandard() of a glm uses Pearson residuals",
    }
    known = f" Among other things, {changes[True]}." if True in changes else ""
    followed = ".".join(map(str, REFERENCE_R))
    return [Cause("version", f"This is R {r_version}, and pyboot follows {followed}.{known}")]
