"""A translated document as a Jupyter notebook, in format 4.5."""

import ast
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..._documents.pieces import Piece
from .formatting import formatted
from .scripts import with_preamble

_FRONT_MATTER = re.compile(r"\A\s*---\n(.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_PARAGRAPH_END = re.compile(r"\n[ \t]*\n")
_FIELD = re.compile(r"^(title|subtitle|author):[ \t]*(\S.*?)[ \t]*$", re.MULTILINE)
_STYLES = {"title": "# {}", "subtitle": "**{}**", "author": "*{}*"}
# The cells are formatted in one go, with this line between them.
_BREAK = "# \ue002"


def is_translated(piece: Piece) -> bool:
    """Tell whether `notebook` expects code for a piece."""
    return piece.language == "r" or piece.problem is not None


def notebook(pieces: Sequence[Piece], code: Sequence[str]) -> str:
    """Interleave the prose with the code, which starts with a cell of our own."""
    code = [with_preamble(code[0], code[1:]), *code[1:]]
    imports, *chunks = formatted(f"\n{_BREAK}\n".join(code) + "\n").split(f"{_BREAK}\n")
    cells = [cell for cell in _cells(pieces, iter(chunks)) if cell[1].strip()]
    first = next((k for k, (kind, _) in enumerate(cells) if kind == "code"), len(cells))
    cells.insert(first, ("code", imports))
    written = [
        _cell(k, kind, (_quiet(source) if kind == "code" else source).strip("\n"))
        for k, (kind, source) in enumerate(cells)
        if source.strip()
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    whole = {
        "cells": written,
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


@dataclass
class _Prose:
    """Prose with its inline code as it was typed."""

    text: str = ""
    begins_file: bool = False
    # The translations of the code within it, by their offsets.
    code: list[tuple[int, str]] = field(default_factory=list)

    def add(self, piece: Piece, translation: str) -> None:
        if piece.language is None:
            self.begins_file |= not self.text and piece.line == 1
            self.text += piece.text
        elif piece.is_inline:
            self.text += f"`r {piece.text}`"
        if translation.strip():
            self.code.append((len(self.text), translation))

    def cells(self) -> Iterator[tuple[str, str]]:
        """Put code after its paragraph, which stays whole."""
        front_matter = _FRONT_MATTER.match(self.text) if self.begins_file else None
        start = front_matter.end() if front_matter else 0
        title = _title(front_matter) if front_matter else ""
        for offset, translation in (*self.code, (len(self.text), "")):
            gap = _PARAGRAPH_END.search(self.text, offset)
            end = start if offset <= start else gap.start() if gap else len(self.text)
            yield from (("markdown", title + self.text[start:end]), ("code", translation))
            title, start = "", end


def _cells(pieces: Sequence[Piece], code: Iterator[str]) -> Iterator[tuple[str, str]]:
    # What the reader has put before the first line waits too, so that the title comes first.
    prose, awaits_prose = _Prose(), True
    for piece in pieces:
        translation = next(code) if is_translated(piece) else ""
        is_aside = awaits_prose and (piece.is_made or piece.problem is not None)
        if not (piece.is_inline or is_aside or (awaits_prose and piece.language is None)):
            yield from prose.cells()
            prose = _Prose()
        awaits_prose = piece.is_inline or is_aside
        if awaits_prose or piece.language is None:
            prose.add(piece, translation)
            continue
        is_shown = piece.language != "r" or not piece.runs
        if is_shown and piece.problem is None and piece.text.strip():
            yield "markdown", f"````{piece.language}\n{piece.text}\n````"
        yield "code", translation
    yield from prose.cells()


def _title(front_matter: re.Match[str]) -> str:
    fields = _FIELD.findall(front_matter[1])
    return "".join(_STYLES[name].format(value.strip("\"'")) + "\n\n" for name, value in fields)


def _quiet(source: str) -> str:
    """A cell shows its last value. R has printed what it should, and a plot would draw again."""
    match ast.parse(source).body[-1:]:
        case [ast.Expr(ast.Call(ast.Name("in_r")), lineno=first)]:
            lines = source.split("\n")
            return "\n".join([*lines[: first - 1], f"_ = {lines[first - 1]}", *lines[first:]])
    return source


def _cell(number: int, kind: str, source: str) -> dict[str, object]:
    results: dict[str, object] = {"execution_count": None, "outputs": []} if kind == "code" else {}
    lines = re.findall(r"[^\n]*\n|[^\n]+", source)
    return {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": lines, **results}
