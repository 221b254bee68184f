"""R's conversions to numbers and to text."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_option, shown
from ..._base.errors import BootError, warn
from ..._rlang import identifiers
from ..._rlang.reading_numbers import is_number, read_numbers
from .coercion import SECONDS, numbers, texts
from .vectors import Values, Vector, is_scalar, like, objects, read, read_atomic


def as_numeric(x: Values, units: str | None = None) -> Floats | float:
    """Convert to numbers: a factor to its codes, a date to days since 1970, a time to seconds.

    R name: ``as.numeric``.

    Parameters
    ----------
    x : array_like
        The values. Text that is no number gives NaN, and a warning.
    units : {"auto", "secs", "mins", "hours", "days", "weeks"}, optional
        The unit for durations. "auto" is that of R's differences of times: the largest, up to
        days, that the shortest duration fills. The default is the same, except that whole days are
        taken for differences of dates, and so are in days even if one is 0.

    Returns
    -------
    float or ndarray
        Without names or shape.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_numeric(rstats.factor([8, 4, 8]))
    array([2., 1., 2.])
    """
    vector = read_atomic("x", x, names=False)
    if units is not None:
        units = check_option("units", units, ("auto", *SECONDS))
    values = _from_text(vector) if vector.kind == "text" else numbers(vector, units)
    return values[0] if is_scalar(x) else values


def _from_text(x: Vector) -> Floats:
    readable = np.array([text is not None and is_number(text) for text in x.values], bool)
    values = np.full(x.size, np.nan)
    values[readable] = read_numbers(x.values[readable].tolist())
    if any(text and text.strip() not in ("", "NA") for text in x.values[~readable]):
        warn("NAs introduced by coercion")
    return values


def as_character(x: Values) -> NDArray[np.object_] | str | float:
    """Write each value as R does: up to 15 digits, 1e+05, TRUE, a factor's label.

    R name: ``as.character``.

    Parameters
    ----------
    x : array_like
        The values. Integers are written in full, so pass floats where R has doubles.

    Returns
    -------
    str or ndarray
        Without names or shape. A missing value is None in an array, and NaN alone.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.as_character([1e5, 0.1 + 0.2, 2.0])
    array(['1e+05', '0.3', '2'], dtype=object)
    """
    written = _texts(x)
    return like(x, Vector(written, "text")) if is_scalar(x) else written.copy()


def _texts(x: Any) -> NDArray[np.object_]:
    if isinstance(x, list | tuple):  # as in R's list, each item keeps its own type
        items = [read_atomic("an item", np.nan if v is None else v, names=False) for v in x]
        if all(item.size == 1 for item in items):
            return objects(texts(item)[0] for item in items)
    return texts(read(x, names=False))


def paste(*parts: Values, sep: str = " ", collapse: str | None = None) -> NDArray[np.object_] | str:
    """Join values as text, element by element.

    R name: ``paste``; with ``sep=""``, ``paste0``.

    Parameters
    ----------
    *parts : array_like
        Values, written as by `as_character` and recycled. NA is "NA", and an empty vector "".
    sep : str
        What stands between the parts.
    collapse : str, optional
        If given, what joins the results into one text.

    Returns
    -------
    str or ndarray
        One text if every part is a scalar, or with ``collapse``.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.paste("x", [1, 2], sep="", collapse=" + ")
    'x1 + x2'
    """
    if not isinstance(sep, str) or not isinstance(collapse, str | None):
        raise BootError(f"sep and collapse must be text; got {shown(sep)} and {shown(collapse)}.")
    columns = [["NA" if text is None else text for text in _texts(part)] for part in parts]
    rows = [
        sep.join(column[k % len(column)] if column else "" for column in columns)
        for k in range(max(map(len, columns), default=0))
    ]
    if collapse is not None:
        return collapse.join(rows)
    return rows[0] if parts and all(map(is_scalar, parts)) else objects(rows)


def make_names(
    names: Values, unique: bool = False, *, sep: str | None = None
) -> NDArray[np.object_]:
    """Make texts valid as R's names, or different from each other.

    R name: ``make.names``; with ``sep``, ``make.unique``.

    Parameters
    ----------
    names : array_like
        The texts.
    unique : bool
        Whether those that repeat get ".1", ".2" and so on.
    sep : str, optional
        If given, the texts are only made unique, with this before the number.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.make_names(["1 a", "b", "b"], unique=True).tolist()
    ['X1.a', 'b', 'b.1']
    """
    words = ["NA" if word is None else word for word in _texts(names)]
    if sep is not None:
        return objects(identifiers.make_unique(words, sep))
    return objects(identifiers.make_names(words, check_flag("unique", unique)))
