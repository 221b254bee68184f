"""Resampling weights from the frequencies of resamples whose statistic is near a chosen value."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats, check_number
from ..._base.errors import BootError, DiffersFromR, warn, warns_once
from ..._base.types import Index, Numbers
from ..._record.run import Run, check_run
from ..._resampling.frequencies import count_frequencies
from ..._resampling.storage import Resamples
from ..._resampling.weighted import normalise
from ..replay import matching_plan
from ..replicates import select_replicates
from .tilting import check_targets
from .weighted_replicates import weigh_for_moments
from .weights import all_one

# The normal density is zero in double precision beyond this many bandwidths.
_KERNEL_REACH = 38.5


@warns_once
def smooth_f(
    theta: Numbers, boot_out: Run, index: Index = 1, t: Numbers | None = None, width: float = 0.5
) -> Floats:
    """Average the frequencies of the resamples whose statistic lies near ``theta``.

    R name: ``smooth.f``. Resampling with the result as weights centres the statistic near
    ``theta``, with no need for a linear approximation.

    Parameters
    ----------
    theta : float or array_like
        The values to aim at.
    boot_out : BootResult
        A run that resampled cases.
    index : int or str
        The output, counted from 1 or named.
    t : array_like, optional
        Replicates to use in place of that output.
    width : float
        The bandwidth of the normal kernel, in standard errors. From 0.2 to 1 is usual.

    Returns
    -------
    ndarray
        The probability of each case within its stratum; for several values, one row for each.

    Examples
    --------
    >>> from pyboot import boot, smooth_f
    >>> b = boot([3, 5, 7, 18], lambda x, i: x[i].mean(), R=999, seed=1)
    >>> smooth_f(12, b).round(2).tolist()
    [0.12, 0.19, 0.21, 0.48]
    """
    targets, run = check_targets("theta", theta), check_run(boot_out)
    if t is not None and (table := as_floats("t", t)).ndim == 2 and table.shape[1] > 1:
        warn("only first column of 't' used. Pass a single column.")
        t = as_floats("t", t)[:, 0]
    p = smoothed_probabilities(run, select_replicates(run, index, t), targets, check_width(width))
    return p[0] if len(p) == 1 else p


def check_width(width: Any) -> float:
    """Require a bandwidth."""
    if not check_number("width", width) > 0:
        raise BootError(f"width must be positive; got {width}. The default is 0.5.")
    return float(width)


def smoothed_probabilities(run: Run, t: Floats, targets: Floats, width: float) -> Floats:
    """Return one row of probabilities for each target, by smoothing the run's frequencies."""
    plan, finite = matching_plan(run), np.isfinite(t)
    bandwidth = width * _standard_error(run, t)
    distances = np.abs(targets[:, np.newaxis] - np.where(finite, t, np.inf)) / bandwidth
    nearest = distances.min(axis=1, keepdims=True)
    if nearest.max() > _KERNEL_REACH:
        raise BootError(
            f"theta must lie near the replicates, which run from {t[finite].min():g} to "
            f"{t[finite].max():g}; got {targets[nearest.argmax()]:g}. Choose a nearer value, raise "
            "width, or use exp_tilt."
        )
    with np.errstate(over="ignore", under="ignore"):
        kernel = np.exp((nearest**2 - distances**2) / 2)
    totals = np.zeros((len(targets), plan.strata.n))
    for rows, indices in Resamples(plan).batches():
        totals += kernel[:, rows] @ count_frequencies(indices, plan.strata.n)
    return normalise(totals, plan.strata)


def _standard_error(run: Run, t: Floats) -> float:
    sample = weigh_for_moments(run, t, None, True, None)
    if not all_one(sample.w) and not np.isfinite(t[: len(sample.t)]).all():
        warn(
            "After leaving out replicates, R pairs the rest with the wrong importance weights, "
            "which changes its bandwidth.",
            DiffersFromR,
        )
    variance = sample.moments()[2][1]
    if not variance > 0:
        raise BootError(
            f"Smoothing needs replicates with a positive variance; got {variance:g}. Check the "
            "statistic, or use a larger run without weights."
        )
    return float(np.sqrt(variance))
