"""Checking the data, columns and strata given to ``censboot``."""

import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Floats
from ..._base.checks import check_vector, did_you_mean, shown
from ..._base.errors import BootError, warn
from ..._tables.cases import check_data, is_polars
from ..._tables.columns import column_at, labels_by_position
from ..._tables.strata import Strata, check_strata, stratum_labels


@dataclass(frozen=True, eq=False)
class CensoredData:
    """A table, and the positions of its columns of times and of censoring indicators."""

    table: Any
    columns: tuple[int, int]

    def times(self) -> Floats:
        """Return the observed times."""
        return check_vector("The times in data", column_at(self.table, self.columns[0]))

    def status(self) -> Floats:
        """Return the censoring indicators, however they are coded."""
        return check_vector("The indicators in data", column_at(self.table, self.columns[1]))

    def events(self) -> Bools:
        """Return which cases failed, for a scheme that must also know which did not."""
        status = self.status()
        if not np.isin(status, (0, 1)).all():
            raise self.miscoded()
        is_event: Bools = status == 1
        return is_event

    def miscoded(self) -> BootError:
        """Return the error for indicators that cannot be right."""
        return BootError(
            f"Column {self.columns[1] + 1} of data must be 1 for a failure and 0 for a censored "
            f"time; got the values {shown(np.unique(self.status()).tolist())}. Recode it, or name "
            "the columns of times and indicators with index=."
        )


@dataclass(frozen=True, eq=False)
class Grouping:
    """The strata of failure times, or of censoring times, with a label for each case."""

    strata: Strata
    labels: Any
    is_given: bool


def check_censored_data(data: Any, index: Any) -> CensoredData:
    """Require a table without missing values, and two of its columns."""
    table = check_data(data)
    names = labels_by_position(table)
    if len(names) < 2:
        raise BootError(
            f"'data' must be a matrix with at least 2 columns, the times and the censoring "
            f"indicators; got {shown(data)}. Join them in a data frame or with np.column_stack."
        )
    for position in range(len(names)):
        missing = np.flatnonzero(pd.isna(np.asarray(column_at(table, position))))
        if missing.size:
            raise BootError(
                f"missing values not allowed in 'data'; column {position + 1} has {missing.size}, "
                f"the first at position {missing[0]}. Drop those cases, or that column."
            )
    return CensoredData(table, _check_columns(index, names))


def _check_columns(index: Any, names: list[Any]) -> tuple[int, int]:
    given = list(index) if np.iterable(index) and not isinstance(index, str) else [index]
    columns = [_column(label, names) for label in given[:2]]
    if len(set(columns)) < 2:
        raise BootError(
            f"'index' must contain 2 elements, the columns of the times and of the censoring "
            f"indicators; got {shown(index)}. The default is index=(1, 2)."
        )
    if len(given) > 2:
        warn("only first 2 elements of 'index' used. Leave out the others.")
    return columns[0], columns[1]


def _column(label: Any, names: list[Any]) -> int:
    if isinstance(label, str):
        if names.count(label) == 1:
            return names.index(label)
        known = [name for name in names if isinstance(name, str)]
        raise BootError(
            f"index must name exactly one column of data, which has {shown(known)}; got {label!r}."
            + (did_you_mean(label, set(known) - {label}) or " Give its number, counted from 1.")
        )
    is_number = isinstance(label, numbers.Real) and not isinstance(label, bool)
    if not is_number or label not in range(1, len(names) + 1):
        raise BootError(
            f"index counts the columns of data from 1, as in R, up to {len(names)}; got "
            f"{shown(label)}. For the first two columns, write index=(1, 2)."
        )
    return int(label) - 1


def check_groupings(strata: Any, n: int) -> tuple[Grouping, Grouping]:
    """Return the strata of the failure times and those of the censoring times."""
    first, second = (*_label_columns(strata, n), None)[:2]
    return _grouping(first, n), _grouping(second, n)


def _label_columns(strata: Any, n: int) -> list[Any]:
    if isinstance(strata, list | tuple) and len(strata) and all(map(np.ndim, strata)):
        if len(strata) == 2 and n != 2:
            return list(strata)
        strata = pd.DataFrame(strata)
    is_table = (is_polars(strata) and hasattr(strata, "columns")) or (
        isinstance(strata, pd.DataFrame | np.ndarray) and strata.ndim == 2
    )
    if not is_table or not strata.shape[1]:
        return [strata]
    return [column_at(strata, position) for position in range(min(strata.shape[1], 2))]


def _grouping(labels: Any, n: int) -> Grouping:
    strata = check_strata(labels, n)
    is_given = labels is not None
    return Grouping(strata, stratum_labels(labels) if is_given else np.ones(n), is_given)


def joined_labels(first: Grouping, second: Grouping) -> Any:
    """Return both sets of labels as a matrix or, unless they are numbers, a data frame."""
    if first.labels.dtype.kind in "biuf" and second.labels.dtype.kind in "biuf":
        return np.column_stack([first.labels, second.labels])
    return pd.DataFrame({"failure": first.labels, "censoring": second.labels})
