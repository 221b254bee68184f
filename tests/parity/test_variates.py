"""Random variates against R's recorded draws."""

import numpy as np
import pytest

from pyboot import BootWarning, rstats, set_seed
from pyboot._random.normal import pnorm, qnorm
from tests.reference import assert_close, numbers, recorded, stream_position

R = recorded("variates")


@pytest.fixture(params=["never", "always"], ids=["plain", "compiled"])
def _each_form(request, monkeypatch):
    if request.param == "always":
        pytest.importorskip("numba")
    monkeypatch.setenv("PYBOOT_NUMBA", request.param)


def describe(case):
    return "-".join([case["name"], *case["arguments"], case["kind"]])


def draw(case):
    set_seed(11, kind=case["kind"])
    given = {k.replace("lambda", "lambda_"): numbers(v) for k, v in case["arguments"].items()}
    return getattr(rstats, case["name"])(case["n"], **given).ravel("F")


@pytest.mark.usefixtures("_each_form")
@pytest.mark.parametrize("case", R["regular"], ids=describe)
def test_draws_and_stream_position_are_rs(case):
    x = draw(case)
    sums = [np.abs(x).sum(dtype=float), np.sqrt(np.abs(x)) @ np.arange(1, len(x) + 1)]
    np.testing.assert_allclose(x[:6], numbers(case["first"]), rtol=1e-12)
    np.testing.assert_allclose(sums, case["sums"], rtol=1e-12)
    assert stream_position() == case["position"]


@pytest.mark.usefixtures("_each_form")
@pytest.mark.parametrize("case", R["awkward"], ids=describe)
def test_degenerate_and_invalid_parameters_act_as_in_r(case):
    with pytest.warns(BootWarning, match="^NAs produced"):
        x = draw(case)
    np.testing.assert_allclose(x, numbers(case["x"]), rtol=1e-12)
    assert stream_position() == case["position"]


@pytest.mark.parametrize("case", R["mvrnorm"])
def test_mvrnorm_draws_rs_vectors(case):
    set_seed(11)
    mu = np.arange(1, len(case["Sigma"]) + 1)
    x = rstats.mvrnorm(case["n"], mu, case["Sigma"], empirical=case["empirical"])
    assert_close(x, numbers(case["x"]), 1e-12)
    assert stream_position() == case["position"]


@pytest.mark.parametrize(("function", "argument"), [(qnorm, "p"), (pnorm, "z")])
def test_normal_functions_agree_for_floats_and_for_arrays_of_any_length(function, argument):
    given, expected = numbers(R["normal"][argument]), numbers(R["normal"][function.__name__])
    np.testing.assert_allclose([function(x) for x in given], expected, rtol=1e-12)
    np.testing.assert_allclose(function(given), expected, rtol=1e-12)
    many = function(np.tile(given, (50, 1)))
    np.testing.assert_allclose(many, np.tile(expected, (50, 1)), rtol=1e-12)
