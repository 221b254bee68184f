"""A script to be checked: the code to run, and how to point at its lines."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._base.checks import shown
from ..._base.errors import BootError
from ..._documents.pieces import Piece, read_pieces

_LANGUAGES = {"r": "R", "python": "Python"}
_LONGEST_QUOTE = 70


@dataclass(frozen=True)
class Script:
    path: Path
    # The code that is to be run.
    pieces: tuple[Piece, ...]

    @property
    def lines(self) -> list[str]:
        """The code at its own line numbers, with empty lines for everything else."""
        lines: list[str] = []
        for piece in self.pieces:
            lines += [""] * (piece.line - 1 - len(lines)) + piece.text.split("\n")
        return lines

    def place(self, line: int) -> int | str:
        """Return a line's number or, in a notebook, its cell and its number there."""
        piece = next((p for p in reversed(self.pieces) if p.line <= line), self.pieces[0])
        return line if piece.cell is None else f"{line - piece.line + 1} of cell {piece.cell}"

    def at(self, line: int) -> str:
        return f"line {self.place(line)} of {self.path.name}"

    def quote(self, line: int) -> str:
        """Point at a line, and show how it begins."""
        text = "".join(self.lines[line - 1 : line]).strip()
        cut = text[: _LONGEST_QUOTE - 3] + "..." if len(text) > _LONGEST_QUOTE else text
        return f"{self.at(line)} (`{cut}`)"

    @property
    def words(self) -> set[str]:
        """Everything that could be a variable's name, spelled as by `common_name`."""
        text = "\n".join(self.lines)
        return {
            common_name(word) for word in re.findall(r"\w+", text) + re.findall(r"[\w.]+", text)
        }


def common_name(name: str) -> str:
    """Spell a name so that R's and its port's are equal: ``var.t0`` and ``var_t0``, ``lambda_``."""
    return name.replace(".", "_").rstrip("_")


def read_script(argument: str, given: Any, language: str) -> Script:
    if not isinstance(given, str | os.PathLike):
        raise BootError(f"{argument} must be the name of a file; got {shown(given)}.")
    path = Path(given).expanduser().absolute()
    if not path.is_file():
        raise BootError(f"{argument} must be a file; there is none at {path}. Check the name.")
    code = [piece for piece in read_pieces(path) if piece.language == language]
    if not code:
        raise BootError(
            f"{argument} must hold {_LANGUAGES[language]} code; {os.fspath(given)} has none. Give "
            "the R script first and its port second."
        )
    wanted = [piece for piece in code if piece.flag("eval") is not False]
    return Script(path, tuple(wanted or [Piece("", 1, language)]))
