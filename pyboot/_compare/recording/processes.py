"""Running a script with its recorder, in a process of its own and within a time limit."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..._engine.progress import Progress
from .logs import Entry, Kind, Log
from .scripts import Script

# Both scripts start from this seed. It is one that nobody types, so that a port which forgets
# set_seed(1) is not right by luck.
SEED = 1_870_233_407
_POLL = 0.1  # seconds
_MOST_ERROR_BYTES = 2000


class Failure(NamedTuple):
    """Why a script did not reach its end."""

    text: str
    # Of the top-level statement that was running; 0 if none was.
    line: int


class Job(NamedTuple):
    """A script's run. ``folder`` takes its "log", what it has "printed" and its temporary files."""

    script: Script
    folder: Path
    cwd: Path
    timeout: float | None


def run_job(
    job: Job, command: Sequence[str], variables: Mapping[str, str], log: Log
) -> Failure | None:
    # A process that is killed cannot remove its own temporary files.
    (job.folder / "tmp").mkdir()
    process = start(job, command, {**os.environ, **variables, "TMPDIR": str(job.folder / "tmp")})
    try:
        line = _watch(process, job, log)
        status = process.returncode
    finally:
        _stop(process)
    if status is not None:
        return _failure(job, log, status, line) if status else None
    where = f", at or after {job.script.at(line)}" if line else ""
    return Failure(
        f"{job.script.path.name} was stopped after {job.timeout:g} seconds{where}. Allow it more "
        "with --timeout, or timeout=.",
        line,
    )


def start(job: Job, command: Sequence[str], variables: dict[str, str]) -> subprocess.Popen[bytes]:
    with (job.folder / "printed").open("ab") as printed:
        return subprocess.Popen(
            command,
            cwd=job.cwd,
            env=variables,
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=printed,
            start_new_session=True,
        )


def _watch(process: subprocess.Popen[bytes], job: Job, log: Log) -> int:
    """Wait until the process ends or its time is up. Return the last line that it reached."""
    deadline = time.monotonic() + (job.timeout or float("inf"))
    last: Entry | None = None
    line = 0
    with Progress(len(job.script.lines), f"{job.script.path.name}, line") as progress:
        while process.returncode is None and time.monotonic() < deadline:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_POLL)
            for last in log.entries(*Kind, after=last):  # noqa: B020
                if last.kind == Kind.REACHED and last.line > line:
                    progress.advance(last.line - line)
                    line = last.line
    return line


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End a script that is still running, and any workers that it has left."""
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    if process.returncode is None:
        process.kill()
        process.wait()


def _failure(job: Job, log: Log, status: int, line: int) -> Failure:
    name = job.script.path.name
    for entry in log.entries(Kind.ERROR):
        place = job.script.place(entry.line)
        where = f" at line {place.short}" if place else ""
        where += f" of {place.file}" if place and place.file != name else ""
        return Failure(f"{name} failed{where}:\n{log.text(entry).rstrip()}", entry.line)
    with (job.folder / "printed").open("rb") as printed:
        printed.seek(max(printed.seek(0, os.SEEK_END) - _MOST_ERROR_BYTES, 0))
        said = printed.read().decode(errors="replace").strip()
    text = f"{name} ended with status {status}{':' if said else '.'}\n{said}"
    return Failure(text.rstrip(), line)
