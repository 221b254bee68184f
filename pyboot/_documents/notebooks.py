"""The cells of a Jupyter notebook."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from .chunk_options import commented_options
from .lines import Unfollowed
from .pieces import Piece

_TAGS = {"raises-exception": ("error", "TRUE"), "skip-execution": ("eval", "FALSE")}


def notebook_pieces(text: str, path: Path) -> Iterator[Piece]:
    notebook = json.loads(text)
    about = notebook.get("metadata", {})
    language = about.get("kernelspec", {}).get("language")
    language = (language or about.get("language_info", {}).get("name", "python")).lower()
    line = 1
    for number, cell in enumerate(notebook["cells"], 1):
        lines = re.split(r"\r\n?|\n", "".join(cell["source"]))
        piece = Piece("\n".join(lines), line, cell=number, path=path)
        line += len(lines)
        if cell["cell_type"] != "code":
            yield piece
            continue
        tags = cell.get("metadata", {}).get("tags", [])
        options = dict(_TAGS[tag] for tag in tags if tag in _TAGS)
        # To Jupyter, options that cannot be read are comments.
        with suppress(Unfollowed):
            options |= commented_options(lines, language)[0]
        runs, goes_on = options.get("eval") != "FALSE", options.get("error") == "TRUE"
        yield replace(piece, language=language, options=options, runs=runs, goes_on=goes_on)
