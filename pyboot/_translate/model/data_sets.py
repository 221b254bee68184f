"""The shapes and the columns of well-known data sets, so that no R is needed to know them."""

import functools
import json
from collections.abc import Sequence
from importlib import resources
from typing import Any

from ... import datasets
from .kinds import UNKNOWN, Element, Kind
from .python import call
from .values import Value

_ELEMENTS: dict[str, Element] = {
    "f": "factor",
    "t": "text",
    "l": "logical",
    "i": "integer",
    "n": "number",
    "a": "any",
}
# Attaching one of these brings another's data sets.
_BRINGS = {"car": "carData", "effects": "carData", "tidyverse": "ggplot2"}
# Packages in which no script looks for data.
_TOOLS = {
    "base",
    "stats",
    "utils",
    "splines",
    "parallel",
    "knitr",
    "rmarkdown",
    "here",
    "magrittr",
    "purrr",
    "readr",
    "readxl",
    "haven",
    "tibble",
    "broom",
    "gridExtra",
    "kableExtra",
    "dplyr",
    "tidyr",
}


@functools.cache
def _catalogue() -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = json.loads(
        resources.files(__package__).joinpath("catalogue.json").read_text("utf-8")
    )
    return found


def seek_data(name: str, packages: Sequence[str]) -> Value | None:
    """Load a data set that one of the packages outside the catalogue must have."""
    others = [
        p
        for p in dict.fromkeys(reversed(packages))
        if _BRINGS.get(p, p) not in _catalogue() and p not in _TOOLS
    ]
    if len(others) > 1:
        return Value(call("package_data", name, others), UNKNOWN)
    return Value(call("datasets.load", name, package=others[0]), UNKNOWN) if others else None


def find_data(name: str, packages: Sequence[str]) -> Value | None:
    """Load a data set from the last of some packages that has it."""
    for package in (_BRINGS.get(attached, attached) for attached in reversed(packages)):
        if name in _catalogue().get(package, ()):
            is_bundled = (
                package in ("boot", "datasets")
                and name in datasets.names()
                and (package == "boot" or name not in _catalogue()["boot"])
            )
            loading = call("datasets.load", name, package=None if is_bundled else package)
            return Value(loading, _kind(*_catalogue()[package][name]))
    return None


def _kind(shape: Any = None, size: int = 0, types: str = "", more: Any = None) -> Kind:
    if shape is None or types.lower() == "f":
        return UNKNOWN
    columns = [Kind("column", _element(letter), letter.isupper()) for letter in types]
    if shape == "frame":
        return Kind("frame", size=size, fewest=size, fields=tuple(zip(more, columns, strict=True)))
    if shape == "column":  # a time series, which must not be recycled
        return columns[0].elements(shape, None, size)
    return columns[0].elements(shape, size).but(width=more)


def _element(letter: str) -> Element:
    return "number" if letter == "I" else _ELEMENTS[letter.lower()]
