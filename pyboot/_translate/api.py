"""Translating a whole script or document."""

import dataclasses
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .._base.checks import check_flag, shown
from .._base.errors import BootError
from .._base.public import Public
from .._documents.pieces import Piece
from .._documents.reader import document_pieces
from .emit.documents import DocumentLayout
from .emit.formatting import formatted
from .emit.notebooks import is_translated, notebook
from .emit.scripts import whole_script
from .library import fill_table
from .model.statements import Mark
from .model.table import TABLE
from .rewrite import REWRITTEN, rewrite
from .walk import forms  # noqa: F401  (it enters the rest of the language)
from .walk.chunks import Chunk, Numbering, chunk_steps, parsed
from .walk.translator import Translator
from .walk.uncalled import settle_uncalled


@dataclass(frozen=True, repr=False)
class Gap(metaclass=Public):
    """A statement that `translate` left as a comment, or whose random numbers may not be R's.

    R name: none.

    Attributes
    ----------
    line, last_line : int
        Where it stands in the R script or document, counted from 1. For code in another file,
        that is where the document takes it in, and the reason names the file and its line.
    reason : str
        Why.

    Examples
    --------
    >>> from pyboot.interop import translate
    >>> translate("x <- 1:10\\nfit <- loess(x ~ x)").gaps
    (<line 2: loess() has no translation>,)
    """

    line: int
    last_line: int
    reason: str

    def __repr__(self) -> str:
        return f"<line {self.line}: {self.reason}>"


@dataclass(frozen=True, repr=False)
class Translation(metaclass=Public):
    """The result of `translate`. It prints as its code.

    R name: none.

    Attributes
    ----------
    code : str
        The Python script. For a document, the code of all its chunks.
    gaps : tuple of Gap
        What is left to do. Each is marked in the code too.
    notebook : str or None
        For a document, the text of a Jupyter notebook that keeps the prose.

    Examples
    --------
    >>> from pyboot.interop import translate
    >>> translation = translate("x <- c(3, 5, 7)\\nx[-1]")
    >>> translation.ok, translation.code.splitlines()[-1]
    (True, 'print(x[1:])')
    """

    code: str
    gaps: tuple[Gap, ...]
    notebook: str | None = None

    @property
    def ok(self) -> bool:
        """Whether everything was translated."""
        return not self.gaps

    def __repr__(self) -> str:
        return self.code


def translate(
    text: str, *, document: bool = False, path: str | os.PathLike[str] | None = None
) -> Translation:
    """Translate an R script into Python. Nothing is run, and R is not needed.

    R name: none.

    Parameters
    ----------
    text : str
        The script itself; the command ``pyboot translate`` takes files.
    document : bool
        Whether the text is R Markdown or Quarto, which also gives a notebook.
    path : str or path, optional
        The file that the text came from. A document's children and other files are sought from its
        folder, or else from the working folder.

    Returns
    -------
    Translation
        A statement that cannot be translated for sure stays as a marked comment, and so does
        whatever depends on it.

    Examples
    --------
    >>> from pyboot.interop import translate
    >>> print(translate("set.seed(1); mean(rexp(20))").code.splitlines()[-1])
    print(rstats.mean(rstats.rexp(20)))
    """
    if not isinstance(text, str):
        raise BootError(
            f"text must be R code; got {shown(text)}. "
            "Read a file first, or run pyboot translate on it."
        )
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    if not isinstance(path, str | os.PathLike | None):
        raise BootError(f"path must be the name of a file; got {shown(path)}.")
    file = None if path is None else Path(path).expanduser()
    is_document = check_flag("document", document)
    pieces = document_pieces(text, file) if is_document else [Piece(text, 1, "r", path=file)]
    numbering = Numbering(file)
    chunks = [parsed(piece, numbering) for piece in pieces if is_translated(piece)]
    # People run a document's other chunks one by one.
    if not is_document and (problem := chunks[0].problem):
        raise BootError(f"{problem.replace('a syntax', 'Syntax', 1)}.")
    cells, marks = _translate_chunks(chunks, numbering)
    gaps = sorted(
        {Gap(m.span.line, m.span.last_line, m.reason) for m in marks}, key=dataclasses.astuple
    )
    code = formatted(whole_script(cells))
    return Translation(code, tuple(gaps), notebook(pieces, cells) if document else None)


def _translate_chunks(chunks: list[Chunk], numbering: Numbering) -> tuple[list[str], list[Mark]]:
    """Return the code of a first cell that loads data sets, and of each chunk."""
    fill_table()
    statements = [node for chunk in chunks for node in chunk.statements]
    rewrite(statements)
    t = Translator(statements)
    blocks = [chunk_steps(t, chunk) for chunk in chunks]
    steps = [step for steps in blocks for step in steps]
    settle_uncalled(t, steps)
    layout = DocumentLayout(steps, t.names, numbering.path, numbering.elsewhere)
    loads = [loading for found in t.data_sets.values() for _, loading in found.values()]
    return [layout.written(steps) for steps in ([*layout.setup, *loads], *blocks)], layout.marks


def supported() -> dict[str, list[str]]:
    """List the functions of each package."""
    fill_table()
    packages = {package: list(names) for package, names in REWRITTEN.items()}
    for name, entries in TABLE.items():
        for package in entries if (name[0].isalpha() or name[0] == "%") and " " not in name else ():
            packages.setdefault(package, []).append(name)
    return {
        p: sorted(packages[p], key=lambda n: (n.lower(), n))
        for p in sorted(packages, key=str.lower)
    }
