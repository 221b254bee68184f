"""Functions that pass through points.

References
----------
Forsythe, Malcolm and Moler (1977), Computer Methods for Mathematical Computations, chapter 4.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .._base.arrays import Floats
from .._base.checks import as_floats, check_number, check_option, check_vector, shown
from .._base.errors import BootError
from .._base.types import FloatOrArray, Numbers

JOINS, SPLINES = ("linear", "constant"), ("fmm", "natural")
OTHER_SPLINES = ("periodic", "monoH.FC", "hyman")


def approxfun(
    x: Numbers,
    y: Numbers,
    method: str = "linear",
    yleft: float | None = None,
    yright: float | None = None,
    rule: Numbers = 1,
    f: float = 0,
) -> Callable[[Numbers], FloatOrArray]:
    """Make the function that joins points by lines, or by steps.

    R name: ``approxfun``.

    Parameters
    ----------
    x, y : array_like
        The points, in any order. Incomplete ones are left out, and tied ones stand for their mean.
    method : {"linear", "constant"}
        How to join them.
    yleft, yright : float, optional
        The values beyond the two ends, in place of those of ``rule``.
    rule : int or pair of int
        Beyond an end, 1 gives NaN and 2 gives the value at that end.
    f : float
        For steps, the weight of the point on the right.

    Returns
    -------
    callable
        It takes a number or an array.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.approxfun([3, 1], [30, 10])([0, 1.5])
    array([nan, 15.])
    """
    is_linear, f = check_option("method", method, JOINS) == "linear", check_number("f", f)
    places, heights = _points(x, y, fewest=1 + is_linear)
    rules = check_vector("rule", rule)
    if len(rules) not in (1, 2) or not np.isin(rules, (1, 2)).all():
        raise BootError(f"rule must be 1 or 2, or one of those for each end; got {shown(rule)}.")
    left, right = np.where(rules[[0, -1]] == 2, heights[[0, -1]], math.nan)
    left = left if yleft is None else as_floats("yleft", yleft).item()
    right = right if yright is None else as_floats("yright", yright).item()

    def joined(v: Numbers) -> FloatOrArray:
        at = as_floats("v", v)
        if is_linear:
            return np.interp(at, places, heights, left, right)
        below = heights[places.searchsorted(at, "right") - 1]
        above = heights.take(places.searchsorted(at), mode="clip")
        steps = np.where(np.isnan(at), math.nan, below + f * (above - below) if f else below)
        return np.select([at < places[0], at > places[-1]], [left, right], steps)[()]

    return joined


def splinefun(x: Numbers, y: Numbers, method: str = "fmm") -> Callable[[Numbers], FloatOrArray]:
    """Make the cubic spline through points. SciPy's has other conditions at its ends.

    R name: ``splinefun``.

    Parameters
    ----------
    x, y : array_like
        The points, as for `approxfun`.
    method : {"fmm", "natural"}
        At each end, the first has the third derivative of the cubic through the last four points.
        The second has no curvature there, and goes on as a line.

    Returns
    -------
    callable
        It takes a number or an array.

    Examples
    --------
    >>> from pyboot import rstats
    >>> print(rstats.splinefun([0, 1, 2, 3], [0, 1, 8, 27])(1.5).round(6))
    3.375
    """
    from scipy.interpolate import make_interp_spline

    is_natural = check_option("method", method, SPLINES, OTHER_SPLINES) == "natural"
    places, heights = _points(x, y, fewest=2)
    if is_natural:
        spline = make_interp_spline(places, heights, bc_type="natural")
    elif len(places) < 4:
        spline = make_interp_spline(places, heights, k=len(places) - 1)
    else:
        ends = [[(3, _third_derivative(places[end], heights[end]))] for end in np.s_[:4, -4:]]
        spline = make_interp_spline(places, heights, bc_type=ends)

    def curve(v: Numbers) -> FloatOrArray:
        at = as_floats("v", v)
        inner = at.clip(places[0], places[-1]) if is_natural else at
        values: FloatOrArray = spline(inner) + spline(inner, 1) * (at - inner)
        return values

    return curve


def _points(x: Numbers, y: Numbers, fewest: int) -> tuple[Floats, Floats]:
    given = check_vector("x", x, finite=False)
    values = check_vector("y", y, length=len(given), per="value of x", finite=False)
    is_known = ~(np.isnan(given) | np.isnan(values))
    places, groups, sizes = np.unique(given[is_known], return_inverse=True, return_counts=True)
    if len(places) < fewest:
        raise BootError(
            f"need at least {fewest} complete points with different x to interpolate; got "
            f"{len(places)}."
        )
    return places, np.bincount(groups, values[is_known]) / sizes


def _third_derivative(places: Floats, heights: Floats) -> float:
    """Take divided differences of four points."""
    for order in 1, 2, 3:
        heights = np.diff(heights) / (places[order:] - places[:-order])
    return float(6 * heights[0])
