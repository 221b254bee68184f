"""The translations of R's functions, a file for each topic. Importing them fills the table."""

from .. import operators, selecting  # noqa: F401
from . import (  # noqa: F401
    applying,
    bootstrap,
    distributions,
    factors,
    files,
    frames,
    grouping,
    labels,
    language,
    mathematics,
    matrices,
    models,
    numerics,
    other_resampling,
    plots,
    session,
    sorting,
    summaries,
    text,
    tidyverse,
    vectors,
)
