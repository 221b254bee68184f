"""Numbers as the package scales writes them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._base.checks import check_number, shown
from ..._base.errors import BootError
from .coercion import numbers
from .patterns import Texts, texts_like
from .vectors import NUMERIC, Values, read_atomic


def number(
    x: Values,
    accuracy: float | None = None,
    scale: float = 1,
    prefix: str = "",
    suffix: str = "",
    big_mark: str = " ",
) -> Texts | str | float:
    """Write numbers for a report, with the same decimals.

    R name: ``number``, of the package scales; and so ``percent``, ``comma`` and ``dollar``.

    Parameters
    ----------
    x : array_like
        The numbers.
    accuracy : float, optional
        What to round to, such as 0.1; by default, enough to tell neighbours apart.
    scale : float
        What to multiply by first: 100 for percentages.
    prefix, suffix, big_mark : str
        What stands after any sign, at the end, and between the thousands.

    Returns
    -------
    str or ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.number([0.256, 0.5], 0.1, scale=100, suffix="%").tolist()
    ['25.6%', '50.0%']
    """
    vector = read_atomic("x", x, names=False)
    if vector.kind not in NUMERIC:
        raise BootError(f"x must hold numbers; got {shown(x)}. Use rstats.as_numeric().")
    values = numbers(vector) * check_number("scale", scale)
    step = _enough_for(values) if accuracy is None else check_number("accuracy", accuracy)
    if step <= 0:
        raise BootError(f"accuracy must be positive; got {shown(accuracy)}.")
    decimals = max(-math.floor(math.log10(step)), 0)

    def written(value: float) -> str | None:
        if not math.isfinite(value):
            return None if math.isnan(value) else "Inf" if value > 0 else "-Inf"
        digits = f"{abs(value):,.{decimals}f}".replace(",", big_mark)
        return f"{'-' * (value < 0)}{prefix}{digits}{suffix}"

    rounded = np.rint(numbers(vector) / (step / scale)) * (step / scale) * scale
    return texts_like(x, list(map(written, rounded.tolist())))


def _enough_for(values: Any) -> float:
    distinct = np.unique(values[np.isfinite(values)])
    least = np.diff(distinct).min(initial=np.inf)
    if not 1.5e-8 < least < np.inf:
        return 1
    step = 10.0 ** (math.floor(math.log10(least)) - 1)
    return min(step * (1 if (np.rint(distinct / step) % 10).any() else 10), 1)
