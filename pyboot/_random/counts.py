"""Binomial and geometric counts in bulk, which the resampling schemes need too."""

import math
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.jit import Kernel
from .array_samplers import parse_geometric
from .binomial_sampler import binomial_upper_quantiles, next_binomial
from .bulk import SECONDS_PER_ARRAY_DRAW, BulkSampler
from .gamma import next_exponential
from .generators import next_uniform
from .parameters import SECONDS_PER_VARIATE, at, draw_by, recycled
from .poisson_sampler import LARGE_MEAN, next_poisson
from .stream import Stream

# From this many trials, R inverts the distribution function.
HUGE_SIZE = 2**31 - 1
# Array operations draw geometric numbers unless they are vast.
_SMALLEST_PROB_FOR_ARRAYS = 1e-9


def draw_binomial(stream: Stream, sizes: Any, probs: Any) -> Ints:
    """Draw one count for each pair in two vectors of valid parameters."""
    sizes, probs = np.array(sizes, dtype=float), np.array(probs, dtype=float)
    return binomials(stream, len(sizes), sizes, probs).astype(np.int64)


def binomials(stream: Stream, count: int, sizes: Floats, probs: Floats) -> Floats:
    values = draw_by(_fill_binomial, stream, count, sizes, probs)
    deferred = values < 0
    if np.count_nonzero(deferred):
        sizes, probs = recycled(sizes, count)[deferred], recycled(probs, count)[deferred]
        values[deferred] = binomial_upper_quantiles(-values[deferred], sizes, probs)
    return values


@Kernel
def _fill_binomial(source: Any, out: Floats, sizes: Floats, probs: Floats) -> None:
    """For a huge size, leave minus a uniform for the caller to invert."""
    for k in range(len(out)):
        size, prob = at(sizes, k), at(probs, k)
        if not (0 <= size < math.inf and size % 1 == 0 and 0 <= prob <= 1):
            out[k] = math.nan
        elif size < HUGE_SIZE:
            out[k] = next_binomial(source, int(size), prob)
        else:
            out[k] = -next_uniform(source) if 0 < prob < 1 else size * prob


def expect_geometric(stream: Stream, count: int) -> None:
    """Announce a job that will draw ``count`` geometric numbers in pieces."""
    each = SECONDS_PER_ARRAY_DRAW if stream.is_twister else SECONDS_PER_VARIATE
    _fill_geometric.compiled(count * each)


def draw_geometric(stream: Stream, prob: float, count: int) -> Ints:
    """Draw ``count`` numbers of failures before a success, for a valid ``prob``.

    They are part of a job that `expect_geometric` has announced.
    """
    return geometrics(stream, count, np.array([prob], dtype=float), announced=True).astype(np.int64)


def geometrics(stream: Stream, count: int, probs: Floats, *, announced: bool = False) -> Floats:
    if len(probs) == 1 and _SMALLEST_PROB_FOR_ARRAYS < probs[0] < 1:
        return _GEOMETRIC(stream, count, float(probs[0]), announced=announced)
    return draw_by(_fill_geometric, stream, count, probs)


@Kernel
def _fill_geometric(source: Any, out: Floats, probs: Floats) -> None:
    for k in range(len(out)):
        prob = at(probs, k)
        if 0 < prob <= 1:
            out[k] = next_poisson(source, next_exponential(source) * ((1 - prob) / prob))
        else:
            out[k] = math.nan


def _uniforms_per_geometric(prob: float) -> float:
    share_large = math.exp(-LARGE_MEAN * prob / (1 - prob))
    return 2.75 + 1.6 * share_large


_GEOMETRIC = BulkSampler(_fill_geometric, parse_geometric, _uniforms_per_geometric)
