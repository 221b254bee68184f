"""The summaries of pandas, which skip missing values and have arithmetic of their own."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..blocks import Array, Block, Kernel, any_in_row, evaluate
from ..forms import Form, Numbers
from ..nodes import Node, fixed, shared_labels, vector
from ..operations import Rule
from ..tape import Declined, Slot, of_fixed_length, record
from .products import correlations, covariances, dots, small_ddof
from .proofs import Imitation
from .row_by_row import call_on_rows
from .selection import masked
from .tables import frame_of, number_columns, side_by_side


def _filled(block: Array) -> tuple[Array, Any]:
    """Return the values with 0 for what is missing, and how many others each row has."""
    if block.dtype.kind != "f" or not (missing := np.isnan(block)).any():
        return block, np.full(len(block), block.shape[1])
    return np.where(missing, 0, block), block.shape[1] - missing.sum(axis=1)


def _float_type(block: Array) -> Any:
    return block.dtype if block.dtype.kind == "f" else np.dtype(float)


def _sum(block: Array) -> Any:
    return _filled(block)[0].sum(axis=1)


def _mean(block: Array) -> Any:
    values, counts = _filled(block)
    values = values.astype(_float_type(block), copy=False)
    return values.sum(axis=1) / counts.astype(values.dtype)


def _var(block: Array, ddof: int = 1) -> Any:
    values, counts = _filled(block.astype(_float_type(block), copy=False))
    means = values.sum(axis=1, dtype=float) / counts
    squares = (means[:, np.newaxis] - values) ** 2
    squares[np.isnan(block)] = 0
    return (squares.sum(axis=1) / (counts - ddof)).astype(values.dtype)


def _std(block: Array, ddof: int = 1) -> Any:
    return np.sqrt(_var(block, ddof))


def _sem(block: Array, ddof: int = 1) -> Any:
    return _std(block, ddof) / np.sqrt(_filled(block)[1].astype(_float_type(block)))


def _on_complete_cases(kernel: Kernel) -> Kernel:
    def on_any(*blocks: Array, **options: Any) -> Array | Block:
        complete = ~functools.reduce(np.logical_or, map(np.isnan, blocks))

        def on_some(*kept: Array) -> Array | Block:
            if not kept[0].size:
                raise ValueError("NumPy would warn")
            return kernel(*kept, **options)

        if complete.all():
            return on_some(*blocks)
        result = evaluate(on_some, [masked(block, complete) for block in blocks])
        if result is None:
            raise ValueError("every row is doubted")
        return result

    return on_any


def _ordered(function: Callable[..., Any]) -> Kernel:
    """Return the kernel of an order statistic. Libraries differ on which of 0.0 and -0.0 wins."""

    def kernel(block: Array, **options: Any) -> Block:
        doubted = ((block == 0) & np.signbit(block)).any(axis=1)
        return Block(function(block, axis=1, **options).T, None, doubted)

    return _on_complete_cases(kernel)


def _median(block: Array, axis: int) -> Any:
    return np.median(block.astype(_float_type(block), copy=False), axis)


def _by_percentile(block: Array, axis: int, q: Any) -> Any:
    return np.percentile(block, np.asarray(q, float) * 100.0, axis)


def _by_quantile(block: Array, axis: int, q: Any) -> Any:
    return np.quantile(block, np.asarray(q, float), axis)


def _scaled_correlation(first: Array, second: Array) -> Any:
    """Correlate as pandas does from version 3.1."""
    a, b = (block - block.mean(axis=1, keepdims=True) for block in (first, second))
    a, b = (block / abs(block).max(axis=1, keepdims=True) for block in (a, b))
    count = a.shape[1] - 1
    result = dots(a, b) / count / np.sqrt(dots(a, a) / count)
    return np.clip(result / np.sqrt(dots(b, b) / count), -1.0, 1.0)


def _of_pairs(kernel: Callable[..., Any]) -> Kernel:
    def on_floats(*blocks: Array, **options: Any) -> Any:
        result = kernel(*(block.astype(float, copy=False) for block in blocks), **options)
        return result if result.ndim == 1 else result[:, 0, 1]

    return _on_complete_cases(on_floats)


def _check_cases(*rows: Array) -> None:
    if (~functools.reduce(np.logical_or, map(np.isnan, rows))).sum() < len(rows):
        raise ValueError("NumPy would warn")


def _method(name: str, *candidates: Kernel, **trial_options: Any) -> Imitation:
    def real(*rows: Array, **options: Any) -> Any:
        _check_cases(*rows)
        return getattr(pd.Series, name)(*map(pd.Series, rows), **options)

    return Imitation(real, candidates, trial_options)


_SUMMARIES = {
    "sum": _method("sum", _sum),
    "mean": _method("mean", _mean),
    "var": _method("var", _var),
    "std": _method("std", _std),
    "sem": _method("sem", _sem),
    "count": _method("count", lambda block: _filled(block)[1]),
    "median": _method("median", _ordered(_median)),
    "min": _method("min", _ordered(np.min)),
    "max": _method("max", _ordered(np.max)),
}


def _for_columns(name: str) -> Imitation:
    """With bottleneck, a frame's method is not that of its columns, so it has its own trial."""

    def real(row: Array, **options: Any) -> Any:
        _check_cases(row)
        return getattr(pd.DataFrame({0: row}), name)(**options).iloc[0]

    return Imitation(real, _SUMMARIES[name].candidates)


_OF_COLUMNS = {name: _for_columns(name) for name in _SUMMARIES}
_QUANTILE = _method(
    "quantile", _ordered(_by_quantile), _ordered(_by_percentile), q=np.linspace(0.01, 0.99, 97)
)
_CORR = _method("corr", _of_pairs(_scaled_correlation), _of_pairs(correlations))
_COV = _method("cov", _of_pairs(covariances))


def _summarised(imitation: Imitation, *operands: Slot, **options: Any) -> Slot:
    summary = imitation.kernel(*operands, **options)

    def kernel(*blocks: Array) -> Block:
        if not 0 < blocks[0].shape[1] <= np.getbufsize():
            raise ValueError("pandas treats these lengths apart")
        result = summary(*blocks)
        values, _, doubted = result if isinstance(result, Block) else Block(result)
        # Where there is no answer, pandas returns Python's NaN, which acts unlike NumPy's.
        return Block(
            values, None, any_in_row(~np.isfinite(values)) | (doubted is not None and doubted)
        )

    return record(kernel, *operands, ragged=False)


def summary(name: str, **defaults: Any) -> Rule:
    """Return the rule for a method like ``mean``, of a Series or of each column of a frame."""

    def rule(node: Node, *, axis: Any = 0, **options: Any) -> Form:
        options = defaults | options
        if axis != 0 or options.keys() - {"ddof"}:
            raise Declined(f"gives {name} an option that has no rule")
        small_ddof(options.get("ddof", 0))
        if isinstance(node.example, pd.Series):
            return Numbers(_summarised(_SUMMARIES[name], vector(node), **options))
        # pandas sums a frame as a matrix, and so in another order if its rows are contiguous.
        if not all(column.to_numpy().flags.c_contiguous for _, column in node.example.items()):
            raise Declined("summarises a data frame whose columns are not contiguous")
        parts = [_summarised(_OF_COLUMNS[name], slot, **options) for slot in number_columns(node)]
        return Numbers(record(side_by_side, *parts), labels=node.example.columns)

    return rule


def quantile(node: Node, q: Any = 0.5) -> Form:
    """The rule for ``Series.quantile``."""
    levels = fixed(q)
    if vector(node).sample.dtype == np.float32:
        raise Declined("takes a quantile of float32, whose type depends on missing values")
    labels = pd.Index(levels, dtype=float) if np.ndim(levels) else None
    return Numbers(_summarised(_QUANTILE, vector(node), q=levels), labels=labels)


def association(name: str) -> Rule:
    """Return the rule for ``corr`` or ``cov`` of two Series, or of the columns of a frame."""

    def of_columns(matrix: Array) -> Any:
        if len(matrix) < 2:
            raise ValueError("NumPy would warn")
        return getattr(pd.DataFrame(matrix, copy=False), name)().to_numpy()

    def rule(node: Node, other: Any = None) -> Form:
        if isinstance(node.example, pd.DataFrame) and other is None:
            columns = node.example.columns
            matrix = of_fixed_length(call_on_rows(of_columns, (node,)))
            return frame_of(matrix, columns, columns)
        if not (isinstance(other, Node) and other.is_pandas):
            raise Declined(f"gives {name} an argument that has no rule")
        shared_labels(node, other)
        return Numbers(_summarised(_CORR if name == "corr" else _COV, vector(node), vector(other)))

    return rule
