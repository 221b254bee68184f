"""``check`` and ``record``: comparing a whole script with its port."""

import contextlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .._base.checks import check_number, shown
from .._base.errors import BootError
from .._compare.checking.verdict import check_port
from .._compare.recording.r_run import record_script
from .._compare.recording.reference import SUFFIX, open_recording
from .._compare.recording.scripts import existing_file, read_script
from .._compare.report import CrosscheckReport
from .._compare.tolerance import check_tolerance


def check(
    r_script: str | os.PathLike[str],
    python_script: str | os.PathLike[str],
    *,
    cwd: str | os.PathLike[str] | None = None,
    timeout: float | None = 600,
    ignore: str | Iterable[str] = (),
    rtol: float = 1e-8,
    atol: float = 0.0,
) -> CrosscheckReport:
    """Run an R script and its port, and compare all that the R script reports.

    R name: none. It is the command ``pyboot check``. It needs R's ``Rscript`` but not rpy2, and
    with a recording from `record` it needs no R.

    Calls of boot's functions, variables, printed numbers, written files and the random stream are
    compared. Both scripts are run, with whatever they do to files: R's first, each in a process of
    its own. A file that both write is left as R wrote it. If neither sets a seed, both get the
    same one.

    Parameters
    ----------
    r_script : str or path
        The original: an .R, .Rmd, .qmd or .ipynb file, or a .reference file.
    python_script : str or path
        The port: a .py, .ipynb or .qmd file.
    cwd : str or path, optional
        The folder in which the scripts run. By default, each runs in the one that holds it.
    timeout : float or None
        The seconds that each script may take; None for no limit.
    ignore : str or sequence of str
        Variables not to compare. They are listed as such, so the report is not ``complete``.
    rtol, atol : float
        How near numbers must be, as for `crosscheck`. What depends on a function that iterates,
        such as ``nls`` or `saddle`, is allowed at least what R's own answer is good for.

    Returns
    -------
    CrosscheckReport
        It is ``ok`` if nothing differs, and ``complete`` if nothing was left out either. It is
        neither if a script fails or runs out of time, or if nothing was compared.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboot.interop import check
    >>> _ = Path("a.R").write_text("boot::boot(c(3, 5, 7, 18), function(x, i) mean(x[i]), 99)")
    >>> _ = Path("a.py").write_text(
    ...     "import pyboot; pyboot.boot([3, 5, 7, 81], lambda x, i: x[i].mean(), 99)"
    ... )
    >>> check("a.R", "a.py").causes  # doctest: +SKIP
    ('data',)
    """
    source = existing_file("r_script", r_script)
    original = None if source.suffix.lower() == SUFFIX else read_script("r_script", source, "r")
    port = read_script("python_script", python_script, "python")
    tolerance, ignored = check_tolerance(rtol, atol), _check_ignored(ignore)
    port_folder = check_folder(cwd, port.path)
    check_timeout(timeout)
    with contextlib.ExitStack() as stack:
        if original is not None:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="pyboot-check-"))
            source = Path(folder, f"original{SUFFIX}").absolute()
            r_folder = check_folder(cwd, original.path)
            record_script(original, source, r_folder, timeout, keep_failed=True)
        recording = stack.enter_context(open_recording(source))
        return check_port(recording, port, port_folder, tolerance, timeout, ignored)


def record(
    r_script: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    cwd: str | os.PathLike[str] | None = None,
    timeout: float | None = 600,
) -> Path:
    """Run an R script once, and save what `check` needs of it.

    R name: none. It is the command ``pyboot record``, and needs R's ``Rscript``.

    The script is run, with whatever it does to files. The recording holds its code, its output,
    the files that it wrote and the values of its variables, and so its data. If the script fails,
    R's error is raised as a `BootError`, and nothing is written.

    Parameters
    ----------
    r_script : str or path
        An .R, .Rmd, .qmd or .ipynb file.
    output : str or path, optional
        A .reference file, which is replaced if it exists. By default it is beside the script.
    cwd : str or path, optional
        The folder in which the script runs. By default, the one that holds it.
    timeout : float or None
        The seconds that the script may take; None for no limit.

    Returns
    -------
    Path
        The file that was written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboot.interop import check, record
    >>> _ = Path("a.R").write_text("x <- c(3, 5, 7, 18); mean(x)")
    >>> _ = Path("a.py").write_text("x = [3, 5, 7, 18]; print(sum(x) / 4)")
    >>> record("a.R").name  # doctest: +SKIP
    'a.reference'
    >>> check("a.reference", "a.py").complete  # doctest: +SKIP
    True
    """
    script = read_script("r_script", r_script, "r")
    if not isinstance(output, str | os.PathLike | None):
        raise BootError(f"output must be the name of a file; got {shown(output)}.")
    target = Path(output or script.path.with_suffix(SUFFIX)).expanduser().absolute()
    if target.suffix.lower() != SUFFIX:
        raise BootError(f"output must end in {SUFFIX}, by which check knows it; got {target.name}.")
    if not target.parent.is_dir():
        raise BootError(f"output must be in a folder that exists; got {target}. Make the folder.")
    check_timeout(timeout)
    record_script(script, target, check_folder(cwd, script.path), timeout)
    return target


def check_folder(cwd: object, script: Path) -> Path:
    if cwd is None:
        return script.parent
    if not isinstance(cwd, str | os.PathLike) or not Path(cwd).expanduser().is_dir():
        raise BootError(f"cwd must be a folder that exists; got {shown(cwd)}. Check the name.")
    return Path(cwd).expanduser().absolute()


def check_timeout(timeout: float | None) -> None:
    if timeout is not None and check_number("timeout", timeout) <= 0:
        raise BootError(f"timeout must be a positive number of seconds; got {timeout}.")


def _check_ignored(ignore: str | Iterable[str]) -> list[str]:
    is_many = isinstance(ignore, Iterable) and not isinstance(ignore, str)
    ignored = list(ignore) if is_many else [ignore]
    if not all(isinstance(name, str) for name in ignored):
        raise BootError(f'ignore must name variables, as in ["i", "tmp"]; got {shown(ignore)}.')
    return [str(name) for name in ignored]
