"""What a run draws, kept as plain data so that its resamples can be drawn again."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._base.arrays import Floats, Ints
from .._random.stream import Stream
from .._tables.strata import Strata
from . import cases, censored, series, weighted
from .tiles import Put, shifted

# Each is called as scheme(stream, put, count, strata, **settings). Stored results refer to the
# names and to the settings, so neither may change.
SCHEMES: dict[str, Callable[..., None]] = {
    "ordinary": cases.ordinary,
    "balanced": cases.balanced,
    "permutation": cases.permutation,
    "antithetic": cases.antithetic,
    "weighted ordinary": weighted.weighted,
    "weighted balanced": weighted.weighted_balanced,
    "fixed blocks": series.fixed_blocks,
    "geometric blocks": series.geometric_blocks,
    "censored cases": censored.censored_cases,
    "failure and censoring": censored.failure_and_censoring,
}


@dataclass(frozen=True, eq=False)
class Stage:
    """Consecutive resamples drawn in one go."""

    scheme: str
    count: int
    settings: dict[str, Any] = field(default_factory=dict)
    # Whether each resample is drawn before the next, as under simple=True.
    one_by_one: bool = False
    # The stream's state at the first draw. None means wherever the previous stage ended.
    state: Ints | None = None

    def draw(self, stream: Stream, put: Put, strata: Strata) -> None:
        """Draw the stage from ``stream``, wherever that is."""
        scheme = SCHEMES[self.scheme]
        if self.one_by_one:
            for row in range(self.count):
                scheme(stream, shifted(put, row), 1, strata, **self.settings)
        elif self.count:
            scheme(stream, put, self.count, strata, **self.settings)


@dataclass(frozen=True, eq=False)
class Plan:
    """A matrix of indices with ``width`` columns, described by the stages that draw its rows."""

    strata: Strata
    width: int
    stages: tuple[Stage, ...]
    # The matrix itself, where it is so small that drawing it again would cost more.
    kept: Ints | None = None

    @property
    def count(self) -> int:
        """The number of resamples."""
        return sum(stage.count for stage in self.stages)

    def draw(self, stream: Stream, put: Put) -> "Plan":
        """Draw from ``stream``, and return the plan with the state that each stage began at."""
        stages = []
        with stream.lock:  # another thread's draws in between would spoil the replay
            for first_row, stage in self.placed_stages():
                stages.append(dataclasses.replace(stage, state=stream.state()))
                stage.draw(stream, shifted(put, first_row), self.strata)
        return Plan(self.strata, self.width, tuple(stages))

    def replay(self, put: Put, rows: slice) -> None:
        """Draw again at least the given rows, leaving every other stream alone."""
        first_state = self.stages[0].state
        assert first_state is not None, "only a plan that has a starting point can be replayed"
        stream = Stream(first_state)
        can_skip = all(stage.state is not None for stage in self.stages)
        for first_row, stage in self.placed_stages():
            if first_row >= rows.stop or (can_skip and first_row + stage.count <= rows.start):
                continue
            if stage.state is not None:
                stream.restore(stage.state)
            stage.draw(stream, shifted(put, first_row), self.strata)

    def starting_at(self, state: Ints) -> "Plan":
        """Return the plan of a run that drew all its stages without a break, from ``state``."""
        first = dataclasses.replace(self.stages[0], state=state)
        return Plan(self.strata, self.width, (first, *self.stages[1:]))

    def placed_stages(self) -> Iterator[tuple[int, Stage]]:
        """Yield each stage with the number of its first row."""
        first_row = 0
        for stage in self.stages:
            yield first_row, stage
            first_row += stage.count


def case_plan(
    strata: Strata,
    sim: str,
    counts: Sequence[int],
    *,
    weights: Floats | None = None,
    influence: Floats | None = None,
    simple: bool = False,
) -> Plan:
    """Plan a run of ``boot``. ``weights`` has one normalised row per entry of ``counts``."""
    if weights is None:
        settings = {"influence": influence} if sim == "antithetic" else {}
        return Plan(strata, strata.n, (Stage(sim, sum(counts), settings, simple),))
    stages = (
        Stage(f"weighted {sim}", count, {"weights": row}, simple)
        for count, row in zip(counts, weights, strict=True)
    )
    return Plan(strata, strata.n, tuple(stages))


def joined_plan(plans: Sequence[Plan]) -> Plan:
    """Stack the rows of drawn plans that have the same strata and width."""
    stages = tuple(stage for plan in plans for stage in plan.stages)
    return Plan(plans[0].strata, plans[0].width, stages)
