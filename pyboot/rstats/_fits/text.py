"""The pieces that R's printouts of models share."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.rounding import signif
from ..._models.frame import ModelFrame
from ..._rlang.layout import format_named_vector
from ..._rlang.numbers import format_number, format_numbers
from ..._rlang.tables import format_table, zapped
from ..._summaries.quantiles import quantiles
from .student import two_sided_p

# Models print with three digits fewer than R's default of 7.
DIGITS = 4


def named_numbers(
    names: Sequence[str], values: Iterable[float], digits: int = DIGITS, gap: int = 1
) -> str:
    """Print a named vector."""
    return format_named_vector(names, format_numbers(values, digits), gap)


def rounded(value: float, digits: int = DIGITS) -> str:
    """Print a number that has been rounded to significant digits."""
    return format_numbers([signif(value, digits)], nan="NaN")[0]


def five_numbers(residuals: Floats, zap: bool = True) -> str:
    """Print the quartiles and the extremes."""
    values = quantiles(residuals, np.linspace(0, 1, 5), 7)
    return named_numbers(
        ("Min", "1Q", "Median", "3Q", "Max"), zapped(values, DIGITS + 1) if zap else values
    )


def missing_note(frame: ModelFrame, before: str = "  ") -> list[str]:
    """Return the line that counts the dropped cases, if there are any."""
    count = frame.missing_count
    plural = "s" * (count > 1)
    return [f"{before}({count} observation{plural} deleted due to missingness)"] if count else []


def coefficient_table(
    names: Sequence[str], estimates: Floats, covariance: Floats, freedom: float
) -> pd.DataFrame:
    """Tabulate the coefficients that are not aliased. Infinite freedom gives z tests."""
    errors, letter = np.sqrt(covariance.diagonal()), "z" if freedom == np.inf else "t"
    with np.errstate(all="ignore"):
        statistics = estimates / errors
    table = np.column_stack([estimates, errors, statistics, two_sided_p(statistics, freedom)])
    kept = ~np.isnan(estimates)
    headings = ["Estimate", "Std. Error", f"{letter} value", f"Pr(>|{letter}|)"]
    return pd.DataFrame(table[kept], np.array(names, dtype=object)[kept], headings)


def coefficient_lines(
    names: Sequence[str], estimates: Floats, table: pd.DataFrame, title: str = "Coefficients"
) -> list[str]:
    """Print such a table under its heading, with NA for the aliased coefficients."""
    if not len(names):
        return ["", "No Coefficients"]
    aliased = np.isnan(estimates)
    values = np.full((len(names), 4), np.nan)
    values[~aliased] = table.to_numpy()
    note = f" ({aliased.sum()} not defined because of singularities)" if aliased.any() else ""
    undefined = np.broadcast_to(~aliased[:, np.newaxis], values.shape)
    return [
        "",
        f"{title}:{note}",
        format_table(names, list(table), values, "eetp", DIGITS, undefined=undefined),
    ]


def c_format(value: float) -> str:
    """Print a number as ``formatC`` does with 4 digits."""
    return f"{value:{DIGITS + 1}.{DIGITS}g}".replace("nan", "NaN").replace("inf", "Inf")


def plain(value: float, digits: int = 7) -> str:
    """Print one number."""
    return "NaN" if np.isnan(value) else format_number(value, digits)


def without_ties(write: Callable[[int, float], str]) -> str:
    """Print a table with the usual digits, or with one more if a number lies just halfway.

    Designed experiments have many such numbers, which R rounds as its rounding errors fall.
    ``write`` takes the digits, and a factor for the numbers.
    """
    is_tied = write(DIGITS, 1 - 1e-12) != write(DIGITS, 1 + 1e-12)
    return write(DIGITS + is_tied, 1)
