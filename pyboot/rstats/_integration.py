"""Integrals over an interval, by the routines of QUADPACK that R uses too."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.checks import check_count, check_function, check_number
from .._base.errors import BootError
from .._base.public import Public
from .._base.types import Function
from .._rlang.numbers import format_number
from ._optimizers.intervals import one_number

# R's words for a failure, by the opening of SciPy's.
_FAILURES = {
    "The maximum number": "maximum number of subdivisions reached",
    "The occurrence of roundoff": "roundoff error was detected",
    "Extremely bad": "extremely bad integrand behaviour",
    "The algorithm does not": "roundoff error is detected in the extrapolation table",
    "The integral is probably": "the integral is probably divergent",
}


@dataclass(frozen=True, repr=False)
class Integral(metaclass=Public):
    """The result of `integrate`. It prints as in R.

    R name: an object of class ``integrate``.

    Attributes
    ----------
    value, abs_error : float
        The integral, and an estimate of its error.
    subdivisions : int
        The number of pieces into which the interval was cut.
    message : str
        "OK", since a failure raises an error.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.integrate(rstats.dnorm, -1.96, 1.96)
    0.9500042 with absolute error < 1e-11
    """

    value: float
    abs_error: float
    subdivisions: int
    message: str = "OK"

    def __repr__(self) -> str:
        error = format_number(self.abs_error, 2)
        return f"{format_number(self.value, 7)} with absolute error < {error}"


def integrate(
    f: Function,
    lower: float,
    upper: float,
    *,
    subdivisions: int = 100,
    rel_tol: float = 2.0**-13,
    abs_tol: float | None = None,
) -> Integral:
    """Integrate a function. Where SciPy's ``quad`` warns or gives NaN, this fails as R's does.

    R name: ``integrate``.

    Parameters
    ----------
    f : callable
        It gets one number at a time, and must be finite there.
    lower, upper : float
        The limits, which may be infinite.
    subdivisions : int
        The most pieces into which to cut the interval.
    rel_tol, abs_tol : float
        The accuracy that is wanted. The second defaults to the first.

    Returns
    -------
    Integral

    Examples
    --------
    >>> from pyboot import rstats
    >>> round(rstats.integrate(lambda x: x * x, 0, 3).value, 9)
    9.0
    """
    from scipy.integrate import quad

    function = check_function("f", f)

    def height(x: float) -> float:
        if not math.isfinite(y := one_number("f", function(np.float64(x)))):
            raise BootError(f"non-finite function value: f({x:g}) is {y}. Narrow the interval.")
        return y

    ends = check_number("lower", lower, finite=False), check_number("upper", upper, finite=False)
    settings: dict[str, Any] = {
        "epsrel": check_number("rel_tol", rel_tol),
        "epsabs": check_number("abs_tol", rel_tol if abs_tol is None else abs_tol),
        "limit": check_count("subdivisions", subdivisions, minimum=1),
    }
    if settings["epsabs"] <= 0 and settings["epsrel"] < 50 * np.finfo(float).eps:
        raise BootError("invalid parameter values: abs_tol or rel_tol must be above rounding.")
    value, error, details, *complaint = quad(height, *ends, full_output=True, **settings)
    for text in complaint:
        words = next((_FAILURES[start] for start in _FAILURES if text.startswith(start)), text)
        raise BootError(f"{words}. Split the interval where f is rough, or raise rel_tol.")
    return Integral(value, error, max(details["last"], 1))
