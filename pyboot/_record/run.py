"""The fields of a run: data only."""

import dataclasses
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import as_floats, check_vector, shown
from .._base.errors import BootError
from .._engine.outputs import names_of
from .._resampling.plans import Plan
from .kinds import CASES, RunKind


@dataclass(frozen=True)
class Provenance:
    """What R guesses from a run's call, and what is needed to draw its resamples again."""

    kind: RunKind = CASES
    # The optional arguments that were supplied, of those that headings depend on.
    supplied: frozenset[str] = frozenset()
    # None where the run did not resample cases, or its resamples are not known.
    plan: Plan | None = None
    # Why R, asked for these resamples, would draw others.
    r_misreplays: str | None = None
    # Whether R computed the replicates, so that ties with t0 follow R's literal rule.
    from_r: bool = False
    # The heading of a scheme that R does not have.
    title: str | None = None
    # For each column that is linear in the frequencies: its sum, and its exact influence values.
    linear: dict[int, tuple[float, Floats]] = field(default_factory=dict)
    # For joined runs, the seed of each part after the first.
    later_seeds: tuple[Ints, ...] = ()
    # What `extend` needs, beyond the run's fields, to call the function again.
    arguments: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False, repr=False)
class Run:
    """The fields of `pyboot.BootResult`, which documents them."""

    t0: Floats | None
    t: Floats
    _: KW_ONLY
    R: Any = None
    data: Any = None
    seed: Ints | None = None
    statistic: Callable[..., Any] | None = None
    sim: str = "ordinary"
    call: str = "BootResult(t0 = t0, t = t)"
    stype: str | None = None
    strata: Any = None
    weights: Floats | None = None
    names: tuple[str, ...] | None = None
    kwargs: dict[str, Any] = field(default_factory=dict)
    L: Floats | None = None
    pred_i: Ints | None = None
    ran_gen: Callable[..., Any] | None = None
    mle: Any = None
    ran_args: Any = None
    l: float | None = None
    endcorr: bool | None = None
    n_sim: int | None = None
    norm: bool | None = None
    theta: Floats | None = None
    _provenance: Provenance = field(default_factory=Provenance)

    def __post_init__(self) -> None:
        if self.t0 is not None:
            self.names = self.names or names_of(self.t0)
            values = list(self.t0.values()) if isinstance(self.t0, dict) else self.t0
            self.t0 = check_vector("t0", values, finite=False).copy()
        self.t = replicates_of(self)
        if self.R is None:
            self.R = len(self.t)
        if self.names is not None:
            self.names = tuple(self.names)
            if len(self.names) != self.t.shape[1]:
                raise BootError(
                    f"names must have one entry per output ({self.t.shape[1]}); "
                    f"got {shown(self.names)}."
                )


def replicates_of(run: Run) -> Floats:
    """Return ``t`` as a matrix of floats, checked afresh because people filter and replace it."""
    t = as_floats("t", run.t)
    t = t[:, np.newaxis] if t.ndim == 1 else t
    if t.ndim != 2 or (run.t0 is not None and t.shape[1] != np.size(run.t0)):
        raise BootError(
            f"t must have one row per replicate and one column per value of t0 "
            f"({np.size(run.t0)}); got shape {np.shape(run.t)}."  # type: ignore[arg-type]
        )
    return t


def estimates_of(run: Run) -> Floats:
    """Return ``t0``, for the analyses that cannot do without it."""
    if run.t0 is None:
        raise BootError(
            "This run has no t0, because it was made with orig_t=False. Run it with "
            "orig_t=True, or pass t0= and t= where the function takes them."
        )
    return np.ravel(as_floats("t0", run.t0))


def origin_of(run: Run) -> Provenance:
    """Return how a run was made."""
    return run._provenance


def kind_of(run: Run) -> RunKind:
    """Return the kind of a run, which says what can be done with it."""
    return run._provenance.kind


def amend_origin(run: Run, **changes: Any) -> None:
    """Change what a run records of how it was made. Copies of the run keep what they had."""
    run._provenance = dataclasses.replace(run._provenance, **changes)


def check_run(boot_out: Any, name: str = "boot_out") -> Run:
    """Require a finished run."""
    if not isinstance(boot_out, Run):
        raise BootError(
            f"{name} must be the result of boot() or a similar function; got "
            f"{type(boot_out).__name__}. Wrap replicates made elsewhere as BootResult(t0=, t=)."
        )
    return boot_out
