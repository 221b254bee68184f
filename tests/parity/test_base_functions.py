import contextlib
import dataclasses
import multiprocessing

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootWarning, datasets, rstats, set_seed
from tests.r_arguments import python_arguments
from tests.reference import assert_close, numbers, printed, recorded

R = recorded("base_functions")
d = pd.DataFrame({name: x if name == "g" else numbers(x) for name, x in R["data"].items()})
MTCARS = datasets.load("mtcars")


@pytest.mark.parametrize("case", R["tests"], ids=lambda case: case["what"])
def test_tests_have_the_fields_and_printout_of_r(case):
    x, y = [*(d[name][: case["rows"]] for name in case["columns"]), None][:2]
    test = getattr(rstats, case["what"].replace(".", "_"))
    with pytest.warns(BootWarning, match="ties") if case["warned"] else contextlib.nullcontext():
        result = test(x, y, **python_arguments(case["arguments"]))
    assert f"{result}\n" == case["printed"]
    assert (result.method, result.alternative) == (case["method"], case["alternative"])
    for field in "statistic", "parameter", "p.value", "conf.int", "estimate", "stderr":
        ours = getattr(result, field.replace(".", "_"))
        if case.get(field) is None:
            assert ours is None
        else:
            assert_allclose(ours, numbers(case[field]), rtol=1e-9, err_msg=field)


def test_formulas_and_columns_are_named_as_in_r():
    results = [
        rstats.t_test("m ~ g", data=d),
        rstats.t_test("m~`g`", d, var_equal=True),
        rstats.t_test("x ~ 1", d),
        rstats.cor_test(d.x, d["y"]),
    ]
    assert [f"{result}\n" for result in results] == R["formula"]


@pytest.mark.parametrize(("k", "method"), list(enumerate(["pearson", "kendall", "spearman"])))
def test_a_constant_has_no_correlation(k, method):
    with pytest.warns(BootWarning, match="standard deviation is zero"):
        result = rstats.cor_test([1] * 5, range(5), method=method)
    assert f"{result}\n".replace("[1] * 5 and range(5)", "x and y") == R["constant"][k]


@pytest.mark.parametrize("method", R["cov"])
def test_cov(method):
    assert_close(rstats.cov(d[["x", "k", "m"]], None, "complete", method), R["cov"][method], 1e-15)


@pytest.fixture(scope="module")
def like_the_recorder():
    """A process with the BLAS kernels that R was recorded with. Their rounding decides signs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OPENBLAS_CORETYPE", "Haswell")
        pool = multiprocessing.get_context("spawn").Pool(1)
    with pool:
        yield pool


@pytest.mark.parametrize("case", R["eigen"])
def test_eigen_has_the_order_and_signs_of_r(case, like_the_recorder):
    result = like_the_recorder.apply(rstats.eigen, [case["x"]])
    assert_close(result.values.real, case["values"], 1e-13)
    assert_close(result.values.imag, case["imaginary"], 1e-13)
    assert_close(result.vectors.real, case["vectors"], 1e-9)
    assert_close(rstats.eigen(case["x"], only_values=True).values.real, case["values"], 1e-13)
    assert case["printed"] in (None, f"{result}\n")


def test_real_eigenvalues_are_not_complex():
    matrix = [[1, 2], [3, -4]]  # with trace -3 and determinant -10
    whole, alone = rstats.eigen(matrix), rstats.eigen(matrix, only_values=True)
    assert whole.values.dtype == whole.vectors.dtype == alone.values.dtype == float
    assert_close(whole.values, [-5, 2], 1e-14)


@pytest.mark.parametrize("case", R["prcomp"])
def test_prcomp_has_the_signs_and_printouts_of_r(case):
    data = MTCARS.iloc[:, : case["columns"]]
    data = data if case["named"] else data.to_numpy()
    result = rstats.prcomp(data, **python_arguments(case["arguments"]))
    for field in "sdev", "rotation", "x":
        assert_close(np.asarray(getattr(result, field)), case[field], 1e-10)
    assert_close(result.predict(MTCARS.iloc[:, ::-1] if case["named"] else data), case["x"], 1e-10)
    assert f"{result}\n" == case["printed"]
    assert f"{result.summary()}\n" == case["summary"]


@pytest.mark.parametrize("case", R["density"], ids=lambda case: " ".join(case["arguments"]))
def test_density(case):
    result = rstats.density(d.y, **python_arguments(case["arguments"]))
    assert result.bw == pytest.approx(case["bw"], rel=1e-12)
    assert_close(result.x[case["kept"]], case["x"], 1e-12)
    assert_close(result.y[case["kept"]], case["y"], 1e-11)
    assert printed(dataclasses.replace(result, data_name="d$y")) == case["printed"]


def test_a_density_names_its_data():
    estimate = rstats.density(d.y, bw=1)
    assert "\tdensity(x = d.y, bw = 1)\n\nData: d$y (" in repr(estimate)


def test_bandwidths():
    samples = [*MTCARS.to_numpy().T[:7], datasets.load("manaus")]
    assert_allclose(list(map(rstats.bw_SJ, samples)), R["bandwidths"]["SJ"], rtol=1e-11)
    samples = [d.y, [1, 1, 1, 1, 9], [-3, -3], [0, 0]]
    assert_allclose(list(map(rstats.bw_nrd0, samples)), R["bandwidths"]["nrd0"], rtol=1e-14)


def test_round():
    x, digits, expected = map(numbers, R["round"].values())
    assert_array_equal(rstats.round(x, digits[:, np.newaxis]), expected)
    assert_array_equal([[rstats.round(a, int(k)) for a in x.tolist()] for k in digits], expected)


def test_tapply():
    one = rstats.tapply(d.y, d.k, rstats.mean)
    assert (list(one.index), list(one)) == (R["tapply"]["levels"], R["tapply"]["one"])
    two = rstats.tapply(d.y, [d.g, d.k], rstats.median)
    assert_array_equal(two, numbers(R["tapply"]["two"]))
    set_seed(2)
    draws = rstats.tapply(d.y, d[["g", "k"]], lambda values: rstats.runif(1))
    assert_array_equal(draws, numbers(R["tapply draws"]))


def test_replicate():
    def matrix():
        return rstats.rnorm(6).reshape(2, 3, order="F")

    set_seed(3)
    results = [
        rstats.replicate(4, lambda: rstats.mean(rstats.rnorm(3))),
        rstats.replicate(4, lambda: rstats.rnorm(2)),
        rstats.replicate(3, matrix),
        rstats.replicate(3, matrix, True),
    ]
    for result, expected in zip(results, R["replicate"], strict=True):
        assert result.shape == numbers(expected).shape
        assert_allclose(result, numbers(expected), rtol=1e-14)
