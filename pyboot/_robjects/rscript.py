"""Finding the installed R, and running one of pyboot's scripts in it."""

import os
import re
import shutil
import subprocess
from pathlib import Path


def find_rscript() -> str | None:
    """Return the Rscript under R_HOME, on the PATH, or where R's installers put it."""
    home = os.environ.get("R_HOME")
    folders = [Path(home, "bin")] if home else []
    folders += map(Path, filter(None, os.get_exec_path()))
    if programs := os.environ.get("PROGRAMFILES"):  # on Windows, R is not put on the PATH
        folders += sorted(Path(programs).glob("R/R-*/bin"), key=_version, reverse=True)
    folders.append(Path("/Library/Frameworks/R.framework/Resources/bin"))
    return shutil.which("Rscript", path=os.pathsep.join(map(str, folders)))


def run_rscript(
    rscript: str, script: Path, *arguments: str | Path, timeout: float | None = None
) -> subprocess.CompletedProcess[str]:
    """Run a script to its end, and return its status and what it wrote.

    R reads the user's start-up files, which may say where packages are. It also looks for options
    of its own among ``arguments``, so users' text should reach the script in a file.
    """
    return subprocess.run(
        [rscript, script, *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
        check=False,
    )


def _version(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.parent.name)]
