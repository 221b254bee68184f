"""pyboot check passes true ports of whole scripts, and names the slip in the others."""

import json
import os
import re
import subprocess
import sys
import tracemalloc
from pathlib import Path

import psutil
import pytest

from pyboot import BootError
from pyboot._cli.main import main
from pyboot._compare.checking.calls import CallComparison
from pyboot._compare.recording.r_run import require_rscript
from pyboot.interop import check
from tests.live.checking import said
from tests.reference import ROOT

EXAMPLES = ROOT / "docs" / "examples"

TRIAL = """arm,dose,gain
new,1,3.1
old,2,5.7
new,3,7.3
old,4,NA
old,5,18.9
new,6,43.3
new,7,15.1
old,8,91.7
new,9,28.3
old,10,10.9
old,11,30.1
"""
ORIGINAL = """library(boot)
trial <- na.omit(read.csv("trial.csv"))
arm <- factor(trial$arm, levels = c("old", "new"))
set.seed(7)
noise <- rnorm(5)
spread <- function(x) sd(x)
summarise <- function(d, i, trim) c(mean(d$gain[i], trim), spread(d$gain[i]))
b <- boot(trial, summarise, R = 199, strata = arm, trim = 0.1)
boot.ci(b, conf = 0.9, type = c("basic", "perc"), index = 2)
blocks <- tsboot(trial$gain, mean, R = 50, l = 3, sim = "fixed")
cv <- cv.glm(trial, glm(gain ~ dose, data = trial), K = 5)
std.error <- sd(b$t[, 1])
"""
PORT = """import numpy as np, pandas as pd
from pyboot import boot, boot_ci, cv_glm, rstats, set_seed, tsboot
trial = pd.read_csv("trial.csv").dropna()
arm = pd.Categorical(trial.arm, ["old", "new"])
set_seed(7)
noise = rstats.rnorm(5)
def summarise(d, i, trim):
    gain = d.gain.to_numpy()[i]
    cut = int(trim * len(gain))
    return np.sort(gain)[cut : len(gain) - cut].mean(), np.std(gain, ddof=1)
def line(d):
    fit = np.polyfit(d.dose, d.gain, 1)
    return lambda new: (new.gain, np.polyval(fit, new.dose))
b = boot(trial, summarise, R=199, strata=arm, trim=0.1)
boot_ci(b, conf=0.9, type=["basic", "perc"], index=2)
blocks = tsboot(trial.gain.to_numpy(), np.mean, R=50, l=3, sim="fixed")
cv = cv_glm(trial, line, K=5)
std_error = b.t[:, 0].std(ddof=1)
"""
# What is changed in the port, the cause's name, and what the report must say.
SLIPS = {
    "rows": (".dropna()", ".dropna()[1:]", "data", "Python lacks R's row 1,"),
    "value": (".dropna()", ".dropna().replace(43.3, 34.3)", "data", '"gain", in 1 of 10 rows: 5,'),
    "sorted": (".dropna()", '.dropna().sort_values("gain")', "data", "another order, from row 4"),
    "no strata": (" strata=arm,", "", "setting", "strata= is not given in Python and 2 strata"),
    "levels": ("strata=arm", "strata=trial.arm", "setting", "same groups, but in another order"),
    "R": ("R=199", "R=200", "setting", "R= is 200 in Python and 199 in R"),
    "keyword": ("trim=0.1", "trim=0.2", "setting", "trim= is 0.2 in Python and 0.1 in R"),
    "conf": ("conf=0.9, ", "", "setting", "conf= is 0.95 in Python and 0.9 in R"),
    "index": ("index=2", "index=1", "setting", "index= is 1 in Python and 2 in R"),
    "type": ('["basic", "perc"]', '"perc"', "setting", 'type= is "perc" in Python'),
    "block": ("l=3", "l=4", "setting", "l= is 4 in Python and 3 in R"),
    "folds": (", K=5", "", "setting", "K= is 10 in Python and 5 in R"),
    "no seed": ("set_seed(7)", "", "stream", "A seed is set at line 4 of a.R"),
    "sampler": ("(7)", '(7, sample_kind="Rounding")', "stream", 'Pass sample_kind="Rejection"'),
    "extra draw": ("def line", "rstats.rnorm(3)\ndef line", "stream", "part at line 11 of a.py"),
    "reseeded": ("cv = ", "set_seed(7)\ncv = ", "stream", "part at line 17 of a.py"),
    "divisor": ("gain, ddof=1", "gain", "divisor", "Output 2 is R's times the square root of 9/10"),
    "model": ("d.gain, 1)", "d.gain, 2)", "statistic", "the model or the cost differs"),
    "lost call": ("boot_ci(b,", "dict(b=b,", "unpaired", "Only R makes this call, at line 9"),
    "variable": ("0].std(ddof=1)", "0].std()", "variable", "std.error: is "),
}


@pytest.fixture
def checked(tmp_path):
    """Check two scripts, given as text."""
    (tmp_path / "trial.csv").write_text(TRIAL)

    def run(original, port, names=("a.R", "a.py"), **options):
        for name, text in zip(names, (original, port), strict=True):
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return check(*(tmp_path / name for name in names), **options)

    return run


def calls(report):
    fields = ("function", "r_line", "python_line", "agrees")
    return [tuple(call[field] for field in fields) for call in report.to_dict()["calls"]]


@pytest.mark.parametrize("port", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_every_worked_example_matches_its_twin(port, capsys):
    status = main(["check", "--strict", str(port.with_suffix(".R")), str(port)])
    assert (status, " matches R " in (report := capsys.readouterr().out)) == (0, True), report
    assert not list(EXAMPLES.glob("*.pdf"))


def test_a_true_port_has_a_line_for_each_call(checked):
    report = checked(ORIGINAL, PORT)
    assert report.ok, report
    assert calls(report) == [
        ("boot", 8, 14, True),
        ("boot.ci", 9, 15, True),
        ("tsboot", 10, 16, True),
        ("cv.glm", 11, 17, True),
    ]
    variables = [row["quantity"] for row in report.to_dict()["variables"]]
    assert variables == ["trial", "arm", "noise", "b", "blocks", "cv", "std.error"]


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named(quickly, tmp_path, slip):
    (tmp_path / "trial.csv").write_text(TRIAL)
    right, wrong, cause, words = SLIPS[slip]
    assert PORT.count(right) == 1
    report = quickly(ORIGINAL, PORT.replace(right, wrong))
    assert (report.to_dict()["status"], report.causes) == (1, (cause,)), report
    assert words in said(report)


def test_a_seed_that_only_r_sets_again_is_named(checked):
    report = checked(ORIGINAL.replace("cv <-", "set.seed(7); cv <-"), PORT)
    assert "They part at line 11 of a.R" in said(report)


def test_calls_are_paired_around_one_that_is_missing_or_moved(checked):
    original = """library(boot)
        b <- boot(city$x, function(x, i) mean(x[i]), 99)
        boot.ci(b, type = "norm")
        boot.ci(b, type = "perc")
        boot.ci(b, type = "basic")
    """
    port = """from pyboot import *
b = boot(datasets.load("city").x.to_numpy(), lambda x, i: x[i].mean(), 99)
empinf(b)
boot_ci(b, type="basic")
boot_ci(b, type="perc")
"""
    report = checked(original, port)
    assert set(calls(report)) == {
        ("boot", 2, 2, True),
        ("boot.ci", 3, None, False),
        ("empinf", None, 3, False),
        ("boot.ci", 4, 5, True),
        ("boot.ci", 5, 4, True),
    }
    assert "Neither script sets a seed" in said(report)


def test_only_the_scripts_own_calls_are_recorded_and_they_behave_as_ever(checked):
    original = """library(boot)
        inner <- function(x, i) sd(boot(x[i], function(y, j) mean(y[j]), 5)$t)
        for (k in 1:3) {
          ci <- boot.ci(boot(city$x, inner, 40), 0.5, "perc")
        }
        b <- boot::boot(city$x, function(x, i) mean(x[i]), 99)
        stopifnot(grepl("boot::boot(data = city$x", deparse(b$call)[1], fixed = TRUE))
        plot(b, jack = TRUE)
        try(boot(city$x, function(x, i) stop("no"), 0))
        invisible(lapply(list(b), empinf))
        closeAllConnections()
        rm(list = ls())
        best <- which.max(city$x)
        quit(status = 0)
    """
    port = """import sys, warnings
from pyboot import *
x = datasets.load("city").x.to_numpy()
def inner(x, i): return boot(x[i], lambda y, j: y[j].mean(), 5).t.std(ddof=1)
for k in range(3):
    ci = boot_ci(boot(x, inner, 40), 0.5, "perc")
mean = lambda x, i: x[i].mean()
b = boot(x, mean, 90 + 9)
assert b.call == "boot(data = x, statistic = mean, R = 90 + 9)", b.call
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    L = empinf(b, index=[1, 1]); b.summary()
assert {(w.filename, w.lineno) for w in caught} == {(__file__, 12)}
best = x.argmax()
sys.exit(0)
"""
    report = checked(original, port)
    assert report.ok, report
    assert [call[:3] for call in calls(report)] == [
        ("boot", 4, 6),
        ("boot.ci", 4, 6),
        ("boot", 6, 8),
        ("empinf", 10, 12),
    ]
    assert "boot (3 times)" in said(report)
    assert "positions, which count from 0: best" in said(report)


def test_the_rest_of_boots_functions_are_compared(checked):
    original = """library(boot)
        x <- city$x; average <- function(x, i) mean(x[i]); weighted <- function(x, w) sum(x * w)
        b <- boot(x, average, 199)
        L <- empinf(b); var.linear(L); k3.linear(L); linear.approx(b)
        freq.array(boot.array(b, indices = TRUE)); norm.ci(b); abc.ci(x, weighted)
        tilt <- exp.tilt(L, 110, b$t0); smooth.f(110, b); control(b, bias.adj = TRUE)
        w <- boot(x, average, 99, weights = 1:10)
        imp.weights(w); imp.moments(w); imp.prob(w, t0 = 100); imp.quantile(w, 0.5)
        envelope(boot(x, function(x, i) range(x[i]) + mean(x[i]), 199), level = 0.8)
        censboot(aml, function(d) mean(d$time), 20, strata = aml$group)
        tilt.boot(x / 100, average, c(99, 20, 20))
        saddle(x / 10, 120); simplex(c(1, 2), rbind(c(1, 1)), 4, maxi = TRUE)
        nested.corr(cd4, rep(0.05, 20), 0.7, 9); saddle.distn(x / 10, t0 = c(b$t0, 17))
    """
    port = """from pyboot import *
x = datasets.load("city").x.to_numpy(); average = lambda x, i: x[i].mean()
b = boot(x, average, 199)
L = empinf(b); var_linear(L); k3_linear(L); linear_approx(b)
freq_array(boot_array(b, indices=True)); norm_ci(b); abc_ci(x, lambda x, w: x @ w)
tilt = exp_tilt(L, 110, b.t0); smooth_f(110, b); control(b, bias_adj=True)
w = boot(x, average, 99, weights=range(1, 11))
imp_weights(w); imp_moments(w); imp_prob(w, t0=100); imp_quantile(w, 0.5)
envelope(boot(x, lambda x, i: [min(x[i]), max(x[i])] + x[i].mean(), 199), level=0.8)
aml = datasets.load("aml"); censboot(aml, lambda d: d.time.mean(), 20, strata=aml.group)
tilt_boot(x / 100, average, [99, 20, 20])
saddle(x / 10, 120); simplex([1, 2], [[1, 1]], 4, maxi=True)
nested_corr(datasets.load("cd4"), [0.05] * 20, 0.7, 9); saddle_distn(x / 10, t0=[*b.t0, 17])
"""
    report = checked(original, port)
    assert report.ok, report
    assert [call[3] for call in calls(report)] == [True] * 25


def test_a_function_that_wraps_boot_is_recorded_once(checked, tmp_path, monkeypatch):
    # Stand-ins for car's Boot and confint, and for pyboot's Boot.
    original = """car <- new.env(parent = .BaseNamespaceEnv)
        car$.__NAMESPACE__. <- list2env(list(spec = c(name = "car")))
        car$.packageName <- "car"
        Boot <- evalq(function(x) boot::boot(seq_along(x), function(d, i) mean(x[i]), 99), car)
        confint <- evalq(function(b) lapply(list(b), boot::boot.ci, type = "perc"), car)
        b <- Boot(c(3, 5, 7, 18))
        confint(b)
    """
    (tmp_path / "sitecustomize.py").write_text("""import pyboot
def Boot(x): return pyboot.boot(x, lambda x, i: x[i].mean(), 99)
pyboot.Boot = pyboot.rstats.Boot = Boot""")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(ROOT)]))
    report = checked(original, "from pyboot.rstats import Boot; b = Boot([3, 5, 7, 18])")
    assert report.ok, report
    assert [(call[0], call[3]) for call in calls(report)] == [("Boot", True), ("boot.ci", None)]


def test_data_drawn_inside_the_call_are_no_difference_but_rs_bca_is_wrong(checked):
    original = 'library(boot); boot.ci(boot(rexp(9), function(x, i) mean(x[i]), 999), type = "bca")'
    port = """from pyboot import *
boot_ci(boot(rstats.rexp(9), lambda x, i: x[i].mean(), 999), type="bca")"""
    report = checked(original, port)
    assert [call[3] for call in calls(report)] == [True, False]
    assert report.causes == ("fault",)


def test_a_bootstrap_by_hand_is_checked_by_its_variables(checked):
    original = """set.seed(1); x <- rnorm(9); tmp <- 1; n <- 9
        for (k in 1:2) means <- replicate(20, mean(sample(x, replace = TRUE)))"""
    port = """from pyboot import *
set_seed(1); x = rstats.rnorm(9); tmp = 2; n = 9
for k in range(2):
    means = [rstats.sample(x, replace=True).mean() for _ in range(20)]"""
    assert checked(original, port, ignore=["tmp"]).ok
    report = checked(original, port.replace("replace=True", "8, True"), ignore="tmp")
    assert report.causes == ("stream", "variable")
    verdicts = {row["quantity"]: row["agrees"] for row in report.to_dict()["variables"]}
    assert verdicts == {"x": True, "tmp": None, "n": True, "k": True, "means": False}
    assert "They part at line 2 of a.R" in said(report)


def test_whole_numbers_that_are_one_out_differ(checked):
    report = checked("n <- 9; m <- 9; v <- c(4, 7)", "n = 8; m = 10; v = [5, 8]")
    assert [row["agrees"] for row in report.to_dict()["variables"]] == [False] * 3


def test_r_is_found_where_its_installer_for_windows_puts_it(tmp_path, monkeypatch):
    rscript = tmp_path / "R" / "R-4.5.0" / "bin" / "Rscript"
    rscript.parent.mkdir(parents=True)
    rscript.touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    monkeypatch.delenv("R_HOME", raising=False)
    assert require_rscript() == str(rscript)


def test_documents_with_odd_names_and_encodings(checked):
    document = """---
title: Caf\xe9
---
```{r setup, include=FALSE}
knitr::opts_chunk$set(echo = TRUE)
library(boot); slow <- FALSE
```
```{r, eval=FALSE}
stop("never")
```
```{r eval=slow}
stop("not now")
```
```{r, error=TRUE}
stop("expected")
d <- data.frame(label = c("caf\xe9", "th\xe9", NA), x = 1:3)
```
```{r}
boot(d, function(d, i) mean(d$x[i]), 20)
```
"""
    cells = [
        "%matplotlib inline\nimport pandas as pd\nfrom pyboot import boot",
        'd = pd.DataFrame({"label": ["caf\xe9", "th\xe9", None], "x": [1, 2, 3]})',
        "%%time\nb = boot(d, lambda d, i: d.x.iloc[i].mean(), 2 * 10)\nassert '2 * 10' in b.call",
    ]
    notebook = {"cells": [{"cell_type": "code", "source": source} for source in cells]}
    names = "-e \"); stop('\xe9 $x`.Rmd", "a b.ipynb"
    report = checked(document.replace("\n", "\r\n").encode("latin-1"), json.dumps(notebook), names)
    assert report.ok, report
    assert calls(report) == [("boot", 19, "2 of cell 3", True)]


@pytest.mark.parametrize(
    ("original", "port", "words"),
    [
        ('log("a")', "", r'a\.R failed at line 2: Error in log\("a"\): non-numeric'),
        ("", "pyboot.boot([1], lambda x, i: 1 / 0, 9)", r"a\.py failed at line 2: .* in <lambda>"),
        ("", "raise SystemExit('no data')", r"a\.py ended with status 1: no data"),
    ],
)
def test_a_failure_is_shown_with_what_was_compared(checked, original, port, words):
    in_r = "boot::boot(1:4, function(x, i) mean(x[i]), 9)"
    in_python = "import pyboot; pyboot.boot([1, 2, 3, 4], lambda x, i: x[i].mean(), 9)"
    report = checked(f"{in_r}\n{original}\n{in_r}", f"{in_python}\n{port}\n{in_python}")
    assert (report.ok, report.to_dict()["status"]) == (False, 2)
    assert [call[3] for call in calls(report)] == [True, None]
    assert re.search(words, said(report)), report


def test_a_script_that_runs_too_long_is_stopped_with_its_workers(checked, tmp_path):
    original = 'x <- 1\nsystem("echo $$ > worker; exec sleep 100")'
    report = checked(original, "x = 1", timeout=3)
    assert not report.ok
    assert "a.R was stopped after 3 seconds, at or after line 2 of a.R" in said(report)
    worker = int((tmp_path / "worker").read_text())
    assert not psutil.pid_exists(worker) or psutil.Process(worker).status() == "zombie"


def test_a_long_loop_is_compared_in_little_memory_and_disk(checked, monkeypatch):
    measured, compare_calls = {}, CallComparison.run

    def measure(findings):
        logs = (side.log._file for side in (findings._ours, findings._theirs))
        measured["disk"] = max(os.fstat(log.fileno()).st_size for log in logs)
        tracemalloc.start()
        compare_calls(findings)
        measured["memory"] = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()

    monkeypatch.setattr(CallComparison, "run", measure)
    original = "x <- sqrt(1:10000); for (k in 1:200) boot::boot(x, function(x, i) x[i[1]], 1)"
    port = """import numpy as np, pyboot
x = np.sqrt(np.arange(1, 10001))
for k in range(200): pyboot.boot(x, lambda x, i: x[i[0]], 1)"""
    assert checked(original, port).ok
    # The data of all the calls would take 16 MB.
    assert max(measured.values()) < 3e6, measured


def test_the_command_gives_json_and_a_status_with_no_extra(tmp_path):
    for package in ("rpy2", "rdata"):
        (tmp_path / f"{package}.py").write_text("raise ImportError")
    folder = tmp_path / "port"
    folder.mkdir()
    (tmp_path / "a.R").write_text("x <- 1")
    (folder / "helper.py").write_text("x = 2")
    (folder / "a.py").write_text("from helper import x; open('helper.py').close(); print('noise')")
    command = [sys.executable, "-m", "pyboot", "check", "--json", "a.R", "port/a.py"]
    variables = os.environ | {"PYTHONPATH": os.pathsep.join([".", str(ROOT)])}
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    found = json.loads(done.stdout)
    assert (done.returncode, found["ok"], found["causes"][0]["name"]) == (1, False, "variable")


def test_a_check_that_compared_nothing_does_not_pass(checked):
    report = checked("x <- 1", "y = 1")
    assert (report.ok, report.to_dict()["status"]) == (False, 2)
    assert "Nothing was compared" in said(report)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"r_script": EXAMPLES / "city.py"}, "Give the R script first"),
        ({"r_script": EXAMPLES / "absent.R"}, "there is none at"),
        ({"python_script": ROOT / "LICENSE"}, "must end in"),
        ({"python_script": None}, "must be the name of a file"),
        ({"timeout": -1}, "timeout must be a positive"),
        ({"ignore": 3}, "ignore must name variables"),
    ],
)
def test_bad_arguments(arguments, words):
    sound = {"r_script": EXAMPLES / "city.R", "python_script": EXAMPLES / "city.py"}
    with pytest.raises(BootError, match=words):
        check(**sound | arguments)


def test_without_r_the_command_says_what_to_install(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("R_HOME", raising=False)
    assert main(["check", "--json", *(str(Path(EXAMPLES, n)) for n in ("city.R", "city.py"))]) == 2
    output = capsys.readouterr()
    assert "conda install" in output.err
    assert json.loads(output.out)["status"] == 2


def test_the_help_says_that_the_scripts_are_run(capsys):
    with pytest.raises(SystemExit):
        main(["check", "--help"])
    assert "RUNS both scripts" in capsys.readouterr().out
