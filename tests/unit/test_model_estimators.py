"""The ready-made regressions: accuracy, routes, and formulas that must be refused."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootWarning,
    DiffersFromR,
    boot,
    boot_array,
    estimators,
    options,
)

RANDOM = np.random.default_rng(7)
DATA = pd.DataFrame(
    {
        "x": RANDOM.normal(size=40),
        "y": RANDOM.exponential(size=40),
        "k": RANDOM.poisson(3, size=40),
        "g": ["a", "b"] * 19 + ["c", "c"],
    }
)


def exact_line(x, y):
    x, y = list(map(Fraction, x)), list(map(Fraction, y))
    x_mean, y_mean = sum(x) / len(x), sum(y) / len(y)
    squares = sum((a - x_mean) ** 2 for a in x)
    slope = sum((a - x_mean) * b for a, b in zip(x, y, strict=True)) / squares
    return [float(y_mean - slope * x_mean), float(slope)]


def assert_exact_lines(b):
    rows = [b.data.iloc[i] for i in boot_array(b, indices=True)]
    np.testing.assert_allclose(b.t, [exact_line(d.x, d.y) for d in rows], rtol=1e-11)


@pytest.mark.parametrize(
    "changes",
    [
        {"x": 1e-12 * DATA.x},
        {"x": 1e-200 * DATA.x},
        {"y": 1e9 + DATA.y},
        {"x": 1e9 + 1e3 * DATA.x, "y": 1e-12 * DATA.y},
        {"x": np.append(1e10, DATA.x[1:]), "y": np.append(DATA.y[1:], 1e12)},
    ],
)
def test_badly_scaled_data_keep_their_digits(changes):
    assert_exact_lines(boot(DATA.assign(**changes), estimators.lm("y ~ x"), 20))


def test_an_offset_that_defeats_r_is_harmless():
    with pytest.warns(DiffersFromR, match="R gives NA for x"):
        b = boot(DATA.assign(x=1e9 + DATA.x), estimators.lm("y ~ x"), 20)
    assert_exact_lines(b)


def test_a_column_that_is_constant_but_for_rounding_is_aliased():
    found = estimators.lm("y ~ x")(DATA.assign(x=[0.3, 0.1 + 0.2] * 20))
    np.testing.assert_allclose(found, [DATA.y.mean(), np.nan])


def test_a_fit_without_degrees_of_freedom_has_no_variance():
    d = pd.DataFrame({"x": [0, 1, np.nan], "y": [1, 3, 5]})
    found = estimators.lm("y ~ x", variance=True)(d, [[0, 1], [1, 2], [2, 2]])
    expected = np.full((3, 4), np.nan)
    expected[0, :2] = [1, 2]
    np.testing.assert_allclose(found, expected)


@pytest.mark.parametrize(
    "statistic",
    [
        estimators.lm("y ~ x + g", variance=True),
        estimators.glm("k ~ x + g", "quasipoisson", variance=True),
    ],
    ids=repr,
)
def test_replicates_do_not_depend_on_the_budget(statistic):
    whole = boot(DATA, statistic, 60, seed=1)
    with options(memory=1000):
        np.testing.assert_array_equal(boot(DATA, statistic, 60, seed=1).t, whole.t)
    assert np.isnan(whole.t).any()


def test_record_arrays_and_polars_frames_give_the_same_fit():
    polars = pytest.importorskip("polars")
    d, statistic = DATA.assign(big=DATA.k > 3), estimators.lm("y ~ .")
    for other in (d.to_records(index=False), polars.DataFrame(d.to_dict("list"))):
        pd.testing.assert_series_equal(statistic(other), statistic(d))


def test_python_spellings_mean_what_r_spellings_mean():
    python, r = "np.log(y) ~ I(x**2) + C(k)", "log(y) ~ I(x^2) + factor(k)"
    np.testing.assert_array_equal(estimators.lm(python)(DATA), estimators.lm(r)(DATA))


def test_a_statsmodels_family_is_used_and_pickled():
    sm = pytest.importorskip("statsmodels.genmod.api")
    family = sm.families.NegativeBinomial(alpha=0.5)
    statistic = pickle.loads(pickle.dumps(estimators.glm("k ~ x", family)))
    expected = sm.GLM(DATA.k, np.column_stack([np.ones(40), DATA.x]), family).fit().params
    np.testing.assert_allclose(statistic(DATA), expected, rtol=1e-4)
    assert repr(statistic) == "glm('k ~ x', NegativeBinomial(Log(), alpha=0.5))"


def test_separation_gives_rs_warnings():
    with pytest.warns(BootWarning) as caught:
        estimators.glm("I(x > 0) ~ x", "binomial")(DATA)
    assert any("fitted probabilities numerically 0 or 1" in str(w.message) for w in caught)


def test_cases_lost_to_a_transformation_are_reported():
    with pytest.warns(BootWarning, match="NaNs produced"):
        found = estimators.lm("y ~ log(x)")(DATA)
    kept = DATA[DATA.x > 0]
    np.testing.assert_allclose(found, exact_line(np.log(kept.x), kept.y))


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("y", "response ~ terms"),
        ("y ~ x + (1 | g)", "random effects"),
        ("y ~ 2 * x", "inside I"),
        ("y ~ d$x", "object 'd' not found"),
        ("y ~ log(x", "unexpected end of input"),
        ("y ~ (x + g", "unexpected end of input"),
        ("y ~ I(0 < x < 1)", "join comparisons with &"),
        ("y ~ lo(x, 3)", r"lo\(\) is not known"),
        ("y ~ np.cumsum(x)", r"np.cumsum\(\) is not known"),
        ("y ~ np.matmul(x, x)", r"np.matmul\(\) is not known"),
        ("y ~ sqrt(k, 3)", "does not take those arguments"),
        ("y ~ as.numeric(g)", "labels cannot be used as numbers"),
        ("y ~ I(2)", "one value per case"),
        ("y ~ X", 'Did you mean "x"'),
        ("y ~ 0", "no coefficient"),
        ("y ~ log(k * 0)", "must be finite"),
        ("y ~ factor(k * 0)", "2 or more levels"),
        ("g ~ x", "must hold numbers"),
        ("cbind(y, k) ~ x", "must be one column"),
    ],
)
def test_a_formula_that_is_not_understood_is_refused(formula, message):
    with pytest.raises(BootError, match=message):
        estimators.lm(formula)(DATA)


@pytest.mark.parametrize(
    ("formula", "family", "message"),
    [
        ("k ~ x", "poison", 'Did you mean "poisson"'),
        ("k ~ x", len, "statsmodels family"),
        ("k ~ x", "binomial", "0 <= y <= 1"),
        ("x ~ y", "poisson", "negative values not allowed"),
        ("x ~ y", "gaussian(link=log)", "valid starting values"),
    ],
)
def test_a_family_must_suit_the_response(formula, family, message):
    with pytest.raises(BootError, match=message):
        estimators.glm(formula, family)(DATA)


def test_formulaics_spellings_are_understood():
    columns = [np.ones(40), DATA.x - DATA.x.mean(), DATA.y**3, np.arctan(DATA.x)]
    fitted = estimators.lm("k ~ center(x) + np.power(y, 3) + np.arctan(x)")(DATA)
    np.testing.assert_allclose(fitted, np.linalg.lstsq(np.column_stack(columns), DATA.k)[0])


def test_a_maker_of_statistics_is_not_taken_for_one():
    with pytest.raises(BootError, match=r"Call it: estimators\.lm\(\.\.\.\)"):
        boot(DATA, estimators.lm, 9)
