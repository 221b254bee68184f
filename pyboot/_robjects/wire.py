"""Reading the values that an ``Rscript`` process has written with wire.R.

All numbers are little-endian. A value is three 32-bit integers (its kind, its length and the number
of its attributes), its elements, the attributes' names as strings, and the attributes' values.
Strings are their size in bytes, the number that are NA, the positions of those, and UTF-8 with a
zero after each string. An opaque value has no elements, and its attributes describe it. A value of
the kind "elsewhere" is a double: the offset of an earlier value in the same file.

Recordings store this format, so it may gain kinds but never change.
"""

import io
import struct
from collections.abc import Callable, Sequence
from importlib import resources
from typing import Any, BinaryIO

import numpy as np

from .values import NUMERIC_KINDS, RValue

_KINDS = ("null", "logical", "integer", "double", "character", "list", "opaque", "elsewhere")
_DEEPEST = 100


class DamagedValue(ValueError):
    """The bytes are not what wire.R writes."""


def encoder_source() -> str:
    """Return the R code that defines ``encode``."""
    return (resources.files(__package__) / "wire.R").read_text(encoding="utf-8")


def read_value(file: BinaryIO, offset: int = 0) -> RValue:
    """Read the value at an offset. A list's items that lie elsewhere are read when asked for."""
    return _Reader(file, offset, 0).resolved()


class _Items(Sequence[RValue]):
    """A list's items, so that a long frame is in memory only one column at a time."""

    def __init__(self, items: list[RValue | Callable[[], RValue]]) -> None:
        self._items = items

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return _Items(self._items[position])
        item = self._items[position]
        return item() if callable(item) else item


class _Reader:
    def __init__(self, file: BinaryIO, offset: int, depth: int) -> None:
        self._file, self._start, self._at, self._depth = file, offset, offset, depth
        self._end = file.seek(0, io.SEEK_END)

    def resolved(self) -> RValue:
        value = self._value()
        return value() if callable(value) else value

    def _value(self) -> RValue | Callable[[], RValue]:
        code, length, count = struct.unpack("<iii", self._take(12))
        if not 0 <= code < len(_KINDS) or min(length, count) < 0 or self._depth > _DEEPEST:
            raise DamagedValue("a value is of no known kind, or is nested too deeply")
        kind, depth = _KINDS[code], self._depth + 1
        if kind == "elsewhere":
            (offset,) = struct.unpack("<d", self._take(8))
            if not 0 <= offset < self._start:
                raise DamagedValue("a value refers to one that is not there")
            return lambda: _Reader(self._file, int(offset), depth).resolved()
        self._depth = depth
        elements = self._elements(kind, length)
        names = self._strings(count) if count else []
        attributes = {str(name): self.resolved() for name in names}
        self._depth = depth - 1
        return RValue(kind, elements, attributes)

    def _elements(self, kind: str, length: int) -> Any:
        if kind in NUMERIC_KINDS:
            dtype = np.dtype("<f8" if kind == "double" else "<i4")
            return np.frombuffer(self._take(length * dtype.itemsize), dtype)
        if kind == "character":
            return self._strings(length)
        items = [self._value() for _ in range(length)]
        return _Items(items) if any(map(callable, items)) else items

    def _strings(self, count: int) -> list[str | None]:
        size, gaps = struct.unpack("<ii", self._take(8))
        missing = np.frombuffer(self._take(4 * gaps), "<i4")
        strings: list[Any] = self._take(size).decode(errors="replace").split("\0")
        if strings.pop() or len(strings) != count or ((missing < 0) | (missing >= count)).any():
            raise DamagedValue("a vector has not as many strings as it says")
        for position in missing.tolist():
            strings[position] = None
        return strings

    def _take(self, size: int) -> bytes:
        if size < 0 or not 0 <= self._at <= self._end - size:
            raise DamagedValue("a value is cut short")
        self._file.seek(self._at)
        self._at += size
        return self._file.read(size)
