"""What R cannot vouch for in the base functions: closed forms, Python's types and bad input."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootError, BootWarning, rstats
from tests.reference import stream_position

FRAME = pd.DataFrame({"y": [1.0, 2, 4, 8, 9, 11], "g": list("aabbcc"), "one": 1})


def test_closed_forms_where_r_loses_digits():
    assert rstats.qf(1e-12, 2, 30) == pytest.approx(
        15 * math.expm1(-math.log1p(-1e-12) / 15), 1e-13, 0
    )
    assert rstats.qf(1e-12, 1, 1) == pytest.approx(math.tan(math.pi * 1e-12 / 2) ** 2, 1e-13, 0)
    assert rstats.qt(1e-300, 0.1) == -np.inf
    assert (rstats.df(np.inf, 1, 5), rstats.pbeta(-1, 0, 2)) == (0, 0)


@pytest.mark.parametrize(
    ("law", "given"), [("t", [4.5]), ("gamma", [300]), ("beta", [40, 9]), ("f", [7, 20])]
)
def test_quantiles_undo_probabilities_beyond_underflow(law, given):
    logs = np.array([-1000, -700, -100, -1e-12])
    x = getattr(rstats, f"q{law}")(logs, *given, log_p=True)
    assert_allclose(getattr(rstats, f"p{law}")(x, *given, log_p=True), logs, rtol=1e-10)


@pytest.mark.parametrize("lower", [True, False])
@pytest.mark.parametrize(
    ("law", "given"),
    [
        ("binom", [14, 0.4]),
        ("pois", [6]),
        ("geom", [0.3]),
        ("nbinom", [3, 0.2]),
        ("hyper", [20, 25, 19]),
    ],
)
def test_quantiles_of_counts_undo_probabilities(law, given, lower):
    p = getattr(rstats, f"p{law}")(range(13), *given, lower_tail=lower)
    assert_array_equal(getattr(rstats, f"q{law}")(p, *given, lower_tail=lower), range(13))


def test_a_probability_that_is_reached_exactly_gives_that_count():
    exact = [sum(math.comb(12, j) * 2 ** (12 - j) for j in range(k + 1)) / 3**12 for k in range(12)]
    assert_array_equal(rstats.qbinom(exact, 12, 1 / 3), range(12))
    summed = np.cumsum(rstats.dpois(range(10), 4))
    assert_array_equal(rstats.qpois(summed, 4), range(10))


def test_arguments_broadcast_or_are_recycled():
    assert rstats.pchisq([[1], [2]], [1, 2, 3], ncp=1).shape == (2, 3)
    assert_array_equal(rstats.punif([1, 1, 2, 2], 0, [2, 4]), [0.5, 0.25, 1, 0.5])
    assert rstats.qpois([], 2).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message", "value"),
    [
        (lambda: rstats.qnorm(97.5), "p must lie between 0 and 1", np.nan),
        (lambda: rstats.pt([1, 2], -1), "df must be positive", np.nan),
        (lambda: rstats.qbinom(0.5, 2.5, 0.5), "whole number", np.nan),
        (lambda: rstats.dpois(2.5, 1), "non-integer x = 2.5", 0),
    ],
)
def test_impossible_arguments_get_one_warning(call, message, value):
    with pytest.warns(BootWarning, match=message) as caught:
        assert_array_equal(call(), value)
    assert [warning.filename for warning in caught] == [__file__]


def test_missing_arguments_get_none():
    assert np.isnan(
        [rstats.qt(np.nan, 3), rstats.dbinom(1, 3, np.nan), rstats.qpois(0.5, np.nan)]
    ).all()


def test_round_keeps_labels_and_integers():
    frame = pd.DataFrame({"x": [0.15, 0.65], "n": [15, 2**60 + 1]}, ["a", "b"])
    pd.testing.assert_frame_equal(rstats.round(frame, 1), frame.assign(x=[0.1, 0.7]))
    assert rstats.round([15, 25], -1).tolist() == [20, 20]


def test_tapply_matches_by_position_and_keeps_unused_levels():
    groups = pd.Series(pd.Categorical(["z", None, "a", "z"], ["z", "m", "a"]), [3, 2, 1, 0])
    totals = rstats.tapply(pd.Series([1, 2, 4, 8]), groups, np.sum, default=0)
    assert list(totals.items()) == [("z", 9), ("m", 0), ("a", 4)]
    ends = rstats.tapply([1, 2, 4], [True, False, True], rstats.quantile, [0, 1])
    assert_array_equal(ends["TRUE"], [1, 4])
    assert rstats.tapply([1, 2], [["a", "b"], [1, 1], [5, 6]], sum)["b", "1", "6"] == 2


def test_replicate_keeps_names_and_leaves_ragged_results_in_a_list():
    named = rstats.replicate(3, lambda: pd.Series({"low": 1, "high": 2}))
    assert named.loc["high"].tolist() == [2, 2, 2]
    sizes = iter([1, 2])
    assert rstats.replicate(2, lambda: [0] * next(sizes)) == [[0], [0, 0]]
    assert rstats.replicate(2, lambda: 1, simplify=False) == [1, 1]
    before = stream_position()
    rstats.replicate(2, lambda: rstats.runif(1), seed=5)
    assert stream_position() == before


def test_a_test_names_its_data_even_without_source():
    assert rstats.t_test(*[FRAME.y, FRAME.one]).data_name == "x and y"
    assert rstats.t_test(_z := FRAME.y).data_name == "x"
    assert rstats.t_test(FRAME.y.values).data_name == "FRAME.y.values"


def test_results_survive_pickling_under_public_names():
    components = rstats.prcomp(FRAME[["y", "one"]])
    results = rstats.t_test(FRAME.y), rstats.eigen(1), rstats.density(FRAME.y), components
    for result in *results, components.summary():
        assert b"pyboot.rstats._" not in pickle.dumps(result)
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.dnorm("1"), "x must hold real numbers"),
        (lambda: rstats.dnorm([1, 2, 3], [0, 1]), "shapes that broadcast"),
        (lambda: rstats.pnorm(1, 0, 1, "no"), "lower_tail must be True or False"),
        (lambda: rstats.pgamma(1, 2, rate=2, scale=3), "not both"),
        (lambda: rstats.dnbinom(1, 2), "either prob or mu"),
        (lambda: rstats.cov([1, 2]), "supply both"),
        (lambda: rstats.eigen([[1, 2]]), "non-square"),
        (lambda: rstats.eigen([[np.nan]]), "missing values"),
        (lambda: rstats.prcomp(FRAME), "column 'g' is not"),
        (lambda: rstats.prcomp(FRAME[["y", "one"]], scale=True), "drop column 'one'"),
        (lambda: rstats.tapply([1, 2], [1], sum), "same length"),
        (lambda: rstats.replicate(3, 0.5), "lambda:"),
        (lambda: rstats.density([1, np.nan]), "na_rm=True"),
        (lambda: rstats.density([1, 2], bw=0), "not positive"),
        (lambda: rstats.density([1]), "at least 2"),
        (lambda: rstats.bw_SJ([1] * 9 + [2]), "too sparse"),
        (lambda: rstats.bw_SJ(FRAME.y, lower=50, upper=60), "no solution"),
        (lambda: rstats.t_test(FRAME.one), "essentially constant"),
        (lambda: rstats.t_test([1], [2, 3]), "not enough 'x' observations"),
        (lambda: rstats.t_test([1, 2], [1, 2, 3], paired=True), "one value per pair"),
        (lambda: rstats.t_test([1, 2], conf_level=95), "write 0.95"),
        (lambda: rstats.t_test("y ~ g", FRAME), "exactly 2 levels"),
        (lambda: rstats.t_test("y ~ g + log(y + 1)", FRAME), "one response and one group"),
        (lambda: rstats.t_test("y ~ g"), "data must be"),
        (lambda: rstats.cor_test([1, 2], [1, 2]), "3 complete pairs"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(BootError, match=message):
        call()
