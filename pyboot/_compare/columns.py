"""A data set of either language as plain columns, and how two of them differ."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._base.arrays import Bools, Floats
from .._robjects.encoding import from_polars
from .._tables.cases import is_polars
from .._tables.factors import level_name
from .rows import listed
from .tolerance import Tolerance, differing

# Columns that have no namesake are tried against each other only if they are this few.
_MOST_TRIED = 30


@dataclass(frozen=True, eq=False)
class Column:
    name: str | None
    # For labels, their positions among the levels. NaN where a value is missing.
    numbers: Floats
    levels: NDArray[np.str_] | None = None
    # Whether the order of the levels was chosen, as a factor's is.
    is_factor: bool = False

    def shown(self, row: int) -> str:
        value = self.numbers[row]
        if np.isnan(value):
            return "missing"
        return f"{value:.10g}" if self.levels is None else f'"{self.levels[int(value)]}"'


Table = tuple[Column, ...]


class Difference(NamedTuple):
    text: str
    # Otherwise the two may be the same data in another form, such as logarithms or other codes.
    is_certain: bool


def table_of(data: Any) -> Table | None:
    """Return the columns of numbers, labels and times; None if there are none."""
    if is_polars(data):
        data = from_polars(data)
    if isinstance(data, np.ndarray) and data.dtype.names:
        data = pd.DataFrame(data)
    if isinstance(data, np.matrix):
        data = data.A
    if isinstance(data, pd.DataFrame):
        columns = [_column(n if isinstance(n, str) else None, c) for n, c in data.items()]
    elif isinstance(data, np.ndarray) and data.ndim > 1 and data.size:
        columns = [_column(None, column) for column in data.reshape(len(data), -1).T]
    elif isinstance(data, np.ndarray | pd.Series | pd.Index | pd.Categorical):
        columns = [_column(None, data if data.ndim == 1 else np.ravel(data))]
    elif isinstance(data, list | tuple | range):
        columns = [_column(None, pd.Series(data))]
    else:
        return None
    return tuple(filter(None, columns)) or None


def _column(name: str | None, values: Any) -> Column | None:
    if type(values) is np.ndarray and values.dtype.kind in "biuf":
        return Column(name, values.astype(float))
    try:
        return _converted(name, pd.Series(values))
    except (TypeError, ValueError, OverflowError):  # such as a date that pandas cannot hold
        return None


def _converted(name: str | None, series: pd.Series) -> Column | None:
    kind = pd.api.types.infer_dtype(series)
    if kind in ("string", "categorical"):
        labels = pd.Categorical(series)
        levels = np.array([level_name(level) for level in labels.categories], dtype=str)
        codes = np.where(labels.codes < 0, np.nan, labels.codes)
        return Column(name, codes, levels, kind == "categorical")
    if kind in ("datetime64", "datetime", "date"):
        series = (pd.to_datetime(series, utc=True) - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
    elif kind not in ("integer", "floating", "mixed-integer-float", "boolean", "decimal"):
        return None
    return Column(name, series.to_numpy(dtype=float, na_value=np.nan, copy=True))


def table_difference(ours: Table, theirs: Table, tolerance: Tolerance) -> Difference | None:
    """Say how the rows, or the columns that both tables have, differ."""
    pairs = _namesakes(ours, theirs)
    if len(ours[0].numbers) != len(theirs[0].numbers):
        return _missing_rows(ours, theirs, pairs or _by_position(ours, theirs))
    compared = pairs or _lookalikes(ours, theirs, tolerance)
    unequal = [(pair, wrong) for pair in compared if (wrong := _unequal(*pair, tolerance)).any()]
    if not unequal:
        return _other_levels(compared)
    if not any(_unmatched_rows(compared)):
        row = min(int(wrong.argmax()) for _, wrong in unequal) + 1
        return Difference(
            f"The data have the same rows in another order, from row {row}. Resamples are "
            "positions, so sort, merge and group as R does.",
            True,
        )
    # Two vectors are surely counterparts, but one may be, say, the logarithm of the other.
    is_near_copy = len(ours) == len(theirs) == 1 and unequal[0][1].mean() < 0.5
    certain = [(p, wrong) for p, wrong in unequal if (pairs or is_near_copy) and not _recodes(*p)]
    (our, their), wrong = (certain or unequal)[0]
    rows = np.flatnonzero(wrong)
    others = [_title(pair[1], theirs) for pair, _ in (certain or unequal)[1:]]
    return Difference(
        f"The data differ in {_title(their, theirs)}, in {len(rows)} of {len(wrong)} rows: "
        f"{listed((rows + 1).tolist(), 5)}, counted from 1. Row {rows[0] + 1} is "
        f"{our.shown(rows[0])} in Python and {their.shown(rows[0])} in R."
        + (f" They also differ in {listed(others, 4)}." if others else ""),
        bool(certain),
    )


Pairs = list[tuple[Column, Column]]


def _namesakes(ours: Table, theirs: Table) -> Pairs:
    """Pair columns by name, allowing for the dots and the X that R puts into names."""
    pairs: Pairs = []
    for spell in (str, lambda name: re.sub(r"^X(?=[\W\d_])|[\W_]", "", name)):
        our_rest, their_rest = _unpaired(ours, theirs, pairs)
        named = {spell(column.name): column for column in reversed(their_rest) if column.name}
        for column in our_rest:
            if column.name and spell(column.name) in named:
                pairs.append((column, named.pop(spell(column.name))))
    return pairs


def _unpaired(ours: Table, theirs: Table, pairs: Pairs) -> tuple[list[Column], list[Column]]:
    taken = {column for pair in pairs for column in pair}
    return [c for c in ours if c not in taken], [c for c in theirs if c not in taken]


def _by_position(ours: Table, theirs: Table) -> Pairs:
    return list(zip(ours, theirs, strict=True)) if len(ours) == len(theirs) else []


def _lookalikes(ours: Table, theirs: Table, tolerance: Tolerance) -> Pairs:
    """Pair the columns of a matrix or a vector: by their values, and then by position."""
    found: Pairs = []
    if max(len(ours), len(theirs)) <= _MOST_TRIED and len(ours) * len(theirs) > 1:
        tried = [(_unequal(a, b, tolerance).mean(), a, b) for a in ours for b in theirs]
        for share, our, their in sorted(tried, key=lambda entry: entry[0]):
            if share < 0.5 and not any(our in pair or their in pair for pair in found):
                found.append((our, their))
    our_rest, their_rest = _unpaired(ours, theirs, found)
    return found + _by_position(tuple(our_rest), tuple(their_rest))


def _labels(column: Column) -> NDArray[Any]:
    """Write a column as text, in which equal values are equal to 12 digits."""
    if column.levels is None:
        return np.char.mod("%.12g", column.numbers + 0.0)
    codes = np.nan_to_num(column.numbers, nan=-1).astype(np.intp)
    spelled = [{"TRUE": "1", "FALSE": "0"}.get(level, level) for level in column.levels.tolist()]
    return np.array([*spelled, "nan"])[codes]


def _unequal(ours: Column, theirs: Column, tolerance: Tolerance) -> Bools:
    if ours.levels is None and theirs.levels is None:
        return differing(ours.numbers, theirs.numbers, *tolerance)
    return np.asarray(_labels(ours) != _labels(theirs))


def _recodes(ours: Column, theirs: Column) -> bool:
    """Tell whether one column has a number for each label of the other, as 1 for "yes"."""
    if (ours.levels is None) == (theirs.levels is None):
        return False
    our, their = _labels(ours).tolist(), _labels(theirs).tolist()
    return len({*zip(our, their, strict=True)}) == len({*our}) == len({*their})


def _title(column: Column, table: Table) -> str:
    if column.name:
        return f'column "{column.name}"'
    return f"column {table.index(column) + 1}" if len(table) > 1 else "their values"


def _unmatched_rows(pairs: Pairs) -> tuple[list[int], list[int]]:
    """Return the rows, from 1, of ours and of theirs that the other table lacks."""
    ours, theirs = (
        list(zip(*(_labels(column).tolist() for column in side), strict=True))
        for side in zip(*pairs, strict=True)
    )

    def lacking(rows: list[Any], others: list[Any]) -> list[int]:
        left, found = Counter(others), []
        for number, row in enumerate(rows, 1):
            left[row] -= 1
            if left[row] < 0:
                found.append(number)
        return found

    return lacking(ours, theirs), lacking(theirs, ours)


def _missing_rows(ours: Table, theirs: Table, pairs: Pairs) -> Difference:
    counts = len(ours[0].numbers), len(theirs[0].numbers)
    text = f"The data have {counts[0]} rows in Python and {counts[1]} in R."
    unmatched = _unmatched_rows(pairs) if pairs else ([], [])
    sides = ("Python", "R")
    for side, other, rows, count in zip(sides, sides[::-1], unmatched, counts, strict=True):
        if 0 < len(rows) < count:
            text += (
                f" {other} lacks {side}'s row{'s' * (len(rows) > 1)} {listed(rows, 5)}, counted "
                "from 1."
            )
    return Difference(f"{text} Check filters, slices and what is done with missing values.", True)


def _other_levels(pairs: Pairs) -> Difference | None:
    for ours, theirs in pairs:
        if ours.levels is not None and theirs.levels is not None and theirs.is_factor:
            shared = set(ours.levels.tolist()) & set(theirs.levels.tolist())
            our, their = (
                [level for level in levels.tolist() if level in shared]
                for levels in (ours.levels, theirs.levels)
            )
            if our != their:
                return Difference(
                    f"The levels of {_title(theirs, (theirs,))} are {listed(our)} in Python, and "
                    f"{listed(their)} in R. The first is a model's baseline: make a Categorical "
                    "with R's order.",
                    False,
                )
    return None
