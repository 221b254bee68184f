"""``read_r``: the data in R's files."""

import os
from typing import Any

import numpy as np
import pandas as pd

from .._base.checks import did_you_mean, shown
from .._base.errors import BootError, warn, warns_once
from .._compare.rows import listed
from .._robjects.decoding import clock_times, decode, decode_argument
from .._robjects.files import check_path, read_file, refusing_deep_nesting
from .._robjects.values import UNCONVERTED, RValue
from ._reading import describe, is_run, nested_objects
from ._saved_runs import complete, read_fields


@warns_once
def read_r(path: str | os.PathLike[str], name: str | None = None) -> Any:
    """Open the data that R saved, without R.

    R name: ``readRDS`` and ``load``. Code in the file is never run, and comes as None.

    Parameters
    ----------
    path : str or path
        A file written by ``saveRDS`` or ``save``, with any compression.
    name : str, optional
        One object of a workspace or one element of a list, such as "cars" or "study$cars".

    Returns
    -------
    object
        The object in an .rds file, or a dict of those in an .RData file. Data frames, tibbles and
        matrices with names become DataFrames; factors, dates and named vectors, Series; other
        vectors and matrices, arrays; single values, scalars; lists, dicts or lists; and runs,
        results as from `read_rds`. Whole numbers and logicals with gaps become floats. A factor
        keeps its contrasts. ``attrs`` has "tibble" for a tibble, and "groups" for a grouped one.

    Examples
    --------
    R is used here only to make a file.

    >>> from rpy2.robjects import r  # doctest: +SKIP
    >>> _ = r('k <- 3; save(k, women, file = "work.RData")')  # doctest: +SKIP
    >>> from pyboot.interop import read_r
    >>> read_r("work.RData")["k"]  # doctest: +SKIP
    3.0
    >>> read_r("work.RData", "women").shape  # doctest: +SKIP
    (15, 2)
    """
    content = read_file(check_path(path))
    if name is not None:
        content = _select(content, name, os.fspath(path))
    if content.kind in ("opaque", "call", "symbol"):
        raise BootError(
            f"path must hold data; {name or os.fspath(path)} is {describe(content)}. In R, save "
            "the numbers that you need from it as a data frame, a matrix or a list."
        )
    lost: list[str] = []
    with refusing_deep_nesting(path):
        data = _convert(content, name or "", lost)
    if lost:
        warn(
            "Complex numbers, raw bytes and S4 objects cannot be read, so these are None: "
            f"{listed(lost)}. In R, convert them to plain numbers or text."
        )
    return data


def _select(content: RValue, name: Any, path: str) -> RValue:
    known = {label: value for label, value in nested_objects(content) if label}
    if not known:
        raise BootError(f"{path} holds a single object, which has no name. Leave out name=.")
    if not isinstance(name, str) or name not in known:
        outermost = [label for label in known if "$" not in label]
        raise BootError(
            f"name must choose one of the objects in {path}: {listed(outermost, 20)}; got "
            f"{shown(name)}.{did_you_mean(name, known)}"
        )
    return known[name]


def _convert(value: RValue, name: str, lost: list[str]) -> Any:
    if value is UNCONVERTED:
        lost.append(name)
    if is_run(value):
        try:
            return complete(read_fields(value), value, None)
        except BootError as error:
            warn(f"{name or 'The run'} comes as a dict. {error}")
    if value.inherits("POSIXlt"):
        return pd.Series(clock_times(value))
    if value.kind != "list":
        return _plain(_labelled(value))
    steps = [f"{name}${label}".lstrip("$") or f"[[{k}]]" for k, label in enumerate(value.names, 1)]
    if value.inherits("data.frame"):
        lost += [
            step for step, item in zip(steps, value.values, strict=True) if item is UNCONVERTED
        ]
        return _plain(decode(value))
    items = [_convert(item, step, lost) for step, item in zip(steps, value.values, strict=True)]
    if not any(value.names) and (items or "names" not in value.attributes):
        return items
    # An element with no name, or with one that is taken, goes by its position.
    record: dict[str | int, Any] = {}
    for position, (label, item) in enumerate(zip(value.names, items, strict=True)):
        record[label if label and label not in record else position] = item
    return record


def _labelled(value: RValue) -> Any:
    """Convert a vector or an array, with the names of its dimensions if it has any."""
    sides = [names.strings or None for names in value.attribute("dimnames").values]
    if not any(sides) or "tsp" in value.attributes:
        return decode_argument(value)
    array = np.asarray(decode(value))
    if array.ndim == 2:
        return pd.DataFrame(array, index=sides[0], columns=sides[1])
    levels = [names or range(size) for names, size in zip(sides, array.shape, strict=True)]
    index = pd.MultiIndex.from_product(levels) if array.ndim > 1 else levels[0]
    return pd.Series(array.ravel(), index=index)


def _plain(data: Any) -> Any:
    """Replace pandas' own types of text and logicals, which statsmodels cannot take."""
    if isinstance(data, pd.DataFrame):
        for position in range(data.shape[1]):
            data.isetitem(position, _plain(data.iloc[:, position]))
    elif isinstance(data, pd.Series) and isinstance(data.dtype, pd.BooleanDtype):
        return data.astype("Float64").astype(float)
    elif isinstance(data, pd.Series) and isinstance(data.dtype, pd.StringDtype):
        return data.astype(object)
    return data
