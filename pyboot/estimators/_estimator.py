"""The statistic that each function of this package returns."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Ints
from .._base.checks import check_flag, shown
from .._base.errors import BootError, warns_once
from .._base.labels import variance_label
from .._base.memory import blocks, rows_per_block
from .._engine.statistic import Prepared, ReadyMade
from .._models.foreign_families import is_statsmodels_family
from .._tables.cases import check_data
from .._tables.strata import Strata, check_strata


class Estimator(ReadyMade):
    """A ready-made statistic, which is known by the public call that made it."""

    # Every run asks for this, and working it out costs more than a small estimate does.
    __signature__ = inspect.signature(lambda data, indices=None: None)

    def __init__(
        self,
        constructor: Callable[..., "Estimator"],
        arguments: tuple[Any, ...],
        read: Callable[[Any, Strata], Prepared],
        variance: bool = False,
    ) -> None:
        self._constructor, self._arguments, self._read = constructor, arguments, read
        self._variance = check_flag("variance", variance)

    def prepare(self, data: Any, strata: Strata) -> Prepared:
        """Read and check the data."""
        return self._read(data, strata)

    @warns_once
    def __call__(self, data: Any, indices: Any = None) -> Any:
        """Return a Series of outputs or, for a matrix of indices, a frame with a row for each."""
        if not getattr(data, "shape", ()) or not len(data):
            data = check_data(data)
        prepared = self.prepare(data, check_strata(None, len(data)))
        cases = np.arange(len(data)) if indices is None else _check_indices(indices, len(data))
        labels = _labels(prepared.names).view()
        if cases.ndim == 1:
            return pd.Series(prepared.on_indices(cases[np.newaxis])[0], labels, copy=False)
        parts = blocks(len(cases), rows_per_block(8 * max(len(data), cases.shape[1])))
        return pd.DataFrame(np.vstack([prepared.on_indices(cases[p]) for p in parts]), None, labels)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._variance:
            return functools.partial(self._constructor, variance=True), self._arguments
        return self._constructor, self._arguments

    def __repr__(self) -> str:
        given = [_describe(argument) for argument in self._arguments if argument is not None]
        given += ["variance=True"] * self._variance
        return f"{self._constructor.__name__}({', '.join(given)})"

    @property
    def __name__(self) -> str:
        return repr(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Estimator) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))


def output_names(names: Sequence[str], variance: bool) -> tuple[str, ...]:
    """Return the names of some estimates and, if they are wanted, of their variances."""
    return (*names, *(variance_label(name) for name in names if variance))


@functools.lru_cache(maxsize=32)
def _labels(names: tuple[str, ...]) -> Any:
    """Making an index costs more than most estimates do."""
    return pd.Index(names)


def _describe(argument: Any) -> str:
    if not is_statsmodels_family(argument):
        return getattr(argument, "__name__", None) or repr(argument)
    family, link = argument, argument.link
    power = f"{link.power:g}" if type(link).__name__ == "Power" else ""
    shape = "".join(f", {k}={v:g}" for k, v in vars(family).items() if k in ("alpha", "var_power"))
    return f"{type(family).__name__}({type(link).__name__}({power}){shape})"


def _check_indices(indices: Any, n: int) -> Ints:
    cases = np.asarray(indices)
    if cases.dtype == bool and cases.shape == (n,):
        cases = np.flatnonzero(cases)
    if cases.dtype.kind not in "iu" or cases.ndim not in (1, 2) or not cases.size:
        raise BootError(
            f"indices must be one or more integer positions; got {shown(indices)}. For frequencies "
            'or weights, pass the estimator itself as the statistic, with stype="f" or "w".'
        )
    if cases.min() < 0 or cases.max() >= n:
        raise BootError(
            f"indices must lie from 0 to {n - 1}; got values from {cases.min()} to {cases.max()}. "
            "Positions count from 0."
        )
    return cases.astype(np.intp, copy=False)
