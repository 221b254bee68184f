"""The confidence level, which other libraries call by other names, or give as its complement."""

import functools
import inspect
import numbers
from collections.abc import Callable, Collection, Mapping
from typing import Any, ParamSpec, TypeVar

from ..._base.arrays import Floats
from ..._base.checks import shown
from ..._base.errors import BootError, warn

P = ParamSpec("P")
T = TypeVar("T")

_NAMES = ("conf", "level", "alpha", "conf_level", "confidence", "confidence_level")
# No one reports an interval of this level, and some test at it.
_LARGEST_ALPHA = 0.2


def doubt_low_levels(levels: Floats | float, name: str = "conf") -> None:
    """Warn of levels that all look like error rates."""
    highest = levels if isinstance(levels, float) else float(max(levels))
    if highest <= _LARGEST_ALPHA:
        warn(
            f"{name}={highest:g} asks for a {100 * highest:g}% interval. For an error rate of "
            f"{highest:g}, pass {name}={1 - highest:g}."
        )


def check_level_keywords(
    caller: str, kwargs: Mapping[str, Any], statistic: Any, known: Collection[str] = ()
) -> None:
    """Catch a level among the statistic's keywords. Those ``known`` to be its own may stay."""
    for keyword in (name for name in kwargs if name in _NAMES and name not in known):
        try:
            parameters = inspect.signature(statistic).parameters
        except (TypeError, ValueError):  # there is no statistic, or it does not tell
            parameters = inspect.Signature().parameters
        if keyword in parameters:
            continue
        if not any(p.kind is p.VAR_KEYWORD for p in parameters.values()):
            raise _misnamed(caller, keyword, kwargs[keyword], "conf")
        warn(
            f"{keyword}= goes to the statistic, and does not set the confidence level. "
            + _cure(keyword, kwargs[keyword], "conf")
        )


def names_its_level(name: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Make a function without ``**kwargs`` say what it calls the level, if given another name."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
            for keyword in kwargs:
                if keyword in _NAMES and keyword != name:
                    raise _misnamed(function.__name__, keyword, kwargs[keyword], name)
            return function(*args, **kwargs)

        return wrapper

    return decorate


def _misnamed(caller: str, keyword: str, value: Any, name: str) -> BootError:
    return BootError(
        f'{caller}() has no argument "{keyword}". Did you mean "{name}"? '
        + _cure(keyword, value, name)
    )


def _cure(keyword: str, value: Any, name: str) -> str:
    if keyword != "alpha":
        return f"For the level, pass {name}={shown(value)}."
    is_rate = isinstance(value, numbers.Real) and 0 < float(value) < 1
    return f"For the level, pass {name}={f'{1 - float(value):g}' if is_rate else '1 - alpha'}."
