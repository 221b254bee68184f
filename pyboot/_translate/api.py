"""Translating a whole script or document."""

import ast
import dataclasses
import re
from dataclasses import dataclass

from .._base.checks import check_flag, shown
from .._base.errors import BootError
from .._base.public import Public
from .._documents.pieces import Piece, markdown_pieces
from .._rlang.parser import parse
from .._rlang.syntax import Program, RSyntaxError, Span
from .emit.formatting import formatted
from .emit.layout import Layout
from .emit.notebooks import notebook
from .emit.scripts import whole_script
from .library import fill_table
from .model.statements import Mark, Marked
from .model.table import TABLE
from .rewrite import REWRITTEN, rewrite
from .walk import forms  # noqa: F401  (it enters the rest of the language)
from .walk.blocks import block
from .walk.translator import Source, Translator
from .walk.uncalled import settle_uncalled


@dataclass(frozen=True, repr=False)
class Gap(metaclass=Public):
    """A statement that `translate` left as a comment, or whose random numbers may not be R's.

    R name: none.

    Attributes
    ----------
    line, last_line : int
        Where it stands in the R script or document, counted from 1.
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


def translate(text: str, *, document: bool = False) -> Translation:
    """Translate an R script into Python. Nothing is run, and R is not needed.

    R name: none.

    Parameters
    ----------
    text : str
        The script itself; the command ``pyboot translate`` takes files.
    document : bool
        Whether the text is R Markdown or Quarto, which also gives a notebook.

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
    pieces = (
        list(markdown_pieces(text)) if check_flag("document", document) else [Piece(text, 1, "r")]
    )
    chunks = [_Chunk(piece, *_parsed(piece, document)) for piece in pieces if piece.language == "r"]
    cells, marks = _translate_chunks(chunks)
    gaps = sorted(
        {Gap(m.span.line, m.span.last_line, m.reason) for m in marks}, key=dataclasses.astuple
    )
    code = formatted(whole_script(cells))
    return Translation(code, tuple(gaps), notebook(pieces, cells) if document else None)


@dataclass
class _Chunk:
    piece: Piece
    program: Program
    # Why the chunk is left out as a whole, if it is.
    omitted: str | None


def _parsed(piece: Piece, is_document: bool) -> tuple[Program, str | None]:
    """Parse a chunk, and number its lines as those of the document."""
    if piece.flag("eval") is False:
        return Program([], []), ""
    try:
        return parse(piece.text, first_line=piece.line), None
    except RSyntaxError as error:
        where = (
            f"error at line {error.line + piece.line - 1}, column {error.column}: {error.reason}"
        )
        if is_document:  # people run the other chunks one by one
            return Program([], []), f"a syntax {where}"
        raise BootError(f"Syntax {where}.") from None


def _translate_chunks(chunks: list[_Chunk]) -> tuple[list[str], list[Mark]]:
    """Return the code of a first cell that loads data sets, and of each chunk."""
    fill_table()
    statements = [node for chunk in chunks for node in chunk.program.statements]
    rewrite(statements)
    t = Translator(statements)
    blocks = [_chunk_steps(t, chunk) for chunk in chunks]
    steps = [step for steps in blocks for step in steps]
    settle_uncalled(t, steps)
    layout = Layout(steps, t.names)
    loads = [loading for found in t.data_sets.values() for _, loading in found.values()]
    return [layout.written(steps) for steps in ([*layout.setup, *loads], *blocks)], layout.marks


def _chunk_steps(t: Translator, chunk: _Chunk) -> list[ast.stmt]:
    piece, (statements, comments) = chunk.piece, chunk.program
    whole = Span(0, len(piece.text), piece.line, piece.line + piece.text.count("\n"))
    if chunk.omitted is not None:
        return [Marked(Mark(whole, chunk.omitted, piece.text, is_needed=True))] * bool(
            chunk.omitted
        )
    t.source = Source(piece.text, comments)
    return block(t, statements, whole, prints=True)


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
