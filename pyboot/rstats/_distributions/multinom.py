"""The multinomial distribution."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.arrays import Floats, Ints
from ..._base.checks import check_count, check_vector
from ..._base.errors import BootError
from ..._base.extended import extend, narrow, total
from ..._base.jit import Kernel
from ..._base.memory import check_fits
from ..._base.types import Numbers, Seed
from ..._random.binomial_sampler import next_binomial
from ..._random.counts import HUGE_SIZE
from ..._random.parameters import SECONDS_PER_VARIATE
from ..._random.stream import seeded_by
from .binom import warn_if_r_overflows


def rmultinom(n: int, size: int, prob: Numbers, *, seed: Seed | None = None) -> Ints:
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
    warn_if_r_overflows(size, weights / weights.sum())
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
