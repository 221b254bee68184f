"""Labels come in R's order, and are equal where R's are."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboot import BootWarning, boot, boot_array, censboot, cluster_boot, rstats
from pyboot._tables.factors import as_factor
from tests.reference import numbers, recorded

R = recorded("labels")


def draws(strata):
    return boot(np.arange(len(strata)), lambda d, i: i + 1, 3, strata=strata, seed=1).t


@pytest.mark.parametrize("form", [list, np.array, pd.Series, lambda x: pd.array(x, "string")])
@pytest.mark.parametrize("name", R["strata"])
def test_text_strata_draw_what_rs_factor_draws(name, form):
    case = R["strata"][name]
    assert_array_equal(draws(form(case["labels"])), numbers(case["t"]))


@pytest.mark.parametrize("levels", R["sorted"], ids=range(len(R["sorted"])))
def test_every_function_orders_text_as_r_does(levels):
    codes = np.random.default_rng(1).permutation(np.tile(np.arange(len(levels)), 2))
    labels, times = np.array(levels)[codes], np.arange(1.0, len(codes) + 1)
    table = np.column_stack([times, np.ones_like(times)])
    assert as_factor(labels).levels == tuple(levels)
    assert list(rstats.survfit(times, strata=labels).strata) == levels
    assert cluster_boot(times, lambda x, i: x[i].mean(), 1, labels).data.tolist() == levels
    assert_array_equal(draws(labels), draws(codes))
    runs = [censboot(table, lambda d: d.sum(), 2, strata=s, seed=1) for s in (labels, codes)]
    assert_array_equal(*map(boot_array, runs))


def test_long_numbers_join_as_rs_strata_do_with_a_warning():
    with pytest.warns(BootWarning, match="12 values of strata make 7 groups") as caught:
        assert_array_equal(draws(np.tile(4e15 + np.arange(12), 2)), numbers(R["long numbers"]))
    assert len(caught) == 1


def test_curves_sort_numeric_text_as_text():
    curves = rstats.survfit(np.arange(1, 7), strata=["9", "10", "2"] * 2)
    assert list(curves.strata) == R["curves"]["strata"]
    assert_array_equal(curves.time, R["curves"]["time"])
