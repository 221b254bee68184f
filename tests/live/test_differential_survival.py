"""Models of lifetimes, their checks and their curves give R's numbers and printouts."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, datasets, rstats
from tests.live.bridge import run_in_r
from tests.live.test_differential_optimizers import some
from tests.live.test_differential_reports import assert_has, assert_prints
from tests.live.twins import TIMES, call_in_r, in_r


@pytest.fixture
def survival(r):
    r("library(survival)")
    yield r
    r("detach('package:survival')")


def cases(rng):
    n = rng.choice([40, 90])
    x, a = rng.normal(50, 10, n).round(1), np.resize(["low", "mid", "high"], n)
    life = rng.weibull(rng.choice([0.7, 1, 4]), n) * np.exp(x / 20 + (a == "low") / 2)
    y = life.round(rng.choice([0, 3])) + 1
    columns = {"y": y, "dead": rng.binomial(1, rng.choice([0.6, 1]), n), "x": x, "a": a}
    columns |= {"entry": np.floor(y * rng.uniform(0, 0.6, n)), "g": np.arange(n) % 2}
    return pd.DataFrame(columns | {"id": np.arange(n) // 3, "w": rng.integers(1, 4, n)})


def assert_equal(ours, code, tolerance=1e-7):
    theirs = run_in_r(f"I(as.numeric(unlist({code})))")
    expected = [np.nan if x == "NA" else float(x) for x in theirs]
    np.testing.assert_allclose(np.ravel(ours, "F"), expected, tolerance, 1e-9, err_msg=code)


def fitted(r, function, formula, d, **options):
    settings = call_in_r("", **options)[1:-1].replace('c("w")', "w")
    r(f"d <- {in_r(d)}; fit <- {function}({formula}, d{', ' * bool(options)}{settings})")
    return getattr(rstats, function)(formula, d, **options)


def test_survreg(survival):
    rng = np.random.default_rng(1)
    laws = ["weibull", "exponential", "lognormal", "loglogistic", "gaussian", "logistic"]
    for _ in range(30 * TIMES):
        d, terms = cases(rng), rng.choice(["1", "x", "x + a", "a * g", "0 + a"])
        options = {"dist": rng.choice(laws)} | some(rng, 0.2, weights="w")
        fit = fitted(survival, "survreg", f"Surv(y, dead) ~ {terms}", d, **options)
        assert_equal(fit.summary().table, "summary(fit)$table", 1e-6)
        assert_prints(pickle.loads(pickle.dumps(fit.summary())), "summary(fit)")
        assert_prints(fit, "fit")
        for kind in "response", "quantile", "uquantile":
            found = fit.predict(d[:3], kind, se_fit=True)
            assert_equal(
                np.column_stack([*found.values()]), f"predict(fit, d[1:3, ], '{kind}', TRUE)"
            )
        assert_equal([fit.AIC(), fit.BIC()], "c(AIC(fit), BIC(fit))")


def test_survreg_of_bounds(survival):
    rng = np.random.default_rng(8)
    responses = "lo, hi, type = 'interval2'", "y, dead, type = 'left'"
    for law in ["weibull", "lognormal", "loglogistic", "gaussian"] * 2 * TIMES:
        d = cases(rng)
        bounds = d.y.to_numpy() * rng.choice([1, 1.3, 1.5, np.nan], (2, len(d))) ** [[-1], [1]]
        d, formula = d.assign(lo=bounds[0], hi=bounds[1]), f"Surv({rng.choice(responses)}) ~ x + a"
        fit = fitted(survival, "survreg", formula, d, dist=law, **some(rng, 0.3, weights="w"))
        assert_equal(fit.summary().table, "summary(fit)$table", 1e-6)
        assert_prints(fit.summary(), "summary(fit)")


def test_checks_of_a_cox_model(survival):
    rng = np.random.default_rng(2)
    for _ in range(24 * TIMES):
        d, response = cases(rng), rng.choice(["y, dead", "entry, y, dead"])
        terms = rng.choice(["x", "x + a", "x + a + strata(g)", "x + g + cluster(id)"])
        options = some(rng, 0.3, weights="w", ties="breslow")
        options |= some(rng, 0.3 * ("entry" not in response), robust=True)
        fit = fitted(survival, "coxph", f"Surv({response}) ~ {terms}", d, **options)
        assert_prints(pickle.loads(pickle.dumps(fit.summary(0.9))), "summary(fit, 0.9)")
        scale = rng.choice(["km", "rank", "identity", "log"])
        assert_equal(rstats.cox_zph(fit, scale).table, f"cox.zph(fit, '{scale}')$table")
        assert_prints(rstats.cox_zph(fit, terms=False), "cox.zph(fit, terms = FALSE)")
        assert_prints(rstats.concordance(fit), "concordance(fit)")
        for kind in "martingale", "dfbetas", "schoenfeld", "scaledsch":
            assert_equal(fit.resid(kind), f"resid(fit, '{kind}')")


def test_exact_ties(survival):
    rng = np.random.default_rng(3)
    for _ in range(8 * TIMES):
        d, response = cases(rng), rng.choice(["y, dead", "1 + 0 * x, w == 1"])
        fit = fitted(survival, "coxph", f"Surv({response}) ~ x + g + strata(a)", d, ties="exact")
        assert_equal(fit.summary().coefficients, "coef(summary(fit))")
        assert_prints(fit.summary(), "summary(fit)")


def test_curves_of_a_cox_model(survival):
    rng = np.random.default_rng(4)
    columns = ["time", "n.risk", "surv", "std.err", "lower", "upper", "cumhaz"]
    for _ in range(24 * TIMES):
        d = cases(rng)
        terms = rng.choice(["x", "x + g", "x + strata(g)", "x + strata(a, g)", "x + offset(g)"])
        options = some(rng, 0.3, ties="breslow", robust=True)
        fit = fitted(survival, "coxph", f"Surv(y, dead) ~ {terms}", d, **options)
        new = d[: rng.integers(1, 4)][["x"] if "strata" in terms and rng.random() < 0.5 else [*d]]
        survival(f"new <- {in_r(new)}")
        for given, code in (None, "survfit(fit)"), (new, "survfit(fit, new)"):
            curves, times = (
                rstats.survfit(fit, newdata=given),
                np.quantile(d.y, [0.1, 0.3]) + np.arange(2),
            )
            assert_has(curves, code, columns)
            assert_prints(curves, code)
            assert_prints(curves.summary(times), f"summary({code}, {in_r(times)})")
        if "offset" not in terms:  # with which R's predictions for its own cases disagree
            assert_equal(fit.predict(d[:5], "expected"), "predict(fit, d[1:5, ], 'expected')")


def test_quantiles_and_means_of_curves(survival):
    rng = np.random.default_rng(5)
    for _ in range(30 * TIMES):
        d, groups = cases(rng)[: rng.choice([8, 20, 40])], rng.choice(["1", "g"])
        options = some(rng, 0.5, conf_type=rng.choice(["log-log", "plain"]))
        fit = fitted(survival, "survfit", f"Surv(y, dead) ~ {groups}", d, **options)
        for name, found in fit.quantile([0.1, 0.25, 0.5, 0.75, 1]).items():
            assert_equal(found, f"quantile(fit, c(0.1, 0.25, 0.5, 0.75, 1))${name}")
        for end in d.y.quantile(0.7), d.y.max() + 2:
            found = fit.summary(scale=2, rmean=end).table
            assert_equal(found, f"summary(fit, scale = 2, rmean = {end})$table")


def test_competing_events(survival):
    rng = np.random.default_rng(6)
    for _ in range(10 * TIMES):
        d, groups = cases(rng), rng.choice(["1", "a"])
        fit = fitted(survival, "survfit", f"Surv(y, factor(w)) ~ {groups}", d)
        assert_has(fit, "fit", ["time", "pstate"])
        times = np.quantile(d.y, [0.1, 0.3]) + np.arange(2)
        assert_prints(
            pickle.loads(pickle.dumps(fit.summary(times))), f"summary(fit, {in_r(times)})"
        )
        assert_has(fit.summary(), "summary(fit)", ["time", "pstate"])


AML = datasets.load("aml")
FORMULA = "Surv(time, cens) ~ group"
REFUSALS = {
    "Invalid survival times": lambda: rstats.survreg(FORMULA, AML.assign(time=AML.time - 5)),
    "needs an event": lambda: rstats.survreg(FORMULA, AML.assign(cens=0)),
    "no strata": lambda: rstats.survreg("Surv(time, cens) ~ strata(group)", AML),
    "between 0 and 1": lambda: rstats.survreg(FORMULA, AML).predict(type="quantile", p=50),
    "needs another": lambda: rstats.survreg(FORMULA, AML).anova(),
    "has coefficients": lambda: rstats.cox_zph(rstats.coxph("Surv(time, cens) ~ 1", AML)),
    "a fit from coxph": lambda: rstats.concordance(AML),
    "one score": lambda: rstats.concordance("Surv(time, cens) ~ 1", AML),
    "no weights": lambda: rstats.coxph(FORMULA, AML, "group", ties="exact"),
    "no score residuals": lambda: rstats.coxph(FORMULA, AML, ties="exact").resid("score"),
    "delayed entry": lambda: rstats.survfit(
        rstats.coxph("Surv(time / 2, time, cens) ~ group", AML)
    ),
    "newdata goes with": lambda: rstats.survfit(FORMULA, AML, newdata=AML),
    "lacks a covariate": lambda: rstats.survfit(
        rstats.coxph(FORMULA, AML), newdata={"group": [np.nan]}
    ),
    "above 0": lambda: rstats.survfit(FORMULA, AML).quantile(50),
    "from the first": lambda: rstats.survfit(FORMULA, AML).summary(rmean=1),
    "scale must be positive": lambda: rstats.survfit(FORMULA, AML).summary(scale=0),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_is_refused(message):
    with pytest.raises(BootError, match=message):
        REFUSALS[message]()
