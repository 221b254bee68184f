"""Comparing the numeric variables that two scripts name alike, as they are at the end."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from .._base.arrays import Floats
from .columns import Table, table_difference
from .recording.logs import Kind
from .recording.processes import Recording
from .recording.scripts import common_name
from .report import Cause, Row
from .tolerance import Tolerance, differing, row_of

_R_LOOP = re.compile(r"\bfor\s*\(\s*([\w.]+)\s+in\b")
_PYTHON_LOOP = re.compile(r"^\s*for\s+([\w\s,()]+?)\s+in\b", re.MULTILINE)
_R_POSITIONS = re.compile(r"([\w.]+)\s*(?:<-|=).*\b(?:which|which\.m..|order|match|sample[.\w]*)\(")
# A variable has no replicates beside it to say how large rounding errors around zero may be.
_ROUNDING = 1e-13


def compare_variables(
    ours: Recording, theirs: Recording, tolerance: Tolerance, ignored: Collection[str]
) -> Iterator[tuple[Row, Cause | None]]:
    our_code, their_code = ("\n".join(side.script.lines) for side in (ours, theirs))
    counters = _R_LOOP.findall(their_code) + re.findall(
        r"\w+", " ".join(_PYTHON_LOOP.findall(our_code))
    )
    skipped = {common_name(name) for name in (*counters, *ignored)}
    positions = set(_R_POSITIONS.findall(their_code))
    entries = {common_name(ours.log.variable(e)[0]): e for e in ours.log.entries(Kind.VARIABLE)}
    tolerance = tolerance._replace(atol=max(tolerance.atol, _ROUNDING))
    for entry in theirs.log.entries(Kind.VARIABLE):
        name, their = theirs.log.variable(entry)
        if their is not None and common_name(name) in entries.keys() - skipped:
            our = ours.log.variable(entries[common_name(name)])[1]
            assert our is not None
            yield from _compare(name, our, their, tolerance, name in positions)


def _compare(
    name: str, ours: Table, theirs: Table, tolerance: Tolerance, is_position: bool
) -> Iterator[tuple[Row, Cause | None]]:
    if {column.name for column in ours} & {column.name for column in theirs} - {None}:
        sizes = [f"{len(table[0].numbers)} x {len(table)}" for table in (ours, theirs)]
        found = table_difference(ours, theirs, tolerance)
        if found and (found.is_certain or len(ours[0].numbers) != len(theirs[0].numbers)):
            yield Row(name, False, "", *sizes), Cause("variable", f"{name}: {found.text}")
        else:
            yield Row(name, True, "", *sizes), None
        return
    our, their = _matrix(ours), _matrix(theirs)
    if our is not None and their is not None:
        row = _compare_numbers(name, our, their, tolerance, is_position)
        text = f"{name} ends as {row.ours} in Python and {row.theirs} in R"
        detail = ", where it differs most" if our.size > 1 and row.difference else ""
        yield row, None if row.agrees else Cause("variable", f"{text}{detail}.")


def _matrix(table: Table) -> Floats | None:
    columns = [column.numbers for column in table if column.levels is None]
    return np.column_stack(columns) if columns and len(columns[0]) else None


def _compare_numbers(
    name: str, ours: Floats, theirs: Floats, tolerance: Tolerance, is_position: bool
) -> Row:
    # R's replicate() and sapply() put in columns what Python's loops put in rows.
    layouts = [layout for layout in (ours, ours.T) if layout.shape == theirs.shape]
    if not layouts:
        return Row(name, False, "", *(f"{len(m)} x {m.shape[1]} values" for m in (ours, theirs)))
    rows = [row_of(name, m, theirs, differing(m, theirs, *tolerance)) for m in layouts]
    best = next((row for row in rows if row.agrees), rows[0])
    may_count = (is_position or theirs.size > 1) and (theirs >= 1).all() and not (theirs % 1).any()
    if may_count and any(np.array_equal(layout + 1, theirs) for layout in layouts):
        return best._replace(agrees=True, difference="counts from 0")
    return best
