"""Short printouts for the results that in R are bare lists."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .layout import format_matrix
from .numbers import format_numbers

_MOST_ROWS = 16
_ROWS_AT_EACH_END = 5


def report(*paragraphs: str) -> str:
    """Join a title, tables and notes, passing over any that are empty."""
    return "\n\n".join(filter(None, paragraphs))


def table(columns: Mapping[str, ArrayLike], rows: Sequence[str] | None = None) -> str:
    """Lay out columns of numbers. Of a long table, only the ends are shown."""
    values = [np.ravel(np.asarray(column, dtype=float)) for column in columns.values()]
    count = len(values[0])
    is_long = count > _MOST_ROWS
    shown = (
        np.r_[:_ROWS_AT_EACH_END, count - _ROWS_AT_EACH_END : count] if is_long else range(count)
    )
    labels = ["" if rows is None else rows[k] for k in shown]
    cells = [format_numbers(column[k] for k in shown) for column in values]
    if is_long:
        for texts in (labels, *cells):
            texts.insert(_ROWS_AT_EACH_END, "" if texts is labels else "...")
    return format_matrix(labels, list(columns), cells, gap=2) + f"\n[{count} rows]" * is_long


def numbered(count: int) -> list[str]:
    """Label rows from 1, as R does."""
    return [str(number) for number in range(1, count + 1)]
