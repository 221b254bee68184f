"""R's kinds of missing value, told apart by the spare bits of a NaN.

To Python they are all NaN, as from `read_r`. Any NaN without a mark is R's ``NA_real_``.
"""

import struct

import numpy as np

from ..._base.arrays import Floats

_QUIET, _LOW_WORD = 0x7FF8 << 48, 0xFFFFFFFF
_NA = 1954  # R's own mark
_NOT_A_NUMBER = 1955
_MARKS = {"logical": 1956, "integer": 1957, "character": 1958}
_KINDS = {mark: kind for kind, mark in _MARKS.items()}


def missing_scalar(kind: str) -> float:
    """Return the NaN that stands for a single NA of a kind other than "double"."""
    return float(struct.unpack("=d", struct.pack("=Q", _QUIET | _MARKS[kind]))[0])


def kind_of_missing(nan: float) -> str | None:
    """Undo `missing_scalar`, for a NaN that it made."""
    return _KINDS.get(struct.unpack("=Q", struct.pack("=d", nan))[0] & _LOW_WORD)


def from_r(numbers: Floats) -> Floats:
    """Copy R's doubles, with plain NaN for NA and a marked one for NaN."""
    return _remarked(numbers, _NA, found=0, others=_NOT_A_NUMBER)


def for_r(numbers: Floats) -> Floats:
    """Undo `from_r`."""
    return _remarked(numbers, _NOT_A_NUMBER, found=0, others=_NA)


def _remarked(numbers: Floats, mark: int, *, found: int, others: int) -> Floats:
    copy = np.array(numbers, dtype=float)
    missing = np.isnan(copy)
    if np.count_nonzero(missing):
        bits = copy.view(np.int64)
        bits[missing] = _QUIET | np.where(bits[missing] & _LOW_WORD == mark, found, others)
    return copy
