"""Reading what R recorded, and comparing with it."""

import functools
import json
import re
from pathlib import Path

import numpy as np

from pyboot._random.stream import current_stream

ROOT = Path(__file__).parent.parent
INTERVAL_FIELDS = ("normal", "basic", "student", "percent", "bca")
_SPECIAL = {"NA": np.nan, "NaN": np.nan, "Inf": np.inf, "-Inf": -np.inf}


@functools.cache
def recorded(topic):
    """Return what r_reference/cases/<topic>.R recorded, by name."""
    path = ROOT / "r_reference" / "recorded" / f"{topic}.json"
    return json.loads(path.read_text(encoding="utf-8"))


def numbers(value):
    """Turn a recorded number, vector or matrix into a float array."""
    if isinstance(value, list):
        return np.array([numbers(item) for item in value], dtype=float)
    return np.array(_SPECIAL.get(value, value), dtype=float)


def printed(result):
    """Return a printout without its call, like printed() in r_reference/helpers.R."""
    return re.sub(r"(Call:\n|CALL : \n).*?\n\n", r"\1\n", f"{result}\n", count=1, flags=re.DOTALL)


def stream_position():
    """Return the stream's position, like stream_position() in r_reference/helpers.R."""
    state = current_stream().state().tolist()
    return [*state[:7], sum(state)]


def assert_close(actual, expected, rtol, atol=0):
    """Compare with a recorded value, each entry relative to itself.

    An entry that comes of cancellation keeps the rounding error of larger ones, so the last six
    bits of the largest are allowed too. Where a method has a larger absolute error, pass ``atol``
    and say why.
    """
    expected = numbers(expected) if isinstance(expected, list | str) else np.asarray(expected)
    scale = np.abs(expected[np.isfinite(expected)]).max(initial=0)
    assert np.size(actual) == expected.size
    atol += min(rtol, 64 * np.finfo(float).eps) * scale
    np.testing.assert_allclose(np.squeeze(actual), np.squeeze(expected), rtol=rtol, atol=atol)


def assert_same_intervals(ci, expected, rtol=1e-10):
    """Compare a BootCI with what interval_fields() recorded."""
    assert expected["R"] == ci.R
    for field in INTERVAL_FIELDS:
        ours = getattr(ci, field)
        assert (ours is not None) == (field in expected), field
        if ours is not None:
            theirs = numbers(expected[field])
            np.testing.assert_allclose(ours[:, :-2], theirs[:, :-2], rtol=1e-12, err_msg=field)
            assert_close(ours[:, -2:], theirs[:, -2:], rtol)
    assert printed(ci) == expected["printed"]
