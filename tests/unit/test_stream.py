"""set_seed, seed= and sample."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboot import BootError, BootWarning, boot, rstats, set_seed
from pyboot._random.stream import current_stream, seeded_by
from tests.reference import stream_position

TEN = range(1, 11)


def test_kinds_persist_until_they_are_set_again():
    set_seed(5, kind="L'Ecuyer-CMRG", sample_kind="Rounding")
    set_seed(6)
    assert stream_position()[0] == 407
    set_seed(6, kind="default")
    assert stream_position()[0] == 403
    set_seed(6, sample_kind="default")
    assert stream_position()[0] == 10403


def test_a_saved_state_resumes_the_stream_and_brings_its_kinds():
    set_seed(5, kind="L'Ecuyer-CMRG")
    state, expected = current_stream().state(), rstats.runif(3)
    set_seed(1, kind="default")
    assert_array_equal(rstats.runif(3, seed=state), expected)
    set_seed(state.tolist())
    assert_array_equal(rstats.runif(3), expected)


def test_no_seed_starts_afresh_each_time():
    starts = set()
    for _ in range(3):
        set_seed(None)
        starts.add(tuple(stream_position()))
    assert len(starts) > 1


@pytest.mark.parametrize(
    "draw",
    [
        lambda **seed: rstats.sample(TEN, **seed),
        lambda **seed: rstats.rnorm(3, **seed),
        lambda **seed: rstats.rt(3, 4, ncp=1, **seed),
        lambda **seed: rstats.rbeta(3, 1, 2, ncp=1, **seed),
        lambda **seed: rstats.rgeom(900, 0.1, **seed),
        lambda **seed: rstats.rbinom(3, 9, 0.5, **seed),
        lambda **seed: rstats.rmultinom(3, 9, [1, 2], **seed),
        lambda **seed: rstats.mvrnorm(3, [0, 0], np.eye(2), **seed),
        lambda **seed: rstats.arima_sim({"ma": 0.5}, 3, **seed),
    ],
)
def test_seed_argument_acts_like_set_seed_but_leaves_the_shared_stream_alone(draw):
    before = stream_position()
    seeded = draw(seed=42)
    assert stream_position() == before
    set_seed(42)
    assert_array_equal(draw(), seeded)


def test_seed_argument_uses_the_kinds_in_force():
    set_seed(99, sample_kind="Rounding")
    assert rstats.sample(TEN, 5, replace=True, seed=1).tolist() == [3, 4, 6, 10, 3]


def test_the_shared_stream_returns_after_a_seeded_call_fails():
    shared = current_stream()
    with pytest.raises(BootError), seeded_by(7):
        rstats.runif(-1)
    assert current_stream() is shared


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: set_seed(1.5), "seed must be a whole number"),
        (lambda: set_seed(2**31), "seed must be at most"),
        (lambda: set_seed("1"), "seed must be an integer"),
        (lambda: set_seed(np.random.default_rng(1)), "NumPy's generators"),
        (lambda: set_seed([1, 2, 3]), "626 integers"),
        (lambda: set_seed([10403, 624] + [0] * 624), "damaged state"),
        (lambda: set_seed(current_stream().state(), kind="default"), "its own kinds"),
        (lambda: set_seed(2, kind="Knuth-TAOCP"), "kind must be one of"),
        (lambda: set_seed(2, sample_kind="rounding"), 'Did you mean "Rounding"'),
        (lambda: rstats.sample(10), r"range\(10\).*range\(1, 10 \+ 1\)"),
        (lambda: rstats.sample({1, 2}), "x must be a sequence"),
        (lambda: rstats.sample([], 1, True), "x must have elements"),
        (lambda: rstats.sample(TEN, 11), "larger than the population"),
        (lambda: rstats.sample(TEN, -1), "size must be at least 0"),
        (lambda: rstats.sample(TEN, 10**15, True), "of memory"),
        (lambda: rstats.sample(TEN, replace="yes"), "replace must be True or False"),
        (lambda: rstats.sample(TEN, prob=[1, 2]), "one value per element"),
        (lambda: rstats.sample([1, 2], prob=[1, -1]), "must not be negative"),
        (lambda: rstats.sample([1, 2], prob=[1, np.nan]), "prob must be finite"),
        (lambda: rstats.sample([1, 2], prob=[1, 0]), "too few positive probabilities"),
    ],
)
def test_bad_input_is_refused_before_the_stream_moves(call, message):
    before = stream_position()
    with pytest.raises(BootError, match=message):
        call()
    assert stream_position() == before


def test_sample_takes_rows_of_pandas_objects_by_position_and_relabels_them():
    frame = pd.DataFrame({"x": TEN}, index=range(10, 0, -1))
    drawn = rstats.sample(frame, 5, replace=True)
    assert drawn.x.tolist() == [9, 4, 7, 1, 2]
    assert drawn.index.tolist() == [0, 1, 2, 3, 4]


def test_sample_of_a_single_number_in_a_list_is_that_number():
    assert rstats.sample([7], 3, replace=True).tolist() == [7, 7, 7]


@pytest.mark.parametrize("kind", ["Mersenne-Twister", "L'Ecuyer-CMRG"])
@pytest.mark.parametrize("sample_kind", ["Rejection", "Rounding"])
def test_a_seed_that_names_a_binomial_kind_draws_the_same_but_doubts_binomials(kind, sample_kind):
    def run(seed):
        return boot(np.arange(9.0), lambda x, i: x[i].mean() + rstats.rnorm(1), 20, seed=seed)

    set_seed(1, kind=kind, sample_kind=sample_kind)
    plain = current_stream().state()
    later = np.r_[plain[0] + 100_000, plain[1:]]
    assert_array_equal(run(later).t, run(plain).t)
    assert run(later).seed[0] == later[0]
    for draw in (lambda: rstats.rbinom(3, 100, 0.5), lambda: rstats.rmultinom(2, 90, [1, 2])):
        set_seed(later)
        with pytest.warns(BootWarning, match="binom.kind"):
            draw()
    set_seed(1)
    assert_array_equal(current_stream().state(), plain)
    with pytest.raises(BootError, match="other kinds"):
        set_seed(np.r_[plain[0] + 200_000, plain[1:]])


def test_seeding_appends_no_python_number_to_narrow_integers(monkeypatch):
    """From NumPy 2.6 that warns, because the type of the result is going to change."""
    append = np.append

    def strict(first, second):
        assert not np.isscalar(first) or np.result_type(first, second) == np.int64
        return append(first, second)

    monkeypatch.setattr(np, "append", strict)
    set_seed(1, kind="L'Ecuyer-CMRG")
    assert stream_position()[0] == 10407
