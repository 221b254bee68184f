"""What boot_ci, norm_ci and empinf refuse, and what they do where R has no answer."""

import math
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    boot,
    boot_ci,
    coverage,
    empinf,
    envelope,
    norm_ci,
    rstats,
)

X = np.array([3.0, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487])
INFLUENCE = X - X.mean()


def mean(d, i):
    return d[i].mean()


def bca_by_hand(t0, t, influence, conf):
    """Davison and Hinkley's (5.21), with their interpolation (5.8) between ordered replicates."""
    t = np.sort(t[np.isfinite(t)])
    z0, a = norm.ppf(np.mean(t < t0)), np.sum(influence**3) / (6 * np.sum(influence**2) ** 1.5)
    z = z0 + norm.ppf([(1 - conf) / 2, (1 + conf) / 2])
    scores = norm.ppf(np.arange(1, len(t) + 1) / (len(t) + 1))
    return np.interp(z0 + z / (1 - a * z), scores, t)


def assert_bca_of_the_mean(ci, b, conf):
    assert_allclose(ci.limits("bca"), bca_by_hand(X.mean(), b.t[:, 0], INFLUENCE, conf))


@pytest.fixture
def b():
    return boot(X, lambda d, i: {"mean": d[i].mean(), "variance": d[i].var() / 12}, 199)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"conf": 95}, "write 0.95"),
        *[({"conf": conf}, "strictly between 0 and 1") for conf in (1, 0, -0.5, math.nan)],
        ({"conf": []}, "at least one level"),
        ({"conf": "95%"}, "conf must be a level"),
        ({"type": "percentile"}, 'Did you mean "perc"'),
        ({"type": ["norm", "BCa"]}, 'Did you mean "bca"'),
        ({"type": "normal"}, 'Did you mean "norm"'),
        ({"type": []}, "at least one interval"),
        ({"alternative": "two.sided"}, 'Did you mean "two-sided"'),
        *[({"index": index}, "index counts from 1") for index in (0, -1, True, 1.5)],
        ({"index": (5, 2)}, "index out of bounds"),
        ({"index": (1, 2, 1)}, "optionally, its variance"),
        ({"index": "maen"}, 'Did you mean "mean"'),
        ({"t0": 1.0}, "'t' and 't0' must be supplied together"),
        ({"t0": 1.0, "t": X}, r"one value per replicate \(199\)"),
        ({"var_t": X}, r"one value per replicate \(199\)"),
        ({"var_t0": -1}, "must not be negative"),
        ({"L": X[:6]}, r"one value per case \(12\)"),
        ({"h": "log"}, "h must be a function"),
        ({"h": lambda t: np.log(-t), "type": "perc"}, "for every replicate"),
        ({"method": "BCa"}, 'Did you mean "type"'),
        ({"config": 0.9}, 'Did you mean "conf"'),
    ],
)
def test_boot_ci_refuses(b, arguments, message):
    with pytest.raises(BootError, match=message):
        boot_ci(b, **arguments)


@pytest.mark.parametrize("index", ["variance", "t2*", 2.0, np.int64(2), [2]])
def test_an_output_is_chosen_by_its_printed_number_or_its_name(b, index):
    expected = np.sort(b.t[:, 1])[[49, 149]]
    assert_array_equal(boot_ci(b, 0.5, "perc", index).limits(), expected)


def test_the_result_has_rs_fields_and_their_short_forms(b):
    ci = boot_ci(b, [0.5, 0.8], ["norm", "stud", "perc"])
    assert (ci.normal.shape, ci.student.shape, ci.basic, ci.bca) == ((2, 3), (2, 5), None, None)
    assert (ci.norm is ci.normal, ci.stud is ci.student, ci.perc is ci.percent) == (True,) * 3
    with pytest.raises(BootError, match="hinv must be a function"):
        ci.print(hinv=3)


@pytest.mark.parametrize("kind", ["norm", "basic", "stud", "perc", "bca"])
@pytest.mark.parametrize("hinv", [None, np.negative])
def test_limits_are_ordered_under_a_decreasing_transformation(b, kind, hinv):
    low, high = boot_ci(b, 0.8, kind).limits()
    ci = boot_ci(b, 0.8, kind, h=np.negative, hdot=lambda t: -1, hinv=hinv)
    assert_allclose(ci.limits(), (low, high) if hinv else (-high, -low))


def test_a_transformation_may_be_written_for_single_numbers(b):
    by_math = boot_ci(b, 0.8, h=math.log, hdot=lambda t: 1 / t, hinv=math.exp)
    by_numpy = boot_ci(b, 0.8, h=np.log, hdot=np.reciprocal, hinv=np.exp)
    assert_allclose(by_math.to_frame()[["lower", "upper"]], by_numpy.to_frame()[["lower", "upper"]])


@pytest.mark.parametrize(
    "interval",
    [
        lambda b: boot_ci(b, 0.8, "bca", h=lambda t: np.log(t - 100)).limits(),
        lambda b: boot_ci(b, 0.8, "perc", hinv=lambda t: np.log(t - 100)).limits(),
        lambda b: norm_ci(t0=1, var_t0=4, hinv=np.sqrt)[0, 1:],
    ],
)
def test_a_limit_that_a_transformation_loses_is_reported(b, interval):
    with pytest.warns(BootWarning, match="h or hinv is not defined"):
        assert np.isnan(interval(b)).tolist() == [True, False]


def test_extreme_ranks_take_the_smallest_and_largest_replicates_and_warn_once():
    b = boot(X, mean, 19)
    with pytest.warns(BootWarning, match="extreme order statistics used as endpoints") as caught:
        ci = boot_ci(b, [0.9, 0.95], ["basic", "perc"])
    assert [warning.filename for warning in caught] == [__file__]
    assert_allclose(ci.percent[:, 3:], [[b.t.min(), b.t.max()]] * 2)


def test_own_replicates_without_variances_have_no_studentized_interval(b):
    with pytest.warns(BootWarning, match="bootstrap variances needed"):
        ci = boot_ci(b, 0.8, t0=b.t0[0], t=b.t[:, 0])
    assert ci.student is None
    assert "Studentized" not in str(ci)
    assert_bca_of_the_mean(ci, b, 0.8)


@pytest.mark.parametrize("value", [3, 0, -3, 0.1, -1e-20])
def test_a_constant_of_any_sign_gives_intervals_of_zero_width(value):
    with pytest.warns(BootWarning, match="All values of t are equal"):
        ci = boot_ci(boot([value] * 8, mean, 99))
    table = ci.to_frame()
    assert table.type.tolist() == ["norm", "basic", "perc"]
    assert (table.lower == table.upper).all()
    assert_allclose(table.lower, value)
    assert "Percentile" in str(ci)


@pytest.mark.parametrize("centre", [1, -1])
def test_a_small_spread_is_not_constant(centre):
    low, high = boot_ci(boot(centre + X * 1e-12, mean, 199), type="perc").limits()
    assert low < high


def test_a_single_replicate_is_constant():
    with pytest.warns(BootWarning, match="All values of t are equal"):
        assert boot_ci(BootResult(t0=1, t=[2])).limits("perc") == (2, 2)


@pytest.mark.parametrize(
    ("t", "message"),
    [
        ([], r"no replicates \(R = 0\)"),
        ([math.nan, math.inf], "All 2 replicates are NaN or infinite"),
        ([1, 1, math.nan], "All finite replicates equal 1"),
    ],
)
def test_replicates_that_give_no_interval(t, message):
    with pytest.raises(BootError, match=message):
        boot_ci(BootResult(t0=1, t=t))


def test_several_rows_of_weights_have_influence_values_but_no_intervals():
    b = boot(X, mean, [10, 10], weights=[np.ones(12), np.arange(12, 24)])
    assert_allclose(empinf(b), INFLUENCE)
    with pytest.raises(BootError, match="imp_quantile"):
        boot_ci(b)


@pytest.mark.filterwarnings("ignore:.*(left out|extreme order)")
def test_the_jackknife_takes_over_wherever_the_regression_has_too_few_replicates():
    b = boot(X, mean, 11)
    assert_bca_of_the_mean(boot_ci(b, 0.5, "bca", t0=b.t0, t=b.t[:, 0]), b, 0.5)
    b = boot(X, mean, 20)
    b.t[10:] = np.nan
    assert_bca_of_the_mean(boot_ci(b, 0.5, "bca"), b, 0.5)


def test_the_jackknife_takes_over_where_a_case_was_never_drawn():
    b = boot(X, mean, 99, weights=[0] + [1] * 11)
    assert_allclose(empinf(b), INFLUENCE)
    with pytest.raises(BootError, match="varying frequencies"):
        empinf(b, type="reg")


def test_filtered_replicates_are_used_afresh():
    b = boot(X, mean, 199)
    b.t = b.t[b.t[:, 0] < 200]
    assert_allclose(b.bias, b.t.mean() - X.mean())
    with pytest.warns(BootWarning, match="come from the jackknife"):
        ci = boot_ci(b, 0.8, "bca")
    assert len(b.t) == ci.R
    assert_bca_of_the_mean(ci, b, 0.8)


def test_bca_is_undefined_when_no_case_has_influence():
    b = boot([1, 2, 3, 4, 5, 5, 5, 6, 7, 8, 9] * 2 + [1, 9] * 30, lambda d, i: np.median(d[i]), 60)
    with pytest.raises(BootError, match="influence values are all zero"):
        boot_ci(b, type="bca")


def test_a_parametric_run_has_every_interval_but_bca():
    def simulate(d, mle):
        return rstats.rexp(12, 1 / mle)

    b = boot(X, lambda d: (d.mean(), d.var()), 199, sim="parametric", ran_gen=simulate, mle=108)
    with pytest.warns(BootWarning, match="BCa intervals not defined"):
        assert boot_ci(b).to_frame().type.tolist() == ["norm", "basic", "stud", "perc"]
    with pytest.raises(BootError, match="BCa intervals not defined"):
        boot_ci(b, type="bca")
    assert_bca_of_the_mean(boot_ci(b, 0.8, "bca", L=INFLUENCE), b, 0.8)
    unskewed = bca_by_hand(X.mean(), b.t[:, 0], np.array([-1, 1]), 0.8)
    assert_allclose(boot_ci(b, 0.8, "bc").limits(), unskewed)


def test_a_jackknife_that_shifts_groups_held_by_position_warns():
    def last_case_by_position(d, i):
        return d[i[:11]].mean() - (d[i[11]] if len(i) > 11 else np.nan)

    with pytest.warns(BootWarning, match="split them by their labels"):
        assert np.isnan(empinf(boot(X, last_case_by_position, 5))).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": None}, "neither 'data' nor bootstrap object"),
        ({"statistic": None}, "neither 'statistic' nor bootstrap object"),
        ({"stype": None}, 'pass stype="i"'),
        ({"statistic": lambda d, i: math.nan}, "not finite"),
        ({"strata": [1, 2]}, "one label per case"),
        ({"type": "jackknife"}, 'Did you mean "jack"'),
        ({"type": "pos", "stype": "x"}, "stype must be one of"),
        ({"type": "inf"}, 'stype must be "w"'),
        ({"type": "reg"}, "bootstrap object needed"),
        ({"eps": 0}, "eps must be positive"),
    ],
)
def test_empinf_refuses(arguments, message):
    with pytest.raises(BootError, match=message):
        empinf(**{"data": X, "statistic": mean, "stype": "i", **arguments})


@pytest.mark.parametrize(
    "other", [{"data": X + 1}, {"strata": [1, 2] * 6}, {"statistic": lambda d, i: d[i].std()}]
)
def test_empinf_reports_what_the_run_overrules(b, other):
    with pytest.warns(BootWarning, match=f"{next(iter(other))} is ignored"):
        assert_allclose(empinf(b, **other), INFLUENCE)


def test_empinf_accepts_what_the_run_has_already(b):
    assert_allclose(empinf(b, data=list(X), statistic=mean, strata=["a"] * 12), INFLUENCE)


def test_an_output_that_the_run_lacks_needs_the_jackknife(b):
    def longer(d, i):
        return 0, 0, d[i].mean()

    with pytest.raises(BootError, match=r'at most 2.*type="jack"'):
        empinf(b, statistic=longer, index=3)
    assert_allclose(empinf(b, statistic=longer, index=3, type="jack"), INFLUENCE)


def test_empinf_refuses_replicates_that_are_all_missing(b):
    with pytest.raises(BootError, match="finite replicates"):
        empinf(b, t=np.full(199, np.nan))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "'t0' required"),
        ({"t0": 1}, "unable to calculate"),
        ({"t0": 1, "L": []}, "L must have one value per case"),
        ({"t0": 1, "t": [math.nan]}, "some finite replicates"),
        ({"t0": 1, "var_t0": 1, "conf": 95}, "write 0.95"),
    ],
)
def test_norm_ci_refuses(arguments, message):
    with pytest.raises(BootError, match=message):
        norm_ci(**arguments)


def test_a_variance_is_found_by_its_name():
    def statistic(x, i):
        return {"mean": x[i].mean(), "max": x[i].max(), "var(mean)": x[i].var() / len(x)}

    b = boot(np.arange(12.0) ** 2, statistic, 999, seed=1)
    expected = boot_ci(b, type="stud", index=(1, 3)).limits()
    assert boot_ci(b, type="stud").limits() == expected
    assert boot_ci(b, type="stud", index="mean").limits() == expected
    assert boot_ci(b, type="stud", index=(1, 2)).limits() != expected


def test_limits_of_several_intervals_need_a_type(b):
    with pytest.raises(BootError, match=r"type is needed.*\['norm', 'perc'\]"):
        boot_ci(b, 0.8, ["norm", "perc"]).limits()


def test_a_type_in_the_place_of_conf_is_recognised():
    with pytest.raises(BootError, match="Pass a type as type="):
        boot_ci(boot(np.arange(9.0), lambda x, i: x[i].mean(), 99), "bca")


def test_an_argument_at_its_default_is_no_difference_from_r():
    x = np.arange(60.0) ** 2
    b = boot(x, lambda x, i, k=1: k * x[i].mean(), 59, k=1, seed=1)
    expected = bca_by_hand(x.mean(), b.t[:, 0], x - x.mean(), 0.5)
    assert_allclose(boot_ci(b, 0.5, "bca").limits(), expected)


def test_the_adjustments_are_those_worked_by_hand(b):
    z0 = norm.ppf(np.mean(b.t[:, 0] < X.mean()))
    a = np.sum(INFLUENCE**3) / (6 * np.sum(INFLUENCE**2) ** 1.5)
    for kinds, expected in [("all", (z0, a)), (["bc", "bca"], (z0, a)), ("bc", (z0, 0))]:
        ci = boot_ci(b, 0.8, kinds, h=np.negative, hdot=lambda t: -1)
        assert (ci.z0, ci.acceleration) == pytest.approx(expected)
    ci = boot_ci(b, 0.8, "perc")
    assert (ci.z0, ci.acceleration) == (None, None)


@pytest.mark.parametrize(("alternative", "end"), [("greater", 0), ("less", 1)])
@pytest.mark.parametrize(("conf", "inset"), [(15 / 16, 0), (7 / 8, 0), (7 / 8 - 1e-9, 1)])
def test_a_rank_of_exactly_one_or_r_is_extreme_as_in_r(conf, inset, alternative, end):
    b = BootResult(t0=4, t=range(1, 8))  # the ranks are 8 * (1 - conf) and 8 * conf, exactly
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        limit = boot_ci(b, conf, "perc", alternative=alternative).limits()[end]
    assert ["extreme order" in str(w.message) for w in caught] == ([] if inset else [True])
    rank = max(1, 8 * (1 - conf))
    assert limit == pytest.approx([rank, 8 - rank][end])


@pytest.mark.parametrize("slope", [-5, -1.5, 0.5])
def test_a_second_coefficient_is_doubted_as_a_variance_once_and_only_if_used(slope):
    noise = rstats.rnorm(398).reshape(-1, 2)
    b = BootResult(t0=[0, slope], t=noise + np.array([0, slope]))
    assert_allclose(boot_ci(b, type="perc").limits(), np.sort(noise[:, 0])[[4, 194]])
    with pytest.warns(BootWarning, match="Output 2 was taken as the variance") as caught:
        boot_ci(b, type=["perc", "stud"])
    assert len(caught) == 1


@pytest.mark.parametrize("kind", ["perc", "stud"])
def test_replicates_lost_to_a_missing_second_output_are_reported_once(kind):
    t = np.column_stack([np.arange(199.0), np.tile([np.nan, -1, 1, 1], 50)[:199]])
    with pytest.warns(BootWarning, match="Output 2 was taken.*50 of 199") as caught:
        assert boot_ci(BootResult(t0=[99, 1], t=t), 0.8, kind).R == 149
    assert len(caught) == 1


WITH_A_LEVEL = {
    "boot_ci": lambda b, **level: boot_ci(b, type="perc", **level),
    "no statistic": lambda b, **level: boot_ci(BootResult(b.t0, b.t), type="perc", **level),
    "norm_ci": norm_ci,
    "summary": BootResult.summary,
    "coverage": lambda b, **level: coverage(lambda: X, mean, 100, 99, 2, type="perc", **level),
}


@pytest.mark.parametrize("name", WITH_A_LEVEL)
def test_another_name_or_the_complement_of_the_level_is_recognised(b, name):
    for keyword, value in [("level", 0.9), ("alpha", 0.1), ("confidence_level", 0.9)]:
        with pytest.raises(BootError, match=rf'no argument "{keyword}".*conf=0\.9\.'):
            WITH_A_LEVEL[name](b, **{keyword: value})
    with pytest.warns(BootWarning, match=r"5% interval.*conf=0\.95") as caught:
        WITH_A_LEVEL[name](b, conf=0.05)
    assert [warning.filename for warning in caught] == [__file__]


def test_an_envelope_names_its_own_argument(b):
    with pytest.raises(BootError, match=r"level=0\.9\."):
        envelope(b, conf=0.9)
    with pytest.warns(BootWarning, match=r"level=0\.95"):
        envelope(b, level=0.05)


def test_a_fan_of_levels_is_not_doubted(b):
    assert len(boot_ci(b, [0.05, 0.5], "perc").percent) == 2


def test_a_statistic_keeps_a_keyword_that_it_names_and_is_suspected_of_others():
    b = boot(X, lambda d, i, alpha=0, **others: d[i].mean(), 199, confidence=1)
    assert_bca_of_the_mean(boot_ci(b, 0.8, "bca", alpha=0, confidence=1), b, 0.8)
    with pytest.warns(BootWarning, match=r"level= goes to the statistic.*conf=0\.8"):
        assert boot_ci(b, type="perc", level=0.8).percent[0, 0] == 0.95


def test_a_summary_shows_every_column_in_a_narrow_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    table = boot(X, lambda d, i: {"(Intercept)": d[i].mean()}, 199).summary()
    columns = ["estimate", "bias", "std_error", "lower", "upper", "replicates"]
    assert list(table) == [*columns, "mcse_lower", "mcse_upper"]
    with pd.option_context("display.max_columns", 0):  # as in a terminal
        for text in (str(table), repr(table.round(5))):
            assert set(table) <= set(text.split())
            assert max(map(len, text.splitlines())) <= 80
    loaded = pickle.loads(pickle.dumps(table))
    assert b"pyboot" not in pickle.dumps(table)
    pd.testing.assert_frame_equal(table, loaded)
    assert loaded.attrs == {"conf": 0.95, "type": "perc"}
