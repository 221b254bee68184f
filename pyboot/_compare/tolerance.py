"""When two languages' numbers count as the same."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import check_number
from .._base.errors import BootError
from .rows import Row


class Tolerance(NamedTuple):
    rtol: float
    atol: float


def check_tolerance(rtol: float, atol: float) -> Tolerance:
    for name, tolerance in (("rtol", rtol), ("atol", atol)):
        if check_number(name, tolerance) < 0:
            raise BootError(f"{name} must not be negative; got {tolerance}.")
    return Tolerance(rtol, atol)


def typical_size(values: Floats) -> float:
    """Return the size by which to judge those of the values that are near zero.

    It is not the largest, because one wild replicate would then hide every other difference.
    """
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.quantile(sizes, 0.75, method="lower")) if sizes.size else 0.0


def differing(ours: Floats, theirs: Floats, rtol: float, atol: float = 0.0) -> Bools:
    """Mark the entries that differ, relative to themselves or to their column, if that is more."""
    own = np.where(np.isfinite(theirs), np.abs(theirs), 0)
    with np.errstate(invalid="ignore", over="ignore"):
        gaps = np.abs(ours - theirs)
    wrong = ~((gaps <= rtol * own + atol) | (ours == theirs) | (np.isnan(ours) & np.isnan(theirs)))
    if wrong.any():
        wrong &= ~(gaps <= rtol * np.apply_along_axis(typical_size, 0, theirs) + atol)
    return np.asarray(wrong)


def row_of(quantity: str, ours: Floats, theirs: Floats, wrong: Bools) -> Row:
    """Describe the entry that differs most, among those that count as different if any do."""
    with np.errstate(invalid="ignore", over="ignore"):
        gaps = np.abs(ours - theirs)
    gaps = np.where(np.isnan(gaps), np.where(wrong, np.inf, 0), gaps)
    worst = np.unravel_index(np.where(wrong | ~wrong.any(), gaps, -1).argmax(), gaps.shape)
    values = f"{ours[worst]:.7g}", f"{theirs[worst]:.7g}"
    gap = "missing" if np.isnan(ours[worst]) != np.isnan(theirs[worst]) else f"{gaps[worst]:.2g}"
    return Row(quantity, not wrong.any(), gap, *values)
