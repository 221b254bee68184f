"""Pickles of fits, curves and diagnostics name only public classes, and keep their fields."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

from pyboot import block_length, cv_glm, datasets, glm_diag, rstats

CARS = datasets.load("mtcars")


def line():
    return pytest.importorskip("statsmodels.formula.api").ols("mpg ~ wt", CARS).fit()


# A pickle holds the fields by name, so none may be renamed, and a new one needs a default.
RESULTS = {
    "call K delta seed": lambda: cv_glm(CARS, line()),
    "res rd rp cook h sd": lambda: glm_diag(line()),
    "stationary circular": lambda: block_length(CARS[["mpg", "wt"]]),
    "order ar var_pred x_mean aic n_used n_obs order_max partialacf resid method asy_var_coef "
    "x_intercept": (lambda: rstats.ar(CARS.mpg)),
    "time n_risk n_event n_censor surv strata _is_baseline _how _errors _hazards": (
        lambda: rstats.survfit(CARS.mpg, CARS.am, CARS.cyl)
    ),
}


@pytest.mark.parametrize("fields", RESULTS, ids=lambda fields: fields.split()[0])
def test_a_result_opens_by_its_public_name(fields):
    result = RESULTS[fields]()
    stored = pickle.dumps(result)
    assert b"pyboot._" not in stored
    assert b"rstats._" not in stored
    assert list(vars(result)) == fields.split()
    np.testing.assert_equal(vars(pickle.loads(stored)), vars(result))
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    done = subprocess.run([sys.executable, "-c", script], input=stored, capture_output=True)
    assert done.stdout.decode().split() == str(result).split()
