"""What summaries of groups, joins and dates refuse. The live tests compare them with R."""

import pandas as pd
import pytest

from pyboot import BootError, rstats
from pyboot.interop import translate

D = pd.DataFrame({"g": ["a", "b", "a"], "x": [1, 2, 6]})
REFUSALS = {
    "data has no column 'h'": lambda: rstats.summarise(D, "h", n=len),
    "m must give one value for each group; got 2": lambda: rstats.summarise(
        D, "g", m=lambda e: e.x
    ),
    "by must be a data frame or a dict": lambda: rstats.aggregate(D.x, D.g, rstats.mean),
    "same length": lambda: rstats.aggregate([1, 2], D[["g"]], rstats.mean),
    "no column in common": lambda: rstats.left_join(D[["g"]], D[["x"]]),
    "y has no column 'g'": lambda: rstats.inner_join(D, D[["x"]], "g"),
    "Can't combine number and text": lambda: rstats.full_join(D, D, {"g": "x"}),
    "a condition must be like": lambda: rstats.left_join(D, D, [("x", "!=", "x")]),
    "names_glue must be text with only": lambda: rstats.pivot_wider(
        D, names_from="g", values_from="x", values_fn=len, names_glue="{h}"
    ),
    "drop_ must be": lambda: rstats.summarise(D, "g", drop_=len),
    "standard unambiguous format": lambda: rstats.as_Date("14 March 2021"),
    "format must have": lambda: rstats.as_Date("2021-03", "%Y-%m"),
    "must be a table": lambda: rstats.as_data_frame([1, 2]),
    "a column x would hide": lambda: rstats.check_columns(D, absent=["x"]),
    "the labels of x are": lambda: rstats.check_columns(D, labels={"x": {1: "yes"}}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_is_refused_with_its_cause(message):
    with pytest.raises(BootError, match=message):
        REFUSALS[message]()


def test_a_new_column_that_would_hide_a_variable_stops_the_script(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    D.to_csv("d.csv", index=False)
    code = translate("d <- read.csv('d.csv'); least <- 2; k <- nrow(subset(d, x > least))").code
    D.assign(least=0).to_csv("d.csv", index=False)
    with pytest.raises(BootError, match="a column least would hide"):
        exec(code, {})


def test_a_data_set_is_found_in_the_package_that_holds_anothers_data():
    code = translate("library(mosaic); data(HELPrct); m <- mean(HELPrct$age)").code
    assert 'datasets.load("HELPrct", package="mosaicData")' in code
