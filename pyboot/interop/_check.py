"""``check``: comparing a whole script with its port."""

import contextlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .._base.checks import check_number, shown
from .._base.errors import BootError
from .._compare.findings import Findings
from .._compare.recording.processes import Runner, require_rscript
from .._compare.recording.scripts import read_script
from .._compare.report import CrosscheckReport
from .._compare.tolerance import check_tolerance


def check(
    r_script: str | os.PathLike[str],
    python_script: str | os.PathLike[str],
    *,
    timeout: float | None = 600,
    ignore: str | Iterable[str] = (),
    rtol: float = 1e-8,
    atol: float = 0.0,
) -> CrosscheckReport:
    """Run an R script and its port, and compare their bootstrap calls and their variables.

    R name: none. It is the command ``pyboot check``, and needs R's ``Rscript`` but not rpy2.

    Both scripts are run, with whatever they do to files: R's first, each in a process of its own
    and in the folder that holds it. If neither sets a seed, both get the same one.

    Parameters
    ----------
    r_script : str or path
        The original: an .R, .Rmd, .qmd or .ipynb file.
    python_script : str or path
        The port: a .py, .ipynb or .qmd file.
    timeout : float or None
        The seconds that each script may take; None for no limit.
    ignore : str or sequence of str
        Variables not to compare.
    rtol, atol : float
        How near numbers must be, as for `crosscheck`. Functions that iterate, such as `cv_glm`
        and `saddle`, are allowed at least what R's own answer is good for.

    Returns
    -------
    CrosscheckReport
        It is not ``ok`` if a script fails or runs out of time, or if nothing was compared.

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
    original = read_script("r_script", r_script, "r")
    port = read_script("python_script", python_script, "python")
    tolerance = check_tolerance(rtol, atol)
    if timeout is not None and check_number("timeout", timeout) <= 0:
        raise BootError(f"timeout must be a positive number of seconds; got {timeout}.")
    ignored = (
        list(ignore) if isinstance(ignore, Iterable) and not isinstance(ignore, str) else [ignore]
    )
    if not all(isinstance(name, str) for name in ignored):
        raise BootError(f'ignore must name variables, as in ["i", "tmp"]; got {shown(ignore)}.')
    rscript = require_rscript()

    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="pyboot-check-"))
        runner = Runner(Path(folder).absolute(), stack, timeout)
        theirs = runner.run_r(rscript, original, port.words)
        ours = runner.run_python(port, original.words)
        findings = Findings(ours, theirs, tolerance)
        findings.compare_calls()
        findings.compare_variables(ignored)
        return findings.report()
