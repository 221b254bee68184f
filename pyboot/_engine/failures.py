"""Explaining why a run stopped, and handing over the rows that it finished."""

import contextlib
import inspect
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.errors import InvalidIndexError

from .._base.arrays import Floats, Ints
from .._base.errors import StatisticError
from .._base.settings import settings
from .._tables.cases import is_pandas
from .draws import name_replicate
from .outputs import ReplicateFault, RunFault
from .tasks import STYPES, Task

ALIGNMENT_HINT = (
    "If the statistic combines pandas objects, mind label alignment: pandas aligns "
    "fitted + resid.iloc[i] back to the original order. Use resid.to_numpy()[i]."
)
# How libraries complain of repeated labels, or of the longer Series that aligning them makes.
_MISALIGNED = re.compile(
    "duplicate labels|identically-labeled|unalignable|not aligned|same (length|size)|"
    "length of values|inconsistent numbers|mismatch|incompatible dimensions|be broadcast",
    re.IGNORECASE,
)
_INDICES = " and the failing resample as .indices"
_SKIPPING = '; to go on past failures, use pyboot.options(on_error="nan").'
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
    sentences = [
        f"On {where}, {describe_failure(error)}.",
        *_hints(cause, task, resampled=row is not None),
    ]
    if row is not None:
        held = _holding(len(partial)) + ("" if indices is None else _INDICES)
        can_skip = settings().on_error != "nan" and not isinstance(error, RunFault)
        sentences.append(held + (_SKIPPING if can_skip else "."))
    wrapped = StatisticError(" ".join(sentences))
    wrapped.replicate, wrapped.indices, wrapped.partial = row, indices, partial
    wrapped.__cause__ = cause
    return wrapped


def _holding(count: int) -> str:
    return f"This error holds the {count} finished rows as .partial"


@contextlib.contextmanager
def following(earlier: Floats, *, adds_rows: bool) -> Iterator[None]:
    """Hand over the rows of a run's ``earlier`` stages too, if the block fails.

    Unless the block ``adds_rows`` to the run, those that it finished are no replicates.
    """
    try:
        yield
    except (StatisticError, KeyboardInterrupt) as error:
        own = getattr(error, "partial", None)
        own = np.empty((0, 0)) if own is None else own
        rows = np.vstack([earlier, own]) if adds_rows and len(own) else earlier.copy()
        if isinstance(error, KeyboardInterrupt):
            keep_partial(error, rows)
            raise
        text, row = str(error).replace(_holding(len(own)), _holding(len(rows))), error.replicate
        error.partial, error.replicate = rows, len(rows) if adds_rows and row is not None else None
        if row is not None and error.replicate is not None:
            text = text.replace(name_replicate(row), name_replicate(error.replicate), 1)
        error.args = (text,)
        raise


def stype_hint(stype: str) -> str:
    """Say what to do about a statistic that takes frequencies or weights for indices."""
    return (
        f'Under stype="{stype}" the second argument holds {STYPES[stype]}; for a statistic that '
        'takes indices, pass stype="i".'
    )


def _hints(cause: BaseException | None, task: Task, *, resampled: bool) -> list[str]:
    if task.stype != "i" and isinstance(cause, IndexError | KeyError):
        return [stype_hint(task.stype)]
    if isinstance(cause, KeyError | InvalidIndexError) and isinstance(task.data, pd.DataFrame):
        return [
            "On a data frame d[i] selects columns, and d.loc[i] labels; R's d[i, ] is d.iloc[i]."
        ]
    if isinstance(cause, KeyError) and involves_pandas(
        task.data, task.bound.statistic, task.bound.keywords
    ):
        return ["On a pandas object x[i] looks up labels; for positions use x.iloc[i]."]
    # The original data are in order, so only a resample can be misaligned.
    if (
        resampled
        and cause
        and _MISALIGNED.search(str(cause))
        and involves_pandas(task.data, task.bound.statistic, task.bound.keywords)
    ):
        return [ALIGNMENT_HINT]
    return []


def involves_pandas(data: Any, statistic: Any, keywords: Mapping[str, Any]) -> bool:
    """Tell whether the data, or a variable that the statistic reads, has row labels."""
    reachable: list[Any] = [data, *keywords.values()]
    reachable += getattr(statistic, "keywords", {}).values()
    with contextlib.suppress(TypeError, ValueError):
        variables = inspect.getclosurevars(statistic)
        reachable += [*variables.nonlocals.values(), *variables.globals.values()]
    return any(is_pandas(value) for value in reachable)
