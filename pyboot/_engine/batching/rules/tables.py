"""Columns of tables, and conversions between tables, Series and arrays."""

import dataclasses
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ..blocks import Array
from ..nodes import Form, Node, as_node, fixed, is_table, numbers, shared_labels, vector
from ..operations import apply
from ..tape import Declined, Slot, of_fixed_length, record

# Beyond this, pandas may call a frame "highly fragmented" each time that it gets a column.
_MOST_COLUMNS = 100


def column_names(table: Any) -> list[Hashable]:
    """Return the names of a real table's columns."""
    return table.columns.tolist() if isinstance(table, pd.DataFrame) else list(table.dtype.names)


def has_column(node: Node, name: Any) -> bool:
    """Tell whether ``node[name]`` is a column."""
    is_name = type(name) in (str, int) and is_table(node.example)
    return is_name and name in (
        node.example.columns if node.is_pandas else node.example.dtype.names
    )


def column(table: Node, name: Hashable) -> Form:
    """Return a column, which has the table's row labels."""
    assert table.form.column is not None
    return dataclasses.replace(table.form.column(name), labels=table.form.labels)


def number_columns(frame: Node) -> list[Slot]:
    """Return the columns of a data frame, which must all hold numbers."""
    forms = [column(frame, name) for name in column_names(frame.example)]
    if not forms or any(form.pool is not None for form in forms):
        raise Declined("computes with a whole table that has columns other than numbers")
    return [form.slot for form in forms]


def side_by_side(*columns: Array) -> Array:
    """Join blocks along a new last axis."""
    return np.stack(columns, axis=-1)


def unlabel(node: Node) -> Form:
    """Return the values without labels, as ``to_numpy`` does."""
    if isinstance(node.example, pd.DataFrame):
        return Form(record(side_by_side, *number_columns(node)))
    if node.form.pool is not None:
        return Form(node.form.slot, pool=np.asarray(node.form.pool))
    return Form(numbers(node))


def values(node: Node) -> Form:
    """The rule for ``.values``, which is no array if the type is one of pandas' own."""
    if isinstance(node.example, pd.Series) and not isinstance(node.example.dtype, np.dtype):
        raise Declined("takes .values of a column that is not NumPy's; to_numpy() would do")
    return unlabel(node)


def as_array(node: Node) -> Node:
    """Return the array that NumPy makes of a pandas object, and anything else as it is."""
    return apply(np.asarray, unlabel, node) if node.is_pandas else node


def cast(node: Node, dtype: Any) -> Form:
    """The rule for ``astype``."""
    source, target = numbers(node), np.dtype(fixed(dtype))
    is_lossy = source.sample.dtype.kind != target.kind == "u"  # pandas refuses negative numbers
    if target.kind not in "biuf" or is_lossy:
        raise Declined(f"converts to {target}")
    return Form(record(lambda block: block.astype(target), source), node.form.labels)


def to_array(data: Any, dtype: Any = None) -> Form:
    """The rule for ``np.array`` and ``to_numpy``."""
    if isinstance(data, Node):
        form = unlabel(data)
    elif isinstance(data, list | tuple) and any(isinstance(item, Node) for item in data):
        form = Form(record(_stacked, *map(of_fixed_length, map(numbers, data))))
    else:
        form = as_node(data).form
    if dtype is None:
        return form
    if np.dtype(fixed(dtype)) != float or form.pool is not None:
        raise Declined("converts to a type other than float, or from one that is not a number")
    return Form(record(lambda block: block.astype(float), form.slot))


def _stacked(*items: Array) -> Array:
    return np.stack(items, axis=1)


def column_stack(columns: Any) -> Form:
    """The rule for ``np.column_stack``."""
    slots = map(numbers, _listed(columns))
    return Form(record(lambda *blocks: np.concatenate([*map(np.atleast_3d, blocks)], 2), *slots))


def concatenate(parts: Any) -> Form:
    """The rule for ``np.concatenate``."""
    return Form(record(lambda *blocks: np.concatenate(blocks, 1), *map(numbers, _listed(parts))))


def hstack(parts: Any) -> Form:
    """The rule for ``np.hstack`` and ``np.append``, which are R's ``c``."""
    if not isinstance(parts, list | tuple) or any(numbers(p).sample.ndim > 2 for p in parts):
        raise Declined("joins something other than a list of numbers and vectors")
    return Form(record(lambda *blocks: np.column_stack(blocks), *map(numbers, parts)))


def _listed(parts: Any) -> Any:
    if not isinstance(parts, list | tuple) or any(numbers(p).sample.ndim < 2 for p in parts):
        raise Declined("joins something other than a list of arrays")
    return parts


def series(data: Any, index: Any = None, *, name: Any = None) -> Form:
    """The rule for ``pd.Series``."""
    fixed(name)
    if isinstance(data, dict) and index is None:
        data, index = list(data.values()), list(data)
    if isinstance(data, Node) and data.is_pandas:
        raise Declined("makes a Series of a Series, which pandas would align")
    slot = of_fixed_length(to_array(data).slot)
    if slot.sample.ndim != 2:
        raise Declined("makes a Series of something other than numbers")
    labels = pd.RangeIndex(slot.sample.shape[1]) if index is None else pd.Index(fixed(index))
    return Form(slot, labels)


def of_fixed_values(*args: Any, **kwargs: Any) -> Form:
    """The rule for making an object that is the same for every resample. The real one is kept."""
    fixed((args, kwargs))
    return as_node(0).form


def frame_of(matrix: Slot, index: pd.Index, columns: pd.Index) -> Form:
    """Return the form of a data frame with fixed labels, from that of its numbers."""

    def column(name: Hashable) -> Form:
        position = columns.get_loc(name)
        return Form(record(lambda block: block[:, :, position], matrix))

    rows = record(lambda block: np.tile(np.arange(len(index)), (len(block), 1)), matrix)
    return Form(rows, index, column)


def renumbered(node: Node, *, drop: Any) -> Form:
    """The rule for ``reset_index(drop=True)``."""
    if drop is not True or node.form.slot.ragged:
        raise Declined("resets the labels of a selection, or keeps them as a column")
    return dataclasses.replace(node.form, labels=pd.RangeIndex(len(node.example)))


def unchanged(node: Node) -> Form:
    """The rule for ``copy``."""
    return node.form


def assign(frame: Node, /, **columns: Any) -> Form:
    """The rule for ``assign``."""
    if frame.example.shape[1] + len(columns) > _MOST_COLUMNS:
        raise Declined(f"adds to a table of over {_MOST_COLUMNS} columns, where pandas may warn")
    added: dict[Hashable, Form] = {}
    rows = frame.form.slot
    for name, value in columns.items():
        node = as_node(value)
        shared_labels(frame, node)
        rows = matching(rows, vector(node))  # so that the frame varies if a column does
        added[name] = Form(matching(vector(node), rows))
    return Form(rows, frame.form.labels, lambda name: added.get(name) or column(frame, name))


def matching(slot: Slot, other: Slot) -> Slot:
    """Doubt the resamples for which two vectors differ in length: pandas does not broadcast."""

    def kernel(block: Array, other: Array) -> Array:
        if block.shape != other.shape:
            raise ValueError("the lengths differ")
        return block

    return record(kernel, slot, other, ragged=slot.ragged)
