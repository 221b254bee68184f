"""What pyboot offers to its users."""

import pickletools
import pkgutil

import pyboot

SUBMODULES = ("datasets", "estimators", "interop", "rstats", "rstats.readr")


def top_level_names():
    """Return the names that pyboot exports, its submodules aside."""
    return sorted(set(pyboot.__all__) - set(SUBMODULES))


def public_names():
    """Return the dotted name of everything exported from pyboot or a public submodule."""
    names = [f"pyboot.{name}" for name in top_level_names()]
    for submodule in SUBMODULES:
        exported = pkgutil.resolve_name(f"pyboot.{submodule}").__all__
        names += [f"pyboot.{submodule}.{name}" for name in exported]
    return [name for name in names if name.removeprefix("pyboot.") not in SUBMODULES]


def assert_names_nothing_private(pickled):
    """Require that a pickle would open after any private module has moved."""
    words = [word for _, word, _ in pickletools.genops(pickled) if isinstance(word, str)]
    assert not [word for word in words if word.startswith("pyboot") and "._" in word]
