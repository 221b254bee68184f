"""Setting a call in Python beside its counterpart in R, quantity by quantity."""

import dataclasses
from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import check_number
from .._base.errors import BootError
from . import _diagnosis as diagnosis
from ._facts import Facts, Replicates
from ._report import Cause, CrosscheckReport, Row

INTERVALS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "studentized",
    "perc": "percentile",
    "bca": "BCa",
}


class Tolerance(NamedTuple):
    rtol: float
    atol: float


def check_tolerance(rtol: float, atol: float) -> Tolerance:
    for name, tolerance in (("rtol", rtol), ("atol", atol)):
        if check_number(name, tolerance) < 0:
            raise BootError(f"{name} must not be negative; got {tolerance}.")
    return Tolerance(rtol, atol)


def versions(r_version: str, boot_version: str) -> tuple[str, str]:
    """Name the two sides of a report."""
    ours = f"pyboot {import_module('pyboot').__version__}"
    return ours, f"R {r_version} with boot {boot_version}"


class Comparison:
    """Collects the rows of a report, and the causes of those that differ."""

    def __init__(self, ours: Facts, theirs: Facts, tolerance: Tolerance) -> None:
        self._ours = dataclasses.replace(ours, source=theirs.source)
        self._theirs, self._tolerance = theirs, tolerance
        self.rows: list[Row] = []
        self.causes: list[Cause] = []
        self.first_difference: int | None = None

    @property
    def differs(self) -> bool:
        return any(row.agrees is False for row in self.rows)

    @property
    def _runs(self) -> list[Replicates]:
        return [side.replicates for side in (self._ours, self._theirs) if side.replicates]

    def resamples(self, wrong: int | None, count: int) -> None:
        """Note how many resamples differ; None if R cannot tell."""
        if wrong is None:
            self.rows.append(Row("resamples", None, "R cannot rebuild them"))
            return
        self.rows.append(Row("resamples", not wrong, f"{wrong} of {count}"))
        if wrong:
            self.causes.append(diagnosis.explain_resamples(self._ours))

    def outputs(self) -> bool:
        """Compare t0 and t. Return whether they have the same shape."""
        our_run, their_run = self._runs
        ours, theirs, top = our_run.table, their_run.table, int(our_run.t0 is not None)
        if ours.shape != theirs.shape:
            widths = ours.shape[1], theirs.shape[1]
            self.rows.append(Row("outputs", False, "", *map(str, widths)))
            self.causes.append(diagnosis.explain_length(*widths))
            return False
        wrong = diagnosis.differing(ours, theirs, *self._tolerance)
        for quantity, rows in (("t0", slice(top)), ("t", slice(top, None))):
            if ours[rows].size:
                self.rows.append(_row(quantity, ours[rows], theirs[rows], wrong[rows]))
        if wrong[top:].any():
            self.first_difference = int(wrong[top:].any(axis=1).argmax())
        if wrong.any() and not self.causes:
            self._explain_each_output(ours, theirs, wrong, has_t0=bool(top))
        return True

    def _explain_each_output(
        self, ours: Floats, theirs: Floats, wrong: Bools, has_t0: bool
    ) -> None:
        causes = diagnosis.explain_simply(self._ours, ours, theirs, *self._tolerance)
        rest = [k for k in np.flatnonzero(wrong.any(axis=0)).tolist() if k not in causes]
        causes |= diagnosis.explain_otherwise(self._ours, ours, theirs, rest, has_t0)
        self.causes += dict.fromkeys(causes[k] for k in sorted(causes))
        if ours.shape[1] > 1:
            names = self._runs[0].names
            for k in range(ours.shape[1]):
                label = f"  output {k + 1}{f' ({names[k]})' if names else ''}"
                row = _row(label, ours[:, k], theirs[:, k], wrong[:, k])
                self.rows.append(row._replace(cause=causes[k].name if k in causes else ""))

    def interval(
        self, kind: str, ours: Floats, theirs: Floats, column: int, faults: Sequence[str] = ()
    ) -> None:
        """Compare the limits of one type of interval, which are NaN where there are none."""
        if not np.isfinite(theirs).any():
            if np.isfinite(ours).any():
                self.rows.append(Row(INTERVALS[kind], None, "R gives none", _limits(ours[0])))
            return
        our_column, their_column = (run.table[:, column] for run in self._runs)
        rtol, atol = self._tolerance
        # A limit near zero is judged by the size of the replicates.
        wrong = diagnosis.differing(
            ours, theirs, rtol, atol + rtol * diagnosis.typical_size(their_column)
        )
        row = _row(INTERVALS[kind], ours, theirs, wrong)
        level = int(wrong.any(axis=1).argmax())
        self.rows.append(row._replace(ours=_limits(ours[level]), theirs=_limits(theirs[level])))
        if wrong.any() and not self.causes:
            self.causes += [Cause("fault", f"A known fault of R's. {text}") for text in faults]
            if kind == "bca":
                strict = self._ours.strict_ties
                ties = diagnosis.explain_ties(our_column, their_column, strict=strict)
                self.causes += [ties] if ties else []

    def report(self, sides: tuple[str, str], boot_version: str) -> CrosscheckReport:
        causes = self.causes + (diagnosis.explain_version(boot_version) if self.differs else [])
        if self.differs and not causes:
            causes = [diagnosis.UNSTABLE_INTERVAL]
        return CrosscheckReport(self.first_difference, tuple(self.rows), tuple(causes), sides)


def _row(quantity: str, ours: Floats, theirs: Floats, wrong: Bools) -> Row:
    """Describe the entry that differs most, among those that count as different if any do."""
    with np.errstate(invalid="ignore", over="ignore"):
        gaps = np.abs(ours - theirs)
    gaps = np.where(np.isnan(gaps), np.where(wrong, np.inf, 0), gaps)
    worst = np.unravel_index(np.where(wrong | ~wrong.any(), gaps, -1).argmax(), gaps.shape)
    values = f"{ours[worst]:.7g}", f"{theirs[worst]:.7g}"
    gap = "missing" if np.isnan(ours[worst]) != np.isnan(theirs[worst]) else f"{gaps[worst]:.2g}"
    return Row(quantity, not wrong.any(), gap, *values)


def _limits(pair: Floats) -> str:
    return f"({pair[0]:.5g}, {pair[1]:.5g})"
