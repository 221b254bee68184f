"""Where users get stuck, and input on which R misleads: R's number, or the right one from R."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

from pyboot import (
    BootError,
    BootWarning,
    DiffersFromR,
    boot,
    boot_array,
    boot_ci,
    combine,
    datasets,
    empinf,
    norm_ci,
    options,
    rstats,
)
from tests.reference import assert_close, assert_same_intervals, numbers, recorded

IN_R = recorded("pitfalls")
RIVERS, PRECIP, SLEEP = (numbers(IN_R["data"][name]) for name in ("rivers", "precip", "sleep"))
HOURS = datasets.load("aircondit").hours.to_numpy()
THREE = ["norm", "basic", "perc"]


def mean(d, i):
    return d[i].mean()


def with_variance(d, i):
    return d[i].mean(), d[i].var(ddof=1) / len(i)


def test_the_jackknife_takes_over_with_fewer_replicates_than_cases():
    ci = boot_ci(boot(RIVERS, mean, 100), type="bca")
    assert_same_intervals(ci, IN_R["fewer_replicates_than_cases"])
    assert ci.limits() == pytest.approx((525.0802, 662.5624), abs=5e-5)


@pytest.mark.filterwarnings("ignore:extreme order statistics")
def test_extra_arguments_are_remembered():
    b = boot(RIVERS, lambda d, i, k=0: stats.trim_mean(d[i], k), 120, k=0.2)
    with pytest.warns(DiffersFromR, match="use the run's k"):
        assert_same_intervals(boot_ci(b, type="bca"), IN_R["extra_argument"])
    assert_same_intervals(boot_ci(b, type="bca", k=0.2), IN_R["extra_argument"])


def test_quantiles_are_interpolated_on_the_normal_scale():
    b = boot([0] * 14 + [1] * 6, mean, 200, seed=6)
    assert_same_intervals(boot_ci(b, type="perc"), IN_R["binary"])
    assert_same_intervals(boot_ci(boot(PRECIP, mean, 1000), type="perc"), IN_R["interpolation"])


def test_bca_for_a_minimum_says_what_to_use_instead():
    b = boot(PRECIP, lambda d, i: d[i].min(), 999)
    with pytest.raises(BootError, match=r"no replicate lies below t0.*\"perc\".*parametric"):
        boot_ci(b, type="bca")


def test_combined_runs_keep_the_resamples_of_each_part():
    parts = boot(RIVERS, mean, 500), boot(RIVERS, mean, 500)
    b = combine(*parts)
    with pytest.warns(DiffersFromR, match="combined runs"):
        assert_same_intervals(boot_ci(b, type="bca"), IN_R["combined"])
    with pytest.warns(DiffersFromR, match="combined runs"):
        assert_array_equal(boot_array(b), np.vstack([boot_array(part) for part in parts]))


def test_rounding_error_does_not_decide_ties_with_t0():
    ci = boot_ci(boot(SLEEP, mean, 1999, seed=1), type="bca")
    assert ci.limits() == pytest.approx(IN_R["rounded"]["bca"][0][3:], abs=5e-4)
    assert ci.limits() == pytest.approx((0.735, 2.475), abs=5e-4)
    with options(ties="strict"):
        as_r = boot_ci(boot(SLEEP, lambda d, i: rstats.mean(d[i]), 1999, seed=1), type="bca")
    assert_same_intervals(as_r, IN_R["rounded"])


def test_bca_after_simple_uses_the_resamples_really_drawn():
    b = boot(HOURS, mean, 999, simple=True)
    with pytest.warns(DiffersFromR, match="simple=True"):
        assert_same_intervals(boot_ci(b, type="bca"), IN_R["simple"])
    with pytest.warns(DiffersFromR, match="simple=True"):
        assert_close(boot_array(b) @ HOURS / 12, b.t, 1e-12)


def test_antithetic_bca_for_a_second_output_uses_its_own_influence_values():
    b = boot(HOURS, lambda d, i: (d[i].mean(), -np.mean(d[i] ** 2)), 999, sim="antithetic")
    with pytest.warns(DiffersFromR, match="belong to another output"):
        assert_same_intervals(boot_ci(b, 0.8, "bca", index=2), IN_R["antithetic_second"])


def test_pooling_unequal_strata_warns_and_the_advice_corrects_it():
    expected, groups = IN_R["unequal_strata"], np.repeat([0, 1], [8, 80])
    b = boot(expected["data"], lambda d, i: d[i[:8]].mean() - d[i[8:]].mean(), 1999, strata=groups)
    with pytest.warns(BootWarning, match=r"L=empinf\(b\) \* n / sizes"):
        assert_same_intervals(boot_ci(b, type="bca"), expected["pooled"])
    scaled = empinf(b) * 88 / np.bincount(groups)[groups]
    assert_same_intervals(boot_ci(b, type="bca", L=scaled), expected["scaled"])


def test_a_positive_second_output_is_taken_for_a_variance():
    b = boot(HOURS, lambda d, i: (d[i].mean(), np.median(d[i])), 999)
    assert_same_intervals(boot_ci(b, type=["stud", "perc"]), IN_R["median_as_variance"])


def test_a_second_output_that_cannot_be_a_variance_warns_only_by_default():
    b = boot(HOURS, lambda d, i: (d[i].mean(), np.nan if np.sum(i == 11) > 1 else 1), 999)
    with pytest.warns(BootWarning) as caught:
        assert_same_intervals(boot_ci(b, type="perc"), IN_R["second_output_missing"])
    assert "pass index=1" in str(caught[0].message)
    assert boot_ci(b, type="perc", index=1).R == 999
    b.t[:, 1] = -1
    with pytest.warns(BootWarning, match="negative or missing") as caught:
        boot_ci(b)
    assert len(caught) == 1
    assert boot_ci(b, type="perc").R == boot_ci(b, type="perc", index=(1, 2)).R == 999


def test_variances_may_come_from_a_column_or_from_arguments():
    b = boot(HOURS, with_variance, 999)
    assert_same_intervals(boot_ci(b, type=["norm", "stud"]), IN_R["studentized"])
    given = boot_ci(b, type="stud", index=1, var_t0=b.t0[1], var_t=b.t[:, 1])
    assert_close(given.student[:, 3:], IN_R["studentized"]["student"][0][3:], 1e-10)


def test_h_without_hdot_is_differentiated():
    b = boot(HOURS, with_variance, 999)
    with pytest.warns(DiffersFromR, match="differentiated numerically"):
        ci = boot_ci(b, type="stud", h=np.log, hinv=np.exp)
    assert_same_intervals(ci, IN_R["log_studentized"], 1e-8)


def test_replicates_outside_the_domain_of_h_are_counted():
    b = boot(HOURS, with_variance, 999)
    lost = np.sum(b.t[:, 0] <= 70)
    with pytest.warns(BootWarning, match=f"for {lost} of 999 replicates"):
        ci = boot_ci(b, type=THREE, index=1, h=lambda t: np.log(t - 70))
    assert_same_intervals(ci, IN_R["h_undefined"])


def test_replicates_without_a_positive_variance_are_counted():
    b = boot(HOURS, with_variance, 999)
    b.t[:50, 1] = [0, -1] * 25
    with pytest.warns(BootWarning, match="50 of 999 replicates have a zero or negative"):
        assert_same_intervals(boot_ci(b, type="stud", index=(1, 2)), IN_R["bad_variances"])


def test_intervals_of_weighted_and_permutation_runs_warn():
    b = boot(HOURS, mean, 999, weights=range(1, 13), seed=1)
    with pytest.warns(BootWarning, match="imp_quantile"):
        assert_same_intervals(boot_ci(b, type=THREE), IN_R["weighted"])
    with pytest.warns(BootWarning, match="imp_quantile"):
        assert_close(norm_ci(b), IN_R["weighted"]["normal"], 1e-10)
    b = boot(HOURS, lambda d, i: d @ (i + 1), 999, sim="permutation", seed=1)
    with pytest.warns(BootWarning, match="null distribution"):
        assert_same_intervals(boot_ci(b, type=THREE), IN_R["permuted"])


def test_some_weights_may_be_zero():
    assert_close(boot(HOURS, mean, 5, weights=[0, 1] * 6).t, IN_R["zero_weights"], 1e-12)


def test_bca_counts_only_replicates_strictly_below_t0():
    b = boot([0] * 18 + [1] * 2, mean, 999)
    assert_same_intervals(boot_ci(b, type="bca"), IN_R["mostly_ties"])


def test_infinite_replicates_are_left_out_and_counted():
    b = boot(HOURS, lambda d, i: np.inf if d[i].mean() > 150 else d[i].mean(), 999)
    with pytest.warns(BootWarning, match=f"{np.isinf(b.t).sum()} of 999 replicates are NaN or inf"):
        assert_same_intervals(boot_ci(b, 0.8, [*THREE, "bca"]), IN_R["infinite"])


def test_a_missing_t0_leaves_the_percentile_interval():
    b = boot([*HOURS, None], mean, 999)
    with pytest.warns(BootWarning) as caught:
        ci = boot_ci(b, type=THREE)
    assert any("t0 is nan" in str(warning.message) for warning in caught)
    assert IN_R["missing_t0"]["R"] == ci.R
    assert_close(ci.percent, IN_R["missing_t0"]["percent"], 1e-10)
    assert np.isnan([ci.limits("norm"), ci.limits("basic")]).all()
    assert " NA," in str(ci)
    with pytest.warns(BootWarning), pytest.raises(BootError, match="finite t0"):
        boot_ci(b, type="bca")


def test_the_regression_is_used_from_as_many_replicates_as_cases():
    b = boot(PRECIP, lambda d, i: d[i].std(ddof=1), 72)
    assert_same_intervals(boot_ci(b, 0.8, "bca"), IN_R["noisy_regression"])


def test_a_statistic_given_to_empinf_replaces_the_runs():
    influence = empinf(boot(HOURS, mean, 99), statistic=lambda d, i: d[i].var(ddof=1), type="jack")
    assert_close(influence, IN_R["other_statistic"], 1e-10)


def test_strata_of_one_case_stay_fixed():
    b = boot(HOURS[:4], lambda d, i: i + 1, 5, strata=[1, 2, 2, 3])
    assert_array_equal(b.t, IN_R["singletons"])
    assert (boot(HOURS, mean, 5, strata=range(12)).t == HOURS.mean()).all()
