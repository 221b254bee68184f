"""Equally likely positions: with replacement, and without."""

from typing import Any

import numpy as np

from .._base.arrays import Ints, index_dtype
from .._base.jit import Kernel, jitable
from .._base.memory import blocks
from .generators import BLOCK, FIRST_WORD, POSITION, next_uniform, temper, twist
from .stream import Stream

# Candidates made at once by NumPy: few enough to stay in the cache.
_CHUNK = 2**15
# Below this many, a Python loop beats another round of array operations.
_FEW = 12
_SECONDS_PER_INDEX = 4e-9
_SECONDS_PER_SWAP = 2e-7


def expect_indices(count: int) -> None:
    """Announce a job that will draw ``count`` indices in pieces, so that it is judged whole."""
    _fill_from_twister.compiled(count * _SECONDS_PER_INDEX)


def draw_indices(stream: Stream, n: int, count: int) -> Ints:
    """Draw ``count`` positions below ``n`` with replacement, in the smallest type that fits."""
    out = np.empty(count, dtype=index_dtype(n))
    bits = (n - 1).bit_length()
    if stream.samples_by_rounding:
        for part in blocks(count, _CHUNK):
            out[part] = n * _fine_uniforms(stream, n, part.stop - part.start)
        return out
    suits_kernel = stream.is_twister and bits < 32 and count > _FEW
    fill = _fill_from_twister.compiled(count * _SECONDS_PER_INDEX) if suits_kernel else None
    if fill is not None:
        stream.run_compiled(fill, n, bits, out)
        return out
    if not stream.is_twister or bits >= 16:
        filled = _fill_in_rounds(stream, n, out, leaving=_FEW)
        stream.run(_fill_one_by_one, n, bits, out[filled:], seconds_saved=0)
        return out
    # NumPy's own loop mispredicts a branch at each rejection, so rounds win where those are many.
    filled = _fill_in_rounds(stream, n, out, leaving=_CHUNK // 8) if n < 0.85 * 2**bits else 0
    for part in blocks(count - filled, _CHUNK):
        out[filled:][part] = stream.leading_bits_below(n, part.stop - part.start)
    return out


def _fill_in_rounds(stream: Stream, n: int, out: Ints, leaving: int) -> int:
    """Fill all of ``out`` but at most ``leaving`` places, and return how many were filled."""
    filled = 0
    while len(out) - filled > leaving:
        # A round makes no more candidates than there are places left, so it never overshoots.
        candidates = _candidates(stream, (n - 1).bit_length(), min(len(out) - filled, _CHUNK))
        accepted = candidates.compress(candidates <= n - 1)
        out[filled : filled + len(accepted)] = accepted
        filled += len(accepted)
    return filled


def _fine_uniforms(stream: Stream, n: int, count: int) -> Any:
    """Draw uniforms with enough bits to reach every position below ``n``."""
    if n < 2**31:
        return stream.uniforms(count)
    coarse, fine = stream.uniforms(2 * count).reshape(-1, 2).T
    return (np.floor(2**25 * coarse) + fine) / 2**25


def _candidates(stream: Stream, bits: int, count: int) -> Any:
    """Draw numbers of ``bits`` bits, each joined from 16-bit pieces, the first piece highest."""
    pieces = bits // 16 + 1
    drawn = stream.leading_bits(count * pieces)
    if pieces == 1:
        drawn &= (1 << bits) - 1
        return drawn
    joined: Any = drawn[::pieces].astype(np.uint32 if pieces == 2 else np.uint64)
    for piece in range(1, pieces):
        joined <<= 16
        joined |= drawn[piece::pieces]
    joined &= (1 << bits) - 1
    return joined


@jitable
def _next_candidate(source: Any, bits: int) -> int:
    value = int(next_uniform(source) * 65536)
    for _ in range(bits // 16):
        value = (value << 16) | int(next_uniform(source) * 65536)
    return value & ((1 << bits) - 1)


@jitable
def next_index(source: Any, n: int, bits: int) -> int:
    """Draw one position below ``n`` by rejection, where ``bits`` is ceil(log2(n))."""
    value = _next_candidate(source, bits)
    while value >= n:
        value = _next_candidate(source, bits)
    return value


@Kernel
def _fill_one_by_one(source: Any, n: int, bits: int, out: Any) -> None:
    for k in range(len(out)):
        out[k] = next_index(source, n, bits)


@Kernel
def _fill_from_twister(state: Any, n: int, bits: int, out: Any) -> None:
    """Fill ``out`` a block of words at a time. NumPy does this job when numba does not."""
    pieces = bits // 16 + 1
    mask, limit = np.uint32((1 << bits) - 1), np.uint32(n)
    candidates = np.empty(BLOCK, np.uint32)
    filled = 0
    while filled < len(out):
        if state[POSITION] >= BLOCK:
            twist(state)
        position = int(state[POSITION])
        count = min((BLOCK - position) // pieces, len(out) - filled)
        words = state[FIRST_WORD + position :]
        state[POSITION] = position + count * pieces
        if count == 0:  # this candidate straddles two blocks
            candidates[0] = _next_candidate(state, bits)
            count = 1
        elif pieces == 1:
            for k in range(count):
                candidates[k] = (temper(words[k]) >> np.uint32(16)) & mask
        else:
            for k in range(count):
                high = temper(words[2 * k]) & np.uint32(0xFFFF0000)
                candidates[k] = (high | (temper(words[2 * k + 1]) >> np.uint32(16))) & mask
        filled += _keep_below(candidates[:count], limit, out[filled:])


@jitable
def _keep_below(candidates: Any, limit: Any, out: Any) -> int:
    # Writing every candidate and advancing only past good ones avoids an unpredictable branch.
    kept = np.uint64(0)
    for k in range(len(candidates)):
        out[kept] = candidates[k]
        kept += np.uint64(candidates[k] < limit)
    return int(np.int64(kept))


def shuffle_rows(stream: Stream, rows: Ints, size: int | None = None) -> Ints:
    """Draw ``size`` items without replacement from each row of a matrix, which is used up.

    The draws are written over the end of each row, and returned as a view.
    """
    n = rows.shape[1]
    size = n if size is None else size
    total, done, items = len(rows) * size, 0, rows.reshape(-1)
    compiled = _swap_accepted.compiled(total * _SECONDS_PER_SWAP)
    while done < total:
        candidates = _shuffle_candidates(stream, n, size, done, min(total - done, _CHUNK))
        if compiled is not None:
            done = compiled(items, n, size, done, candidates.astype(np.int64))
        else:  # Python indexes these faster than arrays
            done = _swap_accepted.python(items.data, n, size, done, candidates.data)
    return items.reshape(rows.shape)[:, ::-1][:, :size]


def shuffled(stream: Stream, items: Ints) -> Ints:
    """Return the items in random order."""
    result: Ints = shuffle_rows(stream, items[np.newaxis].copy())[0]
    return result


def _shuffle_candidates(stream: Stream, n: int, size: int, done: int, most: int) -> Any:
    """Draw candidates for the next steps of a shuffle: no more than are sure to be needed."""
    if stream.samples_by_rounding:
        left = n - np.arange(done, done + most) % size
        return (left * stream.uniforms(most)).astype(np.int64)
    bits = (n - 1).bit_length()
    if bits >= 16:  # candidates take fewer pieces as a long row shortens, so stop where they do
        step = done % size
        bits = (n - step - 1).bit_length()
        shorter = (1 << bits // 16 * 16) // 2
        most = min(most, size - step, n - step - shorter)
    return _candidates(stream, bits, most)


@Kernel
def _swap_accepted(items: Any, n: int, size: int, done: int, candidates: Any) -> int:
    """Durstenfeld's shuffle: swap a random item with the last, and shorten the row by one."""
    start, left = done // size * n, n - done % size
    mask = _covering_mask(left)
    for candidate in candidates:
        chosen = candidate & mask
        if chosen < left:
            left -= 1
            done += 1
            items[start + chosen], items[start + left] = items[start + left], items[start + chosen]
            if left == n - size:
                start, left, mask = start + n, n, _covering_mask(n)
            elif left - 1 <= mask >> 1:
                mask >>= 1
    return done


@jitable
def _covering_mask(n: int) -> int:
    """Return the fewest one-bits that reach every position below ``n``."""
    mask = 0
    while mask < n - 1:
        mask = 2 * mask + 1
    return mask


def draw_distinct(stream: Stream, n: int, count: int) -> Ints:
    """Draw ``count`` different positions below ``n``."""
    # For a small share of a huge range, R draws with replacement and discards the repeats.
    if n > 10**7 and count <= n / 2:
        found: dict[int, None] = {}
        while len(found) < count:
            found.update(dict.fromkeys(draw_indices(stream, n, count - len(found)).tolist()))
        return np.array(list(found), dtype=index_dtype(n))
    return draw_shuffles(stream, count, n, count) if count else np.empty(0, index_dtype(n))


def draw_shuffles(stream: Stream, count: int, n: int, size: int) -> Ints:
    """Draw ``count`` positions below ``n``, in whole runs of ``size`` different ones."""
    rows = np.arange(n, dtype=index_dtype(n))[np.newaxis]
    if count != size:
        rows = rows.repeat(count // size, axis=0)
    return shuffle_rows(stream, rows, size).reshape(-1)
