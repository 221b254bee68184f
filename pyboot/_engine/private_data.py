"""R's value semantics for the data: what a statistic does to it, no other call may see."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._tables.cases import is_pandas, same_data, working_copy
from .outputs import RunFault

_CHEAP_TO_COPY = 2**16  # bytes


class PrivateData:
    """Lends a copy of the data to each call of a statistic.

    Copying a data frame or a large array for every call would cost as much as a small statistic.
    So one copy is lent again and again for as long as it comes back unchanged, which is checked
    after each of the first calls, then at ever longer intervals, and at the end.
    """

    def __init__(self, data: Any) -> None:
        self._data = data
        self._is_array = isinstance(data, np.ndarray)
        # A change to a container that cannot be compared would go unnoticed.
        self._always_copy = (
            data.nbytes <= _CHEAP_TO_COPY if self._is_array else not hasattr(data, "equals")
        )
        self._pristine = self._lent = None
        self._loans = self._loans_checked = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return PrivateData, (self._data,)

    def loans(self) -> Iterator[Any]:
        """Yield the data for one call after another."""
        if self._always_copy and self._is_array:
            return map(self._data.copy, itertools.repeat("K"))
        return itertools.starmap(self.lend, itertools.repeat(()))

    def lend(self) -> Any:
        """Return the data for one call."""
        if self._always_copy:
            return working_copy(self._data)
        if self._lent is None:
            self._pristine = self._data if self._is_array else working_copy(self._data)
            self._lent = working_copy(self._data)
        elif self._loans <= 4 or self._loans >= 4 * self._loans_checked:
            self.check()
        self._loans += 1
        return working_copy(self._data) if self._always_copy else self._lent

    def unlent(self) -> Any:
        """Return the data as a call gets them, for a reader that will change nothing."""
        if self._pristine is not None:
            return self._pristine
        is_small_array = self._is_array and self._always_copy
        return working_copy(self._data) if is_small_array or is_pandas(self._data) else self._data

    def check(self) -> None:
        """Start copying if the last call changed the data; fail if other calls may have seen it."""
        unchecked, self._loans_checked = self._loans - self._loans_checked, self._loans
        if self._always_copy or not unchecked or same_data(self._lent, self._pristine):
            return
        self._always_copy = True
        if unchecked > 1:
            raise DataChanged(
                f"the statistic changed its data in one of the last {unchecked} calls, so the "
                "calls after it saw other data. Begin the statistic with data = data.copy()"
            )


class DataChanged(RunFault):
    """The statistic has changed its data, and so spoilt earlier replicates."""
