"""Distributions of counts, for users and for the resampling schemes."""

import math
import sys
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import check_count, check_vector
from .._base.errors import BootError, DiffersFromR, warn
from .._base.extended import extend, narrow, total
from .._base.jit import Kernel
from .._base.memory import check_fits
from .._random.binomial_sampler import next_binomial
from .._random.counts import HUGE_SIZE, binomials, geometrics
from .._random.gamma import next_gamma
from .._random.parameters import SECONDS_PER_VARIATE, at, recycled
from .._random.poisson_sampler import next_poisson
from .._random.standard import POISSON, fill_poisson
from .._random.stream import seeded_by
from ._variates import check_n, check_parameter, simple_variates, single, variates, warn_of_nans

# R squares a count's distance from the mode in 32 bits, which overflows above this variance.
_OVERFLOWING_VARIANCE = 5e7
_NEARLY_INFINITE = sys.float_info.max / 2
# Counts with a smaller mean are sure to fit in integers.
_LARGEST_SIMPLE_MEAN = 1e15


def _as_integers(values: Floats) -> Ints:
    return values.astype(np.int64)


def _as_counts(values: Floats) -> Any:
    """Return integers, unless a value is NaN or too large for them."""
    return _as_integers(values) if values.max(initial=0) < 2.0**63 else values


def rpois(n: Any, lambda_: Any, *, seed: Any = None) -> Any:
    """Draw from the Poisson distribution.

    R name: ``rpois``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    lambda_ : float or array_like
        The mean, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rpois(5, 4, seed=1)
    array([3, 3, 4, 7, 2])
    """
    if 0 < (mean := single(lambda_)) < _LARGEST_SIMPLE_MEAN:
        return simple_variates(check_n(n), seed, POISSON, (mean,), _as_integers, ())
    rule = "lambda_ must be finite and at least 0"
    return _as_counts(variates(fill_poisson, rule, n, seed, lambda_=lambda_))


def rbinom(n: Any, size: Any, prob: Any, *, seed: Any = None) -> Any:
    """Draw from the binomial distribution.

    R name: ``rbinom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    size, prob : float or array_like
        The number of trials and the chance of success in each, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rbinom(5, 10, 0.3, seed=1)
    array([2, 2, 3, 5, 2])
    """
    count, sizes, probs = check_n(n), check_parameter("size", size), check_parameter("prob", prob)
    with seeded_by(seed) as stream:
        stream.announce_binomials()
        values = binomials(stream, count, sizes, probs)
    if sizes.max(initial=0, where=sizes < HUGE_SIZE) > 4 * _OVERFLOWING_VARIANCE:
        _warn_if_r_overflows(recycled(sizes, count), recycled(probs, count))
    rule = "size must be a whole number of at least 0, and prob must lie from 0 to 1"
    return _as_counts(warn_of_nans(values, rule))


@np.errstate(all="ignore")
def _warn_if_r_overflows(sizes: Any, probs: Floats) -> None:
    if ((sizes < HUGE_SIZE) & (sizes * probs * (1 - probs) > _OVERFLOWING_VARIANCE)).any():
        warn(
            "With a size this large, an overflow makes R's binomial draws too spread out. These "
            "have the right distribution, so do not expect them to match R's.",
            DiffersFromR,
        )


def rgeom(n: Any, prob: Any, *, seed: Any = None) -> Any:
    """Draw the number of failures before the first success.

    R name: ``rgeom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    prob : float or array_like
        The chance of success, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rgeom(5, 0.3, seed=1)
    array([1, 1, 7, 0, 3])
    """
    count, probs = check_n(n), check_parameter("prob", prob)
    with seeded_by(seed) as stream:
        values = geometrics(stream, count, probs)
    return _as_counts(warn_of_nans(values, "prob must be above 0 and at most 1"))


def rnbinom(n: Any, size: Any, prob: Any = None, mu: Any = None, *, seed: Any = None) -> Any:
    """Draw from the negative binomial distribution.

    R name: ``rnbinom``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    size : float or array_like
        The number of successes awaited, recycled to length ``n``. It need not be whole.
    prob, mu : float or array_like
        Give one: the chance of success, or the mean number of failures. Recycled too.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        Integers; or floats with NaN, and a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rnbinom(5, 3, mu=4, seed=1)
    array([4, 2, 2, 3, 3])
    """
    if (prob is None) == (mu is None):
        got = "neither" if prob is None else "both"
        raise BootError(f"rnbinom needs exactly one of prob and mu; got {got}. Give one.")
    if mu is None:
        rule = "size must be positive, and prob above 0 and at most 1"
        return _as_counts(variates(_fill_failures_by_prob, rule, n, seed, size=size, prob=prob))
    rule = "size must be positive, and mu finite and at least 0"
    return _as_counts(variates(_fill_failures_by_mean, rule, n, seed, size=size, mu=mu))


@Kernel
def _fill_failures_by_prob(source: Any, out: Floats, sizes: Floats, probs: Floats) -> None:
    for k in range(len(out)):
        size, prob = at(sizes, k), at(probs, k)
        if size > 0 and 0 < prob <= 1:
            size = min(size, _NEARLY_INFINITE)
            out[k] = next_poisson(source, next_gamma(source, size, (1 - prob) / prob))
        else:
            out[k] = math.nan


@Kernel
def _fill_failures_by_mean(source: Any, out: Floats, sizes: Floats, means: Floats) -> None:
    for k in range(len(out)):
        size, mean = at(sizes, k), at(means, k)
        if size > 0 and 0 <= mean < math.inf:
            size = min(size, _NEARLY_INFINITE)
            out[k] = next_poisson(source, next_gamma(source, size, mean / size))
        else:
            out[k] = math.nan


def rmultinom(n: int, size: int, prob: Any, *, seed: Any = None) -> Ints:
    """Draw from the multinomial distribution.

    R name: ``rmultinom``.

    Parameters
    ----------
    n : int
        How many vectors to draw.
    size : int
        The total of each.
    prob : array_like
        One non-negative weight per class.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The counts, with one row per class and one column per draw, as in R.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rmultinom(4, 9, [1, 2], seed=1)
    array([[2, 2, 3, 5],
           [7, 7, 6, 4]])
    """
    count, size, weights = (
        check_count("n", n),
        check_count("size", size),
        check_vector("prob", prob),
    )
    if size > HUGE_SIZE:
        raise BootError(f"size must be at most {HUGE_SIZE}, as in R; got {size}.")
    if (weights < 0).any():
        raise BootError(f"prob must not be negative; got {weights.min():g}.")
    if not weights.any():
        raise BootError("no positive probabilities: prob needs at least one; got none.")
    check_fits(8 * count * len(weights), f"n={count} draws", "Draw them in parts.")
    out = np.zeros((count, len(weights)), dtype=np.int64)
    shares, seconds = _shares_of_the_rest(weights), out.size * SECONDS_PER_VARIATE
    with seeded_by(seed) as stream:
        stream.announce_binomials()
        stream.run(_fill_multinomial, out, size, shares, seconds_saved=seconds)
    _warn_if_r_overflows(size, weights / weights.sum())
    return out.T


@np.errstate(all="ignore")
def _shares_of_the_rest(weights: Floats) -> Floats:
    """Return each class's chance given none before it. At one half, the last bit matters."""
    probabilities = weights / np.cumsum(weights)[-1]
    wide = extend(probabilities)
    rest, shares = total(wide), np.ones(len(weights))
    for k in range(len(weights) - 1):
        shares[k] = min(narrow(wide[k] / rest), 1) if probabilities[k] else 0
        rest = rest - wide[k]
    return shares


@Kernel
def _fill_multinomial(source: Any, out: Any, size: int, shares: Floats) -> None:
    for row in out:
        left = size
        for k in range(len(shares)):
            drawn = next_binomial(source, left, float(shares[k]))
            row[k] = drawn
            left -= drawn
