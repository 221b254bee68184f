"""The prose and the code of a script, an R Markdown or Quarto document, or a notebook."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .._base.text import decode_text


class Place(NamedTuple):
    """A line of a file, from 1. The path is None for text that came from no file."""

    path: Path | None
    line: int


@dataclass(frozen=True)
class Piece:
    """A stretch of prose or of code. To run a document is to run its pieces of code in turn."""

    # With \n between lines and none at the end; a chunk's fences, options and indent are left out.
    text: str
    # Of the text's first line, from 1. A notebook's lines are numbered on through its cells.
    line: int
    # "r", "python" or another engine, in lower case; None for prose.
    language: str | None = None
    # A chunk's options and the defaults in force, as R code under knitr's names.
    options: Mapping[str, str] = field(default_factory=dict)
    # In a notebook, the cell, from 1.
    cell: int | None = None
    # The file of the first line, which may be another than the document.
    path: Path | None = None
    # Where each line stands. Empty if they simply follow the first.
    places: tuple[Place, ...] = ()
    # The line of the document itself that led to the piece, such as a chunk's header.
    document_line: int | None = None
    # False for code that is only shown.
    runs: bool = True
    # R code that is evaluated once, just before the piece, and tells whether it takes place.
    # Should it give numbers, knitr would pick statements by them.
    condition: str | None = None
    # Whether an error ends only its own statement, and not the document.
    goes_on: bool = False
    # Code in a sentence. The prose on either side, which may be empty, joins on without a break.
    is_inline: bool = False
    # Code that the reader wrote in place of what knitr does by itself. Its variables, other than
    # params, begin with a dot, so that ls() does not list them and rm(list = ls()) spares them.
    is_made: bool = False
    # What the reader could not follow here. Such a piece does not run, and its text is a quotation.
    problem: str | None = None

    def place(self, offset: int) -> Place:
        """Tell where a line of the text stands; the first has the offset 0."""
        return self.places[offset] if self.places else Place(self.path, self.line + offset)


def named_from(document: Path | None, file: Path | None) -> str:
    """Name a file that a piece comes from, by the way to it from the document's folder."""
    if file is None:
        return ""
    try:
        return Path(os.path.relpath(file, document and document.parent)).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()


def read_text(path: Path) -> str:
    """Read text as editors save it, with plain line ends."""
    return re.sub(r"\r\n?", "\n", decode_text(path.read_bytes()))
