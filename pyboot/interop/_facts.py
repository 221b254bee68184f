"""What a call was given and what it gave, in one form for both languages."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._analysis.replicates import has_strict_ties
from .._base.arrays import Floats
from .._record.run import Run, estimates_of, kind_of, origin_of, replicates_of


@dataclass(frozen=True, eq=False)
class Replicates:
    """The numbers of a run."""

    t0: Floats | None
    t: Floats
    names: tuple[str, ...] | None = None

    @property
    def table(self) -> Floats:
        """One column for each output, with t0, if there is one, on top of t."""
        return self.t if self.t0 is None else np.vstack([self.t0, self.t])


@dataclass(frozen=True, eq=False)
class Facts:
    """One call. What is None or absent is not known, and is not compared."""

    # R's name for the function.
    function: str
    # Those that the call made, or else those of the run that it was given.
    replicates: Replicates | None = None
    # By their names in Python.
    settings: dict[str, Any] = field(default_factory=dict)

    # The rest only helps to name a cause.
    cases: float = np.inf
    simulates: bool = False
    strict_ties: bool = True
    # The R source of the statistic.
    source: str | None = None


def replicates_in(run: Run) -> Replicates:
    return Replicates(None if run.t0 is None else estimates_of(run), replicates_of(run), run.names)


def facts_of_run(run: Run) -> Facts:
    """Describe the call that made a run."""
    return Facts(
        kind_of(run).r_name,
        replicates_in(run),
        _settings(run),
        cases=run.n_sim or np.ravel(getattr(run.data, "shape", np.inf))[0],
        simulates=origin_of(run).plan is None or run.ran_gen is not None,
        strict_ties=has_strict_ties(run),
    )


def _settings(run: Run) -> dict[str, Any]:
    plan = origin_of(run).plan
    return {"sim": run.sim, "stype": run.stype, "strata": plan and plan.strata}
