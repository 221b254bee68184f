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
    # Which of "h" and "hinv" were supplied.
    _transforms: frozenset[str] = frozenset()
    # The finite replicates on the scale of the limits, for the plot.
    _distribution: Floats | None = None

    def _present(self) -> dict[str, Floats]:
        """The matrices that were computed, by type."""
        matrices = {kind: getattr(self, name) for kind, name in INTERVAL_FIELDS.items()}
        return {kind: matrix for kind, matrix in matrices.items() if matrix is not None}
