"""Argument checks. Each returns the value in the form that the rest of the code wants."""

import functools
import inspect
import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .arrays import Floats
from .errors import BootError

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 60

P = ParamSpec("P")
T = TypeVar("T")

# What users of other libraries, and of textbooks, type for our arguments.
_OTHER_NAMES = {
    "seed": ("rng", "random_state"),
    "conf": ("confidence_level", "level", "conf_level", "confidence", "ci", "alpha"),
    "type": ("method",),
    "ncpus": ("n_jobs", "workers"),
    "R": ("B", "r", "n_resamples", "n_boot", "nboot", "n_samples", "reps", "nsim", "times"),
}
_MEANT = {other: ours for ours, others in _OTHER_NAMES.items() for other in others}


def shown(value: Any) -> str:
    """Describe a received value briefly, for an error message."""
    if isinstance(value, np.generic):
        value = value.item()
    shape = getattr(value, "shape", None)
    if isinstance(shape, tuple) and math.prod(shape) > 6:
        return f"{type(value).__name__} of shape {shape}"
    return _brief.repr(value.tolist() if isinstance(value, np.ndarray) else value)


def did_you_mean(word: Any, candidates: Iterable[str]) -> str:
    """Return a sentence that suggests the nearest candidate, or nothing."""
    import difflib  # only errors need it, and every script would pay for it

    by_lower = {candidate.lower(): candidate for candidate in candidates}
    typed = str(word).lower().replace(".", "_")
    related = [c for c in by_lower if len(c) > 2 and (typed.startswith(c) or c.startswith(typed))]
    near = difflib.get_close_matches(typed, by_lower, n=1, cutoff=0.75) or related
    return f' Did you mean "{by_lower[near[0]]}"?' if near and typed else ""


def check_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    """Require one of a few words."""
    if isinstance(value, str) and value in choices:
        return str(value)
    listed = ", ".join(f'"{choice}"' for choice in choices)
    raise BootError(
        f"{name} must be one of {listed}; got {shown(value)}.{did_you_mean(value, choices)}"
    )


def check_option(name: str, value: Any, choices: Sequence[str], lacking: Sequence[str] = ()) -> str:
    """Require one of a few words or, as R scripts often have, the start of just one.

    ``lacking`` holds R's other choices, which can make a start ambiguous.
    """
    if type(value) is str and value in choices:
        return value
    matches = [c for c in (*choices, *lacking) if isinstance(value, str) and c.startswith(value)]
    return check_choice(name, matches[0] if len(matches) == 1 else value, choices)


def check_flag(name: str, value: Any) -> bool:
    """Require True or False."""
    if isinstance(value, bool | np.bool_ | numbers.Integral) and value in (0, 1):
        return bool(value)
    raise BootError(f"{name} must be True or False; got {shown(value)}.")


def check_number(name: str, value: Any, *, finite: bool = True) -> float:
    """Require a single real number."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise BootError(f"{name} must be a single number; got {shown(value)}.")
    if finite and not math.isfinite(value):
        raise BootError(f"{name} must be a finite number; got {shown(value)}.")
    return float(value)


def check_count(name: str, value: Any, *, minimum: int = 0) -> int:
    """Require a whole number of at least ``minimum``. 999.0 counts as whole."""
    if type(value) is not int:
        number = check_number(name, value)
        if not number.is_integer():
            raise BootError(f"{name} must be a whole number; got {number!r}. Round it first.")
        value = int(number)
    if value < minimum:
        raise BootError(f"{name} must be at least {minimum}; got {value}.")
    return int(value)


def check_counts(name: str, value: Any, *, minimum: int = 0) -> tuple[int, ...]:
    """Require a whole number or a non-empty sequence of them."""
    if isinstance(value, str) or not np.iterable(value):
        return (check_count(name, value, minimum=minimum),)
    counts = tuple(check_count(name, item, minimum=minimum) for item in value)
    if not counts:
        raise BootError(f"{name} must hold at least one whole number; got none.")
    return counts


def as_floats(name: str, value: Any) -> Floats:
    """Convert numbers of any shape to floats, with NaN for what pandas or NumPy marks missing."""
    try:
        if isinstance(value, np.ma.MaskedArray):
            return np.asarray(np.ma.filled(value.astype(float), np.nan))
        if type(value).__module__.startswith("pandas") and hasattr(value, "to_numpy"):
            if _holds_real_numbers(value.to_numpy()):
                return np.asarray(value.to_numpy(dtype=float, na_value=np.nan))
        elif value is not None and _holds_real_numbers(array := np.asarray(value)):
            return np.asarray(array, dtype=float)
    except (TypeError, ValueError):
        pass
    raise BootError(f"{name} must hold real numbers; got {shown(value)}.")


def _holds_real_numbers(array: Any) -> bool:
    """Rule out what a cast would accept all the same: text, dates and complex numbers."""
    if array.dtype.kind != "O":
        return array.dtype.kind in "biuf"
    return not any(isinstance(item, str | bytes | complex) for item in array.flat)


def check_vector(
    name: str, value: Any, *, length: int | None = None, per: str = "case", finite: bool = True
) -> Floats:
    """Require a flat sequence of numbers; with ``length``, one number ``per`` something."""
    array = as_floats(name, value)
    if array.size and array.size != max(array.shape, default=1):
        raise BootError(f"{name} must be one-dimensional; got shape {array.shape}.")
    array = array.ravel()
    if length is not None and len(array) != length:
        raise BootError(f"{name} must have one value per {per} ({length}); got {len(array)}.")
    if finite and not np.isfinite(array).all():
        where = int(np.argmin(np.isfinite(array)))
        raise BootError(
            f"{name} must be finite; got {array[where]} at position {where}. "
            "Remove or replace the missing and infinite values."
        )
    return array


def check_levels(name: str, value: Any) -> Floats:
    """Require one or more probabilities strictly between 0 and 1."""
    levels = check_vector(name, value, finite=False)
    if not levels.size:
        raise BootError(f"{name} must hold at least one level; got none.")
    for level in levels.tolist():
        if not 0 < level < 1:
            cure = f"For {level:g}%, write {level / 100:g}." if 1 < level < 100 else "Try 0.95."
            raise BootError(f"{name} must lie strictly between 0 and 1; got {level:g}. {cure}")
    return levels


def check_level(name: str, value: Any) -> float:
    """Require one probability strictly between 0 and 1."""
    levels = check_levels(name, value)
    if len(levels) > 1:
        raise BootError(
            f"{name} must be a single level here; got {shown(value)}. Call once for each."
        )
    return float(levels[0])


def check_function(name: str, value: Any) -> Callable[..., Any]:
    """Require something that can be called."""
    if not callable(value):
        raise BootError(
            f"{name} must be a function; got {shown(value)}. Pass the function, not its result."
        )
    function: Callable[..., Any] = value
    return function


def can_take(function: Callable[..., Any], arguments: Sequence[str]) -> bool:
    """Tell whether a function can be called with just these positional arguments."""
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    except ValueError:  # some compiled functions do not tell
        pass
    return True


def refuse_keywords(caller: str, keywords: Mapping[str, Any], known: Iterable[str]) -> None:
    """Raise for keyword arguments that nothing can use."""
    names = list(known)
    for keyword in keywords:
        raise BootError(
            f'{caller}() has no argument "{keyword}", and the statistic takes none of that '
            f"name either.{_cure_for_keyword(keyword, names)}"
        )


def _cure_for_keyword(keyword: str, known: list[str]) -> str:
    respelt = {name.replace("_", ""): name for name in known}
    meant = respelt.get(keyword) or _MEANT.get(keyword, keyword)
    if keyword in ("progress", "memory", "on_error", "ties"):
        return f" Set it with pyboot.options({keyword}=...)."
    if keyword == "alpha" and meant in known:
        return ' Did you mean "conf"? It is 1 - alpha: for alpha=0.05, pass conf=0.95.'
    if meant in known:
        return f' Did you mean "{meant}"? Pass it as {meant}=.'
    if meant in ("conf", "type") and "R" in known:
        return f" Intervals are a second step: pass the result to boot_ci, with {meant}=."
    return did_you_mean(keyword, known) or " Remove it."


def explains_slips(function: Callable[P, T]) -> Callable[P, T]:
    """Explain swapped arguments, and another name for ``R``, in a call of (data, statistic, R)."""
    name, (data, _, third, *_) = function.__name__, inspect.signature(function).parameters

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        if len(args) > 1 and callable(args[0]) and not callable(args[1]):
            raise BootError(
                f"{data} must come first, and the statistic second; got them in the other order. "
                f"Write {name}({data}, statistic, ...)."
            )
        if third == "R" and len(args) < 3 and "R" not in kwargs:
            for typed in kwargs.keys() & _OTHER_NAMES["R"]:
                raise BootError(
                    f'{name}() needs the number of replicates as "R"; got "{typed}". Write '
                    f"R={shown(kwargs[typed])}."
                )
        return function(*args, **kwargs)

    return wrapper
