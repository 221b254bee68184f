"""BCa limits in one call, as in chapter 14 of Efron and Tibshirani (1993)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .. import rstats
from .._analysis.intervals.limits import acceleration
from .._base.arrays import Floats
from .._base.checks import check_count, check_function, check_levels, shown
from .._base.errors import BootError, warns_once
from .._base.public import Public
from .._base.types import Data, Function, Numbers, Seed
from .._rlang.reports import report, table
from .._tables.cases import take_rows
from .leave_one_out import jackknife


@dataclass(eq=False)
class BcaPoints(metaclass=Public):
    """BCa limits and the constants behind them, from `bcanon`.

    R name: the list that ``bcanon``, of the package bootstrap, returns.

    Attributes
    ----------
    confpoints : DataFrame
        The columns "alpha" and "bca point", with a row for each level.
    z0, acc : float
        The bias correction and the acceleration.
    u : ndarray
        The statistic without each case in turn.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import bcanon
    >>> bcanon([1, 2, 6], 99, np.mean, seed=1).u
    array([4. , 3.5, 1.5])
    """

    confpoints: pd.DataFrame
    z0: float
    acc: float
    u: Floats

    def __repr__(self) -> str:
        limits = table({str(name): column for name, column in self.confpoints.items()})
        constants = table({"z0": [self.z0], "acc": [self.acc]})
        return report("BCA LIMITS", limits, constants, table({"u": self.u}))


@warns_once
def bcanon(
    x: Data,
    nboot: int,
    theta: Function,
    *args: object,
    alpha: Numbers = (0.025, 0.05, 0.1, 0.16, 0.84, 0.9, 0.95, 0.975),
    seed: Seed | None = None,
    **kwargs: object,
) -> BcaPoints:
    """Find BCa limits for a statistic of one sample, with the jackknife's acceleration.

    R name: ``bcanon``, of the package bootstrap.

    Each limit is one of the replicates, whereas `boot_ci` interpolates between them.

    Parameters
    ----------
    x : array_like
        The sample. For a table of data, pass the numbers of its rows.
    nboot : int
        The number of resamples.
    theta : callable
        It is given a resample of ``x``, and returns one number.
    *args, **kwargs
        Passed on to ``theta``.
    alpha : array_like
        The probability below each limit.
    seed : int or state, optional
        Draw the resamples from a stream of this call's own.

    Returns
    -------
    BcaPoints

    Examples
    --------
    >>> import numpy as np
    >>> from pyboot import bcanon
    >>> found = bcanon([3, 5, 7, 18, 43], 999, np.mean, alpha=[0.05, 0.95], seed=1)
    >>> found.confpoints.shape, round(found.acc, 4)
    ((2, 2), 0.0825)
    """
    function, count = check_function("theta", theta), check_count("nboot", nboot, minimum=1)
    levels = check_levels("alpha", alpha)
    values = x.array if isinstance(x, pd.Series) else x
    data = values if isinstance(values, pd.Categorical) else np.asarray(values)
    if data.ndim != 1 or len(data) < 2:
        raise BootError(
            f"x must be a vector of two or more values; got {shown(x)}. For a table, pass "
            "range(len(table)), and take those rows in theta."
        )

    def statistic(sample: Data) -> float:
        value = np.asarray(function(sample, *args, **kwargs), dtype=float)
        if value.size != 1:
            raise BootError(f"theta must return one number; got {shown(value)}.")
        return float(value.item())

    estimate, n = statistic(data), len(data)
    draws = rstats.sample(range(n), n * count, replace=True, seed=seed)
    replicates = np.array([statistic(take_rows(data, i)) for i in draws.reshape(n, count).T])
    if np.isnan(replicates).any():
        raise BootError("theta is NaN on some resamples, so it has no BCa limits. Check for NA.")
    left_out = jackknife(data, statistic).values
    z0 = float(rstats.qnorm(np.mean(replicates < estimate)))  # equation 14.14
    influence = rstats.mean(left_out) - left_out
    acc = acceleration(influence) if influence.any() else np.nan  # 14.15
    z = z0 + rstats.qnorm(levels)
    with np.errstate(invalid="ignore"):
        adjusted = rstats.pnorm(z0 + z / (1 - acc * z))  # 14.10
    limits = np.full(len(levels), np.nan)
    if (known := ~np.isnan(adjusted)).any():
        limits[known] = rstats.quantile(replicates, adjusted[known], type=1)
    return BcaPoints(pd.DataFrame({"alpha": levels, "bca point": limits}), z0, acc, left_out)
