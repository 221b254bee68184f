"""What a script changes in R's session, apart from its variables."""

import dataclasses
import itertools
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self, TypedDict, Unpack

from .bindings import Mask
from .python import text
from .values import Value

# What R attaches by itself, from the last to be searched to the first.
STANDARD_PACKAGES = ("base", "methods", "datasets", "utils", "grDevices", "graphics", "stats")


@dataclass(frozen=True)
class Place:
    """A package on R's search path or, if it has a mask, a frame."""

    name: str
    mask: Mask | None = field(default=None, compare=False)
    # The line of the branch or the loop after which it is there on some paths only; else 0.
    doubt: int = 0


class _Changes(TypedDict, total=False):
    search: tuple[Place, ...]
    has_hidden_names: bool
    defined_in_r: frozenset[str]
    generator: str | None
    sample_kind: str | None
    awaits_seed: bool
    doubt: int
    lasting_doubt: int
    folder: Path | None
    is_parallel: bool
    digits: int
    contrasts: tuple[str, ...] | None
    panels: Value | None
    picture: Value | None
    is_saved: bool
    plot: Value | None
    catches: frozenset[str]
    is_sunk: bool


@dataclass(frozen=True)
class Session:
    """The state at a point of the script. A line of 0 means that there is no such line."""

    search: tuple[Place, ...] = tuple(map(Place, STANDARD_PACKAGES))
    # Whether a statement that was left out, such as source(), may have made variables.
    has_hidden_names: bool = False
    # The functions that code which stays in R, such as source(), has defined.
    defined_in_r: frozenset[str] = frozenset()
    # What RNGkind() asked for. pyboot takes these with each seed.
    generator: str | None = None
    sample_kind: str | None = None
    awaits_seed: bool = False
    # The first line since the seed that was left out, and may have drawn.
    doubt: int = 0
    # One that may have changed the generator or an option for good.
    lasting_doubt: int = 0
    folder: Path | None = Path()  # the working one, from that in which the script starts
    is_parallel: bool = False  # by the option boot.parallel
    digits: int = 7  # the option of that name
    panels: Value | None = None  # the axes that the next plots go to
    picture: Value | None = None  # the file that plots go to
    is_saved: bool = False  # whether a ggplot has been written to it
    plot: Value | None = None  # the variable that holds the last ggplot, if that is known
    is_sunk: bool = False  # whether what is printed goes to a file
    contrasts: tuple[str, ...] | None = ()  # the option, if it was set; None if it is not known
    catches: frozenset[str] = frozenset()  # "error" and "warning", while some handler waits

    def but(self, **changes: Unpack[_Changes]) -> Self:
        """Return a copy with some changes."""
        return dataclasses.replace(self, **changes)

    def is_like(self, other: "Session") -> bool:
        """Tell whether code is translated alike in two sessions."""
        return self.but(doubt=0, picture=None, panels=None, plot=None) == other.but(
            doubt=0, picture=None, panels=None, plot=None
        ) and _is_same(self.panels, other.panels)

    def with_package(self, name: str) -> Self:
        """Attach a package. R leaves one that is attached already where it is."""
        earlier = [place for place in self.search if place.name == name and not place.mask]
        if not earlier:
            return self.but(search=(*self.search, Place(name)))
        if not earlier[0].doubt:
            return self
        # Now it is surely there: in its old place on some paths, and in front on the others.
        search = (Place(name) if place is earlier[0] else place for place in self.search)
        return self.but(search=(*search, earlier[0]))

    def joined(self, other: "Session", line: int) -> "Session":
        """Return what holds where two paths meet, after the statement at a line."""
        if self == other:
            return self
        is_same_generator = (self.generator, self.sample_kind) == (
            other.generator,
            other.sample_kind,
        )
        return Session(
            _joined_search(self.search, other.search, line),
            self.has_hidden_names or other.has_hidden_names,
            self.defined_in_r | other.defined_in_r,
            self.generator if is_same_generator else None,
            self.sample_kind if is_same_generator else None,
            self.awaits_seed or other.awaits_seed,
            self.doubt or other.doubt,
            self.lasting_doubt or other.lasting_doubt or (0 if is_same_generator else line),
            self.folder if self.folder == other.folder else None,
            self.is_parallel or other.is_parallel,
            max(self.digits, other.digits),
            self.panels if _is_same(self.panels, other.panels) else None,
            self.picture or other.picture,
            is_saved=self.is_saved or other.is_saved,
            plot=self.plot if _is_same(self.plot, other.plot) else None,
            catches=self.catches,
            contrasts=self.contrasts if self.contrasts == other.contrasts else None,
            is_sunk=self.is_sunk or other.is_sunk,
        )


def _joined_search(
    first: tuple[Place, ...], second: tuple[Place, ...], line: int
) -> tuple[Place, ...]:
    pairs = zip(first, second, strict=False)
    common = len(list(itertools.takewhile(lambda pair: pair[0] == pair[1], pairs)))
    others = (
        dataclasses.replace(p, doubt=p.doubt or line) for p in first[common:] + second[common:]
    )
    return (*first[:common], *{place.name: place for place in others}.values())


def _is_same(first: Value | None, second: Value | None) -> bool:
    return text(first) == text(second)
