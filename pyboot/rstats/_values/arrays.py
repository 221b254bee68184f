"""Tables with any number of sides.

One side makes a Series and two make a DataFrame. More make a Series with a level of its MultiIndex
for each side, in which the last varies fastest.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._base.checks import check_count, shown
from ..._base.errors import BootError
from ..._base.memory import check_fits
from .coercion import texts, without_class
from .vectors import Values, index, read_atomic

Table: TypeAlias = NDArray[Any] | pd.Series | pd.DataFrame
Sides: TypeAlias = int | str | Sequence[int | str]


class Array(NamedTuple):
    """Cells, and the labels along each axis. A side without names has a RangeIndex."""

    cells: NDArray[Any]
    sides: list[pd.Index]

    def result(self) -> Any:
        """Return the table as users hold it."""
        cells, sides = self
        if not sides:
            return cells.item()
        if len(sides) == 1:
            return pd.Series(cells, sides[0])
        if len(sides) == 2:
            return pd.DataFrame(cells, *sides)
        return pd.Series(cells.ravel(), crossed(sides))

    def turned(self, axes: Sequence[int]) -> Array:
        """Put some axes first, in this order."""
        order = [*axes, *(k for k in range(len(self.sides)) if k not in axes)]
        return Array(self.cells.transpose(order), [self.sides[k] for k in order])

    def axes(self, name: str, given: Sides) -> list[int]:
        """Read an argument that chooses sides, by their numbers from 0 or by their titles."""
        titles = [side.name for side in self.sides]
        places: dict[Any, int] = {title: k for k, title in enumerate(titles) if title}
        places |= {k: k for k in range(len(titles))}
        chosen = list(given) if np.iterable(given) and not isinstance(given, str) else [given]
        found = [places.get(side, -1) if np.isscalar(side) else -1 for side in chosen]
        if -1 in found or len(set(found)) < len(found):
            raise BootError(
                f"{name} must be distinct sides among {shown(list(places))}; got {shown(given)}."
            )
        return found


def crossed(sides: Sequence[pd.Index]) -> pd.MultiIndex:
    """Label every combination. Unlike ``from_product``, this leaves the levels in their order."""
    if repeated := [side for side in sides if not side.is_unique]:
        raise BootError(f"the labels of a side must be distinct; got {shown(list(repeated[0]))}.")
    codes = np.indices([len(side) for side in sides]).reshape(len(sides), -1)
    return pd.MultiIndex(sides, list(codes), names=[side.name for side in sides])


def count_sides(x: Any) -> int:
    """Return the number of sides of an array or a table."""
    return int(x.index.nlevels if isinstance(x, pd.Series) else getattr(x, "ndim", 1))


def read_array(name: str, x: Any) -> Array:
    """Read an array, or a table in any of its forms."""
    if isinstance(x, pd.Series) and x.index.nlevels > 1:
        return _unstacked(name, x)
    if isinstance(x, pd.Series | pd.DataFrame):
        return Array(x.to_numpy(), list(x.axes))
    if not isinstance(x, np.ndarray) or not x.ndim:
        raise BootError(f"{name} must be an array, a Series or a DataFrame; got {shown(x)}.")
    return Array(x, [pd.RangeIndex(size) for size in x.shape])


def _unstacked(name: str, x: pd.Series) -> Array:
    columns = [x.index.get_level_values(k) for k in range(x.index.nlevels)]
    codes, levels = zip(
        *(column.factorize(use_na_sentinel=False) for column in columns), strict=True
    )
    shape = [len(labels) for labels in levels]
    if len(x) != math.prod(shape) or not x.index.is_unique:
        raise BootError(
            f"{name} must have one value for each of the {math.prod(shape)} combinations of its "
            f"labels; got {len(x)}. Make the table with rstats.table or rstats.tapply."
        )
    cells = x.to_numpy()[np.ravel_multi_index(codes, shape).argsort()].reshape(shape)
    return Array(
        cells, [side.rename(title) for side, title in zip(levels, x.index.names, strict=True)]
    )


def array(
    data: Values,
    dim: Sequence[int],
    dimnames: Sequence[Values] | Mapping[str, Values] | None = None,
) -> Table:
    """Fill an array so that its first subscript varies fastest, recycling the values.

    R name: ``array``.

    Parameters
    ----------
    data : array_like
        The values. A factor gives its labels.
    dim : sequence of int
        The length of each side.
    dimnames : list or dict, optional
        The labels along each side, or None for one that has none. A dict also gives the titles.

    Returns
    -------
    ndarray, Series or DataFrame
        With labels, a table as `table` makes them.

    Examples
    --------
    >>> from pyboot import rstats
    >>> x = rstats.array(range(8), [2, 2, 2], {"a": ["y", "n"], "b": [1, 2], "c": ["u", "v"]})
    >>> print(x["n", "1", "v"])
    5
    """
    shape = [check_count("dim", size) for size in np.atleast_1d(dim)]
    check_fits(8 * math.prod(shape), f"An array of shape {shape}", "Make it smaller.")
    values = without_class(read_atomic("data", data, names=False)).recycled(math.prod(shape))
    cells = values.bare().reshape(shape, order="F").copy()
    if dimnames is None:
        return cells
    if not isinstance(dimnames, Mapping | list | tuple) or len(dimnames) != len(shape):
        raise BootError(f"dimnames must list {len(shape)} sides; got {shown(dimnames)}.")
    pairs = dimnames.items() if isinstance(dimnames, Mapping) else [(None, x) for x in dimnames]
    return Array(cells, [_side(*pair, n) for pair, n in zip(pairs, shape, strict=True)]).result()


def _side(title: str | None, labels: Values, size: int) -> pd.Index:
    names = texts(read_atomic("dimnames", labels, names=False))
    if len(names) not in (0, size):
        raise BootError(f"dimnames must give {size} names on this side; got {shown(labels)}.")
    return index(names, title) if len(names) else pd.RangeIndex(size, name=title)


def aperm(a: Table, perm: Sides | None = None) -> Table:
    """Put the sides of a table in another order.

    R name: ``aperm``, which counts the sides from 1.

    Parameters
    ----------
    a : ndarray, Series or DataFrame
        An array, or a table as `table` makes them.
    perm : sequence of int or str, optional
        All the sides in their new order, by number from 0 or by title. By default, the reverse.

    Returns
    -------
    ndarray, Series or DataFrame

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.aperm(rstats.table(a=[1, 2], b=[1, 1], c=[3, 4]), ["c", "a", "b"]).index.names
    FrozenList(['c', 'a', 'b'])
    """
    whole = read_array("a", a)
    rank = len(whole.sides)
    axes = list(reversed(range(rank))) if perm is None else whole.axes("perm", perm)
    if len(axes) != rank:
        raise BootError(f"perm must list all {rank} sides; got {shown(perm)}.")
    turned = whole.turned(axes)
    return turned.cells if isinstance(a, np.ndarray) else turned.result()
