"""Continuous distributions drawn by rejection: the exponential, the gamma and its relatives."""

import math
from typing import Any

import numpy as np

from .._base.arrays import Floats
from .._base.errors import BootError, warn
from .._base.jit import Kernel
from .._random.beta import next_beta
from .._random.gamma import next_exponential, next_gamma
from .._random.normal import next_normal
from .._random.parameters import at, draw_by, recycled
from .._random.poisson_sampler import next_poisson
from .._random.standard import EXPONENTIAL, GAMMA
from .._random.stream import seeded_by
from ._inversion import rnorm
from ._variates import check_n, check_parameter, simple_variates, single, variates, warn_of_nans


def rexp(n: Any, rate: Any = 1.0, *, seed: Any = None) -> Floats:
    """Draw from the exponential distribution.

    R name: ``rexp``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    rate : float or array_like
        One over the mean, recycled to length ``n``.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rexp(3, seed=1).round(4)
    array([0.7552, 1.1816, 0.1457])
    """
    if 0 < (number := single(rate)) < math.inf:
        return simple_variates(check_n(n), seed, EXPONENTIAL, (), np.multiply, (1 / number,))
    return variates(_fill_exponential, "rate must be positive", n, seed, rate=rate)


@Kernel
def _fill_exponential(source: Any, out: Floats, rates: Floats) -> None:
    for k in range(len(out)):
        rate = at(rates, k)
        if math.isinf(rate):
            out[k] = 0.0
        else:
            out[k] = 1 / rate * next_exponential(source) if rate > 0 else math.nan


def rgamma(n: Any, shape: Any, rate: Any = None, scale: Any = None, *, seed: Any = None) -> Floats:
    """Draw from the gamma distribution.

    R name: ``rgamma``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape : float or array_like
        The shape, recycled to length ``n``.
    rate, scale : float or array_like, optional
        Give at most one. The mean is ``shape / rate`` or ``shape * scale``; both start as 1.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rgamma(3, 2, seed=1).round(4)
    array([0.8309, 3.5708, 3.4632])
    """
    scale = _gamma_scale(rate, scale)
    if 0 < (number := single(shape)) < math.inf and 0 < (factor := single(scale)) < math.inf:
        return simple_variates(check_n(n), seed, GAMMA, (number,), np.multiply, (factor,))
    rule = "shape and rate or scale must be at least 0"
    return variates(_fill_gamma, rule, n, seed, shape=shape, scale=scale)


def _gamma_scale(rate: Any, scale: Any) -> Any:
    if rate is None:
        return 1.0 if scale is None else scale
    if scale is None and (number := single(rate)) > 0:
        return 1 / number
    return _scales_from_rates(rate, scale)


@np.errstate(all="ignore")
def _scales_from_rates(rate: Any, scale: Any) -> Floats:
    rates = check_parameter("rate", rate)
    if scale is None:
        return 1 / rates
    scales = check_parameter("scale", scale)
    message = "specify 'rate' or 'scale' but not both. Leave one out: scale is 1 / rate."
    if len(rates) != len(scales) or not (abs(rates * scales - 1) < 1e-15).all():
        raise BootError(message)
    warn(message)
    return scales


@Kernel
def _fill_gamma(source: Any, out: Floats, shapes: Floats, scales: Floats) -> None:
    for k in range(len(out)):
        out[k] = next_gamma(source, at(shapes, k), at(scales, k))


def rchisq(n: Any, df: Any, ncp: Any = None, *, seed: Any = None) -> Floats:
    """Draw from the chi-squared distribution.

    R name: ``rchisq``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    df : float or array_like
        The degrees of freedom, recycled to length ``n``.
    ncp : float or array_like, optional
        The non-centrality, recycled too.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rchisq(3, 4, seed=1).round(4)
    array([1.6617, 7.1415, 6.9263])
    """
    if ncp is None and 0 < (shape := single(df) / 2) < math.inf:
        return simple_variates(check_n(n), seed, GAMMA, (shape,), np.multiply, (2.0,))
    rule = "df and ncp must be finite and at least 0"
    if ncp is None:
        return variates(_fill_chi_squared, rule, n, seed, df=df)
    return variates(_fill_noncentral_chi_squared, rule, n, seed, df=df, ncp=ncp)


@Kernel
def _fill_chi_squared(source: Any, out: Floats, dfs: Floats) -> None:
    for k in range(len(out)):
        df = at(dfs, k)
        out[k] = next_gamma(source, df / 2, 2.0) if df < math.inf else math.nan


@Kernel
def _fill_noncentral_chi_squared(source: Any, out: Floats, dfs: Floats, ncps: Floats) -> None:
    for k in range(len(out)):
        df, ncp = at(dfs, k), at(ncps, k)
        if df >= 0 and 0 <= ncp < math.inf:
            noncentral_part = next_gamma(source, next_poisson(source, ncp / 2), 2.0)
            out[k] = noncentral_part + next_gamma(source, df / 2, 2.0)
        else:
            out[k] = math.nan


def rt(n: Any, df: Any, ncp: Any = None, *, seed: Any = None) -> Floats:
    """Draw from Student's t distribution.

    R name: ``rt``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    df : float or array_like
        The degrees of freedom, recycled to length ``n``.
    ncp : float or array_like, optional
        The non-centrality, recycled too. As in R, giving it changes the order of the draws,
        even if it is 0.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rt(3, 4, seed=1).round(4)
    array([-0.6729, -0.5843,  0.5721])
    """
    if ncp is None:
        return variates(_fill_t, "df must be positive", n, seed, df=df)
    count, dfs, ncps = check_n(n), check_parameter("df", df), check_parameter("ncp", ncp)
    with seeded_by(seed) as stream, np.errstate(all="ignore"):
        normals = rnorm(count, ncps)
        squares = draw_by(_fill_chi_squared, stream, count, dfs)
        values = normals / np.sqrt(squares / recycled(dfs, count))
    return warn_of_nans(values, "with ncp, df must be finite and positive")


@Kernel
def _fill_t(source: Any, out: Floats, dfs: Floats) -> None:
    for k in range(len(out)):
        df = at(dfs, k)
        if df > 0:
            normal = next_normal(source)
            spread = math.sqrt(next_gamma(source, df / 2, 2.0) / df) if df < math.inf else 1.0
            out[k] = normal / spread if spread else normal * math.inf
        else:
            out[k] = math.nan


def rbeta(n: Any, shape1: Any, shape2: Any, ncp: Any = None, *, seed: Any = None) -> Floats:
    """Draw from the beta distribution.

    R name: ``rbeta``.

    Parameters
    ----------
    n : int or sequence
        How many to draw. A sequence of several values stands for its length.
    shape1, shape2 : float or array_like
        The shapes, recycled to length ``n``.
    ncp : float or array_like, optional
        The non-centrality, recycled too. As in R, giving it changes the method, even if it is 0.
    seed : int or state, optional
        Draw from a stream of this call's own.

    Returns
    -------
    ndarray
        The draws; NaN, with a warning, where the parameters are invalid.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.rbeta(3, 2, 5, seed=1).round(4)
    array([0.1755, 0.3243, 0.1456])
    """
    if ncp is None:
        rule = "shape1 and shape2 must be at least 0"
        return variates(_fill_beta, rule, n, seed, shape1=shape1, shape2=shape2)
    count, ncps = check_n(n), check_parameter("ncp", ncp)
    first, second = check_parameter("shape1", shape1), check_parameter("shape2", shape2)
    with seeded_by(seed) as stream, np.errstate(all="ignore"):
        part = draw_by(_fill_noncentral_chi_squared, stream, count, 2 * first, ncps)
        values = part / (part + draw_by(_fill_chi_squared, stream, count, 2 * second))
    return warn_of_nans(values, "shape1, shape2 and ncp must be finite, at least 0 and not all 0")


@Kernel
def _fill_beta(source: Any, out: Floats, firsts: Floats, seconds: Floats) -> None:
    for k in range(len(out)):
        out[k] = next_beta(source, at(firsts, k), at(seconds, k))
