"""Paths from the top of a project."""

import os
from pathlib import Path


def here(*parts: str | os.PathLike[str]) -> str:
    """Make a path from the project's folder: the nearest that has a .here, .Rproj or .git.

    R name: ``here``, of the package here.

    Parameters
    ----------
    *parts : str or path
        The folders and the file, from there. If no folder is marked, the working one serves.

    Returns
    -------
    str

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboot import rstats
    >>> Path(rstats.here("data", "trial.csv")).parts[-2:]
    ('data', 'trial.csv')
    """
    return str(project_of(Path.cwd()).joinpath(*parts))


def project_of(folder: Path) -> Path:
    """Return the top of the project that a folder is in."""
    marks = (".here", "*.Rproj", ".git", "DESCRIPTION", "_quarto.yml")
    folders = (folder, *folder.parents)
    return next((top for top in folders if any(any(top.glob(mark)) for mark in marks)), folder)
