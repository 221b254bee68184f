"""Exact tests of Poisson rates.

References
----------
Garwood (1936), Biometrika 28, 437-442.
Przyborowski and Wilenski (1940), Biometrika 31, 313-323.
"""

from __future__ import annotations

import bisect
import dataclasses
import math

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_level, check_number, check_vector, shown
from ..._base.errors import BootError, DiffersFromR, warn
from ..._base.types import Numbers
from .._distributions.gamma import qgamma
from .._distributions.pois import dpois, ppois
from .counts import check_table
from .proportions import binom_test
from .result import HypothesisTest, check_alternative, limits
from .samples import data_name
from .table_chances import TIE


def poisson_test(
    x: Numbers,
    T: Numbers = 1,
    r: float = 1,
    alternative: str = "two.sided",
    conf_level: float = 0.95,
) -> HypothesisTest:
    """Test a rate of events, or the ratio of two, exactly.

    R name: ``poisson.test``.

    Parameters
    ----------
    x : int or array_like
        The number of events, or two such numbers.
    T : float or array_like
        The time at risk of each; or the expected number, for a standardized ratio.
    r : float
        The rate, or the first rate over the second, under the null hypothesis.
    alternative : {"two.sided", "less", "greater"}
        Where it lies otherwise.
    conf_level : float
        The level of the interval.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.poisson_test(10, 2).conf_int.round(3)
    array([2.398, 9.195])
    """
    alternative, level = check_alternative(alternative), check_level("conf_level", conf_level)
    given, times, r = check_table("x", x).ravel(), check_vector("T", T), check_number("r", r)
    counts = given.round()
    if len(counts) not in (1, 2) or np.abs(given - counts).max() > TIE:
        raise BootError(f"x must be one or two whole numbers of events; got {shown(x)}.")
    if len(times) not in (1, len(counts)) or (times <= 0).any():
        raise BootError(f"T must be one positive time, or one for each count; got {shown(T)}.")
    if r < 0:
        raise BootError(f"r is a rate or a ratio, so it cannot be negative; got {r:g}.")
    name = data_name(poisson_test, " time base: ", x=x, T=T)
    if len(counts) == 2:
        found = _of_ratio(counts, np.resize(times, 2), r, alternative, level)
        return dataclasses.replace(found, data_name=name)
    k, time = int(counts[0]), float(times[0])
    tails = {"less": ppois(k, r * time), "greater": ppois(k - 1, r * time, lower_tail=False)}
    return HypothesisTest(
        statistic=k,
        parameter=time,
        p_value=float(tails[alternative] if alternative in tails else _no_likelier(k, r * time)),
        conf_int=limits(
            lambda alpha: qgamma(alpha, k) / time if k else 0,
            lambda alpha: qgamma(1 - alpha, k + 1) / time,
            level,
            alternative,
            (0, math.inf),
        ),
        conf_level=level,
        estimate=k / time,
        null_value=r,
        alternative=alternative,
        method="Exact Poisson test",
        data_name=name,
        _labels=("number of events", ("event rate",), "event rate"),
        _parameters=("time base",),
    )


def _no_likelier(k: int, mean: float) -> float:
    """Add to the tail from k the part of the other tail in which no count is likelier."""
    if k == mean or mean == 0:
        return float(k == mean)
    bound = dpois(k, mean) * (1 + TIE)
    far = math.ceil(2 * mean) + 1
    while k < mean and dpois(far, mean) > bound:
        far *= 2
    inwards = range(far, math.ceil(mean) - 1, -1) if k < mean else range(math.floor(mean) + 1)
    rare = bisect.bisect_right(inwards, bound, key=lambda count: dpois(count, mean))
    low, high = (k, far - rare + 1) if k < mean else (rare - 1, k)
    return min(float(ppois(low, mean) + ppois(high - 1, mean, lower_tail=False)), 1.0)


@np.errstate(divide="ignore", invalid="ignore")
def _of_ratio(
    counts: Floats, times: Floats, r: float, alternative: str, level: float
) -> HypothesisTest:
    """Given their sum, the first count is binomial."""
    share = r * times[0] / (r * times[0] + times[1])
    if r != 1 and times[0] != times[1]:
        warn(
            "R's expected count1 divides by the wrong total, and can exceed both counts together; "
            "this one is the null hypothesis's. The p-value and the interval are R's.",
            DiffersFromR,
        )
    found = binom_test(counts, p=share, alternative=alternative, conf_level=level)
    return dataclasses.replace(
        found,
        parameter=float(counts.sum() * share),
        conf_int=found.conf_int / (1 - found.conf_int) * times[1] / times[0],
        estimate=float(counts[0] / times[0] / (counts[1] / times[1])),
        null_value=r,
        method="Comparison of Poisson rates",
        _labels=("count1", ("rate ratio",), "rate ratio"),
        _parameters=("expected count1",),
    )
