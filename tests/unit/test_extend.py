"""extend gives what a second call would give, for every kind of run, or says why it cannot."""

import functools
import pickle
import threading

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    boot,
    boot_array,
    boot_ci,
    censboot,
    cluster_boot,
    combine,
    datasets,
    estimators,
    extend,
    residual_boot,
    rstats,
    set_seed,
    tilt_boot,
    tsboot,
    wild_boot,
)
from pyboot.interop import _reading, read_rds
from pyboot.rstats import survfit
from tests.reference import ROOT, stream_position

X = np.array([3.1, 5.7, 7.3, 18.9, 43.3, 85.1, 91.7, 98.3, 100.9, 130.1, 230.3, 487.7])
UNEVEN = np.repeat([1, 2], [4, 8])
CARS = datasets.load("mtcars")
AML = datasets.load("aml")[["group", "cens", "time"]]
ARM = pd.Categorical(np.where(AML.group == 1, "treated", "control"), ["treated", "control"])
POOLED, BY_ARM = survfit(AML.time, AML.cens), survfit(AML.time, AML.cens, ARM)
DROPOUT = survfit(AML.time - 0.001 * AML.cens, 1 - AML.cens)
DROPOUT_BY_GROUP = survfit(AML.time - 0.001 * AML.cens, 1 - AML.cens, AML.group)


def mean(x, i, scale=1):
    return scale * x[i].mean()


def error(x, i, predicted):
    return x[i].mean() - x[predicted].mean()


def exponential(x, rate):
    return rstats.rexp(len(x), rate)


def noisy(x, n_sim, sd):
    return x[:n_sim] + rstats.rnorm(n_sim, sd=sd)


def mean_time(d, labels=None):
    return d.time.mean() if labels is None else d.time[np.asarray(labels == "treated")].mean()


def cases(statistic=mean, **settings):
    return functools.partial(boot, X, statistic, **settings)


def series(**settings):
    return functools.partial(tsboot, X, np.std, **settings)


def censored(data=AML, **settings):
    return functools.partial(censboot, data, mean_time, index=("time", "cens"), **settings)


def from_cox(R, seed, sim, library):
    if library == "lifelines":
        cox = pytest.importorskip("lifelines").CoxPHFitter().fit(AML, "time", "cens")
    else:
        model = pytest.importorskip("statsmodels.duration.hazard_regression").PHReg
        cox = model.from_formula("time ~ group", AML, status=AML.cens).fit()
    return censored(F_surv=survfit(cox), G_surv=DROPOUT, sim=sim, cox=cox)(R, seed=seed)


def regression(function, R, seed):
    return function(CARS, "log(mpg) ~ wt", R, seed=seed)


RESAMPLED = {
    "ordinary": cases(scale=2),
    "estimator": cases(estimators.mean(), strata=UNEVEN),
    "frequencies": cases(lambda x, f: x @ f, stype="f"),
    "scalar m": cases(error, strata=UNEVEN, m=3),
    "vector m": cases(error, strata=UNEVEN, m=[1, 2]),
    "weights": cases(weights=np.sqrt(X)),
    "stratified weights": cases(weights=1 / X, strata=UNEVEN),
    "balanced weights": cases(sim="balanced", weights=1 / X),
    "simple": cases(simple=True),
    "balanced": cases(sim="balanced", strata=UNEVEN),
    "antithetic": cases(sim="antithetic"),
    "antithetic with L": cases(sim="antithetic", L=np.cos(X)),
    "permutation": cases(lambda x, i: x @ x[i], sim="permutation"),
    "clusters": functools.partial(
        cluster_boot, X, mean, cluster=list("aabbccddeeff"), strata=UNEVEN, scale=2
    ),
    "fixed": series(l=5, sim="fixed", endcorr=False, n_sim=15),
    "geom": series(l=2.5, sim="geom", orig_t=False, ddof=1),
    "auto": series(l="auto", sim="geom"),
    "post-blackened": series(l=3, sim="fixed", ran_gen=noisy, ran_args=2),
    "censored": censored(strata=ARM),
}
SIMULATED = {
    "parametric": cases(np.mean, sim="parametric", ran_gen=exponential, mle=0.01),
    "residual": functools.partial(regression, residual_boot),
    "wild": functools.partial(regression, wild_boot),
    "model": series(ran_gen=noisy, ran_args=2, n_sim=9),
    "scramble": functools.partial(tsboot, X, lambda x: x @ X, sim="scramble", norm=False),
    "cond": censored(F_surv=POOLED, G_surv=DROPOUT, sim="cond"),
    "two sets of strata": censored(
        F_surv=BY_ARM, G_surv=DROPOUT_BY_GROUP, strata=(ARM, AML.group), sim="cond"
    ),
    "weird": censored(AML[["cens", "time"]], F_surv=POOLED, sim="weird"),
    "stratified weird": censored(AML[["cens", "time"]], F_surv=BY_ARM, strata=ARM, sim="weird"),
    "statsmodels' Cox": functools.partial(from_cox, sim="model", library="statsmodels"),
    "lifelines' Cox": functools.partial(from_cox, sim="cond", library="lifelines"),
}
RUNS = RESAMPLED | SIMULATED


@pytest.mark.filterwarnings("ignore:R rebuilds the wrong resamples after simple")
@pytest.mark.parametrize("name", RUNS)
def test_the_new_replicates_are_those_of_a_second_call(name):
    parts = [RUNS[name](count, seed=seed) for seed, count in enumerate((6, 5, 4))]
    first, before = parts[0], stream_position()
    stored = pickle.loads(pickle.dumps(extend(first, 5, seed=1)))
    for b in extend(stored, 4, seed=2), extend(combine(*parts[:2]), 4, seed=2):
        np.testing.assert_array_equal(b.t, np.vstack([part.t for part in parts]))
        assert (b.R, b.call) == (15, first.call)
        assert str(b).split("Call:")[0] == str(first).split("Call:")[0]
        if first.pred_i is not None:
            np.testing.assert_array_equal(b.pred_i, np.vstack([part.pred_i for part in parts]))
    if name in RESAMPLED:
        expected = np.vstack([boot_array(part, indices=True) for part in parts])
        np.testing.assert_array_equal(boot_array(extend(stored, 4, seed=2), True), expected)
    assert (first.R, len(first.t), stream_position()) == (6, 6, before)


@pytest.mark.parametrize("name", ["ordinary", "frequencies", "simple", "antithetic"])
def test_bca_uses_the_resamples_of_every_part(name):
    b = extend(RUNS[name](300, seed=1), 299, seed=2)
    exact = boot_ci(b, 0.8, "bca", L=X - X.mean())
    np.testing.assert_allclose(boot_ci(b, 0.8, "bca").bca, exact.bca, rtol=1e-9)


@pytest.mark.parametrize("name", ["ordinary", "parametric", "geom", "scramble"])
def test_a_seed_that_was_used_does_not_repeat_its_replicates(name):
    def grown():
        b = RUNS[name](5, seed=1)
        for seed in (1, 2, 1, 2, b.seed, None):
            set_seed(1)
            b = pickle.loads(pickle.dumps(extend(b, 5, seed=seed)))
        return b.t

    t = grown()
    assert len(np.unique(t.reshape(7, 5), axis=0)) == 7
    np.testing.assert_array_equal(grown(), t)


def test_nor_does_the_seed_of_a_later_part_of_combined_runs():
    b = extend(combine(boot(X, mean, 5, seed=1), boot(X, mean, 5, seed=2)), 5, seed=2)
    assert len(np.unique(b.t)) == 15

    def simulated(seed):
        return boot(X, np.mean, 5, "parametric", ran_gen=lambda x, _: rstats.rexp(3), seed=seed)

    assert len(np.unique(extend(combine(simulated(1), simulated(2)), 5, seed=2).t)) == 15


def test_runs_from_different_curves_are_not_joined():
    dropout = survfit(AML.time - 0.001 * AML.cens, 1 - AML.cens)
    first, second = (
        censored(F_surv=curve, G_surv=dropout, sim="cond")(5)
        for curve in (POOLED, survfit(AML.time[1:], AML.cens[1:]))
    )
    with pytest.raises(BootError, match="differ in F_surv"):
        combine(first, second)


def test_a_run_is_extended_from_its_curves_as_they_were():
    fitter = pytest.importorskip("lifelines").KaplanMeierFitter().fit(AML.time, AML.cens)
    dropout = survfit(AML.time - 0.001 * AML.cens, 1 - AML.cens)
    b = censored(F_surv=fitter, G_surv=dropout, sim="cond")(5)
    fitter.fit([1, 2])
    dropout.time[:] = 1
    np.testing.assert_array_equal(extend(b, 5, seed=2).t[5:], RUNS["cond"](5, seed=2).t)


def test_a_statistic_that_has_changed_is_reported_but_not_one_that_draws():
    shift = 0
    b = boot(X, lambda x, i: x[i].mean() + shift, 9)
    shift = 1
    with pytest.warns(BootWarning, match="do not belong with the old"):
        extend(b, 9)
    assert extend(boot(X, lambda x, i: x[i].mean() + rstats.rnorm(1), 9), 9).R == 18


def unpicklable():
    b = cases(np.mean, sim="parametric", ran_gen=lambda x, lock: x, mle=threading.Lock())(2)
    with pytest.warns(BootWarning):
        return pickle.loads(pickle.dumps(b))


@pytest.mark.parametrize(
    ("make", "R", "message"),
    [
        (lambda: X, 9, "must be the result of boot"),
        (lambda: boot(X, mean, 9), 0, "R must be at least 1"),
        (lambda: boot(X, mean, 9), 10**13, "memory"),
        (lambda: BootResult(t0=1, t=X), 9, "has its data"),
        (lambda: datasets.load("cd4.nested"), 9, "has its statistic"),
        (lambda: boot(X, mean, [5, 5], weights=[X, 1 / X]), 9, "several rows of weights"),
        (lambda: tilt_boot(X / 100, mean, [99, 5], theta=1.5), 9, "several rows of weights"),
        (unpicklable, 9, "mle could not be restored"),
    ],
)
def test_what_cannot_be_extended_is_refused_before_any_draw(make, R, message):
    b = make()
    before = stream_position()
    with pytest.raises(BootError, match=message):
        extend(b, R)
    assert stream_position() == before


@pytest.fixture(scope="module")
def saved():
    """Open one run of a workspace of R's, which is parsed only once."""
    pytest.importorskip("rdata")
    workspace = _reading.read_file(ROOT / "r_reference" / "saved" / "kinds.RData")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_reading, "read_file", lambda path: workspace)
        yield lambda name, statistic=None: read_rds("kinds.RData", statistic, name=name)


GROUP = pd.Categorical(list("bac") * 4, list("cba"))
FROM_R = {
    "balanced": cases(sim="balanced", strata=GROUP),
    "antithetic": cases(sim="antithetic"),
    "weighted": cases(weights=np.arange(1, 13)),
    "predicting": cases(error, strata=UNEVEN, m=[1, 2]),
    "simple": cases(simple=True),
    "joined": cases(),
    "fixed": functools.partial(
        tsboot, np.log(datasets.load("lynx")), np.mean, l=20, sim="fixed", endcorr=False
    ),
    "scramble": functools.partial(tsboot, X, np.max, sim="scramble", orig_t=False),
    "censored": censored(strata=AML.group),
}


@pytest.mark.parametrize("name", FROM_R)
def test_a_run_of_rs_is_extended_like_our_own(saved, name):
    more = FROM_R[name](7, seed=2)
    b = saved(name, more.statistic)
    np.testing.assert_allclose(extend(b, 7, seed=2).t, np.vstack([b.t, more.t]), rtol=1e-12)


def test_a_run_of_rs_needs_its_functions(saved):
    with pytest.raises(BootError, match=r"Set the result's \.statistic"):
        extend(saved("balanced"), 7)
    b = saved("parametric", np.mean)
    with pytest.raises(BootError, match=r"Set the result's \.ran_gen"):
        extend(b, 7)
    b.ran_gen = lambda x, mle: exponential(x, mle["rate"])
    np.testing.assert_array_equal(extend(b, 7, seed=2).t[99:], RUNS["parametric"](7, seed=2).t)


@pytest.mark.parametrize(
    "name", [name for name in RUNS if RUNS[name].func in (tsboot, censboot, from_cox)]
)
def test_a_pickled_run_names_nothing_private_and_holds_no_fitted_model(name):
    stored = pickle.dumps(extend(RUNS[name](3, seed=1), 3))
    for module in (b"pyboot._", b"rstats._", b"statsmodels.", b"lifelines."):
        assert module not in stored


def test_a_missing_keyword_equals_itself_and_the_joined_run_has_its_own_keywords():
    b = boot(X, lambda x, i, fill: x[i].mean(), 3, fill=np.nan)
    extend(b, 2).kwargs.clear()
    assert list(b.kwargs) == ["fill"]


def test_joined_tilted_runs_have_a_count_for_each_row_of_weights():
    b = combine(*(tilt_boot(X, mean, [0, R], theta=1.1 * np.mean(X), seed=R) for R in (5, 7)))
    assert b.R.tolist() == [5, 7]
    assert b.weights.shape == (2, len(X))
