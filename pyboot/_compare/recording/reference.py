"""A recording's file, and reading it. Nothing in it is ever run.

It is a zip archive of:

- recording.json: "format", and the fields of `Contents`
- log: values, calls and the stream's positions, as logs.py describes
- printed: the script's output
- files/0, files/1, ...: the files that it wrote, in the order of `Contents.files`
"""

import bisect
import contextlib
import dataclasses
import errno
import functools
import json
import os
import shutil
import tempfile
import types
import typing
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from ..._base.errors import BootError
from ..._base.memory import format_bytes
from ..._robjects.kinds import ValueKind, kind_of
from ..._robjects.values import RValue
from ..._robjects.wire import DamagedValue
from .calls import Call
from .lines import lines_of
from .logs import Entry, Kind
from .r_log import RLog
from .scripts import Script
from .statements import Contents, Statement

FORMAT = 1
SUFFIX = ".reference"
LARGEST = 2**31  # bytes, unpacked
_LARGEST_CONTENTS = 2**26
_CONTENTS = "recording.json"
# Numbers shrink little, and slowly.
_LARGEST_COMPRESSED = 2**22
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError
_CURE = "Copy it again, or make it anew with `pyboot record`."


class Recording:
    """What an R script did, statement by statement. Values are read from disk when asked for."""

    def __init__(self, path: Path, folder: Path, contents: Contents, log: BinaryIO) -> None:
        # The file, and where it has been unpacked.
        self.path, self.folder = path, folder
        self.contents, self.statements = contents, contents.statements
        source = Path(os.path.normpath(path.parent / contents.script))
        self.script = Script(source, contents.pieces, contents.unfollowed)
        self.log = RLog(log)

    def value(self, statement: Statement, name: str) -> RValue:
        """Return what a statement left in a variable that it assigned."""
        return self.log.value(statement.assigned[name])

    def kind(self, statement: Statement, name: str) -> ValueKind:
        return kind_of(self.value(statement, name))

    def stream(self, statement: Statement) -> RValue:
        """Return ``.Random.seed`` as it was after a statement."""
        return RValue("null") if statement.stream is None else self.log.value(statement.stream)

    def entries(self, statement: Statement, *kinds: Kind) -> Iterator[Entry]:
        start, end = statement.logged
        return self.log.entries(*kinds, after=Entry(0, 0, start, 0), before=end)

    def calls(self, statement: Statement) -> Iterator[Call]:
        return map(self.log.call, self.entries(statement, Kind.CALL))

    def printed(self, statement: Statement) -> Iterator[str]:
        return lines_of(self.folder / "printed", *statement.printed)

    def written_file(self, position: int) -> Path:
        return self.folder / f"file-{position}"

    def statement_of(self, entry: Entry) -> Statement | None:
        at = bisect.bisect_right(self.statements, entry.offset, key=lambda s: s.logged.end)
        return self.statements[at] if at < len(self.statements) else None


@contextlib.contextmanager
def open_recording(path: Path) -> Iterator[Recording]:
    with tempfile.TemporaryDirectory(prefix="pyboot-recording-") as name:
        try:
            _unpack(path, Path(name).absolute())
            with open_unpacked(path, Path(name).absolute()) as recording:
                yield recording
        except DamagedValue as error:
            raise BootError(f"{path} is damaged: {error}. {_CURE}") from None


@contextlib.contextmanager
def open_unpacked(path: Path, folder: Path) -> Iterator[Recording]:
    """Open a recording that another process has open."""
    contents = _typed(Contents, json.loads((folder / _CONTENTS).read_bytes()))
    with (folder / "log").open("rb") as log:
        yield Recording(path, folder, contents, log)


def write_recording(to: BinaryIO, contents: Contents, members: dict[str, Path]) -> None:
    with zipfile.ZipFile(to, "w", zipfile.ZIP_DEFLATED) as archive:
        # With no date in it, the same run gives the same file.
        text = json.dumps({"format": FORMAT} | dataclasses.asdict(contents))
        archive.writestr(zipfile.ZipInfo(_CONTENTS), text, zipfile.ZIP_DEFLATED)
        for name, path in members.items():
            member = zipfile.ZipInfo(name)
            member.file_size = path.stat().st_size
            if member.file_size <= _LARGEST_COMPRESSED:
                member.compress_type = zipfile.ZIP_DEFLATED
            with path.open("rb") as source, archive.open(member, "w") as target:
                shutil.copyfileobj(source, target)


def _unpack(path: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > LARGEST or archive.getinfo(_CONTENTS).file_size > _LARGEST_CONTENTS:
                raise BootError(
                    f"{path} unpacks to {format_bytes(size)}, and is too large to be a recording. "
                    + _CURE
                )
            contents = _checked_contents(path, json.loads(archive.read(_CONTENTS)))
            kept = [k for k, file in enumerate(contents.files) if file.is_kept]
            names = {name: name for name in (_CONTENTS, "log", "printed")}
            for member, name in (names | {f"files/{k}": f"file-{k}" for k in kept}).items():
                with archive.open(member) as source, (folder / name).open("wb") as target:
                    shutil.copyfileobj(source, target)
    except BootError:
        raise
    except _DAMAGE as error:
        if getattr(error, "errno", None) not in (None, errno.EINVAL):  # the disk's fault
            raise
        raise BootError(
            f"{path} is not a recording, or is damaged or cut short ({error}). {_CURE}"
        ) from None


def _checked_contents(path: Path, found: Any) -> Contents:
    number = found.get("format") if isinstance(found, dict) else None
    if isinstance(number, int) and number > FORMAT:
        raise BootError(
            f"{path} is in format {number}, and this pyboot reads up to {FORMAT}. Update pyboot, "
            "or record the script again with this one."
        )
    if number != FORMAT:
        raise DamagedValue("it names no format")
    contents: Contents = _typed(Contents, found)
    return contents


def _typed(kind: Any, found: Any) -> Any:
    """Give JSON the type that an annotation names. Fields that it lacks are a later writer's."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return None if found is None else _typed(parts[0], found)
    if origin is dict and isinstance(found, dict):
        return {key: _typed(parts[1], item) for key, item in found.items()}
    if origin is tuple and isinstance(found, list):
        return tuple(_typed(parts[0], item) for item in found)
    if kind is Any or type(found) is kind:
        return found
    fields = _fields(kind) if origin is None else {}
    if isinstance(found, list):  # a named tuple
        found = getattr(kind, "_field_defaults", {}) | dict(zip(fields, found, strict=False))
    if not fields or not isinstance(found, dict) or fields.keys() - found.keys():
        raise DamagedValue(f"{_CONTENTS} lacks something, or has it in the wrong form")
    return kind(**{name: _typed(field, found[name]) for name, field in fields.items()})


_fields = functools.cache(typing.get_type_hints)
