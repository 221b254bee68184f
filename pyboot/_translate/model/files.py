"""Looking at the files that a script reads."""

import os
import warnings
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..._base.errors import BootError, BootWarning
from ..._base.memory import format_bytes
from .kinds import Kind
from .traits import Trait
from .values import ANY_COLUMN

Fate = Literal["saved", "removed"]
LARGEST_FILE = 50 * 2**20  # bytes
_CLEANING = {"sub", "gsub", "str_remove", "str_remove_all", "str_replace", "str_replace_all"}
_CONVERTING = {"as.numeric", "as.double", "as.integer"}


@dataclass(frozen=True)
class Sight:
    """What a look at a file has shown: its kind, unless it could not be read; and any trouble."""

    kind: Kind | None
    trouble: str | None = None


@dataclass(frozen=True)
class Written:
    """What the script itself puts in a file. With neither part, that is not known."""

    # All of its text or, for a table, a specimen that has the same columns.
    text: str | None = None
    kind: Kind | None = None  # of what it saves
    is_specimen: bool = False
    is_pickle: bool = False
    is_short: bool = False  # a table that may have one row, though its specimen has more


@dataclass
class Files:
    """The data files of one script. Each is read once, however often its statement is walked."""

    # Those that the script may be run from, the likeliest first.
    folders: Sequence[Path] = ()
    # Every word of the script that may name a column or an object.
    mentioned: Collection[str] = ()
    headings: Collection[str] = ()  # those of them that it gives to results
    # Whether the other columns are treated as unknown, to find out if the code relies on them.
    is_narrow: bool = False
    # The variables that the script reads among a frame's columns, where a column would hide them.
    exposed: set[str] = field(default_factory=set)
    # What it has written so far in this walk. A * stands for a part of a name that is computed.
    written: dict[Path, Written] = field(default_factory=dict)
    # The lines that read a file which it had not written, though it may in a later turn of a loop.
    foreign: set[tuple[int, Path]] = field(default_factory=set)
    # How many lines have been taken from the connection that reads each text.
    taken: dict[str, int] = field(default_factory=dict)
    # Whether it has sent to a file what Python lays out in its own way.
    has_other_layout: bool = False
    # What any walk has seen it do to a file, and what this one has asked of that in vain.
    fates: dict[tuple[Path, Fate], Written] = field(default_factory=dict)
    awaited: set[tuple[Path, Fate]] = field(default_factory=set)
    seen: dict[tuple[Path, str], Sight] = field(default_factory=dict)

    def start_walk(self) -> None:
        """Forget what the last walk had reached."""
        self.written, self.foreign, self.awaited, self.taken = {}, set(), set(), {}
        self.has_other_layout = False

    def fate(self, name: Path, what: Fate) -> Written | None:
        """Tell whether the script saves or removes a file anywhere. A later walk may know."""
        if (name, what) not in self.fates:
            self.awaited.add((name, what))
        return self.fates.get((name, what))

    @property
    def has_news(self) -> bool:
        """Whether this walk has learned something too late."""
        return not self.awaited.isdisjoint(self.fates)

    def find(self, name: Path) -> Path | None:
        """Return the file that a name stands for, if there is one."""
        paths = (folder / os.path.expanduser(name) for folder in self.folders)
        return next(filter(_is_file, paths), None)

    def look(self, name: Path, how: str, read: Callable[[Path], Kind]) -> Sight:
        """Read a file. ``how`` tells one way of reading from another."""
        if (path := self.find(name)) is None:
            return Sight(None, "was not found")
        if (path, how) not in self.seen:
            self.seen[path, how] = _read(path, read)
        kind, trouble = self.seen[path, how].kind, self.seen[path, how].trouble
        is_foreseen = kind and "is read as text" in str(trouble) and self._cleans_numbers
        return Sight(kind and self.narrowed(kind), None if is_foreseen else trouble)

    @property
    def _cleans_numbers(self) -> bool:
        """Whether the script itself takes marks out of text, and makes numbers of what is left."""
        words = set(self.mentioned)
        return "parse_number" in words or bool(words & _CONVERTING and words & _CLEANING)

    def narrowed(self, kind: Kind) -> Kind:
        """Return as much of a kind as this walk is to know."""
        if not self.is_narrow or kind.shape not in ("frame", "record"):
            return kind
        if kind.shape == "record":
            return kind.but(fields=tuple((k, self.narrowed(part)) for k, part in kind.fields))
        named = tuple(
            (name, column)
            for name, column in kind.fields
            if name in self.mentioned or name in kind.groups
        )
        return kind.but(fields=named, item=ANY_COLUMN, traits=kind.traits | Trait.NAMES_KNOWN)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):  # text that cannot be a file's name
        return False


def _read(path: Path, read: Callable[[Path], Kind]) -> Sight:
    if path.stat().st_size > LARGEST_FILE:
        return Sight(None, f"is over {format_bytes(LARGEST_FILE)}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            kind = read(path)
        except (BootError, OSError, ImportError) as error:
            return Sight(None, f"cannot be read ({str(error).rstrip('.')})")
    doubts = [str(w.message).rstrip(".") for w in caught if issubclass(w.category, BootWarning)]
    return Sight(kind, f"may be misread, in R too: {doubts[0]}" if doubts else None)
