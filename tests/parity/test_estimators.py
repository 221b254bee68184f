"""The ready-made estimators against the plain R statistics that they stand for."""

import numpy as np
import pandas as pd
import pytest

from pyboot import DiffersFromR, boot, boot_array, empinf, estimators, tsboot
from tests.reference import assert_close, numbers, recorded

# R mis-scales weights in unequal strata, so its values were recorded from indices and frequencies.
pytestmark = pytest.mark.filterwarnings('ignore:With stype="w" and strata of unequal size')

R = recorded("estimators")
DATA = pd.DataFrame(R["data"]).assign(gap=numbers(R["data"]["gap"]))
SUMMARIES = {
    "mean": lambda: estimators.mean("y", variance=True),
    "mean_gap": lambda: estimators.mean("gap"),
    "median": lambda: estimators.median("y"),
    "median_gap": lambda: estimators.median("gap"),
    "quantile": lambda: estimators.quantile([0, 0.025, 0.3, 1], "y"),
    "var": lambda: estimators.var("y", variance=True),
    "sd": lambda: estimators.sd("y", variance=True),
    "cor": lambda: estimators.cor("x", "y", variance=True),
    "ratio": lambda: estimators.ratio("y", "x", variance=True),
    "mean_difference": lambda: estimators.mean_difference("y", "arm", variance=True),
    "lm": lambda: estimators.lm("y ~ x", variance=True),
}
SCHEMES = {
    "ordinary": {},
    "strata": {"strata": DATA.arm},
    "weights": {"weights": np.arange(1, 31) % 4 + 1},
    "balanced": {"sim": "balanced"},
}


def assert_same_columns(ours, theirs, rtol):
    theirs = numbers(theirs)
    assert ours.shape == theirs.shape
    for our_column, their_column in zip(ours.T, theirs.T, strict=True):
        assert_close(our_column, their_column, rtol)


@pytest.mark.parametrize("stype", ["i", "f", "w"])
@pytest.mark.parametrize("name", SUMMARIES)
def test_replicates_equal_rs_under_each_scheme(name, stype):
    for scheme, arguments in SCHEMES.items():
        b = boot(DATA, SUMMARIES[name](), 8, stype=stype, seed=1, **arguments)
        assert_close(b.t0, numbers(R[name]["t0"]), 1e-12)
        assert_same_columns(b.t, R[name][scheme], 1e-12)


@pytest.mark.parametrize("name", SUMMARIES)
def test_block_resamples_may_be_longer_than_the_series(name):
    b = tsboot(DATA, SUMMARIES[name](), 8, l=4, sim="geom", n_sim=75, seed=1)
    assert_same_columns(b.t, R[name]["blocks"], 1e-12)


@pytest.mark.parametrize("stratified", [False, True])
@pytest.mark.parametrize("name", ["mean", "ratio", "cor", "mean_difference", "lm"])
def test_influence_values_equal_rs(name, stratified):
    expected = R[f"influence {name} {str(stratified).upper()}"]
    strata = DATA.arm if stratified else None
    for case, values in expected.items():
        stype, method = case.split()
        b = boot(DATA, SUMMARIES[name](), 99, stype=stype, strata=strata, seed=1)
        # Each value is a difference of two estimates times about n, or n / 0.001 for "inf". So it
        # has their rounding error, scaled up alike, however small it is itself.
        rtol, factor = (1e-8, 1000 * len(DATA)) if method == "inf" else (1e-10, len(DATA))
        rounding = 64 * np.spacing(max(abs(b.t0[0]), 1)) * factor  # a correlation sums terms near 1
        assert_close(empinf(b, type=method), values, rtol, atol=rounding)
        if stype == "f":
            assert_close(empinf(b, type=method, stype="i"), values, 1e-10, atol=rounding)
    assert_close(
        empinf(boot(DATA, SUMMARIES[name](), 99, strata=strata, seed=1)), expected["i reg"], 1e-10
    )


@pytest.mark.filterwarnings("ignore:.* is standardized once")
@pytest.mark.parametrize("case", R["lm formulas"], ids=lambda case: case["formula"])
def test_lm_has_rs_names_coefficients_and_variances(case):
    b = boot(DATA, estimators.lm(case["formula"], variance=True), 2, seed=1)
    assert list(b.names) == case["names"] + [f"var({name})" for name in case["names"]]
    assert_same_columns(np.vstack([b.t0, b.t]), case["values"], 1e-10)


@pytest.mark.parametrize("case", R["glm formulas"], ids=lambda case: case["family"])
def test_glm_stops_where_r_stops(case):
    b = boot(DATA, estimators.glm(case["formula"], case["family"], variance=True), 2, seed=1)
    assert list(b.names[: len(case["names"])]) == case["names"]
    assert_same_columns(np.vstack([b.t0, b.t]), case["values"], 1e-8)


def test_a_level_that_a_resample_lacks_has_no_coefficient():
    with pytest.warns(DiffersFromR, match="lack a baseline"):
        b = boot(DATA, estimators.lm("y ~ rare + x"), 30, seed=1)
    expected = numbers(R["absent levels"])
    # Without the first case, R's coefficients are relative to another level.
    expected[boot_array(b)[:, 0] == 0, :3] = np.nan
    assert_same_columns(b.t, expected.tolist(), 1e-10)
