"""What the readers of readr, readxl and haven say of bad arguments and of files that R misreads."""

import datetime
import io
import pickle
import sys

import pandas as pd
import pytest

from pyboot import BootError, BootWarning, boot, rstats
from pyboot.rstats import readr


def book(*rows):
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a;b\n1,5;2\n3;4\n", "semicolons.*use read_csv2"),
        ("a\tb\n1\t2\n3\t4\n", r'tabs. Pass delim="\\t" to read_delim'),
        ("sep=;\na;b\n1;2\n", "note for Excel.*skip=1"),
        ("Trial 7\n\na,b\n1,2\n3,4\n", "below a title.*skip=2"),
        ("a,b\n1,x,\n3,y,\n", "line 2 has 3.*separator that ends the row"),
        ("a,b\n1,2\n3,4\n5,6,7\n", "line 4 has 3.*quotes"),
        ("a,b\nx,2\ny,3\nz", "line 4 has 1.*dropped"),
        ("a,b\n1,2\n,\n3,4\n", "Line 3 is an empty row"),
        ("a,b\n1,2\n3,4\n,\n", "n_max=2"),
        ("a,b,\n1,2,\n", "last column is empty"),
        ('a,b\n"1,5",2\n', '"a" has .1,5.*decimal_mark'),
        ('a,b\n"0,5",2\n', '"a" is read as text.*decimal_mark'),
        ("a,b\n\N{MINUS SIGN}5,2\n", "plain digits"),
        ("a\n" + "\n".join(["NA"] * 1200 + ["2.5", "NA"]), "2.5.*line 1202.*1000 rows"),
    ],
    ids=range(14),
)
def test_readr_names_the_cause_of_a_misreading(text, cause):
    with pytest.warns(BootWarning, match=cause) as caught:
        readr.read_csv(text)
    assert [warning.filename for warning in caught] == [__file__]


def test_readr_is_silent_on_codes_and_thousands_and_reads_windows_1252():
    frame = readr.read_csv(io.BytesIO('größe,b,c\n01,"1,200",0\n12,5,é\n'.encode("cp1252")))
    assert frame.to_dict("list") == {"größe": ["01", "12"], "b": [1200, 5], "c": ["0", "é"]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"col_types": "cx"}, "each letter of col_types"),
        ({"col_types": ["c", "d"]}, "a letter for each column"),
        ({"col_names": [1, 2]}, "list of names"),
        ({"locale": {"tz": "CET"}}, "each key of locale"),
        ({"locale": "de"}, "must be a dict"),
        ({"locale": {"decimal_mark": ",", "grouping_mark": ","}}, "not the decimal mark"),
        ({"delim": "||"}, "one character"),
        ({"n_max": 1.5}, "whole number"),
        ({"file": "a,b;c\n1,2;3\n"}, "Pass it, as delim"),
        ({"file": 'a,b\n"1,2\n'}, "Line 2 opens a quote"),
        ({"file": io.BytesIO("a,b\n".encode("utf-16-le"))}, "UTF-16LE"),
        ({"file": io.BytesIO(b"PK\x03\x04")}, "rstats.read_excel"),
    ],
)
def test_readr_refuses(arguments, message):
    with pytest.raises(BootError, match=message):
        readr.read_delim(**{"file": "a,b\n1,2\n"} | arguments)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Trial 7"], [], ["a", "b"], [1, 2], [3, 4]], "below a title.*skip=2"),
        ([["a", "b"], [1, 2], [], [3, 4]], "Line 3 is an empty row"),
        ([["a", "b"], [1, 2], [3, 4], ["Source: the registry"]], "n_max=2"),
        ([["a"], [1], ["2,5"]], "row 3 has the text .2,5"),
        ([["a"], [datetime.date(2020, 1, 2)], ["3 May"]], "row 3 has the text"),
        ([["a"], [1], [datetime.date(2020, 1, 2)]], "row 3 has the date"),
        ([["a", "b"], *[[1]] * 1000, [1, 2.5]], "row 1002.*first 1000 rows"),
    ],
    ids=range(7),
)
def test_read_excel_names_the_cause_of_a_misreading(rows, cause):
    with pytest.warns(BootWarning, match=cause):
        rstats.read_excel(book(*rows))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sheet": 0}, "from 1 to 1; got 0"),
        ({"sheet": "sheet"}, 'Did you mean "Sheet"'),
        ({"range": "A:B"}, "B3:D87"),
        ({"col_types": "list"}, "col_types must be"),
        ({"col_types": ["text"] * 3}, r"one per column \(2\)"),
        ({"col_names": ["x"]}, r"one name per column \(2\)"),
        ({"path": io.BytesIO(b"a,b\n")}, "readr.read_delim"),
        ({"path": io.BytesIO(b"PK\x03\x04 cut short")}, "Save it again"),
        ({"path": io.StringIO("a")}, "open as text"),
    ],
)
def test_read_excel_refuses(arguments, message):
    with pytest.raises(BootError, match=message):
        rstats.read_excel(**{"path": book(["a", "b"], [1, 2])} | arguments)


@pytest.mark.parametrize("read", [rstats.read_dta, rstats.read_sav, rstats.read_sas])
def test_haven_refuses_another_format_and_names_its_library(read, monkeypatch):
    pytest.importorskip("pyreadstat")
    with pytest.raises(BootError, match="cannot be read as S"):
        read(io.BytesIO(b"a,b\n1,2\n" * 99))
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(ImportError, match=r"pyreadstat.*\[translate\]"):
        read("a")


def test_labels_are_not_copied_for_a_resample_and_pickle_as_a_dict(tmp_path):
    pytest.importorskip("pyreadstat")
    labels = {"arm": {1: "drug", 2: "placebo"}}
    pd.DataFrame({"arm": [2, 1]}).to_stata(tmp_path / "a.dta", value_labels=labels)
    frame = rstats.read_dta(tmp_path / "a.dta")
    assert frame.iloc[[1, 1]].attrs["labels"] is frame.attrs["labels"]
    assert b"pyboot" not in pickle.dumps(frame)
    assert pickle.loads(pickle.dumps(frame)).attrs == {"tibble": True, "labels": labels}

    def statistic(d, i):
        return d.attrs == {"labels": labels} and d.iloc[i].attrs["labels"] is d.attrs["labels"]

    b = boot(pickle.loads(pickle.dumps(frame)), statistic, 3)
    assert b.t.all()
    assert b.data.attrs["tibble"]
