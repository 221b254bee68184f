"""The prose and the code of a script, an R Markdown or Quarto document, or a notebook."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .._base.errors import BootError
from .._base.text import decode_text

_SCRIPTS = {".r": "r", ".py": "python"}
_MARKDOWN = (".rmd", ".qmd", ".rmarkdown")
_CHUNK = re.compile(
    r"(?P<indent>[\t >]*)(?P<fence>`{3,})\s*\{(?P<language>\w+)(?P<options>[ ,].*)?\}\s*"
)
_OPTION_COMMENT = re.compile(r"\s*#\|(.*)")
_YAML_OPTION = re.compile(r" ?([\w.-]+):\s*(.*?)\s*")
_OPTION_PART = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|.""")
_FLAGS = dict.fromkeys(("TRUE", "T", "true", "True", "yes"), True)
_FLAGS |= dict.fromkeys(("FALSE", "F", "false", "False", "no"), False)
_TAGS = {"raises-exception": ("error", "TRUE"), "skip-execution": ("eval", "FALSE")}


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

    def flag(self, option: str) -> bool | None:
        """Return an option that is spelled as true or false; None if it is absent or computed."""
        return _FLAGS.get(self.options.get(option, ""))


def read_pieces(path: Path) -> list[Piece]:
    """Split a file by its suffix. A script is one piece, and YAML front matter is prose."""
    suffix = path.suffix.lower()
    if suffix not in (*_SCRIPTS, *_MARKDOWN, ".ipynb"):
        raise BootError(
            f"A script's name must end in .R, .py, .Rmd, .qmd or .ipynb; got {path}. Rename it."
        )
    text = read_text(path)
    if suffix in _SCRIPTS:
        return [Piece(text.removesuffix("\n"), 1, _SCRIPTS[suffix])]
    if suffix in _MARKDOWN:
        return list(markdown_pieces(text))
    try:
        return list(_notebook_pieces(text))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise BootError(
            f"{path} is not a Jupyter notebook of format 4 ({error!r}). Open and save it again."
        ) from None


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


def markdown_pieces(text: str) -> Iterator[Piece]:
    """Split the text of an R Markdown or Quarto document."""
    lines, start = text.removesuffix("\n").split("\n"), 0
    while start < len(lines):
        opening = _CHUNK.fullmatch(lines[start])
        start += bool(opening)
        end = next((k for k in range(start, len(lines)) if _ends(opening, lines[k])), len(lines))
        if opening is None:
            yield Piece("\n".join(lines[start:end]), start + 1)
        else:
            indent = opening["indent"]
            code = [
                line.removeprefix(indent if line.startswith(indent) else indent.rstrip())
                for line in lines[start:end]
            ]
            options = _listed_options(opening["options"] or "") | _commented_options(code)
            yield Piece("\n".join(code), start + 1, opening["language"].lower(), options)
            end += end < len(lines) and not _CHUNK.fullmatch(lines[end])
        start = end


def _ends(opening: re.Match[str] | None, line: str) -> bool:
    """Tell whether a line ends prose or a chunk. As in knitr, so does the next chunk's header."""
    header = _CHUNK.fullmatch(line)
    if opening is None:
        return header is not None
    fence = header["fence"] if header else line.strip("\t >")
    return fence == opening["fence"]


def _listed_options(text: str) -> dict[str, str]:
    """Read ``name, echo = FALSE, fig.dim = c(4, 3)``."""
    entries, depth = [""], 0
    for part in _OPTION_PART.findall(text):
        depth += (part in "([{") - (part in ")]}")
        if part == "," and not depth:
            entries.append("")
        else:
            entries[-1] += part
    options: dict[str, str] = {}
    for entry in filter(None, map(str.strip, entries)):
        name, is_named, value = entry.partition("=")
        # "{r name echo=FALSE}" lacks a comma, which knitr forgives.
        *label, name = name.split() if is_named and name.strip() else [entry, ""]
        options |= {"label": " ".join(label).strip("'\"")} if label else {}
        options |= {name: value.strip()} if name else {}
    return options


def _commented_options(code: list[str]) -> dict[str, str]:
    """Read the ``#|`` lines that begin a chunk or a cell."""
    options = {}
    for comment in map(_OPTION_COMMENT.fullmatch, code):
        if comment is None:
            break
        if entry := _YAML_OPTION.fullmatch(comment[1]):
            options[entry[1].replace("-", ".")] = entry[2]
        elif "=" in comment[1]:
            options |= _listed_options(comment[1])
    return options


def _notebook_pieces(text: str) -> Iterator[Piece]:
    notebook = json.loads(text)
    about = notebook.get("metadata", {})
    language = about.get("kernelspec", {}).get("language")
    language = (language or about.get("language_info", {}).get("name", "python")).lower()
    line = 1
    for number, cell in enumerate(notebook["cells"], 1):
        lines = re.split(r"\r\n?|\n", "".join(cell["source"]))
        if cell["cell_type"] == "code":
            tags = cell.get("metadata", {}).get("tags", [])
            options = dict(_TAGS[tag] for tag in tags if tag in _TAGS) | _commented_options(lines)
            yield Piece("\n".join(lines), line, language, options, number)
        else:
            yield Piece("\n".join(lines), line, cell=number)
        line += len(lines)
