"""R's ``sample``."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
import pandas as pd

from .._base.arrays import Floats, Ints
from .._base.checks import check_count, check_flag, check_vector, shown
from .._base.errors import BootError
from .._base.memory import check_fits
from .._base.types import Data, Numbers, Seed
from .._random.ahead import draw_ahead
from .._random.indices import draw_distinct, draw_indices, draw_shuffles
from .._random.stream import Stream, current_stream, seeded_by
from .._random.weighted import draw_weighted_distinct, weighted_sampler
from .._tables.cases import is_pandas, take_rows
from ._distributions.common.variates import SURELY_FITS

# Whole shuffles are drawn ahead, so their rows must not be much longer than what is wanted.
_LONGEST_ROW_PER_DRAW = 8


def sample(
    x: Data,
    size: int | None = None,
    replace: bool = False,
    prob: Numbers | None = None,
    *,
    seed: Seed | None = None,
    expand: bool = False,
) -> Any:
    """Draw from the elements of a sequence, as R does.

    R name: ``sample``.

    Parameters
    ----------
    x : sequence, array, Series or data frame
        What to draw from; the rows, if it has two dimensions. For R's ``sample(n)`` write
        ``range(1, n + 1)``, or ``range(n)`` to get positions.
    size : int, optional
        How many to draw; by default as many as there are.
    replace : bool
        Whether an element can be drawn again.
    prob : array_like, optional
        One non-negative weight per element.
    seed : int or state, optional
        Draw from a stream of this call's own.
    expand : bool
        Whether an ``x`` that is one number of at least 1 stands for 1 up to it, as it does in R.

    Returns
    -------
    ndarray, Series or data frame
        The draws. pandas objects come back with positional labels, so that arithmetic cannot
        align them back into their old order.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.sample(["a", "b", "c", "d"], seed=1)
    array(['a', 'c', 'd', 'b'], dtype='<U1')
    """
    if expand is not False and check_flag("expand", expand):
        x = _expanded(x)
    population = x if type(x) is np.ndarray and x.ndim else _check_population(x)
    n = len(population)
    size = n if size is None else check_count("size", size)
    replace = replace if type(replace) is bool else check_flag("replace", replace)
    if size and not n:
        raise BootError(f"x must have elements to draw from; got none, and size={size}.")
    if size > n and not replace:
        raise BootError(
            f"cannot take a sample larger than the population when 'replace = FALSE': "
            f"size is {size} and x has {n} elements. Pass replace=True, or a smaller size."
        )
    weights = None if prob is None else _check_prob(prob, n, 1 if replace else max(size, 1))
    if size > SURELY_FITS:
        check_fits(8 * size, f"A sample of size={size}", "Draw it in parts.")
    if seed is None:
        return _take(population, _draw_positions(current_stream(), n, size, replace, weights))
    with seeded_by(seed) as stream:
        return _take(population, _draw_positions(stream, n, size, replace, weights))


def _expanded(x: Any) -> Any:
    x = np.array([x]) if isinstance(x, numbers.Number) else x
    if np.shape(x) != (1,) or isinstance(getattr(x, "dtype", None), pd.CategoricalDtype):
        return x
    (n,) = np.asarray(x).tolist()
    return range(1, int(n) + 1) if type(n) in (int, float) and 1 <= n < math.inf else x


def _take(population: Any, positions: Ints) -> Any:
    if type(population) is np.ndarray:
        return population[positions]
    if isinstance(population, range):
        return population.start + population.step * positions
    if _is_bare_series(population):  # pandas would take the labels too, which costs far more
        drawn = pd.Series(population.to_numpy()[positions], name=population.name, copy=False)
        return drawn.__finalize__(population) if population.attrs else drawn
    return take_rows(population, positions)


def _is_bare_series(x: Any) -> bool:
    if type(x) is not pd.Series or not x.flags.allows_duplicate_labels:
        return False
    return isinstance(x.dtype, np.dtype) and x.dtype.kind in "biuf"


def _check_population(x: Any) -> Any:
    if isinstance(x, numbers.Number) or (isinstance(x, np.ndarray) and x.ndim == 0):
        n = shown(x)
        raise BootError(
            f"x must be a sequence; got the number {n}. Write range(n) for positions, here "
            f"range({n}), or range(1, n + 1) for R's values, here range(1, {n} + 1)."
        )
    if isinstance(x, range) or is_pandas(x) or hasattr(x, "shape"):
        return x
    if not isinstance(x, list | tuple):
        raise BootError(f"x must be a sequence; got {shown(x)}. Convert it with list().")
    try:
        return np.asarray(x)
    except ValueError:  # elements of different lengths
        return np.fromiter(x, dtype=object)


def _check_prob(prob: Any, n: int, needed: int) -> Floats:
    weights = check_vector("prob", prob, length=n, per="element of x")
    if (weights < 0).any():
        raise BootError(f"prob must not be negative; got {weights.min():g}.")
    if np.count_nonzero(weights) < needed:
        raise BootError(
            f"too few positive probabilities: prob needs at least {needed} for this sample; "
            f"got {np.count_nonzero(weights)}."
        )
    return weights


def _draw_positions(
    stream: Stream, n: int, size: int, replace: bool, weights: Floats | None
) -> Ints:
    if weights is not None and replace:
        return _widened(weighted_sampler(stream, weights)(size))
    if weights is not None:
        return _widened(draw_weighted_distinct(stream, weights, size))
    if replace:
        return draw_ahead(stream, size, _draw_with_replacement, (n,), _widened)
    if 0 < n <= min(_LONGEST_ROW_PER_DRAW * size, SURELY_FITS):
        return draw_ahead(stream, size, draw_shuffles, (n, size), _widened)
    return _widened(draw_distinct(stream, n, size))


def _draw_with_replacement(stream: Stream, count: int, n: int) -> Ints:
    return draw_indices(stream, n, count)


def _widened(positions: Ints) -> Ints:
    return positions.astype(np.intp)
