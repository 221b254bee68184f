"""Loading each of a package's exports when it is first used, so a script pays for what it calls.

The package's ``__init__.pyi`` lists them, as in the Scientific Python project's SPEC 1.
"""

import ast
import importlib
import importlib.resources
import sys
from collections.abc import Callable
from typing import Any


def lazy_exports(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """Return a package's ``__getattr__``, ``__dir__`` and ``__all__``."""
    namespace = vars(sys.modules[package])
    stub = importlib.resources.files(package).joinpath("__init__.pyi").read_text(encoding="utf-8")
    # The module that defines each name, which is "." for a submodule.
    homes = {
        alias.name: "." * statement.level + (statement.module or "")
        for statement in ast.parse(stub).body
        if isinstance(statement, ast.ImportFrom)
        for alias in statement.names
    }

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        if homes[name] == ".":
            return importlib.import_module(f".{name}", package)
        export = getattr(importlib.import_module(homes[name], package), name)
        # Pickles must refer to it by a path that will never change. Classes see to that themselves.
        if not isinstance(export, type):
            export.__module__ = package
        namespace[name] = export
        return export

    def names() -> list[str]:
        return sorted({*homes, *(name for name in namespace if name.startswith("__"))})

    return load, names, sorted(homes)
