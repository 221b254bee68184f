"""The matching of arguments against R's match.call."""

import random

import pytest

from pyboot import BootError, rstats
from pyboot._rlang.arguments import DOTS, ArgumentMismatch, match_arguments

NAMES = ["x", "n", "na.rm", "na_rm", "names", "na", "size"]
LABELS = [*NAMES, "na.", "nam", "s", "si", "other", *[None] * 12]
IN_R = """
function(definitions, calls) mapply(function(definition, call) tryCatch({
  matched <- as.list(match.call(eval(str2lang(definition)), str2lang(call), expand.dots = FALSE))
  pairs <- function(x) paste0(names(x), rep("=", length(x)), unlist(x), collapse = " ")
  paste(pairs(matched[!names(matched) %in% c("", "...")]), "|", pairs(matched[["..."]]))
}, error = function(e) "refused"), definitions, calls)
"""


def matched(parameters, arguments):
    try:
        named, dots = match_arguments(parameters, arguments)
    except ArgumentMismatch:
        return "refused"
    return " | ".join(" ".join(f"{n or ''}={v}" for n, v in p) for p in (named.items(), dots))


def test_random_calls_are_matched_or_refused_as_in_r(r):
    rng, cases = random.Random(1), []
    for _ in range(3000):
        parameters = rng.sample(NAMES, rng.randint(0, 5)) + [DOTS] * rng.randint(0, 1)
        rng.shuffle(parameters)
        cases.append((parameters, [(rng.choice(LABELS), k) for k in range(rng.randint(0, 5))]))
    definitions = [f"function({', '.join(parameters)}) NULL" for parameters, _ in cases]
    calls = [f"f({', '.join(f'{n} = {v}' if n else str(v) for n, v in a)})" for _, a in cases]
    expected = list(r(IN_R)(r.unlist(definitions), r.unlist(calls)))
    assert 500 < expected.count("refused") < 2000
    assert [matched(*case) for case in cases] == expected


def test_a_family_takes_its_arguments_as_in_r(r):
    data = {"y": [1.0, 3, 2, 5], "x": [1.0, 2, 3, 4]}
    text = 'quasi(link = "log", "mu")'
    family = rstats.glm("y ~ x", family=text, data=data).family
    assert [family.link, family.varfun] == list(r(f'unlist({text}[c("link", "varfun")])'))
    with pytest.raises(BootError):
        rstats.glm("y ~ x", family='poisson(link = "log", link = "sqrt")', data=data)
