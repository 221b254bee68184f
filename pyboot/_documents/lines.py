"""Lines of text that remember where they stand, however they are put together."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .pieces import Piece, Place, read_text


class Unfollowed(Exception):
    """Something that knitr would do, and that cannot be known without running R."""


class Line(NamedTuple):
    text: str
    place: Place


def lines_of(text: str, path: Path | None) -> list[Line]:
    texts = text.removesuffix("\n").split("\n")
    return [Line(line, Place(path, number)) for number, line in enumerate(texts, 1)]


def read_lines(path: Path) -> list[Line]:
    """Read a file that a document names."""
    if not path.is_file():
        raise Unfollowed(f"there is no file {path}")
    try:
        return lines_of(read_text(path), path)
    except (OSError, ValueError) as error:
        raise Unfollowed(f"{path} cannot be read ({error})") from None


def joined(lines: Sequence[Line]) -> str:
    return "\n".join(line.text for line in lines)


def piece_of(lines: Sequence[Line], language: str | None = None) -> Piece:
    """Make a piece of one line or more."""
    path, first = lines[0].place
    places = tuple(line.place for line in lines)
    is_run = all(place == (path, first + k) for k, place in enumerate(places))
    return Piece(joined(lines), first, language, path=path, places=() if is_run else places)
