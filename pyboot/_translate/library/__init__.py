"""The translations of R's functions, by R's package."""

import functools
import importlib
import pkgutil


@functools.cache
def fill_table() -> None:
    """Enter every function. That loads most of pyboot, so it waits until it is needed."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)
