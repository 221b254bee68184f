"""studentize, coverage, clusters and regression schemes, against theory and simulation."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pyboot import (
    BootError,
    BootWarning,
    boot,
    boot_array,
    boot_ci,
    cluster_boot,
    combine,
    coverage,
    datasets,
    empinf,
    estimators,
    residual_boot,
    rstats,
    set_seed,
    studentize,
    vectorized,
    wild_boot,
)
from tests.reference import stream_position

HOURS = datasets.load("aircondit7").hours.to_numpy(dtype=float)


def test_the_jackknife_variance_of_a_mean_is_the_textbook_one():
    ours = boot(HOURS, studentize(lambda x, i: x[i].mean(), "jackknife"), 50, seed=1)
    textbook = boot(HOURS, lambda x, i: (x[i].mean(), x[i].var(ddof=1) / len(i)), 50, seed=1)
    np.testing.assert_allclose(ours.t, textbook.t, rtol=1e-12)


def test_studentize_respects_strata_and_passes_keywords():
    second = np.arange(len(HOURS)) % 3 == 0

    def difference(scale, x, i):
        return scale * (x[i[second[i]]].mean() - x[i[~second[i]]].mean())

    expected = 4 * sum(HOURS[g].var(ddof=1) / g.sum() for g in (second, ~second))
    jackknifed = studentize(difference, "jackknife", strata=second)
    assert boot(HOURS, jackknifed, 1, strata=second, scale=2).t0[1] == pytest.approx(expected)

    plug_in = 4 * sum(HOURS[g].var() / g.sum() for g in (second, ~second))
    nested = studentize(difference, R=3000, strata=second)
    assert boot(HOURS, nested, 1, strata=second, scale=2).t0[1] == pytest.approx(plug_in, rel=0.1)


@pytest.mark.parametrize("method", ["bootstrap", "jackknife"])
@pytest.mark.parametrize("stype", ["f", "w"])
def test_studentize_refuses_frequencies_and_weights(stype, method):
    with pytest.raises(BootError, match='stype="i"'):
        boot(HOURS[:4], studentize(lambda x, f: x @ f / f.sum(), method), 9, stype=stype)


def test_studentize_takes_a_resample_that_looks_like_frequencies():
    b = boot([2.0, 6.0], studentize(lambda x, i: x[i].mean(), "jackknife"), 40)
    assert [6, 0] in b.t.tolist()
    in_a_worker = pickle.loads(pickle.dumps(b)).statistic
    assert list(in_a_worker(b.data, np.array([1, 1])).values()) == [6, 0]


def test_studentize_wants_labels_as_strata():
    with pytest.raises(BootError, match="label for each case"):
        studentize(estimators.mean("y"), strata="group")


def test_coverage_gives_the_lectures_miss_rates():
    set_seed(42, sample_kind="Rounding")
    x = rstats.rnorm(40, 5, 2)
    rstats.sample(x, 3 * 2000 * 40, replace=True)  # the lecture's three earlier bootstraps
    exp_mean = vectorized(lambda x, i: np.exp(x[i].mean(axis=1)))
    table = coverage(lambda: rstats.rnorm(10), exp_mean, 1, R=1000, type=["norm", "perc", "bca"])
    np.testing.assert_allclose(100 * (1 - table.coverage), [10.9, 11.2, 11])
    np.testing.assert_allclose(
        table.sim_error, np.sqrt(table.coverage * (1 - table.coverage) / 1000)
    )


def test_studentized_intervals_cover():
    statistic = studentize(estimators.mean(), "jackknife")
    table = coverage(lambda: rstats.rnorm(8), statistic, 0, R=19, n_sim=200, conf=0.8, type="stud")
    assert table.coverage["stud"] == pytest.approx(0.8, abs=3 * np.sqrt(0.16 / 200))


def test_coverage_counts_only_intervals_that_exist():
    with pytest.warns(BootWarning, match='"bca" interval did not exist for 5 of 5'):
        table = coverage(
            lambda: rstats.runif(9),
            lambda x, i: x[i].min(),
            0,
            99,
            5,
            conf=0.5,
            type=["perc", "bca"],
        )
    assert table.simulations.tolist() == [5, 0]
    assert table.miss_above["perc"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"generate": lambda n: n}, "generate must take"),
        ({"generate": lambda: None}, "generate failed"),
        ({"conf": 95}, "0.95"),
        ({"index": 2}, "index"),
        ({"nsim": 5}, "n_sim"),
        ({"type": "stud"}, "needs a variance"),
    ],
)
def test_coverage_refuses_bad_arguments_and_leaves_the_stream(arguments, message):
    before = stream_position()
    good = {"generate": lambda: rstats.rnorm(5), "statistic": lambda x, i: x[i].mean(), "truth": 0}
    with pytest.raises(BootError, match=message):
        coverage(**good | arguments)
    assert stream_position() == before


def test_cluster_intervals_cover_where_case_intervals_do_not():
    rng, cluster = np.random.default_rng(1), np.repeat(np.arange(25), 8)

    def mean(x, i):
        return x[i].mean()

    covered = np.zeros(2)
    for _ in range(600):
        x = rng.normal(size=25)[cluster] + rng.normal(size=200) / 2
        for k, b in enumerate([cluster_boot(x, mean, 99, cluster), boot(x, mean, 99)]):
            lower, upper = boot_ci(b, 0.8, "perc").limits()
            covered[k] += (lower < 0 < upper) / 600
    # With 25 clusters, an 80% percentile interval is a slightly narrow t interval.
    theory = 2 * stats.t.cdf(stats.norm.ppf(0.9) * np.sqrt(24 / 25), 24) - 1
    assert covered[0] == pytest.approx(theory, abs=3 * np.sqrt(0.17 / 600))
    assert covered[1] < 0.55


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cluster": "serie"}, 'Did you mean "series"'),
        ({"cluster": [1, 2]}, "one label per case"),
        ({"cluster": np.ones(81)}, "at least two"),
        ({"cluster": None}, "got None"),
        ({"cluster": "series", "strata": np.arange(81) % 2}, "within one stratum"),
    ],
)
def test_bad_clusters_are_refused(arguments, message):
    with pytest.raises(BootError, match=message):
        cluster_boot(datasets.load("gravity"), estimators.mean("g"), 9, **arguments)


@pytest.mark.parametrize(
    "labels",
    [["c", "B", "a", "b"], [2.5, -1, 10, 3], pd.date_range("2020", periods=4), [1, "a", 2.5, "b"]],
)
def test_unequal_clusters_with_any_labels_are_drawn_whole(labels):
    cluster = pd.Series(labels).iloc[[0, 1, 1, 2, 3, 2, 2, 1, 2, 0]].to_numpy()
    b = cluster_boot(HOURS[:10], lambda x, i: (x[i].sum(), len(i)), 30, cluster)
    totals = [(HOURS[:10][cluster == label].sum(), (cluster == label).sum()) for label in b.data]
    np.testing.assert_allclose(b.t, boot_array(pickle.loads(pickle.dumps(b))) @ totals)


def test_studentize_leaves_out_whole_clusters():
    cluster = np.arange(24) // 4
    statistic = studentize(lambda x, i, scale: scale * x[i].mean(), "jackknife")
    ours = cluster_boot(HOURS, statistic, 30, cluster, seed=1, scale=2)
    means = 2 * HOURS.reshape(6, 4).mean(axis=1)
    textbook = boot(means, lambda x, i: (x[i].mean(), x[i].var(ddof=1) / 6), 30, seed=1)
    np.testing.assert_allclose(ours.t, textbook.t, rtol=1e-12)


def test_a_cluster_run_hints_at_iloc():
    with pytest.raises(BootError, match=r"KeyError.*d\.iloc\[i\]"):
        cluster_boot(datasets.load("gravity"), lambda d, i: d[i].g.mean(), 9, "series")


def test_regression_schemes_reach_the_classical_and_the_sandwich_errors():
    ols = pytest.importorskip("statsmodels.formula.api").ols
    rng = np.random.default_rng(1)
    data = pd.DataFrame({"x": rng.exponential(size=60)})
    data["y"] = data.x * (1 + rng.normal(size=60))
    fit = ols("y ~ x", data).fit()
    assert fit.HC2_se["x"] > 1.5 * fit.bse["x"]

    def slope(d):
        return np.polyfit(d.x, d.y, 1)[0]

    records = data.to_records(index=False)
    wild = wild_boot(records, "y ~ x", 2000, slope)
    assert wild.std_error[0] == pytest.approx(fit.HC2_se["x"], rel=0.05)
    raw = residual_boot(records, "y ~ x", 2000, slope, residuals="raw")
    assert raw.std_error[0] == pytest.approx(fit.bse["x"] * np.sqrt(58 / 60), rel=0.05)


def test_regression_schemes_leave_out_incomplete_cases():
    cars = datasets.load("mtcars")
    holed = cars.assign(wt=cars.wt.where(cars.wt < 5))
    with_holes, without = (wild_boot(d, "mpg ~ wt", 5, seed=1) for d in (holed, holed.dropna()))
    np.testing.assert_allclose(with_holes.t, without.t)


def test_a_statistic_cannot_miss_a_transformed_response():
    with pytest.raises(BootError, match="must be a column"):
        residual_boot(datasets.load("mtcars"), "log(mpg) ~ wt", 9, lambda d: d.mpg.mean())


@pytest.mark.parametrize("terms", [".", ".-hp", ".^2", "(.):hp"])
def test_a_dot_cannot_bring_the_response_in_as_a_predictor(terms):
    cars = datasets.load("mtcars")[["mpg", "wt", "hp"]]
    logged = wild_boot(cars.assign(mpg=np.log(cars.mpg)), f"mpg ~ {terms}", 9, seed=1)
    np.testing.assert_array_equal(wild_boot(cars, f"log(mpg) ~ {terms}", 9, seed=1).t, logged.t)


def test_a_transformed_response_may_have_any_name():
    cars = datasets.load("mtcars")
    spaced = wild_boot(cars.rename(columns={"mpg": "m p g"}), "log(`m p g`) ~ wt", 9, seed=1)
    np.testing.assert_array_equal(spaced.t, wild_boot(cars, "log(mpg) ~ wt", 9, seed=1).t)


def test_a_regression_scheme_does_not_lose_a_keyword_to_boot():
    with pytest.raises(BootError, match='cannot pass "L"'):
        wild_boot(datasets.load("mtcars"), "mpg ~ wt", 9, lambda d, L=1: L * d.mpg.mean(), L=2)


def test_studentize_refuses_frequencies_after_a_run_with_indices():
    statistic = studentize(lambda x, i: x[i].mean(), "jackknife")
    boot(HOURS, statistic, 3)
    with pytest.raises(BootError, match='stype="i"'):
        boot(HOURS, statistic, 3, stype="f")


def test_empinf_refuses_to_give_a_studentized_statistic_frequencies():
    with pytest.raises(BootError, match='stype="i"'):
        empinf(data=HOURS, statistic=studentize(estimators.mean(), "jackknife"), stype="f")


@pytest.mark.parametrize("statistic", [estimators.mean(), studentize(estimators.mean(), R=2)])
def test_only_runs_on_the_same_clusters_combine(statistic):
    def run(data, cluster, seed):
        return cluster_boot(data, statistic, 3, cluster, seed=seed)

    rows = np.arange(24)
    first = run(HOURS, rows // 4, 1)
    with pytest.raises(BootError, match="differ in cluster"):
        combine(first, run(HOURS, rows % 6, 2))
    with pytest.raises(BootError, match="differ in data"):
        combine(first, run(HOURS[::-1], rows // 4, 2))
    assert combine(first, run(HOURS, rows // 4, 2)).R == 6


def test_runs_combine_though_their_inner_bootstraps_give_other_variances():
    runs = [boot(HOURS, studentize(estimators.mean(), R=5), 3, seed=seed) for seed in (1, 2)]
    assert runs[0].t0[1] != runs[1].t0[1]
    assert combine(*runs).R == 6
