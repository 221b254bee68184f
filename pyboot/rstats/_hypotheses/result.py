"""The result of a classical test, its printout, and what the tests share."""

import math
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_option
from ..._base.public import Public
from ..._base.types import MaybeNone
from ..._rlang.layout import format_named_vector, format_vector
from ..._rlang.numbers import format_number, format_numbers

_RELATIONS = {"two.sided": "not equal to", "less": "less than", "greater": "greater than"}
_LINE_WIDTH = 71


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HypothesisTest(metaclass=Public):
    """The result of `t_test` or another test. It prints as in R. What a test lacks is None.

    R name: an object of class ``htest``.

    Attributes
    ----------
    statistic, p_value : float
        The test statistic, and its p-value.
    parameter : float or ndarray
        The degrees of freedom; the number of trials, for `binom_test`.
    conf_int : ndarray
        The two ends of the confidence interval.
    conf_level : float
        Its level.
    estimate : float or ndarray
        The estimate; for a t test of two samples, the two means.
    null_value : float or ndarray
        The value under the null hypothesis.
    stderr : float
        The denominator of a t test's statistic.
    alternative, method, data_name : str
        The words of the printout.
    observed, expected, residuals, stdres : ndarray, Series or DataFrame
        For `chisq_test`: the counts, and their Pearson and standardized residuals.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.t_test([1, 2, 6]).conf_int.round(3)
    array([-3.572,  9.572])
    """

    statistic: float | MaybeNone = None
    parameter: float | Floats | MaybeNone = None
    p_value: float
    conf_int: Floats | MaybeNone = None
    conf_level: float | MaybeNone = None
    estimate: Any = None
    null_value: float | Floats | MaybeNone = None
    stderr: float | None = None
    alternative: str | MaybeNone = None
    method: str
    data_name: str
    observed: Floats | MaybeNone = None
    expected: Floats | MaybeNone = None
    residuals: Floats | MaybeNone = None
    stdres: Floats | MaybeNone = None
    _labels: tuple[str, tuple[str, ...], str]  # of the statistic, the estimates and the null value
    _parameters: tuple[str, ...] = ("df",)

    def __repr__(self) -> str:
        title = textwrap.indent(_wrapped(self.method.strip()), "\t")
        lines = [f"\n{title}\n", f"data:  {self.data_name}", _wrapped(", ".join(self._figures()))]
        lines += self._hypothesis()
        if self.conf_int is not None:
            lines.append(f"{format_number(100 * self.conf_level, 7)} percent confidence interval:")
            lines.append(" " + " ".join(self._texts(self.conf_int)))
        if self.estimate is not None:
            lines += ["sample estimates:", self._by_estimate(self.estimate)]
        return "\n".join([*lines, ""])

    def tidy(self) -> pd.DataFrame:
        """Return the figures and the words as one row, with a column for each that the test has.

        R name: broom's ``tidy``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> list(rstats.shapiro_test([1, 2, 6]).tidy())
        ['statistic', 'p.value', 'method']
        """
        cells: dict[str, Any] = {"estimate": self.estimate}
        if np.ndim(self.estimate):
            cells["estimate"] = self.estimate[0] - self.estimate[1] if self.stderr else None
            cells |= {f"estimate{k}": value for k, value in enumerate(self.estimate, 1)}
        parameters = [self.parameter] if np.ndim(self.parameter) == 0 else np.ravel(self.parameter)
        if len(parameters) == 2:
            cells |= {"num.df": parameters[0], "den.df": parameters[1]}
        cells |= {"statistic": self.statistic, "p.value": self.p_value}
        cells["parameter"] = parameters[0] if len(parameters) == 1 else None
        if self.conf_int is not None:
            cells |= {"conf.low": self.conf_int[0], "conf.high": self.conf_int[1]}
        cells |= {"method": self.method.strip(), "alternative": self.alternative}
        return pd.DataFrame([{name: cell for name, cell in cells.items() if cell is not None}])

    def _texts(self, values: float | Floats, digits: int = 7) -> list[str]:
        nan = "NA" if "correlation" in self.method else "NaN"
        return format_numbers(np.atleast_1d(values), digits, nan)

    def _by_estimate(self, values: float | Floats) -> str:
        names, cells = self._labels[1], self._texts(values)
        return format_named_vector(names, cells) if names else format_vector(cells)

    def _figures(self) -> Iterator[str]:
        if self.statistic is not None:
            yield f"{self._labels[0]} = {self._texts(self.statistic, 5)[0]}"
        if self.parameter is not None:
            nan = "NA" if "simulated" in self.method else "NaN"
            texts = format_numbers(np.atleast_1d(self.parameter), 5, nan)
            for name, text in zip(self._parameters, texts, strict=True):
                yield f"{name} = {text.strip()}"
        yield f"p-value {_p_value_text(self.p_value)}"

    def _hypothesis(self) -> Iterator[str]:
        if isinstance(self.null_value, float):
            relation, value = _RELATIONS[self.alternative], format_number(self.null_value, 7)
            yield f"alternative hypothesis: true {self._labels[2]} is {relation} {value}"
        elif self.alternative is not None:
            yield f"alternative hypothesis: {self.alternative}"
            if self.null_value is not None:
                yield f"null values:\n{self._by_estimate(self.null_value)}"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _LINE_WIDTH, break_on_hyphens=False)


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


def limits(
    lower: Callable[[float], float],
    upper: Callable[[float], float],
    level: float,
    alternative: str,
    extent: tuple[float, float],
) -> Floats:
    """Return confidence limits, given each as a function of the chance that it misses."""
    alpha = (1 - level) / (2 if alternative == "two.sided" else 1)
    low = extent[0] if alternative == "less" else lower(alpha)
    return np.array([low, extent[1] if alternative == "greater" else upper(alpha)], dtype=float)
