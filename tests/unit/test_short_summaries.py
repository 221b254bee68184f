"""The quick summaries of short vectors equal the general ones to the last bit."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootWarning, rstats
from pyboot._base import extended
from pyboot._summaries.short import short_average, short_correlation, short_variance

RS_NA = np.array(0x7FF00000000007A2).view(float)  # which is a signalling NaN
ODD = [np.nan, RS_NA, np.inf, -np.inf, 1.7e308, -1.7e308, 5e-324, -0.0, 1e99, 1e-99]


def with_odd_values(rng, n):
    return np.where(rng.random(n) < rng.choice([0.1, 1]), rng.choice(ODD, n), rng.normal(size=n))


KINDS = {
    "centred": lambda rng, n: rng.normal(size=n),
    "decimal": lambda rng, n: rng.normal(20, 6, n).round(1),
    "cancelling": lambda rng, n: (x := rng.normal(size=n)) - x.mean() + 10 ** rng.uniform(-6, 0),
    "sorted": lambda rng, n: np.sort(rng.normal(0.01, size=n)),
    "offset": lambda rng, n: 1e9 + rng.normal(size=n),
    "wide": lambda rng, n: rng.normal(size=n) * 10 ** rng.uniform(-8, 8, n),
    "scaled": lambda rng, n: rng.normal(size=n) * 10 ** rng.uniform(-320, 307),
    "constant": lambda rng, n: np.full(n, rng.choice([0, 0.1])),
    "odd": with_odd_values,
    "whole": lambda rng, n: rng.integers(-(high := 2 ** int(rng.integers(1, 63))), high, n),
    "bytes": lambda rng, n: rng.integers(0, 256, n, dtype=np.uint8),
    "logical": lambda rng, n: rng.random(n) < 0.4,
    "single": lambda rng, n: rng.normal(size=n).astype(np.float32),
}


@pytest.mark.parametrize("native", {False, extended.NATIVE})
@pytest.mark.parametrize("kind", KINDS)
def test_a_vector_gives_what_its_row_of_a_matrix_gives(kind, native, monkeypatch):
    monkeypatch.setattr(extended, "NATIVE", native)
    rng = np.random.default_rng(1)
    for n in (1, 2, 3, 10, 32, 63, 64, 65):
        x, y = np.array([KINDS[kind](rng, n) for _ in range(200 if native else 20)]).reshape(
            2, -1, n
        )
        cases = [(rstats.mean, x), (rstats.var, x), (rstats.sd, x), (rstats.cor, x, y)]
        for summary, *data in cases:
            with warnings.catch_warnings():
                warnings.simplefilter("error", RuntimeWarning)
                warnings.simplefilter("ignore", BootWarning)
                each = [summary(*rows) for rows in zip(*data, strict=True)]
                assert summary(*(pd.Series(d[0]) for d in data)).hex() == each[0].hex()
                general = summary(*data, axis=1)
            assert {type(value) for value in each} == {np.float64}
            assert [value.hex() for value in each] == [value.hex() for value in general]


@pytest.mark.parametrize("native", {False, extended.NATIVE})
def test_ordinary_data_mostly_take_the_quick_way_and_keep_their_last_bit(native, monkeypatch):
    monkeypatch.setattr(extended, "NATIVE", native)
    x, y = np.random.default_rng(1).exponential(size=(2, 5000, 30))
    for quick, general, *data in (
        (short_average, rstats.mean, x),
        (short_variance, rstats.var, x),
        (short_correlation, rstats.cor, x, x + y),
    ):
        found = np.array([*map(quick, *data)], float)
        is_sure = ~np.isnan(found)
        assert is_sure.mean() > 0.7
        assert (found == general(*data, axis=1))[is_sure].all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: rstats.mean(x, na_rm="yes"), "na_rm must be True or False"),
        (lambda x: rstats.sd(x, axis=1), "axis must be"),
        (lambda x: rstats.cor(x, x, use="most"), "use must be one of"),
        (lambda x: rstats.cor(x, x[1:]), "incompatible dimensions"),
        (lambda x: rstats.mean(pd.Series(x).astype(str)), "x must hold real numbers"),
    ],
)
def test_bad_arguments_are_refused_for_short_vectors_too(call, message):
    with pytest.raises(BootError, match=message):
        call(np.array([1.0, 2, 6]))


def test_a_constant_vector_still_gets_rs_warning():
    with pytest.warns(BootWarning, match="standard deviation is zero"):
        assert np.isnan(rstats.cor(np.ones(4), np.arange(4.0)))
