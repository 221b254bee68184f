"""Labels as R's factors: their levels, and the order of those."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Ints
from .strata import check_strata, collation_key, stratum_labels


@dataclass(frozen=True, eq=False)
class Factor:
    """Labels, as positions among the levels. A missing label has the code -1."""

    codes: Ints
    levels: tuple[str, ...]
    ordered: bool = False

    def take(self, cases: Any) -> "Factor":
        """Keep some cases, and only the levels that they have."""
        codes = self.codes[cases]
        used = np.unique(codes[codes >= 0])
        renumbered = np.where(codes < 0, -1, np.searchsorted(used, codes))
        return Factor(renumbered, tuple(self.levels[k] for k in used), self.ordered)


def as_factor(values: Any) -> Factor:
    """Read a column as labels, with the levels that occur in R's order."""
    labels = stratum_labels(values)
    known = ~(pd.isna(labels) | np.ma.getmask(values))
    present, codes = labels[known], np.full(len(labels), -1)
    if pd.api.types.infer_dtype(present) == "string":  # text sorts as text, even "10" and "9"
        found, levels = pd.factorize(present)
        order = sorted(range(len(levels)), key=lambda k: collation_key(levels[k]))
        codes[known] = np.argsort(order)[found]
    else:
        codes[known] = check_strata(present, len(present)).codes
    firsts = np.unique(codes[known], return_index=True)[1]
    names = tuple(level_name(label) for label in present[firsts])
    return Factor(codes, names, getattr(labels, "ordered", False))


def level_name(label: Any) -> str:
    """Write a label as R does."""
    if isinstance(label, bool | np.bool_):
        return str(label).upper()
    return f"{label:.15g}" if isinstance(label, float | np.floating) else str(label)
