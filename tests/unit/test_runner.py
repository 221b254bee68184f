"""What tests/run.py decides before it starts pytest."""

import os
import runpy
import shutil

import pytest

from tests.reference import ROOT


@pytest.fixture
def runner(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tests")
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: {0, 2, 4}, raising=False)
    return runpy.run_path(str(ROOT / "tests" / "run.py"))


@pytest.mark.parametrize("arguments", ["", "-x -k sums tests/unit", "--no-header --strict-markers"])
def test_every_core_is_used(runner, arguments):
    assert "--numprocesses=3" in runner["on_every_core"](arguments.split())


@pytest.mark.parametrize(
    "arguments", ["-n 2", "-n0", "--numprocesses=2", "--pdb", "--trace", "-xs", "-p no:xdist"]
)
def test_the_users_choice_stands(runner, arguments, monkeypatch):
    assert runner["on_every_core"](arguments.split()) == []
    monkeypatch.setenv("PYTEST_ADDOPTS", arguments)
    assert runner["on_every_core"]([]) == []


@pytest.mark.parametrize("hides_r", [False, True])
def test_an_environment_can_hide_the_machines_r(runner, hides_r, tmp_path, monkeypatch):
    (tmp_path / ("Rscript.exe" if os.name == "nt" else "Rscript")).touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    environment = runner["environments"].Environment(tmp_path / "env", hides_r=hides_r)
    assert (shutil.which("Rscript", path=environment._variables()["PATH"]) is None) == hides_r
