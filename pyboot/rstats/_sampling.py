"""R's ``sample``."""

import numbers
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.checks import check_count, check_flag, check_vector, shown
from .._base.errors import BootError
from .._base.memory import check_fits
from .._random.indices import draw_distinct, draw_indices
from .._random.stream import Stream, seeded_by
from .._random.weighted import draw_weighted_distinct, weighted_sampler
from .._tables.cases import is_pandas, take_rows


def sample(
    x: Any, size: int | None = None, replace: bool = False, prob: Any = None, *, seed: Any = None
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
    population = _check_population(x)
    n = len(population)
    size = n if size is None else check_count("size", size)
    replace = check_flag("replace", replace)
    if size and not n:
        raise BootError(f"x must have elements to draw from; got none, and size={size}.")
    if size > n and not replace:
        raise BootError(
            f"cannot take a sample larger than the population: size is {size} and x has {n} "
            "elements. Pass replace=True, or a smaller size."
        )
    weights = None if prob is None else _check_prob(prob, n, 1 if replace else max(size, 1))
    check_fits(8 * size, f"A sample of size={size}", "Draw it in parts.")
    with seeded_by(seed) as stream:
        positions = _draw_positions(stream, n, size, replace, weights).astype(np.intp)
    if isinstance(population, range):
        return population.start + population.step * positions
    return take_rows(population, positions)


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
    if weights is None:
        return draw_indices(stream, n, size) if replace else draw_distinct(stream, n, size)
    if replace:
        return weighted_sampler(stream, weights)(size)
    return draw_weighted_distinct(stream, weights, size)
