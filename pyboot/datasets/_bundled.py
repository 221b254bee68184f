"""Reading the files that r_reference/export_datasets.R writes."""

import csv
import functools
import json
from collections.abc import Sequence
from importlib import resources
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.checks import did_you_mean, shown
from .._base.errors import BootError
from .._record.run import Provenance
from .._results.run import BootResult

_FILES = resources.files("pyboot.datasets") / "data"
_INDEX_COLUMN = ".index"
_NOT_FROM_BOOT = {"lynx": "datasets", "mtcars": "datasets", "acuity": None, "exams": None}


def names() -> list[str]:
    """List the data sets that come with pyboot, in alphabetical order.

    R name: ``data(package = "boot")``.

    Returns
    -------
    list of str
        The names that `load` takes with no need of R or of an extra.

    Examples
    --------
    >>> from pyboot import datasets
    >>> datasets.names()[:4]
    ['acme', 'acuity', 'aids', 'aircondit']
    """
    return list(_catalogue())


def describe(name: str) -> str:
    """Say what a data set holds and where it comes from.

    R name: ``help``.

    Parameters
    ----------
    name : str
        One of `names`.

    Returns
    -------
    str
        A line of description and a line of credit.

    Examples
    --------
    >>> from pyboot import datasets
    >>> print(datasets.describe("survival"))
    Percentage of rats that survived each dose of radiation.
    Source: Efron (1988), SIAM Review 30, 421-449.
    """
    entry = _entry(name)
    return f"{entry['description']}.\nSource: {entry['source']}."


def is_bundled(name: str, package: str | None) -> bool:
    """Tell whether pyboot has its own copy of this data set, of this package if one is named."""
    return name in _catalogue() and package in (None, _NOT_FROM_BOOT.get(name, "boot"))


def load_bundled(name: str) -> Any:
    """Return a fresh copy of one of `names`."""
    entry = _entry(name)
    table = _read_table(name, entry["columns"])
    match entry["kind"]:
        case "series":
            return table.iloc[:, 0].rename(name)
        case "matrix":
            return table.to_numpy(copy=True)
        case "run":
            return _saved_run(table.to_numpy(copy=True), **entry["run"])
    return table


def _saved_run(t: Floats, t0: list[float], data: str, **fields: Any) -> BootResult:
    """Rebuild an unweighted run of R's. It was saved without its seed, so it has no plan."""
    cases = load_bundled(data)
    n = len(cases)
    return BootResult(
        np.array(t0, dtype=float),
        t,
        data=cases,
        strata=np.ones(n),
        weights=np.full(n, 1 / n),
        _provenance=Provenance(from_r=True),
        **fields,
    )


@functools.cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return dict(json.loads((_FILES / "catalogue.json").read_text(encoding="utf-8")))


def _entry(name: Any) -> dict[str, Any]:
    if not isinstance(name, str) or name not in _catalogue():
        hint = did_you_mean(name, names()) if isinstance(name, str) else ""
        raise BootError(
            f"name must be the name of a data set; got {shown(name)}.{hint} "
            "datasets.names() lists them all."
        )
    return _catalogue()[name]


def _read_table(name: str, types: dict[str, Any]) -> pd.DataFrame:
    header, *rows = csv.reader((_FILES / f"{name}.csv").read_text(encoding="utf-8").splitlines())
    columns = zip(header, zip(*rows, strict=True), strict=True)
    table = pd.DataFrame({label: _parse(cells, types[label]) for label, cells in columns})
    return table.set_index(_INDEX_COLUMN).rename_axis(None) if _INDEX_COLUMN in table else table


def _parse(cells: Sequence[str], r_type: str | dict[str, Any]) -> Any:
    if isinstance(r_type, dict):
        return pd.Categorical(cells, categories=r_type["levels"], ordered=r_type["ordered"])
    if r_type == "double":
        # float() rounds correctly, which the parser of read_csv does not in every version.
        return np.array([np.nan if cell == "NA" else float(cell) for cell in cells])
    return np.array(cells, dtype=np.int64) if r_type == "integer" else list(cells)
