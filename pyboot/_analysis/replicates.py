"""Choosing one output's replicates from a run, and screening them."""

import math
from typing import Any

import numpy as np

from .._base.arrays import Bools, Floats
from .._base.checks import check_number, check_vector
from .._base.errors import BootError, warn
from .._base.labels import resolve_index
from .._base.settings import settings
from .._record.run import Run, check_run, origin_of, replicates_of


def output_column(run: Run, index: Any) -> int:
    """Return the position of the output that ``index`` names."""
    return resolve_index(index, replicates_of(run).shape[1], run.names)


def select_replicates(boot_out: Run | None, index: Any, t: Any) -> Floats:
    """Return the replicates that were supplied, or else a column of the run's."""
    if t is not None:
        return check_vector("t", t, finite=False)
    if boot_out is None:
        raise BootError("bootstrap replicates must be supplied. Pass a run, or both t= and w=.")
    run = check_run(boot_out)
    return replicates_of(run)[:, output_column(run, index)]


def check_per_replicate(name: str, values: Any, run: Run) -> Floats:
    """Require a number, which may be missing, for each row of the run's ``t``."""
    return check_vector(name, values, length=len(run.t), per="replicate", finite=False)


def check_scalar(name: str, value: Any) -> float:
    """Require one number, which may be missing and may come in a container of its own."""
    return check_number(name, check_vector(name, value, finite=False), finite=False)


def finite_replicates(t: Floats) -> Bools:
    """Mark the replicates that can be used, and report the others."""
    finite = np.isfinite(t)
    if not finite.any():
        raise BootError(
            f"There must be some finite replicates; got none among {len(t)}. Check R, and the "
            "statistic on one resample."
        )
    if not finite.all():
        warn(
            f"{np.count_nonzero(~finite)} of {len(t)} replicates are NaN or infinite and were left "
            "out, as in R. That can bias the result: see why the statistic fails on them."
        )
    return finite


def ordered(t: Floats) -> Floats:
    """Sort the finite values."""
    return np.sort(t[np.isfinite(t)])


def is_constant(ordered_t: Floats) -> bool:
    """Tell whether the values differ by no more than rounding."""
    low, high = float(ordered_t[0]), float(ordered_t[-1])
    return high - low <= 16 * math.ulp(1.0) * max(-low, high)


def has_strict_ties(run: Run) -> bool:
    """Tell whether, as in R, the last bit decides if a replicate lies below ``t0``."""
    return settings().ties != "tolerant" or origin_of(run).from_r
