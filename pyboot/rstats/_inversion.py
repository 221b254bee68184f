"""Distributions drawn by inversion, which takes a fixed number of uniforms and so vectorises."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._random.ahead import Sampler, draw_ahead
from .._random.normal import normal_sampler
from .._random.parameters import recycled
from .._random.stream import Stream, seeded_by
from ._variates import check_n, check_parameter, simple_variates, single, warn_of_nans


@dataclass(frozen=True)
class _Family:
    """A distribution with two parameters. The functions take floats or arrays alike."""

    names: tuple[str, str]
    rule: str
    is_random: Callable[[Any, Any], Any]
    # The value where nothing is drawn: the whole mass, or NaN for invalid parameters.
    constant: Callable[[Any, Any], Any]
    # The sampler of the standard form, for so many draws.
    standard: Callable[[int], Sampler]
    transform: Callable[[Floats, Any, Any], Floats]


def _uniform_sampler(count: int) -> Sampler:
    return Stream.uniforms


def _is_spread_out(location: Any, scale: Any) -> Any:
    return (abs(location) < np.inf) & (scale > 0) & (scale < np.inf)


def _location(location: Any, scale: Any) -> Any:
    return np.where((scale >= 0) & (scale < np.inf), location, np.nan)


_UNIFORM = _Family(
    ("min", "max"),
    "min and max must be finite, and min at most max",
    lambda low, high: (-np.inf < low) & (low < high) & (high < np.inf),
    lambda low, high: np.where((low == high) & np.isfinite(low), low, np.nan),
    _uniform_sampler,
    lambda u, low, high: low + (high - low) * u,
)
_NORMAL = _Family(
    ("mean", "sd"),
    "mean must not be missing, and sd must be finite and at least 0",
    _is_spread_out,
    _location,
    normal_sampler,
    lambda z, mean, sd: mean + sd * z,
)
_LOG_NORMAL = _Family(
    ("meanlog", "sdlog"),
    "meanlog must not be missing, and sdlog must be finite and at least 0",
    _is_spread_out,
    lambda mean, sd: np.exp(_location(mean, sd)),
    normal_sampler,
    lambda z, mean, sd: np.exp(mean + sd * z),
)
_CAUCHY = _Family(
    ("location", "scale"),
    "location must not be missing, and scale must be finite and at least 0",
    _is_spread_out,
    _location,
    _uniform_sampler,
    lambda u, location, scale: location + scale * np.tan(np.pi * u),
)
_LOGISTIC = _Family(
    ("location", "scale"),
    "location must not be missing, and scale must be finite",
    lambda location, scale: _is_spread_out(location, abs(scale)),
    lambda location, scale: _location(location, abs(scale)),
    _uniform_sampler,
    lambda u, location, scale: location + scale * np.log(u / (1 - u)),
)
_WEIBULL = _Family(
    ("shape", "scale"),
    "shape and scale must be finite and positive",
    lambda shape, scale: (shape > 0) & _is_spread_out(shape, scale),
    lambda shape, scale: np.where(scale == 0, 0.0, np.nan),
    _uniform_sampler,
    lambda u, shape, scale: scale * (-np.log(u)) ** (1 / shape),
)


def _draw(family: _Family, n: Any, first: Any, second: Any, seed: Any) -> Floats:
    count, numbers = check_n(n), (single(first), single(second))
    if family.is_random(*numbers):
        return simple_variates(count, seed, family.standard(count), (), family.transform, numbers)
    return _draw_recycled(family, count, first, second, seed)


@np.errstate(all="ignore")
def _draw_recycled(family: _Family, count: int, first: Any, second: Any, seed: Any) -> Floats:
    first = recycled(check_parameter(family.names[0], first), count)
    second = recycled(check_parameter(family.names[1], second), count)
    out, random = family.constant(first, second), family.is_random(first, second)
    needed = int(np.count_nonzero(random))
    with seeded_by(seed) as stream:
        standard = draw_ahead(stream, needed, family.standard(needed))
    out[random] = family.transform(standard, first[random], second[random])
    return warn_of_nans(out, family.rule)


def runif(n: Any, min: Any = 0.0, max: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the uniform distribution.

    R name: ``runif``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    min, max : float or array_like
        The limits, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.runif(3, seed=1).round(4)
    array([0.2655, 0.3721, 0.5729])
    """
    return _draw(_UNIFORM, n, min, max, seed)


def rnorm(n: Any, mean: Any = 0.0, sd: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the normal distribution.

    R name: ``rnorm``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    mean, sd : float or array_like
        The mean and standard deviation, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rnorm(3, seed=1).round(4)
    array([-0.6265,  0.1836, -0.8356])
    """
    return _draw(_NORMAL, n, mean, sd, seed)


def rlnorm(n: Any, meanlog: Any = 0.0, sdlog: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the log-normal distribution.

    R name: ``rlnorm``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    meanlog, sdlog : float or array_like
        The mean and standard deviation of the logarithm, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rlnorm(3, seed=1).round(4)
    array([0.5345, 1.2016, 0.4336])
    """
    return _draw(_LOG_NORMAL, n, meanlog, sdlog, seed)


def rcauchy(n: Any, location: Any = 0.0, scale: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the Cauchy distribution.

    R name: ``rcauchy``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    location, scale : float or array_like
        The median and half the interquartile range, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rcauchy(3, seed=1).round(4)
    array([ 1.1025,  2.3538, -4.2926])
    """
    return _draw(_CAUCHY, n, location, scale, seed)


def rlogis(n: Any, location: Any = 0.0, scale: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the logistic distribution.

    R name: ``rlogis``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    location, scale : float or array_like
        The mean and the scale, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rlogis(3, seed=1).round(4)
    array([-1.0175, -0.5231,  0.2935])
    """
    return _draw(_LOGISTIC, n, location, scale, seed)


def rweibull(n: Any, shape: Any, scale: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the Weibull distribution.

    R name: ``rweibull``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape, scale : float or array_like
        The survivor function is ``exp(-(x / scale) ** shape)``. Recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rweibull(3, 2, seed=1).round(4)
    array([1.1516, 0.9942, 0.7464])
    """
    return _draw(_WEIBULL, n, shape, scale, seed)
