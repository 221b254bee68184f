"""The commands take from a document just what knitr would run."""

import json
import re
import subprocess
import zipfile

import pytest

from pyboot._cli.main import main

# Every chunk that runs moves the stream, so one too many or too few changes `total`.
FILES = {
    "notes.qmd": """---
title: Notes
params:
  n: 4
  slow: false
execute:
  eval: false
---
```{r setup, eval=TRUE}
knitr::opts_knit$set(root.dir = "data")
set.seed(1)
total <- 0
flag <- TRUE
```
```{r}
total <- total + runif(1)
```
```{r, eval=TRUE}
knitr::opts_chunk$set(eval = flag)
flag <- FALSE
```
```{r draw}
total <- total + sum(runif(params$n))
```
```{r, eval=flag}
total <- total + runif(2)[1]
```
```{r, eval=0}
total <- total + runif(3)[1]
```
```{r}
#| eval: !expr params$slow
total <- total + runif(4)[1]
```
```{r}
#| eval: false # slow
total <- total + runif(5)[1]
```
```{r a[1], eval=FALSE}
total <- total + runif(6)[1]
```
```{r, engine="asis"}
total <- total + runif(7)[1]
```
```{r, child="../parts/child.qmd", eval=!flag}
```
```{r, file="more.R"}
```
```{r, code="total <- total / 2"}
```
```{r, ref.label="draw"}
```
```{r draw}
```
Another draw is made `r extra <- runif(1)` here.
```{r, error=TRUE}
stop("as intended")
total <- total + extra + sum(read.csv("x.csv")$x)
```
```{r}
total
```
""",
    "parts/child.qmd": "In the child.\n```{r}\ntotal <- total + rexp(1)\n```\n",
    "data/more.R": "total <- total * rnorm(1)\n",
    "data/x.csv": "x\n1\n2\n",
}
PORT = """from pyboot import rstats, set_seed
params = {"n": 4, "slow": False}
flag = True
flag = False
set_seed(1)
total = rstats.runif(4).sum()
total += rstats.rexp(1)[0]
total *= rstats.rnorm(1)[0]
total /= 2
total += rstats.runif(4).sum() + rstats.runif(4).sum()
extra = rstats.runif(1)[0]
total += extra + 3
print(total)
"""


def written(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return str(folder / next(iter(files)))


def report(capsys, *arguments):
    capsys.readouterr()
    main(["check", "--json", *map(str, arguments)])
    return json.loads(capsys.readouterr().out)


@pytest.fixture(scope="module")
def notes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notes")
    assert main(["record", written(folder, FILES)]) == 0
    return folder


def test_a_port_of_what_knitr_runs_matches(notes, capsys):
    found = report(capsys, notes / "notes.reference", written(notes, {"right.py": PORT}))
    assert found["complete"], found


def test_a_port_may_be_a_document(notes, capsys):
    skipped = "```{python}\n#| eval: false # slow\ntotal = 0\n```\n"
    port = written(notes, {"port.qmd": f"```{{python}}\n{PORT}```\n{skipped}"})
    assert report(capsys, notes / "notes.reference", port)["complete"]


def test_a_port_without_the_child_differs_at_the_childs_line(notes, capsys):
    port = PORT.replace("total += rstats.rexp(1)[0]\n", "")
    found = report(capsys, notes / "notes.reference", written(notes, {"wrong.py": port}))
    assert not found["ok"]
    places = [(f["r_file"], f["r_line"]) for f in found["differences"] + found["not_compared"]]
    assert ("parts/child.qmd", 3) in places


def test_what_was_not_followed_or_shown_is_listed(tmp_path, capsys):
    document = """```{r}
x <- 2.5
```
```{r, child=paste0("part", x, ".Rmd")}
```
```{r, eval=x > 3}
not R at all
```
Half is `r x / 2`, `r absent::smile()`.
```{bash}
touch made
```
"""
    original = written(tmp_path, {"a.Rmd": document, "a.py": "x = 2.5"})
    found = report(capsys, original, tmp_path / "a.py")
    assert (found["ok"], found["complete"]) == (True, False)
    listed = sorted((f["r_line"], f["text"]) for f in found["not_compared"])
    assert [line for line, _ in listed] == [4, 9, 9, 10]
    for (_, text), words in zip(listed, ["what x is", "inline code", "1.25", "bash"], strict=True):
        assert words in text
    assert not (tmp_path / "made").exists()


def test_a_syntax_error_counts_where_its_chunk_runs(tmp_path, capsys):
    document = "```{r}\nx <- 1\n```\n```{r, eval=x > 0}\n1\nnot R\n```\n"
    assert main(["record", written(tmp_path, {"a.Rmd": document})]) == 2
    assert "at line 6" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["notes.ipynb", "notes.py"])
def test_the_translation_matches(notes, capsys, name):
    assert main(["translate", str(notes / "notes.qmd"), "-o", str(notes / name)]) == 0
    found = report(capsys, notes / "notes.reference", notes / name)
    assert found["complete"], found


def test_the_recording_holds_what_knitr_prints(notes):
    """Only Quarto reads execute:, so knitr is given that default."""
    script = 'knitr::opts_chunk$set(eval = FALSE); rmarkdown::render("a.Rmd", run_pandoc = FALSE)'
    written(notes, {"a.Rmd": FILES["notes.qmd"]})
    subprocess.run(["Rscript", "-e", script], cwd=notes, check=True, capture_output=True)
    with zipfile.ZipFile(notes / "notes.reference") as recording:
        printed = recording.read("printed").decode().strip()
    assert re.findall(r"\[1\] .*", (notes / "a.knit.md").read_text()) == [printed]
