"""Putting data frames one below another, as base R does and as dplyr does."""

from __future__ import annotations

import collections
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import shown
from ..._base.errors import BootError, warn
from ..._rlang.identifiers import make_unique
from .coercion import as_kind_of, converted, join, texts, with_levels, without_class
from .frames import are_numbers, columns_of, frame_of, is_frame, read_matrix, row_labels
from .new_frames import side_by_side
from .vectors import NUMERIC, TEMPORAL, Items, Vector, labelled, objects, read_atomic, read_list


def stacked(given: list[tuple[str, Any]]) -> pd.DataFrame:
    """Bind labelled parts by rows, where one at least is a data frame."""
    parts = [(label, _matrix_as_frame(x)) for label, x in given if _has_cells(x)]
    if not parts:
        return next(x for _, x in given if is_frame(x)).copy()
    leader = next((x for _, x in parts if is_frame(x) or isinstance(x, Mapping)), None)
    if leader is None:
        raise BootError(
            "R passes over a data frame without rows, and would name the columns after the "
            f"values {shown(parts[0][1])}. Give the row as a dict, or as a data frame."
        )
    titles = list(leader)
    if any(list(x) != titles for _, x in parts if is_frame(x) and not is_frame(leader)):
        raise BootError(
            f"a first row must have the names of the data frames, in their order; got {titles}."
        )
    blocks = [_columns_for(titles, x) for _, x in parts]
    frames = [block for block, (_, x) in zip(blocks, parts, strict=True) if is_frame(x)]
    columns = [
        _column(model, [block[k] for block in blocks], [block[k] for block in frames])
        for k, model in enumerate((frames or blocks)[0])
    ]
    return frame_of(columns, titles, _row_index(parts, [block[0].size for block in blocks]))


def _has_cells(x: Any) -> bool:
    return bool(x.size if getattr(x, "ndim", 1) > 1 else read_list(x).size)


def _matrix_as_frame(x: Any) -> Any:
    if getattr(x, "ndim", 1) < 2 or is_frame(x):
        return x
    matrix = read_matrix(x)
    return side_by_side([("", labelled(np.asarray(x), matrix.rows, objects(matrix.titles())))])


def _columns_for(titles: list[Any], x: Any) -> list[Vector]:
    """Return what one part adds to each column."""
    if is_frame(x):
        columns, own = columns_of(x), list(x.columns)
    elif (row := read_list(x)).kind == "list":
        columns = [read_atomic("an item of a row", item, names=False) for item in row.values]
        own = list(x) if isinstance(x, Mapping) else titles
    else:
        if len(titles) % row.size:
            warn("number of columns of result is not a multiple of vector length")
        return [row.named(None).take(np.array([k % row.size])) for k in range(len(titles))]
    if len(columns) != len(titles) or len({column.size for column in columns}) > 1:
        raise BootError(
            f"numbers of columns of arguments do not match: each part must have {len(titles)}, of "
            f"one length; got {shown(x)}. To fill gaps with NA, use rstats.bind_rows()."
        )
    if own == titles:
        return columns
    if set(own) != set(titles) or len(set(own)) < len(own):
        raise BootError(f"names do not match previous names: {shown(own)}, after {shown(titles)}.")
    return [columns[own.index(title)] for title in titles]


def _column(model: Vector, parts: list[Vector], of_frames: list[Vector]) -> Vector:
    """Join the parts of a column. The first frame decides whether it is a factor, or dates."""
    if model.kind in TEMPORAL:
        return join([as_kind_of(model, part) for part in parts])
    if model.kind != "factor":
        return _widened_in_turn(model, [without_class(part) for part in parts])
    offered = [
        p.levels if p.kind == "factor" else texts(p) for p in of_frames if p.kind not in NUMERIC
    ]
    levels = list(dict.fromkeys(v for labels in offered for v in labels if v is not None))
    ordered = all(part.detail.ordered for part in of_frames if part.kind == "factor")
    column = join([with_levels(part, levels, ordered) for part in parts])
    if column.missing().sum() > sum(part.missing().sum() for part in parts):
        warn("invalid factor level, NA generated")
    return column


def _widened_in_turn(model: Vector, parts: list[Vector]) -> Vector:
    """Join parts, widening the column as each comes: TRUE, then 2, then "a" gives "1" first."""
    done = [model.take(np.empty(0, np.intp))]
    for part in parts:
        done = [*done, part] if part.kind == done[0].kind else [join([join(done), part])]
    return join(done)


def _row_index(parts: list[tuple[str, Any]], heights: list[int]) -> pd.Index:
    """Number the rows on, until a part brings names or numbers of its own."""
    names: list[str | int] = []
    is_counting = True
    for (label, x), height in zip(parts, heights, strict=True):
        onwards = range(len(names) + 1, len(names) + height + 1)
        if not is_frame(x) and read_list(x).kind != "list":
            names.append(label or onwards[0])  # R keeps this label only among other names
            continue
        rows = x.index if is_frame(x) else pd.RangeIndex(height)
        is_counting = is_counting and not label and rows.equals(pd.RangeIndex(height))
        if is_counting:
            names += onwards
        elif label:
            names += [label] if height == 1 else [f"{label}.{own}" for own in row_labels(rows)]
        else:
            names += row_labels(rows)
    if is_counting:
        return pd.RangeIndex(len(names))
    rows = _numbered_if_possible(make_unique(map(str, names), sep=""))
    # Numbers that had to be made distinct are text in R.
    have_repeated = len(set(map(str, names))) < len(names)
    return rows.astype("Int64") if have_repeated and are_numbers(rows) else rows


def _numbered_if_possible(names: list[str]) -> pd.Index:
    if all(
        name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 10 for name in names
    ):
        return pd.Index([int(name) - 1 for name in names])
    return pd.Index(names)


def bind_rows(
    *parts: pd.DataFrame | pd.Series | Items | None, id_: str | None = None
) -> pd.DataFrame:
    """Put data frames one below another, with NA in the columns that some of them lack.

    R name: ``bind_rows``, of the package dplyr.

    Parameters
    ----------
    *parts : DataFrame, Series, dict, list or None
        Data frames; rows, as Series or dicts; or lists or dicts of data frames. Factors pool their
        levels, or become text beside text. Text and numbers cannot share a column.
    id_ : str, optional
        The name of a first column that tells each row's part, by its key or else its number.

    Returns
    -------
    DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.bind_rows({"a": 1}, {"a": 2, "b": 5})
       a    b
    0  1  NaN
    1  2  5.0
    """
    given = [pair for part in parts for pair in _frames_in("", part)]
    frames = [frame for _, frame in given]
    blocks = [dict(zip(frame.columns, columns_of(frame), strict=True)) for frame in frames]
    titles = list(dict.fromkeys(title for block in blocks for title in block))
    gaps = [Vector(np.full(len(frame), np.nan), "logical") for frame in frames]
    columns = [
        common_column(title, [b.get(title, gap) for b, gap in zip(blocks, gaps, strict=True)])
        for title in titles
    ]
    if id_ is not None:
        has_keys = all(key for key, _ in given)
        keys = objects(key if has_keys else str(k) for k, (key, _) in enumerate(given, 1))
        columns.insert(0, Vector(keys.repeat([len(frame) for frame in frames]), "text"))
        titles.insert(0, id_)
    return frame_of(columns, titles, _repaired_rows(frames))


def _frames_in(key: str, x: Any) -> list[tuple[str, pd.DataFrame]]:
    if x is None:
        return []
    if isinstance(x, list | tuple):
        return [pair for item in x for pair in _frames_in("", item)]
    if isinstance(x, Mapping) and _holds_parts(list(x.values())):
        return [pair for name, item in x.items() for pair in _frames_in(str(name), item)]
    if isinstance(x, Mapping) or _is_row(x):
        x = side_by_side([(str(name), item) for name, item in x.items()]).reset_index(drop=True)
    if not is_frame(x) or not x.columns.is_unique:
        raise BootError(
            f"each part must be a data frame or a row, with distinct names; got {shown(x)}."
        )
    return [(key, x)]


def _is_row(x: Any) -> bool:
    return isinstance(x, pd.Series) and x.index.dtype.kind not in "iu"


def _holds_parts(items: list[Any]) -> bool:
    """Tell the items of a dict of frames or rows from those of a dict of columns."""
    are_rows = bool(items) and all(map(_is_row, items))
    return are_rows or any(isinstance(item, pd.DataFrame | Mapping) for item in items)


def common_column(title: str, parts: list[Vector]) -> Vector:
    """Join the parts of a column by dplyr's rules."""
    # A column of NA alone takes any type.
    typed = [p for p in parts if not (p.kind in NUMERIC and p.missing().all())]
    kinds = {
        "text" if p.kind == "factor" else "number" if p.kind in NUMERIC else p.kind for p in typed
    }
    if len(kinds) > 1:
        raise BootError(
            f'Can\'t combine {" and ".join(sorted(kinds))} in the column "{title}". Convert it to '
            "one type."
        )
    orders = {tuple(p.levels) if p.detail.ordered else () for p in typed if p.kind == "factor"}
    if len(orders) > 1:
        raise BootError(f'Can\'t combine factors with different orders in the column "{title}".')
    if any(part.kind == "text" for part in typed):
        return join([converted(part, "text") for part in parts])
    return join(parts)


def _repaired_rows(frames: list[pd.DataFrame]) -> pd.Index:
    """Keep names that are text. Those that repeat, or are lacking, get the number of their row."""
    named = [not (are_numbers(frame.index) and frame.index.is_unique) for frame in frames]
    if not any(named):
        return pd.RangeIndex(sum(map(len, frames)))
    names = [
        name
        for frame, has_names in zip(frames, named, strict=True)
        for name in (row_labels(frame.index) if has_names else [""] * len(frame))
    ]
    counts = collections.Counter(names)
    return pd.Index([n if n and counts[n] == 1 else f"{n}...{k}" for k, n in enumerate(names, 1)])
