"""Joins of two data frames, as dplyr makes them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..._base.arrays import Bools, Ints
from ..._base.checks import shown
from ..._base.errors import BootError
from ..._base.memory import check_fits
from .frames import columns_of, frame_of, present
from .groups import rows_by_group
from .stacked_frames import common_column
from .vectors import Vector

Condition: TypeAlias = tuple[str, str, str]
Keys: TypeAlias = str | Sequence[str | Condition] | Mapping[str, str] | None
_ORDERINGS = {">=": np.greater_equal, ">": np.greater, "<=": np.less_equal, "<": np.less}
_SUFFIXES = (".x", ".y")


def left_join(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys = None, *, suffix: Sequence[str] = _SUFFIXES
) -> pd.DataFrame:
    """Give each row of ``x`` the columns of each row of ``y`` that matches it, or else NA.

    R name: ``left_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        The result has the order of ``x``.
    by : str, sequence of str or dict, optional
        The columns to match, by default all that both have; a dict pairs names in ``x`` with names
        in ``y``. NA matches NA. Factors pool their levels, or become text beside text. The sequence
        may hold conditions such as ``("date", ">=", "start")``, which keep both their columns.
        With ``"closest >="`` or the like, only the nearest value of ``y`` that passes is matched.
    suffix : pair of str
        What to add to the names of other columns that both have.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.left_join(pd.DataFrame({"id": [2, 1]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   2  NaN
    1   1  0.5
    """
    return _join(x, y, by, suffix, keeps_x=True, keeps_y=False)


def inner_join(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys = None, *, suffix: Sequence[str] = _SUFFIXES
) -> pd.DataFrame:
    """Do as `left_join`, but leave out the rows of ``x`` that match none.

    R name: ``inner_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        As for `left_join`.
    by : str, sequence of str or dict, optional
        The columns to match.
    suffix : pair of str
        What to add to the names of other columns that both have.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.inner_join(pd.DataFrame({"id": [2, 1]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   1  0.5
    """
    return _join(x, y, by, suffix, keeps_x=False, keeps_y=False)


def right_join(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys = None, *, suffix: Sequence[str] = _SUFFIXES
) -> pd.DataFrame:
    """Do as `inner_join`, and then add the rows of ``y`` that match none.

    R name: ``right_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        As for `left_join`.
    by : str, sequence of str or dict, optional
        The columns to match.
    suffix : pair of str
        What to add to the names of other columns that both have.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.right_join(pd.DataFrame({"id": [2], "w": [0.5]}), pd.DataFrame({"id": [1, 2]}))
       id    w
    0   2  0.5
    1   1  NaN
    """
    return _join(x, y, by, suffix, keeps_x=False, keeps_y=True)


def full_join(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys = None, *, suffix: Sequence[str] = _SUFFIXES
) -> pd.DataFrame:
    """Do as `left_join`, and then add the rows of ``y`` that match none.

    R name: ``full_join``, of the package dplyr.

    Parameters
    ----------
    x, y : DataFrame
        As for `left_join`.
    by : str, sequence of str or dict, optional
        The columns to match.
    suffix : pair of str
        What to add to the names of other columns that both have.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> import pandas as pd
    >>> from pyboot import rstats
    >>> rstats.full_join(pd.DataFrame({"id": [2]}), pd.DataFrame({"id": [1], "w": [0.5]}))
       id    w
    0   2  NaN
    1   1  0.5
    """
    return _join(x, y, by, suffix, keeps_x=True, keeps_y=True)


def _join(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys, suffix: Sequence[str], keeps_x: bool, keeps_y: bool
) -> pd.DataFrame:
    (pairs, orderings), suffix = _conditions(x, y, by), check_suffixes("suffix", suffix)
    left, right = (dict(zip(d.columns, columns_of(d), strict=True)) for d in (x, y))
    # Each key holds the values of x, and then those of y.
    keys = {ours: common_column(ours, [left[ours], right[pairs[ours]]]) for ours in pairs}
    in_x, in_y = _matches(list(keys.values()), len(x), len(y))
    for ours, sign, theirs in orderings:
        both = common_column(ours, [left[ours], right[theirs]])
        passes = _in_order(both, sign, in_x, len(x) + in_y)
        in_x, in_y = in_x[passes], in_y[passes]
    in_x, in_y = _with_unmatched(in_x, in_y, len(x) * keeps_x, len(y) * keeps_y)
    in_either = np.where(in_x >= 0, in_x, len(x) + in_y)
    others = [name for name in right if name not in pairs.values()]
    columns = [keys[n].take(in_either) if n in keys else left[n].take(in_x) for n in left]
    columns += [right[name].take(in_y) for name in others]
    return frame_of(
        columns, joined_names(list(left), others, pairs, suffix), pd.RangeIndex(len(in_x))
    )


def joined_names(
    left: Sequence[str],
    right: Sequence[str],
    keys: Mapping[str, str],
    suffixes: Sequence[str] = _SUFFIXES,
) -> list[str]:
    """Name the columns of a join. Those on the ``right`` do not include its keys."""

    def distinct(name: str, suffix: str, rivals: Sequence[str]) -> str:
        while suffix and name in rivals:
            name, rivals = name + suffix, [*left, *right]
        return name

    return [
        *(name if name in keys else distinct(name, suffixes[0], right) for name in left),
        *(distinct(name, suffixes[1], left) for name in right),
    ]


def check_suffixes(name: str, given: Sequence[str]) -> Sequence[str]:
    """Require two different endings."""
    ends = [end for end in given if isinstance(end, str)] if np.ndim(given) == 1 else []
    if len(ends) != 2 or ends[0] == ends[1]:
        raise BootError(f"{name} must be two different texts; got {shown(given)}.")
    return ends


def _conditions(
    x: pd.DataFrame, y: pd.DataFrame, by: Keys
) -> tuple[dict[str, str], list[Condition]]:
    """Pair the columns that must be equal. List the other conditions, with the closest last."""
    if by is None:
        by = [name for name in present("x", x, x) if name in present("y", y, y)]
    if isinstance(by, Mapping):
        by = [(ours, "==", theirs) for ours, theirs in by.items()]
    items = [by] if isinstance(by, str) else by
    conditions = [item if isinstance(item, tuple) else (item, "==", item) for item in items]
    if not conditions:
        raise BootError("x and y have no column in common. Name the columns to match in by.")
    signs = ("==", *_ORDERINGS, *(f"closest {sign}" for sign in _ORDERINGS))
    for condition in (c for c in conditions if len(c) != 3 or c[1] not in signs):
        raise BootError(
            f'a condition must be like ("a", ">=", "b"), with one of {signs}; got {condition}.'
        )
    present("x", x, [ours for ours, _, _ in conditions])
    present("y", y, [theirs for _, _, theirs in conditions])
    pairs = {ours: theirs for ours, sign, theirs in conditions if sign == "=="}
    others = [condition for condition in conditions if condition[1] != "=="]
    return pairs, sorted(others, key=lambda condition: condition[1] not in _ORDERINGS)


def _ranks(keys: list[Vector], size: int) -> Ints:
    ranks = np.empty(size, np.intp)
    for rank, rows in enumerate(rows_by_group([key.bare() for key in keys], size)):
        ranks[rows] = rank
    return ranks


def _matches(keys: list[Vector], size_x: int, size_y: int) -> tuple[Ints, Ints]:
    """Return the row of each frame in each pair that has the same keys."""
    ours, theirs = np.split(_ranks(keys, size_x + size_y), [size_x])
    order = theirs.argsort(kind="stable")
    starts, ends = (theirs[order].searchsorted(ours, side) for side in ("left", "right"))
    counts = ends - starts
    check_fits(32 * int(counts.sum()), f"A join of {counts.sum()} pairs", "Match more columns.")
    in_x = np.arange(size_x).repeat(counts)
    return in_x, order[np.arange(len(in_x)) + (starts - (counts.cumsum() - counts))[in_x]]


def _in_order(values: Vector, sign: str, ours: Ints, theirs: Ints) -> Bools:
    """Tell which pairs of values pass a condition. NA equals NA, and is in no order with others."""
    ranks, missing = _ranks([values], values.size), values.missing()
    gaps = ranks[ours] - ranks[theirs]
    passes: Bools = _ORDERINGS[sign.removeprefix("closest ")](gaps, 0)
    passes &= missing[ours] == missing[theirs]
    if sign not in _ORDERINGS:
        least = np.full(values.size, values.size)
        np.minimum.at(least, ours[passes], abs(gaps[passes]))
        passes &= abs(gaps) == least[ours]
    return passes


def _with_unmatched(in_x: Ints, in_y: Ints, size_x: int, size_y: int) -> tuple[Ints, Ints]:
    """Pair with -1 each row that has no match: those of x in their places, those of y last."""
    only_x, only_y = np.setdiff1d(np.arange(size_x), in_x), np.setdiff1d(np.arange(size_y), in_y)
    places = in_x.searchsorted(only_x)
    in_x, in_y = np.insert(in_x, places, only_x), np.insert(in_y, places, -1)
    return np.append(in_x, np.full(len(only_y), -1)), np.append(in_y, only_y)
