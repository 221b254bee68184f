"""The pairs of doubles that stand in for long doubles on Windows and arm64."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pyboot import rstats, simplex
from pyboot._base import extended


@pytest.mark.skipif(np.finfo(np.longdouble).nmant != 63, reason="needs x86's long double")
@pytest.mark.parametrize("scale", [1e-100, 1e-9, 1e-6, 1, 1e9])
@pytest.mark.parametrize("n", [3, 4, 9])
def test_pairs_round_as_the_hardware_does(n, scale, monkeypatch):
    samples = np.random.default_rng(n).integers(-20, 80, (400, n)) / 8 * scale
    for summary in (rstats.mean, rstats.var, extended.extended_sum):
        monkeypatch.setattr(extended, "NATIVE", True)
        expected = summary(samples, axis=-1)
        monkeypatch.setattr(extended, "NATIVE", False)
        assert_array_equal(summary(samples, axis=-1), expected)
        assert_array_equal([summary(row) for row in samples[:20]], expected[:20])


def test_simplex_rounds_its_value_once_without_long_doubles(monkeypatch):
    monkeypatch.setattr(extended, "NATIVE", False)
    monkeypatch.setattr(np, "longdouble", np.float64)
    for (a, b), (c, d) in np.random.default_rng(1).integers(1, 9, (15, 2, 2)).tolist():
        a, d = a + 20, d + 20
        x, y = Fraction(7 * d - 11 * b, a * d - b * c), Fraction(11 * a - 7 * c, a * d - b * c)
        found = simplex([3, 5], A3=[[a, b], [c, d]], b3=[7, 11])
        assert (found.value, *found.soln) == (float(3 * x + 5 * y), float(x), float(y))


@pytest.mark.skipif(not extended.NATIVE, reason="the hardware is the reference")
def test_running_sums_of_pairs_round_as_the_hardware_does(monkeypatch):
    x = np.random.default_rng(1).normal(size=300) * 10.0 ** np.arange(-3, 3).repeat(50)
    x[-2] = np.nan
    expected = np.cumsum(x, dtype=np.longdouble).astype(float)
    monkeypatch.setattr(extended, "NATIVE", False)
    assert_array_equal(rstats.cumsum(x), expected)
    assert rstats.cumsum([]).shape == (0,)
