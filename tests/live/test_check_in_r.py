"""What a port leaves to R is proved like the rest: its handles, calls, draws and files."""

import pytest

from tests.live.checking import said, verdict

# A variable, or None; the statement that sets or changes it; and a wrong one.
OBJECTS = [
    (None, "library(lme4); library(data.table)", None),
    ("mixed", "mixed <- lmer(Reaction ~ Days + (1 | Subject), sleepstudy)", ("dy)", "dy[-1, ])")),
    ("line", "line <- loess(mpg ~ wt, mtcars)", ("wt", "hp")),
    ("curve", "curve <- nls(mpg ~ a / wt, mtcars, list(a = 50))", ("mtcars", "mtcars[-1, ]")),
    ("form", "form <- mpg ~ wt + log(hp)", ("log", "sqrt")),
    ("steps", "steps <- ecdf(mtcars$wt)", ("wt", "hp")),
    ("scaled", "scaled <- scale(1:4)", ("1:4", "2:5")),
    ("roots", "roots <- polyroot(c(1, 0, 1))", ("0, 1", "0, 2")),
    ("store", "store <- new.env(); store$self <- store; store$x <- 1", None),
    (None, "store$x <- 2", ("2", "3")),
    (None, "Tally <- setRefClass('T', 'n', methods = list(up = \\() n <<- n + 1))", None),
    ("tally", "tally <- Tally$new(n = 0)", None),
    (None, "tally$up(); tally$up()", ("; tally$up()", "")),
    (None, "setClass('Range', list(low = 'numeric'), contains = 'numeric')", None),
    ("span", "span <- new('Range', 5, low = 1)", ("low = 1", "low = 2")),
    (None, "holder <- \\(k, idle = stop()) { force(k); list(get = \\() c(k, idle)) }", None),
    ("held", "held <- holder(sum(1:3))", ("1:3", "1:4")),
    ("lazy", "lazy <- holder(1, print(runif(1)))", None),
    ("deep", "deep <- Reduce(function(a, b) list(a), 1:150, table(7))", ("7", "c(7, 7)")),
    ("cars", "cars <- as.data.table(mtcars)", None),
    (None, "cars[, heavy := wt > 3]", ("3", "4")),
    ("timed", "timed <- list(Sys.time(), system.time(1), t.test(1:9))", ("9", "8")),
    ("counts", "counts <- table(c(1, 1, 2))", ("2", "3")),
    ("years", "years <- ts(1:3, 2000)", ("2000", "2001")),
    ("plain", "plain <- list(call = 1, elapsed = 2, table(1))", ("call = 1", "call = 3")),
    ("last", "last <- runif(1)", None),
]  # fmt: skip


def script(rows):
    return "".join(f"{code}\n" for _, code, _ in rows)


def through_r(rows, wrong=False):
    lines = ["from pyboot.interop import in_r"]
    for name, code, change in rows:
        code = code.replace(*change) if wrong and change else code
        lines.append(f"{name} = in_r({f'{code}; {name}'!r})" if name else f"in_r({code!r})")
    return "\n".join(lines)


def differing(report):
    return {row["quantity"] for row in report.to_dict()["variables"] if row["agrees"] is False}


def test_handles_of_the_same_objects_match(quickly):
    report = quickly(script(OBJECTS), through_r(OBJECTS))
    assert verdict(report) == "matches", report


def test_every_handle_of_another_object_differs(quickly):
    report = quickly(script(OBJECTS), through_r(OBJECTS, wrong=True))
    names = [name for name, _, _ in OBJECTS if name and name not in ("lazy", "last")]
    assert differing(report) == set(names), report


FITS = """fits <- list(n = 2, by = lapply(split(mtcars, mtcars$am), function(d) loess(mpg ~ wt, d)))
model <- glm(am ~ wt, binomial, mtcars)
"""
FITS_PORT = """from pyboot import datasets
from pyboot.interop import in_r
cars = datasets.load("mtcars")
fit = lambda e: in_r("loess(mpg ~ wt, data = e)", e=e)
fits = {"n": 2, "by": {str(int(k)): fit(e) for k, e in cars.groupby("am")}}
model = in_r("glm(am ~ wt, family = binomial, data = e)", e=cars)
"""


def test_handles_are_found_in_containers_and_may_come_from_other_calls(quickly):
    assert verdict(report := quickly(FITS, FITS_PORT)) == "matches", report
    wrong = FITS_PORT.replace("fit(e)", "fit(e[1:])").replace("binomial", "binomial('probit')")
    assert differing(quickly(FITS, wrong)) == {"fits", "model"}


def test_a_python_value_proves_nothing_of_an_object_that_only_r_has(quickly):
    script = "e <- structure(new.env(), class = 'store'); e$x <- 1; y <- 2\n"
    report = quickly(script, "e = {'x': 1}; y = 2")
    assert verdict(report) == "in part"
    assert "R's store can be compared only with a handle" in said(report)


def test_a_dict_can_stand_for_a_plain_environment(quickly):
    script = "e <- new.env(); e$x <- c(1, 2); e$more <- list(a = 3); e$f <- function() 1\n"
    port = "e = {'more': {'a': 3}, 'x': [1, 2], 'f': lambda: 1}"
    assert verdict(report := quickly(script, port)) == "matches", report
    for wrong in port.replace("3", "4"), port.replace("2]", "5]"), port.replace("'x'", "'y'"):
        assert verdict(quickly(script, wrong)) == "differs"


CALLS = """library(boot)
average <- function(x, i) mean(x[i])
set.seed(1)
b <- boot(1:20, average, 99)
print(boot.ci(b, type = "perc"))
for (seed in 2:3) { set.seed(seed); cat(sd(boot(1:9, average, 20)$t), runif(1), "\\n") }
print(sd(boot(1:9, function(x, i) sd(boot(x[i], average, 5)$t), 4)$t))
print(sd(boot(1:8, function(x, i) sd(boot(x[i], average, 5)$t), 4)$t))
print(sapply(5:6, function(n) sd(boot(1:n, average, 9)$t)))
png("b.png"); plot(b); invisible(dev.off())
write.csv(b$t, "b.csv")
saveRDS(list(b, 1), "b.rds")
"""
CALLS_PORT = """from pyboot import boot, rstats, set_seed
from pyboot.interop import in_r
import numpy as np
in_r("library(boot); average <- function(x, i) mean(x[i])")
average = lambda x, i: x[i].mean()
in_r("set.seed(1)")
b = boot(np.arange(1, 21), average, 99)
in_r("print(boot.ci(b, type = 'perc'))", b=b)
in_r('for (s in 2:3) { set.seed(s); cat(sd(boot(1:9, average, 20)$t), runif(1), "\\\\n") }')
inner = lambda x, i: in_r("sd(boot(x, average, 5)$t)", x=x[i])
print(rstats.sd(boot(np.arange(1, 10), inner, 4).t))
spread = lambda x, i: rstats.sd(boot(x[i - 1], average, 5).t)
print(in_r("sd(boot(1:8, f, 4)$t)", f=spread))
print(in_r("sapply(5:6, f)", f=lambda n: rstats.sd(boot(np.arange(1, n + 1), average, 9).t)))
in_r("png('b.png'); plot(b); dev.off()", b=b)
in_r("write.csv(t, 'b.csv')", t=b.t)
in_r("saveRDS(list(b, 1), 'b.rds')", b=b)
"""


def test_calls_draws_and_files_count_in_whichever_language_they_are_made(quickly):
    report = quickly(CALLS, CALLS_PORT)
    assert verdict(report) == "matches", report
    assert "8 of 8 calls" in said(report)


@pytest.mark.parametrize(
    ("old", "new", "cause", "line"),
    [
        ("type = 'perc'", "0.9, type = 'perc'", "setting", 8),
        ("set.seed(s)", "set.seed(s + 1)", "stream", 9),
        ("boot(1:8", "boot(2 * 1:8", "data", 13),
    ],
)
def test_a_wrong_call_in_r_is_found_at_its_line(quickly, old, new, cause, line):
    report = quickly(CALLS, CALLS_PORT.replace(old, new))
    assert cause in report.causes, report
    assert f"line {line} of a.py" in said(report)


def test_a_saved_object_is_compared_by_its_values(quickly):
    report = quickly(CALLS, CALLS_PORT.replace("list(b, 1)", "list(b, 2)"))
    assert report.causes == ("file",), report
