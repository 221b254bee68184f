"""The memory budget bounds what a run holds, and changes none of its numbers."""

import ctypes
import os
import struct
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import (
    BootError,
    boot,
    boot_array,
    boot_ci,
    censboot,
    empinf,
    estimators,
    options,
    set_seed,
    tsboot,
    vectorized,
)
from pyboot._base import memory as guard
from pyboot._random.indices import shuffle_rows
from pyboot._random.stream import Stream
from tests.memory import traced_memory
from tests.reference import stream_position

X = np.random.default_rng(1).exponential(size=30)
STRATA = [0] + [1, 2, 2] * 9 + [1, 1]
SCHEMES = {
    "ordinary": {},
    "stratified": {"strata": STRATA},
    "simple": {"simple": True},
    "predicting": {"m": 2},
    "balanced": {"sim": "balanced", "strata": STRATA},
    "permutation": {"sim": "permutation", "strata": STRATA},
    "antithetic": {"sim": "antithetic", "L": X.round()},
    "weighted": {"weights": [1 + X, 9 - X], "R": [40, 31], "strata": STRATA},
    "weighted balanced": {"sim": "balanced", "weights": 1 + X},
}


def mean(d, i):
    return d[i].mean()


def peak_bytes(action, numba="never"):
    with traced_memory(numba) as usage:
        result = action()
    return result, usage.peak


def everything_about(scheme):
    set_seed(1)
    b = boot(X, lambda d, i, future=0: (d[i].std(), i[:20], future), **{"R": 71, **SCHEMES[scheme]})
    return b.t, boot_array(b, indices=True), boot_array(b), stream_position(), empinf(b)


# The index matrix takes 2130 bytes: these hold one row, a few, or over half of them.
@pytest.mark.parametrize("memory", [1, 2000, 6000])
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.filterwarnings("ignore:R rebuilds the wrong resamples")
def test_the_budget_changes_no_number(scheme, memory):
    *expected, expected_influence = everything_about(scheme)
    with options(memory=memory):
        *found, influence = everything_about(scheme)
    for ours, theirs in zip(found, expected, strict=True):
        assert_array_equal(ours, theirs)
    assert_allclose(influence, expected_influence, rtol=0, atol=1e-10)


@pytest.mark.parametrize("strata", [None, [0] + [1, 2, 2] * 100], ids=["plain", "stratified"])
def test_the_iterative_regression_solves_the_same_least_squares(strata):
    x = np.random.default_rng(2).exponential(size=301)
    b = boot(x, lambda d, i: d[i].std(), 700, strata=strata)
    b.t[::50] = np.nan
    used = ~np.isnan(b.t[:, 0])
    frequencies, t = boot_array(b)[used], b.t[used, 0]
    slopes = np.linalg.lstsq(frequencies - frequencies.mean(axis=0), t - t.mean(), rcond=1e-10)[0]
    expected = slopes * (301 if strata is None else np.bincount(strata)[strata])
    for memory in (2**30, 2**21, 700_000):
        with options(memory=memory):
            assert_allclose(empinf(b), expected, rtol=0, atol=1e-10 * np.abs(expected).max())


@pytest.mark.parametrize("sim", ["ordinary", "balanced", "permutation", "antithetic"])
def test_a_run_keeps_to_the_budget(sim, monkeypatch):
    # Tracing shuffles this long in plain Python would take a minute.
    if sim in ("balanced", "permutation"):
        pytest.importorskip("numba")
    monkeypatch.setenv("PYBOOT_NUMBA", "always")  # so that it is not loaded while tracing
    x, budget = np.arange(2000.0), 2 * 10**6  # the indices alone would take twice as much
    statistic = vectorized(lambda d, I: d[I].mean(axis=1))
    with options(memory=budget, progress=False):
        boot(x, statistic, 1000, sim=sim, L=x)  # whatever is imported on first use
        assert peak_bytes(lambda: boot(x, statistic, 1000, sim=sim, L=x), "always")[1] < budget


def test_a_shuffle_without_numba_keeps_no_list_of_its_draws():
    count, stream = 2**15, Stream.seeded(1)
    rows = np.arange(count)[np.newaxis]
    # An integer of Python's in a list takes 40 bytes.
    assert peak_bytes(lambda: shuffle_rows(stream, rows))[1] < 20 * count


LONG = np.random.default_rng(5).exponential(size=2000)
PAIRS = np.column_stack([LONG, LONG > 0.3])


def size(data):
    """Stand for len, to read whose signature Python copies the table of every loaded module."""
    return len(data)


def in_threads(R):
    with ThreadPoolExecutor(8) as pool:
        return tsboot(LONG, size, R, l=5, sim="fixed", cl=pool)


HUNGRY = {
    "strata": lambda R: boot(LONG, mean, R, strata=np.arange(2000) % 3),
    "weights": lambda R: boot(LONG[:150], mean, 13 * R, weights=1 + LONG[:150]),
    "fixed blocks": lambda R: tsboot(LONG, size, R, l=5, sim="fixed"),
    "geometric blocks": lambda R: tsboot(LONG, size, R, l=10, sim="geom"),
    "censored": lambda R: censboot(PAIRS, size, R),
    "delta method": lambda R: boot(PAIRS, estimators.cor(0, 1, variance=True), R),
    "running sums": lambda R: boot(LONG[:10], estimators.mean(), 100 * R),
    "workers": in_threads,
}


@pytest.mark.parametrize("name", HUNGRY)
def test_work_arrays_fit_beside_indices_that_fill_the_budget(name, monkeypatch):
    monkeypatch.setenv("PYBOOT_NUMBA", "never")  # so that it is not loaded while tracing
    budget = 4 * 10**6
    with options(memory=budget, progress=False):
        HUNGRY[name](20)  # whatever is imported on first use
        b, peak = peak_bytes(lambda: HUNGRY[name](1100))
    assert peak - b.t.nbytes < budget


@pytest.mark.parametrize("scheme", ["stratified", "antithetic", "weighted"])
def test_a_column_that_comes_in_several_tiles_holds_the_same_draws(scheme):
    arguments = SCHEMES[scheme] | {"R": [2500, 1100] if scheme == "weighted" else 2501, "seed": 1}
    statistic = vectorized(lambda d, I: I)
    expected = boot(X, statistic, **arguments).t
    with options(memory=50_000):
        assert_array_equal(boot(X, statistic, **arguments).t, expected)


# The indices nearly fill the budget, and the frequencies would take three times as much.
@pytest.mark.parametrize(
    ("n", "R", "budget"),
    [(520, 1400, 2e6), (480, 1500, 2e6), (400, 15_000, 16e6)],
    ids=["iterative", "packed", "direct"],
)
def test_bca_by_regression_keeps_to_the_budget(n, R, budget, monkeypatch):
    monkeypatch.setenv("PYBOOT_NUMBA", "never")  # so that it is not loaded while tracing
    x = np.random.default_rng(3).exponential(size=n)
    b = boot(x, mean, R)
    with options(memory=budget, progress=False):
        expected = boot_ci(b, type="bca", L=x - x.mean())
        boot_ci(b, type="bca")
        ci, peak = peak_bytes(lambda: boot_ci(b, type="bca"))
    assert peak < budget
    assert_allclose(ci.bca, expected.bca)


def test_the_jackknife_of_a_large_sample_stays_small():
    x = np.random.default_rng(4).exponential(size=20_000)
    b = boot(x, mean, 999)
    ci, peak = peak_bytes(lambda: boot_ci(b, type="bca"))
    assert peak < len(x) ** 2 / 20
    assert_allclose(ci.bca, boot_ci(b, type="bca", L=x - x.mean()).bca)


def test_results_do_not_hold_their_indices():
    x = np.arange(500.0)
    with traced_memory() as usage:
        runs = [boot(x, lambda x, i: x[i].mean(), 1000, seed=seed) for seed in range(10)]
    assert usage.held < 2 * 500 * 1000 * 2
    for b in (runs[-1], runs[0]):
        assert_allclose(x[boot_array(b, indices=True)].mean(axis=1), b.t[:, 0])


@pytest.mark.parametrize("strata", [None, [0] + [1, 2, 2] * 100], ids=["plain", "stratified"])
def test_the_regression_stays_direct_while_one_triangle_fits(strata, monkeypatch):
    x = np.random.default_rng(2).exponential(size=301)
    b = boot(x, lambda d, i: (d[i].std(), d[i].mean()), 400, strata=strata)
    expected = empinf(b)
    monkeypatch.setattr("scipy.sparse.linalg.lsqr", None)  # which is ten times slower
    with options(memory=8 * 301**2):  # as the default budget is to 11,585 cases
        assert_allclose(empinf(b), expected, rtol=0, atol=1e-11)
        b.t[250:] = np.nan
        assert_array_equal(empinf(b), empinf(b, type="jack"))


@pytest.mark.parametrize("memory", [2**30, 10**6], ids=["square", "packed"])
@pytest.mark.parametrize("seed", [1, 3, 4])
def test_a_barely_determined_regression_is_refined_to_full_precision(seed, memory):
    # A sum of integers is exact. With R = n the normal equations alone are out by 2e-10 to 1e-7.
    x = np.random.default_rng(6).integers(100, size=300).astype(float)
    b = boot(x, lambda d, i: d[i].sum(), 300, seed=seed)
    with options(memory=memory):
        assert_allclose(empinf(b) / 300, x - x.mean(), rtol=0, atol=5e-11)


@pytest.mark.parametrize("source", ["windows", "psutil"])
def test_the_size_of_the_machine_is_found_without_sysconf(source, monkeypatch):
    def fill(status):
        assert struct.unpack_from("I", status._obj) == (64,)
        struct.pack_into("Q", status._obj, 8, 8 * 10**9)  # the offset of ullTotalPhys

    monkeypatch.delattr(os, "sysconf", raising=False)
    kernel = SimpleNamespace(GlobalMemoryStatusEx=fill) if source == "windows" else None
    psutil = SimpleNamespace(virtual_memory=lambda: SimpleNamespace(total=8 * 10**9))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "psutil", psutil if source == "psutil" else None)
    monkeypatch.setattr(guard, "_machine_memory", guard._machine_memory.__wrapped__)
    guard.check_fits(8 * 10**9, "This", "")
    with pytest.raises(BootError, match="more than this machine has"):
        guard.check_fits(8 * 10**9 + 1, "This", "")
