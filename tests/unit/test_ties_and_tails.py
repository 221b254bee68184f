"""Ties and tails. Whole numbers make no rounding errors, so they give the expected counts."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from scipy import stats

from pyboot import (
    BootResult,
    BootWarning,
    boot,
    boot_ci,
    boot_pvalue,
    cluster_boot,
    coverage,
    datasets,
    rstats,
    tsboot,
    vectorized,
    wild_boot,
)

ALTERNATIVES = ["two-sided", "less", "greater"]
CENTS = np.array([1, 2, 3, 4, 2, 3, 4, 5])
LOW_HIGH = np.array([1.0, 2] * 4 + list(range(8, 16)))


@vectorized
def difference(x, i):
    half = i.shape[1] // 2
    return x[i[:, :half]].mean(axis=1) - x[i[:, half:]].mean(axis=1)


@vectorized
def ratio(x, i):
    return x[i[:, :8]].mean(axis=1) / x[i[:, 8:]].mean(axis=1)


def permuted(data, statistic=difference, R=1999, **kwargs):
    return boot(data, statistic, R, "permutation", seed=1, **kwargs)


def counted(extreme):
    return (1 + np.count_nonzero(extreme)) / (len(extreme) + 1)


@pytest.mark.parametrize("place", ["data", "frame", "keyword", "closure", "float32"])
def test_ties_are_judged_by_the_size_of_the_data_wherever_they_are(place):
    exact, x, labels = permuted(CENTS), 1013 + CENTS / 100, np.arange(8)
    b = {
        "data": lambda: permuted(x),
        "frame": lambda: permuted(
            pd.DataFrame({"x": x, "g": "a"}), vectorized(lambda d, i: difference(d.x.values, i))
        ),
        "keyword": lambda: permuted(labels, vectorized(lambda _, i, y: difference(y, i)), y=x),
        "closure": lambda: permuted(labels, vectorized(lambda _, i: difference(x, i))),
        "float32": lambda: permuted((1 + CENTS / 10).astype(np.float32)),
    }[place]()
    assert boot_pvalue(b) == counted(abs(exact.t) >= abs(exact.t0)) == 0.4285


@pytest.mark.filterwarnings("ignore:.*(extreme order|beyond what)")
@given(st.integers(0, 10**6), st.integers(0, 8), st.sampled_from([1e-9, 1, 1e9]))
def test_an_offset_and_a_unit_change_no_count(seed, power, unit):
    rng = np.random.default_rng(seed)
    cents = rng.permutation(np.append([0, 7, 3], rng.integers(0, 8, 13)))
    x = (np.round(rng.uniform(1, 9) * 10**power) + cents / 100) * unit
    exact, b = permuted(cents, R=199), permuted(x, R=199)
    t, t0 = exact.t, exact.t0
    tails = counted(t <= t0), counted(t >= t0)
    assert [boot_pvalue(b, type="tail", alternative=side) for side in ALTERNATIVES] == [
        min(1, 2 * min(tails)),
        *tails,
    ]
    assert boot_pvalue(b) == counted(abs(t) >= abs(t0))

    exact, b = (boot(data, difference, 199, seed=1) for data in (cents, x))
    assert boot_ci(b, 0.5, "bc").z0 == pytest.approx(stats.norm.ppf(np.mean(exact.t < exact.t0)))
    for kind in ("perc", "basic", "bc"):
        p = boot_pvalue(b, 0.0025 * unit, kind)
        assert p == pytest.approx(boot_pvalue(exact, 0.25, kind), rel=1e-5), kind


def test_ties_are_found_when_most_replicates_are_among_them():
    b = BootResult(t0=0.1 + 0.2, t=[0.2] * 5 + [0.3] * 45 + [0.1 + 0.2] * 44 + [0.4] * 5)
    assert boot_pvalue(b, type="tail", alternative="greater") == 0.95


def test_ties_are_found_in_other_units_than_the_datas():
    scaled = vectorized(lambda x, i: difference(x, i) / x.std())
    exact, b = permuted(CENTS), permuted((101325 + CENTS / 100) / 1e9, scaled)
    assert boot_pvalue(b, alternative="less") == counted(exact.t <= exact.t0)
    assert boot_pvalue(b, alternative="greater") == counted(exact.t >= exact.t0)


def test_one_near_miss_among_smooth_replicates_is_no_tie():
    b = BootResult(t0=0, t=[-1e-4, *range(1, 50), *range(-49, 0)], data=4e15 + np.arange(9))
    assert boot_pvalue(b, type="tail", alternative="greater") == 0.5


def test_bca_finds_the_ties_of_clusters():
    cluster, statistic = np.arange(16) // 2, lambda x, i: difference(x, i[np.newaxis])
    exact, b = (
        cluster_boot(x, statistic, 499, cluster, seed=1)
        for x in (np.tile(CENTS, 2), 101325 + np.tile(CENTS, 2) / 100)
    )
    assert boot_ci(b, 0.5, "bca").z0 == pytest.approx(stats.norm.ppf(np.mean(exact.t < exact.t0)))


def test_small_differences_beside_an_outlier_are_no_ties():
    b = permuted(np.array([1, 5, 3, 2**30, 2, 4, 6, 7]))
    assert boot_pvalue(b, alternative="greater") == counted(b.t >= b.t0)


def test_a_large_column_that_the_statistic_ignores_makes_no_ties():
    rng = np.random.default_rng(1)
    for _ in range(30):
        data = np.column_stack([rng.normal(size=20), 4e15 + np.arange(20)])
        b = boot(data, vectorized(lambda d, i: d[i, 0].mean(axis=1)), 1999)
        assert boot_ci(b, type="bc").z0 == pytest.approx(stats.norm.ppf(np.mean(b.t < b.t0)))


def test_permuting_whole_rows_is_noticed_through_rounding_errors():
    def by_label(d, i):
        return d[i][d[i, 1] == 0, 0].mean() - d[i][d[i, 1] == 1, 0].mean()

    b = permuted(np.column_stack([1013 + np.arange(14) / 100, np.arange(14) % 2]), by_label, 99)
    assert np.ptp(b.t) > 0
    with pytest.warns(BootWarning, match="same for every permutation"):
        assert boot_pvalue(b) == 1


def test_a_limit_that_ties_with_the_truth_covers_it():
    def study(offset, unit):
        table = coverage(
            lambda: offset + unit * rstats.rbinom(8, 4, 0.5), difference, 0, 199, 60,
            conf=0.5, type=["perc", "basic"], seed=1,
        )  # fmt: skip
        return table.coverage.tolist()

    assert study(1013, 0.01) == study(0, 1)


def test_a_run_simulated_under_the_null_counts_its_tail():
    def simulate(x, mle):
        return rstats.rnorm(20)

    x = rstats.rnorm(20)
    b = boot(x, lambda x: abs(x.mean()), 999, "parametric", ran_gen=simulate, seed=1)
    assert boot_pvalue(b, type="tail", alternative="greater") == counted(b.t >= b.t0) == 0.36
    with pytest.warns(BootWarning, match='type="tail"'):
        inverted = boot_pvalue(b, alternative="greater")
    assert boot_pvalue(b, 0, alternative="greater") == inverted


def test_a_model_based_series_is_offered_the_tail():
    b = tsboot(LOW_HIGH, np.mean, 19, sim="model", ran_gen=lambda x, n, args: rstats.rnorm(n))
    with pytest.warns(BootWarning, match='type="tail"'):
        boot_pvalue(b)


def test_the_coefficients_of_a_wild_run_need_no_null():
    assert boot_pvalue(wild_boot(datasets.load("mtcars"), "mpg ~ wt", 99), index="wt") == 0.02


def test_a_null_that_the_tail_cannot_test_is_reported():
    with pytest.warns(BootWarning, match="null=5 is not used"):
        boot_pvalue(boot(LOW_HIGH, difference, 99), 5, "tail")


@pytest.mark.parametrize("R", [999, 9999])
@pytest.mark.parametrize("x", [LOW_HIGH, LOW_HIGH[::-1]])
def test_a_ratio_is_lopsided_but_its_tail_is_the_same_either_way_up(x, R):
    b = permuted(x, ratio, R)
    with pytest.warns(BootWarning, match='lopsided about null=1.*type="tail"'):
        boot_pvalue(b, null=1)
    inverse = permuted(x, vectorized(lambda x, i: 1 / ratio(x, i)), R)
    assert boot_pvalue(b, 1, "tail") == boot_pvalue(inverse, type="tail") <= 8 / (R + 1)


def test_a_mildly_skewed_ratio_is_lopsided():
    t = np.exp(0.15 * stats.norm.ppf(np.arange(1, 10000) / 10000))
    with pytest.warns(BootWarning, match="lopsided"):
        boot_pvalue(BootResult(t0=0.7, t=t, sim="permutation"), null=1)


def test_differences_and_correlations_are_not_called_lopsided():
    rng = np.random.default_rng(1)
    for draw in [rng.normal, rng.exponential, lambda size: rng.integers(0, 2, size)] * 10:
        x, y, first = draw(size=24), rng.normal(size=24), np.arange(24) < rng.integers(8, 13)
        for weights in (first / first.sum() - ~first / (~first).sum(), y - y.mean()):
            b = permuted(x, vectorized(lambda x, i, w: x[i] @ w), rng.choice([99, 4999]), w=weights)
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                assert 0 < boot_pvalue(b) <= 1


@pytest.mark.parametrize(
    ("t0", "expected"), [(2, [0.8, 0.7, 0.4]), (np.inf, [0.6, 1, 0.3]), (-np.inf, [0.4, 0.2, 1])]
)
def test_infinite_replicates_count(t0, expected):
    b = BootResult(t0=t0, t=[-np.inf, 1, 1, 1, 1, 1, 3, np.inf, np.inf])
    assert [boot_pvalue(b, type="tail", alternative=side) for side in ALTERNATIVES] == expected


def test_one_finite_value_among_infinite_ones_is_not_constant():
    b = BootResult(t0=np.inf, t=[1] * 8 + [np.inf], sim="permutation")
    assert boot_pvalue(b, alternative="greater") == 0.2


@pytest.mark.parametrize("null", [0, 1000])
def test_a_bca_p_value_beyond_the_replicates_is_reported(null):
    b = boot([1, 1, 2, 2, 3, 3, 4, 5, 8, 60], lambda x, i: x[i].mean(), 999, seed=1)
    with pytest.warns(BootWarning, match="beyond what 999 replicates can show") as caught:
        boot_pvalue(b, null, "bca")
    assert len(caught) == 1
    assert boot_pvalue(b, null) == 0.002
    assert boot_pvalue(b, 5, "bca") > 0.05
