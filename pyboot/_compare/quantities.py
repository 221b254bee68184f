"""Setting a call in Python beside its counterpart in R, quantity by quantity."""

import dataclasses
from collections.abc import Sequence
from importlib import import_module

import numpy as np

from .._base.arrays import Bools, Floats
from .._record.intervals import INTERVAL_FIELDS
from . import causes as diagnosis
from .facts import Facts, Replicates
from .inputs import Doubt, compare_inputs
from .report import CrosscheckReport
from .rows import Cause, Row
from .tolerance import Tolerance, differing, row_of, typical_size

INTERVALS = {
    "norm": "normal",
    "basic": "basic",
    "stud": "studentized",
    "perc": "percentile",
    "bca": "BCa",
}


def our_version() -> str:
    return f"pyboot {import_module('pyboot').__version__}"


def their_version(r_version: str, boot_version: str) -> str:
    return f"R {r_version} with boot {boot_version}"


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

    def everything(self) -> None:
        """Compare what the calls were given and what they gave.

        The results decide. An input that differs is blamed if they differ too; if they do not, it
        is another way to say the same, unless it is plainly a wrong value.
        """
        inputs = compare_inputs(self._ours, self._theirs, self._tolerance)
        blamed = [i for i in inputs if i.cause and i.doubt != Doubt.FORM]
        self.causes = [i.cause for i in blamed if i.cause]
        if self._ours.results is None:
            self.outputs()
        else:
            self._results()
        t0_differs = any(row.quantity == "t0" and not row.agrees for row in self.rows)
        if self.rows and not self.differs:
            blamed = [i for i in blamed if i.doubt == Doubt.WRONG]
            self.causes = [i.cause for i in blamed if i.cause]
        elif other_form := [i for i in inputs if i.cause and i.doubt == Doubt.FORM]:
            if t0_differs or not blamed:
                self._blame_form(other_form[0].cause)
                blamed += other_form
        elif t0_differs and blamed and all(i.doubt == Doubt.DRAWS for i in blamed):
            self.causes.append(diagnosis.OTHER_FORMULA)
        self.rows[:0] = [
            i.row._replace(agrees=True, difference="none in effect")
            if i.cause and i not in blamed
            else i.row
            for i in inputs
        ]

    def _blame_form(self, cause: Cause | None) -> None:
        """Blame data in another form, which explain more than a vague fault of the statistic."""
        vague = ("statistic", "indices", "draws")
        self.causes = [c for c in (cause, *self.causes) if c and c.name not in vague]
        self.rows = [row._replace(cause="") if row.cause in vague else row for row in self.rows]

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
        top = int(our_run.t0 is not None and their_run.t0 is not None)
        ours, theirs = (run.table if top else run.t for run in self._runs)
        if ours.shape[1] != theirs.shape[1]:
            widths = ours.shape[1], theirs.shape[1]
            self.rows.append(Row("outputs", False, "", *map(str, widths)))
            self.causes.append(diagnosis.explain_length(*widths))
            return False
        if len(ours) != len(theirs):
            counts = len(our_run.t), len(their_run.t)
            self.rows.append(Row("replicates", False, "", *map(str, counts)))
            self.causes = self.causes or [diagnosis.explain_count(*counts)]
            ours, theirs = ours[:top], theirs[:top]
        wrong = differing(ours, theirs, *self._tolerance)
        for quantity, rows in (("t0", slice(top)), ("t", slice(top, None))):
            if ours[rows].size:
                self.rows.append(row_of(quantity, ours[rows], theirs[rows], wrong[rows]))
        if wrong[top:].any():
            self.first_difference = int(wrong[top:].any(axis=1).argmax())
        if wrong.any() and not self.causes:
            self._explain_each_output(ours, theirs, wrong, has_t0=bool(top))
        return len(our_run.t) == len(their_run.t)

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
                row = row_of(label, ours[:, k], theirs[:, k], wrong[:, k])
                self.rows.append(row._replace(cause=causes[k].name if k in causes else ""))

    def _results(self) -> None:
        """Compare the fields of what some function other than a run's returned."""
        ours, theirs = self._ours.results or {}, self._theirs.results or {}
        if len(self._runs) == 2 and not self.causes and not self._same_replicates():
            self.causes.append(diagnosis.OTHER_RUN)
        if self._ours.function == "boot.ci":
            self._intervals(ours, theirs)
            return
        for name in ours | theirs:
            self.rows.append(self._field(name, ours.get(name), theirs.get(name)))
        if not self.rows and len(self._runs) == 2:  # a plot, which returns nothing in R
            self.rows.append(Row("run", not self.causes))

    def _same_replicates(self) -> bool:
        ours, theirs = (run.table for run in self._runs)
        return ours.shape == theirs.shape and not differing(ours, theirs, *self._tolerance).any()

    def _field(self, name: str, ours: Floats | None, theirs: Floats | None) -> Row:
        if ours is None or theirs is None or ours.shape != theirs.shape:
            row, cause = Row(name, False, "", _size(ours), _size(theirs)), None
        else:
            if self._ours.function == "boot.array" and np.array_equal(ours + 1, theirs):
                ours = theirs  # indices, which count from 0
            ours, theirs = ours.ravel(), theirs.ravel()
            wrong = differing(ours, theirs, *self._tolerance)
            row = row_of(name, ours, theirs, wrong)
            if row.agrees:
                return row
            cause = diagnosis.explain_precision(name, ours, theirs, self._tolerance.rtol)
        is_model = self._ours.function == "cv.glm"
        cause = cause or (diagnosis.OTHER_MODEL if is_model else diagnosis.OTHER_ARGUMENTS)
        self.causes = self.causes or diagnosis.explain_faults(self._ours.faults) or [cause]
        return row

    def _intervals(self, ours: dict[str, Floats], theirs: dict[str, Floats]) -> None:
        if "bc" in ours and "bca" not in ours and "bca" in theirs:
            ours = ours | {"bca": ours["bc"]}  # R gets it as BCa with no acceleration
        elif "bc" in ours:
            self.rows.append(Row("BC", None, "R has none", _limits(ours["bc"][0, -2:])))
        index = self._ours.settings.get("index")
        column = 0 if index is None else int(index[0]) - 1
        asked_in_r = self._theirs.settings.get("type", ())
        for kind, title in INTERVALS.items():
            our, their = (side.get(INTERVAL_FIELDS[kind]) for side in (ours, theirs))
            if our is None:
                if their is not None and np.isfinite(their[:, -2:]).any():
                    self.rows.append(Row(title, False, "", "none", _limits(their[0, -2:])))
            elif their is None:
                agrees = None if kind in asked_in_r and not self.causes else False
                self.rows.append(Row(title, agrees, "R gives none", _limits(our[0, -2:])))
            elif len(our) != len(their):
                self.rows.append(Row(title, False, "", *(f"{len(m)} levels" for m in (our, their))))
            else:
                self.interval(kind, our[:, -2:], their[:, -2:], column, self._ours.faults)
        if self.differs and not self.causes:
            is_transformed = any(self._ours.settings.get(name) for name in ("h", "hinv"))
            unstable = diagnosis.UNSTABLE_INTERVAL
            self.causes = [diagnosis.OTHER_ARGUMENTS if is_transformed else unstable]

    def interval(
        self, kind: str, ours: Floats, theirs: Floats, column: int, faults: Sequence[str] = ()
    ) -> None:
        """Compare the limits of one type of interval, which are NaN where there are none."""
        if not np.isfinite(theirs).any():
            if np.isfinite(ours).any():
                self.rows.append(Row(INTERVALS[kind], None, "R gives none", _limits(ours[0])))
            return
        columns = [run.table[:, column] for run in self._runs if column < run.t.shape[1]]
        rtol, atol = self._tolerance
        # A limit near zero is judged by the size of the replicates.
        size = typical_size(columns[-1]) if columns else 0.0
        wrong = differing(ours, theirs, rtol, atol + rtol * size)
        row = row_of(INTERVALS[kind], ours, theirs, wrong)
        level = int(wrong.any(axis=1).argmax())
        self.rows.append(row._replace(ours=_limits(ours[level]), theirs=_limits(theirs[level])))
        if wrong.any() and not self.causes:
            self.causes += diagnosis.explain_faults(faults)
            if kind == "bca" and len(columns) == 2:
                ties = diagnosis.explain_ties(*columns, strict=self._ours.strict_ties)
                self.causes += [ties] if ties else []

    def report(self, sides: tuple[str, str], boot_version: str | None = None) -> CrosscheckReport:
        causes = self.causes + diagnosis.explain_version(boot_version)
        causes = (causes or [diagnosis.UNSTABLE_INTERVAL]) if self.differs else []
        return CrosscheckReport(self.first_difference, tuple(self.rows), tuple(causes), sides)


def _size(values: Floats | None) -> str:
    return "none" if values is None else " x ".join(map(str, values.shape or (1,))) + " values"


def _limits(pair: Floats) -> str:
    return f"({pair[0]:.5g}, {pair[1]:.5g})"
