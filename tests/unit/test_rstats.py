"""The arguments, containers and errors of the distributions and summaries."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootError, BootWarning, DiffersFromR, rstats
from pyboot._random.counts import draw_binomial, draw_geometric
from pyboot._random.stream import current_stream
from tests.reference import stream_position

SUMMARIES = [rstats.mean, rstats.var, rstats.sd, rstats.median, rstats.mad]


@pytest.mark.parametrize(("n", "length"), [(0, 0), (3.0, 3), ([5, 5], 2), ([5], 5), ([], 0)])
def test_a_sequence_as_n_stands_for_its_length_unless_it_has_one_value(n, length):
    assert len(rstats.rnorm(n)) == len(rstats.rpois(n, 2)) == length


def test_counts_are_integers_unless_one_is_missing():
    assert rstats.rpois(3, 2).dtype == np.int64
    with pytest.warns(BootWarning, match="^NAs produced: lambda_"):
        assert_array_equal(rstats.rpois(2, [0, -1]), [0, np.nan])


def test_an_empty_parameter_gives_nans():
    with pytest.warns(BootWarning, match="^NAs produced"):
        assert_array_equal(rstats.rnorm(2, []), [np.nan, np.nan])


def test_rgamma_only_warns_when_rate_and_scale_agree():
    with pytest.warns(BootWarning, match="but not both"):
        assert rstats.rgamma(1, 2, 4, 0.25, seed=1) == rstats.rgamma(1, 2, 4, seed=1)


def test_binomial_draws_keep_their_variance_where_rs_is_a_sixth_too_large():
    with pytest.warns(DiffersFromR, match="overflow"):
        x = rstats.rbinom(10_000, 2 * 10**9, 0.5)
    assert x.var() == pytest.approx(5e8, rel=0.05)


def test_the_schemes_geometric_draws_are_rgeoms():
    expected = rstats.rgeom(3000, [0.05, 0.05], seed=1)
    assert_array_equal(draw_geometric(current_stream(), 0.05, 3000), expected)


def test_the_schemes_binomial_draws_are_rbinoms():
    sizes, probs = [3, 0, 90, 4], [0.5, 0.5, 0.4, 1]
    expected = rstats.rbinom(4, sizes, probs, seed=1)
    assert_array_equal(draw_binomial(current_stream(), sizes, probs), expected)


@pytest.mark.parametrize("summary", SUMMARIES)
@pytest.mark.parametrize("kind", ["list", "masked", "float64", "Int64", "Float64", "polars"])
def test_missing_values_are_skipped_only_on_request(summary, kind):
    x = [1, None, 4, 9]
    if kind == "polars":
        x = pytest.importorskip("polars").Series(x)
    elif kind == "masked":
        x = np.ma.masked_equal([1, 0, 4, 9], 0)
    elif kind != "list":
        x = pd.Series(x, dtype=kind)
    assert np.isnan(summary(x))
    assert summary(x, na_rm=True) == summary([1, 4, 9])


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames_have_one_variable_per_column(library):
    frame = pytest.importorskip(library).DataFrame({"a": [1, 2, 6], "b": [0.0, 2.0, 4.0]})
    assert_array_equal(rstats.var(frame), [[7, 5], [5, 4]])
    assert_array_equal(rstats.mean(frame, axis=0), [3, 2])
    assert_allclose(rstats.cor(frame)[0, 1], 5 / np.sqrt(28))
    with pytest.raises(BootError, match="axis=0"):
        rstats.mean(frame)


def test_a_low_mad_about_a_given_centre_does_not_skip_missing_values_as_r_does():
    with pytest.warns(DiffersFromR, match="na_rm=True"):
        assert np.isnan(rstats.mad([1, np.nan, 4, 9], center=2, low=True))


def test_series_are_paired_by_position_not_by_label():
    x = pd.Series([1, 2, 3])
    assert rstats.cor(x, x[::-1]) == -1


@pytest.mark.parametrize("method", ["pearson", "kendall", "spearman"])
def test_cor_along_an_axis_correlates_matching_rows(method):
    x, y = rstats.rnorm(48).reshape(2, 4, 6)
    x[1, 2] = np.nan
    for use in ("everything", "complete.obs"):
        expected = [rstats.cor(a, b, use, method) for a, b in zip(x, y, strict=True)]
        assert_array_equal(rstats.cor(x, y, use, method, axis=1), expected)


@pytest.mark.parametrize("method", ["pearson", "kendall", "spearman"])
def test_a_constant_has_no_correlation(method):
    with pytest.warns(BootWarning, match="^the standard deviation is zero"):
        assert np.isnan(rstats.cor([0.1, 0.1, 0.1], [1, 2, 3], method=method))


def test_quantiles_along_an_axis_give_one_row_per_slice():
    x = rstats.rnorm(28).reshape(4, 7)
    assert_allclose(rstats.quantile(x, [0.1, 0.6], axis=1), np.quantile(x, [0.1, 0.6], axis=1).T)
    assert_allclose(rstats.quantile(x, 0.1, axis=0), np.quantile(x, 0.1, axis=0))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.rnorm(-1), "n must be at least 0"),
        (lambda: rstats.rexp(2.5), "n must be a whole number"),
        (lambda: rstats.runif(10**15), "of memory"),
        (lambda: rstats.rnorm(2, sd="1"), "sd must hold real numbers"),
        (lambda: rstats.rt(2, None, ncp=1), "df must hold real numbers"),
        (lambda: rstats.rgamma(2, 1, rate=2, scale=2), "but not both"),
        (lambda: rstats.rnbinom(2, 1), "got neither"),
        (lambda: rstats.rnbinom(2, 1, 0.5, 2), "got both"),
        (lambda: rstats.rmultinom(2, 5, [0, 0]), "no positive probabilities"),
        (lambda: rstats.rmultinom(2, 5, [2, -1]), "must not be negative"),
        (lambda: rstats.mvrnorm(2, [0, 0], np.eye(3)), "incompatible arguments"),
        (lambda: rstats.mvrnorm(2, [0, 0], [[1, 2], [2, 1]]), "not positive definite"),
        (lambda: rstats.mvrnorm(2, [0, 0], np.eye(2), empirical=True), "n must exceed"),
        (lambda: rstats.mean(["1", "2"]), "x must hold real numbers"),
        (lambda: rstats.mean([[1, 2], [3]]), "x must hold real numbers"),
        (lambda: rstats.mean([1, 2], axis=1), "axis must be None or an integer from -1 to 0"),
        (lambda: rstats.mad([1, 2], low=True, high=True), "cannot both"),
        (lambda: rstats.quantile([1, np.nan]), "na_rm=True"),
        (lambda: rstats.quantile([1, 2], 95), "probs must lie from 0 to 1"),
        (lambda: rstats.quantile([1, 2], type=10), "type must be from 1 to 9"),
        (lambda: rstats.cor([1, 2]), "supply both"),
        (lambda: rstats.cor([1, 2], [1, 2, 3]), "incompatible dimensions"),
        (lambda: rstats.cor([1, np.nan], [1, 2], "all.obs"), "missing observations"),
        (lambda: rstats.cor([1, np.nan], [np.nan, 2], "complete.obs"), "no complete element"),
        (lambda: rstats.ar([0.1] * 7), "zero-variance"),
        (lambda: rstats.ar([1, np.nan, 2]), "x must be finite"),
        (lambda: rstats.ar([1, 3, 2], order_max=3), "order_max must be below"),
        (lambda: rstats.ar([1, 3, 2], method="burg"), "method must be one of"),
        (lambda: rstats.arima_sim([0.5], 5), "model must be a dict"),
        (lambda: rstats.arima_sim({"AR": 0.5}, 5), 'Did you mean "ar"'),
        (lambda: rstats.arima_sim({"ar": [0.5, 0.5]}, 5), "not stationary"),
        (lambda: rstats.arima_sim({"ar": 0.5, "order": (2, 0, 0)}, 5), r"\(1, d, 0\)"),
        (lambda: rstats.arima_sim({"ar": 0.5}, 5, n_start=0), "n_start must be at least 1"),
        (lambda: rstats.arima_sim({"ar": 0.5}, 5, innov=[1, 2]), "innov is too short"),
        (lambda: rstats.arima_sim({"ar": 0.5}, 5, nstart=9), 'Did you mean "n_start"'),
    ],
)
def test_bad_input_is_refused_before_the_stream_moves(call, message):
    before = stream_position()
    with pytest.raises(BootError, match=message):
        call()
    assert stream_position() == before


@pytest.mark.parametrize(
    "call",
    [
        lambda: rstats.rnorm(2, sd=-1),
        lambda: rstats.rgamma(2, -1),
        lambda: rstats.rbinom(1, 10**9, 0.5),
        lambda: rstats.cor([[1, 1], [1, 2], [1, 3]]),
        lambda: rstats.mad([1, np.nan, 3, 4], center=2, low=True),
        lambda: rstats.mad([[1, np.nan, 3, 4]] * 2, center=2, low=True, axis=1),
    ],
)
def test_a_warning_comes_once_and_points_at_the_callers_line(call):
    with pytest.warns(BootWarning) as caught:
        call()
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, call.__code__.co_firstlineno)]
