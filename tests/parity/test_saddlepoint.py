import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pyboot import DiffersFromR, saddle, saddle_distn, simplex
from pyboot._analysis.saddlepoint.smoothing_spline import fit_smoothing_spline
from tests.reference import assert_close, numbers, recorded

R = recorded("saddlepoint")


def without_call(result):
    return re.sub(r"Call : .*?\n\n", "", f"{result}\n", count=1, flags=re.DOTALL)


@pytest.mark.parametrize("name", R["points"])
def test_saddle_agrees_with_r(name):
    model = R["points"][name]["model"]
    rtol = 1e-6 if "wdist" in model else 1e-3
    for case in R["points"][name]["cases"]:
        found = saddle(**model | {"u": case["u"], "LR": case["LR"]})
        assert_allclose(found.spa, numbers(case["spa"]), rtol=rtol)
        assert_close(found.zeta_hat, case["zeta.hat"], rtol)
        if "zeta2.hat" in case:
            assert_close(found.zeta2_hat, case["zeta2.hat"], rtol)


def test_own_generating_function_agrees_with_r():
    found = saddle(K_adj=lambda z: -5 * np.log(1 - z) - 9 * z, K2=lambda z: 5 / (1 - z) ** 2)
    assert_allclose(found.spa, R["gamma"]["spa"], rtol=1e-3)


@pytest.mark.parametrize("name", R["distributions"])
def test_saddle_distn_chooses_rs_points_and_finds_its_quantiles(name):
    theirs = R["distributions"][name]
    ours = saddle_distn(**theirs["arguments"])
    assert_allclose(ours.points[:, 0], theirs["t"], rtol=1e-12)
    assert_allclose(ours.quantiles, theirs["quantiles"], rtol=1e-3)


@pytest.mark.parametrize("name", R["distributions"])
def test_the_formatter_prints_rs_quantiles_as_r_does(name):
    """Only the layout: our own quantiles differ from R's in the last digits that are printed."""
    theirs = R["distributions"][name]
    ours = saddle_distn(**theirs["arguments"])
    ours.quantiles = numbers(theirs["quantiles"])
    assert without_call(ours) == theirs["printed"]


def test_large_units_give_the_quantiles_that_r_finds_when_it_converges():
    theirs = R["large_units"]
    with pytest.warns(DiffersFromR, match="init=0"):
        ours = saddle_distn(**theirs["arguments"])
    assert_allclose(ours.quantiles, theirs["converged"], rtol=1e-5)
    assert not np.allclose(theirs["usual"], theirs["converged"], rtol=1e-3)


@pytest.mark.parametrize("name", R["splines"])
def test_spline_smooths_as_much_as_rs(name):
    theirs = R["splines"][name]
    spline = fit_smoothing_spline(numbers(theirs["x"]), numbers(theirs["y"]))
    assert spline.df == pytest.approx(theirs["df"], rel=1e-3)
    # R's search for the smoothness stops early, which moves a curve of height 1 even where it is 0.
    assert_close(spline(np.arange(-1, 8)), theirs["predicted"], 1e-3, atol=5e-5)


@pytest.mark.parametrize("name", R["programs"])
def test_simplex_ends_with_rs_tableau(name):
    theirs = R["programs"][name]
    ours = simplex(**theirs["arguments"])
    for field in ("soln", "solved", "value", "a", "obj", "slack", "surplus", "val.aux", "a.aux"):
        value = getattr(ours, field.replace(".", "_"))
        assert (value is not None) == (field in theirs), field
        if value is not None:
            assert_allclose(value, theirs[field], atol=1e-12, err_msg=field)
    order = np.argsort(theirs["basic"])
    assert_allclose(ours.basic + 1, numbers(theirs["basic"])[order])
    assert_allclose(ours.A, numbers(theirs["A"])[order], atol=1e-12)
    assert without_call(ours) == theirs["printed"]
