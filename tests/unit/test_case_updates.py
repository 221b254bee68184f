"""The leave-one-out formulas of ready-made statistics give what fitting again gives."""

import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootError, DiffersFromR, boot, boot_ci, empinf, estimators
from pyboot._tables.strata import check_strata
from pyboot.estimators._order_statistics import Quantiles
from pyboot.estimators._regression import LinearModel


def changed_samples(n, copies):
    return np.array(
        [np.repeat(np.arange(n), np.where(np.arange(n) == k, copies, 1)) for k in range(n)]
    )


@pytest.mark.parametrize("copies", [0, 2])
@pytest.mark.parametrize("n", [2, 3, 4, 11, 20, 256])
@pytest.mark.parametrize("rounded", [False, True], ids=["distinct", "tied"])
def test_quantiles_equal_numpys_on_each_changed_sample(rounded, n, copies):
    x, levels = np.random.default_rng(n).normal(size=n).round(0 if rounded else 9), [0, 0.1, 0.5, 1]
    found = estimators.quantile(levels).prepare(x, check_strata(None, n)).with_copies(copies)
    assert_allclose(found, np.quantile(x[changed_samples(n, copies)], levels, axis=1).T, atol=1e-15)


@pytest.mark.parametrize("copies", [0, 2])
@pytest.mark.parametrize(
    "x", [[3, np.nan, 1, 8], [np.nan, 2, np.nan], [np.inf, 1, -np.inf, np.inf]]
)
def test_medians_with_missing_and_infinite_values(x, copies):
    x = np.array(x)
    found = estimators.median().prepare(x, check_strata(None, len(x))).with_copies(copies)
    assert_array_equal(found[:, 0], np.median(x[changed_samples(len(x), copies)], axis=1))


def awkward_frame(seed, n):
    rng = np.random.default_rng(seed)
    d = pd.DataFrame(rng.normal(size=(n, 3)), columns=["y", "x", "z"])
    last = np.arange(n) == n - 1
    return d.assign(
        g=["a", *rng.choice(["b", "c"], n - 2), "d"],  # the baseline and "d" have leverage 1
        gappy=d.x.where(np.arange(n) % 5 != 2),
        far=d.x + 1e5 * last,
        wild=d.y + 1e9 * last,
        year=2000 + d.x,
        nothing=0.0,
    )


FORMULAS = [
    "y ~ 1",
    "y ~ x + z",
    "y ~ 0 + x",
    "y ~ x + offset(z)",
    "y ~ g + x",
    "y ~ 0 + g * z",
    "y ~ gappy + z",
    "gappy ~ g",
    "y ~ far",
    "wild ~ x",
    "year ~ z",
    "y ~ x + I(2 * x) + z",
    "y ~ 0 + nothing",
    "y ~ year + I(year^2)",
]


@pytest.mark.parametrize("copies", [0, 2])
@pytest.mark.parametrize("n", [4, 7, 40])
@pytest.mark.parametrize("formula", FORMULAS)
def test_lm_equals_a_fit_to_each_changed_sample(formula, n, copies):
    d = awkward_frame(n, n)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DiffersFromR)
        model = estimators.lm(formula, variance=True).prepare(d, check_strata(None, n))
    expected = model.on_indices(changed_samples(n, copies))
    assert_allclose(model.with_copies(copies), expected, rtol=1e-8, atol=1e-13)


def test_lm_fits_again_where_one_ordinary_case_decides_whether_a_column_is_redundant():
    d = awkward_frame(1, 30)
    new = np.linalg.qr(np.column_stack([np.ones(30), d.x, d.z])).Q[:, 2]
    d["twin"] = d.x + 1.01e-7 * np.linalg.norm(d.x) * new
    statistic = estimators.lm("y ~ x + twin")
    is_undefined = statistic(d, changed_samples(30, 0)).twin.isna()
    assert 0 < is_undefined.sum() < 30
    with pytest.raises(BootError, match="influence values are not finite"):
        empinf(data=d, statistic=statistic, type="jack", stype="i", index=3)


@pytest.mark.parametrize("stype", ["i", "f"])
@pytest.mark.parametrize("kind", ["jack", "pos"])
@pytest.mark.parametrize(
    "statistic", [estimators.median("y"), estimators.lm("y ~ 0 + gappy + z")], ids=repr
)
def test_influence_values_within_strata_equal_those_of_a_plain_statistic(statistic, kind, stype):
    d = awkward_frame(1, 15)
    asked = {"data": d, "type": kind, "strata": d.g}
    expected = empinf(statistic=lambda d, i: statistic(d, i), stype="i", **asked)
    assert_allclose(empinf(statistic=statistic, stype=stype, **asked), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("statistic", "kind", "method"),
    [
        (estimators.median("y"), Quantiles, "on_indices"),
        (estimators.lm("y ~ far + z"), LinearModel, "on_frequencies"),
    ],
    ids=["median", "lm"],
)
def test_jackknife_bca_evaluates_only_a_few_samples(statistic, kind, method, monkeypatch):
    b, rows, evaluate = boot(awkward_frame(1, 500), statistic, 199), [], getattr(kind, method)
    monkeypatch.setattr(kind, method, lambda self, r: rows.append(len(r)) or evaluate(self, r))
    boot_ci(b, conf=0.8, type="bca")
    assert 0 < sum(rows) < 10
