"""The log that a recorder leaves. It is read from disk entry by entry, however long it is.

Each entry is a header, of its kind, its line and its size, and then its content. A large value
that many calls share is written once, and they refer to it by its offset. recorder.R writes the
same entries.
"""

import enum
import functools
import hashlib
import io
import pickle
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..columns import Table
from ..facts import Position, position_of
from .calls import Call

_HEADER = struct.Struct("<iid")
_SMALLEST_SHARED = 1024  # bytes
_REMEMBERED = 4096


class Kind(enum.IntEnum):
    SHARED = 0
    CALL = 1
    # The stream's position after a statement that has drawn, or that has set the seed.
    DRAWN = 2
    SEEDED = 3
    # A statement is about to be run.
    REACHED = 4
    VARIABLE = 5
    # These hold text.
    VERSIONS = 6
    ERROR = 7


class Entry(NamedTuple):
    kind: int
    line: int
    offset: int
    size: int


class Log:
    """Reads a log, even one that is still being written or was cut short."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.shared = functools.lru_cache(maxsize=8)(self._shared)

    def entries(self, *kinds: Kind, after: Entry | None = None) -> Iterator[Entry]:
        at, end = after.offset + after.size if after else 0, self._file.seek(0, io.SEEK_END)
        while at + _HEADER.size <= end:
            entry = self._entry_at(at)
            at = entry.offset + entry.size
            if at <= end and entry.kind in kinds:
                yield entry

    def text(self, entry: Entry) -> str:
        return self._content(entry).decode(errors="replace")

    def position(self, entry: Entry) -> Position | None:
        return position_of(np.frombuffer(self._content(entry), "<i4"))

    def call(self, entry: Entry) -> Call:
        call: Call = self._load(entry)
        return call

    def variable(self, entry: Entry) -> tuple[str, Table | None]:
        name, table = self._load(entry)
        return name, table

    def _load(self, entry: Entry) -> Any:
        return _Unpickler(self._content(entry), self).load()

    def _shared(self, offset: int) -> Any:
        return self._load(self._entry_at(offset))

    def _entry_at(self, offset: int) -> Entry:
        self._file.seek(offset)
        kind, line, size = _HEADER.unpack(self._file.read(_HEADER.size))
        return Entry(kind, line, offset + _HEADER.size, int(size))

    def _content(self, entry: Entry) -> bytes:
        self._file.seek(entry.offset)
        return self._file.read(entry.size)


class _Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes, log: Log) -> None:
        super().__init__(io.BytesIO(content))
        self._log = log

    def persistent_load(self, offset: Any) -> Any:
        return self._log.shared(offset)


class LogWriter:
    """Writes Python's log."""

    def __init__(self, path: Path) -> None:
        self._file = path.open("wb")
        self._offsets: dict[Any, int] = {}

    def write(self, kind: Kind, line: int, content: bytes = b"") -> int:
        offset = self._file.tell()
        self._file.write(_HEADER.pack(kind, line, len(content)))
        self._file.write(content)
        self._file.flush()  # the process may be stopped at any time
        return offset

    def dump(self, kind: Kind, line: int, value: Any) -> None:
        content = io.BytesIO()
        _Pickler(content, self).dump(value)
        self.write(kind, line, content.getvalue())

    def share(self, array: Any) -> int:
        key = array.dtype, array.shape, hashlib.sha256(array.tobytes()).digest()
        offset = self._offsets.pop(key, None)
        if offset is None:
            offset = self.write(Kind.SHARED, 0, pickle.dumps(array, pickle.HIGHEST_PROTOCOL))
        self._offsets[key] = offset
        if len(self._offsets) > _REMEMBERED:
            del self._offsets[next(iter(self._offsets))]
        return offset


class _Pickler(pickle.Pickler):
    def __init__(self, file: BinaryIO, writer: LogWriter) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._writer = writer

    def persistent_id(self, value: Any) -> int | None:
        is_large = type(value) is np.ndarray and value.nbytes >= _SMALLEST_SHARED
        return self._writer.share(value) if is_large else None
