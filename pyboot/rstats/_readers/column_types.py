"""Turning a column of text into truth values, numbers, dates or labels, as R does."""

import contextlib
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats
from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._rlang.reading_numbers import read_numbers
from ..._tables.factors import as_factor

CLASSES = (
    "logical",
    "integer",
    "numeric",
    "double",
    "real",
    "character",
    "factor",
    "Date",
    "POSIXct",
    "NULL",
)

_SPACE = " \t\n\v\f"
_TRUTH = {"T": 1.0, "TRUE": 1.0, "F": 0.0, "FALSE": 0.0}
# R takes these too, but only in a column that is declared logical.
_DECLARED_TRUTH = _TRUTH | {"true": 1.0, "True": 1.0, "false": 0.0, "False": 0.0}
_WHOLE = re.compile(r"\s*[-+]?\d+", re.ASCII)
_LARGEST_INTEGER = 2**31 - 1


@dataclass(frozen=True)
class Spelling:
    """How a file writes its values."""

    dec: str = "."
    na_strings: tuple[str, ...] = ("NA",)
    numerals: str = "allow.loss"
    try_logical: bool = True

    def guess(self, cells: Sequence[str], *, as_is: bool) -> Any:
        """Return the first of logical, integer, double and text that fits every cell."""
        known, present = self.present(cells)
        if not present:
            return np.full(len(cells), np.nan)
        if self.try_logical and all(cell in _TRUTH for cell in present):
            return _with_missing(np.array([_TRUTH[cell] for cell in present], bool), known)
        numbers = self.numbers(present)
        if numbers is None or self._loses_too_much(present):
            return self._labels(cells, as_factors=not as_is)
        is_integer = _are_integers(present, numbers)
        return _with_missing(numbers.astype(np.int64) if is_integer else numbers, known)

    def convert(self, cells: Sequence[str], r_class: str, name: str) -> Any:
        """Return the cells as the class that the caller declared for them."""
        if r_class in ("character", "factor"):
            return self._labels(cells, as_factors=r_class == "factor")
        known, present = self.present([cell.strip(_SPACE) for cell in cells])
        values = self._as_class(present, r_class)
        if values is None:
            culprit = next((c for c in present if self._as_class([c], r_class) is None), present)
            raise BootError(
                f'colClasses makes column "{name}" {r_class}, but it holds {shown(culprit)}. '
                "If that marks a missing value, add it to na_strings; else change the class."
            )
        column = _with_missing(values, known)
        # The zone tells times, which models count in seconds, from dates.
        return pd.DatetimeIndex(column, tz="UTC").array if r_class == "POSIXct" else column

    def present(self, cells: Sequence[str]) -> tuple[Bools, Sequence[str]]:
        """Return which cells are neither missing nor blank, and those cells."""
        absent = {"", *self.na_strings}
        if absent.isdisjoint(cells) and not any(map(str.isspace, cells)):
            return np.ones(len(cells), bool), cells
        known = [cell not in absent and bool(cell.strip(_SPACE)) for cell in cells]
        return np.array(known), [cell for cell, kept in zip(cells, known, strict=True) if kept]

    def numbers(self, cells: Sequence[str]) -> Floats | None:
        """Return the cells as doubles, or None if one of them is not a number."""
        if self.dec != ".":
            cells = [cell.replace(".", "?").replace(self.dec, ".") for cell in cells]
        try:
            values = read_numbers(cells)
        except ValueError:
            return None
        # R sees the NA in the name NAN, and gives up.
        nans = itertools.compress(cells, np.isnan(values).tolist())
        is_name = any(cell.lstrip().startswith("NA") for cell in nans)
        return None if is_name else values

    def _as_class(self, cells: Sequence[str], r_class: str) -> Any:
        if r_class == "logical":
            is_valid = all(cell in _DECLARED_TRUTH for cell in cells)
            return np.array([_DECLARED_TRUTH[cell] for cell in cells], bool) if is_valid else None
        if r_class in ("Date", "POSIXct"):
            return _dates(cells, "D" if r_class == "Date" else "us")
        numbers = self.numbers(cells)
        if numbers is None or r_class != "integer":
            return numbers
        return numbers.astype(np.int64) if _are_integers(cells, numbers) else None

    def _labels(self, cells: Sequence[str], *, as_factors: bool) -> Any:
        labels = np.array([np.nan if c in self.na_strings else c for c in cells], dtype=object)
        return categorical(labels) if as_factors else labels

    def _loses_too_much(self, cells: Sequence[str]) -> bool:
        if self.numerals == "allow.loss":
            return False
        for cell in cells:
            if int(re.sub(r"[eE].*|\D", "", cell).lstrip("0")[:17] or 0) >= 2**53:
                if self.numerals == "warn.loss":
                    warn(f'accuracy loss in conversion from "{cell}" to numeric')
                return self.numerals == "no.loss"
        return False


def categorical(labels: Any) -> pd.Categorical:
    """Return labels as a factor with R's default levels."""
    factor = as_factor(labels)
    return pd.Categorical.from_codes(factor.codes, list(factor.levels))


def _are_integers(cells: Sequence[str], numbers: Floats) -> bool:
    return bool((abs(numbers) <= _LARGEST_INTEGER).all()) and all(map(_WHOLE.fullmatch, cells))


def _dates(cells: Sequence[str], unit: str) -> Any:
    """Read year-month-day, with a time of day or without."""
    if all(re.match(r"\d{4}[-/]\d\d?[-/]\d", cell) for cell in cells):
        with contextlib.suppress(ValueError):
            moments = pd.to_datetime(list(cells), format="ISO8601", utc=True).tz_localize(None)
            return moments.to_numpy().astype(f"M8[{unit}]").astype("M8[us]")
    return None


def _with_missing(values: Any, known: Bools) -> Any:
    """Spread values over the known rows. Only floats and dates have a missing value."""
    if known.all():
        return values
    column = np.full(len(known), None, values.dtype if values.dtype.kind == "M" else float)
    column[known] = values
    return column
