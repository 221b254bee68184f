"""A vector, a matrix or an array of either language, in one form."""

import dataclasses
import datetime
import numbers
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._robjects.values import NA_INTEGER, NUMERIC_KINDS, RValue
from ..._tables.factors import level_name

_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_NUMBERS = ("integer", "floating", "mixed-integer-float", "boolean", "decimal", "empty")
_SCALARS = (numbers.Number, np.generic, str, datetime.date, datetime.timedelta)

Labels = Sequence[Any] | None


@dataclass(frozen=True, eq=False)
class Cells:
    # Floats with NaN for NA; for text, objects with None. Times are in seconds.
    array: NDArray[Any]
    kind: Literal["number", "truth", "text", "time", "duration"]
    # Along each dimension. Python's may be whole numbers, which may be mere positions.
    labels: tuple[Labels, ...]
    # A factor's.
    levels: tuple[str, ...] | None = None
    # R's unit of a duration, in seconds.
    unit: int = 1

    def squeezed(self) -> "Cells":
        """Drop the dimensions of length 1, but for the last one."""
        kept = [k for k, size in enumerate(self.array.shape) if size != 1]
        kept = kept or [max(range(self.array.ndim), key=lambda k: self.labels[k] is not None)]
        array = self.array.reshape([self.array.shape[k] for k in kept])
        return dataclasses.replace(self, array=array, labels=tuple(self.labels[k] for k in kept))

    def transposed(self) -> "Cells":
        return dataclasses.replace(self, array=self.array.T, labels=self.labels[::-1])

    def shown(self, at: tuple[int, ...]) -> str:
        item = self.array[at]
        if pd.isna(item):
            return "missing"
        if self.kind == "text":
            return f'"{item[:57] + "..." if len(item) > 60 else item}"'
        if self.kind == "time" and abs(item) < 9e9:
            return str(pd.Timestamp(item, unit="s")).removesuffix(" 00:00:00")
        return str(bool(item)).upper() if self.kind == "truth" else f"{item:.10g}"

    @property
    def size_text(self) -> str:
        return " x ".join(map(str, self.array.shape)) + " value" + "s" * (self.array.size != 1)


def cells_of_r(value: RValue) -> Cells | None:
    if value.kind not in (*NUMERIC_KINDS, "character"):
        return None
    sides = value.attribute("dimnames").values or [value.attribute("names")]
    labels = [side.strings or None for side in sides]
    labels += [None] * (len(value.attribute("dim").values) - len(labels))
    if value.kind == "character":
        return Cells(value.shaped(np.array(value.values, dtype=object)), "text", tuple(labels))
    if value.inherits("factor"):
        levels = value.attribute("levels").strings
        codes = np.where(value.values == NA_INTEGER, 0, value.values)
        texts = value.shaped(np.array([None, *levels], dtype=object)[codes])
        return Cells(texts, "text", tuple(labels), tuple(x for x in levels if x is not None))
    if value.inherits("Date") or value.inherits("POSIXct"):
        return Cells(value.floats() * (86400 if value.inherits("Date") else 1), "time", (*labels,))
    if value.inherits("difftime"):
        unit = _SECONDS.get("".join(value.attribute("units").strings), 1)
        return Cells(value.floats() * unit, "duration", tuple(labels), unit=unit)
    return Cells(value.floats(), "truth" if value.kind == "logical" else "number", tuple(labels))


def cells_of(value: object) -> Cells | None:
    """Return None for what is not numbers, text or times in a regular shape."""
    if isinstance(value, RValue):
        return cells_of_r(value)
    if isinstance(value, Mapping):
        inner = cells_of(list(value.values()))
        return inner and dataclasses.replace(inner, labels=(list(value), *inner.labels[1:]))
    if isinstance(value, pd.DataFrame):
        return _labelled(cells_of(value.to_numpy()), value.index, value.columns)
    if isinstance(value, pd.Series) and value.index.nlevels > 1:
        return _unstacked(value)
    if isinstance(value, pd.Series):
        return _labelled(_flat(value), value.index)
    if isinstance(value, pd.Index | pd.api.extensions.ExtensionArray):
        return _flat(pd.Series(value))
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if value is None or value is pd.NA or isinstance(value, _SCALARS):
        return _flat(pd.Series([value]))
    return _nested(value) if isinstance(value, np.ndarray | list | tuple | range) else None


def _nested(value: Any) -> Cells | None:
    if isinstance(value, np.ma.MaskedArray):
        value = value.tolist()
    if isinstance(value, np.ndarray) and value.dtype == object and value.ndim == 1:
        value = list(value) if all(isinstance(row, np.ndarray) for row in value) else value
    try:
        array = np.atleast_1d(np.asarray(value))
        if array.dtype.kind in "US" and not isinstance(value, np.ndarray):
            array = np.asarray(value, dtype=object)  # NumPy would make text of a NaN
    except (ValueError, TypeError):  # ragged
        return None
    flat = None if array.dtype.names else _flat(pd.Series(array.ravel()))
    return flat and Cells(flat.array.reshape(array.shape), flat.kind, (None,) * array.ndim)


def _flat(series: pd.Series) -> Cells | None:
    if isinstance(series.dtype, pd.CategoricalDtype):
        levels = tuple(map(level_name, series.cat.categories))
        texts = np.array([*levels, None], dtype=object)[series.cat.codes.to_numpy()]
        return Cells(texts, "text", (None,), levels)
    kind = pd.api.types.infer_dtype(series)
    if kind.startswith("mixed") and all(isinstance(x, numbers.Real) for x in series.dropna()):
        kind = "floating"
    try:
        if kind == "string":
            return Cells(series.to_numpy(object, na_value=None), "text", (None,))
        if kind in ("datetime64", "datetime", "date"):
            since = pd.to_datetime(series, utc=True) - pd.Timestamp(0, tz="UTC")
            return Cells(since.dt.total_seconds().to_numpy(), "time", (None,))
        if kind in ("timedelta64", "timedelta"):
            seconds = pd.to_timedelta(series).dt.total_seconds()
            return Cells(seconds.to_numpy(), "duration", (None,))
        if kind in _NUMBERS or series.isna().all():
            floats = series.to_numpy(float, na_value=np.nan)
            return Cells(floats, "truth" if kind == "boolean" else "number", (None,))
    except (TypeError, ValueError, OverflowError):  # such as a date that pandas cannot hold
        pass
    return None


def _labelled(cells: Cells | None, *indexes: pd.Index) -> Cells | None:
    return cells and dataclasses.replace(cells, labels=tuple(map(labels_of, indexes)))


def labels_of(index: pd.Index) -> Labels:
    if index.nlevels > 1:
        return [".".join(map(level_name, key)) for key in index]
    return index  # type: ignore[no-any-return]


def _unstacked(series: pd.Series) -> Cells | None:
    """Lay out a table that has an index for each dimension."""
    sides = [series.index.unique(k) for k in range(series.index.nlevels)]
    whole = pd.MultiIndex.from_product(sides)
    if len(whole) != len(series) or not series.index.is_unique:
        return _labelled(_flat(series), series.index)
    cells = _flat(series.reindex(whole))
    return cells and Cells(cells.array.reshape([*map(len, sides)]), cells.kind, tuple(sides))


def spelling(label: object) -> str:
    """Spell a label so that R's and Python's ways of writing one name are equal."""
    text = level_name(label)
    try:
        return f"{float(text[:-1]) / 100 if text.endswith('%') else float(text):.10g}"
    except ValueError:
        # statsmodels writes factor(cyl)6 as C(cyl)[T.6.0].
        plain = re.sub(r"^X(?=[\W\d_])|\b(C|factor)\(|\[T\.|\.0\]|[\W_]", "", text)
        return plain.casefold() or text
