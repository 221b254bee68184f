"""Telling whether values are nearly equal, by R's measure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from operator import ne
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ..._base.checks import as_floats, check_flag, check_number
from ..._rlang.numbers import format_number
from .coercion import texts
from .vectors import NUMERIC, Items, Values, read, read_list


def all_equal(
    target: Values | Items,
    current: Values | Items,
    tolerance: float = 1.5e-8,
    *,
    check_attributes: bool = True,
    by_parts: bool = False,
) -> Literal[True] | str:
    """Return True if two sets of values are nearly equal, or else say how they differ.

    R name: ``all.equal``. It judges the mean difference of the values that differ, relative to
    their size in ``target`` unless that is tiny. ``np.allclose`` judges each value by itself.

    Parameters
    ----------
    target, current : array_like, dict or DataFrame
        Numbers, text or factors, or a dict of those. Their shapes and missing values must
        be the same.
    tolerance : float
        The largest difference that counts as none.
    check_attributes : bool
        Whether names and the levels of factors must be the same too.
    by_parts : bool
        Whether a DataFrame is a data frame and a list is R's list, each judged a part at a time.
        Otherwise they are matrices or vectors.

    Returns
    -------
    True or str
        Test it with ``is True``. Where R lists several differences, this gives the first, or that
        of each component on a line of its own.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.all_equal(0.1 + 0.2, 0.3), rstats.all_equal([1, 2], [1, 2.5])
    (True, 'Mean relative difference: 0.25')
    """
    rules = _Rules(
        check_number("tolerance", tolerance),
        check_flag("check_attributes", check_attributes),
        check_flag("by_parts", by_parts),
    )
    return "\n".join(_differences(target, current, rules)) or True


class _Rules(NamedTuple):
    tolerance: float
    check_attributes: bool
    by_parts: bool


def _differences(target: Any, current: Any, rules: _Rules) -> Iterator[str]:
    if target is None or current is None:
        yield from ["Modes differ"] * (target is not current)
    elif _has_components(target, rules) or _has_components(current, rules):
        yield from _of_components(target, current, rules)
    elif {read(x, names=False).kind for x in (target, current)} <= {*NUMERIC, "logical", "list"}:
        yield from filter(None, [_of_numbers(target, current, rules)])
    else:
        yield from filter(None, [_of_labels(target, current, rules)])


def _has_components(x: Any, rules: _Rules) -> bool:
    return isinstance(x, Mapping) or (rules.by_parts and isinstance(x, pd.DataFrame | list))


def _of_components(target: Any, current: Any, rules: _Rules) -> Iterator[str]:
    if not (_has_components(target, rules) and _has_components(current, rules)):
        yield "Modes differ"
        return
    old, new = read_list(target), read_list(current)
    if old.size != new.size:
        yield f"Length mismatch: comparison on first {min(old.size, new.size)} components"
    names, others = (
        [""] * side.size if side.names is None else side.names.tolist() for side in (old, new)
    )
    if rules.check_attributes and (wrong := sum(map(ne, names, others))):
        yield f"Names: {_mismatches(wrong)}"
    if rules.check_attributes and all(isinstance(x, pd.DataFrame) for x in (target, current)):
        ours, theirs = (
            x.index + 1 if x.index.dtype.kind in "iu" else x.index for x in (target, current)
        )
        found = _differences(ours.to_numpy(), theirs.to_numpy(), rules)
        yield from (f"Attributes: < Component \u201crow.names\u201d: {line} >" for line in found)
    for k, (name, first, second) in enumerate(zip(names, old.values, new.values, strict=False), 1):
        title = f"\u201c{name}\u201d" if name else k
        yield from (f"Component {title}: {line}" for line in _differences(first, second, rules))


def _mismatches(count: int) -> str:
    return f"{count} string mismatch{'es' * (count > 1)}"


def _of_labels(target: Any, current: Any, rules: _Rules) -> str:
    old, new = read(target, names=False), read(current, names=False)
    if old.kind != new.kind:
        return f"Modes: {old.kind}, {new.kind}"
    if np.shape(target) != np.shape(current) and {old.size, new.size} != {1}:
        return f"Lengths ({old.size}, {new.size}) differ"
    if rules.check_attributes and _names(target) != _names(current):
        return "Names differ"
    if rules.check_attributes and old.kind == "factor" and old.levels != new.levels:
        return "Levels differ"
    wrong = int((texts(old) != texts(new)).sum())
    return _mismatches(wrong) if wrong else ""


def _of_numbers(target: Any, current: Any, rules: _Rules) -> str:
    limit = rules.tolerance
    old, new = (
        np.atleast_1d(as_floats(*pair)) for pair in (("target", target), ("current", current))
    )
    if old.shape != new.shape:
        return f"Numeric: lengths ({old.size}, {new.size}) differ"
    if rules.check_attributes and _names(target) != _names(current):
        return "Names differ"
    if (np.isnan(old) != np.isnan(new)).any():
        gaps = np.isnan(new).sum(), np.isnan(old).sum()
        return "'is.NA' value mismatch: {} in current {} in target".format(*gaps)
    apart = (old != new) & ~np.isnan(old)
    if not apart.any():
        return ""
    gap, size = np.abs(old[apart] - new[apart]).mean(), np.abs(old[apart]).mean()
    is_relative = np.isfinite(size) and size > limit
    gap = gap / size if is_relative else gap
    if gap <= limit:
        return ""
    return f"Mean {'relative' if is_relative else 'absolute'} difference: {format_number(gap, 7)}"


def _names(x: object) -> list[list[object]]:
    axes = x.axes if isinstance(x, pd.Series | pd.DataFrame) else []
    return [list(axis) for axis in axes if axis.dtype.kind not in "iu"]
