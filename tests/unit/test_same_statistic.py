"""A statistic that is called again, later or elsewhere, must still be the same function."""

import importlib
import itertools
import multiprocessing
import os
import pickle
import random
import sys
import uuid
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import (
    BootError,
    BootResult,
    BootWarning,
    StatisticError,
    abc_ci,
    boot,
    boot_ci,
    boot_pvalue,
    censboot,
    cluster_boot,
    combine,
    control,
    datasets,
    empinf,
    extend,
    linear_approx,
    options,
    rstats,
    set_seed,
    studentize,
    tilt_boot,
    tsboot,
)
from pyboot._random.stream import current_stream
from tests.reference import stream_position

X = np.random.default_rng(1).exponential(size=40)
CITY = datasets.load("city")
TWO = {"parallel": "multicore", "ncpus": 2}


# Later.

CALLERS = {
    "bca": lambda b: boot_ci(b, 0.5, "bca").bca,
    "p-value": lambda b: boot_pvalue(b, null=b.t0[0] * 1.01, type="bca"),
    "jackknife": lambda b: empinf(b, type="jack"),
    "positive": lambda b: empinf(b, type="pos"),
    "linear": linear_approx,
    "pooled": lambda b: control(b, bias_adj=True),
}


def noises(seed):
    """The ways in which a sound statistic can give another value each time."""
    held, calls = np.random.default_rng(seed), itertools.count()
    return {
        "none": lambda: 0,
        "stream": lambda: rstats.runif(1)[0] / 50,
        "rare": lambda: (rstats.runif(1)[0] < 0.2) / 50,
        "held": lambda: (held.random() < 0.2) / 50,
        "numpy's": lambda: (np.random.random() < 0.2) / 50,  # noqa: NPY002
        "python's": lambda: (random.random() < 0.2) / 50,
        "counter": lambda: next(calls) / 1e4,
    }


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("noise", noises(0))
def test_a_change_is_caught_and_chance_is_not_taken_for_one(noise, seed):
    chance = np.random.default_rng(seed)
    np.random.seed(seed)  # noqa: NPY002
    random.seed(seed)
    power, extra = np.array([1.0]), noises(seed)[noise]

    def statistic(x, i, power):
        return (x[i] ** power).mean() + extra()

    settings = [{}, {"sim": "balanced"}, {"strata": np.arange(40) % 2}][seed % 3]
    b = boot(chance.exponential(size=40), statistic, 39, power=power, seed=seed, **settings)
    caller = list(CALLERS.values())[seed]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The influence values use the run's")
        caller(b)
        longer = combine(b, boot(b.data, statistic, 5, power=power, seed=99, **settings))
        assert extend(longer, 5).R == 49
        if noise in ("none", "stream", "rare"):
            power += chance.uniform(0.2, 1)
            with pytest.raises(BootError, match="now gives t0"):
                caller(b)
            with pytest.warns(BootWarning, match="do not belong with the old"):
                extend(b, 5)


@pytest.mark.parametrize("noise", noises(0))
def test_the_check_moves_no_generator_and_no_counter(noise):
    def story(checked):
        np.random.seed(1)  # noqa: NPY002
        random.seed(1)
        extra = noises(1)[noise]

        def statistic(x, i):
            return x[i].mean() + extra()

        b = boot(X, statistic, 9, seed=1)
        if checked:
            values = empinf(b, type="jack"), extend(b, 5, seed=2).t[9:]
        else:
            jackknife = empinf(data=X, statistic=statistic, stype="i")
            values = jackknife, boot(X, statistic, 5, seed=2).t
        return *values, [extra() for _ in range(20)], stream_position()

    start = current_stream().state()
    expected = story(checked=False)
    set_seed(start)
    for ours, theirs in zip(story(checked=True), expected, strict=True):
        assert_array_equal(ours, theirs)


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("make", [lambda f: f, lambda f: studentize(f, R=3)])
def test_a_loop_variable_is_caught_even_where_t0_is_the_same(make, centred):
    frame = pd.DataFrame({"a": X[:12], "b": X[:12][::-1] if centred else X[12:24]})
    runs = {}
    for c in frame:
        runs[c] = boot(frame, make(lambda d, i: d[c].to_numpy()[i].mean()), 5)  # noqa: B023
    assert_allclose(empinf(runs["b"]), frame.b - frame.b.mean())
    with pytest.raises(BootError, match="pass what changes as a keyword"):
        empinf(runs["a"])
    with pytest.raises(BootError, match="same analysis"):
        combine(*runs.values())


def test_clusters_and_stored_runs_are_checked_too():
    scale = [1]
    b = cluster_boot(X, lambda x, i: scale[0] * x[i].mean(), 9, np.arange(40) // 2)
    scale[0] = 2
    for run in (b, pickle.loads(pickle.dumps(b))):
        with pytest.raises(BootError, match="now gives t0"):
            empinf(run)


def test_editing_a_run_is_no_change_of_its_statistic():
    b = boot(X, lambda x, i, scale=1: scale * x[i].mean(), 9)
    assert_allclose(empinf(b, scale=2), 2 * (X - X.mean()))
    b.t0, b.t = np.log(b.t0), np.log(b.t[::-1])
    assert_allclose(empinf(b), X - X.mean())
    b.statistic = lambda x, i: np.log(x[i].mean())
    assert np.corrcoef(empinf(b), X)[0, 1] > 0.99


def test_a_run_without_a_record_is_judged_by_its_t0():
    b = BootResult(t0=X.mean(), t=X[:9], data=X, statistic=lambda x, i: x[i].mean())
    empinf(b)
    b.statistic = lambda x, i: x[i].std()
    with pytest.warns(BootWarning, match="may belong to another"):
        empinf(b)


def simulations(sd):
    def noisy(x, n_sim=None, ran_args=None):
        return x + rstats.rnorm(len(x), sd=sd[0])

    def spread(x):
        return x.std() + rstats.runif(1) / 100

    return {
        "parametric": lambda **k: boot(X, spread, 5, "parametric", ran_gen=noisy, **k),
        "model": lambda **k: tsboot(X, spread, 5, ran_gen=noisy, **k),
        "no t0": lambda **k: tsboot(X, spread, 5, ran_gen=noisy, orig_t=False, **k),
        "blackened": lambda **k: tsboot(X, spread, 5, 4, "geom", ran_gen=noisy, **k),
    }


@pytest.mark.parametrize("kind", simulations([1]))
def test_a_changed_ran_gen_is_caught(kind):
    sd = [1]
    run = simulations(sd)[kind]
    first, second = run(seed=1), run(seed=2)
    assert extend(combine(first, second), 5).R == 15
    sd[0] = 3
    assert combine(first, second).R == 10  # both are from before the change
    with pytest.warns(BootWarning, match="first replicate"):
        extend(first, 5)
    with pytest.raises(BootError, match="differ in ran_gen"):
        combine(first, run(seed=3))


def test_ran_gens_are_compared_by_what_they_draw():
    def run(ran_gen, seed):
        return boot(X, np.mean, 5, "parametric", ran_gen=ran_gen, seed=seed)

    normal = run(lambda x, _: rstats.rnorm(40), 1)
    assert combine(normal, run(lambda x, _: rstats.rnorm(len(x), 0, 1), 2)).R == 10
    with pytest.raises(BootError, match="differ in ran_gen"):
        combine(normal, run(lambda x, _: rstats.rexp(40), 2))
    held = np.random.default_rng(1)
    assert combine(*(run(lambda x, _: held.normal(size=9), seed) for seed in (1, 2))).R == 10
    with pytest.warns(BootWarning, match="different functions as ran_gen"):
        combine(run(lambda x, _: held.normal(size=9), 1), run(lambda x, _: held.random(9), 2))


def test_runs_from_threads_that_shared_the_stream_can_be_combined():
    def run(between):
        def simulate(x, mle):
            between()
            return rstats.rnorm(9)

        return boot(X, np.mean, 5, "parametric", ran_gen=simulate)

    with ThreadPoolExecutor(2) as pool:
        others = iter([lambda: pool.submit(rstats.runif, 1).result()])
        first = pool.submit(run, lambda: next(others, lambda: None)()).result()
    assert combine(first, run(lambda: None)).R == 10


@pytest.mark.parametrize("kind", ["cases", "parametric", "blocks", "censored"])
def test_one_function_with_two_values_of_t0_is_not_combined(kind):
    aml, shift = datasets.load("aml"), [0]

    def statistic(d, i=slice(None)):
        return d.time.iloc[i].mean() + shift[0]

    run = {
        "cases": lambda: boot(aml, statistic, 5),
        "parametric": lambda: boot(aml, statistic, 5, "parametric", ran_gen=lambda d, _: d),
        "blocks": lambda: tsboot(aml, statistic, 5, 3, "fixed"),
        "censored": lambda: censboot(aml, statistic, 5),
    }[kind]
    first = run()
    shift[0] = 1
    with pytest.raises(BootError, match="differ in t0"):
        combine(first, run())


# With other arguments than it was written for.


def ratio(d, i):
    return d.x.iloc[i].mean() / d.u.iloc[i].mean()


@pytest.mark.parametrize(
    "call",
    [
        lambda: empinf(data=CITY, statistic=ratio, type="jack"),
        lambda: empinf(data=CITY, statistic=ratio),
        lambda: empinf(boot(CITY, ratio, 5, seed=1), stype="w"),
        lambda: boot(CITY, ratio, 99, stype="w"),
        lambda: boot(CITY, ratio, 99, stype="w", strata=np.arange(10) // 2),
        lambda: boot(CITY, lambda d, i: d.x.take(i).corr(d.u.take(i)), 9, stype="w"),
        lambda: boot(X, lambda x, i: pd.Series(x).iloc[i].mean(), 9, stype="w"),
        lambda: empinf(data=X, statistic=lambda x, i: pd.Series(x).iloc[i].mean()),
        lambda: tilt_boot(CITY, ratio, [0, 9], stype="w", theta=1.5),
        lambda: abc_ci(CITY, ratio),
    ],
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_weights_that_pandas_takes_for_positions_are_refused(call):
    before = stream_position()
    with pytest.raises(StatisticError, match='takes indices, pass stype="i"'):
        call()
    assert stream_position() == before


@pytest.mark.parametrize(
    "statistic",
    [
        lambda d, w: w @ (d.x - d.x.mean()),
        lambda d, w: d.x[w > 0].max(),
        lambda d, w: np.round(w.sum()),
        lambda d, w: (d.x * 0 + 3).iloc[np.searchsorted(np.cumsum(w), w.sum() / 2)],
        lambda d, w: (w > 0.9).sum(),
    ],
)
def test_statistics_that_hardly_depend_on_their_weights_are_let_be(statistic):
    assert boot(CITY, statistic, 9, stype="w").R == 9


# Elsewhere.

MODULE = """
import os, warnings
import numpy as np
CUTOFF = 2

def capped(x, i):
    return min(x[i].mean(), CUTOFF)

def shifted(x, i):
    with open("shift.txt") as file:
        return x[i].mean() + float(file.read()) + float(os.environ.get("PYBOOT_TEST_SHIFT", 0))

class Scaled:
    factor = 1
    def __call__(self, x, i):
        return self.factor * x[i].mean()
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    """A module of the user's, in a folder that waiting workers have never heard of."""
    name = f"analysis_{uuid.uuid4().hex}"
    (tmp_path / f"{name}.py").write_text(MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module(name)
    del sys.modules[name]


def assert_serial(statistic, **workers):
    expected = boot(X, statistic, 30, seed=1).t
    assert_array_equal(boot(X, statistic, 30, seed=1, **(workers or TWO)).t, expected)


def test_workers_follow_a_module_that_changes(module):
    assert_serial(module.capped)
    assert_serial(module.Scaled())
    module.CUTOFF = X.mean() + 0.01  # which leaves t0 as it was
    assert_serial(module.capped)
    assert_serial(lambda x, i: min(x[i].mean(), module.CUTOFF))
    with open(module.__file__, "w") as file:
        file.write(MODULE.replace("factor = 1", "factor = 1000"))
    importlib.reload(module)
    assert_serial(module.Scaled())


def test_workers_follow_the_folder_and_the_environment(module, tmp_path, monkeypatch):
    for shift in ("1", "2"):
        (tmp_path / shift).mkdir()
        (tmp_path / shift / "shift.txt").write_text(shift)
        monkeypatch.chdir(tmp_path / shift)
        assert_serial(module.shifted)
    monkeypatch.setenv("PYBOOT_TEST_SHIFT", "5")
    assert_serial(module.shifted)
    monkeypatch.delenv("PYBOOT_TEST_SHIFT")
    assert_serial(module.shifted)


def test_a_worker_that_cannot_repeat_t0_makes_the_run_serial(module):
    module.Scaled.factor = 3
    with pytest.warns(BootWarning, match="does not share.*serial") as caught:
        assert_serial(module.Scaled())
    assert len(caught) == 1
    scaled = module.Scaled()
    with pytest.warns(BootWarning, match="does not share"):
        b = tsboot(X, lambda x: scaled(x, ...), 9, 3, "fixed", orig_t=False, seed=1, **TWO)
    assert_allclose(b.t, 3 * tsboot(X, np.mean, 9, 3, "fixed", seed=1).t)


def test_an_executor_of_the_users_is_tested_and_not_altered(tmp_path, monkeypatch):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        folder = executor.submit(os.getcwd).result()
        (tmp_path / "only_here.py").write_text(MODULE)
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setenv("PYBOOT_TEST_SHIFT", "5")
        module = importlib.import_module("only_here")
        assert_serial(module.capped, cl=executor)
        with pytest.warns(BootWarning, match="cannot load the statistic"):
            assert_serial(module.Scaled(), cl=executor)
        with pytest.warns(BootWarning, match="does not share"):
            assert_serial(lambda x, i: i[0] + int(os.getenv("PYBOOT_TEST_SHIFT", "0")), cl=executor)
        monkeypatch.chdir(tmp_path)
        (tmp_path / "shift.txt").write_text("1")
        with options(on_error="nan"), pytest.raises(StatisticError, match="happened in a worker"):
            boot(X, lambda x, i: int(Path("shift.txt").read_text()) + x[i[0]], 9, cl=executor)
        assert executor.submit(os.getcwd).result() == folder
    del sys.modules["only_here"]


def test_workers_are_not_doubted_for_what_differs_from_call_to_call():
    calls = itertools.count()
    b = boot(X, lambda x, i: (next(calls), np.random.default_rng().random(), os.getpid()), 9, **TWO)
    assert os.getpid() not in b.t[:, 2]


def test_what_counts_as_an_error_reaches_workers():
    def guarded(x, i):
        try:
            if i[1] % 2:
                warnings.warn("did not converge", RuntimeWarning, stacklevel=1)
            warnings.warn("harmless", RuntimeWarning, stacklevel=1)
            return 1 / np.float64(i[2] % 3)
        except RuntimeWarning:
            return -1
        except FloatingPointError:
            return -2

    with warnings.catch_warnings(), np.errstate(divide="raise"), ThreadPoolExecutor(1) as thread:
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", "harmless", module=__name__)
        assert {-1, -2} < set(boot(X, guarded, 30, seed=1).t[:, 0])
        assert_serial(guarded)
        assert_serial(guarded, cl=thread)
