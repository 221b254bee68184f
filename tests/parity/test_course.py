"""The methods that boot lacks give what the loops of their definitions give in R."""

import numpy as np
import pytest

from pyboot import (
    bayes_boot,
    boot_pvalue,
    datasets,
    estimators,
    jackknife,
    options,
    prediction_error,
    rstats,
    vectorized,
    wild_cluster_boot,
)
from tests.reference import assert_close, numbers, recorded, stream_position

R = recorded("course")
CITY, CARS, CLOTH = map(datasets.load, ("city", "mtcars", "cloth"))
STONES = datasets.load("urine").dropna()


def weighted_ratio(d, w):
    return (w @ d.x) / (w @ d.u)


@pytest.mark.parametrize(
    ("statistic", "stype"),
    [
        (lambda d: d.x.mean() / d.u.mean(), "i"),
        (lambda d, i: d.x.iloc[i].mean() / d.u.iloc[i].mean(), "i"),
        (vectorized(lambda d, I: d.x.to_numpy()[I].sum(1) / d.u.to_numpy()[I].sum(1)), "i"),
        (estimators.ratio("x", "u"), "i"),
        (estimators.ratio("x", "u"), "w"),
        (weighted_ratio, "f"),
        (weighted_ratio, "w"),
    ],
)
def test_the_jackknife_of_any_kind_of_statistic(statistic, stype):
    result = jackknife(CITY, statistic, stype=stype)
    for name, expected in R["jackknife"].items():
        assert_close(getattr(result, name), expected, 1e-12)


@pytest.mark.parametrize("memory", [2**30, 1000, 1])
@pytest.mark.parametrize("statistic", [weighted_ratio, estimators.ratio("x", "u")])
def test_dirichlet_weights_come_from_rs_stream_under_any_budget(statistic, memory):
    with options(memory=memory):
        assert_close(bayes_boot(CITY, statistic, 25).t, R["bayesian"]["t"], 1e-13)
    assert stream_position() == R["bayesian"]["position"]


def squared(y, p):
    return np.mean((y - p) ** 2)


def error_rate(y, p):
    return np.mean(abs(y - p) > 0.5)


def auc(y, p):
    return np.mean(np.sign(np.subtract.outer(p[y == 1], p[y == 0]))) / 2 + 0.5


def logistic(d):
    return rstats.glm("r ~ gravity + ph", "binomial", d)


MODELS = {
    "linear": (CARS, lambda d: rstats.lm("mpg ~ wt + hp", d), squared),
    "spline": (CARS, lambda d: rstats.lm("mpg ~ ns(wt, 3)", d), squared),
    "weighted": (CARS, lambda d: rstats.lm("mpg ~ wt", d, weights=d.gear), squared),
    "counts": (CLOTH, lambda d: rstats.glm("y ~ offset(log(x))", "poisson", d), squared),
    "error rate": (STONES, logistic, error_rate),
    "auc": (STONES, logistic, auc),
}


def assert_estimates(result, name, rtol=1e-9, pick=lambda value: value):
    for field, expected in R[name].items():
        if field != "position":
            assert_close(pick(getattr(result, field)), expected, rtol)
    assert stream_position() == R[name]["position"]


@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_prediction_error(name, as_function):
    data, fit, cost = MODELS[name]
    assert_estimates(prediction_error(data, fit if as_function else fit(data), cost, 40), name)


@pytest.mark.parametrize("as_function", [False, True])
def test_prediction_error_of_a_statsmodels_fit(as_function):
    models = pytest.importorskip("statsmodels.formula.api")

    def fit(d):
        return models.logit("r ~ gravity + ph", d).fit(disp=0)

    result = prediction_error(STONES, fit if as_function else fit(STONES), auc, 40)
    assert_estimates(result, "auc")


@pytest.mark.parametrize(("position", "name"), [(0, "error rate"), (1, "auc")])
def test_each_output_of_a_cost_is_judged_by_itself(position, name):
    both = prediction_error(STONES, logistic(STONES), lambda *a: (error_rate(*a), auc(*a)), 40)
    assert_estimates(both, name, pick=lambda value: value[position])


@pytest.mark.parametrize("multiplier", ["rademacher", "webb"])
@pytest.mark.parametrize(("null", "prefix"), [(None, ""), ({"wt": -3}, "null_")])
def test_wild_clusters(multiplier, null, prefix):
    b = wild_cluster_boot(CARS, "mpg ~ wt + hp", 39, "carb", null=null, multiplier=multiplier)
    assert_close(b.t0, R[multiplier][f"{prefix}t0"], 1e-10)
    assert_close(b.t, R[multiplier][f"{prefix}t"], 1e-10)
    assert stream_position() == R[multiplier]["position"]


def test_few_clusters_get_every_pattern_of_signs_once():
    before, every = stream_position(), numbers(R["every sign"])
    b = wild_cluster_boot(CARS, "mpg ~ wt + hp", 63, "carb", null={"wt": -3})
    assert_close(np.sort(np.append(b.t, b.t0)), every, 1e-10)
    exact = np.mean(abs(every) > abs(R["webb"]["null_t0"]) - 1e-9)
    assert boot_pvalue(b, type="tail") == exact
    assert stream_position() == before
    assert str(b).splitlines()[-2].split()[-1] == str(exact)
    assert "all 64 patterns" in str(b)
