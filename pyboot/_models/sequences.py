"""The functions that count, repeat and rank cases."""

from collections.abc import Callable, Mapping

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .values import Matrix, Table, Value, is_text, text_of, vector_of, whole_number_of

LONGEST_SEQUENCE = 10**7
# Where in a run of ties the shared rank lies, from its first place to its last.
_TIES = {"average": 0.5, "min": 0.0, "max": 1.0}


def _count(x: Value) -> int:
    if isinstance(x, Table):
        raise BootError("a table was given where a column is needed. Use nrow(), or one column")
    return x.values.size if isinstance(x, Matrix) else len(x)


def length(x: Value) -> Callable[..., Floats]:
    """Count the fitted values. Like a mean, that stays the same for new cases."""
    found = np.array([float(_count(x))])
    return lambda x: found


def nrow(x: Value) -> Callable[..., Floats]:
    """Count the rows of a table or a matrix."""
    if not isinstance(x, Table | Matrix) or isinstance(getattr(x, "source", None), Mapping):
        raise BootError("nrow() needs a data frame or a matrix. For a column, use length()")
    found = np.array([float(len(x))])
    return lambda x: found


def seq_len(length_out: Value | int) -> Floats:
    """Count from 1."""
    return np.arange(1.0, _checked_length(whole_number_of("the length", length_out, 1)) + 1)


def seq_along(x: Value) -> Callable[..., Floats]:
    """Number the fitted cases. Others have no place among them."""
    fitted, places = text_of(x), seq_len(_count(x))

    def number(x: Value) -> Floats:
        if not np.array_equal(text_of(x), fitted):
            raise BootError("new cases have no place among the fitted ones. Make it a column")
        return places

    return number


def rep(
    x: Value, times: Value | int = 1, length_out: Value | None = None, each: Value | int = 1
) -> Value:
    """Repeat each value, and then the whole or, with a count for each, the values again."""
    if isinstance(x, Matrix | Table) or not len(x):
        raise BootError("rep() needs a vector")
    copies = whole_number_of("each", each, 1)
    places = np.arange(_checked_length(len(x) * copies)) // copies
    if length_out is not None:
        count = whole_number_of("length.out", length_out, 1)
    elif isinstance(times, int) or len(times) == 1:
        count = len(places) * whole_number_of("times", times, 0)
    else:
        counts = vector_of(times)
        if len(counts) != len(places) or not ((counts >= 0) & (counts % 1 == 0)).all():
            raise BootError(f"times must be one count, or one for each of the {len(places)} values")
        count = _checked_length(int(counts.sum()))
        places = places.repeat(counts.astype(np.intp))
    return x[np.resize(places, _checked_length(count))]


def _checked_length(count: int) -> int:
    if count > LONGEST_SEQUENCE:
        raise BootError("a sequence may have at most ten million values")
    return count


def rank(
    x: Value, na_last: Value | None = None, ties_method: Value | None = None
) -> Callable[..., Floats]:
    """Rank among the fitted values. A new one between two of them gets a rank between theirs."""
    method = "average" if ties_method is None else str(text_of(ties_method)[0])
    shares = [share for name, share in _TIES.items() if name.startswith(method)]
    if len(shares) != 1:
        raise BootError('ties.method must be "average", "min" or "max"')
    keeps_missing = na_last is not None and is_text(na_last) and list(text_of(na_last)) == ["keep"]
    if na_last is not None and not keeps_missing and list(text_of(na_last)) != ["TRUE"]:
        raise BootError('na.last must be TRUE or "keep"')
    fitted = np.sort(vector_of(x)[~np.isnan(vector_of(x))])

    def place(x: Value) -> Floats:
        values = vector_of(x)
        below, up_to = fitted.searchsorted(values, "left"), fitted.searchsorted(values, "right")
        ranks: Floats = below + 1 + shares[0] * (up_to - below - 1)
        missing = np.isnan(values)
        # As in R, by default the missing values come last, in the order of their rows.
        ranks[missing] = np.nan if keeps_missing else len(fitted) + 1 + np.arange(missing.sum())
        return ranks

    return place
