"""Drawing ahead, and drawing by arrays, change neither the draws nor the stream's position."""

import contextlib
import dataclasses
import itertools
import math
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboot import boot, rstats, set_seed
from pyboot._random import ahead, bulk, counts, normal, standard
from pyboot._random.stream import Stream, current_stream
from tests.interleavings import STREAKS, random_program, run_step
from tests.reference import stream_position


def use_only_loops(monkeypatch):
    monkeypatch.setattr(ahead, "_LARGEST_REQUEST", 0)
    monkeypatch.setattr(bulk, "_FEW", math.inf)


def is_ahead():
    return getattr(current_stream().lead, "block", None) is not None


@pytest.mark.parametrize("seed", range(30))
def test_random_interleavings_equal_the_plain_path(seed, monkeypatch):
    program = random_program(seed)
    # Looking at the position ends a streak, so it is done only now and then.
    looks = np.random.default_rng(seed).random(len(program)) < 0.25

    def run():
        set_seed(seed, kind="default", sample_kind="default")
        draws, positions = [], []
        for step, look in zip(program, looks, strict=True):
            values = run_step(*step)
            draws.append((values.dtype, values.tobytes()))
            positions += [stream_position()] if look else []
        return draws, positions, stream_position()

    quick = run()
    use_only_loops(monkeypatch)
    assert quick == run()


@pytest.mark.parametrize("step", STREAKS)
def test_a_streak_is_drawn_ahead_and_a_request_for_nothing_does_not_lose_it(step, monkeypatch):
    quick = run_step(step, 7, 2.5, 100)
    assert is_ahead()
    rstats.sample([1, 2, 3], 0, True)
    position = stream_position()
    use_only_loops(monkeypatch)
    set_seed(1)
    assert_array_equal(quick, run_step(step, 7, 2.5, 100), strict=True)
    assert position == stream_position()


@pytest.mark.parametrize("fused", [False, True])
def test_normals_drawn_ahead_keep_their_last_bit(fused, monkeypatch):
    if fused:  # stand in for a Python whose quantiles round differently
        library = normal._library_quantile
        monkeypatch.setattr(normal, "_library_quantile", lambda p: math.nextafter(library(p), 9))
        check = normal._library_fuses_products.__wrapped__
        monkeypatch.setattr(normal, "_library_fuses_products", check)
    quick = run_step("rnorm(n)", 200, 1, 1000)
    use_only_loops(monkeypatch)
    set_seed(1)
    assert_array_equal(quick, run_step("rnorm(n)", 200, 1, 1000))


@pytest.mark.parametrize("runs_short", [False, True])
@pytest.mark.parametrize(
    ("sampler", "parameters"),
    [
        (standard.EXPONENTIAL, ()),
        *((standard.GAMMA, (a,)) for a in (1e-3, 0.4, 0.999, 1.0, 3.686, 3.7, 13.1, 1e9)),
        *((standard.POISSON, (mean,)) for mean in (1e-4, 9.99, 10.0, 47.3, 1e14)),
        *((counts._GEOMETRIC, (prob,)) for prob in (1e-6, 0.05, 0.5, 0.999)),
    ],
)
def test_draws_by_arrays_equal_those_one_by_one(sampler, parameters, runs_short, monkeypatch):
    monkeypatch.setenv("PYBOOT_NUMBA", "never")
    if runs_short:
        sampler = dataclasses.replace(sampler, uniforms_each=lambda *_: 0)
    count, first, second = 1500 if runs_short else 20_000, Stream.seeded(3), Stream.seeded(3)
    by_arrays = sampler(first, count, *parameters)
    use_only_loops(monkeypatch)
    assert_array_equal(by_arrays, sampler(second, count, *parameters))
    assert_array_equal(first.state(), second.state())


@pytest.mark.parametrize("step", ["rnorm(n)", "rpois(n, a)"])
def test_each_result_is_an_array_of_its_own(step):
    assert all(STREAKS[step](5, 2).flags.owndata for _ in range(100))


def test_threads_share_out_the_draws_of_one_stream():
    expected = rstats.rexp(4 * 500 * 3).reshape(-1, 3).tolist(), stream_position()
    set_seed(1)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)

    def draw(look_every):
        for k in range(1, 501):
            yield rstats.rexp(3).tolist()
            if not k % look_every:
                stream_position()

    try:
        with ThreadPoolExecutor(4) as pool:
            parts = list(pool.map(list, map(draw, (97, 131, 999, 999))))
    finally:
        sys.setswitchinterval(interval)
    assert sorted(itertools.chain(*parts)) == sorted(expected[0])
    assert stream_position() == expected[1]


def interrupted(action, steps):
    """Interrupt an action where Python may: at the start of a call, or the end of a built-in."""
    events = itertools.count()

    def profile(frame, event, argument):
        if event in ("call", "c_return") and next(events) == steps:
            raise KeyboardInterrupt

    try:
        sys.setprofile(profile)
        action()
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    return False


def is_free(lock):
    def try_it():
        return lock.acquire(blocking=False) and lock.release() is None

    with ThreadPoolExecutor(1) as other_thread:
        return other_thread.submit(try_it).result()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends signals")
def test_a_signal_never_leaves_the_stream_locked():
    stream = Stream.seeded(1)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(300):
            with contextlib.suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 1e-4)
                while True:
                    with stream.lock, stream.lock:
                        pass
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert is_free(stream.lock)


@pytest.mark.parametrize("made", [32, 40, 65], ids=["first block", "within", "next block"])
@pytest.mark.parametrize(
    "action", [lambda: rstats.runif(9), stream_position], ids=["drawing", "catching up"]
)
def test_an_interruption_leaves_the_stream_before_or_after_the_request(made, action):
    whole = rstats.runif(9 * made + 18, seed=1)
    allowed = [whole[-18:-9].tolist(), whole[-9:].tolist()][: 1 if action is stream_position else 2]
    with np.errstate():  # an interruption may leave NumPy's settings changed
        for steps in itertools.count():
            set_seed(1)
            run_step("runif(n, 0, a)", 9, 1, made)
            was_interrupted = interrupted(action, steps)
            assert is_free(current_stream().lock)
            assert rstats.runif(9).tolist() in allowed
            if not was_interrupted:
                break
    assert steps > 3


def noisy_mean(d, i):
    return d[i].mean() + sum(rstats.rnorm(2).sum() for _ in range(40))


@pytest.mark.filterwarnings("ignore:The statistic draws random numbers")
@pytest.mark.parametrize("workers", [{}, {"parallel": "multicore", "ncpus": 2}], ids=["1", "2"])
def test_runs_workers_and_pickles_see_the_true_position(workers, monkeypatch):
    if workers:
        pytest.importorskip("joblib")

    def run():
        set_seed(1)
        run_step("rnorm(n)", 2, 1, 50)
        b = pickle.loads(pickle.dumps(boot(np.arange(5.0), noisy_mean, 6, **workers)))
        return b.seed.tolist(), b.t.tolist(), stream_position()

    quick = run()
    use_only_loops(monkeypatch)
    assert quick == run()


@pytest.mark.parametrize("dtype", ["float32", "int64", "bool", "Int64", "category", "object"])
@pytest.mark.parametrize("attrs", [{}, {"unit": "kg"}])
def test_a_sample_of_a_series_is_what_pandas_takes(dtype, attrs):
    x = pd.Series([3, 0, 4, 1], list("abcd"), name="x").astype(dtype)
    x.attrs = attrs
    drawn = rstats.sample(x, 6, True, seed=1)
    expected = x.take(rstats.sample(range(4), 6, True, seed=1)).reset_index(drop=True)
    pd.testing.assert_series_equal(drawn, expected, check_index_type=True)
    assert drawn.attrs == attrs
