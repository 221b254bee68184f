"""Checking that a user's function can be the statistic, and binding its extra arguments."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._base.checks import check_function, refuse_keywords
from .._base.errors import BootError
from .statistic import takes_batches

_LIBRARIES = ("builtins", "math", "numpy", "pandas", "scipy", "statistics", "pyboot")
# Second parameters of library functions: those of np.percentile and the like, and that of corr.
_REQUIRED_OPTIONS = ("q", "probs", "per", "proportiontocut")
_WEIGHTS = ("w", "weights")


@dataclass(frozen=True)
class Bound:
    """A statistic with its extra arguments filled in."""

    statistic: Callable[..., Any]  # as the user gave it
    call: Callable[..., Any]  # takes only what pyboot supplies
    keywords: Mapping[str, Any] = field(default_factory=dict)

    @property
    def takes_batches(self) -> bool:
        """Whether it takes (data, matrix of resamples), whatever the scheme."""
        return takes_batches(self.statistic)


def bind(
    statistic: Any, supplies: Sequence[str], kwargs: Mapping[str, Any], caller: Callable[..., Any]
) -> Bound:
    """Check that the statistic can take what ``caller`` supplies, and the extra keywords.

    As in R, the keywords bind first and the supplied values fill the remaining places in order.
    A statistic that takes batches gets indices even where others get only a data set.
    """
    check_function("statistic", statistic)
    if getattr(statistic, "__module__", None) == "pyboot.estimators":
        raise BootError(
            f"estimators.{statistic.__name__} makes a statistic, and is not one itself. Call it: "
            f"estimators.{statistic.__name__}(...)."
        )
    if takes_batches(statistic) and len(supplies) == 1:
        supplies = (*supplies, "indices")
    try:
        signature = inspect.signature(statistic)
    except (TypeError, ValueError):  # some compiled functions do not tell
        if len(supplies) > 1 and _from_library(statistic):
            raise _wrong_shape(statistic, supplies) from None
        return Bound(statistic, functools.partial(statistic, **kwargs), kwargs)

    parameters = list(signature.parameters.values())
    _check_keywords(parameters, kwargs, caller)
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    filled = [p for p in positional if p.name not in kwargs][: len(supplies)]
    takes_any_number = any(p.kind is p.VAR_POSITIONAL for p in parameters)
    if (len(filled) < len(supplies) and not takes_any_number) or _is_summary(statistic, filled):
        raise _wrong_shape(statistic, supplies)
    _check_required(parameters, {*kwargs, *(p.name for p in filled)}, supplies, caller)

    if not kwargs:
        return Bound(statistic, statistic)
    if filled == positional[: len(filled)]:
        return Bound(statistic, functools.partial(statistic, **kwargs), kwargs)
    names = [p.name for p in filled]
    return Bound(
        statistic, functools.partial(_call_by_name, statistic, names, dict(kwargs)), kwargs
    )


def _call_by_name(
    statistic: Callable[..., Any], names: list[str], kwargs: dict[str, Any], *supplied: Any
) -> Any:
    return statistic(**dict(zip(names, supplied, strict=True)), **kwargs)


def _check_keywords(
    parameters: list[inspect.Parameter], kwargs: Mapping[str, Any], caller: Callable[..., Any]
) -> None:
    if not kwargs or any(p.kind is p.VAR_KEYWORD for p in parameters):
        return
    own = [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    unknown = {name: value for name, value in kwargs.items() if name not in own}
    if unknown:
        refuse_keywords(caller.__name__, unknown, [*own, *inspect.signature(caller).parameters])


def _check_required(
    parameters: Iterable[inspect.Parameter],
    given: set[str],
    supplies: Sequence[str],
    caller: Callable[..., Any],
) -> None:
    for p in parameters:
        is_named = p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        if is_named and p.default is p.empty and p.name not in given:
            name = caller.__name__
            cure = (
                f"{name}() keeps that name for an argument of its own, so rename the parameter."
                if p.name in inspect.signature(caller).parameters
                else f"Pass {p.name}=... to {name}(), or remove the parameter."
            )
            if len(supplies) == 1 and p.name in ("i", "idx", "indices"):
                cure = "It gets the resampled data, and no indices: remove the parameter."
            raise BootError(
                f"statistic is called as statistic({', '.join(supplies)}) here, which leaves its "
                f'parameter "{p.name}" without a value. {cure}'
            )


def _from_library(function: Any) -> bool:
    module = getattr(function, "__module__", None) or type(function).__module__
    return module.partition(".")[0] in _LIBRARIES and not takes_batches(function)


def _is_summary(statistic: Any, filled: list[inspect.Parameter]) -> bool:
    """Recognise functions such as np.mean and sum, which would take the indices for an option."""
    if len(filled) < 2:
        return False
    second = filled[1]
    if second.name == "axis":
        return True
    is_option = second.default is not second.empty or second.name in _REQUIRED_OPTIONS
    return is_option and second.name not in _WEIGHTS and _from_library(statistic)


def _wrong_shape(statistic: Any, supplies: Sequence[str]) -> BootError:
    name = getattr(statistic, "__name__", "<lambda>")
    if name == "<lambda>":
        return BootError(
            f"statistic must take ({', '.join(supplies)}); this one does not. Write it as in "
            "lambda d, i: np.mean(d[i]), with d.iloc[i] for a pandas object."
        )
    if (getattr(statistic, "__module__", None) or "").startswith("numpy"):
        name = f"np.{name}"
    cure = f"Write it as def statistic({', '.join(supplies)})."
    if tuple(supplies) == ("data", "indices"):
        cure = f"To bootstrap a function of the sample, pass lambda d, i: {name}(d[i])"
        cure += ", with d.iloc[i] for a pandas object."
    return BootError(f"statistic must take ({', '.join(supplies)}); {name} does not. {cure}")
