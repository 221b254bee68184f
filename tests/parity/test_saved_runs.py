"""read_rds opens what R saved, and gives R's results from it without R."""

import gzip
import pickle
import shutil
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootWarning,
    DiffersFromR,
    boot_array,
    boot_ci,
    datasets,
    empinf,
    jack_after_boot,
    options,
    rstats,
)
from pyboot._robjects import files
from pyboot.interop import read_rds
from tests.reference import (
    ROOT,
    assert_close,
    assert_same_intervals,
    recorded,
    stream_position,
)

pytest.importorskip("rdata")

SAVED = ROOT / "r_reference" / "saved"
EXPECTED = recorded("saved_runs")
EXAMPLES = {"city": [1], "survival": [2], "acuity": [1, 2]}


@pytest.fixture
def kind():
    """Open one run of the workspace."""
    return lambda name, statistic=None: read_rds(SAVED / "kinds.RData", statistic, name=name)


def mean(x, i):
    return x[i].mean()


def digest(b):
    indices = boot_array(b, indices=True) + 1
    return (indices @ np.arange(1, indices.shape[1] + 1))[:99].tolist()


def assert_bca_is_rs(b, name):
    expected = EXPECTED[name]
    warns = pytest.warns(BootWarning, match="extreme") if expected["extreme"] else nullcontext()
    with warns:
        assert_close(boot_ci(b, 0.6, "bca", 1).limits(), expected["bca"], 1e-8)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.filterwarnings("ignore:extreme order statistics")
def test_worked_examples_print_rs_tables(name):
    b, index, expected = read_rds(SAVED / f"{name}.rds"), EXAMPLES[name], EXPECTED[name]
    assert f"{b}\n" == expected["text"]
    types = ["norm", "basic", "perc", "bca"] + ["stud"] * (len(index) - 1)
    assert_same_intervals(boot_ci(b, type=types, index=index), expected["ci"])
    assert_close(empinf(b, index=index[0]), expected["influence"], 1e-10)


def test_jack_after_boot_gives_rs_values():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    plot = jack_after_boot(read_rds(SAVED / "survival.rds"), index="dose")
    pyplot.close("all")
    assert_close(plot.influence, EXPECTED["survival"]["jackknife"], 1e-10)


@pytest.mark.parametrize("path", sorted(SAVED.glob("format-*")), ids=lambda path: path.name)
def test_every_compression_and_format(path):
    if "zstd" in path.name:
        pytest.importorskip("zstandard")
    b = read_rds(path, mean)
    # R writes 16 digits to a text file, which is one too few.
    assert_close(b.t, EXPECTED["format"]["t"], 1e-15 if "ascii" in path.name else 0)
    assert digest(b) == EXPECTED["format"]["digest"]


@pytest.mark.filterwarnings("ignore:.*(NaN or infinite|run is weighted)")
@pytest.mark.parametrize(
    "name",
    [
        *("balanced", "permutation", "antithetic", "stratified", "frequencies", "weighted"),
        *("mixture", "predicting", "rounding", "lecuyer", "box_muller", "untagged", "fixed"),
        *("geom", "censored", "table", "tibble", "matrix", "named", "gaps", "nested", "enclosed"),
    ],
)
def test_printout_resamples_and_bca_are_rs(kind, name):
    b, expected = kind(name), EXPECTED[name]
    assert f"{b}\n" == expected["text"]
    assert digest(b) == expected["digest"]
    if expected["bca"]:
        assert_bca_is_rs(b, name)


def test_simulated_runs_keep_their_settings(kind):
    parametric, scrambled = kind("parametric", np.mean), kind("scramble", np.max)
    assert f"{parametric}\n" == EXPECTED["parametric"]["text"]
    assert f"{scrambled}\n" == EXPECTED["scramble"]["text"]
    assert (parametric.mle, scrambled.t0, scrambled.norm) == ({"rate": 0.01}, None, True)


@pytest.mark.filterwarnings("ignore::pyboot.DiffersFromR")
@pytest.mark.parametrize("statistic", [None, mean])
@pytest.mark.parametrize(
    "name",
    [
        *("simple", "maybe_simple", "joined", "joined_unevenly", "joined_unseen"),
        *("joined_twofold", "tilted", "only_tilted", "smoothed", "null_weights"),
    ],
)
def test_the_real_resamples_are_found_where_r_rebuilds_others(kind, name, statistic):
    b = kind(name, statistic)
    assert_close(b.data[boot_array(b, indices=True)].mean(axis=1), b.t, 1e-12)


def test_departures_from_r_are_announced(kind):
    for name in ("simple", "joined", "tilted"):
        with pytest.warns(DiffersFromR, match="wrong resamples"):
            boot_array(kind(name))
    with pytest.warns(DiffersFromR, match="weights were NULL"):
        kind("null_weights")


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("joined_apart", "joined from several runs"),
        ("knuth", "Mersenne-Twister"),
        ("text_strata", "strata are text"),
        ("stratified_antithetic", "leave their strata"),
    ],
)
def test_lost_resamples_are_never_made_up(kind, name, reason):
    with pytest.warns(BootWarning, match=reason):
        b = kind(name)
    assert f"{b}\n" == EXPECTED[name]["text"]
    with pytest.raises(BootError, match="not known"):
        boot_array(b)


def test_with_lost_resamples_a_statistic_gives_jackknife_influence(kind):
    with pytest.warns(BootWarning, match="do not give its replicates"):
        b = kind("joined_apart", mean)
    assert_close(empinf(b), b.data - b.data.mean(), 1e-12)


@pytest.mark.parametrize(
    ("name", "words"), [("sorted", "no relation"), ("uneven_weights", "not to be trusted")]
)
def test_doubtful_replicates_are_flagged(kind, name, words):
    with pytest.warns(BootWarning, match=words):
        kind(name)


@pytest.mark.parametrize(("name", "statistic"), [("few", mean), ("by_weights", np.dot)])
def test_bca_uses_the_python_statistic_where_r_calls_its_own(kind, name, statistic):
    with pytest.raises(BootError, match="needs the statistic"):
        boot_ci(kind(name), type="bca")
    assert_bca_is_rs(kind(name, lambda x, resample: statistic(x, resample)), name)


def test_statistics_of_every_shape_are_accepted(kind):
    statistics = {
        "predicting": lambda x, i, p: x[i].mean() - x[p].mean(),
        "fixed": np.mean,
        "geom": lambda series: series.mean(),
        "censored": lambda d: d.time.mean(),
    }
    for name, statistic in statistics.items():
        assert digest(kind(name, statistic)) == EXPECTED[name]["digest"]


def test_a_statistic_that_misses_t0_is_refused():
    with pytest.raises(BootError, match=r"saved t0.*ddof=1"):
        read_rds(
            SAVED / "acuity.rds",
            lambda d, i: (np.mean(g := (d.blue - d.red).to_numpy()[i]), np.var(g) / 20),
        )


def test_a_statistic_that_misses_the_replicates_is_refused(kind):
    with pytest.raises(BootError, match="for replicate 1 it gives"):
        kind("rounding", lambda x, i: x.mean())


def test_a_statistic_that_draws_is_accepted_and_leaves_the_stream_alone(kind):
    before = stream_position()
    b = kind("stratified", lambda x, i: x[i].mean() + rstats.rnorm(1)[0])
    assert stream_position() == before
    assert digest(b) == EXPECTED["stratified"]["digest"]


def test_data_keep_their_types(kind):
    table = kind("table").data
    assert list(table.index[:2]) == ["Jan", "Feb"]
    assert list(table.group.cat.categories) == ["c", "b", "a", "unused"]
    assert table["size"].cat.ordered
    assert table.isna().sum().tolist() == [0, 0, 4, 1, 1, 0, 1, 0, 0]
    assert table.label.tolist()[1:3] == ["naïve", "café"]
    assert table.day.iloc[1] == pd.Timestamp("2020-02-29")
    assert table["pair.high"].iloc[0] == 4.1
    pd.testing.assert_frame_equal(kind("tibble").data, datasets.load("city"))
    assert kind("matrix").data[1].tolist() == [5.7, 2]
    assert (kind("named").data["Feb"], kind("named").names) == (5.7, ("mean",))
    assert list(kind("stratified").strata[:3]) == ["b", "a", "c"]
    assert kind("fixed").data.index.equals(datasets.load("lynx").index)
    assert list(kind("geom").data) == ["mdeaths", "fdeaths"]


def test_a_run_that_was_read_can_be_pickled(kind):
    assert digest(pickle.loads(pickle.dumps(kind("geom")))) == EXPECTED["geom"]["digest"]


@pytest.mark.parametrize("name", ["pointers.rds", "weak.rds", "bytes.rds", "many.RData"])
def test_a_run_is_found_among_other_things(name):
    assert digest(read_rds(SAVED / f"other-{name}")) == EXPECTED["format"]["digest"]


def test_text_that_r_still_held_as_numbers_is_rs():
    data = read_rds(SAVED / "other-forms.rds").data
    assert data[["text", "whole", "fixed"]].fillna("").to_dict("list") == EXPECTED["forms"]


def test_integer64_columns_are_whole_numbers():
    data = read_rds(SAVED / "other-forms.rds").data
    assert data.small.tolist() == [1, 2, 3, 4, 5, -1, -2, -3, -4, -5]
    np.testing.assert_array_equal(data.gaps, [np.nan, *range(1, 10)])
    assert data.large.tolist() == [pd.NA, *range(2**62 + 1, 2**62 + 10)]


def test_a_seed_that_names_a_binomial_sampler_gives_the_resamples():
    b = read_rds(SAVED / "other-forms.rds")
    assert_close((boot_array(b, indices=True) + 1).mean(axis=1), b.t[:, 0], 1e-12)


def test_a_workspace_is_parsed_once_and_again_when_it_changes(tmp_path, monkeypatch):
    parsed, parse = [], files._parse
    monkeypatch.setattr(files, "_parse", lambda *given: parsed.append(1) or parse(*given))
    monkeypatch.setattr(files, "_last_parsed", {})
    path = shutil.copy(SAVED / "kinds.RData", tmp_path)
    first = read_rds(path, name="balanced")
    first.t[:], first.seed[:], first.data[:] = 0, 0, 0
    again = read_rds(path, name="balanced")
    assert f"{again}\n" == EXPECTED["balanced"]["text"]
    assert (digest(again), again.data[0], len(parsed)) == (EXPECTED["balanced"]["digest"], 3.1, 1)
    shutil.copy(SAVED / "format-3.RData", path)
    assert read_rds(path).R == 20


def test_choosing_among_several_runs(kind):
    with pytest.raises(
        BootError, match=r"one of the runs in .*kinds\.RData: balanced, permutation"
    ):
        kind(None)
    with pytest.raises(BootError, match='Did you mean "balanced"'):
        kind("balance")


def test_other_objects_are_refused(kind):
    with pytest.raises(BootError, match="not the fields"):
        kind("no_t")


def test_other_files_are_refused(tmp_path):
    with pytest.raises(BootError, match=r'class "data\.frame"'):
        read_rds(SAVED / "other-frame.rds")
    with pytest.raises(BootError, match="Leave out name="):
        read_rds(SAVED / "city.rds", name="b")
    for content, words in ((b"", "is empty"), (b"u,x\n1,2\n", "starts with b'u,x")):
        (tmp_path / "b.rds").write_bytes(content)
        with pytest.raises(BootError, match=words):
            read_rds(tmp_path / "b.rds")
    with pytest.raises(FileNotFoundError):
        read_rds(tmp_path / "absent.rds")
    with pytest.raises(BootError, match="name of a file"):
        read_rds(3)


@pytest.mark.parametrize("name", ["plain", "gzip", "bzip2", "xz"])
def test_a_truncated_file_is_refused(tmp_path, name):
    content = (SAVED / f"format-{name}.rds").read_bytes()
    for length in range(20, len(content), 53):
        (tmp_path / "b.rds").write_bytes(content[:length])
        with pytest.raises(BootError, match="cut short"):
            read_rds(tmp_path / "b.rds")


def test_a_damaged_file_is_refused(tmp_path):
    content = bytearray((SAVED / "city.rds").read_bytes())
    content[9000] ^= 0xFF
    (tmp_path / "b.rds").write_bytes(content)
    with pytest.raises(BootError, match="damaged"):
        read_rds(tmp_path / "b.rds")


def test_what_rdata_cannot_parse_gets_the_cure_in_r(tmp_path):
    content = bytearray((SAVED / "format-plain.rds").read_bytes())
    content[content.index(b"UTF-8") + 8] = 99  # a type that R does not have
    (tmp_path / "b.rds").write_bytes(content)
    with pytest.raises(BootError, match=r'b\[c\("statistic", "ran.gen"\)\] <- NULL; saveRDS'):
        read_rds(tmp_path / "b.rds")


def test_files_that_unpack_beyond_the_budget_are_refused(tmp_path):
    with pytest.raises(BootError, match="memory budget"):
        read_rds(SAVED / "other-huge.rds")
    (tmp_path / "b.rds").write_bytes(gzip.compress(b"X\n" + bytes(10**7)))
    with options(memory=10**6), pytest.raises(BootError, match="memory budget of 1 MB"):
        read_rds(tmp_path / "b.rds")


def test_reading_needs_no_rpy2_and_the_rest_says_what_to_install():
    script = """if True:
        import sys
        sys.modules["rpy2"] = None
        from pyboot.interop import read_rds, to_r
        try:
            to_r(read_rds(sys.argv[1]))
        except ImportError as error:
            print(error)
    """
    command = [sys.executable, "-c", script, str(SAVED / "city.rds")]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT)
    assert "Debian 12's R 4.2" in done.stdout
    assert "rpy2==3.5.17" in done.stdout
