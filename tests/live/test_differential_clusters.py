"""Clusters are R's: the same unions, ties included, and the same local minima from a seed."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist

from pyboot import BootError, rstats
from pyboot.rstats._clusters.trees import LINKAGES
from tests.live.twins import TIMES, assert_like, assert_twins, in_r


@pytest.mark.parametrize("method", LINKAGES)
def test_trees(method):
    rng = np.random.default_rng(1)
    for n in [2, 3, 8, 15, 40] * TIMES:
        x = rng.normal(0, 2, (n, 2)).round(rng.choice([0, 6]))
        tree, k = rstats.hclust(pdist(x), method), rng.integers(1, n + 1)
        found = SimpleNamespace(**vars(tree), clusters=tree.cutree(k))
        code = f"h <- hclust(dist({in_r(x)}), '{method}'); h$clusters <- cutree(h, {k}); h"
        assert assert_like(code, lambda found=found: found, prints=False)


def test_means():
    rng = np.random.default_rng(2)
    for _ in range(30 * TIMES):
        x = rng.normal(0, 2, (rng.choice([12, 60, 150]), rng.integers(1, 4)))
        x[1] = x[0]
        x = pd.DataFrame(x).add_prefix("v") if rng.integers(2) else x
        options = {"nstart": rng.choice([1, 3]), "iter_max": rng.choice([2, 10])}
        assert assert_twins("kmeans", x, rng.integers(2, 8), **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.hclust([1, 2]), "a distance for each pair"),
        (lambda: rstats.hclust([1, 2, 3]).cutree(), "either 'k' or 'h'"),
        (lambda: rstats.hclust([1, 2, 3]).cutree(4), "between 1 and 3"),
        (lambda: rstats.kmeans([1, 1, 2, 2], 3), "distinct data points"),
        (lambda: rstats.kmeans([1, 2, 3], [1, 1]), "empty cluster"),
        (lambda: rstats.kmeans([1, 2, 3], [[1, 1], [2, 2]]), "the columns of x"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(BootError, match=message):
        call()
