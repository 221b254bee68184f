"""Fitted models against what R recorded. tests/live tries hundreds more at random."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    Boot,
    BootWarning,
    boot,
    boot_ci,
    censboot,
    cv_glm,
    datasets,
    estimators,
    glm_diag,
    prediction_error,
    rstats,
    set_seed,
)
from tests.model_reports import disagreements, without_call
from tests.reference import assert_close, numbers, recorded, stream_position

IN_R = recorded("models")
d = datasets.load("mtcars")
d = d.assign(
    gears=d.gear.astype(int).astype("category"),
    size=d.cyl.map({4: "small", 6: "Mid", 8: "large"}),
    manual=d.am == 1,
    gap=d.qsec.mask(np.isin(np.arange(32), [2, 8])),
)
NEW = d.assign(wt=d.wt + 0.25)
# The formulas find these by name.
degree, z_score = 2, d.drat.to_numpy()


@pytest.mark.filterwarnings("ignore:shoving 'interior' knots")
@pytest.mark.parametrize("case", IN_R["formulas"], ids=lambda case: case["formula"])
def test_a_formula_gives_rs_columns(case):
    report = {part: case[part] for part in ("names", "coefficients")}
    assert not disagreements(rstats.lm(case["formula"], d), NEW, report, "lm")


FITS = {
    "lm": lambda: rstats.lm("mpg ~ poly(wt, 2) + size + gap", d, weights=d.carb),
    "aliased": lambda: rstats.lm("mpg ~ wt + I(2 * wt) + gears", d),
    "few cases": lambda: rstats.lm("mpg ~ wt", d, subset=[0, 4, 4, 8, 19]),
    "saturated": lambda: rstats.lm("mpg ~ wt", d, subset="1:2 * 3"),
    "glm": lambda: rstats.glm("vs ~ wt", rstats.binomial("probit"), d),
    "quasi": lambda: rstats.glm("carb ~ wt + gap + offset(log(cyl))", rstats.quasipoisson, d),
    "rlm": lambda: rstats.rlm("mpg ~ wt + gap", d),
    "nls": lambda: rstats.nls("mpg ~ a * wt^p", d, {"a": 40, "p": -1}),
    "coxph": lambda: rstats.coxph("Surv(round(mpg), vs) ~ wt + gap + strata(am)", d),
}


@pytest.mark.parametrize("name", FITS)
def test_a_fit_says_what_rs_says(name):
    assert not disagreements(FITS[name](), NEW, IN_R[name], name)


def test_steps_to_impossible_means_are_halved():
    edge = {"x": range(1, 11), "y": [1, 0, 0, 0, 0, 1, 3, 4, 9, 12]}
    with pytest.warns(BootWarning, match="glm.fit"):
        fit = rstats.glm("y ~ x", "poisson(identity)", edge, start=[1, 1])
    assert_close(fit.coefficients, IN_R["halved"]["coefficients"], 1e-8)
    assert (fit.iter, fit.boundary) == (IN_R["halved"]["iter"], IN_R["halved"]["boundary"])


@pytest.mark.filterwarnings("ignore::pyboot.BootWarning")
def test_steps_are_halved_in_each_resample_of_a_batch():
    edge = pd.DataFrame({"x": range(1, 13), "y": [1, 0, 2, 1, 3, 2, 1, 5, 4, 9, 3, 12]})
    expected = numbers(IN_R["halved resamples"])
    assert (np.isfinite(expected[:, 0]) & (expected[:, 2] == 1)).any()
    b = boot(edge, estimators.glm("y ~ x", "poisson(identity)"), 60, seed=1)
    # Where a fit ends on the boundary, rounding decides whether its last steps are halved.
    assert_close(b.t, expected[:, :2], 1e-5)


def test_nested_fits_are_compared_as_in_r():
    small, logistic = rstats.lm("mpg ~ wt", d), rstats.glm("vs ~ wt", "binomial", d)
    curve, cox = rstats.nls("mpg ~ p / wt", d, {"p": 10}), rstats.coxph("Surv(mpg, vs) ~ wt", d)
    long = ". ~ (. + hp + drat + qsec + size + gears + disp) + wt:hp + wt:drat + wt:size"
    tables = [
        small.anova(small.update(". ~ . + hp"), small.update(long)),
        small.update(". ~ . * size").anova(small, test="Chisq"),
        logistic.anova(logistic.update("~ . + am")),
        curve.anova(curve.update(". ~ a + .", start={"a": 1, "p": 10})),
        cox.anova(cox.update(". ~ . + am")),
    ]
    assert list(map(without_call, tables)) == IN_R["comparisons"]


def test_choices_may_be_shortened_and_glms_settings_given_loose():
    small, logistic = rstats.lm("mpg ~ wt", d), rstats.glm("vs ~ wt", "binomial", d)
    cox = rstats.coxph("Surv(mpg, vs) ~ wt", d)
    found = {
        "interval": small.predict(NEW, interval="conf"),
        "response": logistic.predict(NEW, type="resp"),
        "pearson": logistic.resid("pear"),
        "partial": small.resid("part"),
        "standard": logistic.rstandard(type="p"),
        "test": logistic.anova(test="Chi").iloc[1, 4],
        "risk": cox.predict(NEW, type="r"),
        "deviance": cox.resid("dev"),
        "ties": cox.update(ties="b").coefficients,
        "settings": rstats.glm("vs ~ wt", "binomial", d, epsilon=0.1, maxit=9).coefficients,
        "base": rstats.lm("mpg ~ C(size, base = 3)", d).predict({"size": ["small"]}),
    }
    for name, expected in IN_R["abbreviations"].items():
        assert_close(np.ravel(found[name]), numbers(expected), 1e-7)


def test_several_responses():
    fit = rstats.lm("cbind(mpg, log(hp)) ~ wt + gap", d)
    assert without_call(fit) == IN_R["several responses"]


def test_contrasts_by_name_and_as_a_matrix():
    contrasts = {"gears": "contr.sum", "size": [[-1, -1], [1, -1], [0, 2]]}
    fit = rstats.lm("mpg ~ gears * size", d, contrasts=contrasts)
    assert_close(fit.coefficients, IN_R["contrasts"], 1e-9)


@pytest.mark.filterwarnings("ignore:glm.fit")
def test_cross_validation_learns_terms_from_each_training_set():
    logistic = rstats.glm("vs ~ poly(wt, 2)", "binomial", d)
    assert_close(cv_glm(d, logistic, K=8, seed=1).delta, IN_R["cv"][0], 1e-8)
    by_function = cv_glm(d, lambda rows: logistic.update(data=rows), K=8, seed=1)
    assert_close(by_function.delta, IN_R["cv"][0], 1e-8)
    for fit in rstats.lm, rstats.glm:
        splines = fit("mpg ~ ns(hp, 3) + size", data=d, weights="carb")
        assert_close(cv_glm(d, splines).delta, IN_R["cv"][1], 1e-10)


OTHER_FITS = {
    "lm": lambda d: rstats.lm("log(mpg) ~ wt + manual", d, weights="carb"),
    "rlm": lambda d: rstats.rlm("log(mpg) ~ poly(wt, degree) + manual", d, maxit=99),
    "weighted rlm": lambda d: rstats.rlm("log(mpg) ~ wt", d, d.carb, psi="bisquare", maxit=99),
    "nls": lambda d: rstats.nls("log(mpg) ~ a + p / wt^(degree / 4)", d, {"a": 1, "p": 1}),
    "weighted nls": lambda d: rstats.nls(
        "log(mpg) ~ a * wt^p", d, {"a": 4, "p": -0.3}, weights=d.carb.to_numpy()
    ),
}


@pytest.mark.parametrize("name", OTHER_FITS)
def test_other_fits_are_assessed_as_r_would_if_they_held_their_response(name):
    fit, expected = OTHER_FITS[name](d), IN_R["other fits"][name]
    set_seed(1)
    assert_close(cv_glm(d, fit, K=4).delta, expected["folds"], 1e-6)
    assert_close(cv_glm(d, fit).delta, expected["single"], 1e-6)
    assert stream_position() == expected["position"]
    assert_close(cv_glm(d, OTHER_FITS[name], K=4, seed=1).delta, expected["folds"], 1e-6)
    assert_close(prediction_error(d, fit, R=25, seed=1).optimism, expected["optimism"], 1e-6)


def test_a_nonlinear_fit_has_the_diagnostics_of_its_tangent_plane():
    found = glm_diag(OTHER_FITS["weighted nls"](d))
    for name, expected in IN_R["tangent"].items():
        assert_close(getattr(found, name), numbers(expected), 1e-6)


def test_diagnostics():
    found = glm_diag(rstats.glm("mpg ~ wt + gap", rstats.Gamma("log"), d))
    for name, expected in IN_R["diagnostics"].items():
        assert_close(getattr(found, name), numbers(expected), 1e-8)


def test_a_cox_fit_gives_its_curves_and_its_resamples():
    veteran = pd.DataFrame(IN_R["censboot"]["data"])
    cox = rstats.coxph("Surv(time, status) ~ karno + strata(group)", veteran)
    assert_close(rstats.survfit(cox).surv, IN_R["censboot"]["surv"], 1e-9)
    censoring = rstats.survfit(veteran.time - 0.001 * veteran.status, 1 - veteran.status)
    strata = np.column_stack([veteran.group, np.ones(len(veteran))])
    arguments = {"F_surv": rstats.survfit(cox), "G_surv": censoring, "cox": cox, "strata": strata}
    b = censboot(veteran, lambda d: d.time.sum(), 5, sim="model", seed=1, **arguments)
    assert_close(b.t, IN_R["censboot"]["t"], 1e-12)


def test_boot_gives_cars_figures():
    fit = rstats.lm("mpg ~ wt", d)
    assert round(Boot(fit, R=199, seed=1).std_error[1], 7) == 0.7045587
    b = Boot(fit, R=199, method="residual", seed=1)
    assert round(b.std_error[1], 7) == 0.5788692
    assert np.round(boot_ci(b, type="bca", index="wt").limits(), 6).tolist() == [
        -6.330139,
        -4.021528,
    ]


def test_factor_cut_and_scale():
    x, expected = [3, 10, 1e5, 0.5, np.nan, 10], IN_R["factors"]
    assert list(rstats.factor(x).categories) == expected["factor"]
    labels = [None if pd.isna(label) else label for label in rstats.cut(x, [0, 3, 1e4, 1e6])]
    assert labels == [None if label == "NA" else label for label in expected["cut"]]
    assert list(rstats.cut(d.hp, 4).cat.categories) == expected["equal"]
    assert list(rstats.cut(1000 + d.wt / 100, 3).cat.categories) == expected["close"]
    assert list(rstats.cut([5, 5], 2).categories) == expected["constant"]
    assert_close(
        rstats.scale(np.column_stack([x, range(1, 7)])).ravel("F"), expected["scale"], 1e-15
    )
    assert_close(rstats.scale(x, False), expected["uncentred"], 1e-15)


def test_the_summaries_of_several_responses_print_as_rs():
    summaries = rstats.lm("cbind(mpg, hp) ~ wt", data=d).summary()
    assert f"{summaries}\n".splitlines() == IN_R["several summaries"]


def test_one_over_a_variable_is_no_term():
    with pytest.warns(BootWarning, match=r"write I\(1/x\)"):
        assert_close(rstats.lm("mpg ~ 1/wt + hp", d).coefficients, IN_R["no term"], 1e-10)


@pytest.mark.parametrize("kind", ["objects", "numpy", "polars", "pandas", "stamps"])
def test_dates_are_days_or_as_a_factor_labels(kind):
    days = (np.datetime64("2020-01-01") + d.carb.to_numpy(int)).astype("datetime64[D]")
    days[4] = np.datetime64("NaT", "D")
    if kind in ("pandas", "stamps"):
        days = pd.Series(days).astype("datetime64[ns]" if kind == "pandas" else object)
    elif kind != "numpy":
        make = pd.Series if kind == "objects" else pytest.importorskip("polars").Series
        days = make(days.tolist())
    for formula, report in zip(("mpg ~ day", "mpg ~ factor(day)"), IN_R["dates"], strict=True):
        fit = pickle.loads(pickle.dumps(rstats.lm(formula, {"mpg": d.mpg, "day": days})))
        assert not disagreements(fit, {"day": days[:4]}, report, "lm")


NEAR = d.assign(twin=d.wt + 1e-9 * d.hp / 100)
OPTIONS = {
    "lm_rank": lambda: rstats.lm("mpg ~ wt + twin", NEAR).rank,
    "glm_rank": lambda: rstats.glm("mpg ~ wt + twin", data=NEAR).rank,
    "levels": lambda: rstats.glm("gears ~ wt", "binomial", d).coefficients,
    "steps": lambda: rstats.glm("I(mpg / 1e3) ~ wt", "gaussian(log)", d).iter,
    "first_step": lambda: rstats.glm("carb ~ wt", "poisson", d, control={"maxit": 1}).coefficients,
    "subset": lambda: rstats.lm("mpg ~ wt", d, "gap > 18", na_action="exclude").fitted(),
    "breslow": lambda: (
        rstats.coxph(
            "survival::Surv(round(mpg), vs + 1, type = 'right') ~ wt + survival::strata(am)",
            d,
            ties="breslow",
        ).coefficients
    ),
    "bisquare": lambda: rstats.rlm("mpg ~ wt", d, psi="bisquare").coefficients,
    "hampel": lambda: rstats.rlm("mpg ~ hp", d, psi="hampel").coefficients,
}


@pytest.mark.filterwarnings("ignore:glm.fit. algorithm did not converge")
@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_does_what_rs_does(name):
    assert_close(OPTIONS[name](), np.atleast_1d(IN_R["options"][name]).tolist(), 1e-8)
