"""Sums over resamples that do not depend on the order of the additions.

Each term is cut into pieces that add up to it exactly. All but the last lie on a grid so coarse
that their sums are exact, and the last is too small for its rounding to show. A total is then the
same whether it was added by row, by column, by NumPy or by numba, and it can be rounded just once.

References
----------
Rump, Ogita and Oishi (2008), SIAM Journal on Scientific Computing 31, 189-224.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Floats, Ints
from .._base.extended import extend, narrow
from .._base.jit import Kernel, add_complex
from .._base.memory import blocks
from .._summaries.quantiles import middle_value

# Two pieces travel as one complex number, so that one look-up fetches both.
Pairs: TypeAlias = NDArray[np.complex128]

# The last piece is at most this share of a typical term.
_NEGLIGIBLE = 2.0**-24
_LARGEST_EXPONENT = 1020
# Values that NumPy gathers at once: few enough to stay in the cache.
_CHUNK = 2**14
_SECONDS_PER_DRAW = 1.5e-9


@dataclass(frozen=True)
class _Layout:
    """Where the pieces of one term are."""

    pieces: range
    scale: float
    # Whether two more pieces follow, which count the values that send a sum to +inf and to -inf.
    # A NaN does both. Thus a case that is left out of a resample cannot spoil it.
    counts_infinities: bool


class Table:
    """The pieces of some terms, each with a value per case, for sums of up to ``2**bits`` cases."""

    def __init__(self, terms: Sequence[Floats], bits: int) -> None:
        pieces: list[Any] = []
        self.layouts = [_append_pieces(pieces, term, bits) for term in terms]
        self.pairs: Pairs = np.zeros(((len(pieces) + 1) // 2, len(pieces[0])), complex)
        for k, piece in enumerate(pieces):
            _piece(self.pairs, k)[:] = piece

    def zeros(self, count: int) -> Pairs:
        """Return the sums of ``count`` empty resamples."""
        return np.zeros((len(self.pairs), count), complex)

    def add(self, sums: Pairs, tile: Ints, draws_ahead: int = 0) -> None:
        """Add the cases in each row of ``tile`` to the matching column of ``sums``.

        A job of many tiles gives its size with the first, so that it is judged whole.
        """
        by_column = tile.flags.f_contiguous or tile.shape[1] < min(32, len(tile))
        lines = np.ascontiguousarray(tile.T if by_column else tile)
        kernel = _add_columns if by_column else _add_rows
        suits_kernel = draws_ahead or (tile.size >= _CHUNK // 2 and tile.dtype.kind == "u")
        compiled = kernel.compiled(draws_ahead * _SECONDS_PER_DRAW) if suits_kernel else None
        for values, out in zip(self.pairs, sums, strict=True):
            if compiled is not None:
                compiled(values, lines, out)
                continue
            for part in blocks(len(lines), max(1, _CHUNK // lines.shape[1])):
                gathered = values.take(lines[part], mode="clip")
                if not by_column:
                    out[part] += gathered.sum(axis=1)
                else:
                    out += gathered.sum(axis=0) if len(gathered) > 1 else gathered[0]

    def weighted(self, frequencies: Floats) -> Pairs:
        """Return the sums for each row of case counts."""
        side_by_side = self.pairs.view(float).reshape(*self.pairs.shape, 2)
        sums: Pairs = (frequencies @ side_by_side).view(complex)[..., 0]
        return sums


@dataclass(frozen=True)
class Totals:
    """The sum of each of a table's terms over some resamples, which have ``size`` cases."""

    table: Table
    sums: Pairs
    size: Any

    def mean(self, term: int, size: Any = None) -> Floats:
        """Return a sum divided by a size, and only then rounded, like R's ``mean``."""
        layout, size = self.table.layouts[term], self.size if size is None else size
        total, *others = (_piece(self.sums, k) for k in layout.pieces)
        if not others:
            return self._restored(total / size, layout)
        return self._restored(narrow(sum(map(extend, others), extend(total)) / size), layout)

    def sum(self, term: int) -> Floats:
        """Return a sum."""
        layout = self.table.layouts[term]
        total, *others = (_piece(self.sums, k) for k in layout.pieces)
        return self._restored(sum(others, total), layout)

    def _restored(self, values: Floats, layout: _Layout) -> Floats:
        if layout.scale != 1:
            values = values * layout.scale
        if layout.counts_infinities:
            for k, infinity in enumerate((np.inf, -np.inf), layout.pieces.stop):
                values = values + np.where(_piece(self.sums, k) > 0, infinity, 0)
        return values


def _piece(pairs: Pairs, k: int) -> Floats:
    piece: Floats = pairs[k // 2].imag if k % 2 else pairs[k // 2].real
    return piece


def _append_pieces(pieces: list[Any], term: Floats, bits: int) -> _Layout:
    sizes, flags = np.abs(term), []
    largest = sizes.max()
    if not math.isfinite(largest):
        flags = [~(term < np.inf), ~(term > -np.inf)]
        term = np.where(np.isfinite(term), term, 0)
        sizes = np.abs(term)
        largest = sizes.max()
    scale = 2.0 ** max(math.frexp(largest)[1] + bits - _LARGEST_EXPONENT, 0)
    if scale != 1:  # the sum could overflow although the mean cannot
        term, largest = term / scale, largest / scale
    negligible = _NEGLIGIBLE * middle_value(sizes[sizes > 0]) / scale
    first = len(pieces)
    while largest > negligible:
        shift = math.ldexp(1.5, math.frexp(largest)[1] + bits)
        pieces.append(term + shift - shift)
        term = term - pieces[-1]
        largest = np.abs(term).max()
    if largest or len(pieces) == first:
        pieces.append(term)
    layout = _Layout(range(first, len(pieces)), scale, bool(flags))
    pieces += flags
    return layout


@Kernel
def _add_columns(values: Any, columns: Any, sums: Any) -> None:
    # Taking four columns at a time saves most of the traffic to and from the sums.
    whole = len(columns) - len(columns) % 4
    for k in range(0, whole, 4):
        a, b, c, d = columns[k], columns[k + 1], columns[k + 2], columns[k + 3]
        for row in range(len(sums)):
            first = add_complex(values[a[row]], values[b[row]])
            second = add_complex(values[c[row]], values[d[row]])
            sums[row] = add_complex(sums[row], add_complex(first, second))
    for column in columns[whole:]:
        for row in range(len(sums)):
            sums[row] += values[column[row]]


@Kernel
def _add_rows(values: Any, rows: Any, sums: Any) -> None:
    for row in range(len(sums)):
        total = 0j
        for case in rows[row]:
            total += values[case]
        sums[row] += total
