"""crosscheck passes true ports, and names what is wrong with the others."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboot import (
    BootError,
    BootResult,
    DiffersFromR,
    boot,
    censboot,
    combine,
    datasets,
    extend,
    options,
    rstats,
    set_seed,
    tsboot,
)
from pyboot.interop import assert_matches_r, crosscheck, to_r
from pyboot.interop._repeating import repeat_in_r
from pyboot.interop._session import Session
from tests.reference import ROOT, stream_position

X = np.sqrt([3, 5, 7, 18, 43, 85, 91, 98, 101, 130, 230, 487])
UNEVEN = [1] * 4 + [2] * 8
R_MEAN = "function(x, i) mean(x[i])"
R_WEIGHTED = "function(x, w) sum(x * w) / sum(w)"


def mean(x, i):
    return rstats.mean(x[i])


def weighted(x, w):
    return x @ w / w.sum()


def said(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize(
    "design",
    [
        {"sim": "balanced"},
        {"sim": "permutation", "strata": UNEVEN},
        {"sim": "antithetic"},
        {"sim": "antithetic", "L": np.round(X / 5)},
        {"strata": list("bBaA") * 3},
        {"strata": pd.Categorical(list("xyz") * 4, list("zxy"))},
        {"weights": np.arange(12) / 7 + 0.1},
        {"weights": [X, X[::-1]], "R": [50, 49], "sim": "balanced"},
        {"R": 9},
    ],
    ids=lambda design: "-".join(design),
)
def test_every_design_of_boot_is_repeated(design):
    b = boot(X, lambda x, i: x[i].mean() + x[i[0]] / 9, **{"R": 99, **design})
    report = crosscheck(b, "function(x, i) mean(x[i]) + x[i[1]] / 9", type=["norm", "perc"])
    assert report.ok, report
    assert re.search(r"resamples +same", str(report))


@pytest.mark.parametrize("stype", ["f", "w"])
def test_frequencies_and_weights(stype):
    assert_matches_r(boot(X, weighted, 99, stype=stype), R_WEIGHTED)


@pytest.mark.parametrize("m", [3, [1, 2]])
def test_predictions(m):
    b = boot(X, lambda x, i, p: x[i].mean() - x[p].mean(), 99, strata=UNEVEN, m=m)
    assert_matches_r(b, "function(x, i, p) mean(x[i]) - mean(x[p])")


@pytest.mark.parametrize("kinds", [{"sample_kind": "Rounding"}, {"kind": "L'Ecuyer-CMRG"}])
def test_other_kinds_of_stream(kinds):
    set_seed(3, **kinds)
    assert_matches_r(boot(X, mean, 99), R_MEAN)


@pytest.mark.parametrize(
    "design",
    [{"sim": "fixed", "l": 7}, {"sim": "geom", "l": 4.5, "n_sim": 60}, {"sim": "scramble"}],
)
def test_time_series(design):
    b = tsboot(datasets.load("lynx"), lambda x: (np.mean(x), np.max(x)), 49, **design)
    assert_matches_r(b, "function(x) c(mean(x), max(x))", index=1)


def test_model_based_series_with_its_generator():
    def simulate(x, n, args):
        return rstats.rnorm(n, args["level"])

    b = tsboot(X, np.mean, 49, ran_gen=simulate, ran_args={"level": 3.0}, orig_t=False)
    assert_matches_r(b, "mean", ran_gen="function(x, n, args) rnorm(n, args$level)")


@pytest.mark.parametrize("sim", ["ordinary", "cond"])
def test_censored_data_with_curves_as_r_source(sim):
    aml = datasets.load("aml")
    curves = {
        "F_surv": rstats.survfit(aml.time, aml.cens),
        "G_surv": rstats.survfit(aml.time - 0.001 * aml.cens, 1 - aml.cens),
    }
    b = censboot(aml, lambda d: d.time.mean(), 49, sim=sim, **curves)
    args = {
        "F_surv": "survfit(Surv(time, cens) ~ 1, data)",
        "G.surv": "survfit(Surv(time - 0.001 * cens, 1 - cens) ~ 1, data)",
    }
    assert_matches_r(b, "function(d) mean(d$time)", setup="library(survival)", args=args)
    assert_matches_r(b, "function(d) mean(d$time)")


def test_keywords_go_as_data_unless_replaced():
    b = boot(X, lambda x, i, w, na_rm, f: f(x[i]) * w, 9, w=2.5, na_rm=True, f=np.mean)
    r_statistic = "function(w, x, i, na.rm, f) f(x[i], na.rm = na.rm) * w"
    assert_matches_r(b, r_statistic, args={"f": "mean"})
    with pytest.raises(BootError, match="give R source for it in args="):
        crosscheck(b, r_statistic)


def test_labels_are_never_read_as_r_source():
    name = 'x"); stop("é`'
    frame = pd.DataFrame({name: X, "label": name})
    b = boot(frame, lambda d, i, column: mean(d[column].to_numpy(), i), 99, column=name)
    assert_matches_r(b, "function(d, i, column) mean(d[[column]][i][d$label == column])")


@pytest.mark.parametrize(
    ("statistic", "r_body", "cause", "words"),
    [
        (np.var, "var(y)", "divisor", "R's times 11/12: Python's divisor is n = 12"),
        (np.std, "sd(y)", "divisor", "the square root of 11/12"),
        (lambda y: pd.Series(y).var(), "mean((y - mean(y))^2)", "divisor", "ddof=0"),
        (lambda y: y.mean() / np.std(y), "mean(y) / sd(y)", "divisor", "ddof=1"),
        (lambda y: 1 / np.var(y), "(length(y) - 1) / sum((y - mean(y))^2)", "divisor", "ddof=1"),
        (lambda y: 1 / np.var(y, ddof=1), "1 / mean((y - mean(y))^2)", "divisor", "ddof=0"),
        (lambda y: np.mean(y**3) / np.std(y) ** 3, "mean(y^3) / sd(y)^3", "divisor", "1.5th power"),
        (lambda y: round(-y.mean(), 5), "mean(y)", "sign", "opposite sign to R's"),
        (lambda y: round(np.var(y), 5), "var(y)", "divisor", "11/12"),
        (lambda y: abs(y[0] - y[1]), "y[1] - y[2]", "sign", "eigenvector"),
        (lambda y: np.var(y[:5]), "var(y[1:5])", "divisor", "n = 5"),
        (lambda y: 100 * y.mean(), "mean(y)", "factor", "R's times 100"),
        (lambda y: y[0] - y[1], "y[2] - y[1]", "sign", "opposite sign"),
        (lambda y: np.polyfit(X, y**2, 1), "coef(lm(y^2 ~ x))", "order", "1 is R's output 2"),
        (np.mean, "c(mean(y), 1)", "length", "1 values in Python and 2 in R"),
        (np.mean, "if (y[1] > 20) NA else mean(y)", "missing", "0 missing values in Python"),
        (lambda y: round(y.mean(), 5), "mean(y)", "precision", "rtol="),
        (np.mean, "median(y)", "statistic", "not the same formula"),
        (lambda y: X.mean(), "mean(y)", "indices", "every column"),
    ],
)
def test_a_wrong_port_is_diagnosed(statistic, r_body, cause, words):
    b = boot(X, lambda x, i: statistic(x[i]), 99)
    report = crosscheck(b, f"function(x, i) {{ y <- x[i]; {r_body} }}")
    assert not report
    assert report.causes == (cause,)
    assert words in said(report)


def test_each_output_has_a_row_and_a_cause_of_its_own():
    def statistic(x, i):
        y = x[i]
        fit = y.mean() + 1e-6 * np.sin(y[0])
        return {"a": y.max(), "b": fit, "c": X.mean(), "d": np.median(y), "e": -fit * 2}

    r_statistic = "function(x, i) { m <- mean(x[i]); c(max(x[i]), m, m + 0, sd(x[i]), 2 * m) }"
    report = crosscheck(boot(X, statistic, 99), r_statistic, type="perc")
    rows = re.findall(r"output \d \((\w)\) +(\w+).*?([a-z]*)$", str(report), re.MULTILINE)
    assert rows == [
        ("a", "same", ""),
        ("b", "DIFFERS", "precision"),
        ("c", "DIFFERS", "indices"),
        ("d", "DIFFERS", "statistic"),
        ("e", "DIFFERS", "sign"),
    ]
    assert report.causes == ("precision", "indices", "statistic", "sign")


def test_fits_that_part_on_a_few_resamples_differ_in_precision():
    b = boot(X, lambda x, i: x[i].mean() * (2 if i[0] == i[1] == 3 else 1 + 1e-6 * i[0]), 999)
    assert crosscheck(b, R_MEAN, type="perc").causes == ("precision",)


def test_a_seed_from_a_later_r_is_not_taken_for_a_damaged_one(r):
    b = boot(X, mean, 99)
    b.seed[0] = 110403
    assert repeat_in_r(b, R_MEAN, None, None, {})[1][0] == pytest.approx(b.t[0, 0], rel=1e-12)
    assert r("function(b) b$seed[1]")(to_r(b))[0] == 10403


def test_an_r_that_cannot_start_does_not_end_python(r):
    code = """if True:
        from pyboot import boot, interop
        try:
            interop.crosscheck(boot([1, 2], lambda x, i: 1, 2), "function(x, i) 1")
        except ImportError as error:
            print(error)
    """
    home = Path(r("R.home()")[0])
    variables = os.environ | {"R_HOME": str(home.parents[1])}
    done = subprocess.run(
        [sys.executable, "-c", code], env=variables, capture_output=True, text=True, cwd=ROOT
    )
    assert done.returncode == 0
    assert "which is not R's own folder" in done.stdout
    assert "conda install" in done.stdout


def test_one_wild_replicate_hides_no_difference():
    b = boot(X, lambda x, i: 1e15 if i[0] == i[1] == 0 else x[i].var(), 999, seed=1)
    assert b.t.max() == 1e15
    assert not crosscheck(b, "function(x, i) if (all(i[1:2] == 1)) 1e15 else var(x[i])")


def test_rounding_error_around_zero_is_no_difference():
    x = np.array([-0.3, 0.1, 0.2])
    b = boot(x, lambda x, i: sum(x[i].tolist()), 99, seed=1)
    assert_matches_r(b, "function(x, i) sum(x[i])", type="perc")


def test_a_column_that_r_has_no_type_for_is_named():
    frame = pd.DataFrame({"x": X, "month": pd.period_range("2020", periods=12, freq="M")})
    with pytest.raises(BootError, match="in the column 'month'"):
        crosscheck(boot(frame, lambda d, i: d.x.iloc[i].mean(), 9), "function(d, i) mean(d$x[i])")


def test_the_first_replicate_that_differs_is_named():
    b = boot(X, mean, 99)
    b.t[[41, 70]] += 1
    report = crosscheck(b, R_MEAN)
    assert report.first_difference == 41
    assert "number 42, t[41]" in said(report)


def test_tolerances_let_a_rounded_statistic_pass():
    b = boot(X, lambda x, i: round(x[i].mean(), 5), 99)
    assert_matches_r(b, R_MEAN, type="perc", rtol=1e-5)
    assert_matches_r(b, R_MEAN, type="perc", atol=1e-5)


def test_a_generator_that_draws_elsewhere_is_diagnosed():
    generator = np.random.default_rng(1)
    b = boot(X, np.mean, 99, sim="parametric", ran_gen=lambda x, mle: generator.normal(size=12))
    assert crosscheck(b, "mean", ran_gen="function(x, mle) rnorm(12)").causes == ("draws",)


def test_antithetic_pairs_from_other_influence_values_are_diagnosed():
    b = boot(X, mean, 99, sim="antithetic", L=X)
    assert crosscheck(b, R_MEAN, args={"L": "sin(1:12)"}).causes == ("resamples",)


def test_rounding_ties_are_diagnosed_and_the_cure_works():
    b = boot(np.array([-1.1, -0.7, -0.3, 0.1, 0.2, 0.4, 0.6, 0.9]), mean, 999)
    report = crosscheck(b, R_MEAN)
    assert report.causes == ("ties",)
    assert report.first_difference is None
    with options(ties="strict"):
        assert_matches_r(b, R_MEAN)


def test_faults_of_r_are_named():
    with pytest.warns(DiffersFromR):
        uneven = boot(X, weighted, 99, stype="w", strata=UNEVEN)
    with pytest.warns(DiffersFromR):
        mirrored = boot(X, mean, 99, sim="antithetic", strata=UNEVEN)
    simple = boot(X, mean, 99, simple=True)
    for b, r_statistic in ((uneven, R_WEIGHTED), (mirrored, R_MEAN), (simple, R_MEAN)):
        assert crosscheck(b, r_statistic).causes == ("fault",)
    assert_matches_r(simple, R_MEAN, type="perc")


def test_another_version_of_boot_is_mentioned_only_after_a_difference(monkeypatch):
    monkeypatch.setattr(Session, "versions", lambda self: ("4.2.2", "1.3-28.1"))
    b = boot(X, mean, 99)
    assert crosscheck(b, R_MEAN).causes == ()
    report = crosscheck(b, "function(x, i) -mean(x[i])")
    assert report.causes == ("sign", "version")
    assert "R 4.2.2 with boot 1.3-28.1" in said(report)


def test_the_assertion_carries_the_report():
    with pytest.raises(AssertionError, match=r"(?s)DIFFERS from R 4\.5.*ddof=1"):
        assert_matches_r(boot(X, lambda x, i: x[i].var(), 99), "function(x, i) var(x[i])")


def test_both_streams_are_left_alone(r):
    set_seed(2, sample_kind="Rounding")
    b = boot(X, lambda x, i: x[i].mean() + rstats.runif(1)[0], 9)
    r_statistic = "function(x, i) mean(x[i]) + runif(1)"
    r("set.seed(5)")
    before = stream_position(), list(r(".Random.seed"))
    assert_matches_r(b, r_statistic, setup="rnorm(3)")
    with pytest.raises(BootError, match="stopped: broken"):
        crosscheck(b, 'function(x, i) stop("broken")')
    assert (stream_position(), list(r(".Random.seed"))) == before
    r("rm(.Random.seed)")
    assert_matches_r(b, r_statistic)
    assert list(r('c(exists(".Random.seed"), RNGkind()[3])')) == ["FALSE", "Rejection"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"r_statistic": mean}, "r_statistic must be R source"),
        ({"r_statistic": "function(x"}, "r_statistic failed in R"),
        ({"r_statistic": "1 + 1"}, "must end with an R function"),
        ({"r_statistic": "function(x, i) 'a'"}, "one or more numbers"),
        ({"r_statistic": "function(x, i) NULL"}, "one or more numbers"),
        ({"setup": "library(nowhere)"}, "setup failed in R"),
        ({"args": "trim = 0.1"}, "args must map names"),
        ({"type": "bc"}, "type must be one that R has"),
        ({"rtol": -1}, "rtol must not be negative"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(BootError, match=words):
        crosscheck(boot(X, mean, 9), **{"r_statistic": R_MEAN, **arguments})


def test_runs_that_r_cannot_repeat_are_refused():
    filtered = boot(X, mean, 9)
    filtered.t = filtered.t[1:]
    refused = [
        (filtered, "before filtering"),
        (boot(X, mean, 0), "R=0"),
        (BootResult(t0=1, t=[1, 2]), "have its seed"),
        (combine(boot(X, mean, 9), boot(X, mean, 9)), "each part"),
        (extend(boot(X, mean, 9), 9), "each part"),
        (boot(X, np.mean, 9, sim="parametric", ran_gen=lambda x, mle: x), "ran_gen="),
    ]
    for b, words in refused:
        with pytest.raises(BootError, match=words):
            crosscheck(b, R_MEAN)


@pytest.mark.parametrize("sim", ["cond", "weird"])
def test_stratified_curves_are_sent_as_data(sim):
    aml = datasets.load("aml")
    curves = {"F_surv": rstats.survfit(aml.time, aml.cens, aml.group)}
    if sim == "cond":
        curves["G_surv"] = rstats.survfit(aml.time - 0.001 * aml.cens, 1 - aml.cens)
    data = aml[["time", "cens"]].to_numpy(float)
    b = censboot(data, lambda d, *_: d[:, 0].mean(), 49, strata=aml.group, sim=sim, **curves)
    assert_matches_r(b, "function(d, str) mean(d[, 1])", type="norm")


def test_args_takes_values_too():
    b = boot(X, lambda x, i: 2 * x[i].mean(), 99)
    assert_matches_r(b, "function(x, i, k) k * mean(x[i])", args={"k": 2}, type="norm")
