"""What a translation looks like, what it marks, and what the command does with files."""

import ast
import dataclasses
import inspect
import json
import runpy
import sys
import textwrap

import numpy as np
import pytest

from pyboot import BootError, BootWarning, datasets
from pyboot._cli.main import main
from pyboot._translate import api
from pyboot._translate.emit.formatting import formatted
from pyboot._translate.model.python import code, text as text_of
from pyboot._translate.model.table import TABLE
from pyboot.interop import translate
from tests.reference import ROOT


@pytest.fixture(autouse=True)
def unformatted(monkeypatch):
    """The formatter is optional, and starting it takes longer than translating."""
    monkeypatch.setattr(api, "formatted", lambda code: code)


def run(text):
    translation, namespace = translate(text), {}
    exec(translation.code, namespace)
    return translation, namespace


def statements(code):
    return [ast.unparse(node) for node in ast.parse(code).body]


def test_a_script_keeps_its_names_comments_and_order():
    translation = translate("""library(boot)
# Does weight predict mileage?
slope.of <- function(d, rows) coef(lm(mpg ~ wt, data = d[rows, ]))[2]
slope.of(mtcars, 1:20)
set.seed(1)
b <- boot(mtcars, slope.of, R = 999)  # by cases
boot.ci(b, type = "perc")$percent[4:5]
stem(b$t)
""")
    assert statements(translation.code)[1:] == statements("""
import numpy as np
from pyboot import boot, boot_ci, datasets, rstats, set_seed
np.set_printoptions(precision=12, threshold=99999, legacy="1.25")
mtcars = datasets.load("mtcars")
def slope_of(d, rows):
    return rstats.lm("mpg ~ wt", data=d.iloc[rows]).coefficients.iloc[1]
print(slope_of(mtcars, np.arange(20)))
set_seed(1)
b = boot(mtcars, slope_of, R=999)
print(boot_ci(b, type="perc").percent[0, 3:5])
""")
    assert "# Does weight predict mileage?\ndef slope_of" in translation.code
    assert "R=999)  # by cases\n" in translation.code
    assert translation.code.endswith(
        "# NOT TRANSLATED (line 8): stem() has no translation. Nothing below depends on it.\n"
        "# stem(b$t)\n"
    )


def test_a_loop_whose_statements_need_each_other_names_the_first_cause():
    translation, _ = run("a <- 1\nfor (k in 1:20) {\n b <- a + 1\n if (b > 3) a <- a[1, 2, 3]\n}")
    assert "arrays of more than two dimensions" in [gap.reason for gap in translation.gaps]


def test_a_statement_checks_one_thing_once():
    text = "X <- as.matrix(cars); k <- X[, 1] > 9; y <- t(X[k, ]) %*% X[k, ]"
    assert translate(text).code.count("assert len(X[k]) != 1") == 1


def test_what_depends_on_a_gap_is_marked_and_the_rest_runs():
    translation, found = run("x <- 1:4\nx <- mystery(x)\ny <- x + 1\nz <- 2\nx <- 7\nw <- x * z")
    assert [(gap.line, gap.reason) for gap in translation.gaps] == [
        (2, "mystery() has no translation"),
        (3, "it needs x, from line 2"),
    ]
    assert "y" not in found
    assert found["w"] == 14
    assert "Nothing below depends on it.\n# x <- mystery" not in translation.code


@pytest.mark.parametrize(
    ("between", "is_flagged"),
    [
        ("rsignrank(2, 9)", True),
        ("f <- function() mystery(); f()", True),
        ("loess(x ~ x, span = runif(1))", True),
        ("for (k in 1:2) mystery(k)", True),
        ("ggplot(d) + geom_jitter()", True),
        ("RNGkind('Wichmann-Hill'); set.seed(1)", True),
        ("boot(x, function(x, i) runif(1), 9, parallel = 'multicore', ncpus = 2)", True),
        ("options(boot.parallel = 'snow'); boot(x, function(x, i) runif(1), 9)", True),
        ("boot(x, function(x, i) x[i][1], 9, parallel = 'multicore', ncpus = 2)", False),
        ("loess(x ~ x)", False),
        ("ggplot(d) + geom_point()", False),
        ("rsignrank(2, 9); set.seed(2)", False),
    ],
)
def test_a_run_is_flagged_after_a_gap_that_may_have_drawn(between, is_flagged):
    text = f"x <- c(1, 5, 9); set.seed(1)\n{between}\nb <- boot(x, function(x, i) sum(x[i]), 9)"
    translation = translate(text)
    assert any(gap.line == 3 for gap in translation.gaps) == is_flagged
    assert ("# CHECK (line 3)" in translation.code) == is_flagged
    assert "\nb = boot(" in translation.code


@pytest.mark.parametrize(("size", "is_flagged"), [(4, False), (5, True)])
def test_draws_that_hang_on_the_build_of_lapack_are_flagged(size, is_flagged):
    translation = translate(f"x <- MASS::mvrnorm(9, 1:{size}, diag({size}))")
    assert ("# CHECK (line 1)" in translation.code) == is_flagged
    assert "x = rstats.mvrnorm(" in translation.code


@pytest.mark.parametrize(
    "text",
    [
        "e <- 1; if (runif(1) < 2) e <- data.frame(a = 1); y <- e * 2",
        "y <- eval(parse(text = '1'))",
        "y <- cbind(cars, speed = 1)",
        "y <- tibble::as_tibble(table(mtcars$cyl))",
        "y <- sapply(1:2, function(i, z) z, z = rnorm(1))",
        "f <- function(x) { u <- runif(1); x + u }; y <- f(rnorm(1))",
        "m <- function(z) z^2; y <- predict(lm(mpg ~ m(wt), mtcars), data.frame(wt = 2))",
        "for (k in 1:2) fit <- glm(mpg ~ poly(wt, k), data = mtcars); k <- 3; cv.glm(mtcars, fit)",
        "y <- 1:3; form <- y ~ 1; f <- function(y) lm(form); f(4:6)",
        "library(boot); library(car); y <- logit(0)",
        "mean <- function(x) UseMethod('mean'); y <- mean(1:3)",
    ],
)
def test_what_cannot_be_known_is_marked(text):
    assert not translate(text).ok


def test_a_mark_in_a_loop_gives_its_own_reason():
    gaps = translate("s <- 0\nfor (i in 1:3) s <- s + mystery(i)\ny <- s").gaps
    assert [gap.reason for gap in gaps] == [
        "mystery() has no translation",
        "it needs s, from line 2",
    ]


def test_a_fit_is_flagged_after_an_option_that_changes_it():
    gaps = translate("options(na.action = 'na.exclude')\nlm(mpg ~ wt, mtcars)").gaps
    assert [gap.line for gap in gaps] == [1, 2]


def test_a_statement_that_is_left_out_of_a_statistic_takes_the_run_with_it():
    translation, found = run(
        "f <- function(x, i) {\n  x <- mystery(x)\n  mean(x[i])\n}\nb <- boot(1:5, f, 9)\nz <- 1"
    )
    assert "b" not in found
    assert found["z"] == 1
    assert "at line 2, mystery() has no translation" in translation.gaps[0].reason


HOSTILE = [
    '"); raise SystemExit(); ("',
    "'''\nraise SystemExit()\n'''",
    '"""\\',
    "{exit()}",
    "a\rraise SystemExit()",
    "\u2028\x0c\x85raise SystemExit()",
    "_0 é",
]


@pytest.mark.parametrize("words", HOSTILE)
def test_strings_names_and_comments_stay_text(words):
    quoted = json.dumps(words)
    name = "`" + words.replace("\\", "").replace("\r", "").replace("\n", "") + "`"
    comment = words.replace("\n", " ").replace("\r", " ")
    translation, found = run(
        f"s <- {quoted}  # {comment}\n{name} <- 2\nk <- 3\nt <- paste({quoted}, k, {name})\n"
        f"d <- data.frame({name} = 1:2, check.names = FALSE)\nu <- sum(d${name})\n"
        f"mystery({quoted}, 'a\u2028raise SystemExit\nraise SystemExit')"
    )
    assert (found["s"], found["t"], found["u"]) == (words, f"{words} 3 2", 3)
    assert len(translation.gaps) == 1


def test_a_comment_cannot_hide_or_reorder_what_a_reader_sees():
    assert translate("x <- 1 # a\u202eb\x0cc").code.endswith("x = 1  # a b c\n")


def test_names_that_python_needs_or_confuses_stay_apart():
    _, found = run(
        "np <- 1; len <- 2; lambda <- 3; a.b <- 4; a_b <- 5; boot <- 6; ﬁ <- 7; fi <- 8\n"
        "y <- c(np, len, lambda, a.b, a_b, boot, ﬁ, fi, length(1:9))"
    )
    assert found["y"].tolist() == list(range(1, 10))


def test_a_function_can_be_called_inside_text(capsys):
    run("twice <- function(x) 2 * x\ncat('a\\n', twice(2), 'b\\n')")
    assert capsys.readouterr().out == "a\n 4 b\n"


def test_translating_runs_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(datasets, "load", None)
    translation = translate("write.csv(mtcars, 'a.csv'); system('touch b'); read.csv('absent.csv')")
    assert [gap.reason.partition(",")[0] for gap in translation.gaps] == [
        "absent.csv was not found",
        "system() has no translation",
    ]
    assert list(tmp_path.iterdir()) == []


def work_for(text):
    """Count calls, which measure time without a clock."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        translate(text)
    finally:
        sys.setprofile(None)
    return calls


@pytest.mark.parametrize(
    "piece",
    [
        "x{k} <- c(1, 2, {k}); x{k}[2] <- 0; y{k} <- x{k}[1:2]  # a note\n",
        "f{k} <- function(x, i) mean(x[i]); b{k} <- boot(1:9, f{k}, 9); mystery(b{k})\n",
        "s <- 0; for (j in 1:3) if (j > 1) s <- s + {k}\n",
    ],
)
def test_the_work_grows_in_proportion_to_the_script(piece):
    short, long = (work_for("".join(piece.format(k=k) for k in range(n))) for n in (20, 200))
    assert long < 11 * short


@pytest.mark.parametrize(
    "text", ["y <- " + "1 + " * 3000 + "1", "y <- " + "abs(" * 45 + "1" + ")" * 45]
)
def test_deep_code_is_translated_marked_or_refused(text):
    try:
        translation, found = run(text)
    except BootError:
        return
    assert not translation.ok or found["y"] in (3001, 1)


def test_a_syntax_error_gives_its_line():
    with pytest.raises(BootError, match="line 3, column 10"):
        translate("x <- 1\n\ny <- (2 +)")


def test_a_document_keeps_its_prose_and_counts_its_own_lines():
    translation = translate(
        "---\ntitle: Notes\n---\n\nFirst.\n\n```{r}\nx <- 2\n```\n\nSecond.\n\n"
        "```{r eval=FALSE}\nx <- 3\n```\n\n```{r}\nmystery(x)\nx + 1\n```\n",
        document=True,
    )
    cells = [
        (c["cell_type"], "".join(c["source"])) for c in json.loads(translation.notebook)["cells"]
    ]
    assert cells[:2] == [("markdown", cells[0][1]), ("code", "x = 2")]
    assert cells[0][1].split() == ["#", "Notes", "First."]
    assert cells[2] == ("markdown", "Second.\n\n```python\nx = 3\n```")
    assert cells[3][1].endswith("print(x + 1)")
    assert [gap.line for gap in translation.gaps] == [18]


@pytest.mark.parametrize(
    ("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("latin-1", "\r\n")]
)
def test_the_command_reads_files_as_people_save_them(encoding, ending, tmp_path):
    script = tmp_path / "año.R"
    script.write_bytes("# tamaño\naño <- 'é'\n".replace("\n", ending).encode(encoding))
    assert main(["translate", str(script)]) == 0
    assert script.with_suffix(".py").read_text("utf-8").endswith("# tamaño\naño = 'é'\n")


def test_the_command_lists_gaps_and_keeps_an_existing_file(tmp_path, capsys):
    script, output = tmp_path / "a.R", tmp_path / "a.py"
    script.write_text("x <- 1\nmystery(x)\n")
    output.write_text("mine")
    assert main(["translate", str(script)]) == 2
    assert "--force" in capsys.readouterr().err
    assert output.read_text() == "mine"
    assert main(["translate", str(script), "--force"]) == 1
    assert "a.R:2: mystery() has no translation" in capsys.readouterr().out
    assert "x = 1" in output.read_text()


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("a.R", "x <- (\n1 2)", [], "line 2"),
        ("a.txt", "x <- 1", [], "must end in .R"),
        ("a.R", "x <- 1", ["-o", "a.ipynb"], "for a document"),
        ("a.R", "x <- 1", ["-o", "absent/a.py"], "absent"),
        ("a.R", None, [], "a.R"),
    ],
)
def test_the_command_says_why_it_cannot_work(
    name, text, options, message, tmp_path, capsys, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    if text is not None:
        (tmp_path / name).write_text(text)
    assert main(["translate", name, *options]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.glob("*.py"))


def test_a_length_that_was_not_known_is_checked_when_the_script_runs():
    with pytest.raises(ValueError, match="broadcast"):
        run("x <- 1:20 / 2; y <- x[x > 1] + x[x > 7]")
    text = "m <- matrix(1:6, 2); y <- var(m[m[, 1] > 1, ])"
    assert "R makes it a vector" in translate(text).gaps[0].reason
    with pytest.raises(AssertionError, match="makes one row a vector"):
        run(text)
    np.testing.assert_array_equal(run("x <- 1:4; y <- x[x > 2] + x")[1]["y"], [4, 6, 6, 8])


def test_the_manual_lists_the_functions_of_the_table():
    listing = runpy.run_path(ROOT / "docs" / "list_functions.py")
    page = listing["PAGE"].read_text("utf-8")
    assert page == listing["refreshed"](page), "run python docs/list_functions.py"
    assert "`boot.ci`" in page.rpartition("## Functions")[2]


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        ("mean(1:4)", [2.5]),
        ("c(2, 3)", [2, 3]),
        ("qnorm(c(0.5, 0.975))", [0, 1.959963984540054]),
        ("seq(1, 9, by = 2)", [1, 3, 5, 7, 9]),
    ],
)
def test_lines_stand_where_the_script_puts_them(places, expected):
    plt = pytest.importorskip("matplotlib.pyplot")
    code = translate(f"hist(1:9); abline(v = {places})").code
    exec(code.removesuffix("plt.show()\n"), {})
    drawn = [line.get_xdata()[0] for line in plt.gca().lines]
    plt.close()
    assert drawn == pytest.approx(expected)


def test_a_script_that_plots_shows_its_figures():
    assert translate("plot(boot(1:5, function(x, i) sum(x[i]), 9))").code.endswith("plt.show()\n")
    assert "plt" not in translate("plots <- 2").code


def test_a_function_that_only_an_uncalled_one_calls_is_written():
    text = (
        "f <- function(x, y) x[y]\ng <- function() f(1:3, 2)\nh <- function(x) { f <- f(x, 1); f }"
    )
    _, found = run(text + "\nk <- h(5:6)")
    assert (found["g"](), found["k"]) == (2, 5)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("library(dplyr); library(plyr); summarise(cars, m = 1)", "plyr::summarise() has no"),
        ("car::logit(c(0, .5, .9))", "car::logit() has no translation"),
        ("library(boot); library(car); sapply(0.5, logit)", "car::logit() has no translation"),
        ("requireNamespace('dplyr'); filter(cars)", "linear filter() without its argument"),
        ("library(dplyr); detach('package:dplyr'); filter(cars)", "linear filter() without"),
        ("if (runif(1) < 0.5) library(dplyr)\nfilter(cars, TRUE)", "by the path that is taken"),
        ("f <- function() library(car); library(boot); f(); logit(0)", "car::logit() has no"),
        ("library(unheard.of); mean(1)", "does not know the package unheard.of"),
        ("options(warn = 2)", "turns R's warnings into errors"),
        ("options(OutDec = ',')", "the option OutDec"),
        ("if (runif(1) > 2) RNGkind(sample.kind = 'Round')\nset.seed(1); sample(9)", "line 1 may"),
        ("u <- cars; v <- -cars; attach(u)\nif (runif(1) > 2) attach(v)\nspeed", "path taken"),
        ("mean(c(1, NA), na_rm = TRUE)", "mean() with the argument na_rm"),
        ("lm(dist ~ speed, cars, NULL, NULL, na.omit, 'qr')", "lm() with so many arguments"),
        ("boot.ci(boot(1:9, sum, 9), typo = 1)", "boot.ci() with the argument typo"),
        ("hist(1:9, labels = TRUE)", "the plot lacks its setting labels"),
        ("print(1, width = sample(3, 1))", "may draw random numbers"),
    ],
)
def test_names_settings_and_arguments_that_are_not_sure_are_marked(text, reason):
    assert any(reason in gap.reason for gap in translate(text).gaps)


def test_a_branch_that_is_not_taken_leaves_the_generator_alone():
    text = "if (runif(1) > 2) RNGkind(sample.kind = 'Rounding')\nset.seed(1); y <- sample(9)"
    assert run(text)[1]["y"].tolist() == [9, 4, 7, 1, 2, 6, 3, 8, 5]  # R's


def test_a_bug_in_a_builder_is_called_pyboots_fault(monkeypatch):
    translate("")
    broken = dataclasses.replace(TABLE["sqrt"]["base"], build=lambda t, x: x.no_such_field)
    monkeypatch.setitem(TABLE["sqrt"], "base", broken)
    text = "f <- function(x) if (x > 1) sqrt(x)\ny <- f(2)\nz <- 3"
    with pytest.raises(BootWarning, match="fault of pyboot's"):  # as the tests are set up
        translate(text)
    with pytest.warns(BootWarning, match="AttributeError.*fault of pyboot's"):
        translation, found = run(text)
    assert any("a fault of pyboot's" in gap.reason for gap in translation.gaps)
    assert found["z"] == 3


def test_a_template_cannot_read_a_name_that_a_script_may_use():
    with pytest.raises(AssertionError, match="could hide"):
        code("total + _0", 1)
    assert text_of(code("[_0[k] for k in _1]", ast.Name("k"), ast.Name("k_"))) == (
        "[k[k__] for k__ in k_]"
    )


def test_every_parameter_of_a_builder_is_read():
    """One that is not would be an argument dropped in silence. Those are listed as ignored."""
    translate("")
    for entry in (entry for entries in TABLE.values() for entry in entries.values()):
        function = ast.parse(textwrap.dedent(inspect.getsource(entry.build))).body[0]
        read = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        assert set(list(inspect.signature(entry.build).parameters)[1:]) <= read, entry.name


def test_ruff_is_found_wherever_this_python_finds_it(tmp_path, monkeypatch):
    """It may be the user's own, from pip install --user."""
    (tmp_path / "ruff").mkdir()
    (tmp_path / "ruff" / "__init__.py").touch()
    (tmp_path / "ruff" / "__main__.py").write_text("open('script.py', 'w').write('tidy')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert formatted("x=1") == "tidy"


@pytest.mark.parametrize("data", ["cars", "cars[1:6, ]"])
@pytest.mark.parametrize(
    "text",
    [
        "boot::boot(x, function(v, i) mean(v[i] - mean(v)), B)",
        "boot::boot(d, function(e, i) { e <- e[i, ]; mean(e$dist - e$speed) }, B)",
        "boot::boot(x, function(v, w) sum(v * w), B, stype = 'w')",
        "boot::boot(d, function(e, i) sum(e$dist[i] * e$speed), B)",
        "tapply(y, x, sum) / table(x)",
        "keep <- x > 5; x[keep] - y[keep]",
        "e <- d[d$dist > 5, ]; e$dist - e$speed",
        "n <- length(x); i <- sample(n, replace = TRUE); x[i] * y[i] + rnorm(n) + 1:n",
        "r <- numeric(B); for (b in 1:B) r[b] <- mean(sample(x, replace = TRUE))",
        "r <- matrix(NA, B, 2); for (b in 1:B) r[b, ] <- coef(lm(sample(y) ~ x))",
        "s <- x[x > 5]; ifelse(s > 7, s, 0) / (s - mean(s))",
    ],
)
def test_ordinary_code_stays_plain(data, text):
    translation = translate(f"d <- {data}; x <- d$speed; y <- d$dist; B <- 99\n{text}")
    assert translation.ok
    for general in "recycle", "extract", "replace(", "resize", "rstats.ifelse":
        assert general not in translation.code
