"""Checking the arguments that say how ``boot`` resamples."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import as_floats, check_choice, check_counts, check_flag, check_vector
from .._base.errors import BootError, DiffersFromR, warn
from .._base.memory import check_fits
from .._engine.tasks import STYPES, case_supplies
from .._resampling.weighted import normalise
from .._tables.strata import Strata, check_strata, stratum_labels
from .arguments import check_replicate_counts, warn_ignored


@dataclass(frozen=True)
class CaseDesign:
    """How cases are to be resampled, checked and normalised."""

    sim: str
    stype: str
    counts: tuple[int, ...]
    strata: Strata
    labels: Any  # the strata as the user gave them
    weights: Floats | None  # one row per entry of counts
    influence: Floats | None
    predictions: tuple[int, ...]  # empty for none
    simple: bool
    supplied: frozenset[str]

    @property
    def supplies(self) -> tuple[str, ...]:
        """What the statistic is called with."""
        return case_supplies(self.stype, bool(self.predictions))


def check_design(
    n: int,
    R: Any,
    sim: str,
    stype: str,
    strata: Any = None,
    *,
    L: Any = None,
    m: Any = 0,
    weights: Any = None,
    simple: Any = False,
) -> CaseDesign:
    """Check the arguments of a nonparametric run against each other, and warn of idle ones."""
    supplied = {"strata": strata, "weights": weights, "L": L}
    check_choice("stype", stype, tuple(STYPES))
    groups = check_strata(strata, n)
    if weights is not None and sim not in ("ordinary", "balanced"):
        warn_ignored("weights", sim)
        weights = None
    counts = check_replicate_counts(R, several=weights is not None)
    predictions = _check_predictions(m, sim, groups, weighted=weights is not None)
    check_fits(8 * sum(counts) * sum(predictions), "The prediction indices", "Lower R or m.")
    design = CaseDesign(
        sim=sim,
        stype=stype,
        counts=counts,
        strata=groups,
        labels=np.ones(n) if strata is None else stratum_labels(strata),
        weights=None if weights is None else _check_weights(weights, groups, len(counts)),
        influence=None if L is None else check_vector("L", L, length=n).copy(),
        predictions=predictions,
        simple=_check_simple(simple, sim == "ordinary" and stype == "i" and not predictions),
        supplied=frozenset(name for name, value in supplied.items() if value is not None),
    )
    _warn_where_r_differs(design)
    return design


def _check_weights(weights: Any, strata: Strata, rows: int) -> Floats:
    matrix = as_floats("weights", weights)
    if matrix.shape != (rows, strata.n) and (rows > 1 or matrix.shape != (strata.n,)):
        raise BootError(
            f"weights must have one row of {strata.n} per entry of R, which has {rows}; got shape "
            f"{matrix.shape}. For several entries of R, stack the rows with np.vstack."
        )
    matrix = matrix.reshape(rows, strata.n)
    wrong = matrix[~(np.isfinite(matrix) & (matrix >= 0))]
    if wrong.size:
        raise BootError(f"weights must be finite and not negative; got {wrong[0]:g}.")
    for group in strata.groups:
        if not matrix[:, group].any(axis=1).all():
            raise BootError(
                "weights must be positive for at least one case of every stratum; they are all "
                f"zero in the stratum of the case at position {group[0]}."
            )
    # Weights so large that their sum overflows are scaled by a power of 2, which is exact.
    return normalise(matrix * 2.0**-64 if matrix.max() > 1e280 else matrix, strata)


def _check_predictions(m: Any, sim: str, strata: Strata, *, weighted: bool) -> tuple[int, ...]:
    sizes = check_counts("m", m)
    if len(sizes) not in (1, len(strata.sizes)):
        raise BootError(
            f"m must be one number, or one per stratum ({len(strata.sizes)}); got {len(sizes)}."
        )
    if not any(sizes):
        return ()
    if sim != "ordinary":
        warn_ignored("m", sim)
        return ()
    if weighted:
        raise BootError("m cannot be combined with weights. Leave out one of them.")
    return sizes


def _check_simple(simple: Any, allowed: bool) -> bool:
    if check_flag("simple", simple) and not allowed:
        warn(
            "'simple=TRUE' is only valid for 'sim=\"ordinary\", stype=\"i\", n=0', so ignored. "
            "Leave it out: options(memory=...) bounds the memory of any run."
        )
    return bool(simple) and allowed


def _warn_where_r_differs(design: CaseDesign) -> None:
    faults = []
    if design.stype == "w" and design.strata.unequal:
        faults.append(
            'With stype="w" and strata of unequal size, R divides frequencies by the wrong sizes. '
            "Here the weights of each stratum sum to 1"
        )
    if design.sim == "antithetic" and len(design.strata.sizes) > 1:
        faults.append(
            "With strata, R's antithetic resamples mirror cases into the wrong stratum. Here they "
            "stay within their own"
        )
    if design.simple and len(design.counts) > 1:
        faults.append("With simple=True, R uses only the first row of weights. Here all are used")
    for fault in faults:
        warn(f"{fault}, so the replicates can differ from R's.", DiffersFromR)
