"""Setting a run beside its repeat in R, quantity by quantity."""

import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np

from .._analysis.replicates import has_strict_ties
from .._base.arrays import Floats
from .._base.errors import BootError, BootWarning, DiffersFromR
from .._random.stream import seeded_by
from .._record.intervals import INTERVAL_FIELDS
from .._record.run import estimates_of, origin_of, replicates_of
from .._resampling.storage import Resamples
from .._results.confidence import boot_ci
from .._results.run import BootResult
from . import _diagnosis as diagnosis
from ._encoding import doubles
from ._report import Cause, CrosscheckReport, Row
from ._session import session
from ._values import character, integers

INTERVALS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "studentized",
    "perc": "percentile",
    "bca": "BCa",
}


class Comparison:
    """Collects the rows and the causes of a report. Its tables have t0, if any, on top of t."""

    def __init__(self, run: BootResult, repeat: Any, rtol: float, atol: float) -> None:
        self._run, self._repeat, self._tolerance, self._r = run, repeat, (rtol, atol), session()
        self._rows: list[Row] = []
        self._causes: list[Cause] = []
        self._first: int | None = None
        self._top = int(run.t0 is not None)
        self._ours, self._theirs = replicates_of(run), self._field("t")
        if self._top:
            self._ours = np.vstack([estimates_of(run), self._ours])
            self._theirs = np.vstack([self._field("t0").ravel(order="F"), self._theirs])

    def _field(self, name: str) -> Floats:
        return self._r.receive(self._r.call("element", self._repeat, character(name))).floats()

    def compare_outputs(self) -> bool:
        """Compare the resamples, t0 and t. Return whether there is any sense in going on."""
        run, ours, theirs, top = self._run, self._ours, self._theirs, self._top
        same_resamples = self._compare_resamples()
        simple = diagnosis.explain_outputs(run, ours, theirs, *self._tolerance)
        if ours.shape != theirs.shape:
            self._rows.append(Row("outputs", False, "", str(ours.shape[1]), str(theirs.shape[1])))
            self._causes += simple
            return False
        wrong = diagnosis.differing(ours, theirs, *self._tolerance)
        for quantity, rows in (("t0", slice(top)), ("t", slice(top, None))):
            if ours[rows].size:
                self._rows.append(_row(quantity, ours[rows], theirs[rows], wrong[rows]))
        if wrong[top:].any():
            self._first = int(wrong[top:].any(axis=1).argmax())
        if same_resamples is False:
            self._causes.append(diagnosis.explain_resamples(run))
        elif len(simple) == wrong.any(axis=0).sum():
            self._causes += simple
        else:
            self._causes += [*simple, diagnosis.explain_replicates(run, not wrong[:top].any())]
        return bool(top) and np.size(run.R) == 1

    def _compare_resamples(self) -> bool | None:
        plan = origin_of(self._run).plan
        if plan is None:
            return None
        if origin_of(self._run).r_misreplays:
            self._rows.append(Row("resamples", None, "R cannot rebuild them"))
            return None
        answer = self._r.attempt("R's boot.array stopped", "resamples", self._repeat)
        theirs = self._r.receive(answer).floats().reshape(plan.count, -1) - 1
        batches = Resamples(plan).batches()
        count = sum(int((ours != theirs[rows]).any(axis=1).sum()) for rows, ours in batches)
        self._rows.append(Row("resamples", not count, f"{count} of {plan.count}"))
        return not count

    def compare_interval(self, kind: str, levels: Floats, columns: list[int]) -> None:
        """Compare one type of interval, unless neither side has it."""
        ours, faults = self._our_limits(kind, levels, columns)
        theirs = self._their_limits(kind, levels, columns)
        if not np.isfinite(theirs).any():
            if np.isfinite(ours).any():
                self._rows.append(Row(INTERVALS[kind], None, "R gives none", _limits(ours[0])))
            return
        rtol, atol = self._tolerance
        # A limit near zero is judged by the size of the replicates.
        size = diagnosis.typical_size(self._theirs[:, columns[0]])
        wrong = diagnosis.differing(ours, theirs, rtol, atol + rtol * size)
        row = _row(INTERVALS[kind], ours, theirs, wrong)
        level = int(wrong.any(axis=1).argmax())
        self._rows.append(row._replace(ours=_limits(ours[level]), theirs=_limits(theirs[level])))
        if wrong.any() and not self._causes:
            self._causes += [Cause("fault", f"A known fault of R's. {text}") for text in faults]
            self._causes += self._ties(columns[0]) if kind == "bca" else []

    def _our_limits(
        self, kind: str, levels: Floats, columns: list[int]
    ) -> tuple[Floats, list[str]]:
        """Return the limits, NaN if there are none, and the warnings that R's would be wrong."""
        run, index = self._run, [column + 1 for column in columns]
        with warnings.catch_warnings(record=True) as caught, seeded_by(run.seed):
            warnings.simplefilter("always", BootWarning)
            try:
                ci = boot_ci(run, levels, kind, index, **run.kwargs)
                matrix = getattr(ci, INTERVAL_FIELDS[kind])
            except BootError:
                matrix = None
        faults = [str(warning.message) for warning in caught if warning.category is DiffersFromR]
        return np.full((len(levels), 2), np.nan) if matrix is None else matrix[:, -2:], faults

    def _their_limits(self, kind: str, levels: Floats, columns: Sequence[int]) -> Floats:
        names = character(kind), character(INTERVAL_FIELDS[kind])
        arguments = self._repeat, doubles(levels), *names, integers(np.add(columns, 1))
        try:
            limits = self._r.attempt("", "limits", *arguments)
        except BootError:
            return np.full((len(levels), 2), np.nan)
        return self._r.receive(limits).floats().reshape(-1, 2)

    def _ties(self, column: int) -> list[Cause]:
        ours, theirs = self._ours[:, column], self._theirs[:, column]
        cause = diagnosis.explain_ties(ours, theirs, strict=has_strict_ties(self._run))
        return [cause] if cause else []

    def report(self) -> CrosscheckReport:
        r_version, boot_version = self._r.versions()
        differs = any(row.agrees is False for row in self._rows)
        causes = self._causes + (diagnosis.explain_version(boot_version) if differs else [])
        if differs and not causes:
            causes = [diagnosis.UNSTABLE_INTERVAL]
        ours = f"pyboot {import_module('pyboot').__version__}"
        versions = ours, f"R {r_version} with boot {boot_version}"
        return CrosscheckReport(self._first, tuple(self._rows), tuple(causes), versions)


def _row(quantity: str, ours: Floats, theirs: Floats, wrong: Any) -> Row:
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
