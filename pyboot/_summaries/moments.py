"""Means, covariances and correlations along the last axis, rounded as R rounds them.

Callers silence NumPy's floating-point warnings.
"""

from typing import Any

import numpy as np

from .._base.extended import extend, narrow, square_root, total, total_of_products


def average(values: Any) -> Any:
    """Return the mean. Only floats get the second pass that corrects it."""
    wide = extend(values)
    if values.dtype.kind == "f":
        return narrow(_corrected_mean(wide))
    return narrow(total(wide) / values.shape[-1])


def deviations(values: Any) -> Any:
    """Return the differences from the mean, in extended precision."""
    wide = extend(values)
    return wide - _as_column(extend(narrow(_corrected_mean(wide))))


def covariance(first: Any, second: Any) -> Any:
    """Return the covariance of two sets of `deviations`."""
    return narrow(_mean_product(first, second))


def variance(values: Any) -> Any:
    """Return the variance, with divisor n - 1."""
    centred = deviations(values)
    return covariance(centred, centred)


def spread(centred: Any) -> Any:
    """Return the standard deviation of `deviations`, with the root taken before rounding."""
    return narrow(square_root(_mean_product(centred, centred)))


def _mean_product(first: Any, second: Any) -> Any:
    return total_of_products(first, second) / max(first.shape[-1] - 1, 0)


def _corrected_mean(wide: Any) -> Any:
    n = wide.shape[-1]
    rough = total(wide) / n
    correction = total(wide - _as_column(rough)) / n
    # The correction to an infinite mean is NaN.
    if not rough.shape:
        return rough + correction if abs(narrow(rough)) < np.inf else rough
    infinite = np.isinf(narrow(rough))
    if infinite.any():
        return extend(np.where(infinite, narrow(rough), narrow(rough + correction)))
    return rough + correction


def _as_column(wide: Any) -> Any:
    return wide[..., np.newaxis] if wide.shape else wide
