"""The parser and the deparser against R's own."""

import json
import random

import pytest

from pyboot._rlang.deparser import deparse
from pyboot._rlang.parser import parse
from pyboot._rlang.syntax import Constant, Function, RSyntaxError, is_call, walk
from tests.r_code import damaged, expression, flattened
from tests.reference import ROOT

IN_R = """
function(texts, how) {
  flattened <- function(x) {
    if (missing(x)) return("empty")
    if (is.name(x)) return(paste("name", as.character(x)))
    if (is.null(x)) return("NULL NA")
    if (is.atomic(x)) {
      value <- if (is.na(x) && !identical(x, NaN)) "NA" else if (is.character(x)) paste0("'", x)
               else sprintf("%.17g", if (is.complex(x)) Im(x) else as.double(x))
      return(paste(typeof(x), value))
    }
    defines <- identical(x[[1]], quote(`function`)) && length(x) == 4 && is.pairlist(x[[2]])
    items <- if (defines) as.list(x[[2]]) else as.list(x)[-1]
    parts <- lapply(seq_along(items), function(k) {
      empty <- identical(items[[k]], quote(expr = ))
      c(paste0("=", names(items)[k]), if (empty) "empty" else flattened(items[[k]]))
    })
    c(paste(if (defines) "function" else "call", length(items)),
      flattened(x[[if (defines) 3 else 1]]), unlist(parts))
  }
  written <- function(x) paste(deparse(x, backtick = TRUE), collapse = "\\n")
  results <- lapply(jsonlite::fromJSON(texts), function(text) {
    code <- tryCatch(suppressWarnings(parse(text = text, keep.source = FALSE)), error = identity)
    if (!inherits(code, "error")) as.character(unlist(lapply(code, get(how))))
  })
  jsonlite::toJSON(unname(results), null = "null")
}
"""


def by_r(r, texts, how="flattened"):
    return json.loads(r(IN_R)(json.dumps(texts), how)[0])


def by_us(text):
    try:
        return [part for node in parse(text).statements for part in flattened(node)]
    except RSyntaxError:
        return None


def differences(r, texts):
    theirs = by_r(r, texts)
    return theirs, [text for text, tree in zip(texts, theirs, strict=True) if by_us(text) != tree]


def test_the_r_files_of_this_project(r):
    folders = ("r_reference", "tests", "docs", "pyboot")
    texts = [p.read_text("utf-8") for folder in folders for p in (ROOT / folder).rglob("*.R")]
    trees, different = differences(r, texts)
    assert len(texts) > 30
    assert all(trees)
    assert not different


@pytest.mark.parametrize("package", ["boot", "stats"])
def test_the_functions_of_a_package(r, package):
    source = r("""function(package) {
      functions <- Filter(function(f) typeof(f) == "closure", as.list(asNamespace(package)))
      vapply(functions, function(f) paste(deparse(f), collapse = "\\n"), "")
    }""")
    trees, different = differences(r, list(source(package)))
    assert len(trees) > 70
    assert all(trees)
    assert not different


def test_generated_expressions(r):
    rng = random.Random(1)
    trees, different = differences(r, [expression(rng, rng.randint(1, 4)) for _ in range(4000)])
    assert 2000 < sum(map(bool, trees)) < 3900
    assert not different


def test_damaged_code_is_read_or_refused_as_by_r(r):
    rng = random.Random(2)
    texts = [damaged(rng, expression(rng, rng.randint(0, 3))) for _ in range(4000)]
    trees, different = differences(r, texts)
    assert 500 < sum(map(bool, trees)) < 3500
    assert not different


def is_one_line_in_r(node):
    """R spreads braces over lines, and has ways of its own with what no formula or call holds."""
    rare = ("{", "if", "for", "while", "repeat", "?", "=", "$", "@")
    return not any(
        is_call(part, *rare)
        or isinstance(part, Function)
        or (isinstance(part, Constant) and part.kind == "complex")
        for part in walk(node)
    )


def test_code_is_written_as_by_r(r):
    rng = random.Random(3)
    texts = [expression(rng, rng.randint(1, 5)) for _ in range(6000)]
    read = {text: parse(text).statements for text in texts if by_us(text) and "|>" not in text}
    texts = [text for text, nodes in read.items() if all(map(is_one_line_in_r, nodes))]
    terms = [" + ".join(rng.choices(texts[:200], k=12)).replace("\n", " ") for _ in range(300)]
    texts += [text for text in terms if by_us(text)]
    expected = by_r(r, texts, "written")
    assert sum("\n" in text for lines in expected for text in lines) > 50
    ours = [[deparse(node, 60) for node in parse(text).statements] for text in texts]
    assert [pair for pair in zip(ours, expected, strict=True) if pair[0] != pair[1]] == []
