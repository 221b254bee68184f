"""The translations of R's functions, by R's package."""

import functools
import importlib
import pkgutil

from ..model.table import TABLE
from ..rewrite import REWRITTEN


@functools.cache
def fill_table() -> None:
    """Enter every function. That loads most of pyboot, so it waits until it is needed."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)


def supported() -> dict[str, list[str]]:
    """List the functions of each package."""
    fill_table()
    packages = {package: list(names) for package, names in REWRITTEN.items()}
    for name, entries in TABLE.items():
        for package in entries if (name[0].isalpha() or name[0] == "%") and " " not in name else ():
            packages.setdefault(package, []).append(name)
    return {
        p: sorted(packages[p], key=lambda n: (n.lower(), n))
        for p in sorted(packages, key=str.lower)
    }
