"""What limits a check as a whole: code that was not run, marks, and a recording that is stale."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..._base.errors import BootError
from ..findings import Finding, Outcome, Place
from ..recording.r_run import digest_of
from ..recording.reference import Recording
from ..recording.scripts import Script, read_script

_MARK = re.compile(r"\s*# (NOT TRANSLATED|CHECK) \(line (\d+)\):? ?(.*)")


def unfollowed(*scripts: Script) -> Iterator[Finding]:
    """Yield what the reader of documents could not follow, in R's script and then in the port."""
    for script, side in zip(scripts, ("r_place", "port_place"), strict=True):
        for place, reason in script.unfollowed:
            yield Finding("script", Outcome.NOT_COMPARED, "document", reason, **{side: place})  # type: ignore[arg-type]


def marks(theirs: Recording, port: Script, is_complete: bool) -> Iterator[Finding]:
    """Yield the translator's marks. One that asks for a check is answered by a complete one."""
    name = theirs.script.path.name
    found = {k: mark for k, line in enumerate(port.lines, 1) if (mark := _MARK.match(line))}
    if not is_complete or any(mark[1] != "CHECK" for mark in found.values()):
        for number, mark in found.items():
            at = int(mark[2])
            statements = (s for s in theirs.statements if s.place.file == name)
            ordinal = next(
                (s.ordinal for s in statements if s.place.line <= at <= s.last_place.line), None
            )
            text = f"{mark[1]}: {mark[3]}".rstrip(":. ")
            places = Place(name, at), port.place(number)
            yield Finding("script", Outcome.NOT_COMPARED, "marked", text, ordinal, *places)


def changes(theirs: Recording, cwd: Path) -> Iterator[Finding]:
    """Yield the files that are not as they were when R ran. One that is absent says nothing."""
    text = "it has changed since R read it. Put it back, or record the script again"
    path = theirs.script.path
    if path.is_file() and _digest(path) != theirs.contents.script_digest:
        yield Finding("script", Outcome.NOT_COMPARED, path.name, text)
    for name, digest in theirs.contents.data_digests.items():
        if (cwd / name).is_file() and digest_of(cwd / name) != digest:
            yield Finding("script", Outcome.NOT_COMPARED, name, text)


def _digest(path: Path) -> str | None:
    try:
        return read_script("r_script", path, "r").digest
    except BootError:
        return None
