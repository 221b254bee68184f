"""A test for each pair of groups."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import check_flag, check_option, check_vector
from ..._base.errors import BootError
from ..._base.public import Public
from ..._base.types import Labels, Numbers
from ..._rlang.layout import format_matrix
from ..._tables.factors import as_factor
from .._distributions.t import pt
from . import samples
from .adjusting import ADJUSTMENTS, format_pval, p_adjust
from .proportions import prop_test, successes_and_trials
from .ranks import wilcox_test
from .result import check_alternative, sided
from .samples import Samples, known, require
from .student import moments_of, t_test


@dataclass(frozen=True, eq=False, repr=False)
class PairwiseTests(metaclass=Public):
    """The result of `pairwise_t_test` or its like. It prints as in R.

    R name: an object of class ``pairwise.htest``.

    Attributes
    ----------
    method, data_name, p_adjust_method : str
        The words of the printout.
    p_value : DataFrame
        The adjusted p-value of each row's group against each column's; NaN above the diagonal.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.pairwise_t_test([1, 2, 4, 6, 7, 9], list("aabbcc")).p_value.shape
    (2, 2)
    """

    method: str
    data_name: str
    p_value: pd.DataFrame
    p_adjust_method: str

    def __repr__(self) -> str:
        p = self.p_value
        columns = np.reshape(format_pval(p, 2, na_form="-"), p.shape).tolist()
        table = format_matrix(list(p.index), list(p.columns), columns, right=False)
        return (
            f"\n\tPairwise comparisons using {self.method} \n\ndata:  {self.data_name} \n\n"
            f"{table}\n\nP value adjustment method: {self.p_adjust_method} "
        )

    def tidy(self) -> pd.DataFrame:
        """Return a row for each pair that has a p-value.

        R name: broom's ``tidy``.

        Examples
        --------
        >>> from pyboot import rstats
        >>> list(rstats.pairwise_t_test([1, 2, 4, 6, 7, 9], list("aabbcc")).tidy())
        ['group1', 'group2', 'p.value']
        """
        p = self.p_value.to_numpy()
        rows, columns = np.nonzero(~np.isnan(p))
        groups = {"group1": self.p_value.index[rows], "group2": self.p_value.columns[columns]}
        return pd.DataFrame(groups | {"p.value": p[rows, columns]})


def pairwise_t_test(
    x: Numbers,
    g: Labels,
    p_adjust_method: str = "holm",
    pool_sd: bool | None = None,
    paired: bool = False,
    alternative: str = "two.sided",
    *,
    data_name: str | None = None,
) -> PairwiseTests:
    """Compare the means of each two groups, and adjust the p-values for their number.

    R name: ``pairwise.t.test``.

    Parameters
    ----------
    x, g : array_like
        The values, and the group of each.
    p_adjust_method : str
        A method of `p_adjust`.
    pool_sd : bool, optional
        Whether all groups share one standard deviation, as by default they do unless ``paired``.
        If not, each pair gets Welch's test.
    paired : bool
        Whether the groups' values are matched by position.
    alternative : {"two.sided", "less", "greater"}
        Where the later group's mean lies, if it is not the earlier one's.
    data_name : str, optional
        The printout's words for the data; by default, the caller's code.

    Returns
    -------
    PairwiseTests

    Examples
    --------
    >>> from pyboot import datasets, rstats
    >>> cars = datasets.load("mtcars")
    >>> print(rstats.pairwise_t_test(cars.mpg, cars.cyl).p_value.loc["8", "6"].round(5))
    0.00415
    """
    adjustment = check_option("p_adjust_method", p_adjust_method, ADJUSTMENTS)
    alternative, paired = check_alternative(alternative), check_flag("paired", paired)
    is_pooled = not paired if pool_sd is None else check_flag("pool_sd", pool_sd)
    if is_pooled and paired:
        raise BootError("pooling of SD is incompatible with paired tests. Leave out pool_sd.")
    levels, parts = _split(x, g)
    pairs = list(itertools.combinations(range(len(parts)), 2))
    if is_pooled:
        method, raw = "t tests with pooled SD", _pooled(parts, pairs, alternative)
    else:
        method = "paired t tests" if paired else "t tests with non-pooled SD"
        raw = [t_test(parts[j], parts[i], alternative, paired=paired).p_value for i, j in pairs]
    p_value = _triangle(raw, levels, adjustment)
    name = data_name or samples.data_name(pairwise_t_test, x=x, g=g)
    return PairwiseTests(method, name, p_value, adjustment)


def pairwise_wilcox_test(
    x: Numbers,
    g: Labels,
    p_adjust_method: str = "holm",
    paired: bool = False,
    *,
    data_name: str | None = None,
    **options: Any,
) -> PairwiseTests:
    """Compare each two groups by their ranks, and adjust the p-values for their number.

    R name: ``pairwise.wilcox.test``.

    Parameters
    ----------
    x, g, p_adjust_method, paired, data_name
        As for `pairwise_t_test`.
    **options
        Further arguments of `wilcox_test`, such as ``exact``.

    Returns
    -------
    PairwiseTests

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.pairwise_wilcox_test(range(9), list("aaabbbccc")).p_value.iloc[0, 0].round(2))
    0.3
    """
    adjustment = check_option("p_adjust_method", p_adjust_method, ADJUSTMENTS)
    levels, parts = _split(x, g)
    pairs = itertools.combinations(parts, 2)
    tests = [wilcox_test(later, earlier, paired=paired, **options) for earlier, later in pairs]
    p_value = _triangle([test.p_value for test in tests], levels, adjustment)
    name = data_name or samples.data_name(pairwise_wilcox_test, x=x, g=g)
    return PairwiseTests(tests[0].method, name, p_value, adjustment)


def pairwise_prop_test(
    x: Numbers,
    n: Numbers | None = None,
    p_adjust_method: str = "holm",
    *,
    data_name: str | None = None,
    **options: Any,
) -> PairwiseTests:
    """Compare the proportions of each two groups, and adjust the p-values for their number.

    R name: ``pairwise.prop.test``.

    Parameters
    ----------
    x, n : array_like
        The successes and the trials, or a table, as for `prop_test`. Its labels name the groups.
    p_adjust_method : str
        A method of `p_adjust`.
    data_name : str, optional
        The printout's words for the data; by default, the caller's code.
    **options
        Further arguments of `prop_test`, such as ``correct``.

    Returns
    -------
    PairwiseTests

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.pairwise_prop_test([15, 25, 40], [50, 50, 50]).p_value.columns.tolist()
    ['1', '2']
    """
    adjustment = check_option("p_adjust_method", p_adjust_method, ADJUSTMENTS)
    successes, trials, is_known = successes_and_trials(x, n)
    if len(trials) < 2:
        raise BootError(f"too few groups: the test compares 2 or more; got {len(trials)}.")
    pairs = ([j, i] for i, j in itertools.combinations(range(len(trials)), 2))
    raw = [prop_test(successes[pair], trials[pair], **options).p_value for pair in pairs]
    labels = getattr(x, "index", None)
    has_names = isinstance(labels, pd.Index) and not isinstance(labels, pd.RangeIndex)
    levels = np.asarray(labels)[is_known] if has_names else np.arange(len(trials)) + 1
    p_value = _triangle(raw, list(map(str, levels)), adjustment)
    name = data_name or samples.data_name(pairwise_prop_test, " out of ", x=x, n=n)
    return PairwiseTests("Pairwise comparison of proportions", name, p_value, adjustment)


def _split(x: Numbers, g: Labels) -> tuple[Sequence[str], list[Floats]]:
    """Missing values stay, since they keep the places of pairs."""
    groups = as_factor(g).without_unused_levels()
    values = check_vector("x", x, length=len(groups), per="label of g", finite=False)
    parts = [values[groups.codes == code] for code in range(len(groups.levels))]
    require(Samples(list(map(known, parts)), ""), each=1, count=2)
    return groups.levels, parts


def _triangle(raw: Sequence[float], levels: Sequence[str], adjustment: str) -> pd.DataFrame:
    table = np.full((len(levels) - 1,) * 2, math.nan)
    table.T[np.triu_indices(len(table))] = p_adjust(raw, adjustment)
    return pd.DataFrame(table, list(levels[1:]), list(levels[:-1]))


@np.errstate(divide="ignore", invalid="ignore")
def _pooled(parts: list[Floats], pairs: list[tuple[int, int]], alternative: str) -> list[float]:
    sizes, means, variances = np.array([moments_of(known(part)) for part in parts], dtype=float).T
    df, (i, j) = np.sum(sizes - 1), np.transpose(pairs)
    errors = np.sqrt((sizes - 1) @ variances / df * (1 / sizes[i] + 1 / sizes[j]))
    return [sided(pt(t, df), pt(-t, df), alternative) for t in (means[j] - means[i]) / errors]
