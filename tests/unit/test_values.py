"""The functions that depend on values: known cases with R's results, warnings and refusals."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import BootError, BootWarning, bcanon, rstats, set_seed

X = np.array([10, 20, 30])
D = pd.DataFrame({"x": X, "g": rstats.factor(["b", "a", "b"])}, ["one", "two", "three"])


def test_a_table_pairs_a_permuted_column_by_position():
    tension = pd.Categorical(np.tile(np.repeat(["L", "M", "H"], 9), 2), ["L", "M", "H"])
    w = pd.DataFrame({"wool": np.repeat(["A", "B"], 27), "tension": tension})  # as in warpbreaks
    set_seed(1)
    cells = [rstats.table(w.wool, rstats.sample(w.tension)).iloc[0, 0] for _ in range(99)]
    assert round(rstats.sd(cells), 3) == 1.675


def test_tables_share_no_labels():
    first = rstats.table(g=["a", "b"])
    first.index.name = "changed"
    assert rstats.table(["a", "b"]).index.name is None
    assert rstats.table(D).columns.name == "g"


def test_three_factors_have_a_cell_for_each_combination():
    counts = rstats.table([1, 2, 2], ["a", "b", "b"], [True, False, False], dnn=list("ijk"))
    assert (len(counts), counts["2", "b", "FALSE"], counts["1", "a", "TRUE"]) == (8, 2, 1)
    assert counts.index.names == list("ijk")


def test_binding_keeps_the_first_level_as_the_baseline():
    placebo = rstats.data_frame(g=rstats.factor("placebo"), y=[1, 2, 3])
    drug = rstats.data_frame(g=rstats.factor("drug"), y=[5, 6, 8])
    for bind in rstats.rbind, rstats.bind_rows:
        means = rstats.tapply(bind(placebo, drug).y, bind(placebo, drug).g, rstats.mean)
        assert_allclose(np.diff(means), 13 / 3)


def test_labels_may_repeat_and_come_first():
    assert list(rstats.cbind(X, 1, X, labels_=["x", "", "x"])) == ["x", "", "x"]
    assert list(rstats.cbind(D, x=1)) == ["x", "g", "x"]


def test_numbers_as_text():
    texts = rstats.format(0.004, nsmall=2), rstats.format(1234.5678, digits=3), rstats.format(True)
    assert (*texts, rstats.paste(1e5)) == ("0.004", "1235", "TRUE", "1e+05")
    assert rstats.format(pd.DataFrame({"a": [1.0], "b": [0.25]})).iloc[0].tolist() == ["1", "0.25"]


def test_differences_of_dates_are_in_days_whatever_their_resolution():
    for unit in "s", "us", "ns":
        days = pd.Series(np.array(["2020-03-01", "2020-02-01", None], f"M8[{unit}]"))
        assert_array_equal(rstats.as_numeric(days - days[1]), [29, 0, np.nan])


def test_a_mask_of_floats_is_declared():
    mask = rstats.with_na(X > 10, [1, None, 1])
    assert_array_equal(rstats.extract(X, mask, mask=True), [np.nan, 30])
    assert_array_equal(rstats.replace(X, mask, 0, mask=True), [10, 20, 0])
    assert list(rstats.rownames(rstats.extract(D, mask, ..., mask=True))) == ["NA", "three"]


def test_a_group_that_a_resample_lacks_is_na():
    assert np.isnan(rstats.extract(rstats.tapply(X, [4, 4, 6], rstats.mean), "5").iloc[0])


def test_the_summary_of_a_frame_has_every_entry():
    found = rstats.summary(D.assign(x=[1, None, 4], day=pd.to_datetime(["2020-01-01"] * 3)))
    assert found.x.dropna().tolist() == [1, 1.75, 2.5, 2.5, 3.25, 4, 1]
    assert found.g.dropna().to_dict() == {"a": 1, "b": 2}
    assert found.day["Mean"] == pd.Timestamp("2020-01-01")


def test_a_file_is_written_in_utf_8(tmp_path):
    rstats.write_csv({"a b": ['"É"'], "n": 1e5}, tmp_path / "a.csv", row_names=False)
    assert (tmp_path / "a.csv").read_text("utf-8") == '"a.b","n"\n"""É""",1e+05\n'


@pytest.mark.parametrize(
    "function",
    [
        rstats.sort,
        rstats.as_numeric,
        rstats.matrix,
        rstats.rbind,
        lambda x: rstats.extract(x, ...),
        lambda x: rstats.replace(x, 1, 5.0),
        lambda x: rstats.ifelse([True, True], x, 0),
        lambda x: rstats.unlist([x]),
        lambda x: rstats.ave(x, [np.nan, np.nan]),
    ],
)
def test_a_result_is_a_copy(function):
    x = np.array([1.0, 2.0])
    assert not np.shares_memory(function(x), x)
    assert x.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.recycle(X, [1, 2]), "not a multiple"),
        (lambda: rstats.cbind(X, [1, 2]), "not a multiple"),
        (lambda: rstats.matrix(X, 2), "does not fit"),
        (lambda: rstats.replace(D.g, 1, "c"), "invalid factor level"),
        (lambda: rstats.rbind(D, [1, "c"]), "invalid factor level"),
        (lambda: rstats.as_numeric(["1", "one"]), "NAs introduced"),
    ],
)
def test_warnings(call, message):
    with pytest.warns(BootWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.extract(X, np.array([1.0, 0.0, 1.0])), "mask=True"),
        (lambda: rstats.extract(X, 1, 1), "number of dimensions"),
        (lambda: rstats.extract(D, 1, "z"), "undefined columns"),
        (lambda: rstats.replace([1, 2], "a", 3), "repeated names"),
        (lambda: rstats.replace(X, 10**15, 3), "memory"),
        (lambda: rstats.table(X, [1, 2]), "same length"),
        (lambda: rstats.table(X, exclude=[10], useNA="no"), "disagree"),
        (lambda: rstats.rbind(D.iloc[:0], [1, "a"]), "without rows"),
        (lambda: rstats.rbind({"g": "a", "x": 1}, D), "in their order"),
        (lambda: rstats.rbind([1, "a"]), "text and the numbers"),
        (lambda: rstats.cbind(D, X), "needs a name"),
        (lambda: rstats.ave(X, FUN=lambda x: x[:2]), "one for each"),
        (lambda: rstats.sort([X, X]), "unlist"),
        (lambda: rstats.ifelse(["yes"], 1, 2), "truth values"),
        (lambda: rstats.as_numeric(pd.Timestamp("2020-01-01 10:00")), "zone"),
        (lambda: rstats.formatC(1.5, format="q"), "format must be"),
        (lambda: rstats.acf(X, type="spectral"), "type must be"),
        (lambda: bcanon(D, 9, len), "vector"),
        (lambda: bcanon(X, 9, np.sort), "one number"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(BootError, match=message):
        call()


def test_odd_corners_have_rs_results():
    assert rstats.table([True, False], exclude=1).to_dict() == {"FALSE": 1}
    assert rstats.seq(to=0.7, length_out=3)[0] == -1.3
    assert rstats.signif(2.6000000000000004e-18) == 2.6e-18
    assert rstats.replace(D, ([False] * 3, "x"), "b").equals(D)
    with pytest.warns(BootWarning, match="integer range"):
        assert rstats.formatC(3e9, format="d") == "NA"
