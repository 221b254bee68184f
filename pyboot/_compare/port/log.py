"""The port's log. Its values are pickles, since it lives only as long as the check."""

import functools
import hashlib
import io
import pickle
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..recording.calls import Call
from ..recording.logs import HEADER, Entry, Kind, Log

_SMALLEST_SHARED = 1024  # bytes
_REMEMBERED = 4096


class PortLog(Log):
    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file)
        self.shared = functools.lru_cache(maxsize=8)(lambda at: self.load(self._entry_at(at)))

    def call(self, entry: Entry) -> Call:
        call: Call = self.load(entry)
        return call

    def load(self, entry: Entry) -> Any:
        return _Unpickler(self.content(entry), self).load()


class _Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes, log: PortLog) -> None:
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
        self._file.write(HEADER.pack(kind, line, len(content)))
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
