"""A translated document as a Jupyter notebook, in format 4.5."""

import json
import re
from collections.abc import Sequence

from ..._documents.pieces import Piece
from .formatting import formatted
from .scripts import with_preamble

_FRONT_MATTER = re.compile(r"\A\s*---\n(.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL)
_FIELD = re.compile(r"^(title|subtitle|author):[ \t]*(\S.*?)[ \t]*$", re.MULTILINE)
_STYLES = {"title": "# {}", "subtitle": "**{}**", "author": "*{}*"}
# The cells are formatted in one go, with this line between them.
_BREAK = "# \ue002"


def notebook(pieces: Sequence[Piece], code: Sequence[str]) -> str:
    """Interleave the prose with the code, which starts with a cell of our own."""
    code = [with_preamble(code[0], code[1:]), *code[1:]]
    imports, *chunks = formatted(f"\n{_BREAK}\n".join(code) + "\n").split(f"{_BREAK}\n")
    remaining, cells = iter(chunks), []
    for k, piece in enumerate(pieces):
        if piece.language is None:
            cells.append(("markdown", piece.text if k else _FRONT_MATTER.sub(_title, piece.text)))
            continue
        cells += [("code", imports)]
        imports, source = "", next(remaining) if piece.language == "r" else ""
        if piece.language != "r" or piece.flag("eval") is False:
            cells.append(("markdown", f"````{piece.language}\n{piece.text}\n````"))
        cells.append(("code", source))
    written = [
        _cell(k, kind, source.strip("\n"))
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


def _title(front_matter: re.Match[str]) -> str:
    fields = _FIELD.findall(front_matter[1])
    return "".join(_STYLES[name].format(value.strip("\"'")) + "\n\n" for name, value in fields)


def _cell(number: int, kind: str, source: str) -> dict[str, object]:
    results: dict[str, object] = {"execution_count": None, "outputs": []} if kind == "code" else {}
    lines = re.findall(r"[^\n]*\n|[^\n]+", source)
    return {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, "source": lines, **results}
