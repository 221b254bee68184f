"""Tests of correlation.

References
----------
Kendall (1970), Rank Correlation Methods, fourth edition, chapters 4 and 5.
Best and Roberts (1975), Applied Statistics 24, 377-379.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_flag, check_level, check_option, check_vector
from ..._base.errors import BootError, warn
from ..._base.types import Numbers
from .._argument_text import argument_texts
from .._association import CORRELATIONS
from .._distributions.norm import pnorm, qnorm
from .._distributions.t import pt
from .result import HypothesisTest, check_alternative, sided, standard_interval

# R's names for each test, its estimate and its null value.
_WORDING = {
    "pearson": ("Pearson's product-moment correlation", "cor", "correlation"),
    "kendall": ("Kendall's rank correlation tau", "tau", "tau"),
    "spearman": ("Spearman's rank correlation rho", "rho", "rho"),
}
# Best and Roberts's Edgeworth series. Rows go with powers of 1/n, and columns with powers of z^2.
_EDGEWORTH = [
    [0.2274, -0.0758, 0, 0, 0, 0],
    [0.2531, 0.1033, -0.0879, 0.0072, 0, 0],
    [0.1745, 0.3932, -0.0151, -0.0831, 0.0131, -0.00046],
]


class _Evidence(NamedTuple):
    """A test statistic with its name, and the p-value on each side."""

    name: str
    statistic: float
    less: float
    greater: float


@np.errstate(divide="ignore", invalid="ignore")
def cor_test(
    x: Numbers,
    y: Numbers,
    alternative: str = "two.sided",
    method: str = "pearson",
    exact: bool | None = None,
    conf_level: float = 0.95,
    continuity: bool = False,
) -> HypothesisTest:
    """Test whether two variables are correlated.

    R name: ``cor.test``.

    Parameters
    ----------
    x, y : array_like
        Two vectors, matched by position. Pairs with a missing value are left out.
    alternative : {"two.sided", "less", "greater"}
        Where the correlation lies if it is not 0.
    method : {"pearson", "kendall", "spearman"}
        The coefficient. Only Pearson's has a confidence interval, given four pairs or more.
    exact : bool, optional
        Whether a rank test without ties uses the distribution over permutations: by default
        Kendall's does below 50 pairs. Spearman's counts them up to 9 pairs, and uses a series up
        to 1290.
    conf_level : float
        The level of the confidence interval.
    continuity : bool
        Whether a rank test that is not exact corrects for continuity.

    Returns
    -------
    HypothesisTest
        It prints as in R.

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.cor_test([1, 2, 3, 4], [2, 3, 5, 9], method="kendall").p_value, 5)
    0.08333
    """
    alternative, level = check_alternative(alternative), check_level("conf_level", conf_level)
    method = check_option("method", method, tuple(_WORDING))
    exact = None if exact is None else check_flag("exact", exact)
    first, second = _complete_pairs(x, y, 3 if method == "pearson" else 2)
    n, r = len(first), np.float64(CORRELATIONS[method](first, second))
    interval = None
    if method == "pearson":
        evidence = _by_t(r, n)
        if n > 3:
            reach = standard_interval(qnorm, level, alternative) / math.sqrt(n - 3)
            interval = np.tanh(np.where(np.isinf(reach), reach, np.arctanh(r) + reach))
    elif np.isnan(r):
        evidence = _Evidence("T" if method == "kendall" else "S", r, r, r)
    else:
        ties = [np.unique(values, return_counts=True)[1] for values in (first, second)]
        is_exact = (method == "spearman" or n < 50) if exact is None else exact
        if is_exact and min(map(len, ties)) < n:
            warn("Cannot compute exact p-value with ties. Pass exact=False to approximate it.")
            is_exact = False
        step = int(check_flag("continuity", continuity))
        is_kendall = method == "kendall"
        evidence = (
            _kendall(r, n, ties, is_exact, step) if is_kendall else _spearman(r, n, is_exact, step)
        )
    title, estimate, null_value = _WORDING[method]
    return HypothesisTest(
        statistic=float(evidence.statistic),
        parameter=n - 2 if method == "pearson" else None,
        p_value=sided(evidence.less, evidence.greater, alternative),
        conf_int=interval,
        conf_level=level,
        estimate=float(r),
        null_value=0.0,
        alternative=alternative,
        method=title,
        data_name=" and ".join(argument_texts(cor_test, x=x, y=y).values()),
        _labels=(evidence.name, (estimate,), null_value),
    )


def _complete_pairs(x: Numbers, y: Numbers, least: int) -> tuple[Floats, Floats]:
    first = check_vector("x", x, finite=False)
    second = check_vector("y", y, finite=False)
    if len(first) != len(second):
        raise BootError(
            f"'x' and 'y' must have the same length; got {len(first)} and {len(second)} values."
        )
    complete = ~(np.isnan(first) | np.isnan(second))
    if complete.sum() < least:
        raise BootError(
            f"not enough finite observations: x and y need {least} complete pairs; "
            f"got {complete.sum()}."
        )
    return first[complete], second[complete]


def _by_t(r: np.float64, n: int) -> _Evidence:
    t = math.sqrt(n - 2) * r / np.sqrt(1 - r**2)
    return _Evidence("t", t, pt(t, n - 2), pt(-t, n - 2))


def _kendall(tau: float, n: int, ties: Sequence[Ints], exact: bool, step: int) -> _Evidence:
    pairs = n * (n - 1) // 2
    if exact:
        concordant, chances = round((tau + 1) * pairs / 2), _inversions(n)
        return _Evidence(
            "T", concordant, chances[: concordant + 1].sum(), chances[concordant:].sum()
        )
    # Ordered pairs and triples of cases: among all, and within the ties of x and of y.
    groups = [np.array([n], float), *(counts.astype(float) for counts in ties)]
    twos = [np.sum(t * (t - 1)) for t in groups]
    threes = [np.sum(t * (t - 1) * (t - 2)) for t in groups]
    untied = (twos[0] - twos[1]) * (twos[0] - twos[2])
    variance = untied / (2 * twos[0])
    variance += (threes[0] - threes[1]) * (threes[0] - threes[2]) / (9 * threes[0] or 1)
    score = round(tau * math.sqrt(untied) / 2)
    z = np.sign(score) * (abs(score) - step) / math.sqrt(variance)
    return _Evidence("z", z, pnorm(z), pnorm(-z))


@functools.lru_cache(maxsize=8)
def _inversions(n: int) -> Floats:
    """Return the chance of each number of inversions in a random permutation."""
    return functools.reduce(np.convolve, (np.full(k, 1 / k) for k in range(1, n + 1)))


def _spearman(rho: np.float64, n: int, exact: bool, step: int) -> _Evidence:
    mean = (n**3 - n) / 6
    squares = (n**3 - n) * (1 - rho) / 6
    if not exact or n > 1290:
        return _by_t(1 - squares / (mean + step), n)._replace(name="S", statistic=squares)
    whole = round(squares)
    return _Evidence("S", squares, _at_least(whole, n), _at_least(round(2 * mean) - whole, n))


def _at_least(squares: int, n: int) -> float:
    """Return the chance that the squared differences between ranks add up to this or more."""
    mean = (n**3 - n) / 6
    if n <= 9:
        return float(_squared_differences(n)[squares:].sum())
    if squares <= 0:
        return 1.0
    z = ((squares - 1) / mean - 1) * math.sqrt(n - 1)
    correction = z / n * polyval2d(1 / n, z * z, _EDGEWORTH) * math.exp(-z * z / 2)
    return float(np.clip(pnorm(-z) + correction, 0, 1))


@functools.cache
def _squared_differences(n: int) -> Floats:
    orders = np.fromiter(itertools.chain.from_iterable(itertools.permutations(range(n))), np.int8)
    squares = ((orders.reshape(-1, n) - np.arange(n, dtype=np.int8)) ** 2).sum(axis=1)
    return np.bincount(squares) / len(squares)
