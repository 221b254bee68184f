"""Positions drawn with unequal probabilities.

R's results depend on the order in which tied probabilities are visited and on the last bit of
each partial sum, so the sums here run from left to right in double precision.

References
----------
Walker (1977), ACM Transactions on Mathematical Software 3, 253-256.
Vose (1991), IEEE Transactions on Software Engineering 17, 972-975.
Ripley (1987), Stochastic Simulation, section 3.3.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints, index_dtype
from .._base.jit import Kernel, jitable
from .generators import next_uniform
from .indices import next_index
from .stream import Stream

# R switches from inversion to the alias method above this many non-negligible probabilities.
_ALIAS_THRESHOLD = 200
_NEGLIGIBLE = 0.1


def weighted_sampler(stream: Stream, weights: Floats) -> Callable[[int], Ints]:
    """Return a function that draws so many positions with replacement.

    The weights must be finite and non-negative, and not all zero.
    """
    probabilities = _normalised(weights)
    n = len(weights)
    if np.count_nonzero(n * probabilities > _NEGLIGIBLE) > _ALIAS_THRESHOLD:
        return _alias_sampler(stream, probabilities)
    order = _falling_order(probabilities)
    bounds = np.cumsum(probabilities[order])[:-1]
    return lambda count: order[np.searchsorted(bounds, stream.uniforms(count))]


def draw_weighted_distinct(stream: Stream, weights: Floats, count: int) -> Ints:
    """Draw ``count`` different positions; at least that many weights must be positive."""
    probabilities = _normalised(weights)
    order = _falling_order(probabilities)
    remaining, mass = probabilities[order], 1.0
    out = np.empty(count, dtype=order.dtype)
    for k, uniform in enumerate(stream.uniforms(count)):
        chosen = np.searchsorted(np.cumsum(remaining[:-1]), mass * uniform)
        out[k] = order[chosen]
        mass -= remaining[chosen]
        remaining, order = np.delete(remaining, chosen), np.delete(order, chosen)
    return out


def _normalised(weights: Floats) -> Floats:
    probabilities: Floats = weights / np.cumsum(weights)[-1]
    return probabilities


def _falling_order(values: Floats) -> Ints:
    order = np.argsort(-values)
    if (np.diff(values[order]) == 0).any():
        order = np.arange(len(values))
        _heapsort_falling.best(len(values) * 1e-5)(values, order)
    return order.astype(index_dtype(len(values)))


@Kernel
def _heapsort_falling(values: Any, order: Any) -> None:
    """Williams's heapsort with Floyd's construction, which leaves ties in R's order."""
    n = len(order)
    for root in range(n // 2 - 1, -1, -1):
        _sift_down(values, order, root, n)
    for end in range(n - 1, 0, -1):
        order[0], order[end] = order[end], order[0]
        _sift_down(values, order, 0, end)


@jitable
def _sift_down(values: Any, heap: Any, node: int, size: int) -> None:
    while 2 * node + 1 < size:
        child = 2 * node + 1
        if child + 1 < size and values[heap[child + 1]] < values[heap[child]]:
            child += 1
        if values[heap[child]] >= values[heap[node]]:
            return
        heap[node], heap[child] = heap[child], heap[node]
        node = child


def _alias_sampler(stream: Stream, probabilities: Floats) -> Callable[[int], Ints]:
    n = len(probabilities)
    shares, alias = n * probabilities, np.arange(n, dtype=index_dtype(n))
    _fill_alias_table.best(n * 1e-6)(shares, alias)
    # R compares on the scale of the whole table, which rounds the shares.
    cutoffs = shares + np.arange(n)

    def draw(count: int) -> Ints:
        if stream.samples_by_rounding:
            scaled = n * stream.uniforms(count)
            cells = scaled.astype(alias.dtype)
            return np.where(scaled < cutoffs[cells], cells, alias[cells])
        out = np.empty(count, dtype=alias.dtype)
        bits = (n - 1).bit_length()
        stream.run(_fill_by_alias, cutoffs, alias, bits, out, seconds_saved=count * 1e-6)
        return out

    return draw


@Kernel
def _fill_alias_table(shares: Any, alias: Any) -> None:
    """Vose's method: top up each small share to 1 from a large one, which becomes its alias.

    Any order gives a valid table. R's comes from serving the small in turn, from the last large.
    """
    small = [cell for cell in range(len(shares)) if shares[cell] < 1]
    large = [cell for cell in range(len(shares)) if shares[cell] >= 1]
    served = 0
    while large and served < len(small):
        cell, donor = small[served], large[-1]
        alias[cell] = donor
        shares[donor] += shares[cell] - 1
        if shares[donor] < 1:
            small.append(large.pop())
        served += 1


@Kernel
def _fill_by_alias(source: Any, cutoffs: Any, alias: Any, bits: int, out: Any) -> None:
    for k in range(len(out)):
        cell = next_index(source, len(alias), bits)
        out[k] = cell if next_uniform(source) < cutoffs[cell] - cell else alias[cell]
