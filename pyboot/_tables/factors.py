"""Labels as R's factors: their levels, and the order of those."""

import dataclasses
import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from .._base.arrays import Ints
from .._rlang.numbers import format_number
from .collation import sort_texts
from .label_order import factor_codes
from .strata import check_strata, stratum_labels

# pandas has no level for what is missing, so the one that addNA() makes needs a label.
MISSING_LEVEL = "<NA>"


@dataclass(frozen=True, eq=False)
class Factor:
    """Labels, as positions among the levels. A missing label has the code -1."""

    codes: Ints
    levels: tuple[str, ...]
    ordered: bool = False
    # How a model codes the levels, if not by default.
    contrasts: Any = None

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, cases: Any) -> Self:
        return dataclasses.replace(self, codes=self.codes[cases])

    def without_unused_levels(self) -> Self:
        """Keep only the levels that occur."""
        counts = np.bincount(self.codes + 1, minlength=len(self.levels) + 1)[1:]
        if counts.all():
            return self
        return self.with_levels([self.levels[k] for k in counts.nonzero()[0]])

    def with_levels(self, levels: Sequence[str]) -> Self:
        """Number the same labels by other levels. A label that is not among them goes missing."""
        position = {level: k for k, level in enumerate(levels)}
        renumbered = np.array([*(position.get(level, -1) for level in self.levels), -1])
        return dataclasses.replace(self, codes=renumbered[self.codes], levels=tuple(levels))

    def renamed(self, names: Sequence[str]) -> Self:
        """Give each level a new name. Levels that get the same one merge."""
        named = dataclasses.replace(self, levels=tuple(names))
        distinct = dict.fromkeys(names)
        return named if len(distinct) == len(names) else named.with_levels(list(distinct))

    def labels(self) -> Any:
        """Return each case's label, or None."""
        return np.array([*self.levels, None], dtype=object)[self.codes]

    def to_pandas(self) -> pd.Categorical:
        """Return the same as a Categorical."""
        return pd.Categorical.from_codes(self.codes, list(self.levels), ordered=self.ordered)


def as_factor(values: Any) -> Factor:
    """Read a column as labels, with the levels that occur in R's order."""
    if type(values) is np.ndarray and values.dtype.kind in "biuf" and values.ndim == 1:
        return _from_numbers(values)
    labels = stratum_labels(values)
    if isinstance(labels, pd.Categorical):
        return from_categorical(labels).without_unused_levels()
    codes, levels = pd.factorize(labels)
    if all(isinstance(level, str) for level in levels):  # text sorts as text, even "10" and "9"
        texts = tuple(map(str, levels))
        order = _sorted_ascii(frozenset(texts)) if "".join(texts).isascii() else sort_texts(texts)
        return Factor(codes, texts).with_levels(order)
    known = codes >= 0
    codes[known] = check_strata(labels[known], int(known.sum()), codes=factor_codes).codes
    firsts = np.unique(codes[known], return_index=True)[1]
    return Factor(codes, tuple(level_name(label) for label in labels[known][firsts]))


def from_categorical(labels: pd.Categorical) -> Factor:
    """Read a Categorical with all its levels, used or not."""
    names = [level_name(level) for level in labels.categories.tolist()]
    return Factor(labels.codes.astype(np.intp), (), bool(labels.ordered)).renamed(names)


def _from_numbers(values: Any) -> Factor:
    distinct = np.unique(values)
    distinct = distinct[distinct == distinct]
    codes = np.where(values == values, distinct.searchsorted(values), -1)
    # Numbers that are written alike, such as 0.3 and 0.1 + 0.2, are one level.
    return Factor(codes, ()).renamed([level_name(number) for number in distinct.tolist()])


@functools.lru_cache(maxsize=64)
def _sorted_ascii(levels: frozenset[str]) -> list[str]:
    return sort_texts(levels)


@functools.lru_cache(maxsize=1024, typed=True)
def level_name(label: Any) -> str:
    """Write a label as R does."""
    if isinstance(label, bool | np.bool_):
        return str(label).upper()
    return format_number(float(label)) if isinstance(label, float | np.floating) else str(label)
