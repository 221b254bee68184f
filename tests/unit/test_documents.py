"""Splitting scripts, documents and notebooks into prose and code."""

import json

import pytest

from pyboot import BootError
from pyboot._documents.pieces import Piece, read_pieces

DOCUMENT = """# Café

```{r first, fig.dim = c(4, 3), fig.cap="a, \\"b=}", eval=F}
x <- 1
```
- A list
  ```{R}
  #| label: second
  #| fig-width: 3
  if (x)
    y
  ```
````{python name echo=FALSE}
```
````
```r
shown only
```
```{r}
```{r}
unclosed
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_document_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "a.Rmd"
    path.write_bytes(DOCUMENT.replace("\n", newline).encode(encoding))
    first = {"label": "first", "fig.dim": "c(4, 3)", "fig.cap": '"a, \\"b=}"', "eval": "F"}
    second = "#| label: second\n#| fig-width: 3\nif (x)\n  y"
    assert read_pieces(path) == [
        Piece("# Café\n", 1),
        Piece("x <- 1", 4, "r", first),
        Piece("- A list", 6),
        Piece(second, 8, "r", {"label": "second", "fig.width": "3"}),
        Piece("```", 14, "python", {"label": "name", "echo": "FALSE"}),
        Piece("```r\nshown only\n```", 16),
        Piece("", 20, "r"),
        Piece("unclosed", 21, "r"),
    ]
    assert [piece.flag("eval") for piece in read_pieces(path)[:2]] == [None, False]


def test_a_notebook(tmp_path):
    cells = [
        {"cell_type": "markdown", "source": ["a\n", "b"]},
        {"cell_type": "code", "source": "stop()", "metadata": {"tags": ["raises-exception"]}},
    ]
    path = tmp_path / "a.ipynb"
    path.write_text(json.dumps({"cells": cells, "metadata": {"kernelspec": {"language": "R"}}}))
    assert read_pieces(path) == [
        Piece("a\nb", 1, cell=1),
        Piece("stop()", 3, "r", {"error": "TRUE"}, 2),
    ]
    path.write_text("[]")
    with pytest.raises(BootError, match="not a Jupyter notebook"):
        read_pieces(path)
