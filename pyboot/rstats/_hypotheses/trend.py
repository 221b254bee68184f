"""Cochran and Armitage's test for a trend in proportions.

References
----------
Armitage (1955), Biometrics 11, 375-386.
"""

from __future__ import annotations

import numpy as np

from ..._base.checks import check_vector
from ..._base.errors import BootError
from ..._base.types import Numbers
from ..._rlang.numbers import format_number
from .._distributions.chisq import pchisq
from .proportions import successes_and_trials
from .result import HypothesisTest
from .samples import data_name


def prop_trend_test(x: Numbers, n: Numbers, score: Numbers | None = None) -> HypothesisTest:
    """Test whether proportions rise or fall with a score.

    R name: ``prop.trend.test``.

    Parameters
    ----------
    x, n : array_like
        The successes and the trials in each group.
    score : array_like, optional
        A number for each group; by default 1, 2, 3 and so on.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.prop_trend_test([15, 10, 5], [30, 30, 30]).statistic, 2)
    7.5
    """
    successes, trials, _ = successes_and_trials(check_vector("x", x), check_vector("n", n))
    given = np.arange(len(trials)) + 1 if score is None else score
    scores = check_vector("score", given, length=len(trials), per="group")
    p, centred = successes.sum() / trials.sum(), scores - np.average(scores, weights=trials)
    if p in (0, 1) or not np.ptp(scores):
        raise BootError("A trend needs some successes, some failures, and two different scores.")
    statistic = float((centred @ successes) ** 2 / (p * (1 - p) * (centred**2 @ trials)))
    name = data_name(prop_trend_test, " out of ", x=x, n=n)
    return HypothesisTest(
        statistic=statistic,
        parameter=1,
        p_value=float(pchisq(statistic, 1, lower_tail=False)),
        method="Chi-squared Test for Trend in Proportions",
        data_name=f"{name} ,\n using scores: {' '.join(format_number(s, 15) for s in scores)}",
        _labels=("X-squared", (), ""),
    )
