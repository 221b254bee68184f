"""Reading users' objects as R's vectors, and giving results back as ordinary objects."""

import datetime
import functools
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.arrays import Bools, Ints
from ..._base.checks import shown
from ..._base.errors import BootError
from ..._base.types import Array
from ..._tables.factors import level_name

Scalar: TypeAlias = bool | int | float | str | np.generic | datetime.date | datetime.timedelta
Column: TypeAlias = NDArray[Any] | pd.Categorical | pd.Series
Values: TypeAlias = Scalar | Array | Sequence[object] | None
Result: TypeAlias = Scalar | Column | pd.DataFrame | None
Items: TypeAlias = Sequence[Any] | Mapping[str, Any]
Names: TypeAlias = NDArray[np.object_]
Kind: TypeAlias = Literal[
    "logical", "integer", "double", "text", "factor", "date", "time", "duration", "list"
]

NUMERIC = ("logical", "integer", "double")
TEMPORAL = ("date", "time", "duration")
_NUMBER_KINDS: dict[str, Kind] = {"b": "logical", "i": "integer", "u": "integer", "f": "double"}
_INFERRED: dict[str, Kind] = {
    "boolean": "logical",
    "empty": "logical",
    "integer": "integer",
    "floating": "double",
    "mixed-integer-float": "double",
}
_SCALARS = (bool, int, float, str, np.generic, datetime.date, datetime.timedelta, type(pd.NA))


class Vector(NamedTuple):
    """Values of one of R's types.

    Truth values and integers are floats if any is missing. Text is held as objects, with None for
    NA; a factor as codes, with -1; a time in UTC.
    """

    values: NDArray[Any]
    kind: Kind
    names: Names | None = None
    detail: Any = None  # a factor's CategoricalDtype, or a time's zone

    @property
    def size(self) -> int:
        """The number of values."""
        return len(self.values)

    @property
    def levels(self) -> list[str]:
        """A factor's levels, as R writes them."""
        return [level_name(level) for level in self.detail.categories.tolist()]

    def missing(self) -> Bools:
        """Tell which values are NA."""
        if self.kind == "factor":
            return self.values < 0
        if self.values.dtype.kind == "f":
            return np.asarray(np.isnan(self.values))
        return np.asarray(pd.isna(self.values))

    def named(self, names: Names | None) -> "Vector":
        """Return the same values under other names."""
        return Vector(self.values, self.kind, names, self.detail)

    def take(self, places: Ints) -> "Vector":
        """Pick values by position from 0, where -1 gives NA."""
        values, names = self.values, self.names
        if len(places) and places.min() < 0:
            gap = -1 if self.kind == "factor" else np.nan if self.kind in NUMERIC else None
            values = np.append(values, np.array([gap], None if gap else values.dtype))
            names = None if names is None else np.append(names, objects([None]))
        return Vector(
            values[places], self.kind, None if names is None else names[places], self.detail
        )

    def recycled(self, size: int) -> "Vector":
        """Repeat or cut to a size. No values give NA."""
        if size == self.size:
            return self
        return self.take(np.arange(size) % self.size if self.size else np.full(size, -1))

    def bare(self) -> NDArray[Any] | pd.Categorical:
        """Return the values as users hold them, without names."""
        if self.kind == "factor":
            return pd.Categorical.from_codes(self.values, dtype=self.detail, validate=False)
        if self.kind == "time":
            return pd.DatetimeIndex(self.values, tz="UTC").tz_convert(self.detail).array
        if self.kind in ("logical", "integer") and self.values.dtype.kind == "f":
            is_whole = not np.isnan(self.values).any()
            dtype = bool if self.kind == "logical" else np.int64
            return self.values.astype(dtype) if is_whole else self.values
        return self.values

    def result(self) -> Any:
        """Return the values as users hold them: a Series or a dict if they have names."""
        if self.kind != "list":
            return self.bare() if self.names is None else pd.Series(self.bare(), index(self.names))
        if self.names is None:
            return self.values.tolist()
        items = dict(zip(self.names, self.values, strict=True))
        if len(items) < self.size:
            raise BootError(
                f"a dict cannot hold the repeated names in {shown(self.names)}. Use a list."
            )
        return items


def objects(items: Any) -> NDArray[np.object_]:
    """Put items in an array as they are, even if they are arrays themselves."""
    return np.fromiter(items, object)


def index(names: Names | Sequence[str | None], title: str | None = None) -> pd.Index:
    """Make an index of text. A statistic asks for the same short one again and again."""
    made = _short_index(tuple(names)).view() if len(names) <= 64 else pd.Index(list(names))
    made.name = title
    return made


@functools.lru_cache(maxsize=256)
def _short_index(names: tuple[str | None, ...]) -> pd.Index:
    return pd.Index(list(names))


def names_in(labels: pd.Index) -> Names | None:
    """Return the names that an index holds. One of integers only counts."""
    if labels.dtype.kind in "iu":
        return None
    if isinstance(labels, pd.MultiIndex):
        raise BootError("labels must have one level; got a MultiIndex. Use reset_index() first.")
    return objects(None if pd.isna(label) else level_name(label) for label in labels.tolist())


def is_scalar(x: object) -> bool:
    """Recognise a single value that is in no container."""
    return isinstance(x, _SCALARS) or (isinstance(x, np.ndarray) and not x.ndim)


def read(x: Any, names: bool = True) -> Vector:
    """Read a scalar, a vector, or a matrix by columns. None is R's NULL. Nothing is copied."""
    if type(x) is np.ndarray:
        return _read_array(x if x.ndim == 1 else x.ravel("F"))
    if isinstance(x, pd.Series | pd.Index):
        vector = read(x.values if isinstance(x.dtype, np.dtype) else x.array)
        return vector.named(names_in(x.index)) if names and isinstance(x, pd.Series) else vector
    if isinstance(x, pd.api.extensions.ExtensionArray):
        return _read_extension(x)
    if isinstance(x, bool | int | float | np.number | np.bool_):
        return _read_array(np.array([x]))
    if x is None or isinstance(x, _SCALARS):
        return _read_objects(objects([] if x is None else [x]))
    if isinstance(x, list | tuple):
        return _read_objects(objects(x))
    if isinstance(x, Mapping):
        return _read_objects(objects(x.values())).named(objects(map(str, x)))
    if isinstance(x, np.ma.MaskedArray):
        return _read_objects(objects(x.ravel("F").tolist()))
    if isinstance(x, pd.DataFrame):
        return _joined([read(column, names=False) for _, column in x.items()])
    if isinstance(x, range) or hasattr(x, "__array__"):
        return read(np.asarray(x, np.int64 if isinstance(x, range) else None))
    raise BootError(f"a vector of numbers, text, labels or dates is needed; got {shown(x)}.")


def read_atomic(name: str, x: Any, names: bool = True) -> Vector:
    """Read an argument that cannot be a list of vectors."""
    vector = read(x, names)
    if vector.kind == "list":
        raise BootError(
            f"{name} must be a vector of single values; got {shown(x)}. Join its parts with "
            "rstats.unlist()."
        )
    return vector


def read_list(x: Any) -> Vector:
    """Read a list, a dict or a frame as R's list, and anything else as a vector."""
    if isinstance(x, list | tuple):
        return Vector(objects(x), "list")
    if isinstance(x, pd.DataFrame):
        columns = objects(column.reset_index(drop=True) for _, column in x.items())
        return Vector(columns, "list", names_in(x.columns))
    if isinstance(x, Mapping):
        return Vector(objects(x.values()), "list", objects(map(str, x)))
    return read(x)


def _read_array(x: NDArray[Any]) -> Vector:
    code = x.dtype.kind
    if code in _NUMBER_KINDS:
        return Vector(x, _NUMBER_KINDS[code])
    if code in "UT":
        return Vector(x.astype(object), "text")
    if code == "O":
        return _read_objects(x)
    if code == "m":
        return Vector(x, "duration")
    if code != "M":
        raise BootError(f"values must be real numbers, text, labels or dates; got {x.dtype}.")
    if (x > x.astype("M8[D]")).any():
        raise BootError(
            "a datetime without a zone stands for R's Date, but these have a time of day. Give "
            'them a zone, as with column.dt.tz_localize("UTC").'
        )
    return Vector(x, "date")


def _read_extension(x: Any) -> Vector:
    if isinstance(x, pd.Categorical):
        return Vector(x.codes.astype(np.intp), "factor", None, x.dtype)
    if isinstance(x.dtype, pd.DatetimeTZDtype):
        return Vector(x.tz_convert(None).to_numpy(), "time", None, x.tz)
    if x.dtype.kind in _NUMBER_KINDS:
        values = x.to_numpy(float, na_value=np.nan) if x.isna().any() else np.asarray(x.to_numpy())
        return Vector(values, _NUMBER_KINDS[x.dtype.kind])
    if isinstance(x.dtype, pd.StringDtype):
        return Vector(x.to_numpy(object, na_value=None), "text")
    return _read_array(np.asarray(x))


def _read_objects(x: NDArray[np.object_]) -> Vector:
    missing = pd.isna(x)
    inferred = pd.api.types.infer_dtype(x[~missing])
    if inferred == "string":
        return Vector(np.where(missing, objects([None]), x) if missing.any() else x, "text")
    if inferred in _INFERRED:
        values = np.where(missing, np.nan, x).astype(float) if missing.any() else x.tolist()
        return Vector(np.array(values, None if len(x) else bool), _INFERRED[inferred])
    if inferred in ("date", "datetime", "datetime64"):
        return read(pd.to_datetime(x))
    if inferred in ("timedelta", "timedelta64"):
        return read(pd.to_timedelta(x))
    if all(isinstance(item, bool | int | float | str | np.generic) for item in x[~missing]):
        return _joined([read(np.nan if gap else v) for v, gap in zip(x, missing, strict=True)])
    return Vector(x, "list")


def _joined(parts: list[Vector]) -> Vector:
    # Joining needs the conversions, which are built on this module.
    from .coercion import join, without_class

    return join([without_class(part) for part in parts])


def labelled(cells: NDArray[Any], rows: Names | None, columns: Names | None) -> Any:
    """Return a matrix: a DataFrame if it has names."""
    if rows is None and columns is None:
        return cells
    down, across = (None if names is None else index(names) for names in (rows, columns))
    return pd.DataFrame(cells, down, across)


def like(x: Any, vector: Vector) -> Any:
    """Give a result for each value of ``x`` its shape and its names."""
    values = vector.bare()
    if isinstance(x, np.ndarray) and x.ndim:
        return values if x.ndim == 1 else np.asarray(values).reshape(x.shape, order="F")
    if isinstance(x, pd.Series):
        return values if x.index.dtype.kind in "iu" else pd.Series(values, x.index)
    if isinstance(x, pd.DataFrame):
        return pd.DataFrame(np.asarray(values).reshape(x.shape, order="F"), x.index, x.columns)
    if not is_scalar(x):
        return values
    return np.nan if values[0] is None else values[0]  # None alone would be NULL
