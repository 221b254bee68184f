"""What one walk passes on to the next."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..._rlang.syntax import Function
from ..model.kinds import Kind
from .numbering import ELSEWHERE, Numbering

if TYPE_CHECKING:
    from .chunks import Chunk


@dataclass
class Hindsight:
    """What a walk has learned too late to use. If it grows, the walk is made again."""

    # All that ``<<-`` puts in a variable, by its name and whether it is global.
    widened: dict[tuple[str, bool], Kind] = field(default_factory=dict)
    # All that a function which is held as a value is called with.
    served: dict[Function, list[Kind]] = field(default_factory=dict)
    written: set[Function] = field(default_factory=set)  # though their first call failed
    # The files that are sourced, and the numbers of their lines.
    sourced: dict[Path, "Chunk"] = field(default_factory=dict)
    # The folders of which every file is sourced, whatever its name. No module may stand there.
    all_sourced: set[Path] = field(default_factory=set)
    numbering: Numbering = field(default_factory=lambda: Numbering(None, 2 * ELSEWHERE))
    keeps_names: bool = False  # even in loops and statistics, since something asks for them
    # Whether constants choose the code though an edit may change them, so that more is known.
    is_literal: bool = False
    could_be_literal: bool = False
    prints_names: bool = False  # whether that is only to print them, which is not worth a gap
    may_print_names: bool = True
    has_grown: bool = False
    may_grow: bool = True

    def ask_for_names(self, only_to_print: bool = False) -> None:
        """Have the next walk keep names."""
        if self.may_grow and not self.keeps_names and (self.may_print_names or not only_to_print):
            self.keeps_names = self.has_grown = True
            self.prints_names = only_to_print

    def note_written(self, function: Function) -> None:
        """Have the next walk give the cause at a call that fails, not at the definition."""
        self.has_grown |= self.may_grow and function not in self.written
        self.written.add(function)
