"""The variables of the top level, and of each call of a function."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..._rlang.syntax import Node
from ..model.bindings import Binding, Lost, Mask
from ..model.kinds import Kind
from ..model.session import Session
from ..model.statements import Vacancy
from ..model.survey import Survey
from ..model.values import Value


@dataclass(eq=False)
class Scope:
    """The top level, or one call of a function."""

    survey: Survey
    parent: "Scope | None" = None
    # Each attempt adds a layer.
    bindings: ChainMap[str, Binding | Lost] = field(default_factory=ChainMap)
    masks: list[Mask] = field(default_factory=list)
    inherited: int = 0  # how many of those come from outside
    # What it read from the scopes round it, on which its translation depends.
    borrowed: dict[tuple[str, bool], Binding | Lost | None] = field(default_factory=dict)
    # Those that it reads from outside and then makes its own, which Python cannot do by one name.
    shadowed: set[str] = field(default_factory=set)
    # The kind of each value that it returns, and the kind that all are to be converted to.
    returns: list[Kind] = field(default_factory=list)
    result: Kind | None = None
    is_visible: bool = False  # whether R prints any of them
    dots: list[Value] | None = None
    defaults: dict[str, Node | None] = field(default_factory=dict)
    unsupplied: set[str] = field(default_factory=set)
    optional: set[str] = field(default_factory=set)  # supplied by only some of its calls
    declared: dict[str, bool] = field(default_factory=dict)  # assigned by <<-: is it global?
    lasting: dict[str, Binding | Lost] = field(default_factory=dict)  # after it has returned
    name: str = ""  # R's, of the function
    is_open: bool = False  # see Closure
    loops: int = 0
    copies: int = 1  # how often the code at hand is written, by loops that are written out
    branches: int = 0
    # The variables that have been set, at each break or next of the running loop; and a place
    # before it for their conversions.
    jumps: list[tuple[Mapping[str, Binding | Lost], Vacancy]] = field(default_factory=list)
    # The session at each of those, and at each return.
    exits: list[Session] = field(default_factory=list)

    @property
    def is_top(self) -> bool:
        """Whether it is the top level."""
        return self.parent is None

    @property
    def is_masked(self) -> bool:
        """Whether a frame's columns come before the variables."""
        return bool(self.masks)

    def inner(self, survey: Survey, masks: Sequence[Mask]) -> "Scope":
        """Open the scope of a function, whose own variables hide the columns of frames round it."""
        scope = Scope(survey, self, inherited=len(masks))

        def behind(mask: Mask) -> Mask:
            return lambda name, further: (
                further() if name in scope.bindings else mask(name, further)
            )

        scope.masks = list(map(behind, masks))
        return scope

    def find(self, name: str, function: bool = False) -> Binding | Lost | None:
        """Look a name up. For a call, R passes over what is not a function."""
        found = self.bindings.get(name)
        if isinstance(found, Lost) or (found and (not function or found.kind.shape == "function")):
            return found
        if self.parent is None:
            return None
        outer = self.borrowed[name, function] = self.parent.find(name, function)
        if found is None and name in self.survey.assigned and not function:
            self.shadowed.add(name)
        return outer

    def lacks(self, name: str) -> bool:
        """Tell whether a name is that of a parameter that has no value."""
        return name in self.unsupplied and name not in self.bindings

    def is_changed(self, name: str) -> bool:
        """Tell whether part of a variable is assigned to, here or further out."""
        return name in self.survey.changed or bool(self.parent and self.parent.is_changed(name))
