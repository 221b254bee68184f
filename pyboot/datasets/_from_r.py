"""Taking a data set from the installed R, through send.R."""

import subprocess
import tempfile
from collections.abc import Iterator
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import warn
from .._robjects.rscript import find_rscript, run_rscript
from .._tables.row_names import row_index

_TIME_LIMIT = 300
_NA_INTEGER = -(2**31)


def ask_r(name: str, package: str) -> dict[str, Any] | None:
    """Return the "data", or else the package's "names", or nothing; None if there is no R."""
    rscript = find_rscript()
    if rscript is None:
        return None
    script = resources.files("pyboot.datasets") / "send.R"
    with tempfile.TemporaryDirectory() as folder, resources.as_file(script) as path:
        Path(folder, "request").write_bytes(f"{name}\0{package}\0".encode())
        try:
            finished = run_rscript(rscript, path, folder, timeout=_TIME_LIMIT)
            if finished.returncode == 0:
                return dict(_Reply(Path(folder, "reply").read_bytes()).value())
            fault = finished.stderr.strip() or f"exit status {finished.returncode}"
        except (OSError, subprocess.TimeoutExpired) as error:
            fault = str(error)
    warn(f'{rscript} failed to load "{name}", so pyboot goes on without R. It said: {fault}')
    return None


class _Reply:
    """What send.R wrote, read from front to back."""

    def __init__(self, content: bytes) -> None:
        self.content, self.position = content, 0

    def value(self) -> Any:
        kind, length = self._word(), self._count()
        elements = self._elements(kind, length)
        attributes = {self._word(): self.value() for _ in range(self._count())}
        return None if elements is None else _converted(elements, attributes)

    def _elements(self, kind: str, length: int) -> Any:
        if kind == "NULL":
            return None
        if kind == "list":
            return [self.value() for _ in range(length)]
        if kind == "double":
            numbers = self._array("<f8", length)
            return np.where(np.isnan(numbers), np.nan, numbers)  # R's NA upsets NumPy
        whole = self._array("<i4", length)
        if kind == "character":
            words = np.array([self._word() for _ in range(length)], dtype=object)
            return np.where(whole, np.nan, words)
        if (whole == _NA_INTEGER).any():
            return np.where(whole == _NA_INTEGER, np.nan, whole)
        return whole.astype(bool if kind == "logical" else np.int64)

    def _array(self, dtype: str, length: int) -> Any:
        array = np.frombuffer(self.content, dtype, length, self.position)
        self.position += array.nbytes
        return array

    def _count(self) -> int:
        return int(self._array("<i4", 1)[0])

    def _word(self) -> str:
        start, self.position = self.position, self.content.index(0, self.position) + 1
        return self.content[start : self.position - 1].decode(errors="replace")


def _converted(elements: Any, attributes: dict[str, Any]) -> Any:
    classes = list(attributes.get("class", ()))
    names: Any = attributes.get("names")
    if "data.frame" in classes:
        return _frame(list(zip(names, elements, strict=True)), attributes["row.names"])
    if isinstance(elements, list):
        is_record = names is not None and len(set(names)) == len(names)
        return dict(zip(names, elements, strict=True)) if is_record else elements
    if "factor" in classes:
        levels = [level if isinstance(level, str) else "<NA>" for level in attributes["levels"]]
        codes = np.nan_to_num(elements).astype(int) - 1
        return pd.Series(pd.Categorical.from_codes(codes, levels, "ordered" in classes), names)
    if "Date" in classes or "POSIXct" in classes:
        microseconds = np.round(elements * (86400e6 if "Date" in classes else 1e6))
        moments = pd.Series(microseconds.astype("datetime64[us]"), names)
        return moments if "Date" in classes else moments.dt.tz_localize("UTC")
    return _shaped(elements, attributes, is_table="table" in classes)


def _shaped(elements: Any, attributes: dict[str, Any], *, is_table: bool) -> Any:
    """Label a vector or an array, if R does."""
    array = elements.reshape(attributes.get("dim", -1), order="F")
    dimnames = attributes.get("dimnames") or [attributes.get("names"), None]
    if is_table and "dimnames" in attributes:
        return _cells(elements, dimnames)
    labels = list(dimnames.values()) if isinstance(dimnames, dict) else dimnames
    if "tsp" in attributes:
        start, end, _ = attributes["tsp"]
        times = np.linspace(start, end, len(array))
        labels[0] = np.where(abs(times - times.round()) < 1e-5, times.round(), times)
    elif labels[0] is not None:
        labels[0] = row_index(labels[0])
    if array.ndim > 2 or all(label is None for label in labels):
        return array
    return pd.Series(array, labels[0]) if array.ndim == 1 else pd.DataFrame(array, *labels)


def _cells(counts: Any, dimnames: Any) -> pd.DataFrame:
    """List a table's cells, as R's ``as.data.frame`` does."""
    if not isinstance(dimnames, dict):
        dimnames = {f"Var{k}": levels for k, levels in enumerate(dimnames, 1)}
    shape = tuple(map(len, dimnames.values()))
    codes = np.unravel_index(np.arange(len(counts)), shape, order="F")
    factors = map(pd.Categorical.from_codes, codes, map(list, dimnames.values()))
    return pd.DataFrame(dict(zip(dimnames, factors, strict=True)) | {"Freq": counts})


def _frame(columns: list[tuple[str, Any]], row_names: Any) -> pd.DataFrame:
    flat = [part for name, column in columns for part in _flattened(name, column)]
    frame = pd.DataFrame({k: column for k, (_, column) in enumerate(flat)}, row_index(row_names))
    return frame.set_axis([name for name, _ in flat], axis="columns")


def _flattened(name: str, column: Any) -> Iterator[tuple[str, Any]]:
    """Yield columns without labels. A matrix is spread out under the names that R prints."""
    if isinstance(column, dict | list):
        yield name, np.fromiter(column.values() if isinstance(column, dict) else column, object)
    elif np.ndim(column) == 2:
        table = pd.DataFrame(column)
        for label, part in table.items():
            suffix = label if isinstance(label, str) else label + 1
            yield f"{name}.{suffix}" if table.shape[1] > 1 else name, part.array
    else:
        yield name, column.array if isinstance(column, pd.Series) else column
