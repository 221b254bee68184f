"""Number formats, the layout of calls, and the printouts of boot and boot_ci."""

import contextlib

import numpy as np
import pytest

from pyboot import BootResult, BootWarning, boot, boot_ci, datasets, rstats
from pyboot._base.call import lay_out_call
from pyboot._base.rounding import r_round, signif
from pyboot._rlang.numbers import format_numbers
from tests.reference import assert_same_intervals, numbers, printed, recorded

IN_R = recorded("printing")
HOURS = datasets.load("aircondit").hours.to_numpy()
FUNCTIONS = {
    "log": np.log,
    "exp": np.exp,
    "reciprocal": lambda t: 1 / t,
    "sqrt": np.sqrt,
    "square": np.square,
    "root_slope": lambda t: 0.5 / np.sqrt(t),
    "reciprocal_slope": lambda t: -1 / t**2,
}


def mean_and_variance(d, i):
    return rstats.mean(d[i]), rstats.var(d[i]) / len(i)


def test_vectors_share_the_format_that_r_chooses():
    for values, digits, expected in IN_R["formats"]:
        assert format_numbers(numbers(values), digits) == expected, (values, digits)


def test_halves_round_as_in_r():
    expected = IN_R["rounding"]
    assert [[r_round(x, k) for x in expected["x"]] for k in range(5)] == expected["round"]
    assert [signif(x, 4) for x in expected["x"]] == expected["signif"]


def test_long_calls_break_where_r_breaks_them():
    for expected in IN_R["calls"]:
        arguments = [(f"k{k}", "v" * width) for k, width in enumerate(expected["widths"], start=1)]
        lines = lay_out_call("boot", arguments).split("\n")
        assert [len(line) for line in lines] == expected["lines"]


@pytest.mark.parametrize("name", IN_R["tables"])
def test_table_of_a_run(name, capsys):
    expected = IN_R["tables"][name]
    t0 = numbers(expected["t0"])
    b = BootResult(t0=t0, t=numbers(expected["t"]).reshape(len(t0), -1).T)
    b.print(digits=expected["digits"], index=expected["index"])
    assert printed(capsys.readouterr().out[:-1]) == expected["printed"]


@pytest.mark.parametrize("name", IN_R["intervals"])
def test_table_of_intervals(name, capsys):
    expected = IN_R["intervals"][name]
    b = boot(HOURS * expected["scale"] + expected["shift"], mean_and_variance, expected["R"])
    settings = {
        key.replace(".", "_"): FUNCTIONS[value] if key.startswith("h") else value
        for key, value in expected["settings"].items()
    }
    with pytest.warns(BootWarning) if expected["warned"] else contextlib.nullcontext():
        ci = boot_ci(b, **settings)
    assert_same_intervals(ci, expected["ci"])
    assert (ci.to_frame().lower <= ci.to_frame().upper).all()
    if expected["print_hinv"]:
        ci.print(hinv=FUNCTIONS[expected["print_hinv"]])
        assert printed(capsys.readouterr().out[:-1]) == expected["transformed"]


def test_a_number_just_below_a_power_of_ten_is_no_wider_than_it_needs():
    for value, digits, expected in IN_R["nearly_powers"]:
        assert format_numbers([value], digits) == [expected]
