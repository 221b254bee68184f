"""The reader of documents against knitr: its pieces, run as plain R, must do what knitting does."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from pyboot._documents.reader import read_pieces

RUNNER = """
paths <- commandArgs(TRUE)
notes <- new.env()
attach(list(s = function(...) {
  notes$all <- c(notes$all, paste(deparse1(list(...)), "in", basename(getwd())))
  ""
}))
noted <- function(folder, action) {
  setwd(folder)
  notes$all <- character()
  tryCatch(suppressWarnings(action), error = function(e) notes$all <- c(notes$all, "stopped"))
  as.list(notes$all)
}
run <- function(pieces, scope) {
  for (piece in pieces) {
    attempt <- if (piece$goes_on) function(x) try(x, silent = TRUE) else identity
    if (is.null(piece$condition) || eval(str2lang(piece$condition), scope))
      attempt(for (statement in parse(text = piece$text)) attempt(eval(statement, scope)))
  }
}
results <- lapply(jsonlite::read_json(paths[1]), function(case) {
  knitted <- noted(case$folder, rmarkdown::render(
    "main.Rmd", "md_document", run_pandoc = FALSE, quiet = TRUE, envir = new.env()))
  read <- noted(case$folder, run(case$pieces, new.env()))
  knitr::opts_chunk$restore()
  knitr::opts_knit$restore()
  knitr::knit_code$restore()
  list(knitted = knitted, read = read)
})
jsonlite::write_json(results, paths[2], auto_unbox = TRUE)
"""


def _cases():
    text = Path(__file__).with_name("knitted.txt").read_text(encoding="utf-8")
    parts, cases, files = re.split(r"^=== (.*)\n", text, flags=re.MULTILINE), {}, {}
    for name, content in zip(parts[1::2], parts[2::2], strict=True):
        if name.startswith("+ "):
            files[name[2:]] = content
        else:
            files = cases[name] = {"main.Rmd": content}
    return cases


CASES = _cases()


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    jobs = {}
    for name, files in CASES.items():
        folder = tmp_path_factory.mktemp("document")
        (folder / "data").mkdir()
        for file, content in files.items():
            (folder / file).write_text(content, encoding="utf-8")
        pieces = read_pieces(folder / "main.Rmd")
        jobs[name] = {
            "folder": str(folder),
            "problems": [piece.problem for piece in pieces if piece.problem],
            "pieces": [
                {"text": piece.text, "condition": piece.condition, "goes_on": piece.goes_on}
                for piece in pieces
                if piece.language == "r" and piece.runs
            ],
        }
    paths = folder / "jobs.json", folder / "results.json"
    paths[0].write_text(json.dumps(jobs))
    subprocess.run(["Rscript", "-e", RUNNER, *paths], check=True, capture_output=True)
    return {name: jobs[name] | found for name, found in json.loads(paths[1].read_text()).items()}


@pytest.mark.parametrize("name", CASES)
def test_the_pieces_run_what_knitr_runs(outcomes, name):
    outcome = outcomes[name]
    assert outcome["problems"] == []
    assert outcome["read"] == outcome["knitted"]
    assert " in " in outcome["knitted"][0]
    assert ("stopped" in outcome["knitted"][-1]) == (name in ("defaults", "errors"))
