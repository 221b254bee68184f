"""Words, formats and the calendar, against R."""

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, rstats
from tests.live.bridge import run_in_r
from tests.live.twins import in_r

WORDS = """a an and the of in is it to all over new york Data mRNA OF x per than that from into with
without your via vs. when which nor so international Business 51 e.g. o'neil UNITED alpha.beta
ice sea about after before between during but by for on or not be are as at if"""


def phrases(rng, gaps):
    words = WORDS.split()
    return [
        "".join(rng.choice(words) + rng.choice(gaps) for _ in range(rng.integers(6)))
        + rng.choice(words)
        for _ in range(300)
    ]


def test_titles_abbreviations_and_lines(r):
    rng = np.random.default_rng(1)
    titles = phrases(rng, [" ", " ", " ", ": ", "-", "/", " - "])
    plain, prose = phrases(rng, [" "]), phrases(rng, [" ", " ", ".  ", ". ", "\n", "\n\n"])
    theirs = run_in_r(
        f"list(titles = tools::toTitleCase({in_r(titles)}), "
        f"short = unname(abbreviate({in_r(plain)}, 5)), "
        f"edits = c(adist({in_r(titles[:20])}, {in_r(plain[:9])}, ignore.case = TRUE)), "
        f"even = stringr::str_wrap({in_r(plain)}, 12, 1, 2), "
        f"lines = strwrap({in_r(prose)}, 18, 3, 1))"
    )
    assert rstats.toTitleCase(titles).tolist() == theirs["titles"]
    assert rstats.abbreviate(plain, 5).tolist() == theirs["short"]
    edits = rstats.adist(titles[:20], plain[:9], ignore_case=True)
    assert edits.ravel("F").tolist() == theirs["edits"]
    assert rstats.strwrap(prose, 18, 3, 1).tolist() == theirs["lines"]
    assert ["\n".join(rstats.strwrap(p, 13, 1, 2, even=True)) for p in plain] == theirs["even"]


def test_formats_of_numbers(r):
    rng = np.random.default_rng(2)
    x = [*(rng.normal(size=6) * 10.0 ** rng.integers(-4, 7, 6)), np.nan, np.inf, -np.inf]
    layouts = [
        f"%{flag}{size}{letter}"
        for flag in ("", "-", "+", "0", " ")
        for size in ("", "9.2")
        for letter in "feg"
    ]
    samples = [(rng.normal(size=4) * 10.0**power).round(4) for power in range(-2, 5)]
    theirs = run_in_r(
        f"list(lines = lapply({in_r(layouts)}, sprintf, {in_r(np.array(x))}), shares = lapply(list("
        f"{', '.join(map(in_r, samples))}), scales::percent), "
        f"figures = formatC({in_r(np.concatenate(samples))}, 3, format = 'fg'))"
    )
    assert [rstats.sprintf(layout, x).tolist() for layout in layouts] == theirs["lines"]
    ours = [rstats.number(sample, scale=100, suffix="%").tolist() for sample in samples]
    assert ours == theirs["shares"]
    assert rstats.formatC(np.concatenate(samples), 3, format="fg").tolist() == theirs["figures"]


def test_months(r):
    rng = np.random.default_rng(3)
    start = rng.integers(18200, 18700, 3000)
    end, steps = start + rng.integers(-1500, 1500, 3000), rng.integers(-30, 30, 3000)
    theirs = run_in_r(
        f"""{{ suppressMessages(library(lubridate)); n <- {in_r(steps)}
        a <- as.Date({in_r(start)}); i <- interval(a, as.Date({in_r(end)}))
        list(moved = as.numeric(a %m+% months(n)), lost = is.na(a + months(n)),
             years = time_length(i, "years"), months = time_length(i, "months"),
             ratio = i / years(1), whole = i %/% months(1)) }}"""
    )
    a, b = rstats.as_Date(start), rstats.as_Date(end)
    assert rstats.as_numeric(rstats.add_months(a, steps, "last")).tolist() == theirs["moved"]
    assert pd.isna(rstats.add_months(a, steps)).tolist() == theirs["lost"]
    np.testing.assert_allclose(rstats.time_length(a, b), theirs["years"], 1e-12)
    np.testing.assert_allclose(rstats.time_length(a, b, 1), theirs["months"], 1e-12)
    np.testing.assert_allclose(rstats.time_length(a, b, invalid="last"), theirs["ratio"], 1e-12)
    assert np.trunc(rstats.time_length(a, b, 1, "last")).tolist() == theirs["whole"]


DAY = np.datetime64("2020-01-01")


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        ("as_POSIXct", ["2020-01-01", "Mars"], "tz must name a zone"),
        ("as_POSIXct", ["noon", "UTC"], "standard unambiguous format"),
        ("add_months", [DAY, 0.5], "whole numbers"),
        ("add_months", [np.array([DAY, DAY]), [1, 2, 3]], "lengths must be equal"),
        ("time_length", ["2020-01-01", DAY], "dates or times"),
        ("sprintf", ["%d", 1.5], "invalid format"),
        ("sprintf", ["%d %d", 1], "too few arguments"),
        ("sprintf", ["%y", 1], "unrecognised format"),
        ("number", [1, 0], "accuracy must be positive"),
        ("number", ["a"], "must hold numbers"),
        ("type_convert", ["a\nb"], "one line"),
    ],
)
def test_bad_input(function, arguments, words):
    with pytest.raises(BootError, match=words):
        getattr(rstats, function)(*arguments)
