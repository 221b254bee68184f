"""The public signatures say what they take and give, in a way that tools can read."""

import inspect
import pkgutil
import runpy
import subprocess
import sys
import types
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

from pyboot import rstats
from tests.contracts.public import public_names
from tests.reference import ROOT

PROGRAM = Path(__file__).with_name("typed_program.py")


def public_functions():
    """Return each exported function, and each method of an exported class, once."""
    found = {}
    for name in public_names():
        export = pkgutil.resolve_name(name)
        if not inspect.isclass(export):
            found[export] = name
            continue
        for attribute, method in inspect.getmembers(export, inspect.isfunction):
            if not attribute.startswith("_") and method.__module__.startswith("pyboot"):
                found.setdefault(method, f"{name}.{attribute}")
    return {name: function for function, name in found.items()}


FUNCTIONS = public_functions()


def says_nothing(hint):
    """Tell whether a hint is Any or object: outright, in a union, or as a function's result."""
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return any(map(says_nothing, parts))
    if origin is Callable:
        return says_nothing(parts[-1])
    return hint in (Any, object)


def parameter_hints(function):
    hints = typing.get_type_hints(function)
    names = inspect.signature(function).parameters
    return [hints.get(name, Any) for name in names if name != "self"]


@pytest.mark.parametrize("top_level", [False, True], ids=["everything", "top level"])
def test_few_parameters_are_any(top_level):
    chosen = [f for name, f in FUNCTIONS.items() if not top_level or name.count(".") == 1]
    hints = [hint for function in chosen for hint in parameter_hints(function)]
    assert len(hints) > 300
    assert sum(map(says_nothing, hints)) / len(hints) < 0.12


def test_the_d_p_and_q_functions_say_what_they_return():
    exported = set(rstats.__all__)
    families = {name[1:] for name in exported if {"d" + name[1:], "q" + name[1:]} <= exported}
    assert {"norm", "t", "hyper"} <= families
    for name in (kind + family for kind in "dpq" for family in families):
        assert not says_nothing(typing.get_type_hints(getattr(rstats, name))["return"]), name


def test_help_shows_the_aliases_by_name():
    for name, function in FUNCTIONS.items():
        cure = f"Add `from __future__ import annotations` to the module of {name}."
        assert "_base.types" not in str(inspect.signature(function)), cure


@pytest.mark.parametrize("summary", [rstats.mean, rstats.median, rstats.sd, rstats.mad, rstats.sum])
@pytest.mark.parametrize("x", [[], 3, [1, 2], [[1.0, 2.0], [3.0, 4.0]]], ids=str)
def test_a_summary_without_an_axis_is_the_float_that_it_declares(summary, x):
    assert isinstance(summary(x), float)


def test_the_typed_program_runs():
    pytest.importorskip("polars")
    assert runpy.run_path(str(PROGRAM))["b"].t.shape == (1000, 2)


def test_mypy_accepts_the_program_and_rejects_its_mistakes():
    pytest.importorskip("mypy")
    pytest.importorskip("polars")
    # From the project's folder, which has the strict settings and, after the lint, a warm cache.
    command = [sys.executable, "-m", "mypy", str(PROGRAM)]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout + finished.stderr
