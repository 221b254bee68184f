"""Strata: which cases belong together, and in which order R visits the groups."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.checks import shown
from .._base.errors import BootError
from .cases import is_polars
from .label_order import stratum_codes


@dataclass(frozen=True, eq=False)
class Strata:
    """The stratum of each case, numbered from 0 in R's order, with no number unused."""

    codes: Ints

    @property
    def n(self) -> int:
        """The number of cases."""
        return len(self.codes)

    @functools.cached_property
    def sizes(self) -> Ints:
        """The size of each stratum."""
        return np.bincount(self.codes)

    @functools.cached_property
    def groups(self) -> list[Ints]:
        """The positions of the cases in each stratum."""
        if len(self.sizes) == 1:
            return [np.arange(self.n)]
        return np.split(np.argsort(self.codes, kind="stable"), np.cumsum(self.sizes)[:-1])

    @property
    def first_cases(self) -> Ints:
        """The position of the first case of each stratum."""
        return np.array([group[0] for group in self.groups])

    @functools.cached_property
    def case_sizes(self) -> Ints:
        """For each case, the size of its stratum."""
        return self.sizes[self.codes]

    @property
    def unequal(self) -> bool:
        """Whether the strata differ in size."""
        return len(self.sizes) > 1 and bool((self.sizes != self.sizes[0]).any())

    def centre(self, values: Floats) -> Floats:
        """Subtract from each value, or row of values, the mean of its stratum."""
        centred = np.array(values, dtype=float)
        for group in self.groups:
            centred[group] -= centred[group].mean(axis=0)
        return centred


def check_strata(
    strata: Any, n: int, name: str = "strata", *, codes: Callable[[Any, str], Ints] = stratum_codes
) -> Strata:
    """Number the strata of ``n`` cases by a rule of `label_order`. None means a single stratum."""
    if strata is None:
        return Strata(np.zeros(n, dtype=np.intp))
    if isinstance(strata, str) or not np.iterable(strata):
        raise BootError(
            f"{name} must give a label for each case; got {shown(strata)}. "
            f'Pass the column itself, as in {name}=data["group"].'
        )
    labels = stratum_labels(strata)
    if labels.shape != (n,):
        raise BootError(
            f"{name} must have one label per case ({n}); got "
            f"{len(labels) if labels.ndim == 1 else f'shape {labels.shape}'}."
        )
    missing = np.flatnonzero(pd.isna(labels))
    if missing.size:
        raise BootError(
            f"{name} must have no missing values; got {missing.size}, the first at position "
            f"{missing[0]}. Drop those cases or give them a stratum of their own."
        )
    return Strata(codes(labels, name))


def stratum_labels(strata: Any) -> Any:
    """Copy labels into an array or, where they have an order of their own, a Categorical."""
    if isinstance(getattr(strata, "dtype", None), pd.CategoricalDtype):
        return pd.Categorical(strata).copy()
    if is_polars(strata) and hasattr(getattr(strata, "dtype", None), "categories"):
        levels = strata.dtype.categories
        if hasattr(levels, "to_list"):  # an Enum; a polars Categorical has no order of its own
            return pd.Categorical(strata.to_list(), categories=levels.to_list())
    if np.ma.is_masked(strata):
        strata = strata.tolist()  # masked labels become None
    is_list = isinstance(strata, list | tuple)
    # NumPy would turn a NaN among strings into the label "nan".
    has_text = is_list and any(np.iterable(label) for label in strata)
    labels = np.array(strata, dtype=object if has_text else None)
    return labels[:, 0] if labels.ndim == 2 and labels.shape[1] == 1 else labels
