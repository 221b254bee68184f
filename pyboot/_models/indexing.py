"""Taking elements, rows and columns inside a formula, as in ``d$x[i]`` and ``d[, 2]``.

Positions that are written in the formula count from 1, as it is R's text. An array of positions
that a name brings in from Python counts from 0, as arrays do everywhere else.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Ints
from .._base.errors import BootError
from .._rlang.syntax import Name, Node, children, walk
from .._tables.columns import column_labels
from .._tables.factors import Factor
from .values import Matrix, Table, Truth, Value, is_text, text_of, vector_of


class Index(NamedTuple):
    """The value of an index, and the code that gave it."""

    value: Value
    node: Node


def select(source: Value, indices: Sequence[Index | None], single: bool) -> Value:
    """Apply ``[``, or with ``single`` ``[[`` or ``$``. An index of None takes everything."""
    is_wide = isinstance(source, Table | Matrix)
    if len(indices) == 1 and isinstance(source, Table):
        return _columns(source, indices[0], drop=single)
    if len(indices) != 1 + is_wide:
        raise BootError(f"it has {len(indices)} indices where {1 + is_wide} are needed")
    if isinstance(source, Table | Matrix):
        source = _columns(source, indices[1], drop=True)
    return source if indices[0] is None else source[positions(indices[0], len(source))]


def _columns(source: Table | Matrix, index: Index | None, drop: bool) -> Value:
    if index is None:
        return source
    if isinstance(source, Table):
        labels = column_labels(source.source) or []
        is_named = is_text(index.value)
        chosen = (
            list(text_of(index.value))
            if is_named
            else [labels[k] for k in positions(index, len(labels))]
        )
        if drop and len(chosen) == 1:
            return source.column(chosen[0])
        return Table({label: source.column(label) for label in chosen})
    columns = positions(index, source.values.shape[1], source.labels)
    if len(columns) == 1:
        return source.values[:, columns[0]]
    return Matrix(
        source.values[:, columns], source.labels and tuple(source.labels[k] for k in columns)
    )


def positions(index: Index, count: int, labels: Sequence[str] = ()) -> Ints:
    """Return the positions, from 0, that an index chooses among ``count``."""
    value = index.value
    if isinstance(value, Truth):
        if len(value) != count:
            raise BootError(f"a mask has {len(value)} values where {count} are needed")
        return np.flatnonzero(value.values == 1)
    if isinstance(value, Factor):
        return _checked(value.codes, 0, count - 1)
    if is_text(value):
        wanted: Any = value
        if not set(wanted) <= set(labels):
            raise BootError("it asks for a label that does not exist")
        return np.array([labels.index(label) for label in wanted], dtype=np.intp)
    numbers = vector_of(value)
    if isinstance(index.node, Name) and len(numbers) > 1:
        return _checked(numbers, 0, count - 1)
    if _uses_names(index.node):
        raise BootError(
            "it is unclear whether the index counts from 0 or from 1. Write the numbers in the "
            "formula, pass a mask or an array of positions by name, or select beforehand"
        )
    if (numbers < 0).all():
        return np.delete(np.arange(count), _checked(-numbers, 1, count))
    return _checked(numbers, 1, count)


def _uses_names(node: Node) -> bool:
    functions = {id(children(part)[0]) for part in walk(node) if children(part)}
    return any(isinstance(part, Name) and id(part) not in functions for part in walk(node))


def _checked(numbers: Any, first: int, last: int) -> Ints:
    if not ((numbers >= first) & (numbers <= last) & (numbers == np.floor(numbers))).all():
        raise BootError(f"its positions must be whole numbers from {first} to {last}")
    chosen: Ints = numbers.astype(np.intp) - first
    return chosen
