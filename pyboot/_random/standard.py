"""Exponential, gamma and Poisson samplers for one valid set of parameters and a scale of 1."""

from typing import Any

from .._base.arrays import Floats
from .._base.jit import Kernel
from .array_samplers import parse_exponential, parse_gamma, parse_poisson
from .bulk import BulkSampler
from .gamma import next_exponential, next_gamma
from .parameters import at
from .poisson_sampler import LARGE_MEAN, next_poisson


@Kernel
def _fill_exponential(source: Any, out: Floats) -> None:
    for k in range(len(out)):
        out[k] = next_exponential(source)


@Kernel
def _fill_gamma(source: Any, out: Floats, shapes: Floats) -> None:
    shape = at(shapes, 0)
    for k in range(len(out)):
        out[k] = next_gamma(source, shape, 1.0)


@Kernel
def fill_poisson(source: Any, out: Floats, means: Floats) -> None:
    """Draw Poisson counts, with recycled means."""
    for k in range(len(out)):
        out[k] = next_poisson(source, at(means, k))


def _uniforms_per_gamma(shape: float) -> float:
    return 3.85 if shape < 1 else 3.5 if shape < 4 else 2.7


def _uniforms_per_poisson(mean: float) -> float:
    return 1 if mean < LARGE_MEAN else 2.55


EXPONENTIAL = BulkSampler(_fill_exponential, parse_exponential, lambda: 1.75)
GAMMA = BulkSampler(_fill_gamma, parse_gamma, _uniforms_per_gamma)
POISSON = BulkSampler(fill_poisson, parse_poisson, _uniforms_per_poisson)
