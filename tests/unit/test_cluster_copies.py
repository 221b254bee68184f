"""A cluster that is drawn twice is two clusters, though its rows share a label."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootWarning, boot, cluster_boot, rstats, set_seed, studentize
from tests.reference import stream_position

IDS = np.repeat(np.arange(1, 31), 2)
PAIRS = pd.DataFrame({"id": IDS, "y": IDS})


def mean_of_means(d, i):
    return d.iloc[i].groupby("id").y.mean().mean()


def with_copies_apart(d, i):
    copy = pd.Series(i).groupby(i).cumcount().to_numpy()
    return d.iloc[i].groupby(["id", copy]).y.mean().mean()


def schools(seed):
    """Shuffled rows of unequal schools, with two rows for each pupil and any kind of label."""
    rng = np.random.default_rng(seed)
    count = rng.integers(5, 15)
    school = np.repeat(np.arange(count), 2 * rng.integers(1, 4, count))
    labels = [school * 3, school + 0.5, school.astype(str), pd.Categorical(school)][seed % 4]
    frame = pd.DataFrame({"id": labels, "pupil": np.arange(len(school)) // 2})
    frame["size"] = rng.permutation(100)[school]  # as distinct as the labels, but data
    frame["x"] = rng.normal(size=len(school))
    frame["y"] = rng.normal(size=count)[school] + frame.x + rng.normal(size=len(school))
    return frame.iloc[rng.permutation(len(school))]


def within_slope(d, i):
    sample = d.iloc[i]
    x, y = (sample[v] - sample.groupby("id", observed=True)[v].transform("mean") for v in "xy")
    return x.to_numpy() @ y.to_numpy() / (x.to_numpy() @ x.to_numpy())


def by(d, i, column="id"):
    return d.iloc[i].groupby(column, observed=True).y


MERGING = {
    "mean of means": lambda d, i: by(d, i).mean().mean(),
    "mean total": lambda d, i: by(d, i).sum().mean(),
    "second output": lambda d, i: (d.y.iloc[i].mean(), by(d, i).mean().var()),
    "units within": lambda d, i: by(d, i, "pupil").max().mean(),
    "random": lambda d, i: by(d, i).mean().mean() + rstats.rnorm(1),
}
SOUND = {
    "mean": lambda d, i: d.y.iloc[i].mean(),
    "extremes": lambda d, i: (d.y.iloc[i].max(), np.ptp(d.y.iloc[i]), d["size"].iloc[i].max()),
    "medians": lambda d, i: (d.y.iloc[i].median(), d["size"].iloc[i].median()),
    "ranks": lambda d, i: d["size"].iloc[i].rank().to_numpy() @ d.y.iloc[i].to_numpy(),
    "fixed effects": within_slope,
    "random": lambda d, i: d.y.iloc[i].mean() + rstats.rnorm(1),
    "constant": lambda d, i: 1,
}


def test_merged_copies_are_reported_once_with_the_cure():
    with pytest.warns(BootWarning, match=r"column 'id'.*cumcount.*\['id', copy\]") as caught:
        cluster_boot(PAIRS, mean_of_means, 9, "id", seed=1)
    assert [warning.filename for warning in caught] == [__file__]


def test_the_cure_gives_the_bootstrap_of_the_cluster_means():
    cured = cluster_boot(PAIRS, with_copies_apart, 49, "id", seed=1)
    assert_allclose(cured.t, boot(np.arange(1, 31), lambda x, i: x[i].mean(), 49, seed=1).t)


@pytest.mark.parametrize("name", MERGING | {f"sound {name}": None for name in SOUND})
def test_just_the_statistics_that_merge_are_reported(name):
    statistic = MERGING.get(name) or SOUND[name.removeprefix("sound ")]
    for seed in range(12):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", BootWarning)
            cluster_boot(schools(seed), statistic, 1, "id")
        assert sum("merge into one" in str(w.message) for w in caught) == (name in MERGING), seed


@pytest.mark.parametrize("count", [2, 3, 4, 5, 10, 15, 30])
def test_a_coarse_statistic_of_a_column_that_looks_like_labels_is_not_reported(count):
    def coarse(d, i):
        y = d[i, 1]
        return np.ptp(y), np.ptp(np.percentile(y, [25, 75])), np.median(abs(y - np.median(y)))

    rng = np.random.default_rng(1)
    for _ in range(25):
        data = np.column_stack([np.arange(count), rng.permutation(50)[:count]]).repeat(2, axis=0)
        assert len(cluster_boot(data, coarse, 1, data[:, 0]).data) == count


@pytest.mark.parametrize("form", ["matrix", "records", "polars", "outside", "studentized"])
def test_merging_is_found_in_any_form_of_data(form):
    def total(ids, y):
        return pd.Series(np.asarray(y)).groupby(np.asarray(ids)).sum().mean()

    data, statistic = {
        "matrix": lambda: (PAIRS.to_numpy(float), lambda d, i: total(d[i, 0], d[i, 1])),
        "records": lambda: (PAIRS.to_records(index=False), lambda d, i: total(d.id[i], d.y[i])),
        "polars": lambda: (
            pytest.importorskip("polars").DataFrame({"id": IDS, "y": IDS}),
            lambda d, i: total(d["id"][i], d["y"][i]),
        ),
        "outside": lambda: (IDS, lambda y, i: pd.Series(y[i]).groupby(IDS[i]).mean().mean()),
        "studentized": lambda: (PAIRS, studentize(mean_of_means, R=2)),
    }[form]()
    with pytest.warns(BootWarning, match="merge into one"):
        cluster_boot(data, statistic, 2, IDS)


def test_the_trials_leave_no_trace():
    def noisy(x, i):
        return x[i].mean() + rstats.runif(1)

    def fussy(d, i):
        assert len(i) == len(d)
        return noisy(d.y.to_numpy(), i)

    set_seed(1)
    expected = boot(np.arange(1, 31), noisy, 5).t, stream_position()
    set_seed(1)
    data = PAIRS.assign(notes=[None, [1]] * 30)
    b = cluster_boot(data, fussy, 5, "id")
    assert_allclose(b.t, expected[0])
    assert stream_position() == expected[1]
    assert_array_equal(data.id, IDS)
