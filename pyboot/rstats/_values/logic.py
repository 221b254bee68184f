"""R's logic of three values: true, false and NA."""

from __future__ import annotations

from operator import eq, ge, gt, le, lt, ne
from typing import Any

import numpy as np
import pandas as pd

from ..._base.checks import check_choice
from ..._base.errors import BootError
from .coercion import groups_in, join, texts, truths, with_levels, without_class
from .shapes import common_size, shape_giver
from .vectors import Result, Values, Vector, like, read, read_atomic

_COMPARISONS: dict[str, Any] = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}


def ifelse(test: Values, yes: Values, no: Values) -> Result:
    """Choose between two values for each element of a test, with NA where the test is NA.

    R name: ``ifelse``.

    Parameters
    ----------
    test : array_like
        Truth values or numbers.
    yes, no : array_like
        Each is recycled to the length of ``test``. As in R, a factor gives its codes, and a date
        its number.

    Returns
    -------
    scalar, ndarray, Series or DataFrame
        In the shape of ``test``, and with its names.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.ifelse([True, None, False], "high", "low")
    array(['high', None, 'low'], dtype=object)
    """
    truth = truths("test", read(test, names=False))
    first = without_class(read_atomic("yes", yes, names=False), codes=True)
    second = without_class(read_atomic("no", no, names=False), codes=True)
    if truth.dtype.kind == "b" and {first.kind, second.kind} <= {"integer", "double"}:
        a, b = (v.values if v.size == 1 else v.recycled(len(truth)).values for v in (first, second))
        kind = first.kind if first.kind == second.kind else "double"
        return like(test, Vector(np.where(truth, a, b), kind))
    # A branch that is never taken has no say in the type.
    places = np.full(len(truth), -1)
    taken: list[Vector] = []
    for branch, chosen in (first, truth == 1), (second, truth == 0):
        if chosen.any():
            places[chosen] = np.flatnonzero(chosen) + len(taken) * len(truth)
            taken.append(branch.recycled(len(truth)))
    return like(test, join(taken).take(places))


def with_na(result: Values, *operands: Values) -> Result:
    """Make a comparison NA wherever one of its operands is, where NumPy says True or False.

    R name: none; R's ``==``, ``<`` and the other comparisons do this themselves.

    Parameters
    ----------
    result : array_like
        The comparison, as NumPy or pandas made it.
    *operands : array_like
        What was compared. Each is recycled to the length of ``result``.

    Returns
    -------
    scalar, ndarray, Series or DataFrame
        Truth values. If any is NA they are the floats 1, 0 and NaN.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> x = np.array([1, np.nan, 3])
    >>> rstats.with_na(x > 2, x)
    array([ 0., nan,  1.])
    """
    truth = truths("result", read(result, names=False))
    for operand in operands:
        missing = _missing(operand)
        if missing.any():
            truth = np.where(np.resize(missing, len(truth)), np.nan, truth)
    return _as_mask(result, truth.copy())


def compare(x: Values, operator: str, y: Values) -> Result:
    """Compare element by element, with NA wherever either side is.

    R name: ``==``, ``!=``, ``<``, ``<=``, ``>`` and ``>=``.

    Parameters
    ----------
    x, y : array_like
        Values that NumPy or pandas can compare. Text is in English order, and an ordered factor
        in that of its levels.
    operator : str
        One of those six.

    Returns
    -------
    scalar, ndarray, Series or DataFrame
        As from `with_na`.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import rstats
    >>> rstats.compare(np.abs([1, np.nan, -3]), ">", 2)
    array([ 0., nan,  1.])
    """
    comparison = _COMPARISONS[check_choice("operator", operator, tuple(_COMPARISONS))]
    if comparison not in (eq, ne) and (_are_labels(x) or _are_labels(y)):
        x, y = _ranked(x, y)
    if isinstance(x, pd.Series) or isinstance(y, pd.Series):  # pandas does not repeat one value
        x, y = _beside(x, y), _beside(y, x)
    result = comparison(x, y)
    sides = (np.broadcast_to(pd.isna(side), np.shape(result)) for side in (x, y))
    return with_na(result, np.where(np.logical_or(*sides), np.nan, 0))


def _beside(x: Any, other: Any) -> Any:
    is_lone = isinstance(x, np.ndarray | pd.Series) and x.shape == (1,) and np.size(other) != 1
    return np.asarray(x)[0] if is_lone else x


def _are_labels(x: Any) -> bool:
    kind = getattr(x, "dtype", None) if not isinstance(x, pd.DataFrame) else x.to_numpy().dtype
    may_be = isinstance(x, str | list) or (kind is not None and kind.kind in "OUT")
    return may_be and read(x, names=False).kind in ("text", "factor")


def _ranked(x: Any, y: Any) -> tuple[Any, Any]:
    """Replace labels by numbers in their order: that of a factor's levels, or else English."""
    sides = [read(side, names=False) for side in (x, y)]
    factors = [side for side in sides if side.kind == "factor"]
    if not all(side.detail.ordered for side in factors):
        raise BootError(
            "order is not meaningful for factors that are not ordered. Use ordered=True."
        )
    if any(side.levels != factors[0].levels for side in factors):
        raise BootError("level sets of factors are different. Give both the same levels.")
    words = Vector(np.concatenate([texts(side) for side in sides]), "text")
    levels = factors[0].levels if factors else groups_in(words).levels
    codes = (with_levels(side, levels).values for side in sides)
    first, second = (Vector(np.where(own < 0, np.nan, own), "double") for own in codes)
    return _labelled_like(x, first), _labelled_like(y, second)


def _labelled_like(x: Any, ranks: Vector) -> Any:
    return pd.Series(ranks.values, x.index) if isinstance(x, pd.Series) else like(x, ranks)


def _missing(x: Values) -> Any:
    return np.ravel(pd.isna(x if isinstance(x, pd.DataFrame) else getattr(x, "array", x)), "F")


def and_(x: Values, y: Values) -> Result:
    """Tell where both are true. NA and false is false.

    R name: ``&``.

    Parameters
    ----------
    x, y : array_like
        Truth values or numbers. The shorter is recycled.

    Returns
    -------
    scalar, ndarray, Series or DataFrame
        Truth values. If any is NA they are the floats 1, 0 and NaN.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.and_([True, False, None], [None, None, None])
    array([nan,  0., nan])
    """
    return _connect(x, y, decisive=False)


def or_(x: Values, y: Values) -> Result:
    """Tell where either is true. NA or true is true.

    R name: ``|``.

    Parameters
    ----------
    x, y : array_like
        Truth values or numbers. The shorter is recycled.

    Returns
    -------
    scalar, ndarray, Series or DataFrame
        Truth values. If any is NA they are the floats 1, 0 and NaN.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.or_([True, False, None], [None, None, None])
    array([ 1., nan, nan])
    """
    return _connect(x, y, decisive=True)


def _connect(x: Values, y: Values, decisive: bool) -> Any:
    """Combine truth values, of which one, ``decisive``, settles the matter whatever the other."""
    first, second = read(x, names=False), read(y, names=False)
    size = common_size([first.size, second.size])
    a, b = truths("x", first.recycled(size)), truths("y", second.recycled(size))
    if a.dtype.kind == b.dtype.kind == "b":
        truth = a | b if decisive else a & b
    else:
        otherwise = np.where(np.isnan(a) | np.isnan(b), np.nan, not decisive)
        truth = np.where((a == decisive) | (b == decisive), decisive, otherwise)
    model = shape_giver([x, y], size)
    if not isinstance(model, pd.Series | pd.DataFrame) and np.ndim(model) < 2:
        model = next((v for v in (x, y) if isinstance(v, pd.Series) and len(v) == size), model)
    return _as_mask(model, truth)


def _as_mask(model: Values, truth: Any) -> Any:
    """A column gives a column, as pandas' own comparisons do."""
    mask = like(model, Vector(truth, "logical"))
    return (
        pd.Series(mask, model.index)
        if isinstance(model, pd.Series) and isinstance(mask, np.ndarray)
        else mask
    )
