"""The allowances that there is evidence for, for one value."""

import enum
from dataclasses import dataclass, field

from .unsteady import Timed


class Positions(enum.Enum):
    """Whether a value holds positions, which Python counts from 0."""

    NO = enum.auto()
    MAYBE = enum.auto()
    YES = enum.auto()
    # It counts the turns of a while loop.
    COUNTER = enum.auto()


class Clock(enum.Enum):
    """Whether a value comes from the clock, or from something else that no two runs share."""

    NO = enum.auto()
    PARTLY = enum.auto()
    ONLY = enum.auto()


@dataclass(frozen=True)
class Leeway:
    """By default, there is none."""

    # The least precise function that the value depends on, and what its answer is good for.
    iteration: str = ""
    iteration_rtol: float = 0.0
    positions: Positions = Positions.NO
    # It was made by replicate() or its like, so even a square matrix may be transposed.
    is_by_columns: bool = False
    # Digits may have cancelled, and left a rounding error in place of zero.
    may_cancel: bool = False
    # A tiny one of these is a result.
    has_probabilities: bool = False
    clock: Clock = Clock.NO
    timed: Timed = field(default_factory=Timed)
    # A for loop has left it behind; a plot has.
    is_counter: bool = False
    is_plot: bool = False

    @property
    def is_position(self) -> bool:
        return self.positions == Positions.YES

    @property
    def looser(self) -> str:
        return f"within {self.iteration_rtol:g}, as {self.iteration} is no more precise"


# What the report says of each.
FROM_ZERO = "positions, which count from 0"
NEAR_ZERO = "rounding errors around zero"
CLOCK = "clocks and facts of the machine, left out"
# The most that is taken for a rounding error where nothing gives a scale.
ROUNDING_ERROR = 1e-12
