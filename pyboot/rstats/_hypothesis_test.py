"""The result of a classical test, its printout, and what the tests share."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import check_option
from .._base.public import Public
from .._base.types import MaybeNone
from .._rlang.layout import format_named_vector
from .._rlang.numbers import format_number, format_numbers

_RELATIONS = {"two.sided": "not equal to", "less": "less than", "greater": "greater than"}
_LINE_WIDTH = 71


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HypothesisTest(metaclass=Public):
    """The result of `t_test` or `cor_test`. It prints as in R.

    R name: an object of class ``htest``.

    Attributes
    ----------
    statistic, p_value : float
        The test statistic, and its p-value.
    parameter : float or None
        The degrees of freedom.
    conf_int : ndarray or None
        The two ends of the confidence interval.
    conf_level : float
        Its level.
    estimate : float or ndarray
        The estimate; the two means, for two samples.
    null_value : float
        The value under the null hypothesis.
    stderr : float or None
        The denominator of a t test's statistic.
    alternative, method, data_name : str
        The words of the printout.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.t_test([1, 2, 6]).conf_int.round(3)
    array([-3.572,  9.572])
    """

    statistic: float
    parameter: float | None = None
    p_value: float
    conf_int: Floats | MaybeNone = None
    conf_level: float
    estimate: Any
    null_value: float = 0.0
    stderr: float | None = None
    alternative: str
    method: str
    data_name: str
    _labels: tuple[str, tuple[str, ...], str]  # of the statistic, the estimates and the null value

    def __repr__(self) -> str:
        statistic, estimates, null_value = self._labels
        nan = "NaN" if statistic == "t" and not np.isnan(self.estimate).any() else "NA"
        figures = [f"{statistic} = {format_numbers([self.statistic], 5, nan)[0]}"]
        if self.parameter is not None:
            figures.append(f"df = {format_number(self.parameter, 5)}")
        figures.append(f"p-value {_p_value_text(self.p_value)}")
        lines = [
            f"\n\t{self.method.strip()}\n",
            f"data:  {self.data_name}",
            textwrap.fill(", ".join(figures), _LINE_WIDTH, break_on_hyphens=False),
            f"alternative hypothesis: true {null_value} is {_RELATIONS[self.alternative]} "
            + format_number(self.null_value, 7),
        ]
        if self.conf_int is not None:
            lines.append(f"{format_number(100 * self.conf_level, 7)} percent confidence interval:")
            lines.append(" " + " ".join(format_numbers(self.conf_int, nan=nan)))
        table = format_named_vector(estimates, format_numbers(np.atleast_1d(self.estimate)))
        return "\n".join([*lines, "sample estimates:", table, ""])


def _p_value_text(p: float) -> str:
    return "< 2.2e-16" if p < np.finfo(float).eps else f"= {format_number(p, 4)}"


def check_alternative(alternative: Any) -> str:
    """Require R's word for a side, or its start. SciPy's "two-sided" will do too."""
    is_python = isinstance(alternative, str) and alternative in ("two-sided", "two_sided")
    return "two.sided" if is_python else check_option("alternative", alternative, tuple(_RELATIONS))


def sided(less: float, greater: float, alternative: str) -> float:
    """Return the p-value, given those of the two one-sided tests."""
    if alternative == "two.sided":
        return float(np.minimum(2 * np.minimum(less, greater), 1))
    return float(less if alternative == "less" else greater)


def standard_interval(quantile: Callable[[float], float], level: float, alternative: str) -> Floats:
    """Return the confidence limits in standard errors, for a symmetric distribution."""
    reach = quantile(1 - (1 - level) / 2 if alternative == "two.sided" else level)
    return np.array(
        [
            -math.inf if alternative == "less" else -reach,
            math.inf if alternative == "greater" else reach,
        ]
    )
