"""Random tables with given margins."""

from __future__ import annotations

import numpy as np

from ..._base.arrays import Ints
from ..._base.checks import check_count, check_counts
from ..._base.errors import BootError
from ..._base.types import Counts, Seed
from ..._random.stream import seeded_by
from ..._random.tables import draw_tables


def r2dtable(n: int, r: Counts, c: Counts, *, seed: Seed | None = None) -> list[Ints]:
    """Draw tables of counts with given totals, as if their rows and columns were independent.

    R name: ``r2dtable``.

    Parameters
    ----------
    n : int
        How many to draw.
    r, c : array_like
        The totals of the rows, and of the columns.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    list of ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.r2dtable(1, [3, 2], [1, 4], seed=1)[0].sum(axis=1)
    array([3, 2])
    """
    rows, columns = check_counts("r", r), check_counts("c", c)
    if min(len(rows), len(columns)) < 2 or sum(rows) != sum(columns):
        raise BootError(
            f"r and c need 2 values or more, and the same total; got {rows} and {columns}."
        )
    # Only its margins are read, so a cell may be negative.
    table = np.zeros((len(rows), len(columns)), np.int64)
    table[:, 0] = rows
    table[0] += np.subtract(columns, table.sum(axis=0))
    with seeded_by(seed) as stream:
        return list(draw_tables(stream, table, check_count("n", n)))
