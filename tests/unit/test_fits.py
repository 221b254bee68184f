"""Fitted models: where names come from, new data, refitting, pickles and bad input."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    Boot,
    BootError,
    BootWarning,
    DiffersFromR,
    boot,
    boot_array,
    cv_glm,
    datasets,
    estimators,
    glm_diag_plots,
    rstats,
)
from pyboot._models import terms
from pyboot._models.robust import PSI
from tests.contracts.public import assert_names_nothing_private

CARS = datasets.load("mtcars")
CARS["size"] = CARS.cyl.map({4: "small", 6: "mid", 8: "large"})
power = 3  # hidden by the variables of that name below


def by_numpy(y, *columns):
    return np.linalg.lstsq(np.column_stack([np.ones(len(y)), *columns]), y)[0]


def assert_same(fit, expected):
    np.testing.assert_allclose(fit.coefficients, expected, rtol=1e-9)


def test_a_name_is_sought_in_the_data_then_in_ever_wider_scopes():
    wt, power = np.zeros(32), 2  # noqa: F841

    def inner():
        return [rstats.lm("mpg ~ I(wt^power + k)", CARS) for k in (5,)][0]  # noqa: RUF015

    assert_same(inner(), by_numpy(CARS.mpg, CARS.wt**2 + 5))


def test_a_module_s_variable_is_found():
    assert_same(rstats.lm("mpg ~ I(wt^power)", CARS), by_numpy(CARS.mpg, CARS.wt**3))


def make_fitter(power):
    return lambda: rstats.lm("mpg ~ I(wt^power)", CARS)


def test_a_variable_of_a_finished_function_is_not_taken_for_the_module_s():
    with pytest.raises(BootError, match=r"power, a variable of make_fitter\(\)"):
        make_fitter(2)()


def as_a_script(code):
    variables = {"rstats": rstats, "CARS": CARS, "boot": boot}
    exec(code, variables)
    return variables["result"]


@pytest.mark.parametrize("maker", ["def make(k): return lambda: {}", "make = lambda k: lambda: {}"])
def test_nor_is_it_while_the_script_that_defines_the_function_runs(maker):
    code = maker.format('rstats.lm("mpg ~ poly(wt, k)", CARS)')
    with pytest.raises(BootError, match="k, a variable of"):
        as_a_script(f"k = 3\n{code}\nresult = make(2)()")


def test_a_statistic_in_a_script_s_comprehension_sees_its_variable():
    statistic = 'lambda d, i: rstats.lm("mpg ~ poly(wt, k)", d.iloc[i]).rank'
    code = f"k = 5\nresult = [boot(CARS, {statistic}, 2, seed=1).t0[0] for k in (1, 2)]"
    assert as_a_script(code) == [2, 3]


def fit_to_cars(formula):
    return rstats.lm(formula, CARS)


def estimate_on_cars(formula):
    return estimators.lm(formula)(CARS)


def test_a_formula_that_is_passed_on_keeps_the_variables_of_the_code_that_wrote_it():
    power = 2  # noqa: F841
    expected = by_numpy(CARS.mpg, CARS.wt**2)
    assert_same(fit_to_cars("mpg ~ I(wt^power)"), expected)
    np.testing.assert_allclose(estimate_on_cars("mpg ~ I(wt^power)"), expected)
    assert_same(CARS.pipe((rstats.lm, "data"), "mpg ~ I(wt^power)"), expected)


def test_a_variable_that_is_none_hides_the_module_s():
    power = None  # noqa: F841
    with pytest.raises(BootError, match="'power' not found"):
        rstats.lm("mpg ~ I(wt^power)", CARS)


@pytest.mark.parametrize("name", ["_weight", "repeat", "function", "in", "next"])
def test_a_column_named_like_a_word_of_r_needs_no_backticks(name):
    data = CARS.assign(**{name: CARS.wt - 3})
    formula = f"mpg ~ {name} + I({name}<-1) + I(size %in% c('in', 'mid', '<-'))"
    expected = by_numpy(CARS.mpg, CARS.wt - 3, CARS.wt < 2, CARS.cyl == 6)
    np.testing.assert_allclose(estimators.lm(formula)(data), expected, rtol=1e-9)


def test_workers_get_the_variables_that_only_a_formula_names():
    shift = np.arange(32.0)  # noqa: F841

    def slope(d, i):
        return rstats.lm("mpg ~ I(wt^power + shift)", d.iloc[i]).coefficients

    shared = boot(CARS, slope, 8, seed=1, parallel="snow", ncpus=2)
    np.testing.assert_array_equal(shared.t, boot(CARS, slope, 8, seed=1).t)


def test_positions_from_python_count_from_0_and_those_in_the_text_from_1():
    i, k = np.array([0, 0, 5, 9, 31]), 6  # noqa: F841
    assert_same(rstats.lm("mpg[i] ~ wt[i]", CARS), by_numpy(CARS.mpg.iloc[i], CARS.wt.iloc[i]))
    assert_same(rstats.lm("mpg[1:5] ~ wt[1:5]", CARS), by_numpy(CARS.mpg[:5], CARS.wt[:5]))
    for formula in "mpg ~ CARS[, k]", "mpg[-i] ~ wt[-i]":
        with pytest.raises(BootError, match="counts from 0 or from 1"):
            rstats.lm(formula, CARS)


def test_a_remainder_has_the_sign_of_the_divisor():
    data = {"x": [-7, 7, -7, 7, -0.5], "k": [3, -3, -3, 3, 2]}
    for code, expected in ("x %% k", [2, -2, -1, 1, 1.5]), ("x %/% k", [-3, -3, 2, 2, -1]):
        fit = rstats.lm(f"I({code}) ~ 1", data)
        np.testing.assert_allclose(fit.fitted_values + fit.residuals, expected)


def test_hampels_weights_follow_his_three_part_psi():
    sizes = np.array([0, 1, 2, 3, 4, 6, 8, 9, np.inf])
    weights = PSI["hampel"].weight(sizes, a=2, b=4, c=8)
    assert weights.tolist() == [1, 1, 1, 2 / 3, 2 / 4, 1 / 6, 0, 0, 0]
    with pytest.raises(BootError, match="needs a <= b < c; got a=5, b=4, c=8"):
        rstats.rlm("mpg ~ wt", datasets.load("mtcars"), psi="hampel", a=5)


def test_resampled_responses_hide_no_variable():
    cars = datasets.load("mtcars")
    fits = rstats.lm("mpg ~ wt", cars), rstats.lm("mpg ~ `y*`", cars.assign(**{"y*": cars.wt}))
    plain, starred = (Boot(fit, R=9, method="residual", seed=1).t for fit in fits)
    np.testing.assert_array_equal(starred, plain)


def test_a_formula_is_compiled_once(monkeypatch):
    compiled = []
    original = terms.compile_variable
    monkeypatch.setattr(terms, "compile_variable", lambda *a: compiled.append(a) or original(*a))
    boot(CARS, lambda d, i: rstats.lm("mpg ~ log(wt + 17)", d.iloc[i]).deviance, 20)
    assert len(compiled) == 2


def test_text_in_a_formula_is_never_run(tmp_path):
    marker = tmp_path / "ran"
    for call in (
        "system('touch {}')",
        "eval(parse(text = 'file.create(\"{}\")'))",
        "np.save('{}', wt)",
    ):
        with pytest.raises(BootError, match="is not known"):
            rstats.lm("mpg ~ " + call.format(marker), CARS)
    assert not list(tmp_path.iterdir())


def test_a_formula_of_thousands_of_terms():
    fit = rstats.lm(
        "mpg ~ " + " + ".join(["wt"] * 3000) + f" + I({' + '.join(['hp'] * 3000)})", CARS
    )
    assert_same(fit, by_numpy(CARS.mpg, CARS.wt, 3000 * CARS.hp))


def test_any_kind_of_table_gives_the_same_fit():
    expected = rstats.lm("mpg ~ wt * size + I(am == 1)", CARS).coefficients
    tables = [CARS.to_dict("list"), CARS.to_records(), CARS.convert_dtypes(), CARS.astype(object)]
    for table in tables:
        found = rstats.lm("mpg ~ wt * size + I(am == 1)", table).coefficients
        pd.testing.assert_series_equal(found, expected)


def test_a_fit_is_not_changed_by_changes_to_its_data_or_its_results():
    data, weights = CARS.copy(), np.arange(1.0, 33)
    fit = rstats.lm("mpg ~ wt", data, weights=weights)
    expected = str(rstats.lm("mpg ~ wt", CARS, weights=weights).summary()).partition("Residuals")[2]
    data.loc[:, "mpg"], weights[:], fit.residuals[:], fit.fitted_values[:] = 0.0, 1, 0, 0
    for same in fit, pickle.loads(pickle.dumps(fit)):
        assert str(same.summary()).endswith(expected)


def test_one_new_case_is_coded_with_the_fit_s_levels_and_constants():
    formula = "mpg ~ poly(wt, 2) + relevel(size, 'mid') + cut(hp, 2) + factor(am, labels = 'box')"
    fit = rstats.lm(formula, CARS)
    with warnings.catch_warnings(action="ignore", category=DiffersFromR):
        singly = [fit.predict(CARS.iloc[[k]])[0] for k in range(32)]
    np.testing.assert_allclose(singly, fit.fitted_values)


def test_a_term_that_r_would_work_out_anew_is_kept_with_a_warning():
    fit = rstats.lm("mpg ~ I(wt - mean(wt))", CARS)
    with pytest.warns(DiffersFromR, match="depends on the other rows"):
        np.testing.assert_allclose(fit.predict(CARS[:3]), fit.fitted_values[:3])


def test_a_prediction_that_needs_an_aliased_coefficient_is_doubted():
    fit = rstats.lm("mpg ~ wt + twice", CARS.assign(twice=2 * CARS.wt))
    fit.predict({"wt": [1], "twice": [2]})
    with pytest.warns(BootWarning, match="rank-deficient"):
        fit.predict({"wt": [1], "twice": [3]})


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ({"WT": [1], "size": ["mid"]}, 'newdata has no column.*Did you mean "WT"'),
        ({"wt": [1], "size": ["huge"]}, "new level huge"),
        ({"wt": ["1"], "size": ["mid"]}, "fitted as numbers, but in newdata it is labels"),
        (np.ones((2, 2)), "newdata with named columns"),
    ],
)
def test_new_data_must_suit_the_fit(new, message):
    with pytest.raises(BootError, match=message):
        rstats.lm("mpg ~ wt + size", CARS).predict(new)


def test_new_data_are_never_ignored():
    x, y = CARS.wt, CARS.mpg  # noqa: F841
    with pytest.raises(BootError, match="no column 'x'"):
        rstats.lm("y ~ x").predict({"wt": np.ones(32)})
    with pytest.raises(BootError, match="newdata would be ignored"):
        rstats.lm("CARS$mpg ~ CARS$wt").predict({"wt": np.ones(32)})
    with pytest.raises(BootError, match="offset was given as values"):
        rstats.lm("mpg ~ wt", CARS, offset=np.ones(32)).predict(CARS)


def test_weights_from_a_column_follow_the_data_in_an_update():
    rows = CARS.iloc[::-1]
    updated = rstats.lm("mpg ~ wt", CARS, weights=CARS.carb).update(data=rows)
    assert_same(updated, rstats.lm("mpg ~ wt", CARS, weights="carb").coefficients)
    assert updated.call == "lm(formula = mpg ~ wt, data = rows, weights = CARS.carb)"


FITS = {
    "lm": lambda: rstats.lm("mpg ~ poly(wt, power) + size", CARS, subset=CARS.hp < 300),
    "several": lambda: rstats.lm("cbind(mpg, hp) ~ wt", CARS),
    "glm": lambda: rstats.glm(
        "I(vs == 1) ~ wt", rstats.binomial("probit"), CARS, weights=CARS.carb
    ),
    "rlm": lambda: rstats.rlm("mpg ~ wt", CARS, psi="bisquare"),
    "nls": lambda: rstats.nls("mpg ~ a + b / wt", CARS, {"a": 1, "b": 1}),
    "coxph": lambda: rstats.coxph("Surv(mpg, vs) ~ wt + strata(am)", CARS),
}


@pytest.mark.parametrize("name", FITS)
def test_a_fit_and_its_summary_are_pickled_under_public_names(name):
    fit = FITS[name]()
    for result in fit, fit.summary(), *([fit.anova()] if name in ("lm", "glm", "coxph") else []):
        assert_names_nothing_private(stored := pickle.dumps(result))
        assert str(pickle.loads(stored)) == str(result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.lm("mpg ~ wgt", CARS), 'Did you mean "wt"'),
        (lambda: rstats.lm("mpg ~ pol(wt, 2)", CARS), 'Did you mean "poly"'),
        (lambda: rstats.lm("mpg ~ wt"), "Pass the table that holds it as data="),
        (lambda: rstats.lm(CARS, "mpg ~ wt"), "named columns"),
        (lambda: rstats.glm("am ~ wt", CARS), "The data come third"),
        (lambda: rstats.glm("am ~ wt", "binomal", CARS), 'Did you mean "binomial"'),
        (lambda: rstats.glm("am ~ wt", "binomial", CARS, control={"maxiter": 5}), '"maxit"'),
        (lambda: rstats.lm("mpg ~ wt", CARS, subset=[1, 32]), "positions from 0 to 31"),
        (lambda: rstats.lm("mpg ~ wt", CARS, subset=[True, False]), "one value per row"),
        (lambda: rstats.lm("mpg ~ wt", CARS, weights=-CARS.wt), "negative weights not allowed"),
        (lambda: rstats.lm("mpg ~ wt", CARS, weights=[1, 2]), "variable lengths differ"),
        (lambda: rstats.lm("mpg ~ wt", CARS, contrasts={"wt": "contr.sum"}), "must name factors"),
        (
            lambda: rstats.lm("mpg ~ wt", CARS.where(CARS.hp < 300), na_action="fail"),
            "1 of the cases",
        ),
        (lambda: rstats.lm("mpg ~ wt^0.5", CARS), r"write I\(x\^2\)"),
        (lambda: rstats.lm("mpg ~ wt", CARS).confint("weight"), "parm must be"),
        (lambda: rstats.lm("mpg ~ wt", CARS).update(dta=CARS), 'Did you mean "data"'),
        (lambda: FITS["lm"]().anova(rstats.lm("mpg ~ 1", CARS)), "same size of dataset"),
        (lambda: rstats.rlm("mpg ~ wt", CARS, method="MM"), 'only method="M"'),
        (lambda: rstats.nls("mpg ~ a + b * wt", CARS, {"a": 1}), "give it a value in start"),
        (lambda: rstats.nls("mpg ~ a * b * wt", CARS, {"a": 1, "b": 1}), "singular gradient"),
        (lambda: rstats.coxph("mpg ~ wt", CARS), r"must be Surv\(time, status\)"),
        (lambda: rstats.coxph("Surv(mpg, gear) ~ wt", CARS), "status of 0 or 1"),
        (lambda: cv_glm(CARS[::-1], rstats.lm("mpg ~ wt", CARS)), "other values of mpg"),
        (lambda: cv_glm(CARS, rstats.lm("mpg ~ factor(carb)", CARS)), "new level"),
        (lambda: Boot(FITS["glm"](), method="residual"), "errors that add to the mean"),
        (lambda: Boot(FITS["rlm"](), 999), "pass R=999"),
        (lambda: Boot(FITS["rlm"](), stype="f"), 'stype must be "i"'),
        (lambda: Boot(rstats.lm("cbind(mpg, hp) ~ wt", CARS)), "one of fit.fits"),
        (
            lambda: Boot(rstats.lm("mpg ~ wt", CARS, [0, 0, 1, 2, 3]), method="residual"),
            "repeats some",
        ),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(BootError, match=message):
        call()


def test_a_wrong_field_gets_a_suggestion():
    fit = rstats.lm("mpg ~ wt", CARS)
    for owner, name, meant in (
        (fit, "params", "coefficients"),
        (fit.summary(), "rsquared", "r_squared"),
    ):
        with pytest.raises(AttributeError, match=f'Did you mean "{meant}"'):
            getattr(owner, name)


def test_many_ordered_levels_get_accurate_contrasts():
    x = np.repeat(np.arange(25.0), 2)
    with pytest.warns(DiffersFromR, match="25 ordered levels"):
        fit = rstats.lm("y ~ ordered(x)", {"x": x, "y": x**3})
    columns = fit.model_matrix().to_numpy()[::2, 1:]
    np.testing.assert_allclose(columns.T @ columns, np.eye(24), atol=1e-13)
    np.testing.assert_allclose(fit.coefficients.iloc[4:], 0, atol=1e-9)


def test_the_sequential_anova_of_a_cox_model_keeps_its_weights():
    fit = rstats.coxph("Surv(mpg, vs) ~ wt + am", CARS, weights="carb")
    with pytest.warns(DiffersFromR, match="leaves the weights"):
        assert fit.anova().loc["wt", "loglik"] == pytest.approx(fit.update(". ~ wt").logLik())


def test_boot_refits_each_kind_of_model_to_the_resampled_cases():
    for fit in FITS["rlm"](), FITS["nls"](), rstats.glm("carb ~ wt", "poisson", CARS):
        b = Boot(fit, R=4, seed=1)
        expected = [fit.update(data=CARS.iloc[i]).coefficients for i in boot_array(b, indices=True)]
        np.testing.assert_allclose(b.t, expected, rtol=1e-6)
        np.testing.assert_array_equal(pickle.loads(pickle.dumps(b)).t, b.t)


def test_boot_resamples_the_cases_of_a_subset():
    with pytest.warns(DiffersFromR, match="first 13 rows"):
        b = Boot(rstats.lm("mpg ~ wt", CARS, subset="am == 1"), R=9, seed=1)
    np.testing.assert_allclose(b.t, Boot(rstats.lm("mpg ~ wt", CARS[CARS.am == 1]), R=9, seed=1).t)


def test_boot_gives_nan_where_a_level_is_lost():
    b = Boot(rstats.lm("mpg ~ factor(carb > 4)", CARS), lambda f: f.deviance, ["rss"], R=40, seed=1)
    lost = boot_array(b)[:, CARS.carb > 4].sum(axis=1) == 0
    assert lost.any()
    np.testing.assert_array_equal(np.isnan(b.t[:, 0]), lost)
    assert b.names == ("rss",)


def test_diagnostic_plots_take_a_fit():
    plt = pytest.importorskip("matplotlib.pyplot")
    fit = rstats.glm("vs ~ wt", "binomial", CARS)
    panels = glm_diag_plots(fit)
    np.testing.assert_allclose(panels[0].lines[0].get_xdata(), fit.linear_predictors)
    plt.close("all")


def test_a_ready_made_model_takes_names_from_where_it_is_made():
    power = 2  # noqa: F841
    statistic = pickle.loads(pickle.dumps(estimators.lm("mpg ~ I(wt^power)")))
    np.testing.assert_allclose(statistic(CARS), by_numpy(CARS.mpg, CARS.wt**2))


def test_a_fit_keeps_its_own_settings_and_weights():
    start = {"a": 1, "b": 10}
    fit = rstats.nls("mpg ~ a + b / wt", CARS, start, weights=CARS.carb)
    before = fit.AIC()
    start["c"], fit.weights[:] = 1, 1
    assert fit.AIC() == pickle.loads(pickle.dumps(fit)).AIC() == before


def test_new_data_may_be_one_row_or_none():
    fit = rstats.lm("mpg ~ wt * size", CARS)
    np.testing.assert_allclose(fit.predict(CARS.iloc[3]), fit.fitted_values[3:4])
    assert fit.predict(CARS.iloc[:0]).shape == (0,)
    assert np.isnan(fit.predict({"wt": [3], "size": [np.nan]})).all()


@pytest.mark.parametrize("formula", ["mpg ~ factor(dose)", "mpg ~ group"])
@pytest.mark.parametrize(("fitted", "new"), [(float, int), (int, float)])
def test_a_number_finds_its_level_whatever_its_type(formula, fitted, new):
    dose = (1e5 * CARS.cyl).astype(fitted)
    fit = rstats.lm(formula, CARS.assign(dose=dose, group=dose.astype("category")))
    predicted = fit.predict(dict.fromkeys(("dose", "group"), new(6e5)))
    np.testing.assert_allclose(predicted, CARS.mpg[CARS.cyl == 6].mean())


@pytest.mark.parametrize("as_objects", [False, True])
def test_times_without_a_zone_are_refused_as_their_unit_is_unclear(as_objects):
    times = pd.Series(pd.date_range("2020", periods=32, freq="h"))
    with pytest.raises(BootError, match=r"use column\.dt\.date"):
        rstats.lm("mpg ~ t", {"mpg": CARS.mpg, "t": times.astype(object) if as_objects else times})
    with pytest.raises(BootError, match="durations"):
        rstats.lm("mpg ~ t", {"mpg": CARS.mpg, "t": times - times[0]})


def test_a_column_read_as_times_is_not_taken_for_dates():
    text = "y,t\n1,2020-01-01\n3,2020-01-02\n9,\n"
    dates, times = (
        rstats.read_csv(text=text, na_strings="", colClasses=["numeric", kind])
        for kind in ("Date", "POSIXct")
    )
    assert rstats.lm("y ~ t", dates).coefficients["t"] == pytest.approx(2)
    fit = rstats.lm("y ~ t", times)
    assert fit.coefficients["t"] == pytest.approx(2 / 86400)
    with pytest.raises(BootError, match="fitted as times"):
        fit.predict(dates)
    for term in ("I(t - t[1])", "factor(t)", "I(t == '2020-01-01')"):
        with pytest.raises(BootError, match="times"):
            rstats.lm(f"y ~ {term}", times)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.lm("mpg ~ wt", CARS).resid("p"), "type must be one of"),
        (lambda: rstats.lm("mpg ~ wt", CARS).predict(interval=""), "interval must be one of"),
        (lambda: rstats.glm("mpg ~ wt", data=CARS).anova(test="C"), "test must be one of"),
        (lambda: rstats.coxph("Surv(mpg, vs) ~ wt", CARS, ties="e"), "ties must be one of"),
        (lambda: rstats.glm("mpg ~ wt", data=CARS, maxit=9, control={}), "beside control"),
        (lambda: rstats.glm("mpg ~ wt", data=CARS, maxit=0), "maxit must be at least 1"),
        (lambda: rstats.lm("mpg ~ C(factor(cyl), sum, base = 2)", CARS), "only contr.treatment"),
        (lambda: rstats.lm("mpg ~ C(factor(cyl), base = 4)", CARS), "number of a level"),
        (lambda: rstats.lm("mpg ~ rank(wt, ties = 'random')", CARS), "ties.method must"),
        (lambda: rstats.lm("mpg ~ rank(wt, FALSE)", CARS), "na.last must"),
        (lambda: rstats.lm("mpg ~ rep(1:2, 1e9)", CARS), "ten million"),
        (lambda: rstats.lm("mpg ~ rep(1:2, 1:3)", CARS), "times must be one count"),
        (lambda: rstats.lm("mpg ~ seq_along(wt)", CARS).predict(CARS[:3]), "Make it a column"),
        (lambda: rstats.lm("mpg ~ I(1:length(wt))", CARS).predict(CARS[:3]), "Make it a column"),
    ],
)
def test_unclear_choices_and_sequences_are_refused(call, message):
    with pytest.raises(BootError, match=message):
        call()


def test_new_cases_are_ranked_among_the_fitted_ones():
    fit = rstats.lm("y ~ rank(x)", {"y": [1, 2.5, 2.5, 4], "x": [10, 20, 20, 50]})
    with pytest.warns(BootWarning, match="depends on the other rows"):
        np.testing.assert_allclose(fit.predict({"x": [50, 20, 15]}), [4, 2.5, 1.5])


def test_a_response_s_label_does_not_replace_a_predictor():
    assert_same(rstats.lm("cbind(wt = mpg, hp) ~ wt", CARS).fits["wt"], by_numpy(CARS.mpg, CARS.wt))


def test_a_notebook_shows_an_anova_as_text():
    assert rstats.lm("mpg ~ wt", CARS).anova()._repr_html_() is None


def test_boot_gives_nan_where_a_robust_fit_is_singular():
    data = CARS.assign(rare=1.0 * (CARS.carb == 8))
    b = Boot(rstats.rlm("mpg ~ wt + rare", data, maxit=200), R=10, seed=1)
    np.testing.assert_array_equal(np.isnan(b.t[:, 0]), boot_array(b) @ data.rare == 0)


@pytest.mark.parametrize("is_linear", [True, False])
def test_boot_adds_residuals_on_the_scale_of_each_case_s_weight(is_linear):
    roots, x = np.sqrt(CARS.carb.to_numpy()), np.column_stack([np.ones(32), CARS.wt])
    fit = (
        rstats.lm("mpg ~ wt", CARS, weights="carb")
        if is_linear
        else rstats.nls("mpg ~ a + b * wt", CARS, {"a": 30, "b": -5}, weights="carb")
    )
    inverse, errors = np.linalg.pinv(x * roots[:, None]), fit.residuals * roots
    if is_linear:
        errors = errors / np.sqrt(1 - np.diag(x * roots[:, None] @ inverse))
        errors -= errors.mean()
    b = Boot(fit, R=5, method="residual", seed=1)
    np.testing.assert_allclose(b.t, b.t0 + errors[boot_array(b, indices=True)] @ inverse.T, 1e-6)


def test_boot_starts_a_nonlinear_fit_from_its_estimates():
    fit = rstats.nls("mpg ~ a * wt^p", CARS, {"a": 5, "p": 1})
    assert Boot(fit, lambda refit: refit.iter, R=10, seed=1).t.max() < fit.iter
