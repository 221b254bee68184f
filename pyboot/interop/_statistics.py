"""Statistics across the bridge: R's called from Python, and Python's called from R."""

import dataclasses
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np

from .._analysis.influence.changed_samples import Subject
from .._analysis.influence.empirical import RunInfluence
from .._base.arrays import Floats, Ints
from .._base.checks import shown
from .._base.errors import BootError
from .._engine.loop import evaluate_original
from .._record.run import Run
from .._robjects.encoding import doubles, encode
from .._robjects.values import RValue, character
from ._same_statistic import check_original
from ._session import session

# The statistics that R objects refer to. R may hold such an object until the process ends.
_LENT: dict[str, Subject] = {}


def evaluate_source(name: str, source: Any, scope: Any, *, is_function: bool = False) -> Any:
    """Run the R source that a user gave as the argument ``name``, and return its last value."""
    if not isinstance(source, str):
        raise BootError(f"{name} must be R source, as a string; got {shown(source)}.")
    r = session()
    value = r.attempt(f"{name} failed in R", "evaluate", character(source), scope)
    if is_function and not r.is_function(value):
        raise BootError(
            f'{name} must end with an R function, as in "function(d, i) mean(d[i])"; got '
            f"{shown(source)}."
        )
    return value


@dataclasses.dataclass(frozen=True)
class RStatistic:
    """An R function of (data, resample), as a Python statistic."""

    function: Any
    takes_indices: bool

    def __call__(self, data: Any, resample: Any, predictions: Any = None) -> Floats:
        arguments = [encode(data), encode(resample + int(self.takes_indices))]
        arguments += [] if predictions is None else [encode(predictions + 1)]
        r = session()
        value = r.attempt("R stopped", "apply_statistic", self.function, RValue("list", arguments))
        return r.receive(value).floats()


def statistic_from_r(run: Run, obj: Any) -> Callable[..., Any] | None:
    """Return the statistic of an R run if it can be called, and gives ``t0`` when it is."""
    r = session()
    function = r.call("element", obj, character("statistic"))
    if run.stype is None or not r.is_function(function):
        return None
    statistic = RStatistic(function, run.stype == "i")
    candidate = dataclasses.replace(run, statistic=statistic)
    try:
        check_original(candidate)
    except BootError:
        return None
    return statistic


def statistic_for_r(run: Run, data: Any) -> Any:
    """Return an R function that calls the run's statistic, or that explains why it cannot."""
    r, key = session(), uuid.uuid4().hex
    if isinstance(run.statistic, RStatistic):
        return run.statistic.function
    if run.stype is not None and run.statistic is not None and run.data is not None:
        _LENT[key] = RunInfluence(run, {}, statistic_for_r).checked_subject()
        r.offer(_call_python)
    return r.call("python_statistic", character(key), data)


def _call_python(key: Any, resample: Any) -> Any:
    """Return to R the outputs, the text of an error, or NULL for an unknown key."""
    r, subject = session(), _LENT.get(key[0])
    if subject is None:
        return r.send(encode(None))
    given: Any = r.receive(resample).floats()
    try:
        if subject.stype == "i":
            given = _positions(given.astype(np.intp), subject.strata.n)
        value, _ = evaluate_original(subject.task, subject.batch(given[np.newaxis]), "R's resample")
    except (BootError, IndexError) as error:
        return r.send(character(str(error)))
    return r.send(doubles(value))


def _positions(indices: Ints, n: int) -> Ints:
    """Convert R's indices, with which a negative one leaves a case out."""
    if (indices < 0).all():
        return np.delete(np.arange(n), -indices - 1)
    if (indices < 1).any():
        raise IndexError("indices must be all positive or all negative")
    return np.arange(n)[indices - 1]
