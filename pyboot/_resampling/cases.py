"""Schemes in which every case of a stratum is equally likely."""

import functools

import numpy as np

from .._base.arrays import Floats, Ints, index_dtype
from .._base.memory import blocks, rows_per_block
from .._random.indices import draw_indices, expect_indices, shuffle_rows, shuffled
from .._random.stream import Stream
from .._tables.strata import Strata
from .tiles import Put, pick, put_by_column, put_by_row, scratch_array


def put_uniform(stream: Stream, put: Put, rows: slice, group: Ints) -> None:
    """Resample one stratum with replacement."""
    put_by_column(put, rows, group, group, functools.partial(draw_indices, stream, len(group)))


def ordinary(stream: Stream, put: Put, count: int, strata: Strata) -> None:
    """Draw with replacement within each stratum."""
    expect_indices(count * strata.n)
    for group in strata.groups:
        if len(group) == 1 and strata.n > 1:
            _put_singleton(put, count, group)
        else:
            put_uniform(stream, put, slice(0, count), group)


def balanced(stream: Stream, put: Put, count: int, strata: Strata) -> None:
    """Shuffle ``count`` copies of each stratum, so that every case appears ``count`` times."""
    for group in strata.groups:
        if len(group) == 1:
            _put_singleton(put, count, group)
            continue
        copies = scratch_array(count * len(group), index_dtype(len(group)))
        copies.reshape(count, len(group))[:] = np.arange(len(group))
        mixed = shuffle_rows(stream, copies[np.newaxis])
        put_by_row(put, group, mixed.reshape(count, len(group)))


def permutation(stream: Stream, put: Put, count: int, strata: Strata) -> None:
    """Shuffle each stratum once per resample."""
    for group in strata.groups:
        if len(group) == 1:
            _put_singleton(put, count, group)
            continue
        in_order = np.arange(len(group), dtype=index_dtype(len(group)))
        for rows in blocks(count, rows_per_block(in_order.nbytes)):
            copies = np.tile(in_order, (rows.stop - rows.start, 1))
            put(rows, group, pick(group, shuffle_rows(stream, copies)))


def antithetic(stream: Stream, put: Put, count: int, strata: Strata, influence: Floats) -> None:
    """Pair each resample with its mirror image: cases of opposite rank in influence."""
    half = count // 2
    for group in strata.groups:
        # The mirror is known only after the first half is drawn, so that half is drawn twice.
        again = Stream(stream.state())
        put_uniform(stream, put, slice(0, half), group)
        mirror = _opposite_ranks(stream, influence[group])
        draw = functools.partial(_draw_mirrored, again, mirror)
        put_by_column(put, slice(half, 2 * half), group, group, draw)
        put_uniform(stream, put, slice(2 * half, count), group)


def _opposite_ranks(stream: Stream, values: Floats) -> Ints:
    """For each value, find the position of the one of opposite rank. Ties are broken at random."""
    order = np.argsort(values, kind="stable")
    _, starts, sizes = np.unique(values[order], return_index=True, return_counts=True)
    ranks = np.argsort(order)
    for start, size in zip(starts[sizes > 1], sizes[sizes > 1], strict=True):
        ranks[order[start : start + size]] = shuffled(stream, np.arange(start, start + size))
    return np.argsort(ranks)[::-1][ranks].astype(index_dtype(len(values)))


def _draw_mirrored(stream: Stream, mirror: Ints, count: int) -> Ints:
    return mirror[draw_indices(stream, len(mirror), count)]


def _put_singleton(put: Put, count: int, group: Ints) -> None:
    put(slice(0, count), group, pick(group, np.zeros((count, 1), dtype=np.uint8)))


def draw_predictions(stream: Stream, count: int, strata: Strata, sizes: tuple[int, ...]) -> Ints:
    """Draw the cases to predict: so many from the whole sample, or so many from each stratum."""
    groups = [np.arange(strata.n)] if len(sizes) == 1 else strata.groups
    return np.hstack(
        [
            group[draw_indices(stream, len(group), size * count)].reshape(size, count).T
            for group, size in zip(groups, sizes, strict=True)
        ]
    )
