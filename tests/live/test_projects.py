"""A project's files become scripts and modules that compute what R does."""

import runpy

import numpy as np
import pytest

from pyboot import boot, datasets, rstats
from pyboot._cli.main import main
from pyboot.interop import check, migrate, read_r, translate
from tests.live.test_translation import run_r_program

pytestmark = pytest.mark.usefixtures("quickly")

HELPERS = """library(boot)
cv <- function(x) sd(x) / mean(x)
interval <- function(x) boot.ci(boot(x, function(d, i) cv(d[i]), B), level, "perc")$percent[4:5]
"""
SETTINGS = "B <- 99\nlevel <- 0.9\nset.seed(4)\n"
# The files of a project, whose script is a.R; and the modules that it should have.
PROJECTS = {
    "settings and functions": (
        {
            "a.R": 'source("R/settings.R"); source(here::here("R", "helpers.R")); interval(rivers)',
            "R/settings.R": SETTINGS,
            "R/helpers.R": HELPERS,
            ".here": "",
        },
        {"R/settings.py", "R/helpers.py"},
    ),
    "a function reads a setting that the script changes": (
        {
            "a.R": 'source("s.R"); source("h.R"); B <- 49; r <- interval(rivers); cv(precip)',
            "s.R": SETTINGS,
            "h.R": HELPERS,
        },
        {"s.py", "h.py"},
    ),
    "a step reads the script's data, twice": (
        {
            "a.R": 'x <- rivers; source("step.R"); print(m); x <- precip; source("step.R"); m',
            "step.R": "set.seed(1)\nm <- mean(sample(x, 5))\nm\n",
        },
        set(),
    ),
    "a file sources another, and a function counts its calls": (
        {
            "a.R": 'n <- 5; source("01-load.R", echo = FALSE); f(); f(); c(n, half)',
            "01-load.R": 'source("code/data.R")\nhalf <- mean(d$y) / 2\nf <- \\() n <<- n + 1',
            "code/data.R": "n <- 0\nd <- cars[9:20, ]\nfor (i in 1:2) d$y <- d[, i] * 2",
        },
        {"r_01_load.py", "code_/data.py"},
    ),
    "functions and loops read files, which are all looked at": (
        {
            "a.R": 'source("h.R"); mean(site("d/1.csv")$y)\n'
            'd <- do.call(rbind, lapply(list.files("d", full.names = TRUE), site))\n'
            'for (k in 1:2) print(sum(read.csv(paste0("d/", k, ".csv"))$y > 1))',
            "h.R": "site <- function(path) { d <- read.csv(path); d[d$y > 0, ] }",
            "d/1.csv": "g,y\na,1\nb,2.5\na,-1\n",
            "d/2.csv": "g,y\na,3\nb,NA\nb,4\n",
        },
        {"h.py"},
    ),
    "functions that take code": (
        {
            "a.R": 'library(dplyr); source("h.R")\n'
            "average(mtcars, mpg)\n"
            "spread(mtcars, hp / wt, cyl, am)\n"
            'r <- sapply(1:2, function(k) or_zero(if (k > 1) stop("no") else k))\n'
            "title <- named(rivers[1])\n",
            "h.R": "average <- function(d, v, by = NULL) {\n"
            "  summarise(d, m = mean({{ v }}), .by = {{ by }})\n}\n"
            "spread <- function(d, v, ...) {\n"
            '  summarise(group_by(d, ...), "sd {{ v }}" := sd({{ v }}), .groups = "drop")\n}\n'
            "or_zero <- function(expr) tryCatch(expr, error = function(e) 0)\n"
            "named <- function(x) paste(deparse(substitute(x)), x)\n",
        },
        {"h.py"},
    ),
    "a file may override a setting": (
        {
            "a.R": 'B <- 5; source("maybe.R"); B',
            "maybe.R": "if (mean(rivers) > 1e4) B <- 1\n",
        },
        set(),
    ),
    "each file of a folder, and one of them again": (
        {
            "a.R": 'for (f in list.files("R", "[.]R$", full.names = TRUE)) source(f)\n'
            'source("R/b.R"); twice(3)',
            "R/a.R": "twice <- function(x) add(x, x)",
            "R/b.R": "add <- function(x, y) x + y",
        },
        {"R/a.py", "R/b.py"},
    ),
    "every file of a folder, with packages and data named in vectors": (
        {
            "a.R": 'invisible(lapply(list.files("R", full.names = TRUE), source))\n'
            'for (f in list.files("d", full.names = TRUE))\n'
            "  assign(tools::file_path_sans_ext(basename(f)), read.csv(f))\n"
            "large <- filter(trial, y > 1)",
            "R/a.R": 'invisible(lapply(c("tidyr", "dplyr"), library, character.only = TRUE))\n'
            "half <- 0.5",
            "d/trial.csv": "y\n1\n2.5\n",
        },
        {"R_py/a.py"},
    ),
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def written(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*.py")}


@pytest.mark.parametrize(("files", "modules"), PROJECTS.values(), ids=PROJECTS)
def test_sourced_files_mean_what_they_do_in_r(files, modules, tmp_path, capsys):
    write(tmp_path, files)
    assert main(["translate", str(tmp_path / "a.R"), "--check"]) == 0, capsys.readouterr().out
    assert written(tmp_path) == {"a.py", *modules}


def test_a_folder_shares_its_modules_and_runs_from_its_top(tmp_path, capsys):
    start = 'source("R/settings.R")\nsource("R/helpers.R")\n'
    write(
        tmp_path,
        {
            "R/settings.R": SETTINGS,
            "R/helpers.R": HELPERS,
            "data/x.csv": "x\n" + "\n".join(map(str, range(1, 30))),
            "analysis/one.R": f'{start}interval(read.csv("data/x.csv")$x)',
            "analysis/two.R": f"{start}sapply(cars, cv)",
            "renv/activate.R": "stop()",
        },
    )
    assert main(["translate", str(tmp_path), "--check"]) == 0, capsys.readouterr().out
    assert written(tmp_path) == {
        "R/settings.py",
        "R/helpers.py",
        "analysis/one.py",
        "analysis/two.py",
    }
    everything = "".join((tmp_path / name).read_text() for name in written(tmp_path))
    assert everything.count("def cv") == everything.count("def interval") == 1


def test_an_edit_of_a_setting_takes_effect(tmp_path):
    files = {"a.R": 'source("s.R"); source("h.R"); interval(rivers)', "h.R": HELPERS}
    write(tmp_path, files | {"s.R": SETTINGS})
    assert main(["translate", str(tmp_path / "a.R")]) == 0
    for name in "s.R", "s.py":
        (tmp_path / name).write_text((tmp_path / name).read_text().replace("0.9", "0.8"))
    assert check(tmp_path / "a.R", tmp_path / "a.py").complete


def test_nothing_is_written_if_a_module_would_be_overwritten(tmp_path, capsys):
    write(tmp_path, {"a.R": 'source("s.R"); B', "s.R": SETTINGS, "s.py": "mine = 1"})
    assert main(["translate", str(tmp_path / "a.R")]) == 2
    assert "s.py exists" in capsys.readouterr().err
    assert written(tmp_path) == {"s.py"}


def test_modules_stand_beside_an_output_in_another_folder(tmp_path):
    write(tmp_path, {"in/a.R": 'source("../s.R"); B', "s.R": SETTINGS, "out/empty.txt": ""})
    assert main(["translate", str(tmp_path / "in/a.R"), "-o", str(tmp_path / "out/a.py")]) == 0
    assert written(tmp_path) == {"out/a.py", "out/s.py"}


@pytest.mark.parametrize(("other", "reason"), [("gone.R", "not found"), ("b.R", "circular")])
def test_a_source_that_cannot_be_followed_marks_all_that_it_may_change(other, reason, tmp_path):
    write(tmp_path, {"b.R": 'source("b.R")'})
    text = f'B <- 9\nsource("{other}")\nB + 1\nk <- 2\nk + 1\nrunif(1)'
    gaps = translate(text, path=tmp_path / "a.R").gaps
    assert [gap.line for gap in gaps] == [2, 3, 6]
    assert reason in gaps[0].reason


def test_functions_that_nothing_calls_work_when_python_calls_them(tmp_path):
    text = """
    ratio <- function(d, i) { e <- d[i, ]; mean(e$dist) / mean(e$speed) }
    spread <- function(x, B, f = mean, seed = NULL) {
      if (!is.null(seed)) set.seed(seed)
      sd(replicate(B, f(sample(x, replace = TRUE))))
    }
    error <- function(fit, d, column) sqrt(mean((d[[column]] - predict(fit, d))^2))
    ends <- function(b) quantile(b$t, c(0.1, 0.9))
    """
    translation = translate(text)
    assert translation.gaps == ()
    (tmp_path / "own.py").write_text(translation.code)
    own, cars = runpy.run_path(str(tmp_path / "own.py")), datasets.load("cars", package="datasets")
    ours = [
        *own["ends"](boot(cars, own["ratio"], 20, seed=1)),
        own["spread"](cars.dist.to_numpy(), 9, rstats.median, seed=2),
        own["spread"](cars.dist.to_numpy(), 9),
        own["error"](rstats.lm("dist ~ speed", data=cars), cars, "dist"),
    ]
    calls = """set.seed(1); result <- unname(c(ends(boot::boot(cars, ratio, 20)),
      spread(cars$dist, 9, median, 2), spread(cars$dist, 9),
      error(lm(dist ~ speed, cars), cars, "dist")))"""
    np.testing.assert_allclose(ours, run_r_program(f"{text}\n{calls}", [], tmp_path), 1e-12)


def test_r_opens_what_is_saved(tmp_path):
    iris = datasets.load("iris", package="datasets")
    rstats.saveRDS(iris, tmp_path / "a.rds")
    rstats.save({"m": np.arange(6.0).reshape(2, 3), "word": "é"}, tmp_path / "b.RData")
    program = """load("b.RData")
    result <- c(isTRUE(all.equal(readRDS("a.rds"), iris)), m[1, 3] == 2, word == "\\u00e9")"""
    assert run_r_program(program, [], tmp_path) == [True] * 3
    assert read_r(tmp_path / "a.rds").equals(iris)


@pytest.mark.parametrize(
    ("statement", "error"),
    [
        ("k <- 2; r <- tryCatch(mean(m[, k, drop = keep]), error = function(e) 0)", AssertionError),
        ("r <- try(x + x[x > 1], silent = TRUE)", ValueError),
        ("r <- try(boot::boot(x, function(d, i) sum(d + d[i][d[i] > 1]), 9))", ValueError),
        ("r <- tryCatch(read.csv('d.csv')$a + 1, error = function(e) 0)", ValueError),
    ],
)
def test_a_handler_does_not_swallow_a_check(statement, error, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "d.csv").write_text("a\n1\n2\n")
    translation = translate(f"x <- 1:20; m <- diag(2); keep <- TRUE\n{statement}")
    assert translation.gaps == ()
    (tmp_path / "d.csv").write_text("a\nx\ny\n")
    with pytest.raises(error):
        exec(translation.code.replace("keep = True", "keep = False"), {})


@pytest.mark.parametrize(
    ("extra", "needs_r"), [("", False), ("cv <- function(x) mad(loess(x ~ seq(x))$res)", True)]
)
def test_migrate_follows_a_source_unless_r_needs_it(extra, needs_r, tmp_path):
    files = {"a.R": 'source("s.R")\nsource("h.R")\ninterval(precip)', "s.R": SETTINGS}
    write(tmp_path, files | {"h.R": f"{HELPERS}{extra}"})
    assert migrate(tmp_path / "a.R").report.complete
    port = (tmp_path / "a.py").read_text()
    assert ("B = 99" in port, 'h.R")' in port) == (True, needs_r)


FINDING = """here::i_am("a.R")
source("R/paths.R", chdir = TRUE)
wave <- function(k) read.csv(file.path("data", paste0("w", k, ".csv")))
given <- commandArgs(trailingOnly = TRUE)
first <- if (length(given)) given[1] else "data/w1.csv"
folder <- if (dir.exists("data")) "data" else "../data"
named <- c(early = "data/w1.csv", late = "data/w2.csv")
listed <- Sys.glob("data/w*.csv")
tables <- list(wave(2), read.csv(first), read.csv(in_data("w1.csv")), read.csv(named["late"]))
chosen <- read.csv(file.path(folder, "w1.csv"))
last <- read.csv(file.path(normalizePath(Sys.getenv("WAVES", "data")), "w2.csv"))
for (k in 1:2) print(read.csv(sprintf("data/w%d.csv", k))$x)
for (k in seq_along(listed)) print(read.csv(listed[k])$x)
unlike <- lapply(c(wave = "w1.csv", cost = "cost.csv"), function(name) read.csv(in_data(name)))
sum(as.numeric(gsub(",", "", unlike$cost$paid)))
"""


def test_files_are_looked_at_however_their_names_are_put_together(tmp_path, capsys):
    files = {"a.R": FINDING, "R/paths.R": 'in_data <- function(...) file.path("data", ...)'}
    files |= {"data/w1.csv": "id,x\n1,2.5\n2,3\n", "data/w2.csv": "id,x\n1,0.5\n2,7\n"}
    write(tmp_path, files | {"data/cost.csv": 'id,paid\n1,"1,200"\n2,"3,400"\n3,900\n4,80\n'})
    assert main(["translate", str(tmp_path / "a.R"), "--check"]) == 0, capsys.readouterr().out


def test_a_file_that_reads_from_its_own_folder_is_marked(tmp_path):
    write(tmp_path, {"R/load.R": 'd <- read.csv("d.csv")', "R/d.csv": "x\n1\n2\n"})
    (gap,) = translate('source("R/load.R", chdir = TRUE)', path=tmp_path / "a.R").gaps
    assert "chdir" in gap.reason


def test_a_theme_of_the_projects_own_is_not_taken_for_plotnines(tmp_path):
    script = 'library(ggplot2)\nsource("look.R")\nggplot(cars, aes(speed, dist)) + theme_paper()'
    write(tmp_path, {"a.R": script, "look.R": "theme_paper <- function() theme_bw()"})
    assert main(["translate", str(tmp_path / "a.R")]) == 0
    lines = [line for line in (tmp_path / "a.py").read_text().splitlines() if "import" in line]
    assert [line.split()[1] for line in lines if "theme_paper" in line] == ["look"]
