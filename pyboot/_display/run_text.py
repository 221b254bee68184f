"""The printout of a run."""

from typing import Any

import numpy as np

from .._analysis.run_moments import column_moments, is_weighted
from .._base.errors import BootError
from .._base.labels import resolve_indices
from .._record.null_hypothesis import null_hypothesis_of
from .._record.run import Run, estimates_of, kind_of, replicates_of
from .._rlang.layout import format_matrix, format_named_vector
from .._rlang.numbers import format_numbers
from ..rstats._summaries import mean
from .headings import heading
from .hypothesis_text import hypothesis_text

# The heading of a column, its values, and the word for each value that is NaN.
_Column = tuple[str, Any, Any]
_MOST_DIGITS = 22


def run_text(run: Run, digits: int = 7, index: Any = None) -> str:
    """Return what R's ``print`` writes, without the final newline."""
    if digits > _MOST_DIGITS:
        raise BootError(f"digits must be at most {_MOST_DIGITS}, as in R; got {digits}.")
    t = replicates_of(run)
    if (hypothesis := null_hypothesis_of(run)) and t.size:
        return hypothesis_text(run, hypothesis, digits)
    width = t.shape[1]
    chosen = range(width) if index is None else resolve_indices(index, width, run.names)
    missing = [np.isnan(column).all() for column in t.T]
    title, details = heading(run)
    lines = ["", title, "", *details, "", "Call:", run.call, "", "", "Bootstrap Statistics :"]
    shown = [column for column in chosen if not missing[column]]
    if shown:
        lines.append(_table(run, shown, digits))
    if len(t):
        lines += [f"WARNING: All values of t{k + 1}* are NA" for k in chosen if missing[k]]
    return "\n".join(lines)


def _table(run: Run, shown: list[int], digits: int) -> str:
    columns = [(name, values[shown], nan[shown]) for name, values, nan in _columns(run)]
    if kind_of(run).is_tilted:
        columns = columns[:3]
        if len(shown) == 1:  # R's single row decays to a named vector
            names, values, words = zip(*columns, strict=True)
            return format_named_vector(
                names, format_numbers(np.ravel(values), digits, np.ravel(words).tolist())
            )
    return format_matrix(
        [f"t{column + 1}*" for column in shown],
        [name for name, _, _ in columns],
        [format_numbers(values, digits, nan) for _, values, nan in columns],
    )


def _columns(run: Run) -> list[_Column]:
    t = replicates_of(run)
    means, errors = column_moments(run)
    # What is missing is NA in R; what arithmetic on infinities leaves undefined is NaN.
    missing = np.full(t.shape[1], "NA")
    undefined = np.where(np.isinf(t).any(axis=0), "NaN", "NA")
    spread = np.where((~np.isnan(t)).sum(axis=0) > 1, undefined, "NA")
    if run.t0 is None:
        return [("mean", means, undefined), ("std. error", errors, spread)]
    t0 = estimates_of(run)
    with np.errstate(invalid="ignore"):
        bias = means - t0
    columns = [
        ("original", t0, missing),
        (" bias  ", bias, np.where(np.isnan(t0), "NA", undefined)),
        (" std. error", errors, spread),
    ]
    if is_weighted(run):
        raw_means = np.array([mean(column, na_rm=True) for column in t.T])
        columns.append((" mean(t*)", raw_means, undefined))
    return columns
