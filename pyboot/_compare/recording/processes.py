"""Running each script with its recorder, in its own process and folder, within a time limit."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

from ..._base.errors import BootError
from ..._engine.progress import Progress
from ..._robjects.rscript import find_rscript
from ..._robjects.wire import encoder_source
from .calls import ANALYSES, RUNS
from .logs import Entry, Kind, Log
from .r_log import RLog
from .scripts import Script

# Both scripts start from this seed. It is one that nobody types, so that a port which forgets
# set_seed(1) is not right by luck.
SEED = 1_870_233_407
_POLL = 0.1  # seconds
_MOST_ERROR_BYTES = 2000
# The child must be this very pyboot, even if it is not installed.
_START_PYTHON = (
    "import sys; sys.path[:0] = {sys.argv[1]} - {*sys.path}; "
    "from pyboot._compare.recording.python_recorder import main; main(sys.argv[2])"
)


@dataclass(frozen=True)
class Recording:
    script: Script
    log: Log
    # Why the script did not reach its end.
    failure: str | None


def require_rscript() -> str:
    found = find_rscript()
    if not found:
        raise BootError(
            "check needs R, but Rscript is neither on the PATH nor under R_HOME. Install R, as by "
            "`conda install -c conda-forge r-base r-boot`. Without R, interop.compare checks a "
            "run against one that R saved."
        )
    return os.path.abspath(found)


class Runner:
    """Runs scripts. Their logs stay open in ``stack``, which also removes ``folder``."""

    def __init__(self, folder: Path, stack: contextlib.ExitStack, timeout: float | None) -> None:
        self._folder, self._stack, self._timeout = folder, stack, timeout

    def run_r(self, rscript: str, script: Script, words: set[str]) -> Recording:
        """``words`` are the names of the variables that are worth logging."""
        job = self._new_job("r")
        tolerant = [piece for piece in script.pieces if piece.flag("error")]
        told: dict[str, Iterable[object]] = {
            "code": _r_code(script),
            "may_fail": [p.line + k for p in tolerant for k in range(p.text.count("\n") + 1)],
            "runs": RUNS,
            "analyses": ANALYSES,
            "words": words,
            "seed": [SEED],
            "wire.R": [encoder_source()],
        }
        for name, lines in told.items():
            (job / name).write_bytes("".join(f"{line}\n" for line in lines).encode())
        with resources.as_file(resources.files(__package__) / "recorder.R") as recorder:
            variables = {"PYBOOT_CHECK": str(job), "PYBOOT_SCRIPT": str(script.path)}
            return self._run([rscript, str(recorder)], variables, script, job, RLog)

    def run_python(self, script: Script, words: set[str]) -> Recording:
        job = self._new_job("python")
        (job / "job").write_bytes(pickle.dumps((script, words, SEED)))
        home = Path(__file__).absolute().parents[3]
        variables = {"MPLBACKEND": "Agg"}
        if paths := os.environ.get("PYTHONPATH"):  # the child starts in another folder
            absolute = map(os.path.abspath, paths.split(os.pathsep))
            variables["PYTHONPATH"] = os.pathsep.join(absolute)
        command = [sys.executable, "-P", "-c", _START_PYTHON, str(home), str(job)]
        return self._run(command, variables, script, job, Log)

    def _new_job(self, name: str) -> Path:
        job = self._folder / name
        job.mkdir()
        (job / "log").touch()
        return job

    def _run(
        self,
        command: list[str],
        variables: dict[str, str],
        script: Script,
        job: Path,
        kind: type[Log],
    ) -> Recording:
        log = kind(self._stack.enter_context((job / "log").open("rb")))
        with (job / "errors").open("wb") as errors:
            process = subprocess.Popen(
                command,
                cwd=script.path.parent,
                env=os.environ | variables,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                start_new_session=True,
            )
        try:
            line = self._watch(process, script, log)
            status = process.returncode
        finally:
            _stop(process)
        if status is None:
            where = f", at or after line {script.place(line)}" if line else ""
            failure = (
                f"{script.path.name} was stopped after {self._timeout:g} seconds{where}. Allow it "
                "more with --timeout, or timeout=."
            )
            return Recording(script, log, failure)
        return Recording(script, log, _failure(script, log, job, status) if status else None)

    def _watch(self, process: subprocess.Popen[bytes], script: Script, log: Log) -> int:
        """Wait until the process ends or its time is up. Return the last line that it logged."""
        deadline = time.monotonic() + (self._timeout or float("inf"))
        last: Entry | None = None
        line = furthest = 0
        with Progress(len(script.lines), f"{script.path.name}, line") as progress:
            while process.returncode is None and time.monotonic() < deadline:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL)
                for last in log.entries(*Kind, after=last):  # noqa: B020
                    line = last.line or line
                progress.advance(max(line - furthest, 0))
                furthest = max(line, furthest)
        return line


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End a script that is still running, with the workers that it has started."""
    if process.returncode is None:
        if hasattr(os, "killpg"):
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _r_code(script: Script) -> list[str]:
    """Return the lines to run. A chunk with ``eval = condition`` has its fences made an ``if``."""
    lines = [*script.lines, ""]
    for piece in script.pieces:
        if "eval" in piece.options and piece.flag("eval") is None and piece.cell is None:
            condition = piece.options["eval"].removeprefix("!expr")
            lines[piece.line - 2] += f"if (!isFALSE({condition})) {{"
            lines[piece.line + piece.text.count("\n")] = "};"
    return lines


def _failure(script: Script, log: Log, job: Path, status: int) -> str:
    for entry in log.entries(Kind.ERROR):
        where = f" at line {script.place(entry.line)}" if entry.line else ""
        return f"{script.path.name} failed{where}:\n{log.text(entry).rstrip()}"
    with (job / "errors").open("rb") as errors:
        errors.seek(max(errors.seek(0, os.SEEK_END) - _MOST_ERROR_BYTES, 0))
        said = errors.read().decode(errors="replace").strip()
    return f"{script.path.name} ended with status {status}{':' if said else '.'}\n{said}".rstrip()
