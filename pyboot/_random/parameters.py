"""Drawing many numbers, with parameters that are recycled as R's are."""

import numpy as np

from .._base.arrays import Floats
from .._base.jit import Kernel, jitable
from .stream import Stream

# What plain Python takes for a draw by rejection, roughly.
SECONDS_PER_VARIATE = 3e-6


def recycled(values: Floats, count: int) -> Floats:
    """Repeat or cut a vector to length ``count``."""
    return np.tile(values, -(-count // len(values)))[:count]


@jitable
def at(parameter: Floats, k: int) -> float:
    """Return the value of a recycled parameter for draw ``k``, inside a kernel."""
    return float(parameter[k % len(parameter)])


def draw_by(kernel: Kernel, stream: Stream, count: int, *parameters: Floats) -> Floats:
    """Run ``kernel(source, out, *parameters)``, which recycles the parameters itself."""
    out = np.empty(count)
    stream.run(kernel, out, *parameters, seconds_saved=count * SECONDS_PER_VARIATE)
    return out
