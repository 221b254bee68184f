"""read_r opens the data that r_reference/save_runs.R saved."""

import struct

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootResult, BootWarning, datasets
from pyboot.interop import read_r, read_rds
from tests.reference import ROOT

pytest.importorskip("rdata")

SAVED = ROOT / "r_reference" / "saved"
SHAPES = SAVED / "other-shapes.RData"


def test_an_rds_file_gives_its_object():
    pd.testing.assert_frame_equal(read_r(SAVED / "other-frame.rds"), datasets.load("city"))
    assert f"{read_r(SAVED / 'city.rds')}" == f"{read_rds(SAVED / 'city.rds')}"


def test_vectors_and_scalars():
    found = read_r(SHAPES)
    assert (found["k"], type(found["k"]), found["average"]) == (3, float, None)
    assert found["x"][:2].tolist() == [3.1, 5.7]
    pd.testing.assert_series_equal(found["named"], pd.Series({"a": 1, "b": np.nan}))
    assert found["words"].tolist() == ["a", None]
    np.testing.assert_array_equal(found["flags"], [1, np.nan])
    assert list(found["group"].cat.categories) == ["c", "b", "a", "unused"]
    assert found["days"].tolist() == [pd.Timestamp("2020-02-29"), pd.NaT]
    assert found["clock"].tolist() == [pd.Timestamp("2020-02-29 13:05:09", tz="UTC")]
    assert found["lynx"][1821] == 269
    assert read_r(SAVED / "other-empty.RData") == {}


def test_arrays_keep_their_names():
    found = read_r(SHAPES)
    assert found["grid"].loc["b"].to_dict() == {"x": 2, "y": 4, "z": 6}
    assert found["bare"].tolist() == [[1, 3, 5], [2, 4, 6]]
    assert found["counts"].to_dict() == {"c": 4, "b": 4, "a": 4, "unused": 0}
    assert found["cube"]["b", 0, "q"] == 6


def test_lists_keep_their_names_and_their_runs():
    study = read_r(SHAPES, "study")
    assert list(study) == ["grid", 1, "runs", "nothing"]
    assert isinstance(study["runs"][0], BootResult)
    assert read_r(SHAPES, "study$grid").equals(study["grid"])


def test_frames_have_plain_types_that_statsmodels_takes():
    table = read_r(SHAPES, "table")
    extended = [name for name, kind in table.dtypes.items() if not isinstance(kind, np.dtype)]
    assert extended == ["group", "size"]
    assert (table.index[1], table.label.iloc[1], table.seen.sum()) == ("Feb", "naïve", 7)
    ols = pytest.importorskip("statsmodels.formula.api").ols
    assert ols("x ~ count + seen", table).fit().nobs == ols("x ~ label", table).fit().nobs == 11


def test_what_cannot_be_read_is_named():
    with pytest.warns(BootWarning, match=r"are None: z and d\$bytes\."):
        assert read_r(SAVED / "other-lost.rds")["z"] is None
    with pytest.warns(BootWarning, match="comes as a dict"):
        assert read_r(SAVED / "kinds.RData", "no_t")["R"] == 20


@pytest.mark.parametrize(
    ("path", "name", "words"),
    [
        (SHAPES, "tabel", 'Did you mean "table"'),
        (SHAPES, "average", "must hold data; average is code"),
        (SAVED / "city.rds", "b", "Leave out name="),
        (3, None, "name of a file"),
    ],
)
def test_bad_arguments(path, name, words):
    with pytest.raises(BootError, match=words):
        read_r(path, name)


@pytest.mark.parametrize("depth", [3000, 30_000])
def test_lists_nested_too_deeply_are_refused(depth, tmp_path):
    list_of_one, null = struct.pack(">ii", 19, 1), struct.pack(">i", 254)
    header = b"X\n" + struct.pack(">iii", 2, 0x40500, 0x20300)
    (tmp_path / "deep.rds").write_bytes(header + list_of_one * depth + null)
    with pytest.raises(BootError, match="nested too deeply"):
        read_r(tmp_path / "deep.rds")
    with pytest.raises(BootError, match=r'nested too deeply|class "boot"'):
        read_rds(tmp_path / "deep.rds")
