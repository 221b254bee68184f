"""Explaining why a run stopped, and handing over the rows that it finished."""

import contextlib
import inspect
from typing import Any

import numpy as np
import pandas as pd
from pandas.errors import InvalidIndexError

from .._base.arrays import Floats, Ints
from .._base.errors import StatisticError
from .._tables.cases import is_pandas
from .outputs import ReplicateFault
from .tasks import STYPES, Task

ALIGNMENT_HINT = (
    "If the statistic combines pandas objects, mind label alignment: pandas aligns "
    "fitted + resid.iloc[i] back to the original order. Use resid.to_numpy()[i]."
)
_PARTIAL_NOTE = "finished rows are on this exception's .partial."


def keep_partial(interrupt: KeyboardInterrupt, finished: Floats | None = None) -> None:
    """Put the finished rows, if any, on an interruption, in place of those of an inner run."""
    partial = np.empty((0, 0)) if finished is None else finished.copy()
    notes = [note for note in getattr(interrupt, "__notes__", ()) if _PARTIAL_NOTE not in note]
    interrupt.partial = partial  # type: ignore[attr-defined]
    interrupt.__notes__ = [*notes, f"The {len(partial)} {_PARTIAL_NOTE}"] if len(partial) else notes


def describe_failure(error: BaseException) -> str:
    """Say in a clause what went wrong."""
    if isinstance(error, ReplicateFault):
        return str(error).rstrip(".")
    return f"the statistic raised {type(error).__name__}: {error}".rstrip(".")


def statistic_error(
    error: BaseException,
    task: Task,
    where: str,
    *,
    partial: Floats,
    row: int | None = None,
    indices: Ints | None = None,
) -> StatisticError:
    """Wrap the exception of one call, with its likely cures."""
    cause = error.__cause__ if isinstance(error, ReplicateFault) else error
    sentences = [f"On {where}, {describe_failure(error)}.", *_hints(cause, task)]
    if row is not None:
        sentences.append(
            f"This error holds the {len(partial)} finished rows as .partial"
            f"{'' if indices is None else ' and the failing resample as .indices'}; to go on "
            'past failures, use pyboot.options(on_error="nan").'
        )
    wrapped = StatisticError(" ".join(sentences))
    wrapped.replicate, wrapped.indices, wrapped.partial = row, indices, partial
    wrapped.__cause__ = cause
    return wrapped


def _hints(cause: BaseException | None, task: Task) -> list[str]:
    if task.stype != "i" and isinstance(cause, IndexError | KeyError):
        return [
            f'Under stype="{task.stype}" the second argument holds {STYPES[task.stype]}; for a '
            'statistic that takes indices, pass stype="i".'
        ]
    if isinstance(cause, KeyError | InvalidIndexError) and isinstance(task.data, pd.DataFrame):
        return [
            "On a data frame d[i] selects columns, and d.loc[i] labels; R's d[i, ] is d.iloc[i]."
        ]
    if isinstance(cause, KeyError) and _involves_pandas(task):
        return ["On a pandas object x[i] looks up labels; for positions use x.iloc[i]."]
    if isinstance(cause, ValueError | TypeError | None) and _involves_pandas(task):
        return [ALIGNMENT_HINT]
    return []


def _involves_pandas(task: Task) -> bool:
    reachable: list[Any] = [task.data, *getattr(task.bound.call, "keywords", {}).values()]
    with contextlib.suppress(TypeError, ValueError):
        variables = inspect.getclosurevars(task.bound.statistic)
        reachable += [*variables.nonlocals.values(), *variables.globals.values()]
    return any(is_pandas(value) for value in reachable)
