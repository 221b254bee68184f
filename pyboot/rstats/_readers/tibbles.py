"""What the readers of readr, readxl and haven share: some arguments, and the frame they return."""

import collections
import itertools
import math
import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._base.checks import check_count, check_flag, check_number, shown
from ..._base.errors import BootError

Names: TypeAlias = bool | str | Sequence[str]

GUESSED_ROWS = 1000  # how many rows decide the type of a column
_REPAIRED = re.compile(r"(\.\.\.\d+)+$|^\.\.\.$|^\.\.[1-9]\d*$")


def check_names(col_names: Names) -> tuple[bool, list[str] | None]:
    """Return whether the first row holds the names, and the names that are given instead."""
    if not np.iterable(col_names):
        return check_flag("col_names", col_names), None
    names = [col_names] if isinstance(col_names, str) else list(col_names)
    if not all(isinstance(name, str) for name in names):
        raise BootError(f"col_names must be True, False or a list of names; got {shown(names)}.")
    return False, names


def check_limit(n_max: float) -> int | None:
    """Return the most rows to read, or None for all."""
    number = check_number("n_max", n_max, finite=False)
    return None if number < 0 or number == math.inf else check_count("n_max", n_max)


def unique_names(names: Sequence[str]) -> list[str]:
    """Add its place to each name that is blank or repeated: ``...1``, ``dose...3``."""
    stems = [_REPAIRED.sub("", name) for name in names]
    counts = collections.Counter(stems)
    return [
        stem if stem and counts[stem] == 1 else f"{stem}...{place}"
        for place, stem in zip(itertools.count(1), stems)
    ]


def tibble(columns: dict[str, ArrayLike]) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    frame.attrs["tibble"] = True
    return frame


def truth_values(numbers: ArrayLike) -> ArrayLike:
    """Return ones and zeros as ``bool``, unless some are missing."""
    return numbers if np.isnan(numbers).any() else np.asarray(numbers, bool)


def texts(cells: Sequence[str | None]) -> ArrayLike:
    return np.array([np.nan if cell is None else cell for cell in cells], dtype=object)
