"""The kinds of statistic that take a batch of resamples: vectorized, and ready-made."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Protocol

from .._base.arrays import Floats, Ints
from .._base.checks import check_function
from .._base.public import Public
from .._tables.strata import Strata


class vectorized(metaclass=Public):
    """Mark a statistic that evaluates a whole batch of resamples at once.

    R name: none.

    Parameters
    ----------
    function : callable
        ``function(data, I)``, where each row of ``I`` is one resample: its indices or, under
        ``stype``, its frequencies or weights. It returns one value or one row per resample, or a
        tuple, dict or data frame of columns.

    Examples
    --------
    >>> from pyboot import boot, vectorized
    >>> @vectorized
    ... def mean(x, I):
    ...     return x[I].mean(axis=1)
    >>> boot([3, 5, 7, 18, 43], mean, R=3, seed=1).t.ravel()
    array([ 4.2, 23.2, 12.6])
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = check_function("The argument of vectorized", function)
        functools.update_wrapper(self, function, updated=())

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._function(*args, **kwargs)

    def __get__(self, instance: Any, owner: type | None = None) -> "vectorized":
        return self if instance is None else vectorized(self._function.__get__(instance, owner))

    def __reduce__(self) -> tuple[Any, ...]:
        return vectorized, (self._function,)


class Accumulator(Protocol):
    """Computes replicates from tiles of the index matrix, so that it need not be stored."""

    def put(self, rows: slice, columns: Ints, tile: Ints) -> None:
        """Take in one tile."""

    def finish(self) -> Floats | None:
        """Return one row of outputs per resample, or None if the matrix is needed after all."""


class Prepared(ABC):
    """A ready-made statistic that has read its data. It draws nothing and changes nothing."""

    names: tuple[str, ...]

    @abstractmethod
    def on_indices(self, indices: Ints) -> Floats:
        """Return one row of outputs per row of indices, which may be of any integer type."""

    @abstractmethod
    def on_frequencies(self, frequencies: Floats) -> Floats:
        """Return one row of outputs per row of case counts, which need not be whole."""

    def review(self, t: Floats) -> None:  # noqa: B027 (optional)
        """Warn of anything in a run's finished replicates."""

    def accumulator(self, count: int, width: int) -> Accumulator | None:
        """Return an accumulator for ``count`` resamples of ``width`` cases, if there is one."""
        return None

    def linear_influence(self, column: int) -> Floats | None:
        """For an output that is linear in the frequencies, return its influence values."""
        return None

    def with_copies(self, copies: int) -> Floats | None:
        """Return the outputs with each case in turn counted 0 or 2 times, if that is quick."""
        return None


class ReadyMade(ABC):
    """A statistic that reads the data once per run, not once per replicate."""

    @abstractmethod
    def prepare(self, data: Any, strata: Strata) -> Prepared:
        """Read and check the data. Raise a BootError if the statistic does not apply."""

    @abstractmethod
    def __call__(self, data: Any, indices: Any = None) -> Any:
        """Act as an ordinary statistic."""


def takes_batches(statistic: Any) -> bool:
    """Recognise a vectorized or ready-made statistic."""
    while isinstance(statistic, functools.partial):
        statistic = statistic.func
    return isinstance(statistic, vectorized | ReadyMade)
