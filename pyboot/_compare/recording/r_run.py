"""Recording an R script."""

import hashlib
import itertools
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from ..._base.errors import BootError
from ..._base.writing import write_atomically
from ..._documents.pieces import read_text
from ..._robjects.rscript import find_rscript
from ..._robjects.values import RValue
from ..._robjects.wire import encoder_source
from .calls import ANALYSES, RUNS
from .logs import Entry, Kind
from .processes import SEED, Failure, Job, run_job
from .r_log import RLog
from .reference import LARGEST, write_recording
from .scripts import Script, Unfollowed
from .statements import SOURCED, Contents, Span, Statement, WrittenFile

# In the order in which they need each other.
_RECORDER = ("log.R", "contents.R", "values.R", "calls.R", "stream.R", "files.R")
_START = """invisible(local(envir = new.env(parent = baseenv()), {
  folder <- Sys.getenv("PYBOOT_CHECK")
  eval(parse(file.path(folder, "recorder.R"), keep.source = FALSE, encoding = "UTF-8"))
}))"""
# Past these, a value is only described. They bound the memory that a check takes.
LONGEST_VECTOR, MOST_PARTS = 5_000_000, 500_000
_MOST_VALUE_BYTES, _MOST_PRINTED_BYTES, _MOST_FILE_BYTES = LARGEST // 2, LARGEST // 8, LARGEST // 8


class Probing(NamedTuple):
    """Calls at which the kinds of values are to be noted, as probes.R takes them."""

    section: str  # of the recording
    is_data: str  # R's code for that function
    probes: Sequence[str]
    # The functions whose packages are wanted.
    called: Sequence[str]


def require_rscript() -> str:
    found = find_rscript()
    if not found:
        raise BootError(
            "This needs R, but Rscript is neither on the PATH nor under R_HOME. Install R, as by "
            "`conda install -c conda-forge r-base r-boot`. Without R, check takes a recording that "
            "`pyboot record` made elsewhere."
        )
    return os.path.abspath(found)


def record_script(
    script: Script,
    target: Path,
    cwd: Path,
    timeout: float | None,
    *,
    keep_failed: bool = False,
    probing: Probing | None = None,
) -> None:
    """Run a script in ``cwd``. If it fails, raise R's error, or else keep what it did till then."""
    rscript = require_rscript()
    with tempfile.TemporaryDirectory(prefix="pyboot-record-") as name:
        job = Job(script, Path(name).resolve(), cwd.resolve(), timeout)
        _write_job(job, probing)
        variables = {"PYBOOT_CHECK": str(job.folder), "PYBOOT_SCRIPT": str(script.path)}
        with (job.folder / "log").open("rb") as file:
            log = RLog(file)
            failure = run_job(job, [rscript, str(job.folder / "start.R")], variables, log)
            if failure and not keep_failed:
                raise BootError(failure.text)
            contents = _contents(job, log, failure, target.parent)
        if sourced := _sourced(job, contents.statements):
            contents.sections[SOURCED] = sourced
        if probing:
            contents.sections[probing.section] = json.loads((job.folder / "seen").read_bytes())
        os.truncate(job.folder / "printed", contents.printed_bytes)
        members = {name: job.folder / name for name in ("log", "printed")}
        for position, written in enumerate(contents.files):
            members |= {f"files/{position}": job.cwd / written.path} if written.is_kept else {}
        with (job.folder / "archive").open("w+b") as archive:
            write_recording(archive, contents, members)
            archive.seek(0)
            write_atomically(target, archive)


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_recorder(folder: Path, *last: str, before: str = "") -> None:
    """Write recorder.R, which ends with some files of r/, and what it reads in any session."""
    home = resources.files(__package__) / "r"
    sources = [(home / name).read_text(encoding="utf-8") for name in (*_RECORDER, *last)]
    told: dict[str, Iterable[object]] = {
        "recorder.R": [before, encoder_source(), *sources],
        "runs": RUNS,
        "analyses": ANALYSES,
        "limits": [LONGEST_VECTOR, MOST_PARTS, _MOST_VALUE_BYTES],
        "log": [],
    }
    _tell(folder, told)


def _write_job(job: Job, probing: Probing | None) -> None:
    pieces = job.script.pieces
    sizes = [len(piece.places) for piece in pieces]
    rows = zip(itertools.accumulate(sizes, initial=0), sizes, pieces, strict=False)
    if probing:
        write_recorder(job.folder, "probes.R", "script.R", before=probing.is_data)
    else:
        write_recorder(job.folder, "script.R")
    told: dict[str, Iterable[object]] = {
        "start.R": [_START],
        "code": job.script.lines,
        "pieces": [f"{before} {size} {piece.may_fail:d}" for before, size, piece in rows],
        "seed": [SEED],
        "statements": [],
    }
    told |= {f"condition-{k}": [p.condition] for k, p in enumerate(pieces, 1) if p.condition}
    told |= {"probes": probing.probes, "called": probing.called} if probing else {}
    _tell(job.folder, told)


def _tell(folder: Path, told: dict[str, Iterable[object]]) -> None:
    for name, lines in told.items():
        (folder / name).write_bytes("".join(f"{line}\n" for line in lines).encode())


def _contents(job: Job, log: RLog, failure: Failure | None, home: Path) -> Contents:
    statements = tuple(_statements(job))
    versions: dict[str, str] = {}
    for entry in log.entries(Kind.VERSIONS):
        found = log.value(entry.offset)
        versions = dict(zip(found.names, found.strings, strict=True))
    # A file that the script made and then read is no data of its own.
    inputs: dict[str, None] = {}
    last_writers: dict[str, int] = {}
    for statement in statements:
        inputs |= dict.fromkeys(path for path in statement.read if path not in last_writers)
        last_writers |= dict.fromkeys(statement.written, statement.ordinal)
    files, room = [], _MOST_FILE_BYTES
    for path, ordinal in last_writers.items():
        if (job.cwd / path).is_file():
            size = (job.cwd / path).stat().st_size
            files.append(WrittenFile(path, ordinal, path in inputs, size <= room))
            room -= size if size <= room else 0
    return Contents(
        _relative(job.script.path, home),
        job.script.digest,
        job.script.pieces,
        (*job.script.unfollowed, *_failed_inline(job.script, statements)),
        versions,
        {path: digest_of(job.cwd / path) for path in inputs if (job.cwd / path).is_file()},
        statements,
        tuple(files),
        min((job.folder / "printed").stat().st_size, _MOST_PRINTED_BYTES),
        failure,
    )


def _sourced(job: Job, statements: Iterable[Statement]) -> dict[str, list[str]]:
    found = {
        str(s.ordinal): [
            read_text(job.cwd / path)
            for path in s.read
            if path.lower().endswith(".r") and (job.cwd / path).is_file()  # it may be gone by now
        ]
        for s in statements
        if "source" in s.code
    }
    return {ordinal: texts for ordinal, texts in found.items() if texts}


def _failed_inline(script: Script, statements: Iterable[Statement]) -> Iterator[Unfollowed]:
    for statement in statements:
        if statement.error is not None and statement.place in script.inline:
            yield Unfollowed(statement.place, f"inline code failed: {statement.error}")


def _statements(job: Job) -> Iterator[Statement]:
    with (job.folder / "statements").open("rb") as file:
        log = RLog(file)
        for entry in log.entries(Kind.DONE):
            yield _statement(job, entry, log.value(entry.offset))


def _statement(job: Job, entry: Entry, done: RValue) -> Statement:
    def number(name: str) -> int:
        return int(done.get(name).values[0])

    def paths(name: str) -> tuple[str, ...]:
        return tuple(_relative(Path(path), job.cwd) for path in done.get(name).strings)

    first, last = job.script.place(entry.line), job.script.place(number("last"))
    assert first is not None
    assigned = done.get("set")
    return Statement(
        number("ordinal"),
        first,
        last or first,
        done.get("code").strings[0],
        {name: int(at.values[0]) for name, at in zip(assigned.names, assigned.values, strict=True)},
        tuple(done.get("removed").strings),
        None if done.get("stream").is_null else number("stream"),
        Span(number("log_start"), number("log_end")),
        Span(number("printed_start"), number("printed_end")),
        tuple(done.get("shown").strings),
        number("digits"),
        paths("read"),
        paths("written"),
        number("plots"),
        tuple(done.get("packages").strings),
        next(iter(done.get("error").strings), None),
    )


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()
