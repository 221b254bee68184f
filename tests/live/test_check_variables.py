"""Every variable is compared or listed, and an allowance needs evidence."""

import pytest

from tests.live.checking import said, verdict

ORIGINAL = """x <- c(3, 1, 4, 1, 5, 9, 2, 6)
nested <- list(a = 1.5, b = list(name = "trial", ok = TRUE, v = c(2, 4)))
label <- paste("mean", mean(x))
flag <- mean(x) > 3
arm <- factor(c("old", "new", "old"), levels = c("old", "new"))
named <- c(lower = 1.5, upper = 2.5)
day <- as.Date("2024-02-28") + 1:2
d <- data.frame(g = c("a", "b", "b"), y = c(1.5, NA, 3), row.names = c("p", "q", "r"))
fit <- lm(mpg ~ wt, mtcars)
test <- t.test(x)
counts <- table(mtcars$cyl)
ranks <- rank(c(30, 10, 20))
dice <- c(1, 6, 3)
tiny <- pnorm(-8)
square <- matrix(c(1, 2, 3, 4), 2)
wide <- sapply(1:2, function(k) c(k, 10 * k))
best <- which.max(x)
third <- 3; picked <- x[third]
zero <- sum(x / 7 - mean(x / 7)) + 1e-17
twice <- function(v) { for (n in 1:2) v <- v * 2; v }
n <- length(x)
i <- 1; total <- 0
while (i <= 3) { total <- total + x[i]; i <- i + 1 }
began <- Sys.time(); took <- as.numeric(Sys.time() - began)
again <- x * 2
again <- x + 1
gone <- 7; rm(gone)
"""
PORT = """import time
import numpy as np, pandas as pd
from pyboot import datasets, rstats
mtcars = datasets.load("mtcars")
x = np.array([3, 1, 4, 1, 5, 9, 2, 6])
nested = {"a": 1.5, "b": {"name": "trial", "ok": True, "v": [2, 4]}}
label = f"mean {x.mean()}"
flag = x.mean() > 3
arm = pd.Categorical(["old", "new", "old"], ["old", "new"])
named = pd.Series({"lower": 1.5, "upper": 2.5})
day = pd.to_datetime(["2024-02-29", "2024-03-01"])
d = pd.DataFrame({"g": ["a", "b", "b"], "y": [1.5, None, 3]}, ["p", "q", "r"])
fit = rstats.lm("mpg ~ wt", mtcars)
test = rstats.t_test(x)
counts = mtcars.cyl.value_counts()
ranks = np.array([3, 1, 2])
dice = np.array([1, 6, 3])
tiny = rstats.pnorm(-8)
square = np.array([[1, 3], [2, 4]])
wide = np.array([[k, 10 * k] for k in (1, 2)])
best = x.argmax()
third = 2; picked = x[third]
zero = -3e-16
def twice(v):
    for n in range(2):
        v = v * 2
    return v
n = len(x)
i = total = 0
while i < 3:
    total += x[i]; i += 1
began = time.time(); took = time.time() - began + 1
again = x * 2
again = x + 1
gone = 7; del gone
"""
# What is changed in the port, the verdict, and what the report must say.
SLIPS = {
    "in a list": ("[2, 4]}", "[2, 5]}", "differs", "nested$b$v: is 5 in Python and 4 in R"),
    "text in a list": ('"trial"', '"trail"', "differs", "nested$b$name"),
    "item missing": ('"a": 1.5, ', "", "in part", "nested$a: the port's has no such part"),
    "empty list": ("nested = {", "nested = {}; _ = {", "differs", "is empty in Python"),
    "number in text": ("{x.mean()}", "{x.mean() + 1}", "differs", '"mean 4.875" in Python'),
    "truth": ("> 3\n", "< 3\n", "differs", "is FALSE in Python and TRUE in R"),
    "None": ("n = len(x)", "n = None", "differs", "n: is None in Python"),
    "empty": ("[1, 6, 3])", "[])", "differs", "has 0 values in Python"),
    "a function's counter": ("n = len(x)", "n = 9", "differs", "n: is 9 in Python and 8 in R"),
    "levels": (', ["old", "new"])', ")", "differs", "has the levels new and old in Python"),
    "no factor": ('pd.Categorical(["old", "new", "old"], ["old", "new"])', '["old", "new", "old"]',
                  "in part", "no Categorical"),
    "swapped names": ('"lower": 1.5, "upper"', '"upper": 1.5, "lower"', "differs", 'at ["lower"]'),
    "other names": ('"lower": 1.5', '"least": 1.5', "in part", "the names are least and upper"),
    "date": ("2024-03-01", "2024-03-02", "differs", "2024-03-02 in Python and 2024-03-01 in R"),
    "column": ("None, 3]", "2, 3]", "differs", "d$y: is 2 in Python and missing in R"),
    "text column": ('"a", "b", "b"', '"a", "a", "b"', "differs", "d$g"),
    "lost column": (', "y": [1.5, None, 3]', "", "in part", "d$y: the port has no such column"),
    "renamed, wrong": ('"y": [1.5,', '"z": [2.5,', "in part", "d$y: the port has no such column"),
    "renamed": ('"y": [1.5,', '"z": [1.5,', "matches", "columns under other names"),
    "row names": ('["p", "q", "r"]', '["q", "p", "r"]', "differs", "names in another order"),
    "fit": ("mpg ~ wt", "mpg ~ wt + 0", "differs", "fit$coefficients"),
    "test": ("t_test(x)", "t_test(x, conf_level=0.9)", "differs", "test$conf.int"),
    "counts": ("value_counts()", "value_counts() - 1", "differs", "counts: is 10 in Python"),
    "ranks": ("[3, 1, 2])", "[2, 0, 1])", "differs", "ranks: is 2 in Python"),
    "whole numbers": ("[1, 6, 3])", "[0, 5, 2])", "differs", "dice: is 0 in Python"),
    "position 1 more": ("x.argmax()", "x.argmax() + 2", "differs", "best: is 7 in Python"),
    "tiny": ("pnorm(-8)", "pnorm(-9)", "differs", "tiny: is 1.1"),
    "square": ("[[1, 3], [2, 4]]", "[[1, 2], [3, 4]]", "differs", "square: is 2 in Python"),
    "renamed variable": ("picked =", "chosen =", "in part", "a.R:18, picked: the port has no"),
    "discarded value": ("again = x * 2", "again = x * 3", "in part", "a.R:25, again: the port"),
    "removed": ("gone = 7", "gone = 8", "in part", "gone: the port never gives it"),
    "changed at the end": ("del gone", "x[0] = 0", "differs", "x: is 0 in Python"),
}  # fmt: skip


def test_a_right_port_matches_and_each_allowance_is_shown(quickly):
    report = quickly(ORIGINAL, PORT)
    assert report.complete, report
    used = {(found["subject"], found["text"]) for found in report.to_dict()["allowances"]}
    expected = {
        "counts": "in another order",
        "wide": "transposed",
        "best": "count from 0",
        "third": "count from 0",
        "i": "count from 0",
        "zero": "rounding errors",
        "began": "clocks",
        "took": "clocks",
    }
    assert {name for name, _ in used} == expected.keys()
    assert all(expected[name] in text and text in said(report) for name, text in used)


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_found(quickly, slip):
    right, wrong, expected, words = SLIPS[slip]
    assert PORT.count(right) == 1
    report = quickly(ORIGINAL, PORT.replace(right, wrong))
    assert verdict(report) == expected, report
    assert words in said(report)


def test_a_difference_is_traced_to_the_step_at_which_it_began(quickly):
    original = "v <- numeric(3)\nv[] <- 1:3\nv <- v * 2\nw <- 5\nv <- v + 1\nu <- sum(v)"
    port = "import numpy as np\nv = np.arange(1, 4)\nv = v * 3\nw = 5\nv += 1\nu = v.sum()"
    first, second = quickly(original, port)._scripts.findings
    assert (first.subject, first.statement, first.r_place.line, first.port_place.line) == (
        "v",
        2,
        3,
        3,
    )
    assert (second.subject, second.statement) == ("u", 5)


def test_a_mask_and_the_turn_at_which_a_loop_broke_are_results(quickly):
    original = "keep <- c(TRUE, TRUE); y <- c(5, 6)[keep]; for (k in 1:9) if (k^2 > 20) break"
    port = "keep = [True, True]; y = [5, 6]\nfor k in range(9):\n    if (k + 1) ** 2 > 20: break"
    assert quickly(original, port).complete
    assert not quickly(original, port.replace("True", "False")).ok
    assert not quickly(original, port.replace("20", "40")).complete


def test_a_crash_has_its_line_and_what_was_already_wrong(quickly):
    found = quickly("a <- 1\nb <- 2\nc <- 3", "a = 1\nb = 5\nc = a / 0")._scripts
    assert found.crash.line == 3
    assert [(finding.subject, finding.port_place.line) for finding in found.findings] == [("b", 2)]


ITERATED = """x <- boot::city$x
b <- boot::boot(x, function(x, i) mean(x[i]), 199)
adjusted <- boot::control(b, bias.adj = TRUE) + 1
plain <- sd(x)
curve <- function(d, i) coef(nls(mpg ~ a * exp(k * wt), d[i, ], list(a = 50, k = -0.3)))
fits <- boot::boot(mtcars, curve, 5)
"""
ITERATED_PORT = """from pyboot import *
x = datasets.load("city").x.to_numpy()
b = boot(x, lambda x, i: x[i].mean(), 199)
adjusted = (control(b, bias_adj=True) + 1) * 1.0001
plain = rstats.sd(x)
def curve(d, i):
    fit = rstats.nls("mpg ~ a * exp(k * wt)", d.iloc[i], {"a": 50, "k": -0.3})
    return fit.coefficients * (1 + 5e-7)
fits = boot(datasets.load("mtcars"), curve, 5)
"""


def test_a_looser_tolerance_goes_only_to_what_depends_on_an_iteration(quickly):
    report = quickly(ITERATED, ITERATED_PORT)
    assert report.complete, report
    assert "within 0.001, as control is no more precise: adjusted" in said(report)
    assert "within 1e-05, as nls is no more precise: boot" in said(report)
    report = quickly(ITERATED, ITERATED_PORT.replace("sd(x)", "sd(x) * 1.00001"))
    assert [found["subject"] for found in report.to_dict()["differences"]] == ["plain"]


def test_what_cannot_be_recorded_or_is_ignored_is_listed(quickly):
    original = "z <- as.raw(1); f <- y ~ x; g <- function() 1; k <- 2; n <- 3"
    report = quickly(original, "z = 1; k = 5; n = 3", ignore="k")
    assert verdict(report) == "in part"
    assert [found["subject"] for found in report.to_dict()["not_compared"]] == ["z", "k"]


def test_a_new_type_of_value_takes_one_rule(quickly):
    port = """from pyboot._compare.values.objects import as_data
from pyboot._robjects.values import integers, named
class Handle: pass
as_data.register(Handle, lambda _: named("list", [("a", integers([1, 2]))]))
v = Handle()"""
    assert quickly("v <- list(a = 1:2)", port).complete
    assert not quickly("v <- list(a = 1:2)", port.replace("[1, 2]", "[1, 3]")).ok


def test_the_report_on_hundreds_of_variables_fits_a_screen(quickly):
    original = "\n".join(f"v{k} <- {k} + 0.5" for k in range(400))
    report = quickly(original, "\n".join(f"v{k} = {k} + {k < 100} / 2" for k in range(250)))
    lines = str(report).splitlines()
    assert len(lines) <= 42
    assert "DIFFERS" in lines[0]
    assert "line 101 of a.R and line 101 of a.py" in lines[2]
    assert len(report.to_dict()["not_compared"]) == 150


def test_a_tiny_p_value_is_no_rounding_error(quickly):
    port = """import dataclasses
from pyboot import datasets, rstats
test = rstats.t_test(datasets.load("mtcars").mpg)
"""
    assert quickly("test <- t.test(mtcars$mpg)\n", port).complete
    wrong = port + "test = dataclasses.replace(test, p_value=1e-13)"
    assert not quickly("test <- t.test(mtcars$mpg)\n", wrong).ok


def test_nullable_types_and_an_empty_level_are_compared_as_they_are(quickly):
    original = 'n <- 1:2; ok <- c(TRUE, FALSE); d <- data.frame(n, ok); f <- factor(c("", "a"))\n'
    port = """import pandas as pd
n, ok = pd.array([1, 2], "Int64"), pd.Series([True, False], dtype="boolean")
d, f = pd.DataFrame({"n": n, "ok": ok}), pd.Categorical(["", "a"])
"""
    assert quickly(original, port).complete
    assert not quickly(original, port.replace("True, False", "True, True")).ok
    assert not quickly(original, port.replace("1, 2", "1, None")).ok


def test_a_value_that_is_given_twice_running_does_not_skip_the_next(quickly):
    steps = ["n = 8", "n = 8", "n = 10", "n = 8", "n = 53"]
    original = "\n".join(f"{step}; v{k} <- n + 1" for k, step in enumerate(steps))
    assert quickly(original, original.replace("<-", "=")).complete
    assert not quickly(original, original.replace("<-", "=").replace("n = 10", "n = 9")).ok


def test_complex_numbers_are_compared_by_both_parts(quickly):
    original = "z <- matrix(c(1+2i, 3, 4, 5-1i), 2)"
    port = "import numpy as np; z = np.array([[1 + 2j, 4], [3, 5 - 1j]])"
    assert quickly(original, port).complete
    for slip in (".conj()", ".real", ".T", ".ravel('F')"):
        assert not quickly(original, port + slip).ok


def test_where_optim_ends_is_compared_but_not_its_last_trial_steps(quickly):
    original = 'o <- optim(c(1, 2), function(p) sum(exp(p) - 2 * p), method = "BFGS")\n'
    port = """import dataclasses, numpy as np
from pyboot import rstats
o = rstats.optim([1, 2], lambda p: rstats.sum(np.exp(p) - 2 * p), method="BFGS")
"""
    report = quickly(original, port + "o = dataclasses.replace(o, counts=o.counts + 3)")
    assert report.complete
    assert "last trial steps" in said(report)
    for slip in ("par=o.par + 0.01", "convergence=1"):
        assert not quickly(original, f"{port}o = dataclasses.replace(o, {slip})").ok


def test_a_tail_may_be_off_by_the_last_bit_of_its_complement_and_no_more(quickly):
    original, port = (
        "tail <- 1 - pnorm(6)\n",
        "from scipy import special\ntail = 1 - special.ndtr(6)",
    )
    assert quickly(original, port + " + 2**-53").complete
    assert not quickly(original, port + " + 2**-50").ok
    assert not quickly(
        "tail <- pnorm(-6)\n", "from scipy import special\ntail = special.ndtr(-6) + 2**-53"
    ).ok
