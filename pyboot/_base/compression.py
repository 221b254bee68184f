"""Reading files that may be compressed. As in R, the content tells how, and not the name."""

import bz2
import contextlib
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from .errors import BootError
from .optional import require

ZSTD = rb"\x28\xb5\x2f\xfd"
_OPENERS: dict[bytes, Callable[[BinaryIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}


@contextlib.contextmanager
def decompressed(file: BinaryIO, name: str) -> Iterator[BinaryIO]:
    """Yield a stream of the content. If it is cut short, reading raises EOFError, but for zstd."""
    start = file.read(8)
    file.seek(0)
    damage: tuple[type[Exception], ...] = (OSError, lzma.LZMAError, zlib.error)
    opener = next((use for magic, use in _OPENERS.items() if re.match(magic, start)), None)
    if re.match(ZSTD, start):
        zstandard = require("zstandard", extra="rds", purpose='compress="zstd"')
        opener, damage = zstandard.open, (*damage, zstandard.ZstdError)
    try:
        with opener(file) if opener else file as stream:
            yield stream
    except damage as error:
        raise BootError(f"{name} is damaged ({error}). Copy or save it again.") from None
