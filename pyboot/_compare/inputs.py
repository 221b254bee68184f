"""How two calls differ in what they were given: the data, the settings and the stream."""

import enum
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._tables.strata import Strata
from .columns import table_difference
from .facts import Facts, Position
from .rows import Cause, Row, listed
from .tolerance import Tolerance, differing

# The settings that decide which resamples are drawn, and have no bearing on t0.
_PER_CASE = ("strata", "weights", "L")
_DESIGN = ("R", "sim", "m", "simple", "l", "endcorr", "n_sim", "norm", *_PER_CASE)
_SAMPLE_KINDS = {0: '"Rounding"', 1: '"Rejection"'}
_GENERATORS = {3: '"Mersenne-Twister"', 7: '"L\'Ecuyer-CMRG"'}


class Doubt(enum.Enum):
    """What a difference in an input means."""

    WRONG = "a slip, even if the results happen to agree"
    ARGUMENT = "explains any difference in the results"
    DRAWS = "explains a difference in t, but not in t0"
    FORM = "may be the same data in another form, so the statistic is looked at too"


class Input(NamedTuple):
    """One thing that both calls were given. It has a cause if it differs."""

    row: Row
    cause: Cause | None = None
    doubt: Doubt = Doubt.DRAWS


def compare_inputs(ours: Facts, theirs: Facts, tolerance: Tolerance) -> list[Input]:
    data = list(_data(ours, theirs, tolerance))
    # Where the rows are wrong, so is whatever has a value for each row.
    follow = _PER_CASE if any(i.doubt == Doubt.WRONG for i in data) else ()
    settings = (
        i._replace(cause=None) if i.row.quantity in follow else i
        for i in _settings(ours.settings, theirs.settings, tolerance)
    )
    return [*data, *settings, *_stream(ours, theirs)]


def _data(ours: Facts, theirs: Facts, tolerance: Tolerance) -> Iterator[Input]:
    if ours.data is None or theirs.data is None:
        return
    sizes = (f"{len(table[0].numbers)} x {len(table)}" for table in (ours.data, theirs.data))
    found = table_difference(ours.data, theirs.data, tolerance)
    row = Row("data", found is None, "", *sizes)
    if found is None:
        yield Input(row)
    else:
        yield Input(row, Cause("data", found.text), Doubt.WRONG if found.is_certain else Doubt.FORM)


def _settings(
    ours: dict[str, Any], theirs: dict[str, Any], tolerance: Tolerance
) -> Iterator[Input]:
    shared = [name for name in ours if name in theirs]
    wrong = [name for name in shared if not _is_same(ours[name], theirs[name], tolerance)]
    for name in wrong:
        our, their = _shown(ours[name]), _shown(theirs[name])
        text = f"{name}= is {our} in Python and {their} in R."
        if our == their:
            text = f"{name}= {_detail(ours[name], theirs[name], tolerance)}"
        row = Row(name, False, "", our, their)
        yield Input(row, Cause("setting", text), Doubt.DRAWS if name in _DESIGN else Doubt.ARGUMENT)
    if shared and not wrong:
        yield Input(Row("settings", True))


def _is_same(ours: Any, theirs: Any, tolerance: Tolerance) -> bool:
    if type(ours) is not type(theirs):
        return False
    if isinstance(ours, Strata):
        return np.array_equal(ours.codes, theirs.codes)
    if isinstance(ours, np.ndarray):
        if ours.shape != theirs.shape:
            return False
        return ours.tobytes() == theirs.tobytes() or not differing(ours, theirs, *tolerance).any()
    return bool(ours == theirs)


def _shown(value: Any) -> str:
    if value is None:
        return "not given"
    if isinstance(value, Strata):
        return f"{len(value.sizes)} strata"
    if isinstance(value, np.ndarray):
        few = len(value) <= 4
        return ", ".join(f"{x:.10g}" for x in value) if few else f"{len(value)} numbers"
    return ", ".join(f'"{word}"' for word in value) if isinstance(value, tuple) else str(value)


def _detail(ours: Any, theirs: Any, tolerance: Tolerance) -> str:
    """Tell apart two settings that look alike from afar."""
    if not isinstance(ours, Strata):
        at = int(differing(ours, theirs, *tolerance).argmax())
        return f"has {ours[at]:.10g} in Python and {theirs[at]:.10g} in R as its value {at + 1}."
    if ours.n != theirs.n:
        return f"has {ours.n} labels in Python and {theirs.n} in R."
    if len(np.unique([ours.codes, theirs.codes], axis=1).T) == len(ours.sizes):
        return (
            "makes the same groups, but in another order, and they are resampled in that order. "
            "Pass a Categorical with the levels of R's factor."
        )
    rows = np.flatnonzero(ours.codes != theirs.codes) + 1
    return f"puts other cases together: rows {listed(rows.tolist(), 5)}, counted from 1, differ."


def _stream(ours: Facts, theirs: Facts) -> Iterator[Input]:
    if ours.start is None or theirs.start is None:
        return
    if ours.start == theirs.start:
        yield Input(Row("seed", True))
    else:
        yield Input(Row("seed", False), _explain_stream(ours.start, theirs.start))


def _explain_stream(ours: Position, theirs: Position) -> Cause:
    for name, kinds, our, their in (
        ("kind", _GENERATORS, ours[0] % 100, theirs[0] % 100),
        ("sample_kind", _SAMPLE_KINDS, ours[0] // 10000, theirs[0] // 10000),
    ):
        if our != their:
            cure = f"Pass {name}={kinds[their]} to set_seed." if their in kinds else ""
            text = f"R's random stream is of another kind. {cure or 'pyboot does not have it.'}"
            return Cause("stream", text)
    return Cause(
        "stream",
        "The random stream is at another position when the call starts: the seeds differ, or one "
        "side has drawn more numbers since its seed was set.",
    )
