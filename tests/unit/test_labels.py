"""Labels for which R's rule is unknown, or does harm."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from numpy.testing import assert_array_equal

from pyboot import BootWarning, DiffersFromR, boot, censboot, cluster_boot, rstats


def mean(x, i):
    return x[i].mean()


def draws(strata):
    return boot(np.arange(len(strata)), lambda d, i: i, 5, strata=strata, seed=1).t


@pytest.mark.parametrize("levels", [["東京", "大阪", "京都"], ["a☃", "a1"], ["x\u0350", "x\u0351"]])
def test_an_unknown_character_that_decides_the_order_is_reported_once(levels):
    with pytest.warns(BootWarning, match="does not know where R sorts.*Categorical") as caught:
        draws(levels * 2)
    assert [warning.filename for warning in caught] == [__file__]
    assert_array_equal(draws(pd.Categorical(levels * 2, levels)), draws([*range(len(levels))] * 2))


@pytest.mark.parametrize("levels", [["1 東京", "2 大阪"], ["第1群", "第2群"], ["a", "a ☃"]])
def test_an_unknown_character_that_decides_nothing_is_not_reported(levels):
    assert_array_equal(draws(levels * 3), draws([1, 2] * 3))


def test_bytes_sort_as_their_text():
    assert_array_equal(draws(np.array([b"a b", b"a", b"_"] * 3)), draws([3, 2, 1] * 3))


@given(st.integers(10**15, 2**53 - 12), st.sampled_from([float, int, str, np.uint64]))
def test_long_serial_numbers_are_as_many_clusters(first, form):
    order = np.tile(np.random.default_rng(1).permutation(12), 2)
    x = np.arange(24.0) ** 2
    b = cluster_boot(x, mean, 5, [form(first + int(k)) for k in order], seed=1)
    assert_array_equal(b.t, cluster_boot(x, mean, 5, order, seed=1).t)


@pytest.mark.parametrize(
    ("labels", "count"),
    [
        (4e15 + np.arange(12), 12),
        (["1.1", "1.10", "007", "7"], 4),
        (["東京", "大阪"], 2),
        ([0.3, 0.1 + 0.2, 3, 3 * 1.1 / 1.1 + 4e-16], 2),
    ],
)
def test_clusters_are_counted_without_a_warning(labels, count):
    assert len(cluster_boot(np.arange(len(labels)), mean, 2, labels).data) == count


def test_time_stamps_that_join_are_reported():
    with pytest.warns(BootWarning, match="3 values of cluster make 2 groups"):
        cluster_boot(np.arange(3), mean, 2, 1.7e9 + np.array([0.123451, 0.123452, 5]))


def test_long_integers_stay_apart_as_strata_where_r_joins_them():
    with pytest.warns(DiffersFromR, match="read as the same number"):
        assert_array_equal(draws(4 * 10**15 + np.array([0, 1] * 3)), draws([0, 1] * 3))
    assert_array_equal(draws(4 * 10**15 + np.array([16, 17] * 3)), draws([0, 1] * 3))


@pytest.mark.parametrize("sim", ["cond", "weird", "model"])
def test_curves_are_paired_with_numeric_text_by_label(sim):
    rng = np.random.default_rng(1)
    group, x = np.tile([2, 9, 10], 8), rng.normal(size=24)
    time, event = group * rng.exponential(size=24), np.arange(24) % 4 > 0

    def run(labels):
        fits = {"F_surv": rstats.survfit(time, event, labels)}
        if sim == "model":
            hazards = pytest.importorskip("statsmodels.duration.hazard_regression")
            cox = hazards.PHReg(time, x[:, None], event, strata=labels).fit()
            fits = {"F_surv": rstats.survfit(cox), "cox": cox}
        fits["G_surv"] = rstats.survfit(time - 0.001 * event, ~event)
        data = np.column_stack([time, event])
        return censboot(
            data, lambda d, *_: d[:, 0].sum(), 9, strata=labels, sim=sim, seed=1, **fits
        )

    with pytest.warns(DiffersFromR, match="paired by their labels"):
        np.testing.assert_allclose(run(group.astype(str)).t, run(group).t, rtol=1e-9)
