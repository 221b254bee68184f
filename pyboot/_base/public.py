"""Making pickles refer to things by their public names, so that modules can move."""

import abc
import copyreg
import importlib
from typing import Any

_PUBLIC_MODULES = ("pyboot", "pyboot.rstats", "pyboot.interop")


class Public(abc.ABCMeta):
    """The type of an exported class.

    Setting ``__module__`` would do for pickles, but would hide the source from ``inspect``.
    """


class _Module:
    """Stands for a module, which cannot be pickled itself."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return importlib.import_module, (self.name,)


def _by_public_name(cls: type) -> Any:
    for name in _PUBLIC_MODULES:
        module = importlib.import_module(name)
        if cls.__name__ in module.__all__ and getattr(module, cls.__name__) is cls:
            return getattr, (_Module(name), cls.__name__)
    return cls.__qualname__  # a user's subclass


copyreg.pickle(Public, _by_public_name)


def pickle_under(owner: Any, name: str, part: Any) -> None:
    """Make pickles refer to ``part`` as ``pyboot.<owner>.<name>``, which must then never change."""
    owner.__module__ = part.__module__ = "pyboot"
    part.__qualname__ = f"{owner.__name__}.{name}"
    setattr(owner, name, part)
