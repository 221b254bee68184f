import numpy as np
import pandas as pd
import pytest

from pyboot import rstats
from pyboot._base import extended
from pyboot._rlang.identifiers import is_syntactic, make_names
from pyboot._rlang.reading_numbers import read_number, read_numbers
from tests.r_arguments import python_arguments
from tests.reference import recorded

R = recorded("reading")
TABLES = [name for name, case in R.items() if "reader" in case]


@pytest.mark.parametrize("native", {extended.NATIVE, False})
def test_numbers_have_the_bits_of_r(native, monkeypatch):
    monkeypatch.setattr(extended, "NATIVE", native)
    texts, expected = R["numbers"]["texts"], [float.fromhex(x).hex() for x in R["numbers"]["hex"]]
    assert [read_number(text).hex() for text in texts] == expected
    assert [x.hex() for x in read_numbers(texts).tolist()] == expected
    assert all(float(text).hex() != x for text, x in zip(texts[:5], expected, strict=False))


@pytest.mark.parametrize("text", R["not numbers"])
def test_other_text_is_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        read_numbers(["1", text])


def test_names_are_those_of_r():
    given, made, unique = R["names"].values()
    assert make_names(given) == made
    assert make_names(given, unique=True) == unique
    assert list(map(is_syntactic, given)) == [a == b for a, b in zip(given, made, strict=True)]


def assert_same_column(column, expected):
    missing, r_class = np.array(expected["missing"], bool), expected["class"]
    assert column.isna().tolist() == missing.tolist()
    texts = [text for text, gap in zip(expected["values"], missing, strict=True) if not gap]
    dtype, parse = {
        "numeric": ("float64", float.fromhex),
        "integer": ("float64" if missing.any() else "int64", int),
        "logical": ("float64" if missing.any() or not texts else "bool", "TRUE".__eq__),
        "character": (pd.Series(["text"]).dtype, str),
        "factor": ("category", str),
        "Date": ("datetime64[us]", pd.Timestamp),
    }[r_class]
    assert column.dtype == dtype
    assert column[~missing].tolist() == list(map(parse, texts))
    if r_class == "factor":
        assert list(column.cat.categories) == expected["levels"]


@pytest.mark.parametrize("name", TABLES)
def test_frames_are_those_of_r(name):
    case = R[name]
    reader = getattr(rstats, case["reader"].replace(".", "_"))
    frame = reader(text=case["text"], **python_arguments(case["arguments"]))
    assert list(frame) == case["names"]
    is_counted = case["rows"] == [str(k + 1) for k in range(len(frame))]
    assert list(frame.index) == (list(range(len(frame))) if is_counted else case["rows"])
    for (_, column), expected in zip(frame.items(), case["columns"], strict=True):
        assert_same_column(column, expected)
