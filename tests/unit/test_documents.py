"""Reading scripts, documents and notebooks. tests/live/test_knitting.py compares with knitr."""

import json
import re

import pytest

from pyboot import BootError
from pyboot._documents.reader import document_pieces, read_pieces

DOCUMENT = """# Café

```{r first, fig.dim = c(4, 3), fig.cap="a, \\"b=}", eval=F}
x <- 1
```
- A list of `r n` things
  ```{R}
  #| label: second
  #| fig-width: 3
  if (x)
    y
  ```
````{python name eval=FALSE}
```
````
```r
shown only
```
```{r}
unclosed
"""


@pytest.fixture
def read(tmp_path):
    """Write the files, and read the first."""

    def pieces(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return read_pieces(tmp_path / next(iter(files)))

    return pieces


def chunk(options, code=""):
    return f"```{{r {options}}}\n{code}\n```\n"


def running(pieces):
    return [piece.text for piece in pieces if piece.language == "r" and piece.runs]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_document_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "a.Rmd"
    path.write_bytes(DOCUMENT.replace("\n", newline).encode(encoding))
    first = {"label": '"first"', "fig.dim": "c(4, 3)", "fig.cap": '"a, \\"b=}"', "eval": "F"}
    pieces = read_pieces(path)
    assert [(p.text, p.line, p.language, p.options) for p in pieces] == [
        ("# Café\n", 1, None, {}),
        ("x <- 1", 4, "r", first),
        ("- A list of ", 6, None, {}),
        ("n", 6, "r", {}),
        (" things", 6, None, {}),
        ("if (x)\n  y", 10, "r", {"label": '"second"', "fig.width": "3L"}),
        ("```", 14, "python", {"label": '"name"', "eval": "FALSE"}),
        ("```r\nshown only\n```", 16, None, {}),
        ("unclosed", 20, "r", {}),
    ]
    assert running(pieces) == ["n", "if (x)\n  y", "unclosed"]
    assert [piece.text for piece in pieces if piece.is_inline] == ["n"]


def test_a_notebook(tmp_path):
    cells = [
        {"cell_type": "markdown", "source": ["a\n", "b"]},
        {"cell_type": "code", "source": "stop()", "metadata": {"tags": ["raises-exception"]}},
        {"cell_type": "code", "source": "#| eval: false # slow\nx"},
        {"cell_type": "code", "source": "#| ( a remark = \nx"},
    ]
    path = tmp_path / "a.ipynb"
    path.write_text(json.dumps({"cells": cells, "metadata": {"kernelspec": {"language": "R"}}}))
    assert [(p.line, p.language, p.cell, p.runs, p.goes_on) for p in read_pieces(path)] == [
        (1, None, 1, True, False),
        (3, "r", 2, True, True),
        (4, "r", 3, False, False),
        (6, "r", 4, True, False),
    ]
    path.write_text("[]")
    with pytest.raises(BootError, match="not a Jupyter notebook"):
        read_pieces(path)


def test_each_line_knows_its_file_and_number(read):
    pieces = read(
        {
            "a.Rmd": chunk("child='in/b.Rmd'") + chunk("", "f(\n  <<part>>\n)"),
            "in/b.Rmd": "Text\n" + chunk("part, eval=FALSE", "1 +\n2"),
        }
    )
    assert pieces[-1].text == "f(\n  1 +\n  2\n)"
    places = [pieces[-1].place(k) for k in range(4)]
    assert [(path.name, line) for path, line in places] == [
        ("a.Rmd", 5),
        ("b.Rmd", 3),
        ("b.Rmd", 4),
        ("a.Rmd", 7),
    ]


def test_what_knitr_does_by_itself_is_marked_as_made(read):
    head = "---\ntitle: A\nparams:\n  n: 5\n---\n"
    root = 'knitr::opts_knit$set(root.dir = "..")'
    pieces = read({"a.Rmd": head + chunk("", root) + chunk("eval=go", "x")})
    assert [(p.text, p.line, p.is_made, p.condition) for p in pieces if p.language] == [
        ("params <- list(n = 5L)", 3, True, None),
        (root, 7, False, None),
        ('setwd("..")', 9, True, None),
        ("x", 10, False, "go"),
    ]


# Quarto 1.9 renders these so.
@pytest.mark.parametrize(
    "settings",
    [
        "execute:\n  eval: false # for now",
        "eval: false",
        "execute: {enabled: false}",
        "knitr:\n  opts_chunk:\n    eval: false",
        "format:\n  html:\n    execute:\n      eval: false",
    ],
)
def test_quartos_defaults(read, settings):
    text = f"---\n{settings}\n---\n" + chunk("", "1") + "`{r} 2`\n" + chunk("", "#| eval: true\n3")
    assert running(read({"a.qmd": text})) == (["2"] if "enabled" in settings else ["2", "3"])
    assert running(read({"a.Rmd": text})) == ["1", "3"]


def test_a_quarto_project(read):
    pieces = read(
        {
            "notes/a.qmd": "{{< include _b.qmd >}}\n{{< include /_c.qmd >}}\n```{{r}}\n3\n```",
            "notes/_b.qmd": chunk("", "1"),
            "_c.qmd": chunk("", "2"),
            "_quarto.yml": "project:\n  execute-dir: project\nexecute:\n  echo: false",
            "notes/_metadata.yml": "execute:\n  error: true",
        }
    )
    assert running(pieces) == ['setwd("..")', "1", "2"]
    assert (pieces[1].path.name, pieces[1].goes_on) == ("_b.qmd", True)
    assert pieces[1].options == {"echo": "FALSE", "error": "TRUE"}


@pytest.mark.parametrize(
    ("text", "line", "reason"),
    [
        (chunk("child=parts"), 1, "only R can tell what parts is"),
        (chunk("child='none.Rmd'"), 1, "there is no file"),
        (chunk("child='a.qmd'"), 1, "a.qmd includes itself"),
        (chunk("child=3"), 1, "3 is not text"),
        (chunk("file='none.R'"), 1, "there is no file"),
        (chunk("code=make()"), 1, r"what make\(\) is"),
        (chunk("ref.label='none'"), 1, "no chunk is called none"),
        (chunk("", "<<none>>"), 1, "no chunk is called none"),
        (chunk("me", "<<me>>\n<<me>>"), 1, "refers to itself"),
        (chunk("engine=which"), 1, "what which is"),
        (chunk("engine='bash'", "ls"), 1, "with bash"),
        ("```{python}\nx = 1\n```", 1, "with python"),
        (chunk("eval=c(-1, 2)", "1"), 1, "mixes positive and negative"),
        (chunk("eval=TRUE echo=TRUE"), 1, "options are not R"),
        (chunk("", "#| eval: [false"), 1, "not YAML"),
        (chunk("", "#| eval: &a [*a]"), 1, "holds itself"),
        (chunk("", "#| eval: !expr a b"), 1, "options are not R"),
        (chunk("error=lenient", "1"), 1, "what follows an error"),
        (chunk("error=1", "1"), 1, "ends the chunk"),
        (chunk("", "1\nif (a) knitr::opts_chunk$set(error = TRUE)"), 3, "whether error is set"),
        (chunk("", "off <- function() opts_chunk$set(eval = FALSE)"), 2, "when opts_chunk"),
        (chunk("", "do.call(knitr::opts_chunk$set, mine)"), 2, r"opts_chunk\$set"),
        (chunk("", "knitr::opts_chunk$set(mine)"), 2, "which options"),
        (chunk("", "if (a) knitr::knit_exit()"), 2, "knit_exit"),
        (chunk("", "out <- lapply(files, knitr::knit_child)"), 2, "knit_child"),
        (chunk("", "opts_hooks$set(key = function(o) { o$eval <- FALSE; o })"), 2, "opts_hooks"),
        (chunk("", "knit_hooks$set(seed = function(before) set.seed(1))"), 2, "a hook"),
        (chunk("", "opts_knit$set(root.dir = d)") + chunk("file='a.R'"), 4, "the folder that a.R"),
        ("\n`r knit_child(part)`", 2, "what part is"),
        ("\n{{< include none.qmd >}}", 2, "there is no file"),
        ("---\nparams: [\n---\n", 1, "front matter"),
    ],
)
def test_what_cannot_be_followed_is_reported(read, text, line, reason):
    (piece,) = (piece for piece in read({"a.qmd": text}) if piece.problem)
    assert (piece.path.name, piece.line, piece.runs) == ("a.qmd", line, False)
    assert re.search(reason, piece.problem)


def test_settings_of_looks_are_no_problem():
    code = """knitr::opts_chunk$set(fig.width = w * 2, cache = TRUE)
    if (wide) knitr::opts_chunk$set(out.width = "100%")
    knitr::knit_hooks$set(inline = function(x) format(x))
    knitr::opts_template$set(small = list(fig.width = 2))"""
    pieces = document_pieces(chunk("", code) + chunk("", "1") + "```{css}\na {}\n```")
    assert running(pieces) == [code, "1"]
    assert pieces[1].options == {"fig.width": "w * 2", "cache": "TRUE"}
    assert not any(piece.problem for piece in pieces)
