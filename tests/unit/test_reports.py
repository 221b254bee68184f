"""Results that in R are bare lists print as short tables that hold their figures."""

import pkgutil

import numpy as np
import pytest

import pyboot
from pyboot import boot, datasets, estimators, rstats
from tests.contracts.public import public_names

X, CARS = datasets.load("aircondit").hours.to_numpy(), datasets.load("mtcars")
B, LINE = boot(X, estimators.mean(), 999, seed=1), rstats.lm("mpg ~ wt", CARS)
CURVES = rstats.rnorm(999 * 20, seed=1).reshape(999, 20)


def foreign_cox_model():
    models = pytest.importorskip("statsmodels.duration.hazard_regression")
    return models.PHReg(CARS.mpg, CARS[["am"]], CARS.vs).fit()


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: pyboot.block_length(X), "circular"),
        (lambda: pyboot.block_length(CARS[["mpg", "wt"]]), "stationary"),
        (lambda: pyboot.control(B), "k3"),
        (lambda: pyboot.cv_glm(CARS, LINE), "delta"),
        (lambda: pyboot.envelope(mat=CURVES), "overall"),
        (lambda: pyboot.exp_tilt(X - X.mean(), theta=[-10, 20]), "lambda_"),
        (lambda: pyboot.glm_diag(LINE), "cook"),
        (lambda: pyboot.imp_moments(B), "reg"),
        (lambda: pyboot.imp_prob(B), "rat"),
        (lambda: pyboot.imp_quantile(B), "raw"),
        (lambda: pyboot.jackknife(X, np.std), "std_error"),
        (lambda: pyboot.prediction_error(CARS, LINE, R=30), "err_632_plus"),
        (lambda: pyboot.saddle(X / 12, 80), "spa"),
        (lambda: LINE.predict(se_fit=True), "se_fit"),
        (lambda: LINE.predict(CARS[:2], se_fit=True, interval="confidence"), "fit"),
        (lambda: rstats.glm("am ~ wt", "binomial", CARS).predict(se_fit=True), "fit"),
        (lambda: rstats.ar(datasets.load("lynx")), "ar"),
        (lambda: rstats.ar(X, order_max=1), "var_pred"),
        (lambda: rstats.survfit(foreign_cox_model()), "surv"),
    ],
)
def test_a_printout_is_short_and_shows_a_figure(make, field):
    result = make()
    lines, last = repr(result).splitlines(), np.ravel(getattr(result, field))[-1]
    assert len(lines) < 25
    assert max(map(len, lines)) <= 80
    figures = [word for word in repr(result).split() if word.lstrip("-")[:1].isdigit()]
    assert any(np.isclose(float(x), last, 1e-6, 0) for x in figures if x[-1].isdigit())


def test_no_result_shows_as_a_raw_dataclass_or_an_address():
    found = map(pkgutil.resolve_name, public_names())
    raw = {
        cls.__name__
        for cls in found
        if isinstance(cls, type)
        and (cls.__repr__ is object.__repr__ or hasattr(cls.__repr__, "__wrapped__"))
    }
    assert raw <= {"vectorized"}  # a decorator


def test_a_family_shows_as_it_prints():
    assert repr(rstats.binomial("probit")) == "\nFamily: binomial \nLink function: probit \n"
