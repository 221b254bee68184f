"""The jackknife, prediction error, and the Bayesian and wild cluster bootstraps."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pyboot import (
    BootError,
    BootWarning,
    bayes_boot,
    boot_array,
    boot_ci,
    boot_pvalue,
    combine,
    datasets,
    estimators,
    extend,
    jackknife,
    options,
    prediction_error,
    rstats,
    studentize,
    wild_cluster_boot,
)
from tests.reference import stream_position

HOURS, CARS = datasets.load("aircondit").hours.to_numpy(), datasets.load("mtcars")
LINE = rstats.lm("mpg ~ wt", CARS)


def weighted_mean(x, w):
    return x @ w


@pytest.mark.parametrize(
    ("statistic", "kwargs"),
    [
        (np.mean, {}),
        (rstats.mean, {}),
        (stats.trim_mean, {"proportiontocut": 0}),
        (lambda x, scale=1: scale * x.mean(), {}),
        (lambda x, scale: scale * x.mean(), {"scale": 1}),
        (lambda scale, x, i: scale * x[i].mean(), {"scale": 1}),
        (lambda x, i=slice(None): HOURS[i].mean(), {}),
        (lambda *both: both[0][both[1]].mean(), {}),
        (estimators.mean(), {}),
    ],
)
def test_the_jackknife_of_a_mean_is_the_textbook_standard_error(statistic, kwargs):
    result = jackknife(HOURS, statistic, **kwargs)
    assert result.std_error == pytest.approx(stats.sem(HOURS))
    assert result.bias == pytest.approx(0, abs=1e-10)


def test_jackknife_values_are_not_rounded_to_the_size_of_t0():
    assert jackknife([0.1, 0.3, 1e20], max).values.tolist() == [1e20, 1e20, 0.3]


def test_the_jackknife_of_two_samples_and_two_outputs():
    def statistic(d):
        manual, automatic = d.mpg[d.am == 1], d.mpg[d.am == 0]
        return {"gap": manual.mean() - automatic.mean(), "spread": manual.var(ddof=0)}

    result, groups = jackknife(CARS, statistic, strata=CARS.am), CARS.groupby("am").mpg
    assert result.std_error[0] == pytest.approx(np.hypot(*groups.sem()))
    assert (result.t0 - result.bias)[1] == pytest.approx(groups.var()[1])
    assert str(result).splitlines()[-1].startswith("spread")


def test_the_posterior_of_a_proportion_is_a_beta_distribution():
    b = bayes_boot(np.repeat([1, 0], [3, 7]), estimators.mean(), 4000)
    assert stats.kstest(b.t[:, 0], stats.beta(3, 7).cdf).pvalue > 0.01


def test_credible_intervals_cover_near_their_level():
    runs = (bayes_boot(rstats.rnorm(30), estimators.mean(), 99) for _ in range(300))
    limits = np.array([boot_ci(b, 0.9, "perc").limits() for b in runs])
    assert np.mean(limits.prod(axis=1) < 0) == pytest.approx(0.9, abs=0.05)


def test_dirichlet_weights_sum_to_one_in_each_stratum():
    b = bayes_boot(CARS, lambda d, w: np.bincount(d.am == 1, w), 9, strata=CARS.am)
    np.testing.assert_allclose(np.vstack([b.t0, b.t]), 1)
    assert "STRATIFIED BAYESIAN BOOTSTRAP" in str(b)
    with pytest.raises(BootError, match="differ in the strata"):
        combine(b, bayes_boot(CARS, b.statistic, 9, strata=CARS.vs))


def clustered(generator, count=10):
    g = np.repeat(np.arange(count), generator.integers(5, 30, count))
    x, y = generator.normal(size=(2, count))[:, g] + generator.normal(size=(2, len(g)))
    return pd.DataFrame({"g": g, "x": x, "y": y + 2 * x})


@pytest.mark.parametrize(("multiplier", "count"), [("rademacher", 10), ("webb", 6)])
def test_the_wild_cluster_test_holds_a_level_that_the_normal_one_does_not(multiplier, count):
    generator, test = np.random.default_rng(1), {"null": {"x": 2}, "multiplier": multiplier}
    runs = [
        wild_cluster_boot(clustered(generator, count), "y ~ x", 39, "g", **test) for _ in range(400)
    ]
    level = np.mean([boot_pvalue(b, type="tail") <= 0.1 for b in runs])
    assert level == pytest.approx(0.1, abs=0.045)  # three standard errors
    assert np.mean([abs(b.t0[0]) > 1.645 for b in runs]) > 0.18


def test_rows_that_a_model_drops_need_no_cluster_and_aliased_terms_change_nothing():
    gaps = CARS.assign(twice=2 * CARS.wt, mpg=CARS.mpg.where(CARS.hp > 65))
    gaps["carb"] = gaps.carb.where(gaps.hp > 65)
    b = wild_cluster_boot(gaps, "mpg ~ wt + twice + hp", 9, "carb", seed=1)
    plain = wild_cluster_boot(gaps.dropna(), "mpg ~ wt + hp", 9, "carb", seed=1)
    pd.testing.assert_frame_equal(b.to_frame()[list(plain.names)], plain.to_frame())
    assert b.to_frame().twice.isna().all()


def test_a_wild_cluster_run_has_studentized_intervals_and_a_test_has_none():
    b = wild_cluster_boot(CARS, "mpg ~ wt", 199, "carb", multiplier="webb")
    pivots = np.sort((b.t[:, 1] - b.t0[1]) / np.sqrt(b.t[:, 3]))[[194, 4]]
    limits = boot_ci(b, type="stud", index="wt").limits()
    assert limits == pytest.approx(b.t0[1] - np.sqrt(b.t0[3]) * pivots)
    test = wild_cluster_boot(CARS, "mpg ~ wt", 99, "carb", null="wt", multiplier="webb")
    longer = extend(pickle.loads(pickle.dumps(test)), 100)
    assert "from 199 replicates" in str(longer)
    for interval in boot_ci, type(longer).summary:
        with pytest.raises(BootError, match="make a run without null="):
            interval(longer)


def nearest(training):
    x, y = training.x.to_numpy(), training.y.to_numpy()
    return lambda new: (new.y, y[abs(new.x.to_numpy()[:, None] - x).argmin(axis=1)])


@pytest.mark.parametrize("labels", [[0, 1], ["no", "yes"]])
def test_only_632_plus_sees_through_a_rule_that_memorises_noise(labels):
    noise = pd.DataFrame({"x": rstats.runif(400), "y": np.tile(labels, 200)})
    error = prediction_error(noise, nearest, lambda y, p: np.mean(y != p), 40)
    assert (error.apparent, error.no_information) == (0, 0.5)
    assert error.err_632 == pytest.approx(0.316, abs=0.04)
    assert error.err_632_plus == pytest.approx(0.5, abs=0.06)
    with pytest.raises(BootError, match="Take the mean, not the sum"):
        prediction_error(noise, nearest, lambda y, p: np.sum(y != p), 5)


def test_resamples_that_lack_a_level_are_counted():
    def fit(d):
        return rstats.lm("mpg ~ factor(carb)", d)

    draws = rstats.sample(range(32), 32 * 99, replace=True, seed=1).reshape(99, 32)
    whole = sum(CARS.carb.iloc[rows].nunique() == 6 for rows in draws)
    with pytest.raises(BootError, match=r"failed on resample \d+ .*on_error"):
        prediction_error(CARS, fit, seed=1)
    for model in fit, fit(CARS):
        with options(on_error="nan"), pytest.warns(BootWarning) as caught:
            assert whole == prediction_error(CARS, model, R=99, seed=1).R
        assert f"{99 - whole} of 99 resamples were left out" in str(caught[0].message)
        assert "2 of 32 cases are in every resample" in str(caught[1].message)


def spread(y, p):
    return np.std(y - p) if len(y) > 10 else np.nan


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jackknife(HOURS, lambda x, i: x.mean()), 'never uses "i"'),
        (lambda: jackknife([1, 2, np.nan], np.mean), "on 2 of the 3 samples"),
        (lambda: bayes_boot(HOURS, lambda x, w: x.mean(), 9), 'never uses "w"'),
        (lambda: wild_cluster_boot(CARS, "mpg ~ wt", 99, "cyl", null="wt"), "only 8 patterns"),
        (lambda: wild_cluster_boot(CARS, "mpg ~ am", 9, "am", multiplier="webb"), "is 0 whatever"),
        (lambda: prediction_error(CARS, lambda d: LINE, R=30), "same predictions"),
        (lambda: prediction_error(CARS, LINE, spread, 30), "cost is undefined"),
    ],
)
def test_doubts_are_raised_once(call, message):
    with pytest.warns(BootWarning, match=message) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def wild(formula="mpg ~ wt", cluster="carb", **arguments):
    return wild_cluster_boot(CARS, formula, 9, cluster, **arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jackknife([1], np.mean), "two or more cases"),
        (lambda: jackknife(np.mean, HOURS), "must come first"),
        (lambda: jackknife(HOURS, np.mean, stype="w"), r"must take \(data, weights\)"),
        (lambda: bayes_boot(HOURS, np.mean, 9), r"must take \(data, weights\)"),
        (lambda: bayes_boot(HOURS, lambda x, i: x[i].mean(), 9), "passes weights"),
        (lambda: bayes_boot(CARS, lambda d, i: d.mpg.iloc[i].mean(), 9), "passes weights"),
        (lambda: bayes_boot(HOURS, studentize(estimators.mean()), 9), "passes weights"),
        (lambda: boot_array(bayes_boot(HOURS, weighted_mean, 9, seed=1)), "cannot be found"),
        (lambda: boot_ci(bayes_boot(HOURS, weighted_mean, 9, seed=1), type="bca"), "Bayesian"),
        (lambda: wild(null=0), "one coefficient and its value"),
        (lambda: wild(null="WT"), 'Did you mean "wt"'),
        (lambda: wild(null={"wt": np.nan}), "finite"),
        (lambda: wild("mpg ~ wt + I(2 * wt)", null="I(2 * wt)"), "can be estimated"),
        (lambda: wild("mpg ~ am", "am", null="am"), "cannot be tested"),
        (lambda: wild("I(2 * wt) ~ wt"), "fits every case exactly"),
        (lambda: wild(cluster=[1, 2]), r"one label per case \(32\)"),
        (lambda: wild(cluster=[1] * 32), "two different labels"),
        (lambda: wild(multiplier="web"), 'Did you mean "webb"'),
        (lambda: prediction_error(CARS, LINE, 200), "pass R=200"),
        (lambda: prediction_error(CARS, LINE, R=0), "at least 1"),
        (lambda: prediction_error(CARS, "mpg ~ wt"), "^fit must be"),
        (lambda: prediction_error(CARS[::-1], LINE), "rows to which fit was fitted"),
        (lambda: prediction_error(CARS, LINE, lambda y, p: (y - p) ** 2), "Take the mean"),
        (lambda: prediction_error(CARS, LINE, lambda y, p: sum(abs(y - p))), "not the sum"),
    ],
)
def test_bad_input_is_refused_before_any_draw(call, message):
    before = stream_position()
    with pytest.raises(BootError, match=message):
        call()
    assert stream_position() == before


@pytest.mark.parametrize(
    "make",
    [
        lambda: jackknife(HOURS, np.mean),
        lambda: prediction_error(CARS, LINE, R=30),
        lambda: bayes_boot(HOURS, estimators.mean(), 9),
        wild,
        lambda: wild_cluster_boot(CARS, "mpg ~ wt", 99, "carb", null="wt"),
    ],
)
def test_results_pickle_under_public_names(make):
    result = make()
    stored = pickle.dumps(result)
    assert b"pyboot._" not in stored
    assert str(pickle.loads(stored)) == str(result)
