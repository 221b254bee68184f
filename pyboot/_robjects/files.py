"""Opening the files that R's ``saveRDS`` and ``save`` write."""

import contextlib
import hashlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._base.checks import shown
from .._base.compression import decompressed
from .._base.errors import BootError
from .._base.memory import format_bytes
from .._base.optional import require
from .._base.settings import settings
from .values import RValue, named

_HEADER = re.compile(rb"(?P<workspace>RD[XAB][23]\r?\n)?(?P<format>[XAB])\r?\n")
_CHUNK_BYTES = 2**22
# Nested calls, lists and environments are read by recursion.
_RECURSION_LIMIT = 20_000
_CURE = (
    "In R, save what you need by itself, and a run without its functions: "
    'b[c("statistic", "ran.gen")] <- NULL; saveRDS(b, "b.rds")'
)

# The last file that was slow to parse, by its digest: people open a workspace's runs one by one.
_last_parsed: dict[tuple[bytes, int], RValue] = {}
_SMALLEST_KEPT = 2**16
_KEPT_SHARE = 1 / 8  # of the memory budget


def check_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise BootError(f"path must be the name of a file; got {shown(path)}.")
    return Path(path).expanduser()


def read_file(path: Path) -> RValue:
    """Return the object in an .rds file, or a named list of those in an .RData file."""
    try:
        with refusing_deep_nesting(path):
            return _read_once(path)
    except EOFError:
        raise BootError(
            f"{path} is cut short: it ends in the middle of an object. Copy or save it again."
        ) from None
    except MemoryError:
        raise BootError(
            f"{path} unpacks to more than the memory budget of {format_bytes(settings().memory)}. "
            f"If you trust it, raise the budget with options(memory=...). {_CURE}"
        ) from None


@contextlib.contextmanager
def refusing_deep_nesting(path: str | os.PathLike[str]) -> Iterator[None]:
    """Guard a walk through what a file holds, which goes only as deep as Python's stack."""
    try:
        yield
    except RecursionError:
        raise BootError(
            f"{os.fspath(path)} holds lists or code that are nested too deeply to be read. In R, "
            "flatten them, as with unlist(), or save what you need by itself."
        ) from None


def _read_once(path: Path) -> RValue:
    # A file's size and time would miss a quick rewrite.
    with path.open("rb") as file:
        key = hashlib.file_digest(file, "sha256").digest(), settings().memory
    value = _last_parsed.get(key)
    if value is None:
        _last_parsed.clear()
        header, content = _unpack(path)
        value = _parse(path, header["format"], content)
        if header["workspace"] and value.is_null:
            value = named("list", [])
        if _SMALLEST_KEPT <= len(content) <= _KEPT_SHARE * settings().memory:
            _last_parsed[key] = value
    return value


def _unpack(path: Path) -> tuple[re.Match[bytes], memoryview]:
    """Decompress a file, stopping as soon as it proves to be foreign or too large."""
    with path.open("rb") as file, decompressed(file, str(path)) as stream:
        start = stream.read(16)
        header = _HEADER.match(start)
        if header is None:
            raise BootError(
                f"path must be a file written by R's saveRDS() or save(); {path} "
                f"{f'starts with {start!r}' if start else 'is empty'}. In R, run "
                'saveRDS(b, "b.rds"), and copy the file in binary mode.'
            )
        content = bytearray(start[header.end() :])
        while chunk := stream.read(_CHUNK_BYTES):
            content += chunk
            if len(content) > settings().memory:
                raise MemoryError
    return header, memoryview(content)


def _parse(path: Path, layout: bytes, content: memoryview) -> RValue:
    require("rdata", extra="rds", purpose="Reading R's files")
    from .serialization import unserialize

    try:
        with _deep_recursion():
            return unserialize(layout, content)
    except (EOFError, MemoryError, RecursionError):
        raise
    except Exception as error:  # rdata raises errors of every type
        raise BootError(
            f"{path} is damaged, or holds something that rdata cannot parse "
            f"({type(error).__name__}: {error}). {_CURE}"
        ) from None


@contextlib.contextmanager
def _deep_recursion() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _RECURSION_LIMIT))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
