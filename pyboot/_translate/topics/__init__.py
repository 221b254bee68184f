"""The translations of R's functions, a file for each topic. Importing them fills the table."""

from .. import comparisons, operators, selecting  # noqa: F401
from ..table import TABLE
from . import (  # noqa: F401
    algebra,
    analyses,
    applying,
    binding,
    bootstrap,
    conversions,
    distributions,
    factors,
    files,
    fits,
    frames,
    grouping,
    inference,
    labels,
    language,
    mathematics,
    matrices,
    models,
    numerics,
    other_resampling,
    plots,
    sequences,
    session,
    sorting,
    summaries,
    text,
    tidyverse,
    vectors,
)


def supported() -> dict[str, list[str]]:
    """List the functions of each topic."""
    topics: dict[str, list[str]] = {}
    for entry in TABLE.values():
        if entry.name[0].isalpha() or entry.name[0] == "%":
            topics.setdefault(entry.topic, []).append(entry.name)
    return {topic: sorted(names, key=str.lower) for topic, names in sorted(topics.items())}
