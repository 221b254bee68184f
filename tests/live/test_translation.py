"""Translations give the numbers that R gives for the original."""

import json
import re
import shutil
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient

from pyboot import datasets, set_seed
from pyboot._cli.main import main
from pyboot._rlang.parser import parse
from pyboot._translate import api
from pyboot._translate.api import supported
from pyboot._translate.model.survey import survey
from pyboot.interop import translate
from tests.live.random_programs import random_program
from tests.reference import ROOT

EXAMPLES = ROOT / "docs" / "examples"
CASES = Path(__file__).with_name("translated")
# Runs each program by itself, and gives the variables named; or null, if it fails.
RUNNER = """
result <- local({
  programs <- input
  standard <- search()
  run <- function(program) {
    suppressWarnings(RNGkind("default", "default", "default"))
    scope <- globalenv()
    rm(list = setdiff(ls(scope), "paths"), envir = scope)
    for (place in setdiff(search(), standard)) detach(place, character.only = TRUE, force = TRUE)
    suppressMessages(suppressWarnings(eval(parse(text = program[[1]]), scope)))
    plain <- function(v) if (is.character(v)) as.character(v) else as.numeric(v)
    lapply(program[[2]], function(name) plain(scope[[name]]))
  }
  lapply(programs, function(p) tryCatch(run(p), error = function(e) NULL))
})
"""


def run_r_program(program, given, folder):
    """Run R code that makes ``result`` from ``input``."""
    paths = folder / "input.json", folder / "result.json"
    paths[0].write_text(json.dumps(given))
    whole = f"""paths <- commandArgs(TRUE); input <- jsonlite::read_json(paths[1])
{program}
jsonlite::write_json(result, paths[2], digits = NA, na = "string", null = "null")"""
    (folder / "program.R").write_text(whole)
    subprocess.run(["Rscript", "program.R", *paths], check=True, capture_output=True, cwd=folder)
    return json.loads(paths[1].read_text())


def run_in_r(programs, folder):
    return run_r_program(RUNNER, programs, folder)


def run_translation(translation):
    namespace = {}
    set_seed(1, kind="default", sample_kind="default")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec(translation.code, namespace)
    return namespace


def assert_same(ours, theirs, context):
    ours = np.ravel(np.asarray([] if ours is None else ours), order="F")
    if ours.dtype.kind in "OU" and any(isinstance(item, str) for item in ours):
        assert ours.tolist() == theirs, context
        return
    expected = np.array([np.nan if item == "NA" else float(item) for item in theirs])
    assert ours.shape == expected.shape, context
    np.testing.assert_allclose(ours.astype(float), expected, 1e-8, 1e-11, err_msg=context)


@pytest.fixture
def unformatted(monkeypatch):
    """Starting the formatter takes longer than translating."""
    monkeypatch.setattr(api, "formatted", lambda code: code)


def outcomes_of(programs, folder):
    """Compare each program with R, as far as its translation claims to be right."""
    outcomes = Counter()
    for (text, names), values in zip(programs, run_in_r(programs, folder), strict=True):
        if values is None:
            continue
        translation = translate(text)
        try:
            namespace = run_translation(translation)
        except Exception as error:
            if "# CHECK" not in translation.code:
                pytest.fail(f"{error!r} in\n{text}\n{translation}")
            namespace = {}
        outcomes["equal" if translation.ok else "marked"] += 1
        for name, expected in zip(names, values, strict=True):
            if translation.ok or (name in namespace and "# CHECK" not in translation.code):
                assert_same(namespace[name], expected, f"{name} in\n{text}\n{translation}")
    return outcomes


@pytest.mark.parametrize("batch", range(2))
def test_random_programs_give_rs_values_or_are_marked(batch, tmp_path, unformatted):
    programs = [random_program(seed) for seed in range(150 * batch, 150 * (batch + 1))]
    outcomes = outcomes_of(programs, tmp_path)
    assert outcomes["equal"] > 125


def test_programs_that_gather_values_on_some_paths(tmp_path, unformatted):
    programs = [random_program(seed, "gathering", depth=4) for seed in range(40)]
    assert outcomes_of(programs, tmp_path)["equal"] > 25


def test_programs_that_change_the_session_on_some_paths(tmp_path, unformatted):
    outcomes = outcomes_of([random_program(seed, "wandering") for seed in range(80)], tmp_path)
    assert outcomes["equal"] > 10
    assert outcomes["marked"] > 10


def cases_in(name):
    opening, lines = (CASES / name).read_text().split("\n\n")
    return [(f"{opening}\nresult <- {line}", ["result"]) for line in lines.strip().split("\n")]


def write_data_files(folder):
    (folder / "tabs.txt").write_text("g\tv\na\t1.5\nb\tNA\nc\t0.1\n")
    (folder / "commas.csv").write_text("g;v\na;1,5\nb;\nc;0,1\n")
    with pd.ExcelWriter(folder / "book.xlsx") as book:
        pd.DataFrame({"g": list("abc"), "v": [1.5, None, 3]}).to_excel(book, index=False)
        pd.DataFrame({"w": [7, 8]}).to_excel(book, sheet_name="more", index=False, startrow=1)
    saving = "stored <- data.frame(x = 1:3 / 7, n = 3:1); save(stored, file = 'saved.RData')"
    run_in_r([(f"{saving}; saveRDS(stored, 'saved.rds')", [])], folder)


@pytest.mark.parametrize(
    "name",
    [
        "arrays.R",
        "base.R",
        "catching.R",
        "functions.R",
        "language.R",
        "packages.R",
        "session.R",
        "uncertain.R",
        "values.R",
    ],
)
def test_each_function_gives_rs_values(name, tmp_path, monkeypatch, unformatted):
    monkeypatch.chdir(tmp_path)
    write_data_files(tmp_path)
    programs = cases_in(name)
    for (text, _), values in zip(programs, run_in_r(programs, tmp_path), strict=True):
        line, translation = text.rpartition("\n")[2], translate(text)
        assert values is not None, f"R fails at {line}"
        assert translation.gaps == (), line
        assert_same(run_translation(translation)["result"], values[0], line)


def test_the_cases_use_every_function_that_computes():
    scripts = (parse(path.read_text()) for path in CASES.rglob("*.R"))
    used = survey(node for script in scripts for node in script.statements)
    computing = [names for package, names in supported().items() if package not in DRAWING]
    entries = {name.removesuffix("<-") for names in computing for name in names}
    assert entries - used.called - set(used.mentions) == set(WITHOUT_A_CASE.split())


# Their functions only draw, and test_ggplot.py compares the plots with R's.
DRAWING = (
    "cowplot",
    "ggplot2",
    "ggpubr",
    "ggrepel",
    "gridExtra",
    "kableExtra",
    "patchwork",
    "viridis",
)
# Other names for a function that has one; paths; housekeeping; formats that R cannot write;
# those always marked; and three of boot's functions that fail in R on ordinary input.
WITHOUT_A_CASE = """
assert_that glimpse pander data_frame suppressPackageStartupMessages jpeg svg
tiff graphics.off dev.new x11 windows quartz getwd here i_am normalizePath read_sas read_xls
EEF.profile EL.profile lik.CI tryInvokeRestart
flush.console gc help opts_chunk$set opts_knit$set p_load proc.time remove require
sessionInfo Sys.time system.time R.Version Sys.info Sys.sleep search sys.nframe
traceback warnings session_info registerDoParallel stopImplicitCluster detectCores tic toc
View citation packageDescription setTxtProgressBar txtProgressBar
is_html_output is_latex_output opts_template$set
"""


def test_printing_gives_rs_text(tmp_path, capsys):
    script = CASES / "printing.R"
    in_r = subprocess.run(["Rscript", script], capture_output=True, text=True, check=True).stdout
    translation = translate(script.read_text())
    assert translation.ok
    run_translation(translation)
    ours, theirs = (
        text.partition("Python's own layout")[0] for text in (capsys.readouterr().out, in_r)
    )
    assert ours == theirs


def test_printing_loses_no_digit_or_label(tmp_path, capsys):
    script = Path(shutil.copy(CASES / "reporting.R", tmp_path))
    run_translation(translate(script.read_text()))
    ours = capsys.readouterr().out
    assert "..." not in ours
    assert "np.float64" not in ours
    for row in (
        *("disp +-0.8475", "drat +-0.45", "cyl +0.7824", r"\(Intercept\) +34.96\d+ +30.5"),
        *("first +1.5", "right +3", "two times +69.9", "98.5% +33.2", "1st Qu. +18", "80% +740.87"),
        *(" +am +gear\\n10% +0 +3", " +qsec +vs\\n3% +14.59"),
        *("qsec +0.929", "61% +21", "drat +1.44"),
        *("data:  Ozone by hot", r"data:  log\(Ozone\) by hot"),
    ):
        assert re.search(f"^{row}", ours, re.MULTILINE), row
    assert re.search(r"Miles\| +Cylinders", ours)
    assert_passes(script, capsys)


def test_plots_hold_their_data_and_labels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(plt.rcParams, "figure.max_open_warning", 0)
    translation = translate((CASES / "plots.R").read_text())
    assert translation.gaps == ()
    plt.close("all")
    run_translation(translation)
    figures = [plt.figure(number) for number in plt.get_fignums()]
    plt.close("all")
    cars, (scatter, histogram, *_) = datasets.load("mtcars"), figures[0].axes
    np.testing.assert_array_equal(scatter.lines[0].get_xydata(), cars[["wt", "mpg"]])
    assert (scatter.get_title(), scatter.get_xlabel(), scatter.get_ylabel()) == (
        "Cars",
        "wt",
        "mpg",
    )
    assert scatter.lines[1].get_slope() == pytest.approx(np.polyfit(cars.wt, cars.mpg, 1)[0])
    assert [text.get_text() for text in scatter.get_legend().texts] == ["fit", "mean"]
    assert sum(bar.get_width() * bar.get_height() for bar in histogram.patches) == pytest.approx(1)
    assert [len(figure.axes) for figure in figures[:3]] == [4, 4, 4]
    assert (tmp_path / "last.png").stat().st_size > 0


def assert_passes(script, capsys, *, elides=False):
    """With ``elides``, the check may lose its way among thousands of small printed numbers."""
    status = main(["translate", str(script), "--check", "--force"])
    report = capsys.readouterr().out
    subjects = set(re.findall(r"^  \S+:\d+, (\w+)", report, re.MULTILINE))
    is_elided = elides and "agrees in part" in report and subjects == {"printed"}
    assert status == 0 or (status == 1 and is_elided), report
    written = script.with_suffix(".py" if script.suffix == ".R" else ".ipynb")
    for command in (
        ["check", "--extend-select=E,W,F,I,B,UP", "--ignore=E501"],
        ["format", "--check"],
    ):
        ruff = [sys.executable, "-m", "ruff", *command, "--isolated", "--line-length=100", written]
        linted = subprocess.run(
            ruff, cwd=script.parent, capture_output=True, text=True, check=False
        )
        assert linted.returncode == 0, linted.stdout
    return written


@pytest.mark.parametrize("script", sorted(CASES.glob("whole/*.R")), ids=lambda path: path.stem)
def test_an_analysts_script_translates_and_passes_the_check(script, tmp_path, capsys):
    assert_passes(Path(shutil.copy(script, tmp_path)), capsys)


@pytest.mark.parametrize("twin", sorted(EXAMPLES.glob("*.R")), ids=lambda path: path.stem)
def test_a_worked_example_translates_and_passes_the_check(twin, tmp_path, capsys):
    folder = tmp_path / "docs" / "examples"
    folder.mkdir(parents=True)
    shutil.copytree(ROOT / "r_reference" / "data", tmp_path / "r_reference" / "data")
    assert_passes(Path(shutil.copy(twin, folder)), capsys)


def test_the_r_side_of_the_porting_guide_translates_and_passes_the_check(tmp_path, capsys):
    guide = (ROOT / "docs" / "migrating.md").read_text("utf-8")
    pieces = re.findall(r"^```r\n(?s:(.*?))^```|^\| `(.*?)` \| `", guide, re.MULTILINE)
    assert len(pieces) > 35
    (tmp_path / "guide.R").write_text("\n".join(block or cell for block, cell in pieces))
    assert_passes(tmp_path / "guide.R", capsys, elides=True)


def test_lecture_notes_become_a_notebook_that_runs_in_a_kernel(tmp_path, capsys, monkeypatch):
    written = assert_passes(Path(shutil.copy(EXAMPLES / "notes.Rmd", tmp_path)), capsys)
    notebook = nbformat.read(written, 4)
    nbformat.validate(notebook)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    client = NotebookClient(notebook, timeout=120)
    if sys.platform != "win32":
        client.config.KernelManager.update(transport="ipc", ip=str(tmp_path / "kernel"))
    cells = client.execute(cwd=tmp_path).cells
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    assert cells[0].source.startswith("# Lecture 4: how long")
    assert cells[-1].source.startswith("**Exercise.**")
    assert sum("image/png" in output.get("data", ()) for output in outputs) == 1
    printed = "".join(output.get("text", "") for output in outputs)
    in_r = subprocess.run(
        ["Rscript", "-"],
        input="".join(re.findall(r"```\{r.*\n((?s:.*?))```", (EXAMPLES / "notes.Rmd").read_text())),
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    for pattern in r"standard error: [\d.]+", r"95%   \(.*\)", r"95% interval: \d+ to \d+ hours":
        assert re.search(pattern, in_r)[0] in printed
