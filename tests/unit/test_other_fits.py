"""Robust, nonlinear and Cox fits in cv_glm, prediction_error and glm_diag."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

from pyboot import BootError, BootWarning, cv_glm, datasets, glm_diag, prediction_error, rstats

CARS = datasets.load("mtcars")
COX = rstats.coxph("Surv(mpg, vs) ~ wt", CARS)
FITTERS = [
    lambda d, **more: rstats.rlm("mpg ~ wt", d, maxit=99, **more),
    lambda d, **more: rstats.nls("mpg ~ a + b / wt", d, {"a": 1, "b": 10}, **more),
]


@pytest.mark.parametrize("fit", FITTERS, ids=["rlm", "nls"])
def test_the_data_must_be_the_fitted_cases(fit):
    with pytest.raises(BootError, match="other values of mpg"):
        cv_glm(CARS[::-1], fit(CARS))
    part = fit(CARS, subset="am == 0 | cyl == 8", weights=CARS.carb)
    with pytest.raises(BootError, match="32 rows for its 21"):
        prediction_error(CARS, part)
    rows = CARS[(CARS.am == 0) | (CARS.cyl == 8)]
    ours, plain = (cv_glm(rows, f, K=3, seed=1) for f in (part, fit(rows, weights="carb")))
    np.testing.assert_allclose(ours.delta, plain.delta)


def test_a_rare_level_in_a_robust_fit():
    data = CARS.assign(g=["a"] * 30 + ["b"] * 2)
    with pytest.warns(BootWarning, match="could not estimate every coefficient"):
        prediction_error(data, rstats.rlm("mpg ~ wt + g", data, maxit=999), R=30, seed=1)
    with pytest.raises(BootError, match=r"could not predict fold .* new level"):
        cv_glm(CARS, rstats.rlm("mpg ~ factor(carb)", CARS, maxit=99), seed=1)


@pytest.mark.parametrize("assess", [cv_glm, prediction_error])
@pytest.mark.parametrize("model", [COX, lambda rows: COX.update(data=rows)])
def test_a_cox_fit_predicts_no_response(assess, model):
    with pytest.raises(BootError, match="only relative risks"):
        assess(CARS.assign(y=CARS.mpg), model)


def test_the_cure_for_a_cox_fit_works():
    def fit(training):
        cox = COX.update(data=training)
        return lambda new: (np.arange(len(new)), cox.predict(new))

    def concordance(rows, risks):
        time, event = CARS.mpg.to_numpy()[rows.astype(int)], CARS.vs.to_numpy()[rows.astype(int)]
        return (risks[:, None] > risks)[(time[:, None] < time) & (event[:, None] == 1)].mean()

    assert 0.5 < cv_glm(CARS, fit, concordance, K=2, seed=1).delta[0] < 1


@pytest.mark.parametrize(("fit", "cure"), [(FITTERS[0](CARS), "rstats.lm"), (COX, "dfbeta")])
def test_diagnostics_that_have_no_meaning_are_refused(fit, cure):
    with pytest.raises(BootError, match=cure):
        glm_diag(fit)


def test_a_stored_fit_can_be_updated_in_a_new_session():
    stored = pickle.dumps(rstats.lm("mpg ~ wt", datasets.load("mtcars")))
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).update('. ~ . + hp').formula)"
    done = subprocess.run([sys.executable, "-c", script], input=stored, capture_output=True)
    assert done.stdout.strip() == b"mpg ~ wt + hp"


def test_equal_cases_get_equal_hazards():
    fit = rstats.coxph("Surv(mpg, vs) ~ wt + hp + disp + drat + am", CARS)
    for row in range(len(CARS)):
        assert np.ptp(fit.predict(CARS.iloc[[row] * 23])) == 0
