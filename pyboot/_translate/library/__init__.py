"""The translations of R's functions, by R's package."""

import functools
import importlib
import pkgutil

from ..model.table import TABLE


@functools.cache
def fill_table() -> None:
    """Enter every function. That loads most of pyboot, so it waits until it is needed."""
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        importlib.import_module(module.name)


def supported() -> dict[str, list[str]]:
    """List the functions of each topic."""
    fill_table()
    topics: dict[str, list[str]] = {}
    for entry in TABLE.values():
        if entry.name[0].isalpha() or entry.name[0] == "%":
            topics.setdefault(entry.topic, []).append(entry.name)
    return {topic: sorted(names, key=str.lower) for topic, names in sorted(topics.items())}
