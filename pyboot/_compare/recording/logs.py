"""The log that a recorder leaves. It is read from disk entry by entry, however long it is.

Each entry is a header (its kind and its line as 32-bit integers, and its size as a double) and then
its content. A large value is written once, and referred to by its offset. R's log holds values as
`_robjects.wire` describes them, and is part of a recording; the port's is in port/log.py.
"""

import abc
import enum
import io
import struct
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from ..._robjects.wire import DamagedValue
from ..facts import Position, position_of
from .calls import Call

HEADER = struct.Struct("<iid")


class Kind(enum.IntEnum):
    SHARED = 0
    CALL = 1
    # The stream's position after a statement that has drawn, or that has set the seed.
    DRAWN = 2
    SEEDED = 3
    # A statement is about to be run.
    REACHED = 4
    # What a statement of R's has done, or what became of the port's variables. No recording has it.
    DONE = 5
    VERSIONS = 6
    # As text.
    ERROR = 7


class Entry(NamedTuple):
    kind: int
    line: int
    offset: int
    size: int


class Log(abc.ABC):
    """Reads a log, even one that is still being written or was cut short."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def entries(
        self, *kinds: Kind, after: Entry | None = None, before: int | None = None
    ) -> Iterator[Entry]:
        at, end = after.offset + after.size if after else 0, self._file.seek(0, io.SEEK_END)
        end = end if before is None else min(end, before)
        while at + HEADER.size <= end:
            entry = self._entry_at(at)
            at = entry.offset + entry.size
            if at <= end and entry.kind in kinds:
                yield entry

    def text(self, entry: Entry) -> str:
        return self.content(entry).decode(errors="replace")

    def position(self, entry: Entry) -> Position | None:
        return position_of(np.frombuffer(self.content(entry), "<i4"))

    @abc.abstractmethod
    def call(self, entry: Entry) -> Call: ...

    def _entry_at(self, offset: int) -> Entry:
        self._file.seek(offset)
        kind, line, size = HEADER.unpack(self._file.read(HEADER.size))
        if not 0 <= size < 2**53:
            raise DamagedValue("an entry has no size")
        return Entry(kind, line, offset + HEADER.size, int(size))

    def content(self, entry: Entry) -> bytes:
        self._file.seek(entry.offset)
        return self._file.read(entry.size)
