"""Tests on the ranks of several samples: within blocks, and of distances from the medians.

References
----------
Friedman (1937), Journal of the American Statistical Association 32, 675-701.
Conover, Johnson and Johnson (1981), Technometrics 23, 351-361.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..._base.arrays import Floats
from ..._base.checks import as_floats, check_vector
from ..._base.errors import BootError
from ..._base.types import Labels, Numbers, Rows
from ..._tables.factors import as_factor
from .._distributions.chisq import pchisq
from .._distributions.norm import qnorm
from .._quantiles import median
from .rank_sums import ranked
from .result import HypothesisTest
from .samples import data_name, require, several_samples


@np.errstate(divide="ignore", invalid="ignore")
def friedman_test(
    y: Numbers, groups: Labels | None = None, blocks: Labels | None = None
) -> HypothesisTest:
    """Test whether treatments differ, by their ranks within blocks that each have them all.

    R name: ``friedman.test``.

    Parameters
    ----------
    y : array_like
        A matrix with a row for each block and a column for each treatment; or a vector. A block
        with a missing value is left out.
    groups, blocks : array_like, optional
        For a vector, the treatment and the block of each value.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.friedman_test([[1, 2, 3], [2, 4, 9], [3, 5, 4], [0, 1, 7]]).statistic
    6.5
    """
    table, name = as_floats("y", y), data_name(friedman_test, y=y)
    if table.ndim != 2:
        table = _by_block(y, groups, blocks)
        name += ", " + data_name(friedman_test, groups=groups, blocks=blocks)
    table = table[~np.isnan(table).any(axis=1)]
    if not len(table) or (k := table.shape[1]) < 2:
        raise BootError(f"The test needs a complete block of 2 or more; got shape {table.shape}.")
    ranks = np.array([ranked(block)[0] for block in table]) - (k + 1) / 2
    statistic = float((k - 1) * np.sum(ranks.sum(axis=0) ** 2) / np.sum(ranks**2))
    return HypothesisTest(
        statistic=statistic,
        parameter=k - 1,
        p_value=float(pchisq(statistic, k - 1, lower_tail=False)),
        method="Friedman rank sum test",
        data_name=name,
        _labels=("Friedman chi-squared", (), ""),
    )


def _by_block(y: Numbers, groups: Labels | None, blocks: Labels | None) -> Floats:
    if groups is None or blocks is None:
        raise BootError("Give groups and blocks, or a matrix as y with a row for each block.")
    values = check_vector("y", y, finite=False)
    rows, columns = (as_factor(labels).without_unused_levels() for labels in (blocks, groups))
    if any(len(side) != len(values) or (side.codes < 0).any() for side in (rows, columns)):
        raise BootError(f"Each of the {len(values)} values needs a group and a block.")
    shape = len(rows.levels), len(columns.levels)
    cells = np.ravel_multi_index((rows.codes, columns.codes), shape)
    if not len(np.unique(cells)) == len(cells) == shape[0] * shape[1]:
        raise BootError(
            "not an unreplicated complete block design: each block needs one value for each "
            "group. Average any replicates, and drop the blocks that lack a group."
        )
    return values[cells.argsort()].reshape(shape)


@np.errstate(divide="ignore", invalid="ignore")
def fligner_test(
    x: Numbers | Mapping[str, Numbers] | str, g: Labels | None = None, *, data: Rows | None = None
) -> HypothesisTest:
    """Test whether several samples have one spread, without taking them to be normal.

    R name: ``fligner.test``.

    Parameters
    ----------
    x, g, data
        The values and their groups, a list of samples or a formula, as for `kruskal_test`.

    Returns
    -------
    HypothesisTest

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.fligner_test([[1, 2, 4, 5], [0, 3, 9, 20]]).parameter
    1
    """
    samples = several_samples(fligner_test, x, g, data)
    require(samples, each=1, count=2)
    sizes = np.array([len(sample) for sample in samples.values])
    distances = np.concatenate([np.abs(sample - median(sample)) for sample in samples.values])
    scores = qnorm((1 + ranked(distances)[0] / (sizes.sum() + 1)) / 2)
    sums = np.add.reduceat(scores - scores.mean(), sizes.cumsum() - sizes)
    statistic = float(np.sum(sums**2 / sizes) / scores.var(ddof=1))
    return HypothesisTest(
        statistic=statistic,
        parameter=len(sizes) - 1,
        p_value=float(pchisq(statistic, len(sizes) - 1, lower_tail=False)),
        method="Fligner-Killeen test of homogeneity of variances",
        data_name=samples.name,
        _labels=("Fligner-Killeen:med chi-squared", (), ""),
    )
