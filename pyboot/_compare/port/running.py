"""Starting a port, and what it leaves behind."""

import contextlib
import itertools
import os
import pickle
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..recording.logs import Kind
from ..recording.processes import Failure, Job, run_job
from ..recording.scripts import Script
from .child import Orders, Reached
from .log import PortLog
from .variables import VariableResults

# The child must be this very pyboot, even if it is not installed.
_START = (
    "import sys; sys.path[:0] = {sys.argv[1]} - {*sys.path}; "
    "from pyboot._compare.port.child import main; main(sys.argv[2])"
)


@dataclass(frozen=True)
class PortRun:
    script: Script
    log: PortLog
    printed: Path
    failure: Failure | None

    @property
    def variables(self) -> VariableResults | None:
        """None if the port was killed, or ended by ``os._exit``."""
        return next(map(self.log.load, self.log.entries(Kind.DONE)), None)

    def statements(self) -> Iterator[tuple[int, Reached, Reached]]:
        """Yield the line of each statement that ran to its end, with how it began and ended."""
        marks = ((entry.line, self.log.load(entry)) for entry in self.log.entries(Kind.REACHED))
        for (line, before), (_, after) in itertools.pairwise(marks):
            yield line, before, after


@contextlib.contextmanager
def run_port(orders: Orders, cwd: Path, timeout: float | None) -> Iterator[PortRun]:
    """Run a port in a process of its own. Its log and its output last as long as the block."""
    with tempfile.TemporaryDirectory(prefix="pyboot-check-") as name:
        job = Job(orders.port, Path(name).absolute(), cwd, timeout)
        (job.folder / "orders").write_bytes(pickle.dumps(orders))
        variables = {"MPLBACKEND": "Agg", "PYTHONIOENCODING": "utf-8"}
        if paths := os.environ.get("PYTHONPATH"):  # the child starts in another folder
            absolute = map(os.path.abspath, paths.split(os.pathsep))
            variables["PYTHONPATH"] = os.pathsep.join(absolute)
        home = Path(__file__).absolute().parents[3]
        # Unbuffered, its output and its messages keep their order.
        command = [sys.executable, "-P", "-u", "-c", _START, str(home), str(job.folder)]
        (job.folder / "log").touch()
        with (job.folder / "log").open("rb") as file:
            log = PortLog(file)
            failure = run_job(job, command, variables, log)
            yield PortRun(orders.port, log, job.folder / "printed", failure)
