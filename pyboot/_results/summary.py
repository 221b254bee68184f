"""The data frame that `BootResult.summary` returns."""

from typing import Any

import pandas as pd

# What pandas itself shows where it cannot measure a terminal, as in a notebook.
_COLUMNS_SHOWN = 20


class SummaryFrame(pd.DataFrame):  # type: ignore[misc]
    """A data frame that wraps in a narrow terminal, where pandas would hide the limits."""

    @property
    def _constructor(self) -> type["SummaryFrame"]:
        return SummaryFrame

    def __repr__(self) -> str:
        shown = pd.get_option("display.max_columns")  # 0 means as many as fit on one line
        with pd.option_context("display.max_columns", _COLUMNS_SHOWN if shown == 0 else shown):
            return str(super().__repr__())

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        """Pickle as a plain data frame, which needs no pyboot to be read."""
        return pd.DataFrame, (), self.__getstate__()
