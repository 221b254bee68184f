"""Python names for R's."""

import keyword
import re
import unicodedata

import pyboot

# What translations import, by the name that they use it under.
IMPORTS = {
    "contextlib": "import contextlib",
    "copy": "import copy",
    "glob": "import glob",
    "io": "import io",
    "csv": "import csv",
    "inspect": "import inspect",
    "itertools": "import itertools",
    "math": "import math",
    "os": "import os",
    "shutil": "import shutil",
    "sys": "import sys",
    "tempfile": "import tempfile",
    "time": "import time",
    "types": "import types",
    "warnings": "import warnings",
    "plt": "import matplotlib.pyplot as plt",
    "np": "import numpy as np",
    "pd": "import pandas as pd",
    "linalg": "from scipy import linalg",
    "special": "from scipy import special",
    "stats": "from scipy import stats",
    "integrate": "from scipy import integrate",
    "in_r": "from pyboot.interop import in_r",
    "distance": "from scipy.spatial import distance",
}
# Those of plotnine's names that a script's variable could have too. They are taken if it plots.
_PLOTNINE = "aes annotate arrow ggtitle guides labs lims stage theme xlab xlim ylab ylim"
_PLOTS = re.compile(r"ggplot|q(uick)?plot|geom_.*|gf_.*|visuali[sz]e")
# The modules that ggplots need, with the names that they give; the first that fits has the name.
PLOT_IMPORTS = {
    "operator": re.compile("itemgetter"),
    "mizani.labels": re.compile(r"label_\w+"),
    "plotnine.composition": re.compile("Beside|Stack|plot_spacer"),
    "plotnine": re.compile(
        r"(geom|stat|scale|theme|element|coord|facet|guide|position)_\w+|after_stat|expand_limits|"
        + _PLOTNINE.replace(" ", "|")
    ),
}
_BUILTINS = """
abs all any bool bytes chr dict display enumerate float format getattr globals hasattr int
isinstance len list map max min next object open ord print range repr reversed set sorted str sum
tuple type zip
Exception IndexError OSError RuntimeError TypeError UserWarning ValueError
"""
# Linters object to these.
_AMBIGUOUS = ("l", "I", "O", "_")
# The names that a template may read. No variable of a script's gets one of them.
RESERVED = {*IMPORTS, *_BUILTINS.split(), *_AMBIGUOUS, *keyword.kwlist, *dir(pyboot)}


class Names:
    """Gives each R name one Python name, which no other has."""

    def __init__(self, mentioned: set[str]) -> None:
        self._given: dict[str, str] = {}
        self._originals: dict[str, str] = {}
        self._seconds: dict[tuple[str, str], str] = {}
        self._invented: set[str] = set()
        self._taken = set(RESERVED)
        if any(map(_PLOTS.fullmatch, mentioned)):
            self._taken.update(_PLOTNINE.split())
        self._mentioned = mentioned
        self._spelled = {_spelled(name) for name in mentioned}

    def of(self, name: str) -> str:
        """Keep a name if Python allows it. Dots become underscores."""
        if name in self._invented and name not in self._given and name not in self._mentioned:
            return name
        if name not in self._given:
            candidate = _spelled(name)
            while candidate in self._taken or (
                candidate != name and (candidate in self._mentioned or candidate in self._invented)
            ):
                candidate += "_"
            self._given[name], self._originals[candidate] = candidate, name
            self._taken.add(candidate)
        return self._given[name]

    def second(self, name: str, hint: str) -> str:
        """Name another variable that has the same name in R. The same hint gives the same one."""
        if (name, hint) not in self._seconds:
            self._seconds[name, hint] = other = self.invented(hint)
            self._originals[other] = name
            self._taken.add(other)
        return self._seconds[name, hint]

    def in_r(self, name: str) -> str:
        """Return R's name for a variable, or nothing if it is not one of the script's."""
        return self._originals.get(name, "")

    def invented(self, hint: str, number: int = 1) -> str:
        """Return a name that the script does not use."""
        candidate = _spelled(hint) + (f"_{number}" if number > 1 else "")
        while candidate in self._spelled or candidate in self._taken:
            candidate += "_"
        self._invented.add(candidate)
        return candidate


def _spelled(name: str) -> str:
    # Python takes names in this form, so two that look different could otherwise be one.
    letters = "".join(
        c if f"a{c}".isidentifier() else "_" for c in unicodedata.normalize("NFKC", name)
    )
    letters = letters.replace("__", "_") if letters.startswith("__") else letters
    return letters if letters.isidentifier() and not letters.startswith("__") else f"x{letters}"
