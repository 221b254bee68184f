"""What R's random-variate functions share: their ``n``, recycling, and the warning about NAs."""

from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import as_floats, check_count
from .._base.errors import warn
from .._base.jit import Kernel
from .._base.memory import check_fits
from .._random.parameters import draw_by
from .._random.stream import seeded_by

# No machine is short of memory for this many draws.
_SURELY_FITS = 10**6


def check_n(n: Any) -> int:
    """Return the number of draws. As in R, a sequence of several values stands for its length."""
    if type(n) is not int and np.iterable(n) and not isinstance(n, str):
        values = np.asarray(n)
        n = values.item() if values.size == 1 else values.size
    count = check_count("n", n)
    if count > _SURELY_FITS:
        check_fits(8 * count, f"n={count} draws", "Draw them in parts.")
    return count


def check_parameter(name: str, value: Any) -> Floats:
    """Return a parameter as a vector of at least one value. Matrices are read by column."""
    values = as_floats(name, value).flatten("F")
    return values if values.size else np.array([np.nan])


def variates(kernel: Kernel, rule: str, n: Any, seed: Any, **parameters: Any) -> Floats:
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
