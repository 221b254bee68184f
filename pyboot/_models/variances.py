"""Variance functions, each with its deviance and the means that it allows.

References
----------
McCullagh and Nelder (1989), Generalized Linear Models, sections 2.3 and 9.2.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .links import Elementwise


@dataclass(frozen=True)
class Variance:
    """``deviance(y, mu)`` is that of each case, at a weight of 1."""

    name: str
    function: Elementwise
    deviance: Callable[[Any, Any], Any]
    allows: Elementwise | None = None  # which means, if not all


@functools.cache
def _y_log_ratio() -> Callable[[Any, Any], Any]:
    """Return the function y log(y / mu), which is 0 at y = 0."""
    from scipy.special import rel_entr

    function: Callable[[Any, Any], Any] = rel_entr
    return function


def _is_positive(mu: Any) -> Any:
    return mu > 0


VARIANCES = {
    variance.name: variance
    for variance in (
        Variance("constant", np.ones_like, lambda y, mu: (y - mu) ** 2),
        Variance(
            "mu(1-mu)",
            lambda mu: mu * (1 - mu),
            lambda y, mu: 2 * (_y_log_ratio()(y, mu) + _y_log_ratio()(1 - y, 1 - mu)),
            lambda mu: (mu > 0) & (mu < 1),
        ),
        Variance(
            "mu", np.positive, lambda y, mu: 2 * (_y_log_ratio()(y, mu) - (y - mu)), _is_positive
        ),
        Variance(
            "mu^2",
            np.square,
            lambda y, mu: np.maximum(2 * ((y - mu) / mu - np.log(np.where(y == 0, 1, y) / mu)), 0),
            _is_positive,
        ),
        Variance("mu^3", lambda mu: mu**3, lambda y, mu: (y - mu) ** 2 / (y * mu**2), _is_positive),
    )
}
