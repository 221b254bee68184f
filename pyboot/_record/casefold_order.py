"""The strata of stored runs that name no collation, whose text was sorted by case folding."""

from typing import Any

import numpy as np
import pandas as pd

from .._tables.collation import collation_key
from .._tables.label_order import as_numbers, as_text


def in_casefold_order(strata: Any) -> Any:
    """Give labels the order that their run used, as a Categorical, if they now sort otherwise.

    Extending the run or sending it to R then pairs each stratum with its own draws and curves.
    """
    if isinstance(strata, pd.DataFrame):  # those of the failure and the censoring times
        return strata.assign(**{name: in_casefold_order(strata[name]) for name in strata})
    is_vector = isinstance(strata, np.ndarray | pd.Series) and strata.ndim == 1
    if not is_vector or strata.dtype.kind not in "OUST" or strata.dtype.name == "category":
        return strata
    levels = list(pd.unique(np.asarray(strata, dtype=object)))
    values = dict(zip(levels, as_numbers(levels) or [0] * len(levels), strict=True))
    then = sorted(levels, key=lambda x: (values[x], str(x).casefold(), str(x).swapcase()))
    if then == sorted(levels, key=lambda x: (values[x], collation_key(as_text(x)))):
        return strata
    return pd.Categorical(np.asarray(strata, dtype=object), categories=then)
