import pickle
import warnings

import numpy as np
import pytest

from pyboot import BootError, BootWarning, DiffersFromR, cv_glm, datasets, rstats
from tests.reference import stream_position

sm = pytest.importorskip("statsmodels.api")
ols, glm = sm.formula.ols, sm.formula.glm

cars = datasets.load("mtcars")
line = ols("mpg ~ wt", cars).fit()
pair = cars[["wt", "mpg"]]


def polyfit(x, y):
    return np.poly1d(np.polyfit(x, y, 1))


def returns_pair(training):
    fitted = polyfit(training.wt, training.mpg)
    return lambda new: (new.mpg, fitted(new.wt))


def returns_predictions(training):
    fitted = polyfit(training.wt, training.y)
    return lambda new: fitted(new.wt)


def on_an_array(training):
    fitted = polyfit(*training.T)
    return lambda new: (new[:, 1], fitted(new[:, 0]))


class Estimator:
    """The part of scikit-learn's interface that cv_glm reads."""

    feature_names_in_ = np.array(["wt"], dtype=object)

    def __init__(self, training):
        self.line = polyfit(training["wt"], training["mpg"])

    def predict(self, features):
        assert list(features.columns) == ["wt"]
        return self.line(np.asarray(features))


@pytest.mark.parametrize("K", [4, None])
@pytest.mark.parametrize(
    ("data", "function"),
    [
        (cars, lambda d: ols("mpg ~ wt", d).fit()),
        (cars, lambda d: ols("mpg ~ wt", d).fit().predict),
        (cars, lambda d: sm.OLS(d.mpg, sm.add_constant(d.wt)).fit()),
        (cars, returns_pair),
        (cars.rename(columns={"mpg": "y"}), returns_predictions),
        (pair.to_numpy(), on_an_array),
        (pair, Estimator),
    ],
)
def test_each_form_of_function_agrees_with_the_fit(data, function, K):
    expected = cv_glm(cars, line, K=K, seed=3).delta
    np.testing.assert_allclose(cv_glm(data, function, K=K, seed=3).delta, expected, rtol=1e-10)


def test_a_single_column_is_its_own_response():
    x = cars.mpg.to_numpy()
    delta = cv_glm(list(x), lambda training: lambda new: training.mean()).delta
    assert delta[0] == pytest.approx(x.var() * (32 / 31) ** 2)


def test_classes_need_not_be_numbers():
    def majority(training):
        return lambda new: np.full(len(new), max("ab", key=list(training).count))

    assert cv_glm(list("aaaab"), majority, lambda y, p: np.mean(y != p)).delta[0] == 0.2


def test_polars_frames():
    frame = pytest.importorskip("polars").DataFrame(pair.to_dict("list"))
    expected = cv_glm(cars, line).delta
    np.testing.assert_allclose(cv_glm(frame, line).delta, expected)
    np.testing.assert_allclose(cv_glm(frame, Estimator).delta, expected)


def test_a_function_that_draws_gets_the_same_folds():
    def drawing(training):
        rstats.sample(range(5))
        return returns_pair(training)

    expected = cv_glm(cars, line, K=4, seed=1).delta
    np.testing.assert_allclose(cv_glm(cars, drawing, K=4).delta, expected)


def test_leave_one_out_of_a_linear_model_needs_no_refits(monkeypatch):
    monkeypatch.setattr("pyboot._validation.refitting.glms.refit", None)
    by_formula = cv_glm(cars, line).delta
    by_cases = cv_glm(cars, line, lambda y, yhat: np.mean((y - yhat) ** 2)).delta
    np.testing.assert_allclose(by_formula, by_cases, rtol=1e-12)


def test_the_seed_repeats_the_folds_and_leaves_the_shared_stream_alone():
    first = cv_glm(cars, line, K=4)
    before = stream_position()
    assert list(cv_glm(cars, line, K=4, seed=first.seed).delta) == list(first.delta)
    assert stream_position() == before


def test_the_result_shows_its_call_and_pickles():
    cv = cv_glm(cars, line, K=4)
    assert cv.call == "cv_glm(data = cars, glmfit = line, K = 4)"
    assert repr(pickle.loads(pickle.dumps(cv))) == repr(cv)


def test_a_cost_may_change_its_arguments():
    def in_place(y, yhat):
        y -= yhat
        return np.mean(y**2)

    np.testing.assert_allclose(cv_glm(cars, line, in_place).delta, cv_glm(cars, line).delta)


def test_the_cost_ignores_the_weights():
    fit = sm.formula.wls("mpg ~ 1", cars, weights=cars.carb).fit()
    y, w = cars.mpg, cars.carb
    others = ((w * y).sum() - w * y) / (w.sum() - w)
    assert cv_glm(cars, fit).delta[0] == pytest.approx(np.mean((y - others) ** 2))


def test_rows_that_the_fit_dropped_must_be_dropped_from_the_data():
    holed = cars.assign(wt=cars.wt.where(cars.carb != 3))
    fit, complete = ols("mpg ~ wt", holed).fit(), holed.dropna()
    with pytest.raises(BootError, match="dropped 3 with missing values"):
        cv_glm(holed, fit)
    expected = cv_glm(complete, returns_pair).delta
    np.testing.assert_allclose(cv_glm(complete, fit).delta, expected)


def test_a_formula_may_use_the_callers_functions_beside_a_spline():
    def tonnes(x):
        return 0.4536 * x

    plain = ols("mpg ~ cr(wt, df=3) - 1", cars)
    scaled = ols("mpg ~ cr(tonnes(wt), df=3) - 1", cars)
    first, second = (cv_glm(cars, model.fit(), K=4, seed=1).delta for model in (scaled, plain))
    np.testing.assert_allclose(first, second)


def test_a_spline_of_three_values_fits_each_value_although_its_knots_coincide():
    with warnings.catch_warnings(action="ignore"):  # statsmodels' own, about the rank
        spline = ols("mpg ~ bs(cyl, df=5)", cars).fit()
    by_level = ols("mpg ~ C(cyl)", cars).fit()
    with pytest.warns(BootWarning, match="glmfit has a deviance"):  # patsy merges 4 and 8
        np.testing.assert_allclose(cv_glm(cars, spline).delta, cv_glm(cars, by_level).delta)


@pytest.mark.filterwarnings("ignore:Using recarray")
def test_record_arrays():
    records = pair.rename(columns={"mpg": "y"}).to_records(index=False)
    for fit in ols("y ~ wt", records).fit(), returns_predictions:
        np.testing.assert_allclose(cv_glm(records, fit).delta, cv_glm(cars, line).delta)


def test_a_function_that_ignores_its_training_data_is_caught():
    with pytest.raises(BootError, match="Fit to its argument"):
        cv_glm(cars, lambda training: line)


def test_a_term_that_depends_on_other_rows_keeps_its_meaning():
    fit = ols("mpg ~ I(wt - np.mean(wt))", cars).fit()
    with pytest.warns(DiffersFromR, match="depends on the other rows"):
        delta = cv_glm(cars, fit).delta
    np.testing.assert_allclose(delta, cv_glm(cars, returns_pair).delta)


def test_a_binomial_case_of_no_weight_keeps_its_response():
    weights = np.r_[0, np.ones(31)]
    fit = glm("am ~ 1", cars, family=sm.families.Binomial(), freq_weights=weights).fit()
    with pytest.warns(DiffersFromR, match="weight 0"):
        assert cv_glm(cars, fit, lambda y, p: y.mean()).delta[0] == cars.am.mean()


def test_the_users_fit_is_the_start_where_the_responses_give_none():
    y = np.array([0, 2, 3, 5, 6, 9, 14, 20])  # a 0 has no logarithm
    design, family = np.c_[np.ones(8), np.arange(8)], sm.families.Gaussian(sm.families.links.Log())

    def fit(rows):
        return sm.GLM(rows[:, 0], rows[:, 1:], family).fit(tol=1e-13)

    data = np.c_[y, design]
    np.testing.assert_allclose(cv_glm(data, fit(data)).delta, cv_glm(data, fit).delta, rtol=1e-4)


def test_a_fit_that_is_not_the_maximum_is_reported():
    early = glm("am ~ wt", cars, family=sm.families.Binomial()).fit(maxiter=1)
    with pytest.warns(BootWarning, match="Check that glmfit converged"):
        cv_glm(cars, early, K=4)


def test_a_cost_that_is_not_finite_is_reported():
    with pytest.warns(BootWarning, match="delta is not finite"):
        cv_glm(cars, line, lambda y, yhat: np.inf, K=2)


def test_a_function_that_fails_on_a_fold_names_the_fold():
    with pytest.raises(BootError, match=r"(?s)predict fold \d+ .*[68]\.0") as caught:
        cv_glm(cars, lambda d: ols("mpg ~ C(carb)", d).fit(), K=4)
    assert caught.value.__cause__ is not None


def without_data():
    fit = ols("mpg ~ wt", cars).fit()
    fit.remove_data()
    return fit


by_weight = cars.sort_values("wt")
from_arrays = sm.OLS(cars.mpg.to_numpy(), sm.add_constant(cars.wt.to_numpy())).fit()
BAD_CALLS = {
    "other values of mpg": lambda: cv_glm(by_weight, line),
    "other values of wt": lambda: cv_glm(cars.assign(wt=2 * cars.wt), line),
    "another order": lambda: cv_glm(by_weight, from_arrays),
    "same order": lambda: cv_glm(by_weight, sm.OLS(np.log(cars.mpg), cars.wt).fit()),
    "got 20 rows for its 32": lambda: cv_glm(cars[:20], line),
    "the response cars.mpg": lambda: cv_glm(cars, ols("cars.mpg ~ cars.wt", cars).fit()),
    "must take all its variables": lambda: cv_glm(cars, ols("mpg ~ cars.wt", cars).fit()),
    "all its variables from data": lambda: cv_glm(cars[["mpg"]], line),
    "must name columns": lambda: cv_glm(cars.to_numpy(), line),
    "data must be the cases": lambda: cv_glm(None, line),
    "data must be a list": lambda: cv_glm(line, cars),
    "outside allowable range.*got 1": lambda: cv_glm(cars, line, K=1),
    "outside allowable range.*got 33": lambda: cv_glm(cars, line, K=33),
    "K must be a finite": lambda: cv_glm(cars, line, K=np.nan),
    "K must be a single": lambda: cv_glm(cars, line, K=True),
    "cost must be a function": lambda: cv_glm(cars, line, 10),
    r"cost must take \(y, yhat\)": lambda: cv_glm(cars, line, lambda y, p, weights: 0),
    "Take the mean": lambda: cv_glm(cars, line, lambda y, p: y - p),
    "value of cost": lambda: cv_glm(cars, line, lambda y, p: None),
    "Call its fit": lambda: cv_glm(cars, line.model),
    "pass a function that fits": lambda: cv_glm(cars, "mpg ~ wt"),
    "a fit of RLM": lambda: cv_glm(cars, sm.formula.rlm("mpg ~ wt", cars).fit()),
    "penalized": lambda: cv_glm(cars, line.model.fit_regularized(alpha=1)),
    "constrained": lambda: cv_glm(cars, glm("mpg ~ wt", cars).fit_constrained("wt = 1")),
    "remove_data": lambda: cv_glm(cars, without_data()),
    "unfitted model": lambda: cv_glm(cars, lambda d: ols("mpg ~ wt", d)),
    "must return a function": lambda: cv_glm(cars, lambda d: 3),
    "which column": lambda: cv_glm(cars, lambda d: lambda new: new.wt),
    "is the response": lambda: cv_glm(datasets.load("cav"), lambda d: lambda new: new.y),
    "for each of the 32 rows": lambda: cv_glm(cars, lambda d: lambda new: [1, 2]),
}


@pytest.mark.parametrize("message", BAD_CALLS)
def test_bad_input_is_refused_and_the_stream_stays(message):
    before = stream_position()
    with pytest.raises(BootError, match=message):
        BAD_CALLS[message]()
    assert stream_position() == before


def test_slips_that_come_from_r_are_named():
    smf = pytest.importorskip("statsmodels.formula.api")
    cars = datasets.load("mtcars").astype({"hp": int})
    with pytest.warns(BootWarning, match="exclusive or"):
        cv_glm(cars, smf.ols("mpg ~ hp + I(hp^2)", cars).fit())
    with pytest.raises(BootError, match="pass K=8"):
        cv_glm(cars, smf.ols("mpg ~ hp", cars).fit(), 8)
