"""Simulating an ARIMA process."""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.checks import (
    check_count,
    check_counts,
    check_function,
    check_vector,
    did_you_mean,
    shown,
)
from .._base.errors import BootError
from .._base.memory import check_fits
from .._base.types import Function, Numbers, Seed
from .._random.stream import seeded_by
from ._distributions.norm import rnorm

_MODEL_PARTS = ("ar", "ma", "order")
# The default burn-in lasts until the start's effect has shrunk by exp(-6).
_DECAY = 6


def arima_sim(
    model: Mapping[str, Any],
    n: int,
    rand_gen: Function = rnorm,
    innov: Numbers | Function | None = None,
    n_start: int | None = None,
    start_innov: Numbers | None = None,
    *,
    seed: Seed | None = None,
    **kwargs: Any,
) -> Floats:
    """Simulate a series from an ARIMA model.

    R name: ``arima.sim``.

    Parameters
    ----------
    model : dict
        Any of "ar" and "ma", the coefficients, and "order", ``(p, d, q)``. Empty for white noise.
    n : int
        The length of the series before it is summed ``d`` times.
    rand_gen : callable
        ``rand_gen(count, **kwargs)`` draws innovations: first the burn-in's, then the series'.
    innov : array_like or callable, optional
        The series' innovations, or a function of ``n`` that draws them after the burn-in's. That
        is when R evaluates ``innov = rt(n, 3)``, so port it as ``innov=lambda n: rstats.rt(n, 3)``.
    n_start : int, optional
        The length of the burn-in; by default long enough to forget the start.
    start_innov : array_like, optional
        The burn-in's innovations, in place of draws.
    seed : int or state, optional
        Draw from a stream of this call's own.
    **kwargs
        Passed to ``rand_gen``, such as ``sd=2``.

    Returns
    -------
    ndarray
        The series. As in R, it has ``n + d`` values, of which the first ``d`` are 0.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.arima_sim({"ar": [0.5, -0.2], "ma": 0.3}, 3, sd=2, seed=1).round(4)
    array([ 2.8889, -0.0966, -5.4282])
    """
    ar, ma, differences = _check_model(model)
    n = check_count("n", n, minimum=1)
    n_start = _check_burn_in(n_start, ar, ma)
    check_fits(8 * (n + n_start), f"n={n} with n_start={n_start}", "Make them smaller.")
    draw = functools.partial(check_function("rand_gen", rand_gen), **kwargs)
    _check_keywords(rand_gen, kwargs)
    if start_innov is not None:
        start_innov = _first("start_innov", start_innov, n_start)
    if innov is not None and not callable(innov):
        innov = _first("innov", innov, n)
    with seeded_by(seed):
        if start_innov is None:
            start_innov = _first("The result of rand_gen", draw(n_start), n_start)
        if innov is None:
            innov = _first("The result of rand_gen", draw(n), n)
        elif callable(innov):
            innov = _first("The result of innov", innov(n), n)
    series = _filtered(np.concatenate([start_innov, innov]), ar, ma)[n_start:]
    for _ in range(differences):
        series = np.append(0.0, np.cumsum(series))
    return series


def _check_model(model: Any) -> tuple[Floats, Floats, int]:
    if not isinstance(model, Mapping):
        raise BootError(f'model must be a dict, such as {{"ar": [0.7]}}; got {shown(model)}.')
    for key in model:
        if key not in _MODEL_PARTS:
            raise BootError(
                f'model can hold "ar", "ma" and "order"; got {shown(key)}.'
                f"{did_you_mean(key, _MODEL_PARTS)}"
            )
    given = {key: value for key, value in model.items() if value is not None}
    ar, ma = (check_vector(f'model["{key}"]', given.get(key, ())) for key in ("ar", "ma"))
    order = check_counts('model["order"]', given.get("order", (len(ar), 0, len(ma))))
    if len(order) != 3 or (order[0], order[2]) != (len(ar), len(ma)):
        raise BootError(
            f'model["order"] must be ({len(ar)}, d, {len(ma)}), to match the numbers of "ar" and '
            f'"ma" coefficients; got {order}.'
        )
    return ar, ma, order[1]


def _check_burn_in(n_start: Any, ar: Floats, ma: Floats) -> int:
    shortest = len(ar) + len(ma)
    # The slowest rate of decay: one over the smallest root of the autoregressive polynomial.
    rate = np.abs(np.roots(np.append(1, -ar))).max(initial=0)
    if rate >= 1 - 1e-12:
        raise BootError(
            "'ar' part of model is not stationary: its roots must lie outside the unit circle; "
            f'got one of modulus {1 / rate:.4g}. For a unit root, use d in model["order"].'
        )
    if n_start is not None:
        return check_count("n_start", n_start, minimum=shortest)
    return shortest + (math.ceil(_DECAY / -math.log(rate)) if rate else 0)


def _check_keywords(rand_gen: Callable[..., Any], keywords: Mapping[str, Any]) -> None:
    if not keywords:
        return
    try:
        inspect.signature(rand_gen).bind(0, **keywords)
    except ValueError:  # some compiled functions have no signature
        return
    except TypeError as error:
        known = ["rand_gen", "innov", "n_start", "start_innov"]
        hints = "".join(did_you_mean(keyword, known) for keyword in keywords)
        raise BootError(f"rand_gen cannot take the extra arguments: {error}.{hints}") from None


def _first(name: str, innovations: Any, count: int) -> Floats:
    values = check_vector(name, innovations, finite=False)
    if len(values) < count:
        raise BootError(f"{name} is too short: it must have {count} values; got {len(values)}.")
    return check_vector(name, values[:count])


def _filtered(series: Floats, ar: Floats, ma: Floats) -> Floats:
    if len(ma):
        series = np.convolve(series, np.append(1, ma))[: len(series)]
        series[: len(ma)] = 0
    if len(ar):
        from scipy.signal import lfilter

        series = lfilter([1.0], np.append(1, -ar), series)
    return series
