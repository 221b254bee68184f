"""From a script's text to the code of each of its chunks."""

import dataclasses
import re
from dataclasses import dataclass
from pathlib import Path

from .._base.errors import BootError
from .._documents.pieces import Piece
from .._documents.reader import document_pieces
from .._rlang.syntax import Node
from .emit.documents import DocumentLayout
from .emit.notebooks import is_translated
from .library import fill_table
from .model.files import Files
from .model.statements import Mark
from .model.survey import words_of
from .rewrite import rewrite
from .walk import forms  # noqa: F401  (it enters the rest of the language)
from .walk.chunks import Chunk, Numbering, chunk_steps, parsed
from .walk.merging import merge_variants
from .walk.translator import Translator
from .walk.uncalled import settle_uncalled

_CHECK = re.compile(r"^ *rstats\.check_columns\(.*\n?", re.MULTILINE)


@dataclass(frozen=True)
class Script:
    """A script or a document, parsed and rewritten."""

    pieces: list[Piece]
    chunks: list[Chunk]
    numbering: Numbering
    files: Files

    @property
    def statements(self) -> list[Node]:
        """Those of its top level."""
        return [node for chunk in self.chunks for node in chunk.statements]


@dataclass(frozen=True)
class Draft:
    """The code of a first cell of our own and of each chunk, not yet formatted; and its marks."""

    cells: list[str]
    marks: list[Mark]


def read_script(text: str, file: Path | None, is_document: bool) -> Script:
    """Parse. Data files are sought from the script's folder, and then from the working one."""
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    pieces = document_pieces(text, file) if is_document else [Piece(text, 1, "r", path=file)]
    numbering = Numbering(file)
    chunks = [parsed(piece, numbering) for piece in pieces if is_translated(piece)]
    # People run a document's other chunks one by one.
    if not is_document and (problem := chunks[0].problem):
        raise BootError(f"{problem.replace('a syntax', 'Syntax', 1)}.")
    statements = [node for chunk in chunks for node in chunk.statements]
    rewrite(statements)
    folders = [*([file.absolute().parent] if file else []), Path.cwd()]
    return Script(pieces, chunks, numbering, Files(folders, words_of(statements)))


def draft(script: Script) -> Draft:
    """Translate a script, with checks of no more of its data than the code relies on.

    Code that is the same when only the columns that the script mentions are known needs no others.
    """
    fill_table()
    full = _walk(script, script.files)
    if not any(map(_CHECK.search, full.cells)):
        return full
    narrow = _walk(script, dataclasses.replace(script.files, is_narrow=True))
    first, second = ([_CHECK.sub("", cell) for cell in found.cells] for found in (full, narrow))
    return narrow if first == second else full


def _walk(script: Script, files: Files) -> Draft:
    t = Translator(script.statements, files)
    blocks = [chunk_steps(t, chunk) for chunk in script.chunks]
    steps = [step for steps in blocks for step in steps]
    settle_uncalled(t, steps)
    merge_variants(t, steps)
    layout = DocumentLayout(steps, t.names, script.numbering.path, script.numbering.elsewhere)
    loads = [loading for found in t.data_sets.values() for _, loading in found.values()]
    return Draft(
        [layout.written(part) for part in ([*layout.setup, *loads], *blocks)], layout.marks
    )
