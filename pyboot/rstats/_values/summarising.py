"""R's ``summary`` of data."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import check_count, shown
from ..._base.errors import BootError
from .._quantiles import quantile
from .._summaries import mean
from .coercion import numbers
from .frames import columns_of, is_frame, read_matrix
from .vectors import Values, Vector, read_atomic

_SIX = ("Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max.")
_GAPS = "NA's"


def summary(object: Values, maxsum: int | None = None) -> pd.Series | pd.DataFrame:
    """Summarise data: numbers and dates by their quartiles and mean, labels by their counts.

    R name: ``summary``. Fits and other results have a method of that name.

    Parameters
    ----------
    object : array_like
        A vector, a factor, a matrix or a data frame.
    maxsum : int, optional
        The most entries for a factor, whose rarest levels are pooled as "(Other)". By default 100,
        or 7 in a data frame.

    Returns
    -------
    Series or DataFrame
        R's entries under R's labels, not rounded. A table has a column for each of its own, with
        NaN in the rows that do not apply to that column.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.summary([1, 2, 6, None]).to_dict()
    {'Min.': 1.0, '1st Qu.': 1.5, 'Median': 2.0, 'Mean': 3.0, '3rd Qu.': 4.0, 'Max.': 6.0,
     "NA's": 1.0}
    """
    x: Any = object
    is_table = getattr(x, "ndim", 1) > 1
    most = (7 if is_table else 100) if maxsum is None else check_count("maxsum", maxsum, minimum=2)
    if not is_table:
        return pd.Series(_entries(read_atomic("object", x, names=False), most))
    if is_frame(x):
        columns, titles = columns_of(x), list(x.columns)
    else:
        matrix = read_matrix(x)
        columns, titles = matrix.by_columns(), matrix.titles()
    entries = [_entries(column, most) for column in columns]
    labels = list(dict.fromkeys(label for own in entries for label in own))
    labels.sort(key=lambda label: label == _GAPS)
    cells = {k: [own.get(label, np.nan) for label in labels] for k, own in enumerate(entries)}
    return pd.DataFrame(cells, labels).set_axis(titles, axis=1)


def _entries(x: Vector, most: int) -> dict[str, Any]:
    if x.kind == "text":
        return {"Length": x.size, "Class": "character", "Mode": "character"}
    if x.kind == "list":
        raise BootError(f"a column must hold single values; got {shown(x.values)}.")
    missing = x.missing()
    gaps = {_GAPS: int(missing.sum())} if missing.any() else {}
    known = x._replace(values=x.values[~missing])
    if x.kind == "factor":
        return _counts(known, most - len(gaps)) | gaps
    if x.kind == "logical":
        counts = {"FALSE": int((known.values == 0).sum()), "TRUE": int((known.values == 1).sum())}
        return {"Mode": "logical"} | {label: n for label, n in counts.items() if n} | gaps
    values = numbers(known)
    six: Any = np.full(6, np.nan)
    if len(values):
        six = np.insert(np.asarray(quantile(values)), 3, mean(values))
    if x.kind == "date":
        six = pd.to_datetime(np.floor(six), unit="D")
    elif x.kind == "time":
        six = pd.to_datetime(six, unit="s", utc=True).tz_convert(x.detail)
    return dict(zip(_SIX, six, strict=True)) | gaps


def _counts(x: Vector, most: int) -> dict[str, Any]:
    levels = x.levels
    counts = np.bincount(x.values, minlength=len(levels))
    if len(levels) <= most:
        return dict(zip(levels, counts.tolist(), strict=True))
    commonest = np.argsort(-counts, kind="stable")
    kept = {levels[k]: int(counts[k]) for k in commonest[: most - 1]}
    return kept | {"(Other)": int(counts[commonest[most - 1 :]].sum())}
