"""compare checks a run against one that R saved, with no R."""

import pickle

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootResult, boot, datasets, tsboot
from pyboot.interop import compare, read_rds
from tests.reference import ROOT

pytest.importorskip("rdata")

SAVED = ROOT / "r_reference" / "saved"
CITY = datasets.load("city")


def ratio(d, i):
    u, x = np.asarray(d)[i, :2].astype(float).T
    return x.mean() / u.mean()


def against_city(data=CITY, statistic=ratio, **design):
    ours = boot(data, statistic, **{"R": 1999, "seed": 1, **design})
    return compare(ours, read_rds(SAVED / "city.rds"))


def said(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize(
    "data",
    [CITY, CITY.to_numpy(), CITY.to_numpy() * 2, CITY.assign(unused="a")],
    ids=["frame", "matrix", "other units", "extra column"],
)
def test_the_same_run_passes_in_any_form(data):
    report = against_city(data)
    assert report.ok, report
    assert [row["quantity"] for row in report.to_dict()["rows"]] == [
        *("data", "settings", "seed", "t0", "t")
    ]
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


@pytest.mark.parametrize(
    ("slip", "causes", "words"),
    [
        ({"data": CITY.replace(143, 134)}, ["data"], "Row 1 is 134 in Python and 143 in R"),
        ({"data": CITY.replace(143, 134).to_numpy()}, ["data"], 'column "x", in 1 of 10'),
        ({"data": CITY.drop([2, 5])}, ["data"], "Python lacks R's rows 3 and 6"),
        ({"data": CITY[::-1]}, ["data"], "another order"),
        ({"data": np.log(CITY.to_numpy())}, ["data"], "in 10 of 10 rows"),
        ({"seed": 2}, ["stream"], "the seeds differ"),
        ({"R": 999}, ["setting"], "R= is 999 in Python and 1999 in R"),
        ({"sim": "balanced"}, ["setting"], 'sim= is "balanced" in Python and "ordinary" in R'),
        ({"simple": True}, ["setting"], "simple= is True"),
        ({"weights": range(1, 11)}, ["setting"], "weights= is 10 numbers in Python and not given"),
        ({"statistic": lambda d, i: 100 * ratio(d, i)}, ["factor"], "times 100"),
        (
            {"statistic": lambda d, i: 1 / ratio(d, i), "seed": 2},
            ["stream", "statistic"],
            "formula",
        ),
    ],
)
def test_a_slip_is_named(slip, causes, words):
    report = against_city(**slip)
    assert (report.ok, list(report.causes)) == (False, causes), report
    assert words in said(report)


def test_a_wrong_value_counts_even_if_the_statistic_ignores_it():
    theirs = boot(CITY.assign(g=list("ab") * 5), ratio, 9, seed=1)
    assert compare(boot(CITY.assign(g=[0, 1] * 5), ratio, 9, seed=1), theirs).ok
    assert compare(boot(CITY.assign(g=[0, 1] * 4 + [1, 1]), ratio, 9, seed=1), theirs).causes == (
        "data",
    )


def test_a_wrong_extreme_counts_although_the_minimum_never_shows_it():
    x = np.arange(20.0)
    runs = (boot(y, lambda y, i: y[i].min(), 9, seed=1) for y in (np.where(x == 19, 91, x), x))
    assert compare(*runs).causes == ("data",)


def test_the_order_of_levels_is_blamed_only_if_the_results_differ():
    def run(levels, statistic):
        data = pd.DataFrame({"g": pd.Categorical(list("abb") * 3, levels)})
        return boot(data, lambda d, i: statistic(d.g.iloc[i]), 99, seed=1)

    assert compare(*(run(list(k), lambda g: (g == "a").mean()) for k in ("ab", "ba"))).ok
    report = compare(*(run(list(k), lambda g: g.cat.codes.mean()) for k in ("ab", "ba")))
    assert report.causes == ("data",)
    assert "a and b in Python, and b and a in R" in said(report)


def test_strata_and_series_from_r():
    theirs = read_rds(SAVED / "kinds.RData", name="stratified")
    ours = boot(theirs.data, lambda x, i: x[i].mean(), 99, strata=[2, 3, 1] * 4, seed=1)
    assert compare(ours, theirs).ok
    theirs = read_rds(SAVED / "kinds.RData", name="fixed")
    ours = tsboot(np.log(datasets.load("lynx")), np.mean, 30, l=20, sim="fixed", seed=1)
    assert "endcorr= is True in Python and False in R" in said(compare(ours, theirs))


def test_filtered_replicates_and_bad_arguments():
    assert compare(BootResult(t0=1, t=[1], R=2), BootResult(t0=1, t=[1, 2])).causes == ("length",)
    with pytest.raises(BootError, match="Swap them"):
        compare(read_rds(SAVED / "city.rds"), boot(CITY, ratio, 9))
    with pytest.raises(BootError, match="theirs must be the result"):
        compare(boot(CITY, ratio, 9), "city.rds")
