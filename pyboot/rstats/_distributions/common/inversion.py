"""Drawing by inversion, which takes a fixed number of uniforms and so vectorises."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...._base.arrays import Floats
from ...._random.ahead import Sampler, draw_ahead
from ...._random.parameters import recycled
from ...._random.stream import Stream, seeded_by
from .variates import check_n, check_parameter, simple_variates, single, warn_of_nans


@dataclass(frozen=True)
class Inversion:
    """A distribution with two parameters. The functions take floats or arrays alike."""

    names: tuple[str, str]
    rule: str
    is_random: Callable[[Any, Any], Any]
    # The value where nothing is drawn: the whole mass, or NaN for invalid parameters.
    constant: Callable[[Any, Any], Any]
    # The sampler of the standard form, for so many draws.
    standard: Callable[[int], Sampler]
    transform: Callable[[Floats, Any, Any], Floats]


def uniform_sampler(count: int) -> Sampler:
    return Stream.uniforms


def is_spread_out(location: Any, scale: Any) -> Any:
    return (abs(location) < np.inf) & (scale > 0) & (scale < np.inf)


def location_alone(location: Any, scale: Any) -> Any:
    return np.where((scale >= 0) & (scale < np.inf), location, np.nan)


def draw(family: Inversion, n: Any, first: Any, second: Any, seed: Any) -> Floats:
    count, numbers = check_n(n), (single(first), single(second))
    if family.is_random(*numbers):
        return simple_variates(count, seed, family.standard(count), (), family.transform, numbers)
    return _draw_recycled(family, count, first, second, seed)


@np.errstate(all="ignore")
def _draw_recycled(family: Inversion, count: int, first: Any, second: Any, seed: Any) -> Floats:
    first = recycled(check_parameter(family.names[0], first), count)
    second = recycled(check_parameter(family.names[1], second), count)
    out, random = family.constant(first, second), family.is_random(first, second)
    needed = int(np.count_nonzero(random))
    with seeded_by(seed) as stream:
        standard = draw_ahead(stream, needed, family.standard(needed))
    out[random] = family.transform(standard, first[random], second[random])
    return warn_of_nans(out, family.rule)
