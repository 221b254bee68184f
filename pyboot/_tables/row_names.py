"""R's row names as a pandas index."""

from collections.abc import Sequence

import pandas as pd


def row_index(names: Sequence[str]) -> pd.Index:
    """Count from 0 where R merely counts from 1, and otherwise keep the names.

    They stay text, as in R, even if they are numbers: pandas would take a resample's positions
    for labels of an integer index.
    """
    if all(name == str(k) for k, name in enumerate(names, 1)):
        return pd.RangeIndex(len(names))
    return pd.Index(list(names))
