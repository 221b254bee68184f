"""Whatever a script holds, it is translated, marked or refused. The translator never fails."""

import random

import pytest

from pyboot import BootError
from pyboot._translate.drafting import draft, read_script
from pyboot._translate.emit.scripts import whole_script
from pyboot._translate.library import fill_table
from pyboot._translate.model.table import DOTS, TABLE
from tests.live.random_programs import random_program
from tests.r_code import damaged, expression

ARGUMENTS = (
    *("1", "0", "-1", "2.5", "Inf", "NA", "NaN", "NULL", "TRUE", "'a'", "''", "1e300", "2i", ""),
    *("1:3", "c(2.5, NA)", "c('a', 'b')", "c(a = 1, b = 2)", "c(TRUE, NA)", "numeric(0)"),
    *("rnorm(4)", "runif(1)", "factor(1:2)", "matrix(1:4, 2)", "table(1:2, 1:2)", "table(1:2)"),
    *("cars", "iris", "cars$dist", "data.frame()", "list()", "list(1, 'a')", "list(a = 1:2)"),
    *("mean", "function(v) v", "function(d, i) d[i]", "function() NULL", "dist ~ speed", "~1"),
    *("lm(dist ~ speed, cars)", "boot::boot(1:5, function(d, i) d[1], 9)", "dist", "..."),
    *("sapply(1:2, seq_len)", "k", "word", "c(1, Inf)", "-Inf", "list(NULL)"),
)


def odd_call(rng, entry):
    """Call a function of the table with arguments of any kind."""
    arguments = []
    for parameter in entry.parameters:
        if parameter.name == DOTS:
            labels = rng.choices(["", "", "a = "], k=rng.randint(0, 3))
            arguments += [label + rng.choice(ARGUMENTS) for label in labels]
        elif parameter.is_required or rng.random() < 1.5 / len(entry.parameters):
            arguments.append(f"`{parameter.name}` = {rng.choice(ARGUMENTS)}")
    call = f"{entry.package}::`{entry.name}`({', '.join(arguments)})"
    return "k <- 2; word <- 'a'\n" + rng.choice(["", "y <- "]) + call


def odd_calls(rng, times):
    fill_table()
    entries = [entry for packages in TABLE.values() for entry in packages.values()]
    return [
        odd_call(rng, entry) for entry in entries if " " not in entry.name for _ in range(times)
    ]


def random_code(rng, times):
    return [f"a <- 1:3; b <- 2\n{expression(rng, rng.randint(1, 3))}" for _ in range(400 * times)]


def damaged_programs(rng, times):
    programs = (random_program(rng.randrange(10**6))[0].split("\n") for _ in range(20 * times))
    return ["\n".join([*p[:15], damaged(rng, "\n".join(p[15:21]))]) for p in programs]


def try_translating(text):
    """A fault gives a warning, which the tests make an error. What is written must be Python."""
    try:
        cells = draft(read_script(text, None, False)).cells
    except BootError as error:
        if "Syntax error at line" not in str(error):
            raise
    else:
        compile(whole_script(cells), "translation", "exec")


@pytest.mark.parametrize("scripts", [odd_calls, random_code, damaged_programs])
def test_no_script_makes_the_translator_fail(scripts, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in scripts(random.Random(1), 3):
        try:
            try_translating(text)
        except Exception as error:
            pytest.fail(f"{error!r} for\n{text}")
