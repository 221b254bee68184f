"""M-estimates of a linear model, by iteratively reweighted least squares.

References
----------
Huber (1981), Robust Statistics, sections 7.6 and 7.8.
Hampel (1974), Journal of the American Statistical Association 69, 383-393.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .least_squares import Solution, solve
from .rank import LM_TOLERANCE

# The median of the absolute value of a normal variable, and its reciprocal. R's numbers depend on
# these roundings of them.
_NORMAL_QUARTILE, _MAD_FACTOR = 0.6745, 1.4826
# Residuals of a smaller norm count as this large, which decides when R ends a perfect fit.
_LEAST_NORM = 1e-10


class Psi(NamedTuple):
    """An influence function, as psi(u) / u and its derivative, each of |u| and the constants."""

    weight: Callable[..., Floats]
    slope: Callable[..., Floats]
    constants: dict[str, float]


PSI = {
    "huber": Psi(lambda u, k: k / np.maximum(u, k), lambda u, k: 1.0 * (u <= k), {"k": 1.345}),
    "bisquare": Psi(
        lambda u, c: (1 - np.minimum(u / c, 1) ** 2) ** 2,
        lambda u, c: np.where(u < c, (1 - (u / c) ** 2) * (1 - 5 * (u / c) ** 2), 0),
        {"c": 4.685},
    ),
    "hampel": Psi(
        # psi rises to a, stays there until b, and falls in a straight line to 0 at c.
        lambda u, a, b, c: np.interp(u, [b, c], [a, 0]) / np.maximum(u, a),
        lambda u, a, b, c: np.select([u <= a, u <= b, u <= c], [1, 0, -a / (c - b)], 0),
        {"a": 2, "b": 4, "c": 8},
    ),
}


@dataclass(eq=False)
class MEstimate:
    """The last fit, with the scale and the weights that led to it."""

    solution: Solution
    residuals: Floats
    scale: float
    weights: Floats
    steps: int
    converged: bool


def fit_robustly(
    design: Floats, target: Floats, psi: Psi, clip: float | None, most: int, accuracy: float
) -> MEstimate:
    """Start from least squares. The scale is the MAD or, given ``clip``, Huber's proposal 2."""
    solution = solve(design, target, None, LM_TOLERANCE)
    if solution.rank < design.shape[1]:
        raise BootError(
            "'x' is singular: singular fits are not implemented in 'rlm'. Remove the aliased terms."
        )
    residuals, weights = solution.weighted_residuals, np.ones(len(target))
    scale = _MAD_FACTOR * _median(np.abs(residuals))
    for step in range(1, most + 1):
        scale = (
            _median(np.abs(residuals)) / _NORMAL_QUARTILE
            if clip is None
            else _proposal_2(residuals, scale, clip, solution.rank)
        )
        if scale == 0:
            return MEstimate(solution, residuals, scale, weights, step - 1, True)
        weights = psi.weight(np.abs(residuals) / scale, **psi.constants)
        solution = solve(design, target, weights, LM_TOLERANCE)
        previous, residuals = residuals, target - solution.fitted
        change = previous - residuals
        if converged := bool(
            np.linalg.norm(change) <= accuracy * max(_LEAST_NORM, float(np.linalg.norm(previous)))
        ):
            break
    return MEstimate(solution, residuals, scale, weights, step, converged)


def _median(values: Floats) -> float:
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def _proposal_2(residuals: Floats, scale: float, clip: float, rank: int) -> float:
    inside = math.erf(clip / math.sqrt(2))
    expected = (
        inside + clip**2 * (1 - inside) - clip * math.sqrt(2 / math.pi) * math.exp(-(clip**2) / 2)
    )
    return math.sqrt(
        np.minimum(residuals**2, (clip * scale) ** 2).sum() / ((len(residuals) - rank) * expected)
    )


def error_scale(fit: MEstimate, psi: Psi) -> float:
    """Return what takes the place of sigma in the standard errors, with Huber's correction."""
    sizes, (n, p) = np.abs(fit.residuals) / fit.scale, fit.solution.design.shape
    slopes = psi.slope(sizes, **psi.constants)
    spread = np.sum((fit.residuals * psi.weight(sizes, **psi.constants)) ** 2) / (n - p)
    correction = 1 + p * slopes.var(ddof=1) / (n * slopes.mean() ** 2)
    return float(np.sqrt(spread) * correction / slopes.mean())
