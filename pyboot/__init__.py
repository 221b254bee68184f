"""R's boot package for Python: the same seed gives the same resamples and the same tables."""

# __init__.pyi lists the exports. Each is loaded when it is first used, as in the Scientific Python
# project's SPEC 1, so that a script pays only for what it calls.

import ast
import importlib
import importlib.resources
from typing import Any

__version__ = "0.1.0"

_STUB = importlib.resources.files(__name__).joinpath("__init__.pyi").read_text(encoding="utf-8")
# The module that defines each name, or None for a submodule.
_HOMES = {
    alias.name: statement.module
    for statement in ast.parse(_STUB).body
    if isinstance(statement, ast.ImportFrom)
    for alias in statement.names
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f".{_HOMES[name] or name}", __name__)
    globals()[name] = getattr(module, name) if _HOMES[name] else module
    # Pickles must refer to it by a path that will never change. Classes see to that themselves.
    if _HOMES[name] and not isinstance(globals()[name], type):
        globals()[name].__module__ = __name__
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
