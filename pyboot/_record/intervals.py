"""The fields of a run's confidence intervals: data only."""

from dataclasses import dataclass

from .._base.arrays import Floats

# For each type of interval, the field that holds it, in the order of the printout.
INTERVAL_FIELDS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "student",
    "perc": "percent",
    "bca": "bca",
    "bc": "bc",
}


@dataclass(eq=False, repr=False, kw_only=True)
class Intervals:
    """The fields of `pyboot.BootCI`, which documents them."""

    R: int
    t0: float
    call: str
    normal: Floats | None = None
    basic: Floats | None = None
    student: Floats | None = None
    percent: Floats | None = None
    bca: Floats | None = None
    bc: Floats | None = None
    alternative: str = "two-sided"
    z0: float | None = None
    acceleration: float | None = None
    _transforms: frozenset[str] = frozenset()
    _distribution: Floats | None = None


def matrices_of(intervals: Intervals) -> dict[str, Floats]:
    """Return the matrices that were computed, by type."""
    matrices = {kind: getattr(intervals, name) for kind, name in INTERVAL_FIELDS.items()}
    return {kind: matrix for kind, matrix in matrices.items() if matrix is not None}


def transforms_of(intervals: Intervals) -> frozenset[str]:
    """Return which of "h", "hdot" and "hinv" were supplied."""
    return intervals._transforms


def distribution_of(intervals: Intervals) -> Floats | None:
    """Return the finite replicates on the scale of the limits, for the plot."""
    return intervals._distribution
