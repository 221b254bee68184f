"""The public function."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..._base.checks import check_flag, shown
from ..._base.errors import BootError
from ..._base.writing import write_atomically
from ..._compare.checking.verdict import check_port
from ..._compare.recording import scripts
from ..._compare.recording.reference import SUFFIX, Recording, open_recording
from ..._compare.report import CrosscheckReport
from ..._compare.tolerance import check_tolerance
from ..._documents.pieces import read_text
from ..._documents.ports import is_a_document, port_of
from ..._translate.drafting import read_script
from .._check import check_folder, check_timeout
from .._session import require_rpy2
from .accounts import account
from .result import Migration
from .rounds import run_rounds
from .sightings import guide_from, packages_of, record_with_probes


def migrate(
    r_script: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    force: bool = False,
    cwd: str | os.PathLike[str] | None = None,
    timeout: float | None = 600,
) -> Migration:
    """Turn an R script into Python that runs, and prove that it is the same analysis.

    R name: none. It is the command ``pyboot migrate``, and needs R and rpy2.

    The script is run once in R, and its port up to eight times, with whatever they do to files.
    What has no translation stays in R, through `in_r`. So does a statement whose translation fails
    the check. A recording is left beside the port, for `check`. It holds the script's data.

    Parameters
    ----------
    r_script : str or path
        An .R, .Rmd or .qmd file.
    output : str or path, optional
        A .py file or, for a document, an .ipynb file. By default it is beside the script.
    force : bool
        Whether to overwrite the port and the recording if they exist.
    cwd : str or path, optional
        The folder in which the scripts run. By default, the one that holds the R script.
    timeout : float or None
        The seconds that each run may take; None for no limit.

    Returns
    -------
    Migration
        If the script fails in R, R's error is raised as a `BootError`, and nothing is written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboot.interop import migrate
    >>> _ = Path("a.R").write_text("x <- c(3, 5, 7, 18); mean(x)")
    >>> migrate("a.R").ok  # doctest: +SKIP
    True
    """
    original = scripts.read_script("r_script", r_script, "r")
    if not isinstance(output, str | os.PathLike | None):
        raise BootError(f"output must be the name of a file; got {shown(output)}.")
    source = Path(r_script).expanduser()
    target = port_of(source, None if output is None else Path(output).expanduser())
    reference, folder = target.with_suffix(SUFFIX), check_folder(cwd, original.path)
    check_timeout(timeout)
    _check_room([target, reference], check_flag("force", force))
    require_rpy2()
    script = read_script(read_text(source), source, is_a_document(source), folder, is_watched=True)
    assert script.places is not None
    _say(f"Running {source} in R, with whatever it does to your files.")
    with _draft_of(reference) as recorded:
        record_with_probes(original, script.places, recorded, folder, timeout)
        with open_recording(recorded) as recording:
            _say("Translating it, and running the port.")
            guide, trial = guide_from(recording, script.places), target.with_suffix(".py").name
            rounds = run_rounds(
                script,
                guide,
                recording,
                lambda code: _check(recording, code, trial, folder, timeout),
                trial,
                _say,
            )
            best, runs = min(rounds, key=lambda found: found.shortfall), len(rounds)
            text, report = best.translation.code, best.report
            if target.suffix == ".ipynb":
                text, runs = str(best.translation.notebook), runs + 1
                report = _check(recording, text, target.name, folder, timeout)
            figures = account(script, guide, best, packages_of(recording))
        write_atomically(target, text.encode(), overwrite=force)
    return Migration(target, reference, report, *figures, runs)


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _check_room(paths: list[Path], may_overwrite: bool) -> None:
    if not paths[0].absolute().parent.is_dir():
        raise BootError(f"output must be in a folder that exists; got {paths[0]}. Make the folder.")
    for path in paths:
        if path.exists() and not may_overwrite:
            raise BootError(f"{path} exists. Pass --force to overwrite it, or -o to name another.")


@contextlib.contextmanager
def _draft_of(reference: Path) -> Iterator[Path]:
    """A recording finds its script from its own folder, so it is made there under another name."""
    draft = reference.absolute().with_name(f".{os.getpid()}-{reference.name}")
    try:
        yield draft
        draft.replace(reference)
    finally:
        draft.unlink(missing_ok=True)


def _check(
    recording: Recording, text: str, name: str, cwd: Path, timeout: float | None
) -> CrosscheckReport:
    with tempfile.TemporaryDirectory(prefix="pyboot-migrate-") as folder:
        path = Path(folder, name)
        path.write_bytes(text.encode())
        port = scripts.read_script("output", path, "python")
        return check_port(recording, port, cwd, check_tolerance(1e-8, 0.0), timeout)
