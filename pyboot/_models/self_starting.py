"""Curves that find their own starting values, for nonlinear regression.

A transformation that makes the curve straight gives rough values of the parameters that enter it
nonlinearly. Those are refined on the mean response at each input, with the linear parameters
projected out. A fit seldom moves from there, so the rough values and the stopping rule are R's.

References
----------
Golub and Pereyra (1973), SIAM Journal on Numerical Analysis 10, 413-432.
Pinheiro and Bates (2000), Mixed-Effects Models in S and S-PLUS, appendix C.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError
from .nonlinear import RELATIVE_STEP, Control

# For the nonlinear parameters, the columns whose coefficients are the linear ones.
Columns = Callable[..., list[Any]]


class SelfStart(NamedTuple):
    """A curve, of its input and its parameters; and their first estimates, from x and y."""

    curve: Callable[..., Floats]
    start: Callable[[Floats, Floats], list[float]]


def starting_values(name: str, x: Floats, y: Floats) -> list[float]:
    """Estimate the parameters of a curve, in the order in which it takes them."""
    inputs, places = np.unique(x, return_inverse=True)
    if len(inputs) <= (count := SELF_STARTS[name].curve.__code__.co_argcount - 1):
        raise BootError(f"too few distinct input values for {name}, which needs {count + 1}.")
    try:
        return SELF_STARTS[name].start(inputs, np.bincount(places, y) / np.bincount(places))
    except np.linalg.LinAlgError:
        raise BootError(f"{name} finds no starting values for these data. Pass start=.") from None


def _separable(columns: Columns, y: Floats, *rough: float) -> list[float]:
    """Fit by variable projection. Return the nonlinear parameters, and then the linear ones."""

    def fit_at(values: Floats) -> tuple[Floats, Floats, Floats]:
        design = np.column_stack(np.broadcast_arrays(*columns(*values)))
        if not np.isfinite(design).all():
            raise np.linalg.LinAlgError
        linear = np.linalg.lstsq(design, y)[0]
        return design, linear, y - design @ linear

    control, values, factor = Control(), np.array(rough), 1.0
    for _ in range(control.maxiter):
        design, linear, errors = fit_at(values)
        inverse, steps = np.linalg.pinv(design), RELATIVE_STEP * np.where(values, abs(values), 1)
        slopes = [(fit_at(values + shift)[0] - design) / shift.sum() for shift in np.diag(steps)]
        moves = np.column_stack([slope @ linear for slope in slopes])
        turns = np.column_stack([slope.T @ errors for slope in slopes])
        jacobian = moves - design @ (inverse @ moves) + inverse.T @ turns
        change = np.linalg.lstsq(jacobian, errors)[0]
        along = jacobian @ change
        if np.linalg.norm(along) <= control.tol * np.linalg.norm(errors - along):
            return [*values, *linear]
        while np.linalg.norm(fit_at(values + factor * change)[2]) > np.linalg.norm(errors):
            if (factor := factor / 2) < control.minFactor:
                raise np.linalg.LinAlgError
        values, factor = values + factor * change, min(2 * factor, 1)
    raise np.linalg.LinAlgError


def _line(x: Floats, y: Floats) -> Floats:
    """Return the intercept and the slope."""
    if not np.isfinite(x @ y):
        raise np.linalg.LinAlgError
    result: Floats = np.linalg.lstsq(np.column_stack([np.ones(len(x)), x]), y)[0]
    return result


def _logistic(x: Any, middle: Any, scale: Any) -> Any:
    return 1 / (1 + np.exp((middle - x) / scale))


def _decay(x: Any, log_rate: Any) -> Any:
    return np.exp(-np.exp(log_rate) * x)


def _rough_logistic(x: Floats, y: Floats) -> Floats:
    """Take the asymptotes to lie a twentieth of the range beyond the responses."""
    shares = (y - y.min() + 0.05 * np.ptp(y)) / (1.1 * np.ptp(y))
    return _line(np.log(shares / (1 - shares)), x)


def _start_micmen(x: Floats, y: Floats) -> list[float]:
    intercept, slope = _line(1 / x[y != 0], 1 / y[y != 0])
    half, top = _separable(lambda k: [x / (k + x)], y, abs(slope / intercept))
    return [top, half]


def _start_logis(x: Floats, y: Floats) -> list[float]:
    middle, scale, top = _separable(lambda m, s: [_logistic(x, m, s)], y, *_rough_logistic(x, y))
    return [top, middle, scale]


def _start_fpl(x: Floats, y: Floats) -> list[float]:
    middle, scale = _rough_logistic(x, y)
    middle, log_scale, left, rise = _separable(
        lambda m, s: [1, _logistic(x, m, np.exp(s))], y, middle, np.log(abs(scale))
    )
    return [left, left + rise, middle, np.exp(log_scale)]


def _start_asymp(x: Floats, y: Floats) -> list[float]:
    """Take the asymptote to lie an eighth of the range beyond the end that the responses near."""
    is_rising = y.max() - y[-1] < y[-1] - y.min()
    limit = y.max() + np.ptp(y) / 8 if is_rising else y.min() - np.ptp(y) / 8
    rough = np.log(abs(_line(x, np.log(abs(y - limit)))[1]))
    log_rate, last, first = _separable(lambda r: [1 - _decay(x, r), _decay(x, r)], y, rough)
    return [last, first, log_rate]


def _start_gompertz(x: Floats, y: Floats) -> list[float]:
    """Its logarithm is an asymptotic curve."""
    last, first, log_rate = _start_asymp(x, np.log(y))
    depth, ratio, top = _separable(
        lambda b2, b3: [np.exp(-b2 * b3**x)], y, last - first, _decay(1, log_rate)
    )
    return [top, depth, ratio]


SELF_STARTS = {
    "SSmicmen": SelfStart(lambda input, Vm, K: Vm * input / (K + input), _start_micmen),
    "SSlogis": SelfStart(
        lambda input, Asym, xmid, scal: Asym * _logistic(input, xmid, scal), _start_logis
    ),
    "SSfpl": SelfStart(
        lambda input, A, B, xmid, scal: A + (B - A) * _logistic(input, xmid, scal), _start_fpl
    ),
    "SSasymp": SelfStart(
        lambda input, Asym, R0, lrc: Asym + (R0 - Asym) * _decay(input, lrc), _start_asymp
    ),
    "SSgompertz": SelfStart(lambda x, Asym, b2, b3: Asym * np.exp(-b2 * b3**x), _start_gompertz),
}
