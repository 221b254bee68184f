"""Choosing the replicates to plot."""

from typing import Any

import numpy as np

from .._analysis.replicates import output_column
from .._base.arrays import Floats
from .._base.checks import check_vector
from .._base.errors import BootError, warn
from .._base.panels import literal
from .._record.run import Run, replicates_of


def output_name(run: Run, column: int | None) -> str | None:
    """Return the name that the statistic gave to an output, ready to be drawn."""
    return literal(run.names[column]) if run.names and column is not None else None


def choose_replicates(run: Run, index: Any, t: Any) -> tuple[Floats, int | None]:
    """Return ``t`` or else the output that ``index`` names, and that output's column."""
    column = None
    if t is None:
        column = output_column(run, index)
        t = replicates_of(run)[:, column]
    values = check_vector("t", t, finite=False)
    lost = np.count_nonzero(~np.isfinite(values))
    if lost == len(values):
        raise BootError(
            f"A plot needs finite replicates; got none among {len(values)}. Check R, and try the "
            "statistic on one resample."
        )
    if lost:
        warn(
            f"{lost} of {len(values)} replicates are NaN or infinite and are not plotted, as in R. "
            "See why the statistic fails on those resamples."
        )
    return values, column
