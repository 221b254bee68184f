"""An error's advice fits the mistake, and what was finished is handed over."""

import itertools
import os

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    StatisticError,
    abc_ci,
    boot,
    boot_array,
    boot_ci,
    censboot,
    cluster_boot,
    datasets,
    options,
    tilt_boot,
    tsboot,
)

CITY = datasets.load("city")
X = CITY.x.to_numpy(float)


def mean(x, i):
    return x[i].mean()


class Fit:
    params = X


@pytest.mark.parametrize(
    ("statistic", "advice"),
    [
        (lambda d, i: d.x.iloc[i].mean() + "a", "TypeError|UFuncNoLoopError"),
        (lambda d, i: 1.0 if i[0] == 0 else int("a"), "ValueError"),
        (lambda d, i: d.x.iloc[i].unique(), "changed length"),
        (lambda d, i: d.x.iloc[i].mean, r"with brackets: mean\(\)"),
        (lambda d, i: Fit(), r"such as its \.params"),
    ],
)
def test_alignment_is_not_blamed_without_evidence(statistic, advice):
    with pytest.raises(StatisticError, match=advice) as caught:
        boot(CITY, statistic, 9)
    assert "alignment" not in str(caught.value)


@pytest.mark.parametrize(
    "statistic",
    [
        lambda d, i: np.polyfit(d.u, d.u + d.x.iloc[i], 1),
        lambda d, i: d.assign(y=d.x.iloc[i]).y.mean(),
        lambda d, i: (d.u > d.x.iloc[i]).mean(),
    ],
)
def test_alignment_is_blamed_where_it_is_at_fault(statistic):
    with pytest.raises(StatisticError, match="label alignment"):
        boot(CITY, statistic, 9)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: boot_ci(boot(X, mean, 9), level=0.9), "conf="),
        (lambda: boot_ci(boot(X, mean, 9), alpha=0.05), "conf=0.95"),
        (lambda: boot_ci(BootResult(t0=1, t=X), level=0.9), "conf="),
        (lambda: abc_ci(X, lambda x, w: x @ w, level=0.9), "conf="),
        (lambda: boot(X, mean, 9, level=0.9), "boot_ci, with conf="),
        (lambda: boot(X, mean, B=999), "R=999"),
        (lambda: boot(X, mean, 9, B=999), "R="),
        (lambda: tsboot(X, np.mean, n_resamples=99), "R=99"),
        (lambda: boot(mean, X, 999), "data must come first"),
        (lambda: tsboot(np.mean, X, 999), "tseries must come first"),
        (lambda: censboot(len, CITY, 999), "data must come first"),
        (lambda: tilt_boot(mean, X, [9, 9, 9]), "data must come first"),
    ],
)
def test_other_libraries_habits_are_named(call, advice):
    with pytest.raises(BootError, match=advice):
        call()


def test_a_statistic_may_still_take_those_names():
    b = boot(X, lambda x, i, B, alpha: B * alpha + 0 * i[0], R=2, B=3, alpha=2)
    assert b.t0 == 6


def test_a_statistic_that_ignores_its_resample_is_doubted():
    with pytest.warns(BootWarning, match='never uses "rows"'):
        boot(CITY, lambda d, rows: d.x.mean(), 9)
    with pytest.warns(BootWarning, match='never uses "i"'):
        boot(X, lambda scale, x, i: scale * x.mean(), 9, scale=2)
    # These are constant for other reasons, or vary after all.
    boot(np.ones(5), mean, 9)
    boot(np.ones(5), lambda x, i: sum(x[i[k]] for k in range(5)), 9)
    assert boot(CITY, lambda d, i: eval("d.x[i].mean()") + 0 * len(d), 9).t.std() > 0


def test_polars_missing_summary_is_nan():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame({"x": X})

    def above(d, i, limit):
        return d[i].filter(pl.col("x") > limit)["x"].mean()

    b = boot(frame, above, 30, limit=140)
    assert_array_equal(np.isnan(b.t[:, 0]), boot_array(b) @ (X > 140) == 0)
    assert np.isnan(boot(frame, above, 3, limit=999).t0)
    assert np.isnan(cluster_boot(frame, above, 3, [1, 2] * 5, limit=999).t0)

    def forgetful(d, i):
        d[i]["x"].mean()

    with pytest.raises(StatisticError, match="return statement"):
        boot(frame, forgetful, 3)


def failing_on(call, error):
    calls = itertools.count()

    def statistic(x, i):
        if next(calls) == call:
            raise error
        return x[i].mean()

    return statistic


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize(("call", "finished"), [(31, 30), (39, 37), (55, 53)])
def test_a_failure_in_a_later_stage_keeps_the_earlier_stages(error, call, finished):
    settings = {"R": [30, 20, 20], "theta": [80, 110], "seed": 1}
    with pytest.raises((StatisticError, KeyboardInterrupt)) as caught:
        tilt_boot(X, failing_on(call, error), **settings)
    assert_array_equal(caught.value.partial, tilt_boot(X, mean, **settings).t[:finished])
    if error is ZeroDivisionError and finished > 30:
        assert caught.value.replicate == finished
        assert f"(row {finished} of t)" in str(caught.value)
        assert f"the {finished} finished rows" in str(caught.value)


def test_jackknife_values_are_not_handed_over_as_replicates():
    def needs_all(x, i):
        return x[i].mean() / (len(i) == 10 or 4 in i.tolist()) ** -1

    with pytest.raises(StatisticError, match="case 5 left out") as caught:
        tilt_boot(X, needs_all, [6, 9], theta=110, seed=1)
    assert_array_equal(caught.value.partial, boot(X, mean, 6, seed=1).t)
    with pytest.raises(StatisticError, match="case 5 left out") as caught:
        boot(X, needs_all, 6, sim="antithetic")
    assert len(caught.value.partial) == 0


def test_a_dead_worker_is_not_cured_by_on_error():
    parent = os.getpid()
    with options(on_error="nan"), pytest.raises(StatisticError, match="fewer workers") as caught:
        boot(X, lambda x, i: os.getpid() == parent or os._exit(1), 9, parallel="snow", ncpus=2)
    assert "on_error" not in str(caught.value)


def test_nor_is_a_statistic_that_spoils_its_data():
    calls = itertools.count()

    def spoiling(d, i):
        if next(calls) == 10:
            d["x"] = 0.0
        return d.x.iloc[i].mean()

    with pytest.raises(StatisticError, match="changed its data") as caught:
        boot(pd.DataFrame({"x": X}), spoiling, 12)
    assert "on_error" not in str(caught.value)
