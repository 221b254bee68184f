"""How a scheme hands over its matrix of indices: a tile at a time, in the order of the draws.

The matrix has one row per resample. R fills most such matrices column by column, so the first
resample depends on nearly the whole stream. A scheme therefore never holds the matrix: it passes
tiles to a receiver, which may keep them, keep some rows, write them to disk or just add them up.
"""

import contextlib
import tempfile
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import Ints, index_dtype
from .._base.memory import blocks, check_fits, rows_per_block
from .._base.settings import settings

# put(rows, columns, tile): the tile has these rows and these columns, which are in rising order.
# It may be a transposed view, and is the receiver's only until the call returns.
Put: TypeAlias = Callable[[slice, Ints, Ints], None]

# Keeping track of tiles with fewer entries would take more memory than they do.
_SMALLEST_TILE = 2**10


def put_by_column(
    put: Put, rows: slice, columns: Ints, cases: Ints, draw: Callable[[int], Ints]
) -> None:
    """Fill columns one after another with ``cases[draw(count)]``."""
    height = rows.stop - rows.start
    if not height:
        return
    entries = max(rows_per_block(2), _SMALLEST_TILE)
    for part in blocks(len(columns), max(1, entries // height)):
        # Only a column that is too tall for one tile comes in several.
        for top in range(rows.start, rows.stop, entries):
            bottom = min(top + entries, rows.stop)
            drawn = draw((part.stop - part.start) * (bottom - top))
            put(slice(top, bottom), columns[part], pick(cases, drawn).reshape(-1, bottom - top).T)


def put_by_row(put: Put, columns: Ints, positions: Ints) -> None:
    """Hand over a whole matrix of positions within ``columns``, a few rows at a time."""
    for rows in blocks(len(positions), rows_per_block(8 * len(columns))):
        put(rows, columns, pick(columns, positions[rows]))


def pick(cases: Ints, positions: Ints) -> Ints:
    """Return ``cases[positions]`` for cases in rising order, skipping the look-up if possible."""
    first, last = int(cases[0]), int(cases[-1])
    if last - first + 1 > len(cases):
        return cases.astype(index_dtype(last + 1), copy=False).take(positions)
    return positions + index_dtype(last + 1).type(first) if first else positions


def shifted(put: Put, offset: int) -> Put:
    """Return a receiver that moves every tile down by ``offset`` rows."""
    if not offset:
        return put
    return lambda rows, columns, tile: put(
        slice(rows.start + offset, rows.stop + offset), columns, tile
    )


def watched(put: Put, watch: Callable[[int], None] | None) -> Put:
    """Return a receiver that also tells ``watch``, if there is one, the size of each tile."""
    if watch is None:
        return put

    def put_and_report(rows: slice, columns: Ints, tile: Ints) -> None:
        put(rows, columns, tile)
        watch(tile.size)

    return put_and_report


def scratch_array(size: int, dtype: np.dtype[Any]) -> Ints:
    """Return an array that a scheme must hold whole: beyond the budget in a file, if one works."""
    nbytes = size * dtype.itemsize
    if nbytes > settings().memory // 8:
        with contextlib.suppress(OSError), tempfile.TemporaryFile() as file:
            # Claim the space now: a mapped file that later finds the disk full ends the process.
            for part in blocks(nbytes, max(rows_per_block(1), _SMALLEST_TILE)):
                file.write(bytes(part.stop - part.start))
            file.flush()
            return np.asarray(np.memmap(file, dtype, "r+", shape=(size,)))
        check_fits(nbytes, "Balanced resamples", "Set TMPDIR to a folder with room, or lower R.")
    return np.empty(size, dtype)
