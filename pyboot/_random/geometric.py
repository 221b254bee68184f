"""Many geometric numbers with one probability, by array operations.

Each draw is a Poisson count with an exponential mean, and uses an unpredictable number of
uniforms. So this works out the draw that would start at every position in a run of uniforms and
where it would end, and then follows the chain from the first position. It is the algorithm of
`next_exponential` and `next_poisson`, for the stationary bootstrap without numba.
"""

from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.settings import settings
from . import poisson
from .gamma import EXPONENTIAL_STEPS, LOG_2
from .normal import normals_from
from .stream import Stream

_FEWEST_AT_ONCE, _MOST_AT_ONCE = 500, 10_000
_BYTES_PER_DRAW = 300  # in work arrays
# Uniforms per draw: a little above the average for small and for large Poisson means.
_FEWEST_UNIFORMS, _MOST_UNIFORMS = 2.75, 4.35
_SPARE_UNIFORMS = 200
_DOUBLINGS = 4
_MULTIPLES_OF_LOG_2 = np.cumsum([0.0] + [LOG_2] * 40)


def geometric_by_arrays(stream: Stream, odds: float, count: int) -> Floats:
    """Draw from the twister; ``odds`` is (1 - prob) / prob, and must be positive."""
    share_large = np.exp(-poisson.LARGE_MEAN / odds)
    each = _FEWEST_UNIFORMS + (_MOST_UNIFORMS - _FEWEST_UNIFORMS) * share_large
    at_once = min(max(settings().memory // 16 // _BYTES_PER_DRAW, _FEWEST_AT_ONCE), _MOST_AT_ONCE)
    out, filled = np.empty(count), 0
    while filled < count:
        wanted = min(count - filled, at_once)
        with stream.lock:
            start = stream.state()
            uniforms = stream.uniforms(int(each * wanted) + _SPARE_UNIFORMS)
            drawn, used = _parse(uniforms, odds, wanted)
            # Go back, and advance by just the uniforms that were used.
            stream.restore(start)
            stream.leading_bits(used)
        out[filled : filled + len(drawn)] = drawn
        filled += len(drawn)
    return out


def _parse(u: Floats, odds: float, wanted: int) -> tuple[Floats, int]:
    """Return up to ``wanted`` draws, and how many of the uniforms they use."""
    exponentials, exponential_ends = _exponentials(u)
    means = exponentials * odds
    counts, ends = np.empty(len(u)), exponential_ends + 1
    large = np.flatnonzero(means >= poisson.LARGE_MEAN)
    counts[large], ends[large], failed = _rounded_normals(u, means[large], exponential_ends[large])
    pending = large[failed]
    while len(pending := pending[ends[pending] < len(u)]):
        at = ends[pending]
        ends[pending] = exponential_ends[at] + 1
        signed = 2 * u.take(exponential_ends[at], mode="clip") - 1
        counts[pending], kept = _from_hat(means[pending], exponentials[at], signed)
        pending = pending[~kept]
    starts = _chain(ends, wanted)
    drawn = counts[starts]
    small = np.flatnonzero(means[starts] < poisson.LARGE_MEAN)
    drawn[small] = _by_inversion(means[starts[small]], u[exponential_ends[starts[small]]])
    return drawn, int(ends[starts[-1]]) if len(starts) else 0


def _exponentials(u: Floats) -> tuple[Any, Any]:
    """Return the exponential number that starts at each position, and the position after it."""
    # An exact power of two is doubled once more, which leaves a fraction of 1.
    zeros = -np.frexp(u * (1 - 2.0**-53))[1]
    fractions = np.ldexp(u, zeros + 1) - 1
    ends = np.arange(1, len(u) + 1)
    going = np.flatnonzero(fractions > LOG_2)
    target, smallest = fractions[going], u.take(going + 1, mode="clip")
    for extra, step in enumerate(EXPONENTIAL_STEPS[1:], start=2):
        smallest = np.minimum(smallest, u.take(going + extra, mode="clip"))
        fractions[going], ends[going] = smallest * LOG_2, going + (extra + 1)
        more = np.flatnonzero(target > step)
        if not len(more):
            break
        going, target, smallest = going[more], target[more], smallest[more]
    return _MULTIPLES_OF_LOG_2.take(zeros) + fractions, ends


def _rounded_normals(u: Floats, means: Floats, at: Any) -> tuple[Any, Any, Any]:
    """Return the first proposals, the positions after them, and which of them are rejected."""
    normals = normals_from(u.take(at, mode="clip"), u.take(at + 1, mode="clip"))
    counts = np.floor(means + np.sqrt(means) * normals)
    tested = (counts < np.floor(means - poisson.SURE_MARGIN)) & (counts >= 0)
    test = u.take(at + 2, mode="clip")
    doubtful = np.flatnonzero(tested & ~poisson.is_squeezed(means, counts, test))
    mean, count = means[doubtful], counts[doubtful]
    failed = counts < 0
    bar = (1 - test[doubtful]) * poisson.rounded_normal_mass(mean, count)
    failed[doubtful] = bar > _poisson_masses(mean, count)
    return counts, at + 2 + tested, failed


def _from_hat(means: Floats, exponentials: Floats, signed: Floats) -> tuple[Any, Any]:
    """Return a proposal from the Laplace hat for each mean, and whether it is kept."""
    t = np.maximum(poisson.HAT_CENTRE + np.copysign(exponentials, signed), poisson.HAT_START)
    counts = np.floor(means + np.sqrt(means) * t)
    excess = _poisson_masses(means, counts) - poisson.rounded_normal_mass(means, counts)
    is_under = poisson.HAT_HEIGHT / means * abs(signed) <= excess * np.exp(exponentials)
    return counts, is_under & (t > poisson.HAT_START)


def _poisson_masses(means: Floats, counts: Floats) -> Any:
    positive = np.maximum(counts, 1)
    v = (means - positive) / positive
    log_excess = np.where(abs(v) <= 0.25, poisson.log_series(v), np.log(1 + v) - v)
    masses = poisson.stirling_mass(positive, log_excess)
    few = np.flatnonzero(counts < len(poisson.FACTORIALS))
    mean, count = means[few], counts[few]
    masses[few] = np.exp(-mean) * mean**count / poisson.FACTORIALS[count.astype(np.intp)]
    return masses


def _chain(ends: Any, wanted: int) -> Any:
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
    return starts[step[starts] < limit]


def _by_inversion(means: Floats, u: Floats) -> Floats:
    # No uniform of the twister is close enough to 1 to outlast the search and be drawn again.
    counts, mass = np.zeros(len(means), dtype=np.uint8), np.exp(-means)
    below, count = mass.copy(), 0
    while (beyond := u > below).any():
        counts += beyond
        count += 1
        mass *= means / count
        below += mass
    return counts.astype(float)
