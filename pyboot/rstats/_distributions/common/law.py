"""What a distribution must say about itself, and R's conventions around that.

A `Law` describes ordinary arguments only. `density`, `probability` and `quantile` add what is the
same for all: the two tails, logs, the ends of the support, point masses, NaN and R's warnings.
"""

import abc
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ...._base.checks import as_floats, check_flag
from ...._base.errors import BootError, warn
from ...._base.types import FloatOrArray
from .special import LOG_HALF, LOG_TINY, Values, patched

_FUZZ = 1e-7  # how far from a whole number a count may be


@dataclass
class Law(abc.ABC):
    """A distribution. The fields of a subclass are its parameters."""

    rule: ClassVar[str]  # what `is_valid` asks, in words
    is_discrete: ClassVar[bool] = False
    # Some of R's q functions answer for p = 0 and p = 1 before they look at the parameters.
    ends_need_no_parameters: ClassVar[bool] = False
    # R's pgamma leaves a point mass at q out of the lower tail.
    tail_excludes_point_mass: ClassVar[bool] = False

    @abc.abstractmethod
    def is_valid(self) -> Values:
        """Say where the parameters describe a distribution."""

    def support(self) -> tuple[Values, Values]:
        """Return the least and the greatest value."""
        return -np.inf, np.inf

    def point_mass(self) -> tuple[Values, Values]:
        """Say where the distribution has shrunk to one value, and give that value."""
        return False, np.nan

    @abc.abstractmethod
    def log_density(self, x: Values) -> Values:
        """Return the log of the density at a finite point of the support."""

    def density(self, x: Values) -> Values:
        """Return the density at a finite point of the support."""
        return np.exp(self.log_density(x))

    @abc.abstractmethod
    def tail(self, x: Values, lower: bool) -> Values:
        """Return P(X <= x) or P(X > x), for x in the support but below its end."""

    def log_far_tail(self, x: Values, lower: bool) -> Values:
        """Return the log of a tail that is too small for a double."""
        return np.log(self.tail(x, lower))

    def log_tail(self, x: Values, lower: bool) -> Values:
        """Return the log of `tail`."""
        logs = np.log(self.tail(x, lower))
        logs = patched(logs, logs > LOG_HALF, lambda: np.log1p(-self.tail(x, not lower)))
        return patched(logs, logs < LOG_TINY, lambda: self.log_far_tail(x, lower))

    @abc.abstractmethod
    def invert(self, p: Values, lower: bool) -> Values:
        """Invert `tail`, for p strictly between 0 and 1."""

    def invert_log(self, log_p: Values, lower: bool) -> Values:
        """Invert `log_tail`."""
        x = self.invert(np.exp(log_p), lower)
        x = patched(x, log_p > LOG_HALF, lambda: self.invert(-np.expm1(log_p), not lower))
        return patched(x, log_p < LOG_TINY, lambda: self.search(log_p, lower))

    def checked(self, x: Values, p: Values, lower: bool, doubtful: Values) -> Values:
        """Test SciPy's quantiles where they are in doubt, and search where they have failed."""

        def mended() -> Values:
            is_right = abs(self.tail(x, lower) / p - 1) < 1e-10
            has_failed = doubtful & ~is_right & (p == p) & self.is_valid()
            return patched(x, has_failed, lambda: self.search(np.log(p), lower))

        return patched(x, doubtful, mended)

    def search(self, log_p: Values, lower: bool) -> Values:
        """Invert `log_tail` by bisection of the doubles' bit patterns, which sort as they do."""
        low, high = (_pattern(np.float64(end).view(np.int64)) for end in self.support())
        for _ in range(64):
            middle = (low >> 1) + (high >> 1) + (low & high & 1)
            logs = self.log_tail(_pattern(middle).view(float), lower)
            reached = logs >= log_p if lower else logs <= log_p
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        x = _pattern(high).view(float)
        return patched(x, x == np.finfo(float).min, -np.inf)


def _pattern(bits: Values) -> Values:
    """Reverse the order of the negative doubles, in either direction."""
    return np.where(bits < 0, bits ^ np.iinfo(np.int64).max, bits)[()]


def is_whole(x: Values) -> Values:
    """Say where x is a count, give or take rounding."""
    return abs(x - np.rint(x)) <= _FUZZ * np.maximum(1, abs(x))


@np.errstate(all="ignore")
def density(kind: type[Law], x: Any, log: Any, **parameters: Any) -> FloatOrArray:
    """Evaluate a d function."""
    log = check_flag("log", log)
    x, *given = recycled_arguments({"x": x, **parameters})
    law = kind(*given)
    nothing = -np.inf if log else 0.0
    stray = np.isfinite(x) & ~is_whole(x) if law.is_discrete else False
    if law.is_discrete and np.any(stray & law.is_valid()):
        culprit = np.asarray(x)[stray][0]
        warn(f"non-integer x = {culprit:f}, which has probability 0. Round it if it is a count.")
    point = np.rint(x) if law.is_discrete else x
    values = law.log_density(point) if log else law.density(point)
    low, high = law.support()
    values = patched(values, (point < low) | (point > high) | (abs(x) == np.inf) | stray, nothing)
    is_point, mass = law.point_mass()
    values = patched(values, is_point, lambda: np.where(x == mass, np.inf, nothing))
    return finished(values, law.is_valid(), law.rule, x, *given)


@np.errstate(all="ignore")
def probability(
    kind: type[Law], q: Any, lower_tail: Any, log_p: Any, **parameters: Any
) -> FloatOrArray:
    """Evaluate a p function."""
    lower, log = check_flag("lower_tail", lower_tail), check_flag("log_p", log_p)
    q, *given = recycled_arguments({"q": q, **parameters})
    law = kind(*given)
    point = np.floor(q + _FUZZ) if law.is_discrete else q
    values = law.log_tail(point, lower) if log else law.tail(point, lower)
    at_start, at_end = _end_levels(lower, log)
    low, high = law.support()
    is_point, mass = law.point_mass()
    values = patched(values, (q < low) | (q == -np.inf), at_start)
    is_below = q <= mass if law.tail_excludes_point_mass else q < mass
    values = patched(values, is_point, lambda: np.where(is_below, at_start, at_end))
    values = patched(values, point >= high, at_end)
    return finished(values, law.is_valid(), law.rule, q, *given)


@np.errstate(all="ignore")
def quantile(
    kind: type[Law], p: Any, lower_tail: Any, log_p: Any, **parameters: Any
) -> FloatOrArray:
    """Evaluate a q function."""
    lower, log = check_flag("lower_tail", lower_tail), check_flag("log_p", log_p)
    p, *given = recycled_arguments({"p": p, **parameters})
    law = kind(*given)
    at_start, at_end = _end_levels(lower, log)
    is_impossible = (p < min(at_start, at_end)) | (p > max(at_start, at_end))
    is_end = (p == at_start) | (p == at_end)
    inner = patched(p, is_impossible | is_end, np.nan)
    values = law.invert_log(inner, lower) if log else law.invert(inner, lower)
    low, high = law.support()
    values = patched(values, *law.point_mass())
    values = patched(patched(values, p == at_start, low), p == at_end, high)
    rule = "with log_p=True, p must not be positive" if log else "p must lie between 0 and 1"
    is_valid = law.is_valid() | (is_end & law.ends_need_no_parameters)
    rule = rule if np.count_nonzero(is_impossible) else law.rule
    return finished(values, is_valid & ~is_impossible, rule, p, *given)


def _end_levels(lower: bool, log: bool) -> tuple[float, float]:
    """Return what a p function gives below the support, and above it."""
    never, always = (-np.inf, 0.0) if log else (0.0, 1.0)
    return (never, always) if lower else (always, never)


def recycled_arguments(arguments: dict[str, Any]) -> list[Values]:
    """Return floats of one shape: by broadcasting, or else by repeating short vectors as R does."""
    if all(isinstance(value, float | int) for value in arguments.values()):
        return [np.float64(value) for value in arguments.values()]
    arrays = [as_floats(name, value) for name, value in arguments.items()]
    try:
        return [array[()] for array in np.broadcast_arrays(*arrays)]
    except ValueError:
        n = max(array.size for array in arrays)
        if all(array.ndim < 2 and array.size and n % array.size == 0 for array in arrays):
            return [np.resize(array, n) for array in arrays]
    raise BootError(
        f"{', '.join(arguments)} must have shapes that broadcast, or lengths that divide the "
        f"longest; got {', '.join(str(array.shape) for array in arrays)}."
    )


def finished(values: Values, is_valid: Values, rule: str, *arguments: Values) -> FloatOrArray:
    """Let NaN arguments through in silence, and warn of any other NaN."""
    is_known = np.True_
    for argument in arguments:
        is_known = is_known & (argument == argument)
    values = patched(values, ~(is_known & is_valid), np.nan)
    if np.count_nonzero((values != values) & is_known):
        warn(f"NaNs produced: {rule}. Check the arguments.")
    result: FloatOrArray = values + 0.0  # no negative zeros
    return result
