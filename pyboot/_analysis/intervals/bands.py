"""Confidence bands for a curve, from the ranks of simulated curves."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats, Ints
from ..._base.checks import as_floats, check_levels, shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..._base.labels import resolve_indices
from ..._base.public import Public
from ..._base.types import Index, Numbers
from ..._record.run import Run, check_run, replicates_of
from ..._rlang.reports import numbered, report, table
from .levels import doubt_low_levels, names_its_level


@dataclass(frozen=True, eq=False, repr=False)
class Envelope(metaclass=Public):
    """Pointwise and overall bands, as `envelope` returns them.

    R name: the list that ``envelope`` returns.

    Attributes
    ----------
    point, overall : ndarray
        Two rows, with a column for each point of the curve. The upper limits come first, as in R.
    k_pt, k_ov : ndarray
        The ranks, counted from 1, of the lower and the upper limits of each band.
    err_pt, err_ov : ndarray
        Each band's error rates: at a single point, and over the whole curve.
    err_nom : ndarray
        The pointwise and the overall error rate that were asked for.

    Examples
    --------
    >>> from pyboot import envelope
    >>> curves = [[k, 10 * k] for k in range(1, 20)]
    >>> upper, lower = envelope(mat=curves, level=(0.5, 0.75)).point
    >>> lower.tolist(), upper.tolist()
    ([5.0, 50.0], [15.0, 150.0])
    """

    point: Floats
    overall: Floats
    k_pt: Ints
    err_pt: Floats
    k_ov: Ints
    err_ov: Floats
    err_nom: Floats

    def __repr__(self) -> str:
        ranks, errors = np.array([self.k_pt, self.k_ov]), np.array([self.err_pt, self.err_ov])
        rates = {
            "lower rank": ranks[:, 0],
            "upper rank": ranks[:, 1],
            "pointwise error": errors[:, 0],
            "overall error": errors[:, 1],
        }
        limits = {
            "overall lower": self.overall[1],
            "point lower": self.point[1],
            "point upper": self.point[0],
            "overall upper": self.overall[0],
        }
        points = numbered(self.point.shape[1])
        return report("CONFIDENCE BANDS", table(rates, ["point", "overall"]), table(limits, points))


@names_its_level("level")
def envelope(
    boot_out: Run | None = None,
    mat: Numbers | None = None,
    level: Numbers = 0.95,
    index: Index | None = None,
) -> Envelope:
    """Find pointwise and overall confidence bands for a curve.

    R name: ``envelope``. The overall band is the narrowest pointwise band that few enough of the
    simulated curves reach at any point.

    Parameters
    ----------
    boot_out : BootResult, optional
        A run whose statistic returns the curve at several points.
    mat : array_like, optional
        Without ``boot_out``: the simulated curves, one per row.
    level : float or (float, float)
        The confidence level; or the pointwise and the overall level.
    index : sequence of int or str, optional
        The columns to use, counted from 1 or named; by default all.

    Returns
    -------
    Envelope
        With the fields ``point``, ``overall``, ``k_pt``, ``err_pt``, ``k_ov``, ``err_ov`` and
        ``err_nom``. In each band, row 0 holds the upper limits and row 1 the lower.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import envelope, rstats, set_seed
    >>> set_seed(1)
    >>> curves = np.sort(rstats.rnorm(999 * 5).reshape(999, 5), axis=1)
    >>> bands = envelope(mat=curves, level=0.9)
    >>> bands.k_pt.tolist(), bands.overall.shape
    ([50, 950], (2, 5))
    """
    curves = _check_curves(boot_out, mat, index)
    count = len(curves)
    error_rates = _check_error_rates(level)
    k_point = math.floor((count + 1) * error_rates[0] / 2 + 1e-10)
    if k_point < 1:
        raise BootError(
            f"level={1 - error_rates[0]:g} needs at least "
            f"{math.ceil(2 / error_rates[0] - 1 - 1e-8)} curves; got {count}. Raise R, or lower "
            "the level."
        )
    ordered = np.sort(curves, axis=0)
    depths, heavily_tied = _depths(curves, ordered, k_point)
    # Entry k is the share of curves that reach the band between the kth values from each end.
    reached = np.searchsorted(np.sort(depths), np.arange((count + 1) // 2 + 1), "right")
    rates = reached / (count + 1)
    k_overall = _overall_rank(rates, k_point, error_rates[1], heavily_tied)

    def describe(k: int) -> tuple[Floats, Ints, Floats]:
        ranks = np.array([k, count + 1 - k])
        return ordered[ranks[::-1] - 1], ranks, np.array([2 * k / (count + 1), rates[k]])

    (point, k_pt, err_pt), (overall, k_ov, err_ov) = describe(k_point), describe(k_overall)
    return Envelope(point, overall, k_pt, err_pt, k_ov, err_ov, error_rates)


def _check_curves(boot_out: Run | None, mat: Any, index: Any) -> Floats:
    if isinstance(boot_out, np.ndarray | pd.DataFrame | list) or (boot_out is None and mat is None):
        raise BootError(
            "bootstrap output matrix missing. Pass a run as boot_out, or the curves as mat=."
        )
    if boot_out is not None:
        curves, names = replicates_of(check_run(boot_out)), boot_out.names
    else:
        curves = as_floats("mat", mat)
        names = tuple(map(str, mat.columns)) if hasattr(mat, "columns") else None
    if curves.ndim != 2:
        raise BootError(f"mat must be a matrix with one curve per row; got {shown(mat)}.")
    if index is not None:
        curves = curves[:, resolve_indices(index, curves.shape[1], names)]
    if curves.shape[1] < 2:
        raise BootError(
            "use 'boot_ci' for scalar parameters: an envelope needs at least 2 columns; got "
            f"{curves.shape[1]}."
        )
    incomplete = np.flatnonzero(np.isnan(curves).any(axis=1))
    if incomplete.size:
        raise BootError(
            f"The curves must have no missing values; {incomplete.size} of them do, the first in "
            f"row {incomplete[0]}. Pass the complete rows as mat=, or choose columns with index=."
        )
    return curves


def _check_error_rates(level: Any) -> Floats:
    levels = check_levels("level", level)
    if len(levels) > 2:
        raise BootError(
            f"level must be one number, or two (pointwise and overall); got {len(levels)}."
        )
    doubt_low_levels(levels, "level")
    return 1 - np.resize(levels, 2)


def _depths(curves: Floats, ordered: Floats, k: int) -> tuple[Floats, bool]:
    """Return each curve's most extreme mid-rank, from either end, and whether ties distort them."""
    count = len(curves)
    depths, distortions = np.full(count, np.inf), []
    for values, in_order in zip(curves.T, np.ascontiguousarray(ordered.T), strict=True):
        below, up_to = (np.searchsorted(in_order, in_order, side) for side in ("left", "right"))
        ranks = (below + up_to + 1) / 2
        from_ends = np.minimum(ranks, count + 1 - ranks)
        order = np.argsort(values)
        depths[order] = np.minimum(depths[order], from_ends)
        # A point that all the curves share says nothing, and does no harm.
        if in_order[0] < in_order[-1]:
            distortions.append(abs(np.count_nonzero(from_ends <= k) / (2 * k) - 1))
    return depths, not distortions or bool(np.mean(distortions) >= 0.5)


def _overall_rank(rates: Floats, k_point: int, allowed: float, heavily_tied: bool) -> int:
    if heavily_tied:
        warn(
            "The curves have so many tied values that the error rates, which count mid-ranks as in "
            "R, are unreliable, and the overall band may be the full range. Break the ties, or use "
            "the pointwise band."
        )
    if rates[1] > allowed:
        warn(
            "unable to achieve requested overall error rate: even the full range has a rate of "
            f"{rates[1]:.3g}. Raise R, or lower the overall level."
        )
        return 1
    k = int(np.searchsorted(rates, allowed, "right")) - 1
    if k < k_point or k == 1:
        return k
    if heavily_tied:
        return 1
    warn(
        "The pointwise band already meets the overall level. R then returns an overall band that "
        "is too wide; this is the narrowest that meets the level.",
        DiffersFromR,
    )
    return k
