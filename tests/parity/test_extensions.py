"""What pyboot adds to boot, against the same analyses written by hand in R."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pyboot import (
    boot,
    boot_ci,
    cluster_boot,
    coverage,
    datasets,
    estimators,
    extend,
    residual_boot,
    rstats,
    studentize,
    wild_boot,
)
from tests.reference import assert_close, numbers, recorded, stream_position

EXPECTED = recorded("extensions")
HOURS = datasets.load("aircondit").hours.to_numpy(dtype=float)
FIELDS = {"norm": "normal", "basic": "basic", "stud": "student", "perc": "percent", "bca": "bca"}


def average(x, i):
    return x[i].mean()


def with_variance(x, i):
    return x[i].mean(), x[i].var(ddof=1) / len(i)


def test_bc_is_bca_without_acceleration():
    ci = boot_ci(boot(HOURS, average, 999), [0.9, 0.95], "bc")
    assert_close(ci.bc, EXPECTED["bc"], 1e-10)
    assert "BC " in str(ci)


def test_bc_is_not_part_of_all():
    assert boot_ci(boot(HOURS, with_variance, 999), 0.9).bc is None


@pytest.mark.parametrize("kind", FIELDS)
def test_a_one_sided_limit_is_an_end_of_the_interval_with_both_tails(kind):
    b = boot(HOURS, with_variance, 999)
    lower, upper = numbers(EXPECTED["two-sided 90"][FIELDS[kind]])[0, -2:]
    assert boot_ci(b, 0.95, kind, alternative="less").limits() == pytest.approx((-np.inf, upper))
    assert boot_ci(b, 0.95, kind, alternative="greater").limits() == pytest.approx((lower, np.inf))


def test_extend_keeps_the_replicates_and_bca():
    first = boot(HOURS, average, 300)
    both = extend(first, 299)
    assert (first.R, both.R) == (300, 599)
    assert_close(both.t, EXPECTED["extended"]["t"], 1e-12)
    assert_close(boot_ci(both, type="bca").bca, EXPECTED["extended"]["bca"], 1e-10)


@pytest.mark.parametrize("median", [lambda x, i: np.median(x[i]), estimators.median()])
def test_studentize_draws_as_a_nested_boot_does(median):
    b = boot(HOURS, studentize(median, R=25), 40)
    assert_close(b.t0, EXPECTED["nested"]["t0"], 1e-12)
    assert_close(b.t, EXPECTED["nested"]["t"], 1e-12)
    assert stream_position() == EXPECTED["nested"]["position"]


@pytest.mark.parametrize("mean", [lambda d, i: d.g.iloc[i].mean(), estimators.mean("g")])
def test_clusters_are_resampled_whole(mean):
    gravity = datasets.load("gravity")
    b = cluster_boot(gravity, mean, 199, "series")
    assert_close(b.t, EXPECTED["clusters"]["t"], 1e-12)
    assert_close(boot_ci(b, 0.8, "bca").bca, EXPECTED["clusters"]["bca"], 1e-10)
    assert "CLUSTER BOOTSTRAP" in str(b)

    late = gravity.series.astype(int) > 5
    b = cluster_boot(gravity, mean, 30, gravity.series, strata=late, seed=1)
    assert_close(b.t, EXPECTED["stratified clusters"], 1e-12)


@pytest.mark.parametrize("as_kind", [lambda d: d, lambda d: d.to_records(index=False)])
@pytest.mark.parametrize(
    ("name", "function", "arguments"),
    [
        ("residual modified", residual_boot, {}),
        ("residual raw", residual_boot, {"residuals": "raw"}),
        ("wild rademacher", wild_boot, {}),
        ("wild normal", wild_boot, {"multiplier": "normal"}),
        ("wild mammen", wild_boot, {"multiplier": "mammen"}),
    ],
)
def test_regression_with_a_fixed_design(name, function, arguments, as_kind):
    cars = as_kind(datasets.load("mtcars"))
    b = function(cars, "log(mpg) ~ wt + factor(cyl)", 20, **arguments)
    assert b.names == ("(Intercept)", "wt", "factor(cyl)6", "factor(cyl)8")
    assert_close(b.t, EXPECTED[name], 1e-12)


@pytest.mark.filterwarnings("ignore:extreme order statistics")
@pytest.mark.parametrize("workers", [0, 2])
def test_coverage_draws_as_the_loop_does(workers):
    with ThreadPoolExecutor(2) as executor:
        table = coverage(
            lambda: rstats.rexp(8),
            with_variance,
            truth=1,
            R=199,
            n_sim=40,
            conf=0.8,
            type="all",
            cl=executor if workers else None,
        )
    expected = EXPECTED["coverage"]
    assert list(table.index) == list(FIELDS)
    assert_close(table.miss_below, expected["below"], 1e-12)
    assert_close(table.miss_above, expected["above"], 1e-12)
    assert_close(table.mean_width, expected["width"], 1e-10)
    assert stream_position() == expected["position"]
