"""The gamma and Poisson samplers as array operations, for use without numba.

Each ``parse`` function works out the draw that would start at every position in a run of uniforms
``u``: see bulk.py. The draws equal those of the loops to the last bit. So NumPy's exp and log,
which round differently, serve only to compare or to count.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.arrays import Floats, Ints
from . import gamma, poisson_sampler as poisson
from .bulk import Parsed
from .gamma import EXPONENTIAL_STEPS, LOG_2
from .normal import each, exact_normals_from, normals_from

_MULTIPLES_OF_LOG_2 = np.cumsum([0.0] + [LOG_2] * 40)
_TRIES_AT_ONCE, _MOST_TRIES_EACH = 2000, 16


def parse_exponential(u: Floats) -> Parsed:
    """Parse standard exponential numbers."""
    values, ends = _exponentials(u)
    return ends, values.take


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


def _draw_from_hat(
    u: Floats,
    exponentials: tuple[Floats, Ints],
    propose: Callable[[Ints, Floats, Floats], tuple[Any, Any]],
    pending: Ints,
    values: Floats,
    ends: Ints,
) -> None:
    """Replace the ``pending`` values by rejection from a Laplace hat, and move their ends on.

    ``propose(pending, exponentials, signed uniforms)`` returns proposals, and which are kept.
    """
    sizes, after = exponentials
    while len(pending := pending[ends[pending] < len(u)]):
        # Where a try starts does not depend on the last, so a few stragglers make several at once.
        tries = [ends[pending]]
        for _ in range(min(max(_TRIES_AT_ONCE // len(pending), 1), _MOST_TRIES_EACH)):
            tries.append(after.take(tries[-1], mode="clip") + 1)
        bounds = np.array(tries)
        at = bounds[:-1].ravel()
        signed = 2 * u.take(bounds[1:].ravel() - 1, mode="clip") - 1
        whose = np.tile(pending, len(bounds) - 1)
        proposals, kept = propose(whose, sizes.take(at, mode="clip"), signed)
        kept = kept.reshape(-1, len(pending))
        is_done, each_case = kept.any(axis=0), np.arange(len(pending))
        last = np.where(is_done, kept.argmax(axis=0), len(kept) - 1)
        values[pending] = proposals.reshape(kept.shape)[last, each_case]
        ends[pending] = bounds[last + 1, each_case]
        pending = pending[~is_done]


def _and_next_two(u: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the uniform at each position, and the two that follow it."""
    padded = np.append(u, [0.5, 0.5])
    return u, padded[1:-1], padded[2:]


def parse_gamma(u: Floats, shape: float) -> Parsed:
    """Parse gamma numbers of scale 1."""
    if shape < 1:
        return _parse_small_shape(u, shape)
    s = math.sqrt(shape - 0.5)
    coarse, fine, test = _and_next_two(u)
    # A positive normal number is always kept, so its value can wait until it is wanted.
    is_tested = coarse < 0.5
    ends, tested = np.arange(2, len(u) + 2) + is_tested, np.flatnonzero(is_tested)
    t = normals_from(coarse[tested], fine[tested])
    unsure = np.flatnonzero(~gamma.is_squeezed(s, t, test[tested]))
    t, doubtful = t[unsure], tested[unsure]
    kept = (t > -2 * s) & (np.log(1 - test[doubtful]) <= _log_ratios(shape, s, t))
    centre, width, height = gamma.laplace_hat(shape, s)

    def propose(_: Ints, e: Floats, signed: Floats) -> tuple[Any, Any]:
        t = centre + np.copysign(width * e, signed)
        ratios = _log_ratios(shape, s, t)
        is_under = height * abs(signed) <= np.expm1(ratios) * np.exp(e - 0.5 * t * t)
        return t, is_under & (ratios > 0) & (t >= gamma.HAT_START)

    def draws_at(starts: Ints) -> Floats:
        normals, replaced = exact_normals_from(coarse[starts], fine[starts]), from_hat[starts]
        return np.square(s + 0.5 * np.where(np.isnan(replaced), normals, replaced))

    from_hat = np.full(len(u), np.nan)
    _draw_from_hat(u, _exponentials(u), propose, doubtful[~kept], from_hat, ends)
    return ends, draws_at


def _log_ratios(shape: float, s: float, t: Floats) -> Any:
    v = t / (2 * s)
    near, far = gamma.near_log_ratio(shape, t, v), gamma.far_log_ratio(shape, s, t, np.log(1 + v))
    return np.where(abs(v) <= 0.25, near, far)


def _parse_small_shape(u: Floats, shape: float) -> Parsed:
    area = 1 + shape / math.e
    p = area * u
    penalties = np.exp(np.log(p) / shape)
    tail = np.flatnonzero(p >= 1)
    penalties[tail] = (1 - shape) * np.log(-np.log((area - p[tail]) / shape))
    exponentials, after = _exponentials(np.append(u[1:], 0.75))
    after += 1
    rejected = (exponentials < penalties) & (after < len(u))
    # A draw is its first proposal that is kept.
    kept, pending = np.arange(len(u)), np.flatnonzero(rejected)
    while len(pending):
        kept[pending] = after[kept[pending]]
        pending = pending[rejected[kept[pending]]]

    def draws_at(starts: Ints) -> Floats:
        chosen = p[kept[starts]]
        low = chosen < 1
        logs = each(math.log, np.where(low, chosen, (area - chosen) / shape))
        return np.where(low, each(math.exp, np.where(low, logs / shape, 0)), -logs)

    return after[kept], draws_at


def parse_poisson(u: Floats, mean: float) -> Parsed:
    """Parse Poisson counts."""
    if mean < poisson.LARGE_MEAN:
        return np.arange(1, len(u) + 1), lambda starts: _by_inversion(mean, u[starts])
    counts, used, failed = _rounded_normals(mean, *_and_next_two(u))
    ends = np.arange(len(u)) + used
    _draw_from_hat(
        u, _exponentials(u), lambda _, e, signed: _from_hat(mean, e, signed), failed, counts, ends
    )
    return ends, counts.take


def parse_geometric(u: Floats, prob: float) -> Parsed:
    """Parse numbers of failures, each of which is a Poisson count with an exponential mean."""
    exponentials = sizes, after = _exponentials(u)
    means = sizes * ((1 - prob) / prob)
    counts, ends = np.empty(len(u)), after + 1
    large = np.flatnonzero(means >= poisson.LARGE_MEAN)
    at = after[large]
    following = (u.take(at + k, mode="clip") for k in range(3))
    counts[large], used, failed = _rounded_normals(means[large], *following)
    ends[large] = at + used

    def propose(pending: Ints, e: Floats, signed: Floats) -> tuple[Any, Any]:
        return _from_hat(means[pending], e, signed)

    def draws_at(starts: Ints) -> Floats:
        drawn, small = counts[starts], np.flatnonzero(means[starts] < poisson.LARGE_MEAN)
        drawn[small] = _by_inversion(means[starts[small]], u[after[starts[small]]])
        return drawn

    _draw_from_hat(u, exponentials, propose, large[failed], counts, ends)
    return ends, draws_at


def _rounded_normals(means: Any, *uniforms: Floats) -> tuple[Any, Any, Ints]:
    """Return the first proposals, how many of three uniforms each uses, and the rejected ones."""
    coarse, fine, test = uniforms
    counts = np.floor(means + np.sqrt(means) * normals_from(coarse, fine))
    failed = counts < 0
    tested = (counts < np.floor(means - poisson.SURE_MARGIN)) & ~failed
    doubtful = np.flatnonzero(tested & ~poisson.is_squeezed(means, counts, test))
    mean, count = _part(means, doubtful), counts[doubtful]
    bar = (1 - test[doubtful]) * poisson.rounded_normal_mass(mean, count)
    failed[doubtful] = bar > _poisson_masses(mean, count)
    return counts, 2 + tested, np.flatnonzero(failed)


def _part(means: Any, positions: Ints) -> Any:
    return means if isinstance(means, float) else means[positions]


def _from_hat(means: Any, exponentials: Floats, signed: Floats) -> tuple[Any, Any]:
    """Return a proposal from the Laplace hat for each mean, and whether it is kept."""
    t = np.maximum(poisson.HAT_CENTRE + np.copysign(exponentials, signed), poisson.HAT_START)
    counts = np.floor(means + np.sqrt(means) * t)
    excess = _poisson_masses(means, counts) - poisson.rounded_normal_mass(means, counts)
    is_under = poisson.HAT_HEIGHT / means * abs(signed) <= excess * np.exp(exponentials)
    return counts, is_under & (t > poisson.HAT_START)


def _poisson_masses(means: Any, counts: Floats) -> Any:
    positive = np.maximum(counts, 1)
    v = (means - positive) / positive
    log_excess = np.where(abs(v) <= 0.25, poisson.log_series(v), np.log(1 + v) - v)
    masses = poisson.stirling_mass(positive, log_excess)
    few = np.flatnonzero(counts < len(poisson.FACTORIALS))
    mean, count = _part(means, few), counts[few]
    masses[few] = np.exp(-mean) * mean**count / poisson.FACTORIALS[count.astype(np.intp)]
    return masses


def _by_inversion(means: Any, u: Floats) -> Floats:
    # No uniform of the twister is close enough to 1 to outlast the search and be drawn again.
    counts, count = np.zeros(len(u), dtype=np.uint8), 0
    mass = below = np.exp(-means)
    while (beyond := u > below).any():
        counts += beyond
        count += 1
        mass = mass * (means / count)
        below = below + mass
    return counts.astype(float)
