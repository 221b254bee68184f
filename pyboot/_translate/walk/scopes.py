"""What each name stands for at a point in the script."""

import ast
from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..._rlang.syntax import Node
from ..model.kinds import Kind, Untranslatable
from ..model.lines import Mark
from ..model.python import plus
from ..model.survey import Survey
from ..model.values import Value


@dataclass(frozen=True)
class Binding:
    """A Python variable. One that counts ``from_zero`` holds R's value less 1."""

    name: str
    kind: Kind
    from_zero: bool = False

    def value(self, source: str | None = None) -> Value:
        """Read it."""
        code = plus(ast.Name(self.name), int(self.from_zero))
        return Value(code, self.kind, shared=not self.from_zero, rows=self.name, source=source)


@dataclass(frozen=True)
class Lost:
    """A variable whose statement was not translated, or whose kind depends on the path taken."""

    line: int
    mark: Mark = field(compare=False)

    @property
    def is_ambiguous(self) -> bool:
        """Whether it is the latter."""
        return self.mark.source is None


class DependsOnGap(Untranslatable):
    """A statement needs a variable that was lost."""

    def __init__(self, name: str, lost: Lost) -> None:
        why = f", after which {lost.mark.reason}" if lost.is_ambiguous else ""
        super().__init__(f"it needs {name}, from line {lost.line}{why}")
        self.lost = lost


# Gives a name's value from a data frame. It gets the function that looks further out.
Mask = Callable[[str, Callable[[], Value | None]], Value | None]


@dataclass(eq=False)
class Scope:
    """The top level, or one call of a function."""

    survey: Survey
    parent: "Scope | None" = None
    # Each branch and each pass of a loop adds a layer.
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
    declared: dict[str, str] = field(default_factory=dict)  # "global" or "nonlocal"
    loops: int = 0
    # The variables that have been set, at each break or next of the running loop.
    jumps: list[Mapping[str, Binding | Lost]] = field(default_factory=list)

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

    def is_changed(self, name: str) -> bool:
        """Tell whether part of a variable is assigned to, here or further out."""
        return name in self.survey.changed or bool(self.parent and self.parent.is_changed(name))
