"""Pairing R's printed numbers with the port's, in their order, a stretch at a time."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .numbers import Number

# So many of R's numbers are looked for among so many of the port's. This bounds the memory.
_WANTED, _OFFERED = 2500, 7500
_SURE_DIGITS, _MOST_LABELLED = 4, 2000


class Wanted(NamedTuple):
    """A number of R's, and the limits within which the port's must lie."""

    number: Number
    low: float
    high: float
    # Of the statement that printed it.
    ordinal: int

    def accepts(self, value: float) -> bool:
        return self.low <= value <= self.high or (math.isnan(value) and math.isnan(self.low))


class Offered(NamedTuple):
    number: Number
    # The port's line that printed it.
    line: int


class Stretch(NamedTuple):
    wanted: list[Wanted]
    offered: list[Offered]
    # From positions among the first to positions among the second, both rising.
    pairs: dict[int, int]


def stretches(wanted: Iterator[Wanted], offered: Iterator[Offered]) -> Iterator[Stretch]:
    ours: list[Offered] = []
    while theirs := list(itertools.islice(wanted, _WANTED)):
        ours += itertools.islice(offered, _OFFERED - len(ours))
        pairs = _all_in_order(theirs, ours)
        if len(pairs) < len(theirs):
            pairs = _most_in_order(theirs, ours)
        used = max(pairs.values(), default=-1)
        if len(pairs) < len(theirs):
            # A short number may have met its like by chance, far ahead.
            sure = (j for i, j in pairs.items() if theirs[i].number.digits >= _SURE_DIGITS)
            used = max(sure, default=-1 if 2 * len(pairs) < len(theirs) else max(pairs.values()))
        yield Stretch(theirs, ours, pairs)
        ours = ours[used + 1 :]


def _is_doubtful(number: Number) -> bool:
    """What stands in a label may equal a result by chance, so it is the last to be paired."""
    return number.is_name or number.is_quoted_word


def _all_in_order(theirs: list[Wanted], ours: list[Offered]) -> dict[int, int]:
    pairs: dict[int, int] = {}
    for j, (number, _) in enumerate(ours):
        is_open = len(pairs) < len(theirs) and not _is_doubtful(number)
        if is_open and theirs[len(pairs)].accepts(number.value):
            pairs[len(pairs)] = j
    return pairs


def _most_in_order(theirs: list[Wanted], ours: list[Offered]) -> dict[int, int]:
    """Find the longest common subsequence, in which a number counts by its digits."""
    doubts = np.array([_is_doubtful(number) for number, _ in ours], int)
    # Of equal numbers, the one with the same labels is taken. They are slow to read.
    is_short = len(ours) <= _MOST_LABELLED
    labels = np.array([hash(number.labels) if is_short else 0 for number, _ in ours])
    values = np.array([number.value for number, _ in ours])
    best = np.zeros((len(theirs) + 1, len(ours) + 1), np.uint16)
    for i, (number, low, high, _) in enumerate(theirs):
        fits = np.isnan(values) if math.isnan(low) else (low <= values) & (values <= high)
        is_namesake = labels == (hash(number.labels) if is_short else 1)
        worth = 3 * max(min(number.digits, 8), 1) + is_namesake - doubts  # 25 at most, for uint16
        gains = np.where(fits, best[i, :-1] + worth, 0)
        best[i + 1, 1:] = np.maximum.accumulate(np.maximum(best[i, 1:], gains))
    pairs, j = [], len(ours)
    for i in range(len(theirs), 0, -1):
        j = int(best[i].searchsorted(best[i, j]))  # the first place with this score
        if best[i, j] > best[i - 1, j]:
            j -= 1
            pairs.append((i - 1, j))
    return dict(reversed(pairs))
