"""numba, temporary files, progress bars and workers may fail, and change no number if they do."""

import errno
import importlib
import io
import os
import pkgutil
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pyboot
from pyboot import BootWarning, boot, boot_array, estimators, options, rstats, set_seed, tsboot
from pyboot._base import jit
from pyboot._engine import progress
from pyboot._resampling.tiles import scratch_array
from tests.reference import ROOT, stream_position

X = np.random.default_rng(1).exponential(size=30)


def mean(x, i):
    return x[i].mean()


RUNS = [
    lambda: boot(X, mean, 71),
    lambda: boot(X, mean, 71, sim="balanced", strata=np.arange(30) % 2),
    lambda: boot(X, mean, 71, sim="balanced", weights=1 + X),
    lambda: boot(X, mean, 71, sim="permutation"),
    lambda: boot(X, mean, 71, weights=1 + X.round()),
    lambda: tsboot(X, np.mean, 71, 4, "geom"),
]


def everything_about(run):
    set_seed(1)
    b = run()
    return b.t, boot_array(b, indices=True), stream_position()


def assert_same(found, expected):
    for ours, theirs in zip(found, expected, strict=True):
        assert_array_equal(ours, theirs)


def failing_files(allowed):
    """Return a stand-in for TemporaryFile whose files fail after so many operations in all."""
    make, left = tempfile.TemporaryFile, iter(range(allowed))

    def spend():
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    class Failing(io.BufferedRandom):
        def write(self, data):
            return spend() or super().write(data)

        def readinto(self, data):
            return spend() or super().readinto(data)

    def open_file():
        spend()
        with make() as file:
            return Failing(io.FileIO(os.dup(file.fileno()), "r+"))

    return open_file


@pytest.mark.parametrize("seed", range(24))
def test_a_temporary_file_may_fail_at_any_point(seed, monkeypatch):
    run, chance = RUNS[seed % len(RUNS)], np.random.default_rng(seed)
    expected = everything_about(run)
    monkeypatch.setattr(
        tempfile, "TemporaryFile", failing_files(int(3 ** chance.uniform(0, 3)) - 1)
    )
    with options(memory=int(chance.integers(300, 3000))):
        assert_same(everything_about(run), expected)


def test_no_file_is_mapped_before_it_has_its_space(monkeypatch):
    """The system would end the process at the first page that finds the disk full."""
    monkeypatch.setattr(tempfile, "TemporaryFile", failing_files(1))
    monkeypatch.setattr(np, "memmap", None)
    with options(memory=100):
        assert scratch_array(5000, np.dtype(np.uint8)).shape == (5000,)


def test_a_progress_bar_may_fail(monkeypatch):
    class Broken(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            raise BrokenPipeError

    expected = everything_about(RUNS[0])
    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", Broken())
    assert_same(everything_about(RUNS[0]), expected)


def kernels():
    found = []
    for package in ("pyboot._random", "pyboot.rstats", "pyboot.estimators"):
        for module in pkgutil.iter_modules(
            importlib.import_module(package).__path__, package + "."
        ):
            names = vars(importlib.import_module(module.name)).values()
            found += [item for item in names if isinstance(item, jit.Kernel)]
    return found


KERNEL_RUNS = [
    *RUNS,
    lambda: boot(X, estimators.mean(), 5000),
    lambda: boot(X, lambda x, i: rstats.rgamma(2, 3) + rstats.rbinom(2, 99, 0.4), 9),
]


@pytest.mark.parametrize("run", KERNEL_RUNS)
@pytest.mark.parametrize("stage", ["loading", "compiling"])
def test_numba_may_fail_at_any_stage(stage, run, monkeypatch):
    def broken(*arguments, **keywords):
        raise OSError("libllvmlite.so is missing")

    monkeypatch.setenv("PYBOOT_NUMBA", "never")
    expected = everything_about(run)
    monkeypatch.setenv("PYBOOT_NUMBA", "always")
    monkeypatch.setattr(jit, "_failure", None, raising=False)
    monkeypatch.setattr(jit, "_reported", set(), raising=False)
    monkeypatch.setattr(jit, "_compile", broken if stage == "loading" else lambda *_, **__: broken)
    for kernel in kernels():
        monkeypatch.setattr(kernel, "_compiled", None)
    with pytest.warns(BootWarning, match="numba cannot be used") as caught:
        assert_same(everything_about(run), expected)
    assert len(caught) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_same(everything_about(run), expected)


def python(script, folder, **variables):
    """Run a script with numba switched on and ``folder`` on its path. Return what it prints."""
    paths = os.pathsep.join([str(folder), str(ROOT)])
    variables = os.environ | {"PYBOOT_NUMBA": "always", "PYTHONPATH": paths} | variables
    command = [sys.executable, "-B", "-c", script]
    return subprocess.check_output(command, cwd=folder, env=variables, text=True).split()


DRAW = """
import warnings
from pyboot import rstats
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    for _ in range(3):
        try:
            value = rstats.rexp(1, seed=1)[0]
        except KeyboardInterrupt:
            print("interrupted")
print(f"{value:.7f}", len(caught))
"""
FIRST_EXPONENTIAL = "0.7551818"  # R: set.seed(1); rexp(1)


def test_ctrl_c_while_numba_loads_stops_only_that_call(tmp_path):
    (tmp_path / "numba").mkdir()
    (tmp_path / "numba" / "__init__.py").write_text("raise KeyboardInterrupt")
    assert python(DRAW, tmp_path) == ["interrupted", FIRST_EXPONENTIAL, "1"]


def test_the_cache_follows_helpers_in_other_files_and_survives_damage(tmp_path):
    pytest.importorskip("numba")
    copy, cache = tmp_path / "pyboot", tmp_path / "cache"
    shutil.copytree(pyboot.__path__[0], copy, ignore=shutil.ignore_patterns("*.nb?", "data"))
    assert python(DRAW, tmp_path, NUMBA_CACHE_DIR=str(cache)) == [FIRST_EXPONENTIAL, "0"]
    (index,) = cache.rglob("*.nbi")
    index.write_bytes(b"")
    assert python(DRAW, tmp_path, NUMBA_CACHE_DIR=str(cache)) == [FIRST_EXPONENTIAL, "1"]
    assert list(cache.rglob("*.nbi")) == [index]
    assert index.stat().st_size

    helper = copy / "_random" / "generators.py"
    helper.write_text(helper.read_text().replace("2.0**-32", "2.0**-33"))
    compiled = python(DRAW, tmp_path, NUMBA_CACHE_DIR=str(cache))
    assert compiled == python(DRAW, tmp_path, PYBOOT_NUMBA="never") != [FIRST_EXPONENTIAL, "0"]


PARENT = """
import os, time
from pyboot import boot
b = boot([1, 2], lambda x, i: time.sleep(0.01) or os.getpid(), 20, parallel="snow", ncpus=2)
print(*{int(pid) for pid in b.t[:, 0]}, flush=True)
time.sleep(60)
"""


@pytest.mark.skipif(os.name == "nt", reason="uses SIGKILL")
def test_workers_end_with_a_parent_that_is_killed():
    psutil = pytest.importorskip("psutil")

    def is_alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", PARENT], cwd=ROOT, **pipes) as parent:
        assert parent.stdout.readline()
        children = psutil.Process(parent.pid).children()
        parent.send_signal(signal.SIGKILL)
    for _ in range(300):
        if survivors := list(filter(is_alive, children)):
            time.sleep(0.05)
    for survivor in survivors:
        survivor.kill()
    assert len(children) >= 2
    assert not survivors
