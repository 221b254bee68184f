"""Cochran, Mantel and Haenszel's tests of two factors within the strata of a third.

References
----------
Mantel and Haenszel (1959), Journal of the National Cancer Institute 22, 719-748.
Robins, Breslow and Greenland (1986), Biometrics 42, 311-323.
Landis, Heyman and Koch (1978), International Statistical Review 46, 237-254.
"""

from __future__ import annotations

import dataclasses
import math

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import as_floats, check_flag, check_level
from ..._base.errors import BootError
from ..._base.types import Labels, Numbers
from ..._tables.factors import as_factor
from .._decompositions import solve
from .._distributions.chisq import pchisq
from .._distributions.norm import pnorm, qnorm
from .counts import check_table
from .fisher import Corner, of_odds_ratio
from .result import HypothesisTest, check_alternative, sided, standard_interval
from .samples import data_name


def mantelhaen_test(
    x: Numbers | Labels,
    y: Labels | None = None,
    z: Labels | None = None,
    alternative: str = "two.sided",
    correct: bool = True,
    exact: bool = False,
    conf_level: float = 0.95,
) -> HypothesisTest:
    """Test whether two factors are independent within each stratum.

    R name: ``mantelhaen.test``.

    Parameters
    ----------
    x, y, z : array_like
        A table of three factors, whose last is the stratum; or the three labels of each case.
    alternative : {"two.sided", "less", "greater"}
        For 2 by 2 tables, where their common odds ratio lies if it is not 1.
    correct : bool
        Whether those get a correction for continuity.
    exact : bool
        Whether they get the conditional test and estimate, as in `fisher_test`.
    conf_level : float
        The level of the interval for the odds ratio.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> counts = [[[20, 45], [10, 30]], [[80, 55], [140, 90]]]
    >>> round(rstats.mantelhaen_test(counts).estimate, 3)
    2.767
    """
    alternative, level = check_alternative(alternative), check_level("conf_level", conf_level)
    strata = _strata(x, y, z)
    blank = HypothesisTest(
        p_value=math.nan,
        alternative=alternative,
        method="Exact conditional test of independence in 2 x 2 x k tables",
        data_name=data_name(mantelhaen_test, x=x, y=y, z=z),
        _labels=("S", ("common odds ratio",), "common odds ratio"),
    )
    if strata.shape[1:] != (2, 2):
        return _of_association(strata, blank.data_name)
    if not check_flag("exact", exact):
        return _of_common_ratio(blank, strata, check_flag("correct", correct), level)
    found = of_odds_ratio(blank, Corner(*strata.round().astype(np.int64)), 1.0, level)
    return dataclasses.replace(found, statistic=float(strata[:, 0, 0].sum()))


def _strata(x: Numbers | Labels, y: Labels | None, z: Labels | None) -> Floats:
    """Return a table for each stratum."""
    counts = _counted(x, y, z) if y is not None or z is not None else as_floats("x", x)
    if isinstance(index := getattr(x, "index", None), pd.MultiIndex) and y is None:
        sides = [pd.factorize(index.get_level_values(k))[0] for k in range(index.nlevels)]
        cells, counts = counts, np.zeros([side.max() + 1 for side in sides] + [*counts.shape[1:]])
        counts[tuple(sides)] = cells
    if counts.ndim != 3 or min(counts.shape) < 2:
        raise BootError(
            f"'x' must be a 3-dimensional array with 2 levels or more each way; got shape "
            f"{counts.shape}. Pass such a table, or three labels for each case."
        )
    check_table("x", counts.ravel())
    if (counts.sum(axis=(0, 1)) < 2).any():
        raise BootError("sample size in each stratum must be > 1. Drop the smaller strata.")
    return np.moveaxis(counts, -1, 0)


def _counted(*labels: object) -> Floats:
    factors = [as_factor(side) for side in labels if side is not None]
    if len(factors) != 3 or len(set(map(len, factors))) != 1:
        raise BootError("x, y and z must each hold one label for every case.")
    is_complete = np.all([factor.codes >= 0 for factor in factors], axis=0)
    factors = [factor[is_complete].without_unused_levels() for factor in factors]
    counts = np.zeros([len(factor.levels) for factor in factors])
    np.add.at(counts, tuple(factor.codes for factor in factors), 1)
    return counts


@np.errstate(divide="ignore", invalid="ignore")
def _of_common_ratio(
    blank: HypothesisTest, strata: Floats, correct: bool, level: float
) -> HypothesisTest:
    a, b, c, d = strata.reshape(-1, 4).T
    n = a + b + c + d
    excess = np.sum(a - (a + b) * (a + c) / n)
    variance = np.sum((a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1)))
    step = 0.5 * (correct and abs(excess) >= 0.5)
    statistic = float((abs(excess) - step) ** 2 / variance)
    z = np.sign(excess) * np.sqrt(statistic)
    concordant, discordant = a * d / n, b * c / n
    ratio = concordant.sum() / discordant.sum()
    shares = concordant / concordant.sum() + discordant / discordant.sum()
    error = np.sqrt(shares @ (((a + d) / concordant.sum() + (b + c) / discordant.sum()) / n) / 2)
    reach = standard_interval(qnorm, level, blank.alternative)
    return dataclasses.replace(
        blank,
        statistic=statistic,
        parameter=1,
        p_value=sided(pnorm(z), pnorm(-z), blank.alternative),
        conf_int=np.where(np.isinf(reach), np.exp(reach), ratio * np.exp(reach * error)),
        conf_level=level,
        estimate=float(ratio),
        null_value=1.0,
        method=f"Mantel-Haenszel chi-squared test {'with' if step else 'without'} "
        "continuity correction",
        _labels=("Mantel-Haenszel X-squared", *blank._labels[1:]),
    )


def _of_association(strata: Floats, name: str) -> HypothesisTest:
    """The last row and column are left out, since the margins settle them."""

    def spread(margin: Floats) -> Floats:
        return np.asarray(margin.sum() * np.diag(margin) - np.outer(margin, margin))[:-1, :-1]

    df = (strata.shape[1] - 1) * (strata.shape[2] - 1)
    excess, covariance = np.zeros(df), np.zeros((df, df))
    for table in strata:
        rows, columns, n = table.sum(axis=1), table.sum(axis=0), table.sum()
        excess += (table - np.outer(rows, columns) / n)[:-1, :-1].ravel()
        covariance += np.kron(spread(rows), spread(columns)) / (n * n * (n - 1))
    statistic = float(excess @ solve(covariance, excess))
    return HypothesisTest(
        statistic=statistic,
        parameter=df,
        p_value=float(pchisq(statistic, df, lower_tail=False)),
        method="Cochran-Mantel-Haenszel test",
        data_name=name,
        _labels=("Cochran-Mantel-Haenszel M^2", (), ""),
    )
