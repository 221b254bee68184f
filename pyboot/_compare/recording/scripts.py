"""A script to be checked: the code to run, and how to point at its lines.

Only this module of the checker knows about documents. Everywhere else, a line is a number that
runs on from 1 through all the pieces of code, whichever file each comes from.
"""

import functools
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..._base.checks import shown
from ..._base.errors import BootError
from ..._documents.pieces import Piece, read_pieces
from ..findings import Place

_LANGUAGES = {"r": "R", "python": "Python"}
_LONGEST_QUOTE = 70
_FOREIGN_CODE = ("child", "file", "code", "ref.label")


class Code(NamedTuple):
    """A script's text, a chunk or a cell."""

    text: str
    # Of each line of the text.
    places: tuple[Place, ...]
    # Whether the script goes on after an error here.
    may_fail: bool = False
    # R code that is evaluated just before the piece, and tells whether it is run.
    condition: str | None = None


class Unfollowed(NamedTuple):
    """Something in a document that might run code, and that the reader could not follow."""

    place: Place
    reason: str


@dataclass(frozen=True)
class Script:
    path: Path
    pieces: tuple[Code, ...]
    unfollowed: tuple[Unfollowed, ...] = ()

    @functools.cached_property
    def lines(self) -> list[str]:
        return [line for piece in self.pieces for line in piece.text.split("\n")]

    @functools.cached_property
    def _places(self) -> list[Place]:
        return [place for piece in self.pieces for place in piece.places]

    @property
    def digest(self) -> str:
        """Of the code alone, so that it survives other line ends and an edit of the prose."""
        code = "\0".join(f"{piece.condition}\0{piece.text}" for piece in self.pieces)
        return hashlib.sha256(code.encode()).hexdigest()

    def place(self, line: int) -> Place | None:
        return self._places[line - 1] if 0 < line <= len(self._places) else None

    def at(self, line: int) -> str:
        return str(self.place(line) or f"the start of {self.path.name}")

    def quote(self, line: int) -> str:
        """Point at a line, and show how it begins."""
        text = "".join(self.lines[line - 1 : line]).strip()
        cut = text[: _LONGEST_QUOTE - 3] + "..." if len(text) > _LONGEST_QUOTE else text
        return f"{self.at(line)} (`{cut}`)"


def existing_file(argument: str, given: object) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise BootError(f"{argument} must be the name of a file; got {shown(given)}.")
    path = Path(given).expanduser().absolute()
    if not path.is_file():
        raise BootError(f"{argument} must be a file; there is none at {path}. Check the name.")
    return path


def read_script(argument: str, given: object, language: str) -> Script:
    path = existing_file(argument, given)
    code = [piece for piece in read_pieces(path) if piece.language == language]
    if not code:
        raise BootError(
            f"{argument} must hold {_LANGUAGES[language]} code; {path.name} has none. Give "
            "the R script first and its port second."
        )
    wanted = [piece for piece in code if piece.flag("eval") is not False]
    unfollowed = (
        Unfollowed(Place(path.name, piece.line - 1), f"the chunk's option {option} is not followed")
        for piece in wanted
        for option in _FOREIGN_CODE
        if option in piece.options
    )
    return Script(path, tuple(_code(path, piece) for piece in wanted), tuple(unfollowed))


def _code(path: Path, piece: Piece) -> Code:
    first = piece.line if piece.cell is None else 1
    lines = range(first, first + piece.text.count("\n") + 1)
    is_computed = "eval" in piece.options and piece.flag("eval") is None
    return Code(
        piece.text,
        tuple(Place(path.name, line, piece.cell) for line in lines),
        bool(piece.flag("error")),
        piece.options["eval"].removeprefix("!expr") if is_computed else None,
    )
