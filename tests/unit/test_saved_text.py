"""Files as people save them give the clean file's frame, or a message that says what to pass."""

import bz2
import gzip
import io
import lzma

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootWarning, DiffersFromR
from pyboot.rstats import read_csv, read_csv2, read_table

CLEAN = "town,dose,n\nZürich,1.5,3\nOslo,2.25,4\nRome,-4.5,5\n"
FRAME = pd.DataFrame(
    {"town": ["Zürich", "Oslo", "Rome"], "dose": [1.5, 2.25, -4.5], "n": [3, 4, 5]}
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "doses.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.rstrip(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-32"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "\n" + CLEAN.replace("\n", "\n\n"),
        *(packer.compress(CLEAN.encode()) for packer in (gzip, bz2, lzma)),
    ],
    ids=range(11),
)
def test_harmless_differences_change_nothing(content, saved):
    pd.testing.assert_frame_equal(read_csv(saved(content)), FRAME)


@pytest.mark.parametrize(
    ("content", "message", "cure"),
    [
        (CLEAN.encode("utf-16-le"), 'fileEncoding="UTF-16LE"', {"fileEncoding": "UTF-16LE"}),
        (CLEAN.replace("Os", "O\0s"), "skipNul=True", {"skipNul": True}),
        (CLEAN.replace(",", ";"), 'semicolons. Pass sep=";"\\.', {"sep": ";"}),
        (CLEAN.replace(",", "\t"), "tabs", {"sep": "\t"}),
        (CLEAN.replace(",", "  "), 'spaces. Pass sep=""', {"sep": ""}),
        (EUROPEAN, 'sep=";" and dec=",", or use read_csv2', {"sep": ";", "dec": ","}),
        ("Doses\n" + CLEAN, "skip=1", {"skip": 1}),
        ("Doses,,\n,,\n" + CLEAN, "skip=2", {"skip": 2}),
        ("Saved,2024\n\n" + CLEAN, "skip=2", {"skip": 2}),
        ("Doses, by town\n" + CLEAN, "skip=1", {"skip": 1}),
        ("Doses\n\n" + EUROPEAN, "semicolons", {"skip": 2, "sep": ";", "dec": ","}),
        ("sep=,\n" + CLEAN, "Excel.*skip=1", {"skip": 1}),
    ],
    ids=range(12),
)
def test_an_error_names_the_argument_that_cures_it(content, message, cure, saved):
    with pytest.raises(BootError, match=message):
        read_csv(saved(content))
    pd.testing.assert_frame_equal(read_csv(saved(content), **cure), FRAME)


@pytest.mark.parametrize(
    ("content", "message", "cure"),
    [
        (CLEAN + ",,\n,,\n", "nrows=3", {"nrows": 3}),
        (CLEAN.replace("\n", ",\n"), r"\[None\] \* 3", {"colClasses": [None] * 3 + ["NULL"]}),
        ('town,dose,n\nZürich,"1,5",3\nOslo,"2,25",4\nRome,"-4,5",5', 'dec=","', {"dec": ","}),
    ],
)
def test_a_warning_names_the_argument_that_cures_it(content, message, cure):
    with pytest.warns(BootWarning, match=message):
        read_csv(text=content)
    pd.testing.assert_frame_equal(read_csv(text=content, **cure), FRAME)


@pytest.mark.parametrize(
    ("text", "message", "rows"),
    [
        ("a,b\n1,2\n,\n3,4", "Line 3 is an empty row", 3),
        ("a,b\n1,2\n3,4\nSource: me", "nrows=2", 3),
        ("a,b\n1, 2\n3, NA", "strip_white=True", 2),
        ('a,b\n1,"1,234.5"\n3,7', "thousands", 2),
        ('a,b\n1,"1,234"\n3,7', "thousands", 2),
        ("a,b\n1,\N{MINUS SIGN}2\n3,(7)", "minus signs", 2),
        ("a,b\n1,2\n3,4,5\n6,7", "Line 3 has one field more", 3),
    ],
)
def test_what_r_misreads_in_silence_gets_a_warning(text, message, rows):
    with pytest.warns(BootWarning, match=message):
        assert len(read_csv(text=text)) == rows


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("cell", ["€", "é", "°µ²", "“½”", "é encoding=latin1", "é coding: utf-8"])
def test_a_short_or_odd_text_is_not_taken_for_another_encoding(cell, encoding, saved):
    assert read_csv(saved(f"a\n{cell}\n".encode(encoding))).a.tolist() == [cell]


def test_a_given_encoding_is_used_unless_the_file_has_a_mark(saved):
    for encoding in "cp1251", "utf-8-sig", "utf-16":
        file = saved("a\nЖ\n".encode(encoding))
        assert read_csv(file, fileEncoding="cp1251").a.tolist() == ["Ж"]
    with pytest.raises(BootError, match="line 2 has the byte 0xFC"):
        read_csv(saved(CLEAN.encode("cp1252")), fileEncoding="UTF-8")


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_broken_archive_is_refused(packer, saved):
    packed = packer.compress(CLEAN.encode())
    with pytest.raises(BootError, match="cut short"):
        read_csv(saved(packed[:-12]))
    with pytest.raises(BootError, match="damaged"):
        read_csv(saved(packed[:20] + bytes(20) + packed[40:]))


def test_separators_after_the_data_do_not_shift_the_names():
    with pytest.warns(DiffersFromR, match="ends with a separator"):
        frame = read_csv(text=CLEAN.replace("\n", ",\n").replace("n,\n", "n\n"))
    pd.testing.assert_frame_equal(frame, FRAME)


def test_each_reader_notices_the_files_of_the_others():
    for reader in read_csv2, read_table:
        with pytest.raises(BootError, match=r"commas.*use read_csv\."):
            reader(text=CLEAN)
    with pytest.raises(BootError, match="tabs"):
        read_table(text="town\tn\nNew York\t1\nOslo\t2", header=True)
    assert read_csv(text="a;b\n1;2", colClasses="character").shape == (1, 1)


def test_open_files_addresses_and_lines_will_do(saved):
    for file in io.StringIO(CLEAN), io.BytesIO(CLEAN.encode()), saved(CLEAN).as_uri():
        pd.testing.assert_frame_equal(read_csv(file), FRAME)
    pd.testing.assert_frame_equal(read_csv(text=CLEAN.splitlines()), FRAME)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"text": ""}, "no lines available"),
        ({"text": 'a,b\n5" pipe,1\n6" pipe,2'}, "Line 2 opens a quote.*quote=''"),
        ({"text": 'a,b\n1,"x'}, "Line 2 opens a quote"),
        ({"text": "a,b\n" + "1,2\n" * 5 + "3,4,5"}, "Line 7 has 3 fields"),
        ({"text": "a,b\n1", "fill": False}, "line 2 did not have 2 elements"),
        ({"text": "a\n1,2,3"}, "more columns than column names"),
        ({"text": "a,b\nx,1\nx,2", "row_names": 1}, "duplicate 'row.names'"),
        ({"row_names": 0}, "from 1 to 3; got 0"),
        ({"row_names": "twon"}, 'Did you mean "town"'),
        ({"colClasses": {"dose": "integer"}}, "\"dose\" integer, but it holds '1.5'"),
        ({"colClasses": "float"}, "colClasses must be one of"),
        ({"sep": r"\s+"}, 'pass sep=""'),
        ({"index_col": 0}, 'Did you mean "row_names"'),
        ({"file": "doses.csv"}, "either file or text; got both"),
        ({"file": CLEAN, "text": None}, "pass it as text="),
        ({"file": io.BytesIO(b"PK\x03\x04"), "text": None}, "read_excel"),
        ({"file": io.BytesIO(b"\x28\xb5\x2f\xfd"), "text": None}, "zstd archive"),
        ({"file": io.BytesIO(gzip.compress(b"X\n\0\0\0\3")), "text": None}, "read_r"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(BootError, match=message):
        read_csv(**{"text": CLEAN} | arguments)


def test_a_misspelt_path_gets_a_suggestion(saved):
    with pytest.raises(BootError, match=r'cannot open file.*Did you mean "doses\.csv"'):
        read_csv(saved(CLEAN).with_name("dose.csv"))


def test_statsmodels_takes_the_frame():
    formulas = pytest.importorskip("statsmodels.formula.api")
    text = "y,n,ok,g\n1,1,T,a\n2,2,F,b\n4,NA,NA,a\n3,4,T,b\n5,3,F,a\n9,7,T,NA\n7,5,F,b\n2,9,T,a"
    for factors in False, True:
        fit = formulas.ols("y ~ n + ok + g", read_csv(text=text, stringsAsFactors=factors)).fit()
        design = [
            [1, 1, 1, 0],
            [1, 2, 0, 1],
            [1, 4, 1, 1],
            [1, 3, 0, 0],
            [1, 5, 0, 1],
            [1, 9, 1, 0],
        ]
        expected = design @ np.linalg.lstsq(design, [1, 2, 3, 5, 7, 2])[0]
        np.testing.assert_allclose(fit.fittedvalues, expected)
