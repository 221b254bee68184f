"""Turning a list of results into a vector or a matrix."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import check_flag, shown
from ..._base.errors import BootError
from .coercion import join, names_or_blanks, without_class
from .frames import Matrix, is_frame
from .vectors import Items, Result, Values, Vector, objects, read, read_list


def unlist(x: Items | Values, *, use_names: bool = True) -> Result:
    """Join the vectors in a list, however deep they lie, in the widest of their types.

    R name: ``unlist``. It also serves for ``c``, except that dates become numbers.

    Parameters
    ----------
    x : list, dict or DataFrame
        The parts. Factors give a factor with all their levels or, among other values, their codes.
    use_names : bool
        Whether to name the values after their keys and their own names.

    Returns
    -------
    ndarray, Categorical, Series or None
        A Series if there are names; None if there are no vectors.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.unlist({"a": [1, 2], "b": {"c": True}}).to_dict()
    {'a1': 1, 'a2': 2, 'b.c': 1}
    """
    if not isinstance(x, list | tuple | Mapping | pd.DataFrame):
        return x
    leaves: list[Vector] = []
    names = _gather(x, leaves)
    if not leaves:
        return None
    has_names = check_flag("use_names", use_names) and any(name != "" for name, _ in names)
    return _pooled(leaves).named(objects(name for name, _ in names) if has_names else None).result()


def _gather(x: Any, leaves: list[Vector]) -> list[tuple[str, bool]]:
    """Collect the vectors. Return each value's name, and whether a key has had a part in it."""
    if x is None:
        return []
    vector = _read_item(x, as_matrix=False)
    if vector.kind != "list":
        leaves.append(vector.named(None))
        return [(name, False) for name in names_or_blanks(vector)]
    if vector.size == 1 and vector.values[0] is x:
        raise BootError(f"a list of vectors is needed, but it holds {shown(x)}.")
    found = []
    for key, item in zip(names_or_blanks(vector), vector.values, strict=True):
        inner = _gather(item, leaves)
        found += [(name, True) for name in _under(key, inner)] if key else inner
    return found


def _under(key: str, inner: list[tuple[str, bool]]) -> list[str]:
    """Name values after the key that they lie under: "a", or "a1" and "a2", or "a.own"."""
    is_alone = sum(not is_keyed for _, is_keyed in inner) == 1
    return [
        (key if is_alone else f"{key}{k}") if name == "" else f"{key}.{name or 'NA'}"
        for k, (name, _) in enumerate(inner, 1)
    ]


def _read_item(x: Any, as_matrix: bool) -> Vector:
    return read(x) if isinstance(x, pd.DataFrame) and not is_frame(x, as_matrix) else read_list(x)


def _pooled(parts: list[Vector]) -> Vector:
    if all(part.kind == "factor" for part in parts):
        pooled = join(parts)
        return pooled._replace(detail=pd.CategoricalDtype(pooled.detail.categories))
    return join([without_class(part, codes=True) for part in parts])


def simplify2array(x: Items, higher: bool = True, *, as_matrix: bool = False) -> Result | Items:
    """Gather results of one length in a vector or a matrix, as ``sapply`` does.

    R name: ``simplify2array``.

    Parameters
    ----------
    x : list or dict
        The results. Keys name the values or the columns.
    higher : bool
        Whether matrices of one shape are stacked along a third axis, without their names. With
        False, which is ``sapply``'s choice, each becomes a column.
    as_matrix : bool
        Whether a DataFrame among the results is a matrix, rather than a list of columns.

    Returns
    -------
    ndarray, Categorical, Series, DataFrame, list or dict
        A vector if each result is one value. If each is longer, a matrix with a column for each,
        and rows named after the first. If lengths differ, ``x`` itself.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.simplify2array([np.array([1, 2]), np.array([True, False])])
    array([[1, 1],
           [2, 0]])
    """
    if not isinstance(x, list | tuple | Mapping):
        raise BootError(f"x must be a list or a dict of results; got {shown(x)}.")
    if isinstance(x, list) and x and all(isinstance(item, float) for item in x):
        return np.array(x)
    whole = read_list(x)
    parts = [_read_item(item, as_matrix) for item in whole.values]
    sizes = {part.size for part in parts}
    if len(sizes) != 1 or sizes == {0}:
        return x
    pooled = _pooled(parts)
    if sizes == {1}:
        if whole.names is None:
            return pooled.result()
        pairs = zip(whole.names, names_or_blanks(pooled), strict=True)
        names = objects(_under(key, [(own, False)])[0] if key else own for key, own in pairs)
        return pooled.named(names).result()
    cells = without_class(pooled).named(None)
    shapes = {getattr(item, "shape", ()) for item in whole.values}
    shape = shapes.pop()
    if check_flag("higher", higher) and not shapes and len(shape) > 1 and cells.kind != "list":
        return np.asarray(cells.bare()).reshape((*shape, whole.size), order="F")
    return Matrix(cells, (parts[0].size, whole.size), parts[0].names, whole.names).result()
