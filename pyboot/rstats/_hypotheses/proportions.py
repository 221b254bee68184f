"""Tests of proportions.

References
----------
Clopper and Pearson (1934), Biometrika 26, 404-413.
Newcombe (1998), Statistics in Medicine 17, 857-872 and 873-890.
"""

from __future__ import annotations

import bisect
import math

import numpy as np

from ..._base.arrays import Bools, Floats
from ..._base.checks import check_flag, check_level, check_number, check_vector, shown
from ..._base.errors import BootError
from ..._base.types import Numbers
from ..._rlang.numbers import format_number
from .._distributions.beta import qbeta
from .._distributions.binom import dbinom, pbinom
from .._distributions.chisq import pchisq
from .._distributions.norm import pnorm, qnorm
from .chi_squared import warn_if_sparse
from .counts import check_table
from .result import HypothesisTest, check_alternative, limits, sided
from .samples import data_name
from .table_chances import TIE


def binom_test(
    x: Numbers,
    n: float | None = None,
    p: float = 0.5,
    alternative: str = "two.sided",
    conf_level: float = 0.95,
) -> HypothesisTest:
    """Test a probability exactly, and give Clopper and Pearson's interval.

    R name: ``binom.test``.

    Parameters
    ----------
    x : int or array_like
        The number of successes; or those of successes and of failures.
    n : int, optional
        The number of trials, if ``x`` is one number.
    p : float
        The probability of success under the null hypothesis.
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
    >>> rstats.binom_test(3, 10).conf_int.round(4)
    array([0.0667, 0.6525])
    """
    alternative, level = check_alternative(alternative), check_level("conf_level", conf_level)
    counts = check_table("x", x).ravel()
    if not 0 <= (p := check_number("p", p)) <= 1:
        raise BootError(f"p must be between 0 and 1; got {p:g}.")
    if len(counts) != 2 and (len(counts) != 1 or n is None):
        raise BootError(f"Give the successes and n, or successes and failures; got {shown(x)}.")
    given = np.array([counts[0], counts.sum() if len(counts) == 2 else check_number("n", n)])
    k, size = map(round, given.tolist())
    if np.abs(given - [k, size]).max() > TIE or size < max(k, 2 - len(counts)):
        rule = "'n' must be a positive integer >= 'x'"
        rule = "'x' must be nonnegative and integer" if abs(given[0] - k) > TIE else rule
        raise BootError(f"{rule}; got {given[0]:g} successes in {given[1]:g} trials.")
    tails = {"less": pbinom(k, size, p), "greater": pbinom(k - 1, size, p, lower_tail=False)}
    return HypothesisTest(
        statistic=k,
        parameter=size,
        p_value=float(tails[alternative] if alternative in tails else _no_likelier(k, size, p)),
        conf_int=limits(
            lambda alpha: qbeta(alpha, k, size - k + 1) if k else 0,
            lambda alpha: qbeta(1 - alpha, k + 1, size - k) if k < size else 1,
            level,
            alternative,
            (0, 1),
        ),
        conf_level=level,
        estimate=k / size if size else math.nan,
        null_value=p,
        alternative=alternative,
        method="Exact binomial test",
        data_name=data_name(binom_test, x=x, n=n if len(counts) == 1 else None),
        _labels=("number of successes", ("probability of success",), "probability of success"),
        _parameters=("number of trials",),
    )


def _no_likelier(k: int, n: int, p: float) -> float:
    """Add to the tail from k the part of the other tail in which no count is likelier."""
    if k == n * p:
        return 1.0
    bound = dbinom(k, n, p) * (1 + TIE)
    inwards = range(n, math.ceil(n * p) - 1, -1) if k < n * p else range(math.floor(n * p) + 1)
    rare = bisect.bisect_right(inwards, bound, key=lambda count: dbinom(count, n, p))
    low, high = (k, n - rare + 1) if k < n * p else (rare - 1, k)
    return min(float(pbinom(low, n, p) + pbinom(high - 1, n, p, lower_tail=False)), 1.0)


@np.errstate(divide="ignore", invalid="ignore")
def prop_test(
    x: Numbers,
    n: Numbers | None = None,
    p: Numbers | None = None,
    alternative: str = "two.sided",
    conf_level: float = 0.95,
    correct: bool = True,
) -> HypothesisTest:
    """Test whether proportions are equal, or are those given, by Pearson's statistic.

    R name: ``prop.test``.

    Parameters
    ----------
    x : int or array_like
        The successes in each group. Without ``n``, a table with columns of successes and failures.
    n : int or array_like, optional
        The trials in each group.
    p : float or array_like, optional
        The proportions under the null hypothesis. For one group the default is 0.5.
    alternative : {"two.sided", "less", "greater"}
        Where one proportion, or the difference of two, lies otherwise.
    conf_level : float
        The level of Wilson's interval for one proportion, or of Wald's for the difference.
    correct : bool
        Whether to correct for continuity, with one or two groups.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.prop_test([15, 25], [50, 50]).p_value, 5)
    0.06619
    """
    alternative, level = check_alternative(alternative), check_level("conf_level", conf_level)
    successes, trials, null = _groups(x, n, p)
    k, estimates = len(trials), successes / trials
    step = 0.5 * (check_flag("correct", correct) and k <= 2)
    interval, difference = None, 0.0
    if k == 1 and null is not None:
        step, difference = min(step, abs(successes[0] - trials[0] * null[0])), (estimates - null)[0]
        interval = _wilson(estimates[0], trials[0], step, level, alternative)
    elif k == 2 and null is None:
        difference = estimates[0] - estimates[1]
        step = min(step, abs(difference) / np.sum(1 / trials))
        interval = _wald(estimates, trials, step, level, alternative)
    else:
        alternative = "two.sided"
    chances = successes.sum() / trials.sum() if null is None else null
    expected = np.array([trials * chances, trials * (1 - chances)])
    warn_if_sparse(expected)
    gaps = np.abs([successes, trials - successes] - expected)
    statistic, df = float(np.sum((gaps - step) ** 2 / expected)), k - (null is None)
    z = np.sign(difference) * np.sqrt(statistic)
    aim = "equality of" if null is None else "given"
    title = "proportions test" if k == 1 else f"test for {aim} proportions"
    name = data_name(prop_test, " out of ", x=x, n=n)
    if null is not None:
        values = format_number(null[0]) if p is None else data_name(prop_test, p=p)
        name += f", null {'probability' if k == 1 else 'probabilities'} {values}"
    return HypothesisTest(
        statistic=statistic,
        parameter=df,
        p_value=float(pchisq(statistic, df, lower_tail=False))
        if alternative == "two.sided"
        else sided(pnorm(z), pnorm(-z), alternative),
        conf_int=interval,
        conf_level=None if interval is None else level,
        estimate=float(estimates[0]) if k == 1 else estimates,
        null_value=float(null[0]) if k == 1 and null is not None else null,
        alternative=alternative,
        method=f"{k}-sample {title} {'with' if step else 'without'} continuity correction",
        data_name=name,
        _labels=("X-squared", ("p",) if k == 1 else tuple(f"prop {j + 1}" for j in range(k)), "p"),
    )


def successes_and_trials(x: Numbers, n: Numbers | None) -> tuple[Floats, Floats, Bools]:
    """Read the counts of the groups that are known, and say which those are."""
    if n is None:
        table = np.atleast_2d(check_table("x", x))
        if table.shape[1] != 2:
            raise BootError(f"Without n, 'x' must have 2 columns; got shape {table.shape}.")
        successes, trials = table[:, 0], table.sum(axis=1)
    else:
        successes = check_vector("x", x, finite=False)
        trials = check_vector("n", n, length=len(successes), per="group", finite=False)
    is_known = ~np.isnan(successes + trials)
    successes, trials = successes[is_known], trials[is_known]
    if not len(trials) or ((trials <= 0) | (successes < 0) | (successes > trials)).any():
        rule = (
            "'n' must be positive"
            if not (len(trials) and trials.min() > 0)
            else "'x' must be nonnegative"
            if successes.min() < 0
            else "'x' must not be greater than those of 'n'"
        )
        raise BootError(
            f"elements of {rule}; got {shown(successes.tolist())} out of {shown(trials.tolist())}."
        )
    return successes, trials, is_known


def _groups(
    x: Numbers, n: Numbers | None, p: Numbers | None
) -> tuple[Floats, Floats, Floats | None]:
    """Add any null proportions to those."""
    successes, trials, is_known = successes_and_trials(x, n)
    if p is None:
        return successes, trials, np.array([0.5]) if len(trials) == 1 else None
    null = check_vector("p", p, length=len(is_known), per="group")[is_known]
    if ((null <= 0) | (null >= 1)).any():
        raise BootError(f"elements of 'p' must be in (0,1); got {shown(p)}.")
    return successes, trials, null


def _wilson(estimate: float, n: float, step: float, level: float, alternative: str) -> Floats:
    def limit(alpha: float, side: int) -> float:
        z, p = qnorm(1 - alpha), estimate + side * step / n
        if p >= 1 if side > 0 else p <= 0:
            return max(side, 0)
        pull = z * z / (2 * n)
        return float(p + pull + side * z * np.sqrt(p * (1 - p) / n + pull / (2 * n))) / (
            1 + 2 * pull
        )

    return limits(lambda a: limit(a, -1), lambda a: limit(a, 1), level, alternative, (0, 1))


def _wald(estimates: Floats, trials: Floats, step: float, level: float, alternative: str) -> Floats:
    difference, error = (
        -np.diff(estimates)[0],
        np.sqrt(np.sum(estimates * (1 - estimates) / trials)),
    )

    def reach(alpha: float) -> float:
        return float(qnorm(1 - alpha) * error + step * np.sum(1 / trials))

    ends = limits(
        lambda a: difference - reach(a),
        lambda a: difference + reach(a),
        level,
        alternative,
        (-1, 1),
    )
    return np.clip(ends, -1, 1)
