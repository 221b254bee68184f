"""What R's random-variate functions share: their ``n``, recycling, and the warning about NAs."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._base.arrays import Floats
from ...._base.checks import as_floats, check_count
from ...._base.errors import warn
from ...._base.jit import Kernel
from ...._base.memory import check_fits
from ...._random.ahead import Sampler, Transform, draw_ahead
from ...._random.parameters import draw_by
from ...._random.stream import current_stream, seeded_by

# No machine is short of memory for this many draws.
SURELY_FITS = 10**6
_NUMBERS = (float, int, np.integer)


def check_n(n: Any) -> int:
    """Return the number of draws. As in R, a sequence of several values stands for its length."""
    if type(n) is int and 0 <= n <= SURELY_FITS:
        return n
    if np.iterable(n) and not isinstance(n, str):
        values = np.asarray(n)
        n = values.item() if values.size == 1 else values.size
    count = check_count("n", n)
    if count > SURELY_FITS:
        check_fits(8 * count, f"n={count} draws", "Draw them in parts.")
    return count


def check_parameter(name: str, value: Any) -> Floats:
    """Return a parameter as a vector of at least one value. Matrices are read by column."""
    values = as_floats(name, value).flatten("F")
    return values if values.size else np.array([np.nan])


def single(parameter: Any) -> float:
    """Return a parameter that is one plain number. Anything else gives NaN, and so fails tests."""
    return float(parameter) if isinstance(parameter, _NUMBERS) else math.nan


def simple_variates(
    count: int,
    seed: Any,
    sampler: Sampler,
    parameters: tuple[float, ...],
    transform: Transform,
    arguments: tuple[float, ...],
) -> NDArray[Any]:
    """Make the usual call, with single valid parameters, which a simulation repeats many times."""
    if seed is None:
        return draw_ahead(current_stream(), count, sampler, parameters, transform, arguments)
    with seeded_by(seed) as stream:
        return draw_ahead(stream, count, sampler, parameters, transform, arguments)


def variates(kernel: Kernel, rule: str, n: Any, seed: Any, /, **parameters: Any) -> Floats:
    """Check the arguments, draw with a kernel, and warn of parameters that break the ``rule``."""
    count = check_n(n)
    vectors = [check_parameter(name, value) for name, value in parameters.items()]
    with seeded_by(seed) as stream:
        return warn_of_nans(draw_by(kernel, stream, count, *vectors), rule)


def warn_of_nans(values: Floats, rule: str) -> Floats:
    """Pass the draws through, with R's warning if any is NaN."""
    if np.count_nonzero(np.isnan(values)):
        warn(f"NAs produced: {rule}. Check the parameters.")
    return values
