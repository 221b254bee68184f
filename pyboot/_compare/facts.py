"""What a call was given and what it gave, in one form for both languages."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._analysis.replicates import has_strict_ties
from .._base.arrays import Floats
from .._base.errors import BootError
from .._record.run import Run, estimates_of, kind_of, origin_of, replicates_of
from .._robjects.values import BINOMIAL_KIND
from .._tables.strata import Strata, check_strata
from .columns import Table

# The first words of a state, which are enough to tell any two apart.
Position = tuple[int, ...]
# Stands for any function among the settings. calls.R has the same words.
FUNCTION = "a function"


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
    # What it returned, by field, unless that was a run.
    results: dict[str, Floats] | None = None
    data: Table | None = None
    # By their names in Python, as `plain_settings` gives them. None is one that was not given.
    settings: dict[str, Any] = field(default_factory=dict)
    start: Position | None = None

    # The rest only helps to name a cause.
    cases: float = np.inf
    simulates: bool = False
    strict_ties: bool = True
    # The R source of the statistic.
    source: str | None = None
    # Why R's result is known to be wrong.
    faults: tuple[str, ...] = ()


def position_of(state: Any) -> Position | None:
    if state is None or not len(state):
        return None
    kinds, *words = np.asarray(state[:7]).astype(np.int32).tolist()
    return kinds % BINOMIAL_KIND, *words


def replicates_in(run: Run) -> Replicates:
    return Replicates(None if run.t0 is None else estimates_of(run), replicates_of(run), run.names)


def facts_of_run(run: Run, data: Table | None = None) -> Facts:
    """Describe the call that made a run."""
    return Facts(
        kind_of(run).r_name,
        replicates_in(run),
        data=data,
        settings=_run_settings(run),
        start=position_of(run.seed),
        cases=run.n_sim or np.ravel(getattr(run.data, "shape", np.inf))[0],
        simulates=origin_of(run).plan is None or run.ran_gen is not None,
        strict_ties=has_strict_ties(run),
    )


def _run_settings(run: Run) -> dict[str, Any]:
    plan = origin_of(run).plan
    names = ("R", "sim", "stype", "l", "endcorr", "n_sim", "norm", "mle", "ran_args", "L")
    given = {name: getattr(run, name) for name in names if getattr(run, name) is not None}
    if plan is not None and run.sim == "ordinary":
        given["simple"] = plan.stages[0].one_by_one
    if run.stype is not None:
        # A run that was given no weights has a vector of equal ones.
        given["weights"] = run.weights if getattr(run.weights, "ndim", 0) == 2 else None
        given["m"] = 0 if run.pred_i is None else np.shape(run.pred_i)[-1]
    settings = plain_settings(given | run.kwargs)
    try:
        strata = plan.strata if plan is not None else _strata(run.strata)
    except BootError:  # labels that R could not use either
        return settings
    return settings | {"strata": Strata(strata.codes) if len(strata.sizes) > 1 else None}


def _strata(labels: Any) -> Strata:
    if labels is None:
        return check_strata(None, 1)
    if np.ndim(labels) == 2:  # censboot's, of which the first column is for the failures
        labels = pd.DataFrame(labels).iloc[:, 0]
    return check_strata(labels, len(labels))


def plain_settings(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Keep what both languages can express: flags, words, numbers and whether there is a function.

    The elements of a named list count as settings of their own.
    """
    settings: dict[str, Any] = {}
    for name, value in arguments.items():
        if isinstance(value, Mapping):
            settings |= plain_settings({f'{name}["{key}"]': item for key, item in value.items()})
        elif value is None or isinstance(value, bool | np.bool_):
            settings[name] = value if value is None else bool(value)
        elif callable(value) or (isinstance(value, str) and value == FUNCTION):
            settings[name] = FUNCTION
        elif (flat := _flat(value)) is not None:
            settings[name] = flat
    return settings


def _flat(value: Any) -> Floats | tuple[str, ...] | None:
    if isinstance(value, list | tuple) and not all(map(np.isscalar, value)):
        return None
    if not isinstance(value, str | numbers.Real | list | tuple | range | np.ndarray | pd.Series):
        return None
    array = np.asarray(value).ravel()
    if array.dtype.kind in "biuf":
        return array.astype(float)
    return tuple(map(str, array)) if all(isinstance(item, str) for item in array) else None
