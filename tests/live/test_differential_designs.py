"""Tests of rates, trends, strata, blocks and pairs, and calculations of power, give R's results."""

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, DiffersFromR, rstats
from tests.live.test_differential_optimizers import some
from tests.live.test_differential_tests import counts, flag, grouped, interval, kruskal, sample
from tests.live.twins import TIMES, Both, assert_twins, in_r

NULL = Both("NULL", None)


def poisson(rng):
    k = rng.integers(1, 3)
    x, times = counts(rng, k, (1, 8, 300)), rng.choice([1, 2.5, 10, 310], k)
    return (x, times), interval(rng) | some(rng, 0.6 * (np.ptp(times) == 0), r=rng.choice([0.5, 3]))


def groups(rng):
    n = rng.choice([10, 24, 500], rng.integers(3, 6))
    return rng.binomial(n - 2, rng.choice([0.1, 0.5])) + 1, n


def trend(rng):
    x, n = groups(rng)
    return (x, n), some(rng, 0.5, score=rng.uniform(0, 9, len(n)).round(2))


def pairs_of_proportions(rng):
    x, n = groups(rng)
    forms = [(x, n), (pd.Series(x, [*"vwxyz"][: len(x)]), n), (np.column_stack([x, n - x]),)]
    options = some(rng, 0.4, p_adjust_method="BH", correct=False, alternative="less")
    return forms[rng.integers(3)], options


def pairs_of_ranks(rng):
    options = some(rng, 0.4, p_adjust_method="bonferroni", exact=False, alternative="greater")
    if flag(rng):
        return (sample(rng, 24), np.tile([*"bca"], 8)), options | {"paired": True}
    d = grouped(rng, 3)
    return (d.y.to_numpy(), d.g.to_numpy()), options


def friedman(rng):
    n, k = rng.choice([9, 20]), rng.integers(2, 5)
    y, order = sample(rng, n * k), rng.permutation(n * k)
    if flag(rng):
        return (y.reshape(n, k),), {}
    return (y, np.repeat([*"dbca"][:k], n)[order], np.tile(np.arange(n), k)[order]), {}


def strata(rng):
    options = interval(rng) | some(rng, 0.4, correct=False, exact=True)
    if rng.random() < 0.2:
        return tuple(rng.choice([*"abc"][:k], 60) for k in (2, rng.integers(2, 4), 3)), options
    table = counts(rng, (rng.choice([2, 2, 2, 3]), rng.choice([2, 2, 2, 4]), 3), (4, 30))
    return (Both(f"array({in_r(table.ravel('F'))}, {in_r(table.shape)})", table),), options


def all_but_one(rng, **figures):
    return (), figures | {rng.choice(list(figures)): NULL}


def power_of_proportions(rng):
    p1, p2, n = rng.uniform(0.3, 0.4), rng.uniform(0.55, 0.6), rng.integers(60, 200)
    _, figures = all_but_one(rng, n=n, p1=p1, p2=p2, sig_level=0.05, power=rng.uniform(0.7, 0.9))
    return (), figures | some(rng, 0.4, alternative="one.sided", strict=True)


def power_of_anova(rng):
    sizes = {"groups": rng.integers(3, 6), "n": rng.integers(5, 12), "sig_level": 0.05}
    return all_but_one(rng, **sizes, between_var=1, within_var=rng.uniform(3, 5), power=0.8)


CALLS = {
    "poisson.test": poisson,
    "prop.trend.test": trend,
    "pairwise.prop.test": pairs_of_proportions,
    "pairwise.wilcox.test": pairs_of_ranks,
    "friedman.test": friedman,
    "fligner.test": kruskal,
    "mantelhaen.test": strata,
    "power.prop.test": power_of_proportions,
    "power.anova.test": power_of_anova,
}
# R sums the noncentral F to 1e-9.
TOLERANCES = {"power.anova.test": 1e-7}


@pytest.mark.parametrize("name", CALLS)
def test_random_calls(name):
    rng, results = np.random.default_rng(5), []
    for _ in range(25 * TIMES):
        arguments, options = CALLS[name](rng)
        results.append(assert_twins(name, *arguments, rtol=TOLERANCES.get(name, 1e-9), **options))
    assert sum(result is not None for result in results) > len(results) / 2


def test_the_expected_count_is_a_share_of_the_total():
    with pytest.warns(DiffersFromR, match="expected count1"):
        found = rstats.poisson_test([1, 1], [10, 1], r=3)
    assert found.parameter == pytest.approx(2 * 30 / 31)


def test_a_table_of_three_factors_is_read_as_its_labels_are():
    labels = np.random.default_rng(1).choice(["a", "b"], (3, 50))
    of_table = rstats.mantelhaen_test(rstats.table(*labels))
    assert of_table.estimate == rstats.mantelhaen_test(*labels).estimate


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.poisson_test([1, 2, 3]), "one or two whole numbers"),
        (lambda: rstats.poisson_test(3, [1, 2]), "one for each count"),
        (lambda: rstats.prop_trend_test([0, 0], [5, 5]), "some successes"),
        (lambda: rstats.pairwise_prop_test([3], [9]), "too few groups"),
        (lambda: rstats.friedman_test([1, 2, 3]), "Give groups and blocks"),
        (lambda: rstats.friedman_test([1, 2, 3], [1, 2, 1], [1, 1, 2]), "complete block design"),
        (lambda: rstats.mantelhaen_test([[1, 2], [3, 4]]), "3-dimensional"),
        (lambda: rstats.power_prop_test(p1=0.2, p2=0.3), "exactly one of"),
        (lambda: rstats.power_prop_test(50, 20, 30), "between 0 and 1"),
        (lambda: rstats.power_anova_test(1, 5, 1, 1), "at least 2"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(BootError, match=message):
        call()
