"""`migrate`, from an R script to a port that runs and is proved."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pyboot import BootError
from pyboot._cli.main import main
from pyboot._compare.recording import processes
from pyboot.interop import check, migrate
from pyboot.interop._migrating import rounds
from pyboot.interop._migrating.substitutes import SUBSTITUTES
from tests.live.checking import said
from tests.notebooks import chunk, shown
from tests.reference import ROOT

SCRIPTS = Path(__file__).with_name("migrated")


@pytest.fixture
def migrated(tmp_path, monkeypatch, forker):
    start = processes.start

    def start_quickly(job, command, variables):
        is_port = command[0] == sys.executable
        return forker.start(job.folder, job.cwd) if is_port else start(job, command, variables)

    monkeypatch.setattr(processes, "start", start_quickly)

    def run(text, name="a.R", **options):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return migrate(tmp_path / name, **options)

    return run


def left_in_r(found):
    """The code in each call of in_r."""
    calls = (n for n in ast.walk(ast.parse(found.path.read_text("utf-8"))) if hasattr(n, "func"))
    return [call.args[0].value for call in calls if getattr(call.func, "id", "") == "in_r"]


@pytest.mark.parametrize(
    ("name", "function", "in_python"),
    [
        ("mixed", "lme4::lmer", "boot(sleepstudy, slope, R=12)"),
        ("smooth", "mgcv::gam", "for k in range("),
        ("tables", "data.table::as.data.table", "rstats.quantile("),
        ("classes", "base::isS4", "boot_ci(b"),
    ],
)
def test_a_script_with_other_packages_or_classes_matches(migrated, name, function, in_python):
    script = (SCRIPTS / f"{name}.R").read_text("utf-8")
    found = migrated(script)
    assert found.ok, found
    assert found.runs == 1
    assert not [call for call in found.in_r if call.is_fault]
    assert function in {name for call in found.in_r for name in call.functions}
    assert all(call.code in script for call in found.in_r)
    assert in_python in found.path.read_text("utf-8")


def test_only_the_call_stays_in_r_and_the_report_names_it(migrated):
    found = migrated(
        "x <- c(3, 5, 7, 18, 43)\n"
        "p <- round(-log(ansari.test(x,  x + 0.5)$p.value), 3)  # two spaces\n"
        "sum(p)\n"
    )
    assert found.ok, found
    assert left_in_r(found) == ["ansari.test(x,  x + 0.5)$p.value"]
    assert (found.statements, found.in_python) == (3, 2)
    assert "line 2: stats::ansari.test (in Python: scipy.stats.ansari)" in said(found)
    assert check(found.reference, found.path).complete


def test_boot_stays_in_python_when_its_statistic_does_not(migrated):
    found = migrated(
        "library(boot)\nset.seed(1)\n"
        "b <- boot(cars, function(d, i) { on.exit(); runmed(d[i, 2], 3)[1] + runif(1) }, R = 9)\n"
        "sd(b$t)\n"
    )
    assert found.ok, found
    assert not any("boot(" in code for code in left_in_r(found))


def test_a_script_with_nothing_left_in_r_runs_without_it(migrated):
    found = migrated("library(boot)\nset.seed(1)\nboot(city$u, function(x, i) mean(x[i]), 9)\n")
    assert (found.ok, found.in_r, found.in_python) == (True, (), 4)
    without = "import runpy, sys; sys.modules['rpy2'] = None; runpy.run_path(sys.argv[1])"
    shown = subprocess.check_output([sys.executable, "-c", without, found.path], text=True)
    assert "ORDINARY NONPARAMETRIC BOOTSTRAP" in shown


SPOILED = """\
set.seed(1)
x <- rnorm(20)
spread <- function(v) sqrt(sum(v^2))
first <- max(x)
second <- spread(x) + first
third <- runif(3) + second
mean(third)
"""


def plant(monkeypatch, right, wrong):
    """Make the translator write something wrong wherever it would write ``right``."""
    written = rounds.written

    def miswritten(script, draft):
        draft.cells[:] = [cell.replace(right, wrong) for cell in draft.cells]
        return written(script, draft)

    monkeypatch.setattr(rounds, "written", miswritten)


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("np.max(x)", "np.min(x)", 4),
        ("np.max(x)", "x.maximum()", 4),
        ("np.max(x)", "np.max(x) + 0 * np.sum(rstats.runif(1))", 4),
        ("np.sqrt(", "np.cbrt(", 3),
        ("np.sqrt(", "np.root(", 3),
    ],
)
def test_a_fault_of_the_translator_costs_a_line_of_r(migrated, monkeypatch, right, wrong, line):
    plant(monkeypatch, right, wrong)
    found = migrated(SPOILED)
    assert found.ok, found
    assert [call.line for call in found.in_r if call.is_fault] == [line]
    assert found.in_python >= found.statements - 3
    assert found.runs == 2
    assert "fault of the translator" in said(found)


def test_a_port_that_cannot_match_says_so_after_few_runs(migrated):
    found = migrated("set.seed(NULL)\nx <- runif(1)\ny <- x + 1\n")
    assert not found.ok
    assert found.runs <= rounds.MOST_RUNS
    assert "matches" not in said(found)


def test_a_branch_that_did_not_run_is_unproved_and_works(migrated):
    found = migrated(
        "limit <- 5\nx <- c(1, 2, 4)\n"
        "if (mean(x) > limit) {\n  x <- fft(x)\n  print(Re(x)[1])\n}\nlength(x)\n"
    )
    assert found.ok, found
    assert found.unproved == (3,)
    assert "Unproved" in said(found)
    found.path.write_text(found.path.read_text("utf-8").replace("limit = 5", "limit = 0"), "utf-8")
    assert subprocess.check_output([sys.executable, found.path], text=True).count("7") == 1


def test_a_package_finds_the_data_and_names_that_it_looks_for(migrated):
    found = migrated(
        "library(car)\nd <- data.frame(mtcars, wide = matrix(1:2240, 32))[rep(1:32, 5), ]\n"
        "fit <- glm(mpg ~ wt, data = d)\nsummary(fit)\n"
        "set.seed(1)\nb <- Boot(fit, R = 30)\nhist(b, parm = 'wt', ci = 'none')\n"
        "AIC(step(fit, trace = 0))\n"
    )
    assert found.ok, found
    assert found.runs == 1


def test_a_result_that_two_calls_in_r_need_is_made_there(migrated):
    found = migrated(
        "h <- hist(cars$dist)\nk <- h$counts / h$density\nplot(h)\nlines(density(cars$dist))\n"
    )
    assert found.ok, found


@pytest.mark.parametrize(
    "script",
    [
        "x <- (supsmu(1:9, (1:9)^2)$y\n  + 1\n  - 2)\nabs(x)\n",
        "bar <- txtProgressBar(0, 2)\nfor (k in 1:2) setTxtProgressBar(bar, k)\nclose(bar)\nk\n",
        "e <- new.env()\nfor (k in 1:2) assign('v', k, envir = e)\ne$v\n",
    ],
)
def test_what_stays_in_r_runs_there_at_the_first_try(migrated, script):
    found = migrated(script)
    assert (found.ok, found.runs) == (True, 1), found


def test_a_quiet_block_of_libraries_needs_no_r(migrated):
    found = migrated("suppressMessages({\n  library(boot)\n  library(MASS)\n})\nmean(cats$Bwt)\n")
    assert (found.ok, found.in_r) == (True, ()), found


def test_a_script_that_sources_another_matches(migrated, tmp_path):
    (tmp_path / "tools.R").write_text("scaled <- function(x) x * k\nbase <- 10\n")
    found = migrated('k <- 2\nsource("tools.R")\ny <- scaled(1:3) + base\nk <- 3\nscaled(y)\n')
    assert found.ok, found
    assert not [call for call in found.in_r if call.is_fault]


DOCUMENT = """\
---
title: Mileage
---

```{r}
fit <- supsmu(cars$speed, cars$dist)
top <- max(fit$y)
top
```

```{r}
stars(mtcars[1:3, 1:4])
```

Next comes `r runif(1)`.
"""


def test_a_document_becomes_a_notebook_with_rs_plot_in_its_cell(migrated):
    nbformat, nbclient = map(pytest.importorskip, ["nbformat", "nbclient"])
    found = migrated(DOCUMENT, "a.Rmd")
    assert found.ok, found
    assert found.path.name == "a.ipynb"
    notebook = nbformat.reads(json.dumps(json.loads(found.path.read_text("utf-8"))), 4)
    nbclient.execute(notebook)
    (cell,) = (cell for cell in notebook.cells if "stars" in cell.source)
    assert any("image/png" in output.get("data", {}) for output in cell.outputs)
    assert "execute_result" not in {output.output_type for output in cell.outputs}


def test_a_migrated_notebook_has_rs_values_in_its_sentences_and_hides_what_r_hid(migrated):
    text = (
        "---\nparams:\n  key: false\n---\n"
        + chunk("eval=params$key, echo=params$key", "'SECRET'")
        + chunk("include=FALSE", "fit <- loess(dist ~ speed, cars)\nfit$n")
        + "At 10 it is `r predict(fit, 10)`, from `r nrow(cars)` cars.\n"
        + chunk("", "knitr::kable(head(cars, 2))")
    )
    found = migrated(text, "a.Rmd")
    assert found.report.complete, found
    written = found.path.read_text("utf-8")
    assert "SECRET" not in written
    seen = shown(json.loads(written)["cells"])
    assert "At 10 it is 21.8653154, from 50 cars." in seen  # R gives 21.86531537
    assert "loess" not in seen


def test_a_script_that_fails_in_r_gets_its_error_and_line(migrated, tmp_path):
    with pytest.raises(BootError, match=r"(?s)line 2.*object 'y' not found"):
        migrated("x <- 1\nx + y\n")
    assert [path.name for path in tmp_path.iterdir()] == ["a.R"]


@pytest.mark.parametrize("name", ["a.py", "a.reference"])
def test_nothing_is_overwritten_without_force(migrated, tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(BootError, match="--force"):
        migrated('writeLines("ran", "sign.txt")\n')
    assert {path.name for path in tmp_path.iterdir()} == {"a.R", name}
    assert migrated("x <- 1\n", force=True).ok
    assert (tmp_path / name).read_bytes() != b"mine"


def test_the_command_says_first_that_it_runs_the_script(tmp_path, capsys):
    shutil.copy(SCRIPTS / "classes.R", tmp_path / "my analysis.R")
    assert main(["migrate", str(tmp_path / "my analysis.R")]) == 0
    shown = capsys.readouterr()
    assert shown.err.startswith("Running")
    assert "statements are Python" in shown.out
    assert f"pyboot check '{tmp_path}/my analysis.reference'" in shown.out


def test_the_manual_lists_each_substitute():
    page = (ROOT / "docs/migrate.md").read_text("utf-8")
    rows = [line for line in page.splitlines() if line.startswith("| `")]
    for name, python in SUBSTITUTES.items():
        assert any(f"`{name}`" in row and python in row for row in rows), name


def test_without_rpy2_the_command_says_what_to_install(tmp_path, monkeypatch, capsys):
    (tmp_path / "a.R").write_text("x <- 1\n")
    monkeypatch.setitem(sys.modules, "rpy2", None)
    assert main(["migrate", str(tmp_path / "a.R")]) == 2
    assert capsys.readouterr().err.startswith("pyboot: This needs rpy2")
