"""Minimizing a function of several parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._base.arrays import Floats
from ..._base.checks import (
    check_count,
    check_flag,
    check_function,
    check_number,
    check_option,
    check_vector,
    did_you_mean,
    shown,
)
from ..._base.errors import BootError, warn, warns_once
from ..._base.types import FloatOrArray, Function, Numbers
from .bounded import Box, bounded_search
from .brent import find_minimum
from .intervals import check_ends, check_tolerance, made_finite, one_number
from .nash import CONVERGED, Descent, Rules, simplex_search, variable_metric
from .results import Optimum

METHODS, OTHER_METHODS = ("Nelder-Mead", "BFGS", "L-BFGS-B", "Brent"), ("CG", "SANN")
_RULES = ("abstol", "reltol", "alpha", "beta", "gamma", "factr", "pgtol")
SETTINGS = ("fnscale", "parscale", "ndeps", "maxit", "lmm", "trace", "warn.1d.NelderMead", *_RULES)
_COUNTED = pd.Index(["function", "gradient"])


@dataclass(frozen=True)
class _Problem:
    """The user's functions, in the units in which the search works."""

    fn: Callable[[Floats], object]
    gr: Callable[[Floats], object] | None
    fnscale: float
    parscale: Floats
    ndeps: Floats

    def height(self, point: Floats) -> float:
        return one_number("fn", self.fn(point * self.parscale)) / self.fnscale

    def gradient(self, point: Floats, box: Box | None = None) -> Floats:
        if self.gr is not None:
            given = self.gr(point * self.parscale)
            slopes = check_vector("gr's result", given, length=len(point), per="par", finite=False)
            return slopes * self.parscale / self.fnscale
        above, below, runs = point + self.ndeps, point - self.ndeps, 2 * self.ndeps
        if box is not None:  # a difference stops at a bound
            runs = np.where(above > box.upper, box.upper - point, self.ndeps)
            runs += np.where(below < box.lower, point - box.lower, self.ndeps)
            above, below = np.minimum(above, box.upper), np.maximum(below, box.lower)
        rises = [
            self.height(np.where(moved, above, point)) - self.height(np.where(moved, below, point))
            for moved in np.eye(len(point), dtype=bool)
        ]
        if not runs.all():
            raise BootError("non-finite finite-difference value: two bounds are equal. Pass gr.")
        slopes = np.array(rises) / runs
        if not np.isfinite(slopes).all():
            raise BootError(
                f"non-finite finite-difference value [{np.argmin(np.isfinite(slopes)) + 1}]: fn is "
                f"not finite next to {shown(point * self.parscale)}. Lower control's ndeps, or "
                "transform that parameter so that it has no bounds."
            )
        return np.asarray(slopes)

    def hessian(self, par: Floats) -> Floats:
        """Take central differences of the gradient, with steps of ``ndeps`` in the user's units."""
        point, steps, rows = par / self.parscale, self.ndeps / self.parscale, []
        for step, shift, scale in zip(steps, np.diag(steps), self.parscale, strict=True):
            above = point + shift
            below = above - 2 * shift
            rise = self.gradient(above) - self.gradient(below)
            rows.append(self.fnscale * rise / (2 * step * scale * self.parscale))
            point = below + shift  # R's is not quite where it was, which shows in the last digits
        return np.asarray((np.array(rows) + np.array(rows).T) / 2)


@warns_once
def optim(
    par: Numbers,
    fn: Function,
    gr: Function | None = None,
    *args: Any,
    method: str = "Nelder-Mead",
    lower: Numbers = -math.inf,
    upper: Numbers = math.inf,
    control: Mapping[str, Numbers] | None = None,
    hessian: bool = False,
    **kwargs: Any,
) -> Optimum:
    """Minimize a function. Unlike SciPy's ``minimize``, it takes R's steps and stops where R does.

    R name: ``optim``.

    Parameters
    ----------
    par : array_like or float
        The start. The functions get an array; or, like ``par``, a number or a Series with names.
    fn : callable
        The function. It must be finite at the start.
    gr : callable, optional
        Its gradient. By default central differences are taken.
    *args, **kwargs
        Further arguments of ``fn`` and ``gr``.
    method : {"Nelder-Mead", "BFGS", "L-BFGS-B", "Brent"}
        R's "CG" and "SANN" are refused.
    lower, upper : float or array_like
        The bounds. "Brent" needs them, and takes one parameter. With any other method they choose
        "L-BFGS-B".
    control : dict, optional
        ``fnscale`` and ``parscale`` divide the function and the parameters: -1 as the first
        maximizes. ``ndeps`` has the steps of differences. ``maxit``, ``reltol`` and ``abstol`` say
        when to stop. ``alpha``, ``beta`` and ``gamma`` are the simplex's factors. "L-BFGS-B" stops
        by ``factr`` and ``pgtol`` instead, and remembers ``lmm`` steps.
    hessian : bool
        Whether to estimate the second derivatives at the result.

    Returns
    -------
    Optimum

    Examples
    --------
    >>> from pyboot import rstats
    >>> def banana(p):
    ...     return 100 * (p[1] - p[0] ** 2) ** 2 + (1 - p[0]) ** 2
    >>> rstats.optim([-1.2, 1], banana).par.round(6)
    array([1.00026 , 1.000506])
    """
    start, settings = check_vector("par", par), _check_control(control)
    method, wants_hessian = _check_method(method, lower, upper), check_flag("hessian", hessian)
    if not len(start) or (method == "Brent" and len(start) > 1):
        needed = "one value" if method == "Brent" else "a value"
        raise BootError(f'par must hold {needed} for the method "{method}"; got {len(start)}.')
    names = None if method == "Brent" else _names(par)
    dressed = _in_the_form_of(par, names)

    problem = _problem(fn, gr, dressed, settings, len(start), args, kwargs)
    rules = Rules(
        check_count("maxit", settings.get("maxit", 100 if "BFGS" in method else 500), minimum=1),
        lmm=check_count("lmm", settings.get("lmm", 5), minimum=1),
        **{
            key: check_number(key, settings[key], finite=False) for key in _RULES if key in settings
        },
    )
    if method == "Nelder-Mead" and len(start) == 1 and settings.get("warn.1d.NelderMead", True):
        warn('one-dimensional optimization by Nelder-Mead is unreliable: use "Brent" or optimize.')
    if method == "Brent":
        found = _within(problem, check_ends(None, _only(lower), _only(upper)), rules)
    else:
        if method == "L-BFGS-B" and settings.keys() & {"reltol", "abstol"}:
            warn("method L-BFGS-B uses 'factr' (and 'pgtol') instead of 'reltol' and 'abstol'.")
        found = _descend(problem, start, method, rules, (lower, upper))
    curvature: Any = problem.hessian(found.point) if wants_hessian else None
    if wants_hessian and names is not None:
        curvature = pd.DataFrame(curvature, names, names)
    counts = pd.Series([found.heights, found.gradients], _COUNTED)
    return Optimum(dressed(found.point), found.height, counts, found.code, found.message, curvature)


def optimHess(
    par: Numbers,
    fn: Function,
    gr: Function | None = None,
    *args: Any,
    control: Mapping[str, Numbers] | None = None,
    **kwargs: Any,
) -> Floats | pd.DataFrame:
    """Estimate the second derivatives of a function at a point, as `optim` does at its result.

    R name: ``optimHess``.

    Parameters
    ----------
    par, fn, gr, *args, control, **kwargs
        As for `optim`.

    Returns
    -------
    ndarray or DataFrame
        It has the names of ``par``, if that has any.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.optimHess([1, 2], lambda p: p[0] ** 2 * p[1]).round(4)
    array([[4., 2.],
           [2., 0.]])
    """
    point, names = check_vector("par", par), _names(par)
    dressed, settings = _in_the_form_of(par, names), _check_control(control)
    curvature = _problem(fn, gr, dressed, settings, len(point), args, kwargs).hessian(point)
    return curvature if names is None else pd.DataFrame(curvature, names, names)


def _problem(
    fn: Function,
    gr: Function | None,
    dressed: Callable[[Floats], FloatOrArray],
    settings: Mapping[str, Any],
    size: int,
    args: tuple[Any, ...],
    kwargs: Mapping[str, Any],
) -> _Problem:
    def bound(name: str, function: Function) -> Callable[[Floats], object]:
        checked = check_function(name, function)
        return lambda point: checked(dressed(point), *args, **kwargs)

    return _Problem(
        bound("fn", fn),
        None if gr is None else bound("gr", gr),
        float(_scales(settings, "fnscale", 1, 1)[0]),
        _scales(settings, "parscale", 1, size),
        _scales(settings, "ndeps", 1e-3, size),
    )


def hessian_at(par: Floats, fn: Callable[[Floats], float], parscale: Floats) -> Floats:
    """Take the differences that `optim` would, had it stopped at a point."""
    return _Problem(fn, None, 1, parscale, np.full(len(par), 1e-3)).hessian(par)


def _descend(
    problem: _Problem, start: Floats, method: str, rules: Rules, bounds: tuple[Numbers, Numbers]
) -> Descent:
    scaled = start / problem.parscale
    if method == "BFGS":
        found = variable_metric(problem.height, problem.gradient, scaled, rules)
    elif method == "L-BFGS-B":
        found = _in_box(problem, scaled, _box(*bounds, problem.parscale), rules)
    else:
        found = simplex_search(problem.height, scaled, rules)
    return found._replace(
        point=found.point * problem.parscale, height=found.height * problem.fnscale
    )


def _box(lower: Numbers, upper: Numbers, parscale: Floats) -> Box:
    low, high = (
        np.resize(check_vector(name, end, finite=False), len(parscale)) / parscale
        for name, end in (("lower", lower), ("upper", upper))
    )
    box = Box(
        np.where(np.isfinite(low), low, -math.inf), np.where(np.isfinite(high), high, math.inf)
    )
    if (box.lower > box.upper).any():
        raise BootError(f"lower cannot exceed upper; got {shown(lower)} and {shown(upper)}.")
    return box


def _in_box(problem: _Problem, start: Floats, box: Box, rules: Rules) -> Descent:
    def evaluate(point: Floats) -> tuple[float, Floats]:
        if not math.isfinite(height := problem.height(point)):
            raise BootError(
                f"L-BFGS-B needs finite values of 'fn'; got {height} at "
                f"{shown(point * problem.parscale)}. Narrow the bounds."
            )
        if not np.isfinite(slopes := problem.gradient(point, box)).all():
            raise BootError(
                f"L-BFGS-B needs finite values of 'gr'; got {shown(slopes)}. Narrow the bounds."
            )
        return height, slopes

    return bounded_search(evaluate, start, box, rules)


def _within(problem: _Problem, ends: tuple[float, float], rules: Rules) -> Descent:
    def height(x: float) -> float:
        return one_number("fn", problem.fn(np.array([x]))) / problem.fnscale

    x = find_minimum(made_finite(height), *ends, check_tolerance("reltol", rules.reltol))
    return Descent(np.array([x]), height(x) * problem.fnscale, math.nan, math.nan, CONVERGED)


def _only(end: Numbers) -> float:
    return float(check_vector("An end of the interval", end, length=1, per="parameter")[0])


def _names(par: Numbers) -> pd.Index | None:
    return par.index if isinstance(par, pd.Series) and par.index.dtype.kind != "i" else None


def _in_the_form_of(par: Numbers, names: pd.Index | None) -> Callable[[Floats], FloatOrArray]:
    if names is not None:
        return lambda point: pd.Series(point, names, copy=False)
    shape = np.asarray(par).shape
    return lambda point: point.reshape(shape)[()]


def _check_method(method: str, lower: Numbers, upper: Numbers) -> str:
    has_bounds = any(
        np.isfinite(check_vector(name, end, finite=False)).any()
        for name, end in (("lower", lower), ("upper", upper))
    )
    if method not in OTHER_METHODS:
        method = check_option("method", method, METHODS, OTHER_METHODS)
    if has_bounds and method not in ("L-BFGS-B", "Brent"):
        warn('bounds can only be used with method L-BFGS-B (or Brent), so "L-BFGS-B" is used.')
        return "L-BFGS-B"
    if method in OTHER_METHODS:
        raise BootError(
            f'optim() lacks the method "{method}". Use scipy.optimize.minimize, which stops at '
            "another point than R, or call R's own through pyboot.interop.in_r."
        )
    return method


def _check_control(control: Mapping[str, Numbers] | None) -> Mapping[str, Any]:
    if control is not None and not hasattr(control, "keys"):
        raise BootError(f'control must be a dict, such as {{"maxit": 999}}; got {shown(control)}.')
    settings = {} if control is None else dict(control)
    for name in settings.keys() - {*SETTINGS}:
        raise BootError(
            f"control has no setting {name!r}; it takes {', '.join(SETTINGS)}."
            f"{did_you_mean(name, SETTINGS)}"
        )
    if settings.get("trace"):
        raise BootError("optim() prints no trace. Leave out control's trace, and print in fn.")
    return settings


def _scales(settings: Mapping[str, Any], name: str, default: float, size: int) -> Floats:
    if name not in settings:
        return np.full(size, float(default))
    per = "function" if name == "fnscale" else "parameter"
    values = check_vector(name, settings[name], length=size, per=per)
    if not values.all():
        raise BootError(f"{name} is a divisor, so it cannot be 0; got {shown(settings[name])}.")
    return values
