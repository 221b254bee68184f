"""The types of the public functions' arguments.

They say what an argument must be able to do, not whose class it is. So they hold for pandas and
polars alike, with or without type stubs, and naming them imports neither.
"""

# Modules that use these postpone their annotations, so that help() shows the names unexpanded.

from collections.abc import Callable, Hashable, Mapping, Sequence, ValuesView
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "Array",
    "Axes",
    "Counts",
    "Data",
    "Estimates",
    "FloatOrArray",
    "Frame",
    "Function",
    "Index",
    "Labels",
    "MaybeNone",
    "Model",
    "Number",
    "Numbers",
    "Panels",
    "Pool",
    "Rows",
    "Seed",
    "Statistic",
]


class Array(Protocol):
    """A NumPy array or scalar, or a Series or data frame of pandas or polars."""

    # Not __array__, which pandas' own arrays, from .values or .unique(), do not all declare.
    @property
    def shape(self) -> tuple[int, ...]: ...


class Rows(Array, Protocol):
    """An array, record array, Series or data frame, whose rows are the cases."""

    def __len__(self) -> int: ...


class _Predictor(Protocol):
    @property
    def predict(self) -> Callable[..., object]: ...


class _StatsmodelsFit(Protocol):
    """Its wrapper declares this method, and finds ``predict`` only when the program runs."""

    @property
    def save(self) -> Callable[..., object]: ...


class Pool(Protocol):
    """A ``concurrent.futures.Executor`` or a Dask client."""

    @property
    def submit(self) -> Callable[..., object]: ...


class _Dataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:

    class Axes:
        """Stands for matplotlib's class, which is optional and slow to import."""


Number: TypeAlias = float | np.integer[Any] | np.floating[Any] | np.bool_
"""One number, Python's or NumPy's."""

Numbers: TypeAlias = float | Array | Sequence[float | Array | Sequence[float | Array | None] | None]
"""A number, or a list, array, Series or data frame of them. None in a list is missing."""

Counts: TypeAlias = float | Array | Sequence[float | Array]
"""A whole number, or several. ``1e4`` counts as whole."""

Seed: TypeAlias = float | Array | Sequence[float | Array]
"""An integer, or a whole state such as ``b.seed`` or R's ``.Random.seed``."""

Index: TypeAlias = float | str | Array | Sequence[float | str | Array]
"""A name, or the number that R prints, which counts from 1; or several of them."""

Labels: TypeAlias = Array | Sequence[Hashable | Sequence[Hashable] | Array]
"""A label for each case, such as a number or a word, in a list, array, Series or data frame."""

Data: TypeAlias = Rows | Sequence[object]
"""The cases: a list of values, or an array, Series or data frame with a row for each."""

Frame: TypeAlias = Rows | Mapping[str, object]
"""Named columns: a data frame, a record array or a dict."""

Estimates: TypeAlias = (
    Numbers | Sequence[object] | Mapping[Any, object] | ValuesView[object] | _Dataclass | None
)
"""What a statistic returns: numbers, or a tuple, list, dict or dataclass of them."""

Statistic: TypeAlias = Callable[..., Estimates]
"""A function of the data and, in most schemes, of the indices or weights of a resample."""

Function: TypeAlias = Callable[..., Numbers]
"""A function that returns numbers, such as a transformation or a cost."""

Model: TypeAlias = _Predictor | _StatsmodelsFit
"""A fitted model, from `rstats` or statsmodels."""

Panels: TypeAlias = Axes | Sequence[Axes | Sequence[Axes]] | Array
"""The matplotlib axes to draw on, one for each panel, as from ``plt.subplots``."""

FloatOrArray: TypeAlias = np.float64 | NDArray[np.float64]
"""What a d, p or q function returns: a float if every argument is one number, or else an array."""

MaybeNone: TypeAlias = Any
"""None, in a field that the caller knows to be filled, such as an interval that was asked for.

As in typeshed, ``X | MaybeNone`` is checked as ``X``, with no test for None demanded first.
"""
