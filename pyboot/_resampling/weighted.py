"""Schemes in which cases are drawn with unequal probabilities, for importance resampling."""

import numpy as np

from .._base.arrays import Floats, index_dtype
from .._base.extended import extended_sum
from .._base.memory import blocks, rows_per_block
from .._random.indices import shuffle_rows
from .._random.stream import Stream
from .._random.weighted import draw_weighted_distinct, weighted_sampler
from .._tables.strata import Strata
from .tiles import Put, pick, put_by_column, scratch_array


def normalise(weights: Floats, strata: Strata) -> Floats:
    """Scale weights, or each row of them, to sum to 1 in every stratum, rounding as R does."""
    scaled = np.array(weights, dtype=float)
    for group in strata.groups:
        scaled[..., group] /= np.asarray(extended_sum(scaled[..., group]))[..., np.newaxis]
    return scaled


def weighted(stream: Stream, put: Put, count: int, strata: Strata, weights: Floats) -> None:
    """Draw with replacement within each stratum, in proportion to the weights."""
    for group in strata.groups:
        put_by_column(put, slice(0, count), group, group, weighted_sampler(stream, weights[group]))


def weighted_balanced(
    stream: Stream, put: Put, count: int, strata: Strata, weights: Floats
) -> None:
    """Give each case its expected number of appearances, as nearly as can be, and shuffle."""
    for group in strata.groups:
        expected = len(group) * count * (weights[group] / extended_sum(weights[group]))
        whole = np.floor(expected).astype(np.int64)
        pool = scratch_array(len(group) * count, index_dtype(len(group)))
        ends = np.cumsum(whole)
        for position, (end, copies) in enumerate(zip(ends, whole, strict=True)):
            pool[end - copies : end] = position
        # The places left over are raffled, with the fractional parts as weights.
        if ends[-1] < len(pool):
            raffled = draw_weighted_distinct(stream, expected - whole, len(pool) - int(ends[-1]))
            pool[ends[-1] :] = raffled
        by_column = shuffle_rows(stream, pool[np.newaxis]).reshape(len(group), count)
        for part in blocks(len(group), rows_per_block(8 * count)):
            put(slice(0, count), group[part], pick(group, by_column[part]).T)
