"""Schemes for time series: blocks of consecutive cases, and scrambled phases.

References
----------
Politis and Romano (1994), Journal of the American Statistical Association 89, 1303-1313.
Davison and Hinkley (1997), Bootstrap Methods and Their Application, chapter 8.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints, index_dtype
from .._base.memory import blocks, rows_per_block
from .._random.counts import draw_geometric, expect_geometric
from .._random.indices import draw_indices, expect_indices
from .._random.normal import qnorm
from .._random.stream import Stream
from .._summaries.moments import average
from .._tables.strata import Strata
from .tiles import Put, scratch_array


def fixed_blocks(
    stream: Stream, put: Put, count: int, strata: Strata, width: int, length: int, wraps: bool
) -> None:
    """Join blocks of one length. Unless they wrap round the end, they start early enough to fit."""
    lengths = np.diff(np.append(np.arange(0, width, length), width))
    starts = scratch_array(len(lengths) * count, index_dtype(strata.n)).reshape(-1, count)
    _draw_starts(stream, strata.n if wraps else strata.n - length + 1, starts)
    _put_blocks(put, strata.n, width, starts, np.broadcast_to(lengths[:, np.newaxis], starts.shape))


def geometric_blocks(
    stream: Stream, put: Put, count: int, strata: Strata, width: int, length: float
) -> None:
    """Join blocks whose lengths are geometric with mean ``length``: the stationary bootstrap."""
    dtype = index_dtype(max(strata.n, width + 1))
    lengths, starts = _draw_lengths(stream, count, width, length, dtype)
    _draw_starts(stream, strata.n, starts)
    _put_blocks(put, strata.n, width, starts, lengths)


def _draw_lengths(
    stream: Stream, count: int, width: int, mean: float, dtype: np.dtype[Any]
) -> Ints:
    """Give every resample another block, round after round, until all are ``width`` long.

    Returns two tables with a row per round: the lengths, cut to fit, and room for the starts.
    """
    # Enough rounds for all but the unluckiest of runs.
    capacity = min(width, math.ceil(width / mean + 5 * math.sqrt(width / mean)) + 5)
    expect_geometric(stream, capacity * count)
    table = scratch_array(2 * capacity * count, dtype).reshape(2, -1, count)
    filled, done = np.zeros(count, dtype=np.int64), 0
    while (shortfall := width - int(filled.min())) > 0:
        rounds = min(math.ceil(shortfall / (2 * mean)), rows_per_block(8 * count))
        ends = _draw_rounds(stream, filled, rounds, width, mean)
        if done + len(ends) > table.shape[1]:
            larger = scratch_array(4 * (done + len(ends)) * count, dtype).reshape(2, -1, count)
            larger[0, :done], table = table[0, :done], larger
        table[0, done : done + len(ends)] = np.diff(ends, axis=0, prepend=filled[np.newaxis])
        filled, done = ends[-1], done + len(ends)
    return table[:, :done]


def _draw_rounds(stream: Stream, filled: Ints, rounds: int, width: int, mean: float) -> Ints:
    """Return each resample's length after each of up to ``rounds`` more rounds."""
    start = stream.state()
    lengths = 1 + draw_geometric(stream, 1 / mean, rounds * len(filled)).reshape(rounds, -1)
    ends: Ints = np.minimum(filled + np.cumsum(lengths, axis=0), width)
    needed = 1 + int(np.count_nonzero(ends.min(axis=1) < width))
    if needed >= rounds:
        return ends
    # R stops after the round that completes the last resample, and so must the stream.
    stream.restore(start)
    return _draw_rounds(stream, filled, needed, width, mean)


def _draw_starts(stream: Stream, choices: int, starts: Ints) -> None:
    expect_indices(starts.size)
    for rounds in blocks(len(starts), rows_per_block(starts[0].nbytes)):
        part = starts[rounds]
        part[:] = draw_indices(stream, choices, part.size).reshape(part.shape)


def _put_blocks(put: Put, n: int, width: int, starts: Ints, lengths: Ints) -> None:
    """Expand blocks into indices. The tables have one column per resample."""
    dtype = np.min_scalar_type(2 * n)
    columns = np.arange(width)
    steps = (columns % n).astype(dtype)
    row_bytes = 2 * dtype.itemsize * width + 24 * len(starts)
    for rows in blocks(starts.shape[1], rows_per_block(row_bytes)):
        sizes = lengths[:, rows].T.astype(np.intp, order="C")
        # Within a block, index minus column is constant modulo n.
        shifts = starts[:, rows].T + sizes - np.cumsum(sizes, axis=1)
        shifts -= shifts // n * n
        tile = np.repeat(shifts.astype(dtype).ravel(), sizes.ravel()).reshape(-1, width)
        tile += steps
        # Unsigned subtraction leaves a huge number wherever the index is below n already.
        np.minimum(tile, tile - dtype.type(n), out=tile)
        put(rows, columns, tile.astype(index_dtype(n), copy=False))


def phase_scrambler(stream: Stream, series: Floats, normal: bool) -> Callable[[], Floats]:
    """Return a function that draws a series with the same spectrum and random phases.

    Unless the margins are to be ``normal``, it scrambles normal scores and then gives each
    position the observed value of the same rank.
    """
    n, centre, ordered = len(series), average(series), np.sort(series)
    signal = series - centre
    if not normal:
        signal = qnorm(pd.Series(signal).rank().to_numpy() / (n + 1))
    spectrum = np.fft.fft(signal)
    # Each frequency is paired with its mirror image so that the result is real, which is the real
    # part scaled by 2 / sqrt(2). Frequency zero has no partner.
    spectrum[0] /= 2
    spectrum *= math.sqrt(2)

    def draw() -> Floats:
        phases = np.exp(2j * np.pi * stream.uniforms(n))
        scrambled: Floats = centre + np.fft.ifft(spectrum * phases).real
        if not normal:
            scrambled[np.argsort(scrambled)] = ordered
        return scrambled

    return draw
