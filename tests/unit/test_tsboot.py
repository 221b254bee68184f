import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootWarning,
    DiffersFromR,
    StatisticError,
    block_length,
    boot_array,
    boot_ci,
    combine,
    datasets,
    estimators,
    options,
    rstats,
    tsboot,
    vectorized,
)
from pyboot._random.stream import Stream
from pyboot._resampling import series as schemes
from tests.memory import traced_memory
from tests.reference import stream_position

X = np.random.default_rng(1).normal(size=48).cumsum()
MONTHS = pd.date_range("2001-01-01", periods=48, freq="MS")
BLOCKS = [{"sim": "fixed", "l": 5}, {"sim": "geom", "l": 4.5}]


def add_noise(series, n_sim, scale):
    return series + rstats.rnorm(n_sim)


SCHEMES = [
    *BLOCKS,
    {"sim": "scramble"},
    {"ran_gen": add_noise},
    {**BLOCKS[0], "ran_gen": add_noise},
]


def series_seen(data, **settings):
    seen = []
    tsboot(data, lambda series: seen.append(series) or 0, 3, **settings)
    return seen


@pytest.mark.parametrize("scheme", SCHEMES)
def test_dates_stay_in_place_and_other_labels_become_positions(scheme):
    for series in series_seen(pd.Series(X, MONTHS, name="level"), **scheme):
        assert series.index.equals(MONTHS)
        assert (series.index.freq, series.name) == (MONTHS.freq, "level")
    for series in series_seen(pd.Series(X, range(1, 49)), **scheme):
        assert series.index.equals(pd.RangeIndex(48))


@pytest.mark.parametrize("scheme", [*BLOCKS, {"sim": "scramble"}])
@pytest.mark.parametrize("kind", ["column", "frame", "polars frame", "polars series"])
def test_replicates_keep_the_shape_and_type_of_the_series(kind, scheme):
    if kind.startswith("polars"):
        data = pytest.importorskip("polars").DataFrame({"x": X})
        data = data["x"] if kind == "polars series" else data
    else:
        data = X[:, np.newaxis] if kind == "column" else pd.DataFrame({"x": X})
    flat = series_seen(X, **scheme, seed=1)
    for series, values in zip(series_seen(data, **scheme, seed=1), flat, strict=True):
        assert (type(series), series.shape) == (type(data), data.shape)
        np.testing.assert_array_equal(np.asarray(series).ravel(), values)


def test_several_series_move_together():
    frame = pd.DataFrame({"x": X, "twice": 2 * X, "word": list("ab") * 24})
    for data in (frame, frame.to_records(index=False)):
        for series in series_seen(data, **BLOCKS[1]):
            assert type(series) is type(data)
            np.testing.assert_array_equal(series.twice, 2 * series.x)


@pytest.mark.parametrize("dates", [MONTHS, MONTHS.to_period(), pd.DatetimeIndex(MONTHS.to_numpy())])
def test_a_longer_replicate_continues_the_calendar(dates):
    original, replicate, *_ = series_seen(pd.Series(X, dates), n_sim=60, **BLOCKS[0])
    assert original.index.equals(dates)
    assert replicate.index[:48].equals(dates)
    assert (replicate.index[-1].year, replicate.index[-1].month) == (2005, 12)


def test_irregular_dates_that_cannot_be_continued_become_positions_throughout():
    seen = series_seen(pd.Series(X, MONTHS).drop(MONTHS[5]), n_sim=60, **BLOCKS[0])
    assert all(series.index.equals(pd.RangeIndex(len(series))) for series in seen)


@pytest.mark.parametrize("labels", [None, MONTHS])
def test_alignment_cannot_undo_a_shuffle_by_ran_gen(labels):
    trend = pd.Series(np.zeros(48), labels)
    b = tsboot(
        pd.Series(X, labels),
        lambda series: (trend + series).iloc[0],
        2,
        ran_gen=lambda series, n_sim, args: series.iloc[::-1],
    )
    assert (b.t == X[-1]).all()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_statistic_may_change_its_series(scheme):
    def wipe(series):
        total = series.sum()
        series[:] = 0
        return total

    data = X.copy()
    b = tsboot(data, wipe, 9, **scheme, seed=1)
    np.testing.assert_array_equal(b.t, tsboot(X, np.sum, 9, **scheme, seed=1).t)
    np.testing.assert_array_equal(data, X)


@pytest.mark.parametrize("orig_t", [True, False])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_every_kind_of_statistic_gives_the_same_replicates(scheme, orig_t):
    settings = {"R": 3000 if scheme in BLOCKS else 20, "orig_t": orig_t, "seed": 1, **scheme}
    plain = tsboot(X, np.mean, **settings)
    for statistic in (vectorized(lambda x, rows: x[rows].mean(axis=1)), estimators.mean()):
        b = tsboot(X, statistic, **settings)
        np.testing.assert_allclose(b.t, plain.t, rtol=0, atol=1e-12)
        assert (b.t0 is None) == (not orig_t)
        if "l" in scheme:
            np.testing.assert_array_equal(boot_array(b), boot_array(plain))


@pytest.mark.parametrize("orig_t", [True, False])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_workers_give_the_serial_replicates(scheme, orig_t):
    settings = {"R": 30, "orig_t": orig_t, "seed": 1, **scheme}
    with ThreadPoolExecutor(2) as cl:
        b = tsboot(X, np.mean, **settings, parallel="snow", ncpus=2, cl=cl)
    np.testing.assert_array_equal(b.t, tsboot(X, np.mean, **settings).t)


@pytest.mark.parametrize("scheme", BLOCKS)
def test_a_small_budget_is_kept_and_changes_nothing(scheme):
    x, settings = np.arange(3000.0), {"R": 1000, "seed": 1, **scheme, "l": 20}
    expected = tsboot(x, np.sum, **settings).t
    with traced_memory() as usage, options(memory=2_000_000):
        b = tsboot(x, np.sum, **settings)
    np.testing.assert_array_equal(b.t, expected)
    assert usage.peak < 4_000_000  # the indices alone would take 6 MB


def test_geometric_lengths_take_few_passes_however_long_the_series(monkeypatch):
    sizes, draw = [], schemes.draw_geometric
    monkeypatch.setattr(schemes, "draw_geometric", lambda *a: sizes.append(a[-1]) or draw(*a))
    tsboot(np.zeros(40_000), np.mean, 3, l=2, sim="geom")
    assert len(sizes) < 30
    assert sum(sizes) < 1.1 * 3 * 20_000


def test_an_unlucky_run_of_short_blocks_gets_room(monkeypatch):
    monkeypatch.setattr(schemes, "draw_geometric", lambda stream, p, count: np.zeros(count, int))
    lengths, starts = schemes._draw_lengths(Stream.seeded(1), 2, 100, 50, np.dtype("u1"))
    assert lengths.shape == starts.shape == (100, 2)
    assert (lengths == 1).all()


def test_boot_array_gives_the_blocks_used_by_a_statistic_that_draws():
    b = tsboot(X, lambda x: (x[7], rstats.runif(1)), 20, **BLOCKS[1])
    with pytest.warns(DiffersFromR, match="draws random numbers"):
        np.testing.assert_array_equal(X[boot_array(b)[:, 7]], b.t[:, 0])


def test_frequencies_of_short_replicates_count_every_case():
    b = tsboot(X, np.sum, 20, n_sim=10, **BLOCKS[0])
    with pytest.warns(DiffersFromR, match="first n.sim"):
        np.testing.assert_allclose(boot_array(b, indices=False) @ X, b.t[:, 0])


def test_runs_combine_and_pickle():
    b = combine(*(tsboot(X, np.sum, 10, **BLOCKS[1], seed=seed) for seed in (1, 2)))
    with pytest.warns(DiffersFromR):
        indices = boot_array(pickle.loads(pickle.dumps(b)))
    np.testing.assert_allclose(X[indices].sum(axis=1), b.t[:, 0])


def test_a_block_length_without_sim_suggests_fixed_blocks():
    with pytest.warns(BootWarning, match='every replicate equals t0.*sim="fixed"'):
        b = tsboot(X, np.mean, 50, l=7)
    assert (b.t == X.mean()).all()


@pytest.mark.parametrize("idle", [{"n_sim": 10}, {"l": 3}, {"ran_gen": add_noise}])
def test_scrambling_reports_what_it_ignores(idle):
    with pytest.warns(BootWarning, match=f"{next(iter(idle))} is ignored"):
        b = tsboot(X, np.sort, 3, sim="scramble", norm=False, **idle)
    assert (b.t == np.sort(X)).all()


def test_one_block_as_long_as_the_series_is_a_rotation():
    b = tsboot(np.arange(9), lambda x: x, 20, l=9, sim="fixed")
    assert (np.diff(b.t) % 9 == 1).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"R": 0}, "R must be at least 1"),
        ({"R": 9.5}, "R must be a whole number"),
        ({"sim": "geometric"}, 'Did you mean "geom"'),
        ({"l": 48 ** (1 / 3)}, "Round it, as in l=4"),
        ({"l": None}, "invalid value of 'l'"),
        ({"l": 0.5, "sim": "geom"}, "invalid value of 'l'"),
        ({"l": 49}, "from 1 to 48"),
        ({"l": "best"}, 'l="auto"'),
        ({"l": np.nan}, "l must be a finite number"),
        ({"n_sim": 0}, "n_sim must be at least 1"),
        ({"n_sim": 10**15}, "memory"),
        ({"endcorr": "no"}, "endcorr must be True or False"),
        ({"ran_gen": lambda x: x}, r"must take \(tseries, n_sim, ran_args\)"),
        ({"statistic": lambda x, i: 0}, r"statistic\(tseries\)"),
        ({"nsim": 5}, 'Did you mean "n_sim"'),
        ({"tseries": np.ones((9, 2)), "sim": "scramble"}, "multivariate time series not allowed"),
        ({"tseries": [1, np.nan], "sim": "scramble"}, "tseries must be finite"),
    ],
)
def test_bad_input_is_refused_before_any_draw(changes, message):
    before = stream_position()
    with pytest.raises(BootError, match=message):
        tsboot(**{"tseries": X, "statistic": lambda x: 0, "R": 9, **BLOCKS[0], **changes})
    assert stream_position() == before


def test_intervals_that_a_run_cannot_give_are_refused():
    with pytest.raises(BootError, match="BCa intervals not defined for time series"):
        boot_ci(tsboot(X, np.mean, 99, **BLOCKS[0]), type="bca")
    with pytest.raises(BootError, match="orig_t=False"):
        boot_ci(tsboot(X, np.mean, 99, orig_t=False, **BLOCKS[0]), type="norm")


def test_without_t0_a_failure_of_the_first_replicate_is_like_any_other():
    settings = {"R": 30, "orig_t": False, "seed": 1, **BLOCKS[0], "ran_gen": add_noise}
    good = tsboot(X, lambda x: x[0], **settings)

    def fussy(x):
        return x[0] if x[0] not in good.t[:2] else 1 / 0

    with pytest.raises(StatisticError, match="replicate 1 ") as caught:
        tsboot(X, fussy, **settings)
    assert caught.value.replicate == 0
    np.testing.assert_array_equal(caught.value.indices, boot_array(good)[0])
    with options(on_error="nan"), pytest.warns(BootWarning, match="2 of 30 replicates failed"):
        b = tsboot(X, fussy, **settings)
    np.testing.assert_array_equal(b.t[:, 0], [np.nan, np.nan, *good.t[2:, 0]])


@pytest.mark.parametrize("orig_t", [True, False])
def test_a_failure_of_ran_gen_is_named(orig_t):
    with pytest.raises(StatisticError, match="ran_gen raised ZeroDivisionError") as caught:
        tsboot(X, np.mean, 5, orig_t=orig_t, ran_gen=lambda *arguments: 1 / 0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize("n", [11, 12, 40, 300, 5000])
def test_block_lengths_agree_with_arch(n):
    optimal_block_length = pytest.importorskip("arch.bootstrap").optimal_block_length
    x = np.column_stack([rstats.arima_sim({"ar": [phi]}, n) for phi in np.linspace(-0.9, 0.98, 30)])
    expected, lengths = optimal_block_length(x).clip(lower=1), block_length(x)
    np.testing.assert_allclose(lengths.stationary, expected.stationary, rtol=1e-9)
    np.testing.assert_allclose(lengths.circular, expected.circular, rtol=1e-9)


def test_block_length_approaches_the_optimum_for_an_autoregression():
    n, phi = 200_000, 0.5
    lengths = block_length(1e200 * rstats.arima_sim({"ar": [phi]}, n))
    assert lengths.stationary == pytest.approx(np.cbrt(n * (2 * phi / (1 - phi**2)) ** 2), rel=0.1)


def test_an_automatic_length_suits_the_scheme_and_the_most_dependent_series():
    x = datasets.load("manaus")
    both, lengths = np.column_stack([rstats.rnorm(len(x)), x]), block_length(x)
    assert tsboot(both, np.mean, 2, l="auto", sim="geom").l == pytest.approx(lengths.stationary)
    assert tsboot(x, np.mean, 2, l="auto", sim="fixed").l == round(lengths.circular)


@pytest.mark.parametrize(
    ("x", "message"), [(X[:10], "at least 11"), ([3] * 20, "must vary"), ([*X, np.nan], "finite")]
)
def test_block_length_refuses_what_it_cannot_estimate(x, message):
    with pytest.raises(BootError, match=message):
        block_length(x)
