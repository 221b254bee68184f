"""Many draws by rejection with the same parameters: by numba, or else by array operations.

Each draw uses an unpredictable number of uniforms. So an array sampler works out the draw that
would start at every position in a run of uniforms and where it would end, and the chain of draws is
then followed from the first position.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._base.arrays import Floats, Ints
from .._base.jit import Kernel
from .._base.settings import settings
from .parameters import draw_by
from .stream import Stream

# For each position, where its draw ends; and a function that gives the draws at some positions.
Parsed: TypeAlias = tuple[Ints, Callable[[Ints], Floats]]

SECONDS_PER_ARRAY_DRAW = 3.2e-7
# Below this many, a Python loop beats array operations.
_FEW = 300
_FEWEST_AT_ONCE, _MOST_AT_ONCE = 500, 2**13
_BYTES_PER_DRAW = 300  # in work arrays
_SPARE_UNIFORMS = 200
_DOUBLINGS = 4


@dataclass(frozen=True)
class BulkSampler:
    """One algorithm in two forms, which draw the same numbers from valid parameters."""

    # kernel(source, out, *vectors of parameters)
    kernel: Kernel
    # parse(uniforms, *parameters)
    parse: Callable[..., Parsed]
    # A little more than a draw uses on average, given the parameters.
    uniforms_each: Callable[..., float]

    def __call__(
        self, stream: Stream, count: int, *parameters: float, announced: bool = False
    ) -> Floats:
        """Draw ``count`` numbers. Those of an ``announced`` job have been weighed already."""
        seconds = 0 if announced else count * SECONDS_PER_ARRAY_DRAW
        if count > _FEW and stream.is_twister and self.kernel.compiled(seconds) is None:
            return self._by_arrays(stream, count, parameters)
        return draw_by(self.kernel, stream, count, *(np.array([p]) for p in parameters))

    @np.errstate(all="ignore")
    def _by_arrays(self, stream: Stream, count: int, parameters: tuple[float, ...]) -> Floats:
        most = min(max(settings().memory // 16 // _BYTES_PER_DRAW, _FEWEST_AT_ONCE), _MOST_AT_ONCE)
        out, filled, each = np.empty(count), 0, self.uniforms_each(*parameters)
        # Once glibc has freed a block of this size, it keeps the memory of the work arrays rather
        # than paging it in again for every round, which would take a third of the time.
        np.empty(most * _BYTES_PER_DRAW, np.uint8)
        with stream.lock:
            while filled < count:
                wanted, start = min(count - filled, most), stream.state()
                uniforms = stream.uniforms(int(each * wanted) + _SPARE_UNIFORMS)
                ends, draws_at = self.parse(uniforms, *parameters)
                starts = _chain(ends, wanted)
                out[filled : filled + len(starts)] = draws_at(starts)
                filled += len(starts)
                # Go back, and advance by just the uniforms that were used.
                stream.restore(start)
                stream.leading_bits(int(ends[starts].max(initial=0)))
        return out


def _chain(ends: Ints, wanted: int) -> Ints:
    """Return 0, ends[0], ends[ends[0]] and so on, for draws that end before the uniforms do."""
    limit = len(ends)
    leap = step = np.append(np.minimum(ends, limit), limit)
    for _ in range(_DOUBLINGS):
        leap = leap.take(leap)
    landings = [0]
    for _ in range(wanted >> _DOUBLINGS):
        landings.append(leap.item(landings[-1]))
    rows = [np.array(landings)]
    for _ in range(2**_DOUBLINGS - 1):
        rows.append(step[rows[-1]])
    starts = np.column_stack(rows).ravel()[:wanted]
    complete: Ints = starts[step[starts] < limit]
    return complete
