"""Student's and Welch's tests of means."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_level, check_number
from ..._base.errors import BootError
from ..._base.types import Numbers, Rows
from ..._summaries.moments import average, variance
from .._distributions.t import pt, qt
from .result import HypothesisTest, check_alternative, sided, standard_interval
from .samples import one_or_two_samples


class Moments(NamedTuple):
    """What the test needs of a sample."""

    size: int
    mean: Any
    variance: Any


@dataclass(frozen=True)
class MeanComparison:
    """The figures of a test, of which the costly ones are found only when they are read."""

    means: list[float]
    stderr: float
    parameter: float
    null_value: float
    conf_level: float
    alternative: str

    @property
    def estimate(self) -> Any:
        """The mean, or the two."""
        return self.means[0] if len(self.means) == 1 else np.array(self.means)

    @property
    def statistic(self) -> float:
        """Student's t."""
        return (self.means[0] - sum(self.means[1:]) - self.null_value) / self.stderr

    @property
    def p_value(self) -> float:
        """The p-value."""
        t, df = self.statistic, self.parameter
        return sided(pt(t, df), pt(-t, df), self.alternative)

    @property
    def conf_int(self) -> Floats:
        """The limits for the mean, or for the difference."""
        df = self.parameter
        reach = standard_interval(lambda p: qt(p, df), self.conf_level, self.alternative)
        return self.null_value + (self.statistic + reach) * self.stderr


def t_test(
    x: Numbers | str,
    y: Numbers | None = None,
    alternative: str = "two.sided",
    mu: float = 0,
    paired: bool = False,
    var_equal: bool = False,
    conf_level: float = 0.95,
    *,
    data: Rows | None = None,
) -> HypothesisTest:
    """Test a mean, or the difference between two. Unlike SciPy's, the default is Welch's test.

    R name: ``t.test``.

    Parameters
    ----------
    x : array_like or str
        A sample, whose missing values are left out. Or a formula of two columns of ``data``:
        "y ~ g", where g has two groups, or "y ~ 1".
    y : array_like, optional
        The second sample. After a formula, ``data``.
    alternative : {"two.sided", "less", "greater"}
        Where the mean, or the first mean less the second, lies if it is not ``mu``.
    mu : float
        Its value under the null hypothesis.
    paired : bool
        Whether to test the differences between ``x`` and ``y``, matched by position.
    var_equal : bool
        Whether to pool the two variances.
    conf_level : float
        The level of the confidence interval.
    data : data frame, optional
        The columns of the formula.

    Returns
    -------
    HypothesisTest
        It prints as in R.

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> round(rstats.t_test("mpg ~ am", data=datasets.load("mtcars")).p_value, 6)
    0.001374
    """
    alternative, mu = check_alternative(alternative), check_number("mu", mu)
    level, paired = check_level("conf_level", conf_level), check_flag("paired", paired)
    samples, data_name, groups = one_or_two_samples(t_test, x, y, data, paired)
    pooled = check_flag("var_equal", var_equal) or len(samples) == 1
    found = compare_means(list(map(moments_of, samples)), pooled, mu, level, alternative)
    method, estimates, null_value = _wording(len(samples), groups, paired, pooled)
    return HypothesisTest(
        statistic=found.statistic,
        parameter=found.parameter,
        p_value=found.p_value,
        conf_int=found.conf_int,
        conf_level=level,
        estimate=found.estimate,
        null_value=mu,
        stderr=found.stderr,
        alternative=alternative,
        method=method,
        data_name=data_name,
        _labels=("t", estimates, null_value),
    )


def moments_of(sample: Floats) -> Moments:
    """Summarise the last axis, which has no missing values."""
    if np.isinf(sample).any():
        raise BootError("The samples must be finite; got an infinite value. Remove it.")
    n = sample.shape[-1]
    return Moments(n, average(sample) if n else math.nan, variance(sample) if n > 1 else 0.0)


def compare_means(
    samples: list[Moments], pooled: bool, mu: float, level: float, alternative: str
) -> MeanComparison:
    """Find the standard error of a mean or a difference, and its degrees of freedom."""
    sizes = [sample.size for sample in samples]
    df: float = sum(sizes) - len(sizes)
    if min(sizes) < (1 if pooled else 2) or df < 1:
        which = "" if pooled and len(sizes) > 1 else "'x' " if sizes[0] < 2 else "'y' "
        raise BootError(
            f"not enough {which}observations: the variance needs more, and without missing values "
            "there are "
            f"{' and '.join(map(str, sizes))}."
        )
    means = [float(sample.mean) for sample in samples]
    spreads = [(sample.size, float(sample.variance)) for sample in samples]
    if pooled and len(samples) == 2:
        common = sum((n - 1) * v for n, v in spreads) / df
        spreads = [(n, common) for n in sizes]
    square = sum(v / n for n, v in spreads)
    if math.sqrt(square) <= 10 * np.finfo(float).eps * max(map(abs, means)):
        raise BootError("data are essentially constant, so t is not defined. Check the samples.")
    if not pooled:
        df = 1 / sum((v / n / square) ** 2 / (n - 1) for n, v in spreads)
    return MeanComparison(means, math.sqrt(square), float(df), mu, level, alternative)


def _wording(
    count: int, groups: tuple[str, ...], paired: bool, pooled: bool
) -> tuple[str, tuple[str, ...], str]:
    """Return R's names for the test, its estimates and its null value."""
    if paired:
        return "Paired t-test", ("mean difference",), "mean difference"
    if count == 1:
        return "One Sample t-test", ("mean of x",), "mean"
    method = " Two Sample t-test" if pooled else "Welch Two Sample t-test"
    if not groups:
        return method, ("mean of x", "mean of y"), "difference in means"
    between = f"difference in means between group {groups[0]} and group {groups[1]}"
    return method, tuple(f"mean in group {group}" for group in groups), between
