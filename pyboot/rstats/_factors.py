"""Making factors, and ``scale``, as a formula does."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import BootError
from .._base.types import Labels, Numbers
from .._models import bases, contrasts, grouping
from .._models.values import Value, numbers_of, read_value, to_python
from .._tables.attributes import with_stored_contrasts
from .._tables.factors import MISSING_LEVEL
from ._values.coercion import join, texts
from ._values.sorting import sort
from ._values.vectors import Vector, read, read_atomic


def factor(
    x: Labels,
    levels: Labels | None = None,
    labels: Labels | None = None,
    *,
    exclude: Labels | None = None,
    ordered: bool | None = None,
) -> Any:
    """Turn values into labels, with the levels in R's order and written as R writes them.

    R name: ``factor``.

    Parameters
    ----------
    x : array_like
        Numbers, text, truth values or labels.
    levels : array_like, optional
        The values to expect, in order; any other becomes missing. By default, those that occur.
    labels : array_like, optional
        A name for each level.
    exclude : array_like, optional
        Values that are to be missing. Unless NaN is among them, those that were missing get a last
        level, "<NA>". For R's ``exclude = NULL``, pass ``[]``.
    ordered : bool, optional
        Whether the levels have an order; by default, if those of ``x`` do.

    Returns
    -------
    Categorical or Series
        A Series for a Series. As in R the levels are text, so compare with ``"4"``, not ``4``.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.factor(["b", "C", "a", "b"]).categories.tolist()
    ['a', 'b', 'C']
    """
    if exclude is not None:
        x = _without(x, factor(x, levels), read_atomic("exclude", exclude), levels is None)
        levels = pd.Categorical(x).categories
    values, options = _read(x, levels=levels, labels=labels, ordered=ordered)
    return _like(x, _applied("factor", grouping.factor, [values], options))


def _without(x: Labels, made: Labels, left_out: Vector, may_add: bool) -> Any:
    labels = pd.Categorical(made)
    if may_add and labels.isna().any() and not left_out.missing().any():
        labels = labels.add_categories(MISSING_LEVEL).fillna(MISSING_LEVEL)
    labels = labels.set_categories(labels.categories.drop(texts(left_out), errors="ignore"))
    return pd.Series(labels, x.index, name=x.name) if isinstance(x, pd.Series) else labels


def as_factor(x: Labels, labels: Mapping[float | str, str]) -> pd.Categorical:
    """Turn the codes of a column from Stata, SPSS or SAS into their labels.

    R name: ``as_factor``, of the package haven.

    Parameters
    ----------
    x : array_like
        The codes. One that has no label is its own.
    labels : dict
        The label of each code, as in the ``attrs["labels"]`` of a frame from `read_sav`.

    Returns
    -------
    Categorical
        With the levels in the order of their codes, whether or not they occur.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_factor([2, 9, 2], {1: "yes", 2: "no"}).categories.tolist()
    ['yes', 'no', '9']
    """
    column = read_atomic("x", x, names=False)
    codes = sort(pd.unique(join([read(list(labels)), column]).values))
    own = zip(np.asarray(codes).tolist(), texts(read(codes)), strict=True)
    return pd.Categorical(factor(column.bare(), codes, [labels.get(k, word) for k, word in own]))


def C(object: Labels, contr: str | Numbers) -> pd.Categorical:
    """Give a factor the contrasts by which models are to code it.

    R name: ``C``; ``contrasts(object) <- contr``.

    Parameters
    ----------
    object : array_like
        The factor.
    contr : str or array_like
        A name such as "contr.sum", or a matrix with a row for each level and one column fewer.

    Returns
    -------
    Categorical
        The contrasts follow it into frames and subsets, until `factor` makes it anew.

    Examples
    --------
    >>> from pyboot import rstats
    >>> d = rstats.data_frame(g=rstats.C(["a", "b", "b"], "contr.sum"), y=[1, 2, 4])
    >>> rstats.lm("y ~ g", d).coefficients.round(6).to_dict()
    {'(Intercept)': 2.0, 'g1': -1.0}
    """
    coded = contrasts.with_contrasts(read_value("object", object), read_value("contr", contr))
    return with_stored_contrasts(coded.to_pandas(), coded.contrasts)


def cut(
    x: Numbers,
    breaks: Numbers,
    labels: Labels | bool | None = None,
    include_lowest: bool = False,
    right: bool = True,
    dig_lab: int = 3,
    ordered_result: bool = False,
) -> Any:
    """Put numbers into intervals, with R's ends and R's names for them.

    R name: ``cut``.

    Parameters
    ----------
    x : array_like
        The numbers.
    breaks : int or array_like
        The ends of the intervals, or how many of equal width are to span ``x``.
    labels : array_like or False, optional
        A name for each interval. False gives each interval's number, from 1.
    include_lowest : bool
        Whether the outermost end that would be open is closed.
    right : bool
        Whether the intervals are closed on the right, rather than on the left.
    dig_lab : int
        The digits in the default names, which get more if they need them to differ.
    ordered_result : bool
        Whether the result is an ordered factor.

    Returns
    -------
    Categorical, ndarray or Series
        A number outside every interval becomes missing.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.cut([1, 5, 10], 2).categories.tolist()
    ['(0.991,5.5]', '(5.5,10]']
    """
    flags = {"include_lowest": include_lowest, "right": right, "ordered_result": ordered_result}
    values, options = _read(x, labels=labels, dig_lab=dig_lab, **flags)
    return _like(x, _applied("cut", grouping.cut, [values, read_value("breaks", breaks)], options))


def scale(x: Numbers, center: Numbers = True, scale: Numbers = True) -> Any:
    """Centre each column on its mean, and divide it by its root mean square, with divisor n - 1.

    R name: ``scale``.

    Parameters
    ----------
    x : array_like
        A vector, a matrix or a data frame of numbers. Missing values are passed over.
    center, scale : bool or array_like
        Whether to do each step, or the number to use for each column.

    Returns
    -------
    ndarray, Series or DataFrame
        In the shape of ``x``, and with its labels.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.scale([1, 2, 3])
    array([-1.,  0.,  1.])
    """
    values, options = _read(x, center=center, scale=scale)
    scaled = numbers_of(_applied("scale", bases.scale, [values], options))
    if isinstance(x, pd.DataFrame):
        return pd.DataFrame(scaled, x.index, x.columns)
    return scaled if np.asarray(x).ndim > 1 else _like(x, scaled[:, 0])


def _read(x: Any, **options: Any) -> tuple[Value, dict[str, Value]]:
    given = {name: read_value(name, value) for name, value in options.items() if value is not None}
    return read_value("x", x), given


@np.errstate(all="ignore")
def _applied(name: str, learn: Any, values: list[Value], options: dict[str, Value]) -> Value:
    try:
        result: Value = learn(*values, **options)(*values)
    except BootError as reason:
        raise BootError(f"In {name}(), {reason}.") from None
    return result


def _like(x: Any, result: Value) -> Any:
    values = to_python(result)
    return pd.Series(values, x.index, name=x.name) if isinstance(x, pd.Series) else values
