import warnings

import numpy as np
import pytest

from pyboot import BootWarning, rstats
from tests.reference import numbers, recorded

CASES = {name: case for name, case in recorded("distributions").items() if name != "_versions"}


def calls(case):
    """Yield each function's letter, its argument, its flags, and R's values."""
    yield "d", "x", {}, case["d"]
    yield "d", "x", {"log": True}, case["log_d"]
    for side, lower in enumerate([True, False]):
        yield "p", "x", {"lower_tail": lower}, case["p"][side]
        yield "p", "x", {"lower_tail": lower, "log_p": True}, case["log_p"][side]
        yield "q", "levels", {"lower_tail": lower}, case["q"][side]
        yield "q", "log_levels", {"lower_tail": lower, "log_p": True}, case["log_q"][side]


@pytest.mark.parametrize("name", CASES)
def test_values_are_those_of_r_for_vectors_and_for_scalars(name):
    case = CASES[name]
    given = {
        k.replace("lambda", "lambda_"): float(numbers(v)) for k, v in case["parameters"].items()
    }
    # R stops adding up its non-central series at 1e-9.
    rtol = 1e-6 if "ncp" in given else 1e-11
    for letter, argument, flags, expected in calls(case):
        function, x = getattr(rstats, letter + case["law"]), numbers(case[argument])
        with warnings.catch_warnings(action="ignore", category=BootWarning):
            values = function(x, **given, **flags)
            scalar = function(x[len(x) // 2].item(), **given, **flags)
        where = f"{letter} {flags}"
        np.testing.assert_allclose(values, numbers(expected), rtol, 1e-305, err_msg=where)
        assert isinstance(scalar, float)
        np.testing.assert_allclose(scalar, values[len(x) // 2], 1e-12, err_msg=where)
