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
from ..._documents.pieces import Piece, named_from
from ..._documents.reader import read_pieces
from ..findings import Place

_LANGUAGES = {"r": "R", "python": "Python"}
_LONGEST_QUOTE = 70


class Code(NamedTuple):
    """A script's text, a chunk or a cell."""

    text: str
    # Of each line of the text.
    places: tuple[Place, ...]
    # Whether the script goes on after an error here.
    may_fail: bool = False
    # R code that is evaluated just before the piece, and tells whether it is run.
    condition: str | None = None
    # Whether it stands in the prose.
    is_inline: bool = False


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
    def inline(self) -> frozenset[Place]:
        return frozenset(
            place for piece in self.pieces if piece.is_inline for place in piece.places
        )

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
    pieces = read_pieces(path)
    if all(piece.language != language or piece.is_made for piece in pieces):
        is_swapped = any(piece.language in _LANGUAGES and not piece.is_made for piece in pieces)
        cure = " Give the R script first and its port second." * is_swapped
        raise BootError(
            f"{argument} must hold {_LANGUAGES[language]} code; {path.name} has none.{cure}"
        )
    wanted = [piece for piece in pieces if piece.language == language and piece.runs]
    return Script(
        path,
        tuple(_code(path, piece) for piece in wanted),
        tuple(
            Unfollowed(_places(path, piece)[0], reason)
            for piece in pieces
            if (reason := _problem(piece, language))
        ),
    )


def _problem(piece: Piece, language: str) -> str | None:
    if language == piece.language == "python":  # in a port, such a chunk is run
        return piece.condition and "R decides whether this chunk runs; it was run regardless"
    return piece.problem


def _code(path: Path, piece: Piece) -> Code:
    # A sentence often needs a package, or another chapter, that the analysis does not.
    may_fail = piece.goes_on or piece.is_inline
    return Code(piece.text, _places(path, piece), may_fail, piece.condition, piece.is_inline)


def _places(path: Path, piece: Piece) -> tuple[Place, ...]:
    offsets = range(piece.text.count("\n") + 1)
    if piece.cell is not None:
        return tuple(Place(path.name, offset + 1, piece.cell) for offset in offsets)
    places = list(map(piece.place, offsets))
    names = {file: named_from(path, file) for file in dict(places)}
    return tuple(Place(names[file], line) for file, line in places)
