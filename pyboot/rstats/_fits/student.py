"""Student's distribution, for the intervals and the tests of coefficients."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._base.arrays import Floats


def quantile_of_t(probability: float, freedom: float) -> float:
    """Return a quantile of Student's distribution, which is normal at infinite freedom."""
    from scipy.special import ndtri, stdtrit

    if freedom == math.inf:
        return float(ndtri(probability))
    rough = stdtrit(freedom, probability)
    # Older releases of SciPy stop at about 8 digits, so take one step of Newton's.
    step = 1e-5 * max(abs(rough), 1)
    below, at, above = _t_probability(rough + np.array([-step, 0, step]), freedom)
    return float(rough - (at - probability) * 2 * step / (above - below))


def _t_probability(t: Any, freedom: float) -> Any:
    from scipy.special import ndtr, stdtr

    return ndtr(t) if freedom == math.inf else stdtr(freedom, t)


def two_sided_p(statistics: Floats, freedom: float) -> Floats:
    """Return the p-values of t statistics."""
    result: Floats = 2 * _t_probability(-np.abs(statistics), freedom)
    return result
